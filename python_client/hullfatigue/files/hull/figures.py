"""A part of a hull in a few figures, to check it by."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np


def offsets_figures(offsets: Mapping[str, Any]) -> dict[str, str]:
    x_m, y_m = offsets["x_m"], offsets["y_m"]
    counts = np.unique(x_m, return_counts=True)[1]
    return {
        "stations": f"{counts.size:,}, each of {counts.min():,} to {counts.max():,} points",
        "length": f"{np.ptp(x_m):.6g} m",
        "breadth": f"{2 * y_m.max():.6g} m",
    }


def masses_figures(masses: Mapping[str, Any]) -> dict[str, str]:
    figures = {}
    # A key may have given a field any value, which only a calculation checks.
    with suppress(KeyError, TypeError, ValueError), np.errstate(all="ignore"):
        aft_m, fore_m, mass_t = np.broadcast_arrays(
            *(np.asarray(masses[key], float) for key in ("aft_x_m", "fore_x_m", "mass_t"))
        )
        total_t = mass_t.sum()
        figures["blocks"] = f"{mass_t.size:,}, from x = {aft_m.min():.6g} to {fore_m.max():.6g} m"
        figures["total mass"] = f"{total_t:.6g} t"
        figures["centre of gravity"] = f"x = {(mass_t * (aft_m + fore_m) / 2).sum() / total_t:.6g} m"
        figures["centre of gravity"] += f", z = {(mass_t * np.asarray(masses['z_m'], float)).sum() / total_t:.6g} m"
    return figures
