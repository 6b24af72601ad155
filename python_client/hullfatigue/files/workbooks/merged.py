"""Merged cells of a worksheet. The file has their value only in the first, and the others would read as empty."""

from typing import Any

from hullfatigue.files.source import Source
from hullfatigue.files.tables.labels import is_unit_row
from hullfatigue.files.workbooks.cells import Area, Cells


def spread_merged_cells(source: Source, sheet: str, cells: Cells, values: list[list[Any]], bounds: Area) -> None:
    """Writes the value into `values`, which are the sheet's within the bounds, wherever a row of the table needs it."""
    top, left = bounds.rows.start, bounds.columns.start
    width = max(map(len, values), default=0)
    for area in cells.merged:
        rows = values[max(area.rows.start - top, 0) : max(area.rows.stop - top, 0)]
        columns = range(max(area.columns.start - left, 0), min(area.columns.stop - left, width))
        if not rows or not columns:
            continue
        value = cells.value(area.rows.start, area.columns.start)
        place = f"sheet {sheet!r}, cells {area}"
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


def _others(row: list[Any], columns: range) -> list[Any]:
    return [
        value for index, value in enumerate(row) if index not in columns and value is not None and str(value).strip()
    ]
