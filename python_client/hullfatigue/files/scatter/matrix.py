"""A scatter diagram as a matrix of Hs by period."""

import numpy as np

from hullfatigue.files.scatter.bins import Bin, is_bin, read_bin
from hullfatigue.files.scatter.cells import BLANK, check_total, occurrence
from hullfatigue.files.scatter.classes import Classes
from hullfatigue.files.scatter.labels import AXES, period_types_in, refuse_cumulative
from hullfatigue.files.scatter.limits import LIMIT_WORDS, as_classes, limits_said
from hullfatigue.files.source import Source
from hullfatigue.files.tables.labels import Label, is_total
from hullfatigue.files.tables.matrix import axes_named, find_matrix
from hullfatigue.files.tables.rows import Row, Rows
from hullfatigue.files.tables.table import Floats, Table


def matrix_in(rows: Rows) -> tuple[Classes, str] | None:
    """With the words that may say which period it has."""
    table = find_matrix(rows, is_bin, _is_total)
    return _classes(table) if table else None


def _classes(table: Table) -> tuple[Classes, str]:
    source, rows = table.source, table.rows
    labels, down = axes_named(table, AXES, LIMIT_WORDS)
    down = source.choice("row_axis", ("hs", "period")) or down
    if down is None:
        raise source.invalid('does not say what its rows are; write a corner such as Hs/Tz, or give row_axis = "hs"')
    every_row = list(table.body(with_totals=True))
    _refuse_a_second_table(table, every_row)
    body = [row for row in every_row if not _is_total(row.cells[0])]
    columns = [index for index in range(1, table.width) if not _is_total(table.labels[index].text)]
    across = [read_bin(rows, table.labels[i].text, rows.place(table.header_row, i)) for i in columns]
    along = [read_bin(rows, row.cells[0], rows.place(row.number, 0)) for row in body]
    values = np.array([[occurrence(rows, row, i) for i in columns] for row in body]).reshape(len(body), len(columns))
    totals = [
        (entry.total, entry.place, part) for entry, part in zip(along + across, [*values, *values.T], strict=True)
    ]
    for i in set(range(1, table.width)) - set(columns):
        totals += [(row.cell(i), rows.place(row.number, i), part) for row, part in zip(body, values, strict=True)]
    for row in every_row:
        if _is_total(row.cells[0]):
            totals += [
                (row.cell(i), rows.place(row.number, i), part) for i, part in zip(columns, values.T, strict=True)
            ]
    for cell, place, part in totals:
        if cell not in BLANK:
            check_total(rows, cell, place, part, values)
    by_cell = [entry for entry in along for _ in across], across * len(along)
    hs, periods = by_cell if down == "hs" else by_cell[::-1]
    corner = table.labels[0].text
    refuse_cumulative(source, f"{table.title} {corner}")
    has_shares = any("%" in cell for cell in (corner, *(row.cell(columns[0]) for row in body)))
    hs_label, period_label = (labels.get(axis, Label(axis, axis)) for axis in ("hs", "period"))
    limits = limits_said(source, table.title, corner)
    _refuse_summed(source, values, along + across, limits)
    hs, periods = as_classes(source, hs, limits["hs"], "hs"), as_classes(source, periods, limits["period"], "period")
    words = corner if period_types_in(corner) else table.title
    return Classes(hs, periods, values.ravel(), hs_label, period_label, has_shares), words


def _is_total(label: str) -> bool:
    return (
        label.lower() in {"", "all", "\N{GREEK SMALL LETTER SIGMA}", "∑"}
        or is_total(label)
        or label.lower().startswith(("sum ", "total "))
    )


def _refuse_a_second_table(table: Table, body: list[Row]) -> None:
    ticks = [label.text for label in table.labels[1:4]]
    if again := next((row for row in body if row.cells[1:4] == ticks and not is_bin(row.cells[0])), None):
        problem = f"has a second table here, after the one in {table.rows.place(table.header_row)}"
        raise table.source.invalid(
            f"{problem}; keep one or, in a workbook, give `cell_range`", table.rows.place(again.number)
        )


def _refuse_summed(source: Source, values: Floats, bins: list[Bin], limits: dict[str, str | None]) -> None:
    """Below each limit there may as well be all the sea states, and not only those of its class."""
    is_by_limits = any(limits.values()) or all(np.isinf(entry.high - entry.low) for entry in bins)
    steps = np.concatenate([np.diff(values, axis=axis).ravel() for axis in (0, 1)])
    is_sorted = min(values.shape) > 2 and steps.any() and ((steps >= 0).all() or (steps <= 0).all())
    if is_by_limits and is_sorted and "class_limits" not in source.options:
        problem = "has cells that only grow towards one corner, as in a cumulative table"
        raise source.invalid(f"{problem}; give the occurrences of each class alone or, if it has them, `class_limits`")
