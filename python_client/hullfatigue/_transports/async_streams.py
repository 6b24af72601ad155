"""A blocking stream, run on a thread for asyncio."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue

from hullfatigue._contract.payloads import Payload
from hullfatigue._transports.interface import Steps


async def threaded_stream(
    stream: Callable[[Iterator[Payload]], Iterator[Payload]],
    requests: AsyncIterable[Payload],
    cancel: Callable[[], object],
) -> AsyncGenerator[Payload, None]:
    """The requests are produced in the event loop, each when the stream asks for it. `cancel` ends the stream."""
    loop, wanted = asyncio.get_running_loop(), asyncio.Semaphore(0)
    handed: SimpleQueue[Payload | BaseException | None] = SimpleQueue()

    async def produce() -> None:
        try:
            await wanted.acquire()
            async for request in requests:
                handed.put(request)
                await wanted.acquire()
            handed.put(None)
        except BaseException as failure:  # the stream raises it, after the responses that it owes
            handed.put(failure)

    def take() -> Payload | None:
        loop.call_soon_threadsafe(wanted.release)
        if isinstance(request := handed.get(), BaseException):
            raise request
        return request

    # Not the loop's own threads, which a few waiting streams would use up.
    thread, producer, responses = ThreadPoolExecutor(1), asyncio.create_task(produce()), stream(iter(take, None))
    try:
        while (response := await loop.run_in_executor(thread, lambda: next(responses, None))) is not None:
            yield response
    finally:
        cancel()
        producer.cancel()
        handed.put(asyncio.CancelledError())
        thread.shutdown(wait=False)


def on_this_loop(progress: Steps | None) -> Steps | None:
    """The same callback, for another thread to call."""
    loop = asyncio.get_running_loop()

    def relay(done: int, total: int) -> None:
        assert progress is not None
        with suppress(RuntimeError):  # the loop has closed since the call was cancelled
            loop.call_soon_threadsafe(progress, done, total)

    return progress and relay
