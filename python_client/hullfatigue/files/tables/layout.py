"""Opens a table, and finds its header among the titles and comments."""

import re
from collections import Counter
from collections.abc import Callable, Mapping

from hullfatigue.files import formats, units
from hullfatigue.files.binary.rows import ChannelRows
from hullfatigue.files.source import Source
from hullfatigue.files.tables.delimited import SPACES, DelimitedRows
from hullfatigue.files.tables.labels import MULTIPLIER, Label, is_stress_per, is_unit_row, words
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, Rows
from hullfatigue.files.tables.table import no_data
from hullfatigue.files.text import legible

OPTIONS = ("sheet", "cell_range", "header_row", "labels", "encoding", "separator", "decimal_mark", "group")

TIME = re.compile(
    r"t|(utc_|elapsed_)?(time(_?stamp)?|date_?time)(_utc)?|utc|(uhr)?zeit|temps|tiempo|tempo|tijd|tid|время|时间|時間"
)


def open_rows(source: Source) -> Rows:
    rows: Rows
    if (found := formats.file_format(source)) in formats.WORKBOOKS:
        from hullfatigue.files.workbooks.sheet import SheetRows  # noqa: PLC0415 (few calls need its libraries)

        rows = SheetRows(source, found)
    else:
        rows = DelimitedRows(source) if found == formats.TEXT else ChannelRows(source, found)
    if not rows.head:
        raise no_data(rows, "is empty")
    _check_new_labels(rows)
    return rows


def _check_new_labels(rows: Rows) -> None:
    if (labels := rows.source.options.get("labels")) is None:
        return
    if not isinstance(labels, Mapping) or not all(isinstance(new, str) and new for new in labels.values()):
        raise rows.source.invalid('`labels` must give a new label for an old, as in { "Plate" = "thickness_mm" }')
    present = {words(cell): cell for row in rows.head for cell in _with_units(rows, row) if not is_number(cell)}
    for old in (str(old) for old in labels if words(str(old)) not in present and not is_number(str(old))):
        near = next((cell for cell in present.values() if Label.of(cell).name == words(old)), None)
        advice = f"Write it whole, as {near!r}." if near else "Check its spelling."
        rows.source.note("input-unused", f"`labels` has {old!r}, which is no label here. {advice}")


def is_spaced(rows: Rows) -> bool:
    return isinstance(rows, DelimitedRows) and rows.separator == SPACES


def usual_width(rows: Rows) -> int:
    widths = [row.width for row in rows.head if not row.is_comment] or [0]
    return Counter(widths[len(widths) // 2 :]).most_common(1)[0][0]


def find_header(rows: Rows, is_header: Callable[[Row], bool]) -> Row | None:
    """The row that `header_row` names, or else the first that fits. A comment serves if no other row does."""
    number = rows.source.number("header_row")
    if number is None:
        candidates = (as_header(rows, row) for row in sorted(rows.head, key=lambda row: row.is_comment))
        return next(filter(is_header, candidates), None)
    header = next((row for row in rows if row.number >= number), None)
    if header is None or header.number != number:
        raise rows.source.invalid(f"`header_row` is {number:g}, and that row is empty; rows count from 1")
    return as_header(rows, header)


def _with_units(rows: Rows, row: Row) -> list[str]:
    """Where spaces separate the columns, "Freq [Hz]" is still one label."""
    if not is_spaced(rows) or row.cells[0].startswith(("[", "(")):
        return row.cells
    cells: list[str] = []
    for cell in row.cells:
        if cells and (cell.startswith(("[", "(")) or re.search(r"[\[(][^\])]*$", cells[-1][-50:])):
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
    return cells


def as_header(rows: Rows, row: Row) -> Row:
    """With the `labels` key applied."""
    cells = _with_units(rows, row)
    if (labels := rows.source.option("labels")) is not None:
        new_labels = {words(str(old)): new for old, new in labels.items()}
        cells = [
            _renamed(rows.source, cell, new_labels[words(cell)]) if words(cell) in new_labels else cell
            for cell in cells
        ]
    return row._replace(cells=cells)


def _renamed(source: Source, old: str, new: str) -> str:
    """A new name does not change the unit that the file sets apart, as in "Hs [ft]" or "Hs, ft"."""
    unit, new_unit = Label.of(old).unit, Label.of(new).unit
    if MULTIPLIER.search(old[:2000]):
        source.warn(
            "label-overridden", f"`labels` takes the multiplier out of {old!r}, and the numbers stay as they are."
        )
    elif unit and new_unit and units.conversion(unit, new_unit) not in (1, None):
        source.warn("label-overridden", f"`labels` gives {old!r} the unit {new_unit}, in place of the file's {unit}.")
    is_known = units.is_unit(unit) or is_stress_per(unit) or unit in ("t", "kg", "N")
    is_set_apart = is_known and (old.endswith(("]", ")")) or "," in old)
    return f"{new} [{unit}]" if is_set_apart and not new_unit and "_per_" not in new else new


def labels_seen(rows: Rows) -> str:
    """For a refusal: the labels of the row that looks most like a header."""
    width = usual_width(rows)
    worded = (row for row in rows.head if row.width >= width and not any(map(is_number, row.cells)))
    header = next((row for row in worded if not is_unit_row(row.cells)), None)
    cells = [repr(legible(cell)[:30]) for cell in header.cells[:12] if cell] if header else []
    return f" (its labels are {', '.join(cells)})" if cells else ""
