"""What the headers of common loggers say: Campbell's TOA5, LabVIEW's .lvm and HBM's catman."""

import math
import re

from hullfatigue.files import units
from hullfatigue.files.tables.dates import Dates, as_stamps, is_only_clock, is_only_date
from hullfatigue.files.tables.labels import Label
from hullfatigue.files.tables.layout import as_header
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, Rows, Timing
from hullfatigue.files.tables.table import Table

_TOA5_HEADER_ROWS = 4
_STEP = re.compile(r"dt ?= ?([\d.,]+(?:e[-+]?\d+)?) ?(ms|s)", re.IGNORECASE)


def known_table(rows: Rows) -> Table | None:
    if "header_row" in rows.source.options:
        return None
    if rows.head[0].cell(0) == "TOA5" and len(rows.head) >= _TOA5_HEADER_ROWS:
        return _toa5(rows)
    header = next((row for row in rows.head if row.cell(0) == "X_Value"), None)
    return _labview(rows, header) if header and " ".join(rows.head[0].cells).startswith("LabVIEW Measure") else None


def is_catman(rows: Rows) -> bool:
    return rows.head[0].cell(0).startswith("HBM_CATMAN")


def splits_its_stamp(row: Row) -> bool:
    return is_only_date(row.cell(0)) and is_only_clock(row.cell(1))


def stated_timing(rows: Rows, header: list[Row]) -> Timing | None:
    """From cells such as "dt =100 ms", if they agree."""
    steps = {found.groups() for row in header for cell in row.cells if (found := _STEP.fullmatch(cell[:100]))}
    if len(steps) != 1 or not is_number((step := steps.pop())[0]):
        return None
    return _timing(float(step[0].replace(",", ".")) * (units.conversion(step[1], "s") or 1))


def _timing(step_s: float, start_s: float = math.nan) -> Timing | None:
    return Timing(step_s, start_s if math.isfinite(start_s) else None) if 0 < step_s < math.inf else None


def _toa5(rows: Rows) -> Table:
    """A row on the station, then the labels, the units and how each column was sampled."""
    first_row = rows.head[0].number + _TOA5_HEADER_ROWS
    units_row = rows.head[2] if rows.head[2].number == rows.head[1].number + 1 else Row(0, [])
    table = Table(rows, as_header(rows, rows.head[1]), first_row, units_row)
    table.counters = {index for index, label in enumerate(table.labels) if label.unit == "RN"}
    table.labels = [Label(each.text, each.stem) if each.unit in ("TS", "RN") else each for each in table.labels]
    return table


def _labview(rows: Rows, header: Row) -> Table:
    entries = {row.cell(0): row for row in rows.head if row.number < header.number}  # the channels' come last
    unit_cells = entries["Y_Unit_Label"].cells[1:] if "Y_Unit_Label" in entries else []
    is_timed = "X_Dimension" not in entries or entries["X_Dimension"].cell(1) == "Time"
    table = Table(rows, as_header(rows, header), header.number + 1, Row(0, ["", *unit_cells]))
    table.counters = {index for index, label in enumerate(table.labels) if label.text in ("X_Value", "Comment")}
    table.fewest_cells = min(table.fewest_cells, table.width - 1)  # the comment is optional
    if is_timed and table.head[0].cell(0):
        table.labels[0] = Label("X_Value", "time", "s")

    def figure(name: str) -> float:
        cell = entries[name].cell(1).replace(",", ".") if name in entries else ""
        return float(cell) if re.fullmatch(r"[-+]?\d+\.?\d*(E[-+]?\d+)?", cell, re.IGNORECASE | re.ASCII) else math.nan

    start = " ".join(entries[name].cell(1) for name in ("Date", "Time") if name in entries)
    start_s = Dates(rows.source).seconds(as_stamps([start]))[0] if re.match(r"\d{4}/", start) else math.nan
    table.timing = _timing(figure("Delta_X"), start_s) if is_timed else None
    return table
