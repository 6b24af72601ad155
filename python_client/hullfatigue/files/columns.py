"""An Array field from columns of a table."""

import re
from dataclasses import dataclass, field

import numpy as np

from hullfatigue._contract.descriptors import Descriptor, detail_axes, is_per_detail
from hullfatigue.files.series import channels
from hullfatigue.files.series.channels import EVERY_COLUMN, Series
from hullfatigue.files.series.clock import Clock
from hullfatigue.files.source import Source, as_list
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import Label, is_detail_name, with_id_as_name, words
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, Rows
from hullfatigue.files.tables.table import Floats, Table

OPTIONS = (*channels.OPTIONS, "details_in")

# The contract's words for a stress history, wherever it is [channel, sample].
_HISTORIES = ("stress_mpa", "rigid_stress_mpa")


@dataclass
class Columns:
    source: Source
    values: Floats
    names: list[str] = field(default_factory=list)  # of the details along the first axis
    is_keyed: bool = False  # the names come from a column of names, and must be the request's
    clock: Clock | None = None
    label: str = ""  # of the column, if it is one
    all_labels: list[str] = field(default_factory=list)  # of the table that has it
    share_labels: list[str] = field(default_factory=list)  # of the columns that make one detail's share


def read_columns(source: Source, array: Descriptor, *, split_at_gaps: bool = False) -> Columns:
    source.allow(OPTIONS)
    rows = layout.open_rows(source)
    unit, axes = Label.of(array.name).unit, detail_axes(array)
    is_history = array.name in _HISTORIES and axes == 1
    if is_history and split_at_gaps:
        source.options.setdefault("split_at_gaps", True)
    if is_per_detail(array) and not is_history and (table := keyed_table(rows)):
        return _keyed(table, array, unit)
    details_in = source.choice("details_in", ("rows", "columns")) if not is_history else "columns"
    found = Series(rows, unit, is_history=is_history)
    values = found.values()
    if len(values) == 1 and not (found.is_several and is_history):
        labels = [label.name for label in found.table.labels]
        return Columns(source, values[0], clock=found.clock, label=labels[found.columns[0]], all_labels=labels)
    if is_per_detail(array) and not axes:
        raise source.invalid(f"`column` names {len(values)} columns, and {array.name} takes one")
    if details_in is None and is_per_detail(array):
        problem = "has no column of names, so its details could be its rows or its columns"
        raise source.invalid(f'{problem}; add a column `detail`, or give details_in = "rows" or "columns"')
    if details_in != "columns":
        return Columns(source, values.T, share_labels=[found.table.labels[i].name for i in found.columns])
    return Columns(source, values, found.names(), clock=found.clock)


def keyed_table(rows: Rows) -> Table | None:
    least_width = max(2, layout.usual_width(rows))

    def is_header(row: Row) -> bool:
        return row.width >= least_width and any(is_detail_name(Label.of(cell)) for cell in row.cells)

    header = layout.find_header(rows, is_header)
    if header and is_header(header):
        return Table(rows, header)
    header = layout.find_header(rows, lambda row: is_header(row._replace(cells=with_id_as_name(row.cells))))
    if not header or not is_header(header := header._replace(cells=with_id_as_name(header.cells))):
        return None
    table = Table(rows, header)
    # An ID that is a number may only count the rows.
    return None if all(is_number(row.cell(header.cells.index("name"))) for row in table.head) else table


def _keyed(table: Table, array: Descriptor, unit: str) -> Columns:
    source = table.source
    name = table.only(is_detail_name, "the detail's name")
    chosen = _chosen(table, array, [index for index in range(table.width) if index != name])
    if name in chosen or not chosen or (len(chosen) > 1 and not detail_axes(array)):
        raise source.invalid(f"`column` must name {'columns' if detail_axes(array) else 'one column'} of numbers")
    scale = source.number("scale")
    factors = np.array([table.factor_to(index, unit) if scale is None else scale for index in chosen])
    source.refuse_unused()
    piece, names, indices = table.whole(chosen, name)
    if len(names) < indices.size:
        again = int((indices != np.arange(indices.size)).argmax())
        problem = (
            f"{names[indices[again]]!r} is in row {piece.row_numbers[indices[again]]} too; give each detail one row"
        )
        raise source.invalid(problem, table.rows.place(piece.row_numbers[again]))
    with np.errstate(over="ignore"):
        values = piece.numbers.T * factors
    labels = [table.labels[index].name for index in chosen]
    return Columns(source, values if detail_axes(array) else values[:, 0], names, is_keyed=True, share_labels=labels)


def _chosen(table: Table, array: Descriptor, others: list[int]) -> list[int]:
    """Without `column`: those labelled as the field is, in the order of their numbers, or else the only one."""
    given = table.source.option("column")
    if given is not None:
        return others if given == EVERY_COLUMN else [table.column(key) for key in as_list(given)]
    pattern = re.compile(rf"(?:{array.name}|{Label.of(array.name).name})(?:_(\d{{1,4}}))?")
    matches = {
        i: pattern.fullmatch(words(table.labels[i].text)) or pattern.fullmatch(table.labels[i].name) for i in others
    }
    numbered = sorted((int(match[1] or 0), index) for index, match in matches.items() if match)
    if numbered and [number - numbered[0][0] for number, _ in numbered] == list(range(len(numbered))):
        return [index for _, index in numbered]
    if len(others) == 1:
        if words(table.labels[others[0]].text) != array.name:
            message = f"its only column, {table.labels[others[0]]}, was read as {array.name}; `column` settles it."
            table.source.note("default-assumed", message)
        return others
    listed = ", ".join(str(table.labels[index]) for index in others[:20])
    raise table.source.invalid(f"has no column {array.name!r}; choose with `column`, from {listed}")
