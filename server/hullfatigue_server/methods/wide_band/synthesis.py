"""Gaussian stress histories from a spectrum, as periodic records with random phases."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.spectral.calculation.lines import Lines

_LEAST_SAMPLES_PER_PERIOD = 12  # of the top frequency
_SHARE_OF_M2_BELOW_TOP = 0.99
_LEAST_RECORDS = 16  # for a usable standard error
_RECORD_SAMPLES = (2**8, 2**20)  # the longest takes some 30 ms, after which cancellation is seen


class Sampling(NamedTuple):
    """Of each detail."""

    records: Floats
    samples: Floats  # in a record


def sampling_for(call: Call, lines: Lines, duration_s: float) -> Sampling:
    order = np.argsort(lines.highs_rad_s, kind="stable")
    top_rad_s = np.empty(len(lines.variances_mpa2))
    for block in call.blocks(top_rad_s.size, order.size):
        m2_below = np.cumsum((lines.variances_mpa2[block] * lines.frequencies_rad_s**2)[:, order], axis=1)
        tops = np.argmax(m2_below >= _SHARE_OF_M2_BELOW_TOP * m2_below[:, -1:], axis=1)
        top_rad_s[block] = lines.highs_rad_s[order[tops]]
    needed = duration_s * top_rad_s / (2 * np.pi) * _LEAST_SAMPLES_PER_PERIOD
    samples = np.exp2(np.ceil(np.log2(np.clip(needed / _LEAST_RECORDS, *_RECORD_SAMPLES))))
    return Sampling(np.maximum(np.ceil(needed / samples), _LEAST_RECORDS), samples)


def harmonic_variances(lines: Lines, record_s: float, samples: int) -> Floats:
    """One detail's variance at each harmonic of a record, from the zeroth, which is no part of any cycle."""
    step_rad_s = 2 * np.pi / record_s
    count = int(min(lines.highs_rad_s.max() / step_rad_s + 3, samples // 2))
    variances: Floats = lines.binned(step_rad_s, count)[0]
    variances[0] = 0
    return variances


def effective_harmonics(variances: Floats) -> float:
    """How many equal harmonics the stress, or else its rate, amounts to. Too few are not Gaussian."""
    shares = [part / part.sum() for part in (variances, variances * np.arange(variances.size) ** 2.0)]
    return float(np.nan_to_num(1 / np.max([np.sum(share**2) for share in shares])))


def histories(variances: Floats, samples: int, records: int, seed: int) -> Iterator[Floats]:
    """Amplitudes are fixed, so that every record has the spectrum's variance and the damage scatters less."""
    random, half_amplitudes = np.random.default_rng(seed), np.sqrt(variances / 2)
    for _ in range(records):
        phases = np.exp(2j * np.pi * random.random(variances.size))
        yield np.fft.irfft(half_amplitudes * phases, samples, norm="forward")


def turning_points(record: Floats) -> Floats:
    """Of a periodic record, each from a parabola through three samples, since a peak falls between them."""
    rises = np.diff(record, prepend=record[-1], append=record[0])
    turns = np.flatnonzero(np.diff(rises > 0))
    before, after = rises[turns], rises[turns + 1]
    return record[turns] + (before + after) ** 2 / (8 * (before - after))
