from pathlib import Path

import click

from hullfatigue.cli.options import OUTPUT_FILE, json_option, report_option, scheduler_option, server_option
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError

EXIT_DETAIL_FAILS = 1
EXIT_WARNING = 4


@click.command()
@click.argument("case_file", metavar="CASE", type=click.Path(path_type=Path))
@json_option
@click.option("--csv", "csv_file", type=OUTPUT_FILE, help="Write every detail to this CSV file.")
@report_option
@click.option("--load-rao", "rao_file", type=OUTPUT_FILE, help="Save wave loads as load RAOs, to .csv or .npz.")
@click.option("--top", type=click.IntRange(1), default=25, show_default=True, help="Rows of the table, worst first.")
@click.option("--check", is_flag=True, help="Exit with status 1 if a detail fails.")
@click.option("--strict", is_flag=True, help="Exit with status 4 if there is a warning. That comes before --check.")
@server_option
@scheduler_option
def run(
    case_file: Path,
    as_json: bool,
    csv_file: Path | None,
    report_file: Path | None,
    rao_file: Path | None,
    top: int,
    check: bool,
    strict: bool,
    server: Connection | None,
    scheduler: str | None,
) -> None:
    """Run a case file (TOML or JSON)."""
    from hullfatigue._display.words import of_severity
    from hullfatigue.cli.engine import open_engine
    from hullfatigue.cli.progress import progress_bar
    from hullfatigue.files.case import read_case
    from hullfatigue.report.csv_file import write_csv
    from hullfatigue.report.json_text import result_json
    from hullfatigue.report.load_rao import write_load_rao
    from hullfatigue.report.output import check_outputs
    from hullfatigue.report.terminal import print_result

    case = read_case(case_file)
    check_outputs([csv_file, report_file, rao_file], inputs=[file.path for file in case.files])
    with open_engine(server, scheduler) as client, case.locating():
        with progress_bar() as progress:
            result = client.call(case.method, case.request, progress=progress)
        result.add_notices(case.notices)
        if rao_file:
            write_load_rao(rao_file, result)
        if csv_file:
            write_csv(csv_file, result)
        if report_file:
            from hullfatigue.report.html_page import write_report

            write_report(report_file, case, result, client)
    passes = getattr(result, "passes", None)
    if check and passes is None:
        raise InvalidInputError("--check", f"this {case.method} case gives no verdict; leave the flag out")
    if as_json:
        click.echo(result_json(result))
    else:
        print_result(result.rows(), top)
    if strict and of_severity(result.rows().others["notices"], "warning"):
        raise SystemExit(EXIT_WARNING)
    if check and passes is not None and not passes.all():
        raise SystemExit(EXIT_DETAIL_FAILS)
