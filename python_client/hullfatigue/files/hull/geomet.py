"""PDSTRIP's geometry file, which is usually named geomet.out."""

import math
import re
from collections.abc import Iterator

import numpy as np

from hullfatigue.files import formats, text
from hullfatigue.files.hull import lengths
from hullfatigue.files.hull.envelope import distances_to
from hullfatigue.files.hull.sections import Section, refuse_huge
from hullfatigue.files.source import Source
from hullfatigue.files.tables.numbers import NotANumberError, Notation

_SIGNATURE = re.compile(r"\s*\+?\d+[\s,]+\.?(t|f|true|false)\.?[\s,]+\+?\.?\d[\d.]*([ed][-+]?\d+)?(?![^\s,/!])", re.I)
_VALUE = re.compile(r"[^\s,]+|,")
_REPEATED = re.compile(r"([1-9]\d{0,5})\*(.+)")
_MOST_SECTIONS = _MOST_POINTS = 2000
_ON_CENTRELINE, _ASYMMETRY = 1e-4, 5e-3  # of the breadth


def is_geomet(source: Source) -> bool:
    return formats.file_format(source) == formats.TEXT and bool(_SIGNATURE.match(next(text.blocks(source), "")[:1000]))


class _Records:
    """Fortran's list-directed input: a record starts on a new line, and takes as many lines as it needs."""

    def __init__(self, source: Source) -> None:
        self._source, self._lines = source, enumerate(text.whole(source).split("\n"), 1)
        self._values: Iterator[str] = iter(())
        self.place = ""

    def start(self) -> None:
        self._values = self._following()

    def _following(self) -> Iterator[str]:
        is_after_value = False
        for number, line in self._lines:
            self.place = f"line {number}"
            for found in _VALUE.finditer(line):
                if found[0] == "," and not is_after_value:
                    raise self._source.invalid("has a comma with no value before it; give the value", self.place)
                if is_after_value := found[0] != ",":
                    repeated = _REPEATED.fullmatch(found[0])
                    yield from [repeated[2]] * int(repeated[1]) if repeated else [found[0]]

    def word(self) -> str:
        if (word := next(self._values, None)) is None:
            raise self._source.invalid("ends before its last section does; check the counts of sections and points")
        return word

    def number(self) -> float:
        word = self.word()
        try:
            value = Notation().read(re.split(r"[/!]", word)[0])
        except NotANumberError:
            value = math.nan
        if not math.isfinite(value):
            problem = f"{text.legible(word)[:40]!r} is not a number; correct it, or the count of points"
            raise self._source.invalid(problem, self.place)
        return value

    def count(self, what: str, least: int, most: int) -> int:
        value = self.number()
        if not (value.is_integer() and least <= value <= most):
            problem = f"has {value:g} as {what}; give a whole number from {least} to {most}, and check the counts above"
            raise self._source.invalid(problem, self.place)
        return int(value)

    def has_more_numbers(self) -> bool:
        return any(re.match(r"\s*[-+]?\.?\d", line) for _, line in self._lines)


def sections_in(source: Source) -> list[Section]:
    records = _Records(source)
    records.start()
    count = records.count("the number of sections", 2, _MOST_SECTIONS)
    is_half = records.word().lstrip(".").lower().startswith("t")
    records.number()  # the reference draught only scales PDSTRIP's frequencies
    found = [_read_section(records) for _ in range(count)]
    if records.has_more_numbers():
        source.warn("input-unused", f"numbers follow its {count} sections, and were not read. Check that count.")
    refuse_huge(source, *(np.array(values) for section, _, _ in found for values in section))
    breadth = 2 * max(np.abs(section.y).max() for section, _, _ in found)
    sections = []
    for section, gaps, place in found:
        section.y[np.abs(section.y) < _ON_CENTRELINE * breadth] = 0.0
        if any(section.y[gap - 1] or section.y[gap] for gap in gaps):
            raise source.invalid("has a gap away from the centreline, as between two hulls; give a monohull", place)
        if not is_half and _asymmetry(section) > _ASYMMETRY * breadth:
            raise source.invalid(
                "has a section that is not symmetric about y = 0; give a symmetric hull, upright", place
            )
        sections.append(section if is_half else _port_half(section))
    size_m = lengths.size_by_length_m(source, float(np.ptp([section.x for section in sections])))
    return [section.scaled(size_m) for section in sections]


def _read_section(records: _Records) -> tuple[Section, list[int], str]:
    """With the points that a gap follows, counted from 1, and its place."""
    records.start()
    x, place = records.number(), records.place
    points = records.count("the number of points", 2, _MOST_POINTS)
    gap_count = records.count("the number of gaps", 0, points - 1)
    gaps = [records.count("the point before a gap", 1, points - 1) for _ in range(gap_count)]
    records.start()
    y, z = np.array([records.number() for _ in range(2 * points)]).reshape(2, points)
    return Section(x, y, z), gaps, place


def _asymmetry(section: Section) -> float:
    """The farthest that a point's mirror image lies from the section. The two sides may have different points."""
    points = np.column_stack([section.y, section.z])
    return float(distances_to((points * [-1, 1])[:, None], points[:-1], points[1:]).min(axis=1).max())


def _port_half(section: Section) -> Section:
    x, y, z = section
    if not (y < 0).any() or not (y > 0).any():
        upward = slice(z.argmin(), None) if z.argmin() < z.size - 1 else slice(None, None, -1)
        return Section(x, np.abs(y[upward]), z[upward])
    if y[np.flatnonzero(y)[0]] > 0:  # listed from port
        y = 0.0 - y
    last, first = np.flatnonzero(y < 0)[-1], np.flatnonzero(y > 0)[0]
    if first > last + 1:
        keel = last + 1 + z[last + 1 : first].argmin()
        return Section(x, y[keel:], z[keel:])
    keel_z = z[last] + (z[first] - z[last]) * y[last] / (y[last] - y[first])
    return Section(x, np.append(0.0, y[first:]), np.append(keel_z, z[first:]))
