"""Reads the blocks of mass, and checks that they lie on the hull."""

import numpy as np

from hullfatigue_server.calls.allowed import Allowed
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.methods.hull.calculation.cells import Blocks
from hullfatigue_server.methods.hull.calculation.offsets import Offsets
from hullfatigue_server.methods.hull.reading.hulls import POSITION_M, read_columns

_RADIUS_M = Allowed(0, 200, "from 0 to 200, in m")
_MASS_T = Allowed(0, 1e7, "from 0 to 1e7, in t")
# Of the hull's length.
_USUAL_OVERHANG, _LARGEST_OVERHANG, _LEAST_COVERED = 0.035, 0.5, 0.8


def read_blocks(loading: Fields, offsets: Offsets) -> Blocks:
    if not loading.has("masses"):
        raise loading.invalid("masses", 'is required; with only a draught, choose theory = "closed-form"')
    masses = loading.child("masses")
    allowed = {"aft_x_m": POSITION_M, "fore_x_m": POSITION_M, "mass_t": _MASS_T, "z_m": POSITION_M}
    allowed |= {"roll_radius_m": _RADIUS_M} | (
        {"vertical_radius_m": _RADIUS_M} if masses.has("vertical_radius_m") else {}
    )
    columns = read_columns(masses, allowed, may_be_one=Blocks._fields[3:])
    blocks = Blocks._make([*columns, 0 * columns[0]][: len(Blocks._fields)])
    require_within("max_mass_blocks", blocks.mass_t.size)
    first_m, last_m = offsets.stations_x_m[[0, -1]]
    overhangs = np.maximum(first_m - blocks.aft_x_m, blocks.fore_x_m - last_m) / offsets.length_m
    for name, is_wrong, problem in (
        ("fore_x_m", blocks.fore_x_m < blocks.aft_x_m, "is less than aft_x_m; x runs forward"),
        (
            "aft_x_m",
            overhangs > _LARGEST_OVERHANG,
            f"puts a block far outside the offsets, which run from {first_m:g} to {last_m:g} m",
        ),
    ):
        if is_wrong.any():
            raise masses.invalid(f"{name}[{is_wrong.argmax()}]", problem)
    if not blocks.mass_t.any():
        raise masses.invalid("mass_t", "is 0 everywhere; give the ship a mass")
    if (
        overhangs.max() > _USUAL_OVERHANG
        or blocks.fore_x_m.max() - blocks.aft_x_m.min() < _LEAST_COVERED * offsets.length_m
    ):
        message = "The masses do not span the hull from end to end. Check that both have the same origin and unit of x."
        masses.call.warn("inputs-disagree", message, place=masses.path)
    if blocks.mass_t @ (blocks.roll_radius_m**2 - blocks.vertical_radius_m**2) < 0:
        message = "`vertical_radius_m` is mostly above `roll_radius_m`, of which it is a part. Are they swapped?"
        masses.call.warn("inputs-disagree", message, place=masses.path)
    return blocks
