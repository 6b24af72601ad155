"""Warns where a ship's dimensions, section, mass and natural frequency do not fit each other."""

import math

from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.plausible import Usual
from hullfatigue_server.methods.wave_bending import least_inertia_m4

_MIDDLING_BLOCK_COEFFICIENT = 0.7
_MIDDLING_LENGTH_OVER_BREADTH = 6.5


def given(owner: Fields, name: str) -> float:
    """A size for a comparison alone: NaN where it is absent or is no size, and never a refusal."""
    value: float = getattr(owner.message, name, 0.0)
    return value if 0 < value < 1e30 else math.nan


def compare_if_known(owner: Fields, quantity: str, value: float, usual: Usual, name: str = "") -> None:
    if not math.isnan(value):
        owner.compare(quantity, value, usual, name)


def main_dimensions(request: Fields) -> tuple[float, float, float]:
    """Length, breadth and block coefficient, for a comparison. A middling ship stands in for the last two."""
    ship = request.child("ship", required=False)
    length_m, breadth_m, block = (given(ship, name) for name in ("length_m", "breadth_m", "block_coefficient"))
    return (
        length_m,
        length_m / _MIDDLING_LENGTH_OVER_BREADTH if math.isnan(breadth_m) else breadth_m,
        block if block <= 1 else _MIDDLING_BLOCK_COEFFICIENT,
    )


def check_ship(request: Fields) -> None:
    """Of a request's `ship`, and of its `section`, `draught_m` and `displacement_t` where it has them."""
    ship = request.child("ship", required=False)
    length_m, breadth_m, depth_m = (given(ship, name) for name in ("length_m", "breadth_m", "depth_m"))
    scantling_m, draught_m = given(ship, "scantling_draught_m"), given(request, "draught_m")
    density = given(request, "displacement_t") / (length_m * breadth_m * draught_m)
    for owner, quantity, value, usual in (
        (ship, "`length_m` over `breadth_m`", length_m / breadth_m, plausible.LENGTH_OVER_BREADTH),
        (ship, "`length_m` over `depth_m`", length_m / depth_m, plausible.LENGTH_OVER_DEPTH),
        (ship, "`breadth_m` over `scantling_draught_m`", breadth_m / scantling_m, plausible.BREADTH_OVER_DRAUGHT),
        (request, "`breadth_m` over `draught_m`", breadth_m / draught_m, plausible.BREADTH_OVER_DRAUGHT),
        (request, "`displacement_t` over length, breadth and draught", density, plausible.DISPLACEMENT_OVER_BOX),
    ):
        compare_if_known(owner, quantity, value, usual)
    if scantling_m >= depth_m:
        request.call.warn("inputs-disagree", "`scantling_draught_m` is not less than `depth_m`.", place=ship.path)
    if hasattr(request.message, "section"):
        _check_section(request.child("section", required=False), least_inertia_m4(*main_dimensions(request)))


def _check_section(section: Fields, least_m4: float) -> None:
    vertical_m4, horizontal_m4 = given(section, "vertical_inertia_m4"), given(section, "horizontal_inertia_m4")
    quantity = "`vertical_inertia_m4` over the least that the rules allow a ship of this size"
    compare_if_known(section, quantity, vertical_m4 / least_m4, plausible.INERTIA_OVER_LEAST)
    quantity = "`horizontal_inertia_m4` over `vertical_inertia_m4`"
    compare_if_known(section, quantity, horizontal_m4 / vertical_m4, plausible.HORIZONTAL_OVER_VERTICAL_INERTIA)


def usual_natural_frequency(length_m: float) -> Usual:
    """Of the 2-node mode. The length may be NaN."""
    if math.isnan(length_m):
        return plausible.NATURAL_FREQUENCY
    lowest, highest, _ = plausible.FREQUENCY_TIMES_LENGTH
    return Usual(float(f"{lowest / length_m:.2g}"), float(f"{highest / length_m:.2g}"), "rad/s")


def check_natural_frequency(request: Fields, frequency_rad_s: float, length_m: float) -> None:
    usual = usual_natural_frequency(length_m)
    if usual.excludes(frequency_rad_s):
        ships = "ships" if math.isnan(length_m) else f"ships of {length_m:.3g} m"
        message = (
            f"The natural frequency is {frequency_rad_s:.3g} rad/s, and {ships} vibrate at {usual.lowest:g} to "
            f"{usual.highest:g} rad/s. Check that the units are kN, t, m and rad/s."
        )
        request.call.warn("outside-range", message)
