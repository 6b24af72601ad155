"""Dates and times as people, spreadsheets and loggers write them."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullfatigue.errors import InvalidInputError
from hullfatigue.files.source import Source
from hullfatigue.files.tables.numbers import is_number

Stamps = NDArray[np.bytes_]

DAY_S = 86_400.0
EARLIEST_DATE_S = 3e8  # before 1980, a time counts from some other moment than 1970

_LONGEST = 80
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DATES = (
    r"(?P<year>\d{4})(?P<mark>[-/._])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4})",
    r"(?P<one>\d\d?)(?P<mark>[-/.])(?P<two>\d\d?)(?P=mark)(?P<three>\d{4}|\d\d)",
    rf"(?P<day>\d\d?)\.?[- /]?(?P<name>{_MONTH})[- /]?(?P<year>\d{{4}}|\d\d)",
    rf"(?P<name>{_MONTH}) (?P<day>\d\d?),? (?P<year>\d{{4}})",
)
_CLOCK = (
    r"(?P<hour>\d\d?)(?:(?P<colon>{colons})(?P<minute>\d\d)(?:(?P=colon)(?P<second>\d\d)(?:[.,:](?P<part>\d+))?)?){times}"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?P<zone>z|utc|gmt|[wce]es?t|[jk]st|sgt|hkt)?"
    r"(?:(?P<sign>[-+])(?P<zone_hour>\d\d)(?::?(?P<zone_minute>\d\d))?)?"
)
_AFTER_A_DATE = rf"(?:(?:,? +|[t_:-]|(?<=\d{{8}})){_CLOCK.format(colons='[-:._]?', times='?')})?"
_FORMS = [re.compile(form + _AFTER_A_DATE, re.IGNORECASE | re.ASCII) for form in _DATES]
_FORMS.append(re.compile(_CLOCK.format(colons=":", times=""), re.IGNORECASE | re.ASCII))
_FIELDS = (
    "year",
    "month",
    "day",
    "one",
    "two",
    "three",
    "hour",
    "minute",
    "second",
    "part",
    "zone_hour",
    "zone_minute",
)
# Which of the three numbers are the year, the month and the day.
_ORDERS = {"dmy": ("three", "two", "one"), "mdy": ("three", "one", "two"), "ymd": ("one", "two", "three")}
_ZONES_H = {"west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "sgt": 8, "hkt": 8, "jst": 9, "kst": 9}
_DIGITS_OF_A_PART = 9
_EPOCH = date(1970, 1, 1).toordinal()
_SERIAL_EPOCHS_D, _SERIAL_SPAN_D = (25_569, 719_529), 55_000
_FIRST_SHORT_YEAR = 69  # as in POSIX, 68 is 2068


class DateOrderError(InvalidInputError):
    pass


def _match(cell: str) -> re.Match[str] | None:
    if len(cell) > _LONGEST:
        return None
    return next(filter(None, (form.fullmatch(cell) for form in _FORMS)), None)


def is_stamp(cell: str) -> bool:
    """A date, a time of day, or both."""
    return not is_number(cell) and bool(_match(cell))


def has_date(cell: str) -> bool:
    return is_stamp(cell) and not _FORMS[-1].fullmatch(cell)


def is_only_date(cell: str) -> bool:
    return has_date(cell) and not (_match(cell.removesuffix(" 00:00:00")) or {"hour": ""})["hour"]


def is_only_clock(cell: str) -> bool:
    return is_stamp(cell) and not has_date(cell)


def serial_epoch_d(days: float) -> int:
    """The number of 1 January 1970, if `days` is a date of a spreadsheet or of MATLAB. Otherwise 0."""
    return next((epoch for epoch in _SERIAL_EPOCHS_D if 0 <= days - epoch < _SERIAL_SPAN_D), 0)


def as_stamps(cells: Sequence[str]) -> Stamps:
    return np.array([cell[: _LONGEST + 1].encode("ascii", "replace") for cell in cells], "S")


def joined(columns: Sequence[Stamps]) -> Stamps:
    """A column of dates and one of times as one. A spreadsheet gives a date the time 00:00:00."""
    if len(columns) == 1:
        return columns[0]
    dates, clocks = columns
    if dates.itemsize > len("2000-01-01 00:00"):
        dates = np.strings.replace(dates, b" 00:00:00", b"")
    return np.where((dates == b"") | (clocks == b""), b"", np.strings.add(np.strings.add(dates, b" "), clocks))


class Dates:
    """Reads one column, piece after piece. A time without a zone is in UTC.

    Day and month may stand either way round in 01/02/2026. The key `date_order` settles that, or any date that only
    one order can read. With `only_steps`, neither is needed as long as the date does not change.
    """

    def __init__(self, source: Source, *, only_steps: bool = False) -> None:
        self._source, self._only_steps = source, only_steps
        self._order: str | None = None
        self._unsettled: set[float] = set()

    @property
    def is_unsettled(self) -> bool:
        return bool(self._unsettled)

    def seconds(self, stamps: Stamps) -> NDArray[np.float64]:
        """Since 1970, or since midnight without a date. NaN where a stamp is no time."""
        groups = [(rows, match, _fields(codes, match)) for rows, codes, match in _by_shape(stamps)]
        if either_way := [(match, fields) for _, match, fields in groups if "one" in match.re.groupindex]:
            order = self._settled_order(either_way)
            for _, fields in either_way:
                fields.update(_in_order(fields, order))
        seconds = np.full(stamps.size, np.nan)
        for rows, match, fields in groups:
            is_dated = match.re is not _FORMS[-1]
            seconds[rows] = (DAY_S * _days(fields) if is_dated else 0) + _seconds_of_day(match, fields)
        return seconds

    def _settled_order(self, groups: list[tuple[re.Match[str], dict[str, Any]]]) -> str:
        self._order = self._order or self._source.choice("date_order", _ORDERS)
        if self._order:
            return self._order
        example = groups[0][0]
        orders = ["dmy"] if example["mark"] == "." else ["dmy", "mdy", *["ymd"] * (len(example["three"]) == 2)]
        days = {order: np.hstack([_days(_in_order(fields, order)) for _, fields in groups]) for order in orders}
        faults = {order: np.isnan(own).sum() for order, own in days.items()}
        orders = [order for order in orders if faults[order] == min(faults.values())]
        if not self._unsettled and all(np.array_equal(days[each], days[orders[0]], equal_nan=True) for each in orders):
            self._order = orders[0] if len(orders) == 1 else None
            return orders[0]
        self._unsettled |= set(np.unique(days[orders[0]]).tolist())
        if self._only_steps and len(self._unsettled) == 1:
            return orders[0]
        problem = "has dates in which the day and the month could stand either way round"
        raise DateOrderError(str(self._source.path), f'{problem}; give date_order = "dmy", "mdy" or "ymd"')


def _by_shape(stamps: Stamps) -> Iterator[tuple[Any, NDArray[np.uint8], re.Match[str]]]:
    """Stamps that differ only in their digits have their fields in the same places, and are read together."""
    codes = np.ascontiguousarray(stamps).view(np.uint8).reshape(stamps.size, stamps.itemsize)
    digits = codes - np.uint8(ord("0"))
    shapes = (codes - digits * (digits < 10)).view(stamps.dtype).ravel()
    groups: list[Any] = [slice(None)] * bool(shapes.size)
    if (shapes != shapes[:1]).any():
        order = np.argsort(shapes, kind="stable")
        groups = np.split(order, np.flatnonzero(shapes[order][1:] != shapes[order][:-1]) + 1)
    for rows in groups:
        if match := _match(shapes[rows][0].decode("ascii", "replace")):
            yield rows, digits[rows], match


def _fields(digits: NDArray[np.uint8], match: re.Match[str]) -> dict[str, Any]:
    """Each as numbers, or as 0 where the shape lacks it."""
    fields: dict[str, Any] = dict.fromkeys(_FIELDS, 0)
    for name in (name for name, found in match.groupdict().items() if found and name in fields):
        start, end = match.span(name)
        fields[name] = digits[:, start].astype(np.int32)
        for place in range(start + 1, min(end, start + _DIGITS_OF_A_PART)):
            fields[name] *= 10
            fields[name] += digits[:, place]
    if month := match.groupdict().get("name"):
        fields["month"] = _MONTHS.index(month[:3].lower()) + 1
    return fields


def _in_order(fields: dict[str, Any], order: str) -> dict[str, Any]:
    return dict(zip(("year", "month", "day"), (fields[name] for name in _ORDERS[order]), strict=True))


def _days(fields: dict[str, Any]) -> NDArray[np.float64]:
    keys = (fields["year"] * 100 + fields["month"]) * 100 + np.minimum(fields["day"], 99)
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    return np.repeat([_day_number(key) for key in keys[starts].tolist()], np.diff(starts, append=keys.size))


def _day_number(key: int) -> float:
    year = key // 10_000
    year += 0 if year > 99 else 1900 if year >= _FIRST_SHORT_YEAR else 2000
    try:
        return float(date(year, key // 100 % 100, key % 100).toordinal() - _EPOCH)
    except ValueError:
        return np.nan


def _seconds_of_day(match: re.Match[str], fields: dict[str, Any]) -> Any:
    hour, minute, second = fields["hour"], fields["minute"], fields["second"]
    if match["half"]:
        hour = np.where((hour < 1) | (hour > 12), np.nan, hour % 12 + 12 * (match["half"][0] in "pP"))
    seconds = 3600 * hour + 60 * minute + second
    is_sound = (minute < 60) & (second < 60) & ((seconds <= DAY_S) | (match.re is _FORMS[-1]))
    zone_s = (3600 * fields["zone_hour"] + 60 * fields["zone_minute"]) * (-1 if match["sign"] == "-" else 1)
    zone_s += 3600 * _ZONES_H.get((match["zone"] or "").lower(), 0)
    part_s = fields["part"] / 10 ** min(len(match["part"] or ""), _DIGITS_OF_A_PART)
    return np.where(is_sound, seconds - zone_s + part_s, np.nan)
