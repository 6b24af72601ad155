"""Sections from a grid of half-breadths, whose empty cells lie under the keel, above a bulb or above the deck."""

import numpy as np
from numpy.typing import NDArray

from hullfatigue.files.hull.sections import WIDEST_BULB, Section, bulbs_among, closed_at
from hullfatigue.files.source import Source
from hullfatigue.files.tables.table import Floats

_NEAR_BASELINE = 0.01  # of the depth


def sections_of(source: Source, x_m: Floats, z_m: Floats, y_m: Floats, places: NDArray[np.str_]) -> list[Section]:
    """`y_m` and `places` are [station, waterline], both rising. An empty cell is NaN."""
    _refuse_holes(source, y_m, places)
    is_filled = ~np.isnan(y_m)
    if z_m[0] > _NEAR_BASELINE * z_m[-1] and (y_m[:, 0] > 0).any() and "baseline_z_m" not in source.options:
        message = f"its lowest waterline is {z_m[0]:.6g} m above the baseline, and the hull was cut off flat there."
        source.warn("offsets-incomplete", f"{message} Add the half-breadths at the baseline.")
    elif not is_filled[:, 0].any() and y_m[:, 1].max(initial=0, where=is_filled[:, 1]) > 0:
        message = "its lowest waterline is empty, so no section has a flat bottom."
        source.warn("offsets-incomplete", f"{message} Give the half-breadths there, or 0 for a sharp keel.")
    if (~is_filled[:, :-1] & (y_m[:, 1:] > 0)).any():
        message = (
            "where a cell under the hull is empty, the section was taken to reach the centreline at that waterline."
        )
        source.note("default-assumed", message)
    sections = [_section(x, y, z_m) for x, y in zip(x_m, y_m, strict=True) if not np.isnan(y).all()]
    return [
        closed_at(section, z_m[z_m > section.z[-1]][0]) if is_bulb else section
        for section, is_bulb in zip(sections, bulbs_among(sections), strict=True)
    ]


def _between(is_hull: NDArray[np.bool_], axis: int) -> NDArray[np.bool_]:
    return np.asarray(np.logical_or.accumulate(is_hull, axis) & _before(is_hull, axis))


def _before(is_hull: NDArray[np.bool_], axis: int) -> NDArray[np.bool_]:
    return np.flip(np.logical_or.accumulate(np.flip(is_hull, axis), axis), axis)


def _refuse_holes(source: Source, y_m: Floats, places: NDArray[np.str_]) -> None:
    """An empty cell with hull around it is a value that was left out, and would cut a notch into the side."""
    is_hull, is_wide = y_m > 0, y_m > WIDEST_BULB * np.nanmax(y_m)
    is_under_hull = _before(is_hull, 1)
    is_inside = _between(is_hull, 0) & (is_under_hull | ~is_hull.any(axis=1, keepdims=True))
    if (holes := np.isnan(y_m) & (is_inside | (is_under_hull & np.logical_or.accumulate(is_wide, 1)))).any():
        problem = "is empty, and has hull around it; give its half-breadth, or 0 if there is truly no hull"
        raise source.invalid(problem, str(places[holes][0]))


def _section(x_m: float, y_m: Floats, z_m: Floats) -> Section:
    filled, hull = np.flatnonzero(~np.isnan(y_m)), np.flatnonzero(y_m > 0)
    if not hull.size:  # a stem or a stern post, which still sets the length
        low = min(filled[0], max(filled[-1] - 1, 0))
        return Section(x_m, np.zeros(2), z_m[[low, max(filled[-1], low + 1)]])
    is_closed = filled[-1] > hull[-1]
    kept = slice(max(hull[0] - 1, 0), hull[-1] + 1 + is_closed)
    y, z = np.nan_to_num(y_m[kept]), z_m[kept]
    if y[0] > 0:  # a flat bottom
        y, z = np.append(0.0, y), np.append(z[0], z)
    return Section(x_m, y, z)
