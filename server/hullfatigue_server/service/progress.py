"""Lets a remote caller ask how far its long call has come."""

from weakref import WeakValueDictionary

from hullfatigue.v1.progress_pb2 import CallProgressResponse
from hullfatigue_server.calls.fields import Fields


class Steps:
    """A call's `progress`. It is forgotten with the call."""

    def __init__(self, call_id: str) -> None:
        self.latest = 0, 0
        _BY_CALL[call_id] = self

    def __call__(self, done: int, total: int) -> None:
        self.latest = done, total


_BY_CALL: WeakValueDictionary[str, Steps] = WeakValueDictionary()


def report(request: Fields) -> CallProgressResponse:
    if not request.message.call_id:
        raise request.invalid("call_id", "is required; give the text that the call was sent with")
    steps = _BY_CALL.get(request.message.call_id)
    done, total = steps.latest if steps else (0, 0)
    return CallProgressResponse(steps_done=done, steps=total)
