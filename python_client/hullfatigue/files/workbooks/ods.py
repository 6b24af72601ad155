"""Errors, uncalculated formulas and merged cells in the XML of an .ods sheet."""

import itertools
import zipfile
from xml.etree import ElementTree

from hullfatigue.files.workbooks.cells import Area, Cells

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_MOST_REPEATS = 100_000
_LARGEST_SHEET = (1_048_576, 16_384)


def mend(archive: zipfile.ZipFile, sheet: str, cells: Cells) -> None:
    row, is_chosen = 0, False
    with archive.open("content.xml") as xml:
        for event, element in ElementTree.iterparse(xml, ("start", "end")):
            if element.tag == f"{_TABLE}table":
                is_chosen = event == "start" and element.get(f"{_TABLE}name") == sheet
            elif element.tag == f"{_TABLE}table-row" and event == "end":
                if is_chosen:
                    rows = range(row, row := row + _count(element, "rows-repeated"))
                    _mend_row(element, rows, cells)
                element.clear()


def _count(element: ElementTree.Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _mend_row(element: ElementTree.Element, rows: range, cells: Cells) -> None:
    column = 0
    for cell in element:
        columns = range(column, column := column + _count(cell, "columns-repeated"))
        if (spans := (_count(cell, "rows-spanned"), _count(cell, "columns-spanned"))) != (1, 1):
            cells.merged.append(Area(range(rows[0], rows[0] + spans[0]), range(columns[0], columns[0] + spans[1])))
        if f"{_TABLE}formula" not in cell.attrib:
            continue
        if len(rows) * len(columns) > _MOST_REPEATS or rows.stop > _LARGEST_SHEET[0] or column > _LARGEST_SHEET[1]:
            raise ValueError("a formula lies outside the sheet")
        shown = "".join(cell.itertext()).strip()
        for place in itertools.product(rows, columns):
            if shown.startswith(("#", "Err:")):
                cells.put(*place, shown if shown.startswith("#") else "#VALUE!")
            elif f"{_OFFICE}value-type" not in cell.attrib and not len(cell):
                cells.uncalculated.append(place)
