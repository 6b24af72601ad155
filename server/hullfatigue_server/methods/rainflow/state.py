"""A counted piece as bytes that the caller keeps. Every release must read what an earlier one wrote."""

import numpy as np

from hullfatigue import arrays
from hullfatigue.arrays import AnyArray
from hullfatigue.v1.rainflow_pb2 import Residue
from hullfatigue.v1.rainflow_state_pb2 import RainflowCount, RainflowState
from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import GRID_LIMITS
from hullfatigue_server.calls.sealed import require, sealed, stored_numbers, unsealed
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.rainflow import counting
from hullfatigue_server.methods.rainflow.counting import OpenPoints, Piece, Tally
from hullfatigue_server.methods.rainflow.miner import Miner, curve_constants
from hullfatigue_server.methods.rainflow.settings import Settings, read_names, read_settings
from hullfatigue_server.methods.sn_curves import Curve, Strength

FORMAT_VERSION = 1

_OPERATIONS_PER_STATE = 10_000_000  # what reading one in Python costs
_OPERATIONS_PER_BYTE = 200
_OPERATIONS_PER_CURVE = 1_000_000


def write_state(settings: Settings, piece: Piece) -> bytes:
    stored = RainflowCount(
        detail_names=settings.detail_names,
        residue=Residue.Value(f"RESIDUE_{settings.residue.upper().replace('-', '_')}"),
        gate_mpa=settings.gate_mpa,
        split_at_gaps=settings.split_at_gaps,
        samples=piece.samples,
    )
    _core.carry_sums(piece.closed.damage_digits)
    columns = {"missing_samples": piece.missing_samples, **piece.closed._asdict()}
    columns |= {f"open_{name}": values for name, values in piece.open_points._asdict().items()}
    columns |= {
        name: edges for name in ("range_edges_mpa", "mean_edges_mpa") if (edges := getattr(settings, name)).size
    }
    if miner := settings.miner:
        for curve in miner.strength.curves:
            arrays.write_raw(stored.curves.add(), curve_constants(curve))
        columns |= {"curve_indices": miner.curve_indices, "scf": miner.scf}
        columns["thickness_factors"] = miner.strength.thickness_factors
    for name, values in columns.items():
        arrays.write_raw(getattr(stored, name), values)
    return sealed(RainflowState, FORMAT_VERSION, stored)


def read_state(call: Call, data: bytes, path: str) -> tuple[Settings, Piece]:
    call.execution.raise_if_cancelled()
    call.reserve(operations=_OPERATIONS_PER_STATE + len(data) * _OPERATIONS_PER_BYTE)
    with unsealed(data, path, (RainflowState, RainflowCount), FORMAT_VERSION, "rainflow") as stored:
        call.reserve(operations=len(stored.message.curves) * _OPERATIONS_PER_CURVE)
        settings = _read_settings(stored, call)
        return settings, _read_piece(stored, settings, call)


def _multiples(stored: Fields, name: str, step: float, highest: float, *shape: int) -> Floats:
    values = stored_numbers(stored, name, between(0, highest), *shape)
    require(np.array_equal(np.floor(values / step) * step, values), name, f"is not in steps of {step:g}")
    return values


def _whole_numbers(stored: Fields, name: str, highest: int, *shape: int) -> Indices:
    return _multiples(stored, name, 1, highest, *shape).astype(np.int64)


def _read_settings(stored: Fields, call: Call) -> Settings:
    channels = stored.vector("cycles", NON_NEGATIVE).size
    miner = None
    if curves := stored.children("curves", required=False):
        strength = Strength(
            [_read_curve(curve, call) for curve in curves],
            _whole_numbers(stored, "curve_indices", len(curves) - 1, channels),
            stored_numbers(stored, "thickness_factors", between(1, 1e60), channels),
        )
        miner = Miner(strength, stored_numbers(stored, "scf", POSITIVE, channels))
    require(stored.message.residue and stored.has("gate_mpa"), "", "it lacks its settings")
    return read_settings(stored, Settings(channels, miner, detail_names=read_names(stored, channels)))


def _read_curve(curve: Fields, call: Call) -> Curve:
    call.execution.raise_if_cancelled()
    try:
        table = arrays.read(curve.message)
    except arrays.MalformedArrayError as error:
        raise curve.invalid("", str(error)) from None
    is_table = table.dtype == float and table.ndim == 2 and table.shape[1] == 3
    require(is_table and 0 < len(table) <= GRID_LIMITS["max_sn_segments"], curve.path, "is no table of segments")
    slopes, log_a, lowest_mpa = table.T
    is_sound = (
        np.isfinite(table).all() and slopes.min() >= 1 and lowest_mpa[-1] >= 0 and (np.diff(lowest_mpa) <= 0).all()
    )
    require(is_sound, curve.path, "is no S-N curve")
    return Curve("of the state", tuple(slopes.tolist()), tuple(log_a.tolist()), tuple(lowest_mpa.tolist()))


def _read_piece(stored: Fields, settings: Settings, call: Call) -> Piece:
    samples, channels, bins = stored.message.samples, settings.channels, settings.bins
    require(0 <= samples <= counting.MOST_SAMPLES, "samples", f"is {samples}")
    closed = Tally(
        _multiples(stored, "cycles", 0.5, samples, channels),
        stored_numbers(stored, "largest_range_mpa", between(0, 2 * FINITE.highest), channels),
        _whole_numbers(stored, "damage_digits", 2**32 - 1 if settings.miner else 0, channels, _core.SUM_DIGITS),
        _multiples(stored, "histogram", 0.5, samples, channels, bins[0]),
        _multiples(stored, "matrix", 0.5, samples, channels, *bins),
    )
    require(np.array_equal(closed.cycles > 0, closed.largest_range_mpa > 0), "largest_range_mpa")
    require(not closed.damage_digits[closed.cycles == 0].any(), "damage_digits")
    require((closed.histogram.sum(axis=1) <= closed.cycles).all(), "histogram")
    require((closed.matrix.sum(axis=2) <= closed.histogram).all(), "matrix")
    missing = _whole_numbers(stored, "missing_samples", samples if settings.split_at_gaps else 0, channels)
    piece = Piece(samples, missing, closed, _read_open_points(stored, samples, missing))
    # Counted again, a true residue comes back whole.
    bare = Settings(channels)
    again = counting.count(call, bare, None, earlier=[piece._replace(closed=Tally.zero(bare))], keep_open_points=True)
    require(
        np.array_equal(again.piece.open_points.offsets, piece.open_points.offsets), "open_stresses_mpa", "is no residue"
    )
    return piece


def _read_open_points(stored: Fields, samples: int, missing: Indices) -> OpenPoints:
    stresses_mpa: AnyArray = stored.real_array("open_stresses_mpa").astype(float, copy=False).ravel()
    is_point = ~np.isnan(stresses_mpa)
    FINITE.check_array(stresses_mpa[is_point], "open_stresses_mpa")
    indices = _whole_numbers(stored, "open_indices", samples - 1, stresses_mpa.size)
    offsets = _whole_numbers(stored, "open_offsets", stresses_mpa.size, missing.size + 1)
    lengths = np.diff(offsets)
    require(offsets[0] == 0 and offsets[-1] == indices.size and lengths.min() >= min(samples, 1), "open_offsets")
    channels = np.repeat(np.arange(missing.size), lengths)
    require(np.array_equal(channels[~is_point], np.flatnonzero(missing)), "missing_samples")
    require(((np.diff(indices[is_point]) > 0) | (np.diff(channels[is_point]) > 0)).all(), "open_indices")
    if samples:
        last = offsets[1:] - 1
        require((indices[last][is_point[last]] == samples - 1).all(), "samples")
    return OpenPoints(stresses_mpa, indices, offsets)
