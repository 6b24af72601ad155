"""Calls a server over gRPC, for asyncio.

It uses gRPC's futures rather than grpc.aio, which reports INTERNAL in place of the server's status when a stream is
refused during a write, and ties a channel to one event loop.
"""

import asyncio
import time
from collections import deque
from collections.abc import AsyncGenerator, AsyncIterable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import Any

import grpc

from hullfatigue._contract.descriptors import Rpc
from hullfatigue._contract.payloads import Payload, serialized
from hullfatigue._transports.async_streams import on_this_loop, threaded_stream
from hullfatigue._transports.interface import Steps
from hullfatigue._transports.remote import RemoteTransport
from hullfatigue._transports.replicas import Waiting
from hullfatigue._transports.retries import Retries
from hullfatigue._transports.watching import watching
from hullfatigue.arrays import Loans
from hullfatigue.connection import Connection


class AsyncRemoteTransport:
    def __init__(self, connection: Connection, timeout_s: float | None) -> None:
        self._remote = RemoteTransport(connection, timeout_s)
        self.batch_bytes, self.must_split = self._remote.batch_bytes, self._remote.must_split

    async def unary(self, rpc: Rpc, request: Payload, progress: Steps | None = None) -> Payload:
        return await self._ask(rpc, serialized(request), on_this_loop(progress))

    async def _ask(self, rpc: Rpc, request: bytes, progress: Steps | None = None, *, patient: bool = False) -> Payload:
        remote, retries = self._remote, None
        turn, timeout_s, started = next(remote.turns), remote.timeout_s, time.monotonic()
        while True:
            replica = remote.replicas.in_turn(turn)
            try:
                with Waiting(replica), watching(replica, remote.metadata, progress) as metadata:
                    return Payload(await _response(replica[rpc].future(request, timeout_s, metadata)), Loans())
            except grpc.RpcError as error:
                retries = retries or Retries(remote.connection, remote.timeout_s, started, patient=patient)
                await asyncio.sleep(retries.pause_s(error))
                turn, timeout_s = turn + 1, retries.timeout_s()

    async def batches(self, rpc: Rpc, requests: Iterable[Payload]) -> AsyncGenerator[Payload, None]:
        flying: deque[asyncio.Task[Payload]] = deque()
        try:
            for request in requests:
                flying.append(asyncio.create_task(self._ask(rpc, serialized(request), patient=True)))
                if len(flying) == self._remote.batches_in_flight:
                    yield await flying.popleft()
            while flying:
                yield await flying.popleft()
        finally:
            for task in flying:
                task.cancel()
            await asyncio.gather(*flying, return_exceptions=True)

    def stream(self, rpc: Rpc, requests: AsyncIterable[Payload]) -> AsyncGenerator[Payload, None]:
        wanted: Future[None] = Future()
        return threaded_stream(partial(self._remote.stream, rpc, wanted=wanted), requests, wanted.cancel)

    async def close(self) -> None:
        self._remote.close()


async def _response(call: Any) -> Any:
    loop, done = asyncio.get_running_loop(), asyncio.Event()

    def wake(_: object) -> None:
        with suppress(RuntimeError):  # the loop has closed since the call was cancelled
            loop.call_soon_threadsafe(done.set)

    call.add_done_callback(wake)
    try:
        await done.wait()
    finally:
        call.cancel()
    return call.result()
