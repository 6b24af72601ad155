"""The long-term spectral assessment: reads the request, calculates, and writes the response."""

import numpy as np

from hullfatigue.v1.spectral_pb2 import SpectralResponse
from hullfatigue_server.calls.allowed import EXCEEDANCE, FRACTION, NON_NEGATIVE, POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.sn_curves import note_thickness_near_limit, read_strength
from hullfatigue_server.methods.spectral.calculation.estimators import TITLES
from hullfatigue_server.methods.spectral.calculation.levels import long_term_range, permissible_stress_factors
from hullfatigue_server.methods.spectral.calculation.lifetime import (
    DesignLife,
    Lifetime,
    OperationalProfile,
    breakdown,
    lifetime,
    lifetime_by_load,
)
from hullfatigue_server.methods.spectral.reading.exposures import read_profile, read_speeds
from hullfatigue_server.methods.spectral.reading.options import read_estimator, read_options
from hullfatigue_server.methods.spectral.reading.routes import read_routes
from hullfatigue_server.methods.spectral.reading.seas import read_main_headings
from hullfatigue_server.methods.spectral.writing import put_breakdown, put_long_term_range, put_parts

_EDITIONS = {estimator: f"{title} spectral fatigue, Palmgren-Miner sum" for estimator, title in TITLES.items()}


def assess(request: Fields) -> SpectralResponse:
    call, response = request.call, SpectralResponse()
    design_life_years = request.number("design_life_years", POSITIVE)
    damage_limit = request.number("damage_limit", POSITIVE, 1.0)
    exceedance = request.optional_number("exceedance", EXCEEDANCE)
    conditions = request.children("conditions")
    fractions = [condition.number("fraction", FRACTION) for condition in conditions]
    options = read_options(request, read_main_headings(request), finds_vibration=not request.message.estimator)
    options = read_estimator(request, options)
    speeds, routes = list(map(read_speeds, conditions)), read_routes(request, conditions)
    profile, raos = read_profile(request, conditions, fractions, speeds, routes, options)
    details = raos.details
    life.check_time_at_sea(request, fractions)
    scf = details.numbers("scf", POSITIVE, 1.0)
    design = _read_design_life(details, design_life_years)
    names = life.condition_names(conditions)

    result = lifetime(call, profile, design, scf)

    note_thickness_near_limit(details, design.coated, result.damage, damage_limit)
    raos.describe(response)
    life.put_verdict(call, response, result.damage, result.life_years, damage_limit)
    response.condition_names.extend(names)
    call.put(response.damage_by_condition, np.array(result.by_condition).T)
    if result.by_area:
        put_parts(call, response.damage_by_area, response.area_names, result.by_area)
    if request.message.include_damage_by_load:
        by_load = lifetime_by_load(call, profile, design, scf, result.damage)
        put_parts(call, response.damage_by_load, response.load_names, by_load)
    if request.message.include_breakdown:
        put_breakdown(call, response.breakdown, breakdown(call, profile, design, scf))
    if request.message.include_permissible_stress_factor:
        factors = permissible_stress_factors(call, profile, design, scf, result.damage, damage_limit)
        call.put(response.permissible_stress_factor, factors, may_be_infinite=True)
    if exceedance is not None:
        put_long_term_range(call, response, long_term_range(call, profile, scf, exceedance), design.years)
    if call.tracing:
        _trace(call, names, profile, design, scf, result)
    return call.finish(response, method="spectral", edition=_EDITIONS[options.estimator])


def _read_design_life(details: DetailTable, years: float) -> DesignLife:
    coating_life_years = details.request.optional_number("coating_life_years", NON_NEGATIVE)
    coated = read_strength(details)
    if coating_life_years is None:
        if details.gives("corrosive_sn_curve"):
            raise details.request.invalid("coating_life_years", "is required with a corrosive_sn_curve")
        return DesignLife(years, coated)
    corroding = read_strength(details, "corrosive_sn_curve")
    if details.entries:
        own = {index for index, _ in details.giving("sn_curve")} - {i for i, _ in details.giving("corrosive_sn_curve")}
        message = "A detail with its own sn_curve took the request's corrosive_sn_curve. Give it one of its own class."
        details.request.call.note("default-assumed", message, np.array(sorted(own)))
    return DesignLife(years, coated, coating_life_years, corroding)


def _trace(
    call: Call, names: list[str], profile: OperationalProfile, design: DesignLife, scf: Floats, result: Lifetime
) -> None:
    call.trace("K", "stress concentration factor", scf)
    for name, fraction, exposures in zip(names, profile.fractions, profile.exposures, strict=True):
        call.trace("p", "fraction of the life", fraction, condition=name)
        for up_to_hs_m, speed_knots in sorted({(exposure.up_to_hs_m, exposure.speed_knots) for exposure in exposures}):
            seas = f" up to Hs = {up_to_hs_m:g} m" if np.isfinite(up_to_hs_m) else ""
            call.trace("U", f"speed{seas}", speed_knots, unit="knots", condition=name)
    for label, period, rates in zip(("coated", "corroding"), design.periods, result.per_year, strict=False):
        call.trace("T", "duration", period.years, unit="years", condition=label)
        period.strength.trace(call, condition=label)
        for name, rate in zip(names, rates, strict=True):
            call.trace("dD/dT", "damage in a year of the life", rate, unit="1/year", condition=f"{name}, {label}")
    call.trace("D", "damage over the design life", result.damage)
