"""A ship's log of sea states."""

import re
from typing import Any

import numpy as np

from hullfatigue.files import text, units
from hullfatigue.files.details import FLAGS
from hullfatigue.files.scatter.labels import AXES, PERIOD_TYPES
from hullfatigue.files.source import FilePath, Notice, Source, as_list
from hullfatigue.files.tables import layout, missing
from hullfatigue.files.tables.dates import DAY_S, Dates, as_stamps, joined, serial_epoch_d
from hullfatigue.files.tables.labels import Label, words
from hullfatigue.files.tables.numbers import MISSING, is_number
from hullfatigue.files.tables.rows import Row
from hullfatigue.files.tables.table import Floats, Table, no_data
from hullfatigue.v1.voyage_pb2 import VoyageLog

OPTIONS = (*layout.OPTIONS, missing.KEY, "ignore_columns", "date_order", "time_unit")


def _wave_system(prefix: str, system: str) -> dict[str, str]:
    """The word for the system may stand before a label or after it. The wind sea needs none."""
    other_periods = "|".join(["(wave_)?period", *(word for kind, word in PERIOD_TYPES.items() if kind != "tp")])
    patterns = {"hs_m": AXES["hs"], "tp_s": PERIOD_TYPES["tp"], "period_s": other_periods}
    either_end = f"({system})_({{0}})|({{0}})_({system})" + ("" if prefix else "|{0}")
    return {prefix + field: either_end.format(pattern) for field, pattern in patterns.items()}


_FROM = r"(dir(ection)?_)?(coming_)?from(_dir(ection)?)?"
# The labels that each field may have, without their unit.
_NUMBERS = {
    "duration_h": "duration",
    "speed_knots": r"((ship|vessel)_)?speed(_through_(the_)?water)?|stw",
    "course_deg": r"((ship|vessel|true)_)?course|(ship|vessel|true|gyro)_heading",
    **_wave_system("", r"wind(_?sea|_waves?)?"),
    "wave_from_deg": rf"(waves?|wind_?sea|wind_waves?)_{_FROM}",
    **_wave_system("swell_", "swell"),
    "swell_from_deg": rf"swell_{_FROM}",
}
_TEXTS = {"condition": r"(load(ing)?_)?condition", "in_port": r"in_port"}
_TIME = rf"(utc_)?({layout.TIME.pattern})(_utc)?|utc"
_DATE = r"date(_utc)?"
# A column that is left out though it has such a word would lower the damage unseen.
_TELLING = re.compile(r"swell")
# Labels that may be meant for a field, and what they leave in doubt.
_DIRECTION = (re.compile(r"dir|heading|mwd|cog"), "does not say whose direction it is, or from or to")
_DOUBTFUL = {"course_deg": _DIRECTION, "wave_from_deg": _DIRECTION}
_DOUBTFUL["speed_knots"] = (re.compile(r"sog|speed"), "may not be the speed through the water")
_FULL_CIRCLE, _LEAST_CODE = 360, 99


def read_log(path: FilePath, *, notices: list[Notice] | None = None, **keys: Any) -> dict[str, Any]:
    """A log of sea states, ready for the `log` keyword of `voyage`. A missing value is NaN.

    `keys` are the reader's options, or fields of the log. What the reader assumed is added to `notices`; without that
    list it is a FileWarning.
    """
    return log_in(Source(path, keys, notices))


def _has(row: Row, field: str) -> bool:
    return any(re.fullmatch(_NUMBERS[field], Label.of(cell).name) for cell in row.cells)


def is_whole_log_header(row: Row) -> bool:
    return _has(row, "hs_m") and _has(row, "course_deg")


def log_in(source: Source) -> dict[str, Any]:
    fields = source.split_fields(OPTIONS, VoyageLog.DESCRIPTOR.fields_by_name)
    rows = layout.open_rows(source)
    missing.heed_missing_words(rows)
    least_width = layout.usual_width(rows)
    header = layout.find_header(rows, lambda row: row.width >= least_width and _has(row, "hs_m"))
    if header is None:
        raise source.invalid(
            f"has no header of a log{layout.labels_seen(rows)}. It needs columns such as time or duration_h, "
            "speed_knots, course_deg, hs_m, tp_s and wave_from_deg; `labels` renames columns"
        )
    table = Table(rows, header)
    ignored = {table.column(key) for key in as_list(source.option("ignore_columns") or [])}
    table.labels = [Label("", "") if index in ignored else label for index, label in enumerate(table.labels)]
    numbers, texts = _columns(table, _NUMBERS), _columns(table, _TEXTS | {"date": _DATE, "time_s": _TIME})
    if "time_s" in texts and any(is_number(row.cell(texts["time_s"])) for row in table.head):
        label = table.labels[column := numbers.setdefault("time_s", texts.pop("time_s"))]
        table.labels[column] = Label(label.text, label.stem, label.unit_or(source, "time_unit"))
    for key in fields.keys() & (numbers.keys() | texts.keys()):
        source.warn("label-overridden", f"`{key}` is given, in place of the file's column.")
    _check_others(table, {*numbers.values(), *texts.values()}, numbers.keys() | fields.keys())
    log = _values(table, numbers, texts) | _period_type(table, numbers, fields)
    source.refuse_unused()
    return source.override(log, fields)


def _columns(table: Table, patterns: dict[str, str]) -> dict[str, int]:
    def column(field: str) -> int | None:
        return table.only(lambda label: label.name and re.fullmatch(patterns[field], label.name), field)

    return {field: found for field in patterns if (found := column(field)) is not None}


def _check_others(table: Table, used: set[int], given: set[str]) -> None:
    others = [label for index, label in enumerate(table.labels) if index not in used and label.text]
    for field, (pattern, doubt) in _DOUBTFUL.items():
        if field not in given and (near := [label for label in others if pattern.search(label.name)]):
            raise table.source.invalid(f"has no column {field}, and {near[0]} {doubt}; name it with `labels`")
    if telling := [label for label in others if _TELLING.search(label.name)]:
        problem = f"column {telling[0]} is none of swell_hs_m, swell_tp_s and swell_from_deg"
        raise table.source.invalid(f"{problem}; rename it with `labels`, or name it in `ignore_columns`")
    table.leave_out(used)


def _values(table: Table, numbers: dict[str, int], texts: dict[str, int]) -> dict[str, Any]:
    pieces = list(table.pieces(list(numbers.values()), list(texts.values())))
    if not pieces:
        raise no_data(table.rows, "has only totals or comments under its header")
    row_numbers, values = np.concatenate([p.row_numbers for p in pieces]), np.hstack([p.numbers for p in pieces])
    for (key, column), own in zip(numbers.items(), values, strict=True):
        codes = missing.missing_codes(table, column, is_direction=key.endswith("_deg"))
        missing.clear_codes(own, [code for code in codes if code < 0 or key != "time_s"])
        _refuse_codes(table, key, column, own, row_numbers)
    with np.errstate(over="ignore"):
        log: dict[str, Any] = {
            key: own * _factor(table, key, numbers[key]) for key, own in zip(numbers, values, strict=True)
        }
    cells = {key: [cell for piece in pieces for cell in piece.texts[index]] for index, key in enumerate(texts)}
    if "condition" in cells:
        names = {cell: _name(table, cell) for cell in set(cells["condition"])}
        log["condition"] = [names[cell] for cell in cells["condition"]]
    if "in_port" in cells:
        log["in_port"] = _flags(table, cells["in_port"], row_numbers, texts["in_port"])
    if stamps := [cells[key] for key in ("date", "time_s") if key in cells]:
        log["time_s"] = _dated(table, stamps, row_numbers, log.get("time_s"))
        zones = {table.labels[texts[key]].unit for key in ("date", "time_s") if key in texts}
        if local := [zone for zone in sorted(zones) if zone.lower() not in ("", "utc", "gmt", "z")]:
            table.source.note("default-assumed", f"times without an offset were read as UTC, not as {local[0]!r}.")
    if "time_s" in numbers and units.spelling(table.labels[numbers["time_s"]].unit) in ("d", "day", "days"):
        log["time_s"] -= DAY_S * serial_epoch_d(np.fmin.reduce(log["time_s"]) / DAY_S)
    if "time_s" in log:
        _check_order(table, log["time_s"], row_numbers)
    return log


def _refuse_codes(table: Table, field: str, column: int, values: Floats, row_numbers: Any) -> None:
    is_sea = field.endswith(("_deg", "_knots", "tp_s", "period_s", "hs_m")) and table.labels[column].unit not in (
        "cm",
        "mm",
    )
    too_large = np.abs(values) > _FULL_CIRCLE if field.endswith("_deg") else np.abs(values) >= _LEAST_CODE
    if is_sea and too_large.any():
        problem = f"is {values[too_large][0]:g}; if that stands for a missing value, name it in `missing_values`"
        raise table.source.invalid(problem, table.rows.place(row_numbers[too_large.argmax()], column))


def _factor(table: Table, field: str, column: int) -> float:
    label, wanted = table.labels[column], Label.of(field).unit
    if not label.unit and wanted in ("m", "s", "deg") and field != "time_s":
        table.source.note("default-assumed", f"column {label} has no unit, and was read as {field}.")
        return 1.0
    if units.spelling(label.unit) in ("d", "day", "days") and (per_hour := units.conversion("h", wanted)):
        return 24 * per_hour
    if factor := units.conversion(re.sub(r"(?i)(?<=[°g]) ?t(rue)?$", "", label.unit), wanted):  # as in "°T"
        return factor
    found = f"is in {label.unit!r}" if label.unit else "has no unit"
    if field == "time_s":
        raise table.source.invalid(
            f'column {label} {found}; give time_unit = "s", or "d" for the dates of a spreadsheet'
        )
    raise table.source.invalid(f"column {label} {found}; label it such as {field}, or rename it with `labels`")


def _name(table: Table, cell: str) -> str:
    return "" if cell.lower() in MISSING else text.as_name(table.source, cell, "the column of conditions")


def _flags(table: Table, cells: list[str], row_numbers: Any, column: int) -> list[bool]:
    flags = {cell: FLAGS.get(words(cell.removesuffix(".0"))) if cell else False for cell in dict.fromkeys(cells)}
    if strange := [cell for cell, flag in flags.items() if flag is None]:
        place = table.rows.place(row_numbers[cells.index(strange[0])], column)
        raise table.source.invalid(f"{text.legible(strange[0])[:40]!r} is unknown; use true or false", place)
    return [bool(flags[cell]) for cell in cells]


def _dated(table: Table, columns: list[list[str]], row_numbers: Any, as_numbers: Floats | None) -> Floats:
    """From a column of time stamps, or one of dates and one of times."""
    if as_numbers is not None:
        raise table.source.invalid("has dates and a time in numbers; name one of the two in `ignore_columns`")
    absent = MISSING.union(table.rows.notation.missing_words or ())
    stamps = joined([as_stamps(["" if cell.lower() in absent else cell for cell in cells]) for cells in columns])
    times_s = Dates(table.source).seconds(stamps)
    if (is_wrong := np.isnan(times_s) & (stamps != b"")).any():
        found = text.legible(" ".join(cells[is_wrong.argmax()] for cells in columns))[:40]
        problem = f"{found!r} is no time; write it as 2024-03-01 10:00"
        raise table.source.invalid(problem, table.rows.place(row_numbers[is_wrong.argmax()]))
    return times_s


def _check_order(table: Table, times_s: Floats, row_numbers: Any) -> None:
    timed = np.flatnonzero(np.isfinite(times_s))
    if (wrong := times_s[timed][1:] <= times_s[timed][:-1]).any():
        problem = "time_s runs backwards or stands still here; sort the rows, and use UTC if the clock was changed"
        raise table.source.invalid(problem, table.rows.place(row_numbers[timed[wrong.argmax() + 1]]))


def _period_type(table: Table, numbers: dict[str, int], fields: dict[str, Any]) -> dict[str, str]:
    labels = [table.labels[numbers[key]] for key in ("period_s", "swell_period_s") if key in numbers]
    kinds = {
        kind
        for label in labels
        for kind, word in PERIOD_TYPES.items()
        if re.search(rf"(?<![^_])({word})(?![^_])", label.name)
    }
    if len(kinds) > 1 and "period_type" not in fields:
        raise table.source.invalid(f"columns {labels[0]} and {labels[1]} are two kinds of period; give one kind, or Tp")
    return {"period_type": min(kinds)} if kinds else {}
