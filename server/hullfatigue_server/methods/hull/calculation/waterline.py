"""Cuts a hull at a waterline, and finds where its wet part begins and ends."""

from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.hull.calculation.offsets import Offsets

SHORTEST_M = 1e-9
_END_DEPTH = 2e-4  # of the hull's height
_CLOSE = 0.2  # of the step to the next station, and of its draught


class Waterline(NamedTuple):
    draught_m: float  # at x_m
    x_m: float
    slope: float = 0.0  # positive by the head

    def at(self, x_m: Floats | float) -> Floats:
        return np.asarray(self.draught_m + self.slope * (x_m - self.x_m))


class WetSections(NamedTuple):
    stations_x_m: Floats  # a knuckle is there twice
    segments_m: Floats  # with z from the waterline
    stations: Indices  # of each segment


class _End(NamedTuple):
    station: int  # the last of the offsets that is kept
    x_m: float = np.nan  # of a shallow section beyond it, if there is one
    half_breadth_m: float = 0.0


def wet_sections(offsets: Offsets, waterline: Waterline) -> WetSections:
    """With trim, each section is cut at its own draught. Dry stations at the ends are left out."""
    draughts_m = waterline.at(offsets.stations_x_m)
    segments_m, stations = _cut(offsets, draughts_m[offsets.stations])
    if not stations.size or stations[0] == stations[-1]:
        return WetSections(offsets.stations_x_m, segments_m, stations)
    aft, fore = (
        _end(offsets, draughts_m - offsets.keels_m, segments_m, stations, outward, room=stations[-1] - stations[0] > 3)
        for outward in (-1, 1)
    )
    kept = np.arange(aft.station, fore.station + 1)
    is_twice = offsets.knuckles[kept]
    is_twice[[0, -1]] &= ~np.isnan([aft.x_m, fore.x_m])
    kept = np.repeat(kept, 1 + is_twice)
    firsts, counts = np.searchsorted(stations, kept), np.bincount(stations, minlength=draughts_m.size)[kept]
    rows = np.repeat(firsts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    (aft_x_m, aft_m), (fore_x_m, fore_m) = (_end_section(end, _END_DEPTH * offsets.height_m) for end in (aft, fore))
    counts = np.concatenate([[len(aft_m)] * len(aft_x_m), counts, [len(fore_m)] * len(fore_x_m)]).astype(np.int64)
    return WetSections(
        np.concatenate([aft_x_m, offsets.stations_x_m[kept], fore_x_m]),
        np.concatenate([aft_m, segments_m[rows], fore_m]),
        np.repeat(np.arange(counts.size), counts),
    )


def _cut(offsets: Offsets, draughts_m: Floats) -> tuple[Floats, Indices]:
    y0, z0, y1, z1 = offsets.segments_m.T
    z0, z1 = z0 - draughts_m, z1 - draughts_m
    crossings_m = y0 + (y1 - y0) * z0 / np.where(z0 == z1, 1, z0 - z1)
    y0, y1 = np.where(z0 > 0, crossings_m, y0), np.where(z1 > 0, crossings_m, y1)
    is_wet = np.minimum(z0, z1) < -SHORTEST_M
    segments_m = np.column_stack([y0, np.where(z0 < -SHORTEST_M, z0, 0), y1, np.where(z1 < -SHORTEST_M, z1, 0)])
    return segments_m[is_wet], offsets.stations[is_wet]


def _end(
    offsets: Offsets, depths_m: Floats, segments_m: Floats, stations: Indices, outward: int, *, room: bool
) -> _End:
    """The hull ends where its keel leaves the water. Under a flat rake the waterline is at its full breadth there."""
    wet = int(stations[-1 if outward > 0 else 0])
    dry, inner, x_m = wet + outward, wet - outward, offsets.stations_x_m
    if not 0 <= dry < x_m.size:
        return _End(wet)
    if np.isnan(depths_m[dry]):  # it has no breadth at any height, as a stem
        return _End(dry)
    share = depths_m[wet] / (depths_m[wet] - min(depths_m[dry], 0))
    end_x_m = float(x_m[wet] + share * (x_m[dry] - x_m[wet]))
    # Two stations that are very close would make the spline swing.
    if abs(end_x_m - x_m[wet]) < _CLOSE * abs(x_m[wet] - x_m[inner]) and not offsets.knuckles[wet]:
        if room and depths_m[wet] < 2 * _CLOSE * depths_m[inner]:
            wet = inner
        elif abs(end_x_m - x_m[wet]) < _CLOSE**2 * abs(x_m[wet] - x_m[inner]):
            return _End(wet)
    if abs(end_x_m - x_m[wet]) < 1e-6 * offsets.length_m:
        return _End(wet)
    # If the last section kept its shape as it rose, its mean breadth on the way would be its area over its depth.
    y0, z0, y1, z1 = segments_m[stations == wet].T
    mean_m, at_waterline_m = ((y0 + y1) @ (z1 - z0)) / 2 / depths_m[wet], (y1 - y0).sum()
    widest_m = offsets.segments_m[offsets.stations == dry][:, [0, 2]].max()
    most_m = min(at_waterline_m, at_waterline_m + share * (widest_m - at_waterline_m))
    return _End(wet, end_x_m, float(np.clip(2 * mean_m - at_waterline_m, 0, most_m)))


def _end_section(end: _End, depth_m: float) -> tuple[list[float], Floats]:
    y_m = end.half_breadth_m
    box_m = np.array([[0, -depth_m, y_m, -depth_m], [y_m, -depth_m, y_m, 0]])
    return ([], box_m[:0]) if np.isnan(end.x_m) else ([end.x_m], box_m if y_m > depth_m else box_m[:0])
