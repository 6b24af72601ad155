"""A sheet's cells, whatever the format, and their names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

_RANGE = re.compile(r"\$?([A-Z]{0,3})\$?(\d{0,7})(?::\$?([A-Z]{0,3})\$?(\d{0,7}))?", re.IGNORECASE | re.ASCII)
_FAR = 2**31


class Area(NamedTuple):
    """Rows and columns count from 0."""

    rows: range
    columns: range

    def __str__(self) -> str:
        return f"{cell_name(self.rows[0], self.columns[0])}:{cell_name(self.rows[-1], self.columns[-1])}"


WHOLE_SHEET = Area(range(_FAR), range(_FAR))


@dataclass
class Cells:
    rows: list[list[Any]]  # from A1, with None for an empty cell and the text of an error such as "#DIV/0!"
    merged: list[Area] = field(default_factory=list)
    uncalculated: list[tuple[int, int]] = field(default_factory=list)  # formulas without a value

    def value(self, row: int, column: int) -> Any:
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else None

    def put(self, row: int, column: int, value: Any) -> None:
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        self.rows[row].extend([None] * (column + 1 - len(self.rows[row])))
        self.rows[row][column] = value


class Book(Protocol):
    sheets: dict[str, bool]  # whether each is visible

    def values(self, sheet: str) -> Iterable[list[Any]]:
        """A quick look, which may miss errors."""

    def cells(self, sheet: str) -> Cells: ...


def cell_name(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1


def area_named(name: str) -> Area | None:
    """From "B3:H20", "B:H", "3:20" or "B3"."""
    if not (found := _RANGE.fullmatch(name.strip())):
        return None
    left, top, right, bottom = found.groups() if found[3] is not None else found.groups()[:2] * 2
    if not (left or top) or bool(left) != bool(right) or bool(top) != bool(bottom):
        return None
    rows = range(int(top) - 1, int(bottom)) if top else WHOLE_SHEET.rows
    columns = range(column_index(left), column_index(right) + 1) if left else WHOLE_SHEET.columns
    return Area(rows, columns) if rows and columns and rows.start >= 0 else None
