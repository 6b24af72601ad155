"""The Python client for asyncio."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterable, Iterable, Mapping, Sequence
from contextlib import aclosing
from typing import Any, Self

from hullfatigue._contract.descriptors import Rpc, find_rpc
from hullfatigue._contract.payloads import Payload
from hullfatigue._requests.batches import BatchJob, Progress
from hullfatigue._requests.histories import HistoryJob, with_remedy
from hullfatigue._requests.keywords import to_payload
from hullfatigue._requests.records import RecordJob
from hullfatigue._transports.interface import AsyncTransport
from hullfatigue.connection import DEFAULT_TIMEOUT_S, Connection, connection_to
from hullfatigue.errors import InvalidInputError, LimitExceededError
from hullfatigue.results import Result
from hullfatigue.v1.calls import AsyncCalls

Requests = Iterable[Mapping[str, Any]] | AsyncIterable[Mapping[str, Any]]


class AsyncClient(AsyncCalls):
    """Has the arguments and the calls of Client, to be awaited. Cancelling a call stops its calculation.

    Embedded calls and streams run on threads.
    """

    def __init__(
        self,
        address: str | Sequence[str] | Connection | None = None,
        *,
        threads: int | None = None,
        timeout_s: float | None = DEFAULT_TIMEOUT_S,
    ) -> None:
        self._transport: AsyncTransport
        if (connection := connection_to(address, threads)) is None:
            from hullfatigue._transports.async_embedded import AsyncEmbeddedTransport  # noqa: PLC0415 (it may not be installed)

            self._transport = AsyncEmbeddedTransport(threads)
        else:
            from hullfatigue._transports.async_remote import AsyncRemoteTransport  # noqa: PLC0415 (gRPC is slow to import)

            self._transport = AsyncRemoteTransport(connection, timeout_s)

    async def call(self, method: str, request: Mapping[str, Any], *, progress: Progress | None = None) -> Result:
        """Call a method by name, as a case file does. Many RAOs go in batches, and a long history as a stream."""
        rpc = find_rpc(method)
        if record := RecordJob.of(rpc, request, progress):
            return await self._in_pieces(method, record)
        whole = to_payload(rpc, request)
        job: HistoryJob | BatchJob | None
        if self._transport.must_split and (job := HistoryJob.of(rpc, whole, progress)):
            responses = self._transport.stream(job.rpc, _in_turn(job.requests()))
        elif job := BatchJob.of(whole, self._transport, progress):
            responses = self._transport.batches(rpc, job.requests())
        else:
            try:
                return Result(*await self._transport.unary(rpc, whole, progress))
            except LimitExceededError as error:
                raise with_remedy(rpc, error) from None
        try:
            async with aclosing(responses):
                async for response in responses:
                    job.add(response)
        except InvalidInputError as error:
            raise job.located(error) from None
        return job.result()

    async def _in_pieces(self, method: str, record: RecordJob) -> Result:
        requests = record.requests()
        while request := await asyncio.to_thread(next, requests, None):
            with record.locating():
                record.add(await self.call(method, request))
        return record.result()

    async def stream(self, method: str, requests: Requests) -> AsyncGenerator[Result, None]:
        """Call a streaming method by name. Each request gets one result, in order."""
        rpc = find_rpc(method, streams=True)
        async with aclosing(self._transport.stream(rpc, _payloads(rpc, requests))) as responses:
            async for response in responses:
                yield Result(*response)

    async def close(self) -> None:
        await self._transport.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()


async def _in_turn(requests: Iterable[Payload]) -> AsyncGenerator[Payload, None]:
    for request in requests:
        yield request


async def _payloads(rpc: Rpc, requests: Requests) -> AsyncGenerator[Payload, None]:
    if isinstance(requests, AsyncIterable):
        async for request in requests:
            yield to_payload(rpc, request)
    else:
        for request in requests:
            yield to_payload(rpc, request)
