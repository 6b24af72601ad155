"""Rows of one sheet of a workbook."""

import itertools
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import IO, Any

from hullfatigue.errors import suggestion
from hullfatigue.files.source import Source
from hullfatigue.files.tables.numbers import Notation
from hullfatigue.files.tables.rows import HEAD_ROWS, Row, given_notation
from hullfatigue.files.workbooks import ods, xlsx
from hullfatigue.files.workbooks.cells import WHOLE_SHEET, Area, Book, Cells, area_named, cell_name
from hullfatigue.files.workbooks.merged import spread_merged_cells
from hullfatigue.files.workbooks.xls import XlsBook
from hullfatigue.files.workbooks.zipped import ZippedBook


class SheetRows:
    """Columns are counted from the first that the table uses, wherever on the sheet that is."""

    def __init__(self, source: Source, file_format: str) -> None:
        self.source = source
        bounds = self._given_bounds()
        with source.opening(), source.path.open("rb") as file, source.by_library(f"{file_format} workbook"):
            book = _opened(file, file_format)
            self.sheet = self._chosen_sheet(book)
            cells = book.cells(self.sheet)
        self._rows = self._read(cells, bounds)
        self.head = self._rows[:HEAD_ROWS]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def place(self, row: int, column: int | None = None) -> str:
        where = f"row {row}" if column is None else f"cell {cell_name(row - 1, self._first_column + column)}"
        return f"sheet {self.sheet!r}, {where}"

    def cell_range(self, rows: Sequence[Row]) -> str:
        columns = range(self._first_column + max(row.width for row in rows))
        return str(Area(range(rows[0].number - 1, rows[-1].number), columns))

    def describe(self) -> str:
        return f"workbook, sheet {self.sheet!r}"

    def _chosen_sheet(self, book: Book) -> str:
        names = list(book.sheets)
        given = self.source.option("sheet")
        if given is None and len(names) == 1:
            return names[0]
        if given is None:
            filled = [name for name in names if book.sheets[name] and any(map(_has_figures, book.values(name)))]
            if len(filled) > 1:
                listed = ", ".join(map(repr, filled))
                advice = 'choose one with sheet = "NAME" in a case file, or --read sheet=NAME'
                raise self.source.invalid(f"has figures on the sheets {listed}; {advice}")
            return (filled or names)[0]
        if type(given) is int and 1 <= given <= len(names):
            return names[given - 1]
        for name in names:
            if isinstance(given, str) and name.strip().casefold() == given.strip().casefold():
                return name
        raise self.source.invalid(f"has no sheet {given!r}; {suggestion(given, names)}")

    def _given_bounds(self) -> Area:
        given = self.source.text("cell_range")
        if not (bounds := area_named(given) if given else WHOLE_SHEET):
            raise self.source.invalid(f'`cell_range` is {given!r}; write it as "B3:H20"')
        return bounds

    def _read(self, cells: Cells, bounds: Area) -> list[Row]:
        top, left = bounds.rows.start, bounds.columns.start
        for row, column in cells.uncalculated:
            if row in bounds.rows and column in bounds.columns:
                problem = "has a formula that was never calculated; open the workbook and save it"
                raise self.source.invalid(problem, f"sheet {self.sheet!r}, cell {cell_name(row, column)}")
        values = [row[left : bounds.columns.stop] for row in cells.rows[top : bounds.rows.stop]]
        spread_merged_cells(self.source, self.sheet, cells, values, bounds)
        wide = (row for row in values if next(itertools.islice(filter(_is_filled, row), 1, None), None) is not None)
        margins = list(map(_leading_blanks, wide)) or list(map(_leading_blanks, filter(_has_figures, values)))
        skipped = min(margins, default=0)
        self._first_column = left + skipped
        typed = (value.strip() for row in values[:HEAD_ROWS] for value in row if isinstance(value, str))
        self.notation = given_notation(self.source) or Notation.seen_in(typed, None)
        rows = (Row(number, _texts(row, skipped)) for number, row in enumerate(values, top + 1) if row)
        return [row._replace(is_comment=True) if _is_comment(row) else row for row in rows if any(row.cells)]


def _opened(file: IO[bytes], file_format: str) -> Book:
    return (
        XlsBook(file) if file_format == ".xls" else ZippedBook(file, ods.mend if file_format == ".ods" else xlsx.mend)
    )


def _is_comment(row: Row) -> bool:
    return row.cells[0][:2] == "# " and row.width == 1


def _is_filled(value: object) -> bool:
    return value is not None and (not isinstance(value, str) or bool(value.strip()))


def _leading_blanks(row: Sequence[Any]) -> int:
    return len(list(itertools.takewhile(lambda value: not _is_filled(value), row)))


def _has_figures(row: Sequence[Any]) -> bool:
    return any(isinstance(value, int | float) or str(value).strip().lstrip("-")[:1].isdigit() for value in row)


def _texts(row: Sequence[Any], skipped: int) -> list[str]:
    """A title may start to the left of the table."""
    return list(map(_text, row[min(skipped, _leading_blanks(row)) :] if skipped else row))


def _text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps a true number such as 1.234 from being taken for thousands.
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, timedelta):  # as hours, which may be more than a day's
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(".000000")
    if isinstance(value, date) and not isinstance(value, datetime):
        return f"{value} 00:00:00"
    return "" if value is None else " ".join(str(value).split())
