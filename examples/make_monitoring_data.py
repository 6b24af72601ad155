"""Writes the made-up logger files of the monitoring example: ten minutes each, with one file missing."""

from pathlib import Path

import numpy as np

STEP_S, FILE_S = 0.2, 600
START = np.datetime64("2026-03-01T23:40")
MICROSTRAIN_PER_MPA = 1e6 / 206_000

random = np.random.default_rng(3)
waves_rad_s, springing_rad_s = random.normal(0.7, 0.1, (60, 1)), random.normal(3.1, 0.05, (60, 1))
phases = random.uniform(0, 2 * np.pi, (2, 60, 1))

for number in (0, 1, 3):
    time_s = number * FILE_S + STEP_S * np.arange(round(FILE_S / STEP_S))
    waves, springing = np.cos(np.array([waves_rad_s, springing_rad_s]) * time_s + phases).sum(axis=1) / 30**0.5
    # A slam in the second file, and the whipping after it.
    after_s = np.maximum(time_s - 900, 0)
    bending_mpa = 4.5 * waves + springing + 14 * np.exp(-after_s / 15) * np.sin(3.1 * after_s)
    port, starboard = (MICROSTRAIN_PER_MPA * (mean + share * bending_mpa) for mean, share in ((55, 1), (48, 0.9)))
    stamps = np.datetime_as_string(START + np.round(1000 * time_s).astype("timedelta64[ms]"))
    rows = (f"{stamp[:-2]}Z,{a:.1f},{b:.1f}\n" for stamp, a, b in zip(stamps, port, starboard, strict=True))
    name = f"gauges-{stamps[0][:16].replace(':', '')}.csv"
    header = "time,deck port [microstrain],deck starboard [microstrain]\n"
    (Path(__file__).parent / "data" / name).write_text(header + "".join(rows))
