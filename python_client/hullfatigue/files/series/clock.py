"""The time of a series: its order, its gaps, and the duration that it gives."""

import re
from typing import Any

import numpy as np

from hullfatigue.files import units
from hullfatigue.files.series.time_columns import seconds_in_last_part
from hullfatigue.files.tables.dates import (
    DAY_S,
    EARLIEST_DATE_S,
    DateOrderError,
    Dates,
    is_only_clock,
    is_stamp,
    joined,
    serial_epoch_d,
)
from hullfatigue.files.tables.pieces import Piece
from hullfatigue.files.tables.table import Floats, Table

OPTIONS = ("time_column", "time_unit", "time_step_s", "date_order")

_GAP_IN_STEPS = 1.75  # beyond what rounding of the times explains
_STEPS_AVERAGED = 32  # which hides the rounding of the times
_EVEN_WITHIN = 1.1
_OTHER_ZONE = re.compile(r"(utc|gmt) ?[-+] ?0?[1-9][\d:]*|local|\b[ce]es?t\b", re.IGNORECASE)
_PACKED_STAMP = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d([0-5]\d(\.\d+)?)?")


class Clock:
    """Follows the times of a table, which are in up to two columns, or else are those of its `timing`."""

    def __init__(self, table: Table, columns: list[int], *, needs_dates: bool) -> None:
        self.table, self.columns = table, columns
        source, label = table.source, table.labels[columns[-1]] if columns else None
        cell = table.head[0].cell(columns[0]) if columns else ""
        is_packed = label and not label.unit and "time_unit" not in source.options and _PACKED_STAMP.fullmatch(cell)
        self.is_stamped = bool(is_stamp(cell) or is_packed)
        self.has_no_date = is_only_clock(cell)
        self._is_in_minutes = self.has_no_date and cell.count(":") == 1 and seconds_in_last_part(table, columns[0]) == 1
        if needs_dates and label and (zone := _OTHER_ZONE.search(f"{label.text} {label.unit}")):
            source.note("default-assumed", f"times without an offset were read as UTC, not as {zone[0]!r}.")
        self._dates, self._needs_dates = Dates(source, only_steps=not needs_dates), needs_dates
        if self.is_stamped:
            source.option("date_order")
        unit = label.unit_or(source, "time_unit") if label and not self.is_stamped else "s"
        self._unit_s = DAY_S if units.spelling(unit) == "d" else units.conversion(unit, "s")
        self._unit = unit
        self.first = self.last = self._before = self._step = np.nan
        self._count = self._gap_count = 0
        self._gap_time = 0.0
        self._shortest_step, self._longest_step = np.inf, 0.0
        self._is_lost = False

    @property
    def has_unit(self) -> bool:
        return bool(self._unit_s) and not self._is_lost

    @property
    def knows_dates(self) -> bool:
        return not self._dates.is_unsettled

    @property
    def was_split(self) -> bool:
        return bool(self._gap_count)

    def follow(self, piece: Piece) -> Floats:
        """The times of the next piece, in the file's unit. Refuses any that run backwards."""
        times = self._times(piece)
        with np.errstate(invalid="ignore", over="ignore"):
            is_wrong = ~np.isfinite(times) | (np.diff(times, prepend=self.last) < 0)
        if is_wrong.any():
            if not np.isfinite(times[is_wrong.argmax()]):
                problem = "the time is missing or cannot be read; correct it, or give time_column = false"
            else:
                problem = "the time is earlier than the one before; sort the rows, or use UTC if the clock was changed"
                problem += "" if self._needs_dates else ", or give time_column = false"
            raise self.table.source.invalid(problem, self.place(piece, is_wrong))
        self._before = self.last
        self.first, self.last = self.first if self._count else times[0], times[-1]
        self._count += times.size
        return times

    def _times(self, piece: Piece) -> Floats:
        if self._is_lost or not self.columns:
            step = self.table.timing.step_s if self.table.timing and not self._is_lost else 1.0
            return step * np.arange(self._count, self._count + piece.row_numbers.size, dtype=float)
        if not self.is_stamped:
            return np.asarray(piece.numbers[-1])
        try:
            times = self._dates.seconds(joined(piece.stamps))
        except DateOrderError as error:
            if self._needs_dates:
                raise
            self.table.source.note("input-unused", f"the times were not checked, since it {error.problem}.")
            self._is_lost, self.last, self._step = True, np.nan, np.nan
            return self._times(piece)
        if self._is_in_minutes:
            return times / 60
        if self.has_no_date:  # so a day starts wherever the time falls back
            days_before = np.nan_to_num(self.last // DAY_S) if times[0] < DAY_S else 0
            times += DAY_S * days_before
            times += DAY_S * np.cumsum(np.diff(times, prepend=self.last) < -DAY_S / 2)
        return times

    @np.errstate(over="ignore", invalid="ignore")
    def gaps(self, piece: Piece, times: Floats, *, splits: bool) -> Any:
        """Marks the samples that follow a gap, among those that `follow` has just returned."""
        steps = np.diff(times, prepend=self._before)
        if np.isnan(self._step) and (steps > 0).any():
            self._step = np.quantile(steps[steps > 0], 0.5, method="lower")
        if not (gaps := steps > _GAP_IN_STEPS * self._step).any():
            averages = np.diff(times[::_STEPS_AVERAGED]) / _STEPS_AVERAGED
            self._shortest_step = averages.min(initial=self._shortest_step)
            self._longest_step = averages.max(initial=self._longest_step)
        elif splits:
            self._gap_count, self._gap_time = self._gap_count + gaps.sum(), self._gap_time + steps[gaps].sum()
            message = f"rows are missing before {self.place(piece, gaps)}. It was split there, and at any gap like it."
            self.table.source.note("time-gap", message, topic="gap")
        else:
            message = f"the time jumps by {steps[gaps][0]:g} at {self.place(piece, gaps)}, where its step is"
            advice = "The samples are joined across gaps, and a duration includes them. Set `split_at_gaps`."
            self.table.source.warn("time-gap", f"{message} {self._step:g}. {advice}", topic="gap")
        return gaps

    def notice_if_uneven(self) -> None:
        if self._longest_step > _EVEN_WITHIN * self._shortest_step:
            message = f"the time step varies from {self._shortest_step:.3g} to {self._longest_step:.3g}."
            advice = "Counting does not mind, but a filter takes the samples to be evenly spaced; resample them for it."
            self.table.source.warn("time-uneven", f"{message} {advice}")

    def place(self, piece: Piece, flags: Any) -> str:
        return self.table.rows.place(piece.row_numbers[flags.argmax()], self.columns[0] if self.columns else None)

    def duration_s(self, *, with_gaps: bool = False) -> float:
        """The number of samples times the mean step.

        Where the series was split, its stretches each last from their first sample to their last. The NaN between two
        gets its share on top, which the engine takes off again.
        """
        gap_count, gap_time = (0, 0.0) if with_gaps else (self._gap_count, self._gap_time)
        if self._is_lost:
            raise self.table.source.invalid(
                'gives no duration until its dates are settled; give date_order = "dmy" or "mdy"'
            )
        if not self.last > self.first:
            raise self.table.source.invalid("has a time that stands still, so it gives no duration; correct it")
        with np.errstate(over="ignore", invalid="ignore"):
            span = self.last - self.first - gap_time
            widening = (self._count + gap_count) / self._count if gap_count else self._count / (self._count - 1)
            return float(span * widening * self._seconds_in_unit())

    def in_seconds(self, times: Floats) -> Floats:
        """Since 1970, where the file has dates."""
        unit_s, timing = self._seconds_in_unit(), self.table.timing
        epoch = serial_epoch_d(self.first) if unit_s == DAY_S else 0
        is_elapsed = not self.is_stamped and (self.first - epoch) * unit_s < EARLIEST_DATE_S
        start_s = timing.start_s if timing and timing.start_s and is_elapsed else 0.0
        with np.errstate(over="ignore"):
            return (times - epoch) * unit_s + start_s

    def _seconds_in_unit(self) -> float:
        if self._unit_s:
            return self._unit_s
        label = self.table.labels[self.columns[0]]
        found = f"has the unit {self._unit!r}, which is no time" if self._unit else "has no unit"
        hint = "d" if serial_epoch_d(self.first) else "ms" if 1e12 < self.first < 1e13 else "s"
        advice = "its numbers look like the dates of a spreadsheet, so give" if hint == "d" else "give a key such as"
        name = label if label.text else f"column {self.columns[0] + 1}"
        raise self.table.source.invalid(f'the time, {name}, {found}; {advice} time_unit = "{hint}"')
