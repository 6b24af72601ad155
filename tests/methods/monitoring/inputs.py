"""Made-up records of gauges, and a separate calculation of their damage."""

from datetime import UTC, datetime

import numpy as np
import rainflow

START_S = datetime(2026, 3, 1, 23, 30, tzinfo=UTC).timestamp()
SLOPE, LOG_A = 3, 12.164
CURVE = {"segments": [{"slope": SLOPE, "log_a": LOG_A}]}
YEAR_S = 365.25 * 86400


def sea_mpa(times_s, seed=1, gauges=2, size_mpa=12):
    """Waves of about nine seconds, as [gauge, sample]."""
    rng = np.random.default_rng(seed)
    frequencies, phases = rng.normal(0.7, 0.12, (gauges, 20, 1)), rng.uniform(0, 2 * np.pi, (gauges, 20, 1))
    return 40 + size_mpa * np.cos(frequencies * (times_s - times_s[0]) + phases).sum(axis=1) / 10**0.5


def make_record(minutes=60, step_s=0.2, **sea):
    times_s = START_S + step_s * np.arange(round(60 * minutes / step_s))
    return {"time_s": times_s, "stress_mpa": sea_mpa(times_s, **sea)}


def part(record, which):
    return {"time_s": record["time_s"][which], "stress_mpa": record["stress_mpa"][:, which]}


def stretches(times_s, stress_mpa, step_s):
    known = np.flatnonzero(np.isfinite(stress_mpa))
    breaks = (np.diff(known) > 1) | (np.diff(times_s[known]) > 1.75 * step_s)
    return [(times_s[own], stress_mpa[own]) for own in np.split(known, np.flatnonzero(breaks) + 1)]


def damage_of(stress_mpa, scf=1):
    # The peer needs three samples to find a half cycle.
    cycles = rainflow.count_cycles(stress_mpa) if stress_mpa.size > 2 else [(np.ptp(stress_mpa), 0.5)]
    return sum(count * (scf * size) ** SLOPE for size, count in cycles) / 10**LOG_A
