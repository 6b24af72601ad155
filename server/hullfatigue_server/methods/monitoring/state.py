"""A record as bytes that the caller keeps. Every release must read what an earlier one wrote."""

import numpy as np

from hullfatigue import arrays
from hullfatigue.v1.monitoring_state_pb2 import MonitoringCount, MonitoringState
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE, POSITIVE, Allowed, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.sealed import require, sealed, stored_numbers, unsealed
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.monitoring.clipping import Clipping
from hullfatigue_server.methods.monitoring.faults import Fault, Faults
from hullfatigue_server.methods.monitoring.record import Record, Setup
from hullfatigue_server.methods.monitoring.samples import DAY_US, LATEST_S, SECOND_US, Samples
from hullfatigue_server.methods.monitoring.stretches import Outages
from hullfatigue_server.methods.monitoring.trend import PARTS, Trend
from hullfatigue_server.methods.rainflow import state as rainflow_state
from hullfatigue_server.methods.rainflow.counting import Piece
from hullfatigue_server.methods.rainflow.settings import Settings

FORMAT_VERSION = 1

WAVE_BAND_LIMIT = between(0.2, 100)
TIME_STEP_S = between(1e-5, 86_400)

_TIME_US = between(-LATEST_S * SECOND_US, LATEST_S * SECOND_US)
_COUNT = between(0, 2**53)
_ANY_SUM = between(-1e60, 1e60)
_OPERATIONS_PER_BYTE = 50


def write_state(call: Call, record: Record) -> bytes:
    setup = record.setup
    columns = {
        "prior_damage": setup.prior_damage,
        "tail_times_us": record.tail.times_us,
        "tail_stress_mpa": record.tail.stress_mpa,
        "days": record.days,
        "damage_up_to_day": record.damage_up_to_day,
        "recorded_us_by_day": record.recorded_us_by_day,
        "last_value_us": record.outages.last_value_us,
        "outage_counts": record.outages.counts,
        "outages": record.outages.longest,
        "events": record.events,
        "fault_counts": record.faults.counts,
        "first_faults_us": record.faults.firsts_us,
        "extremes_mpa": record.faults.clipping.extremes_mpa,
        "minutes_at_extremes": record.faults.clipping.minutes,
        "trend_counts": record.faults.trend.counts,
        "trend_sums_mpa": record.faults.trend.sums_mpa,
    }
    open_points = sum(piece.open_points.indices.size for piece in (record.measured, record.bridged, record.filtered))
    call.reserve(response_values=2 * open_points + sum(values.size for values in columns.values()))
    stored = MonitoringCount(
        measured=rainflow_state.write_state(setup.rainflow, record.measured),
        filtered=rainflow_state.write_state(setup.rainflow, record.filtered),
        bridged=rainflow_state.write_state(setup.rainflow, record.bridged),
        bridge_gaps=setup.bridge_gaps,
        damage_limit=setup.damage_limit,
        step_us=setup.step_us,
        wave_band_limit_rad_s=setup.wave_band_limit_rad_s,
        remove_spikes=setup.remove_spikes,
        start_us=record.start_us,
        tail_counted=record.tail_counted,
        trend_minutes=record.faults.trend.minutes_in_a_part,
    )
    for name, values in columns.items():
        arrays.write_raw(getattr(stored, name), values)
    return sealed(MonitoringState, FORMAT_VERSION, stored)


def read_state(call: Call, data: bytes) -> Record:
    call.reserve(operations=len(data) * _OPERATIONS_PER_BYTE)
    with unsealed(data, "state", (MonitoringState, MonitoringCount), FORMAT_VERSION, "monitoring") as stored:
        message = stored.message
        rainflow, measured = rainflow_state.read_state(call, message.measured, "measured")
        bridged, filtered = (_read_alike(call, stored, name, rainflow) for name in ("bridged", "filtered"))
        gauges = rainflow.channels
        require(rainflow.miner and rainflow.split_at_gaps and rainflow.bins == (0, 0), "measured")
        require(0 <= message.step_us <= 2 * _TIME_US.highest, "step_us")
        prior_damage = stored_numbers(stored, "prior_damage", NON_NEGATIVE, gauges)
        band_limit_rad_s = stored.number("wave_band_limit_rad_s", WAVE_BAND_LIMIT)
        choices = (message.bridge_gaps, message.remove_spikes, stored.number("damage_limit", POSITIVE))
        setup = Setup(rainflow, prior_damage, message.step_us, band_limit_rad_s, *choices)
        tail = _read_tail(stored, gauges)
        during = between(message.start_us, int(tail.times_us[-1]))
        days, damage, recorded_us = _read_days(stored, gauges, int(tail.times_us[message.tail_counted]))
        outages = Outages(
            _whole_numbers(stored, "last_value_us", during, gauges),
            _whole_numbers(stored, "outage_counts", _COUNT, gauges),
            _rows_by_gauge(stored, "outages", _TIME_US, 3, gauges).astype(np.int64),
        )
        events = _rows_by_gauge(stored, "events", _ANY_SUM, 4, gauges)
        _TIME_US.check_array(events[:, 1], "events")
        faults = Faults(
            _whole_numbers(stored, "fault_counts", _COUNT, len(Fault), gauges),
            _whole_numbers(stored, "first_faults_us", _TIME_US, len(Fault), gauges),
            _read_trend(stored, gauges),
            Clipping(
                stored_numbers(stored, "extremes_mpa", _ANY_SUM, 2, gauges),
                _whole_numbers(stored, "minutes_at_extremes", _COUNT, 2, gauges),
            ),
        )
        counted = (measured, bridged, filtered, days, damage, recorded_us, outages, events, faults)
        return Record(setup, message.start_us, tail, message.tail_counted, *counted)


def _read_alike(call: Call, stored: Fields, name: str, settings: Settings) -> Piece:
    own, piece = rainflow_state.read_state(call, getattr(stored.message, name), name)
    require(own.channels == settings.channels and not any(own.differences(settings)), name)
    return piece


def _whole_numbers(stored: Fields, name: str, allowed: Allowed, *shape: int) -> Indices:
    return stored_numbers(stored, name, allowed, *shape).astype(np.int64)


def _rows_by_gauge(stored: Fields, name: str, allowed: Allowed, width: int, gauges: int) -> Floats:
    rows = stored_numbers(stored, name, allowed, stored.real_array(name).size // width, width)
    require(np.isin(rows[:, 0], np.arange(gauges)).all(), name)
    return rows


def _read_tail(stored: Fields, gauges: int) -> Samples:
    times_us = stored.vector("tail_times_us", _TIME_US).astype(np.int64)
    stress_mpa = stored.real_array("tail_stress_mpa").astype(float, copy=False)
    require(stress_mpa.shape == (gauges, times_us.size) and (np.diff(times_us) > 0).all(), "tail_times_us")
    FINITE.check_array(stress_mpa[~np.isnan(stress_mpa)], "tail_stress_mpa")
    require(_TIME_US.lowest <= stored.message.start_us <= times_us[0], "start_us")
    require(0 <= stored.message.tail_counted < times_us.size, "tail_counted")
    return Samples(times_us, stress_mpa)


def _read_trend(stored: Fields, gauges: int) -> Trend:
    require(0 < stored.message.trend_minutes < 2**31, "trend_minutes")
    counts = _whole_numbers(stored, "trend_counts", _COUNT, gauges, PARTS).astype(float)
    sums_mpa = stored_numbers(stored, "trend_sums_mpa", _ANY_SUM, gauges, PARTS).copy()
    return Trend(stored.message.trend_minutes, counts, sums_mpa)


def _read_days(stored: Fields, gauges: int, counted_until_us: int) -> tuple[Indices, Floats, Indices]:
    count, start_us = stored.real_array("days").size, stored.message.start_us
    days = _whole_numbers(stored, "days", between(start_us // DAY_US, counted_until_us // DAY_US), count)
    require((np.diff(days) > 0).all(), "days")
    recorded_us = stored_numbers(stored, "recorded_us_by_day", _COUNT, gauges, count)
    require((recorded_us.sum(axis=1) <= counted_until_us - start_us).all(), "recorded_us_by_day")
    return days, stored_numbers(stored, "damage_up_to_day", NON_NEGATIVE, gauges, count), recorded_us.astype(np.int64)
