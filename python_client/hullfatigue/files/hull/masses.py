"""A table of masses, with the checks that only the file allows."""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from hullfatigue.files.hull.field_table import FieldTable
from hullfatigue.files.tables.labels import is_total, words
from hullfatigue.files.tables.numbers import NotANumberError
from hullfatigue.files.tables.table import Floats

REQUIRED = ("aft_x_m", "fore_x_m", "mass_t")

_SUM = re.compile(r"(?<![^_])((sub_?)?totals?|sum|displacement|dead_?weight|light_?(ship|weight))(?![^_])")
_ROUNDING = 1e-3
_LCG_SHIFT = 1e-3  # of the length


def masses_of(found: FieldTable) -> dict[str, Any]:
    found.require(REQUIRED)
    found.indices.pop("item", None)
    masses = found.values()
    lcg_m = masses.pop("lcg_m", None)
    with np.errstate(all="ignore"):
        if "mass_t" in masses:
            _check_total(found, float(found.numbers("mass_t").sum()))
        if set(REQUIRED) <= masses.keys():
            _refuse_sums(found, *(masses[field] for field in REQUIRED))
            if lcg_m is not None:
                _check_centre(found, masses, lcg_m)
    return masses


def _refuse_sums(found: FieldTable, aft_m: Floats, fore_m: Floats, mass_t: Floats) -> None:
    """A subtotal would count its blocks twice. It has the mass and the ends of the rows above it, or below it."""
    for index, row in enumerate(found.body):
        if not _SUM.search(words(" ".join(row.cells))):
            continue
        for beside in (np.arange(index)[::-1], np.arange(index + 1, mass_t.size)):
            is_sum = np.abs(np.cumsum(mass_t[beside]) / mass_t[index] - 1) < _ROUNDING
            is_sum &= np.minimum.accumulate(aft_m[beside]) == aft_m[index]
            is_sum &= np.maximum.accumulate(fore_m[beside]) == fore_m[index]
            if is_sum[1:].any():
                problem = "looks like the sum of the rows beside it; remove it or, if it is a block, rename it"
                raise found.source.invalid(problem, found.table.rows.place(row.number))


def _check_total(found: FieldTable, mass: float) -> None:
    rows, totals = found.table.rows, []
    for row in found.table.body(with_totals=True):
        if is_total(next(filter(None, row.cells), "")):
            with suppress(NotANumberError):
                totals.append(rows.notation.read(row.cell(found.indices["mass_t"])))
    totals = [total for total in totals if math.isfinite(total)]
    if totals and not any(math.isclose(total, mass, rel_tol=_ROUNDING) for total in (totals[-1], sum(totals))):
        found.source.warn("inputs-disagree", f"its masses sum to {mass:.6g}, and its total says {totals[-1]:.6g}.")


def _check_centre(found: FieldTable, masses: dict[str, Any], lcg_m: Floats) -> None:
    aft_m, fore_m, mass_t = (masses[field] for field in REQUIRED)
    # Shifts that cancel leave the trim as it is, and still change the bending moment.
    shift_m = (np.abs((aft_m + fore_m) / 2 - lcg_m) * mass_t).sum() / mass_t.sum()
    if shift_m > _LCG_SHIFT * (fore_m.max() - aft_m.min()):
        message = (
            f"each block is spread evenly, so its centre is on average {shift_m:.3g} m from {found.label('lcg_m')}"
        )
        found.source.warn("inputs-disagree", f"{message}. Split the blocks, or move their ends.")
