"""The servers of a remote client: what its blocking and its asynchronous transport share."""

import itertools
import threading
from typing import Any

from hullfatigue.arrays import RAW_ARRAYS_METADATA
from hullfatigue.batches import Parcel, inline
from hullfatigue.channels import HEALTH_CHECK, open_channel
from hullfatigue.connection import Connection
from hullfatigue.contract import Rpc
from hullfatigue.errors import HullfatigueError, InvalidInputError, ServerError


class Replica(dict[Rpc | None, Any]):
    """The stubs of one address, each made when first used. That of None is the health check."""

    def __init__(self, channel: Any) -> None:
        self.channel = channel

    def __missing__(self, rpc: Rpc | None) -> Any:
        bind = self.channel.stream_stream if rpc and rpc.streams else self.channel.unary_unary
        path, parse = (rpc.path, rpc.response_type.FromString) if rpc else (HEALTH_CHECK, None)
        self[rpc] = bind(path, None, parse, _registered_method=True)
        return self[rpc]


class Replicas:
    """Each address has a channel of its own, so that it may be a name, with its own certificate, or a Unix socket."""

    batch_bytes = 4 * 2**20
    must_split = True

    def __init__(self, connection: Connection, timeout_s: float | None, api: Any) -> None:
        if timeout_s is not None and not 0 < timeout_s <= 1e6:
            raise InvalidInputError("timeout_s", f"is {timeout_s}; give seconds above zero and up to 1e6, or None")
        self.connection = connection
        self.timeout_s = timeout_s
        token = [("authorization", f"Bearer {connection.token}")] if connection.token else []
        self.metadata = (RAW_ARRAYS_METADATA, *token)
        self.turns = itertools.count()
        self._api = api
        self._replicas: list[Replica] | None = None
        self._opening = threading.Lock()
        # One batch travels while another is calculated.
        self.batches_in_flight = 2 * len(connection.addresses)

    def replica(self, turn: int) -> Replica:
        if not (replicas := self._replicas or self._open()):
            raise HullfatigueError("the client is closed")
        return replicas[turn % len(replicas)]

    def _open(self) -> list[Replica]:
        """On first use, since an asynchronous channel belongs to the event loop that opens it."""
        with self._opening:
            if self._replicas is None:
                channels = (open_channel(self.connection, address, self._api) for address in self.connection.addresses)
                self._replicas = [Replica(channel) for channel in channels]
            return self._replicas

    def take_channels(self) -> list[Any]:
        """For closing. No call is made or repeated after this."""
        with self._opening:
            replicas, self._replicas = self._replicas or [], []
        return [replica.channel for replica in replicas]


def serialized(request: Parcel) -> bytes:
    if request[1]:
        inline(*request)
    return request[0].SerializeToString()  # type: ignore[no-any-return]


def no_response(timeout_s: float | None) -> ServerError:
    """For a stream's request: none within that time or, with None, before the stream ended."""
    if timeout_s is None:
        return ServerError("DATA_LOSS", "the stream ended before every request was answered")
    return ServerError("DEADLINE_EXCEEDED", f"a request of the stream got no response within {timeout_s:g} s")
