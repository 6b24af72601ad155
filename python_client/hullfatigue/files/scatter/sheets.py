"""Scatter diagrams on a worksheet that has more than one table."""

import itertools
import re

from hullfatigue.files.scatter.bins import is_bin
from hullfatigue.files.scatter.labels import HS
from hullfatigue.files.tables.rows import Row, Rows

_NAMES_HS = re.compile(rf"(?<![^\W_])(?:{HS})(?![^\W_])", re.IGNORECASE)
_FEWEST_CLASSES = 3
_MOST_LISTED = 8


def refuse_a_crowded_sheet(rows: Rows) -> None:
    """Says where its diagrams are. Tables are told apart by the empty rows between them."""
    if not hasattr(rows, "cell_range") or "cell_range" in rows.source.options:
        return
    numbered = itertools.groupby(enumerate(rows), lambda pair: pair[1].number - pair[0])
    tables = [[row for _, row in pairs] for _, pairs in numbered]
    found = [table for table in tables if _is_diagram(table)]
    if found and sum(any(map(_has_classes, table)) or len(table) > _FEWEST_CLASSES for table in tables) > 1:
        titled = (f"{rows.cell_range(table)} ({next(filter(None, table[0].cells))[:60]!r})" for table in found)
        problem = f"has several tables, with Hs in {', '.join(itertools.islice(titled, _MOST_LISTED))}"
        raise rows.source.invalid(f"{problem}; choose one with `cell_range`", rows.describe()) from None


def _has_classes(row: Row) -> bool:
    return sum(map(is_bin, row.cells)) >= _FEWEST_CLASSES


def _is_diagram(table: list[Row]) -> bool:
    names_hs = any(_NAMES_HS.search(cell[:200]) for row in table for cell in row.cells)
    return names_hs and sum(map(_has_classes, table)) >= _FEWEST_CLASSES
