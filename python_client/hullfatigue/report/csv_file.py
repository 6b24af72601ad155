"""Every detail of a result, as CSV."""

import csv
import os

from hullfatigue.errors import InvalidInputError
from hullfatigue.report.output import replacing
from hullfatigue.results import Result
from hullfatigue.text import printable

# A spreadsheet takes a cell that starts so for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(path: str | os.PathLike[str], result: Result) -> None:
    """Write a row for each detail, in input order, with its figures in full and the codes of its notices."""
    rows = result.rows()
    figures = rows.flat_figures()
    if not figures:
        raise InvalidInputError(str(path), "this method has no figures by detail; use JSON")
    codes: list[dict[str, None]] = [{} for _ in rows.names]
    for notice in rows.others["notices"]:
        for index in notice["detail_indices"] or range(len(codes)):
            codes[index][notice["code"]] = None
    columns = [map(_as_text, rows.names), *(column.tolist() for column in figures.values()), map(" ".join, codes)]
    # Excel reads UTF-8 only after a byte-order mark.
    with replacing(path, "utf-8-sig") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(["name", *map(_as_text, figures), "notices"])
        writer.writerows(zip(*columns, strict=True))


def _as_text(name: str) -> str:
    name = printable(name)
    return f"'{name}" if name.lstrip().startswith(_FORMULA_STARTS) else name
