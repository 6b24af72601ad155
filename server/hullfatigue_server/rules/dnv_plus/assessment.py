"""Damage, life and verdict."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hullfatigue.v1.dnv_plus_pb2 import DnvPlusResponse
from hullfatigue_server.calls.allowed import FRACTION, NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.particulars import check_ship
from hullfatigue_server.methods.sn_curves import Strength, catalog_curve, note_thickness_near_limit, read_strength
from hullfatigue_server.methods.weibull import (
    cycle_rate_hz,
    exceeded_ranges_mpa,
    trace_distribution,
    weibull_damage,
    weibull_scale_mpa,
)
from hullfatigue_server.rules.dnv_plus import EDITION
from hullfatigue_server.rules.dnv_plus.fractions import read_fractions
from hullfatigue_server.rules.dnv_plus.inputs import constant_for, notice_unconfirmed, numbers_for
from hullfatigue_server.rules.dnv_plus.loads import read_stresses
from hullfatigue_server.rules.dnv_plus.low_cycle import LowCycle, note_if_low_cycle_matters, read_low_cycle
from hullfatigue_server.rules.dnv_plus.scf import IN_BASE_METAL, read_hot_spots, read_tabulated_scf
from hullfatigue_server.rules.dnv_plus.shapes import read_shapes
from hullfatigue_server.rules.dnv_plus.stresses import Stresses, mean_stress_factor

YEAR_S = 365 * 24 * 3600  # 9.9
EXCEEDANCE = 1e-4  # 4.6.4
DAMAGE_LIMIT = 1.0  # 3.2.1
CORROSION_FACTOR = 2.0  # on the rate of damage (9.9)
CSR_STRESS_FACTOR = 1.06  # 3.7.1
DECK_CHECK_SCF = 3.0  # 2.5.1
WELDED_COMPRESSION_FACTOR = 0.7  # 9.7
WELDED_CURVE = "dnv-cn30.7:I"

_LENGTH_M = between(20, 600)
_OPERATIONS_PER_CONDITION = 1_000_000  # what reading one in Python costs
_ARRAYS_PER_CONDITION = 8


@dataclass
class Service:
    """What turns the hot-spot stresses into damage."""

    call: Call
    strength: Strength
    shapes: Floats  # [detail, condition]
    fractions: Floats
    cycles_per_year: float
    design_life_years: float
    coating_life_years: Floats  # infinite for a CSR ship
    stress_factor: float
    compression_factor: Floats  # [detail, 1]
    low_cycle: LowCycle | None

    def ranges_mpa(self, hot_spot: Stresses) -> Floats:
        """4.4.1"""
        return mean_stress_factor(hot_spot, self.compression_factor) * hot_spot.range_mpa

    def coated_per_year(self, hot_spot: Stresses) -> Floats:
        """Damage in a whole year of each condition, while the coating holds (9.9)."""
        ranges_mpa = self.stress_factor * self.ranges_mpa(hot_spot)
        return weibull_damage(self.call, self.strength, ranges_mpa, self.shapes, EXCEEDANCE, self.cycles_per_year)

    @property
    def equivalent_years(self) -> Floats:
        """The time with a sound coating that does the damage of the design life (9.9)."""
        coated_years = np.minimum(self.coating_life_years, self.design_life_years)
        return coated_years + CORROSION_FACTOR * (self.design_life_years - coated_years)

    def weighted(self, by_condition: Floats) -> Floats:
        return np.asarray(sum((by_condition * self.fractions).T))

    def damage(self, hot_spot: Stresses, coated_per_year: Floats) -> Floats:
        high = self.weighted(coated_per_year) * self.equivalent_years
        return self.low_cycle.combined_damage(high, self.low_cycle.damage(hot_spot)) if self.low_cycle else high

    def life_years(self, hot_spot: Stresses, coated_per_year: Floats) -> Floats:
        """9.10. Loading and unloading go on at the rate of the design life."""
        coated = self.weighted(coated_per_year)
        corroding = CORROSION_FACTOR * coated
        by_waves = life.life_with_corrosion(coated, corroding, self.coating_life_years)
        if self.low_cycle is None:
            return by_waves
        low = self.low_cycle.damage(hot_spot) / self.design_life_years
        early = self.low_cycle.years_to_failure(np.zeros(()), coated, low)
        late = self.low_cycle.years_to_failure((coated - corroding) * self.coating_life_years, corroding, low)
        combined = np.where(early <= self.coating_life_years, early, late)
        return np.where(low * by_waves > self.low_cycle.threshold, combined, by_waves)


def assess(request: Fields) -> DnvPlusResponse:
    call, response, details = request.call, DnvPlusResponse(), DetailTable.listed(request)
    count = len(request.message.conditions)
    call.reserve(
        operations=count * _OPERATIONS_PER_CONDITION, response_values=count * details.count * _ARRAYS_PER_CONDITION
    )
    conditions = request.children("conditions")
    names = life.condition_names(conditions)
    types = details.choices("type", "stiffener-frame")
    service = _read_service(details, conditions, names, types)
    scf = _read_scf(details, types)
    stresses = read_stresses(details, conditions, types)

    hot_spot = stresses.times(scf)
    if not service.low_cycle:
        note_if_low_cycle_matters(call, hot_spot)
    per_year = service.coated_per_year(hot_spot)
    damage = service.damage(hot_spot, per_year)

    note_thickness_near_limit(details, service.strength, damage, DAMAGE_LIMIT)
    details.describe(response)
    life.put_verdict(call, response, damage, service.life_years(hot_spot, per_year), DAMAGE_LIMIT)
    response.condition_names.extend(names)
    call.put(response.damage_by_condition, per_year * service.fractions * service.equivalent_years[:, None])
    call.put(response.scf, scf)
    call.put(response.stress_ranges_mpa, service.ranges_mpa(hot_spot))
    if service.low_cycle:
        call.put(response.high_cycle_damage, service.weighted(per_year) * service.equivalent_years)
        call.put(response.low_cycle_damage, service.low_cycle.damage(hot_spot))
    if (on_deck := types == "deck").any():
        call.put(response.deck_check_damage, _deck_check(service, stresses, on_deck))
    if call.tracing:
        call.trace("K_G", "stress concentration factor", scf, clause="9.6")
        _trace(service, names, hot_spot, per_year)
        call.trace("D", "damage over the design life", damage, clause="9.10")
    return call.finish(response, method="dnv-plus", edition=EDITION)


def _read_service(details: DetailTable, conditions: list[Fields], names: list[str], types: NDArray[np.str_]) -> Service:
    request = details.request
    length_m = request.child("ship").number("length_m", _LENGTH_M)
    check_ship(request)
    strength = read_strength(details, default=catalog_curve(WELDED_CURVE))
    return Service(
        call=request.call,
        strength=strength,
        shapes=read_shapes(details, conditions, types, length_m),
        fractions=np.array(read_fractions(request, conditions)),
        cycles_per_year=cycle_rate_hz(length_m) * YEAR_S,
        design_life_years=request.number("design_life_years", POSITIVE),
        coating_life_years=_read_coating_life_years(details),
        stress_factor=CSR_STRESS_FACTOR if request.message.csr_ship else 1.0,
        compression_factor=_read_compression_factor(details, strength)[:, None],
        low_cycle=read_low_cycle(details, names),
    )


def _read_coating_life_years(details: DetailTable) -> Floats:
    if not details.request.message.csr_ship:
        everywhere = np.ones(details.count, bool)
        return numbers_for(details, "coating_life_years", NON_NEGATIVE, everywhere, "a ship that is not a csr_ship")
    if details.gives("coating_life_years"):
        problem = "allows for corrosion by a factor of 1.06, in place of coating_life_years; give one or the other"
        raise details.request.invalid("csr_ship", problem)
    return np.full(details.count, math.inf)


def _read_compression_factor(details: DetailTable, strength: Strength) -> Floats:
    request, joints = details.request, details.choices("joint", "")
    at_edge = np.where(joints == "", np.isin(read_hot_spots(details), IN_BASE_METAL), joints == "free-edge")
    strength.check_welds(request.call, ~at_edge)
    notice_unconfirmed(request, "mean stress at a free edge", at_edge)
    by_default = strength.by_detail([curve is catalog_curve(WELDED_CURVE) for curve in strength.curves]) == 1
    message = f"A free edge was given {WELDED_CURVE}, the curve of welds. Give `sn_curve` to credit base metal."
    request.call.note("default-assumed", message, at_edge & by_default)
    free_edge = constant_for(request, "free_edge_compression_factor", FRACTION, 0.6, at_edge)
    return np.where(at_edge, free_edge, WELDED_COMPRESSION_FACTOR)


def _read_scf(details: DetailTable, types: NDArray[np.str_]) -> Floats:
    tabulated = read_tabulated_scf(details)
    for index, entry in details.giving("connection"):
        if entry.has("scf"):
            raise entry.invalid("scf", "is given beside a connection, whose SCF is in the tables; give one of them")
        if types[index] != "stiffener-frame":
            raise entry.invalid("connection", f"is for stiffener-frame details; give a {types[index]} detail its scf")
    scf = np.where(np.isnan(tabulated), details.numbers("scf", POSITIVE, math.nan), tabulated)
    if (lacking := np.isnan(scf) & (types != "deck")).any():
        problem = "is required; at a stiffener-frame connection, connection, hot_spot and web_stiffener serve too"
        raise details.missing("scf", int(lacking.argmax()), problem)
    message = "A deck detail without an `scf` was given K_G = 3.0, which normally covers deck plating (2.5.1)."
    details.request.call.note("default-assumed", message, np.isnan(scf))
    return np.where(np.isnan(scf), DECK_CHECK_SCF, scf)


def _deck_check(service: Service, stresses: Stresses, on_deck: Flags) -> Floats:
    hot_spot = stresses.times(np.where(on_deck, DECK_CHECK_SCF, 0.0))
    damage = service.damage(hot_spot, service.coated_per_year(hot_spot))
    message = "The deck does not reach the design life with K_G = 3.0 (2.5.1). Assess each opening and attachment."
    service.call.note("deck-check-fails", message, damage > DAMAGE_LIMIT)
    service.call.trace("D", "damage of a deck detail with K_G = 3.0", damage, clause="2.5.1", applies=on_deck)
    return damage


def _trace(service: Service, names: list[str], hot_spot: Stresses, per_year: Floats) -> None:
    call, years = service.call, service.design_life_years
    service.strength.trace(call, clause="9.9")
    call.trace("f_sn", "factor on stress for corrosion in a CSR ship", service.stress_factor, clause="3.7.1")
    call.trace("v_0 T_d", "cycles in the design life", service.cycles_per_year * years, clause="9.9")
    coated_years = np.minimum(service.coating_life_years, years)
    call.trace("T_c", "time at the non-corrosive rate", coated_years, unit="years", clause="9.9")
    ranges_mpa = service.ranges_mpa(hot_spot)
    on_curve_mpa = service.stress_factor * service.strength.thickness_factors[:, None] * ranges_mpa
    rows = (
        ("sigma_static", "static hot-spot stress", hot_spot.static_mpa, "MPa", "9.7"),
        ("delta sigma_0", "hot-spot range before the mean stress factor", hot_spot.range_mpa, "MPa", "9.7"),
        ("f_m", "mean stress factor", mean_stress_factor(hot_spot, service.compression_factor), "", "9.7"),
        ("delta sigma_l", "combined hot-spot range", ranges_mpa, "MPa", "4.4.1"),
        ("h", "Weibull shape", service.shapes, "", "4.2.1"),
        ("q", "Weibull scale", weibull_scale_mpa(on_curve_mpa, service.shapes, EXCEEDANCE), "MPa", "9.9"),
        ("D_non-corr", "damage in a whole design life without corrosion", per_year * years, "", "9.9"),
    )
    cycles = service.fractions * service.cycles_per_year * years
    exceeded_mpa = exceeded_ranges_mpa(service.stress_factor * ranges_mpa, service.shapes, EXCEEDANCE, cycles)
    for column, name in enumerate(names):
        trace_distribution(call, exceeded_mpa[:, column], clause="9.8", condition=name)
        call.trace("p", "fraction of the life", service.fractions[column], clause="Table 4-1", condition=name)
        for symbol, description, values, unit, clause in rows:
            call.trace(symbol, description, values[:, column], unit=unit, clause=clause, condition=name)
    if low_cycle := service.low_cycle:
        description = "pseudo-elastic range of each low cycle"
        call.trace("delta sigma_eff", description, low_cycle.ranges_mpa(hot_spot), unit="MPa", clause="2.7.1")
        call.trace("D_LCF", "low-cycle damage", low_cycle.damage(hot_spot), clause="2.7.1")
