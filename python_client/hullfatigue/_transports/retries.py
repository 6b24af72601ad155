"""What a failed remote call means, and whether to make it again. Calls change nothing, so a repeat is always safe."""

import random
import time
from typing import Any

import grpc
from google.rpc import error_details_pb2, status_pb2

from hullfatigue.connection import Connection
from hullfatigue.errors import HullfatigueError, InvalidInputError, LimitExceededError, ServerError

_FIRST_PAUSE_S = 0.02
_LONGEST_PAUSE_S = 0.5

# A server that is stopping answers CANCELLED to a call that it has received but not begun.
_GONE = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)


class Retries:
    """Of one call, from its first failure. Each replica is tried at once; then there is a pause, which grows."""

    def __init__(self, connection: Connection, timeout_s: float | None, started: float, *, patient: bool) -> None:
        """`started` is by time.monotonic. All the attempts share the one deadline.

        An overloaded server is asked again only by a `patient` call: a batch, whose failure would waste all the others.
        """
        self._patient = patient
        self._connection = connection
        self._deadline = None if timeout_s is None else started + timeout_s
        self._give_up_at = time.monotonic() + connection.retry_s
        self._failures = 0

    def pause_s(self, error: Any) -> float:
        """How long to wait before trying the next replica. Raises the caller's error if that is of no use."""
        self._failures += 1
        rounds, tried = divmod(self._failures, len(self._connection.addresses))
        pause_s = 0 if tried else min(_FIRST_PAUSE_S * 2 ** min(rounds, 10), _LONGEST_PAUSE_S) * random.uniform(0.5, 1)
        resume_at = time.monotonic() + pause_s
        if error.code() in _GONE:
            again = not rounds or resume_at < self._give_up_at
        else:
            overloaded = _detail(error, error_details_pb2.RetryInfo) is not None
            again = overloaded and (not rounds or self._patient)
        if not again or (self._deadline is not None and resume_at >= self._deadline):
            raise translated(error, self._connection) from None
        return pause_s

    def timeout_s(self) -> float | None:
        return None if self._deadline is None else self._deadline - time.monotonic()


def translated(error: Any, connection: Connection) -> HullfatigueError:
    code, text = error.code(), error.details()
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        bad_request = _detail(error, error_details_pb2.BadRequest)
        if bad_request is not None and bad_request.field_violations:
            return InvalidInputError(bad_request.field_violations[0].field, bad_request.field_violations[0].description)
        return InvalidInputError("", text)
    if code == grpc.StatusCode.RESOURCE_EXHAUSTED:
        # gRPC itself refuses a message that is too large, and does not know the limit's name.
        return LimitExceededError(f"{text}; the limit is max_message_bytes" if "larger than max" in text else text)
    if code == grpc.StatusCode.UNAVAILABLE:
        hint = _hint(text, connection)
        return ServerError(code.name, f"no server answers at {', '.join(connection.addresses)} ({text}){hint}")
    return ServerError(code.name, text)


def _hint(text: str, connection: Connection) -> str:
    """A server that turns a connection down does not say why."""
    if "status: 503" in text:
        return ". A proxy answers so when it has no healthy replica"
    if "Socket closed" in text or "reset by peer" in text:
        wanted = "a client certificate that it trusts" if connection.uses_tls else "TLS"
        return f". If it is running, it may ask for {wanted}"
    return ""


def _detail(error: Any, message_type: Any) -> Any:
    """The status's google.rpc message of that type, or None."""
    detail = message_type()
    for key, value in error.trailing_metadata() or ():
        if key == "grpc-status-details-bin" and any(
            d.Unpack(detail) for d in status_pb2.Status.FromString(value).details
        ):
            return detail
    return None
