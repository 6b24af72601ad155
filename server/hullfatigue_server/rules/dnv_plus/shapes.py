"""The Weibull shape of each detail in each loading condition."""

import math

import numpy as np
from numpy.typing import NDArray

from hullfatigue_server.calls.allowed import between
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods.weibull import WEIBULL_SHAPE
from hullfatigue_server.rules.dnv_plus.inputs import notice_unused, numbers_for

ADDITIONAL_SHAPE = 0.05  # h_a

_BULKHEADS = ("longitudinal-bulkhead", "transverse-bulkhead")
_PLATED = ("bottom", "side-shell", "deck", *_BULKHEADS)
_HEIGHT_M = between(0, 60)
_DRAUGHT_M = between(0.1, 40)


def basic_shape(length_m: float) -> float:
    """h_0 (4.2.1)."""
    return 2.21 - 0.54 * math.log10(length_m)


def side_shape(basic: float, z_m: Floats, draught_m: Floats, depth_m: float) -> Floats:
    """From the bottom's shape at the baseline, through h_0 + h_a at the waterline, to the deck's (CN 30.7)."""
    above = basic + ADDITIONAL_SHAPE * (depth_m - z_m) / (depth_m - draught_m)
    below = basic + ADDITIONAL_SHAPE * z_m / draught_m - 0.005 * (draught_m - z_m)
    return np.where(z_m > draught_m, above, below)


def bottom_shape(basic: float, draught_m: Floats) -> Floats:
    """CN 30.7."""
    return basic - 0.005 * draught_m


def read_shapes(details: DetailTable, conditions: list[Fields], types: NDArray[np.str_], length_m: float) -> Floats:
    """[detail, condition]"""
    given = details.numbers("weibull_shape", WEIBULL_SHAPE, math.nan)
    by_location = np.isnan(given) & (types == "shell-plating")
    locations = _read_locations(details, by_location, types)
    on_side, on_bottom = by_location & (locations == "side-shell"), by_location & (locations == "bottom")
    z_m = numbers_for(details, "above_baseline_m", _HEIGHT_M, on_side, "the shape parameter of the side shell")
    notice_unused(details.request, "above_baseline_m", ~on_side & ~np.isnan(z_m))

    basic = basic_shape(length_m)
    details.request.call.trace("h_0", "basic Weibull shape", basic, clause="4.2.1", applies=np.isnan(given))
    on_deck = (types == "deck") | (by_location & (locations == "deck"))
    shape = np.where(np.isnan(given), np.where(on_deck, basic, basic + ADDITIONAL_SHAPE), given)
    shapes = np.repeat(shape[:, None], len(conditions), axis=1)
    if on_side.any() or on_bottom.any():
        draught_m = np.array([condition.number("draught_m", _DRAUGHT_M) for condition in conditions])
        shapes[on_bottom] = bottom_shape(basic, draught_m)
        if on_side.any():
            depth_m = _read_depth_m(details, draught_m, np.where(on_side, z_m, 0))
            shapes[on_side] = side_shape(basic, z_m[on_side, None], draught_m, depth_m)
    elif any(condition.has("draught_m") for condition in conditions):
        notice_unused(details.request, "draught_m")
    return shapes


def _read_locations(details: DetailTable, needed: Flags, types: NDArray[np.str_]) -> NDArray[np.str_]:
    locations = details.choices("location", "")
    if (lacking := needed & ~np.isin(locations, _PLATED)).any():
        problem = f"shell plating needs one of {', '.join(_PLATED)}, or a weibull_shape"
        raise details.missing("location", int(lacking.argmax()), problem)
    notice_unused(details.request, "location", ~needed & (locations != "") & (locations != types))
    return locations


def _read_depth_m(details: DetailTable, draught_m: Floats, z_m: Floats) -> float:
    ship = details.request.child("ship")
    depth_m = ship.number("depth_m", _HEIGHT_M)
    if depth_m <= draught_m.max():
        raise ship.invalid("depth_m", f"is {depth_m:g}; it must be more than the draught of {draught_m.max():g} m")
    if z_m.max() > depth_m:
        problem = f"is {z_m.max():g}; the side shell ends at the depth of {depth_m:g} m"
        raise details.missing("above_baseline_m", int(z_m.argmax()), problem)
    return depth_m
