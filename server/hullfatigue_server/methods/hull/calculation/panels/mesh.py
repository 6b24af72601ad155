"""Lofts quadrilateral panels over the port side of a wet hull."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.hull.calculation.offsets import station_name
from hullfatigue_server.methods.hull.calculation.wet_hull import WetHull

_ASPECT = 2  # a panel's length over its girth, amidships
_SMALLEST = 1e-4  # of the largest panel's area
_WIDENING = (0.8, 2)
_LID_SHARE = 0.9  # of the waterline's breadth; a lid that touches the hull spoils the flow there


@dataclass(frozen=True, eq=False)
class Mesh:
    """z is measured from the waterline. The panels lie in rings along the hull; the first and last close its ends."""

    corners_m: Floats  # [panel, corner, axis], anticlockwise as seen from the water
    rings: Indices  # of each panel, rising
    edges_m: Floats  # of the rings; the first two are the same, and so are the last two
    lid_m: Floats  # the corners of more panels, on the waterplane inside the hull

    @cached_property
    def areas_m2(self) -> Floats:
        """As vectors into the water, [panel, axis]."""
        return _areas_m2(self.corners_m)

    @cached_property
    def centres_m(self) -> Floats:
        first, second = self.corners_m[:, [0, 1, 2]], self.corners_m[:, [0, 2, 3]]
        sizes = [
            np.linalg.norm(np.cross(t[:, 1] - t[:, 0], t[:, 2] - t[:, 0]), axis=1)[:, None] for t in (first, second)
        ]
        return np.asarray((first.mean(axis=1) * sizes[0] + second.mean(axis=1) * sizes[1]) / (sizes[0] + sizes[1]))

    @cached_property
    def normals(self) -> Floats:
        return np.asarray(self.areas_m2 / np.linalg.norm(self.areas_m2, axis=1)[:, None])

    @property
    def ring_count(self) -> int:
        return self.edges_m.size - 1


def _areas_m2(corners_m: Floats) -> Floats:
    return np.cross(corners_m[:, 2] - corners_m[:, 0], corners_m[:, 3] - corners_m[:, 1]) / 2


def loft(wet: WetHull, panel_count: int) -> Mesh:
    """With about that many panels on both sides together."""
    if (hollow := wet.lids[0][:, 2] > 0).any():
        problem = f"panel theory cannot loft {station_name(wet.stations_x_m[wet.lids[1][hollow][0]])}"
        raise BadFieldError("theory", f"{problem}, which has air or water inside its waterline; use strip theory")
    stations_x_m, stations = np.unique(wet.stations_x_m, return_index=True)
    girth_m = np.bincount(wet.stations, np.hypot(*(wet.segments_m[:, 2:] - wet.segments_m[:, :2]).T)).max()
    around = max(round(math.sqrt(panel_count / 2 * _ASPECT * girth_m / np.ptp(stations_x_m))), 3)
    # Shorter towards the ends, where the shape changes fastest.
    even = np.linspace(0, 1, max(round(panel_count / 2 / around), 8) + 1)
    x_m = stations_x_m[0] + np.ptp(stations_x_m) * (even - 0.7 * np.sin(2 * np.pi * even) / (2 * np.pi))
    given_m = np.array([_outline(wet.segments_m[wet.stations == station], around) for station in stations])
    outlines_m = np.apply_along_axis(lambda values: np.interp(x_m, stations_x_m, values), 0, given_m)
    # Few points and straight lines lose volume, most of all in a bulb. The strips' areas put it back.
    areas_m2 = ((outlines_m[:, 1:, 0] + outlines_m[:, :-1, 0]) * np.diff(outlines_m[..., 1])).sum(axis=1)
    outlines_m[..., 0] *= np.clip(wet.at(x_m).area_m2 / np.where(areas_m2 > 0, areas_m2, 1), *_WIDENING)[:, None]
    points_m = np.concatenate([np.broadcast_to(x_m[:, None, None], (x_m.size, around + 1, 1)), outlines_m], axis=2)
    across = np.linspace(0, 1, around // 2 + 2)

    def from_centreline(line_m: Floats, shares: Floats) -> Floats:
        return np.asarray(line_m * np.column_stack([np.ones_like(shares), shares, np.ones_like(shares)])[:, None])

    shell_m = _quadrilaterals(points_m)
    stern_m, bow_m = (
        _quadrilaterals(from_centreline(points_m[end], shares)) for end, shares in ((0, across), (-1, across[::-1]))
    )
    corners_m = np.concatenate([stern_m, shell_m, bow_m])
    rings = np.repeat(np.arange(x_m.size + 1), [len(stern_m), *[around] * (x_m.size - 1), len(bow_m)])
    least_m2 = _SMALLEST * np.linalg.norm(_areas_m2(shell_m), axis=1).max()
    is_hull = (np.linalg.norm(_areas_m2(corners_m), axis=1) > least_m2) & corners_m[..., 1].any(axis=1)
    is_hull &= corners_m[..., 2].any(axis=1)
    inner_m = points_m[:, -1] + np.outer(
        np.r_[0.3 * (x_m[1] - x_m[0]), np.zeros(x_m.size - 2), -0.3 * (x_m[1] - x_m[0])], [1, 0, 0]
    )
    lid_m = _quadrilaterals(from_centreline(inner_m, _LID_SHARE * across))
    lid_m = lid_m[np.linalg.norm(_areas_m2(lid_m), axis=1) > 100 * least_m2]
    return Mesh(corners_m[is_hull], rings[is_hull], np.pad(x_m, 1, "edge"), lid_m)


def _quadrilaterals(points_m: Floats) -> Floats:
    """Of a grid, with the normal along the second axis crossed with the first."""
    return np.stack([points_m[:-1, :-1], points_m[:-1, 1:], points_m[1:, 1:], points_m[1:, :-1]], axis=2).reshape(
        -1, 4, 3
    )


def _outline(segments_m: Floats, around: int) -> Floats:
    """Points from keel to waterline. A right angle counts for one step of the girth, so that it gets a point."""
    if not len(segments_m):
        return np.zeros((around + 1, 2))
    points_m = np.vstack([segments_m.reshape(-1, 2), [segments_m[-1, 2], 0]])
    points_m = points_m[np.append(True, np.diff(points_m, axis=0).any(axis=1))]
    steps_m = np.diff(points_m, axis=0)
    turns = np.abs(np.diff(np.unwrap(np.arctan2(steps_m[:, 1], steps_m[:, 0])))) / (np.pi / 2)
    turns *= min(1.001, around / 2 / max(turns.sum(), 1))
    lengths = np.hypot(*steps_m.T)
    lengths *= (around - turns.sum()) / lengths.sum()
    places = np.append(0, np.cumsum(np.column_stack([lengths, np.append(turns, 0)])))[:-1]
    doubled_m = np.repeat(points_m, 2, axis=0)[1:-1]
    outline_m = np.column_stack([np.interp(np.arange(around + 1), places, each) for each in doubled_m.T])
    outline_m[-1] = points_m[-1]
    return outline_m
