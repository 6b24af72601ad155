"""The stress history in one file."""

from collections.abc import Iterator
from typing import Any

from hullfatigue.files.series.channels import OPTIONS, Series
from hullfatigue.files.source import FilePath, Notice, Source
from hullfatigue.files.tables.layout import open_rows
from hullfatigue.files.tables.table import Floats


def read_series_pieces(
    path: FilePath, column: str | int | None = None, *, notices: list[Notice] | None = None, **options: Any
) -> Iterator[Floats]:
    """One column's stresses in MPa, a piece at a time. A missing value is NaN.

    `column` is a label or a number from 1, and may be left out when there is only one beside the time. What the reader
    assumed is added to `notices`; without that list it is a FileWarning.
    """
    series = stresses_in(Source(path, {"column": column, **options}, notices))
    if len(series.columns) > 1:
        raise series.source.invalid("`column` names several columns; name one, or use read_series")
    return (piece[0] for piece in series.pieces())


def read_series(
    path: FilePath, column: Any = None, *, notices: list[Notice] | None = None, **options: Any
) -> dict[str, Any]:
    """`stress_mpa` as [sample], or as [channel, sample] with `detail_names` for a list of columns or "*".

    It has `duration_s` too when the file has a time column whose unit is known.
    """
    series = stresses_in(Source(path, {"column": column, **options}, notices))
    values = series.values()
    record: dict[str, Any] = {"stress_mpa": values if series.is_several else values[0]}
    if series.is_several and (names := series.names()):
        record["detail_names"] = names
    if series.clock and series.clock.has_unit and series.clock.last > series.clock.first:
        record["duration_s"] = series.clock.duration_s()
    return record


def stresses_in(source: Source, *, needs_dates: bool = False) -> Series:
    source.allow(OPTIONS)
    return Series(open_rows(source), "MPa", needs_dates=needs_dates)
