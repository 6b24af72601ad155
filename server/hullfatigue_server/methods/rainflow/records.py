"""Reads the stress records of a time-domain assessment, and warns of those that look wrong."""

import math
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FRACTION, NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import life
from hullfatigue_server.methods.rainflow import counting

_HEADING = between(-360, 360)
_ROUNDING = 1e-9
_SHORTFALL_WORTH_A_NOTICE = 1e-3
_FEWEST_SAMPLES_PER_PERIOD = 10
_OTHER_LENGTH = (1.01, 1.9)  # ratios of samples that point to a trimmed record, not to another time step
_SAMPLES_JUDGED = 2**13
_OPERATIONS_PER_RECORD = 2_000_000  # what handling one in Python costs


class Record(NamedTuple):
    fields: Fields
    name: str
    probability: float
    duration_s: float
    stress_mpa: AnyArray
    rigid_stress_mpa: AnyArray | None


def read_records(request: Fields) -> list[Record]:
    request.call.reserve(operations=len(request.message.records) * _OPERATIONS_PER_RECORD)
    head_sea_only = request.message.head_sea_only
    records = [
        _read_record(record, number, head_sea_only=head_sea_only)
        for number, record in enumerate(request.children("records"), start=1)
    ]
    has_rigid = any(record.rigid_stress_mpa is not None for record in records)
    for record in records:
        if has_rigid and record.rigid_stress_mpa is None:
            raise record.fields.invalid("rigid_stress_mpa", "is required, since another record has it")
        for name, rows in (("stress_mpa", record.stress_mpa), ("rigid_stress_mpa", record.rigid_stress_mpa)):
            if rows is not None and len(rows) != len(records[0].stress_mpa):
                problem = f"has {len(rows)} details, and the first record has {len(records[0].stress_mpa)}"
                raise record.fields.invalid(name, f"{problem}; give every record a row for each detail")
    total = math.fsum(record.probability for record in records)
    if not 0 < total <= 1 + _ROUNDING:
        problem = f"the probabilities sum to {total:.10g}; as shares of the whole life they must sum to over 0"
        raise request.invalid("records", f"{problem}, and to 1 at most")
    if total < 1 - _SHORTFALL_WORTH_A_NOTICE:
        message = f"The probabilities of the records sum to {total:.4g}. The rest of the life is taken to do no damage."
        notice = request.call.warn if life.is_mostly_missing(total) else request.call.note
        notice("probabilities-incomplete", message)
    return records


def _read_record(record: Fields, number: int, *, head_sea_only: bool) -> Record:
    record.call.execution.raise_if_cancelled()
    stress_mpa = _read_samples(record, "stress_mpa")
    rigid_stress_mpa = _read_samples(record, "rigid_stress_mpa") if record.has("rigid_stress_mpa") else None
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
    for samples in (stress_mpa, rigid_stress_mpa):
        if samples is not None:
            _check_sampling(record, samples, duration_s, heading_deg)
    if rigid_stress_mpa is not None:
        fewer, more = sorted(samples.shape[1] for samples in (stress_mpa, rigid_stress_mpa))
        if _OTHER_LENGTH[0] < more / fewer < _OTHER_LENGTH[1]:
            message = "The rigid record has another number of samples. Check that it covers the same `duration_s`."
            record.call.warn("inputs-disagree", message, place=record.path)
    return Record(record, name or str(number), probability, duration_s, stress_mpa, rigid_stress_mpa)


def _read_samples(record: Fields, name: str) -> AnyArray:
    stress_mpa = counting.read_history(record, name)
    if stress_mpa.shape[1] < 2:
        problem = f"has {stress_mpa.shape[1]} samples a detail; give [sample] or [detail, sample], with at least 2"
        raise record.invalid(name, problem)
    counting.notice_if_transposed(record.call, stress_mpa)
    return stress_mpa


def _check_sampling(record: Fields, stress_mpa: AnyArray, duration_s: float, heading_deg: float | None) -> None:
    """At n samples a period, ranges lose (pi / n)^2 / 6."""
    samples_per_period = _samples_per_period(record.call, stress_mpa)
    message = (
        f"Records have under {_FEWEST_SAMPLES_PER_PERIOD} samples a period. Unless those are the peaks themselves, "
        "the damage is 5 % or more too low. Sample more finely."
    )
    record.call.warn("history-coarse", message, samples_per_period < _FEWEST_SAMPLES_PER_PERIOD)
    # The quickest detail, since drift or a change of load lengthens the period of a single one.
    period_s = np.fmin.reduce(samples_per_period) * duration_s / (stress_mpa.shape[1] - 1)
    is_following = heading_deg is not None and math.cos(math.radians(heading_deg)) > 0.1
    usual = plausible.STRESS_PERIOD_IN_FOLLOWING_SEAS if is_following else plausible.STRESS_PERIOD
    if usual.excludes(period_s):
        message = (
            f"With this `duration_s`, the stress swings with a period that waves do not give ({usual.lowest:g} to "
            f"{usual.highest:g} s). Check that it is the record's own length in seconds. For a following sea, give "
            "`heading_deg`."
        )
        record.call.warn("implausible", message, place=f"{record.path} ({period_s:.3g} s)")


def _samples_per_period(call: Call, stress_mpa: AnyArray) -> Floats:
    """At n samples a period, neighbours have the correlation cos(2 pi / n). NaN for a constant stress."""
    start = max(0, (stress_mpa.shape[1] - _SAMPLES_JUDGED) // 2)
    middle = stress_mpa[:, start : start + _SAMPLES_JUDGED]
    correlations = np.empty(len(middle))
    for block in call.blocks(*middle.shape):
        known = np.isfinite(middle[block])
        mean_mpa = np.where(known, middle[block], 0).sum(axis=1, dtype=float) / known.sum(axis=1)
        swings_mpa = middle[block] - mean_mpa[:, None]
        steps, spread = (np.nansum(values**2, axis=1) for values in (np.diff(swings_mpa), swings_mpa))
        correlations[block] = np.where(steps > 0, 1 - steps / (2 * spread), np.nan)
    return 2 * np.pi / np.arccos(np.maximum(correlations, -1))
