import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from hullfatigue.cli.options import DEFAULT_ADDRESS, TOKEN_VARIABLE, Command, variable_option

_ADDRESS = {"metavar": "ADDRESS"}
_FILE = {"type": click.Path(dir_okay=False, path_type=Path)}


def _number(default: float | None, lowest: float, highest: float = 1e30) -> dict[str, Any]:
    kind = click.FloatRange(lowest, highest) if isinstance(lowest, float) else click.IntRange(lowest, int(highest))
    return {"type": kind, "default": default, "metavar": "NUMBER"}


def _word(*words: str, default: str) -> dict[str, Any]:
    return {"type": click.Choice(words, case_sensitive=False), "default": default}


def _setting(flag: str, description: str, kind: dict[str, Any], **more: Any) -> Callable[[Command], Command]:
    return variable_option(flag, help=description, show_default=True, **kind, **more)


@click.command()
@_setting("--listen", "Where to serve: HOST:PORT or unix:PATH.", _ADDRESS, default=DEFAULT_ADDRESS)
@_setting("--health-listen", "Also answer health checks here, in plaintext.", _ADDRESS)
@_setting("--metrics-listen", "Serve Prometheus metrics here, over HTTP.", _ADDRESS)
@_setting("--tls-cert", "The server's certificate chain (PEM). Turns TLS on.", _FILE)
@_setting("--tls-key", "Its private key (PEM).", _FILE)
@_setting("--tls-client-ca", "Require client certificates signed by these authorities (PEM).", _FILE)
@_setting("--token-file", f"Require one of this file's bearer tokens, one a line. Or set {TOKEN_VARIABLE}.", _FILE)
@_setting("--threads", "Threads for one calculation; by default the CPU quota.", _number(None, 1, 4096))
@_setting("--max-calls", "Calls in flight. Streams and long calls may be half of them.", _number(64, 2, 4096))
@_setting("--bulk-lanes", "Bulk calls that calculate at once, and as many long calls.", _number(2, 1, 4096))
@_setting("--max-message-bytes", "Size of one request.", _number(256 * 2**20, 1024, 2**31 - 1))
@_setting("--max-held-bytes", "Size of all bulk requests in flight together.", _number(2**30, 1024, 2**50))
@_setting("--max-entries", "Nested messages and strings in one request.", _number(2_000_000, 1, 2**31 - 1))
@_setting("--max-operations", "Estimated floating-point operations for one request.", _number(1e12, 1.0))
@_setting("--max-response-values", "Numbers in one response.", _number(3.2e7, 1.0))
@_setting("--max-residue-points", "Open rainflow reversals in one count.", _number(1e6, 1.0))
@_setting("--max-working-bytes", "Plans, damage tables and long lists of one request.", _number(2**30, 1024, 2**50))
@_setting("--max-idle-s", "How long a caller may take to send or read one message.", _number(300, 0.01, 1e6))
@_setting("--drain-s", "After SIGTERM, how long to report not serving but still take calls.", _number(0, 0.0, 1e6))
@_setting("--grace-s", "After that, how long calls in flight may take to finish.", _number(25, 0.0, 1e6))
@_setting("--log-level", "Debug logs every call.", _word("debug", "info", "warning", "error", default="info"))
@_setting("--log-format", "Auto is text on a terminal, else JSON.", _word("auto", "json", "text", default="auto"))
def serve(**settings: Any) -> None:
    """Run the gRPC server until SIGTERM or Ctrl-C."""
    from hullfatigue._transports import embedded

    # A token has no flag, since other users of the machine can read a command line.
    embedded.serve(token=os.environ.get(TOKEN_VARIABLE), **settings)
