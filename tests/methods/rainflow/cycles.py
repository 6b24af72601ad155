"""Histories for the tests, and their cycles by the `rainflow` package."""

from collections import Counter

import numpy as np
import rainflow
from hypothesis import strategies as st

ASTM_EXAMPLE = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
# N = 1e12 / S^3
CUBIC = {"segments": {"slope": 3, "log_a": 12}}
TOTALS = ("cycles", "largest_range_mpa", "damage", "equivalent_range_mpa", "missing_samples", "histogram", "matrix")

# Few levels make many ties and plateaus.
short_histories = st.lists(st.integers(-4, 4).map(float), max_size=90)


def history(kind, size, seed=1):
    noise = np.random.default_rng(seed).normal(size=size + 40)
    if kind == "white":
        return 30 * noise[:size]
    if kind == "levels":
        return 10 * np.round(noise[:size])
    smooth = np.convolve(noise, np.hanning(41) * np.cos(np.arange(41) * 0.3), "valid")[:size]
    return {"smooth": 10 * smooth, "clipped": 10 * np.clip(np.round(smooth), -3, 3)}[kind]


def tallied(rows):
    counts = Counter()
    for range_mpa, mean_mpa, count, *_ in rows:
        if range_mpa:
            counts[range_mpa, mean_mpa] += count
    return counts


def peer_cycles(stress_mpa):
    return list(rainflow.extract_cycles(np.asarray(stress_mpa, float).tolist()))


def rows_of(result, first_index=0):
    columns = [result.ranges_mpa, result.means_mpa, result.counts]
    if result.start_indices is not None:
        columns += [result.start_indices + first_index, result.end_indices + first_index]
    return sorted(zip(*(column.tolist() for column in columns), strict=True))


def totals_of(result):
    return {name: values.tolist() for name in TOTALS if (values := getattr(result, name)) is not None}
