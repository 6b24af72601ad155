"""The cells of an .xls workbook, through xlrd. Calamine reads the format too, but gives its errors as empty cells."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import IO, Any

import xlrd

from hullfatigue.files.workbooks.cells import Area, Cells

_LONGEST_ELAPSED_D = 1000  # as dates, these would be in 1900 to 1902


class XlsBook:
    def __init__(self, file: IO[bytes]) -> None:
        content = file.read()
        self._book = xlrd.open_workbook(
            None, io.StringIO(), file_contents=content, formatting_info=True, ragged_rows=True
        )
        self.sheets = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}

    def values(self, sheet: str) -> Iterator[list[Any]]:
        found = self._book.sheet_by_name(sheet)
        return (list(map(self._value, found.row_types(row), found.row_values(row))) for row in range(found.nrows))

    def cells(self, sheet: str) -> Cells:
        bounds = self._book.sheet_by_name(sheet).merged_cells
        return Cells(list(self.values(sheet)), [Area(range(*each[:2]), range(*each[2:])) for each in bounds])

    def _value(self, kind: int, value: Any) -> Any:
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(value, "#VALUE!")
        if kind == xlrd.XL_CELL_DATE:
            is_elapsed = value < _LONGEST_ELAPSED_D
            return (
                timedelta(milliseconds=round(value * 864e5))
                if is_elapsed
                else xlrd.xldate_as_datetime(value, self._book.datemode)
            )
        return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else None if value == "" else value
