"""The numbers and words that loggers write in place of a value."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from hullfatigue.files.source import as_list, is_finite_number
from hullfatigue.files.tables.numbers import Notation, is_number
from hullfatigue.files.tables.rows import Rows
from hullfatigue.files.tables.table import Floats, Table

KEY = "missing_values"

# Nines, the ends of whole-number types, and the overflow marks of Campbell, catman and SCPI instruments.
_USUAL_CODE = re.compile(
    r"-?((9\.?){3,}0*|3276[78]|6553[56]|214748364[78]|[67]999|999\.25|8{4,}|1e\+10|.*e\+[23]\d)|-1000000"
)
_FULL_CIRCLE = 360
_FEWEST_VALUES = 5
_APART = 0.5  # of the range of the other values


def _by_column(rows: Rows) -> dict[Any, list[Any]]:
    """None stands for every column."""
    given = rows.source.option(KEY)
    by_column = given if isinstance(given, dict) else {None: [] if given is None else given}
    codes = {key: as_list(own.tolist() if isinstance(own, np.ndarray) else own) for key, own in by_column.items()}
    if not all(isinstance(code, str | float) or is_finite_number(code) for own in codes.values() for code in own):
        raise rows.source.invalid(f'`{KEY}` must be numbers or words, as in [-9999, "OVER"] or {{ hs_m = 99 }}')
    return codes


def heed_missing_words(rows: Rows, usual: tuple[str, ...] = ()) -> None:
    """A word is a missing value in any column."""
    given = [code.strip() for own in _by_column(rows).values() for code in own if isinstance(code, str)]
    found = frozenset(word.lower() for word in (*usual, *given) if not is_number(word))
    rows.notation = replace(rows.notation, missing_words=found)


def missing_codes(table: Table, column: int, *, is_direction: bool = False) -> list[float]:
    """A list for all columns does not take a sound value from a direction, as 99 would."""
    found = []
    for key, codes in _by_column(table.rows).items():
        if key is None or table.column(key) == column:
            marks = ((code, "." if "." in code else ",") for code in map(str, codes) if is_number(code))
            numbers = [Notation(mark, groups_digits=True).read(code) for code, mark in marks]
            found += [code for code in numbers if key is not None or not (is_direction and 0 <= code <= _FULL_CIRCLE)]
    return found


def clear_codes(values: Floats, codes: list[float]) -> None:
    """A code that was stored in single precision has other last digits."""
    with np.errstate(over="ignore"):
        for code in {*codes, *np.array(codes, np.float32).tolist()}:
            values[values == code] = np.nan


def likely_code(values: Floats, extreme: float) -> bool:
    """Whether the least or greatest of the values is a usual code, and lies apart from the others."""
    if not _USUAL_CODE.fullmatch(f"{extreme:.10g}") or values.size < _FEWEST_VALUES:
        return False
    others = values[np.isfinite(values) & (np.abs(values) != abs(extreme))]
    return not others.size or bool(np.abs(others - extreme).min() > _APART * min(np.ptp(others), np.abs(others).max()))
