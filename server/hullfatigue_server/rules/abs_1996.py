"""The simplified method of the 1996 ABS guide for container carriers. Equations are those of Cui, Yang and Hu."""

import math
from typing import NamedTuple

import numpy as np

from hullfatigue.v1.abs_1996_pb2 import Abs1996Response
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE, SPEED_KNOTS, Allowed, between
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods import life, particulars, wave_bending
from hullfatigue_server.methods.hull_zones import read_zone_factors
from hullfatigue_server.methods.sn_curves import note_missing_thickness, read_strength
from hullfatigue_server.methods.weibull import (
    WEIBULL_SHAPE,
    exceeded_ranges_mpa,
    trace_distribution,
    weibull_damage,
    weibull_scale_mpa,
)

EDITION = "ABS guide for container carriers (1996), after Cui, Yang and Hu"

DESIGN_LIFE_YEARS = 20.0
CYCLES = 5e7
MEAN_WASTAGE_FACTOR = 0.95

# Table 3: the factors K_c of load cases 1 to 10, F1 and F2. Each pair is a sagging case and then a hogging one.
_VERTICAL_FACTORS = np.repeat([1.0, 0.7, 0.3, 0.4, 0.4, 0.4], 2)
_HORIZONTAL_FACTORS = np.array([0, 0, 0, 0, -0.3, 0.3, -0.5, 0.5, 0.7, -0.7, -1.0, 1.0])

_ALPHA = {"deck": 1.0, "bottom": 0.93, "side-shell": 0.86, "side-frame": 0.8, "transverse-bulkhead": 0.8}
_SLAMMING_SHARE = dict.fromkeys(_ALPHA, 0.0) | {"deck": 1.0, "bottom": 1.0}
_SHORTEST_M = 130
_LONG_SHIP_M = 305
_LOWEST_DECK_SHARE = 0.25  # of the depth, above the neutral axis

_SAGGING = Allowed(-NON_NEGATIVE.highest, 0, "a finite number, zero or less, since sagging is negative")
_POSITION_M = between(-100, 100)
_FOREBODY_M2 = Allowed(0, 155, "from 0 to 155; beyond that the rule wants direct calculation, so give weibull_shape")
_WITH_WAVE_COEFFICIENT_M = wave_bending.LENGTH_M._replace(
    wording=f"{wave_bending.LENGTH_M.wording} for the rule's moments; give the moments of any other ship"
)


class Moments(NamedTuple):
    """Named as the fields of the request and the response."""

    still_water_hogging_knm: float
    still_water_sagging_knm: float
    wave_hogging_knm: float
    wave_sagging_knm: float
    wave_horizontal_knm: float


def rule_moments(
    length_m: float, breadth_m: float, depth_m: float, block_coefficient: float, speed_knots: float
) -> Moments:
    """Eq. 14 to 17."""
    k_w = math.sqrt(1.09 + 0.029 * 0.75 * speed_knots - 0.47 * block_coefficient)
    size = wave_bending.wave_coefficient(length_m) * length_m**2
    return Moments(
        still_water_hogging_knm=0.015 * size * breadth_m * (8.167 - block_coefficient),
        still_water_sagging_knm=-0.013 * size * breadth_m * (block_coefficient + 0.7),
        wave_hogging_knm=k_w * wave_bending.wave_hogging_knm(length_m, breadth_m, block_coefficient),
        wave_sagging_knm=-k_w * wave_bending.wave_sagging_knm(length_m, breadth_m, block_coefficient),
        wave_horizontal_knm=k_w * 0.1042 * size * depth_m * (block_coefficient + 0.7),
    )


def load_case_stresses_mpa(moments: Moments, z_over_inertia: Floats, y_over_inertia: Floats) -> Floats:
    """Eq. 13, [detail, load case]."""
    sagging_knm = moments.still_water_sagging_knm + moments.wave_sagging_knm
    hogging_knm = moments.still_water_hogging_knm + moments.wave_hogging_knm
    vertical_knm = _VERTICAL_FACTORS * np.tile([sagging_knm, hogging_knm], 6)
    horizontal_knm = _HORIZONTAL_FACTORS * moments.wave_horizontal_knm
    return np.asarray((z_over_inertia[:, None] * vertical_knm + y_over_inertia[:, None] * horizontal_knm) / 1000)


def basic_shape(length_m: float, alpha: Floats) -> Floats:
    """Eq. 19, with 0.245 for the printed 0.254, which leaves a jump between the two lines."""
    if length_m < _LONG_SHIP_M:
        return 1.40 - 0.2 * alpha * math.pow(length_m, 0.2)
    return 1.54 - 0.245 * alpha**0.8 * math.pow(length_m, 0.2)


def slamming_factor(forebody_parameter_m2: float) -> float:
    """m_s of eq. 18, for deck and bottom."""
    return float(np.interp(forebody_parameter_m2, (70, 112, 155), (1.0, 1.02, 1.05)))


def assess(request: Fields) -> Abs1996Response:
    call, details = request.call, DetailTable.listed(request)
    call.reserve(response_values=17 * details.count)
    moments = _read_moments(request)
    stresses_mpa = _read_stresses_mpa(details, moments)
    scf = details.numbers("scf", POSITIVE, 1.0)
    shape = _read_shape(details)
    strength = read_strength(details)
    note_missing_thickness(details, strength)

    pair_ranges_mpa = np.abs(stresses_mpa[:, 1::2] - stresses_mpa[:, ::2])
    range_mpa = MEAN_WASTAGE_FACTOR * scf * pair_ranges_mpa.max(axis=1)
    damage = weibull_damage(call, strength, range_mpa, shape, 1 / CYCLES, CYCLES)

    response = Abs1996Response()
    for name, value in moments._asdict().items():
        setattr(response, name, value)
    _check_scope(details)
    details.describe(response)
    life.put_verdict(call, response, damage, DESIGN_LIFE_YEARS / damage, 1.0)
    response.design_life_years = DESIGN_LIFE_YEARS
    call.put(response.stress_range_mpa, range_mpa)
    call.put(response.weibull_shape, shape)
    call.put(response.load_case_stresses_mpa, stresses_mpa)
    if call.tracing:
        scale_mpa = weibull_scale_mpa(range_mpa * strength.thickness_factors, shape, 1 / CYCLES)
        call.trace("sigma_n", "nominal stress in each load case", stresses_mpa, unit="MPa", clause="eq. 13")
        call.trace("S_0^nom", "nominal range of each pair", pair_ranges_mpa, unit="MPa", clause="Table 3")
        call.trace("C_f", "factor for the mean wasted condition", MEAN_WASTAGE_FACTOR, clause="4")
        call.trace("K", "stress concentration factor", scf, clause="5")
        call.trace("S_0", "design stress range", range_mpa, unit="MPa", clause="6.4")
        call.trace("k", "Weibull shape", shape, clause="eq. 18")
        strength.trace(call, clause="Table 1")
        call.trace("N_T", "cycles in 20 years", CYCLES, clause="2")
        call.trace("w", "Weibull scale", scale_mpa, unit="MPa", clause="eq. 5")
        trace_distribution(call, exceeded_ranges_mpa(range_mpa, shape, 1 / CYCLES, CYCLES), clause="eq. 3")
        call.trace("D", "damage over 20 years", damage, clause="eq. 6")
    return call.finish(response, method="abs-1996", edition=EDITION)


def _read_moments(request: Fields) -> Moments:
    call = request.call
    given = {
        name: request.number(name, _SAGGING if "sagging" in name else NON_NEGATIVE)
        for name in Moments._fields
        if request.has(name)
    }
    if request.has("include_still_water") and not request.message.include_still_water:
        for name in Moments._fields[:2]:
            if name in given:
                call.note("input-unused", f"`{name}` plays no part, since `include_still_water` is false.")
            given[name] = 0.0
    moments = Moments(**given) if len(given) == len(Moments._fields) else _with_rule_moments(request, given)
    _compare_with_rule(request, moments)
    for name, symbol, equation in zip(
        Moments._fields, ("M_sw", "M_sw", "M_wv", "M_wv", "M_H"), (14, 14, 15, 15, 16), strict=True
    ):
        description = name.removesuffix("_knm").replace("_", " ") + " moment"
        call.trace(symbol, description, getattr(moments, name), unit="kN m", clause=f"eq. {equation}")
    return moments


def _compare_with_rule(request: Fields, moments: Moments) -> None:
    """Those that the caller gave."""
    length_m, breadth_m, block_coefficient = particulars.main_dimensions(request)
    depth_m = np.nan_to_num(particulars.given(request.child("ship", required=False), "depth_m"), nan=0.6 * breadth_m)
    rule = rule_moments(length_m, breadth_m, depth_m, block_coefficient, speed_knots=20)
    for name, value, by_rule in zip(Moments._fields, moments, rule, strict=True):
        is_wave = name.startswith("wave")
        if request.has(name) and (value or is_wave):
            usual = plausible.WAVE_LOAD_OVER_RULE if is_wave else plausible.STILL_WATER_LOAD_OVER_RULE
            particulars.compare_if_known(request, f"`{name}` over the rule's moment", value / by_rule, usual)
    if math.isnan(length_m) and (still_knm := moments.still_water_hogging_knm - moments.still_water_sagging_knm):
        ratio = (moments.wave_hogging_knm - moments.wave_sagging_knm) / still_knm
        request.compare("The wave moments over those in still water", ratio, plausible.WAVE_OVER_STILL_WATER_LOAD)


def _with_rule_moments(request: Fields, given: dict[str, float]) -> Moments:
    ship = request.child("ship")
    length_m = ship.number("length_m", _WITH_WAVE_COEFFICIENT_M)
    rule = rule_moments(
        length_m,
        ship.number("breadth_m", POSITIVE),
        ship.number("depth_m", POSITIVE),
        ship.number("block_coefficient", between(0.2, 1)),
        ship.number("service_speed_knots", SPEED_KNOTS),
    )
    request.call.trace("C_1", "wave coefficient", wave_bending.wave_coefficient(length_m), clause="eq. 17")
    if "still_water_hogging_knm" in given and "still_water_sagging_knm" not in given:
        share = given["still_water_hogging_knm"] / rule.still_water_hogging_knm
        rule = rule._replace(still_water_sagging_knm=share * rule.still_water_sagging_knm)
        message = "The sagging moment in still water is in the rule's ratio to the given hogging moment."
        request.call.note("default-assumed", f"{message} Give `still_water_sagging_knm` if you know it.")
    return rule._replace(**given)


def _read_stresses_mpa(details: DetailTable, moments: Moments) -> Floats:
    section = details.request.child("section")
    z_m = details.numbers("above_neutral_axis_m", _POSITION_M)
    # Seas come from either side, so the detail is put on the side where the two moments of F1 and F2 add.
    y_m = np.copysign(details.numbers("from_centreline_m", _POSITION_M), z_m)
    return load_case_stresses_mpa(
        moments,
        z_m / section.number("vertical_inertia_m4", POSITIVE),
        y_m / section.number("horizontal_inertia_m4", POSITIVE),
    )


def _read_shape(details: DetailTable) -> Floats:
    request = details.request
    shape = details.numbers("weibull_shape", WEIBULL_SHAPE, math.nan)
    if (by_rule := np.isnan(shape)).any():
        return np.where(by_rule, _rule_shape(details, by_rule), shape)
    if request.has("forebody_parameter_m2"):
        request.call.note("input-unused", "`forebody_parameter_m2` plays no part, since `weibull_shape` is given.")
    return shape


def _rule_shape(details: DetailTable, needed: Flags) -> Floats:
    request, call = details.request, details.request.call
    length_m = request.child("ship").number("length_m", between(90, 500))
    alpha, _ = read_zone_factors(details, _ALPHA, needed)
    share, _ = read_zone_factors(details, _SLAMMING_SHARE, needed)
    slams = (share > 0).any()
    forebody_m2 = request.number("forebody_parameter_m2", _FOREBODY_M2, None if slams else 0.0)
    if request.has("forebody_parameter_m2") and not slams:
        call.note("input-unused", "`forebody_parameter_m2` plays no part away from the deck and the bottom.")
    m_s, gamma_0 = 1 + share * (slamming_factor(forebody_m2) - 1), basic_shape(length_m, alpha)
    if length_m <= _SHORTEST_M:
        call.warn("outside-range", f"The rule's shape parameter holds for ships longer than {_SHORTEST_M} m.", needed)
    if length_m >= _LONG_SHIP_M:
        message = "Eq. 19 was used with 0.245 for the printed 0.254, which leaves a jump in the shape at 305 m."
        call.note("rule-corrected", message, needed)
    for symbol, description, values, clause in (
        ("alpha", "factor of the zone", alpha, "eq. 19"),
        ("gamma_0", "basic shape", gamma_0, "eq. 19"),
        ("m_s", "factor for bow flare slamming", m_s, "eq. 18"),
    ):
        call.trace(symbol, description, np.nan_to_num(values), clause=clause, applies=needed)
    return m_s * gamma_0


def _check_scope(details: DetailTable) -> None:
    request = details.request
    if request.child("ship", required=False).choice("type", "container-carrier") != "container-carrier":
        request.call.warn("outside-range", "This method was written for container carriers.")
    particulars.check_ship(request)
    ship = request.child("ship", required=False)
    for name, dimension, share in (("above_neutral_axis_m", "depth_m", 1.0), ("from_centreline_m", "breadth_m", 0.51)):
        outside = np.abs(details.numbers(name, _POSITION_M)) > share * particulars.given(ship, dimension)
        request.call.warn("inputs-disagree", f"`{name}` lies outside a ship of this `{dimension}`.", outside)
    locations = details.choices("location", "")
    above_m = details.numbers("above_neutral_axis_m", _POSITION_M)
    too_low = (locations == "deck") & (above_m < np.nan_to_num(_LOWEST_DECK_SHARE * particulars.given(ship, "depth_m")))
    request.call.warn("inputs-disagree", "`above_neutral_axis_m` is too low for a detail on deck.", too_low)
    message = "Only hull-girder bending is included. Below the deck, sea and tank pressures add to the stress range."
    request.call.warn("loads-omitted", message, np.where(locations == "", above_m < 0, locations != "deck"))
