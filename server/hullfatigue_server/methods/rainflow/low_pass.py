"""Takes hull-girder vibration out of a stress history."""

import math

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats

ORDER = 8
LOWEST_CUTOFF_CYCLES_PER_SAMPLE = 1e-5  # the filter loses its accuracy below this

_SETTLING_PERIODS = 10  # of the cut-off, in which the filter forgets how it started
_SAMPLES_AT_ONCE = 2**20
_OPERATIONS_PER_SAMPLE = 1000
_OPERATIONS_PER_STRETCH = 20_000_000  # what one call of the filter costs


def low_pass(call: Call, stress_mpa: AnyArray, cutoff_cycles_per_sample: float) -> Floats:
    """Each row through a Butterworth filter, forwards and backwards so that no peak shifts. NaN marks gaps."""
    from scipy import signal  # noqa: PLC0415 (slow to import)

    call.reserve(operations=stress_mpa.size * _OPERATIONS_PER_SAMPLE + _OPERATIONS_PER_STRETCH)
    sections = signal.butter(ORDER, cutoff_cycles_per_sample, fs=1, output="sos")
    settling = math.ceil(_SETTLING_PERIODS / cutoff_cycles_per_sample)

    steady_state = signal.sosfilt_zi(sections)[:, None]

    def filtered(rows: AnyArray) -> Floats:
        """As signal.sosfiltfilt, but in blocks of time, between which cancellation is seen."""
        # Mirrored ends keep the level. The usual point reflection would turn vibration at an end into a step.
        padding = min(settling, rows.shape[1] - 1)
        padded: Floats = np.pad(rows.astype(float, copy=False), ((0, 0), (padding, padding)), "reflect")
        for one_way in (padded, padded[:, ::-1]):
            state = steady_state * one_way[:, :1]
            for block in call.blocks(padded.shape[1], len(padded)):
                one_way[:, block], state = signal.sosfilt(sections, one_way[:, block], zi=state)
        return padded[:, padding : padding + rows.shape[1]]

    waves_mpa = np.empty(stress_mpa.shape)
    step = 1 + _SAMPLES_AT_ONCE // stress_mpa.shape[1]
    for first in range(0, len(stress_mpa), step):
        waves_mpa[first : first + step] = filtered(stress_mpa[first : first + step])

    gapped = np.flatnonzero(np.isnan(waves_mpa[:, 0]))
    changes = np.diff(np.isnan(stress_mpa[gapped]), prepend=True, append=True)
    call.reserve(operations=np.count_nonzero(changes) / 2 * _OPERATIONS_PER_STRETCH)
    rows, bounds = np.nonzero(changes)
    for row, start, end in zip(gapped[rows[::2]], bounds[::2], bounds[1::2], strict=True):
        waves_mpa[row, start:end] = filtered(stress_mpa[None, row, start:end])
    return waves_mpa
