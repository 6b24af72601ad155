"""A monitored record, counted as its samples arrive.

The filter and the screens look at the samples on both sides of a moment. So the count stops at a whole minute, some
way before the last sample, and the record keeps a tail of samples from some way before that minute.
"""

import math
from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.monitoring.faults import Faults
from hullfatigue_server.methods.monitoring.minutes import Minutes, with_events_of
from hullfatigue_server.methods.monitoring.samples import (
    DAY_US,
    MINUTE_US,
    SAMPLES_FOR_THE_STEP,
    SECOND_US,
    Samples,
    runs_in,
    usual_step_us,
)
from hullfatigue_server.methods.monitoring.spikes import STEPS_AROUND_A_SPIKE
from hullfatigue_server.methods.monitoring.stretches import Outages
from hullfatigue_server.methods.rainflow import counting
from hullfatigue_server.methods.rainflow.counting import Count, Piece
from hullfatigue_server.methods.rainflow.low_pass import LOWEST_CUTOFF_CYCLES_PER_SAMPLE, low_pass
from hullfatigue_server.methods.rainflow.settings import Settings

_SETTLING_PERIODS = 18  # of the cut-off; the filter's memory has then fallen to 3e-10
_HIGHEST_CUTOFF_CYCLES_PER_SAMPLE = 0.4
_OPERATIONS_PER_SAMPLE = 1000
_OPERATIONS_PER_DAY = 10_000_000  # what handling one in Python costs
_OPERATIONS_PER_GAUGE = 5_000_000


@dataclass(frozen=True)
class Setup:
    """What every piece of a record shares."""

    rainflow: Settings
    prior_damage: Floats
    step_us: int  # 0 while there are too few samples to tell
    wave_band_limit_rad_s: float
    bridge_gaps: bool = False
    remove_spikes: bool = False
    damage_limit: float = 1.0  # which alone may change

    @property
    def cutoff_cycles_per_sample(self) -> float:
        return self.wave_band_limit_rad_s / (2 * math.pi) * self.step_us / SECOND_US

    @property
    def can_filter(self) -> bool:
        return LOWEST_CUTOFF_CYCLES_PER_SAMPLE <= self.cutoff_cycles_per_sample <= _HIGHEST_CUTOFF_CYCLES_PER_SAMPLE

    @property
    def margin_us(self) -> int:
        """How far to either side a result depends on the samples, in whole minutes."""
        settling_us = _SETTLING_PERIODS * 2 * math.pi / self.wave_band_limit_rad_s * SECOND_US
        return MINUTE_US * math.ceil(max(settling_us, STEPS_AROUND_A_SPIKE * self.step_us) / MINUTE_US)


@dataclass
class Record:
    setup: Setup
    start_us: int
    tail: Samples
    tail_counted: int
    measured: Piece
    bridged: Piece
    filtered: Piece
    days: Indices
    damage_up_to_day: Floats  # [gauge, day]
    recorded_us_by_day: Indices
    outages: Outages
    events: Floats
    faults: Faults

    @classmethod
    def starting(cls, call: Call, setup: Setup, samples: Samples) -> "Record":
        """With none of the samples in it yet."""
        gauges, start_us = setup.rainflow.channels, int(samples.times_us[0])
        nothing = counting.count(call, setup.rainflow, None, keep_open_points=True).piece
        by_day = np.zeros(0, np.int64), np.zeros((gauges, 0)), np.zeros((gauges, 0), np.int64)
        findings = Outages.none(gauges, start_us), np.zeros((0, 4)), Faults.none(gauges)
        return cls(setup, start_us, samples.part(slice(0)), 0, nothing, nothing, nothing, *by_day, *findings)

    @property
    def end_us(self) -> int:
        return int(self.tail.times_us[-1])

    def extend(self, call: Call, samples: Samples) -> None:
        self.tail = self.tail.followed_by(samples)
        if self.setup.step_us or self.tail.times_us.size >= SAMPLES_FOR_THE_STEP:
            self._settle_step()
            until_us = (self.end_us - self.setup.margin_us) // MINUTE_US * MINUTE_US
            self._count_up_to(call, self.tail.index_at(until_us))
            first = self.tail.index_at(until_us - self.setup.margin_us - MINUTE_US)
            first = max(min(first, self.tail_counted - 1), 0)
            self.tail, self.tail_counted = self.tail.part(slice(first, None)), self.tail_counted - first

    def ended(self, call: Call) -> "Record":
        """A copy that is counted to its last sample."""
        whole = replace(self, outages=deepcopy(self.outages), faults=deepcopy(self.faults))
        whole._settle_step()
        whole._count_up_to(call, self.tail.times_us.size)
        whole.outages.end_at(self.end_us)
        return whole

    def count_after(self, call: Call, piece: Piece, stress_mpa: Floats | None = None) -> Count:
        samples = None if stress_mpa is None else np.ascontiguousarray(stress_mpa)
        return counting.count(call, self.setup.rainflow, samples, earlier=[piece], keep_open_points=True)

    def _settle_step(self) -> None:
        self.setup = replace(self.setup, step_us=self.setup.step_us or usual_step_us(self.tail.times_us))

    def _count_up_to(self, call: Call, end: int) -> None:
        if end <= self.tail_counted:
            return
        setup, times_us = self.setup, self.tail.times_us
        work = self.tail.stress_mpa.size * _OPERATIONS_PER_SAMPLE + setup.rainflow.channels * _OPERATIONS_PER_GAUGE
        call.reserve(operations=work)
        self.faults.screen_times(times_us, slice(self.tail_counted, end), setup.step_us)
        marked = self.tail.with_jumps_marked(setup.step_us)
        new = slice(marked.index_at(times_us[self.tail_counted]), marked.index_at(times_us[end - 1] + 1))
        bridged = marked.with_short_gaps_bridged(setup.step_us)  # since a spike often comes beside a gap
        self.faults.screen_spikes(bridged, new, setup.step_us, remove=setup.remove_spikes)
        if setup.remove_spikes:
            np.copyto(marked.stress_mpa, bridged.stress_mpa, where=~np.isnan(marked.stress_mpa))
        minutes = Minutes(marked)
        is_new = (new.start <= minutes.starts) & (minutes.starts < new.stop)
        self.faults.screen_minutes(minutes, is_new, self.start_us)
        self.events = with_events_of(self.events, minutes, is_new)
        counted = bridged if setup.bridge_gaps else marked
        self._count_days(call, counted, new)
        self.bridged = self.count_after(call, self.bridged, bridged.stress_mpa[:, new]).piece
        if setup.can_filter:
            # The filter says little about a few samples by themselves, so it always runs across the shortest gaps.
            waves_mpa = low_pass(call, bridged.stress_mpa, setup.cutoff_cycles_per_sample)
            waves_mpa[np.isnan(counted.stress_mpa)] = np.nan
            self.filtered = self.count_after(call, self.filtered, waves_mpa[:, new]).piece
        self.tail_counted = end

    def _count_days(self, call: Call, marked: Samples, new: slice) -> None:
        starts = new.start + runs_in(marked.times_us[new] // DAY_US)
        days, gauges = marked.times_us[starts] // DAY_US, self.setup.rainflow.channels
        call.reserve(
            operations=days.size * (_OPERATIONS_PER_DAY + gauges * 1e4), response_values=2 * gauges * days.size
        )
        damage, recorded_us = np.empty((gauges, days.size)), np.empty((gauges, days.size), np.int64)
        for day, own in enumerate(map(slice, starts, [*starts[1:], new.stop])):
            count = self.count_after(call, self.measured, marked.stress_mpa[:, own])
            self.measured, damage[:, day] = count.piece, count.totals.damage()
            recorded_us[:, day] = self.outages.follow(marked, own)
        done = int(np.searchsorted(self.days, days[0]))  # the last may go on
        recorded_us[:, 0] += self.recorded_us_by_day[:, done:].sum(axis=1)
        self.days = np.append(self.days[:done], days)
        self.damage_up_to_day = np.hstack((self.damage_up_to_day[:, :done], damage))
        self.recorded_us_by_day = np.hstack((self.recorded_us_by_day[:, :done], recorded_us))
