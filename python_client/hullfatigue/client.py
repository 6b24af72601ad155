"""The Python client."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Protocol, Self

from hullfatigue import batches
from hullfatigue.arrays import Loans
from hullfatigue.batches import Parcel
from hullfatigue.connection import Connection
from hullfatigue.contract import Rpc, find_rpc, rpcs
from hullfatigue.errors import InvalidInputError
from hullfatigue.keywords import fill
from hullfatigue.results import Result
from hullfatigue.v1.calls import Calls

# Called with the details done and the details in all.
Progress = Callable[[int, int], None]


class Transport(Protocol):
    batch_bytes: int
    must_split: bool

    def unary(self, rpc: Rpc, request: Parcel) -> Parcel: ...
    def stream(self, rpc: Rpc, requests: Iterable[Parcel]) -> Iterator[Parcel]: ...
    def close(self) -> None: ...


class Client(Calls):
    """Calls the engine: in this process, or on the server at `address` ("host:port").

    `threads` limits an embedded engine (default: every available core). `timeout_s` is the deadline of a remote call.
    A client may be shared between threads.
    """

    def __init__(
        self,
        address: str | Sequence[str] | Connection | None = None,
        *,
        threads: int | None = None,
        timeout_s: float | None = 300,
    ) -> None:
        self._transport: Transport
        if address is None:
            from hullfatigue.embedded import EmbeddedTransport  # noqa: PLC0415 (the engine may not be installed)

            self._transport = EmbeddedTransport(threads)
        else:
            from hullfatigue.remote import RemoteTransport  # noqa: PLC0415 (gRPC is slow to import)

            self._transport = RemoteTransport(
                address if isinstance(address, Connection) else Connection(address), timeout_s
            )

    def call(self, method: str, request: Mapping[str, Any], *, progress: Progress | None = None) -> Result:
        """Call a method by name, as a case file does. A request with many RAOs goes in batches."""
        rpc = find_rpc(method)
        message, loans = _parcel(rpc, request)
        if loans and (progress or self._transport.must_split):
            batch_count = sum(array.nbytes for array in loans) // self._transport.batch_bytes + 1
            if batch_count > 1 and (splitter := batches.Splitter(message, loans)).count > 1:
                return self._call_in_batches(rpc, splitter, -(-splitter.count // batch_count), progress)
        return Result(*self._transport.unary(rpc, (message, loans)))

    def stream(self, method: str, requests: Iterable[Mapping[str, Any]]) -> Iterator[Result]:
        """Call a streaming method by name. Each request gets one result, in order."""
        rpc = find_rpc(method, streams=True)
        responses = self._transport.stream(rpc, (_parcel(rpc, request) for request in requests))
        return (Result(*response) for response in responses)

    def _call_in_batches(self, rpc: Rpc, splitter: batches.Splitter, size: int, progress: Progress | None) -> Result:
        responses: list[Parcel] = []
        try:
            for response in self._send_each(rpc, splitter.batches(size)):
                responses.append(response)
                if progress:
                    progress(min(len(responses) * size, splitter.count), splitter.count)
        except InvalidInputError as error:
            if not responses:
                raise
            where = f" (counting from detail {len(responses) * size}, where this batch starts)"
            raise InvalidInputError(error.field, error.problem + where) from None
        counts = [min(size, splitter.count - start) for start in range(0, splitter.count, size)]
        return Result(*batches.join(responses, counts))

    def _send_each(self, rpc: Rpc, requests: Iterable[Parcel]) -> Iterator[Parcel]:
        stream = rpcs().get(f"stream_{rpc.name}")
        if stream is None:
            return (self._transport.unary(rpc, request) for request in requests)
        wrapped = ((stream.request_type(batch=request), loans) for request, loans in requests)
        return ((response.batch, loans) for response, loans in self._transport.stream(stream, wrapped))

    def close(self) -> None:
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _parcel(rpc: Rpc, request: Mapping[str, Any]) -> Parcel:
    message, loans = rpc.request_type(), Loans()
    fill(message, request, loans)
    return message, loans
