"""Chooses the reader for a scatter diagram, and applies the reference's keys."""

from typing import Any

from hullfatigue.errors import InvalidInputError
from hullfatigue.files.scatter.classes import gridded
from hullfatigue.files.scatter.labels import period_types_in
from hullfatigue.files.scatter.long_form import is_long_header, is_over_a_matrix, long_form
from hullfatigue.files.scatter.matrix import matrix_in
from hullfatigue.files.scatter.sheets import refuse_a_crowded_sheet
from hullfatigue.files.source import FilePath, Notice, Source
from hullfatigue.files.tables import layout, missing
from hullfatigue.files.tables.rows import Rows
from hullfatigue.files.tables.table import Table
from hullfatigue.files.text import legible
from hullfatigue.v1.waves_pb2 import Scatter

OPTIONS = (*layout.OPTIONS, "row_axis", "hs_unit", "column", "class_limits", missing.KEY, "date_order")


def read_scatter(path: FilePath, *, notices: list[Notice] | None = None, **keys: Any) -> dict[str, Any]:
    """A scatter diagram, ready for the `scatter` keyword once `keys` have given it a spectrum and spreading.

    `keys` are the reader's options, or fields of the diagram. What the reader assumed is added to `notices`; without
    that list it is a FileWarning.
    """
    return scatter_in(Source(path, keys, notices))


def scatter_in(source: Source) -> dict[str, Any]:
    fields = source.split_fields(OPTIONS, Scatter.DESCRIPTOR.fields_by_name)
    scatter = source.override(_only_diagram_in(layout.open_rows(source)), fields)
    scatter.setdefault("basis", legible(source.path.name))
    source.refuse_unused()
    if "period_type" not in scatter:
        problem = "does not say which period it has"
        raise source.invalid(f'{problem}; give period_type = "tz", "tp", "tm01" or "t0m1" (the energy period)')
    return scatter


def _only_diagram_in(rows: Rows) -> dict[str, Any]:
    try:
        return _diagram_in(rows)
    except InvalidInputError:
        refuse_a_crowded_sheet(rows)
        raise


def _diagram_in(rows: Rows) -> dict[str, Any]:
    header = layout.find_header(rows, is_long_header)
    if header and is_long_header(header) and not is_over_a_matrix(rows, header):
        scatter, period_words = long_form(Table(rows, header))
    elif matrix := matrix_in(rows):
        scatter, period_words = gridded(rows, matrix[0]), matrix[1]
    else:
        raise rows.source.invalid(
            f"has no header of a scatter diagram{layout.labels_seen(rows)}. It needs columns such as hs_m, tz_s and "
            "count, or a row of periods (2.5 or 2-3, not dates) after a corner such as Hs/Tz; `labels` renames "
            "columns and `header_row` finds them"
        )
    named = period_types_in(period_words)
    return scatter | ({"period_type": named[0]} if len(named) == 1 else {})
