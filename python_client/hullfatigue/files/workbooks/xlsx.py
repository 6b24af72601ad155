"""Errors and uncalculated formulas in the XML of an .xlsx sheet."""

import re
import zipfile
from xml.etree import ElementTree

from hullfatigue.files.workbooks.cells import Cells, area_named

_SUSPECT = re.compile(rb"""t=["']e["']|<(?:\w+:)?f[\s/>]""")
_LARGEST_SHEET = (1_048_576, 16_384)


def mend(archive: zipfile.ZipFile, sheet: str, cells: Cells) -> None:
    path = _path_of(archive, sheet)
    if not _SUSPECT.search(archive.read(path)):
        return
    row = -1
    with archive.open(path) as xml:
        for _, element in ElementTree.iterparse(xml):
            if _name(element) == "row":
                row = int(element.get("r", row + 2)) - 1
                _mend_row(element, row, cells)
                element.clear()


def _mend_row(element: ElementTree.Element, row: int, cells: Cells) -> None:
    column = -1
    for cell in element:
        area = area_named(cell.get("r", ""))
        column = area.columns[0] if area else column + 1
        parts = {_name(part): part.text for part in cell}
        if not (0 <= row < _LARGEST_SHEET[0] and column < _LARGEST_SHEET[1]):
            raise ValueError("a cell lies outside the sheet")
        if cell.get("t") == "e":
            cells.put(row, column, parts.get("v") or "#VALUE!")
        elif "f" in parts and not parts.get("v") and cell.get("t", "n") == "n":
            cells.uncalculated.append((row, column))


def _name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _path_of(archive: zipfile.ZipFile, sheet: str) -> str:
    paths = {name.lower(): name for name in archive.namelist()}
    book, links = (
        ElementTree.fromstring(archive.read(paths[name])) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    entry = next(each for each in book.iter() if _name(each) == "sheet" and each.get("name") == sheet)
    key = next(value for name, value in entry.items() if name.endswith("}id"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key).lower().lstrip("/")
    return paths[target if target.startswith("xl/") else f"xl/{target}"]
