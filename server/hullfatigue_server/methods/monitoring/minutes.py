"""What each gauge did in each minute of the clock, and the largest events among those minutes."""

from functools import cached_property

import numpy as np

from hullfatigue_server.calls.types import Flags, Floats, Indices
from hullfatigue_server.methods.monitoring.samples import HOUR_US, MINUTE_US, Samples, first_of_each, runs_in

MOST_EVENTS = 10  # of one gauge


class Minutes:
    """Each figure is [gauge, minute], and NaN where a gauge has no value."""

    def __init__(self, samples: Samples) -> None:
        self.samples = samples
        self.starts = runs_in(samples.times_us // MINUTE_US)
        self._ends = np.append(self.starts[1:], samples.times_us.size)
        self.times_us = samples.times_us[self.starts]
        self.highest_mpa = np.fmax.reduceat(samples.stress_mpa, self.starts, 1)
        self.lowest_mpa = np.fmin.reduceat(samples.stress_mpa, self.starts, 1)
        self.follows: Flags = np.diff(self.times_us // MINUTE_US, prepend=np.nan) == 1

    def before(self, figure: Floats) -> Floats:
        """That of the minute before."""
        return np.where(self.follows, np.roll(figure, 1, 1), np.nan)

    @cached_property
    def ranges_mpa(self) -> Floats:
        """Over each minute and the one before, so that no wave is cut in two."""
        highest_mpa = np.fmax(self.highest_mpa, self.before(self.highest_mpa))
        return highest_mpa - np.fmin(self.lowest_mpa, self.before(self.lowest_mpa))

    def time_of_highest_us(self, gauge: int, minute: int) -> int:
        own = self.samples.part(slice(self.starts[minute], self._ends[minute]))
        return int(own.times_us[np.nanargmax(own.stress_mpa[gauge])])


def means_by_minute(values: Floats, starts: Indices) -> Floats:
    is_missing = np.isnan(values)
    if not is_missing.any():
        return np.add.reduceat(values, starts, 1) / np.diff(starts, append=values.shape[1])
    return np.add.reduceat(np.where(is_missing, 0, values), starts, 1) / np.add.reduceat(~is_missing, starts, 1, int)


def with_events_of(events: Floats, minutes: Minutes, is_new: Flags) -> Floats:
    """Events are rows of gauge, time, range and highest stress."""
    gauges, later = np.nonzero(is_new & np.isfinite(minutes.highest_mpa) & (minutes.ranges_mpa > 0))
    at = later - (minutes.before(minutes.highest_mpa) >= minutes.highest_mpa)[gauges, later]
    figures = (minutes.ranges_mpa[gauges, later], minutes.highest_mpa[gauges, at])
    found = _largest(np.column_stack((gauges, minutes.times_us[at], *figures)))
    for event in found:
        event[1] = minutes.time_of_highest_us(int(event[0]), int(np.searchsorted(minutes.times_us, event[1])))
    return _largest(np.vstack((events, found)))


def _largest(events: Floats) -> Floats:
    """By gauge and then by size, with one from each hour at most."""
    events = events[np.lexsort((events[:, 1], -events[:, 2], events[:, 0]))]
    gauges_and_hours = np.column_stack((events[:, 0], events[:, 1] // HOUR_US))
    events = events[np.sort(np.unique(gauges_and_hours, axis=0, return_index=True)[1])]
    return np.asarray(events[first_of_each(events[:, 0].astype(np.int64), MOST_EVENTS)])
