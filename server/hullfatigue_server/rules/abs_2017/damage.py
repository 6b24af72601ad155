"""Damage over 20 years from the four pairs of load cases (A1/3)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.sn_curves import Strength
from hullfatigue_server.methods.weibull import cycle_rate_hz, weibull_damage

EXCEEDANCE = 1e-4

_DESIGN_LIFE_S = 6.31e8
_SHARE_AT_SEA = 0.85


class LongTermRanges(NamedTuple):
    ranges_mpa: Floats  # f_R, as [detail, pair]
    weibull_shape: Floats
    cycles: float


def weibull_shape(zone_factor: Floats, length_m: float) -> Floats:
    """gamma (A1/3.3)."""
    return zone_factor * (1.1 - 0.35 * (length_m - 100) / 300)


def design_cycles(length_m: float) -> float:
    """N_T (A1/3.4)."""
    return _SHARE_AT_SEA * _DESIGN_LIFE_S * cycle_rate_hz(length_m)


def cumulative_damage(by_pair: Floats, springing_factor: Floats, whipping_factor: Floats) -> Floats:
    """D_f (A1/3.4)."""
    d_12, d_34, d_56, d_78 = by_pair.T
    return np.asarray(springing_factor * whipping_factor * (d_12 + d_34) / 6 + d_56 / 3 + d_78 / 3)


def pair_damage(call: Call, ranges: LongTermRanges, strength: Strength, steel_factor: Floats) -> Floats:
    """D_f_jk (A1/3.4). The rule prints nu without k_t k_h, so they scale the damage and leave the knee alone."""
    unfactored = replace(strength, thickness_factors=np.ones(steel_factor.size))
    damage = weibull_damage(
        call, unfactored, ranges.ranges_mpa, ranges.weibull_shape[:, None], EXCEEDANCE, ranges.cycles
    )
    first_slopes = strength.by_detail([curve.slopes[0] for curve in strength.curves])
    return np.asarray(damage * ((strength.thickness_factors * steel_factor) ** first_slopes)[:, None])


def consistent_pair_damage(call: Call, ranges: LongTermRanges, strength: Strength, steel_factor: Floats) -> Floats:
    """The same with k_t k_h on the stress range, where they also move it against the knee."""
    factored_mpa = ranges.ranges_mpa * steel_factor[:, None]
    return weibull_damage(call, strength, factored_mpa, ranges.weibull_shape[:, None], EXCEEDANCE, ranges.cycles)
