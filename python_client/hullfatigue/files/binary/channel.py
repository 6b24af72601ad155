"""One column of numbers in a binary file."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullfatigue.files.tables.rows import Timing

PIECE_ROWS = 2**16

_MOST_COLUMNS = 256  # of a matrix


class Channel(NamedTuple):
    group: str
    name: str
    unit: str
    length: int
    pieces: Callable[[], Iterator[NDArray[Any]]]  # cut alike for all channels of a group
    timing: Timing | None = None


def as_text(attribute: Any) -> str:
    value = np.ravel(attribute)[0] if np.size(attribute) == 1 else ""
    return (value.decode("utf-8", "surrogateescape") if isinstance(value, bytes) else str(value)).strip()


def channels_of(group: str, name: str, unit: str, shape: tuple[int, ...], read: Callable[[Any], Any]) -> list[Channel]:
    """An array with two axes has a channel for each line along the longer, named as strain_1. `read` takes an index."""
    axes = sorted((axis for axis, length in enumerate(shape) if length > 1), key=lambda axis: -shape[axis])
    if not axes or len(axes) > 2 or 0 in shape or (len(axes) == 2 and shape[axes[1]] > _MOST_COLUMNS):
        return []

    def pieces(line: int) -> Iterator[NDArray[Any]]:
        for start in range(0, shape[axes[0]], PIECE_ROWS):
            places = {axes[-1]: line} | {axes[0]: slice(start, start + PIECE_ROWS)}
            yield read(tuple(places.get(axis, 0) for axis in range(len(shape))))

    names = [name] if len(axes) == 1 else [f"{name}_{line + 1}" for line in range(shape[axes[1]])]
    return [Channel(group, each, unit, shape[axes[0]], partial(pieces, line)) for line, each in enumerate(names)]


def counted_since(unit: str) -> tuple[str, str] | None:
    """The two parts of a unit such as "hours since 1900-01-01", as the CF conventions write it."""
    found = re.fullmatch(r"(\w+) since (.+)", unit[:100], re.IGNORECASE)
    return (found[1], found[2]) if found else None
