"""The regular waves that loads are calculated in, and the default choice of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2, KNOT_M_S

HEADINGS_DEG = np.arange(0, 181, 15.0)  # ABS 5/2
_FREQUENCIES_RAD_S = np.arange(4, 41) / 20  # ABS 5/2
_HIGHEST_WITH_VIBRATION_RAD_S = 10  # ABS 5/3.3
_GROWTH = 1.025  # of the frequencies beyond those of 5/2
_SHORTEST_FOR_THE_RULE_M = 150  # a shorter ship responds to shorter waves
_SLOWEST_ENCOUNTER_RAD_S = 1e-3  # at zero, surge and sway have no limit
# The trapezoid rule errs by 2 exp(-2 pi / this) on a peak whose half-width the step is this share of.
_STEP_OVER_HALF_WIDTH = 0.5
_WIDENING = 0.2  # of that half-width with the distance from the peak
_SAMPLES_PER_STEP = 16


class Resonance(NamedTuple):
    frequency_rad_s: float
    damping_ratio: float


@dataclass(frozen=True, eq=False)
class Waves:
    """Every heading with every frequency, in one row. The names are those of the core."""

    shape: tuple[int, int]
    speed: float  # m/s
    frequency: Floats
    cosine: Floats
    sine: Floats
    encounter: Floats  # negative where the ship overtakes the waves
    radiated_per_m: Floats  # the wave number at which the water's reaction is taken

    @classmethod
    def of(cls, speed_knots: float, headings_deg: Floats, frequencies_rad_s: Floats, length_m: float) -> "Waves":
        speed_m_s, shape = speed_knots * KNOT_M_S, (headings_deg.size, frequencies_rad_s.size)
        cosine, sine = (np.repeat(each, shape[1]) for each in directions(headings_deg))
        frequency = np.tile(frequencies_rad_s, shape[0])
        encounter = frequency - frequency**2 / GRAVITY_M_S2 * speed_m_s * cosine
        encounter = np.copysign(np.maximum(np.abs(encounter), _SLOWEST_ENCOUNTER_RAD_S), encounter)
        # The water that passes the hull never feels a motion that is slower than its own passage.
        radiated_per_m = np.maximum(np.abs(encounter), speed_m_s / length_m) ** 2 / GRAVITY_M_S2
        return cls(shape, speed_m_s, frequency, cosine, sine, encounter, radiated_per_m)


def directions(headings_deg: Floats) -> tuple[Floats, Floats]:
    """Cosines and sines that are exactly 0 where they should be."""
    angles = np.radians(headings_deg % 360)
    return np.cos(angles) * (headings_deg % 180 != 90), np.sin(angles) * (headings_deg % 180 != 0)


def rigid_frequencies(length_m: float) -> Floats:
    return _up_to(
        min(_FREQUENCIES_RAD_S[-1] * math.sqrt(_SHORTEST_FOR_THE_RULE_M / length_m), _HIGHEST_WITH_VIBRATION_RAD_S)
    )


def _up_to(highest_rad_s: float) -> Floats:
    steps = max(math.ceil(math.log(highest_rad_s / _FREQUENCIES_RAD_S[-1], _GROWTH)), 0)
    return np.append(_FREQUENCIES_RAD_S, np.geomspace(_FREQUENCIES_RAD_S[-1], highest_rad_s, steps + 1)[1:])


FLEXIBLE_FREQUENCIES_RAD_S = _up_to(_HIGHEST_WITH_VIBRATION_RAD_S)


def refined(coarse_rad_s: Floats, resonances: Sequence[Resonance], speed_knots: float, headings_deg: Floats) -> Floats:
    """Each step of a coarse grid is divided as finely as a resonance in or near it needs, at any of the headings."""
    steps_rad_s = np.diff(coarse_rad_s)
    samples_rad_s = coarse_rad_s[:-1] + steps_rad_s * np.linspace(0, 1, _SAMPLES_PER_STEP + 1)[:, None]
    parts = np.ones(steps_rad_s.size)
    for cosine in np.unique(directions(headings_deg)[0]):
        doppler = samples_rad_s * speed_knots * KNOT_M_S * cosine / GRAVITY_M_S2
        encounter_rad_s, steepness = np.abs(samples_rad_s * (1 - doppler)), np.abs(1 - 2 * doppler)
        for frequency_rad_s, damping_ratio in resonances:
            half_widths_rad_s = np.hypot(
                damping_ratio * frequency_rad_s, _WIDENING * (encounter_rad_s - frequency_rad_s)
            )
            parts = np.maximum(parts, (steps_rad_s * steepness / half_widths_rad_s).max(axis=0) / _STEP_OVER_HALF_WIDTH)
    places = np.append(0, np.cumsum(np.ceil(parts)))
    return np.asarray(np.interp(np.arange(places[-1] + 1), places, coarse_rad_s))
