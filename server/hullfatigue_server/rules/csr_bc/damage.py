"""Damage over 25 years, from the hot-spot stresses of the eight load cases in each loading condition."""

import math

import numpy as np

from hullfatigue.v1.csr_bc_pb2 import CsrBcResponse
from hullfatigue_server.calls.allowed import FRACTION, POSITIVE, between
from hullfatigue_server.calls.details import DetailTable, require_distinct
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import life
from hullfatigue_server.methods.sn_curves import catalog_curve, note_missing_thickness, read_strength
from hullfatigue_server.methods.weibull import cycle_rate_hz, exceeded_ranges_mpa, trace_distribution, weibull_damage
from hullfatigue_server.rules.csr_bc import EDITION
from hullfatigue_server.rules.csr_bc.hull import read_length_m
from hullfatigue_server.rules.csr_bc.load_cases import read_stresses_mpa
from hullfatigue_server.rules.csr_bc.mean_stress import mean_stress_factor, read_local_means_mpa

_CLAUSE = "CSR-BC Ch 8, Sec 2"
_DESIGN_LIFE_YEARS = 25
_DESIGN_LIFE_S = 7.884e8
_SHARE_AT_SEA = 0.85
_WEIBULL_SHAPE = 1.0
_EXCEEDANCE = 1e-4
_DAMAGE_LIMIT = 1.0
_MILD_STEEL_MPA = 235
_SHORTEST_M, _YIELD_LIMIT_MPA = 150, 400  # Ch 8, Sec 1
_ROUNDING = 1e-9  # so that ranges which are equal in decimals count as equal
_CORRECTION = between(1, 10)
_OPERATIONS_PER_CONDITION = 1_000_000  # what reading and tracing one in Python costs


def design_cycles(length_m: float) -> float:
    """N_L (Madi, eq. 7-3)."""
    return _SHARE_AT_SEA * _DESIGN_LIFE_S * cycle_rate_hz(length_m)


def material_factor(yield_mpa: Floats) -> Floats:
    return 1200 / (965 + yield_mpa)


def pair_ranges_mpa(stresses_mpa: Floats) -> Floats:
    """Of the pairs H, F, R and P, from eight load cases on the last axis."""
    return np.abs(stresses_mpa[..., 0::2] - stresses_mpa[..., 1::2])


def pair_means_mpa(stresses_mpa: Floats) -> Floats:
    return (stresses_mpa[..., 0::2] + stresses_mpa[..., 1::2]) / 2


def governing_case(stresses_mpa: Floats) -> tuple[Indices, Floats, Floats]:
    """The pair with the largest range, that range, and its mean. Of equal ranges, the one with the highest mean."""
    ranges_mpa = pair_ranges_mpa(stresses_mpa)
    largest_mpa = ranges_mpa.max(axis=-1)
    tied = ranges_mpa >= largest_mpa[..., None] * (1 - _ROUNDING)
    means_mpa = np.where(tied, pair_means_mpa(stresses_mpa), -np.inf)
    return means_mpa.argmax(axis=-1), largest_mpa, means_mpa.max(axis=-1)


def assess(request: Fields) -> CsrBcResponse:
    call, response = request.call, CsrBcResponse()
    cycles = design_cycles(read_length_m(request))
    call.reserve(operations=len(request.message.conditions) * _OPERATIONS_PER_CONDITION)
    conditions = request.children("conditions")
    names, fractions = life.condition_names(conditions), _read_fractions(request, conditions)
    details, stresses_mpa = _read_hot_spot_stresses(request, conditions)
    yield_mpa = details.numbers("yield_stress_mpa", between(100, 1000))
    notch_factor, coating_factor = (details.numbers(name, _CORRECTION) for name in ("notch_factor", "coating_factor"))
    f_material = _read_material_factor(details, yield_mpa)
    strength = read_strength(details, default=catalog_curve("csr-bc-2010:design"))
    note_missing_thickness(details, strength)
    message = f"The rule's fatigue chapter holds for steel with a yield stress under {_YIELD_LIMIT_MPA} MPa."
    call.warn("outside-range", message, yield_mpa >= _YIELD_LIMIT_MPA)
    if request.message.ship.length_m < _SHORTEST_M:
        call.warn("outside-range", f"The rule's fatigue chapter holds for ships of {_SHORTEST_M} m or longer.")

    pairs, ranges_mpa, means_mpa = governing_case(stresses_mpa)
    peaks_mpa = means_mpa + ranges_mpa / 2
    tensile = peaks_mpa.argmax(axis=1)
    local_means_mpa = read_local_means_mpa(details, means_mpa, ranges_mpa, tensile, yield_mpa)
    f_mean = mean_stress_factor(local_means_mpa, ranges_mpa)
    notch_mpa = notch_factor[:, None] * f_mean * ranges_mpa
    before_thickness_mpa = (coating_factor * f_material)[:, None] * notch_mpa
    equivalent_mpa = strength.thickness_factors[:, None] * before_thickness_mpa
    by_condition = weibull_damage(call, strength, before_thickness_mpa, _WEIBULL_SHAPE, _EXCEEDANCE, fractions * cycles)
    damage = by_condition.cumsum(axis=1)[:, -1]  # in order, however many details there are

    details.describe(response)
    life.put_verdict(call, response, damage, _DESIGN_LIFE_YEARS / damage, _DAMAGE_LIMIT)
    response.design_life_years = _DESIGN_LIFE_YEARS
    response.condition_names.extend(names)
    call.put(response.damage_by_condition, by_condition)
    call.put(response.stress_ranges_mpa, ranges_mpa)
    call.put(response.mean_stresses_mpa, means_mpa)
    call.put(response.equivalent_ranges_mpa, equivalent_mpa)
    call.put(response.governing_pair_indices, pairs)
    call.put(response.tensile_condition_indices, tensile)
    if call.tracing:
        call.trace("N_L", "cycles in the design life", cycles, clause=_CLAUSE)
        call.trace("K_f", "fatigue notch factor", notch_factor, clause=_CLAUSE)
        call.trace("f_coat", "factor for the environment", coating_factor, clause=_CLAUSE)
        call.trace("f_material", "factor for the steel", f_material, clause=_CLAUSE)
        strength.trace(call, clause=_CLAUSE)
        knees_mpa = strength.by_detail([curve.lowest_ranges_mpa[0] for curve in strength.curves])[:, None]
        steps = (
            ("dsigma_W,i", "range of the pairs H, F, R, P", pair_ranges_mpa(stresses_mpa), "MPa"),
            ("sigma_mean,i", "mean of the pairs H, F, R, P", pair_means_mpa(stresses_mpa), "MPa"),
            ("sigma_max", "mean and half range of the governing pair", peaks_mpa, "MPa"),
            ("sigma_m", "local mean stress", local_means_mpa, "MPa"),
            ("f_mean", "factor for mean stress", f_mean, ""),
            ("dsigma_eq", "equivalent notch range", notch_mpa, "MPa"),
            ("dsigma_E", "corrected equivalent notch range", equivalent_mpa, "MPa"),
            ("nu", "knee over the Weibull scale", -math.log(_EXCEEDANCE) * _ratio(knees_mpa, equivalent_mpa), ""),
            ("D_j", "damage", by_condition, ""),
        )
        exceeded_mpa = exceeded_ranges_mpa(before_thickness_mpa, _WEIBULL_SHAPE, _EXCEEDANCE, fractions * cycles)
        for number, name in enumerate(names):
            trace_distribution(call, exceeded_mpa[:, number], clause=_CLAUSE, condition=name)
            for symbol, description, values, unit in steps:
                call.trace(symbol, description, values[:, number], unit=unit, clause=_CLAUSE, condition=name)
    return call.finish(response, method="csr-bc", edition=EDITION)


def _ratio(knees_mpa: Floats, ranges_mpa: Floats) -> Floats:
    """0 for a curve with no knee, even without a range."""
    return np.where(knees_mpa > 0, knees_mpa / ranges_mpa, 0.0)


def _read_fractions(request: Fields, conditions: list[Fields]) -> Floats:
    fractions = [condition.number("fraction", FRACTION) for condition in conditions]
    life.check_fractions(fractions, request.path_of("conditions"))
    if sum(fractions) < 0.995:
        message = (
            f"The fractions sum to {sum(fractions):.4g}. They are shares of the time at sea and should sum to 1, "
            "since the rule's number of cycles already leaves 15 % for port. Is a condition missing?"
        )
        request.call.warn("fractions-incomplete", message)
    return np.array(fractions)


def _read_hot_spot_stresses(request: Fields, conditions: list[Fields]) -> tuple[DetailTable, Floats]:
    """The details, and their stresses with any SCF as [detail, condition, load case]."""
    count = len(np.atleast_2d(conditions[0].unchecked_array("stresses_mpa")))
    cells = count * len(conditions)
    request.call.reserve(operations=200 * cells, response_values=4 * count + 5 * cells)
    stresses_mpa = read_stresses_mpa(conditions, count)
    names = request.message.detail_names
    if names and len(names) != count:
        raise request.invalid("detail_names", f"has {len(names)} names for {count} rows of stresses; name every one")
    require_distinct(names, request.path_of("detail_names"))
    details = DetailTable(request, count, names[:])
    return details, stresses_mpa * details.numbers("scf", POSITIVE, 1.0)[:, None, None]


def _read_material_factor(details: DetailTable, yield_mpa: Floats) -> Floats:
    given = details.numbers("material_factor", between(0.1, 10), math.nan)
    message = "The material factor 1200 / (965 + R_eH) is confirmed only at 235 MPa. `material_factor` overrides it."
    details.request.call.note("formula-unconfirmed", message, np.isnan(given) & (yield_mpa != _MILD_STEEL_MPA))
    return np.where(np.isnan(given), material_factor(yield_mpa), given)
