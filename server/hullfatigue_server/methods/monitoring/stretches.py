"""The time that each gauge recorded, and its outages."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls.types import Indices
from hullfatigue_server.methods.monitoring.samples import Samples, first_of_each

MOST_OUTAGES = 50  # that are kept of one gauge


@dataclass
class Outages:
    last_value_us: Indices
    counts: Indices
    longest: Indices  # rows of gauge, start and end

    @classmethod
    def none(cls, gauges: int, start_us: int) -> "Outages":
        return cls(np.full(gauges, start_us), np.zeros(gauges, np.int64), np.zeros((0, 3), np.int64))

    def follow(self, marked: Samples, new: slice) -> Indices:
        """Takes in the new samples, and returns the time that each gauge recorded with them."""
        seen = marked.part(slice(max(new.start - 1, 0), new.stop))  # a stretch may go on from the sample before
        changes = np.diff(np.isnan(seen.stress_mpa), prepend=True, append=True)
        gauges, bounds = np.divmod(np.flatnonzero(changes), changes.shape[1])
        gauges, firsts_us, lasts_us = gauges[::2], seen.times_us[bounds[::2]], seen.times_us[bounds[1::2] - 1]
        is_first = np.diff(gauges, prepend=-1) > 0
        self._add(gauges, np.where(is_first, self.last_value_us[gauges], np.roll(lasts_us, 1)), firsts_us)
        np.maximum.at(self.last_value_us, gauges, lasts_us)
        recorded_us = np.zeros_like(self.counts)
        np.add.at(recorded_us, gauges, lasts_us - firsts_us)
        return recorded_us

    def end_at(self, end_us: int) -> None:
        self._add(np.arange(self.counts.size), self.last_value_us, np.full(self.counts.size, end_us))

    def _add(self, gauges: Indices, starts_us: Indices, ends_us: Indices) -> None:
        found = np.column_stack((gauges, starts_us, ends_us))[ends_us > starts_us]
        if found.size:
            self.counts += np.bincount(found[:, 0], minlength=self.counts.size)
            rows = np.vstack((self.longest, found))
            rows = rows[np.lexsort((rows[:, 1], rows[:, 1] - rows[:, 2], rows[:, 0]))]
            self.longest = rows[first_of_each(rows[:, 0], MOST_OUTAGES)]
