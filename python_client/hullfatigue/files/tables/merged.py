"""Merged cells of a worksheet. The file has their value only in the first, and the others would read as empty."""

import re
from collections.abc import Mapping
from typing import Any

from openpyxl.utils import range_boundaries

from hullfatigue.files.source import Source
from hullfatigue.files.tables.labels import is_unit_row

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


def spread_merged_cells(source: Source, sheet: Any, values: list[list[Any]], bounds: Mapping[str, int | None]) -> None:
    """Writes the value into `values`, which are the sheet's within the bounds, wherever a row of the table needs it."""
    top, left = bounds.get("min_row") or 1, bounds.get("min_col") or 1
    right = bounds.get("max_col") or left + max(map(len, values), default=0) - 1
    for name in _merged_ranges(sheet):
        first_column, first_row, last_column, last_row = (int(bound or 0) for bound in range_boundaries(name))
        rows = values[max(first_row - top, 0) : max(last_row - top + 1, 0)]
        columns = range(max(first_column, left) - left, min(last_column, right) - left + 1)
        if not rows or not columns:
            continue
        starts_within = first_row >= top and first_column >= left
        value = _cell(rows[0], columns[0]) if starts_within else sheet.cell(first_row, first_column).value
        place = f"sheet {sheet.title!r}, cells {name}"
        if len(columns) > 1 and isinstance(value, int | float) and _others(rows[0], columns):
            raise source.invalid("has one number for several columns; unmerge the cells, or give `cell_range`", place)
        # Titles and labels over a row of units are merged for their looks.
        in_table = [
            row for row in rows if (others := _others(row, columns)) and not is_unit_row(list(map(str, others)))
        ]
        for row in in_table if value is not None else ():
            has_figures = any(isinstance(other, int | float) for other in _others(row, columns))
            row.extend([None] * (columns.stop - len(row)))
            for column in columns if has_figures else columns[:1]:
                row[column] = value
        if len(in_table) > 1 and value is not None:
            message = f"{place} are merged. Their value, and any like it, was taken for each of the rows."
            source.note("default-assumed", message, topic="merged")


def _merged_ranges(sheet: Any) -> list[str]:
    # openpyxl lists them only if it builds every cell of the workbook.
    with sheet._get_source() as xml:
        return [name.decode() for name in _MERGED.findall(xml.read())]


def _cell(row: list[Any], column: int) -> Any:
    return row[column] if column < len(row) else None


def _others(row: list[Any], columns: range) -> list[Any]:
    return [
        value for index, value in enumerate(row) if index not in columns and value is not None and str(value).strip()
    ]
