import os
import re
from typing import Any

import click

from hullfatigue.cli.options import DEFAULT_ADDRESS, tls_options
from hullfatigue.connection import Connection

EXIT_NOT_SERVING = 1


@click.command()
@click.option("--server", metavar="ADDRESS", help="HOST:PORT or unix:PATH; commas between several.")
@click.option("--timeout-s", type=click.FloatRange(0, 3600), default=3, show_default=True, help="How long to wait.")
@tls_options
def health(server: str | None, timeout_s: float, **security: Any) -> None:
    """Ask whether a server is serving. Exit status: 0 if so, 1 if not.

    Without --server, it asks where `hullfatigue serve` listens in this environment: at HULLFATIGUE_HEALTH_LISTEN,
    else HULLFATIGUE_LISTEN, else 127.0.0.1:50051.
    """
    from hullfatigue._transports.channels import health_status

    if server is None:
        if listen := os.environ.get("HULLFATIGUE_HEALTH_LISTEN"):
            security = {}
        listen = listen or os.environ.get("HULLFATIGUE_LISTEN") or DEFAULT_ADDRESS
        server = re.sub(r"^(0\.0\.0\.0|\[::\]):", "127.0.0.1:", listen)
    connection = Connection(server, **security)
    statuses = [(address, health_status(connection, address, timeout_s)) for address in connection.addresses]
    for address, status in statuses:
        click.echo(f"{address}: {status}")
    if any(status != "SERVING" for _, status in statuses):
        raise SystemExit(EXIT_NOT_SERVING)
