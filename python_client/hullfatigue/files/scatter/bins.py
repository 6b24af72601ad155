"""The classes along an axis of a scatter diagram: "2.5", "2-3", ">14", or "2-3 | 0.21%" with the class's total."""

import itertools
import math
import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from hullfatigue.files.tables.numbers import NotANumberError
from hullfatigue.files.tables.rows import Rows
from hullfatigue.files.tables.table import Floats
from hullfatigue.files.text import legible

_NUMBER = r"(\d+(?:[.,]\d*)?(?:[ed][-+]?\d+)?|[.,]\d+)"
_BIN = re.compile(
    rf"(?:{_NUMBER}|{_NUMBER}\s*(?:-|\u2013|\u2014|\u2212|~|to|\.\.+|…)\s*{_NUMBER}"
    rf"|[\[(]\s*{_NUMBER}\s*[,;]\s+{_NUMBER}\s*[\])]"
    rf"|(?:<=?|≤)\s*{_NUMBER}|(?:>=?|≥)\s*{_NUMBER}|{_NUMBER}\s*\+)(?:\s*[ms])?(?:\s*\|\s*(.+))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Bin:
    low: float  # the same as `high` for a plain value, and infinite at an open end
    high: float
    total: str
    place: str


def _match(cell: str) -> re.Match[str] | None:
    cell = unicodedata.normalize("NFKC", legible(cell))
    is_interval = cell.startswith(("[", "(")) and cell.count(",") == 1 and ";" not in cell
    return _BIN.fullmatch(cell.replace(",", ", ") if is_interval else cell)


def is_bin(cell: str) -> bool:
    return bool(_match(cell))


def read_bin(rows: Rows, cell: str, place: str) -> Bin:
    match = _match(cell)
    if not match:
        hint = (
            " (a spreadsheet may have turned a range into a date)"
            if re.search(r"\d[-/]\w+[-/]\d|\d-[A-Z]", cell)
            else ""
        )
        advice = "write it as 2.5 or 2-3. If it is a note, start it with # or, in a workbook, give `cell_range`"
        raise rows.source.invalid(f"{legible(cell)[:40]!r} is no value or range{hint}; {advice}", place)
    try:
        numbers = [rows.notation.read(group) for group in match.groups()[:-1] if group]
    except NotANumberError as error:
        raise rows.source.invalid(str(error), place) from None
    low, high = -math.inf if match[6] else numbers[0], math.inf if match[7] or match[8] else numbers[-1]
    if low > high or max(numbers) > 1e6:
        raise rows.source.invalid(f"{cell!r} is no class of a sea state; write it as 2.5 or 2-3", place)
    return Bin(low, high, match[9] or "", place)


def midpoints(rows: Rows, bins: list[Bin]) -> Floats:
    """An open class is taken to be as wide as its neighbour."""
    closed = sorted({(entry.low, entry.high) for entry in bins if math.isfinite(entry.high - entry.low)})
    for before, after in itertools.pairwise(closed):
        if after[0] < before[1]:
            place = next(entry.place for entry in bins if (entry.low, entry.high) == after)
            raise rows.source.invalid(f"overlaps the class {before[0]:g}-{before[1]:g}; correct one", place)
    centres = [(low + high) / 2 for low, high in closed]
    values = []
    for entry in bins:
        value = (entry.low + entry.high) / 2
        if math.isinf(value):
            if len(centres) < 2:
                raise rows.source.invalid("is an open class without two closed ones; give its value", entry.place)
            if value > 0:
                half_step = (centres[-1] - centres[-2]) / 2
                value = max(entry.low, closed[-1][1] if closed[-1][0] < closed[-1][1] else centres[-1] + half_step)
                value += half_step
            else:
                half_step = (centres[1] - centres[0]) / 2
                edge = min(entry.high, centres[0] - half_step)
                value = max(edge - half_step, edge / 2)
            rows.source.note("default-assumed", f"the open class at {entry.place} was taken as {value:g}.")
        values.append(value)
    return np.round(values, 12)
