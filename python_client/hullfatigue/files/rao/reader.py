"""Chooses the reader for an RAO file, and applies the reference's keys."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue.errors import InvalidInputError
from hullfatigue.files import formats, text
from hullfatigue.files.patterns import matching
from hullfatigue.files.rao import hydrostar, loads, pdstrip
from hullfatigue.files.rao.grid import gridded
from hullfatigue.files.rao.load_table import LOAD_NAME
from hullfatigue.files.rao.npz import read_npz
from hullfatigue.files.rao.sets import detail_count, grouped_by_speed, joined_by_speed
from hullfatigue.files.rao.stresses import STRESS_FIELDS, is_table, with_stresses
from hullfatigue.files.rao.tabular import is_long_header, read_points
from hullfatigue.files.source import FilePath, Notice, Source, as_list, is_finite_number, tell
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import Label
from hullfatigue.v1.rao_pb2 import Rao

_UNITS = ("unit", "frequency_unit", "period_unit", "heading_unit", "phase_unit", "speed_unit")
OPTIONS = (
    *layout.OPTIONS,
    *_UNITS,
    "column",
    "row_axis",
    "head_sea_deg",
    "starboard_sea_deg",
    "moment",
    "sections_x_m",
    *loads.OPTIONS,
)

_SAME_SPEED_KNOTS = 0.05


def read_rao(
    path: FilePath | Sequence[FilePath], *, notices: list[Notice] | None = None, **keys: Any
) -> list[dict[str, Any]]:
    """The RAOs of a file, one a speed, ready for a `rao` keyword.

    A list of files, or a pattern with `*`, gives one set of details or of loads. `keys` are the reader's options, or
    fields of each RAO. `stress_per_load_mpa` may be a table or its path. What the reader assumed is added
    to `notices`; without that list it is a FileWarning.
    """

    def open_table(reference: dict[str, Any], _: str) -> Source:
        return Source(reference["file"], {key: value for key, value in reference.items() if key != "file"}, notices)

    keys |= {key: {"file": keys[key]} for key in STRESS_FIELDS if isinstance(keys.get(key), str | os.PathLike)}
    for key in STRESS_FIELDS:
        if hasattr(frame := keys.get(key), "columns"):  # a DataFrame, whose rows may have names too
            names = [name for name in getattr(frame, "index", ()) if isinstance(name, str)]
            if names and keys.setdefault("detail_names", names) != names:
                raise InvalidInputError(key, "has its details in another order than `detail_names`; use one order")
            keys[key] = dict(keys[key].items())
    raos = raos_of([(matching(as_list(path)), keys)], notices)
    return [with_stresses(rao, open_table, "") for rao in raos]


def raos_of(
    references: list[tuple[list[Path], dict[str, Any]]],
    notices: list[Notice] | None,
    resolve: Callable[[int, dict[str, Any]], dict[str, Any]] = lambda _, rao: rao,
) -> list[dict[str, Any]]:
    """One RAO a speed, from files with their keys. `resolve` reads the files that the keys of a reference name.

    Tables of stresses per load are left as they are, since they cover the loads of all references.
    """
    if any(_are_loads(paths, keys) for paths, keys in references):
        return _loads_of(references, notices)
    own_notices: list[Notice] = []
    try:
        found = [
            (source, resolve(index, rao))
            for index, reference in enumerate(references)
            for source, rao in _raos_in(*reference, own_notices)
        ]
    except InvalidInputError:
        # A column `load` may also label a loading condition, so it counts only where it must.
        if not all(_has_load_column(Source(path, keys, [])) for paths, keys in references for path in paths):
            raise
        return _loads_of(references, notices)
    for notice in own_notices:
        tell(notice, notices)
    return joined_by_speed(found)


def _are_loads(paths: list[Path], keys: Mapping[str, Any]) -> bool:
    """Archives alone need no reader of loads. Several of them are several details, as for any other RAO."""
    is_archive = all(path.suffix.lower() == ".npz" for path in paths)
    return not is_archive and any(keys.get(key) is not None for key in loads.KEYS)


def _has_load_column(source: Source) -> bool:
    if format_of(source) != "table":
        return False
    header = layout.find_header(layout.open_rows(source), is_long_header)
    return bool(header and any(re.fullmatch(LOAD_NAME, Label.of(cell).name) for cell in header.cells))


def _loads_of(
    references: list[tuple[list[Path], dict[str, Any]]], notices: list[Notice] | None
) -> list[dict[str, Any]]:
    found, orders = [], dict[str, list[str]]()
    for paths, keys in references:
        own, fields = _read_files(paths, keys, notices, as_loads=True)
        source = own[0][0]
        for rao in _at_speed(source, list(map(loads.joined_loads, grouped_by_speed(own))), fields):
            _check_new_names(source, "load_names", rao.get("load_names", []), fields.get("load_names"), len(paths))
            _check_one_order(source, rao.get("load_names", []), fields.get("load_names"), orders)
            found.append((source, source.override(rao, fields)))
        if "load_units" in fields and any(format_of(each) != "npz" for each, _ in own):
            raise source.invalid("has its units, and its loads are converted from them; leave `load_units` out")
    raos = [loads.settled(loads.joined_loads(group)) for group in grouped_by_speed(found)]
    for rao in raos:
        if typed := [key for key in STRESS_FIELDS if key in rao and not is_table(rao[key])]:
            each = zip(as_list(rao.get("load_names", [])), as_list(rao.get("load_units", [])), strict=False)
            order = ", ".join(f"{name} in {unit}" for name, unit in list(each)[:10])
            found[0][0].note("default-assumed", f"{typed[0]} has no names, and was taken as per {order}.")
    return raos


def _check_one_order(source: Source, own: list[str], given: object, orders: dict[str, list[str]]) -> None:
    """`load_names` goes by position, so the same loads in another order would swap their names."""
    if given is not None and (first := orders.setdefault(repr((sorted(own), given)), own)) != own:
        problem = (
            f"has its loads in the order {', '.join(own[:10])} at one speed and {', '.join(first[:10])} at another"
        )
        raise source.invalid(f"{problem}, so `load_names` would mix them up; give their order with `loads`")


def _read_files(
    paths: list[Path], keys: Mapping[str, Any], notices: list[Notice] | None, *, as_loads: bool = False
) -> tuple[list[tuple[Source, dict[str, Any]]], dict[str, Any]]:
    """The RAOs of each file, and the keys that set their fields."""
    found = []
    for path in paths:
        source = Source(path, keys, notices)
        fields, file_format = source.split_fields(OPTIONS, Rao.DESCRIPTOR.fields_by_name), format_of(source)
        with np.errstate(over="ignore", invalid="ignore"):  # the calculation refuses what is not finite
            is_converted = as_loads and file_format != "npz"
            raos = loads.read_loads(source, file_format) if is_converted else _READERS[file_format](source)
        found += [(source, rao) for rao in raos]
        source.refuse_unused()
    return found, fields


def _raos_in(
    paths: list[Path], keys: Mapping[str, Any], notices: list[Notice] | None
) -> list[tuple[Source, dict[str, Any]]]:
    found, fields = _read_files(paths, keys, notices)
    source = found[0][0]
    raos = _at_speed(source, joined_by_speed(found), fields)
    for rao in raos:
        _check_new_names(source, "detail_names", rao.get("detail_names", []), fields.get("detail_names"), len(paths))
        moduli = fields.get("section_modulus_m3")
        if isinstance(moduli, list | tuple | np.ndarray) and len(np.atleast_1d(np.array(moduli, object))) > 1:
            if detail_count(rao) == 1:
                rao.pop("detail_names", None)  # several details share this moment
            elif len(paths) > 1 and "detail_names" not in fields:
                order = ", ".join(rao["detail_names"][:10])
                source.note("default-assumed", f"the section moduli were taken in the order {order}.")
    return [(source, source.override(rao, fields)) for rao in raos]


def _check_new_names(source: Source, key: str, own: list[str], given: object, files: int) -> None:
    """`detail_names` and `load_names` rename in the order of the files; they do not sort them."""
    pairs = list(zip(own, as_list(given), strict=False)) if given is not None else []
    taken = set(own)
    if swapped := next((pair for pair in pairs if pair[0] != pair[1] and str(pair[1]) in taken), None):
        problem = (
            f"`{key}` would rename {swapped[0]!r} to {swapped[1]!r}, which is another {key.partition('_')[0]}'s name"
        )
        raise source.invalid(f"{problem}; list the names, and any values by detail, in the order {', '.join(own[:10])}")
    if files > 1 and any(old != new for old, new in pairs):
        listed = ", ".join(f"{old} to {new}" for old, new in pairs[:10])
        source.note("label-overridden", f"`{key}` renames {listed}.")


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
    if formats.file_format(source) != formats.TEXT:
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
