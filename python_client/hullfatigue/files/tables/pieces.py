"""The data of a table, a piece at a time, so that its size does not matter."""

import itertools
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hullfatigue.files import text
from hullfatigue.files.tables.dates import Stamps, as_stamps
from hullfatigue.files.tables.delimited import SPACES, DelimitedRows
from hullfatigue.files.tables.footer import MOST_FOOTER_LINES
from hullfatigue.files.tables.numbers import MISSING
from hullfatigue.files.tables.rows import Row, number_in

if TYPE_CHECKING:
    from hullfatigue.files.tables.table import Table

try:
    from hullfatigue_server import _core
except ImportError:  # the client alone has NumPy's parser
    _core = None  # type: ignore[assignment]

_PIECE_ROWS = 50_000
_COMMENTS = ("#", "%", "!", "//")
_SWAPPED_MARKS = str.maketrans(".,", ",.")


@dataclass
class Piece:
    row_numbers: NDArray[np.int64]
    numbers: NDArray[np.float64]  # [column, row], with NaN for a missing value
    texts: list[list[str]] = field(default_factory=list)  # [column][row]
    stamps: list[Stamps] = field(default_factory=list)


@dataclass
class Selection:
    """Columns of a table, by how their cells are wanted."""

    table: "Table"
    numbers: Sequence[int]
    texts: Sequence[int]
    stamps: Sequence[int]

    def of_text(self, rows: DelimitedRows) -> Iterator[Piece]:
        """The quick parsers take only lines that leave nothing to judge. The last lines may be totals or a footer."""
        number, held, to_skip = self.table.first_row, "", self.table.first_row - 1
        for block in text.blocks(rows.source):
            *skipped, data = block.split("\n", to_skip)
            to_skip -= len(skipped)
            run, held = _without_last_lines(held + data)
            if piece := run and (self._by_core(rows, number, run) or self._by_numpy(rows, number, run)):
                number += piece.row_numbers.size
                yield piece
            else:
                lines = run.split("\n")[:-1]
                yield from self.cell_by_cell(rows.split(lines, number))
                number += len(lines)
        yield from self.cell_by_cell(self.table.without_footer(rows.split(held.split("\n")[:-1], number)))

    def cell_by_cell(self, rows: Iterable[Row]) -> Iterator[Piece]:
        data = self.table.data_among(rows)
        while some := list(itertools.islice(data, _PIECE_ROWS)):
            values = np.array([[number_in(self.table.rows, row, column) for column in self.numbers] for row in some])
            cells = [[row.cell(column) for row in some] for column in (*self.texts, *self.stamps)]
            yield self._piece(np.array([row.number for row in some]), np.ascontiguousarray(values.T), cells)

    def _piece(self, row_numbers: NDArray[np.int64], values: NDArray[np.float64], cells: list[list[str]]) -> Piece:
        return Piece(row_numbers, values, cells[: len(self.texts)], list(map(as_stamps, cells[len(self.texts) :])))

    def _by_core(self, rows: DelimitedRows, number: int, run: str) -> Piece | None:
        mark = rows.notation.decimal_mark
        if (
            _core is None
            or self.texts
            or mark == rows.separator
            or not run.isascii()
            or {*self.numbers} & {*self.stamps}
        ):
            return None
        uses = [_core.CellUse.SKIPPED] * self.table.width
        for columns, use in ((self.numbers, _core.CellUse.NUMBER), (self.stamps, _core.CellUse.STAMP)):
            for column in columns:
                uses[column] = use
        missing = [word for word in (*MISSING, *(rows.notation.missing_words or ())) if word.isascii()]
        if not (read := _core.read_clean_rows(run, rows.separator, mark, uses, self.table.fewest_cells, missing)):
            return None
        numbers, codes, longest = read[0], read[1], max(read[2], 1)
        stamps = np.ascontiguousarray(codes[:, :, :longest]).view(f"S{longest}")[:, :, 0]
        row_numbers = np.arange(number, number + numbers.shape[1])
        return Piece(row_numbers, _in_order(numbers, self.numbers), [], list(_in_order(stamps, self.stamps)))

    def _by_numpy(self, rows: DelimitedRows, number: int, run: str) -> Piece | None:
        table, mark, worded = self.table, rows.notation.decimal_mark, (*self.texts, *self.stamps)
        is_spaced = rows.separator == SPACES
        is_ragged = table.usual_cells < table.fewest_cells or (is_spaced and table.usual_cells != table.width)
        if mark in (None, rows.separator) or is_ragged or any(sign[0] in run and sign in run for sign in _COMMENTS):
            return None
        if max((*self.numbers, *worded), default=0) >= table.usual_cells or {*self.numbers} & {*worded}:
            return None
        if mark == ",":
            run = run.translate(_SWAPPED_MARKS)
        elif "D" in run and not worded:  # Fortran's exponent
            run = run.replace("D", "E")
        lines = run.split("\n")[:-1]
        kinds = dict.fromkeys(range(table.usual_cells), "U1") | dict.fromkeys(self.numbers, "f8")
        layout: Any = [(str(column), "O" if column in worded else kind) for column, kind in kinds.items()]
        try:
            with warnings.catch_warnings(action="ignore"):  # of lines that are all empty
                read = np.loadtxt(lines, layout, None, None if is_spaced else rows.separator, ndmin=1, quotechar='"')
        except ValueError:
            return None
        if len(read) != len(lines) or any(read[str(extra)].any() for extra in range(table.width, table.usual_cells)):
            return None
        cells = [[cell.strip() for cell in read[str(column)].tolist()] for column in worded]
        if '"' in run and any('"' in "".join(column) for column in cells):
            return None
        if mark == ",":
            cells = [[cell.translate(_SWAPPED_MARKS) for cell in column] for column in cells]
        values = np.array([read[str(column)] for column in self.numbers]).reshape(len(self.numbers), len(lines))
        return self._piece(np.arange(number, number + len(lines)), values, cells)


def _without_last_lines(lines: str) -> tuple[str, str]:
    end = len(lines)
    for _ in range(MOST_FOOTER_LINES):
        end = lines.rfind("\n", 0, max(end - 1, 0)) + 1
    while '"' in lines and lines.count('"', 0, end) % 2:  # a cell of several lines
        start = lines.rfind("\n", 0, lines.rfind('"', 0, end)) + 1
        if lines.count('"', start, end) % 2 or len(lines) - start > 10_000:
            return lines[:start], lines[start:]
        end = start
    return lines[:end], lines[end:]


def _in_order(by_position: NDArray[Any], columns: Sequence[int]) -> NDArray[Any]:
    """From the order of the file to that of `columns`."""
    positions = sorted(set(columns))
    return by_position if list(columns) == positions else by_position[np.searchsorted(positions, columns)]
