"""Runs the embedded engine on threads, for asyncio."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterable, Callable, Iterable
from queue import SimpleQueue
from typing import Any, TypeVar

from hullfatigue.batches import Parcel
from hullfatigue.contract import Rpc
from hullfatigue.embedded import EmbeddedTransport

Outcome = TypeVar("Outcome")


class AsyncEmbeddedTransport:
    """Each call has an engine of its own, so that cancelling it stops no other."""

    batch_bytes = EmbeddedTransport.batch_bytes
    must_split = EmbeddedTransport.must_split

    def __init__(self, threads: int | None) -> None:
        self._threads = threads

    async def unary(self, rpc: Rpc, request: Parcel) -> Parcel:
        engine = EmbeddedTransport(self._threads)
        return await _on_thread(engine, engine.unary, rpc, request)

    async def batches(self, rpc: Rpc, requests: Iterable[Parcel]) -> AsyncGenerator[Parcel, None]:
        for request in requests:
            yield await self.unary(rpc, request)

    async def stream(self, rpc: Rpc, requests: AsyncIterable[Parcel]) -> AsyncGenerator[Parcel, None]:
        engine = EmbeddedTransport(self._threads)
        waiting: SimpleQueue[Any] = SimpleQueue()
        # A handler takes one request for each response, so it never finds the queue empty.
        responses = engine.stream(rpc, iter(waiting.get_nowait, None))
        async for request in requests:
            waiting.put(request)
            yield await _on_thread(engine, responses.__next__)
        waiting.put(None)
        for response in await _on_thread(engine, lambda: list(responses)):
            yield response

    async def close(self) -> None:
        pass


async def _on_thread(engine: EmbeddedTransport, work: Callable[..., Outcome], *arguments: Any) -> Outcome:
    try:
        return await asyncio.to_thread(work, *arguments)
    except asyncio.CancelledError:
        engine.cancel()
        raise
