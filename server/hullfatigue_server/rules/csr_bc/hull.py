"""The ship, its draught and the points of it that a request names."""

from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.allowed import Allowed, between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.particulars import check_ship
from hullfatigue_server.methods.wave_bending import LENGTH_M

# f_p, from the design loads to those at an exceedance of 1e-4.
PROBABILITY_FACTOR = 0.5

BALLAST_KINDS = ("ballast", "heavy-ballast")
BLOCK_COEFFICIENT = between(0.3, 1)
SIZE_M = between(1, 100)


class Hull(NamedTuple):
    length_m: float
    breadth_m: float
    draught_m: float
    draught_ratio: float  # over the scantling draught

    @property
    def along_m(self) -> Allowed:
        """The hull reaches a little beyond the rule length."""
        return between(-0.1 * self.length_m, 1.1 * self.length_m)

    @property
    def across_m(self) -> Allowed:
        return between(-self.breadth_m / 2, self.breadth_m / 2)


def read_length_m(request: Fields) -> float:
    ship = request.child("ship")
    check_ship(request)
    if ship.message.type and not ship.choice("type").endswith("bulk-carrier"):
        ship.call.warn("outside-range", "These rules are written for bulk carriers.")
    return ship.number("length_m", LENGTH_M)


def read_hull(request: Fields) -> Hull:
    ship = request.child("ship")
    length_m, breadth_m = read_length_m(request), ship.number("breadth_m", SIZE_M)
    scantling_m = ship.number("scantling_draught_m", SIZE_M)
    kind = request.choice("kind", "" if request.has("draught_m") else None)
    afloat = Allowed(SIZE_M.lowest, scantling_m, f"from 1 to the scantling draught, {scantling_m:g}")
    draught_m = request.number("draught_m", afloat, None if kind in BALLAST_KINDS else scantling_m)
    return Hull(length_m, breadth_m, draught_m, draught_m / scantling_m)


def both_cases(*first_cases: Floats | float) -> Floats:
    """H1, H2, F1, F2, R1, R2, P1, P2 on the last axis, from H1, F1, R1 and P1. Each second case is minus its first."""
    first = np.stack(np.broadcast_arrays(*first_cases), axis=-1)
    return np.stack([0.0 + first, 0.0 - first], axis=-1).reshape(*first.shape[:-1], 8)
