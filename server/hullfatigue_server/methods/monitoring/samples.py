"""Samples with their times. Times are whole microseconds, so that no sum of them depends on how a record is cut."""

from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.types import Floats, Indices

SECOND_US = 1_000_000
MINUTE_US = 60 * SECOND_US
HOUR_US = 60 * MINUTE_US
DAY_US = 24 * HOUR_US

LATEST_S = 9e9  # up to here a double holds every microsecond
JUMP_IN_STEPS = 1.75  # beyond what rounding of the times explains
SAMPLES_FOR_THE_STEP = 200

_EARLIEST_DATE_US = 300_000_000 * SECOND_US  # before 1980, a time counts from some other moment than 1970
_SAME_STEP = 0.01


class Samples(NamedTuple):
    times_us: Indices
    stress_mpa: Floats  # [gauge, sample], with NaN for a missing value

    def part(self, which: slice) -> "Samples":
        return Samples(self.times_us[which], self.stress_mpa[:, which])

    def followed_by(self, later: "Samples") -> "Samples":
        return Samples(np.append(self.times_us, later.times_us), np.hstack((self.stress_mpa, later.stress_mpa)))

    def index_at(self, time_us: int) -> int:
        return int(np.searchsorted(self.times_us, time_us))

    def with_jumps_marked(self, step_us: int) -> "Samples":
        """A copy with a missing value before each jump in time, which has the time of the sample after it."""
        after = np.flatnonzero(np.diff(self.times_us) > JUMP_IN_STEPS * step_us) + 1
        times_us = np.insert(self.times_us, after, self.times_us[after])
        return Samples(times_us, np.insert(self.stress_mpa, after, np.nan, 1) if after.size else self.stress_mpa.copy())

    def with_short_gaps_bridged(self, step_us: int) -> "Samples":
        """By a straight line, where they last a second at most or lack one sample."""
        is_missing = np.isnan(self.stress_mpa)
        gauges = np.flatnonzero(is_missing.any(axis=1) & ~is_missing.all(axis=1))
        bridged_mpa = self.stress_mpa.copy() if gauges.size else self.stress_mpa
        for gauge in gauges:
            known, missing = np.flatnonzero(~is_missing[gauge]), np.flatnonzero(is_missing[gauge])
            widths_us = np.concatenate(([np.inf], np.diff(self.times_us[known]), [np.inf]))
            short = missing[widths_us[np.searchsorted(known, missing)] <= max(SECOND_US, 2.25 * step_us)]
            bridged_mpa[gauge, short] = np.interp(short, known, bridged_mpa[gauge, known])
        return Samples(self.times_us, bridged_mpa)


def usual_step_us(times_us: Indices) -> int:
    """The median or, where rounded times make the steps differ, the mean without the jumps."""
    steps_us = np.diff(times_us[:SAMPLES_FOR_THE_STEP])
    median_us = int(np.quantile(steps_us, 0.5, method="lower"))
    if np.mean(is_same_step(steps_us, median_us)) > 0.9:
        return median_us
    return round(float(steps_us[steps_us <= 2 * median_us].mean()))


def is_same_step(steps_us: Indices | int, usual_us: int) -> np.ndarray:
    return np.asarray(np.abs(steps_us - usual_us) <= _SAME_STEP * usual_us)


def runs_in(keys: Indices) -> Indices:
    """Where each run of equal keys starts."""
    return np.flatnonzero(np.diff(keys, prepend=keys[:1] - 1))


def first_of_each(keys: Indices, most: int) -> np.ndarray:
    """Marks the first few of each run of sorted keys."""
    return np.arange(keys.size) - np.searchsorted(keys, keys) < most


def is_date(time_us: int) -> bool:
    return time_us > _EARLIEST_DATE_US


def in_words(time_us: int) -> str:
    if is_date(time_us):
        return f"{datetime.fromtimestamp(time_us // SECOND_US, UTC):%Y-%m-%d %H:%M:%S} UTC"
    return f"{time_us / SECOND_US:.10g} s"
