"""Fatigue assessment of ship hull structures."""

import importlib
from typing import TYPE_CHECKING

from hullfatigue._version import __version__
from hullfatigue.errors import HullfatigueError, InvalidInputError, LimitExceededError, ServerError

if TYPE_CHECKING:
    from hullfatigue.async_client import AsyncClient
    from hullfatigue.client import Client
    from hullfatigue.cluster import Cluster
    from hullfatigue.connection import Connection
    from hullfatigue.files.case import Case, read_case
    from hullfatigue.files.details import read_details
    from hullfatigue.files.hull.reader import read_girder, read_masses, read_offsets
    from hullfatigue.files.log import read_log
    from hullfatigue.files.rao.reader import read_rao
    from hullfatigue.files.scatter.reader import read_scatter
    from hullfatigue.files.series.logger_files import LoggerFiles
    from hullfatigue.files.series.reader import read_series, read_series_pieces
    from hullfatigue.files.source import FileWarning
    from hullfatigue.report.csv_file import write_csv
    from hullfatigue.report.html_page import write_report
    from hullfatigue.report.load_rao import as_load_rao, write_load_rao
    from hullfatigue.results import Result

__all__ = [
    "AsyncClient",
    "Case",
    "Client",
    "Cluster",
    "Connection",
    "FileWarning",
    "HullfatigueError",
    "InvalidInputError",
    "LimitExceededError",
    "LoggerFiles",
    "Result",
    "ServerError",
    "__version__",
    "as_load_rao",
    "read_case",
    "read_details",
    "read_girder",
    "read_log",
    "read_masses",
    "read_offsets",
    "read_rao",
    "read_scatter",
    "read_series",
    "read_series_pieces",
    "write_csv",
    "write_load_rao",
    "write_report",
]

# Imported on first use, so that `hullfatigue --help` does not wait for NumPy.
_MODULES = {
    "AsyncClient": "async_client",
    "Client": "client",
    "Cluster": "cluster",
    "Connection": "connection",
    "Result": "results",
    "read_case": "files.case",
    "read_details": "files.details",
    "read_girder": "files.hull.reader",
    "read_log": "files.log",
    "read_masses": "files.hull.reader",
    "read_offsets": "files.hull.reader",
    "read_rao": "files.rao.reader",
    "read_scatter": "files.scatter.reader",
    "read_series": "files.series.reader",
    "read_series_pieces": "files.series.reader",
    "Case": "files.case",
    "FileWarning": "files.source",
    "LoggerFiles": "files.series.logger_files",
    "write_csv": "report.csv_file",
    "as_load_rao": "report.load_rao",
    "write_load_rao": "report.load_rao",
    "write_report": "report.html_page",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'hullfatigue' has no attribute {name!r}")
    return getattr(importlib.import_module(f"hullfatigue.{_MODULES[name]}"), name)
