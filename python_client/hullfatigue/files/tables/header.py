"""Finds the header of a table whose labels may be anything, or absent: it is among the words above the numbers."""

import re
from collections import Counter

from hullfatigue.files import units
from hullfatigue.files.binary.rows import ChannelRows
from hullfatigue.files.source import as_list
from hullfatigue.files.tables import loggers
from hullfatigue.files.tables.dates import is_stamp
from hullfatigue.files.tables.labels import Label, is_unit_row, words
from hullfatigue.files.tables.layout import TIME, as_header, find_header, is_spaced
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, Rows, is_value
from hullfatigue.files.tables.table import Table, no_data

Pattern = tuple[bool, ...]  # which cells of a row are numbers

_FIGURE = re.compile(r"(^|[ =:])[-+±]?\d[\d.,]* ?[^\W\d_]")  # as in "Range 10 kPa"


def columns_of(rows: Rows) -> Table:
    if isinstance(rows, ChannelRows):
        return Table(rows, as_header(rows, rows.head[0]))
    if table := loggers.known_table(rows):
        return table
    data = [row for row in rows.head if not row.is_comment]
    patterns = [tuple(map(is_number, row.cells[: row.width])) for row in data]
    numeric = [pattern for pattern in patterns if any(pattern)]
    if not numeric and len(data) == 2 and is_unit_row(data[1].cells):
        raise no_data(rows, "has only labels and units")
    if "header_row" in rows.source.options or not numeric:
        return Table(rows, find_header(rows, lambda row: not row.is_comment))
    usual = Counter(numeric[len(numeric) // 3 :]).most_common(1)[0][0]
    first = data[patterns.index(usual)]
    if loggers.is_catman(rows):  # its header has rows of numbers too
        first = data[max((index + 1 for index, row in enumerate(data[:-1]) if _is_worded(row, usual)), default=0)]
    above = [as_header(rows, row) for row in rows.head if row.number < first.number]
    if len(usual) == 1 and is_spaced(rows):
        above = [row._replace(cells=[" ".join(row.cells)]) for row in above]
    width = len(usual) - (is_spaced(rows) and loggers.splits_its_stamp(first))
    worded = [row for row in above if row.width >= width and _is_worded(row, usual[len(usual) - width :])]
    headers = [row for row in worded if not row.is_comment] or [row for row in worded if row.width == width]
    table = _under_several_rows(rows, headers, above) or _under_one_row(rows, headers, above, first)
    table.timing = loggers.stated_timing(rows, above)
    return table


def _under_several_rows(rows: Rows, headers: list[Row], above: list[Row]) -> Table | None:
    """Where further rows, such as a sensor's type, stand between the labels and the data."""
    below = {row.number - 1: row for row in above}
    wanted = {words(key) for key in as_list(rows.source.options.get("column")) if isinstance(key, str)} - {""}
    names = [row for row in headers if not is_unit_row(row.cells)]

    def likeness(row: Row) -> tuple[bool, ...]:
        labels = [Label.of(cell).name for cell in row.cells]
        has_units = row.number in below and is_unit_row(below[row.number].cells)
        states_units = any(units.is_unit(Label.of(cell).unit) and not _FIGURE.search(cell) for cell in row.cells)
        return bool(wanted & set(labels)), states_units, row.width > 1 and bool(TIME.fullmatch(labels[0])), has_units

    header = max(reversed(names), key=likeness, default=None)
    further = [row for row in names if header and row.number > header.number]
    if not header or not further or header.width < 2 or any(row.cells[0].startswith("#") for row in further):
        return None
    between = [row for row in above if header.number < row.number <= headers[-1].number]
    unit_row = next((row for row in between if is_unit_row(row.cells)), Row(0, []))
    message = (
        f"{rows.place(header.number)} was taken for the header, and {rows.place(further[0].number)} for part of it."
    )
    rows.source.note("rows-left-out", f"{message} `header_row` settles it.")
    return Table(rows, header, headers[-1].number + 1, unit_row)


def _under_one_row(rows: Rows, headers: list[Row], above: list[Row], first: Row) -> Table:
    while len(headers) > 1 and (is_unit_row(headers[-1].cells) or _is_damaged_data(headers[-1], headers[-2])):
        headers.pop()
    if len(headers) > 1 and headers[-2].number + 1 == headers[-1].number and not headers[-1].is_comment:
        message = f"{rows.place(headers[-1].number)} was taken for the header, and the row above it for a title."
        rows.source.note("rows-left-out", f"{message} `header_row` settles it.")
    if headers and not _has_only_units(headers[-1]):
        return Table(rows, headers[-1])
    start = next((row for row in above if not row.is_comment and any(map(is_value, row.cells[:1]))), first)
    for row in above:
        if row.number < start.number and not row.is_comment and any(map(is_number, row.cells)):
            message = f"{rows.place(row.number)} was taken for a title; if it is the header, give `header_row`."
            rows.source.note("rows-left-out", message, topic="title")
    columns = Table(rows, None, start.number)
    if headers:
        columns.labels = [Label.of(headers[-1].cell(i), headers[-1].cell(i)) for i in range(columns.width)]
    return columns


def _has_only_units(header: Row) -> bool:
    return is_unit_row(header.cells[-1:] if len(header.cells[-1]) > 1 else [])


def _is_damaged_data(row: Row, above: Row) -> bool:
    """Such as "#DIV/0!" or "about 1.5", right under the true header."""
    return row.number == above.number + 1 and any(re.search(r"^#|(^|\s)-?\d+[.,]\d|^-?\d", cell) for cell in row.cells)


def _is_worded(row: Row, numeric: Pattern) -> bool:
    if any(map(is_stamp, row.cells)):
        return False
    if TIME.fullmatch(Label.of(row.cells[0]).name):
        return True  # channels may have numbers for names
    cells = [cell for cell, is_numeric in zip(row.cells, numeric, strict=False) if is_numeric and cell]
    return bool(cells) and not any(map(is_value, cells))
