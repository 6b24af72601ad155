"""Tells which part of a hull a table holds."""

from contextlib import suppress

from hullfatigue.errors import InvalidInputError
from hullfatigue.files.hull import grid_header, half_breadths, labels, lengths, masses
from hullfatigue.files.hull.field_table import fields_in, table_of
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.labels import is_detail_name
from hullfatigue.files.tables.rows import Row, Rows


def hull_kind(rows: Rows, headers: list[Row]) -> str | None:
    if any(set(masses.REQUIRED) <= fields_in(header, labels.MASSES) for header in headers):
        return "masses"
    if any(len(fields_in(header, labels.GIRDER)) > 1 for header in headers):
        return "girder"
    with suppress(InvalidInputError):
        if _lists_sections(rows):
            return "offsets"
        if matrix := grid_header.matrix_of(rows):
            has_key = any(key in rows.source.options for key in half_breadths.OPTIONS)
            is_timed = layout.TIME.fullmatch(matrix.labels[0].name)
            return "offsets" if not is_timed and (has_key or grid_header.speaks_of_offsets(matrix)) else None
    return None


def _lists_sections(rows: Rows) -> bool:
    """Details and accelerations have an x, a y and a z too. But they have names or times, and x seldom repeats."""
    table = table_of(rows, labels.OFFSETS, len(labels.OFFSETS))
    if table is None or any(
        is_detail_name(each) or each.name == "id" or layout.TIME.fullmatch(each.name) for each in table.labels
    ):
        return False
    column = table.only(labels.OFFSETS["x_m"].fits, "x_m")
    if column is None or not lengths.size_m(table.labels[column].unit or "m"):
        return False
    return 2 * len({row.cell(column) for row in table.head}) <= len(table.head)
