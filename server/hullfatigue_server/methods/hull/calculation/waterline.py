"""Cuts a hull at a waterline, and finds where its wet part begins and ends."""

from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.hull.calculation.offsets import Offsets

SHORTEST_M = 1e-9
_END_DEPTH = 2e-4  # of the hull's height
_ABRUPT = 0.1  # of the next step between stations; a dry station this near marks a transom
_HANDOVER = 6  # the power by which the end takes the shape of the dry station, as it comes near


class Waterline(NamedTuple):
    draught_m: float  # at x_m
    x_m: float
    slope: float = 0.0  # positive by the head

    def at(self, x_m: Floats | float) -> Floats:
        return np.asarray(self.draught_m + self.slope * (x_m - self.x_m))


class WetSections(NamedTuple):
    stations_x_m: Floats  # a knuckle is there twice
    roundness: Floats  # of the spline at each
    segments_m: Floats  # with z from the waterline
    stations: Indices  # of each segment


class _End(NamedTuple):
    station: int  # the last of the offsets that is kept
    roundness: float = 1.0  # of that one
    x_m: tuple[float, ...] = ()  # of a shallow section beyond it, if there is one
    segments_m: Floats = np.zeros((0, 4))


def wet_sections(offsets: Offsets, waterline: Waterline) -> WetSections:
    """With trim, each section is cut at its own draught. Dry stations at the ends are left out."""
    draughts_m = waterline.at(offsets.stations_x_m)
    segments_m, stations = _cut(offsets, draughts_m[offsets.stations])
    if not stations.size or stations[0] == stations[-1]:
        return WetSections(offsets.stations_x_m, np.ones(draughts_m.size), segments_m, stations)
    aft, fore = (_end(offsets, draughts_m - offsets.keels_m, segments_m, stations, outward) for outward in (-1, 1))
    kept = np.arange(aft.station, fore.station + 1)
    is_twice, roundness = offsets.knuckles[kept], np.ones(kept.size)
    is_twice[[0, -1]] &= [bool(aft.x_m), bool(fore.x_m)]
    roundness[[0, -1]] = aft.roundness, fore.roundness
    kept, roundness = np.repeat(kept, 1 + is_twice), np.repeat(np.where(is_twice, 1, roundness), 1 + is_twice)
    firsts, counts = np.searchsorted(stations, kept), np.bincount(stations, minlength=draughts_m.size)[kept]
    rows = np.repeat(firsts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    counts = np.concatenate([[len(aft.segments_m)] * len(aft.x_m), counts, [len(fore.segments_m)] * len(fore.x_m)])
    return WetSections(
        np.concatenate([aft.x_m, offsets.stations_x_m[kept], fore.x_m]),
        np.pad(roundness, (len(aft.x_m), len(fore.x_m))),
        np.concatenate([aft.segments_m, segments_m[rows], fore.segments_m]),
        np.repeat(np.arange(counts.size), counts.astype(np.int64)),
    )


def _cut(offsets: Offsets, draughts_m: Floats) -> tuple[Floats, Indices]:
    y0, z0, y1, z1 = offsets.segments_m.T
    z0, z1 = z0 - draughts_m, z1 - draughts_m
    crossings_m = y0 + (y1 - y0) * z0 / np.where(z0 == z1, 1, z0 - z1)
    y0, y1 = np.where(z0 > 0, crossings_m, y0), np.where(z1 > 0, crossings_m, y1)
    is_wet = np.minimum(z0, z1) < -SHORTEST_M
    segments_m = np.column_stack([y0, np.where(z0 < -SHORTEST_M, z0, 0), y1, np.where(z1 < -SHORTEST_M, z1, 0)])
    return segments_m[is_wet], offsets.stations[is_wet]


def _end(offsets: Offsets, depths_m: Floats, segments_m: Floats, stations: Indices, outward: int) -> _End:
    """The hull ends where its keel leaves the water. Under a flat rake the waterline is at its full breadth there.

    Nothing jumps as a station leaves the water: the new end takes its shape, and it has lost its say in the spline.
    """
    wet = int(stations[-1 if outward > 0 else 0])
    dry, x_m = wet + outward, offsets.stations_x_m
    if not 0 <= dry < x_m.size:
        return _End(wet)
    if np.isnan(depths_m[dry]):  # it has no breadth at any height, as a stem
        return _End(dry)
    step_m, share = abs(x_m[dry] - x_m[wet]), depths_m[wet] / (depths_m[wet] - min(depths_m[dry], 0))
    if (ratio := step_m / abs(x_m[wet] - x_m[wet - outward])) < _ABRUPT and step_m < _ABRUPT**2 * offsets.length_m:
        return _End(wet)
    if (gap_m := share * step_m) < SHORTEST_M:
        return _End(wet, 0)
    # If the last section kept its shape as it rose, its mean breadth on the way would be its area over its depth.
    y0, z0, y1, z1 = segments_m[stations == wet].T
    mean_m, at_waterline_m = ((y0 + y1) @ (z1 - z0)) / 2 / depths_m[wet], (y1 - y0).sum()
    ends_m = offsets.segments_m[offsets.stations == dry].reshape(-1, 2)
    most_m = min(at_waterline_m, at_waterline_m + share * (ends_m[:, 0].max() - at_waterline_m))
    y_m, flat_m = np.clip(2 * mean_m - at_waterline_m, 0, most_m), ends_m[ends_m[:, 1] == offsets.keels_m[dry], 0].max()
    y_m, depth_m = y_m + share**_HANDOVER * (flat_m - y_m), min(_END_DEPTH * offsets.height_m, depths_m[wet])
    box_m = np.array([[0, -depth_m, y_m, -depth_m], [y_m, -depth_m, y_m, 0]])
    return _End(wet, share * min(ratio, 1) ** 2, (x_m[wet] + outward * gap_m,), box_m if y_m > depth_m else box_m[:0])
