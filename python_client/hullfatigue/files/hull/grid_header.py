"""Finds a table of half-breadths among the rows of a file."""

import re

from hullfatigue.files.hull import headings
from hullfatigue.files.hull.headings import AXES, Heading, axis_of, is_heading
from hullfatigue.files.hull.labels import HALF_BREADTH
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import Label, words
from hullfatigue.files.tables.matrix import TOTAL, find_matrix
from hullfatigue.files.tables.rows import Row, Rows
from hullfatigue.files.tables.table import Table
from hullfatigue.files.text import legible

NO_HULL = re.compile(r"[-\u2010-\u2015\u2212]*")
# Lines of the hull that are not at one known height.
_OTHER_LINE = re.compile(r"deck|sheer|knuckle|chine|bulwark|rail|siding|tangent|(?<![^_])[dlc]wl(?![^_])|remark|note")
_OFFSETS = re.compile(rf"{HALF_BREADTH}|(?<![^_])(offsets|water_?lines?|wl)(?![^_])")


def matrix_of(rows: Rows) -> Table | None:
    # Between spaces, the end of a corner such as "x / z" looks like a column of positions.
    table = find_matrix(rows, is_tick, is_other_line) if layout.is_spaced(rows) else None
    if table is None or table.labels[-1].text == TOTAL:
        table = find_matrix(rows, is_tick, _is_beside_ticks)
    if table is None:  # as when a whole waterline is empty
        header = layout.find_header(rows, lambda row: _has_headings(row) and _names_an_axis(row.cells))
        return Table(rows, header) if header and _has_headings(header) else None
    cells = [label.text for label in table.labels]
    if not cells[0] or _names_an_axis(cells) or "header_row" in rows.source.options:
        return table
    # A first station with a name, such as "Transom", looks like a header.
    above = [layout.as_header(table.rows, row) for row in table.rows.head if row.number < table.header_row]
    header = next((row for row in above if row.width >= table.width - 1 and _has_headings(row, last=2)), None)
    if header and not _has_headings(header):
        problem = f"{table.labels[0]} is no station or waterline; write its number or its position"
        raise rows.source.invalid(problem, table.rows.place(table.header_row))
    return Table(table.rows, header) if header else table


def is_tick(cell: str) -> bool:
    """A dash counts, or the figures after it would look like headings after a corner."""
    return is_heading(cell) or bool(cell and NO_HULL.fullmatch(legible(cell)))


def _is_beside_ticks(cell: str) -> bool:
    return is_other_line(cell) or bool(coordinate_in(Label.of(cell)))


def _has_headings(row: Row, last: int = 0) -> bool:
    cells = [cell for cell in row.cells[1 : row.width] if not _is_beside_ticks(cell)][-last:]
    return len(cells) > 1 and all(map(is_heading, cells)) and not is_heading(row.cells[0])


def _names_an_axis(header: list[str]) -> bool:
    return bool(axes_mentioned(header[0]) or axes_in(header[1:]))


def axes_in(cells: list[str]) -> set[str]:
    return {heading.axis for heading in map(Heading.of, cells) if heading and heading.axis}


def speaks_of_offsets(table: Table) -> bool:
    said = words(" ".join([table.title[:2000], *(label.text for label in table.labels[:20])]))
    axes = axes_in([row.cell(0) for row in table.head[:20]] + [label.text for label in table.labels])
    return bool(_OFFSETS.search(said)) or len(axes.union(axes_mentioned(table.labels[0].text))) == len(AXES)


def is_other_line(cell: str) -> bool:
    return bool(_OTHER_LINE.search(words(cell[:100])))


def coordinate_in(label: Label) -> str | None:
    return axis_of(label.stem) if headings.is_coordinate(label.stem) else None


def axes_mentioned(text: str) -> list[str]:
    return [axis for word in re.findall(r"water[ _]?lines?|[a-z]+", text[:200].lower()) if (axis := axis_of(word))]
