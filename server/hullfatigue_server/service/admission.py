"""Bounds the calls in flight, keeps room for small ones, and ends calls whose caller has gone quiet."""

import gc
import threading
import time
from collections import deque
from collections.abc import Callable
from itertools import islice

import grpc

from hullfatigue.arrays import Loans
from hullfatigue_server import _core
from hullfatigue_server.calls.errors import LimitError
from hullfatigue_server.service.settings import Settings

# A full collection walks every entry of a bulk request, and stops all calls for tens of milliseconds. It can wait.
_GC_THRESHOLDS = gc.get_threshold()
_GC_THRESHOLDS_BESIDE_BULK = (*_GC_THRESHOLDS[:2], 1000)


class OverloadError(LimitError):
    """The same request may succeed later."""


def _overloaded(limit: str, reached: str) -> LimitError:
    return OverloadError.worded(limit, f"the server is overloaded: {reached} (limit {limit}); try again later")


class Visit:
    """One call, from its arrival to its status."""

    # Most calls leave these as they are.
    request_bytes = 0
    held_bytes = 0
    lent: Loans  # by the response that is being made
    details = 0
    details_counted = 0
    end_as_idle: Callable[[], None] | None = None
    timed_out = False
    turn: threading.Event | None = None  # while it is in a lane or waiting for one; set in the lane
    in_long_lane = False

    def __init__(self, context: grpc.ServicerContext, execution: _core.Execution) -> None:
        self.context = context
        self.execution = execution
        self.started = time.perf_counter()
        self.idle_since: float | None = self.started  # while the server waits for the caller


class Admission:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._max_calls = settings.max_calls
        self._max_idle_s = settings.max_idle_s
        self._lock = threading.Lock()
        self.visits: set[Visit] = set()
        self._lasting: set[Visit] = set()  # streams and long calls
        self._large: set[Visit] = set()  # those, and the other bulk calls
        # Long calls queue apart from the other bulk calls. The first `bulk_lanes` of each queue are calculating.
        self._queues: dict[bool, deque[threading.Event]] = {False: deque(), True: deque()}
        self._held_bytes = 0
        threading.Thread(target=self._end_idle_calls, daemon=True).start()

    def enter(self, visit: Visit) -> None:
        with self._lock:
            if len(self.visits) >= self._max_calls:
                raise _overloaded("max_calls", f"{self._max_calls} calls are in flight")
            self.visits.add(visit)

    def leave(self, visit: Visit) -> None:
        if visit.turn:
            self.leave_lane(visit)
        self._lasting.discard(visit)
        self._large.discard(visit)
        self.visits.discard(visit)

    @property
    def bulk_calls(self) -> int:
        """In a lane, or waiting for one."""
        return sum(map(len, self._queues.values()))

    def count_as_large(self, visit: Visit, *, lasts: bool) -> None:
        """Calls that last may take half of the places, and all large ones three quarters."""
        shares = [(self._lasting, self._max_calls // 2)] * lasts + [(self._large, self._max_calls * 3 // 4)]
        with self._lock:
            for visits, most in shares:
                if visit not in visits and len(visits) >= most:
                    raise _overloaded("max_calls", f"{len(visits)} streams and bulk calls are in flight")
            for visits, _ in shares:
                visits.add(visit)

    def enter_lane(self, visit: Visit, is_long: bool) -> None:
        """Wait for a lane, in order of arrival. A call that turns out to be long changes to a lane for those."""
        if visit.turn and (visit.in_long_lane or not is_long):
            return
        self.count_as_large(visit, lasts=is_long)
        with self._lock:
            if visit.turn:
                self._queues[False].remove(visit.turn)
            elif self.bulk_calls and self._held_bytes + visit.request_bytes > self._settings.max_held_bytes:
                raise _overloaded("max_held_bytes", f"bulk requests of {self._held_bytes} bytes are in flight")
            else:
                visit.held_bytes = visit.request_bytes
                self._held_bytes += visit.held_bytes
            visit.turn, visit.in_long_lane = threading.Event(), is_long
            self._queues[is_long].append(visit.turn)
            self._open_lanes()
        while not visit.turn.wait(0.05):
            visit.execution.raise_if_cancelled()

    def leave_lane(self, visit: Visit) -> None:
        with self._lock:
            if visit.turn:
                self._queues[visit.in_long_lane].remove(visit.turn)
                self._held_bytes -= visit.held_bytes
                visit.turn = None
                self._open_lanes()

    def _open_lanes(self) -> None:
        for queue in self._queues.values():
            for turn in islice(queue, self._settings.bulk_lanes):
                turn.set()
        gc.set_threshold(*(_GC_THRESHOLDS_BESIDE_BULK if self.bulk_calls else _GC_THRESHOLDS))

    def _end_idle_calls(self) -> None:
        while True:
            time.sleep(min(self._max_idle_s / 4, 1))
            for visit in self.visits.copy():
                since = visit.idle_since
                if since is not None and time.perf_counter() - since > self._max_idle_s:
                    # A status cannot reach a caller that does not read, so that one is cut off the next time round.
                    end = visit.context.cancel if visit.timed_out else visit.end_as_idle or visit.context.cancel
                    visit.timed_out = True
                    end()
