"""The fatigue assessment: reads the request, calculates, credits any weld improvement (A1/6.1), and writes."""

import numpy as np

from hullfatigue.v1.abs_2017_pb2 import Abs2017Response
from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods import life, particulars
from hullfatigue_server.methods.hull_zones import BY_HEIGHT, read_zone_factors
from hullfatigue_server.methods.sn_curves import Strength, note_missing_thickness, read_strength
from hullfatigue_server.methods.weibull import exceeded_ranges_mpa, trace_distribution
from hullfatigue_server.rules.abs_2017 import EDITION, clause
from hullfatigue_server.rules.abs_2017.damage import (
    EXCEEDANCE,
    LongTermRanges,
    consistent_pair_damage,
    cumulative_damage,
    design_cycles,
    pair_damage,
    weibull_shape,
)
from hullfatigue_server.rules.abs_2017.ranges import TORSION_SHARES, read_ranges_mpa

_DESIGN_LIFE_YEARS = 20
_DAMAGE_LIMIT = 0.8
_DEFAULT_VIBRATION_FACTOR = 1.3
_LEAST_UNIMPROVED_LIFE_YEARS = 15
_MOST_FIGURES_QUOTED = 3
_UPPER_FLANGE_FROM = 0.75  # of the depth, where the side's zone ends (A1/3.3)
_LENGTH_M = between(90, 500)

_ZONE_FACTORS = {"deck": 1.0, "bottom": 1.05, "side-shell": 1.1, "transverse-bulkhead": 1.1}
_STEEL_FACTORS = {"mild": 1.0, "h32": 0.926, "h36": 0.885, "h40": 0.870, "h47": 0.850}


def assess(request: Fields) -> Abs2017Response:
    call, response = request.call, Abs2017Response()
    length_m = _read_length_m(request.child("ship"))
    details = DetailTable.listed(request)
    call.reserve(response_values=13 * details.count)
    shape = _read_weibull_shape(details, length_m)
    ranges_mpa = read_ranges_mpa(details, shape)
    call.trace("f_R", "stress range of each pair", ranges_mpa, unit="MPa", clause=clause("5.2"))
    strength = read_strength(details)
    strength.trace(call, clause=clause("3.4"))
    free_edge = details.choices("joint", "welded") == "free-edge"
    note_missing_thickness(details, strength)
    _check_scope(details, strength, free_edge)
    steel_factor = _read_steel_factor(details, free_edge)
    vibration = [_read_vibration_factor(details, name) for name in ("springing_factor", "whipping_factor")]

    cycles = design_cycles(length_m)
    ranges = LongTermRanges(ranges_mpa, shape, cycles)
    by_pair = pair_damage(call, ranges, strength, steel_factor)
    consistent_by_pair = consistent_pair_damage(call, ranges, strength, steel_factor)
    unimproved = cumulative_damage(by_pair, *vibration)
    improvement = _read_improvement_factor(details, free_edge, unimproved)
    damage, consistent = unimproved / improvement, cumulative_damage(consistent_by_pair, *vibration) / improvement
    _compare_with_consistent(call, damage, consistent)

    details.describe(response)
    life.put_verdict(call, response, damage, _DESIGN_LIFE_YEARS / damage, _DAMAGE_LIMIT)
    response.design_life_years = _DESIGN_LIFE_YEARS
    call.put(response.weibull_shape, shape)
    call.put(response.stress_ranges_mpa, ranges_mpa)
    call.put(response.damage_by_pair, by_pair)
    call.put(response.consistent_damage, consistent)
    for symbol, description, values in (
        ("k_h", "factor for higher-strength steel", steel_factor),
        ("N_T", "cycles in the design life", cycles),
        ("D_f_jk", "damage of each pair", by_pair),
        ("alpha_s", "factor for springing", vibration[0]),
        ("alpha_w", "factor for whipping", vibration[1]),
        ("D_f", "cumulative damage", unimproved),
    ):
        call.trace(symbol, description, values, clause=clause("3.4"))
    for column, pair in enumerate(("1-2", "3-4", "5-6", "7-8") if call.tracing else ()):
        exceeded_mpa = exceeded_ranges_mpa(ranges_mpa[:, column] * steel_factor, shape, EXCEEDANCE, cycles)
        trace_distribution(call, exceeded_mpa, clause=clause("3.4"), condition=f"pair {pair}")
    call.trace("f_life", "granted factor on life for weld improvement", improvement, clause=clause("6.1"))
    return call.finish(response, method="abs-2017", edition=EDITION)


def _read_length_m(ship: Fields) -> float:
    if ship.message.type and ship.choice("type") not in TORSION_SHARES:
        ship.call.warn("outside-range", "The rule is written for container carriers and ore carriers (A1/1.2).")
    return ship.number("length_m", _LENGTH_M)


def _check_scope(details: DetailTable, strength: Strength, free_edge: Flags) -> None:
    request, locations = details.request, details.choices("location")
    particulars.check_ship(request)
    depth_m = particulars.given(request.child("ship"), "depth_m")
    is_high = details.numbers("above_baseline_m", NON_NEGATIVE, np.nan) >= _UPPER_FLANGE_FROM * depth_m
    in_flange = (locations == "deck") | (is_high & np.isin(locations, BY_HEIGHT))
    message = (
        "The rule's load cases cover the upper flange only (A1/4.1). Lower down, and on a transverse bulkhead, "
        "pressures and cargo loads add to the stress range."
    )
    request.call.warn("outside-range", message, ~in_flange)
    # A corner's contour is a free edge, whether or not `joint` says so.
    on_contour = np.zeros(details.count, bool)
    on_contour[[index for name in ("hatch_corner", "girder_connection") for index, _ in details.giving(name)]] = True
    strength.check_welds(request.call, ~free_edge & ~(on_contour & (details.choices("joint", "") == "")))


def _read_weibull_shape(details: DetailTable, length_m: float) -> Floats:
    call = details.request.call
    zone_factor, by_height = read_zone_factors(details, _ZONE_FACTORS)
    has_height = ~np.isnan(details.numbers("above_baseline_m", NON_NEGATIVE, np.nan))
    message = "`above_baseline_m` plays a part only on the side shell or a longitudinal bulkhead."
    call.note("input-unused", message, has_height & ~by_height)
    shape = weibull_shape(zone_factor, length_m)
    call.trace("alpha", "factor for the location", zone_factor, clause=clause("3.3"))
    call.trace("gamma", "Weibull shape", shape, clause=clause("3.3"))
    return shape


def _read_steel_factor(details: DetailTable, free_edge: Flags) -> Floats:
    """k_h, which only parent material earns (A1/3.4)."""
    call, steels = details.request.call, details.choices("steel", "")
    factors = np.select([steels == steel for steel in _STEEL_FACTORS], list(_STEEL_FACTORS.values()), 1.0)
    call.note("default-assumed", "A free edge was taken to be mild steel. Give `steel`.", free_edge & (steels == ""))
    message = "The detail was taken as welded, so its steel earns no credit. Give `joint`."
    call.note("default-assumed", message, (factors < 1) & (details.choices("joint", "") == ""))
    return np.where(free_edge, factors, 1.0)


def _read_vibration_factor(details: DetailTable, name: str) -> Floats:
    call, factors = details.request.call, details.numbers(name, POSITIVE, np.nan)
    message = f"`{name}` was taken as {_DEFAULT_VIBRATION_FACTOR}, the rule's value without a direct calculation."
    call.note("default-assumed", message, np.isnan(factors))
    call.warn("outside-range", f"`{name}` is below 1, which is the value for a rigid hull (A1/3.4).", factors < 1)
    return np.where(np.isnan(factors), _DEFAULT_VIBRATION_FACTOR, factors)


def _read_improvement_factor(details: DetailTable, free_edge: Flags, damage: Floats) -> Floats:
    """The factor on life that A1/6.1 grants."""
    call, claimed = details.request.call, details.numbers("life_improvement_factor", between(1, 2), 1.0)
    for index, entry in details.giving("insert_joint"):
        if free_edge[index]:
            raise entry.invalid("joint", "is free-edge, but an insert_joint is a weld; give welded")
    if (unwelded := (claimed > 1) & free_edge).any():
        problem = "is for the toe of a weld, and this detail is a free edge; leave it out"
        raise details.missing("life_improvement_factor", int(unwelded.argmax()), problem)
    for index, entry in details.giving("hatch_corner"):
        if claimed[index] > 1 and not entry.message.joint:
            problem = "is for the toe of a weld, and a hatch corner's contour is a free edge; leave it out"
            raise entry.invalid("life_improvement_factor", f"{problem}, or give joint as welded if there is a weld")
    life_years = _DESIGN_LIFE_YEARS / damage
    granted = (claimed > 1) & (life_years > _LEAST_UNIMPROVED_LIFE_YEARS)
    message = "No credit was given for weld improvement: the life without it must be over 15 years (A1/6.1)."
    call.note("improvement-withheld", message, (claimed > 1) & ~granted)
    message = (
        "Weld improvement was credited. A1/6.1 allows that in design only where layout, scantlings and weld profile "
        "cannot give the life, with the technique on the drawings and the ground area protected from corrosion."
    )
    call.note("improvement-credited", message, granted)
    message = "Without improvement the damage reaches 1 after 15 years, but 0.8 before. Ask which life A1/6.1 means."
    call.note("improvement-marginal", message, granted & (_DAMAGE_LIMIT * life_years <= _LEAST_UNIMPROVED_LIFE_YEARS))
    return np.where(granted, claimed, 1.0)


def _compare_with_consistent(call: Call, damage: Floats, consistent: Floats) -> None:
    code, cause = "knee-unfactored", "The rule leaves k_t and k_h out of nu (A1/3.4). With them, `consistent_damage`"
    higher = consistent > 1.01 * damage
    fails = (damage <= _DAMAGE_LIMIT) & (consistent > _DAMAGE_LIMIT)
    for group, ending in ((higher & ~fails, "."), (higher & fails, ", and would fail.")):
        message = f"{cause} is over 1 % higher{ending}"
        call.note(code, message, group)
        details = np.flatnonzero(group)
        for index in details[np.argsort(-consistent[details], kind="stable")[:_MOST_FIGURES_QUOTED]]:
            call.note(code, message, np.array([index]), place=f"details[{index}] ({consistent[index]:.3f})")
