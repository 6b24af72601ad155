"""Long-term damage from a stress record for each sea state and heading (ABS 7/3.3)."""

import math
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.v1.time_domain_pb2 import TimeDomainResponse
from hullfatigue_server.calls.allowed import FRACTION, NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.rainflow import counting
from hullfatigue_server.methods.rainflow.low_pass import low_pass
from hullfatigue_server.methods.rainflow.miner import Miner
from hullfatigue_server.methods.rainflow.settings import Settings, read_names, read_settings

EDITION = "ABS Guidance Notes on Springing Assessment, 2017, section 7/3"

HEAD_SEA_FACTOR = 0.5

_HEADING = between(-360, 360)
_ROUNDING = 1e-9
_SHORTFALL_WORTH_A_NOTICE = 1e-3
_LOWEST_CUTOFF_CYCLES_PER_SAMPLE = 1e-5  # the filter loses its accuracy below this
_FEWEST_SAMPLES_PER_PERIOD = 10
_SAMPLES_JUDGED = 2**13
_OPERATIONS_PER_RECORD = 2_000_000  # what handling one in Python costs


class Record(NamedTuple):
    fields: Fields
    name: str
    probability: float
    duration_s: float
    stress_mpa: AnyArray


def assess(request: Fields) -> TimeDomainResponse:
    call, response = request.call, TimeDomainResponse()
    design_life_years = request.number("design_life_years", POSITIVE)
    damage_limit = request.number("damage_limit", POSITIVE, 1.0)
    band_limit_rad_s = request.optional_number("wave_band_limit_rad_s", POSITIVE)
    records = _read_records(request)
    channels = len(records[0].stress_mpa)
    counting.charge_channels(call, channels)
    call.charge(response_values=channels * len(records))
    details = DetailTable(request, channels, read_names(request, channels))
    miner = Miner.read(details)
    settings = read_settings(request, Settings(channels, miner))
    heading_factor = HEAD_SEA_FACTOR if request.message.head_sea_only else 1.0

    miner.trace(call)
    call.trace("f", "heading factor", heading_factor, clause="ABS 7/3.3")
    by_record, wave_damage = np.empty((channels, len(records))), np.zeros(channels)
    for column, record in enumerate(records):
        record_damage, recorded_s = _count(call, settings, record)
        repeats = heading_factor * record.probability * design_life_years * YEAR_S / recorded_s
        by_record[:, column] = repeats * record_damage
        if band_limit_rad_s:
            wave_damage += repeats * _wave_damage(request, settings, record, band_limit_rad_s)
    damage = by_record.sum(axis=1)

    details.describe(response)
    life.put_verdict(call, response, damage, design_life_years / damage, damage_limit)
    response.record_names.extend(record.name for record in records)
    call.put(response.damage_by_record, by_record)
    if band_limit_rad_s:
        call.put(response.wave_damage, wave_damage)
        call.put(response.vibration_share, np.where(damage > 0, 1 - wave_damage / damage, 0.0))
        factors = np.where(damage == wave_damage, 1.0, damage / wave_damage)
        call.put(response.springing_factor, factors, may_be_infinite=True)
    call.trace("D_LT", "damage over the design life", damage, clause="ABS 7/3.3")
    return call.finish(response, method="time-domain", edition=EDITION)


def _read_records(request: Fields) -> list[Record]:
    request.call.charge(operations=len(request.message.records) * _OPERATIONS_PER_RECORD)
    head_sea_only = request.message.head_sea_only
    records = [
        _read_record(record, number, head_sea_only=head_sea_only)
        for number, record in enumerate(request.children("records"), start=1)
    ]
    for record in records:
        if len(record.stress_mpa) != len(records[0].stress_mpa):
            problem = f"has {len(record.stress_mpa)} details, and the first record has {len(records[0].stress_mpa)}"
            raise record.fields.invalid("stress_mpa", f"{problem}; give every record a row for each detail")
    total = math.fsum(record.probability for record in records)
    if not 0 < total <= 1 + _ROUNDING:
        problem = f"the probabilities sum to {total:.10g}; as shares of the whole life they must sum to over 0"
        raise request.invalid("records", f"{problem}, and to 1 at most")
    if total < 1 - _SHORTFALL_WORTH_A_NOTICE:
        message = f"The probabilities of the records sum to {total:.4g}. The rest of the life is taken to do no damage."
        request.call.notice("probabilities-incomplete", message)
    return records


def _read_record(record: Fields, number: int, *, head_sea_only: bool) -> Record:
    record.call.execution.raise_if_cancelled()
    stress_mpa = counting.read_history(record)
    if stress_mpa.shape[1] < 2:
        problem = f"has {stress_mpa.shape[1]} samples a detail; give [sample] or [detail, sample], with at least 2"
        raise record.invalid("stress_mpa", problem)
    counting.notice_if_transposed(record.call, stress_mpa)
    _notice_if_coarse(record.call, stress_mpa)
    heading_deg = record.optional_number("heading_deg", _HEADING)
    if head_sea_only and heading_deg is not None and abs(heading_deg) != 180:
        raise record.invalid(
            "heading_deg", f"is {heading_deg:g}; with head_sea_only, every record is of a head sea, 180"
        )
    labels = (
        ("Hs {:g} m", record.optional_number("hs_m", NON_NEGATIVE)),
        ("T {:g} s", record.optional_number("period_s", POSITIVE)),
        ("{:g} deg", heading_deg),
    )
    name = record.message.name or " / ".join(form.format(value) for form, value in labels if value is not None)
    probability, duration_s = record.number("probability", FRACTION), record.number("duration_s", POSITIVE)
    return Record(record, name or str(number), probability, duration_s, stress_mpa)


def _notice_if_coarse(call: Call, stress_mpa: AnyArray) -> None:
    """At n samples a period, neighbours have the correlation cos(2 pi / n), and ranges lose (pi / n)^2 / 6."""
    start = max(0, (stress_mpa.shape[1] - _SAMPLES_JUDGED) // 2)
    middle = stress_mpa[:, start : start + _SAMPLES_JUDGED]
    is_coarse = np.empty(len(middle), bool)
    for block in call.blocks(*middle.shape):
        known = np.isfinite(middle[block])
        mean_mpa = np.where(known, middle[block], 0).sum(axis=1, dtype=float) / known.sum(axis=1)
        swings_mpa = middle[block] - mean_mpa[:, None]
        steps, spread = (np.nansum(values**2, axis=1) for values in (np.diff(swings_mpa), swings_mpa))
        is_coarse[block] = steps > 2 * (1 - math.cos(2 * math.pi / _FEWEST_SAMPLES_PER_PERIOD)) * spread
    message = (
        f"Records have under {_FEWEST_SAMPLES_PER_PERIOD} samples a period. Unless those are the peaks themselves,"
    )
    call.notice("history-coarse", f"{message} the damage is 5 % or more too low. Sample more finely.", is_coarse)


def _count(call: Call, settings: Settings, record: Record) -> tuple[Floats, Floats]:
    """Each detail's damage in the record, and the time that its samples cover."""
    counted = counting.count(call, settings, record.stress_mpa, path=record.fields.path_of("stress_mpa"))
    samples, missing = counted.piece.samples, counted.piece.missing_samples
    if missing.max() > samples - 2:
        problem = f"has fewer than 2 samples that are not NaN for detail {missing.argmax()}"
        raise record.fields.invalid("stress_mpa", f"{problem}; leave out the record or the detail")
    message = (
        "Records have gaps. The stretches between them were counted apart, and stand for the time in the gaps too."
    )
    call.notice("history-split", message, missing > 0)
    damage, recorded_s = counted.totals.damage(), record.duration_s * (1 - missing / samples)
    for symbol, description, values, unit, clause in (
        ("p_k", "probability", record.probability, "", "ABS 7/3.3"),
        ("T_k", "time recorded", recorded_s, "s", ""),
        ("N_T", "cycles in the record", counted.totals.cycles, "", "ABS 7/3.2"),
        ("S_max", "largest range in the record", counted.totals.largest_range_mpa, "MPa", ""),
        ("D", "damage in the record", damage, "", "ABS 7/3.1"),
    ):
        call.trace(symbol, description, values, unit=unit, clause=clause, condition=record.name)
    return damage, recorded_s


def _wave_damage(request: Fields, settings: Settings, record: Record, band_limit_rad_s: float) -> Floats:
    sampling_rad_s = 2 * math.pi * (record.stress_mpa.shape[1] - 1) / record.duration_s
    cutoff = band_limit_rad_s / sampling_rad_s
    if not _LOWEST_CUTOFF_CYCLES_PER_SAMPLE <= cutoff < 0.5:
        band = f"{_LOWEST_CUTOFF_CYCLES_PER_SAMPLE * sampling_rad_s:.4g} to under {sampling_rad_s / 2:.4g} rad/s"
        problem = f"is {band_limit_rad_s:g}, and the time step of {record.fields.path} allows {band}"
        raise request.invalid("wave_band_limit_rad_s", f"{problem}; check its duration_s, or sample it differently")
    waves_mpa = low_pass(request.call, record.stress_mpa, cutoff)
    damage = counting.count(request.call, settings, waves_mpa, path=record.fields.path_of("stress_mpa")).totals.damage()
    request.call.trace("D_wave", "damage in the low-pass-filtered record", damage, condition=record.name)
    return damage
