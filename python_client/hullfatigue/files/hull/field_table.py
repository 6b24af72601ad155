"""A table whose columns are the arrays of a message."""

import difflib
import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.files import units
from hullfatigue.files.hull import lengths
from hullfatigue.files.rao.load_units import relabelled
from hullfatigue.files.source import as_list
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import MULTIPLIER, Label
from hullfatigue.files.tables.rows import Row, Rows, finite_number_in
from hullfatigue.files.tables.table import Floats, Table, no_data

OPTIONS = (*layout.OPTIONS, "ignore_columns", lengths.KEY)

_LARGEST_ACROSS_M = 100  # any height, half-breadth or radius on a ship

_FREE_SURFACE = re.compile(r"fsm|free_surface\w*")


class Column(NamedTuple):
    labels: str  # a pattern of those that it may have, without their unit
    unit: str = "m"  # empty for text

    def plain(self, label: Label) -> Label:
        """With a unit split off that is too short to be known as one everywhere, as in "mass_t"."""
        inner = relabelled(Label(label.stem, label.stem), lambda unit: units.conversion(unit, self.unit))
        if not inner.unit:
            return label
        agrees = not label.unit or units.conversion(label.unit, inner.unit) == 1
        return Label(label.text, inner.stem, inner.unit if agrees else f"{inner.unit} and {label.unit}")

    def fits(self, label: Label) -> bool:
        return bool(re.fullmatch(self.labels, self.plain(label).name))


Columns = Mapping[str, Column]  # by field


def fields_in(header: Row, columns: Columns) -> set[str]:
    labels = [Label.of(cell) for cell in header.cells[:100] if cell]
    return {field for field, column in columns.items() if any(map(column.fits, labels))}


def table_of(rows: Rows, columns: Columns, least: int = 1) -> Table | None:
    """Under the header that names most of the fields, and at least so many."""
    figures = {field: column for field, column in columns.items() if column.unit}
    most = max(len(fields_in(layout.as_header(rows, row), figures)) for row in rows.head[:50])
    header = layout.find_header(rows, lambda row: len(fields_in(row, figures)) >= max(most, least))
    return Table(rows, header) if header and len(fields_in(header, figures)) >= least else None


class FieldTable:
    def __init__(self, table: Table, columns: Columns, given: Collection[str] = ()) -> None:
        """`given` are the fields that keys set."""
        self.table, self.source, self._columns = table, table.source, columns
        ignored = {table.column(key) for key in as_list(self.source.option("ignore_columns") or [])}
        table.labels = [Label("", "") if index in ignored else label for index, label in enumerate(table.labels)]
        found = {field: table.only(column.fits, field) for field, column in columns.items()}
        self.indices = {field: index for field, index in found.items() if index is not None and field not in given}
        for field in (field for field in given if found.get(field) is not None):
            self.source.warn("label-overridden", f"`{field}` is given, in place of the file's column.")
        self._check_others({*found.values(), *ignored}, [field for field in found if found[field] is None])
        self.body = list(table.body())
        if not self.body:
            raise no_data(table.rows, "has only totals or comments under its header")

    def _check_others(self, used: set[int | None], absent: list[str]) -> None:
        stems = {self._columns[field].plain(Label.of(field)).name: field for field in absent}
        for index, label in enumerate(self.table.labels):
            if index not in used and (near := difflib.get_close_matches(label.name, stems, 1, 0.8)):
                problem = f"column {label} is unknown; did you mean {stems[near[0]]!r}?"
                raise self.source.invalid(f"{problem} Rename it, or name it in `ignore_columns`")
            if index not in used and not label.text and any(row.cell(index) for row in self.table.head):
                self.source.note("input-unused", f"column {index + 1} has no label, and was not read.")
            if index not in used and _FREE_SURFACE.fullmatch(label.name):
                message = f"column {label} was not read. Give its sum as the loading's `free_surface_moment_tm`."
                self.source.note("input-unused", message)
        self.table.leave_out(used)

    def require(self, fields: Collection[str]) -> None:
        if absent := [field for field in fields if field not in self.indices and field not in self.source.options]:
            seen = layout.labels_seen(self.table.rows)
            raise self.source.invalid(f"has no column {absent[0]}{seen}; add it, or rename one with `labels`")

    def values(self) -> dict[str, Any]:
        return {
            field: self._array(field) if self._columns[field].unit else self._names(field) for field in self.indices
        }

    def label(self, field: str) -> Label:
        return self._columns[field].plain(self.table.labels[self.indices[field]])

    def numbers(self, field: str) -> Floats:
        """As they stand in the file."""
        return np.array([finite_number_in(self.table.rows, row, self.indices[field]) for row in self.body])

    def _names(self, field: str) -> list[str]:
        return [self.table.name(row.cell(self.indices[field]), row.number, self.indices[field]) for row in self.body]

    def _array(self, field: str) -> Floats:
        label, wanted, numbers = self.label(field), self._columns[field].unit, self.numbers(field)
        if found := MULTIPLIER.search(self.table.title[:2000]):
            raise self.source.invalid(
                f"says {found[0]!r}, which may scale its numbers; put the true units in the labels"
            )
        if not label.unit and wanted == "m":
            factor: float | None = lengths.given_size_m(self.source) or self._assumed_m(field, numbers)
        else:
            factor = units.conversion(label.unit, wanted)
        if not factor:
            problem = f"is in {label.unit!r}, which does not convert to {wanted}" if label.unit else "has no unit"
            raise self.source.invalid(f"column {label} {problem}; label it such as {field}, or rename it with `labels`")
        with np.errstate(over="ignore"):
            return numbers * factor

    def _assumed_m(self, field: str, numbers: Floats) -> float:
        label = self.label(field)
        stated = {lengths.size_m(self.label(other).unit) for other in self.indices} | lengths.sizes_in(self.table.title)
        if stated - {None, 1.0}:
            problem = f"column {label} has no unit, and the file has other lengths than metres"
            raise self.source.invalid(f"{problem}; {lengths.ADVICE}")
        if np.abs(numbers).max() > (lengths.LONGEST_SHIP_M if field.endswith("x_m") else _LARGEST_ACROSS_M):
            raise self.source.invalid(f"column {label} has no unit, and is too large for metres; {lengths.ADVICE}")
        self.source.note(
            "default-assumed", f"column {label} has no unit, and was read in m. `{lengths.KEY}` settles it."
        )
        return 1.0
