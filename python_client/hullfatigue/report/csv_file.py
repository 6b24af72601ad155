"""Every detail of a result, as CSV."""

import csv
import os
from collections.abc import Sequence

from hullfatigue._display.words import Notice, of_severity, printable
from hullfatigue.arrays import AnyArray
from hullfatigue.errors import InvalidInputError
from hullfatigue.report.output import replacing
from hullfatigue.results import Result

# A spreadsheet takes a cell that starts so for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(path: str | os.PathLike[str], result: Result) -> None:
    """Write a row for each detail, in input order: its figures in full, and the codes of its notices and warnings."""
    rows = result.rows()
    figures: dict[str, AnyArray] = {}
    for key, column in rows.flat_figures().items():
        is_complex = column.dtype.kind == "c"
        figures |= {f"{key}.real": column.real, f"{key}.imag": column.imag} if is_complex else {key: column}
    if not figures:
        raise InvalidInputError(str(path), "this method has no figures by detail; use JSON")
    notices = rows.others["notices"]
    codes = (_codes(some, len(rows.names)) for some in (notices, of_severity(notices, "warning")))
    columns = [map(_as_text, rows.names), *(column.tolist() for column in figures.values()), *codes]
    # Excel reads UTF-8 only after a byte-order mark.
    with replacing(path, "utf-8-sig") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(["name", *map(_as_text, figures), "notices", "warnings"])
        writer.writerows(zip(*columns, strict=True))


def _codes(notices: Sequence[Notice], count: int) -> list[str]:
    codes: list[dict[str, None]] = [{} for _ in range(count)]
    for notice in notices:
        for index in notice["detail_indices"] or range(count):
            codes[index][notice["code"]] = None
    return list(map(" ".join, codes))


def _as_text(name: str) -> str:
    name = printable(name)
    return f"'{name}" if name.lstrip().startswith(_FORMULA_STARTS) else name
