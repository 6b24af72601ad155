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
    from hullfatigue.files.case import read_case
    from hullfatigue.files.rao import read_rao
    from hullfatigue.results import Result

__all__ = [
    "AsyncClient",
    "Client",
    "Cluster",
    "Connection",
    "HullfatigueError",
    "InvalidInputError",
    "LimitExceededError",
    "Result",
    "ServerError",
    "__version__",
    "read_case",
    "read_rao",
]

# Imported on first use, so that `hullfatigue --help` does not wait for NumPy.
_MODULES = {
    "AsyncClient": "async_client",
    "Client": "client",
    "Cluster": "cluster",
    "Connection": "connection",
    "Result": "results",
    "read_case": "files.case",
    "read_rao": "files.rao",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'hullfatigue' has no attribute {name!r}")
    return getattr(importlib.import_module(f"hullfatigue.{_MODULES[name]}"), name)
