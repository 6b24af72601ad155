"""A list of sea states that each count once, as from a hindcast or a buoy."""

import re
from typing import Any

import numpy as np

from hullfatigue.errors import InvalidInputError
from hullfatigue.files.binary.rows import ChannelRows
from hullfatigue.files.scatter.directions import as_degrees, directions_deg
from hullfatigue.files.scatter.labels import metres_in
from hullfatigue.files.scatter.sea_states import binned, refuse_breaking_seas
from hullfatigue.files.tables import missing
from hullfatigue.files.tables.dates import DAY_S, Dates, as_stamps, has_date
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.table import Floats, Table

MISSING_WORDS = ("MM",)  # NDBC's

_NINES = re.compile(r"-?99+(\.9*)?|-3276[78]")
_HIGHEST_HS_M, _PERIODS_S, _DIRECTIONS_DEG = 25, (0.5, 40), (-180, 360)
_MOST_OF_A_YEAR_D = 330
_PARTS_OF_A_DATE = (("yy", "yyyy", "year"), ("mm", "month"), ("dd", "day"))
_LOST_WITH_A_HEIGHT = 0.25  # of those that are kept
_OTHER_STEP = 1.75


def is_code(value: float) -> bool:
    return bool(_NINES.fullmatch(f"{value:.7g}"))


def listed_sea_states(table: Table, hs: int, period: int, direction: int | None) -> dict[str, Any]:
    source = table.source
    metres = metres_in(source, table.labels[hs], table.labels[period])
    is_worded = direction is not None and not any(is_number(row.cell(direction)) for row in table.head)
    columns = [hs, period, *([] if direction is None or is_worded else [direction])]
    pieces = list(table.pieces(columns))
    values = np.hstack([np.empty((len(columns), 0)), *(piece.numbers for piece in pieces)])
    row_numbers = np.hstack([np.empty(0, int), *(piece.row_numbers for piece in pieces)])
    for column, own, sound in zip(
        columns, values, ((0, _HIGHEST_HS_M / metres), _PERIODS_S, _DIRECTIONS_DEG), strict=False
    ):
        _clear_missing(table, column, own, sound)
    if direction is not None and is_worded:
        values = np.vstack((values, directions_deg(table, list(table.body()), direction)))
    values[0] *= metres
    is_calm = values[0] == 0  # which needs no period or direction
    is_known = np.isfinite(values).all(axis=0) & ~is_calm
    if not is_known.any():
        raise source.invalid("has no row with both a wave height and a period; check its columns")
    if (lost := np.count_nonzero(values[0] > 0) / is_known.sum() - 1) > _LOST_WITH_A_HEIGHT:
        message = (
            f"{100 * lost / (1 + lost):.0f} % of the rows with a wave height lack another value, and were left out."
        )
        source.warn("record-gaps", f"{message} Check that they are not the storms.")
    _refuse_impossible(table, values[:2, is_known], row_numbers[is_known], columns)
    values[:, is_calm] = np.array([0, *np.median(values[1:, is_known], axis=1)])[:, None]
    hs_m, periods_s, *from_deg = values[:, is_known | is_calm]
    left_out = f" {values.shape[1] - hs_m.size:,} more rows lack a value." * (hs_m.size < values.shape[1])
    source.note("default-assumed", f"its {hs_m.size:,} rows were taken as sea states that each count once.{left_out}")
    _check_times(table)
    refuse_breaking_seas(source, hs_m, periods_s, weights := np.ones(hs_m.size))
    if direction is not None and not is_worded:
        from_deg = [as_degrees(table, from_deg[0], direction)]
    return binned(source, hs_m, periods_s, from_deg[0] if from_deg else None, weights)


def _clear_missing(table: Table, column: int, values: Floats, sound: tuple[float, float]) -> None:
    """Nines need no key where no sea has them."""
    odd = np.unique(values[(values < sound[0]) | (values > sound[1])]).tolist()
    codes = missing.missing_codes(table, column, is_direction=sound == _DIRECTIONS_DEG)
    missing.clear_codes(values, codes + list(filter(is_code, odd[:10] + odd[-10:])))


def _refuse_impossible(table: Table, values: Floats, row_numbers: Any, columns: list[int]) -> None:
    for own, column, (lowest, highest) in zip(values, columns, ((0, _HIGHEST_HS_M), _PERIODS_S), strict=False):
        if (is_odd := (own < lowest) | (own > highest)).any():
            problem = f"gives {own[is_odd][0]:g} {'m' if column == columns[0] else 's'}, which no sea has"
            advice = "check the unit or, if it stands for a missing value, name it in `missing_values`"
            raise table.source.invalid(f"{problem}; {advice}", table.rows.place(row_numbers[is_odd.argmax()], column))


def _check_times(table: Table) -> None:
    """Equal weights need an even step, and whole years."""
    table.source.option("date_order")
    try:
        times_s = np.unique(_times_s(table))
    except InvalidInputError:  # the times play no other part
        return
    times_s = times_s[np.isfinite(times_s)]
    if times_s.size and (days := int(np.ptp(times_s) // DAY_S) + 1) < _MOST_OF_A_YEAR_D:
        table.source.note(
            "record-short", f"its {days} days are less than a year. Their weather is taken for that of every season."
        )
    steps_s = [np.median(part) for part in np.array_split(np.diff(times_s), 10) if part.size > 10]
    if steps_s and max(steps_s) > _OTHER_STEP * min(steps_s):
        message = f"its time step changes from {min(steps_s) / 3600:.3g} to {max(steps_s) / 3600:.3g} h."
        table.source.warn("time-uneven", f"{message} Each row counts once; add a column `hours` to weigh them.")


def _times_s(table: Table) -> Floats:
    """Or only the days, where the year, the month and the day have a column each."""
    names = [label.name for label in table.labels]
    parts = [next((i for i, name in enumerate(names) if name in own), None) for own in _PARTS_OF_A_DATE]
    dated = [index for index in range(table.width) if has_date(table.head[0].cell(index))]
    if isinstance(table.rows, ChannelRows) and table.rows.dated_columns:
        return np.hstack([piece.numbers[0] for piece in table.pieces(table.rows.dated_columns[:1])])
    if dated:
        stamps = np.concatenate([piece.stamps[0] for piece in table.pieces((), (), dated[:1])])
    elif None not in parts:
        pieces = table.pieces((), [part or 0 for part in parts])
        stamps = as_stamps(sorted({"-".join(date) for piece in pieces for date in zip(*piece.texts, strict=True)}))
    else:
        return np.empty(0)
    return Dates(table.source).seconds(stamps)
