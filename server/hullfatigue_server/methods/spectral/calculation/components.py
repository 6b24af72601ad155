"""Turns complex stress components into the amplitude of the largest principal stress over the wave cycle."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods.hot_spot import ALONG_THE_WELD
from hullfatigue_server.methods.spectral.calculation.rao import Rao

_OPERATIONS_PER_POINT = 400


class EdgeDirections(NamedTuple):
    """Which stress counts at each detail."""

    weld_normals_rad: Floats  # NaN where any direction counts
    free_edges: Flags


def principal_stress_rao(
    call: Call, sx: Rao, sy: AnyArray | None, txy: AnyArray | None, directions: EdgeDirections
) -> Rao:
    """`sy` and `txy` have the rows and the grid of `sx`. Free edges need neither."""
    call.reserve(operations=sx.amplitudes.size * _OPERATIONS_PER_POINT)
    rows, free_edges = np.arange(sx.count) if sx.rows is None else sx.rows, directions.free_edges
    sy, txy = (None if values is None else _as_complex(values) for values in (sy, txy))
    amplitudes, ignored, outweighed = _core.principal_stress_amplitudes(
        _as_complex(sx.amplitudes), sy, txy, rows, directions.weld_normals_rad, free_edges, call.execution
    )
    message = "A free edge takes sx alone as its axial stress, so its sy and txy play no part."
    call.note("input-unused", message, ignored & ~outweighed, place=sx.place)
    message = "At a free edge, sy or txy is far larger than sx, which alone counts. Check that x is along the edge."
    call.warn("stress-discarded", message, outweighed & free_edges, place=sx.place)
    call.warn("stress-discarded", ALONG_THE_WELD, outweighed & ~free_edges, place=sx.place)
    return replace(sx, amplitudes=amplitudes, rows=None)


def _as_complex(values: AnyArray) -> AnyArray:
    return np.require(values, complex, ["C_CONTIGUOUS", "ALIGNED"])
