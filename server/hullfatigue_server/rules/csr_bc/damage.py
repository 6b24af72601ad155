"""Damage over 25 years, from the hot-spot stresses of the eight load cases in each loading condition (Ch 8, Sec 2)."""

from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.sn_curves import Strength
from hullfatigue_server.methods.weibull import cycle_rate_hz, weibull_damage
from hullfatigue_server.rules.csr_bc.mean_stress import LocalMean, Steel, local_means, mean_stress_factor

WEIBULL_SHAPE = 1.0
EXCEEDANCE = 1e-4

_DESIGN_LIFE_S = 7.884e8
_SHARE_AT_SEA = 0.85
_ROUNDING = 1e-9  # so that ranges which are equal in decimals count as equal


class HotSpots(NamedTuple):
    """Each array runs over the details first."""

    stresses_mpa: Floats  # [detail, condition, load case], with any SCF
    steel: Steel
    strength: Strength
    notch_factor: Floats
    coating_factor: Floats
    material_factor: Floats


class Steps(NamedTuple):
    """The way from stresses to damage. Each array is [detail, condition], except `tensile`."""

    pairs: Indices
    ranges_mpa: Floats
    means_mpa: Floats
    peaks_mpa: Floats
    tensile: Indices  # each detail's condition 1
    local_mean: LocalMean
    f_mean: Floats
    notch_mpa: Floats
    before_thickness_mpa: Floats
    damage: Floats


def design_cycles(length_m: float) -> float:
    """N_L (Madi, eq. 7-3)."""
    return _SHARE_AT_SEA * _DESIGN_LIFE_S * cycle_rate_hz(length_m)


def material_factor(yield_mpa: Floats) -> Floats:
    return 1200 / (965 + yield_mpa)


def pair_ranges_mpa(stresses_mpa: Floats) -> Floats:
    """Of the pairs H, F, R and P, from eight load cases on the last axis."""
    return np.abs(stresses_mpa[..., 0::2] - stresses_mpa[..., 1::2])


def pair_means_mpa(stresses_mpa: Floats) -> Floats:
    return (stresses_mpa[..., 0::2] + stresses_mpa[..., 1::2]) / 2


def governing_case(stresses_mpa: Floats) -> tuple[Indices, Floats, Floats]:
    """The pair with the largest range, that range, and its mean. Of equal ranges, the one with the highest mean."""
    ranges_mpa = pair_ranges_mpa(stresses_mpa)
    largest_mpa = ranges_mpa.max(axis=-1)
    tied = ranges_mpa >= largest_mpa[..., None] * (1 - _ROUNDING)
    means_mpa = np.where(tied, pair_means_mpa(stresses_mpa), -np.inf)
    return means_mpa.argmax(axis=-1), largest_mpa, means_mpa.max(axis=-1)


def calculate(call: Call, spots: HotSpots, cycles_by_condition: Floats) -> Steps:
    pairs, ranges_mpa, means_mpa = governing_case(spots.stresses_mpa)
    peaks_mpa = means_mpa + ranges_mpa / 2
    tensile = peaks_mpa.argmax(axis=1)
    local_mean = local_means(means_mpa, ranges_mpa, tensile, spots.steel)
    f_mean = mean_stress_factor(local_mean.mpa, ranges_mpa)
    notch_mpa = spots.notch_factor[:, None] * f_mean * ranges_mpa
    corrected_mpa = (spots.coating_factor * spots.material_factor)[:, None] * notch_mpa
    damage = weibull_damage(call, spots.strength, corrected_mpa, WEIBULL_SHAPE, EXCEEDANCE, cycles_by_condition)
    return Steps(pairs, ranges_mpa, means_mpa, peaks_mpa, tensile, local_mean, f_mean, notch_mpa, corrected_mpa, damage)
