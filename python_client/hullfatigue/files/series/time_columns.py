"""Finds the time among the columns of a series."""

import numpy as np

from hullfatigue.files import units
from hullfatigue.files.binary.rows import ChannelRows
from hullfatigue.files.tables.dates import is_only_clock, is_only_date, is_stamp
from hullfatigue.files.tables.layout import TIME
from hullfatigue.files.tables.rows import Timing, is_value
from hullfatigue.files.tables.table import Table

_FEWEST_EVEN_ROWS = 3


def time_columns(table: Table, chosen: list[int], *, needs_dates: bool) -> list[int]:
    """None, one, or those of the date and of the time of day. `chosen` are the columns of values."""
    given, step_s = table.source.option("time_column"), table.source.number("time_step_s")
    if step_s is not None:
        if step_s <= 0 or given not in (None, False):
            raise table.source.invalid("`time_step_s` must be above 0, and is for a file without a time column")
        table.timing = Timing(step_s, table.timing and table.timing.start_s)
    if given is None:
        column = _labelled_time(table, chosen, needs_dates=needs_dates)
        if column is None and not table.timing and 0 not in chosen and table.width > 1 and _rises_evenly(table):
            column = 0
    else:
        column = None if given is False else table.column(given)
    if column is None:
        return []
    if step_s is not None:
        raise table.source.invalid(
            f"has its time in column {column + 1}; leave out `time_step_s`, or give time_column = false"
        )
    return _with_other_half(table, column)


def _labelled_time(table: Table, chosen: list[int], *, needs_dates: bool) -> int | None:
    labelled = [index for index, label in enumerate(table.labels) if TIME.fullmatch(label.name)]
    cells = [table.head[0].cell(index) for index in range(table.width)]
    has_halves = any(map(is_only_date, cells)) and any(map(is_only_clock, cells))
    is_half = [is_only_date(cell.replace(" 00:00:00", "T00")) or is_only_clock(cell) for cell in cells]
    dated = [index for index, cell in enumerate(cells) if is_stamp(cell) and (has_halves or not is_half[index])]
    dated += table.rows.dated_columns if isinstance(table.rows, ChannelRows) else []
    # A logger may have the seconds since its start too, but only dates put files into order.
    prefers_dates = needs_dates and "time_unit" not in table.source.options
    for index in sorted({*labelled, *dated}, key=lambda i: (prefers_dates and i not in dated, i not in labelled, i)):
        if not has_halves and is_only_clock(cells[index]) and not seconds_in_last_part(table, index):
            message = (
                f"the times in column {index + 1} may be hh:mm or mm:ss, and were not read. Say which in their label."
            )
            table.source.note("input-unused", message)
        elif not any(is_value(row.cell(index)) for row in table.head[:3]):
            message = f"the times in column {index + 1} are neither numbers nor as in 2024-03-01 10:00:00"
            table.source.note("input-unused", f"{message}, so their order and gaps were not checked.")
        elif index in chosen:
            problem = f"column {index + 1} is the time; columns count from 1"
            raise table.source.invalid(f"{problem}. Choose another, or give time_column = false")
        else:
            return index
    return None


def seconds_in_last_part(table: Table, column: int) -> int | None:
    """Of a time of day, or None if neither it nor its label says."""
    label = f"{table.labels[column].text} {table.labels[column].unit}".lower()
    return 1 if table.head[0].cell(column).count(":") > 1 or "m:s" in label else 60 if "h:m" in label else None


def _rises_evenly(table: Table) -> bool:
    """Whether the first column does, and is no stress."""
    if 0 in table.counters or units.size_in_mpa(table.labels[0].unit):
        return False
    try:
        values = [table.rows.notation.read(row.cell(0)) for row in table.head[:20]]
    except ValueError:
        return False
    if len(values) < _FEWEST_EVEN_ROWS or not np.all(np.abs(values) < 1e100):
        return False
    steps = np.diff(values)
    return bool(steps.min() > 0 and steps.max() < 1.5 * steps.min())


def _with_other_half(table: Table, column: int) -> list[int]:
    """The date and the time of day may have a column each."""
    cells = [table.head[0].cell(index) for index in range(table.width)]
    dates, clocks = (
        [index for index, cell in enumerate(cells) if fits(cell)] for fits in (is_only_date, is_only_clock)
    )
    return [dates[0], clocks[0]] if dates and clocks and column in (dates[0], clocks[0]) else [column]
