"""Warns of offsets that look mistyped, reversed or too sparse."""

import numpy as np

from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.hull.calculation.offsets import Offsets, station_name
from hullfatigue_server.methods.hull.calculation.wet_hull import WetHull

_STATIONS_FOR_SPRINGING, _STATIONS_FOR_WAVES = 40, 15
_LARGEST_BUMP = 0.04  # of the largest area or breadth
_LARGEST_DOUBT = 0.02  # of the waterplane's inertia in pitch, which is worth about 15 % of the damage
_NEAR_AN_END, _BULB = 0.03, 0.07  # of the length; the neck of a bulb is no bump
_BLUNT = 0.03  # of the largest area


def check_station_count(hull: Fields, offsets: Offsets, *, flexible: bool) -> None:
    if offsets.is_prismatic:
        return
    call, place = hull.call, f"{hull.path_of('offsets')} ({offsets.given_stations} stations)"
    # A parallel midbody counts as the stations that it stands for.
    serves_springing = offsets.stations_x_m.size >= _STATIONS_FOR_SPRINGING
    if offsets.given_stations < _STATIONS_FOR_WAVES:
        call.warn("stations-few", f"Under {_STATIONS_FOR_WAVES} stations seldom describe a ship's ends.", place=place)
    elif flexible and not serves_springing:
        message = f"Springing needs {_STATIONS_FOR_SPRINGING} stations or more. With fewer, it may be far off."
        call.warn("stations-few", message, place=place)
    elif not serves_springing:
        message = (
            f"With under {_STATIONS_FOR_SPRINGING} stations, damage may be 10 % off amidships, and 30 % further out."
        )
        call.note("stations-few", message, place=place)


def check_shape(hull: Fields, wet: WetHull) -> None:
    call, path = hull.call, hull.path_of("offsets")
    x_m, distinct = np.unique(wet.stations_x_m, return_index=True)
    areas_m2, breadths_m = (values[distinct] for values in wet.at_stations[:2])
    if (bump := _bump(x_m, areas_m2) or _bump(x_m, breadths_m)) is not None:
        message = "A station does not fit between its neighbours. Check it for a mistyped figure."
        call.warn("implausible", message, place=f"{path} ({station_name(x_m[bump])})")
    elif (step := _doubtful_step(x_m, breadths_m)) is not None:
        message = (
            "The waterline's breadth changes abruptly between two stations, and where matters. Add stations there."
        )
        call.warn("stations-few", message, place=f"{path} (x = {x_m[step]:.6g} to {x_m[step + 1]:.6g} m)")
    if wet.smoothness < 1:
        call.note(
            "default-assumed",
            "The sections change too abruptly for a spline, and were joined by straighter lines.",
            place=path,
        )
    if areas_m2[-1] > _BLUNT * areas_m2.max() and not wet.offsets.is_prismatic:
        message = (
            "The hull was cut off flat at its foremost station. If a bulb lies beyond, add it: it raises the damage."
        )
        call.note("default-assumed", message, place=path)
    if _has_a_transom_forward(wet.offsets):
        call.warn("implausible", "The hull is far wider at its fore end than aft. x must run forward.", place=path)


def _bump(x_m: Floats, values: Floats) -> int | None:
    """A station that lies off the line between its neighbours, and so puts both of them off theirs the other way."""
    if x_m.size < 5:
        return None
    shares = (x_m[1:-1] - x_m[:-2]) / (x_m[2:] - x_m[:-2])
    off_line = values[1:-1] - values[:-2] - shares * (values[2:] - values[:-2])
    own, sizes = off_line[1:-1], np.abs(off_line[1:-1])
    is_bump = (sizes > _LARGEST_BUMP * values.max()) & (
        np.maximum(off_line[:-2] * own, off_line[2:] * own) < -0.35 * own**2
    )
    is_bump &= x_m[2:-2] < x_m[-1] - _BULB * np.ptp(x_m)
    return int((sizes * is_bump).argmax()) + 2 if is_bump.any() else None


def _doubtful_step(x_m: Floats, breadths_m: Floats) -> int | None:
    """Where the breadth changes faster than on either side, it may do so anywhere between the two stations."""
    if x_m.size < _STATIONS_FOR_WAVES:
        return None
    steps_m, middles_m, means_m = np.diff(x_m), (x_m[1:] + x_m[:-1]) / 2, (breadths_m[1:] + breadths_m[:-1]) / 2
    slopes = np.abs(np.diff(breadths_m)) / steps_m
    jumps_m = (slopes[1:-1] - 2 * np.maximum(slopes[:-2], slopes[2:])) * steps_m[1:-1]
    levers_m3 = steps_m * (middles_m - np.average(middles_m, weights=means_m * steps_m)) ** 2
    doubts = jumps_m / 2 * levers_m3[1:-1] / (means_m @ levers_m3)
    return int(doubts.argmax()) + 1 if doubts.max() > _LARGEST_DOUBT else None


def _has_a_transom_forward(offsets: Offsets) -> bool:
    widest_m = np.zeros(offsets.stations_x_m.size)
    np.maximum.at(widest_m, offsets.stations, offsets.segments_m[:, 2])
    places_m = offsets.stations_x_m[[0, -1]] + np.array([1, -1]) * _NEAR_AN_END * offsets.length_m
    aft_m, fore_m = np.interp(places_m, offsets.stations_x_m, widest_m)
    return bool(fore_m > max(1.5 * aft_m, 0.2 * widest_m.max()))
