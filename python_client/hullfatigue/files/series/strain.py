"""Strain, in its usual spellings, and the stress that it means."""

import re
import unicodedata

from hullfatigue.files import units
from hullfatigue.files.tables.table import Table
from hullfatigue.files.text import legible

MODULUS = "youngs_modulus_mpa"
LARGEST_STRAIN = 0.05  # at which a foil gauge breaks

_MICRO = r"(?:μ|u|micro|mu)(?:ε|e|eps|epsilon|strains?|str|st|m/m|in/in|def)|ppm"
_SIZES = {
    rf"{_MICRO}|(?:x|1|x?10)?e?-0?6(?:m/m)?": 1e-6,
    r"mm/m|(?:m|milli)(?:ε|strains?)|‰": 1e-3,
    r"strains?|ε|m/m|mm/mm|in/in|1": 1.0,
}
_WORD = r"(?<![^\W_])(?:{})(?![^\W\d_])"
_NAMED = re.compile(
    r"(?<!re)(?<!con)strain(?![a-z]{2})|dehnung|t[øö][yj]ning|" + _WORD.format("eps(ilon)?[xyz]*|ε[xyz]*")
)
_SHORT_FOR_MICRO = ("us", "μs", "micro")  # only where a modulus says that it is strain
_MICRO_IN_WORDS = re.compile(_WORD.format(r"(?:μ|u|micro)[ _-]?(?:ε|strains?|m(?:/|_per_)m)|μe|ue|ueps"))
_POSSIBLE_MODULUS_MPA = (1e3, 1e6)
_METALS_MODULUS_MPA = (6e4, 2.3e5)


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", legible(text)[:2000]).lower().replace("ϵ", "ε").replace("ɛ", "ε")


def _size_of(unit: str) -> float | None:
    spelt = units.spelling(_plain(unit))
    return next((size for pattern, size in _SIZES.items() if re.fullmatch(pattern, spelt)), None)


def strain_size(table: Table, column: int) -> float | None:
    """What a 1 in the column is as strain, or None if the column is not strain."""
    source, label = table.source, table.labels[column]
    given, words = source.text("unit"), _plain(label.text)
    is_named, has_modulus = bool(_NAMED.search(words)) and "stress" not in words, MODULUS in source.options
    stated = _size_of(label.unit) or (1e-6 if not label.unit and _MICRO_IN_WORDS.search(words) else None)
    if (unit := given or label.unit) == "%" and (is_named or has_modulus):
        return 0.01
    if has_modulus and _plain(unit) in _SHORT_FOR_MICRO:
        return 1e-6
    if size := _size_of(given) if given else stated:
        if given and (stated or label.unit) and stated != size:
            source.warn("label-overridden", f"`unit` is {given}, in place of what the label {label} says.")
        return size
    if unit:
        return None
    _heed_title(table, column, is_settled=is_named or has_modulus)
    if is_named and has_modulus:
        message = f"column {label} states no unit, and was taken for strain in m/m."
        source.note("default-assumed", f'{message} unit = "m/m" or "microstrain" settles it.', topic="strain")
    elif has_modulus:
        name = label if label.text else column + 1
        raise source.invalid(f'column {name} has no unit; give unit = "microstrain", or unit = "m/m"')
    return 1.0 if is_named else None


def _heed_title(table: Table, column: int, *, is_settled: bool) -> None:
    title = _plain(table.title)
    if found := _MICRO_IN_WORDS.search(title) or (not is_settled and re.search(r"(?<![\w/])m?m/m\b", title)):
        problem = f"mentions {found[0]}, and does not give the unit of column {column + 1}"
        raise table.source.invalid(f'{problem}; give unit = "microstrain", "m/m" or "MPa"')
    if not is_settled and _NAMED.search(title) and "stress" not in _plain(table.labels[column].text):
        message = f"its title speaks of strain, and column {column + 1} was read as stress. `unit` settles it."
        table.source.warn("implausible", message, topic="strain")


def modulus_mpa(table: Table, column: int) -> float:
    source, label = table.source, table.labels[column]
    if (modulus := source.number(MODULUS)) is None:
        problem = f"column {label if label.text else column + 1} is strain"
        raise source.invalid(f"{problem}; give {MODULUS} = 206000 for steel, or a `scale` that turns it into MPa")
    if not _POSSIBLE_MODULUS_MPA[0] <= modulus <= _POSSIBLE_MODULUS_MPA[1]:
        raise source.invalid(f"`{MODULUS}` is {modulus:g}; give it in MPa, such as 206000 for steel")
    if not _METALS_MODULUS_MPA[0] <= modulus <= _METALS_MODULUS_MPA[1]:
        source.warn("implausible", f"`{MODULUS}` is {modulus:g}. Steel has about 206000, and aluminium 70000.")
    return modulus
