"""The local mean stress at a hot spot once it has yielded, and the correction for it."""

import math
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.allowed import FINITE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.types import Flags, Floats, Indices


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


def read_local_means_mpa(
    details: DetailTable, means_mpa: Floats, ranges_mpa: Floats, tensile: Indices, yield_mpa: Floats
) -> Floats:
    """As [detail, condition], where `tensile` is each detail's condition 1."""
    request, at = details.request, (np.arange(details.count), tensile)
    onset_ratio = request.number("plastic_onset_ratio", POSITIVE, 2.5)
    plastic_ratio = request.number("plastic_mean_ratio", between(-1, 1), -0.18)
    residual_mpa = _read_residual_mpa(details, yield_mpa)
    first = tensile_local_mean(means_mpa[at] + residual_mpa, ranges_mpa[at], yield_mpa, onset_ratio, plastic_ratio)
    shift_mpa = first.mpa - means_mpa[at]
    local = other_local_mean(means_mpa + shift_mpa[:, None], ranges_mpa, yield_mpa[:, None], plastic_ratio)
    for of_all, of_first in zip(local, first, strict=True):
        of_all[at] = of_first
    _give_notices(request.call, local)
    unstated = (details.choices("member", "") == "") & np.isnan(details.numbers("residual_stress_mpa", FINITE, np.nan))
    message = (
        "The detail was taken to be in a primary member, with no residual stress. At the end of a stiffener its "
        "damage could be several times higher. Give `member`."
    )
    request.call.note("default-assumed", message, unstated & first.elastic)
    request.call.trace("sigma_res", "residual stress", residual_mpa, unit="MPa", clause="CSR-BC Ch 8, Sec 2")
    return local.mpa


def _read_residual_mpa(details: DetailTable, yield_mpa: Floats) -> Floats:
    given_mpa = details.numbers("residual_stress_mpa", FINITE, math.nan)
    if (beyond := np.abs(given_mpa) > yield_mpa).any():
        index = int(beyond.argmax())
        problem = f"is {given_mpa[index]:g}; it must be within the yield stress, {yield_mpa[index]:g}"
        raise details.missing("residual_stress_mpa", index, problem)
    assumed = np.isnan(given_mpa) & (details.choices("member", "primary") == "stiffener-end")
    message = "A residual stress of 0.25 of yield at stiffener ends is unconfirmed. `residual_stress_mpa` overrides it."
    details.request.call.note("formula-unconfirmed", message, assumed)
    return np.where(assumed, 0.25 * yield_mpa, np.nan_to_num(given_mpa))


def _give_notices(call: Call, local: LocalMean) -> None:
    message = (
        "In a condition that does not yield, the local mean stress follows the hot-spot mean. That term is "
        "unconfirmed, since every condition of the published example yields."
    )
    call.note("formula-unconfirmed", message, np.any(local.elastic, axis=1))
    message = (
        "A range is so large that the hot spot yields both ways. Its local mean stress is unconfirmed; "
        "`plastic_onset_ratio` and `plastic_mean_ratio` override the constants."
    )
    call.note("formula-unconfirmed", message, np.any(local.plastic, axis=1))
