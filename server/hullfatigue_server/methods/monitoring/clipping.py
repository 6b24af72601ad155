"""Whether a gauge keeps standing at its highest or its lowest stress, as it does at the end of its range."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls.types import Flags, Floats, Indices
from hullfatigue_server.methods.monitoring.minutes import Minutes

NONE_YET_MPA = -1e31

_FEWEST_MINUTES = 4  # a sea reaches its record once
_LEAST_RANGE_MPA = 10


@dataclass
class Clipping:
    extremes_mpa: Floats  # [side, gauge]: the highest stress, and the negative of the lowest
    minutes: Indices

    @classmethod
    def none(cls, gauges: int) -> "Clipping":
        return cls(np.full((2, gauges), NONE_YET_MPA), np.zeros((2, gauges), np.int64))

    def add(self, minutes: Minutes, is_new: Flags) -> None:
        by_minute_mpa = np.where(is_new, [minutes.highest_mpa, -minutes.lowest_mpa], np.nan)
        extremes_mpa = np.fmax(self.extremes_mpa, np.fmax.reduce(by_minute_mpa, 2))
        self.minutes[extremes_mpa > self.extremes_mpa] = 0
        self.extremes_mpa = extremes_mpa
        is_lively = minutes.highest_mpa - minutes.lowest_mpa > _LEAST_RANGE_MPA
        reaches = (by_minute_mpa == extremes_mpa[:, :, None]) & is_lively
        for side, gauge in np.argwhere(reaches.any(axis=2)).tolist():
            is_at = minutes.samples.stress_mpa[gauge] == extremes_mpa[side, gauge] * (1 - 2 * side)
            stands = np.concatenate(([False, False], is_at[2:] & is_at[1:-1] & is_at[:-2]))[: is_at.size]
            self.minutes[side, gauge] += np.sum(np.logical_or.reduceat(stands, minutes.starts) & reaches[side, gauge])

    def levels_mpa(self, gauge: int) -> list[float]:
        return list((self.extremes_mpa[:, gauge] * [1, -1])[self.minutes[:, gauge] >= _FEWEST_MINUTES])
