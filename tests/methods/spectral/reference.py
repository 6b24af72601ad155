"""Spectral damage by the textbook, in plain NumPy and SciPy. It shares no code with the engine."""

from functools import cache

import numpy as np
from scipy import integrate, optimize, special

YEAR_S = 365.25 * 86400


def jonswap_shape(x, gamma):
    sigma = np.where(x <= 1, 0.07, 0.09)
    return x**-5.0 * np.exp(-1.25 * x**-4.0) * gamma ** np.exp(-((x - 1) ** 2) / (2 * sigma**2))


@cache
def shape_moment(order, gamma):
    pieces = ((0.1, 1), (1, 3), (3, np.inf))
    return sum(integrate.quad(lambda x: x**order * jonswap_shape(x, gamma), *p, epsrel=1e-13)[0] for p in pieces)


def wave_spectrum(omega, hs, period, period_type="tz", gamma=1.0):
    m = {order: shape_moment(order, gamma) for order in (-1, 0, 1, 2)}
    tp = period * {"tp": 1, "tz": np.sqrt(m[2] / m[0]), "tm01": m[1] / m[0], "t0m1": m[0] / m[-1]}[period_type]
    peak = 2 * np.pi / tp
    return hs**2 / 16 / m[0] / peak * jonswap_shape(omega / peak, gamma)


def wave_number(omega, depth):
    if depth is None:
        return omega**2 / 9.81
    return np.array(
        [optimize.brentq(lambda k, w=w: 9.81 * k * np.tanh(k * depth) - w**2, 1e-9, 99, xtol=1e-16) for w in omega]
    )


def circle_shares(headings):
    wrapped = np.concatenate([[headings[-1] - 360], headings, [headings[0] + 360]])
    return (wrapped[2:] - wrapped[:-2]) / 720


def spreading_weights(headings, main, exponent):
    offsets = np.abs((headings - main + 180) % 360 - 180)
    if exponent is None:
        return (offsets == 0) * 1.0
    weights = np.where(offsets < 90, np.abs(np.cos(np.radians(offsets))) ** exponent, 0) * circle_shares(headings)
    return weights / weights.sum()


def moments(rao, spectrum, mains, exponent, knots, orders=(0, 2)):
    """[order, detail, main heading], for an RAO over the whole circle with rising axes."""
    omega, headings = rao["frequencies_rad_s"], rao["headings_deg"]
    k = wave_number(omega, rao.get("water_depth_m"))
    encounter = np.abs(omega - k * knots * 1852 / 3600 * np.cos(np.radians(headings))[:, None])
    response = rao["amplitudes_mpa_per_m"].reshape(-1, headings.size, omega.size).astype(float) ** 2 * spectrum
    weights = np.array([spreading_weights(headings, main, exponent) for main in mains])
    return np.array([integrate.trapezoid(response * encounter**order, omega) @ weights.T for order in orders])


def rayleigh_damage_per_cycle(m0, curve):
    scale, damage, top = np.sqrt(8 * m0), 0, np.inf
    for segment in curve["segments"]:
        m, a = segment["slope"], 10 ** segment["log_a"]
        bottom = (a / (segment.get("knee_cycles") or curve.get("cutoff_cycles") or np.inf)) ** (1 / m)
        order, low, high = 1 + m / 2, (bottom / scale) ** 2, (top / scale) ** 2
        from_below = special.gammainc(order, high) - special.gammainc(order, low)
        from_above = special.gammaincc(order, low) - special.gammaincc(order, high)
        damage = damage + scale**m / a * special.gamma(order) * np.where(low > order, from_above, from_below)
        top = bottom
    return damage


def cells(rao, scatter, knots, mains=None, probabilities=None):
    """m0 and the cycles in a year, each as [detail, Hs, period, main heading]."""
    if mains is None:
        mains, probabilities = rao["headings_deg"], circle_shares(rao["headings_deg"])
    sea = (scatter["period_type"], scatter.get("peak_enhancement", 1.0))
    spectra = (wave_spectrum(rao["frequencies_rad_s"], 1, period, *sea) for period in scatter["periods_s"])
    by_period = [moments(rao, spectrum, mains, scatter.get("spreading_exponent"), knots) for spectrum in spectra]
    m0, m2 = np.stack(by_period, axis=2)[:, :, None] * np.square(scatter["hs_m"])[:, None, None]
    occurrences = np.asarray(scatter["occurrences"], float)
    seconds = YEAR_S * (occurrences / occurrences.sum())[..., None] * np.asarray(probabilities)
    with np.errstate(invalid="ignore"):
        return np.maximum(m0, 1e-300), np.nan_to_num(seconds * np.sqrt(m2 / m0) / (2 * np.pi))


def cell_damage_per_year(rao, scatter, curve, knots, **headings):
    m0, cycles = cells(rao, scatter, knots, **headings)
    with np.errstate(over="ignore"):
        return cycles * rayleigh_damage_per_cycle(m0, curve)


def damage_per_year(rao, scatter, curve, knots, **headings):
    return cell_damage_per_year(rao, scatter, curve, knots, **headings).sum(axis=(1, 2, 3))
