"""The springing contribution to fatigue damage (7/2 and 7/4.1)."""

import math

import numpy as np

from hullfatigue.v1.springing_pb2 import SpringingResponse
from hullfatigue_server._core import Estimator
from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.sn_curves import Strength, read_strength
from hullfatigue_server.methods.spectral.estimators import TITLES, read_wave_band_limit
from hullfatigue_server.methods.spectral.legs import Leg, check_rao_level
from hullfatigue_server.methods.spectral.voyage import total
from hullfatigue_server.rules.springing.conditions import Condition, read_conditions
from hullfatigue_server.rules.springing.damage import FLEXIBLE_ESTIMATORS, RIGID_ESTIMATORS, damage_rates
from hullfatigue_server.rules.springing.spectra import put_spectra

EDITION = "ABS Guidance Notes on Springing Assessment for Container Carriers and Ore Carriers, 2017"

_DESIGN_LIFE_YEARS = 20.0  # A1/1.5
_LARGEST_DISAGREEMENT = 0.1
_LEAST_FACTOR = 0.95  # with one estimator on both hulls
_LARGEST_WAVE_BAND_RISE = 1.15  # of its zero-crossing rate; about here a lower limit would add 3 to 5 % to alpha_s


def springing_factor(wave_damage: Floats, total_damage: Floats) -> Floats:
    """alpha_s of 7/4.1, and 1 where there is no stress at all."""
    return np.where((wave_damage == 0) & (total_damage == 0), 1.0, total_damage / wave_damage)


def weighted_factor(factors: list[Floats], fractions: list[float]) -> Floats:
    """The conditions' factors, weighted by the time spent in each (7/4.1)."""
    return total([factor * fraction for factor, fraction in zip(factors, fractions, strict=True)]) / sum(fractions)


def assess(request: Fields) -> SpringingResponse:
    call, response = request.call, SpringingResponse()
    design_life_s = request.number("design_life_years", POSITIVE, _DESIGN_LIFE_YEARS) * YEAR_S
    limit_rad_s = read_wave_band_limit(request)
    conditions, first_rao = read_conditions(request, limit_rad_s)
    call.reserve(response_values=first_rao.count * (5 + 3 * len(conditions)))
    details = DetailTable(request, first_rao.count, first_rao.names)
    scf, strength = details.numbers("scf", POSITIVE, 1.0), read_strength(details)
    call.trace("T", "design life", design_life_s, unit="s", clause="ABS 7/2.1")
    call.trace("omega_1", "limit of the wave band", limit_rad_s, unit="rad/s", clause="ABS 7/2.3")
    call.trace("SCF", "stress concentration factor", scf)
    strength.trace(call, clause="ABS 7/2.1")

    # Each is [detail, estimator], with the rule's estimator first.
    wave, whole, factors = [], [], []
    for condition in conditions:
        rigid, flexible = _rates_by_leg(condition, strength, scf)
        factors.append(_checked_factors(condition.rigid[0], total(rigid), total(flexible)))
        seconds = condition.fraction * design_life_s
        wave.append(total(rigid)[:, 0] * seconds)
        whole.append(total(flexible)[:, 0] * seconds)
        if call.tracing:
            _trace(call, condition, rigid, flexible, seconds)
            call.trace("alpha_s", "springing factor", factors[-1][:, 0], clause="ABS 7/4.1", condition=condition.name)
    rule, jiao_moan, tovo_benasciutti = weighted_factor(factors, [each.fraction for each in conditions]).T
    call.trace("alpha_s", "springing factor, weighted by time", rule, clause="ABS 7/4.1")
    _compare(call, rule, jiao_moan, Estimator.JIAO_MOAN)
    _compare(call, rule, tovo_benasciutti, Estimator.TOVO_BENASCIUTTI)

    check_rao_level([leg for condition in conditions for leg in condition.rigid], scf)
    stress_levels.check_excess(call, design_life_s / YEAR_S / total(wave))
    details.describe(response)
    call.put(response.springing_factor, rule)
    call.put(response.wave_damage, total(wave))
    call.put(response.total_damage, total(whole))
    call.put(response.jiao_moan_factor, jiao_moan)
    call.put(response.tovo_benasciutti_factor, tovo_benasciutti)
    response.condition_names.extend(condition.name for condition in conditions)
    call.put(response.springing_factor_by_condition, np.column_stack([each[:, 0] for each in factors]))
    call.put(response.wave_damage_by_condition, np.column_stack(wave))
    call.put(response.total_damage_by_condition, np.column_stack(whole))
    response.wave_band_limit_rad_s = limit_rad_s
    if request.message.include_spectra:
        put_spectra(call, response.spectra, conditions, strength, scf)
    return call.finish(response, method="springing", edition=EDITION)


def _rates_by_leg(condition: Condition, strength: Strength, scf: Floats) -> tuple[list[Floats], list[Floats]]:
    """Damage per second of the rigid hull, and of the flexible one."""
    wave, whole = [], []
    for rigid_leg, flexible_leg in zip(condition.rigid, condition.flexible, strict=True):
        rigid = damage_rates(rigid_leg, RIGID_ESTIMATORS, strength, scf)
        flexible = damage_rates(flexible_leg, FLEXIBLE_ESTIMATORS, strength, scf)
        wave.append(rigid.damage_per_s)
        whole.append(flexible.damage_per_s)
        if rigid_leg.speed_knots == flexible_leg.speed_knots:
            fields = flexible_leg.rao.fields
            message = (
                "The flexible RAO vibrates within the wave band, so the rule's two-band factor does not hold. "
                "Set wave_band_limit_rad_s well below the hull girder's frequency; include_spectra shows where that is."
            )
            rings = flexible.wave_band_rad_s > _LARGEST_WAVE_BAND_RISE * rigid.wave_band_rad_s
            fields.call.warn("springing-in-wave-band", message, rings, place=fields.path)
    return wave, whole


def _checked_factors(rigid: Leg, wave_rates: Floats, total_rates: Floats) -> Floats:
    fields, unstressed = rigid.rao.fields, wave_rates[:, 0] == 0
    if (unbounded := unstressed & (total_rates[:, 0] > 0)).any():
        problem = f"gives detail {unbounded.argmax()} no damage where the flexible RAO gives some"
        raise fields.invalid(rigid.rao.response_field, f"{problem}, so they have no ratio; leave that detail out")
    message = "The rigid and the flexible RAO give no damage. The springing factor is taken as 1."
    fields.call.note("no-stress", message, unstressed, place=fields.path)
    factors = springing_factor(wave_rates, total_rates)
    message = "The rigid RAO gives more damage than the flexible one. Check that the two are not swapped."
    like_for_like = factors[:, RIGID_ESTIMATORS.index(Estimator.TOVO_BENASCIUTTI)]
    fields.call.warn("flexible-below-rigid", message, like_for_like < _LEAST_FACTOR, place=fields.path)
    return factors


def _compare(call: Call, rule: Floats, other: Floats, estimator: Estimator) -> None:
    message = (
        f"The {TITLES[estimator]} springing factor differs from the rule's by more than {_LARGEST_DISAGREEMENT:.0%}. "
        "`simulate` shows which is nearer to rainflow counting."
    )
    call.note("estimators-disagree", message, np.abs(other - rule) > _LARGEST_DISAGREEMENT * rule)


def _trace(call: Call, condition: Condition, rigid: list[Floats], flexible: list[Floats], seconds: float) -> None:
    call.trace("p", "fraction of the life", condition.fraction, clause="ABS 7/4.1", condition=condition.name)
    for symbol, hull, clause, legs, rates, estimators in (
        ("D_wave", "rigid", "ABS 7/2.2", condition.rigid, rigid, RIGID_ESTIMATORS),
        ("D_total", "flexible", "ABS 7/2.3", condition.flexible, flexible, FLEXIBLE_ESTIMATORS),
    ):
        for leg, rate in zip(legs, rates, strict=True):
            seas = f"Hs up to {leg.up_to_hs_m:g} m" if leg.up_to_hs_m < math.inf else "the highest seas"
            label = f"{condition.name}, {seas}" if len(legs) > 1 else condition.name
            call.trace(
                "U", f"speed of the {hull} hull", leg.speed_knots, unit="knots", clause="ABS 2/3", condition=label
            )
            call.trace(
                symbol, f"damage of the {hull} hull at this speed", rate[:, 0] * seconds, clause=clause, condition=label
            )
        for estimator, damage in zip(estimators, total(rates).T * seconds, strict=True):
            description = f"damage of the {hull} hull with the {TITLES[estimator]} factor"
            own_clause = clause if estimator is estimators[0] else ""
            call.trace(symbol, description, damage, clause=own_clause, condition=condition.name)
