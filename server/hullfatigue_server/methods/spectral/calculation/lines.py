"""A stress spectrum as lines, each with the variance of one point of a grid and the band that the point stands for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullfatigue_server.calls.types import Floats


@dataclass(frozen=True)
class Lines:
    frequencies_rad_s: Floats
    lows_rad_s: Floats
    highs_rad_s: Floats
    variances_mpa2: Floats  # [detail, line]

    @classmethod
    def between(cls, frequencies_rad_s: Floats, starts_rad_s: Floats, ends_rad_s: Floats, variances: Floats) -> "Lines":
        """From signed frequencies on any axes, which `variances` has after its detail axis."""
        starts, ends = np.abs(starts_rad_s), np.abs(ends_rad_s)
        lows = np.where(starts_rad_s * ends_rad_s < 0, 0, np.minimum(starts, ends))
        by_line = np.ascontiguousarray(variances).reshape(len(variances), frequencies_rad_s.size)
        return cls(np.abs(frequencies_rad_s).ravel(), lows.ravel(), np.maximum(starts, ends).ravel(), by_line)

    @classmethod
    def joined(cls, parts: Sequence["Lines"]) -> "Lines":
        return cls(
            np.concatenate([part.frequencies_rad_s for part in parts]),
            np.concatenate([part.lows_rad_s for part in parts]),
            np.concatenate([part.highs_rad_s for part in parts]),
            np.concatenate([part.variances_mpa2 for part in parts], axis=1),
        )

    def scaled(self, stress_factors: Floats) -> "Lines":
        return replace(self, variances_mpa2=self.variances_mpa2 * stress_factors[:, None] ** 2)

    def of_details(self, details: slice) -> "Lines":
        return replace(self, variances_mpa2=self.variances_mpa2[details])

    def weighted_sum(self, weights: Floats) -> Floats:
        return np.asarray((self.variances_mpa2 * weights).sum(axis=1))

    def binned(self, step_rad_s: float, count: int) -> Floats:
        """The variance nearest to each of `count` multiples of a step, from 0, as [detail, bin].

        A line is spread evenly over its band, or over one step about its frequency if that is wider. What lies
        higher is left out.
        """
        widths = np.maximum((self.highs_rad_s - self.lows_rad_s) / step_rad_s, 1)
        middles = np.where(widths > 1, (self.highs_rad_s + self.lows_rad_s) / 2, self.frequencies_rad_s) / step_rad_s
        # Bin k runs from k to k + 1 on this scale. A band raises the density where it starts, and lowers it again.
        edges = np.clip(middles + 0.5 + np.array([[-0.5], [0.5]]) * widths, 0, count)
        bins = edges.astype(np.int64)
        changes = (self.variances_mpa2 / widths)[:, None] * np.array([[1], [-1]])
        details, columns = len(changes), count + 2
        places = (bins + columns * np.arange(details)[:, None, None]).ravel()
        steps = np.bincount(places, (changes * (bins + 1 - edges)).ravel(), details * columns)
        steps = steps + np.bincount(places + 1, (changes * (edges - bins)).ravel(), details * columns)
        variances: Floats = steps.reshape(details, columns)[:, :count].cumsum(axis=1, dtype=float)
        return np.maximum(variances, 0)

    def density(self, step_rad_s: float, count: int) -> Floats:
        """The same as a one-sided spectrum, whose area by the trapezoid rule is the variance."""
        density = self.binned(step_rad_s, count) / step_rad_s
        density[:, 0] *= 2  # the first bin is half as wide
        return density


def band_edges(frequencies_rad_s: Floats) -> Floats:
    """Between which each point of a grid counts in the trapezoid rule."""
    middles = (frequencies_rad_s[:-1] + frequencies_rad_s[1:]) / 2
    return np.concatenate([frequencies_rad_s[:1], middles, frequencies_rad_s[-1:]])
