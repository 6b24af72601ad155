"""The usual table of offsets: half-breadths by station and waterline."""

import math
import re

import numpy as np

from hullfatigue.files.hull import headings, lengths
from hullfatigue.files.hull.blanks import sections_of
from hullfatigue.files.hull.grid_header import NO_HULL, axes_in, axes_mentioned, coordinate_in, is_other_line, is_tick
from hullfatigue.files.hull.headings import AXES, STATION, WATERLINE, Axis, Heading, axis_of, is_heading
from hullfatigue.files.hull.sections import Section, refuse_huge
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import MULTIPLIER, Label, is_total, words
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, Rows, finite_number_in
from hullfatigue.files.tables.table import Table
from hullfatigue.files.text import legible

OPTIONS = ("row_axis", *headings.OPTIONS)

_OTHER_AXIS = {STATION: WATERLINE, WATERLINE: STATION}
_OTHER_FIGURES = re.compile(r"buttock|(?<![^_])(full|whole)_(breadth|beam)|(fraction|percent)s?_of")
_SLENDERNESS = (2.5, 15)  # length over breadth; too narrow a range for two metric units to fit
_DEPTHS = (0.05, 3)  # over the breadth


def sections_in(table: Table) -> list[Section]:
    source, rows = table.source, table.rows
    said = f"{table.title[:2000]} {table.labels[0].text}"
    if found := MULTIPLIER.search(legible(said)) or _OTHER_FIGURES.search(words(said)):
        problem = f"says {found[0].replace('_', ' ')!r}, so its cells may not be half-breadths in a length unit"
        raise source.invalid(f"{problem}; keep only the half-breadths, and remove these words")
    # A column of positions may stand beside the numbers of the rows.
    first = int(table.width > 2 and coordinate_in(table.labels[1]) is not None)
    body = _body(table, first)
    columns = _columns(table, body, first)
    across = [(table.labels[index].text, rows.place(table.header_row, index)) for index in columns]
    along = [(row.cell(first), rows.place(row.number, first)) for row in body]
    labels, other_words = _axis_labels(table)
    down = _row_axis(table, first, [row.cell(0) for row in body], [cell for cell, _ in across])
    if first or (table.labels[0].unit and not Label.of(table.labels[0].text).unit):  # from a row of units
        labels[down] = table.labels[first]
    axes = {down: Axis(rows, down, along, labels.get(down))}
    axes[_OTHER_AXIS[down]] = Axis(rows, _OTHER_AXIS[down], across, labels.get(_OTHER_AXIS[down]))
    cells = np.array([[_half_breadth(rows, row, index) for index in columns] for row in body])
    if min(len(body), len(columns)) < 2 or not (cells > 0).any():
        raise source.invalid("needs half-breadths at two stations and two waterlines at least")
    refuse_huge(source, np.nan_to_num(cells))
    size_m = _stated_size_m(table, columns, other_words)
    x_m, z_m = axes[STATION].positions_m(size_m), axes[WATERLINE].positions_m(size_m)
    size_m = size_m or _size_by_shape_m(table, float(np.ptp(x_m)), 2 * float(np.nanmax(cells)), list(axes.values()))
    _check_shape(table, float(np.ptp(x_m)), 2 * size_m * float(np.nanmax(cells)), float(np.ptp(z_m)))
    places = np.array([[rows.place(row.number, index) for index in columns] for row in body])
    by_station = (cells, places) if down == STATION else (cells.T, places.T)
    order = np.ix_(np.argsort(x_m), np.argsort(z_m))
    return sections_of(source, np.sort(x_m), np.sort(z_m), size_m * by_station[0][order], by_station[1][order])


def _body(table: Table, first: int) -> list[Row]:
    """Not by `Table.body`, to which a station with few figures looks like a footer."""
    source, rows, body = table.source, table.rows, []
    for row in (row for row in rows if row.number >= table.first_row):
        said, place = legible(" ".join(filter(None, row.cells))), rows.place(row.number)
        has_figures = any(map(is_number, row.cells[1:]))
        if row.is_comment or is_total(row.cell(0)) or (not is_heading(row.cell(first)) and is_other_line(row.cell(0))):
            if has_figures:
                source.note("rows-left-out", f"{said[:40]!r} in {place} was not read.")
        elif not is_heading(row.cell(first)) and not _has_half_breadths(row):
            source.note("rows-left-out", f"{said[:40]!r} in {place} was taken for a remark.", topic="remark")
            if lengths.sizes_in(said):
                source.warn("footer-unread", f"{place} has a unit, which was not heeded. Move it to the top.")
        elif row.width > table.width or (layout.is_spaced(rows) and row.width < table.width):
            problem = f"has {row.width} cells where the table has {table.width} columns"
            raise source.invalid(f'{problem}; correct the row, and write "-" where there is no hull', place)
        else:
            body.append(row)
    return body


def _has_half_breadths(row: Row) -> bool:
    """A remark may have a figure too, among its words."""
    cells = [cell for cell in row.cells[1:] if cell]
    return any(map(is_number, cells)) and 2 * sum(is_number(cell) or is_tick(cell) for cell in cells) > len(cells)


def _columns(table: Table, body: list[Row], first: int) -> list[int]:
    filled = [
        i for i in range(first + 1, table.width) if is_heading(table.labels[i].text) or any(r.cell(i) for r in body)
    ]
    columns = [index for index in filled if not is_other_line(table.labels[index].text)]
    if others := [str(table.labels[index]) for index in filled if index not in columns]:
        table.source.note(
            "input-unused", f"these columns are at no known height, and were not read: {', '.join(others)}."
        )
    return columns


def _row_axis(table: Table, first: int, along: list[str], across: list[str]) -> str:
    said = axes_in(along) | {_OTHER_AXIS[axis] for axis in axes_in(across)}
    if first:
        said.add(str(coordinate_in(table.labels[first])))
    if given := table.source.choice("row_axis", AXES):
        return given  # a heading that says otherwise is refused
    if not said:
        in_corner = axes_mentioned(table.labels[0].text)
        above = [row for row in table.rows.head if row.number == table.header_row - 1 and not row.cell(0)]
        # A lone word in the corner may as well be the title of the row that it stands in.
        both = list(dict.fromkeys(in_corner + [axis for row in above for axis in axes_mentioned(" ".join(row.cells))]))
        said = set(both[:1]) if in_corner and len(both) == len(AXES) else set()
    if len(said) != 1:
        advice = 'write a corner such as Station/WL, or give row_axis = "station" or "waterline"'
        raise table.source.invalid(f"does not say whether its rows are stations or waterlines; {advice}")
    return said.pop()


def _half_breadth(rows: Rows, row: Row, column: int) -> float:
    """NaN where there is no hull."""
    if NO_HULL.fullmatch(legible(row.cell(column))):
        return math.nan
    if (value := finite_number_in(rows, row, column)) < 0:
        raise rows.source.invalid("is negative; give a half-breadth, or a dash", rows.place(row.number, column))
    return value


def _axis_labels(table: Table) -> tuple[dict[str, Label], str]:
    """Those that stand by themselves, as "Waterline [m]", and the other words of the title and the corner.

    The unit in "Half-breadths at waterlines [m]" is not that of the waterlines.
    """
    above = [row.cells for row in table.rows.head if row.number < table.header_row]
    cells = [cell for row in above for cell in ([" ".join(row)] if layout.is_spaced(table.rows) else row)]
    labels, others = {}, []
    for clause in re.split(r"[;\\/|]", ";".join([*cells, table.labels[0].text])[-5000:]):
        label = Label.of(clause)
        if (axis := axis_of(label.stem)) is None:
            others.append(clause)
        elif label.unit or axis not in labels:
            labels[axis] = label
    return labels, " ; ".join(others)


def _stated_size_m(table: Table, columns: list[int], title: str) -> float | None:
    """The unit of the cells: that of the key, of the columns, or of the title."""
    unit_rows = [row for row in table.rows.head if table.header_row < row.number < table.first_row]
    in_columns = {Label.of("", row.cell(index)).unit for row in unit_rows for index in columns}
    in_columns |= {heading.cell_unit for index in columns if (heading := Heading.of(table.labels[index].text))}
    sizes = {lengths.size_m(unit) for unit in in_columns if unit} or lengths.sizes_in(title)
    if given := lengths.given_size_m(table.source):
        if sizes and given not in sizes:
            table.source.warn("label-overridden", f"`{lengths.KEY}` is given, in place of the file's unit.")
        return given
    if len(sizes) > 1 or None in sizes:
        raise table.source.invalid(f"does not give one length unit for its half-breadths; {lengths.ADVICE}")
    return next(iter(sizes), None)


def _size_by_shape_m(table: Table, length_m: float, breadth: float, axes: list[Axis]) -> float:
    is_metric = all(axis.sizes_m <= {1.0, 1e-3} for axis in axes)
    is_ship = lengths.SHORTEST_SHIP_M <= length_m <= lengths.LONGEST_SHIP_M
    for unit, size in {"m": 1.0, "mm": 1e-3}.items():
        if is_metric and is_ship and _SLENDERNESS[0] * breadth * size <= length_m <= _SLENDERNESS[1] * breadth * size:
            message = (
                f"the half-breadths have no unit, and were read in {unit}, for a breadth of {breadth * size:.6g} m."
            )
            table.source.note("default-assumed", f"{message} `{lengths.KEY}` settles it.")
            return size
    raise table.source.invalid(f"its half-breadths have no unit; {lengths.ADVICE}")


def _check_shape(table: Table, length_m: float, breadth_m: float, depth_m: float) -> None:
    if not (length_m > max(breadth_m, depth_m) and _DEPTHS[0] * breadth_m <= depth_m <= _DEPTHS[1] * breadth_m):
        problem = f"gives a hull {length_m:.6g} m long, {breadth_m:.6g} m wide and {depth_m:.6g} m deep"
        raise table.source.invalid(f"{problem}; check its units, the spacings, and which way its rows run")
