"""The points that a request for loads names."""

from typing import Any

import numpy as np

from hullfatigue_server.calls.allowed import Allowed
from hullfatigue_server.calls.details import require_distinct
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats


class Points:
    """The per-point fields of a request, each given once for all or once a point."""

    def __init__(self, request: Fields, response: Any, names: tuple[str, ...], results_each: int) -> None:
        labels = request.message.detail_names
        sizes = [request.unchecked_array(name).size for name in names if request.has(name)]
        self.request = request
        self.count = max(1, len(labels), *sizes)
        request.call.reserve(operations=100 * results_each * self.count, response_values=results_each * self.count)
        if labels and len(labels) != self.count:
            raise request.invalid("detail_names", f"has {len(labels)} names for {self.count} points; name every one")
        require_distinct(labels, request.path_of("detail_names"))
        response.detail_names.extend(labels)

    def read(self, name: str, allowed: Allowed, default: float | None = None) -> Floats:
        return np.array(self.request.per_detail(name, allowed, self.count, default))
