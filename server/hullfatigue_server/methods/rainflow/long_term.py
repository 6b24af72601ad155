"""Long-term damage from a stress record for each sea state and heading (ABS 7/3.3)."""

import math

import numpy as np

from hullfatigue.v1.time_domain_pb2 import TimeDomainResponse
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life, stress_levels
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.rainflow import counting
from hullfatigue_server.methods.rainflow.low_pass import LOWEST_CUTOFF_CYCLES_PER_SAMPLE, low_pass
from hullfatigue_server.methods.rainflow.miner import Miner
from hullfatigue_server.methods.rainflow.records import Record, read_records
from hullfatigue_server.methods.rainflow.settings import Settings, read_names, read_settings
from hullfatigue_server.methods.sn_curves import note_thickness_near_limit

EDITION = "ABS Guidance Notes on Springing Assessment, 2017, section 7/3"

HEAD_SEA_FACTOR = 0.5


_LEAST_SPRINGING_FACTOR = 0.95


def assess(request: Fields) -> TimeDomainResponse:
    call, response = request.call, TimeDomainResponse()
    design_life_years = request.number("design_life_years", POSITIVE)
    damage_limit = request.number("damage_limit", POSITIVE, 1.0)
    band_limit_rad_s = request.optional_number("wave_band_limit_rad_s", POSITIVE)
    records = read_records(request)
    channels = len(records[0].stress_mpa)
    counting.reserve_channels(call, channels)
    call.reserve(response_values=channels * len(records))
    details = DetailTable(request, channels, read_names(request, channels))
    miner = Miner.read(details)
    settings = read_settings(request, Settings(channels, miner))
    heading_factor = HEAD_SEA_FACTOR if request.message.head_sea_only else 1.0

    miner.trace(call)
    call.trace("f", "heading factor", heading_factor, clause="ABS 7/3.3")
    by_record = np.empty((channels, len(records)))
    wave_damage = np.zeros(channels) if band_limit_rad_s else None
    rigid_damage = None if records[0].rigid_stress_mpa is None else np.zeros(channels)
    for column, record in enumerate(records):
        sailed_s = heading_factor * record.probability * design_life_years * YEAR_S
        record_damage, recorded_s = _count(call, settings, record)
        repeats = sailed_s / recorded_s
        by_record[:, column] = repeats * record_damage
        if wave_damage is not None and band_limit_rad_s:
            wave_damage += repeats * _wave_damage(request, settings, record, band_limit_rad_s)
        if rigid_damage is not None:
            rigid_damage += _rigid_damage(settings, record, sailed_s)
    damage = by_record.sum(axis=1)

    note_thickness_near_limit(details, miner.strength, damage, damage_limit)
    details.describe(response)
    life.put_verdict(call, response, damage, design_life_years / damage, damage_limit)
    response.record_names.extend(record.name for record in records)
    call.put(response.damage_by_record, by_record)
    if wave_damage is not None:
        call.put(response.wave_damage, wave_damage)
        call.put(response.vibration_share, np.where(damage > 0, 1 - wave_damage / damage, 0.0))
    _put_springing_factor(call, response, damage, rigid_damage, wave_damage)
    call.trace("D_LT", "damage over the design life", damage, clause="ABS 7/3.3")
    return call.finish(response, method="time-domain", edition=EDITION)


def _put_springing_factor(
    call: Call, response: TimeDomainResponse, damage: Floats, rigid_damage: Floats | None, wave_damage: Floats | None
) -> None:
    """alpha_s is over the rigid hull's damage (ABS 7/4.1)."""
    if rigid_damage is not None:
        call.put(response.rigid_damage, rigid_damage)
        message = "The rigid records do more damage than the flexible ones. Check that the two are not swapped."
        call.warn("flexible-below-rigid", message, damage < _LEAST_SPRINGING_FACTOR * rigid_damage)
        message = "The rigid records do the same damage as the flexible ones, so the factor is not that of springing."
        call.warn("records-identical", message, (damage == rigid_damage) & (damage > 0))
        message = "The rigid records do under a twentieth of the damage. Check that both have the same units and waves."
        call.warn("inputs-disagree", message, damage > plausible.LARGEST_SPRINGING_FACTOR * rigid_damage)
    elif wave_damage is not None:
        message = (
            "`springing_factor` is over the filtered records, which keep the hull's amplification below its resonance. "
            "The rule's factor is higher. Give each record `rigid_stress_mpa` to get it."
        )
        call.warn("rigid-records-missing", message)
    if (below := wave_damage if rigid_damage is None else rigid_damage) is not None:
        call.put(response.springing_factor, np.where(damage == below, 1.0, damage / below), may_be_infinite=True)


def _count_samples(settings: Settings, record: Record, name: str) -> tuple[counting.Tally, Floats]:
    """The totals of one of the record's histories, and the time that each detail's samples cover."""
    call = record.fields.call
    counted = counting.count(call, settings, getattr(record, name), path=record.fields.path_of(name))
    samples, missing = counted.piece.samples, counted.piece.missing_samples
    if missing.max() > samples - 2:
        problem = f"has fewer than 2 samples that are not NaN for detail {missing.argmax()}"
        raise record.fields.invalid(name, f"{problem}; leave out the record or the detail")
    message = (
        "Records have gaps. The stretches between them were counted apart, and stand for the time in the gaps too."
    )
    call.note("history-split", message, missing > 0)
    stress_levels.check_ranges(call, counted.totals.largest_range_mpa, may_be_calm=True)
    return counted.totals, record.duration_s * (1 - missing / samples)


def _rigid_damage(settings: Settings, record: Record, sailed_s: float) -> Floats:
    totals, recorded_s = _count_samples(settings, record, "rigid_stress_mpa")
    damage = totals.damage()
    record.fields.call.trace("D_rigid", "damage in the rigid record", damage, clause="ABS 7/4.1", condition=record.name)
    return sailed_s / recorded_s * damage


def _count(call: Call, settings: Settings, record: Record) -> tuple[Floats, Floats]:
    """Each detail's damage in the record, and the time that its samples cover."""
    totals, recorded_s = _count_samples(settings, record, "stress_mpa")
    damage = totals.damage()
    for symbol, description, values, unit, clause in (
        ("p_k", "probability", record.probability, "", "ABS 7/3.3"),
        ("T_k", "time recorded", recorded_s, "s", ""),
        ("N_T", "cycles in the record", totals.cycles, "", "ABS 7/3.2"),
        ("S_max", "largest range in the record", totals.largest_range_mpa, "MPa", ""),
        ("D", "damage in the record", damage, "", "ABS 7/3.1"),
    ):
        call.trace(symbol, description, values, unit=unit, clause=clause, condition=record.name)
    return damage, recorded_s


def _wave_damage(request: Fields, settings: Settings, record: Record, band_limit_rad_s: float) -> Floats:
    sampling_rad_s = 2 * math.pi * (record.stress_mpa.shape[1] - 1) / record.duration_s
    cutoff = band_limit_rad_s / sampling_rad_s
    if not LOWEST_CUTOFF_CYCLES_PER_SAMPLE <= cutoff < 0.5:
        band = f"{LOWEST_CUTOFF_CYCLES_PER_SAMPLE * sampling_rad_s:.4g} to under {sampling_rad_s / 2:.4g} rad/s"
        problem = f"is {band_limit_rad_s:g}, and the time step of {record.fields.path} allows {band}"
        raise request.invalid("wave_band_limit_rad_s", f"{problem}; check its duration_s, or sample it differently")
    waves_mpa = low_pass(request.call, record.stress_mpa, cutoff)
    damage = counting.count(request.call, settings, waves_mpa, path=record.fields.path_of("stress_mpa")).totals.damage()
    request.call.trace("D_wave", "damage in the low-pass-filtered record", damage, condition=record.name)
    return damage
