"""Runs the embedded engine on threads, for asyncio."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterable, Iterable
from functools import partial

from hullfatigue._contract.descriptors import Rpc
from hullfatigue._contract.payloads import Payload
from hullfatigue._transports.async_streams import on_this_loop, threaded_stream
from hullfatigue._transports.embedded import EmbeddedTransport
from hullfatigue._transports.interface import Steps


class AsyncEmbeddedTransport:
    """Each call has an engine of its own, so that cancelling it stops no other."""

    def __init__(self, threads: int | None) -> None:
        self._threads = threads
        self.batch_bytes, self.must_split = EmbeddedTransport.batch_bytes, EmbeddedTransport.must_split

    async def unary(self, rpc: Rpc, request: Payload, progress: Steps | None = None) -> Payload:
        engine = EmbeddedTransport(self._threads)
        try:
            return await asyncio.to_thread(engine.unary, rpc, request, on_this_loop(progress))
        except asyncio.CancelledError:
            engine.cancel()
            raise

    async def batches(self, rpc: Rpc, requests: Iterable[Payload]) -> AsyncGenerator[Payload, None]:
        for request in requests:
            yield await self.unary(rpc, request)

    def stream(self, rpc: Rpc, requests: AsyncIterable[Payload]) -> AsyncGenerator[Payload, None]:
        engine = EmbeddedTransport(self._threads)
        return threaded_stream(partial(engine.stream, rpc), requests, engine.cancel)

    async def close(self) -> None:
        pass
