"""Runs tasks on the workers of a Dask cluster, and runs them again when a worker dies."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from hullfatigue._contract.descriptors import Rpc, find_rpc
from hullfatigue._contract.payloads import Payload, serialized
from hullfatigue._version import __version__
from hullfatigue.arrays import Loans
from hullfatigue.errors import HullfatigueError, ServerError

try:
    import distributed
    from distributed.comm.core import CommClosedError
except ModuleNotFoundError as error:
    if error.name != "distributed":
        raise
    raise HullfatigueError(
        "a scheduler needs Dask; install the extra with `pip install '.[dask]'` in hullfatigue's repository"
    ) from None

Outcome = TypeVar("Outcome")

_ATTEMPTS = 5
_TASKS_AHEAD_A_THREAD = 4  # keeps the workers busy, and bounds what they hold


@dataclass
class _Task(Generic[Outcome]):
    work: Callable[[], Outcome]
    future: Any = None
    attempts: int = 0


class Workers:
    """The workers of the scheduler at an address, or of a `distributed.Client`, which stays its caller's to close."""

    def __init__(self, scheduler: Any) -> None:
        self._owns_connection = isinstance(scheduler, str)
        self._dask: Any = _connect(scheduler) if self._owns_connection else scheduler

    def thread_count(self) -> int:
        with self._scheduler_watched():
            return max(1, sum(self._dask.nthreads().values()))

    def batches(self, rpc: Rpc, requests: Iterable[Payload]) -> Iterator[Payload]:
        return self.run(partial(_calculate, rpc.name, serialized(request)) for request in requests)

    def run(self, works: Iterable[Callable[[], Outcome]]) -> Iterator[Outcome]:
        """What each of `works` returns, in order. They must pickle, and be safe to call twice."""
        ahead = _TASKS_AHEAD_A_THREAD * self.thread_count()
        started: deque[_Task[Outcome]] = deque()
        with self._scheduler_watched():
            for work in works:
                started.append(self._start(_Task(work)))
                if len(started) > ahead:
                    yield self._finish(started.popleft())
            while started:
                yield self._finish(started.popleft())

    @contextmanager
    def _scheduler_watched(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            # What Dask raises when its scheduler has gone depends on what it was doing just then.
            if self._dask.status == "running" and not isinstance(error, CommClosedError):
                raise
            raise ServerError("UNAVAILABLE", f"the Dask scheduler no longer answers ({error})") from None

    def _start(self, task: _Task[Outcome]) -> _Task[Outcome]:
        # Data in the graph would sit in the scheduler's memory. Scattered data does not, but Dask cannot make it
        # again when its worker dies, so each task keeps its own until it has finished.
        while True:
            task.attempts += 1
            try:
                (work,) = self._dask.scatter([task.work], hash=False)
                task.future = self._dask.submit(_run_here, work, __version__, pure=False)
            except TimeoutError:
                raise ServerError("UNAVAILABLE", "the Dask scheduler has no running worker; start one") from None
            except (CancelledError, OSError) as error:
                _give_up_if_spent(task, error)
            else:
                return task

    def _finish(self, task: _Task[Outcome]) -> Outcome:
        while True:
            try:
                outcome: Outcome = task.future.result()
            except (CancelledError, distributed.KilledWorker, CommClosedError) as error:
                _give_up_if_spent(task, error)
                self._start(task)
            else:
                return outcome

    def close(self) -> None:
        if self._owns_connection:
            self._dask.close()


def _connect(address: str) -> Any:
    connect: Any = distributed.Client
    try:
        return connect(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ServerError("UNAVAILABLE", f"no Dask scheduler answers at {address} ({error})") from None


def _give_up_if_spent(task: _Task[Any], error: BaseException) -> None:
    if task.attempts >= _ATTEMPTS:
        advice = "see whether the scheduler is up, and whether the workers have hullfatigue and enough memory"
        raise ServerError("UNAVAILABLE", f"Dask lost a task {_ATTEMPTS} times ({error}); {advice}") from None


def _calculate(method: str, request: bytes) -> Payload:
    from hullfatigue._transports.embedded import EmbeddedTransport  # noqa: PLC0415 (only the workers need the engine)

    rpc = find_rpc(method)
    # One thread, since Dask runs a task on each of a worker's.
    return EmbeddedTransport(threads=1).unary(rpc, Payload(rpc.request_type.FromString(request), Loans()))


def _run_here(work: Callable[[], Outcome], callers_version: str) -> Outcome:
    # A joined result names one release, so all of its parts must come from that one.
    if callers_version != __version__:
        raise HullfatigueError(f"a worker has hullfatigue {__version__}; install {callers_version}, as the caller has")
    return work()
