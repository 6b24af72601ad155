"""The Weibull closed form and its inverse, as calls of their own."""

import numpy as np

from hullfatigue.v1.weibull_pb2 import PermissibleRangeResponse, WeibullResponse
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import EXCEEDANCE, NON_NEGATIVE, POSITIVE
from hullfatigue_server.calls.broadcast import Broadcast
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.sn_curves import (
    Strength,
    note_missing_thickness,
    note_thickness_near_limit,
    read_strength,
)
from hullfatigue_server.methods.weibull import (
    WEIBULL_SHAPE,
    exceeded_ranges_mpa,
    permissible_range_mpa,
    trace_distribution,
    weibull_damage,
    weibull_scale_mpa,
)

EDITION = "Weibull stress ranges in closed form, Palmgren-Miner sum"

_CLAUSE = "Cui et al., eq."


def assess(request: Fields) -> WeibullResponse:
    call, response, arrays = request.call, WeibullResponse(), Broadcast(request)
    range_mpa = arrays.read("stress_range_mpa", NON_NEGATIVE)
    shape = arrays.read("weibull_shape", WEIBULL_SHAPE)
    exceedance = arrays.read("exceedance", EXCEEDANCE)
    cycles = arrays.read("cycles", NON_NEGATIVE)
    design_life_years = arrays.read("design_life_years", POSITIVE)
    damage_limit = request.number("damage_limit", POSITIVE, 1.0)
    details, strength = _read_details(arrays, results=3)
    message = plausible.LIFE_PER_CYCLE.complaint("`design_life_years` over `cycles`")
    arrays.warn("implausible", message, plausible.LIFE_PER_CYCLE.excludes(YEAR_S * design_life_years / cycles))

    range_mpa, shape, exceedance, cycles = map(arrays.flat, (range_mpa, shape, exceedance, cycles))
    if details.gives("scf"):
        range_mpa = range_mpa * details.numbers("scf", POSITIVE, 1.0)
    damage = weibull_damage(call, strength, range_mpa, shape, exceedance, cycles).reshape(arrays.shape)

    note_thickness_near_limit(details, strength, damage.reshape(-1), damage_limit)
    details.describe(response)
    life.put_verdict(call, response, damage, design_life_years / damage, damage_limit)
    if call.tracing:
        _trace(arrays, strength, range_mpa, shape, exceedance)
        exceeded_mpa = exceeded_ranges_mpa(range_mpa, shape, exceedance, cycles)
        trace_distribution(call, exceeded_mpa.reshape(*arrays.shape, -1), clause=f"{_CLAUSE} 3")
        call.trace("D", "damage over the design life", damage, clause=f"{_CLAUSE} 6")
    return call.finish(response, method="weibull", edition=EDITION)


def find_permissible_range(request: Fields) -> PermissibleRangeResponse:
    call, response, arrays = request.call, PermissibleRangeResponse(), Broadcast(request)
    shape = arrays.read("weibull_shape", WEIBULL_SHAPE)
    exceedance = arrays.read("exceedance", EXCEEDANCE)
    cycles = arrays.read("cycles", POSITIVE)
    damage_limit = request.number("damage_limit", POSITIVE, 1.0)
    has_cap = request.has("tensile_strength_mpa")
    cap_mpa = 2 * arrays.read("tensile_strength_mpa", POSITIVE) if has_cap else np.array(np.inf)
    details, strength = _read_details(arrays, results=2)
    note_missing_thickness(details, strength, names_details=False)
    scf = details.numbers("scf", POSITIVE, 1.0)

    shape, exceedance, cycles, cap_mpa = map(arrays.flat, (shape, exceedance, cycles, cap_mpa))
    range_mpa = permissible_range_mpa(call, strength, shape, exceedance, damage_limit / cycles)

    details.describe(response)
    call.put(response.stress_range_mpa, (np.minimum(range_mpa, cap_mpa) / scf).reshape(arrays.shape))
    call.put(response.capped, (range_mpa > cap_mpa).reshape(arrays.shape))
    if call.tracing:
        _trace(arrays, strength, range_mpa, shape, exceedance)
    return call.finish(response, method="permissible-range", edition=EDITION)


def _read_details(arrays: Broadcast, results: int) -> tuple[DetailTable, Strength]:
    given = {name: arrays.read(name, POSITIVE) for name in ("scf", "thickness_mm") if arrays.request.has(name)}
    arrays.settle(values_each=results, operations_each=100)
    details = arrays.details(given)
    return details, read_strength(details)


def _trace(arrays: Broadcast, strength: Strength, range_mpa: Floats, shape: Floats, exceedance: Floats) -> None:
    scale_mpa = weibull_scale_mpa(range_mpa * strength.thickness_factors, shape, exceedance)
    knee_mpa = strength.by_detail([curve.lowest_ranges_mpa[0] for curve in strength.curves])
    strength.trace(arrays.request.call, shape=arrays.shape)
    for symbol, description, values, unit, equation in (
        ("S_0", "range at the exceedance, with the SCF", range_mpa, "MPa", 4),
        ("w", "Weibull scale, with the thickness factor", scale_mpa, "MPa", 5),
        ("Z_Q", "(S_q / w)^k", (knee_mpa / np.maximum(scale_mpa, np.finfo(float).tiny)) ** shape, "", 7),
    ):
        arrays.trace(symbol, description, values.reshape(arrays.shape), unit=unit, clause=f"{_CLAUSE} {equation}")
