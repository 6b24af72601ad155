"""Runs the server's handlers in this process."""

from collections.abc import Iterable, Iterator
from typing import Any

from hullfatigue._contract.descriptors import Rpc
from hullfatigue._contract.payloads import Payload
from hullfatigue._transports.interface import Steps
from hullfatigue.errors import HullfatigueError, InvalidInputError, LimitExceededError

try:
    from hullfatigue_server.calls import errors
    from hullfatigue_server.service.local import LocalService
    from hullfatigue_server.service.settings import SettingError, Settings
except ModuleNotFoundError as error:
    if error.name != "hullfatigue_server":
        raise
    raise HullfatigueError(
        "hullfatigue-client has no calculation engine. Give the address of a server, "
        "or replace this package with the full hullfatigue package (`pip install .` in its repository)."
    ) from None


class EmbeddedTransport:
    batch_bytes = 128 * 2**20
    must_split = False

    def __init__(self, threads: int | None) -> None:
        self._service = LocalService(threads)

    def unary(self, rpc: Rpc, request: Payload, progress: Steps | None = None) -> Payload:
        try:
            return Payload(*self._service.unary(rpc.descriptor, *request, progress))
        except errors.RefusalError as refusal:
            raise _translated(refusal) from None

    def batches(self, rpc: Rpc, requests: Iterable[Payload]) -> Iterator[Payload]:
        return (self.unary(rpc, request) for request in requests)

    def stream(self, rpc: Rpc, requests: Iterable[Payload]) -> Iterator[Payload]:
        try:
            yield from map(Payload._make, self._service.stream(rpc.descriptor, requests))
        except errors.RefusalError as refusal:
            raise _translated(refusal) from None

    def cancel(self) -> None:
        """Stop the calls in flight, from another thread. No more can be made."""
        self._service.cancel()

    def close(self) -> None:
        pass


def _translated(refusal: errors.RefusalError) -> HullfatigueError:
    if isinstance(refusal, errors.BadFieldError):
        return InvalidInputError(refusal.field, refusal.problem)
    return LimitExceededError(str(refusal))


def serve(**settings: Any) -> None:
    from hullfatigue_server.service import server  # noqa: PLC0415 (gRPC is slow to import)

    try:
        server.serve(Settings(**settings))
    except SettingError as error:
        raise HullfatigueError(str(error)) from None
