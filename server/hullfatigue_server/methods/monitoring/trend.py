"""The mean stress of each gauge along the whole record, in a fixed number of parts, and any drift in it."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls.types import Floats, Indices

PARTS = 32

_FEWEST_PARTS = 5
_STEADY_DRIFT_MPA = 50
_ANY_DRIFT_MPA = 400  # beyond any change of loading


@dataclass
class Trend:
    minutes_in_a_part: int
    counts: Floats  # [gauge, part], of the minutes that have a mean
    sums_mpa: Floats

    @classmethod
    def none(cls, gauges: int) -> "Trend":
        return cls(1, np.zeros((gauges, PARTS)), np.zeros((gauges, PARTS)))

    def add(self, minutes: Indices, means_mpa: Floats) -> None:
        """`minutes` count from the start of the record. As it grows, pairs of parts become one."""
        while minutes[-1] >= PARTS * self.minutes_in_a_part:
            self.minutes_in_a_part *= 2
            self.counts, self.sums_mpa = _halved(self.counts), _halved(self.sums_mpa)
        parts = minutes // self.minutes_in_a_part
        np.add.at(self.counts.T, parts, np.isfinite(means_mpa).T)
        np.add.at(self.sums_mpa.T, parts, np.nan_to_num(means_mpa).T)

    def drift_mpa(self, gauge: int) -> float:
        """From the first part to the last, or 0. A change of loading takes few parts, and a drift takes many."""
        is_known = self.counts[gauge] > 0
        changes_mpa = np.diff(self.sums_mpa[gauge, is_known] / self.counts[gauge, is_known])
        whole_mpa = float(changes_mpa.sum())
        smaller_mpa = changes_mpa[np.argsort(np.abs(changes_mpa))[: 3 * changes_mpa.size // 4]]
        is_steady = is_known.sum() >= _FEWEST_PARTS and np.sign(whole_mpa) * smaller_mpa.sum() > _STEADY_DRIFT_MPA / 2
        return whole_mpa if abs(whole_mpa) > (_STEADY_DRIFT_MPA if is_steady else _ANY_DRIFT_MPA) else 0.0


def _halved(by_part: Floats) -> Floats:
    return np.pad(by_part[:, ::2] + by_part[:, 1::2], ((0, 0), (0, PARTS // 2)))
