"""Made-up inputs for the spectral tests."""

import numpy as np

FREQUENCIES = np.linspace(0.2, 2.0, 37)
HEADINGS = np.arange(0.0, 360, 15)

CURVE = {"segments": [{"slope": 3, "log_a": 12.164, "knee_cycles": 1e7}, {"slope": 5, "log_a": 15.606}]}
SCATTER = {
    "hs_m": [1.0, 3.0, 6.0, 10.0],
    "periods_s": [6.0, 8.5, 11.0],
    "occurrences": [[300, 200, 20], [100, 250, 60], [2, 40, 20], [0, 3, 5]],
    "period_type": "tz",
    "spectrum": "bretschneider",
    "spreading_exponent": 2,
}


def make_rao(heights=(30.0, 12.0, 2.0), frequencies=FREQUENCIES, headings=HEADINGS, skew_deg=25, **fields):
    """A smooth hump for each detail. Without skew, both sides of the ship are alike."""
    heights = np.asarray(heights, float)[:, None, None]
    peaks = np.linspace(0.5, 0.7, len(heights))[:, None, None]
    beta = np.radians(np.asarray(headings, float)[:, None] - skew_deg)
    amplitudes = heights * (0.6 - 0.1 * np.cos(beta) + 0.3 * np.cos(2 * beta))
    amplitudes = amplitudes * np.exp(-((np.log(frequencies / peaks) / 0.45) ** 2))
    return {"frequencies_rad_s": frequencies, "headings_deg": headings, "amplitudes_mpa_per_m": amplitudes} | fields


def make_request(rao=None, condition=None, **fields):
    """One year in one condition at 15 knots."""
    condition = {"fraction": 1, "speed_knots": 15, "rao": make_rao() if rao is None else rao} | (condition or {})
    return {"design_life_years": 1, "scatter": SCATTER, "sn_curve": CURVE, "conditions": [condition]} | fields


def scaled(rao, factors):
    return rao | {"amplitudes_mpa_per_m": rao["amplitudes_mpa_per_m"] * np.reshape(factors, (-1, 1, 1))}


def codes(result):
    return [notice.code for notice in result.notices]
