"""The column of a scatter diagram that says where the waves come from."""

import re

import numpy as np

from hullfatigue.files import units
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, finite_number_in
from hullfatigue.files.tables.table import Floats, Table
from hullfatigue.files.text import legible

_FROM = r"(waves?_)?(dir(ection)?_)?(coming_)?from(_dir(ection)?)?"
_EITHER_WAY = r"((mean_)?wave_)?dir(ection)?|mwd|vmdr|sector"
_MOST_SECTORS = 36
_COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")


def direction_column(table: Table) -> int | None:
    """Only a ship with a course has a use for it."""
    if "course_deg" not in table.source.options:
        if any(re.fullmatch(_FROM, label.name) for label in table.labels):
            message = "its directions were not read, so the waves come from all sides alike. Give `course_deg`."
            table.source.warn("input-unused", message)
        return None
    column = table.only(lambda label: re.fullmatch(f"{_FROM}|{_EITHER_WAY}", label.name), "the direction")
    if column is None:
        raise table.source.invalid("has no column wave_from_deg, which `course_deg` needs; `labels` renames columns")
    if not re.fullmatch(_FROM, table.labels[column].name):
        message = f"column {table.labels[column]} was taken as the compass direction that the waves come from."
        table.source.note("default-assumed", f"{message} The label wave_from_deg settles it.")
    return column


def directions_deg(table: Table, rows: list[Row], column: int) -> Floats:
    """From numbers, or from points of the compass."""
    factor = _factor(table, column)

    def degrees(row: Row) -> float:
        point = row.cell(column).upper()
        if point in _COMPASS:
            return 22.5 * _COMPASS.index(point)
        if not is_number(point):
            problem = f"{legible(point)[:40]!r} is no direction; give the middle of the sector in degrees, or as NNE"
            raise table.source.invalid(problem, table.rows.place(row.number, column))
        return finite_number_in(table.rows, row, column) * factor

    return _checked(table, np.array(list(map(degrees, rows)), float), column)


def as_degrees(table: Table, values: Floats, column: int) -> Floats:
    return _checked(table, values * _factor(table, column), column)


def _factor(table: Table, column: int) -> float:
    label = table.labels[column]
    if not (factor := units.conversion(label.unit or "deg", "deg")):
        raise table.source.invalid(f"column {label} is in {label.unit!r}; give degrees")
    return factor


def _checked(table: Table, found_deg: Floats, column: int) -> Floats:
    label = table.labels[column]
    if np.abs(found_deg).max(initial=0) > 2 * 360:
        raise table.source.invalid(f"column {label} has {np.abs(found_deg).max():g} degrees; correct it")
    if not label.unit and found_deg.size and np.ptp(found_deg) and np.abs(found_deg).max() <= _MOST_SECTORS:
        raise table.source.invalid(f"column {label} may number the sectors; give degrees, with the label wave_from_deg")
    return found_deg
