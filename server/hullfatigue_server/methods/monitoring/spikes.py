"""Steps from one sample to the next that no hull makes."""

import numpy as np

from hullfatigue_server.calls.types import Flags, Floats, Indices
from hullfatigue_server.methods.monitoring.minutes import means_by_minute
from hullfatigue_server.methods.monitoring.samples import MINUTE_US, Samples, runs_in

STEPS_AROUND_A_SPIKE = 16  # within which the steps lie that it is compared with

_LEAST_STEP_MPA = 20
_OVER_THE_MINUTES_MEAN = 8
# Whipping starts fast too, but goes on. A spike stands out from the steps beside it, and a burst from those beyond.
_BESIDE, _OVER_THOSE_BESIDE = np.r_[-5:0, 1:6], 4
_BEYOND, _OVER_THOSE_BEYOND = np.r_[-15:-6, 7:16], 8
_WIDEST_SPIKE = 5  # samples


class Steps:
    """`gauges` and `samples` say where each sudden step arrives."""

    def __init__(self, marked: Samples, step_us: int) -> None:
        self._marked, self._step_us = marked, step_us
        self._sizes_mpa = sizes_mpa = np.empty_like(marked.stress_mpa)
        sizes_mpa[:, 0] = np.nan
        np.abs(
            np.subtract(marked.stress_mpa[:, 1:], marked.stress_mpa[:, :-1], out=sizes_mpa[:, 1:]), out=sizes_mpa[:, 1:]
        )
        marks = np.flatnonzero(np.diff(marked.times_us) == 0)  # of jumps in time, which two steps bridge
        widths = np.maximum((marked.times_us[marks] - marked.times_us[marks - 1]) / (2 * step_us), 1)
        sizes_mpa[:, np.append(marks, marks + 1)] /= np.tile(widths, 2)
        gauges, samples = np.divmod(np.flatnonzero(sizes_mpa > _LEAST_STEP_MPA), sizes_mpa.shape[1])
        starts = runs_in(marked.times_us // MINUTE_US)
        # As [gauge, minute]. Without any large step they are too small to matter.
        self.means_mpa = means_by_minute(sizes_mpa, starts) if samples.size else np.zeros((len(sizes_mpa), starts.size))
        means_mpa = self.means_mpa[gauges, np.searchsorted(starts, samples, "right") - 1]
        stands_out = sizes_mpa[gauges, samples] > _OVER_THE_MINUTES_MEAN * means_mpa
        self.gauges, self.samples = gauges[stands_out], samples[stands_out]
        least_mpa = np.fmin(_OVER_THOSE_BESIDE * self._around(_BESIDE), _OVER_THOSE_BEYOND * self._around(_BEYOND))
        is_sudden = sizes_mpa[self.gauges, self.samples] > least_mpa
        self.gauges, self.samples = self.gauges[is_sudden], self.samples[is_sudden]

    def _around(self, offsets: Indices) -> Floats:
        """The third largest, since two may be the spike's way back and another spike. NaN if most are missing."""
        times_us, wanted = self._marked.times_us, self.samples[:, None] + offsets
        at = wanted.clip(0, times_us.size - 1)
        is_near = (at == wanted) & (
            np.abs(times_us[at] - times_us[self.samples, None]) < STEPS_AROUND_A_SPIKE * self._step_us
        )
        sizes_mpa = np.where(is_near, self._sizes_mpa[self.gauges[:, None], at], np.nan)
        is_known = np.isfinite(sizes_mpa).sum(axis=1) > (offsets.size // 2 if offsets is _BEYOND else 0)
        return np.where(is_known, np.sort(np.nan_to_num(sizes_mpa))[:, -3], np.nan)

    def remove_spikes(self) -> tuple[Flags, Flags]:
        """Draws a line across each short run of sudden steps that ends where it began.

        Marks the first step of each such run, and the steps that are left.
        """
        gauges, samples = self.gauges, self.samples
        is_first, is_left = np.zeros(samples.size, bool), np.ones(samples.size, bool)
        breaks = np.flatnonzero((np.diff(gauges) > 0) | (np.diff(samples) > _WIDEST_SPIKE)) + 1
        for run in np.split(np.arange(samples.size), breaks) if samples.size else ():
            spike = self._marked.stress_mpa[gauges[run[0]], samples[run[0]] - 1 : samples[run[-1]] + 1]
            if spike.size <= _WIDEST_SPIKE + 2 and abs(spike[-1] - spike[0]) < np.abs(np.diff(spike)).max() / 2:
                spike[:] = np.linspace(spike[0], spike[-1], spike.size)
                is_first[run[0]], is_left[run] = True, False
        return is_first, is_left
