"""The fatigue assessment: reads the request, calculates, and writes the response."""

import math

import numpy as np

from hullfatigue.v1.csr_bc_pb2 import CsrBcResponse
from hullfatigue_server.calls.allowed import FINITE, FRACTION, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable, require_distinct
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import life
from hullfatigue_server.methods.sn_curves import catalog_curve, note_missing_thickness, read_strength
from hullfatigue_server.methods.weibull import exceeded_ranges_mpa, trace_distribution
from hullfatigue_server.rules.csr_bc import EDITION
from hullfatigue_server.rules.csr_bc.damage import (
    EXCEEDANCE,
    WEIBULL_SHAPE,
    HotSpots,
    Steps,
    calculate,
    design_cycles,
    material_factor,
    pair_means_mpa,
    pair_ranges_mpa,
)
from hullfatigue_server.rules.csr_bc.hull import read_length_m
from hullfatigue_server.rules.csr_bc.load_cases import read_stresses_mpa
from hullfatigue_server.rules.csr_bc.mean_stress import LocalMean, Steel

_CLAUSE = "CSR-BC Ch 8, Sec 2"
_DESIGN_LIFE_YEARS = 25
_DAMAGE_LIMIT = 1.0
_MILD_STEEL_MPA = 235
_SHORTEST_M, _YIELD_LIMIT_MPA = 150, 400  # Ch 8, Sec 1
_CORRECTION = between(1, 10)
_OPERATIONS_PER_CONDITION = 1_000_000  # what reading and tracing one in Python costs


def assess(request: Fields) -> CsrBcResponse:
    call, response = request.call, CsrBcResponse()
    cycles = design_cycles(read_length_m(request))
    call.reserve(operations=len(request.message.conditions) * _OPERATIONS_PER_CONDITION)
    conditions = request.children("conditions")
    names, fractions = life.condition_names(conditions), _read_fractions(request, conditions)
    details, stresses_mpa = _read_hot_spot_stresses(request, conditions)
    spots = _read_hot_spots(details, stresses_mpa)

    steps = calculate(call, spots, fractions * cycles)
    damage = steps.damage.cumsum(axis=1)[:, -1]  # in order, however many details there are
    equivalent_mpa = spots.strength.thickness_factors[:, None] * steps.before_thickness_mpa

    _note_local_means(details, steps.local_mean, steps.tensile)
    details.describe(response)
    life.put_verdict(call, response, damage, _DESIGN_LIFE_YEARS / damage, _DAMAGE_LIMIT)
    response.design_life_years = _DESIGN_LIFE_YEARS
    response.condition_names.extend(names)
    call.put(response.damage_by_condition, steps.damage)
    call.put(response.stress_ranges_mpa, steps.ranges_mpa)
    call.put(response.mean_stresses_mpa, steps.means_mpa)
    call.put(response.equivalent_ranges_mpa, equivalent_mpa)
    call.put(response.governing_pair_indices, steps.pairs)
    call.put(response.tensile_condition_indices, steps.tensile)
    if call.tracing:
        _trace_hot_spots(call, spots, cycles)
        _trace_conditions(call, names, spots, steps, equivalent_mpa, fractions * cycles)
    return call.finish(response, method="csr-bc", edition=EDITION)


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


def _read_hot_spots(details: DetailTable, stresses_mpa: Floats) -> HotSpots:
    request = details.request
    yield_mpa = details.numbers("yield_stress_mpa", between(100, 1000))
    notch_factor, coating_factor = (details.numbers(name, _CORRECTION) for name in ("notch_factor", "coating_factor"))
    f_material = _read_material_factor(details, yield_mpa)
    strength = read_strength(details, default=catalog_curve("csr-bc-2010:design"))
    note_missing_thickness(details, strength)
    message = f"The rule's fatigue chapter holds for steel with a yield stress under {_YIELD_LIMIT_MPA} MPa."
    request.call.warn("outside-range", message, yield_mpa >= _YIELD_LIMIT_MPA)
    if request.message.ship.length_m < _SHORTEST_M:
        request.call.warn("outside-range", f"The rule's fatigue chapter holds for ships of {_SHORTEST_M} m or longer.")
    onset_ratio = request.number("plastic_onset_ratio", POSITIVE, 2.5)
    plastic_ratio = request.number("plastic_mean_ratio", between(-1, 1), -0.18)
    steel = Steel(yield_mpa, _read_residual_mpa(details, yield_mpa), onset_ratio, plastic_ratio)
    return HotSpots(stresses_mpa, steel, strength, notch_factor, coating_factor, f_material)


def _read_material_factor(details: DetailTable, yield_mpa: Floats) -> Floats:
    given = details.numbers("material_factor", between(0.1, 10), math.nan)
    message = "The material factor 1200 / (965 + R_eH) is confirmed only at 235 MPa. `material_factor` overrides it."
    details.request.call.note("formula-unconfirmed", message, np.isnan(given) & (yield_mpa != _MILD_STEEL_MPA))
    return np.where(np.isnan(given), material_factor(yield_mpa), given)


def _read_residual_mpa(details: DetailTable, yield_mpa: Floats) -> Floats:
    given_mpa = details.numbers("residual_stress_mpa", FINITE, math.nan)
    if (beyond := np.abs(given_mpa) > yield_mpa).any():
        index = int(beyond.argmax())
        problem = f"is {given_mpa[index]:g}; it must be within the yield stress, {yield_mpa[index]:g}"
        raise details.missing("residual_stress_mpa", index, problem)
    assumed = np.isnan(given_mpa) & (details.choices("member", "primary") == "stiffener-end")
    message = "A residual stress of 0.25 of yield at stiffener ends is unconfirmed. `residual_stress_mpa` overrides it."
    details.request.call.note("formula-unconfirmed", message, assumed)
    return np.where(assumed, 0.25 * yield_mpa, np.nan_to_num(given_mpa))


def _note_local_means(details: DetailTable, local: LocalMean, tensile: Indices) -> None:
    call = details.request.call
    message = (
        "In a condition that does not yield, the local mean stress follows the hot-spot mean. That term is "
        "unconfirmed, since every condition of the published example yields."
    )
    call.note("formula-unconfirmed", message, np.any(local.elastic, axis=1))
    message = (
        "A range is so large that the hot spot yields both ways. Its local mean stress is unconfirmed; "
        "`plastic_onset_ratio` and `plastic_mean_ratio` override the constants."
    )
    call.note("formula-unconfirmed", message, np.any(local.plastic, axis=1))
    unstated = (details.choices("member", "") == "") & np.isnan(details.numbers("residual_stress_mpa", FINITE, np.nan))
    message = (
        "The detail was taken to be in a primary member, with no residual stress. At the end of a stiffener its "
        "damage could be several times higher. Give `member`."
    )
    call.note("default-assumed", message, unstated & local.elastic[np.arange(details.count), tensile])


def _trace_hot_spots(call: Call, spots: HotSpots, cycles: float) -> None:
    call.trace("sigma_res", "residual stress", spots.steel.residual_mpa, unit="MPa", clause=_CLAUSE)
    call.trace("N_L", "cycles in the design life", cycles, clause=_CLAUSE)
    call.trace("K_f", "fatigue notch factor", spots.notch_factor, clause=_CLAUSE)
    call.trace("f_coat", "factor for the environment", spots.coating_factor, clause=_CLAUSE)
    call.trace("f_material", "factor for the steel", spots.material_factor, clause=_CLAUSE)
    spots.strength.trace(call, clause=_CLAUSE)


def _trace_conditions(
    call: Call, names: list[str], spots: HotSpots, steps: Steps, equivalent_mpa: Floats, cycles: Floats
) -> None:
    knees_mpa = spots.strength.by_detail([curve.lowest_ranges_mpa[0] for curve in spots.strength.curves])[:, None]
    rows = (
        ("dsigma_W,i", "range of the pairs H, F, R, P", pair_ranges_mpa(spots.stresses_mpa), "MPa"),
        ("sigma_mean,i", "mean of the pairs H, F, R, P", pair_means_mpa(spots.stresses_mpa), "MPa"),
        ("sigma_max", "mean and half range of the governing pair", steps.peaks_mpa, "MPa"),
        ("sigma_m", "local mean stress", steps.local_mean.mpa, "MPa"),
        ("f_mean", "factor for mean stress", steps.f_mean, ""),
        ("dsigma_eq", "equivalent notch range", steps.notch_mpa, "MPa"),
        ("dsigma_E", "corrected equivalent notch range", equivalent_mpa, "MPa"),
        ("nu", "knee over the Weibull scale", -math.log(EXCEEDANCE) * _ratio(knees_mpa, equivalent_mpa), ""),
        ("D_j", "damage", steps.damage, ""),
    )
    exceeded_mpa = exceeded_ranges_mpa(steps.before_thickness_mpa, WEIBULL_SHAPE, EXCEEDANCE, cycles)
    for number, name in enumerate(names):
        trace_distribution(call, exceeded_mpa[:, number], clause=_CLAUSE, condition=name)
        for symbol, description, values, unit in rows:
            call.trace(symbol, description, values[:, number], unit=unit, clause=_CLAUSE, condition=name)


def _ratio(knees_mpa: Floats, ranges_mpa: Floats) -> Floats:
    """0 for a curve with no knee, even without a range."""
    return np.where(knees_mpa > 0, knees_mpa / ranges_mpa, 0.0)
