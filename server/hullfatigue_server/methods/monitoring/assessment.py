"""The assessment of a monitored record: counts the request's samples, and writes the response."""

from collections import defaultdict

import numpy as np

from hullfatigue.v1.monitoring_pb2 import LargestEvents, MonitoringResponse
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import quoted
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.constants import HOUR_S
from hullfatigue_server.methods.monitoring.reading import read_record
from hullfatigue_server.methods.monitoring.record import Record
from hullfatigue_server.methods.monitoring.samples import DAY_US, HOUR_US, SECOND_US, is_date
from hullfatigue_server.methods.monitoring.state import write_state
from hullfatigue_server.methods.service_so_far import ServiceSoFar

EDITION = "ASTM E1049 rainflow counting of measured stress, Palmgren-Miner sum"

_LONGEST_STEP_FOR_WAVES_US = SECOND_US
_LONGEST_STEP_FOR_VIBRATION_US = SECOND_US // 5
_LOST_IN_SHORT_GAPS, _FEWEST_SHORT_GAPS = 0.05, 5
_SHORTEST_STRETCH_S = 60  # on average, which is some seven waves
_NEARLY_ALL = 0.99  # of the damage; noise is quick too, but does little
_VALUES_PER_DAY_NAME, _VALUES_PER_OUTAGE = 10, 50


def assess(request: Fields) -> MonitoringResponse:
    call, response = request.call, MonitoringResponse()
    record, samples = read_record(request)
    if samples:
        record.extend(call, samples)
    response.state = write_state(call, record)
    if not request.message.omit_results:
        if record.end_us == record.start_us:
            raise request.invalid("stress_mpa", "has one sample of each gauge; give [gauge, sample], with at least 2")
        _put_results(request, response, record.ended(call))
    return call.finish(response, method="monitoring", edition=EDITION)


def _put_results(request: Fields, response: MonitoringResponse, record: Record) -> None:
    call, settings = request.call, record.setup.rainflow
    names = [name or f"gauge {i}" for i, name in enumerate(settings.detail_names or [""] * settings.channels, 1)]
    recorded_h = record.recorded_us_by_day.sum(axis=1) / HOUR_US
    if not recorded_h.all():
        problem = (
            f"{quoted(names[recorded_h.argmin()])} has no two values one time step apart, and so no rate of damage"
        )
        raise request.invalid("stress_mpa", f"{problem}; leave the gauge out, or check `time_step_s`")
    totals = record.count_after(call, record.measured).totals
    span_h = (record.end_us - record.start_us) / HOUR_US
    service = ServiceSoFar(record.setup.prior_damage, totals.damage(), recorded_h, span_h)

    response.detail_names.extend(settings.detail_names)
    service.put(call, response, record.setup.damage_limit)
    call.put(response.coverage, service.coverage)
    call.put(response.recorded_h, recorded_h)
    call.put(response.cycles, totals.cycles)
    call.put(response.largest_range_mpa, totals.largest_range_mpa)
    response.start_time_s, response.end_time_s = record.start_us / SECOND_US, record.end_us / SECOND_US
    response.time_step_s = record.setup.step_us / SECOND_US
    _put_days(call, response, record)
    _put_outages(call, response, record)
    _put_events(call, response.largest_events, record)
    stress_levels.check_ranges(call, totals.largest_range_mpa)
    record.faults.tell(call, names, totals.largest_range_mpa)
    _check_sampling(call, record)
    _check_short_gaps(call, record, names, service)

    assert settings.miner is not None
    call.trace("K", "stress concentration factor", settings.miner.scf)
    settings.miner.strength.trace(call)
    call.trace("D_0", "damage before the first sample", service.prior_damage)
    call.trace("D_log", "damage counted in the samples", service.logged_damage)
    if record.setup.can_filter:
        share = _put_vibration_share(call, response, record, service.logged_damage)
        is_too_quick = HOUR_S * recorded_h < plausible.STRESS_PERIOD.lowest * totals.cycles
        message = "The stress swings far faster than waves or a hull girder do. Check that the times are in seconds."
        call.warn("implausible", message, is_too_quick & (share > _NEARLY_ALL))
    call.trace("T_rec", "time recorded", recorded_h, unit="h")
    call.trace("D", "damage so far, with the outages", service.damage)


def _put_days(call: Call, response: MonitoringResponse, record: Record) -> None:
    first, gauges = record.start_us // DAY_US, record.setup.rainflow.channels
    days = np.arange(first, record.end_us // DAY_US + 1)
    call.reserve(response_values=days.size * (2 * gauges + _VALUES_PER_DAY_NAME))
    dates = np.datetime_as_string(days.astype("datetime64[D]")).tolist()
    response.day_names.extend(dates if is_date(record.start_us) else (f"day {n + 1}" for n in range(days.size)))
    damage, recorded_h = np.zeros((2, gauges, days.size))
    damage[:, record.days - first] = np.diff(record.damage_up_to_day, prepend=0).clip(0)
    recorded_h[:, record.days - first] = record.recorded_us_by_day / HOUR_US
    call.put(response.damage_by_day, damage)
    call.put(response.recorded_h_by_day, recorded_h)


def _put_outages(call: Call, response: MonitoringResponse, record: Record) -> None:
    """One that several gauges share is listed once."""
    call.put(response.outage_count, record.outages.counts)
    call.reserve(response_values=len(record.outages.longest) * _VALUES_PER_OUTAGE)
    gauges_by_time = defaultdict(list)
    for gauge, start_us, end_us in record.outages.longest.tolist():
        gauges_by_time[start_us, end_us].append(gauge)
    for (start_us, end_us), gauges in sorted(gauges_by_time.items()):
        times_s = {"start_time_s": start_us / SECOND_US, "end_time_s": end_us / SECOND_US}
        response.outages.add(detail_indices=gauges, duration_h=(end_us - start_us) / HOUR_US, **times_s)


def _put_events(call: Call, message: LargestEvents, record: Record) -> None:
    if record.events.size:
        gauges = record.events[:, 0].astype(np.int64)
        ranks = np.arange(gauges.size) - np.searchsorted(gauges, gauges)
        times_us, ranges_mpa, highest_mpa = table = np.zeros((3, record.setup.rainflow.channels, ranks.max() + 1))
        times_us[:] = record.start_us
        table[:, gauges, ranks] = record.events[:, 1:].T
        call.put(message.range_mpa, ranges_mpa)
        call.put(message.highest_mpa, highest_mpa)
        call.put(message.time_s, times_us / SECOND_US)


def _put_vibration_share(call: Call, response: MonitoringResponse, record: Record, damage: Floats) -> Floats:
    wave_damage = record.count_after(call, record.filtered).totals.damage()
    share: Floats = np.where(damage > 0, 1 - wave_damage / damage, 0.0).clip(0)
    call.put(response.vibration_share, share)
    call.trace("w_lim", "limit of the wave band", record.setup.wave_band_limit_rad_s, unit="rad/s")
    call.trace("D_wave", "damage in the low-pass-filtered samples", wave_damage)
    return share


def _check_sampling(call: Call, record: Record) -> None:
    """At n samples a period, ranges lose (pi / n)^2 / 6."""
    step_us = record.setup.step_us
    step = f"The time step is {step_us / SECOND_US:.3g} s"
    if step_us > _LONGEST_STEP_FOR_WAVES_US:
        message = "which misses the peaks of waves, so the damage is too low. Check the unit of the times."
        call.warn("history-coarse", f"{step}, {message}")
    elif step_us > _LONGEST_STEP_FOR_VIBRATION_US:
        call.note(
            "vibration-undersampled", f"{step}, which misses peaks of hull-girder vibration and part of its damage."
        )
    if not record.setup.can_filter:
        call.note("input-unused", f"{step}, which allows no filter at `wave_band_limit_rad_s`, and no vibration share.")


def _check_short_gaps(call: Call, record: Record, names: list[str], service: ServiceSoFar) -> None:
    """Each gap cuts a wave in two, which loses far more damage than its share of the time."""
    lost = 1 - service.logged_damage / record.count_after(call, record.bridged).totals.damage()
    stretches_s = HOUR_S * service.recorded_h / (record.outages.counts + 1)
    for gauge in np.flatnonzero(record.outages.counts >= _FEWEST_SHORT_GAPS).tolist():
        if lost[gauge] > _LOST_IN_SHORT_GAPS:
            advice, finding = " Set `bridge_gaps` to count on across them.", f"by {100 * lost[gauge]:.0f} %"
        elif stretches_s[gauge] < _SHORTEST_STRETCH_S:
            advice, finding = "", f"a gap every {stretches_s[gauge]:.3g} s"
        else:
            continue
        message = f"Gaps cut waves in two, so the damage is too low.{advice}"
        call.warn("record-fragmented", message, np.array([gauge]), place=f"{names[gauge]} ({finding})")
