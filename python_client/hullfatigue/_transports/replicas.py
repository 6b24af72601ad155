"""The channels to a server's replicas, and a watch that drops one that has stopped answering."""

import threading
import time
from typing import Any

import grpc

from hullfatigue._contract.descriptors import Rpc
from hullfatigue._transports.channels import HEALTH_CHECK, open_channel
from hullfatigue.connection import Connection
from hullfatigue.errors import HullfatigueError

# A replica is asked for its health once a call has waited this long, and has that long to answer.
_SUSPECT_AFTER_S = 1.0
_PROBE_TIMEOUT_S = 3.0
_WATCH_INTERVAL_S = 0.25


class Replica(dict[Rpc | None, Any]):
    """The stubs of one address, each made when first used. That of None is the health check."""

    def __init__(self, channel: Any) -> None:
        self.channel = channel
        self.is_dropped = False
        self.has_timed_out = False  # since it was last asked for its health
        self.waiting_since: dict[object, float] = {}  # of each call in flight, by time.monotonic

    def __missing__(self, rpc: Rpc | None) -> Any:
        bind = self.channel.stream_stream if rpc and rpc.streams else self.channel.unary_unary
        path, parse = (rpc.path, rpc.response_type.FromString) if rpc else (HEALTH_CHECK, None)
        self[rpc] = bind(path, None, parse, _registered_method=True)
        return self[rpc]

    def is_slow(self) -> bool:
        earliest = min(self.waiting_since.copy().values(), default=float("inf"))
        return self.has_timed_out or time.monotonic() - earliest > _SUSPECT_AFTER_S


class _DroppedError(grpc.RpcError):
    """Of a call to a replica that was dropped. It is tried again like any that finds no server."""

    def code(self) -> grpc.StatusCode:
        return grpc.StatusCode.UNAVAILABLE

    def details(self) -> str:
        return "it stopped answering"


class Waiting:
    """Stands around a call, so that the watch sees how long it takes."""

    __slots__ = ("_replica",)

    def __init__(self, replica: Replica) -> None:
        self._replica = replica

    def __enter__(self) -> None:
        self._replica.waiting_since[self] = time.monotonic()

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        del self._replica.waiting_since[self]
        if isinstance(error, grpc.RpcError) and error.code() == grpc.StatusCode.DEADLINE_EXCEEDED:
            self._replica.has_timed_out = True
        # gRPC raises ValueError for a call that starts just as the channel closes.
        if self._replica.is_dropped and isinstance(error, ValueError | grpc.RpcError):
            raise _DroppedError from None


class Replicas:
    """Each address has a channel of its own, so that it may be a name, with its own certificate, or a Unix socket.

    A frozen process keeps its connection open, so gRPC does not notice it. Quick keepalive pings would, but stock
    proxies refuse those, and they would cut a slow link.
    """

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._all = [Replica(open_channel(connection, address)) for address in connection.addresses]
        self._in_use = self._all
        self._lock = threading.Lock()
        self._closed = threading.Event()
        if len(self._all) > 1:
            threading.Thread(target=self._watch, daemon=True).start()

    def in_turn(self, turn: int) -> Replica:
        if not (in_use := self._in_use):
            raise HullfatigueError("the client is closed")
        return in_use[turn % len(in_use)]

    def stop_watching(self) -> None:
        self._closed.set()

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            replicas, self._all, self._in_use = self._all, [], []
        for replica in replicas:
            replica.channel.close()

    def _watch(self) -> None:
        while not self._closed.wait(_WATCH_INTERVAL_S):
            with self._lock:
                probes = [
                    (index, replica[None].future(b"", _PROBE_TIMEOUT_S))
                    for index, replica in enumerate(self._all)
                    if replica.is_dropped or replica.is_slow()
                ]
            for index, probe in probes:
                self._judge(index, probe.code())

    def _judge(self, index: int, health: grpc.StatusCode) -> None:
        with self._lock:
            if self._closed.is_set():
                return
            replica = self._all[index]
            replica.has_timed_out = False
            # The last one is kept, since its calls have nowhere else to go.
            drops = health == grpc.StatusCode.DEADLINE_EXCEEDED and not replica.is_dropped and len(self._in_use) > 1
            if drops:
                self._all = self._all.copy()
                self._all[index] = Replica(open_channel(self._connection, self._connection.addresses[index]))
                replica.is_dropped = self._all[index].is_dropped = True
            elif health == grpc.StatusCode.OK:
                replica.is_dropped = False
            self._in_use = [each for each in self._all if not each.is_dropped]
        if drops:
            replica.channel.close()  # which cancels its calls, and so sends them to the next replica
