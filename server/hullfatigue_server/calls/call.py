"""What one request gathers on its way to a response."""

import math
import sys
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
from google.protobuf.message import Message
from numpy.typing import ArrayLike

from hullfatigue import arrays
from hullfatigue._contract.notices import NOTE, WARNING, Kind, Notices
from hullfatigue.v1.array_pb2 import Array
from hullfatigue.v1.result_pb2 import TraceEntry
from hullfatigue_server import _core
from hullfatigue_server.calls.errors import BadFieldError, LimitError
from hullfatigue_server.calls.limits import (
    BULK_OPERATIONS,
    BULK_RESPONSE_VALUES,
    LONG_OPERATIONS,
    LONG_RESPONSE_VALUES,
    Limits,
)
from hullfatigue_server.calls.types import Flags, Indices

Response = TypeVar("Response", bound=Message)

_BLOCK_VALUES = 2**18

OUT_OF_RANGE = "the result is too large or too small to represent; check the sizes and units of the input"


class Call:
    """Within a process, `loans` holds the request's large arrays. `lent` holds the response's."""

    # A server waits here for a lane. It is told whether the call is a long one.
    before_bulk_work: Callable[[bool], None] | None = None
    # Work that takes many seconds tells this its steps done, and its steps in all.
    progress: Callable[[int, int], None] | None = None

    def __init__(
        self, execution: _core.Execution, limits: Limits, *, loans: arrays.Loans | None = None, raw_arrays: bool = True
    ) -> None:
        self.execution = execution
        self.limits = limits
        self.loans = loans
        self.lent = arrays.Loans()
        self.cached: set[Hashable] = set()  # the keys of what it has taken from a Cache
        self.tracing = False
        self.notices = Notices()
        self._raw_arrays = raw_arrays
        self._trace: list[TraceEntry] = []
        self._operations = 0.0
        self._response_values = 0.0
        self._working_bytes = 0.0

    def reserve(
        self, *, operations: float = 0, response_values: float = 0, working_bytes: float = 0, remedy: str = ""
    ) -> None:
        """Count work, results or tables against the limits, before doing the work or taking the memory."""
        self._operations += operations
        self._response_values += response_values
        self._working_bytes += working_bytes
        if self._operations > self.limits.max_operations:
            raise LimitError(
                "max_operations", self.limits.max_operations, self._operations, remedy or "send it in parts"
            )
        if self._response_values > self.limits.max_response_values:
            remedy = remedy or "send it in parts, or ask for less"
            raise LimitError("max_response_values", self.limits.max_response_values, self._response_values, remedy)
        if self._working_bytes > self.limits.max_working_bytes:
            remedy = remedy or "send it in parts, with fewer entries, or fewer distinct grids, speeds and S-N curves"
            raise LimitError("max_working_bytes", self.limits.max_working_bytes, self._working_bytes, remedy)
        if self._operations > BULK_OPERATIONS or self._response_values > BULK_RESPONSE_VALUES:
            self.execution.raise_if_cancelled()
            if self.before_bulk_work:
                is_long = self._operations > LONG_OPERATIONS or self._response_values > LONG_RESPONSE_VALUES
                self.before_bulk_work(bool(is_long))

    def blocks(self, count: int, values_each: int) -> Iterator[slice]:
        """Covers `count` details in blocks that NumPy works off in milliseconds. Cancellation is seen between them."""
        step = max(1, _BLOCK_VALUES // max(1, values_each))
        for start in range(0, count, step):
            self.execution.raise_if_cancelled()
            yield slice(start, min(start + step, count))

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """Drops the notices of a calculation on input that the caller did not give."""
        kept, self.notices = self.notices, Notices()
        try:
            yield
        finally:
            self.notices = kept

    def note(self, code: str, text: str, details: Flags | Indices | None = None, *, place: str = "") -> None:
        """Say what was assumed, or what limits the method."""
        self.notice(Kind(code, text, NOTE), details, place)

    def warn(self, code: str, text: str, details: Flags | Indices | None = None, *, place: str = "") -> None:
        """Say that the input looks wrong, or lies outside the method's scope. Sound input must never get here."""
        self.notice(Kind(code, text, WARNING), details, place)

    def warn_of_every_detail(self, code: str, text: str, *, place: str = "") -> None:
        """For what is wrong only if it holds for all the details, of which this request may be one batch."""
        self.notice(Kind(code, text, WARNING, of_every_detail=True), None, place)

    def notice(self, kind: Kind, details: Flags | Indices | None = None, place: str = "") -> None:
        """On the whole request, or on `details` (a mask or indices) if there are any.

        The text must not depend on which other details the request has, or batches would not join. What differs
        between notices of one kind, such as a path or a figure, belongs in `place`.
        """
        if details is not None:
            details = np.flatnonzero(details) if details.dtype == bool else details.astype(np.int64)
            if not details.size:
                return
        self.notices.add(kind, [place] if place else (), details)

    def trace(
        self,
        symbol: str,
        description: str,
        values: ArrayLike,
        *,
        unit: str = "",
        clause: str = "",
        condition: str = "",
        applies: Flags | None = None,
    ) -> None:
        """Record a plain number, or an array whose first axis is the detail, if the caller asked for a trace."""
        if self.tracing:
            self.reserve(response_values=np.size(values))
            entry = TraceEntry(symbol=symbol, description=description, unit=unit, clause=clause, condition=condition)
            self.put(
                entry.values, np.array(values, complex if np.iscomplexobj(values) else float), may_be_infinite=True
            )
            if applies is not None:
                self.put(entry.applies, applies.copy())
            self._trace.append(entry)

    def put(
        self, field: Array, values: ArrayLike, *, may_be_infinite: bool = False, known_finite: bool = False
    ) -> None:
        """Write a result. NaN never leaves the server; `known_finite` spares a bulk result the search for it."""
        array = np.asarray(values)
        limit = math.inf if may_be_infinite else sys.float_info.max
        if not known_finite and array.dtype.kind in "fc":
            parts = array if array.dtype.kind == "f" else np.abs(array)
            if not _core.all_within(parts, limit):
                raise BadFieldError("", OUT_OF_RANGE)
        if not self._raw_arrays:
            arrays.write_values(field, array, self.lent)
        # What is lent becomes the caller's, so it must be neither cached nor the caller's own input.
        elif self.loans is None or (self.loans and any(np.may_share_memory(array, own) for own in self.loans.values())):
            arrays.write_raw(field, array)
        else:
            arrays.write_raw(field, array, self.lent)

    def finish(self, response: Response, *, method: str, edition: str) -> Response:
        """Add what every response has: provenance, notices and any trace."""
        message: Any = response
        provenance = message.provenance
        provenance.engine_version, provenance.method, provenance.edition = _core.__version__, method, edition
        if self.notices:
            message.notices.extend(self.notices.messages())
        if self._trace:
            message.trace.extend(self._trace)
        return response
