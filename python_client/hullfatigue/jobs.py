"""From keywords to the messages of a call, and from their responses to a Result. Both clients send what this plans."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from hullfatigue import batches
from hullfatigue.arrays import Loans
from hullfatigue.contract import Rpc
from hullfatigue.errors import InvalidInputError, LimitExceededError
from hullfatigue.keywords import fill, with_right_place
from hullfatigue.parcels import Parcel
from hullfatigue.results import Result

# Called with the details done and the details in all.
Progress = Callable[[int, int], None]


def parcel(rpc: Rpc, request: Mapping[str, Any]) -> Parcel:
    message, loans = rpc.request_type(), Loans()
    try:
        fill(message, request, loans)
    except InvalidInputError as error:
        raise with_right_place(error, message.DESCRIPTOR) from None
    except MemoryError:
        raise LimitExceededError("the request needs more memory than is free; send it in parts") from None
    return message, loans


class BatchJob:
    """A request with many RAOs, as several whole requests."""

    def __init__(self, splitter: batches.Splitter, batch_count: int, progress: Progress | None) -> None:
        self._splitter = splitter
        self._size = max(-(-splitter.count // batch_count), batches.SMALLEST_BATCH)
        self._progress = progress
        self._responses: list[Parcel] = []

    @classmethod
    def of(cls, request: Parcel, transport: Any, progress: Progress | None) -> "BatchJob | None":
        """None if the request is to go whole."""
        if progress or transport.must_split:
            batch_count = request[1].size_bytes // transport.batch_bytes + 1
            if batch_count > 1 and (splitter := batches.Splitter(*request)).count > 1:
                return cls(splitter, batch_count, progress)
        return None

    def requests(self) -> Iterator[Parcel]:
        return self._splitter.batches(self._size)

    def add(self, response: Parcel) -> None:
        """In the order of the requests."""
        self._responses.append(response)
        if self._progress:
            self._progress(min(len(self._responses) * self._size, self._splitter.count), self._splitter.count)

    def located(self, error: InvalidInputError) -> InvalidInputError:
        """The error of the next batch, as one of the whole request."""
        if path := self._splitter.whole_path(error.field, len(self._responses)):
            return InvalidInputError(path, error.problem)
        start = len(self._responses) * self._size
        where = f" (counting from detail {start}, where this batch starts)" if start else ""
        return InvalidInputError(error.field, error.problem + where)

    def result(self) -> Result:
        count = self._splitter.count
        counts = [min(self._size, count - start) for start in range(0, count, self._size)]
        return Result(*batches.join(self._responses, counts))
