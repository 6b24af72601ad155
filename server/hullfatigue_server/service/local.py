"""The service without a socket, for the embedded client."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from hullfatigue.arrays import Loans
from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import Limits
from hullfatigue_server.service import dispatch
from hullfatigue_server.service.cpus import available_threads

# The caller spends its own time and memory. But a result larger than the machine would get the process killed.
_LIMITS = Limits(max_response_values=os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 8)


class LocalService:
    """Requests and responses come with the arrays that they lend."""

    def __init__(self, threads: int | None) -> None:
        self._execution = _core.Execution(threads or available_threads(), threading.main_thread().ident)

    def cancel(self) -> None:
        self._execution.cancel()

    def _fields(self, request: Any, loans: Loans) -> Fields:
        return dispatch.fields_of(request, Call(self._execution, _LIMITS, loans=loans))

    def unary(
        self, method: Any, request: Any, loans: Loans, progress: Callable[[int, int], None] | None = None
    ) -> tuple[Any, Loans]:
        fields = self._fields(request, loans)
        fields.call.progress = progress
        return dispatch.run(dispatch.handler_of(method), fields), fields.call.lent

    def stream(self, method: Any, requests: Iterable[tuple[Any, Loans]]) -> Iterator[tuple[Any, Loans]]:
        latest: list[Fields] = []

        def each_request() -> Iterator[Fields]:
            for request, loans in requests:
                latest[:] = [self._fields(request, loans)]
                yield latest[0]

        for response in dispatch.run_stream(dispatch.handler_of(method), each_request()):
            yield response, latest[0].call.lent
