"""Chooses the reader for an RAO file, and applies the reference's keys."""

import glob
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue.errors import InvalidInputError
from hullfatigue.files import text
from hullfatigue.files.rao import hydrostar, pdstrip
from hullfatigue.files.rao.grid import gridded
from hullfatigue.files.rao.npz import read_npz
from hullfatigue.files.rao.sets import detail_count, joined_by_speed
from hullfatigue.files.rao.tabular import read_points
from hullfatigue.files.source import FilePath, Notice, Source, as_list, is_finite_number
from hullfatigue.files.tables import layout
from hullfatigue.v1.rao_pb2 import Rao

_UNITS = ("unit", "frequency_unit", "period_unit", "heading_unit", "phase_unit", "speed_unit")
OPTIONS = (*layout.OPTIONS, *_UNITS, "column", "row_axis", "head_sea_deg", "moment", "sections_x_m")

_SAME_SPEED_KNOTS = 0.05


def read_rao(
    path: FilePath | Sequence[FilePath], *, notices: list[Notice] | None = None, **keys: Any
) -> list[dict[str, Any]]:
    """The RAOs of a file, one a speed, ready for a `rao` keyword.

    A list of files, or a pattern with `*`, gives one set of details. `keys` are the reader's options, or fields of
    each RAO. What the reader assumed is added to `notices`; without that list it is a FileWarning.
    """
    return [rao for _, rao in raos_in(matching(as_list(path)), keys, notices)]


def matching(patterns: Sequence[FilePath], folder: Path = Path()) -> list[Path]:
    """The files of a pattern come in natural order: 2 before 10."""
    paths = []
    for pattern in map(str, patterns):
        if "*" not in pattern:
            paths.append(folder / pattern)
            continue
        # Only the star is special: brackets are common in folder names.
        found = glob.glob("*".join(map(glob.escape, pattern.split("*"))), root_dir=folder)  # noqa: PTH207
        if not found:
            raise InvalidInputError(str(folder / pattern), "matches no file; check the path")
        found.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))
        paths += [folder / name for name in found]
    if not paths:
        raise InvalidInputError("file", "is an empty list; name at least one file")
    return paths


def raos_in(
    paths: list[Path], keys: Mapping[str, Any], notices: list[Notice] | None
) -> list[tuple[Source, dict[str, Any]]]:
    found = []
    for path in paths:
        source = Source(path, keys, notices)
        fields = source.split_fields(OPTIONS, Rao.DESCRIPTOR.fields_by_name)
        with np.errstate(over="ignore", invalid="ignore"):  # the calculation refuses what is not finite
            found += [(source, rao) for rao in _READERS[format_of(source)](source)]
        source.refuse_unused()
    source = found[0][0]
    raos = _at_speed(source, joined_by_speed(found), fields)
    for rao in raos:
        _check_new_names(source, rao.get("detail_names", []), fields.get("detail_names"), len(paths))
        moduli = fields.get("section_modulus_m3")
        if isinstance(moduli, list | tuple | np.ndarray) and len(np.atleast_1d(np.array(moduli, object))) > 1:
            if detail_count(rao) == 1:
                rao.pop("detail_names", None)  # several details share this moment
            elif len(paths) > 1 and "detail_names" not in fields:
                order = ", ".join(rao["detail_names"][:10])
                source.note("default-assumed", f"the section moduli were taken in the order {order}.")
    return [(source, source.override(rao, fields)) for rao in raos]


def _check_new_names(source: Source, own: list[str], given: object, files: int) -> None:
    """`detail_names` renames the details in the order of the files; it does not sort them."""
    pairs = list(zip(own, as_list(given), strict=False)) if given is not None else []
    taken = set(own)
    if swapped := next((pair for pair in pairs if pair[0] != pair[1] and str(pair[1]) in taken), None):
        problem = f"`detail_names` would rename {swapped[0]!r} to {swapped[1]!r}, which is another detail's name"
        raise source.invalid(f"{problem}; list the names, and any values by detail, in the order {', '.join(own[:10])}")
    if files > 1 and any(old != new for old, new in pairs):
        listed = ", ".join(f"{old} to {new}" for old, new in pairs[:10])
        source.note("label-overridden", f"`detail_names` renames {listed}.")


def _at_speed(source: Source, raos: list[dict[str, Any]], fields: dict[str, Any]) -> list[dict[str, Any]]:
    """`speed_knots` chooses among several speeds."""
    wanted = fields.get("speed_knots")
    if not is_finite_number(wanted):
        return raos
    near = [rao for rao in raos if abs(rao.get("speed_knots", np.inf) - wanted) <= _SAME_SPEED_KNOTS]
    if len(near) == 1:
        return [near[0] | {"speed_knots": wanted}]
    if len(raos) > 1:
        speeds = ", ".join(f"{rao.get('speed_knots', np.nan):.4g}" for rao in raos)
        raise source.invalid(f"has RAOs at {speeds} knots; `speed_knots` must be one of them, or be left out")
    return raos


def format_of(source: Source) -> str:
    """By content where the format has a signature, since solvers' files have all sorts of names."""
    if source.path.suffix.lower() == ".npz":
        return "npz"
    if layout.is_workbook(source):
        return "table"
    start = next(text.blocks(source), "")[:100_000]
    return (
        "HydroStar" if hydrostar.SIGNATURE.search(start) else "PDSTRIP" if pdstrip.SIGNATURE.search(start) else "table"
    )


_READERS: dict[str, Callable[[Source], list[dict[str, Any]]]] = {
    "npz": read_npz,
    "HydroStar": hydrostar.read_hydrostar,
    "PDSTRIP": pdstrip.read_pdstrip,
    "table": lambda source: gridded(source, read_points(layout.open_rows(source))),
}
