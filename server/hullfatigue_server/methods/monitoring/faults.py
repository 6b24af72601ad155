"""What gauges and loggers do wrong: spikes, noise, flat lines, clipping, drift and a changing time step."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Flags, Floats, Indices
from hullfatigue_server.methods.monitoring.clipping import Clipping
from hullfatigue_server.methods.monitoring.minutes import Minutes, means_by_minute
from hullfatigue_server.methods.monitoring.samples import (
    JUMP_IN_STEPS,
    MINUTE_US,
    SECOND_US,
    Samples,
    in_words,
    runs_in,
)
from hullfatigue_server.methods.monitoring.spikes import Steps
from hullfatigue_server.methods.monitoring.trend import Trend

_FLAT_MPA = 1e-3
_QUIET_MPA, _LIVELY_MPA = 0.5, 20  # of a gauge, and of another at the same time
_FEWEST_FLAT_MINUTES = 3
_NOISY_STEP_MPA, _NOISY_MPA_PER_S = 40, 200  # as in a whole minute of vibration with a range of 200 MPa
_FEWEST_ODD_STEPS = 20


class Fault(IntEnum):
    """The rows of a stored state, whose order must not change."""

    SUDDEN_STEP = 0
    REMOVED_SPIKE = 1
    FLAT_MINUTE = 2
    ODD_TIME_STEP = 3
    NOISY_MINUTE = 4


# The notice's code, what is counted, and how many it takes.
_COUNTED = {
    Fault.SUDDEN_STEP: ("gauge-spike", "jump", 1),
    Fault.REMOVED_SPIKE: ("spikes-removed", "spike", 1),
    Fault.FLAT_MINUTE: ("gauge-flat", "minute", _FEWEST_FLAT_MINUTES),
    Fault.NOISY_MINUTE: ("gauge-noisy", "minute", 1),
}
_MESSAGES = {
    "gauge-spike": "The stress jumps between two samples, far more than around them. Each jump was counted as a range. "
    "`remove_spikes` leaves out those that return within five samples.",
    "spikes-removed": "Spikes were replaced by a straight line.",
    "gauge-flat": "The gauge shows no change. That time counts as calm; if the gauge was dead, mark it as missing.",
    "gauge-noisy": "The stress changes faster than a hull can. That was counted; check the wiring and the unit.",
    "gauge-drift": "The mean stress moves one way through the record. Unless the loading did so, check the gauge.",
    "gauge-clipped": "The stress often stops at one extreme, as at the end of a gauge's range. The damage is too low.",
    "time-uneven": "The time step changes. Longer steps count as outages, and shorter ones spoil the vibration share. "
    "To count all samples, give the longest `time_step_s`.",
}


@dataclass
class Faults:
    counts: Indices  # [fault, gauge]
    firsts_us: Indices
    trend: Trend
    clipping: Clipping

    @classmethod
    def none(cls, gauges: int) -> "Faults":
        counts = np.zeros((len(Fault), gauges), np.int64)
        return cls(counts, counts.copy(), Trend.none(gauges), Clipping.none(gauges))

    def add(self, fault: Fault, gauges: Indices, times_us: Indices) -> None:
        """The findings are in the order of their gauges, and then of time."""
        found, firsts, counts = np.unique(gauges, return_index=True, return_counts=True)
        is_first = self.counts[fault, found] == 0
        self.firsts_us[fault, found[is_first]] = times_us[firsts[is_first]]
        self.counts[fault, found] += counts

    def screen_spikes(self, marked: Samples, new: slice, step_us: int, *, remove: bool) -> None:
        """Looks at all samples, and keeps the findings among the new. `remove` changes the samples."""
        steps = Steps(marked, step_us)
        is_new = (new.start <= steps.samples) & (steps.samples < new.stop)
        removed, left = steps.remove_spikes() if remove else (False, True)
        for fault, kept in ((Fault.SUDDEN_STEP, is_new & left), (Fault.REMOVED_SPIKE, is_new & removed)):
            self.add(fault, steps.gauges[kept], marked.times_us[steps.samples[kept]])
        starts = runs_in(marked.times_us // MINUTE_US)
        is_noisy = steps.means_mpa > max(_NOISY_STEP_MPA, _NOISY_MPA_PER_S * step_us / SECOND_US)
        gauges, noisy = np.nonzero(is_noisy & (new.start <= starts) & (starts < new.stop))
        self.add(Fault.NOISY_MINUTE, gauges, marked.times_us[starts[noisy]])

    def screen_times(self, times_us: Indices, new: slice, step_us: int) -> None:
        """One jump is an outage. Jump after jump, or short step after short step, is another sampling rate."""
        steps_us = np.diff(times_us, prepend=times_us[0] - step_us)
        is_jump = steps_us > JUMP_IN_STEPS * step_us
        is_short = steps_us * JUMP_IN_STEPS < step_us
        is_odd = (is_short & np.roll(is_short, -1)) | (is_jump & np.roll(is_jump, -1))
        odd_us = times_us[new][is_odd[new]]
        self.add(Fault.ODD_TIME_STEP, np.zeros(odd_us.size, np.int64), odd_us)  # the first gauge stands for all

    def screen_minutes(self, minutes: Minutes, is_new: Flags, start_us: int) -> None:
        has_both = np.isfinite(minutes.highest_mpa + minutes.before(minutes.highest_mpa))
        flat_mpa = np.where(np.fmax.reduce(minutes.ranges_mpa, 0) > _LIVELY_MPA, _QUIET_MPA, _FLAT_MPA)
        gauges, flat = np.nonzero(is_new & has_both & (minutes.ranges_mpa <= flat_mpa))
        self.clipping.add(minutes, is_new)
        self.add(Fault.FLAT_MINUTE, gauges, minutes.times_us[flat - 1])
        means_mpa = means_by_minute(minutes.samples.stress_mpa, minutes.starts)[:, is_new]
        self.trend.add(minutes.times_us[is_new] // MINUTE_US - start_us // MINUTE_US, means_mpa)

    def tell(self, call: Call, names: list[str], largest_range_mpa: Floats) -> None:
        for gauge, name in enumerate(names):
            for code, finding in self._findings(gauge, largest_range_mpa[gauge]):
                notice = call.note if code == "spikes-removed" else call.warn
                notice(code, _MESSAGES[code], np.array([gauge]), place=f"{name} ({finding})")
        if self.counts[Fault.ODD_TIME_STEP, 0] >= _FEWEST_ODD_STEPS:
            place = f"from {in_words(int(self.firsts_us[Fault.ODD_TIME_STEP, 0]))}"
            call.warn("time-uneven", _MESSAGES["time-uneven"], place=place)

    def _findings(self, gauge: int, largest_range_mpa: float) -> Iterator[tuple[str, str]]:
        for fault, (code, what, fewest) in _COUNTED.items():
            if (count := self.counts[fault, gauge]) >= fewest:
                yield (
                    code,
                    f"{count:,} {what}{'s' * int(count > 1)}, from {in_words(int(self.firsts_us[fault, gauge]))}",
                )
        if largest_range_mpa < plausible.NEGLIGIBLE_RANGE_MPA:
            yield "gauge-flat", "all the time"
        if drift_mpa := self.trend.drift_mpa(gauge):
            yield "gauge-drift", f"{drift_mpa:+.0f} MPa"
        for level_mpa in self.clipping.levels_mpa(gauge):
            yield "gauge-clipped", f"at {level_mpa:.4g} MPa"
