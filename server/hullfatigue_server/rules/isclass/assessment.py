"""The spectral assessment (sections 2 to 4)."""

import numpy as np
from numpy.typing import NDArray

from hullfatigue.v1.isclass_pb2 import IsclassResponse
from hullfatigue_server.calls.allowed import FINITE, POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable, require_distinct
from hullfatigue_server.calls.errors import quoted
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.particulars import check_ship
from hullfatigue_server.methods.sn_curves import note_thickness_near_limit, read_strength
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure, MeanStress
from hullfatigue_server.methods.spectral.calculation.lifetime import DesignLife, breakdown, lifetime, lifetime_by_load
from hullfatigue_server.methods.spectral.calculation.rao import Rao
from hullfatigue_server.methods.spectral.reading.exposures import read_profile
from hullfatigue_server.methods.spectral.reading.options import read_options
from hullfatigue_server.methods.spectral.reading.routes import read_routes
from hullfatigue_server.methods.spectral.reading.seas import read_main_headings
from hullfatigue_server.methods.spectral.writing import put_breakdown, put_parts
from hullfatigue_server.rules.isclass import EDITION
from hullfatigue_server.rules.isclass.conditions import read_fractions, read_speed
from hullfatigue_server.rules.isclass.scope import check_scope, notation

_CORROSION_FACTOR = 1.07  # 3.2.3
_RULE_YEAR_S = 31.557e6  # 4.1.5
_DAMAGE_LIMIT = 1.0  # 4.5.1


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
    options = read_options(request, read_main_headings(request), finds_vibration=True)
    fractions, routes = read_fractions(request, conditions), read_routes(request, conditions)
    profile, raos = read_profile(request, conditions, fractions, speeds, routes, options)
    details = raos.details
    scf = details.numbers("scf", POSITIVE, 1.0)
    design = DesignLife(design_life_years * _RULE_YEAR_S / YEAR_S, read_strength(details))
    # The exposures of a condition differ only in their seas.
    joints, exposures = details.choices("joint"), [own[0] for own in profile.exposures]
    least_factors = least_mean_stress_factors(joints)
    design.coated.check_welds(call, joints == "welded")
    means_mpa = [
        _read_mean_stresses(condition, details, profile.first_rao, exposure.rao)
        for condition, exposure in zip(conditions, exposures, strict=True)
    ]
    for own, mean_mpa in zip(profile.exposures, means_mpa, strict=True):
        for exposure in own:
            exposure.mean_stress = MeanStress(mean_mpa, least_factors)

    factors = _CORROSION_FACTOR * scf
    result = lifetime(call, profile, design, factors)
    damage, by_condition = result.damage, result.by_condition

    names = life.condition_names(conditions)
    life.put_verdict(call, response, damage, design_life_years / damage, _DAMAGE_LIMIT)
    response.condition_names.extend(names)
    call.put(response.damage_by_condition, np.array(by_condition).T)
    if result.by_area:
        put_parts(call, response.damage_by_area, response.area_names, result.by_area)
    if request.message.include_damage_by_load:
        by_load = lifetime_by_load(call, profile, design, factors, result.damage)
        put_parts(call, response.damage_by_load, response.load_names, by_load)
    if request.message.include_breakdown:
        put_breakdown(call, response.breakdown, breakdown(call, profile, design, factors))
    note_thickness_near_limit(details, design.coated, damage, _DAMAGE_LIMIT)
    check_ship(request)
    check_scope(request, conditions, profile.exposures, raos.theory)
    response.notation = notation(request, design_life_years, routes)
    if request.has("weld_normal_deg") and not any(exposure.rao.has_components for exposure in exposures):
        call.note("input-unused", "`weld_normal_deg` plays no part, since no RAO has stress components.")
    raos.describe(response)
    if call.tracing:
        call.trace("K", "stress concentration factor", scf)
        call.trace("f_c", "corrosion correction factor", _CORROSION_FACTOR, clause="3.2.3")
        design.coated.trace(call, clause="4.2.2, 4.3.1")
        call.trace("f_mean", "mean-stress factor of a cycle all in compression", least_factors, clause="4.2.1")
        for name, fraction, exposure, mean_mpa, part in zip(
            names, profile.fractions, exposures, means_mpa, by_condition, strict=True
        ):
            _trace_condition(call, name, fraction, design_life_years, exposure, mean_mpa * factors, part)
        call.trace("D", "damage over the design life", damage, clause="4.4.1")
    return call.finish(response, method="isclass", edition=EDITION)


def _read_mean_stresses(condition: Fields, details: DetailTable, first: Rao, own: Rao) -> Floats:
    if condition.message.detail_names:
        return _read_named_mean_stresses(condition, first)
    if condition.has("mean_stress_mpa") or not details.gives("mean_stress_mpa"):
        means_mpa = condition.per_detail("mean_stress_mpa", FINITE, details.count)
        if own.names and own.names != first.names and condition.unchecked_array("mean_stress_mpa").ndim:
            message = (
                "The condition's RAO lists the details in another order than the first RAO. `mean_stress_mpa` was "
                "read in the order of the first. Give the condition `detail_names` to say which value is whose."
            )
            condition.call.warn("order-doubtful", message, place=condition.path)
        return means_mpa
    means_mpa = details.numbers("mean_stress_mpa", FINITE, np.nan)
    if np.isnan(means_mpa).any():
        raise condition.invalid("mean_stress_mpa", "is required, unless every detail has its own")
    return means_mpa


def _read_named_mean_stresses(condition: Fields, first: Rao) -> Floats:
    names = condition.message.detail_names[:]
    require_distinct(names, condition.path_of("detail_names"))
    positions = {name: index for index, name in enumerate(names)}
    if odd := positions.keys() ^ set(first.names):
        problem = f"{quoted(min(odd))} is in only one of these and the detail_names of {first.place}"
        raise condition.invalid("detail_names", f"{problem}; name the same details in both")
    means_mpa, unusual = condition.screened("mean_stress_mpa", FINITE)
    if means_mpa.shape not in ((), (len(names),)):
        problem = f"has shape {list(means_mpa.shape)}; give one value for each of the {len(names)} detail_names"
        raise condition.invalid("mean_stress_mpa", problem)
    order = [positions[name] for name in first.names]
    if unusual is not None:
        condition.warn_unusual("mean_stress_mpa", unusual[order] if unusual.ndim else None)
    return np.broadcast_to(means_mpa, len(names))[order]


def _trace_condition(
    call: Call, name: str, fraction: float, years: float, exposure: Exposure, mean_mpa: Floats, damage: Floats
) -> None:
    largest_mpa = exposure.rao.largest_mpa_per_m(call)
    for symbol, description, values, unit, clause in (
        ("p_i", "fraction of the life", fraction, "", "Table 2.1.1"),
        ("T", "duration", _RULE_YEAR_S * years * fraction, "s", "4.1.5"),
        ("V", "speed", exposure.speed_knots, "knots", "2.3.5"),
        ("H_sigma", "largest value of the stress transfer function, before any factor", largest_mpa, "MPa/m", "3.4"),
        ("sigma_mean", "mean stress, with K and f_c", mean_mpa, "MPa", "4.2.1"),
        ("D_i", "damage in the condition", damage, "", "4.4.1"),
    ):
        call.trace(symbol, description, values, unit=unit, clause=clause, condition=name)
