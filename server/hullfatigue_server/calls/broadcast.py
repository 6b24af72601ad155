"""A request whose arrays broadcast against each other as in NumPy."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullfatigue.v1.array_pb2 import Array
from hullfatigue_server.calls.allowed import Allowed
from hullfatigue_server.calls.call import Response
from hullfatigue_server.calls.details import DetailTable, require_distinct
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats, any_by_detail


class Broadcast:
    """Read every array, then `settle`, and only then calculate. The first axis of the common shape is the detail."""

    def __init__(self, request: Fields) -> None:
        self.request = request
        self.shape: tuple[int, ...] = (1,)
        self._unusual: dict[str, Flags] = {}

    def read(self, name: str, allowed: Allowed, each: tuple[int, ...] = (), *, may_be_complex: bool = False) -> Floats:
        """A required array, whose last axes are `each` and take no part in broadcasting. Never write to it."""
        values, unusual = self.request.screened(name, allowed, may_be_complex=may_be_complex)
        if not values.size:
            raise self.request.invalid(name, "is empty; give at least one number")
        leading = values.ndim - len(each)
        if leading < 0 or values.shape[leading:] != each:
            wanted = ", ".join(map(str, each))
            raise self.request.invalid(name, f"has shape {list(values.shape)}; give [{wanted}] or [detail, {wanted}]")
        self._join(name, values.shape[:leading])
        if unusual is not None:
            self._unusual[name] = np.asarray(unusual.any(axis=tuple(range(leading, values.ndim))))
        return values

    def _join(self, name: str, shape: tuple[int, ...]) -> None:
        try:
            self.shape = np.broadcast_shapes(self.shape, shape)
        except ValueError:
            problem = f"runs over {list(shape)} details and the other arrays over {list(self.shape)}"
            raise self.request.invalid(name, f"{problem}; give one value a detail, or one for all") from None

    def settle(self, *, values_each: int, operations_each: float) -> None:
        """Let the names or entries of the details set the shape too, and reserve the cost of each element."""
        message = self.request.message
        name = "detail_names" if message.detail_names else "details"
        if count := len(getattr(message, name, ())):
            if self.shape not in ((1,), (count,)):
                problem = f"has {count} entries for arrays of shape {list(self.shape)}"
                raise self.request.invalid(name, f"{problem}; give one a detail, with the details on one axis")
            self.shape = (count,)
            require_distinct(message.detail_names, self.request.path_of("detail_names"))
        size = math.prod(self.shape)
        self.request.call.reserve(operations=size * operations_each, response_values=size * values_each)
        for name, unusual in self._unusual.items():
            self.request.warn_unusual(name, any_by_detail(self._spread(unusual)) if unusual.ndim else None)

    def flat(self, values: Floats) -> Floats:
        """One value for each element of the common shape, uncopied where possible. Never write to them."""
        return np.broadcast_to(values, self.shape).reshape(-1)

    def details(self, arrays: dict[str, Floats]) -> DetailTable:
        """Each element of the common shape as a detail. `arrays` are the fields that its entry may override."""
        table = DetailTable(self.request, math.prod(self.shape), self.request.message.detail_names[:])
        table.broadcast = {name: self.flat(values) for name, values in arrays.items()}
        return table

    def _spread(self, values: ArrayLike) -> Any:
        return values if np.shape(values) == self.shape else np.broadcast_to(values, self.shape).copy()

    def put(self, field: Array, values: ArrayLike) -> None:
        self.request.call.put(field, self._spread(values))

    def trace(self, symbol: str, description: str, values: ArrayLike, *, unit: str = "", clause: str = "") -> None:
        if self.request.call.tracing:
            self.request.call.trace(symbol, description, self._spread(values), unit=unit, clause=clause)

    def warn(self, code: str, text: str, where: Flags) -> None:
        if where.any():
            self.request.call.warn(code, text, any_by_detail(self._spread(where)))

    def refuse(self, name: str, problem: str, where: Flags) -> None:
        """Refuse the request if a fault holds anywhere, and say where it first does."""
        if where.any():
            place = np.unravel_index(self._spread(where).argmax(), self.shape)
            raise self.request.invalid(name, f"for detail {[int(index) for index in place]}, {problem}")

    def finish(self, response: Response, *, method: str, edition: str) -> Response:
        """As `Call.finish`, with the names of the details."""
        message: Any = response
        message.detail_names.extend(self.request.message.detail_names)
        return self.request.call.finish(response, method=method, edition=edition)
