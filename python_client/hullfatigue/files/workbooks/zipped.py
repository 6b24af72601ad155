"""The values of .xlsx and .ods workbooks, through calamine.

It gives an error, and a formula without a value, as an empty cell. An empty cell may mean zero or a default here, so
those are looked up in the workbook's XML.
"""

import zipfile
from collections.abc import Callable, Iterator
from typing import IO, Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from hullfatigue.files.workbooks.cells import Area, Cells

Mending = Callable[[zipfile.ZipFile, str, Cells], None]


class ZippedBook:
    def __init__(self, file: IO[bytes], mend: Mending) -> None:
        self._file, self._mend = file, mend
        self._book = CalamineWorkbook.from_filelike(file)
        sheets = (sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
        self.sheets = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}

    def values(self, sheet: str) -> Iterator[list[Any]]:
        found = self._book.get_sheet_by_name(sheet)
        return found.iter_rows() if found.start else iter(())

    def cells(self, sheet: str) -> Cells:
        found = self._book.get_sheet_by_name(sheet)
        # The rows start at the sheet's first, and their cells at the first column that has a value.
        rows = [_trimmed([None] * found.start[1], row) for row in found.iter_rows()] if found.start else []
        corners = found.merged_cell_ranges or ()
        cells = Cells(rows, [Area(range(a[0], b[0] + 1), range(a[1], b[1] + 1)) for a, b in corners])
        with zipfile.ZipFile(self._file) as archive:
            self._mend(archive, sheet, cells)
        return cells


def _trimmed(margin: list[Any], row: list[Any]) -> list[Any]:
    if "" not in row:
        return margin + row
    filled = len(row) - row.count("")
    values: list[Any] = []
    for value in row:
        if not filled:
            break
        filled -= value != ""
        values.append(None if value == "" else value)
    return margin + values if values else []
