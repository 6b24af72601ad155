"""What a text file, a worksheet and a binary file have in common."""

import math
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from hullfatigue.files.source import Source
from hullfatigue.files.tables.dates import is_stamp
from hullfatigue.files.tables.numbers import MISSING, NotANumberError, Notation, is_number

HEAD_ROWS = 300  # the layout of a file is found from these


class Row(NamedTuple):
    number: int  # from 1, as an editor shows it
    cells: list[str]  # trimmed
    is_comment: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        """Up to the last cell that is not empty."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width


class Timing(NamedTuple):
    """What a file says of its samples' times, apart from any column of them."""

    step_s: float
    start_s: float | None = None  # since 1970


class Rows(Protocol):
    source: Source
    notation: Notation
    head: list[Row]

    def __iter__(self) -> Iterator[Row]: ...

    def place(self, row: int, column: int | None = None) -> str:
        """In words, for a row counted from 1 and a column counted from 0."""

    def describe(self) -> str: ...


def is_value(cell: str) -> bool:
    return is_number(cell) or cell.lower() in MISSING or is_stamp(cell)


def number_in(rows: Rows, row: Row, column: int) -> float:
    """NaN for a missing value."""
    try:
        return rows.notation.read(row.cell(column))
    except NotANumberError as error:
        may_be_named = rows.notation.missing_words is not None and row.cell(column).isalpha()
        advice = ", or name it in `missing_values`" * may_be_named
        raise rows.source.invalid(f"{error}{advice}", rows.place(row.number, column)) from None


def finite_number_in(rows: Rows, row: Row, column: int) -> float:
    value = number_in(rows, row, column)
    if not math.isfinite(value):
        found = repr(row.cell(column)) if row.cell(column) else "empty"
        raise rows.source.invalid(f"is {found}; give a finite number", rows.place(row.number, column))
    return value


def given_notation(source: Source) -> Notation | None:
    mark = source.choice("decimal_mark", (".", ","))
    return Notation(mark, groups_digits=True) if mark else None
