from pathlib import Path
from typing import Any

import click

from hullfatigue.cli.options import OUTPUT_FILE, file_keys_option, json_option, server_option
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--as",
    "kind",
    type=click.Choice(
        ["case", "rao", "stress-per-load", "scatter", "log", "series", "details", "offsets", "masses", "girder"]
    ),
    help="What the file holds.  [default: told from its contents]",
)
@click.option("--method", default="spectral", show_default=True, help="The method that a table of details is for.")
@file_keys_option
@json_option
@click.option(
    "--report", "report_file", type=OUTPUT_FILE, help="Draw the hull of a case or a file into this HTML file."
)
@server_option
def inspect(
    file: Path,
    kind: str | None,
    method: str,
    keys: dict[str, object],
    as_json: bool,
    report_file: Path | None,
    server: Connection | None,
) -> None:
    """Show what is understood of an input file: axes, units, ranges and notices."""
    from hullfatigue._display.words import of_severity
    from hullfatigue.files.summary import summary
    from hullfatigue.report.json_text import to_json
    from hullfatigue.report.terminal import new_table, plain_console, print_notice

    found = summary(file, kind, method, keys)
    if report_file:
        _draw(report_file, file, found, keys, server)
    if as_json:
        click.echo(to_json(found))
        return
    console, table = plain_console(), new_table(found["kind"], found["format"], text_columns=2)
    for line in found["contents"].items():
        table.add_row(*map(_printable, line))
    for notice in of_severity(found["notices"], "warning"):
        print_notice(console, notice, "")
    console.print(table)
    for notice in of_severity(found["notices"], "note"):
        print_notice(console, notice, "")


def _draw(
    report_file: Path, file: Path, found: dict[str, Any], keys: dict[str, object], server: Connection | None
) -> None:
    from hullfatigue.client import Client
    from hullfatigue.files.case import read_case
    from hullfatigue.files.summary import hull_part
    from hullfatigue.report.html_page import write_drawings
    from hullfatigue.report.hull_plots import hull_plots, part_plots
    from hullfatigue.report.output import check_outputs

    case = read_case(file) if found["kind"] == "case" else None
    check_outputs([report_file], inputs=[each.path for each in case.files] if case else [file])
    if case:
        with Client(server) as client, case.locating():
            plots = hull_plots(client, case.method, case.request)
    else:
        part = hull_part(file, found["kind"], keys)
        plots = part_plots(*part) if part else []
    if not plots:
        raise InvalidInputError("--report", "draws a hull, and this file has none; leave the flag out")
    write_drawings(report_file, file.name, plots, found["contents"])


def _printable(text: str) -> str:
    return text if text.isprintable() else repr(text)[1:-1]
