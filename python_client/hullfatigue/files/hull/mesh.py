"""Half sections from the triangles of a hull's surface."""

from typing import NamedTuple

import numpy as np

from hullfatigue.files.hull import envelope, lengths
from hullfatigue.files.hull.sections import Section, bulbs_among, closed_at
from hullfatigue.files.source import Source
from hullfatigue.files.tables.table import Floats

OPTIONS = ("stations",)

_STATIONS, _FEWEST_STATIONS, _MOST_STATIONS = 61, 3, 1000
_INSET = 1e-4  # of the length, so that the first cut does not lie in the transom
_TOLERANCE = 5e-4  # of the breadth
_ON_CENTRELINE = 0.01  # of the breadth
_EVEN_LEVELS = 200  # besides the ends of the segments, for parts that cross each other
# Of the largest section's area. The two sides of a coarse mesh differ by their triangles alone.
_ASYMMETRY, _HOLLOW = 0.02, 0.005


class _Cut(NamedTuple):
    x_m: float
    levels_m: Floats
    port_m: Floats  # [step, end]
    starboard_m: Floats
    hollow_m2: float
    innermost_m: float


def sections_in(source: Source, triangles: Floats) -> list[Section]:
    extents = np.ptp(triangles, axis=(0, 1))
    if extents[0] <= extents[1:].max() or extents.min() <= 1e-6 * extents[0]:
        sizes = ", ".join(f"{extent:.6g} in {axis}" for axis, extent in zip("xyz", extents, strict=True))
        raise source.invalid(f"measures {sizes}; export the hull with its length along x, and z up")
    triangles = triangles * lengths.size_by_length_m(source, extents[0])
    low, high = triangles[..., 1].min(), triangles[..., 1].max()
    if -low > high and high <= _ON_CENTRELINE * -low:
        triangles[..., 1] *= -1
        low, high = -high, -low
    is_half = low >= -_ON_CENTRELINE * high
    cuts = _cuts(source, triangles)
    largest_m2 = max(envelope.area(each.port_m, each.levels_m) for each in cuts)
    if is_half:
        _check_half(source, triangles, cuts)
    else:
        _refuse_asymmetry(source, cuts, largest_m2, (low, high))
    if hollow := [each.x_m for each in cuts if each.hollow_m2 > _HOLLOW * largest_m2]:
        message = f"{len(hollow)} sections, from x = {hollow[0]:.6g} to {hollow[-1]:.6g} m in the mesh, have a hollow"
        source.warn("hollow-filled", f"{message} such as a tunnel. It was filled, so they displace too much.")
    sections = [_outline(each, _TOLERANCE * 2 * high) for each in cuts]
    closed = zip(sections, bulbs_among(sections), strict=True)
    return [closed_at(section, section.z[-1]) if is_bulb else section for section, is_bulb in closed]


def _station_count(source: Source) -> int:
    count = source.number("stations")
    if count is not None and not (count.is_integer() and _FEWEST_STATIONS <= count <= _MOST_STATIONS):
        raise source.invalid(
            f"`stations` is {count:g}; give a whole number from {_FEWEST_STATIONS} to {_MOST_STATIONS}"
        )
    return int(count or _STATIONS)


def _cuts(source: Source, triangles: Floats) -> list[_Cut]:
    aft, fore = triangles[..., 0].min(axis=1), triangles[..., 0].max(axis=1)
    length_m, cuts = fore.max() - aft.min(), []
    for x_m in np.linspace(aft.min() + _INSET * length_m, fore.max() - _INSET * length_m, _station_count(source)):
        segments = envelope.cut(triangles[(aft <= x_m) & (x_m < fore)], x_m)
        if not segments.size:
            raise source.invalid(f"has no surface at x = {x_m:.6g} m; export the hull alone, in one piece")
        y, z = segments[..., 0], segments[..., 1]
        # A cut through a lone plate has no height.
        levels = np.unique(np.append(z, np.linspace(z.min(), max(z.max(), z.min() + 1e-6 * length_m), _EVEN_LEVELS)))
        port, starboard = (envelope.greatest(side, z, levels, 0.0) for side in (y, -y))
        cuts.append(_Cut(float(x_m), levels, port, starboard, envelope.hollow_area(segments), float(y.min())))
    return cuts


def _check_half(source: Source, triangles: Floats, cuts: list[_Cut]) -> None:
    """A whole hull beside y = 0, or one whose y points up, looks like a half."""
    half_breadth_m, z_m = triangles[..., 1].max(), triangles[..., 2]
    if np.mean([each.innermost_m > 2 * _ON_CENTRELINE * half_breadth_m for each in cuts]) > 0.05:
        raise source.invalid(
            "lies on one side of y = 0, and its keel is not there; export it with its centreline at y = 0"
        )
    if abs(z_m.min() + z_m.max()) < _ON_CENTRELINE * np.ptp(z_m) and "baseline_z_m" not in source.options:
        problem = "lies on one side of y = 0 and evenly about z = 0, so y may point up"
        raise source.invalid(f"{problem}; export it with z up or, if it is so, give `baseline_z_m`")
    source.note("default-assumed", f"it was taken for one half of a hull that is {2 * half_breadth_m:.6g} m wide.")


def _refuse_asymmetry(source: Source, cuts: list[_Cut], largest_m2: float, y_m: tuple[float, float]) -> None:
    differences = [envelope.area(np.abs(each.port_m - each.starboard_m), each.levels_m) for each in cuts]
    if max(differences) > _ASYMMETRY * largest_m2:
        where = f"its sides differ most at x = {cuts[int(np.argmax(differences))].x_m:.6g} m"
        problem = f"is not symmetric about y = 0: y runs from {y_m[0]:.6g} to {y_m[1]:.6g} m, and {where}"
        raise source.invalid(f"{problem}; export the bare hull upright, with its centreline at y = 0")


def _outline(cut: _Cut, tolerance_m: float) -> Section:
    heights = np.column_stack([cut.levels_m[:-1], cut.levels_m[1:]]).ravel()
    points = np.column_stack([np.append(0.0, cut.port_m), np.append(heights[0], heights)])
    points[points[:, 0] < 1e-3 * tolerance_m, 0] = 0.0
    if (off := np.flatnonzero(points[:, 0])).size:
        points = points[off[0] - 1 : off[-1] + 2]
    # A small section near an end keeps its shape.
    points = envelope.simplified(points, float(np.clip(0.01 * points[:, 0].max(), 0.1 * tolerance_m, tolerance_m)))
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    return Section(cut.x_m, points[:, 0], points[:, 1])
