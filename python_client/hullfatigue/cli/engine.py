"""Where a command calculates: in this process, on a server or on a Dask cluster."""

from hullfatigue.client import Client
from hullfatigue.cluster import Cluster
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError


def open_engine(server: Connection | None, scheduler: str | None) -> Client | Cluster:
    if scheduler is None:
        return Client(server)
    if server is not None:
        raise InvalidInputError("--scheduler", "Dask workers run the engine themselves; leave out --server")
    return Cluster(scheduler)
