"""Calls a server over gRPC, and waits."""

import itertools
import threading
import time
import weakref
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any

import grpc

from hullfatigue._contract.descriptors import Rpc
from hullfatigue._contract.payloads import Payload, serialized
from hullfatigue._transports.interface import Steps
from hullfatigue._transports.replicas import Replica, Replicas, Waiting
from hullfatigue._transports.retries import Retries, translated
from hullfatigue._transports.watching import watching
from hullfatigue.arrays import RAW_ARRAYS_METADATA, Loans
from hullfatigue.connection import Connection
from hullfatigue.errors import InvalidInputError, ServerError


class RemoteTransport:
    # Larger ones are no quicker, and hold up a server's small calls for longer.
    batch_bytes = 2 * 2**20
    must_split = True

    def __init__(self, connection: Connection, timeout_s: float | None) -> None:
        if timeout_s is not None and not 0 < timeout_s <= 1e6:
            raise InvalidInputError("timeout_s", f"is {timeout_s}; give seconds above zero and up to 1e6, or None")
        self.connection = connection
        self.timeout_s = timeout_s
        token = [("authorization", f"Bearer {connection.token}")] if connection.token else []
        self.metadata = (RAW_ARRAYS_METADATA, *token)
        self.turns = itertools.count()
        self.replicas = Replicas(connection)
        weakref.finalize(self, self.replicas.stop_watching)
        # One batch travels while another is calculated.
        self.batches_in_flight = 2 * len(connection.addresses)

    def unary(self, rpc: Rpc, request: Payload, progress: Steps | None = None) -> Payload:
        return Payload(self._ask(rpc, serialized(request), progress)[0], Loans())

    def _ask(
        self, rpc: Rpc | None, request: bytes, progress: Steps | None = None, *, patient: bool = False
    ) -> tuple[Any, Replica]:
        retries = None
        turn, timeout_s, started = next(self.turns), self.timeout_s, time.monotonic()
        while True:
            replica = self.replicas.in_turn(turn)
            try:
                with Waiting(replica):
                    if progress is None:
                        return replica[rpc](request, timeout_s, self.metadata), replica
                    with watching(replica, self.metadata, progress) as metadata:
                        return replica[rpc](request, timeout_s, metadata), replica
            except grpc.RpcError as error:
                retries = retries or Retries(self.connection, self.timeout_s, started, patient=patient)
                time.sleep(retries.pause_s(error))
                turn, timeout_s = turn + 1, retries.timeout_s()

    def batches(self, rpc: Rpc, requests: Iterable[Payload]) -> Iterator[Payload]:
        """As calls of their own rather than a stream, so that they spread over the replicas and can be repeated."""
        pool = ThreadPoolExecutor(self.batches_in_flight)
        flying: deque[Future[tuple[Any, Replica]]] = deque()
        try:
            for request in requests:
                flying.append(pool.submit(self._ask, rpc, serialized(request), patient=True))
                if len(flying) > self.batches_in_flight:
                    yield Payload(flying.popleft().result()[0], Loans())
            while flying:
                yield Payload(flying.popleft().result()[0], Loans())
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def stream(self, rpc: Rpc, requests: Iterable[Payload], wanted: Future[None] | None = None) -> Iterator[Payload]:
        """Another thread may cancel `wanted`, and with it the stream."""
        # Requests cannot be read twice, so it is a health check that waits for a server.
        replica = self._ask(None, b"")[1]
        feed = _Feed(requests)
        call = replica[rpc](iter(feed), metadata=self.metadata)
        call.add_done_callback(lambda _: feed.due.put(None))
        if wanted:
            wanted.add_done_callback(lambda _: call.cancel())
        try:
            while (due := feed.due.get()) is not None:
                if isinstance(due, BaseException):
                    raise due
                yield Payload(self._next_response(call, replica), Loans())
            yield from (Payload(response, Loans()) for response in call)
            if not feed.complete:
                raise _no_response(None)
        except grpc.RpcError as error:
            raise translated(error, self.connection) from None
        finally:
            call.cancel()
            feed.released.set()

    def _next_response(self, call: Any, replica: Replica) -> Any:
        timer = threading.Timer(self.timeout_s or 0, call.cancel)
        timer.daemon = True
        if self.timeout_s is not None:
            timer.start()
        try:
            with Waiting(replica):
                response = next(call, None)
        except grpc.RpcError:
            if not call.cancelled():
                raise
            raise _no_response(self.timeout_s) from None
        finally:
            timer.cancel()
        if response is None:
            raise _no_response(None)
        return response

    def close(self) -> None:
        self.replicas.close()


def _no_response(timeout_s: float | None) -> ServerError:
    """For a stream's request: none within that time or, with None, before the stream ended."""
    if timeout_s is None:
        return ServerError("DATA_LOSS", "the stream ended before every request was answered")
    return ServerError("DEADLINE_EXCEEDED", f"a request of the stream got no response within {timeout_s:g} s")


class _Feed:
    """A stream's requests, which gRPC reads on a thread of its own, where it would hide what they raise."""

    def __init__(self, requests: Iterable[Payload]) -> None:
        self._requests = requests
        # True for each response that is owed; then what was raised, or None once the call has ended.
        self.due: SimpleQueue[bool | BaseException | None] = SimpleQueue()
        self.complete = False
        self.released = threading.Event()

    def __iter__(self) -> Iterator[bytes]:
        try:
            for request in self._requests:
                data = serialized(request)
                self.due.put(True)
                yield data
            self.complete = True
            self.due.put(None)
        except GeneratorExit:
            raise
        except BaseException as failure:
            self.due.put(failure)
            # Ending now would tell the server that it has had everything.
            self.released.wait()
