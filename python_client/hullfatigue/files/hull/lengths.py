"""The unit of a hull's lengths, where no label gives it."""

import re

from hullfatigue.files import units
from hullfatigue.files.source import Source
from hullfatigue.files.text import legible

KEY = "length_unit"
SHORTEST_SHIP_M, LONGEST_SHIP_M = 10, 500
ADVICE = f'give a key such as {KEY} = "m" or "mm"'

_UNIT = r"mm|cm|m|(?:milli|centi)?met(?:re|er)s|ft|feet|inches"
# The unit of a figure, as in "Lpp 120 m", says nothing of the table.
_IN_WORDS = re.compile(rf"(\d\s*)?(?<![^\W\d_])(?<!/)({_UNIT})(?![^\W_]|[/.][^\W_]|\^)", re.IGNORECASE)


def size_m(unit: str) -> float | None:
    return units.conversion(unit, "m")


def given_size_m(source: Source, key: str = KEY) -> float | None:
    if (unit := source.text(key)) is None:
        return None
    if size := size_m(unit):
        return size
    raise source.invalid(f"`{key}` is {unit!r}; use one of 'm', 'cm', 'mm', 'ft' and 'in'")


def sizes_in(words: str) -> set[float]:
    """Of the length units in a title."""
    found = (match[2] for match in _IN_WORDS.finditer(legible(words)[:5000]) if not match[1])
    return {size for unit in found if (size := size_m(unit))}


def size_by_length_m(source: Source, length: float) -> float:
    """For a format that has no unit."""
    if size := given_size_m(source):
        return size
    if not SHORTEST_SHIP_M <= length <= LONGEST_SHIP_M:
        raise source.invalid(f"has no unit, and its length of {length:.6g} is not that of a ship in metres; {ADVICE}")
    source.note("default-assumed", f"it has no unit, and was read as {length:.6g} m long. `{KEY}` settles it.")
    return 1.0
