"""The long-term spectral assessment."""

from collections.abc import Sequence

import numpy as np

from hullfatigue.v1.spectral_pb2 import SpectralResponse
from hullfatigue_server.calls.allowed import EXCEEDANCE, FRACTION, NON_NEGATIVE, POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.sn_curves import note_thickness_near_limit, read_strength
from hullfatigue_server.methods.spectral import levels
from hullfatigue_server.methods.spectral.climate import read_scatter
from hullfatigue_server.methods.spectral.components import resolve_components
from hullfatigue_server.methods.spectral.estimators import TITLES, read_estimator
from hullfatigue_server.methods.spectral.headings import read_main_headings
from hullfatigue_server.methods.spectral.legs import SpeedStep, make_legs, read_options, read_speeds
from hullfatigue_server.methods.spectral.plan import PlanOptions
from hullfatigue_server.methods.spectral.rao import read_raos
from hullfatigue_server.methods.spectral.voyage import Stage, Voyage, total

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
    voyage, details = read_voyage(request, conditions, fractions, list(map(read_speeds, conditions)), options)
    life.check_time_at_sea(request, fractions)
    scf = details.numbers("scf", POSITIVE, 1.0)
    coating_life_years = request.optional_number("coating_life_years", NON_NEGATIVE)
    stages = _read_stages(details, design_life_years, coating_life_years)

    per_year = [voyage.damage_per_year(stage.strength, scf) for stage in stages]
    by_condition = [
        total([rate * stage.years for rate, stage in zip(rates, stages, strict=True)])
        for rates in zip(*per_year, strict=True)
    ]
    damage = total(by_condition)
    if coating_life_years is None:
        life_years = design_life_years / damage
    else:
        life_years = life.life_with_corrosion(total(per_year[0]), total(per_year[1]), coating_life_years)

    names = life.condition_names(conditions)
    note_thickness_near_limit(details, stages[0].strength, damage, damage_limit)
    details.describe(response)
    life.put_verdict(call, response, damage, life_years, damage_limit)
    response.condition_names.extend(names)
    call.put(response.damage_by_condition, np.array(by_condition).T)
    if request.message.include_breakdown:
        voyage.put_breakdown(call, response.breakdown, stages, scf)
    if request.message.include_permissible_stress_factor:
        factors = levels.permissible_stress_factors(voyage, stages, scf, damage, damage_limit)
        call.put(response.permissible_stress_factor, factors, may_be_infinite=True)
    if exceedance is not None:
        levels.put_long_term_range(call, response, voyage, scf, exceedance, design_life_years)
    if call.tracing:
        _trace(call, names, voyage, scf, stages, per_year)
        call.trace("D", "damage over the design life", damage)
    return call.finish(response, method="spectral", edition=_EDITIONS[voyage.legs[0][0].options.estimator])


def read_voyage(
    request: Fields,
    conditions: list[Fields],
    fractions: list[float],
    speeds: list[Sequence[SpeedStep]],
    options: PlanOptions,
) -> tuple[Voyage, DetailTable]:
    """The legs of each condition in the request's climate, and the details that their RAOs define."""
    climate = read_scatter(request)
    nearest = request.message.use_nearest_speed
    life.check_fractions(fractions, request.path_of("conditions"))
    raos = [read_raos(conditions[0], with_components=True)]
    raos += [read_raos(condition, first=raos[0][0], with_components=True) for condition in conditions[1:]]
    legs = [
        make_legs(condition, own_raos, steps, climate, options, nearest=nearest)
        for condition, own_raos, steps in zip(conditions, raos, speeds, strict=True)
    ]
    first = raos[0][0]
    request.call.reserve(response_values=first.count * (4 + len(conditions)))
    details = DetailTable(request, first.count, first.names)
    for own_legs in legs:
        resolve_components(own_legs, details)
    return Voyage(fractions, legs, first), details


def _read_stages(details: DetailTable, design_life_years: float, coating_life_years: float | None) -> list[Stage]:
    coated = read_strength(details)
    if coating_life_years is None:
        if details.gives("corrosive_sn_curve"):
            raise details.request.invalid("coating_life_years", "is required with a corrosive_sn_curve")
        return [Stage(design_life_years, coated)]
    coated_years = min(coating_life_years, design_life_years)
    corroding = read_strength(details, "corrosive_sn_curve")
    if details.entries:
        own = {index for index, _ in details.giving("sn_curve")} - {i for i, _ in details.giving("corrosive_sn_curve")}
        message = "A detail with its own sn_curve took the request's corrosive_sn_curve. Give it one of its own class."
        details.request.call.note("default-assumed", message, np.array(sorted(own)))
    return [Stage(coated_years, coated), Stage(design_life_years - coated_years, corroding)]


def _trace(
    call: Call, names: list[str], voyage: Voyage, scf: Floats, stages: list[Stage], per_year: list[list[Floats]]
) -> None:
    call.trace("K", "stress concentration factor", scf)
    for name, fraction, legs in zip(names, voyage.fractions, voyage.legs, strict=True):
        call.trace("p", "fraction of the life", fraction, condition=name)
        for leg in legs:
            seas = f" up to Hs = {leg.up_to_hs_m:g} m" if np.isfinite(leg.up_to_hs_m) else ""
            call.trace("U", f"speed{seas}", leg.speed_knots, unit="knots", condition=name)
    for label, stage, rates in zip(("coated", "corroding"), stages, per_year, strict=False):
        call.trace("T", "duration", stage.years, unit="years", condition=label)
        stage.strength.trace(call, condition=label)
        for name, rate in zip(names, rates, strict=True):
            call.trace("dD/dT", "damage in a year of the life", rate, unit="1/year", condition=f"{name}, {label}")
