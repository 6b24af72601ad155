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


class ActiveCall:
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
        self.calls: set[ActiveCall] = set()
        self._lasting: set[ActiveCall] = set()  # streams and long calls
        self._large: set[ActiveCall] = set()  # those, and the other bulk calls
        # Long calls queue apart from the other bulk calls. The first `bulk_lanes` of each queue are calculating.
        self._queues: dict[bool, deque[threading.Event]] = {False: deque(), True: deque()}
        self._held_bytes = 0
        threading.Thread(target=self._end_idle_calls, daemon=True).start()

    def enter(self, active: ActiveCall) -> None:
        with self._lock:
            if len(self.calls) >= self._max_calls:
                raise _overloaded("max_calls", f"{self._max_calls} calls are in flight")
            self.calls.add(active)

    def leave(self, active: ActiveCall) -> None:
        if active.turn:
            self.leave_lane(active)
        self._lasting.discard(active)
        self._large.discard(active)
        self.calls.discard(active)

    @property
    def bulk_calls(self) -> int:
        """In a lane, or waiting for one."""
        return sum(map(len, self._queues.values()))

    def count_as_large(self, active: ActiveCall, *, lasts: bool) -> None:
        """Calls that last may take half of the places, and all large ones three quarters."""
        shares = [(self._lasting, self._max_calls // 2)] * lasts + [(self._large, self._max_calls * 3 // 4)]
        with self._lock:
            for calls, most in shares:
                if active not in calls and len(calls) >= most:
                    raise _overloaded("max_calls", f"{len(calls)} streams and bulk calls are in flight")
            for calls, _ in shares:
                calls.add(active)

    def enter_lane(self, active: ActiveCall, is_long: bool) -> None:
        """Wait for a lane, in order of arrival. A call that turns out to be long changes to a lane for those."""
        if active.turn and (active.in_long_lane or not is_long):
            return
        self.count_as_large(active, lasts=is_long)
        with self._lock:
            if active.turn:
                self._queues[False].remove(active.turn)
            elif self.bulk_calls and self._held_bytes + active.request_bytes > self._settings.max_held_bytes:
                raise _overloaded("max_held_bytes", f"bulk requests of {self._held_bytes} bytes are in flight")
            else:
                active.held_bytes = active.request_bytes
                self._held_bytes += active.held_bytes
            active.turn, active.in_long_lane = threading.Event(), is_long
            self._queues[is_long].append(active.turn)
            self._open_lanes()
        while not active.turn.wait(0.05):
            active.execution.raise_if_cancelled()

    def leave_lane(self, active: ActiveCall) -> None:
        with self._lock:
            if active.turn:
                self._queues[active.in_long_lane].remove(active.turn)
                self._held_bytes -= active.held_bytes
                active.turn = None
                self._open_lanes()

    def _open_lanes(self) -> None:
        for queue in self._queues.values():
            for turn in islice(queue, self._settings.bulk_lanes):
                turn.set()
        gc.set_threshold(*(_GC_THRESHOLDS_BESIDE_BULK if self.bulk_calls else _GC_THRESHOLDS))

    def _end_idle_calls(self) -> None:
        while True:
            time.sleep(min(self._max_idle_s / 4, 1))
            for active in self.calls.copy():
                since = active.idle_since
                if since is not None and time.perf_counter() - since > self._max_idle_s:
                    # A status cannot reach a caller that does not read, so that one is cut off the next time round.
                    end = active.context.cancel if active.timed_out else active.end_as_idle or active.context.cancel
                    active.timed_out = True
                    end()
