"""The client for a Dask cluster, whose workers each run the embedded engine."""

from collections.abc import Mapping
from typing import Any, NoReturn, Self

from hullfatigue._contract.descriptors import find_rpc
from hullfatigue._requests.batches import BatchJob, Progress
from hullfatigue._requests.keywords import to_payload
from hullfatigue._requests.records import RecordJob
from hullfatigue._requests.splitting import Splitter
from hullfatigue.errors import InvalidInputError
from hullfatigue.results import Result
from hullfatigue.v1.calls import Calls

_BATCH_BYTES = 16 * 2**20
_BATCHES_A_THREAD = 2  # at least, so that a slow worker does not hold up the end


class Cluster(Calls):
    """The calls of `Client`, with a request's details shared out among Dask workers.

    `scheduler` is an address, or a `distributed.Client`. A request without RAOs goes whole to one worker.
    """

    def __init__(self, scheduler: Any) -> None:
        from hullfatigue._transports.dask_workers import Workers  # noqa: PLC0415 (Dask may not be installed)

        self.workers = Workers(scheduler)

    def call(self, method: str, request: Mapping[str, Any], *, progress: Progress | None = None) -> Result:
        """Call a method by name, as a case file does."""
        rpc = find_rpc(method)
        if record := RecordJob.of(rpc, request, progress):
            return record.run(lambda piece: self.call(method, piece))
        whole = to_payload(rpc, request)
        splitter = Splitter(*whole)
        if splitter.count <= 1:
            return Result(*next(self.workers.batches(rpc, [whole])))
        by_size = whole.loans.size_bytes // _BATCH_BYTES + 1
        job = BatchJob(splitter, max(by_size, _BATCHES_A_THREAD * self.workers.thread_count()), progress)
        try:
            for response in self.workers.batches(rpc, job.requests()):
                job.add(response)
        except InvalidInputError as error:
            raise job.located(error) from None
        return job.result()

    def stream(self, method: str, requests: Any) -> NoReturn:
        raise InvalidInputError("method", f"{method!r} is a stream, which a cluster cannot run; use a Client")

    def close(self) -> None:
        self.workers.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
