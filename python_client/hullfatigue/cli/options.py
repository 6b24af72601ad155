"""Options that several commands share."""

import functools
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from hullfatigue.connection import Connection, read_file
from hullfatigue.errors import InvalidInputError

Command = Callable[..., Any]

DEFAULT_ADDRESS = "127.0.0.1:50051"
TOKEN_VARIABLE = "HULLFATIGUE_TOKEN"

_FILE = click.Path(dir_okay=False, path_type=Path)

OUTPUT_FILE = click.Path(dir_okay=False, readable=False, path_type=Path)

report_option = click.option("--report", "report_file", type=OUTPUT_FILE, help="Write a report to this HTML file.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON in place of a table.")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Share the work out on this Dask cluster.")


def variable_option(flag: str, **attributes: Any) -> Callable[[Command], Command]:
    """An option that the environment can set too: --some-flag is HULLFATIGUE_SOME_FLAG."""
    name = flag.partition("/")[0].removeprefix("--").replace("-", "_").upper()
    return click.option(flag, envvar=f"HULLFATIGUE_{name}", show_envvar=True, **attributes)


_TLS_OPTIONS = {
    "tls": variable_option("--tls/--no-tls", default=None, help="Use TLS. The next three options imply it."),
    "server_ca": variable_option("--server-ca", type=_FILE, help="Trust these authorities (PEM), not the public ones."),
    "client_cert": variable_option("--client-cert", type=_FILE, help="The certificate (PEM) to show the server."),
    "client_key": variable_option("--client-key", type=_FILE, help="Its private key (PEM)."),
    "server_name": variable_option("--server-name", metavar="NAME", help="The name on the server's certificate."),
    "proxy": variable_option("--proxy/--no-proxy", default=None, help="Use https_proxy, even for a plaintext token."),
}


def tls_options(command: Command) -> Command:
    """Options named like the fields of a Connection."""
    return functools.reduce(lambda decorated, option: option(decorated), reversed(_TLS_OPTIONS.values()), command)


def server_option(command: Command) -> Command:
    """Gives the command `server`, to hand to Client: a Connection, or None to calculate in this process."""

    @click.option("--server", metavar="ADDRESS", help="Calculate at HOST:PORT or unix:PATH; commas between several.")
    @variable_option("--token-file", type=_FILE, help=f"Send the first token of this file. Or set {TOKEN_VARIABLE}.")
    @tls_options
    @functools.wraps(command)
    def connected(*, server: str | None, token_file: Path | None, **options: Any) -> Any:
        security = {name: options.pop(name) for name in _TLS_OPTIONS}
        if server is not None:
            return command(server=Connection(server, token=_token(token_file), **security), **options)
        for name in ("token_file", *security):
            if click.get_current_context().get_parameter_source(name) is click.core.ParameterSource.COMMANDLINE:
                raise InvalidInputError(f"--{name.replace('_', '-')}", "is for a server; give --server too")
        return command(server=None, **options)

    return connected


def _token(token_file: Path | None) -> str | None:
    text = read_file(token_file, "--token-file").decode("latin-1") if token_file else os.environ.get(TOKEN_VARIABLE)
    return text and next(iter(text.split()), "")


def _file_keys(_context: click.Context, _parameter: click.Parameter, settings: tuple[str, ...]) -> dict[str, object]:
    import tomllib

    keys: dict[str, object] = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals or key.strip() in ("path", "notices"):
            raise click.BadParameter(f"{setting!r} is not a key of a case file's reference and its value, as unit=kPa")
        try:
            keys[key.strip()] = tomllib.loads(f"value = {value}")["value"]
        except ValueError:
            keys[key.strip()] = value  # text needs no quotes
    return keys


file_keys_option = click.option(
    "--read",
    "keys",
    metavar="KEY=VALUE",
    multiple=True,
    callback=_file_keys,
    help="How to read the file, as in a case file: unit=kPa, scale=0.206, sheet=Run2. May be repeated.",
)
