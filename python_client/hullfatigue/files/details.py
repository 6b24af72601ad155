"""A table with one row a detail, for any method's detail message."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from hullfatigue._contract.descriptors import ARRAY, Descriptor, enum_numbers, find_rpc
from hullfatigue.errors import InvalidInputError
from hullfatigue.files import text, units
from hullfatigue.files.rao.load_units import relabelled, stress_per_load
from hullfatigue.files.source import FilePath, Notice, Source, as_list, tell
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import Label, is_detail_name, with_id_as_name, words
from hullfatigue.files.tables.rows import Row, finite_number_in
from hullfatigue.files.tables.table import Table

OPTIONS = (*layout.OPTIONS, "ignore_columns")

_OTHER_WORDS = {"curve": "sncurve", "stressconcentrationfactor": "scf", "platethickness": "thickness"}
_USUALLY_FOR_ALL = ("scf", "thickness_mm")
_ON_A_HULL = ("x_m", "section_modulus_m3", "stress_per_load")
FLAGS = dict.fromkeys(("true", "yes", "y", "1", "x", "wahr", "vrai"), True)
FLAGS |= dict.fromkeys(("false", "no", "n", "0", "falsch", "faux"), False)
_INDEX = re.compile(r"\[(\d+)\]")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")


@dataclass(frozen=True)
class _Column:
    index: int
    path: tuple[str | int, ...]  # field names, and positions in a list
    field: Descriptor
    factor: float


def read_details(
    path: FilePath, method: str = "spectral", *, notices: list[Notice] | None = None, **keys: Any
) -> list[dict[str, Any]]:
    """The rows of a table, ready for the `details` keyword of a method. An empty cell leaves its field unset.

    `keys` are the reader's options, or fields of every detail. What the reader assumed is added to `notices`; without
    that list it is a FileWarning.
    """
    field = find_rpc(method).request_type.DESCRIPTOR.fields_by_name.get("details")
    if field is None:
        raise InvalidInputError("method", f"{method!r} takes no details; name one that does")
    told: list[Notice] = []
    try:
        entries = entries_in(Source(path, keys, told), field.message_type)
    except InvalidInputError as error:
        try:
            entries = entries_in(Source(path, keys, told := []), without_hull(field.message_type))
        except InvalidInputError:
            raise error from None
        Source(path, {}, told).note("input-unused", f"no position or section was read, since {error.problem}.")
    for notice in told:
        tell(notice, notices)
    return [entry for entry, _ in entries]


def without_hull(descriptor: Descriptor) -> Descriptor:
    """Without a hull, a column such as `x` or `section modulus` is no field, whatever it holds."""
    if descriptor.name != "Detail":
        return descriptor
    fields = [field for field in descriptor.fields if field.name not in _ON_A_HULL]
    return SimpleNamespace(name=descriptor.name, fields=fields, fields_by_name={field.name: field for field in fields})


def entries_in(source: Source, descriptor: Descriptor) -> list[tuple[dict[str, Any], str]]:
    """Each row as a message, with its place."""
    fields = source.split_fields(OPTIONS, descriptor.fields_by_name)
    rows = layout.open_rows(source)

    def known(row: Row) -> int:
        return sum(bool(_match(Label.of(_dotted(cell)), descriptor)) for cell in row.cells if cell)

    most = max(known(layout.as_header(rows, row)) for row in rows.head[:50])
    least_width = layout.usual_width(rows)
    header = layout.find_header(rows, lambda row: row.width >= least_width and known(row) == most > 0)
    if header is None:
        listed = ", ".join(descriptor.fields_by_name)
        raise source.invalid(
            f"has no header that spans the table{layout.labels_seen(rows)}; label its columns from {listed}"
        )
    table = Table(rows, header._replace(cells=list(map(_dotted, _with_names(source, header.cells)))))
    columns = _columns(table, descriptor)
    source.refuse_unused()
    entries, first_rows = [], dict[str, int]()
    for row in table.body():
        entry = _entry(table, row, columns)
        if "name" in entry and first_rows.setdefault(entry["name"], row.number) != row.number:
            problem = f"{entry['name']!r} is in row {first_rows[entry['name']]} too; give each detail one row"
            raise source.invalid(problem, rows.place(row.number))
        entries.append((source.override(entry, fields), rows.place(row.number)))
    for key in _USUALLY_FOR_ALL:
        if 0 < len(places := [place for entry, place in entries if key not in entry]) < len(entries):
            message = f"`{key}` is empty in {len(places):,} of the rows, such as {places[0]}"
            source.note("default-assumed", f"{message}; they take the case's own value or the default.")
    return entries


def _with_names(source: Source, header: list[str]) -> list[str]:
    ignored = {words(str(key)) for key in as_list(source.options.get("ignore_columns", []))}
    return header if "id" in ignored else with_id_as_name(header)


def _dotted(label: str) -> str:
    return _INDEX.sub(r".\1", label)


def _squashed(name: str) -> str:
    return words(name).replace("_", "")


def _per_load(label: Label) -> Label:
    """The unit of "torsion_mpa_per_knm" is not the kN m that it ends with."""
    return relabelled(label, stress_per_load)


def _match(label: Label, descriptor: Descriptor) -> tuple[tuple[str | int, ...], Descriptor, bool] | None:
    """The path and the field that a label names, and whether it spells the field's unit."""
    if is_detail_name(label) and "name" in descriptor.fields_by_name:
        own = descriptor.fields_by_name.get(label.name)
        if own is None or own.name == "name":
            return ("name",), descriptor.fields_by_name["name"], True
    if label.name == "x" and not label.unit:
        return None  # many tables have such a coordinate, and only a hull needs it
    stem = _per_load(label).stem
    # A stress per load needs no prefix.
    for spelt in (label.text, stem, *[f"stress_per_load.{stem}"] * bool(stress_per_load(_per_load(label).unit))):
        key = _squashed(spelt)
        if found := next(_paths(_OTHER_WORDS.get(key, key), descriptor), None):
            return found
    return None


def _paths(key: str, descriptor: Descriptor) -> Iterator[tuple[tuple[str | int, ...], Descriptor, bool]]:
    for has_unit in (True, False):
        for field in descriptor.fields:
            start = _squashed(field.name if has_unit else _per_load(Label.of(field.name)).stem)
            if not key.startswith(start):
                continue
            is_list = field.is_repeated or field.message_type is ARRAY
            position = re.match(r"\d{0,4}" if is_list else "", key[len(start) :])
            assert position is not None
            rest = key[len(start) + position.end() :]
            path = (field.name, int(position[0])) if position[0] else (field.name,)
            nested = field.message_type not in (None, ARRAY)
            if not rest and (not nested or "id" in field.message_type.fields_by_name):
                yield path, field, has_unit
            elif rest and nested and bool(position[0]) == field.is_repeated:
                for tail, inner, spells_unit in _paths(rest, field.message_type):
                    yield (*path, *tail), inner, spells_unit


def _columns(table: Table, descriptor: Descriptor) -> list[_Column]:
    source = table.source
    ignored = {table.column(key) for key in as_list(source.option("ignore_columns") or [])}
    columns: list[_Column] = []
    for index, label in enumerate(table.labels):
        if index in ignored:
            continue
        if found := _match(label, descriptor):
            path, field, has_unit = found
            path = (*path, "id") if field.message_type not in (None, ARRAY) else path
            for other in columns:
                if other.path[: len(path)] == path[: len(other.path)]:
                    problem = f"columns {table.labels[other.index]} and {label} both give {field.name}"
                    raise source.invalid(f"{problem}; name one in `ignore_columns`")
            columns.append(_Column(index, path, field, _factor(source, label, field, has_unit=has_unit)))
        elif near := _nearest(label, descriptor):
            problem = f"column {label} is unknown; did you mean {near!r}?"
            raise source.invalid(f"{problem} Rename it, or name it in `ignore_columns`")
        elif not label.text and any(row.cell(index) for row in table.head):
            source.note("input-unused", f"column {index + 1} has no label, and was not read.")
    used = {*ignored, *(column.index for column in columns)}
    if others := ", ".join([str(label) for i, label in enumerate(table.labels) if label.text and i not in used][:10]):
        problem = f"these columns are no field of a detail: {others}"
        advice = '`labels` renames them, as in { Kg = "scf" }, and `ignore_columns` leaves them out'
        if all(column.path == ("name",) for column in columns):
            raise source.invalid(f"gives nothing but names, since {problem}; {advice}")
        source.note("input-unused", f"{problem}. {advice}.")
    return columns


def _nearest(label: Label, descriptor: Descriptor) -> str | None:
    stems = {Label.of(name).name: name for name in descriptor.fields_by_name if name != "x_m"}
    near = difflib.get_close_matches(label.name, stems, 1, 0.8) or [s for s in stems if label.name.startswith(f"{s}_")]
    return stems[near[0]] if near else None


def _factor(source: Source, label: Label, field: Descriptor, *, has_unit: bool) -> float:
    wanted = _per_load(Label.of(field.name)).unit
    if stress_per_load(wanted):
        return _factor_per_load(source, label, field, wanted)
    if not label.unit and (has_unit or not wanted):
        return 1.0
    if factor := units.conversion(label.unit, wanted) if wanted else 0.01 * (label.unit == "%"):
        return factor
    if not wanted and not units.is_unit(label.unit):
        return 1.0  # a remark in brackets
    found = f"is in {label.unit!r}" if label.unit else "has no unit"
    raise source.invalid(f"column {label} {found}; label it {field.name}, or rename it with `labels`")


def _factor_per_load(source: Source, label: Label, field: Descriptor, wanted: str) -> float:
    in_name = _per_load(Label.of(re.split(r"[\[(]", label.text)[0])).unit
    # Brackets or a row of units may state it once more.
    apart = "" if units.spelling(in_name).endswith(f"/{units.spelling(label.unit)}") else label.unit
    stated = {stress_per_load(unit) for unit in (in_name, apart) if unit}
    target, given = stress_per_load(wanted), stated.pop() if len(stated) == 1 else None
    if not given or not target or given[1].base != target[1].base:
        problem = f"column {label} does not give one unit of stress per {'moment' if 'knm' in wanted else 'force'}"
        raise source.invalid(f"{problem}; end its label with {field.name}, or rename it with `labels`")
    return given[0] / given[1].size / (target[0] / target[1].size)


def _entry(table: Table, row: Row, columns: list[_Column]) -> dict[str, Any]:
    entry: dict[Any, Any] = {}
    for column in columns:
        if row.cell(column.index) or column.path == ("name",):
            parent = entry
            for step in column.path[:-1]:
                parent = parent.setdefault(step, {})
            parent[column.path[-1]] = _value(table, row, column)
    return {key: _listed(table, row, columns, (key,), value) for key, value in entry.items()}


def _listed(table: Table, row: Row, columns: list[_Column], path: tuple[str | int, ...], value: Any) -> Any:
    """Turns numbered entries into a list, and a lone id into its string."""
    if not isinstance(value, dict):
        return value
    if list(value) == ["id"]:
        return value["id"]
    items = {key: _listed(table, row, columns, (*path, key), item) for key, item in value.items()}
    if isinstance(next(iter(items)), str):
        return items
    start = 0 if any(column.path[: len(path) + 1] == (*path, 0) for column in columns) else 1
    if absent := set(range(start, start + len(items))) - items.keys():
        problem = f"lacks {path[-1]}.{min(absent)}, and has a later one; give them all"
        raise table.source.invalid(problem, table.rows.place(row.number))
    return [items[key] for key in sorted(items)]


def _value(table: Table, row: Row, column: _Column) -> Any:
    field, cell, rows = column.field, row.cell(column.index), table.rows
    if field.message_type is ARRAY and isinstance(column.path[-1], str):
        parts = re.split(r"\s*;\s*|,?\s+", cell.strip("[] "))
        each = (Row(row.number, [""] * column.index + [part]) for part in parts)
        return [finite_number_in(rows, part, column.index) * column.factor for part in each]
    if field.enum_type is not None or field.type == field.TYPE_BOOL:
        known: dict[str, Any] = {word: word for word in enum_numbers(field.enum_type)} if field.enum_type else FLAGS
        word = words(cell).replace("_", "-")
        if word not in known:
            listed = ", ".join(known) if field.enum_type else "true, false"
            problem = f"{text.legible(cell)[:40]!r} is unknown; use one of {listed}"
            raise table.source.invalid(problem, rows.place(row.number, column.index))
        return known[word]
    if field.type == field.TYPE_STRING or field.message_type not in (None, ARRAY):
        if _SPREADSHEET_ERROR.fullmatch(cell):
            raise table.source.invalid(f"has the error {cell}; correct it", rows.place(row.number, column.index))
        return table.name(cell, row.number, column.index)
    return finite_number_in(rows, row, column.index) * column.factor
