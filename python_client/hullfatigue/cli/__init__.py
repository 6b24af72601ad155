"""The command line. Each command imports what it needs when it runs, so that --help answers at once."""

import io
import sys
from typing import Any

import click

from hullfatigue._version import __version__
from hullfatigue.cli.catalog import catalog
from hullfatigue.cli.health import health
from hullfatigue.cli.inspect import inspect
from hullfatigue.cli.new import new
from hullfatigue.cli.rainflow import rainflow
from hullfatigue.cli.run import run
from hullfatigue.cli.serve import serve
from hullfatigue.errors import HullfatigueError, InvalidInputError, LimitExceededError

EXIT_BAD_INPUT = 2
EXIT_NOT_RUN = 3


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        # A console's code page may lack a name's letters, which are then printed as escapes.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except HullfatigueError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(EXIT_BAD_INPUT if isinstance(error, InvalidInputError | LimitExceededError) else EXIT_NOT_RUN)


@click.group(
    cls=_Commands,
    commands=[new, run, rainflow, inspect, catalog, serve, health],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__)
def main() -> None:
    """Fatigue assessment of ship hull structures.

    Exit status: 0 when the calculation ran, 1 with --check when a detail fails, 2 for bad input, 3 when the engine
    or server could not be used, 4 with --strict when there is a warning.
    """
