"""Reads a request's samples and settings, and the record that they continue."""

from dataclasses import replace

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.v1.monitoring_pb2 import MonitoringResponse
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.errors import quoted
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.monitoring.record import Record, Setup
from hullfatigue_server.methods.monitoring.samples import LATEST_S, SECOND_US, Samples, in_words, is_date, is_same_step
from hullfatigue_server.methods.monitoring.state import TIME_STEP_S, WAVE_BAND_LIMIT, read_state
from hullfatigue_server.methods.rainflow import counting
from hullfatigue_server.methods.rainflow.miner import Miner
from hullfatigue_server.methods.rainflow.settings import Settings, read_names, read_optional_miner

WAVE_BAND_LIMIT_RAD_S = 2.0

_TIME_S = between(-LATEST_S, LATEST_S)
_COPIES_OF_THE_SAMPLES = 8  # that the work holds at once


def read_record(request: Fields) -> tuple[Record, Samples | None]:
    """The record before this request, and the samples that it adds."""
    if not request.message.state:
        stress_mpa = counting.read_history(request)
        setup = _read_setup(request, len(stress_mpa), None)
        if not (samples := _read_samples(request, stress_mpa)):
            raise request.invalid("stress_mpa", "has no samples; give [sample], or [gauge, sample]")
        return Record.starting(request.call, setup, samples), samples
    record = read_state(request.call, request.message.state)
    record.setup.rainflow.check_stored(request.call)
    gauges = record.setup.rainflow.channels
    stress_mpa = counting.read_history(request) if request.has("stress_mpa") else np.empty((gauges, 0))
    if stress_mpa.size and len(stress_mpa) != gauges:
        problem = f"has {len(stress_mpa)} gauges, and `state` has {gauges}"
        raise request.invalid("stress_mpa", f"{problem}; give the same gauges, with NaN for one that is out of order")
    given = _read_setup(request, gauges, record.setup)
    _require_same(request, given, record.setup)
    record.setup = replace(record.setup, damage_limit=given.damage_limit)
    samples = _read_samples(request, stress_mpa)
    if samples:
        _require_later(request, int(samples.times_us[0]), record.end_us)
    return record, samples


def _require_later(request: Fields, first_us: int, end_us: int) -> None:
    if first_us <= end_us or is_date(first_us) != is_date(end_us):
        problem = f"is {in_words(first_us)}, and `state` has counted up to {in_words(end_us)}"
        advice = "leave out what was counted" if is_date(first_us) == is_date(end_us) else "keep to one scale of time"
        raise request.invalid("time_s[0]" if request.has("time_s") else "start_time_s", f"{problem}; {advice}")


def _read_setup(request: Fields, gauges: int, stored: Setup | None) -> Setup:
    """What the request leaves out is as stored."""
    counting.reserve_channels(request.call, 2 * gauges)
    unset = stored or Setup(Settings(gauges), np.zeros(gauges), 0, WAVE_BAND_LIMIT_RAD_S)
    details = DetailTable(request, gauges, read_names(request, gauges) or unset.rainflow.detail_names)
    miner = read_optional_miner(details) or unset.rainflow.miner or Miner.read(details)
    details.describe(MonitoringResponse())  # for its notices; the names travel in the settings
    gate_mpa = request.number("gate_mpa", NON_NEGATIVE, unset.rainflow.gate_mpa)
    step_s = request.optional_number("time_step_s", TIME_STEP_S)
    has_prior = request.has("prior_damage")
    return Setup(
        Settings(gauges, miner, gate_mpa=gate_mpa, split_at_gaps=True, detail_names=tuple(details.names)),
        np.array(request.per_detail("prior_damage", NON_NEGATIVE, gauges)) if has_prior else unset.prior_damage,
        round(step_s * SECOND_US) if step_s else unset.step_us,
        request.number("wave_band_limit_rad_s", WAVE_BAND_LIMIT, unset.wave_band_limit_rad_s),
        request.message.bridge_gaps or unset.bridge_gaps,
        request.message.remove_spikes or unset.remove_spikes,
        request.number("damage_limit", POSITIVE, unset.damage_limit),
    )


def _require_same(request: Fields, given: Setup, stored: Setup) -> None:
    if given.rainflow.detail_names != (names := stored.rainflow.detail_names):
        listed = ", ".join(map(quoted, names[:20])) or "which have no names"
        raise request.invalid("detail_names", f"differ from those of `state`, {listed}; give those, in that order")
    differs = dict.fromkeys(given.rainflow.differences(stored.rainflow), True) | {
        "prior_damage": not np.allclose(given.prior_damage, stored.prior_damage, rtol=1e-9, atol=0),
        "time_step_s": not is_same_step(given.step_us, stored.step_us),
        "wave_band_limit_rad_s": given.wave_band_limit_rad_s != stored.wave_band_limit_rad_s,
        "bridge_gaps": given.bridge_gaps != stored.bridge_gaps,
        "remove_spikes": given.remove_spikes != stored.remove_spikes,
    }
    if name := next((name for name, is_so in differs.items() if is_so), None):
        what = "sn_curve, scf or thickness_mm" if name == "sn_curve" else name
        raise request.invalid(name, f"`state` was counted with another {what}; give the same, or count all again")


def _read_samples(request: Fields, stress_mpa: AnyArray) -> Samples | None:
    if not stress_mpa.size:
        return None
    request.call.reserve(working_bytes=_COPIES_OF_THE_SAMPLES * 8 * stress_mpa.size)
    if (np.abs(stress_mpa) > FINITE.highest).any():
        FINITE.check_array(np.where(np.isnan(stress_mpa), 0.0, stress_mpa.astype(float)), "stress_mpa")
    times_s = _read_times_s(request, stress_mpa.shape)
    times_us = np.round(times_s * SECOND_US).astype(np.int64)
    if (stalls := np.diff(times_us) <= 0).any():
        index = int(stalls.argmax()) + 1
        problem = f"is {times_s[index]:.16g}, after {times_s[index - 1]:.16g}"
        raise request.invalid(f"time_s[{index}]", f"{problem}; give each sample its own time, in rising order")
    return Samples(times_us, stress_mpa.astype(float, copy=False))


def _read_times_s(request: Fields, shape: tuple[int, ...]) -> Floats:
    if request.has("time_s"):
        if request.has("start_time_s"):
            raise request.invalid("start_time_s", "is given beside time_s; leave one out")
        times_s = request.vector("time_s", _TIME_S)
        if times_s.size != shape[1]:
            problem = f"has {times_s.size} times for {shape[1]} samples"
            raise request.invalid("time_s", f"{problem}; give one for each, and stress_mpa as [gauge, sample]")
        return times_s
    if not request.has("time_step_s"):
        raise request.invalid("time_s", "is required; give the time of each sample, or time_step_s")
    if not request.message.state and shape[0] > shape[1] and not request.message.omit_results:
        raise request.invalid("stress_mpa", f"has {shape[0]} gauges of {shape[1]} samples; give it as [gauge, sample]")
    start_s = request.number("start_time_s", _TIME_S, None if request.message.state else 0.0)
    times_s = start_s + request.number("time_step_s", TIME_STEP_S) * np.arange(shape[1])
    if times_s[-1] > LATEST_S:
        raise request.invalid("time_step_s", "makes a record of centuries; give it in seconds")
    return times_s
