"""The result of `wave-loads` as load RAOs, which any stresses per load can then be combined with."""

import csv
import os
from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.errors import InvalidInputError
from hullfatigue.files.source import FORMAT_VERSION
from hullfatigue.report.output import replacing
from hullfatigue.results import Result

# Each field, its unit, and whether it changes sign with the side that the waves come from.
_AT_CUTS = {
    "vertical_moment": ("kNm", False),
    "horizontal_moment": ("kNm", True),
    "torsion": ("kNm", True),
    "vertical_shear": ("kN", False),
    "horizontal_shear": ("kN", True),
}


def as_load_rao(result: Result) -> dict[str, Any]:
    """The loads of a `wave_loads` result as an RAO that lacks only its stresses per load.

    They are named like "vertical_moment_x72.5". Accelerations are named like "acceleration_z_tank", and are included
    only with headings on both sides, since a point off the centreline has no symmetry.
    """
    fields = result.to_dict()
    if fields.get("provenance", {}).get("method") != "wave-loads":
        raise InvalidInputError("method", "load RAOs come from wave-loads; this result is of another method")
    cuts = {name: row for row, name in enumerate(fields["detail_names"])}
    loads = [
        (f"{kind}_{cut}", unit, changes_sign, values[row])
        for kind, (unit, changes_sign) in _AT_CUTS.items()
        if (values := fields.get(f"{kind}_{unit.lower()}_per_m")) is not None
        for cut, row in cuts.items()
    ]
    if _has_both_sides(fields["headings_deg"]):
        loads += [
            (f"acceleration_{axis}_{point}", "m/s2", False, fields[f"acceleration_{axis}_m_s2_per_m"][row])
            for axis in "xyz"
            for row, point in enumerate(fields["point_names"])
        ]
    return {
        "frequencies_rad_s": fields["frequencies_rad_s"],
        "headings_deg": fields["headings_deg"],
        "speed_knots": fields["speed_knots"],
        "loads_per_m": np.array([values for *_, values in loads]),
        "load_names": [name for name, *_ in loads],
        "load_units": [unit for _, unit, *_ in loads],
        "antisymmetric_loads": [name for name, _, changes_sign, _ in loads if changes_sign],
    }


def write_load_rao(path: str | os.PathLike[str], result: Result) -> None:
    """Write the loads of a `wave_loads` result for `read_rao` and case files: as .npz, or else as a CSV table."""
    rao = as_load_rao(result)
    with replacing(path) as file:
        if Path(path).suffix.lower() == ".npz":
            np.savez(file.buffer, format_version=FORMAT_VERSION, **rao)
            return
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["load", "unit", "speed_knots", "heading_deg", "frequency_rad_s", "re", "im"])
        for name, unit, values in zip(rao["load_names"], rao["load_units"], rao["loads_per_m"], strict=True):
            by_heading = dict(zip(rao["headings_deg"].tolist(), values, strict=True))
            # A table cannot list the loads that change sign, so it has both sides.
            if not _has_both_sides(rao["headings_deg"]):
                sign = -1 if name in rao["antisymmetric_loads"] else 1
                by_heading |= {-heading % 360: sign * row for heading, row in by_heading.items() if heading % 180}
            for heading_deg, row in sorted(by_heading.items(), key=lambda item: item[0]):
                points = zip(rao["frequencies_rad_s"].tolist(), row.real.tolist(), row.imag.tolist(), strict=True)
                writer.writerows([name, f"{unit}/m", rao["speed_knots"], heading_deg, *point] for point in points)


def _has_both_sides(headings_deg: AnyArray) -> bool:
    turned_deg = headings_deg[headings_deg % 180 != 0] % 360
    return bool((turned_deg < 180).any() and (turned_deg > 180).any())
