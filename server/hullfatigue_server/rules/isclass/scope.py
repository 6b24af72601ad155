"""Where a request departs from the guidelines, and the notation that it is for if it does not."""

import itertools
import re

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import quoted
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.particulars import given
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure
from hullfatigue_server.methods.spectral.calculation.headings import Circle, Spreading
from hullfatigue_server.methods.spectral.calculation.rao import Rao
from hullfatigue_server.methods.spectral.reading.routes import Route
from hullfatigue_server.rules.isclass.conditions import SHARE_OF_SERVICE_SPEED

_NOTATION_LIVES_YEARS = (20, 25, 30, 35, 40)  # 1.1.1
_LOWEST_RAD_S, _HIGHEST_RAD_S, _WIDEST_STEP_RAD_S, _WIDEST_STEP_DEG = 0.2, 1.8, 0.1, 30.0  # 2.3.4
_SPREADING_EXPONENT = 2  # 4.1.3

# Frequencies that come from rounded periods still meet the rule, and so does a rounded speed.
_ROUNDING_RAD_S = 2e-3
_ROUNDING_KNOTS = 0.5
_SLOWEST_KNOTS = 7.5  # 75 % of the service speed of any ship that the guidelines cover
_LARGEST_SHIFT_OF_TIME = 0.05  # between the headings

# The warnings that mean a departure from the guidelines.
_DEPARTURES = {"outside-range", "rao-grid-narrow", "rao-grid-coarse"}


def check_scope(request: Fields, conditions: list[Fields], exposures: list[list[Exposure]], theory: str | None) -> None:
    """`exposures` are those of each condition, and `theory` is that of any wave loads from the hull."""
    call = request.call
    if theory not in (None, "panel"):
        call.warn("outside-range", '2.3.1 asks for wave loads by a three-dimensional method. Set theory = "panel".')
    for exposure in itertools.chain(*exposures):
        if exposure.climate.spreading_exponent != _SPREADING_EXPONENT:
            message = (
                "The scatter diagram's spreading was used. For the cos^2 of 4.1.3, set its spreading_exponent to 2."
            )
            call.warn("outside-range", message, place=exposure.area)
        if exposure.options.main_headings and not _covers_the_circle(exposure.plan.spreading):
            message = (
                "4.4.1 sums over all wave headings, equally likely. Leave out `main_headings_deg` and `wave_from_deg`."
            )
            call.warn("outside-range", message, place=exposure.area)
    rule_knots = SHARE_OF_SERVICE_SPEED * given(request.child("ship", required=False), "service_speed_knots")
    for condition, (exposure, *_) in zip(conditions, exposures, strict=True):
        is_too_slow = np.isnan(rule_knots) and exposure.speed_knots < _SLOWEST_KNOTS
        if is_too_slow or abs(exposure.speed_knots - rule_knots) > _ROUNDING_KNOTS:
            place = f"{condition.path} ({exposure.speed_knots:.4g} knots)"
            call.warn("outside-range", "2.3.5 asks for 75 % of the ship's service speed.", place=place)
        _check_grid(call, exposure.rao)


def _covers_the_circle(spreading: Spreading) -> bool:
    circle = Circle.of(spreading.main_headings_deg)
    shares = np.bincount(circle.rows, circle.shares, spreading.probabilities.size)
    shifted = np.abs(shares - spreading.probabilities).sum() / 2
    return bool(not circle.mirrored and circle.gaps_deg.max() <= _WIDEST_STEP_DEG and shifted <= _LARGEST_SHIFT_OF_TIME)


def _check_grid(call: Call, rao: Rao) -> None:
    path, frequencies_rad_s = rao.place, rao.grid.frequencies_rad_s
    lowest, highest = frequencies_rad_s[[0, -1]]
    if lowest > _LOWEST_RAD_S + _ROUNDING_RAD_S or highest < _HIGHEST_RAD_S - _ROUNDING_RAD_S:
        place = f"{path} ({lowest:.4g} to {highest:.4g} rad/s)"
        call.warn("rao-grid-narrow", "2.3.4 asks for frequencies from 0.2 to 1.8 rad/s.", place=place)
    step_rad_s = np.diff(frequencies_rad_s.clip(_LOWEST_RAD_S, _HIGHEST_RAD_S)).max()
    if step_rad_s > _WIDEST_STEP_RAD_S + _ROUNDING_RAD_S:
        place = f"{path} ({step_rad_s:.3g} rad/s)"
        call.warn("rao-grid-coarse", "2.3.4 asks for a frequency step of 0.1 rad/s at most.", place=place)
    circle = rao.grid.circle
    if circle.mirrored:
        call.warn("rao-grid-narrow", "The headings are on one side, and 2.3.4 asks for 0 to 360 degrees.", place=path)
    if (step_deg := circle.gaps_deg.max()) > _WIDEST_STEP_DEG:
        place = f"{path} ({step_deg:g} degrees)"
        call.warn("rao-grid-coarse", "2.3.4 asks for a heading step of 30 degrees at most.", place=place)


def notation(request: Fields, design_life_years: float, routes: list[Route]) -> str:
    """SFA(XX, YY) of 1.1.1. Call it once the scope has been checked."""
    call, environment = request.call, request.message.environment
    if not re.fullmatch(r"[\w-]{0,16}", environment):
        raise request.invalid("environment", f'is {quoted(environment)}; give up to 16 letters or digits, such as "NA"')
    if not environment and all(area.scatter_id.startswith("iacs-rec34") for area in itertools.chain(*routes)):
        environment = "NA"
    if design_life_years not in _NOTATION_LIVES_YEARS:
        call.note("no-notation", "The SFA notation needs a design life of 20, 25, 30, 35 or 40 years (1.1.1).")
    elif not environment:
        call.note("no-notation", "The SFA notation needs a name for the wave climate. Give `environment`.")
    elif any(kind.code in _DEPARTURES for kind in call.notices):
        call.note("no-notation", "The SFA notation needs an assessment within the guidelines. See the warnings.")
    else:
        return f"SFA({environment}, {design_life_years:g})"
    return ""
