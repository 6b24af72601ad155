"""The headings of a table of half-breadths: stations and waterlines, as positions or as numbers."""

import math
import re
import unicodedata
from typing import NamedTuple

import numpy as np

from hullfatigue.files.hull import lengths
from hullfatigue.files.source import Source
from hullfatigue.files.tables.labels import Label
from hullfatigue.files.tables.numbers import NotANumberError, is_number
from hullfatigue.files.tables.rows import Rows
from hullfatigue.files.tables.table import Floats
from hullfatigue.files.text import legible

STATION, WATERLINE = "station", "waterline"
AXES = {
    STATION: r"(?:stations?|stn?|sta|sections?|frames?|fr|ord(?:inates?)?)\.?(?:[ _]x)?|x",
    WATERLINE: r"(?:water[ _]?lines?|w\.?l)\.?(?:[ _](?:z|heights?))?|z|heights?",
}
OPTIONS = tuple(f"{axis}_{key}" for axis in AXES for key in ("spacing_m", "unit"))

_MARKS = {"ap": STATION, "fp": STATION, "bl": WATERLINE, "base": WATERLINE, "baseline": WATERLINE}
_WORD = "|".join(AXES.values())
_HEADING = re.compile(
    rf"(?:(?P<before>{_WORD})[ _=:]*)?(?:no\.? ?)?(?P<figure>[-+\u2212]?[.,]?\d[\d.,/ ]*?(?:[ed][-+]?\d+)?)"
    rf"[ _]?(?P<unit>mm|cm|m|ft)?[ _]?(?P<after>{_WORD})?"
)
_FRACTION = re.compile(r"(-?)(?:(\d{1,3}) )?(\d)/([2-8])")
_BRACKETED = re.compile(r"(.*?) ?[\[(](\w+)[\])]")
_LEAST_MM = 1000  # no station or waterline has such a number, and no ship such a size in metres
_USUAL_STATIONS = (10, 20)


class Heading(NamedTuple):
    figure: str  # empty for a lone mark
    mark: str = ""  # such as "ap"
    word: str = ""  # such as "wl"
    unit: str = ""
    cell_unit: str = ""  # in brackets, as for any column

    @classmethod
    def of(cls, cell: str) -> "Heading | None":
        text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", legible(cell[:60]).lower())
        text = " ".join(unicodedata.normalize("NFKC", text).replace("\u2044", "/").split())
        mark = cell_unit = ""
        if (bracketed := _BRACKETED.fullmatch(text)) and (bracketed[2] in _MARKS or lengths.size_m(bracketed[2])):
            text = bracketed[1]
            mark, cell_unit = (bracketed[2], "") if bracketed[2] in _MARKS else ("", bracketed[2])
        if (letters := re.sub(r"[. ]", "", text)) in _MARKS:
            return cls("", letters, cell_unit=cell_unit)
        found = _HEADING.fullmatch(text)
        if not found or not (is_number(figure := found["figure"].strip()) or _FRACTION.fullmatch(figure)):
            return None
        return cls(figure, mark, found["before"] or found["after"] or "", found["unit"] or "", cell_unit)

    @property
    def axis(self) -> str | None:
        return _MARKS.get(self.mark) or axis_of(self.word)


def axis_of(word: str) -> str | None:
    return next((axis for axis, pattern in AXES.items() if re.fullmatch(pattern, word, re.IGNORECASE)), None)


def is_heading(cell: str) -> bool:
    return Heading.of(cell) is not None


def is_coordinate(word: str) -> bool:
    return bool(re.search(r"(?<![a-z])[xz]$|height", word.lower()))


class Axis:
    """The headings of the stations, or those of the waterlines."""

    def __init__(self, rows: Rows, name: str, cells: list[tuple[str, str]], label: Label | None) -> None:
        """Each cell comes with its place."""
        self._rows, self._name, self._label = rows, name, label or Label("", "")
        self._source: Source = rows.source
        self._places = [place for _, place in cells]
        self._headings = [self._heading(cell, place) for cell, place in cells]
        self._figures = np.array(list(map(self._figure, self._headings, self._places)))
        self._spacing_key, self._unit_key = f"{name}_spacing_m", f"{name}_unit"
        self.sizes_m: set[float] = set()  # of the units in which the positions were read

    def _heading(self, cell: str, place: str) -> Heading:
        heading = Heading.of(cell)
        if heading is None or heading.axis not in (None, self._name):
            problem = f"{legible(cell)[:40]!r} is no {self._name}; write its number or its position, or remove it"
            raise self._source.invalid(problem, place)
        return heading

    def _figure(self, heading: Heading, place: str) -> float:
        if not heading.figure:
            return math.nan if self._name == STATION else 0.0
        if fraction := _FRACTION.fullmatch(heading.figure):
            return (-1 if fraction[1] else 1) * (int(fraction[2] or 0) + int(fraction[3]) / int(fraction[4]))
        try:
            value = self._rows.notation.read(heading.figure)
        except NotANumberError as error:
            raise self._source.invalid(str(error), place) from None
        if abs(value) > 1e9:
            raise self._source.invalid(f"is too large for a {self._name}; correct it", place)
        return value

    def positions_m(self, table_size_m: float | None) -> Floats:
        """`table_size_m` is the unit that the table has as a whole."""
        spacing_m = self._source.number(self._spacing_key)
        values = self._measured_m(table_size_m) if spacing_m is None else self._numbered_m(spacing_m)
        steps = np.sign(np.diff(values))
        if (wrong := (steps == 0) | (steps != steps[:1])).any():
            problem = f"repeats a {self._name}, or is out of order; sort the {self._name}s, and give each once"
            raise self._source.invalid(problem, self._places[wrong.argmax() + 1])
        return values

    def _numbered_m(self, spacing_m: float) -> Floats:
        if not 0 < spacing_m < lengths.LONGEST_SHIP_M:
            raise self._source.invalid(
                f"`{self._spacing_key}` is {spacing_m:g}; give the distance from one to the next"
            )
        if lengths.size_m(self._label.unit) or any(heading.unit for heading in self._headings):
            message = f"the {self._name}s have a unit, and were read as numbers since `{self._spacing_key}` is given."
            self._source.warn("label-overridden", message)
        return spacing_m * (self._from_aft() if self._name == STATION else self._figures)

    def _from_aft(self) -> Floats:
        """Some yards count from the bow."""
        numbers = self._figures.copy()
        for index in np.flatnonzero(np.isnan(numbers)):
            numbers[index] = self._perpendicular(int(index))
        marked = {heading.mark: number for heading, number in zip(self._headings, numbers, strict=True) if heading.mark}
        middle = (numbers.min() + numbers.max()) / 2
        if not marked and "bow" not in self._source.options:
            self._source.note("default-assumed", "the stations were taken to count from the stern. `bow` settles it.")
        if marked and self._source.options.get("bow") == "-x":
            raise self._source.invalid("marks its perpendiculars, which say where the bow is; leave `bow` out")
        if marked.get("ap", middle) > middle or marked.get("fp", middle) < middle:
            if "ap" not in marked:
                raise self._source.invalid('counts its stations from the bow; mark the aft perpendicular, as "20 (AP)"')
            return np.asarray(marked["ap"] - numbers)
        return np.asarray(numbers - marked.get("ap", 0.0))

    def _perpendicular(self, index: int) -> float:
        """Its number, where the stations beside it leave only one of the usual ones."""
        beside = [value for value in self._figures[max(index - 1, 0) : index + 2] if not np.isnan(value)]
        for number in (0, *_USUAL_STATIONS):
            is_outside = any(0 < (value - number) * (-1 if number else 1) <= 1 for value in beside)
            if is_outside and number not in self._figures:
                return number
        mark = self._headings[index].mark.upper()
        raise self._source.invalid(
            f'the number of {mark} is not certain; write it as "20 ({mark})"', self._places[index]
        )

    def _measured_m(self, table_size_m: float | None) -> Floats:
        own = [lengths.size_m(heading.unit or self._label.unit) for heading in self._headings]
        stated = {size for size in own if size}
        if self._label.unit and not lengths.size_m(self._label.unit):
            raise self._source.invalid(f"its {self._name}s are in {self._label.unit!r}, which is no length; correct it")
        if given := lengths.given_size_m(self._source, self._unit_key):
            if stated - {given}:
                self._source.warn("label-overridden", f"`{self._unit_key}` is given, in place of the file's unit.")
            sizes = [given] * len(own)
        elif stated:
            if bare := [
                place for place, size, v in zip(self._places, own, self._figures, strict=True) if v and not size
            ]:
                raise self._source.invalid(f"has no unit, and other {self._name}s have; write its position", bare[0])
            sizes = [size or min(stated) for size in own]
            if self._label.unit and not is_coordinate(self._label.stem) and (np.diff(self._figures) == 1).all():
                self._assumed(self._label.unit)  # in "Station/WL [m]", the unit may be meant for the cells
        else:
            sizes = [self._certain_size_m(table_size_m)] * len(own)
        if (unknown := np.isnan(self._figures)).any():
            raise self._source.invalid("does not say where it is; write its x", self._places[unknown.argmax()])
        self.sizes_m = set(sizes)
        return np.asarray(self._figures * sizes)

    def _certain_size_m(self, table_size_m: float | None) -> float:
        largest = np.fmax.reduce(np.abs(self._figures))
        are_positions = is_coordinate(self._label.stem) or any(is_coordinate(each.word) for each in self._headings)
        if are_positions and table_size_m:
            return table_size_m
        if table_size_m in (None, 1.0, 1e-3):
            if largest >= _LEAST_MM:
                return self._assumed("mm")
            if are_positions or self._are_heights():
                return self._assumed("m")
        problem = f"does not say whether its {self._name}s are numbers or positions"
        raise self._source.invalid(f'{problem}; give `{self._spacing_key}` for numbers, or {self._unit_key} = "m"')

    def _are_heights(self) -> bool:
        """Nobody numbers a waterline "WL 2.0". Up to 2 it may be a share of the draught."""
        named = [heading for heading, value in zip(self._headings, self._figures, strict=True) if value]
        has_decimals = all(heading.word and re.search(r"\d[.,]\d", heading.figure) for heading in named)
        return self._name == WATERLINE and has_decimals and bool(self._figures.max() > 2)

    def _assumed(self, unit: str) -> float:
        message = f"the {self._name}s were read as positions in {unit}."
        self._source.note("default-assumed", f"{message} `{self._unit_key}` or `{self._spacing_key}` settles it.")
        return lengths.size_m(unit) or 1.0
