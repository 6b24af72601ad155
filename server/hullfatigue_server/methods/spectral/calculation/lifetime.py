"""A ship's life as loading conditions and their exposures, and the damage that it adds up to."""

import math
import operator
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import life
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.sn_curves import Strength
from hullfatigue_server.methods.spectral.calculation.damage import damage_breakdown_rates, damage_rates
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure
from hullfatigue_server.methods.spectral.calculation.rao import Rao


@dataclass
class OperationalProfile:
    fractions: list[float]  # of each condition
    exposures: list[list[Exposure]]  # of each condition
    first_rao: Rao  # which sets the order of the details, even if no exposure uses it

    def damage_per_year(
        self, call: Call, strength: Strength, scf: Floats, subset: Indices | None = None
    ) -> list[Floats]:
        """Each condition's part. Given a `subset` of the details, `scf` is for those alone."""
        return [
            total([damage_rates(call, exposure, strength, scf, subset) for exposure in exposures]) * (fraction * YEAR_S)
            for fraction, exposures in zip(self.fractions, self.exposures, strict=True)
        ]


class CoatingPeriod(NamedTuple):
    """The part of the design life that has one strength: while the coating lasts, or after it."""

    years: float
    strength: Strength


@dataclass
class DesignLife:
    years: float
    coated: Strength
    coating_life_years: float = math.inf
    corroding: Strength | None = None  # after the coating's life

    @property
    def periods(self) -> list[CoatingPeriod]:
        if self.corroding is None:
            return [CoatingPeriod(self.years, self.coated)]
        coated_years = min(self.coating_life_years, self.years)
        return [CoatingPeriod(coated_years, self.coated), CoatingPeriod(self.years - coated_years, self.corroding)]


@dataclass
class Lifetime:
    """Each array has one value per detail."""

    per_year: list[list[Floats]]  # by coating period, and then by condition
    by_condition: list[Floats]
    damage: Floats
    life_years: Floats


class Breakdown(NamedTuple):
    hs_m: Floats
    periods_s: Floats
    by_sea_state: Floats  # [detail, Hs, period]
    headings_deg: Floats
    by_heading: Floats  # [detail, main heading]


def lifetime(call: Call, profile: OperationalProfile, design: DesignLife, scf: Floats) -> Lifetime:
    coated = profile.damage_per_year(call, design.coated, scf)
    if design.corroding is None:
        by_condition = [rate * design.years for rate in coated]
        damage = total(by_condition)
        return Lifetime([coated], by_condition, damage, design.years / damage)
    corroding = profile.damage_per_year(call, design.corroding, scf)
    before, after = (period.years for period in design.periods)
    by_condition = [early * before + late * after for early, late in zip(coated, corroding, strict=True)]
    life_years = life.life_with_corrosion(total(coated), total(corroding), design.coating_life_years)
    return Lifetime([coated, corroding], by_condition, total(by_condition), life_years)


def breakdown(call: Call, profile: OperationalProfile, design: DesignLife, scf: Floats) -> Breakdown:
    """The damage over the design life, by its cause."""
    climate = profile.exposures[0][0].climate
    mains = [exposure.plan.spreading.main_headings_deg for exposures in profile.exposures for exposure in exposures]
    headings_deg = np.unique(np.concatenate(mains))
    call.reserve(response_values=scf.size * (climate.hs_m.size * climate.periods_s.size + headings_deg.size))
    by_sea_state = np.zeros((scf.size, climate.hs_m.size, climate.periods_s.size))
    by_heading = np.zeros((scf.size, headings_deg.size))
    for years, strength in design.periods:
        for fraction, exposures in zip(profile.fractions, profile.exposures, strict=True):
            for exposure in exposures:
                sea_state_rates, heading_rates = damage_breakdown_rates(call, exposure, strength, scf)
                seconds = fraction * years * YEAR_S
                by_sea_state[:, :, climate.columns] += sea_state_rates * seconds
                columns = np.searchsorted(headings_deg, exposure.plan.spreading.main_headings_deg)
                by_heading[:, columns] += heading_rates * seconds
    return Breakdown(climate.hs_m, climate.periods_s, by_sea_state, headings_deg, by_heading)


def total(parts: list[Floats]) -> Floats:
    """Adds in order, so that a detail's bits do not depend on how many others there are."""
    return reduce(operator.add, parts)
