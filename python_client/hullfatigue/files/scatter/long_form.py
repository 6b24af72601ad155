"""A table with one row a sea state: which of its columns are which, and whether it counts them."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from hullfatigue.files import units
from hullfatigue.files.scatter import hindcast
from hullfatigue.files.scatter.bins import Bin, is_bin, read_bin
from hullfatigue.files.scatter.cells import check_total, occurrence
from hullfatigue.files.scatter.classes import Classes, gridded
from hullfatigue.files.scatter.directions import direction_column, directions_deg
from hullfatigue.files.scatter.labels import AXES, PERIOD_TYPES, period_types_in, refuse_cumulative
from hullfatigue.files.scatter.limits import LIMIT_WORDS, as_classes, limits_said
from hullfatigue.files.tables import layout, missing
from hullfatigue.files.tables.dates import has_date, is_only_date
from hullfatigue.files.tables.labels import Label, is_total
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, Rows
from hullfatigue.files.tables.table import Table

_OCCURRENCES = re.compile(
    r"((no|number|n|nr|freq|frequency|prob|probability|percent(age)?|relative|joint|annual|total)_(of_)?)*"
    r"(counts?|occurr?[ae]nces?|occ|n|no|nr|num|number|obs|observations?|probability|prob|p|percent(age)?|pct|freq|frequency"
    r"|share|fraction|weight|hours|days|duration|sea_states|anzahl|h(ä|ae)ufigkeit|antall?|nombre)(_per_\w+)?"
    r"|\w+_(counts?|occurrences?)"
)
_WEIGHTS = re.compile(r"(hours|days|duration|weight|counts?|occurr?[ae]nces?|probability|sea_states)(_per(_\w+)?)?")
_SHARES = r".*(percent|pct|prob|share|fraction)|p$"
_SOMETHING_ELSE = re.compile(
    r"dir|head|mwd|sector|course|wind|speed|power|flux|temp|depth|gamma|spread|height|period|swell|^h_?max|^lat|^lon"
    rf"|^(id|index|row|no|nr|year|yy+|month|day|hour|date|{layout.TIME.pattern})$"
)
_DATES = ("date", "yy", "year")
_ROUND = re.compile(r"\d+([.,](0|25|5|75)0*)?")
_FEWEST_CLASSES = 4


def _as_limit(label: Label) -> Label:
    """The end of "hs_min" is no minute."""
    is_limit = label.unit.lower() == "min" and not label.text.endswith(("]", ")"))
    return Label(label.text, label.text) if is_limit and _axis_of(label) else label


def _axis_of(label: Label) -> str | None:
    name = re.sub(rf"^({LIMIT_WORDS})_(of_)?|_({LIMIT_WORDS})$", "", label.name)
    if name != label.name and re.search(r"wave_height", name) and "max" in label.name:
        return None  # the highest single wave
    return next((axis for axis, pattern in AXES.items() if re.fullmatch(pattern, name)), None)


def is_long_header(row: Row) -> bool:
    return {_axis_of(Label.of(cell)) for cell in row.cells} >= AXES.keys() and not any(map(is_total, row.cells))


def is_over_a_matrix(rows: Rows, header: Row) -> bool:
    """The two titles may stand side by side, over a row of periods whose corner is empty."""
    below = next((row for row in rows.head if row.number > header.number), Row(0, []))
    return below.width > header.width and not below.cell(0)


def long_form(table: Table) -> tuple[dict[str, Any], str]:
    """With the words that may say which period it has."""
    missing.heed_missing_words(table.rows, hindcast.MISSING_WORDS)
    table.labels = list(map(_as_limit, table.labels))
    hs, period = (_axis_columns(table, axis) for axis in AXES)
    direction = direction_column(table)
    counts = _occurrence_column(table, hs, period, direction)
    table.leave_out([*hs, *period, direction, counts])
    words = table.labels[period[0]].text
    is_in_classes = len(hs + period) > 2 or any(
        is_bin(cell := table.head[0].cell(i)) and not is_number(cell) for i in hs + period
    )
    if counts is None and not is_in_classes:
        return hindcast.listed_sea_states(table, hs[0], period[0], direction), words
    if counts is None:
        raise table.source.invalid("has classes, and does not say which column has their occurrences; give `column`")
    return gridded(table.rows, _classes(table, hs, period, direction, counts)), words


def _axis_columns(table: Table, axis: str) -> list[int]:
    """One column, or those of the lower and the upper limit."""
    found = [index for index, label in enumerate(table.labels) if _axis_of(label) == axis]
    plain = [index for index in found if re.fullmatch(AXES[axis], table.labels[index].name)]
    sides = {limits_said(table.source, "", table.labels[index].text)[axis]: index for index in found if not plain}
    if len(found) == 2 and sides.keys() == {"lower", "upper"}:
        return [sides["lower"], sides["upper"]]
    found = _one_period(table, plain) if axis == "period" and len(plain) > 1 else plain or found
    table.only(
        lambda label: any(label is table.labels[index] for index in found), "Hs" if axis == "hs" else "the period"
    )
    return found


def _one_period(table: Table, columns: list[int]) -> list[int]:
    """Of several kinds: that of `period_type`, or else the first of Tz, Tp, Tm01 and Te that has most values."""
    counts = {index: sum(_is_period(row.cell(index)) for row in table.head) for index in columns}
    filled = [index for index in columns if counts[index] >= 0.9 * max(counts.values())]
    given = str(table.source.options.get("period_type")).lower()
    kinds = {kind: [i for i in columns if period_types_in(table.labels[i].text) == [kind]] for kind in PERIOD_TYPES}
    chosen = kinds.get(given) or next((own for own in kinds.values() if {*own} & {*filled}), filled)
    if len(filled) > len(chosen) and not kinds.get(given):
        message = f"of its periods, {table.labels[chosen[0]]} was read. `period_type` chooses another."
        table.source.note("default-assumed", message)
    return chosen


def _is_period(cell: str) -> bool:
    return is_bin(cell) and not hindcast.is_code(float(cell) if re.fullmatch(r"[0-9]+\.?[0-9]*", cell) else 0)


def _occurrence_column(table: Table, hs: list[int], period: list[int], direction: int | None) -> int | None:
    """None if each row counts once."""
    source = table.source
    if (given := source.option("column")) is not None:
        if (column := None if given is False else table.column(given)) in hs + period:
            raise source.invalid("does not say which column has the occurrences; choose it with `column`")
        return column
    others = [index for index in range(table.width) if index not in (*hs, *period, direction)]
    others = [index for index in others if any(row.cell(index) for row in table.head)]
    is_timed = any(_is_time(table, index) for index in others)
    counts = [index for index in others if _counts_sea_states(table, index, is_timed=is_timed)]
    if len(counts) == 1:
        return counts[0]
    unknown = [] if is_timed else [index for index in others if _is_unknown(table, index)]
    if counts or len(unknown) > 1:
        advice = "choose it with `column`, or give column = false to count each row once"
        raise source.invalid(f"does not say which column has the occurrences; {advice}")
    looks_binned = not is_timed and _looks_binned(table, hs[0], period[0])
    if unknown:
        refuse_cumulative(source, table.labels[unknown[0]].text)
    advice = "Name the occurrences with `column`, or give column = false to count each row once."
    if looks_binned and unknown:
        found = f"its rows are classes, and {table.labels[unknown[0]]} is the only column that could count them."
        source.warn("column-assumed", f"{found} {advice}")
        return unknown[0]
    if unknown or (looks_binned and len(table.head) >= _FEWEST_CLASSES):
        source.warn("column-assumed", f"no label says how often a sea state occurs, so each row counts once. {advice}")
    return None


def _is_time(table: Table, column: int) -> bool:
    """A column `time` whose numbers go up and down is the time spent in each sea state."""
    name, cells = table.labels[column].name, [row.cell(column) for row in table.head]
    if name in _DATES or has_date(cells[0]):
        return True
    times = [float(cell.replace(",", ".")) for cell in cells if re.fullmatch(r"[0-9]+([.,][0-9]+)?", cell)]
    return bool(layout.TIME.fullmatch(name)) and times == sorted(set(times))


def _counts_sea_states(table: Table, column: int, *, is_timed: bool) -> bool:
    label, cells = table.labels[column], [row.cell(column) for row in table.head]
    is_beside_a_date = any(map(is_only_date, table.head[0].cells)) or any(each.name == "day" for each in table.labels)
    if label.name == "hours" and is_beside_a_date:
        return False  # of the day
    if is_timed or (label.unit and units.conversion(label.unit, "h")) or label.unit in ("year", "years", "yr"):
        return bool(_WEIGHTS.fullmatch(label.name) or (label.name == "time" and not is_timed))
    if label.text == "%" or label.name == "time":
        return True
    fits_unit = not units.is_unit(label.unit) or units.conversion(label.unit, "%")
    serials = ([str(n + first) for n in range(len(cells))] for first in (0, 1))
    is_serial = label.name in ("n", "no", "nr", "num", "number") and len(cells) > 2 and cells in serials
    is_pressure = label.name == "p" and label.unit not in ("", "%")
    return bool(_OCCURRENCES.fullmatch(label.name) and fits_unit and not is_serial and not is_pressure)


def _is_unknown(table: Table, column: int) -> bool:
    label = table.labels[column]
    has_numbers = all(is_number(row.cell(column).removesuffix("%").strip()) for row in table.head[:3])
    is_known = _SOMETHING_ELSE.search(label.name) or _axis_of(label) or _OCCURRENCES.fullmatch(label.name)
    return has_numbers and not is_known and (not label.unit or label.unit in ("%", "‰", "h", "hours"))


def _looks_binned(table: Table, hs: int, period: int) -> bool:
    """As classes do: no sea state comes twice, and heights or periods either do or are round figures."""
    states = [(row.cell(hs), row.cell(period)) for row in table.head]
    values = min(len(set(axis)) for axis in zip(*states, strict=True))
    are_round = all(_ROUND.fullmatch(cell) for state in states for cell in state)
    return len(set(states)) == len(states) and (are_round or 1.5 * values <= len(states))


def _classes(table: Table, hs: list[int], period: list[int], direction: int | None, counts: int) -> Classes:
    source, rows = table.source, table.rows
    body = list(table.body(with_totals=True))
    totals = [row for row in body if any(map(is_total, row.cells))]
    body = [row for row in body if not any(map(is_total, row.cells))]
    occurrences = np.array([occurrence(rows, row, counts, blank_is_zero=False) for row in body])
    for row in totals:
        if row.cell(counts) and not is_total(row.cell(counts)):
            check_total(rows, row.cell(counts), rows.place(row.number, counts), occurrences, occurrences)
    label, hs_label, period_label = (table.labels[index] for index in (counts, hs[0], period[0]))
    limits = limits_said(source, table.title, f"{hs_label.stem} ; {period_label.stem}")
    bins = [
        as_classes(
            source, [_bin(table, row, columns) for row in body], limits[axis] if len(columns) == 1 else None, axis
        )
        for axis, columns in zip(AXES, (hs, period), strict=True)
    ]
    refuse_cumulative(source, label.text)
    has_shares = bool(units.conversion(label.unit, "%") or re.match(_SHARES, label.name))
    from_deg = None if direction is None else directions_deg(table, body, direction)
    return Classes(bins[0], bins[1], occurrences, hs_label, period_label, has_shares, from_deg)


def _bin(table: Table, row: Row, columns: list[int]) -> Bin:
    ends = [read_bin(table.rows, row.cell(column), table.rows.place(row.number, column)) for column in columns]
    if ends[0].low > ends[-1].high:
        raise table.source.invalid("has a lower limit above its upper limit; correct one", ends[0].place)
    return replace(ends[0], high=ends[-1].high)
