"""Load RAOs in a table: a column that names the load, or two columns for each load."""

import re

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.files import text
from hullfatigue.files.rao import tabular
from hullfatigue.files.rao.complex_cells import is_complex, refuse_complex_parts, whole_columns
from hullfatigue.files.rao.grid import LOADS, Points
from hullfatigue.files.rao.load_units import LoadUnit, per_metre, rao_unit, relabelled
from hullfatigue.files.rao.titles import heeding_title
from hullfatigue.files.source import Source
from hullfatigue.files.tables.labels import Label
from hullfatigue.files.tables.layout import find_header, labels_seen
from hullfatigue.files.tables.rows import Rows
from hullfatigue.files.tables.table import Table

LOAD_NAME = r"loads?(_name)?"

_PART = "|".join(tabular.PARTS.values()).replace("_", "[ _]")
_PART_LAST = re.compile(rf"(?:(?P<name>.+?)[\s_.:-]+)??(?P<part>{_PART})", re.IGNORECASE)
_PART_FIRST = re.compile(rf"(?P<part>{_PART})[\s_.:-]+(?P<name>.+)", re.IGNORECASE)

# The column of each part, such as the amplitude.
Parts = dict[str, int]


def read_load_points(rows: Rows) -> tuple[Points, list[str]]:
    """The points, whose details are the loads, and the unit of each load."""
    header = find_header(rows, tabular.is_long_header)
    if not header or not tabular.is_long_header(header):
        raise rows.source.invalid(
            f"has no header of a table of loads{labels_seen(rows)}. It needs columns such as load, heading_deg, "
            "frequency_rad_s, amplitude_knm_per_m and phase_deg; a matrix has no phases. `labels` renames columns"
        )
    table = heeding_title(Table(rows, header), has_speeds=any(map(tabular.is_speed, header.cells)))
    axes = tabular.Axes.of(table)
    name, unit = tabular.named(table, LOAD_NAME, "the load's name"), tabular.named(table, "units?", "the unit")
    table.labels = [label if i in axes.columns else relabelled(label, rao_unit) for i, label in enumerate(table.labels)]
    loads = _parts_by_load(table, [*axes.columns, name, unit])
    if len(loads) > 1 and (name, unit) != (None, None):
        raise table.source.invalid("has a column of loads or units, and columns for several loads; keep one of the two")
    used = [*axes.columns, *(column for parts in loads.values() for column in parts.values())]
    table.leave_out([*used, name, unit])
    values, row_numbers, names, indices = whole_columns(table, axes.columns, used[len(axes.columns) :], name)
    if name is None:
        names = [text.as_name(table.source, each or table.source.path.stem, "header") for each in loads]
        indices = np.repeat(np.arange(len(loads)), row_numbers.size)
    if unit is None:
        responses, bases = zip(*(_response(table, parts, values) for parts in loads.values()), strict=True)
        response, units = np.concatenate(responses), list(bases) * (len(names) // len(loads))
    else:
        response, units = _in_listed_units(table, next(iter(loads.values())), values, unit, names, indices)
    return axes.points(values, row_numbers, {LOADS: response}, indices, names), units


def _parts_by_load(table: Table, others: list[int | None]) -> dict[str, Parts]:
    """Columns that name no load are under ""."""
    loads: dict[str, Parts] = {}
    for column, label in enumerate(table.labels):
        if column in others:
            continue
        if found := _PART_LAST.fullmatch(label.stem) or _PART_FIRST.fullmatch(label.stem):
            word = Label.of(found["part"]).name
            name, part = found["name"] or "", next(p for p, words in tabular.PARTS.items() if re.fullmatch(words, word))
        elif per_metre(label.unit):
            name, part = label.stem, "amplitude"
        else:
            continue
        if loads.setdefault(name, {}).setdefault(part, column) != column:
            raise table.source.invalid(f"has two columns for the {part} of {name or 'the load'!r}; remove one")
    if not loads:
        raise table.source.invalid("has no loads; label their columns such as amplitude_knm_per_m and phase_deg")
    if len(loads) == 2 and loads.get("", {}).keys() == {"phase"}:  # as in "VBM [kNm/m]" and "phase"
        phase = loads.pop("")
        loads = {name: phase | parts for name, parts in loads.items()}
    return {name: _complete(table, name, parts) for name, parts in loads.items()}


def _complete(table: Table, name: str, parts: Parts) -> Parts:
    if parts.keys() == {"amplitude"} and is_complex(table, parts["amplitude"]):
        return parts
    for pair in (("real", "imaginary"), ("amplitude", "phase")):
        if parts.keys() >= set(pair):
            return {part: parts[part] for part in pair}
    problem = f"gives only the {' and '.join(parts)} of {repr(name) if name else 'the loads'}"
    advice = "give amplitude and phase, or real and imaginary parts"
    if unread := [label for label in table.labels if re.search(r"phase_l(ag|ead)", label.name)]:
        advice = f"rename {unread[0]} to phase with `labels`, and give `phase_convention`"
    raise table.source.invalid(f"{problem}, and loads add up only with their phases; {advice}")


def _complex(table: Table, parts: Parts, values: dict[int, AnyArray]) -> AnyArray:
    refuse_complex_parts(table, parts, values)
    if len(parts) == 1:
        return values[parts["amplitude"]]
    if "real" in parts:
        return values[parts["real"]] + 1j * values[parts["imaginary"]]
    if (values[parts["amplitude"]] < 0).any():
        raise table.source.invalid(f"has a negative value in {table.labels[parts['amplitude']]}; give its size")
    return np.asarray(values[parts["amplitude"]] * tabular.phase_factors(table, parts["phase"], values[parts["phase"]]))


def _response(table: Table, parts: Parts, values: dict[int, AnyArray]) -> tuple[AnyArray, str]:
    labels = [table.labels[column] for part, column in parts.items() if part != "phase"]
    units = {unit_of_rao(table.source, label.unit_or(table.source, "unit"), f"column {label}") for label in labels}
    if len(units) > 1:
        raise table.source.invalid(f"columns {labels[0]} and {labels[1]} differ in their unit; give both in one")
    size, base = units.pop()
    return _complex(table, parts, values) * size, base


def _in_listed_units(
    table: Table, parts: Parts, values: dict[int, AnyArray], column: int, names: list[str], loads: AnyArray
) -> tuple[AnyArray, list[str]]:
    """Each row has its unit in a column."""
    if stated := next((table.labels[i] for part, i in parts.items() if part != "phase" and table.labels[i].unit), None):
        raise table.source.invalid(f"has a column of units, and a unit in {stated} too; keep one of the two")
    _, spellings, indices = table.whole(list(values)[:1], column)
    units = [unit_of_rao(table.source, spelling, "the column of units") for spelling in spellings]
    bases: dict[int, str] = {}
    for load, index in np.unique(np.column_stack([loads, indices]), axis=0).tolist():
        if bases.setdefault(load, units[index].base) != units[index].base:
            raise table.source.invalid(f"gives {names[load]!r} in both {bases[load]} and {units[index].base}; keep one")
    sizes = np.array([unit.size for unit in units])
    return _complex(table, parts, values) * sizes[indices], [bases[load] for load in range(len(names))]


def unit_of_rao(source: Source, unit: str, where: str) -> LoadUnit:
    if not (found := rao_unit(unit)):
        problem = f"has the unit {unit!r}, which is no load per metre of wave amplitude" if unit else "has no unit"
        raise source.invalid(f'{where} {problem}; state it in the file, or give a key such as unit = "kNm/m"')
    if "unit" not in source.options and not per_metre(unit):
        source.note("default-assumed", f"values in {unit} were taken as per metre of wave amplitude, not height.")
    return found
