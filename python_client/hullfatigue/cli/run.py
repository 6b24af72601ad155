from pathlib import Path

import click

from hullfatigue.cli.options import json_option, scheduler_option, server_option
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError

EXIT_DETAIL_FAILS = 1


@click.command()
@click.argument("case_file", metavar="CASE", type=click.Path(path_type=Path))
@json_option
@click.option("--top", type=click.IntRange(1), default=25, show_default=True, help="Rows of the table, worst first.")
@click.option("--check", is_flag=True, help="Exit with status 1 if a detail fails.")
@server_option
@scheduler_option
def run(
    case_file: Path, as_json: bool, top: int, check: bool, server: Connection | None, scheduler: str | None
) -> None:
    """Run a case file (TOML or JSON)."""
    from hullfatigue.cli.engine import open_engine
    from hullfatigue.cli.progress import progress_bar
    from hullfatigue.files.case import read_case
    from hullfatigue.report.json_text import result_json
    from hullfatigue.report.terminal import print_result

    case = read_case(case_file)
    with open_engine(server, scheduler) as client, progress_bar() as progress, case.locating():
        result = client.call(case.method, case.request, progress=progress)
    result.add_notices(case.notices)
    passes = getattr(result, "passes", None)
    if check and passes is None:
        raise InvalidInputError("--check", f"this {case.method} case gives no verdict; leave the flag out")
    if as_json:
        click.echo(result_json(result))
    else:
        print_result(result, top)
    if check and passes is not None and not passes.all():
        raise SystemExit(EXIT_DETAIL_FAILS)
