"""A made-up ship whose hull girder rings at 3.1 rad/s."""

import numpy as np

from tests.methods.spectral.inputs import CURVE, SCATTER, make_rao

FREQUENCIES = np.linspace(0.21, 2.61, 121)
HEADINGS = np.arange(0.0, 360, 15)
QTF_FREQUENCIES = np.linspace(0.25, 2.2, 40)
SEA = {"hs_m": 5, "period_s": 8, "period_type": "tz", "spectrum": "bretschneider", "spreading_exponent": 2}


def encounter(frequencies, knots, headings=HEADINGS):
    """Signed, as [heading, frequency]."""
    return frequencies - frequencies**2 / 9.81 * knots * 1852 / 3600 * np.cos(np.radians(headings))[:, None]


def rigid_rao(knots, heights=(30.0, 12.0, 2.0)):
    return make_rao(heights, FREQUENCIES, HEADINGS, skew_deg=0, speed_knots=knots)


def flexible_rao(knots, heights=(30.0, 12.0, 2.0), ringing=0.1):
    rao, ratio = rigid_rao(knots, heights), np.abs(encounter(FREQUENCIES, knots)) / 3.1
    resonance = ratio**2 / np.hypot(1 - ratio**2, 0.1 * ratio) * np.exp(-((FREQUENCIES / 1.3) ** 2))
    rao["amplitudes_mpa_per_m"] += ringing * np.reshape(heights, (-1, 1, 1)) * resonance
    return rao


def make_qtf(heights=(0.6, 0.1, 0.05), frequencies=QTF_FREQUENCIES):
    first, second = frequencies[:, None], frequencies
    scale = np.reshape(heights, (-1, 1, 1, 1)) * (1 - 0.4 * np.cos(np.radians(HEADINGS)))[:, None, None]
    return {
        "frequencies_rad_s": frequencies,
        "headings_deg": HEADINGS,
        "sum_mpa_per_m2": scale * np.exp(-(((first + second - 1.7) / 0.6) ** 2)),
        "difference_mpa_per_m2": scale * 0.5 / (1 + 4 * (first - second) ** 2),
    }


def make_condition(speeds=(20,), **fields):
    raos = {"rigid_rao": list(map(rigid_rao, speeds)), "flexible_rao": list(map(flexible_rao, speeds))}
    return {"fraction": 1, "speed_knots": speeds[0] if len(speeds) == 1 else None} | raos | fields


def make_request(*conditions, **fields):
    return {"scatter": SCATTER, "sn_curve": CURVE, "conditions": list(conditions) or [make_condition()]} | fields
