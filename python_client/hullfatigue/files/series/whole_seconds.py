"""Gives each sample a time of its own, where a logger writes the same second for several."""

from collections.abc import Iterator

import numpy as np

from hullfatigue._contract.records import RecordPiece, joined
from hullfatigue.files.series.start_times import in_words
from hullfatigue.files.source import Source
from hullfatigue.files.tables.table import Floats

_COARSEST_TICK_S = 60
_SHARE_OF_A_FULL_TICK = 0.7
_MOST_HELD = 1_000_000


def spread_repeated_times(source: Source, pieces: Iterator[RecordPiece]) -> Iterator[RecordPiece]:
    """The pieces of one file. Its start shows whether it is such a file."""
    held = next(pieces)
    while np.count_nonzero(np.diff(held.time_s)) < 3 and held.time_s.size < _MOST_HELD and (more := next(pieces, None)):
        held = joined([held, more])
    starts, lengths = _runs(held.time_s)
    usual = int(np.quantile(lengths[1:-1] if lengths.size > 2 else lengths, 0.5, method="higher"))
    tick_s = np.diff(held.time_s[starts]).min(initial=np.inf)
    if usual == 1 or tick_s > _COARSEST_TICK_S:
        yield from _without_repeats(source, held, pieces)
        return
    message = f"about {usual} samples share each time stamp, and were spread evenly over its {tick_s:.3g} s."
    source.note("default-assumed", message)
    before_s = -np.inf
    for piece in pieces:
        both = joined([held, piece])
        last = _runs(both.time_s)[0][-1]  # which may go on in the next piece
        held = both.part(last)
        if last:
            times_s = _spread(source, both.time_s, before_s, tick_s, usual)[:last]
            yield both.part(0, last)._replace(time_s=times_s)
            before_s = both.time_s[last - 1]
    yield held._replace(time_s=_spread(source, held.time_s, before_s, tick_s, usual))


def _runs(times_s: Floats) -> tuple[np.ndarray, np.ndarray]:
    starts = np.flatnonzero(np.diff(times_s, prepend=-np.inf))
    return starts, np.diff(starts, append=times_s.size)


def _without_repeats(source: Source, piece: RecordPiece | None, others: Iterator[RecordPiece]) -> Iterator[RecordPiece]:
    last_s = -np.inf
    while piece:
        if (repeats := np.diff(piece.time_s, prepend=last_s) <= 0).any():
            problem = f"has the time {in_words(piece.time_s[repeats.argmax()])} more than once"
            raise source.invalid(f"{problem}; remove the repeated row, or export the times with more digits")
        yield piece
        last_s, piece = piece.time_s[-1], next(others, None)


def _spread(source: Source, times_s: Floats, before_s: float, tick_s: float, usual: int) -> Floats:
    """A tick with few samples is one in which the record starts or stops."""
    starts, lengths = _runs(times_s)
    if (lengths * _SHARE_OF_A_FULL_TICK > usual + 1).any():
        problem = (
            f"has {lengths.max()} rows at {in_words(times_s[starts[lengths.argmax()]])}, and {usual} at other times"
        )
        raise source.invalid(f"{problem}; remove the repeated rows, or export the times with more digits")
    follows = np.diff(times_s[starts], prepend=before_s, append=np.inf) < 1.5 * tick_s
    is_inner = follows[:-1] & follows[1:] & (lengths >= _SHARE_OF_A_FULL_TICK * usual)
    slots = np.where(is_inner, lengths, np.maximum(lengths, usual))
    first_slots = np.where(follows[1:] & ~follows[:-1], slots - lengths, 0)
    ranks = np.arange(times_s.size) - np.repeat(starts - first_slots, lengths)
    return np.asarray(times_s + tick_s * ranks / np.repeat(slots, lengths))
