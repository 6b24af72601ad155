"""The chosen columns of a table, in the wanted unit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullfatigue.files import text, units
from hullfatigue.files.series import clock, strain
from hullfatigue.files.series.time_columns import time_columns
from hullfatigue.files.source import Source, as_list
from hullfatigue.files.tables import layout, missing
from hullfatigue.files.tables.header import columns_of
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.pieces import Piece
from hullfatigue.files.tables.rows import Rows, is_value
from hullfatigue.files.tables.table import Floats, no_data

OPTIONS = (*layout.OPTIONS, *clock.OPTIONS, "column", "unit", "scale", strain.MODULUS, missing.KEY, "split_at_gaps")
EVERY_COLUMN = "*"


class TimedPiece(NamedTuple):
    values: Floats  # [column, row]
    times: Floats | None  # in the file's unit
    read: Piece


class Series:
    def __init__(self, rows: Rows, unit: str, *, is_history: bool = True, needs_dates: bool = False) -> None:
        source: Source = rows.source
        missing.heed_missing_words(rows)
        self.source, self.table = source, columns_of(rows)
        self.table.may_be_cut_short = is_history
        given = source.option("column")
        self.is_several = given == EVERY_COLUMN or isinstance(given, list | tuple)
        chosen = [] if given in (None, EVERY_COLUMN) else [self.table.column(key) for key in as_list(given)]
        times = time_columns(self.table, chosen, needs_dates=needs_dates) if is_history else []
        is_timed = times or (is_history and self.table.timing)
        self.clock = clock.Clock(self.table, times, needs_dates=needs_dates) if is_timed else None
        if needs_dates and not self.table.labels[0].text and all(label.text for label in self.table.labels[1:]):
            self.table.counters |= {0} if self.table.width > 1 else set()  # the index of a DataFrame
        self.columns = chosen or self._other_columns(times, given == EVERY_COLUMN)
        self.splits = is_history and source.flag("split_at_gaps")
        self._codes = [missing.missing_codes(self.table, column) for column in self.columns]
        self._strains: dict[int, float] = {}
        scale = source.number("scale")
        self._factors = np.array([self._factor(column, unit) if scale is None else scale for column in self.columns])
        source.refuse_unused()

    def _factor(self, column: int, unit: str) -> float:
        if units.conversion(unit, "MPa") == 1 and (size := strain.strain_size(self.table, column)):
            self._strains[column] = size
            return size * strain.modulus_mpa(self.table, column)
        return self.table.factor_to(column, unit)

    def _other_columns(self, times: list[int], wants_all: bool) -> list[int]:
        table = self.table
        others = [index for index in range(table.width) if index not in times and index not in table.counters]
        numeric = [index for index in others if any(is_number(row.cell(index)) for row in table.head)]
        found = numeric or others
        if wants_all and numeric:
            # A column of remarks is no channel. One that is empty is, and will be refused.
            found = [index for index in others if any(self._may_be_number(row.cell(index)) for row in table.head)]
            table.leave_out([*found, *times, *table.counters])
        if len(found) == 1 or (found and wants_all):
            return found
        labels = table.labels
        listed = ", ".join(f"{index + 1} {labels[index] if labels[index].text else ''}".strip() for index in found[:20])
        if not found:
            raise self.source.invalid("has only a time column; add the values, or give time_column = false")
        raise self.source.invalid(f"has several columns of numbers ({listed}); choose with `column`")

    def _may_be_number(self, cell: str) -> bool:
        return is_value(cell) or self.table.rows.notation.is_own_word(cell)

    def names(self) -> list[str]:
        """Empty unless every column has a label of its own."""
        labels = [self.table.labels[index] for index in self.columns]
        names = [
            label.stem if len(label.unit) > 1 and (units.is_unit(label.unit) or index in self._strains) else label.text
            for index, label in zip(self.columns, labels, strict=True)
        ]
        names = [text.as_name(self.source, name, "header") for name in names]
        return names if all(names) and len(set(names)) == len(names) else []

    def timed_pieces(self) -> Iterator[TimedPiece]:
        times, is_empty = self.clock.columns if self.clock else [], True
        is_stamped = bool(self.clock and self.clock.is_stamped)
        for piece in self.table.pieces(self.columns + ([] if is_stamped else times), (), times if is_stamped else ()):
            is_empty = False
            yield TimedPiece(self._values(piece), self.clock.follow(piece) if self.clock else None, piece)
        if is_empty:
            raise no_data(self.table.rows, "has only totals or comments under its header")

    def _values(self, piece: Piece) -> Floats:
        values = piece.numbers[: len(self.columns)]
        for own, codes in zip(values, self._codes, strict=True):
            missing.clear_codes(own, codes)
        extremes = np.transpose([np.fmin.reduce(values, 1), np.fmax.reduce(values, 1)]).tolist()
        for column, own, own_extremes in zip(self.columns, values, extremes, strict=True):
            for extreme in own_extremes:
                self._check_extreme(piece, column, own, extreme)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.asarray(values * self._factors[:, None])

    def _check_extreme(self, piece: Piece, column: int, values: Floats, extreme: float) -> None:
        is_code = missing.likely_code(values, extreme)
        is_beyond_a_gauge = abs(extreme) * self._strains.get(column, 0) > strain.LARGEST_STRAIN
        if is_code or is_beyond_a_gauge:
            place = self.table.rows.place(piece.row_numbers[(values == extreme).argmax()], column)
            advice = f"If it stands for a missing value, give {missing.KEY} = [{extreme:.10g}]"
            if is_beyond_a_gauge:
                problem = f"is {extreme:.10g}, which is more strain than a gauge can take. {advice}"
                raise self.source.invalid(f'{problem}; or give the true `unit`, such as "microstrain"', place)
            message = f"{extreme:.10g} at {place} lies far from the other values, and was counted. {advice}."
            self.source.warn("missing-code", message, topic=f"code {extreme}")

    def pieces(self) -> Iterator[Floats]:
        """Each is [column, row]. With `split_at_gaps`, a gap in the time becomes one NaN."""
        last_row = None
        for values, times, piece in self.timed_pieces():
            if self.clock and self.clock.columns and times is not None:
                gaps = self.clock.gaps(piece, times, splits=self.splits)
                yield np.insert(values, np.flatnonzero(gaps), np.nan, 1) if self.splits and gaps.any() else values
                continue
            if (skips := np.diff(piece.row_numbers, prepend=last_row or piece.row_numbers[0]) > 1).any():
                place = self.table.rows.place(piece.row_numbers[skips.argmax()])
                message = f"an empty or comment row before {place}, and any like it, was passed over."
                self.source.note("rows-left-out", f"{message} If a value is missing there, write NaN.", topic="empty")
            last_row = piece.row_numbers[-1]
            yield values

    def values(self) -> Floats:
        """[column, row]."""
        return np.concatenate(list(self.pieces()), axis=1)
