"""Reads a hull: its offsets, perpendiculars and girder."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls.allowed import POSITIVE, Allowed, between
from hullfatigue_server.calls.caches import RecentCache
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.hull.calculation.offsets import Offsets, offsets_from_points
from hullfatigue_server.methods.hull.calculation.vibration import Girder

# Narrow enough to catch millimetres.
POSITION_M = Allowed(-2000, 2000, "from -2000 to 2000, in m")
SIZE_M = Allowed(0.01, 2000, "from 0.01 to 2000, in m")

_SEA_WATER_T_PER_M3 = 1.025
_DENSITY_T_PER_M3 = between(0.5, 2)
_OPERATIONS_PER_POINT = 200_000
_USUAL_OVERHANG = (-0.025, 0.1)  # of the offsets beyond a perpendicular, over the length

OFFSETS: RecentCache[Offsets] = RecentCache(max_bytes=2**24)


@dataclass(frozen=True, eq=False)
class Hull:
    fields: Fields
    offsets: Offsets | None
    aft_x_m: float  # of the perpendicular
    length_m: float
    density_t_per_m3: float

    @property
    def fore_x_m(self) -> float:
        return self.aft_x_m + self.length_m

    def required_offsets(self, purpose: str) -> Offsets:
        if self.offsets is None:
            raise self.fields.invalid("offsets", f"is required for {purpose}")
        return self.offsets


def read_hull(request: Fields) -> Hull:
    hull = request.child("hull")
    density = hull.number("water_density_t_per_m3", _DENSITY_T_PER_M3, _SEA_WATER_T_PER_M3)
    offsets = _read_offsets(hull.child("offsets")) if hull.has("offsets") else None
    if offsets and not hull.has("length_m"):
        if hull.has("aft_perpendicular_x_m"):
            raise hull.invalid("length_m", "is required with aft_perpendicular_x_m")
        return Hull(hull, offsets, float(offsets.stations_x_m[0]), offsets.length_m, density)
    if not hull.has("length_m"):
        raise hull.invalid("", "needs offsets, or else length_m, breadth_m and block_coefficient")
    aft_x_m, length_m = hull.number("aft_perpendicular_x_m", POSITION_M, 0.0), hull.number("length_m", SIZE_M)
    overhangs = (offsets.stations_x_m[[0, -1]] - [aft_x_m, aft_x_m + length_m]) * [-1, 1] / length_m if offsets else 0
    if np.any(np.clip(overhangs, *_USUAL_OVERHANG) != overhangs):
        message = "The offsets do not end near the perpendiculars. Check `length_m` and `aft_perpendicular_x_m`."
        request.call.warn("inputs-disagree", message, place=hull.path)
    return Hull(hull, offsets, aft_x_m, length_m, density)


def read_columns(table: Fields, allowed: dict[str, Allowed], may_be_one: tuple[str, ...] = ()) -> list[Floats]:
    """Arrays of one length."""
    columns = {name: table.vector(name, each) for name, each in allowed.items()}
    longest = max(columns, key=lambda name: columns[name].size)
    count = columns[longest].size
    for name, values in columns.items():
        if values.size != count and not (values.size == 1 and name in may_be_one):
            raise table.invalid(name, f"has {values.size} values, and {longest} has {count}; give as many")
    return [np.broadcast_to(values, count) for values in columns.values()]


def _read_offsets(offsets: Fields) -> Offsets:
    points_m = np.array(read_columns(offsets, dict.fromkeys(("x_m", "y_m", "z_m"), POSITION_M)))

    def build() -> Offsets:
        offsets.call.reserve(operations=_OPERATIONS_PER_POINT * points_m.shape[1])
        try:
            return offsets_from_points(points_m[0], points_m[1], points_m[2], offsets.call.execution.raise_if_cancelled)
        except BadFieldError as error:
            raise error.within(offsets.path) from None

    return OFFSETS.get(points_m.tobytes(), build, lambda found: points_m.nbytes + 2 * found.segments_m.nbytes)


def read_girder(hull: Hull) -> Girder:
    if not hull.fields.has("girder"):
        raise hull.fields.invalid("girder", "is required for a flexible hull; give its bending and shear stiffness")
    girder, stiffnesses = hull.fields.child("girder"), ("bending_stiffness_knm2", "shear_stiffness_kn")
    if not girder.has("x_m") and all(girder.vector(name, POSITIVE).size == 1 for name in stiffnesses):
        return Girder(np.zeros(1), *(girder.vector(name, POSITIVE) for name in stiffnesses))
    found = Girder(*read_columns(girder, {"x_m": POSITION_M} | dict.fromkeys(stiffnesses, POSITIVE), stiffnesses))
    if (falls := np.diff(found.x_m) < 0).any():
        raise girder.invalid(
            f"x_m[{falls.argmax() + 1}]", "is less than the one before; list the points from aft to fore"
        )
    covered_m = min(found.x_m[-1], hull.fore_x_m) - max(found.x_m[0], hull.aft_x_m)
    beyond_m = max(found.x_m[-1] - hull.fore_x_m, hull.aft_x_m - found.x_m[0])
    if found.x_m.size > 1 and (covered_m < 0.6 * hull.length_m or beyond_m > 0.2 * hull.length_m):
        message = "The girder's points do not span the hull. Check that both have the same origin and unit of x."
        girder.call.warn("inputs-disagree", message, place=girder.path)
    return found
