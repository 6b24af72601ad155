"""Classes that are given by their lower or their upper limits."""

import math
import re
from dataclasses import replace

import numpy as np

from hullfatigue.files.scatter.bins import Bin
from hullfatigue.files.scatter.labels import AXES
from hullfatigue.files.source import Source
from hullfatigue.files.text import legible

_EDGE = r"(?:(?:class|bin|interval)[ _-])?(?:limit|bound|boundar(?:y|ie)|edge)s?|(?:class|bin)[ _-](?:values?|ends?)"
_SIDES = {
    "lower": rf"(?:lower|left)[ _-](?:{_EDGE})|(?:class|bin)[ _-]minim(?:a|um)|\w*untergrenzen?",
    "upper": rf"(?:upper|right)[ _-](?:{_EDGE})|(?:class|bin)[ _-]maxim(?:a|um)|\w*obergrenzen?|less than",
    "middle": r"mid[ _-]?(?:points?|values?)|middles?|cent(?:re|er)s?",
}
# Beside the name of an axis, one word is enough.
_SHORT_SIDES = {"lower": "lower|low|lo|min|from|>=?|≥", "upper": "upper|high|hi|max|to|up[ _]to|<=?|≤"}
_CORNER_SIDES = {side: "|".join(filter(None, (words, _SHORT_SIDES.get(side)))) for side, words in _SIDES.items()}
LIMIT_WORDS = "|".join(_CORNER_SIDES.values())

_OF_CLASSES = re.compile(r"class|\bbins?\b|interval|klasse|values|\bax[ei]s\b|labels|rows|columns", re.IGNORECASE)
_ANY_AXIS = "|".join(AXES.values())

_WORD = r"(?<![^\W_])(?:{})(?![^\W_])"


def limits_said(source: Source, title: str, corner: str) -> dict[str, str | None]:
    """For each axis, which value of its classes the file or the key says that it has."""
    said = dict.fromkeys(AXES, None) | _sides_in(title, _SIDES)
    said |= _sides_in(corner, _CORNER_SIDES)
    if (given := source.choice("class_limits", _SIDES)) is None:
        return said
    if set(said.values()) - {None, given}:
        source.warn("label-overridden", f"`class_limits` is {given}, in place of what the file says.")
    return dict.fromkeys(AXES, given)


def _sides_in(words: str, patterns: dict[str, str]) -> dict[str, str | None]:
    """Words hold for the axes that their phrase names. They hold for both if it speaks of classes, or has no others."""
    by_axis: dict[str, str | None] = {}
    general = set()
    spaced = re.sub(r"([<>]=?|[≤≥])", r" \1 ", legible(words)[:2000])
    listed = re.sub(rf"(?i){_WORD.format(f'({_ANY_AXIS})')}, (?={_WORD.format(_ANY_AXIS)})", r"\1 and ", spaced)
    for phrase in re.split(r"[;\\/|]|\.\s|,\s", listed):
        sides = [side for side, pattern in patterns.items() if re.search(_WORD.format(pattern), phrase, re.IGNORECASE)]
        axes = [axis for axis, pattern in AXES.items() if re.search(_WORD.format(pattern), phrase, re.IGNORECASE)]
        if side := sides[0] if len(sides) == 1 else "unclear" if sides else None:
            by_axis |= dict.fromkeys(axes, side)
            is_alone = re.fullmatch(rf"\W*(?:{patterns[sides[0]]})\W*", phrase, re.IGNORECASE)
            general |= {side} if not axes and (is_alone or _OF_CLASSES.search(phrase)) else set()
    return dict.fromkeys(AXES if general else (), general.pop() if len(general) == 1 else "unclear") | by_axis


def as_classes(source: Source, bins: list[Bin], side: str | None, axis: str) -> list[Bin]:
    """Each class reaches to the next limit. The one that has no next is as wide as its neighbour."""
    name = "Hs" if axis == "hs" else "the period"
    below = {entry.high for entry in bins if entry.low == -math.inf}
    above = {entry.low for entry in bins if entry.high == math.inf}
    if len(below) > 1 or len(above) > 1:
        side, limits = ("upper", below) if len(below) > 1 else ("lower", above)
    else:
        limits = {entry.low for entry in bins if entry.low == entry.high}
    if side == "unclear" and limits:
        raise source.invalid(
            'speaks of several limits of its classes; give class_limits = "lower", "upper" or "middle"'
        )
    if side not in ("lower", "upper") or not limits:
        return bins
    if len(limits) < 2:
        raise source.invalid(f"has one {side} limit of {name}, which gives no width; write the class as 2-3")
    edges = sorted(limits)
    edges = [*edges, 2 * edges[-1] - edges[-2]] if side == "lower" else [max(2 * edges[0] - edges[1], 0), *edges]
    source.note("default-assumed", f"the classes of {name} have their {side} limits, and their middles were taken.")

    def closed(entry: Bin) -> Bin:
        limit = entry.low if side == "lower" else entry.high
        if limit not in limits or (entry.low < entry.high and math.isfinite(entry.high - entry.low)):
            return entry
        index = int(np.searchsorted(edges, limit)) - (side == "upper")
        return replace(entry, low=edges[max(index, 0)], high=edges[index + 1])

    return list(map(closed, bins))
