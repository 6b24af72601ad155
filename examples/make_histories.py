"""Writes the made-up stress histories of the rainflow and time-domain examples."""

from pathlib import Path

import numpy as np

STEP_S = 0.25
TIME_S = np.arange(0, 300 + STEP_S, STEP_S)
SPRINGING_RAD_S = 3.1


def narrow_band(random: np.random.Generator, centre_rad_s: float, width_rad_s: float) -> np.ndarray:
    """A sum of cosines with a standard deviation of 1."""
    frequencies_rad_s = random.normal(centre_rad_s, width_rad_s, (50, 1))
    phases = random.uniform(0, 2 * np.pi, (50, 1))
    return np.asarray(np.cos(frequencies_rad_s * TIME_S + phases).sum(axis=0) / 5)


for name, hs_m, encounter_rad_s in (("moderate", 2.5, 0.95), ("rough", 5.5, 0.75)):
    random = np.random.default_rng(round(10 * hs_m))
    waves_mpa = 3 * hs_m * narrow_band(random, encounter_rad_s, 0.12)
    # Below its resonance, a flexible hull amplifies the wave stress.
    rigid_mpa = waves_mpa * (1 - (encounter_rad_s / SPRINGING_RAD_S) ** 2)
    bending_mpa = waves_mpa + 1.3 * np.sqrt(hs_m) * narrow_band(random, SPRINGING_RAD_S, 0.08)
    for file, stress_mpa in ((f"history-{name}-sea.csv", bending_mpa), (f"history-{name}-sea-rigid.csv", rigid_mpa)):
        np.savetxt(
            Path(__file__).parent / "data" / file,
            np.transpose([TIME_S, 60 + 1.2 * stress_mpa, 50 + stress_mpa]),
            fmt=["%.2f", "%.1f", "%.1f"],
            delimiter=",",
            header="time [s],hatch coaming [MPa],deck longitudinal [MPa]",
            comments="",
        )
