"""Rows of one sheet of an .xlsx workbook."""

import itertools
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from hullfatigue.errors import InvalidInputError, suggestion
from hullfatigue.files.source import Source
from hullfatigue.files.tables.merged import spread_merged_cells
from hullfatigue.files.tables.numbers import Notation
from hullfatigue.files.tables.rows import HEAD_ROWS, Row, given_notation


class SheetRows:
    """Columns are counted from the first that the table uses, wherever on the sheet that is."""

    def __init__(self, source: Source) -> None:
        self.source = source
        with self._opened(values=True) as book:
            self.sheet = self._chosen_sheet(book)
        self._bounds = self._given_bounds()
        self._rows = self._read()
        self.head = self._rows[:HEAD_ROWS]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def place(self, row: int, column: int | None = None) -> str:
        where = f"row {row}" if column is None else f"cell {get_column_letter(self._first_column + column)}{row}"
        return f"sheet {self.sheet!r}, {where}"

    def describe(self) -> str:
        return f"workbook, sheet {self.sheet!r}"

    @contextmanager
    def _opened(self, *, values: bool) -> Iterator[Any]:
        with self.source.opening(), self.source.path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            try:
                yield openpyxl.load_workbook(file, read_only=True, data_only=values)
            except (InvalidInputError, MemoryError):
                raise
            except Exception as error:  # a damaged workbook can raise nearly anything
                raise self.source.invalid(f"is not a sound .xlsx workbook ({error}); save it again") from None

    def _chosen_sheet(self, book: Any) -> str:
        names: list[str] = [sheet.title for sheet in book.worksheets]
        given = self.source.option("sheet")
        if given is None:
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            filled = [sheet.title for sheet in shown if any(map(_has_figures, _values(sheet)))]
            if len(filled) > 1:
                listed = ", ".join(map(repr, filled))
                advice = 'choose one with sheet = "NAME" in a case file, or --read sheet=NAME'
                raise self.source.invalid(f"has figures on the sheets {listed}; {advice}")
            return str((filled or names)[0])
        if type(given) is int and 1 <= given <= len(names):
            return names[given - 1]
        for name in names:
            if isinstance(given, str) and name.strip().casefold() == given.strip().casefold():
                return name
        raise self.source.invalid(f"has no sheet {given!r}; {suggestion(given, names)}")

    def _given_bounds(self) -> dict[str, int | None]:
        given = self.source.text("cell_range")
        try:
            bounds = range_boundaries(given) if given else ()
        except ValueError:
            raise self.source.invalid(f'`cell_range` is {given!r}; write it as "B3:H20"') from None
        return dict(zip(("min_col", "min_row", "max_col", "max_row"), bounds, strict=False))

    def _read(self) -> list[Row]:
        with self._opened(values=True) as book:
            values = [list(row) for row in _values(book[self.sheet], **self._bounds)]
            spread_merged_cells(self.source, book[self.sheet], values, self._bounds)
        wide = [row for row in values if sum(map(_is_filled, row)) > 1]
        skipped = min(map(_leading_blanks, wide or filter(_has_figures, values)), default=0)
        self._first_column = (self._bounds.get("min_col") or 1) + skipped
        first_row = self._bounds.get("min_row") or 1
        if any(None in row for row in values):
            self._refuse_uncalculated(first_row, skipped)
        typed = (value.strip() for row in values[:HEAD_ROWS] for value in row if isinstance(value, str))
        self.notation = given_notation(self.source) or Notation.seen_in(typed, None)
        rows = (Row(number, _texts(row, skipped)) for number, row in enumerate(values, first_row))
        return [row._replace(is_comment=row.width == 1 and row.cells[0][:2] == "# ") for row in rows if any(row.cells)]

    def _refuse_uncalculated(self, first_row: int, skipped: int) -> None:
        """A formula that a script wrote has no value until a spreadsheet program has saved it, and looks blank."""
        with self._opened(values=False) as book, self._opened(values=True) as calculated:
            sheets = (_cells(opened[self.sheet], **self._bounds) for opened in (book, calculated))
            for number, (formulas, results) in enumerate(zip(*sheets, strict=False), first_row):
                for column, (formula, result) in enumerate(zip(formulas, results, strict=False)):
                    if formula.data_type == "f" and result.value is None and result.data_type == "n":
                        problem = "has a formula that was never calculated; open the workbook and save it"
                        raise self.source.invalid(problem, self.place(number, column - skipped))


def _cells(sheet: Any, **bounds: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs record them wrongly
    yield from sheet.iter_rows(**bounds)


def _values(sheet: Any, **bounds: Any) -> Iterator[tuple[Any, ...]]:
    return _cells(sheet, values_only=True, **bounds)


def _is_filled(value: object) -> bool:
    return value is not None and bool(str(value).strip())


def _leading_blanks(row: Sequence[Any]) -> int:
    return len(list(itertools.takewhile(lambda value: not _is_filled(value), row)))


def _has_figures(row: Sequence[Any]) -> bool:
    return any(isinstance(value, int | float) or str(value).strip().lstrip("-")[:1].isdigit() for value in row)


def _texts(row: Sequence[Any], skipped: int) -> list[str]:
    """A title may start to the left of the table."""
    return [_text(value) for value in row[min(skipped, _leading_blanks(row)) :]]


def _text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps a true number such as 1.234 from being taken for thousands.
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
    return "" if value is None else " ".join(str(value).split())
