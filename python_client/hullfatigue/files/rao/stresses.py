"""Stresses per load from tables, matched to an RAO's loads by name and converted to their units."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.errors import InvalidInputError, suggestion
from hullfatigue.files import units
from hullfatigue.files.columns import Columns, keyed_table
from hullfatigue.files.order import in_order, names_in
from hullfatigue.files.rao.load_names import plain
from hullfatigue.files.rao.load_units import load_unit, relabelled, stress_per_load
from hullfatigue.files.rao.tabular import COMPONENTS, named
from hullfatigue.files.source import Source, as_list, is_finite_number
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.header import columns_of
from hullfatigue.files.tables.labels import Label, is_detail_name, refuse_multiplier, words
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.table import Table

_ONE_STRESS = "stress_per_load_mpa"
STRESS_FIELDS = (_ONE_STRESS, *(f"{component}_per_load_mpa" for component in COMPONENTS))

_OPTIONS = (*layout.OPTIONS, "unit", "ignore_columns")
_ARRAY_KEYS = {"real", "imag", "values", "raw", "shape", "element_type"}

# Opens a `{ file = ... }` that stands in a field.
Opener = Callable[[dict[str, Any], str], Source]


@dataclass
class _Stresses:
    """Of every detail, per unit of one load."""

    field: str
    label: Label
    values: AnyArray
    names: list[str]  # of the details, if it has them
    source: Source | None  # None where it is typed in


def with_stresses(rao: dict[str, Any], opener: Opener, path: str) -> dict[str, Any]:
    """The RAO with an array in place of each table of stresses per load. `path` is its place in the request."""
    tables = {key: as_list(rao[key]) for key in STRESS_FIELDS if key in rao and is_table(rao[key])}
    if not tables:
        return rao
    found = [each for key, own in tables.items() for table in own for each in _read(table, key, opener, path)]
    names = [str(name) for name in as_list(rao.get("load_names", []))]
    load_units = [str(unit) for unit in as_list(rao.get("load_units", []))] or [""] * len(names)
    if not names or len(load_units) != len(names):
        problem = "is required with stresses by name; give a name for each load, and as many load_units"
        raise InvalidInputError(_within(path, "load_names"), problem)
    order = names_in(rao) or next((each.names for each in found if each.names), [])
    rao = {key: value for key, value in rao.items() if key not in tables} | ({"detail_names": order} if order else {})
    for field in dict.fromkeys(each.field for each in found):
        own, place = [each for each in found if each.field == field], _within(path, field)
        if field in rao:
            raise InvalidInputError(place, "is given twice, once by a table's column `component`; keep one")
        try:
            rao[field] = _matched(own, names, load_units, order, place)
        except InvalidInputError as error:
            speed = f" at {rao['speed_knots']:.4g} knots" if is_finite_number(rao.get("speed_knots")) else ""
            whose = f" (for {field}{speed})" if speed or error.field != place else ""
            raise InvalidInputError(error.field, error.problem + whose) from None
    return rao


def _within(path: str, field: str) -> str:
    return f"{path}.{field}".lstrip(".")


def is_table(value: object) -> bool:
    items = as_list(value)
    return bool(items) and all(isinstance(item, dict) and not item.keys() <= _ARRAY_KEYS for item in items)


def _read(table: dict[str, Any], field: str, opener: Opener, path: str) -> list[_Stresses]:
    if "file" in table:
        return stresses_in(opener(table, _within(path, field)), field)
    typed = []
    for key, value in table.items():
        try:
            values = np.atleast_1d(np.array(value, float))
        except (TypeError, ValueError, OverflowError):
            values = np.empty(0)
        if values.ndim != 1 or not values.size:
            raise InvalidInputError(_within(path, f"{field}.{key}"), "must be a number for each detail")
        typed.append(_Stresses(field, relabelled(Label.of(str(key)), stress_per_load), values, [], None))
    return typed


def stresses_in(source: Source, field: str) -> list[_Stresses]:
    source.allow(_OPTIONS)
    rows = layout.open_rows(source)
    table = keyed_table(rows) or columns_of(rows)
    name, component = table.only(is_detail_name, "the detail's name"), named(table, "components?", "the component")
    ignored = {name, component, *map(table.column, as_list(source.option("ignore_columns") or []))}
    others = [] if named(table, "loads?", "the load") else [i for i in range(table.width) if i not in ignored]
    # A column of remarks is no load. One with a unit is, and is refused if it has no numbers.
    columns = [i for i in others if table.labels[i].unit or any(is_number(row.cell(i)) for row in table.head)]
    if not columns or not all(table.labels[index].text for index in columns):
        raise source.invalid(
            'needs a column for each load, labelled such as "vertical [MPa/kNm]", and a row for each detail'
        )
    table.leave_out([*ignored, *columns])
    if name is None:
        source.note("default-assumed", "its rows were taken in the order of the details. A column `detail` names them.")
    if "unit" not in source.options:
        refuse_multiplier(source, table.title, "unit")
        if scaled := re.search(r"\bper (?!1 )\d[\d.,]* ?\w+", table.title):
            raise source.invalid(f"says {scaled[0]!r}; give the stresses per one unit of each load, and say so")
    labels = [_with_unit(source, relabelled(table.labels[index], stress_per_load)) for index in columns]
    source.refuse_unused()
    piece, names, details = table.whole(columns, name)
    found = []
    for own_field, chosen in _rows_by_field(table, field, component, columns).items():
        own_names = [names[index] for index in details[chosen].tolist()] if names else []
        if len(set(own_names)) < len(own_names):
            again = np.setdiff1d(np.arange(len(own_names)), np.unique(details[chosen], return_index=True)[1])[0]
            problem = f"has {own_names[again]!r} again; give each detail one row, or add a column `component`"
            raise source.invalid(problem, rows.place(piece.row_numbers[chosen][again]))
        each = zip(labels, piece.numbers[:, chosen], strict=True)
        found += [_Stresses(own_field, label, values, own_names, source) for label, values in each]
    return found


def _with_unit(source: Source, label: Label) -> Label:
    return Label(label.text, label.stem, label.unit_or(source, "unit"))


def _rows_by_field(table: Table, field: str, component: int | None, columns: list[int]) -> dict[str, AnyArray | slice]:
    if component is None:
        return {field: slice(None)}
    _, spellings, indices = table.whole(columns[:1], component)
    fields = []
    for spelling in spellings:
        if not (meant := [name for name, pattern in COMPONENTS.items() if re.fullmatch(pattern, words(spelling))]):
            raise table.source.invalid(f"has the component {spelling!r}; use sx, sy and txy")
        fields.append(f"{meant[0]}_per_load_mpa")
    if field != _ONE_STRESS and field not in fields:
        raise table.source.invalid(f"has no rows for {field}; add them, or give the table as {_ONE_STRESS}")
    return {own: np.array(fields)[indices] == own for own in fields if field in (own, _ONE_STRESS)}


def _matched(found: list[_Stresses], names: list[str], load_units: list[str], order: list[str], place: str) -> AnyArray:
    """As [detail, load], in MPa per the unit of each load."""
    positions = {plain(name): index for index, name in enumerate(names)} | {n: index for index, n in enumerate(names)}
    columns: dict[int, AnyArray] = {}
    for each in found:
        spellings = (each.label.stem, plain(each.label.stem), plain(each.label.text))
        index = next((positions[spelling] for spelling in spellings if spelling in positions), None)
        if index is None:
            advice = f"{suggestion(each.label.stem, names[:50]).rstrip('?')}, or name the column in `ignore_columns`"
            raise _invalid(each, place, f"has a stress per {each.label.stem!r}, and there is no such load; {advice}")
        values = (
            in_order(Columns(each.source, each.values, each.names, True), order)
            if each.source and each.names
            else each.values
        )
        values = values * _factor(each, load_units[index], place)
        if not np.array_equal(columns.setdefault(index, values), values, equal_nan=True):
            raise _invalid(each, place, f"has two stresses per {names[index]!r}; keep one")
    if lacking := [name for index, name in enumerate(names) if index not in columns]:
        more = f" (nor for {len(lacking) - 1:,} more)" if len(lacking) > 1 else ""
        advice = "give one, which may be 0, or choose the loads with `loads` if they are in a table"
        raise _invalid(found[0], place, f"has no stress for the load {lacking[0]!r}{more}; {advice}")
    if len({values.size for values in columns.values()}) > 1:
        raise _invalid(found[0], place, "has more details for one load than for another; give each load all of them")
    return np.column_stack([columns[index] for index in range(len(names))])


def _factor(stresses: _Stresses, unit_of_load: str, place: str) -> float:
    label, own = stresses.label, load_unit(unit_of_load)
    stress, _, per = units.spelling(label.unit).partition("/")
    if per == units.spelling(unit_of_load) and (mpa := units.size_in_mpa(stress or "MPa")):
        return mpa  # which also serves a load that has no unit, or one of its own
    found = stress_per_load(label.unit)
    if found and own and found[1].base == own.base:
        return found[0] * own.size / found[1].size
    if not unit_of_load:
        raise _invalid(stresses, place, f"has {label} in {label.unit}, and the loads have no unit; give `load_units`")
    problem = f"has {label} in {label.unit!r}" if label.unit else f"has no unit for {label}"
    example = f"{label.stem} [MPa/{unit_of_load}]"
    raise _invalid(stresses, place, f"{problem}, and that load is in {unit_of_load}; label it such as {example!r}")


def _invalid(stresses: _Stresses, place: str, problem: str) -> InvalidInputError:
    return InvalidInputError(place, problem + (f" (read from {stresses.source.path})" if stresses.source else ""))
