"""A column's label: what it holds, and in which unit."""

import re
import unicodedata
from dataclasses import dataclass

from hullfatigue.files import units
from hullfatigue.files.source import Source
from hullfatigue.files.text import legible

_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))\s*:?", re.DOTALL)
_WORD_BREAK = re.compile(r"(?:\s+in\s+|[\s_,/])+")
MULTIPLIER = re.compile(
    r"(?<![^\W_])(?:[x\u00d7*] ?(?:100+|1e[-+]?\d+)|[x\u00d7*]? ?10(?:\^|\*\*)-?\d+|in (?:thousand|million)s)(?![\w.])",
    re.IGNORECASE,
)
_REMARK = re.compile(r"(?!.*strain)[A-Za-z][A-Za-z\d .]{2,}")  # in brackets, as in "Deck (port)"
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_NO_UNIT = {"", "-", "--", "1", "none"}
_LONGEST_LABEL = 200
_DETAIL_NAME = re.compile(r"name|(detail|hot_?spot)s?(_names?|_id)?")
_TOTAL = re.compile(r"(grand |row |column )?(totals?|totale|totaal|sum|summe|suma|somme|gesamt|итого|合计|合計)\W*")


@dataclass(frozen=True)
class Label:
    text: str  # as in the file
    stem: str  # without the unit
    unit: str = ""

    @classmethod
    def of(cls, text: str, unit_cell: str = "") -> "Label":
        """From "Freq [Hz]", "frequency_hz", "Frequency, Hz" and their like, and the cell of a unit row under it."""
        stem, unit = _split(legible(text).translate(_WIDE_BRACKETS).strip())
        below = legible(unit_cell).strip()
        if bracketed := _BRACKETED.fullmatch(below):
            below = below if bracketed[1] else bracketed[2] or bracketed[3] or ""
        if below.lower() not in _NO_UNIT and _REMARK.fullmatch(unit) and not units.is_unit(unit):
            stem, unit = legible(text).strip(), ""
        if unit and below.lower() not in _NO_UNIT and units.conversion(below, unit) != 1:
            return cls(text, stem, f"{unit}, and below it {below}")  # no reader will take this for a unit
        unit = unit or below
        return cls(text, stem, "" if unit.lower() in _NO_UNIT else unit)

    @property
    def name(self) -> str:
        return words(self.stem)

    def __str__(self) -> str:
        return repr(legible(self.text)[:60])

    def unit_or(self, source: Source, key: str) -> str:
        """The unit that the key gives, or else the label's."""
        given = source.text(key)
        if not given:
            refuse_multiplier(source, self.text, key)
        if given and self.unit and units.conversion(given, self.unit) != 1:
            source.warn("label-overridden", f"`{key}` is {given}, in place of the file's {self.unit}.")
        return given or self.unit

    def factor(self, source: Source, key: str, wanted: str) -> float:
        """To the wanted unit, from one that the label or the key must state."""
        unit = self.unit_or(source, key)
        if factor := units.conversion(unit, wanted):
            return factor
        found = f"has the unit {unit!r}, which does not convert to {wanted}" if unit else "has no unit"
        raise source.invalid(f'{self} {found}; state it in the label, or give a key such as {key} = "{wanted}"')


def refuse_multiplier(source: Source, text: str, key: str) -> None:
    """People mean either way round by "x1000"."""
    if found := MULTIPLIER.search(legible(text)[:2000]):
        raise source.invalid(f"says {found[0]!r}, which may scale its numbers; give their true unit with `{key}`")


def _split(text: str) -> tuple[str, str]:
    if len(text) > _LONGEST_LABEL:
        return text, ""
    if bracketed := _BRACKETED.fullmatch(text):
        unit = bracketed[2] or bracketed[3] or ""
        if units.is_unit(unit) or not _split(bracketed[1])[1]:
            return bracketed[1], unit.strip()
        stem, unit_before = _split(bracketed[1])
        return f"{stem} ({unit})", unit_before
    for gap in _WORD_BREAK.finditer(text):
        if gap.start() and units.is_unit(text[gap.end() :]):
            return text[: gap.start()], text[gap.end() :]
    return text, ""


def words(text: str) -> str:
    """Whatever the letter case and punctuation: "Wave-Heading:" is "wave_heading"."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", legible(text)).lower()))


def is_stress_per(cell: str) -> bool:
    stress, slash, _ = cell.partition("/")
    return bool(slash and units.size_in_mpa(stress))


def is_unit_row(cells: list[str]) -> bool:
    filled = [legible(cell) for cell in cells if cell]
    found = sum(
        cell == "-" or units.is_unit(cell) or is_stress_per(cell) or cell[0] + cell[-1] in {"[]", "()"}
        for cell in filled
    )
    return 2 * found >= len(filled) > 0 and not any(re.match(r"[-+]?\.?\d(?!/)", cell) for cell in filled)


def is_detail_name(label: Label) -> bool:
    return bool(_DETAIL_NAME.fullmatch(label.name))


def with_id_as_name(header: list[str]) -> list[str]:
    """A column `ID` names the details where no other does."""
    names = [Label.of(cell) for cell in header]
    if any(map(is_detail_name, names)):
        return header
    return ["name" if label.name == "id" else cell for cell, label in zip(header, names, strict=True)]


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell.lower()))
