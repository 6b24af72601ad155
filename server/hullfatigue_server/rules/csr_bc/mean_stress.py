"""The local mean stress at a hot spot once it has yielded, and the correction for it."""

import math
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.types import Flags, Floats, Indices


class Steel(NamedTuple):
    """How each hot spot yields."""

    yield_mpa: Floats
    residual_mpa: Floats
    plastic_onset_ratio: float
    plastic_mean_ratio: float


class LocalMean(NamedTuple):
    mpa: Floats
    elastic: Flags  # shifted with the hot-spot mean, short of yield
    plastic: Flags  # yielding in both directions


def mean_stress_factor(local_mean_mpa: Floats, range_mpa: Floats) -> Floats:
    """f_mean (Madi, eq. 7-8). Without a range it does not matter, and is that of zero mean."""
    ratio = np.where(range_mpa > 0, local_mean_mpa / range_mpa, 0.0)
    return np.maximum(0.4, np.maximum(0, 0.5 - math.log(1e-4) / 4 * ratio) ** 0.25)


def tensile_local_mean(
    unyielded_mpa: Floats, range_mpa: Floats, yield_mpa: Floats, onset_ratio: float, plastic_ratio: float
) -> LocalMean:
    """sigma_m,1, in the condition with the highest tension."""
    highest_mpa = yield_mpa - 0.6 * range_mpa
    plastic = 0.6 * range_mpa >= onset_ratio * yield_mpa
    mean_mpa = np.where(plastic, plastic_ratio * range_mpa, np.minimum(unyielded_mpa, highest_mpa))
    return LocalMean(mean_mpa, ~plastic & (unyielded_mpa < highest_mpa), plastic)


def other_local_mean(unyielded_mpa: Floats, range_mpa: Floats, yield_mpa: Floats, plastic_ratio: float) -> LocalMean:
    """sigma_m,j, in the other conditions."""
    lowest_mpa = 0.24 * range_mpa - yield_mpa
    plastic = lowest_mpa >= 0
    mean_mpa = np.where(plastic, plastic_ratio * range_mpa, np.maximum(unyielded_mpa, lowest_mpa))
    return LocalMean(mean_mpa, ~plastic & (unyielded_mpa > lowest_mpa), plastic)


def local_means(means_mpa: Floats, ranges_mpa: Floats, tensile: Indices, steel: Steel) -> LocalMean:
    """As [detail, condition], where `tensile` is each detail's condition 1."""
    yield_mpa, residual_mpa, onset_ratio, plastic_ratio = steel
    at = np.arange(tensile.size), tensile
    first = tensile_local_mean(means_mpa[at] + residual_mpa, ranges_mpa[at], yield_mpa, onset_ratio, plastic_ratio)
    shift_mpa = first.mpa - means_mpa[at]
    local = other_local_mean(means_mpa + shift_mpa[:, None], ranges_mpa, yield_mpa[:, None], plastic_ratio)
    for of_all, of_first in zip(local, first, strict=True):
        of_all[at] = of_first
    return local
