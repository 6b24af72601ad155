"""Options that several commands share."""

import click

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON in place of a table.")
server_option = click.option("--server", metavar="ADDRESS", help="Calculate on the server at HOST:PORT.")
