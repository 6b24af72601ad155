"""Half sections, and their place in the ship's axes."""

from typing import NamedTuple

import numpy as np

from hullfatigue.files.source import Source
from hullfatigue.files.tables.table import Floats

OPTIONS = ("bow", "shift_x_m", "baseline_z_m")

WIDEST_BULB = 0.4  # of the ship's breadth
_NEAR_BASELINE = 0.005  # of the ship's breadth
_FARTHEST = 1e9  # in any unit; products of such numbers do not overflow


class Section(NamedTuple):
    x: float
    y: Floats
    z: Floats

    def scaled(self, size: float) -> "Section":
        return Section(self.x * size, self.y * size, self.z * size)


def refuse_huge(source: Source, *values: Floats) -> None:
    if not all((np.abs(each) < _FARTHEST).all() for each in values):
        raise source.invalid("has a coordinate that is NaN, infinite or far too large; correct it")


def bulbs_among(sections: list[Section]) -> list[bool]:
    """Which sections end in a bulb and not at a deck: those that are narrow there, and lower than the widest one."""
    widest = max(sections, key=lambda section: (section.y.max(), -section.z[-1]))
    half_breadth, top = widest.y.max(), widest.z[-1] - 0.01 * np.ptp(widest.z)
    return [bool(0 < each.y[-1] < WIDEST_BULB * half_breadth and each.z[-1] < top) for each in sections]


def closed_at(section: Section, height: float) -> Section:
    return Section(section.x, np.append(section.y, 0.0), np.append(section.z, height))


def as_offsets(source: Source, sections: list[Section], *, finds_baseline: bool = False) -> dict[str, Floats]:
    """From sections in metres. `finds_baseline` is for formats whose z may start anywhere."""
    is_turned = source.choice("bow", ("+x", "-x")) == "-x"
    sections = sorted(sections, key=lambda section: section.x, reverse=is_turned)
    x_m = np.concatenate([np.full(each.y.size, -each.x if is_turned else each.x) for each in sections])
    y_m, z_m = np.concatenate([each.y for each in sections]), np.concatenate([each.z for each in sections])
    refuse_huge(source, x_m, y_m, z_m)
    shift_m, baseline_m = source.number("shift_x_m"), source.number("baseline_z_m")
    if is_turned and shift_m is None:
        message = f"x changed its sign, and now runs from {x_m[0] + 0:.6g} to {x_m[-1] + 0:.6g} m."
        source.note("default-assumed", f"{message} The masses must use the same x; `shift_x_m` moves the hull.")
    if baseline_m is None and finds_baseline:
        baseline_m = _baseline_m(source, x_m, y_m, z_m)
    return {"x_m": x_m + (shift_m or 0.0), "y_m": y_m, "z_m": z_m - (baseline_m or 0.0)}


def _baseline_m(source: Source, x_m: Floats, y_m: Floats, z_m: Floats) -> float:
    """The keel amidships, since a rudder or a dome at an end may reach below the baseline."""
    from_middle = np.abs(x_m - (x_m[0] + x_m[-1]) / 2)
    keel_m = float(z_m[from_middle <= max(from_middle.max() / 2, from_middle.min())].min())
    if abs(keel_m) <= _NEAR_BASELINE * 2 * y_m.max():
        return 0.0
    message = f"its keel is at z = {keel_m:.6g} m, and was moved to z = 0. Give all other heights from the keel"
    source.note("default-assumed", f"{message}, or say where the baseline is with `baseline_z_m`.")
    return keel_m
