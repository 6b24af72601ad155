import csv
import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

import click

from hullfatigue.cli.options import json_option, server_option
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError

_CSV_COLUMNS = {
    "range_mpa": "ranges_mpa",
    "mean_mpa": "means_mpa",
    "count": "counts",
    "start_index": "start_indices",
    "end_index": "end_indices",
}


def _numbers(_context: object, _parameter: object, text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(word) for word in text.split(",")]
    except ValueError:
        raise click.BadParameter("give numbers with commas between them, such as 0,10,20") from None


def _keys(_context: object, _parameter: object, pairs: Iterable[str]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for key, equals, text in (pair.partition("=") for pair in pairs):
        if not equals or key in ("path", "column", "notices"):
            raise click.BadParameter("give a key of a case file's { file = ... } and its value, such as sheet=Run2")
        keys[key] = text
        with suppress(tomllib.TOMLDecodeError):
            keys[key] = tomllib.loads(f"value = {text}")["value"]
    return keys


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--column", metavar="NAME_OR_NUMBER", help="Which column, if there are several. Numbers start at 1.")
@click.option(
    "--read",
    "keys",
    metavar="KEY=VALUE",
    multiple=True,
    callback=_keys,
    help="How to read the file, as in a case file: unit=kPa, scale=0.206, sheet=Run2.",
)
@click.option("--sn-curve", metavar="ID", help="Sum the damage on this curve of `hullfatigue catalog`.")
@click.option("--scf", type=float, help="Stress concentration factor, for the damage.")
@click.option("--thickness-mm", type=float, help="Plate thickness, for the damage.")
@click.option("--equivalent-cycles", type=float, help="Cycles of the equivalent range.  [default: those counted]")
@click.option("--residue", metavar="RULE", help="half-cycles, repeated or discarded.  [default: half-cycles]")
@click.option("--gate-mpa", type=float, help="Count no range smaller than this.")
@click.option("--split-at-gaps", is_flag=True, help="Count the stretches between missing values apart.")
@click.option("--range-edges-mpa", metavar="0,10,...", callback=_numbers, help="Bin edges of a range histogram.")
@click.option(
    "--csv", "csv_file", type=click.Path(dir_okay=False, path_type=Path), help="Write every cycle to this file."
)
@json_option
@server_option
def rainflow(
    file: Path,
    column: str | None,
    keys: dict[str, Any],
    csv_file: Path | None,
    as_json: bool,
    server: Connection | None,
    **settings: Any,
) -> None:
    """Count the cycles of a stress history, which may be larger than memory."""
    from hullfatigue.client import Client
    from hullfatigue.files.series import read_series_pieces
    from hullfatigue.report.rainflow import count_json, print_count

    notices: list[Any] = []
    pieces = read_series_pieces(file, column, notices=notices, **keys)
    listing = {"include_indices": True} if csv_file else {"omit_cycles": True}
    with Client(server) as client, ExitStack() as stack:
        writer = csv_file and csv.writer(stack.enter_context(_new_csv(csv_file, file)), lineterminator="\n")
        try:
            for response in client.stream_rainflow(_requests(settings | listing, pieces)):
                if writer:
                    columns = (getattr(response.piece, name).tolist() for name in _CSV_COLUMNS.values())
                    writer.writerows(zip(*columns, strict=True))
            # The totals with every notice, and without the last piece's cycles.
            result = client.rainflow(state=response.piece.state, omit_cycles=True, **settings)
        except InvalidInputError as error:
            raise _in_the_commands_words(error, file, settings) from None
    result.add_notices(notices)
    if as_json:
        click.echo(count_json(result))
    else:
        print_count(result)


def _requests(settings: dict[str, Any], pieces: Iterable[Any]) -> Iterator[Any]:
    yield {"piece": {"stress_mpa": [], **settings}}
    yield from ({"piece": {"stress_mpa": piece}} for piece in pieces)
    yield {"piece": {"include_state": True}, "last": True}


@contextmanager
def _new_csv(path: Path, source: Path) -> Iterator[TextIO]:
    """The file gets its name only when it is whole, so that a part of the cycles is never taken for all."""
    if path.resolve() == source.resolve():
        raise InvalidInputError("--csv", "is the file of the history; name another")
    partial = path.with_name(f"{path.name}.partial")
    try:
        with partial.open("w", encoding="utf-8", newline="") as file:
            file.write(",".join(_CSV_COLUMNS) + "\n")
            yield file
        partial.replace(path)
    except OSError as error:
        raise InvalidInputError("--csv", f"{path} cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _in_the_commands_words(error: InvalidInputError, file: Path, settings: Iterable[str]) -> InvalidInputError:
    name = re.split(r"[.\[]", error.field.removeprefix("piece."))[0]
    problem = error.problem.replace("set split_at_gaps", "give --split-at-gaps")
    if name == "stress_mpa":
        return InvalidInputError(str(file), f"a value {problem}")
    return InvalidInputError(f"--{name.replace('_', '-')}", problem) if name in settings else error
