"""Sea states of any height and period, as a scatter diagram that does the same damage.

Each sea state is shared between the classes on both sides of it, so the error is of the second order in their width.
"""

import math
from typing import Any

import numpy as np

from hullfatigue.files.source import Source
from hullfatigue.files.tables.table import Floats

# What the engine takes.
_MOST_HEIGHTS, _MOST_PERIODS, _MOST_DIRECTIONS, _MOST_TWO_PEAKED = 200, 128, 72, 1000
_TWO_PEAKED = ("torsethaugen", "ochi-hubble")

_HEIGHT_STEP, _PERIOD_STEP = 0.03, 0.01  # from one class to the next, as a share
_WIDEST_FOR_ONE_PERCENT = 0.025  # of the periods
_LOWEST_OF_HIGHEST = 0.02
_DAMAGE_EXPONENT = 4  # damage goes as Hs to the power of 3 to 5


def refuse_breaking_seas(source: Source, hs_m: Floats, periods_s: Floats, weights: Floats) -> None:
    if "row_axis" not in source.options and weights @ hs_m > weights @ periods_s:
        problem = "has a mean Hs in metres above its mean period in seconds, so its axes or unit look wrong"
        raise source.invalid(f"{problem}; correct the labels, or give `row_axis` or `hs_unit`")


def binned(source: Source, hs_m: Floats, periods_s: Floats, from_deg: Floats | None, weights: Floats) -> dict[str, Any]:
    """An axis with few enough values keeps them."""
    is_two_peaked = str(source.options.get("spectrum")).lower().replace("_", "-") in _TWO_PEAKED
    turns = _directions(0 * hs_m if from_deg is None else from_deg)
    for widening in [0, *1.1 ** np.arange(60)]:
        heights, periods = _heights(hs_m, widening), _periods(periods_s, widening)
        occurrences = _shared([turns, heights, periods], weights)
        if not is_two_peaked or np.count_nonzero(occurrences.sum(axis=0)) <= _MOST_TWO_PEAKED:
            break
    if any(axis[2].any() for axis in (turns, heights, periods)):
        _tell(source, hs_m.size, periods[0] if periods[2].any() else periods[0][:1])
    diagram = {"hs_m": heights[0], "periods_s": periods[0]}
    if from_deg is None:
        return diagram | {"occurrences": occurrences[0]}
    return diagram | {"occurrences": occurrences, "wave_from_deg": turns[0]}


def _tell(source: Source, count: int, periods_s: Floats) -> None:
    step = math.log(periods_s[-1] / periods_s[0]) / max(periods_s.size - 1, 1)
    start = f"its {count:,} sea states were put into classes, which changes the damage by"
    if step <= _WIDEST_FOR_ONE_PERCENT:
        source.note("sea-states-binned", f"{start} under 1 %.")
    else:
        source.note(
            "sea-states-binned", f"{start} up to a few percent, since the periods are {100 * step:.2g} % apart."
        )


# The values of the classes, the lower class of each sea state, and its share in the next.
Axis = tuple[Floats, Any, Floats]


def _as_they_are(values: Floats, most: int) -> Axis | None:
    classes, index = np.unique(values, return_inverse=True)
    return (classes, index, np.zeros(values.size)) if classes.size <= most else None


def _between(classes: Floats, scale: Floats, values: Floats) -> Axis:
    """The shares are linear in `values`, of which `scale` has those of the classes."""
    position = np.interp(values, scale, np.arange(scale.size))
    index = np.minimum(position.astype(np.int64), scale.size - 2)
    return classes, index, position - index


def _geometric(lowest: float, highest: float, step: float, most: int) -> Floats:
    return np.geomspace(lowest, highest, min(max(math.ceil(math.log(highest / lowest) / step) + 1, 2), most))


def _heights(hs_m: Floats, widening: float) -> Axis:
    if kept := _as_they_are(hs_m, 1 if widening else _MOST_HEIGHTS):
        return kept
    lowest_m = max(hs_m.min(), _LOWEST_OF_HIGHEST * hs_m.max())
    classes = _geometric(lowest_m, hs_m.max(), _HEIGHT_STEP * max(widening, 1) ** 2, _MOST_HEIGHTS - 1)
    classes = np.unique([hs_m.min(), *classes])
    return _between(classes, classes**_DAMAGE_EXPONENT, hs_m**_DAMAGE_EXPONENT)


def _periods(periods_s: Floats, widening: float) -> Axis:
    if kept := _as_they_are(periods_s, 1 if widening else _MOST_PERIODS):
        return kept
    lowest_s = max(periods_s.min(), _LOWEST_OF_HIGHEST * periods_s.max())
    classes = _geometric(lowest_s, periods_s.max(), _PERIOD_STEP * max(widening, 1) ** 2, _MOST_PERIODS)
    return _between(classes, classes, periods_s)


def _directions(from_deg: Floats) -> Axis:
    if kept := _as_they_are(from_deg, _MOST_DIRECTIONS):
        return kept
    circle = np.linspace(0, 360, _MOST_DIRECTIONS + 1)
    return _between(circle[:-1], circle, from_deg % 360)


def _shared(axes: list[Axis], weights: Floats) -> Floats:
    shape = tuple(axis[0].size for axis in axes)
    occurrences = np.zeros(math.prod(shape))
    for sides in np.ndindex(*(1 + bool(axis[2].any()) for axis in axes)):
        indices = [index + side for (_, index, _), side in zip(axes, sides, strict=True)]
        shares = np.prod(
            [share if side else 1 - share for (_, _, share), side in zip(axes, sides, strict=True)], axis=0
        )
        occurrences += np.bincount(np.ravel_multi_index(indices, shape, "wrap"), weights * shares, occurrences.size)
    return occurrences.reshape(shape)
