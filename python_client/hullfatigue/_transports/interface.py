"""What a client needs of a transport.

`batch_bytes` is the size of batch that suits it. Unless it `must_split`, a request is split only to report progress.
"""

from collections.abc import AsyncGenerator, AsyncIterable, Callable, Iterable, Iterator
from typing import Protocol

from hullfatigue._contract.descriptors import Rpc
from hullfatigue._contract.payloads import Payload

# Called with the steps of a long calculation that are done, and its steps in all.
Steps = Callable[[int, int], None]


class Transport(Protocol):
    batch_bytes: int
    must_split: bool

    def unary(self, rpc: Rpc, request: Payload, progress: Steps | None = None) -> Payload: ...
    def batches(self, rpc: Rpc, requests: Iterable[Payload]) -> Iterator[Payload]: ...
    def stream(self, rpc: Rpc, requests: Iterable[Payload]) -> Iterator[Payload]: ...
    def close(self) -> None: ...


class AsyncTransport(Protocol):
    batch_bytes: int
    must_split: bool

    async def unary(self, rpc: Rpc, request: Payload, progress: Steps | None = None) -> Payload: ...
    def batches(self, rpc: Rpc, requests: Iterable[Payload]) -> AsyncGenerator[Payload, None]: ...
    def stream(self, rpc: Rpc, requests: AsyncIterable[Payload]) -> AsyncGenerator[Payload, None]: ...
    async def close(self) -> None: ...
