"""The channels of a binary file as a table: a row of labels, and then a row for each sample."""

import importlib
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullfatigue.errors import suggestion
from hullfatigue.files import units
from hullfatigue.files.binary.channel import Channel, counted_since
from hullfatigue.files.formats import BINARY
from hullfatigue.files.source import Source, as_list
from hullfatigue.files.tables.dates import Dates, Stamps, as_stamps
from hullfatigue.files.tables.labels import Label, words
from hullfatigue.files.tables.numbers import Notation
from hullfatigue.files.tables.rows import HEAD_ROWS, Row

_FIRST_ROW = 2  # under the labels
_SHORT_TIME_UNITS_S = {"milliseconds": 1e-3, "microseconds": 1e-6, "nanoseconds": 1e-9, "minute": 60.0, "hour": 3600.0}


class ChannelRows:
    """The channels that share a group and a length make one table."""

    def __init__(self, source: Source, file_format: str) -> None:
        self.source, self._format, self._module = source, file_format, BINARY[file_format]
        self.notation = Notation()
        with self._opened() as channels:
            self._indices = self._chosen_table(channels)
            chosen = [channels[index] for index in self._indices]
            self._epochs = [self._epoch(channel) for channel in chosen]
            firsts = [next(channel.pieces())[:HEAD_ROWS] for channel in chosen]
            self._is_text = [first.dtype.kind in "OSUT" for first in firsts]
            is_time = [first.dtype.kind in "Mm" or bool(e) for first, e in zip(firsts, self._epochs, strict=True)]
            labels = Row(1, [channel.name for channel in chosen])
            self.head = [labels, *self._rows(_FIRST_ROW, list(map(self._plain, range(len(chosen)), firsts)))]
        self.unit_row = Row(1, ["s" if so else channel.unit for channel, so in zip(chosen, is_time, strict=True)])
        self.dated_columns = [index for index, is_so in enumerate(is_time) if is_so and firsts[index].dtype.kind != "m"]
        wanted = [channel for channel in chosen if _spellings(channel.name) & self._wanted_names()]
        timings = {channel.timing for channel in wanted or chosen}
        if len(timings - {None}) > 1:
            raise source.invalid("has channels with different time steps or starts; choose those of one with `column`")
        self.timing = timings.pop() if len(timings) == 1 else None

    def __iter__(self) -> Iterator[Row]:
        yield self.head[0]
        for number, arrays in self._arrays(range(len(self._indices))):
            yield from self._rows(number, arrays)

    def place(self, row: int, column: int | None = None) -> str:
        sample = f"sample {row - 1}" if row >= _FIRST_ROW else "the names"
        return sample if column is None else f"{sample} of {self.head[0].cell(column)!r}"

    def describe(self) -> str:
        return self._format

    def holds(self, numbers: Sequence[int], stamps: Sequence[int]) -> bool:
        """Whether these columns are stored as numbers, and those as text."""
        return not any(self._is_text[i] for i in numbers) and all(self._is_text[i] for i in stamps)

    def pieces(
        self, numbers: Sequence[int], stamps: Sequence[int]
    ) -> Iterator[tuple[NDArray[np.int64], NDArray[np.float64], list[Stamps]]]:
        for number, arrays in self._arrays([*numbers, *stamps]):
            values = np.array(arrays[: len(numbers)], float).reshape(len(numbers), arrays[0].size)
            texts = [as_stamps(_cells(array)) for array in arrays[len(numbers) :]]
            yield np.arange(number, number + arrays[0].size), values, texts

    @contextmanager
    def _opened(self) -> Iterator[list[Channel]]:
        with self.source.by_library(f"{self._format} file"):
            try:
                reader = importlib.import_module(f"{__package__}.{self._module}")
            except ModuleNotFoundError as error:
                problem = f"is a {self._format} file, and its library, {error.name}, is not installed"
                advice = f"run pip install {error.name}, or install the extra hullfatigue[formats]"
                raise self.source.invalid(f"{problem}; {advice}") from None
            with reader.opened(self.source.path) as channels:
                yield channels

    def _arrays(self, columns: Sequence[int]) -> Iterator[tuple[int, list[NDArray[Any]]]]:
        with self._opened() as channels:
            number = _FIRST_ROW
            for parts in zip(*(channels[self._indices[column]].pieces() for column in columns), strict=True):
                if len({part.shape for part in parts}) > 1:
                    raise ValueError("its channels differ in length")
                if parts[0].size:
                    yield number, list(map(self._plain, columns, parts))
                number += parts[0].size

    def _wanted_names(self) -> set[str]:
        return {words(key) for key in as_list(self.source.options.get("column")) if isinstance(key, str)} - {""}

    def _chosen_table(self, channels: list[Channel]) -> list[int]:
        tables = defaultdict(list)
        given = self.source.text("group")
        for index, channel in enumerate(channels):
            if given is None or channel.group.strip("/") == given.strip("/"):
                tables[channel.group, channel.length].append(index)
        if not tables and channels:
            raise self.source.invalid(f"has no group {given!r}; {suggestion(given, {c.group: 0 for c in channels})}")
        if not tables:
            raise self.source.invalid("has no list of numbers; export the channels as arrays with one or two axes")
        wanted = self._wanted_names()
        fitting = [own for own in tables.values() if wanted <= {n for i in own for n in _spellings(channels[i].name)}]
        if len(found := fitting or list(tables.values())) == 1:
            return found[0]
        firsts = (channels[own[0]] for own in found[:10])
        listed = ", ".join(f"{first.name!r} in {first.group or '/'!r} ({first.length:,} samples)" for first in firsts)
        raise self.source.invalid(f"has several sets of channels, such as {listed}; choose with `column` or `group`")

    def _epoch(self, channel: Channel) -> tuple[float, float] | None:
        """The seconds in its unit, and the time that it counts from."""
        if not (parts := counted_since(channel.unit)):
            return None
        unit_s = units.conversion(parts[0], "s") or _SHORT_TIME_UNITS_S.get(parts[0].lower())
        start_s = Dates(Source(self.source.path, {})).seconds(as_stamps([parts[1]]))[0]
        return (unit_s, start_s) if unit_s and np.isfinite(start_s) else None

    @np.errstate(over="ignore", invalid="ignore")
    def _plain(self, column: int, values: NDArray[Any]) -> NDArray[Any]:
        """Text, or numbers with NaN for a missing value. A date is in seconds since 1970."""
        if values.dtype.kind in "OSUT":
            return values
        if values.dtype.kind in "Mm":
            zero = np.zeros((), values.dtype)
            return np.asarray((values - zero) / np.timedelta64(1, "s"))
        numbers = np.ma.filled(values.astype(float), np.nan)
        return np.asarray(numbers * epoch[0] + epoch[1] if (epoch := self._epochs[column]) else numbers)

    @staticmethod
    def _rows(first_number: int, arrays: list[NDArray[Any]]) -> Iterator[Row]:
        by_row = map(list, zip(*map(_cells, arrays), strict=True))
        return map(Row, itertools.count(first_number), by_row)


def _spellings(name: str) -> set[str]:
    return {words(name), Label.of(name).name}


def _cells(values: NDArray[Any]) -> list[str]:
    if values.dtype.kind == "f":
        return [repr(value).removesuffix(".0") for value in values.tolist()]
    texts = (
        value.decode("utf-8", "surrogateescape") if isinstance(value, bytes) else value for value in values.tolist()
    )
    return ["" if text is None else str(text).strip() for text in texts]
