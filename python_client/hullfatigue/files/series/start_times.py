"""When a logger's file starts."""

import re
from datetime import UTC, datetime

import numpy as np

from hullfatigue.files.series.channels import Series
from hullfatigue.files.tables.dates import EARLIEST_DATE_S, Dates, as_stamps
from hullfatigue.files.tables.pieces import Selection

START_KEYS = ("time_in_name",)

_LATEST_S = 9e9
_STAMP_IN_A_NAME = re.compile(
    r"(?<!\d)((?:19|20)\d\d)([-_.]?)([01]\d)\2([0-3]\d)"
    r"(?:(?:[-_T ]{0,3}|[ _]at[ _])(\d\d)(?:([-_.:h]?)(\d\d)(?:(?:\6|m)(\d\d))?)?)?(?!\d)"
)
# What may change the meaning of the digits before it, or be the true time.
_DOUBT_IN_A_NAME = re.compile(r"^[ _]?[ap]m|^\+\d\d|^[ _][wce]es?t\b|\d{4}", re.IGNORECASE)


def is_date(time_s: float) -> bool:
    return EARLIEST_DATE_S < time_s < _LATEST_S


def in_words(time_s: float) -> str:
    if not is_date(time_s):
        return f"{time_s:.10g} s"
    return f"{datetime.fromtimestamp(time_s, UTC):%Y-%m-%d %H:%M:%S.%f}".rstrip("0").removesuffix(".")


def first_time_s(series: Series) -> float:
    """This uses up the series."""
    if not (clock := series.clock):
        raise series.source.invalid(
            "has no times that can be read; write them as 2026-03-01 10:00:00, "
            "or give `time_column` or `time_step_s` beside `file`"
        )
    numbers, stamps = ((), clock.columns) if clock.is_stamped else (clock.columns, ())
    table = series.table
    if not (start := next(Selection(table, numbers, (), stamps).cell_by_cell(table.head[:1]), None)):
        raise table.source.invalid("starts with a row of totals; remove it", table.rows.place(table.head[0].number))
    time_s = float(clock.in_seconds(clock.follow(start))[0])
    if abs(time_s) > _LATEST_S:
        raise series.source.invalid(f"starts at {time_s:.4g} s, which is centuries away; check `time_unit`")
    return time_s + offset_s(series, time_s)


def offset_s(series: Series, first_s: float) -> float:
    """What to add to the file's own times. With `time_in_name`, its first sample is at the time in its name."""
    source = series.source
    if not source.flag("time_in_name"):
        return 0.0
    if is_date(first_s):
        raise source.invalid("has dates of its own; leave out `time_in_name`")
    found = _STAMP_IN_A_NAME.search(name := source.path.stem)
    year, _, month, day, hour, _, minute, second = found.groups("") if found else [""] * 8
    rest, clock = name[found.end() :] if found else "", [hour, minute, second]
    if (doubt := _DOUBT_IN_A_NAME.search(rest)) and not (minute and doubt[0].isdigit()):
        problem = f"has {doubt[0]!r} after the time in its name, which leaves that time in doubt"
        raise source.invalid(f"{problem}; name it such as log_20260301_1800.csv, in UTC")
    # A time of day in the file needs only the date.
    clock = [] if not clock[0] or (series.clock and series.clock.has_no_date) else [part or "00" for part in clock]
    start_s = Dates(source).seconds(as_stamps([f"{year}-{month}-{day} {':'.join(clock)}".strip()]))[0]
    if np.isnan(start_s):
        raise source.invalid(
            "has no time in its name; name it such as log_20260301_0600.csv, or leave out `time_in_name`"
        )
    source.note("default-assumed", f"its name gave it the start {in_words(start_s)} UTC.")
    return float(start_s) - (first_s if clock else 0)
