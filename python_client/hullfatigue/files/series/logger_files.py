"""The files of a logger as one record, in order of time."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from hullfatigue._contract.records import RecordPiece
from hullfatigue.errors import InvalidInputError
from hullfatigue.files.patterns import matching
from hullfatigue.files.series.channels import EVERY_COLUMN, OPTIONS, Series
from hullfatigue.files.series.start_times import START_KEYS, first_time_s, in_words, is_date, offset_s
from hullfatigue.files.series.strain import MODULUS
from hullfatigue.files.series.whole_seconds import spread_repeated_times
from hullfatigue.files.source import FilePath, Notice, Source, as_list
from hullfatigue.files.tables.layout import open_rows
from hullfatigue.files.tables.table import NoDataError
from hullfatigue.files.text import legible
from hullfatigue.files.units import spelling

_FILES_NAMED = 3  # with the same notice


class LoggerFiles:
    """Files of measured stress or strain, for the `stress_mpa` keyword of `monitoring`.

    `paths` is a path or a pattern with `*`, or a list of them. `column` and the other keys are those of `read_series`.
    The files are read during the call, a piece at a time, and what the reader assumed is among the result's notices.
    """

    def __init__(self, paths: FilePath | Iterable[FilePath], column: Any = None, **keys: Any) -> None:
        names = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
        self.paths = matching(names)
        self._keys: Mapping[str, Any] = {"column": column, **keys}
        first = next(filter(None, map(self._if_filled, self.paths)), None) or self._open(self.paths[0], [])
        self.detail_names = first.names()
        self._first_name, self._labels, self._units = first.source.path.name, _labels_of(first), _units_of(first)

    def __repr__(self) -> str:
        files = self.paths[0].name if len(self.paths) == 1 else f"{len(self.paths):,} files"
        return ", ".join([files, *(f"{key} = {value!r}" for key, value in self._keys.items() if value is not None)])

    def __array__(self, *_: Any, **__: Any) -> NoReturn:
        raise InvalidInputError("", "is a LoggerFiles, which only `monitoring` takes; use read_series")

    def pieces(self, notices: list[Notice]) -> Iterator[RecordPiece]:
        starts = [(path, first_time_s(series)) for path in self.paths if (series := self._if_filled(path))]
        paths, starts_s = [path for path, _ in starts], [start_s for _, start_s in starts]
        if empty := sorted(set(self.paths) - set(paths)):
            others = f" So were {len(empty) - 1:,} more such files." * (len(empty) > 1)
            Source(empty[0], {}, notices).note("input-unused", f"it has no samples, and was left out.{others}")
        if is_date(max(starts_s)) and not is_date(min(starts_s)):
            dated, undated = (paths[starts_s.index(pick(starts_s))] for pick in (max, min))
            problem = f"starts at {in_words(min(starts_s))}, and {dated.name} at {in_words(max(starts_s))}"
            raise InvalidInputError(str(undated), f"{problem}; correct its clock, or leave the file out")
        return self._in_turn([paths[index] for index in np.argsort(starts_s, kind="stable")], notices)

    def _in_turn(self, paths: list[Path], notices: list[Notice]) -> Iterator[RecordPiece]:
        earlier, end_s, told = paths[0], -np.inf, dict[str, list[Notice]]()
        for done, path in enumerate(paths):
            own_notices: list[Notice] = []
            for piece in self._pieces_of(self._open(path, own_notices)):
                if piece.time_s[0] <= end_s:
                    raise _overlap(earlier, end_s, path, piece.time_s[0])
                earlier, end_s = path, piece.time_s[-1]
                yield piece._replace(share_done=done / len(paths))
            for notice in own_notices:
                told.setdefault(_kind_of(notice), []).append(notice)
        notices += [notice for same in told.values() for notice in _few_of(same)]

    def _if_filled(self, path: Path) -> Series | None:
        """A logger leaves empty files when it restarts."""
        try:
            return self._open(path, [])
        except NoDataError:
            return None

    def _open(self, path: Path, notices: list[Notice]) -> Series:
        source = Source(path, self._keys, notices)
        source.allow([*(key for key in OPTIONS if key != "split_at_gaps"), *START_KEYS])
        for key in (*START_KEYS, MODULUS):  # some files may have strain, and others stress
            source.option(key)
        return Series(open_rows(source), "MPa", needs_dates=True)

    def _pieces_of(self, series: Series) -> Iterator[RecordPiece]:
        order = self._order_of(series)
        if "scale" in series.source.options and sorted(_units_of(series)) != sorted(self._units):
            problem = f"has other units than {self._first_name}, so one `scale` cannot serve both"
            raise series.source.invalid(f"{problem}; give `{MODULUS}` for strain, and leave `scale` out")
        return spread_repeated_times(series.source, _in_seconds(series, order))

    def _order_of(self, series: Series) -> list[int] | slice:
        """Which of the file's channels each gauge is."""
        labels, column = _labels_of(series), self._keys["column"]
        if labels == self._labels or (column not in (None, EVERY_COLUMN) and all(map(_is_label, as_list(column)))):
            return slice(None)
        if column == EVERY_COLUMN and sorted(labels) == sorted(self._labels) and len(set(labels)) == len(labels):
            return [labels.index(label) for label in self._labels]
        ours, theirs = (legible(", ".join(each[:20])) for each in (labels, self._labels))
        problem = f"has the gauges {ours!r}, and {self._first_name} has {theirs!r}"
        raise series.source.invalid(f"{problem}; give `column` by the labels that all files have, or use `labels`")


def _is_label(key: object) -> bool:
    return isinstance(key, str) and not key.isdecimal()


def _labels_of(series: Series) -> list[str]:
    return [series.table.labels[column].name for column in series.columns]


def _units_of(series: Series) -> list[str]:
    return [spelling(series.table.labels[column].unit) for column in series.columns]


def _in_seconds(series: Series, order: list[int] | slice) -> Iterator[RecordPiece]:
    start_s = None
    for values, times, read in series.timed_pieces():
        assert series.clock is not None
        assert times is not None
        if np.isinf(values).any():
            channel, row = np.argwhere(np.isinf(values))[0]
            place = series.table.rows.place(read.row_numbers[row], series.columns[channel])
            raise series.source.invalid('is infinite; if it is a missing value, give missing_values = ["inf"]', place)
        times_s = series.clock.in_seconds(times)
        start_s = offset_s(series, times_s[0]) if start_s is None else start_s
        yield RecordPiece(times_s + start_s, values[order], str(series.source.path))


def _overlap(earlier: Path, end_s: float, later: Path, start_s: float) -> InvalidInputError:
    if earlier.resolve() == later.resolve():
        return InvalidInputError(str(later), "is named twice; name each file once")
    problem = f"overlaps {earlier}: it starts at {in_words(start_s)}, and that file ends at {in_words(end_s)}"
    advice = "leave out the rows that both have or, if the clock was set back, correct the times"
    if not is_date(start_s):
        advice += ". If each file counts from its own start, give `time_in_name`"
    return InvalidInputError(str(later), f"{problem}; {advice}")


def _kind_of(notice: Notice) -> str:
    words = notice["message"].removeprefix(f"{notice['places'][0]}: ")
    return notice["code"] + "".join(letter for letter in words if not letter.isdigit())


def _few_of(same: list[Notice]) -> list[Notice]:
    if len(same) <= _FILES_NAMED:
        return same
    return [{**same[0], "message": f"{same[0]['message']} {len(same) - 1:,} more files have such a notice."}]
