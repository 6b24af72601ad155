"""How a server is set up. `hullfatigue serve --help` has each setting's meaning and default."""

from dataclasses import dataclass, field
from pathlib import Path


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
