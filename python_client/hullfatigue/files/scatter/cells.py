"""The occurrences in a scatter diagram, and their totals."""

from decimal import Decimal

import numpy as np

from hullfatigue.files.tables.rows import Row, Rows, finite_number_in
from hullfatigue.files.tables.table import Floats
from hullfatigue.files.text import legible

BLANK = {"", "-", "\u2013", "\u2014", "."}


def occurrence(rows: Rows, row: Row, column: int, *, blank_is_zero: bool = True) -> float:
    cell = row.cell(column)
    if blank_is_zero and legible(cell) in BLANK:
        return 0.0
    if cell.endswith("%"):
        row = Row(row.number, [""] * column + [cell[:-1].strip()])
    value = finite_number_in(rows, row, column)
    if not 0 <= value < 1e100:
        raise rows.source.invalid(f"is {value:g}; give a count or a share, from 0", rows.place(row.number, column))
    return value


def check_total(rows: Rows, cell: str, place: str, part: Floats, whole: Floats) -> None:
    """A total may be a sum or a share, and differs from that of rounded figures by their rounding."""
    try:
        total = rows.notation.read(cell.removesuffix("%").strip())
    except ValueError as error:
        raise rows.source.invalid(str(error), place) from None
    if not np.isfinite(total):
        raise rows.source.invalid(f"{cell!r} is no total; correct it", place)
    rounding, own_rounding = part.size * _half_last_digit(whole), _half_last_digit(np.array([total]))
    scales = (1, 1 / whole.sum(), 100 / whole.sum()) if whole.any() else (1,)
    # A share is held to more, since a whole number near 0 would pass for nearly any.
    slack = [own_rounding, *[min(own_rounding, 0.005 * scale * whole.sum()) for scale in scales[1:]]]
    for scale, own in zip(scales, slack, strict=True):
        if abs(part.sum() * scale - total) <= rounding * scale + own + 1e-9 * abs(total):
            return
    problem = f"is taken for a total, {cell}, but its cells sum to {part.sum():.6g}"
    raise rows.source.invalid(f"{problem}; correct the cells or the total, or label it if it is a class", place)


def _half_last_digit(values: Floats) -> float:
    exponents = (Decimal(f"{value:.12g}").normalize().as_tuple().exponent for value in np.unique(values).tolist())
    return 0.5 * 10.0 ** min(0, *map(int, exponents))
