"""The client for a Dask cluster, whose workers each run the embedded engine."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any, NoReturn, Self

from hullfatigue import batches
from hullfatigue.arrays import Loans
from hullfatigue.contract import Rpc, find_rpc
from hullfatigue.errors import InvalidInputError
from hullfatigue.jobs import BatchJob, Progress, parcel
from hullfatigue.parcels import Parcel, serialized
from hullfatigue.results import Result
from hullfatigue.v1.calls import Calls

_SHARD_BYTES = 16 * 2**20
_SHARDS_A_THREAD = 2  # at least, so that a slow worker does not hold up the end


class Cluster(Calls):
    """The calls of `Client`, with a request's details shared out among Dask workers.

    `scheduler` is an address, or a `distributed.Client`. A request without RAOs goes whole to one worker.
    """

    def __init__(self, scheduler: Any) -> None:
        from hullfatigue.workers import Workers  # noqa: PLC0415 (Dask may not be installed)

        self.workers = Workers(scheduler)

    def call(self, method: str, request: Mapping[str, Any], *, progress: Progress | None = None) -> Result:
        """Call a method by name, as a case file does."""
        rpc = find_rpc(method)
        message, loans = parcel(rpc, request)
        splitter = batches.Splitter(message, loans)
        if splitter.count <= 1:
            return Result(*next(self._send_each(rpc, [(message, loans)])))
        by_size = loans.size_bytes // _SHARD_BYTES + 1
        job = BatchJob(splitter, max(by_size, _SHARDS_A_THREAD * self.workers.thread_count()), progress)
        try:
            for response in self._send_each(rpc, job.requests()):
                job.add(response)
        except InvalidInputError as error:
            raise job.located(error) from None
        return job.result()

    def stream(self, method: str, requests: Any) -> NoReturn:
        raise InvalidInputError("method", f"{method!r} is a stream, which a cluster cannot run; use a Client")

    def _send_each(self, rpc: Rpc, requests: Iterable[Parcel]) -> Iterator[Parcel]:
        return self.workers.run(partial(_calculate, rpc.name, serialized(request)) for request in requests)

    def close(self) -> None:
        self.workers.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _calculate(method: str, request: bytes) -> Parcel:
    from hullfatigue.embedded import EmbeddedTransport  # noqa: PLC0415 (only the workers need the engine)

    rpc = find_rpc(method)
    # One thread, since Dask runs a task on each of a worker's.
    return EmbeddedTransport(threads=1).unary(rpc, (rpc.request_type.FromString(request), Loans()))
