"""The sectional loads in PDSTRIP's output."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hullfatigue.files import text
from hullfatigue.files.rao.grid import KNOTS_PER_M_S, MOMENT, Points, gridded
from hullfatigue.files.source import Source, as_list, is_finite_number

SIGNATURE = re.compile(r"Section hydrodynamic data\?|wave circ\. frequency", re.IGNORECASE)

_AXES = {"torsion": 0, "vertical": 1, "horizontal": 2}
_ENTRY = re.compile(
    r"(wave circ\. frequency|wave angle|speed|water density|z of still waterline|z of water bottom)\s+(\S+)$"
)
# Fixed-width numbers with three decimals, which may touch.
_LOAD = re.compile(r"-?\d*\.\d{3}(?:e[-+]\d\d)?")
_SECTION = re.compile(r"force\s*(-?\d*\.\d\d)")
_DEEP_WATER_M = 1e4
_KNM_BY_DENSITY = (((0.99, 1.05), 1.0), ((990, 1050), 1e-3))


@dataclass
class _Block:
    """One frequency, speed and wave angle."""

    row: int
    entries: dict[str, float]
    moments: dict[float, float] = field(default_factory=dict)  # by the section's x
    is_surfriding: bool = False


def read_pdstrip(source: Source) -> list[dict[str, Any]]:
    echo, *blocks = _blocks(source, _AXES[source.choice("moment", _AXES) or "vertical"])
    if not blocks or not blocks[0].moments:
        raise source.invalid("has no sectional loads; run PDSTRIP with intersection forces")
    for block in blocks:
        if block.moments.keys() != blocks[0].moments.keys() or not {"speed", "wave angle"} <= block.entries.keys():
            raise source.invalid("starts a block that is cut short; run PDSTRIP again", f"row {block.row}")
    sections = _sections(source, list(blocks[0].moments))
    frequencies, headings, speeds = (
        np.array([block.entries[key] for block in blocks]) for key in ("wave circ. frequency", "wave angle", "speed")
    )
    moments = np.array([[block.moments[x] for x in sections] for block in blocks]) * _knm_per_unit(source, echo)
    _bridge_surfriding(source, blocks, moments, frequencies, np.column_stack([speeds, headings]))
    points = Points(
        np.repeat(frequencies, len(sections)),
        np.repeat(headings, len(sections)),
        {MOMENT: moments.ravel()},
        lambda point: f"row {blocks[point // len(sections)].row}",
        np.tile(np.arange(len(sections)), len(blocks)),
        [f"x={x:g}" for x in sections],
        np.repeat(speeds * KNOTS_PER_M_S, len(sections)),
    )
    depth_m = _echoed(source, echo, "z of still waterline") - _echoed(source, echo, "z of water bottom")
    return [rao | ({"water_depth_m": depth_m} if depth_m < _DEEP_WATER_M else {}) for rao in gridded(source, points)]


def _blocks(source: Source, axis: int) -> list[_Block]:
    """The first is the echo of the input."""
    blocks, x = [_Block(1, {})], None
    for number, raw in enumerate(text.lines(source), start=1):
        line = raw.strip().lower()
        if entry := _ENTRY.match(line):
            if entry[1] == "wave circ. frequency":
                blocks.append(_Block(number, {}))
            try:
                blocks[-1].entries.setdefault(entry[1], float(entry[2].replace("d", "e")))
            except ValueError:
                raise source.invalid(f"{entry[2]!r} is not a number; run PDSTRIP again", f"row {number}") from None
        elif "surfriding" in line:
            blocks[-1].is_surfriding = True
        elif section := _SECTION.match(line):
            x = float(section[1])
        elif line.startswith("moment") and x is not None:
            loads = _LOAD.findall(line)
            is_whole = len(loads) == 9 and not _LOAD.sub("", line.removeprefix("moment")).strip()
            if not is_whole and not blocks[-1].is_surfriding:
                raise source.invalid("lacks nine numbers: it has NaN, an overflow or was cut short", f"row {number}")
            blocks[-1].moments[x], x = float(loads[3 * axis + 2]) if is_whole else np.nan, None
    return blocks


def _echoed(source: Source, echo: _Block, name: str) -> float:
    if name not in echo.entries:
        raise source.invalid(f"lacks the line {name!r}; give PDSTRIP's whole output")
    return echo.entries[name]


def _knm_per_unit(source: Source, echo: _Block) -> float:
    density = _echoed(source, echo, "water density")
    for (lowest, highest), factor in _KNM_BY_DENSITY:
        if lowest <= density <= highest:
            return factor
    raise source.invalid(f"has a water density of {density:g}, so its units are unknown; run it in t/m3 or kg/m3")


def _sections(source: Source, present: list[float]) -> list[float]:
    given = source.option("sections_x_m")
    chosen = present if given is None else as_list(given)
    if not chosen or not all(is_finite_number(x) and x in present for x in chosen) or len(set(chosen)) < len(chosen):
        raise source.invalid(f"`sections_x_m` is {given}; choose from {', '.join(f'{x:g}' for x in present)}")
    return chosen


def _bridge_surfriding(source: Source, blocks: list[_Block], moments: Any, frequencies: Any, courses: Any) -> None:
    """Linear theory fails where the ship rides the wave. Replaces those loads by a line between their neighbours."""
    is_unusable = np.array([block.is_surfriding for block in blocks])
    for speed, heading in np.unique(courses[is_unusable], axis=0):
        on_course = (courses == (speed, heading)).all(axis=1)
        gaps, known = np.flatnonzero(on_course & is_unusable), np.flatnonzero(on_course & ~is_unusable)
        where = f"{speed * KNOTS_PER_M_S:.3g} knots, heading {heading:g}, "
        where += f"{frequencies[gaps].min():g} to {frequencies[gaps].max():g} rad/s"
        if gaps.size >= known.size:
            raise source.invalid(
                f"has SURFRIDING at {where}, and too few usable loads; leave that speed out of the run"
            )
        known = known[np.argsort(frequencies[known])]
        for section in moments.T:
            section[gaps] = np.interp(frequencies[gaps], frequencies[known], section[known])
        message = f"the loads at {where} are marked SURFRIDING and unusable ({gaps.size} of the frequencies)"
        source.note("rao-surfriding", f"{message}; they were interpolated from the frequencies beside them.")
