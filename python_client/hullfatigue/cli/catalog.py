import click

from hullfatigue.cli.options import json_option, server_option
from hullfatigue.connection import Connection


@click.command()
@click.argument("search", default="")
@json_option
@server_option
def catalog(search: str, as_json: bool, server: Connection | None) -> None:
    """List the built-in S-N curves, scatter diagrams and SCF tables, or those whose id contains SEARCH."""
    from hullfatigue.client import Client
    from hullfatigue.report.catalog import print_catalog
    from hullfatigue.report.json_text import to_json

    with Client(server) as client:
        entries = client.catalog(search=search)
    if as_json:
        click.echo(to_json(entries.to_dict()))
    else:
        print_catalog(entries)
