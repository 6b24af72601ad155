"""Wave spectra, wave periods and dispersion."""

import math
from functools import lru_cache

import numpy as np

from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2

# Each period is 2 pi (m_i / m_j)^(1 / (j - i)).
_PERIOD_MOMENTS = {"tz": (0, 2), "tm01": (0, 1), "t0m1": (-1, 0)}

# JONSWAP's peak is smooth on each side, and has vanished at these ratios of frequency to peak frequency.
_PEAK_SIDES = ((0.35, 1.0), (1.0, 1.85))
_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(48)


def _bretschneider(ratio: Floats) -> Floats:
    """Of unit area over the ratio of frequency to peak frequency."""
    return 5 * ratio**-5 * np.exp(-1.25 * ratio**-4)


def _peak_factor(ratio: Floats, gamma: float) -> Floats:
    width = np.where(ratio <= 1, 0.07, 0.09)
    return np.power(gamma, np.exp(-0.5 * ((ratio - 1) / width) ** 2))


def _peak_moment(order: int, gamma: float, up_to_ratio: Floats) -> Floats:
    """What JONSWAP's peak adds to a moment of the Bretschneider shape."""
    total = np.zeros(up_to_ratio.shape)
    for start, end in _PEAK_SIDES if gamma > 1 else ():
        half_width = (np.clip(up_to_ratio, start, end) - start)[..., None] / 2
        ratio = start + half_width * (1 + _GAUSS_NODES)
        added = ratio**order * _bretschneider(ratio) * (_peak_factor(ratio, gamma) - 1)
        total += (added * half_width * _GAUSS_WEIGHTS).sum(axis=-1)
    return total


@lru_cache(maxsize=256)
def _shape_moment(order: int, gamma: float) -> float:
    bretschneider: float = 1.25 ** (order / 4) * math.gamma(1 - order / 4)
    return bretschneider + float(_peak_moment(order, gamma, np.array(np.inf)))


def peak_frequencies(periods_s: Floats, period_type: str, gamma: float) -> Floats:
    """In rad/s. Periods convert by the spectrum's own moments; gamma is 1 for Bretschneider."""
    if period_type == "tp":
        return 2 * np.pi / periods_s
    low, high = _PERIOD_MOMENTS[period_type]
    period_over_tp: float = (_shape_moment(low, gamma) / _shape_moment(high, gamma)) ** (1 / (high - low))
    return 2 * np.pi * period_over_tp / periods_s


def unit_spectra(frequencies_rad_s: Floats, peaks_rad_s: Floats, gamma: float) -> Floats:
    """Wave spectra for Hs = 1 m, m^2 s/rad, as [frequency, peak frequency]. 4 sqrt(m0) is Hs exactly."""
    ratio = frequencies_rad_s[:, None] / peaks_rad_s
    return _bretschneider(ratio) * _peak_factor(ratio, gamma) / (16 * _shape_moment(0, gamma) * peaks_rad_s)


def unit_variance_below(frequency_rad_s: float, peaks_rad_s: Floats, gamma: float) -> Floats:
    """The part of m0 below a frequency, for Hs = 1 m, m^2."""
    ratio = frequency_rad_s / peaks_rad_s
    return (np.exp(-1.25 * ratio**-4) + _peak_moment(0, gamma, ratio)) / (16 * _shape_moment(0, gamma))


def wave_numbers(frequencies_rad_s: Floats, water_depth_m: float | None) -> Floats:
    """k in rad/m from omega^2 = g k tanh(k h)."""
    deep = frequencies_rad_s**2 / GRAVITY_M_S2
    if water_depth_m is None:
        return deep
    target = deep * water_depth_m
    # Eckart's approximation is within 5 %, from where five of Newton's steps reach rounding error.
    kh = target / np.sqrt(np.tanh(target))
    for _ in range(5):
        tanh = np.tanh(kh)
        kh -= (kh * tanh - target) / (tanh + kh * (1 - tanh**2))
    return kh / water_depth_m


def encounter_frequencies(
    frequencies_rad_s: Floats, headings_deg: Floats, speed_m_s: float, water_depth_m: float | None
) -> Floats:
    """omega - k U cos(heading) in rad/s, as [heading, frequency]. Negative where the ship overtakes the waves."""
    along_waves_m_s = speed_m_s * np.cos(np.radians(headings_deg))
    return frequencies_rad_s - along_waves_m_s[:, None] * wave_numbers(frequencies_rad_s, water_depth_m)


def trapezoid_weights(points: Floats) -> Floats:
    half_steps = np.diff(points) / 2
    return np.add(np.append(half_steps, 0), np.append(0, half_steps))  # type: ignore[no-any-return]
