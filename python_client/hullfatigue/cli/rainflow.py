import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from hullfatigue.cli.options import OUTPUT_FILE, file_keys_option, json_option, scheduler_option, server_option
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError

_CURVE_FIELDS = ("reference_thickness_mm", "thickness_exponent")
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


def _only_one(_context: object, _parameter: object, values: tuple[str, ...]) -> str | None:
    if len(values) > 1:
        raise click.BadParameter("give one; a case file with method = 'rainflow' counts several")
    return values[0] if values else None


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--column",
    metavar="NAME_OR_NUMBER",
    multiple=True,
    callback=_only_one,
    help="Which column, if there are several. Numbers start at 1.",
)
@file_keys_option
@click.option("--sn-curve", metavar="ID", help="Sum the damage on this curve of `hullfatigue catalog`.")
@click.option("--scf", type=float, help="Stress concentration factor, for the damage.")
@click.option("--thickness-mm", type=float, help="Plate thickness, for the damage.")
@click.option("--reference-thickness-mm", type=float, help="Above this, thickness counts.  [default: the curve's]")
@click.option("--thickness-exponent", type=float, help="Of the thickness correction.  [default: the curve's]")
@click.option("--equivalent-cycles", type=float, help="Cycles of the equivalent range.  [default: those counted]")
@click.option("--residue", metavar="RULE", help="half-cycles, repeated or discarded.  [default: half-cycles]")
@click.option("--gate-mpa", type=float, help="Count no range smaller than this.")
@click.option("--split-at-gaps", is_flag=True, help="Count the stretches between missing values apart.")
@click.option("--range-edges-mpa", metavar="0,10,...", callback=_numbers, help="Bin edges of a range histogram.")
@click.option("--csv", "csv_file", type=OUTPUT_FILE, help="Write every cycle to this file.")
@click.option("--consecutive", is_flag=True, help="The files are the pieces of one record, in order of time.")
@json_option
@server_option
@scheduler_option
def rainflow(
    files: tuple[Path, ...],
    column: str | None,
    keys: dict[str, Any],
    csv_file: Path | None,
    consecutive: bool,
    as_json: bool,
    server: Connection | None,
    scheduler: str | None,
    **settings: Any,
) -> None:
    """Count the cycles of stress histories, which may be larger than memory. Each file is a record of its own."""
    from hullfatigue import fleet
    from hullfatigue.cli.engine import open_engine
    from hullfatigue.cli.progress import progress_bar
    from hullfatigue.report.rainflow import count_json, counts_json, print_count, print_counts

    if csv_file and (len(files) > 1 or scheduler is not None):
        raise InvalidInputError("--csv", "lists the cycles of one file, without --scheduler; run it for each file")
    if "column" in keys:
        raise InvalidInputError("--read", "does not take the column; give it with --column")
    read = keys | {"column": column}
    flags = [*settings]
    of_curve = {key: value for key in _CURVE_FIELDS if (value := settings.pop(key)) is not None}
    if of_curve:
        settings["sn_curve"] = {"id": settings["sn_curve"], **of_curve}
    if column and not column.isdecimal():
        settings["detail_names"] = [column]
    with _in_the_commands_words(files, flags):
        if csv_file:
            counts = [_count_into(csv_file, files[0], read, settings, server)]
        else:
            with open_engine(server, scheduler) as engine, progress_bar("Counting") as progress:
                if consecutive:
                    counts = [fleet.count_consecutive(engine, files, read=read, progress=progress, **settings)]
                else:
                    counts = fleet.count_each(engine, files, read=read, progress=progress, **settings)
    by_file = dict(zip(map(str, files), counts, strict=False))
    if as_json:
        click.echo(counts_json(by_file) if len(counts) > 1 else count_json(counts[0]))
    elif len(counts) > 1:
        print_counts(by_file)
    else:
        print_count(counts[0])


def _count_into(
    csv_file: Path, file: Path, read: dict[str, Any], settings: dict[str, Any], server: Connection | None
) -> Any:
    from hullfatigue.client import Client
    from hullfatigue.fleet import count_file
    from hullfatigue.report.output import check_outputs, replacing

    check_outputs([csv_file], inputs=[file])
    with Client(server) as client, replacing(csv_file) as output:
        writer = csv.writer(output, lineterminator="\n")
        writer.writerow(_CSV_COLUMNS)

        def write(cycles: Any) -> None:
            writer.writerows(zip(*(getattr(cycles, name).tolist() for name in _CSV_COLUMNS.values()), strict=True))

        totals, notices = count_file(client, file, read, settings, write)
    totals.add_notices(notices)
    return totals


@contextmanager
def _in_the_commands_words(files: tuple[Path, ...], settings: Iterable[str]) -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        name = re.split(r"[.\[]", error.field.removeprefix("piece."))[0]
        # A file may be named like a setting, as in residue.csv.
        is_setting = name in settings and Path(error.field.partition(", ")[0]) not in files
        problem = error.problem.replace("set split_at_gaps", "give --split-at-gaps")
        problem = problem.removesuffix("; give it on the detail or the curve")
        raise InvalidInputError(f"--{name.replace('_', '-')}" if is_setting else error.field, problem) from None
