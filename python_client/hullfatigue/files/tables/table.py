"""A table under its header: its labels, and which of its rows are data."""

import itertools
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullfatigue.errors import InvalidInputError, suggestion
from hullfatigue.files import text, units
from hullfatigue.files.binary.rows import ChannelRows
from hullfatigue.files.tables.dates import is_only_clock, is_only_date
from hullfatigue.files.tables.delimited import SPACES, DelimitedRows
from hullfatigue.files.tables.footer import Footer, telling_word
from hullfatigue.files.tables.labels import Label, is_total, is_unit_row, words
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.pieces import Piece, Selection
from hullfatigue.files.tables.rows import Row, Rows, Timing

Floats = NDArray[np.float64]

_ROWS_COMPARED = 20
_DECIMALS = re.compile(r"[-+]?\d*([.,][-+\dEe]*)?")


class NoDataError(InvalidInputError):
    pass


def no_data(rows: Rows, problem: str = "has no rows of data") -> InvalidInputError:
    if isinstance(rows, DelimitedRows):
        return NoDataError(str(rows.source.path), f"{problem}; export it again")
    return NoDataError(f"{rows.source.path}, {rows.describe()}", f"{problem}; choose another `sheet`")


class Table:
    def __init__(self, rows: Rows, header: Row | None, first_row: int = 0, unit_row: Row | None = None) -> None:
        """The data start under the header and any row of units, and not before `first_row`."""
        self.rows = rows
        self.source = rows.source
        self.header_row = header.number if header else 0
        self.title = " ".join(" ".join(row.cells) for row in rows.head if row.number < (self.header_row or first_row))
        self.first_row = max(first_row, self.header_row + 1)
        is_in_head = rows.head[-1].number > self.first_row + 1
        following = (row for row in (rows.head if is_in_head else rows) if row.number >= self.first_row)
        below = list(itertools.islice(following, None if is_in_head else 20))
        if unit_row is None:
            has_units = header and below and is_unit_row(below[0].cells)
            unit_row = rows.unit_row if isinstance(rows, ChannelRows) else below[0] if has_units else Row(0, [])
        self.first_row = max(self.first_row, unit_row.number + 1)
        data = [row for row in below if row.number >= self.first_row and not row.is_comment]
        if not data:
            raise no_data(rows, f"has no rows of data under its header, which is {rows.place(self.header_row or 1)}")
        self._is_spaced = isinstance(rows, DelimitedRows) and rows.separator == SPACES
        if header and self._is_spaced:
            header, unit_row = _with_split_stamp(header, unit_row, data[0])
        self.width = header.width if header else max(row.width for row in data[:3])
        self._footer = Footer(rows, header.cells if header else (), data, self.width, is_spaced=self._is_spaced)
        self.head = list(self._footer.removed_from(data))
        self.width = header.width if header else max(row.width for row in self.head[:10])
        self.usual_cells = Counter(len(row.cells) for row in self.head).most_common(1)[0][0]
        self.fewest_cells = self.width if self._is_spaced else min(self.width, self.usual_cells)
        if self._is_spaced and 0 < unit_row.width < self.width:
            raise self.source.invalid('has fewer units than columns; write "-" for none', rows.place(unit_row.number))
        self.labels = [Label.of(header.cell(i) if header else "", unit_row.cell(i)) for i in range(self.width)]
        self.timing: Timing | None = rows.timing if isinstance(rows, ChannelRows) else None
        self.counters: set[int] = set()  # columns that the format sets apart from the measurements
        self.may_be_cut_short = False  # as a logger's file is when the power fails

    def column(self, key: object) -> int:
        """By its label, with or without the unit, or by its number from 1."""
        if isinstance(key, str):
            for same in (
                lambda label: text.legible(label.text) == text.legible(key),
                lambda label: words(label.text) == words(key) != "",
                lambda label: label.name == words(key) != "",
                lambda label: Label.of(label.text).name == words(key) != "",
            ):
                if (found := self.only(same, repr(key))) is not None:
                    return found
            key = int(key) if key.isdecimal() and len(key) < 10 else key
        if isinstance(key, int | np.integer) and not isinstance(key, bool) and 1 <= key <= self.width:
            return int(key) - 1
        named = [text.legible(label.text) for label in self.labels if label.text][:30]
        advice = f"{suggestion(key, named).rstrip('?')}, or " if named else "give "
        raise self.source.invalid(f"has no column {key!r}; {advice}a number from 1 to {self.width}")

    def only(self, fits: Callable[[Label], object], what: str) -> int | None:
        found = [index for index, label in enumerate(self.labels) if fits(label)]
        if len(found) > 1:
            first, second = (f"{index + 1} ({self.labels[index]})" for index in found[:2])
            raise self.source.invalid(f"columns {first} and {second} both give {what}; rename or remove one")
        return found[0] if found else None

    def factor_to(self, column: int, wanted: str) -> float:
        """For a column whose unit the request's own key states. A label may state another."""
        label = self.labels[column]
        if not wanted and (label.unit == "%" or len(label.unit) < 2 or not units.is_unit(label.unit)):
            return 0.01 if label.unit == "%" else 1.0
        unit, wanted = label.unit_or(self.source, "unit"), units.as_printed(wanted) or "a pure number"
        if not unit or (len(unit) == 1 and label.text[-2:] == f"_{unit}" and not units.conversion(unit, wanted)):
            titled = units.units_in(text.legible(f"{self.title} {label.text}"), wanted)
            if other := next((found for found in titled if units.conversion(found, wanted) != 1), None):
                problem = f"mentions {other}, and does not give the unit of column {column + 1}"
                raise self.source.invalid(f'{problem}; give unit = "{other}" or unit = "{wanted}"')
            if units.is_unit(wanted) and not titled:
                message = (
                    f"column {label if label.text else column + 1} states no unit, and was taken to be in {wanted}."
                )
                self.source.note("default-assumed", f"{message} `unit` or `scale` settles it.", topic="unit")
            return 1.0
        if factor := units.conversion(unit, wanted):
            return factor
        problem = f"column {label if label.text else column + 1} is in {unit!r}, which does not convert to {wanted}"
        raise self.source.invalid(f"{problem}; give its true `unit`, or a `scale` that turns its numbers into {wanted}")

    def leave_out(self, used: Iterable[int | None]) -> None:
        """Gives notice of the other columns."""
        kept = set(used)
        if others := [str(label) for index, label in enumerate(self.labels) if index not in kept and label.text]:
            self.source.note("input-unused", f"these columns were not read: {', '.join(others[:10])}.")

    def body(self, *, with_totals: bool = False) -> Iterator[Row]:
        return self.data_among(self.without_footer(self.rows), with_totals=with_totals)

    def without_footer(self, rows: Iterable[Row]) -> Iterator[Row]:
        """`rows` run to the end of the file."""
        last: deque[Row] = deque(maxlen=_ROWS_COMPARED)
        for row in self._footer.removed_from(row for row in rows if row.number >= self.first_row):
            yield from [last[-1]] if last else ()
            last.append(row)
        if len(last) > 1 and self.may_be_cut_short and (self._is_short(last[-1]) or self._lacks_digits(last)):
            self.source.note("rows-left-out", f"the last row, {self.rows.place(last[-1].number)}, is cut short.")
        elif last:
            yield last[-1]
        if footer := self._footer.found:
            said, place = text.legible(" ".join(cell for row in footer for cell in row.cells if cell)), footer[0].number
            self.source.note("rows-left-out", f"{said[:40]!r} in {self.rows.place(place)} was taken for a footer.")
            if word := telling_word(said, text.legible(f"{self.labels} {self.source.options}")):
                message = (
                    f"its footer says {word!r}, which was not heeded. If it concerns the table, move it to the top."
                )
                self.source.warn("footer-unread", message)

    def _lacks_digits(self, last: Sequence[Row]) -> bool:
        """Whether the last cell has fewer decimals than the fixed number in the rows before it."""
        *before, final = (_DECIMALS.fullmatch(row.cells[-1]) for row in last)
        lengths = {len(found[1] or "") if found else None for found in before}
        if not final or len(last) < _ROWS_COMPARED or len(lengths) > 1 or not isinstance(self.rows, DelimitedRows):
            return False
        return len(final[1] or "") < (lengths.pop() or 0) and not text.ends_with_a_line_end(self.source)

    def data_among(self, rows: Iterable[Row], *, with_totals: bool = False) -> Iterator[Row]:
        keeps_totals = with_totals or self.width == 1
        for row in rows:
            if row.is_comment or (not keeps_totals and is_total(next(filter(None, row.cells), ""))):
                if row.width >= self.width and any(map(is_number, row.cells)):
                    kind = "a comment (to keep it, put its first cell in quotes)" if row.is_comment else "totals"
                    message = f"{self.rows.place(row.number)} and any like it were left out as {kind}."
                    self.source.note("rows-left-out", message, topic=kind)
                continue
            if row.width > self.width or self._is_short(row):
                problem = f"has {row.width} cells where the table has {self.width} columns"
                advice = "correct the row, or give `separator` or `header_row` if the table was misjudged"
                raise self.source.invalid(f"{problem}; {advice}", self.rows.place(row.number))
            yield row

    def _is_short(self, row: Row) -> bool:
        return isinstance(self.rows, DelimitedRows) and len(row.cells) < self.fewest_cells and not row.is_comment

    def pieces(self, numbers: Sequence[int], texts: Sequence[int] = (), stamps: Sequence[int] = ()) -> Iterator[Piece]:
        rows, selection = self.rows, Selection(self, numbers, texts, stamps)
        if isinstance(rows, DelimitedRows):
            return selection.of_text(rows)
        if isinstance(rows, ChannelRows) and not texts and rows.holds(numbers, stamps):
            return (Piece(each[0], each[1], [], each[2]) for each in rows.pieces(numbers, stamps))
        return selection.cell_by_cell(self.without_footer(rows))

    def whole(self, numbers: Sequence[int], name_column: int | None = None) -> tuple[Piece, list[str], NDArray[Any]]:
        """Every row, with finite numbers; the distinct names in their order; and which of them each row has."""
        codes: dict[str, int] = {}
        pieces, indices = [], []
        for piece in self.pieces(numbers, [] if name_column is None else [name_column]):
            if not np.isfinite(piece.numbers).all():
                row, column = np.argwhere(~np.isfinite(piece.numbers.T))[0]
                place = self.rows.place(piece.row_numbers[row], numbers[column])
                raise self.source.invalid("is empty, NaN or infinite; give a finite number", place)
            cells = piece.texts.pop() if piece.texts else [""] * piece.row_numbers.size
            indices.append(np.array([codes.setdefault(cell, len(codes)) for cell in cells], np.int64))
            pieces.append(piece)
        if not pieces:
            raise no_data(self.rows, "has only totals or comments under its header")
        row_numbers, index = np.concatenate([piece.row_numbers for piece in pieces]), np.concatenate(indices)
        whole = Piece(row_numbers, np.concatenate([piece.numbers for piece in pieces], axis=1))
        if name_column is None:
            return whole, [], index
        first_rows = row_numbers[np.unique(index, return_index=True)[1]]
        names: dict[str, int] = {}
        spelt = (self.name(cell, row, name_column) for cell, row in zip(codes, first_rows, strict=True))
        merged = np.array([names.setdefault(name, len(names)) for name in spelt])
        return whole, list(names), merged[index]

    def name(self, cell: str, row: int, column: int) -> str:
        if not cell:
            raise self.source.invalid("is empty; give every row its name", self.rows.place(row, column))
        return cell if cell.isascii() else text.as_name(self.source, cell, self.rows.place(row, column))


def _with_split_stamp(header: Row, unit_row: Row, first: Row) -> tuple[Row, Row]:
    """Between spaces, "2026-03-01 10:00" is two cells under one label."""
    if first.width != header.width + 1 or not (is_only_date(first.cell(0)) and is_only_clock(first.cell(1))):
        return header, unit_row
    with_gap = [unit_row.cells[0], *unit_row.cells] if unit_row.cells else []
    return header._replace(cells=["date", "time", *header.cells[1:]]), unit_row._replace(cells=with_gap)
