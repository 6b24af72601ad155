"""A factor that depends on the zone of the hull's section that a detail is in, as the ABS rules divide it."""

import math
from collections.abc import Mapping

import numpy as np

from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.types import Flags, Floats

BY_HEIGHT = ("side-shell", "longitudinal-bulkhead")


def factor_at_height(share_of_depth: Floats, *, bottom: float, side: float, deck: float) -> Floats:
    """On the side shell or a longitudinal bulkhead: level within each zone, linear between (ABS 2017, A1/3.3)."""
    return np.interp(share_of_depth, (0.1, 0.2, 0.75, 0.9), (bottom, side, side, deck))


def read_zone_factors(
    details: DetailTable, factors: Mapping[str, float], needed: Flags | None = None
) -> tuple[Floats, Flags]:
    """Each detail's factor from `location` and `above_baseline_m`, and whether its height played a part.

    `factors` has a rule's value for each location that the rule knows; that of "side-shell" holds around mid-depth,
    and for longitudinal bulkheads too. Details that are not `needed` may lack a location, and get NaN.
    """
    wanted = np.ones(details.count, bool) if needed is None else needed
    locations = details.choices("location", "" if needed is not None else None)
    by_height = wanted & np.isin(locations, BY_HEIGHT)
    values = np.full(details.count, math.nan)
    for location, factor in factors.items():
        values[wanted & (locations == location)] = factor
    if by_height.any():
        zones = {"bottom": factors["bottom"], "side": factors["side-shell"], "deck": factors["deck"]}
        values[by_height] = factor_at_height(_shares_of_depth(details, by_height), **zones)[by_height]
    if (lacking := wanted & np.isnan(values)).any():
        index = int(lacking.argmax())
        problem = f"'{locations[index]}' has no value in this rule" if locations[index] else "is required"
        known = ", ".join(dict.fromkeys([*factors, *BY_HEIGHT]))
        raise details.missing("location", index, f"{problem}; use one of {known}")
    return values, by_height


def _shares_of_depth(details: DetailTable, by_height: Flags) -> Floats:
    heights_m = details.numbers("above_baseline_m", NON_NEGATIVE, math.nan)
    if (lacking := by_height & np.isnan(heights_m)).any():
        problem = "is required on the side shell or a longitudinal bulkhead; give the height in m"
        raise details.missing("above_baseline_m", int(lacking.argmax()), problem)
    shares = heights_m / details.request.child("ship").number("depth_m", POSITIVE)
    message = "`above_baseline_m` is above the ship's depth, so the deck's zone was taken. Check that it is in metres."
    details.request.call.warn("outside-range", message, by_height & (shares > 1))
    return shares
