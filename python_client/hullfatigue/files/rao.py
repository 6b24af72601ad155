"""RAO files: long-form CSV, `.npz` and HydroStar `.rao`."""

import csv
import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue.errors import InvalidInputError


def read_rao(path: str | os.PathLike[str], **fields: Any) -> list[dict[str, Any]]:
    """The file's RAOs, one a speed, ready for a `rao` keyword. `fields` set or replace fields of each."""
    path = Path(path)
    reader = {".npz": _read_npz, ".rao": _read_hydrostar}.get(path.suffix.lower(), _read_long_form)
    try:
        return [rao | fields for rao in reader(path)]
    except OSError as error:
        raise InvalidInputError(str(path), f"cannot be read: {error.strerror}") from None


def _read_npz(path: Path) -> list[dict[str, Any]]:
    with np.load(path) as archive:
        return [dict(archive)]


def _read_hydrostar(path: Path) -> list[dict[str, Any]]:
    text = path.read_text()
    headings = np.array(re.findall(r"#HEADING(.*)", text)[0].split(), float)
    depth_m = float(re.findall(r"Waterdepth\s*:\s*(\S+?)\.?\s", text)[0])
    rows = np.loadtxt(path)
    rao = {
        "frequencies_rad_s": rows[:, 0],
        "headings_deg": headings,
        "moments_knm_per_m": rows[:, 1 : 1 + headings.size].T / 1000,
        "speed_knots": float(re.findall(r"Forward speed\s*:\s*(\S+)", text)[0]) * 3600 / 1852,
        "water_depth_m": depth_m if np.isfinite(depth_m) else None,
        "detail_names": [path.stem],
    }
    return [rao]


def _read_long_form(path: Path) -> list[dict[str, Any]]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    speeds = dict.fromkeys(row.get("speed_knots") for row in rows)
    return [_gridded([row for row in rows if row.get("speed_knots") == speed], speed) for speed in speeds]


def _gridded(rows: list[dict[str, str]], speed: str | None) -> dict[str, Any]:
    def column(name: str) -> Any:
        return np.array([row[name] for row in rows], float)

    names = list(dict.fromkeys(row["detail"] for row in rows))
    headings, heading_index = np.unique(column("heading_deg"), return_inverse=True)
    frequencies, frequency_index = np.unique(column("frequency_rad_s"), return_inverse=True)
    if "amplitude_mpa_per_m" in rows[0]:
        responses = {"amplitudes_mpa_per_m": column("amplitude_mpa_per_m")}
    else:
        parts = (name.removesuffix("_re_mpa_per_m") for name in rows[0] if name.endswith("_re_mpa_per_m"))
        responses = {f"{p}_mpa_per_m": column(f"{p}_re_mpa_per_m") + 1j * column(f"{p}_im_mpa_per_m") for p in parts}
    rao: dict[str, Any] = {"frequencies_rad_s": frequencies, "headings_deg": headings, "detail_names": names}
    for key, values in responses.items():
        rao[key] = np.full((len(names), headings.size, frequencies.size), np.nan, values.dtype)
        rao[key][[names.index(row["detail"]) for row in rows], heading_index, frequency_index] = values
    return rao | {"speed_knots": None if speed is None else float(speed)}
