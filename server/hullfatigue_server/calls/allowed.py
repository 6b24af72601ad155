"""The values that a numeric field may take."""

from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server.calls.errors import BadFieldError

# Far from any real quantity, and small enough that powers of it stay finite.
_LARGEST = 1e30


class Allowed(NamedTuple):
    lowest: float
    highest: float
    wording: str

    def check_number(self, value: float, path: str) -> float:
        if not self.lowest <= value <= self.highest:
            raise BadFieldError(path, self._problem(value))
        return value

    def check_array(self, values: AnyArray, path: str) -> tuple[float, float]:
        """Returns the least and the greatest."""
        # Both are NaN if any value is.
        least, greatest = (values.min(), values.max()) if values.size else (np.inf, -np.inf)
        if not (self.lowest <= least and greatest <= self.highest):
            index = np.argwhere(~((self.lowest <= values) & (values <= self.highest)))[0]
            place = str(index.tolist()) if values.ndim else ""
            raise BadFieldError(path + place, self._problem(float(values[tuple(index)])))
        return least, greatest

    def _problem(self, value: float) -> str:
        extreme = value != 0 and not 1 / _LARGEST <= abs(value) <= _LARGEST and np.isfinite(value)
        return f"is {value:.10g}; it must be {self.wording}{', and of ordinary size' if extreme else ''}"


def between(lowest: float, highest: float) -> Allowed:
    return Allowed(lowest, highest, f"from {lowest:g} to {highest:g}")


FINITE = Allowed(-_LARGEST, _LARGEST, "a finite number")
NON_NEGATIVE = Allowed(0, _LARGEST, "a finite number, zero or more")
POSITIVE = Allowed(1 / _LARGEST, _LARGEST, "a finite number above zero")
FRACTION = between(0, 1)
EXCEEDANCE = between(1e-15, 0.9)
SPEED_KNOTS = between(0, 100)
# These are narrow enough to catch a value in another unit.
THICKNESS_MM = Allowed(1, 2000, "from 1 to 2000, in mm")
SECTION_MODULUS_M3 = Allowed(1e-9, 2000, "above zero and up to 2000, in cubic metres")
