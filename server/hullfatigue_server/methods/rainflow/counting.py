"""Counts samples, and joins counted pieces, in the core."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import FINITE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError, LimitError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.rainflow.cycle_list import CycleList, Listing
from hullfatigue_server.methods.rainflow.settings import Settings

MOST_SAMPLES = 2**52  # indices, and counts of half cycles, are exact as doubles up to here

_OPERATIONS_PER_SAMPLE = 100
_OPERATIONS_PER_OPEN_POINT = 500
_VALUES_PER_CHANNEL = 8 + _core.SUM_DIGITS


class Tally(NamedTuple):
    """Sums over cycles. The first axis of each is the channel."""

    cycles: Floats
    largest_range_mpa: Floats
    damage_digits: Indices
    histogram: Floats
    matrix: Floats

    @classmethod
    def zero(cls, settings: Settings) -> "Tally":
        channels, bins = settings.channels, settings.bins
        digits = np.zeros((channels, _core.SUM_DIGITS), np.int64)
        return cls(
            np.zeros(channels), np.zeros(channels), digits, np.zeros((channels, bins[0])), np.zeros((channels, *bins))
        )

    def add(self, other: "Tally") -> None:
        for ours, theirs in zip(self, other, strict=True):
            join: Any = np.maximum if ours is self.largest_range_mpa else np.add
            join(ours, theirs, out=ours)

    def damage(self) -> Floats:
        return _core.carry_sums(self.damage_digits)


class OpenPoints(NamedTuple):
    """The residues, which a neighbouring piece may yet close. RainflowCount in the contract describes them."""

    stresses_mpa: Floats
    indices: Indices
    offsets: Indices


class Piece(NamedTuple):
    """A counted stretch of a history."""

    samples: int
    missing_samples: Indices
    closed: Tally
    open_points: OpenPoints


@dataclass
class Count:
    piece: Piece  # its open points are empty unless they were asked for
    totals: Tally  # as if the history ended here
    columns: tuple[AnyArray, ...]  # ranges, means, counts and any indices of the listed cycles
    cycle_offsets: Indices


def read_history(owner: Fields, name: str = "stress_mpa") -> AnyArray:
    """As [channel, sample]. Counting checks the values."""
    stress_mpa = owner.real_array(name)
    if stress_mpa.ndim > 2 or (stress_mpa.ndim == 2 and not len(stress_mpa)):
        raise owner.invalid(name, f"has shape {list(stress_mpa.shape)}; give [sample], or [channel, sample]")
    return np.atleast_2d(stress_mpa)


def notice_if_transposed(call: Call, stress_mpa: AnyArray) -> None:
    if stress_mpa.shape[0] > stress_mpa.shape[1] > 0:
        message = "stress_mpa has more rows than samples in a row. Each row is a channel: should it be transposed?"
        call.warn("history-transposed", message)


def reserve_channels(call: Call, channels: int, bins: tuple[int, int] = (0, 0)) -> None:
    call.reserve(response_values=channels * (_VALUES_PER_CHANNEL + bins[0] * (1 + bins[1])))


def count(
    call: Call,
    settings: Settings,
    stress_mpa: AnyArray | None,
    *,
    earlier: Sequence[Piece] = (),
    listing: Listing | None = None,
    keep_open_points: bool = False,
    path: str = "stress_mpa",
) -> Count:
    """Count [channel, sample] as the continuation of consecutive earlier pieces. `path` names the samples in errors.

    The caller reserves the memory of the tallies first, with `reserve_channels`.
    """
    samples = np.empty((settings.channels, 0)) if stress_mpa is None else stress_mpa
    earlier_points = sum(piece.open_points.indices.size for piece in earlier)
    call.reserve(operations=samples.size * _OPERATIONS_PER_SAMPLE + earlier_points * _OPERATIONS_PER_OPEN_POINT)
    if sum(piece.samples for piece in earlier) + samples.shape[1] > MOST_SAMPLES:
        raise BadFieldError("", f"the history has more than {MOST_SAMPLES} samples; start a new one")
    closed, totals, missing = Tally.zero(settings), Tally.zero(settings), np.zeros(settings.channels, np.int64)
    placed, first_index = [], 0
    for piece in earlier:
        placed.append((*piece.open_points, first_index))
        first_index += piece.samples
        closed.add(piece.closed)
        missing += piece.missing_samples
    most_cycles = samples.size + earlier_points
    cycle_list = CycleList(call, listing, most_cycles)
    try:
        stresses, indices, (open_ends, list_ends, newly_missing, refused) = _core.count_rainflow(
            settings.core,
            placed,
            samples,
            first_index,
            closed,
            totals,
            cycle_list.columns(most_cycles),
            bool(listing and listing.with_residue),
            keep_open_points,
            call.limits.max_residue_points,
            call.execution,
        )
    except _core.ResidueTooLongError as error:
        raise _residue_too_long(call, int(str(error))) from None
    _refuse_samples(samples, refused, first_index if earlier else None, path)
    if indices.size > call.limits.max_residue_points:
        raise _residue_too_long(call, indices.size)
    totals.add(closed)
    open_points = OpenPoints(stresses, indices, np.concatenate(([0], open_ends)))
    piece = Piece(first_index + samples.shape[1], missing + newly_missing, closed, open_points)
    return Count(piece, totals, cycle_list.shortened(list_ends[-1]), np.concatenate(([0], list_ends)))


def _residue_too_long(call: Call, points: int) -> LimitError:
    remedy = "swings that only grow or only die away never close, so count such a history in shorter records"
    return LimitError(
        "max_residue_points", call.limits.max_residue_points, points, f"{remedy}, or fewer channels at once"
    )


def _refuse_samples(samples: AnyArray, refused: Indices, first_index: int | None, path: str) -> None:
    if refused.max() < 0:
        return
    channel = int((refused >= 0).argmax())
    index = int(refused[channel])
    place = f"{path}[{index}]" if len(samples) == 1 else f"{path}[{channel}, {index}]"
    value = float(samples[channel, index])
    in_history = f" (sample {first_index + index} of the history)" if first_index is not None else ""
    if np.isnan(value):
        remedy = "mend the record, or set split_at_gaps to count the stretches between gaps apart"
        raise BadFieldError(place, f"is NaN{in_history}, which may hide a peak; {remedy}")
    raise BadFieldError(place, f"is {value:.10g}{in_history}; it must be {FINITE.wording} of ordinary size")
