"""Reads the frequencies and headings of an RAO, and the arrays that lie on them."""

from functools import lru_cache

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.v1 import array_pb2, rao_pb2
from hullfatigue_server.calls.allowed import between
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields, detached
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.spectral.calculation.rao import Grid
from hullfatigue_server.methods.spectral.reading.seas import HEADING_DEG

_FREQUENCY_RAD_S = between(1e-4, 1000)
_AXES = 3
_SAME_WITHIN = 1e-3  # of a detail's largest response


def on_grid(rao: Fields, name: str, values: AnyArray, grid: Grid, first_axis: str = "detail") -> AnyArray:
    """A response as [detail, heading, rising frequency]."""
    each = (grid.headings_deg.size, grid.frequencies_rad_s.size)
    if values.shape[-2:] != each or values.ndim > _AXES or not values.size:
        problem = f"has shape {list(values.shape)}; give [{first_axis}, heading, frequency] or [heading, frequency]"
        raise rao.invalid(name, f"{problem}, with {each[0]} headings and {each[1]} frequencies")
    if values.ndim < _AXES:
        values = values[None]
    for rows in grid.same_headings:
        _require_same(rao, name, values, rows, grid)
    return values if grid.frequency_order is None else values.take(grid.frequency_order, axis=-1)


def _require_same(rao: Fields, name: str, values: AnyArray, rows: tuple[int, int], grid: Grid) -> None:
    """Only one of the two is used."""
    for block in rao.call.blocks(len(values), values[0].size):
        differences = np.abs(values[block, rows[0]] * 1.0 - values[block, rows[1]]).max(axis=1)
        for detail in block.start + np.flatnonzero(differences):
            if differences[detail - block.start] > _SAME_WITHIN * np.abs(values[detail]).max():
                both = " and ".join(f"{grid.headings_deg[row]:g}" for row in rows)
                raise rao.invalid(
                    f"{name}[{detail}]", f"differs between {both} degrees, which are one heading; keep one"
                )


def read_grid(rao: Fields) -> Grid:
    message = rao.message
    try:
        return _parse_grid(message.frequencies_rad_s.SerializeToString(), message.headings_deg.SerializeToString())
    except BadFieldError as error:
        raise error.within(rao.path) from None


def grid_of(frequencies_rad_s: Floats, headings_deg: Floats) -> Grid:
    """The same object for the same values, by which its plans are found again."""
    return _parse_grid(
        *(array_pb2.Array(raw=each.tobytes()).SerializeToString() for each in (frequencies_rad_s, headings_deg))
    )


@lru_cache(maxsize=64)
def _parse_grid(frequencies: bytes, headings: bytes) -> Grid:
    parse = array_pb2.Array.FromString
    rao = detached(rao_pb2.Rao(frequencies_rad_s=parse(frequencies), headings_deg=parse(headings)))
    frequencies_rad_s = rao.vector("frequencies_rad_s", _FREQUENCY_RAD_S)
    headings_deg = rao.vector("headings_deg", HEADING_DEG)
    require_within("max_frequencies", frequencies_rad_s.size)
    require_within("max_headings", headings_deg.size)
    require_within("max_rao_points", frequencies_rad_s.size * headings_deg.size)
    for name, values in (("frequencies_rad_s", frequencies_rad_s), ("headings_deg", headings_deg)):
        distinct, counts = np.unique(values, return_counts=True)
        if distinct.size < values.size:
            raise rao.invalid(name, f"has {distinct[counts.argmax()]:g} more than once; give each value once")
    if frequencies_rad_s.size == 1:
        raise rao.invalid("frequencies_rad_s", "has one value; give enough to cover the response")
    return Grid.of(frequencies_rad_s, headings_deg)
