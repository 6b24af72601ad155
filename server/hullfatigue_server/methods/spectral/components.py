"""Turns complex stress components into the amplitude of the largest principal stress over the wave cycle."""

import math
from dataclasses import replace

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import between
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods.hot_spot import ALONG_THE_WELD
from hullfatigue_server.methods.spectral.legs import Leg
from hullfatigue_server.methods.spectral.rao import COMPONENTS, Rao, on_grid

_ANGLE_DEG = between(-360, 360)
_OPERATIONS_PER_POINT = 400


def resolve_components(legs: list[Leg], details: DetailTable) -> None:
    """Give each leg whose RAO has components an RAO with amplitudes in its place."""
    resolved: dict[str, Rao] = {}
    for leg in legs:
        if leg.rao.response_field in COMPONENTS:
            path = leg.rao.fields.path
            if path not in resolved:
                resolved[path] = _principal_stress_rao(leg.rao, *_read_directions(details))
            leg.rao = resolved[path]


def _read_directions(details: DetailTable) -> tuple[Floats, Flags]:
    free_edges = details.choices("joint", "welded") == "free-edge"
    weld_normals_deg = details.numbers("weld_normal_deg", _ANGLE_DEG, math.nan)
    message = "`weld_normal_deg` plays no part at a free edge, which takes sx as its axial stress."
    details.request.call.note("input-unused", message, free_edges & ~np.isnan(weld_normals_deg))
    return np.radians(weld_normals_deg), free_edges


def _principal_stress_rao(rao: Rao, weld_normals_rad: Floats, free_edges: Flags) -> Rao:
    call = rao.fields.call
    call.reserve(operations=rao.amplitudes.size * _OPERATIONS_PER_POINT)
    sy, txy = (_other_component(rao, name, required=not free_edges.all()) for name in COMPONENTS[1:])
    rows = np.arange(rao.count) if rao.rows is None else rao.rows
    amplitudes, ignored, outweighed = _core.principal_stress_amplitudes(
        _as_complex(rao.amplitudes), sy, txy, rows, weld_normals_rad, free_edges, call.execution
    )
    message = "A free edge takes sx alone as its axial stress, so its sy and txy play no part."
    call.note("input-unused", message, ignored & ~outweighed, place=rao.fields.path)
    message = "At a free edge, sy or txy is far larger than sx, which alone counts. Check that x is along the edge."
    call.warn("stress-discarded", message, outweighed & free_edges, place=rao.fields.path)
    call.warn("stress-discarded", ALONG_THE_WELD, outweighed & ~free_edges, place=rao.fields.path)
    return replace(rao, amplitudes=amplitudes, rows=None)


def _other_component(rao: Rao, name: str, *, required: bool) -> AnyArray | None:
    if not rao.fields.has(name):
        if required:
            raise rao.fields.invalid(name, "is required with sx_mpa_per_m, unless every detail is a free edge")
        return None
    values = on_grid(rao.fields, name, rao.fields.unchecked_array(name), rao.grid)
    if len(values) != rao.count:
        raise rao.fields.invalid(
            name, f"has {len(values)} details where sx_mpa_per_m has {rao.count}; give each all three"
        )
    return _as_complex(values)


def _as_complex(values: AnyArray) -> AnyArray:
    return np.require(values, complex, ["C_CONTIGUOUS", "ALIGNED"])
