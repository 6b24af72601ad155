"""A table with one axis down its first column and another along its header."""

import itertools
import re
from collections.abc import Callable, Mapping

from hullfatigue.files import units
from hullfatigue.files.tables.axis_title import with_title_in_corner
from hullfatigue.files.tables.delimited import DelimitedRows
from hullfatigue.files.tables.labels import Label, is_total, is_unit_row
from hullfatigue.files.tables.layout import as_header, find_header, is_spaced, usual_width
from hullfatigue.files.tables.rows import Row, Rows
from hullfatigue.files.tables.table import Table
from hullfatigue.files.text import legible

TOTAL = "total"


def find_matrix(rows: Rows, is_tick: Callable[[str], bool], is_total: Callable[[str], bool] = is_total) -> Table | None:
    """`is_tick` says whether a cell is a value on an axis. The first label of the table is its corner."""
    if isinstance(rows, DelimitedRows):
        rows.drop_margin()
    rows = with_title_in_corner(rows, is_tick)
    width = usual_width(rows)
    # A row of metadata may be all numbers too, but another row of words follows it.
    data = [row for row in rows.head if not row.is_comment and not is_unit_row(row.cells)]
    before_ticks = {
        row.number for row in rows.head if is_tick(next((r.cells[0] for r in data if r.number > row.number), ""))
    }

    def aligned(row: Row) -> Row:
        if not is_spaced(rows):
            return row
        ticks = list(itertools.takewhile(lambda cell: is_tick(cell) or is_total(cell), reversed(row.cells)))
        corner = row.cells[: len(row.cells) - len(ticks)]
        return row._replace(cells=[" ".join(corner), *reversed(ticks)]) if corner or len(ticks) < width else row

    def is_header(row: Row, share_of_ticks: float = 1) -> bool:
        row = aligned(row)
        ticks = [cell for cell in row.cells[1 : row.width] if not (cell and is_total(cell))]
        has_ticks = sum(map(is_tick, ticks)) >= share_of_ticks * len(ticks) > 0
        return row.width >= width - 1 and not is_tick(row.cells[0]) and has_ticks and row.number in before_ticks

    header = find_header(rows, lambda row: is_header(row) and row.width > 2) or find_header(rows, is_header)
    header = header or find_header(rows, lambda row: is_header(row, 0.6))  # reading it will name the faulty cell
    header = header and aligned(header)
    if header is None or not any(map(is_tick, header.cells[1:])):
        return None
    earlier = (row for row in rows.head if row.number < header.number and not row.is_comment)
    if "header_row" not in rows.source.options and any(is_tick(row.cells[0]) and row.width >= width for row in earlier):
        return None  # this is a row of totals, under a header that was not understood
    before = [aligned(row) for row in rows.head if row.number == header.number - 1 and not row.is_comment]
    if before and "header_row" not in rows.source.options and _shares_ticks(before[0], header):
        problem = "has two rows of classes; write each class in one cell, as 2-3, or give `header_row`"
        raise rows.source.invalid(problem, rows.place(header.number))
    if header.width == width - 1:  # a last column without a label can only be totals, and is checked as such
        header = header._replace(cells=[*header.cells[: header.width], TOTAL])
    return Table(rows, header)


def _shares_ticks(lower: Row, upper: Row) -> bool:
    """As when the lower and upper edges of the classes each have a row."""
    return lower.width == upper.width > 2 and (lower.cells[2] == upper.cells[1] or lower.cells[1] == upper.cells[2])


def axes_named(
    matrix: Table, patterns: Mapping[str, str], skipped: str = "(?!)"
) -> tuple[dict[str, Label], str | None]:
    """The label of each axis that the corner or the rows above mention, and which of them runs down the rows.

    A corner that names two, as in "Hs/Tp", names the rows' first. `skipped` words may stand before a unit.
    """
    in_corner = _mentions(matrix.labels[0].text, patterns, skipped)
    if len(in_corner) == 1 and matrix.labels[0].unit and not next(iter(in_corner.values())).unit:
        in_corner = {axis: Label(label.text, label.stem, matrix.labels[0].unit) for axis, label in in_corner.items()}
    above = [as_header(matrix.rows, row) for row in matrix.rows.head if row.number < matrix.header_row]
    above = [row for row in above if not is_unit_row(row.cells)]
    in_title = _mentions(" ; ".join(" ".join(row.cells) for row in above), patterns, skipped)
    down = next(iter(in_corner), None)
    if len(in_corner) == 1 and _names_only_columns(matrix.labels[0].text, *in_corner.values()):
        down = None
    if down is None and above and not is_spaced(matrix.rows) and above[-1].width > 1:
        down = next(iter(_mentions(above[-1].cells[0], patterns, skipped)), None)
    labels = {axis: label for axis, label in in_corner.items() if label.unit or axis not in in_title}
    return in_title | labels, down


def _names_only_columns(corner: str, known: Label) -> bool:
    """As in "Höhe / Tz", where the word for the rows is not known."""
    return bool(re.search(rf"\w.*[\\/|]\s*{re.escape(known.text)}", legible(corner)[:2000]))


def _mentions(text: str, patterns: Mapping[str, str], skipped: str) -> dict[str, Label]:
    """In the order of the text."""
    text = legible(text)[:2000]
    alternatives = "|".join(f"(?P<{axis}>{pattern})" for axis, pattern in patterns.items())
    matches = list(re.finditer(rf"(?<![^\W_])(?:{alternatives})(?![^\W_])", text, re.IGNORECASE))
    found: dict[str, Label] = {}
    for match, following in itertools.zip_longest(matches, matches[1:]):
        rest = text[match.end() : following.start() if following else None].split(";")[0]
        rest = re.sub(rf"(?i)^[\s_,]+(?:{skipped})(?![^\W_])", "", rest)
        bracketed = re.match(r"[\s_]*[\[(]([^\])]*)", rest)
        unit = bracketed[1] if bracketed else re.sub(r"^[\s_,]*(in )?|[\s\\/|:↓→]*$", "", rest)
        label = Label(match[0], match[0], unit if units.is_unit(unit) else "")
        if match.lastgroup not in found or (label.unit and not found[match.lastgroup].unit):
            found[str(match.lastgroup)] = label
    return found
