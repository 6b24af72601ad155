"""Reads RAOs, and puts their details in one order."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.v1 import array_pb2, rao_pb2
from hullfatigue_server.calls.allowed import SECTION_MODULUS_M3, SPEED_KNOTS, between
from hullfatigue_server.calls.details import require_distinct
from hullfatigue_server.calls.errors import BadFieldError, quoted
from hullfatigue_server.calls.fields import Fields, detached
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.methods.spectral.calculation.rao import COMPONENTS, Grid, Rao
from hullfatigue_server.methods.spectral.reading.seas import HEADING_DEG

_FREQUENCY_RAD_S = between(1e-4, 1000)
_WATER_DEPTH_M = between(0.1, 1e6)
_MPA_PER_KNM_M3 = 1e-3
_AXES = 3
_SAME_WITHIN = 1e-3  # of a detail's largest response


class RaoEntry(NamedTuple):
    """Its QTF and its other stress components are read from `fields` only if the RAO is used."""

    rao: Rao
    fields: Fields


def read_raos(
    owner: Fields, name: str = "rao", first: Rao | None = None, *, with_qtf: bool = False, with_components: bool = False
) -> list[RaoEntry]:
    """The RAOs of a repeated field, with their details in the order of `first`, or else of the first of them.

    A method that takes stress components must then call resolve_components.
    """
    entries = [RaoEntry(_read_rao(fields, with_qtf, with_components), fields) for fields in owner.children(name)]
    for entry in entries if first else entries[1:]:
        _take_order(entry.rao, first or entries[0].rao)
    return entries


def _take_order(rao: Rao, first: Rao) -> None:
    if rao.names and first.names and rao.names != first.names:
        positions = {name: index for index, name in enumerate(rao.names)}
        if odd := positions.keys() ^ set(first.names):
            problem = f"{quoted(min(odd))} is in only one of this RAO and {first.place}"
            raise rao.invalid("detail_names", f"{problem}; give every RAO the same details and detail_names")
        order = np.array([positions[name] for name in first.names])
        rao.rows = order if rao.rows is None else rao.rows[order]
        rao.mpa_per_unit = None if rao.mpa_per_unit is None else rao.mpa_per_unit[order]
    elif rao.count != first.count:
        problem = f"has {rao.count} details where {first.place} has {first.count}"
        raise rao.invalid(rao.response, f"{problem}; give every RAO the same details")
    elif rao.names and not first.names:
        raise first.invalid("detail_names", f"is required, since {rao.place} names its details")


def _response_field(rao: Fields, with_components: bool) -> str:
    has = rao.has
    is_moment = has("moments_knm_per_m")
    by_component = has("sx_mpa_per_m") or has("sy_mpa_per_m") or has("txy_mpa_per_m")
    if is_moment + by_component + has("amplitudes_mpa_per_m") != 1 or (by_component and not with_components):
        kinds = "amplitudes_mpa_per_m, or moments_knm_per_m and section_modulus_m3"
        others = f", or {', '.join(COMPONENTS)}" if with_components else ". This method takes no stress components"
        raise rao.invalid("", f"needs one response: {kinds}{others}")
    return "moments_knm_per_m" if is_moment else COMPONENTS[0] if by_component else "amplitudes_mpa_per_m"


def _read_rao(rao: Fields, with_qtf: bool, with_components: bool) -> Rao:
    if not with_qtf and rao.has("second_order"):
        raise rao.invalid("second_order", "serves only short-term, springing and simulate; leave it out here")
    grid = read_grid(rao)
    field = _response_field(rao, with_components)
    is_moment = field == "moments_knm_per_m"
    given = rao.unchecked_array(field) if field in COMPONENTS else rao.real_array(field)
    amplitudes = on_grid(rao, field, given, grid)
    count, rows, mpa_per_unit = len(amplitudes), None, None
    if is_moment:
        if count == 1 and (moduli := rao.array("section_modulus_m3", SECTION_MODULUS_M3)).size > 1:
            count, rows = moduli.size, np.zeros(moduli.size, np.int64)
        mpa_per_unit = _MPA_PER_KNM_M3 / rao.per_detail("section_modulus_m3", SECTION_MODULUS_M3, count)
    elif rao.has("section_modulus_m3"):
        raise rao.invalid("section_modulus_m3", "goes with bending moments, and this RAO has stresses; leave it out")
    names = rao.message.detail_names[:]
    if names:
        if len(names) != count:
            raise rao.invalid("detail_names", f"has {len(names)} names for {count} details; give one for each")
        require_distinct(names, rao.path_of("detail_names"))
    speed_knots = rao.optional_number("speed_knots", SPEED_KNOTS)
    water_depth_m = rao.optional_number("water_depth_m", _WATER_DEPTH_M)
    return Rao(grid, amplitudes, rao.path, field, {field: given}, rows, mpa_per_unit, names, speed_knots, water_depth_m)


def on_grid(rao: Fields, name: str, values: AnyArray, grid: Grid) -> AnyArray:
    """A response as [detail, heading, rising frequency]."""
    each = (grid.headings_deg.size, grid.frequencies_rad_s.size)
    if values.shape[-2:] != each or values.ndim > _AXES or not values.size:
        problem = f"has shape {list(values.shape)}; give [detail, heading, frequency] or [heading, frequency]"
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
