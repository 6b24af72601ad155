"""What a reader understood of a file, in a few figures."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from hullfatigue._contract.descriptors import find_rpc
from hullfatigue._contract.records import LazyRecord
from hullfatigue._requests.keywords import fill
from hullfatigue.arrays import Loans
from hullfatigue.errors import InvalidInputError
from hullfatigue.files import log
from hullfatigue.files.case import read_case
from hullfatigue.files.columns import keyed_table
from hullfatigue.files.details import entries_in
from hullfatigue.files.hull.figures import masses_figures, offsets_figures
from hullfatigue.files.hull.kinds import hull_kind
from hullfatigue.files.hull.reader import girder_in, masses_in, offsets_in, shape_format
from hullfatigue.files.rao import tabular
from hullfatigue.files.rao.load_units import stress_per_load
from hullfatigue.files.rao.reader import format_of, raos_of
from hullfatigue.files.rao.stresses import stresses_in
from hullfatigue.files.scatter import labels as scatter_labels
from hullfatigue.files.scatter import long_form
from hullfatigue.files.scatter.reader import scatter_in
from hullfatigue.files.scatter.sheets import refuse_a_crowded_sheet
from hullfatigue.files.series import channels
from hullfatigue.files.series.start_times import in_words, is_date
from hullfatigue.files.source import FilePath, Notice, Source
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import is_total
from hullfatigue.files.tables.matrix import axes_named, find_matrix
from hullfatigue.files.tables.rows import Rows

_ITEMS_SHOWN = 6
_HULL_READERS = {"offsets": offsets_in, "masses": masses_in, "girder": girder_in}
_HULL_FIGURES = {"offsets": offsets_figures, "masses": masses_figures}


def summary(path: FilePath, kind: str | None, method: str, keys: Mapping[str, Any]) -> dict[str, Any]:
    """`kind`, `format`, `contents` as a line of text by field, and `notices`."""
    notices: list[Notice] = []
    trial = Source(path, keys, [])
    if _is_case(trial, kind):
        trial.refuse_unused()
        case = read_case(path)
        with case.locating():
            eager = {key: value for key, value in case.request.items() if not isinstance(value, LazyRecord)}
            fill(find_rpc(case.method).request_type(), eager, Loans())
        contents = {"method": case.method, **dict(_lines(case.request))}
        contents |= {f"sha256 of {file.path.name} ({index})": file.sha256 for index, file in enumerate(case.files, 1)}
        return {"kind": "case", "format": "case file", "contents": contents, "notices": case.notices}
    file_format, kind = _format_and_kind(trial, kind)
    contents = _contents(Source(path, keys, notices), kind, method, notices)
    return {"kind": kind, "format": file_format, "contents": contents, "notices": notices}


def hull_part(path: FilePath, kind: str | None, keys: Mapping[str, Any]) -> tuple[str, dict[str, Any]] | None:
    """The kind and the fields of a file with offsets, masses or a girder. Its notices are those of `summary`."""
    trial = Source(path, keys, [])
    if kind is None and not _is_case(trial, kind):
        kind = _format_and_kind(trial, kind)[1]
    return (kind, _HULL_READERS[kind](Source(path, keys, []))) if kind in _HULL_READERS else None


def _is_case(source: Source, kind: str | None) -> bool:
    return kind == "case" or (kind is None and source.path.suffix.lower() in {".toml", ".json"})


def _format_and_kind(trial: Source, kind: str | None) -> tuple[str, str]:
    if kind in (None, "offsets") and trial.path.suffix.lower() != ".npz" and (shape := shape_format(trial)):
        return shape, "offsets"
    if (file_format := format_of(trial)) != "table":
        return file_format, kind or "rao"
    rows = layout.open_rows(trial)
    return rows.describe(), kind or _kind_of(rows, trial.options)


def _kind_of(rows: Rows, keys: Mapping[str, Any]) -> str:
    headers = [layout.as_header(rows, row) for row in rows.head[:50]]
    if any(map(tabular.is_long_header, headers)):
        return "rao"
    if any(map(log.is_whole_log_header, headers)):
        return "log"
    if any(map(long_form.is_long_header, headers)):
        return "scatter"
    if kind := _kind_of_matrix(rows, keys) or hull_kind(rows, headers):
        return kind
    refuse_a_crowded_sheet(rows)
    if not (table := keyed_table(rows)):
        return "series"
    # The nested field of a detail has such a unit too.
    loads = [label for label in table.labels if not label.text.lower().startswith("stress_per_load.")]
    return "stress-per-load" if any(stress_per_load(label.unit) for label in loads) else "details"


def _kind_of_matrix(rows: Rows, keys: Mapping[str, Any]) -> str | None:
    if keys.get("row_axis") in ("station", "waterline"):
        return "offsets"
    with suppress(InvalidInputError):
        if matrix := find_matrix(rows, lambda cell: not is_total(cell) and any(map(str.isdigit, cell[:2]))):
            if "hs" in axes_named(matrix, scatter_labels.AXES)[0] or keys.get("row_axis") == "hs":
                return "scatter"
            if {"heading", "frequency"} & axes_named(matrix, tabular.AXES)[0].keys() or "row_axis" in keys:
                return "rao"
    return None


def _contents(source: Source, kind: str, method: str, notices: list[Notice]) -> dict[str, str]:
    if kind == "rao":
        raos = raos_of([([source.path], source.options)], notices)
        return dict(_lines(raos[0] if len(raos) == 1 else {"rao": raos}))
    if kind == "scatter":
        return dict(_lines(scatter_in(source)))
    if kind == "stress-per-load":
        found = stresses_in(source, "stress_per_load_mpa")
        lines = {f"{each.field}, {each.label.stem} [{each.label.unit}]": _described(each.values) for each in found}
        return {"detail_names": _described(found[0].names)} | lines
    if kind == "log":
        return dict(_lines(log.log_in(source)))
    if kind in _HULL_READERS:
        part = _HULL_READERS[kind](source)
        return (_HULL_FIGURES[kind](part) if kind in _HULL_FIGURES else {}) | dict(_lines(part))
    if kind == "series":
        return _series(source)
    field = find_rpc(method).request_type.DESCRIPTOR.fields_by_name.get("details")
    if field is None:
        raise InvalidInputError("--method", f"{method!r} takes no details; name one that does")
    return dict(_lines([entry for entry, _ in entries_in(source, field.message_type)], "details", by_field=True))


def _series(source: Source) -> dict[str, str]:
    """Of the chosen columns in MPa, or else of every column as it stands."""
    source.allow(channels.OPTIONS)
    rows = layout.open_rows(source)
    is_chosen = bool({"column", "unit", "scale", "youngs_modulus_mpa"} & source.options.keys())
    source.options.setdefault("column", channels.EVERY_COLUMN)
    if not is_chosen:
        source.options.setdefault("scale", 1)
    found = channels.Series(rows, "MPa")
    lowest = highest = np.full(len(found.columns), np.nan)
    missing, count = np.zeros(len(found.columns), int), 0
    for piece in found.pieces():
        lowest, highest = np.fmin(lowest, np.fmin.reduce(piece, 1)), np.fmax(highest, np.fmax.reduce(piece, 1))
        missing, count = missing + np.isnan(piece).sum(axis=1), count + piece.shape[1]
    contents = {"samples": f"{count:,}"}
    if clock := found.clock:
        duration = (
            f"{clock.duration_s():.6g} s"
            if clock.has_unit and clock.last > clock.first
            else f"{clock.first:g} to {clock.last:g}, no unit"
        )
        if clock.has_unit and is_date(start_s := float(clock.in_seconds(np.array(clock.first)))) and clock.knows_dates:
            duration += f", from {in_words(start_s)} UTC"
        contents[f"column {clock.columns[-1] + 1} (time)" if clock.columns else "time"] = duration
    for index, low, high, gaps in zip(found.columns, lowest, highest, missing, strict=True):
        label = found.table.labels[index]
        unit = "MPa" if is_chosen else label.unit or "(no unit)"
        name = f"column {index + 1} {label if label.text else ''}".strip()
        contents[name] = f"{low:.6g} to {high:.6g} {unit}" + (f", {gaps:,} missing" if gaps else "")
    return contents


def _lines(value: Any, path: str = "", *, by_field: bool = False) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _lines(item, f"{path}.{key}".lstrip("."))
    elif not (isinstance(value, list) and value and all(isinstance(item, dict) for item in value)):
        yield path, _described(value)
    elif by_field or len(value) > _ITEMS_SHOWN:
        yield path, f"{len(value):,} entries"
        for key in dict.fromkeys(key for item in value for key in item):
            yield from _lines([item[key] for item in value if key in item], f"{path}.{key}", by_field=True)
    else:
        for index, item in enumerate(value):
            yield from _lines(item, f"{path}[{index}]")


def _described(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if not isinstance(value, list | np.ndarray):
        return str(value)
    with suppress(ValueError):  # of rows that differ in length
        array = np.asarray(value)
        if array.dtype.kind in "iufc" and array.size and (array.size > _ITEMS_SHOWN or array.ndim != 1):
            sizes = np.abs(array) if array.dtype.kind == "c" else array
            shape = " x ".join(f"{length:,}" for length in array.shape) or "1"
            kind = "complex values, of size" if array.dtype.kind == "c" else "values,"
            missing = np.count_nonzero(np.isnan(sizes))
            lowest, highest = np.fmin.reduce(sizes, None), np.fmax.reduce(sizes, None)
            return f"{shape} {kind} {lowest:.6g} to {highest:.6g}" + (f", {missing:,} missing" if missing else "")
    items = [_described(item) for item in value]
    if len(items) <= _ITEMS_SHOWN:
        return ", ".join(items)
    distinct = list(dict.fromkeys(items))
    return f"{len(items):,} values: {', '.join(distinct[:_ITEMS_SHOWN])}{', ...' * (len(distinct) > _ITEMS_SHOWN)}"
