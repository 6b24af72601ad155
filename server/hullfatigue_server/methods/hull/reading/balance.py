"""A ship's hydrostatics against its masses and its trim and stability booklet (ABS 5/2.2)."""

import math
from typing import NamedTuple

from hullfatigue_server.calls.allowed import FINITE, POSITIVE, Allowed, between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.hull.calculation.hydrostatics import Afloat
from hullfatigue_server.methods.hull.calculation.waterline import Waterline
from hullfatigue_server.methods.hull.reading.hulls import Hull

# So that a difference of exactly the tolerance passes, however its decimals round.
ROUNDING = 1 + 1e-9


class Check(NamedTuple):
    allowed: Allowed
    absolute: float = 0
    share_of_booklet: float = 0
    share_of_length: float = 0

    def tolerance(self, booklet: float, length_m: float) -> float:
        return self.absolute + self.share_of_booklet * abs(booklet) + self.share_of_length * length_m


# By the fields of Hydrostatics.
CHECKS = {
    "displacement_t": Check(POSITIVE, share_of_booklet=0.01),
    "trim_deg": Check(between(-90, 90), absolute=0.1),
    "forward_draught_m": Check(POSITIVE, absolute=0.01),
    "aft_draught_m": Check(POSITIVE, absolute=0.01),
    "lcb_m": Check(FINITE, share_of_length=0.001),
    "metacentric_height_m": Check(FINITE, share_of_booklet=0.02),
    "longitudinal_metacentric_height_m": Check(FINITE, share_of_booklet=0.02),
    "still_water_moment_knm": Check(FINITE, share_of_booklet=0.05),
}


def hydrostatics_of(hull: Hull, ship: Afloat) -> dict[str, float]:
    """By the fields of Hydrostatics."""
    waterline = ship.wet.waterline
    return {
        "displacement_t": ship.displacement_t,
        "trim_deg": trim_deg(waterline),
        "forward_draught_m": float(waterline.at(hull.fore_x_m)),
        "aft_draught_m": float(waterline.at(hull.aft_x_m)),
        "lcb_m": ship.lcb_m,
        "metacentric_height_m": ship.metacentric_height_m,
        "longitudinal_metacentric_height_m": ship.longitudinal_metacentric_height_m,
        "still_water_moment_knm": ship.largest_moment_knm,
    }


def trim_deg(waterline: Waterline) -> float:
    return 0 - math.degrees(math.atan(waterline.slope))


def check_balance(hull: Hull, loading: Fields, ship: Afloat, *, has_draught: bool) -> None:
    """ABS 5/2.2. The masses must give what a given draught does, and the ship what its booklet does."""
    pairs = []
    if has_draught:
        pairs += [
            ("displacement_t", ship.displacement_t, "the masses", ship.mass_t),
            ("lcb_m", ship.lcb_m, "the masses", ship.lcg_m),
        ]
    if loading.has("booklet"):
        booklet, own = loading.child("booklet"), hydrostatics_of(hull, ship)
        pairs += [
            (name, own[name], "the booklet", booklet.number(name, CHECKS[name].allowed))
            for name in filter(booklet.has, CHECKS)
        ]
    for name, value, source, wanted in pairs:
        if abs(value - wanted) > (tolerance := CHECKS[name].tolerance(wanted, hull.length_m)) * ROUNDING:
            advice = " Without a draught, the ship is floated to balance." if source == "the masses" else ""
            message = f"`{name}` of the hull is off that of {source} by more than ABS 5/2.2 allows.{advice}"
            place = f"{loading.path} ({name} is {value:.6g}, against {wanted:.6g} ± {tolerance:.2g})"
            loading.call.warn("hydrostatic-imbalance", message, place=place)
