"""Numbers as people and old programs write them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

MISSING = {"", "nan", "+nan", "-nan", "na", "n/a", "#n/a", "null"}

_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
# Fortran writes D for E, and drops the letter before an exponent of three digits.
_NUMBER = re.compile(
    r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[eEdD]([+-]?\d+)|(?<=[.,\d]{4})([+-]\d{3}))?",
    re.ASCII,
)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_INFINITE = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE)
_TYPESET = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\udca0": " ", "²": "?", "³": "?", "¹": "?"})
_ALIKE = str.maketrans("23456789", "1" * 8)


class NotANumberError(ValueError):
    pass


@dataclass(frozen=True)
class Notation:
    """Settles "1.234" and "1,234". Every other number speaks for itself."""

    decimal_mark: str | None = "."
    groups_digits: bool = False
    missing_words: frozenset[str] | None = None  # in lower case; None where the reader takes none

    @classmethod
    def seen_in(cls, cells: Iterable[str], otherwise: str | None) -> "Notation":
        marks, groups_digits = set(), False
        # Only the places of the marks matter, so most cells need no second look.
        for cell in map(_typed, set("\n".join(cells).translate(_ALIKE).split("\n"))):
            if _EITHER_WAY.fullmatch(cell):
                continue
            if _NUMBER.fullmatch(cell):
                marks |= {".", ","} & set(cell)
            elif (grouped := _GROUPED.fullmatch(cell)) and grouped[2] in ".,":
                marks |= {".", ","} - {grouped[2]}
                groups_digits = True
        if len(marks) > 1:
            return cls(None)
        return cls(marks.pop() if marks else otherwise, groups_digits)

    def is_own_word(self, cell: str) -> bool:
        return cell.lower() in (self.missing_words or ())

    def read(self, cell: str) -> float:
        """NaN for a missing value."""
        if self.decimal_mark == "." and _PLAIN.fullmatch(cell):
            return float(cell)
        if self.is_own_word(cell) or (cell := _typed(cell)).lower() in MISSING:
            return math.nan
        if (either := _EITHER_WAY.fullmatch(cell)) and either[1] != self.decimal_mark:
            if not self.groups_digits:
                raise NotANumberError(
                    f"{cell!r} may have a decimal mark or a thousands separator; "
                    'give decimal_mark = "." or decimal_mark = ","'
                )
            return float(cell.replace(either[1], ""))
        if (value := _unambiguous(cell)) is None:
            raise NotANumberError(f"{cell[:40]!r} is not a number; correct it")
        return value


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell)) or _unambiguous(_typed(cell)) is not None


def _typed(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell.translate(_TYPESET))


def _unambiguous(cell: str) -> float | None:
    if (number := _NUMBER.fullmatch(cell)) and not (number[3] and number[1].lstrip("+-").isdigit()):
        return float(f"{number[1].replace(',', '.')}e{number[2] or number[3] or 0}")
    if grouped := _GROUPED.fullmatch(cell):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return float(cell) if _INFINITE.fullmatch(cell) else None
