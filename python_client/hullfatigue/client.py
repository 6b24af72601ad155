"""The Python client."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from hullfatigue._contract.descriptors import find_rpc
from hullfatigue._requests.batches import BatchJob, Progress
from hullfatigue._requests.histories import HistoryJob, with_remedy
from hullfatigue._requests.keywords import to_payload
from hullfatigue._requests.records import RecordJob
from hullfatigue._transports.interface import Transport
from hullfatigue.connection import DEFAULT_TIMEOUT_S, Connection, connection_to
from hullfatigue.errors import InvalidInputError, LimitExceededError
from hullfatigue.results import Result
from hullfatigue.v1.calls import Calls


class Client(Calls):
    """Calls the engine: in this process, or at `address`, which is "host:port", a list of replicas or a Connection.

    `threads` limits an embedded engine (default: every available core). `timeout_s` is the deadline of a remote call,
    of each batch of a large one, and of each response of a stream. A client may be shared between threads.
    """

    def __init__(
        self,
        address: str | Sequence[str] | Connection | None = None,
        *,
        threads: int | None = None,
        timeout_s: float | None = DEFAULT_TIMEOUT_S,
    ) -> None:
        self._transport: Transport
        if (connection := connection_to(address, threads)) is None:
            from hullfatigue._transports.embedded import EmbeddedTransport  # noqa: PLC0415 (the engine may not be installed)

            self._transport = EmbeddedTransport(threads)
        else:
            from hullfatigue._transports.remote import RemoteTransport  # noqa: PLC0415 (gRPC is slow to import)

            self._transport = RemoteTransport(connection, timeout_s)

    def call(self, method: str, request: Mapping[str, Any], *, progress: Progress | None = None) -> Result:
        """Call a method by name, as a case file does. Many RAOs go in batches, and a long history as a stream."""
        rpc = find_rpc(method)
        if record := RecordJob.of(rpc, request, progress):
            return record.run(lambda piece: self.call(method, piece))
        whole = to_payload(rpc, request)
        job: HistoryJob | BatchJob | None
        if whole.loans and self._transport.must_split and (job := HistoryJob.of(rpc, whole, progress)):
            responses = self._transport.stream(job.rpc, job.requests())
        elif whole.loans and (job := BatchJob.of(whole, self._transport, progress)):
            responses = self._transport.batches(rpc, job.requests())
        else:
            try:
                return Result(*self._transport.unary(rpc, whole, progress))
            except LimitExceededError as error:
                raise with_remedy(rpc, error) from None
        try:
            for response in responses:
                job.add(response)
        except InvalidInputError as error:
            raise job.located(error) from None
        return job.result()

    def stream(self, method: str, requests: Iterable[Mapping[str, Any]]) -> Iterator[Result]:
        """Call a streaming method by name. Each request gets one result, in order."""
        rpc = find_rpc(method, streams=True)
        responses = self._transport.stream(rpc, (to_payload(rpc, request) for request in requests))
        return (Result(*response) for response in responses)

    def close(self) -> None:
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
