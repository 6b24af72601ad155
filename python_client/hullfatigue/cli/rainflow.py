import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import click

from hullfatigue.cli.options import (
    OUTPUT_FILE,
    file_keys_option,
    json_option,
    report_option,
    scheduler_option,
    server_option,
)
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError

_CURVE_FIELDS = ("reference_thickness_mm", "thickness_exponent")
# For the plot of a report: 40 bins to a factor of ten, and a last one that takes any range.
_PLOTTED_EDGES_MPA = [0, *(10 ** (step / 40) for step in range(-80, 161)), 1e30]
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


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--column",
    "columns",
    metavar="NAME_OR_NUMBER",
    multiple=True,
    help="Which column, if there are several. Numbers start at 1. May be repeated, and '*' takes all.",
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
@click.option("--split-at-gaps", is_flag=True, help="Count the stretches between missing values or rows apart.")
@click.option("--range-edges-mpa", metavar="0,10,...", callback=_numbers, help="Bin edges of a range histogram.")
@click.option("--csv", "csv_file", type=OUTPUT_FILE, help="Write every cycle to this file.")
@report_option
@click.option("--consecutive", is_flag=True, help="The files are the pieces of one record, in order of time.")
@json_option
@server_option
@scheduler_option
def rainflow(
    files: tuple[Path, ...],
    columns: tuple[str, ...],
    keys: dict[str, Any],
    csv_file: Path | None,
    report_file: Path | None,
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
    from hullfatigue.report.output import check_outputs
    from hullfatigue.report.rainflow import counts_json, print_counts

    if csv_file and (len(files) > 1 or scheduler is not None):
        raise InvalidInputError(
            "--csv", "lists the cycles of one file, without --scheduler; run it for each file, or join them first"
        )
    if "column" in keys:
        raise InvalidInputError("--read", "does not take the column; give it with --column")
    check_outputs([csv_file, report_file], inputs=files)
    read = keys | {"column": list(columns) if len(columns) > 1 else next(iter(columns), None)}
    flags, settings = [*settings], _request(settings, columns)
    counted = (
        settings | {"range_edges_mpa": _PLOTTED_EDGES_MPA}
        if report_file and "range_edges_mpa" not in settings
        else settings
    )
    with _in_the_commands_words(files, flags):
        if csv_file:
            counts = [_count_into(csv_file, files[0], read, counted, server)]
        else:
            with open_engine(server, scheduler) as engine, progress_bar("Counting") as progress:
                if consecutive:
                    counts = [fleet.count_consecutive(engine, files, read=read, progress=progress, **counted)]
                else:
                    counts = fleet.count_each(engine, files, read=read, progress=progress, **counted)
    by_file = {str(file): count.rows() for file, count in zip(files, counts, strict=False)}
    if report_file:
        from hullfatigue.report.rainflow_page import write_counts_page

        write_counts_page(report_file, files, {"read": read, **settings}, by_file)
    if counted is not settings:
        by_file = {file: rows.without("histogram", "range_edges_mpa") for file, rows in by_file.items()}
    if as_json:
        click.echo(counts_json(by_file))
    else:
        print_counts(by_file)


def _request(flags: dict[str, Any], columns: tuple[str, ...]) -> dict[str, Any]:
    request = {key: value for key, value in flags.items() if value is not None and key not in _CURVE_FIELDS}
    if of_curve := {key: flags[key] for key in _CURVE_FIELDS if flags[key] is not None}:
        request["sn_curve"] = {"id": flags["sn_curve"], **of_curve}
    if columns and not any(column.isdecimal() or column == "*" for column in columns):
        request["detail_names"] = list(columns)
    return request


def _count_into(
    csv_file: Path, file: Path, read: dict[str, Any], settings: dict[str, Any], server: Connection | None
) -> Any:
    from hullfatigue.client import Client
    from hullfatigue.fleet import count_file
    from hullfatigue.report.output import replacing

    is_several = isinstance(read["column"], list) or read["column"] == "*"
    with Client(server) as client, replacing(csv_file) as output:
        writer = csv.writer(output, lineterminator="\n")
        writer.writerow([*_CSV_COLUMNS, *["column"] * is_several])

        def write(cycles: Any) -> None:
            cells = [getattr(cycles, name).tolist() for name in _CSV_COLUMNS.values()]
            lengths = zip(cycles.rows().names, pairwise(cycles.cycle_offsets.tolist()), strict=True)
            names = [name for name, (start, end) in lengths for _ in range(start, end)] if is_several else None
            writer.writerows(zip(*cells, *[names or []] * is_several, strict=True))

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
