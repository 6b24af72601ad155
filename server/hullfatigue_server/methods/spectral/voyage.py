"""A ship's life as conditions and their legs, and the damage that it adds up to."""

import operator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from hullfatigue.v1.spectral_pb2 import DamageBreakdown
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.sn_curves import Strength
from hullfatigue_server.methods.spectral.legs import Leg
from hullfatigue_server.methods.spectral.rao import Rao


@dataclass
class Stage:
    """The part of the design life that has one strength: while the coating lasts, or after it."""

    years: float
    strength: Strength


@dataclass
class Voyage:
    fractions: list[float]  # of each condition
    legs: list[list[Leg]]  # of each condition
    first_rao: Rao  # which sets the order of the details, though no leg may use it

    def damage_per_year(self, strength: Strength, scf: Floats, subset: Indices | None = None) -> list[Floats]:
        """Each condition's part. Given a `subset` of the details, `scf` is for those alone."""
        return [
            total([leg.damage_rates(strength, scf, subset) for leg in legs]) * (fraction * YEAR_S)
            for fraction, legs in zip(self.fractions, self.legs, strict=True)
        ]

    def put_breakdown(self, call: Call, breakdown: DamageBreakdown, stages: list[Stage], scf: Floats) -> None:
        climate = self.legs[0][0].climate
        mains = [leg.plan.spreading.main_headings_deg for legs in self.legs for leg in legs]
        headings_deg = np.unique(np.concatenate(mains))
        call.reserve(response_values=scf.size * (climate.hs_m.size * climate.periods_s.size + headings_deg.size))
        by_sea_state = np.zeros((scf.size, climate.hs_m.size, climate.periods_s.size))
        by_heading = np.zeros((scf.size, headings_deg.size))
        for stage in stages:
            for fraction, legs in zip(self.fractions, self.legs, strict=True):
                for leg in legs:
                    rates, seconds = leg.breakdown(stage.strength, scf), fraction * stage.years * YEAR_S
                    by_sea_state[:, :, climate.columns] += rates.by_sea_state * seconds
                    columns = np.searchsorted(headings_deg, leg.plan.spreading.main_headings_deg)
                    by_heading[:, columns] += rates.by_heading * seconds
        call.put(breakdown.hs_m, climate.hs_m)
        call.put(breakdown.periods_s, climate.periods_s)
        call.put(breakdown.by_sea_state, by_sea_state)
        call.put(breakdown.headings_deg, headings_deg)
        call.put(breakdown.by_heading, by_heading)


def total(parts: list[Floats]) -> Floats:
    """Adds in order, so that a detail's bits do not depend on how many others there are."""
    return reduce(operator.add, parts)
