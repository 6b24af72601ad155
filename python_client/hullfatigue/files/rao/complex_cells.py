"""Columns whose cells are complex numbers, as Python and MATLAB write them: (3+4j) or 3+4i."""

import re

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.files.tables.table import Table
from hullfatigue.files.text import legible

_COMPLEX = re.compile(r"\(?[-+\d.eE ]*\d ?[ij]\)?")


def is_complex(table: Table, column: int) -> bool:
    return any(_COMPLEX.fullmatch(row.cell(column)[:100]) for row in table.head)


def whole_columns(
    table: Table, axes: list[int], responses: list[int], name_column: int | None
) -> tuple[dict[int, AnyArray], AnyArray, list[str], AnyArray]:
    """The values by column, the numbers of the rows, the distinct names, and which of them each row has."""
    worded = [column for column in responses if is_complex(table, column)]
    plain = [column for column in (*axes, *responses) if column not in worded]
    piece, names, indices = table.whole(plain, name_column)
    values = dict(zip(plain, piece.numbers, strict=True))
    for column in worded:
        cells = (cell for each in table.pieces(axes[:1], [column]) for cell in each.texts[0])
        numbered = zip(cells, piece.row_numbers, strict=True)
        values[column] = np.array([_number(table, cell, row, column) for cell, row in numbered])
    return values, piece.row_numbers, names, indices


def refuse_complex_parts(table: Table, parts: dict[str, int], values: dict[int, AnyArray]) -> None:
    if len(parts) > 1 and (found := [column for column in parts.values() if np.iscomplexobj(values[column])]):
        raise table.source.invalid(
            f"has complex numbers in {table.labels[found[0]]}, and another column for a part; keep one"
        )


def _number(table: Table, cell: str, row: int, column: int) -> complex:
    try:
        value = complex(cell.replace(" ", "").replace("i", "j"))
    except ValueError:
        value = complex(np.nan)
    if not np.isfinite(value):
        problem = f"{legible(cell)[:40]!r} is no finite complex number; write it as 3+4j"
        raise table.source.invalid(problem, table.rows.place(row, column))
    return value
