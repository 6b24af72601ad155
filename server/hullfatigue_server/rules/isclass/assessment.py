"""The spectral assessment (sections 2 to 4)."""

import re

import numpy as np
from numpy.typing import NDArray

from hullfatigue.v1.isclass_pb2 import IsclassResponse
from hullfatigue_server.calls.allowed import FINITE, POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.errors import quoted
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.sn_curves import read_strength
from hullfatigue_server.methods.spectral.headings import Circle, read_main_headings
from hullfatigue_server.methods.spectral.legs import Leg, read_options
from hullfatigue_server.methods.spectral.long_term import read_voyage
from hullfatigue_server.methods.spectral.mean_stress import MeanStressLeg
from hullfatigue_server.methods.spectral.voyage import Stage, Voyage, total
from hullfatigue_server.rules.isclass import EDITION
from hullfatigue_server.rules.isclass.conditions import read_fractions, read_speed

_NOTATION_LIVES_YEARS = (20, 25, 30, 35, 40)  # 1.1.1
_LOWEST_RAD_S, _HIGHEST_RAD_S, _WIDEST_STEP_RAD_S, _WIDEST_STEP_DEG = 0.2, 1.8, 0.1, 30.0  # 2.3.4
_CORROSION_FACTOR = 1.07  # 3.2.3
_SPREADING_EXPONENT = 2  # 4.1.3
_RULE_YEAR_S = 31.557e6  # 4.1.5
_DAMAGE_LIMIT = 1.0  # 4.5.1

# Frequencies that come from rounded periods still meet the rule.
_ROUNDING_RAD_S = 2e-3


def least_mean_stress_factors(joints: NDArray[np.str_]) -> Floats:
    """f_mean of a cycle that is all in compression (4.2.1).

    With this c, both formulas are f_mean = (1 + c) / 2 + (1 - c) mean / S, held between c and 1.
    """
    return np.where(joints == "free-edge", 0.6, 0.7)


def assess(request: Fields) -> IsclassResponse:
    call, response = request.call, IsclassResponse()
    design_life_years = request.number("design_life_years", POSITIVE)
    conditions = request.children("conditions")
    speeds = [read_speed(request, condition) for condition in conditions]
    options = read_options(request, read_main_headings(request))
    voyage, details = read_voyage(request, conditions, read_fractions(request, conditions), speeds, options)
    scf = details.numbers("scf", POSITIVE, 1.0)
    stage = Stage(design_life_years * _RULE_YEAR_S / YEAR_S, read_strength(details))
    least_factors = least_mean_stress_factors(details.choices("joint"))
    means_mpa = [_read_mean_stresses(condition, details) for condition in conditions]
    voyage.legs = [
        [MeanStressLeg.of(leg, mean_mpa, least_factors) for leg in legs]
        for legs, mean_mpa in zip(voyage.legs, means_mpa, strict=True)
    ]

    factors = _CORROSION_FACTOR * scf
    by_condition = [rate * stage.years for rate in voyage.damage_per_year(stage.strength, factors)]
    damage = total(by_condition)

    names = life.condition_names(conditions)
    life.put_verdict(call, response, damage, design_life_years / damage, _DAMAGE_LIMIT)
    response.condition_names.extend(names)
    call.put(response.damage_by_condition, np.array(by_condition).T)
    if request.message.include_breakdown:
        voyage.put_breakdown(call, response.breakdown, [stage], factors)
    response.notation = _notation(request, design_life_years)
    _check_input(request, voyage)
    details.describe(response)
    if call.tracing:
        call.trace("K", "stress concentration factor", scf)
        call.trace("f_c", "corrosion correction factor", _CORROSION_FACTOR, clause="3.2.3")
        stage.strength.trace(call, clause="4.2.2, 4.3.1")
        call.trace("f_mean", "mean-stress factor of a cycle all in compression", least_factors, clause="4.2.1")
        for name, fraction, (leg,), mean_mpa, part in zip(
            names, voyage.fractions, voyage.legs, means_mpa, by_condition, strict=True
        ):
            _trace_condition(call, name, fraction, design_life_years, leg, mean_mpa * factors, part)
        call.trace("D", "damage over the design life", damage, clause="4.4.1")
    return call.finish(response, method="isclass", edition=EDITION)


def _read_mean_stresses(condition: Fields, details: DetailTable) -> Floats:
    if condition.has("mean_stress_mpa") or not details.gives("mean_stress_mpa"):
        return condition.per_detail("mean_stress_mpa", FINITE, details.count)
    means_mpa = details.numbers("mean_stress_mpa", FINITE, np.nan)
    if np.isnan(means_mpa).any():
        raise condition.invalid("mean_stress_mpa", "is required, unless every detail has its own")
    return means_mpa


def _notation(request: Fields, design_life_years: float) -> str:
    """SFA(XX, YY) of 1.1.1."""
    environment = request.message.environment
    if not re.fullmatch(r"[\w-]{0,16}", environment):
        raise request.invalid("environment", f'is {quoted(environment)}; give up to 16 letters or digits, such as "NA"')
    if not environment and request.message.scatter.id.startswith("iacs-rec34"):
        environment = "NA"
    if design_life_years not in _NOTATION_LIVES_YEARS:
        request.call.notice(
            "no-notation", "The SFA notation needs a design life of 20, 25, 30, 35 or 40 years (1.1.1)."
        )
    elif not environment:
        request.call.notice("no-notation", "The SFA notation needs a name for the wave climate. Give `environment`.")
    else:
        return f"SFA({environment}, {design_life_years:g})"
    return ""


def _check_input(request: Fields, voyage: Voyage) -> None:
    call, legs = request.call, [leg for (leg,) in voyage.legs]
    if legs[0].climate.spreading_exponent != _SPREADING_EXPONENT:
        message = "The scatter diagram's spreading was used. For the cos^2 of 4.1.3, set its spreading_exponent to 2."
        call.notice("outside-range", message)
    if request.has("weld_normal_deg") and not any(leg.rao.fields.has("sx_mpa_per_m") for leg in legs):
        call.notice("input-unused", "`weld_normal_deg` plays no part, since no RAO has stress components.")
    for leg in legs:
        frequencies_rad_s, path = leg.rao.grid.frequencies_rad_s, leg.rao.fields.path
        lowest, highest = frequencies_rad_s[[0, -1]]
        if lowest > _LOWEST_RAD_S + _ROUNDING_RAD_S or highest < _HIGHEST_RAD_S - _ROUNDING_RAD_S:
            message = f"{path} runs from {lowest:.4g} to {highest:.4g} rad/s, where 2.3.4 asks for 0.2 to 1.8."
            call.notice("rao-grid-narrow", message)
        step_rad_s = np.diff(frequencies_rad_s.clip(_LOWEST_RAD_S, _HIGHEST_RAD_S)).max()
        if step_rad_s > _WIDEST_STEP_RAD_S + _ROUNDING_RAD_S:
            message = f"{path} has a frequency step of {step_rad_s:.3g} rad/s, where 2.3.4 asks for 0.1 at most."
            call.notice("rao-grid-coarse", message)
        circle = Circle.of(leg.rao.grid.headings_deg)
        if circle.mirrored:
            call.notice("rao-grid-narrow", f"{path} has headings on one side, where 2.3.4 asks for 0 to 360 degrees.")
        if (step_deg := circle.gaps_deg.max()) > _WIDEST_STEP_DEG:
            message = f"{path} has a heading step of {step_deg:g} degrees, where 2.3.4 asks for 30 at most."
            call.notice("rao-grid-coarse", message)


def _trace_condition(
    call: Call, name: str, fraction: float, years: float, leg: Leg, mean_mpa: Floats, damage: Floats
) -> None:
    largest_mpa = leg.rao.amplitudes.max(axis=(1, 2))[slice(None) if leg.rao.rows is None else leg.rao.rows]
    if leg.rao.mpa_per_unit is not None:
        largest_mpa = largest_mpa * leg.rao.mpa_per_unit
    for symbol, description, values, unit, clause in (
        ("p_i", "fraction of the life", fraction, "", "Table 2.1.1"),
        ("T", "duration", _RULE_YEAR_S * years * fraction, "s", "4.1.5"),
        ("V", "speed", leg.speed_knots, "knots", "2.3.5"),
        ("H_sigma", "largest value of the stress transfer function, before any factor", largest_mpa, "MPa/m", "3.4"),
        ("sigma_mean", "mean stress, with K and f_c", mean_mpa, "MPa", "4.2.1"),
        ("D_i", "damage in the condition", damage, "", "4.4.1"),
    ):
        call.trace(symbol, description, values, unit=unit, clause=clause, condition=name)
