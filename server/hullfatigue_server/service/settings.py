"""How a server is set up. `hullfatigue serve --help` has each setting's meaning and default."""

import difflib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path

_PREFIX = "HULLFATIGUE_"


class SettingError(Exception):
    """The server cannot start as it is set up."""

    def __init__(self, setting: str, problem: str) -> None:
        super().__init__(f"--{setting.replace('_', '-')}: {problem}")


@dataclass(frozen=True)
class Settings:
    listen: str
    health_listen: str | None
    metrics_listen: str | None
    tls_cert: Path | None
    tls_key: Path | None
    tls_client_ca: Path | None
    token: str | None = field(repr=False)
    token_file: Path | None
    threads: int | None
    max_calls: int
    bulk_lanes: int
    max_message_bytes: int
    max_held_bytes: int
    max_entries: int
    max_operations: float
    max_response_values: float
    max_working_bytes: int
    max_residue_points: float
    max_idle_s: float
    drain_s: float
    grace_s: float
    log_level: str
    log_format: str

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value != value:  # NaN passes a check of range, and would turn a limit off
                raise SettingError(name, "must be a number")


def _variable(setting: str) -> str:
    return f"{_PREFIX}{setting.upper()}"


def refuse_empty_secrets(environment: Mapping[str, str]) -> None:
    """An empty variable reads as unset, so a slip in a deployment would leave the server open."""
    for setting in ("tls_cert", "tls_key", "tls_client_ca", "token_file"):
        if environment.get(_variable(setting)) == "":
            raise SettingError(setting, f"{_variable(setting)} is empty; give it a file, or unset it")


def unused_variables(environment: Mapping[str, str]) -> Iterator[str]:
    """A warning for each variable that looks like a setting and is none."""
    known = [_variable(setting.name) for setting in fields(Settings)]
    for name in sorted(environment):
        if name.startswith(_PREFIX) and name not in known:
            nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
            yield f"{name} is no setting of the server, and was ignored; the nearest is {nearest}"
