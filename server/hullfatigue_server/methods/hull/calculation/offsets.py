"""The shape of a hull, as straight segments of its half sections."""

import hashlib
import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Flags, Floats, Indices

_SAME_POINT_M, _ON_A_LINE_M = 1e-4, 1e-7
_STRAY = 1e-3  # of the length; a lone point this near a station belongs to it
_MIDBODY_STEPS = (20, 100)  # the longest and the shortest step, as parts of the length


@dataclass(frozen=True, eq=False)
class Offsets:
    stations_x_m: Floats  # rising
    # Rows of y0, z0, y1, z1, from the keel upward. An open section goes on as a wall, so that it can be cut anywhere.
    segments_m: Floats
    stations: Indices  # of each segment
    tops_m: Floats  # the height at which water would enter each station, or cover its deck; infinite for a bulb
    keels_m: Floats  # the lowest point of each station; NaN where it has no breadth
    knuckles: Flags  # the stations at which a parallel midbody ends
    keel_m: float
    height_m: float  # from the keel to the highest point
    given_stations: int
    is_prismatic: bool

    @property
    def length_m(self) -> float:
        return float(self.stations_x_m[-1] - self.stations_x_m[0])

    @cached_property
    def key(self) -> bytes:
        arrays = (self.stations_x_m, self.segments_m, self.stations)
        return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).digest()

    def station_name(self, index: int) -> str:
        return station_name(self.stations_x_m[index])


def station_name(x_m: float) -> str:
    return f"the station at x = {x_m:.6g} m"


def offsets_from_points(x_m: Floats, y_m: Floats, z_m: Floats, check_cancelled: Callable[[], None]) -> Offsets:
    """Raises if they are no hull."""
    order = np.argsort(x_m, kind="stable")
    stations_x_m, starts, counts = np.unique(x_m[order], return_index=True, return_counts=True)
    require_within("max_stations", stations_x_m.size)
    require_within("max_section_points", int(counts.max()))
    if stations_x_m.size < 2 or y_m.max() <= 0 or not np.ptp(z_m):
        raise BadFieldError("", "has no volume; give at least two stations, with half-breadths above zero")
    if counts.max() < 2:
        raise BadFieldError("x_m", "differs from point to point; the points of a station must have the same x")
    gaps_m = np.pad(np.diff(stations_x_m), 1, constant_values=np.inf)
    if (strays := (counts == 1) & (np.minimum(gaps_m[1:], gaps_m[:-1]) < _STRAY * np.ptp(x_m))).any():
        problem = f"has one point, at x = {stations_x_m[strays][0]:.10g} m, beside a station"
        raise BadFieldError("x_m", f"{problem}; the points of a station must have the same x")
    points_m = np.column_stack([np.where(np.abs(y_m) < _SAME_POINT_M, 0, y_m), z_m])[order]
    contours = []
    for station_x_m, own_m in zip(stations_x_m, np.split(points_m, starts[1:]), strict=True):
        check_cancelled()
        contours.append(_contour(station_x_m, own_m))
    is_prismatic = all(np.array_equal(contour, contours[0]) for contour in contours)
    filled_x_m, contours = _with_midbody_filled(stations_x_m, contours)
    height_m = float(np.ptp(z_m))
    segments = [_segments(contour, z_m.max() + height_m) for contour in contours]
    return Offsets(
        stations_x_m=filled_x_m,
        segments_m=np.concatenate(segments),
        stations=np.repeat(np.arange(len(segments)), list(map(len, segments))),
        tops_m=np.array([_top_m(contour, y_m.max()) for contour in contours]),
        keels_m=np.array([each[:, [1, 3]].min() if len(each) else np.nan for each in segments]),
        knuckles=_knuckles(contours),
        keel_m=float(z_m.min()),
        height_m=height_m,
        given_stations=stations_x_m.size,
        is_prismatic=is_prismatic,
    )


def _contour(x_m: float, points_m: Floats) -> Floats:
    """From the centreline upward, with no point twice."""
    if (least_m := points_m[:, 0].min()) < 0:
        raise BadFieldError("y_m", f"is {least_m:g} in {station_name(x_m)}; give half sections, with y from 0 up")
    if points_m[-1, 1] < points_m[0, 1]:
        points_m = points_m[::-1]
    points_m = np.vstack([[0, points_m[0, 1]], points_m])
    points_m = points_m[np.append(True, np.hypot(*np.diff(points_m, axis=0).T) > _SAME_POINT_M)]
    if (crossing := _crossing(points_m)) is not None:
        problem = f"{station_name(x_m)} crosses itself near y = {crossing[0]:.4g}, z = {crossing[1]:.4g} m"
        raise BadFieldError("", f"{problem}; list its points in order, from the keel upward")
    if (points_m[1:, 0] + points_m[:-1, 0]) @ np.diff(points_m[:, 1]) < 0:
        raise BadFieldError("", f"{station_name(x_m)} is inside out; list its points in order, from the keel upward")
    return np.asarray(points_m)


def _crossing(points_m: Floats) -> Floats | None:
    """A point of a segment that crosses another, or that another doubles back along."""
    starts, steps = points_m[:-1], np.diff(points_m, axis=0)

    def side_of(points: Floats) -> Floats:
        """As [segment, point]."""
        apart = points - starts[:, None]
        areas = steps[:, None, 0] * apart[..., 1] - steps[:, None, 1] * apart[..., 0]
        return np.asarray(np.sign(areas) * (np.abs(areas) > _ON_A_LINE_M * np.hypot(*steps.T)[:, None]))

    sides = side_of(points_m)
    straddles = sides[:, :-1] * sides[:, 1:] < 0
    is_wrong = np.asarray((straddles & straddles.T).any(axis=1))
    turns_back = (np.diagonal(sides, 2) == 0) & ((steps[:-1] * steps[1:]).sum(axis=1) < 0)
    is_wrong[1:] |= turns_back & ((starts[:-1, 0] > 0) | (starts[1:, 0] > 0))
    # A contour may also pass through one of its own points.
    apart = points_m - starts[:, None]
    along = (apart * steps[:, None]).sum(axis=2) / (steps**2).sum(axis=1)[:, None]
    is_own = np.isin(np.arange(len(points_m)) - np.arange(len(starts))[:, None], (0, 1))
    is_wrong |= ((sides == 0) & (along >= 0) & (along <= 1) & ~is_own & (points_m[:, 0] > 0)).any(axis=1)
    return starts[is_wrong.argmax()] if is_wrong.any() else None


def _with_midbody_filled(x_m: Floats, contours: list[Floats]) -> tuple[Floats, list[Floats]]:
    """Two equal stations that are far apart get more of the same between them, for trim to cut."""
    gaps_m, length_m = np.diff(x_m), x_m[-1] - x_m[0]
    filled_x_m, filled = [x_m[0]], [contours[0]]
    for index, (aft, fore) in enumerate(itertools.pairwise(contours)):
        step_m = np.clip(
            gaps_m[max(index - 1, 0) : index + 2].min(), length_m / _MIDBODY_STEPS[1], length_m / _MIDBODY_STEPS[0]
        )
        parts = max(round(gaps_m[index] / step_m), 1) if np.array_equal(aft, fore) else 1
        filled_x_m += np.linspace(x_m[index], x_m[index + 1], parts + 1)[1:].tolist()
        filled += [fore] * parts
    return np.array(filled_x_m), filled


def _knuckles(contours: list[Floats]) -> Flags:
    """A run of three equal stations or more is a parallel midbody, whose ends the spline must not round."""
    is_same = np.pad([np.array_equal(*pair) for pair in itertools.pairwise(contours)], 1)
    is_parallel = is_same & (np.roll(is_same, 1) | np.roll(is_same, -1))
    return np.asarray(is_parallel[1:] != is_parallel[:-1])


def _segments(contour_m: Floats, wall_top_m: float) -> Floats:
    """Without those on the centreline, where there is no hull."""
    points_m = np.vstack([contour_m, [contour_m[-1, 0], wall_top_m]])
    segments_m = np.hstack([points_m[:-1], points_m[1:]])
    return np.asarray(segments_m[segments_m[:, [0, 2]].any(axis=1)])


def _top_m(contour_m: Floats, half_breadth_m: float) -> float:
    if contour_m[-1, 0] > 0:
        return float(contour_m[:, 1].max())
    # What is closed and this wide has a deck.
    return float(contour_m[:, 1].max()) if contour_m[:, 0].max() > half_breadth_m / 2 else np.inf
