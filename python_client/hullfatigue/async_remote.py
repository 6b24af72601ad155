"""Calls a server over gRPC, for asyncio."""

import asyncio
import time
from collections import deque
from collections.abc import AsyncGenerator, AsyncIterable, Iterable
from typing import Any

import grpc

from hullfatigue.batches import Parcel
from hullfatigue.connection import Connection
from hullfatigue.contract import Rpc
from hullfatigue.replicas import Replica, Replicas, no_response, serialized
from hullfatigue.retries import Retries, translated


class AsyncRemoteTransport(Replicas):
    def __init__(self, connection: Connection, timeout_s: float | None) -> None:
        super().__init__(connection, timeout_s, grpc.aio)

    async def unary(self, rpc: Rpc, request: Parcel) -> Parcel:
        return (await self._ask(rpc, serialized(request)))[0], []

    async def _ask(self, rpc: Rpc | None, request: bytes, *, patient: bool = False) -> tuple[Any, Replica]:
        retries = None
        turn, timeout_s, started = next(self.turns), self.timeout_s, time.monotonic()
        while True:
            replica = self.replica(turn)
            try:
                return await replica[rpc](request, timeout=timeout_s, metadata=self.metadata), replica
            except grpc.RpcError as error:
                retries = retries or Retries(self.connection, self.timeout_s, started, patient=patient)
                await asyncio.sleep(retries.pause_s(error))
                turn, timeout_s = turn + 1, retries.timeout_s()

    async def batches(self, rpc: Rpc, requests: Iterable[Parcel]) -> AsyncGenerator[Parcel, None]:
        flying: deque[asyncio.Task[tuple[Any, Replica]]] = deque()
        try:
            for request in requests:
                flying.append(asyncio.create_task(self._ask(rpc, serialized(request), patient=True)))
                if len(flying) == self.batches_in_flight:
                    yield (await flying.popleft())[0], []
            while flying:
                yield (await flying.popleft())[0], []
        finally:
            for task in flying:
                task.cancel()
            await asyncio.gather(*flying, return_exceptions=True)

    async def stream(self, rpc: Rpc, requests: AsyncIterable[Parcel]) -> AsyncGenerator[Parcel, None]:
        # Requests cannot be read twice, so it is a health check that waits for a server.
        call = (await self._ask(None, b""))[1][rpc](metadata=self.metadata)
        # True for each response that is owed; then None, once the requests or the call have ended.
        due: asyncio.Queue[bool | None] = asyncio.Queue()
        feed = asyncio.create_task(_feed(call, requests, due))
        for ending in (feed, call):
            ending.add_done_callback(lambda _: due.put_nowait(None))
        try:
            while await due.get():
                yield await self._next_response(call), []
            complete = feed.done() and feed.result()
            while (response := await call.read()) is not grpc.aio.EOF:
                yield response, []
            if not (complete or (feed.done() and feed.result())):
                raise no_response(None)
        except grpc.RpcError as error:
            raise translated(error, self.connection) from None
        finally:
            call.cancel()
            feed.cancel()
            await asyncio.gather(feed, return_exceptions=True)

    async def _next_response(self, call: Any) -> Any:
        try:
            async with asyncio.timeout(self.timeout_s):
                response = await call.read()
        except TimeoutError:
            raise no_response(self.timeout_s) from None
        if response is grpc.aio.EOF:
            raise no_response(None)
        return response

    async def close(self) -> None:
        for channel in self.take_channels():
            await channel.close()


async def _feed(call: Any, requests: AsyncIterable[Parcel], due: asyncio.Queue[bool | None]) -> bool:
    """Whether every request was sent. If one raises, the server is not told that it has had everything."""
    async for request in requests:
        data = serialized(request)
        due.put_nowait(True)
        try:
            await call.write(data)
        except (grpc.RpcError, asyncio.InvalidStateError):
            return False  # the call has ended, and reading from it says why
    await call.done_writing()
    return True
