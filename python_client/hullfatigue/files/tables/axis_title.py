"""A matrix whose rows have their title outside the corner: in a column of its own, or in a row under the header."""

import itertools
from collections.abc import Callable, Iterable, Iterator

from hullfatigue.files.tables.labels import is_total, is_unit_row
from hullfatigue.files.tables.rows import Row, Rows


def with_title_in_corner(rows: Rows, is_tick: Callable[[str], bool]) -> Rows:
    """The rows as they are, unless they are of such a matrix."""
    for header, lone in itertools.pairwise(rows.head):
        if header.cell(0) and lone.width == 1 and not lone.is_comment and _has_ticks(header, 1, is_tick):
            if is_tick(lone.cells[0]) or is_unit_row(lone.cells) or lone.number > header.number + 1:
                break
            return _RewrittenRows(rows, header.number, lone.cells[0], lone_row=lone.number)
    beside = next((row for row in rows.head if not row.cell(0) and _has_ticks(row, 2, is_tick)), None)
    if beside is None:
        return rows
    below = (row for row in rows.head if row.number > beside.number and not row.is_comment)
    body = itertools.takewhile(lambda row: is_tick(row.cell(1)), below)
    titles = list(dict.fromkeys(row.cell(0) for row in body if row.cell(0) and not is_total(row.cell(0))))
    # A title may run over two cells, as "Hs" and "[m]". Any other words are the names of rows.
    if not titles or is_tick(titles[0]) or not all(is_unit_row([more]) for more in titles[1:]):
        return rows
    return _RewrittenRows(rows, beside.number, " ".join(titles), margin=1)


def _has_ticks(row: Row, first: int, is_tick: Callable[[str], bool]) -> bool:
    ticks = [cell for cell in row.cells[first : row.width] if not is_total(cell)]
    return not is_tick(row.cell(first - 1)) and bool(ticks) and all(map(is_tick, ticks))


class _RewrittenRows:
    def __init__(self, rows: Rows, header_row: int, title: str, *, margin: int = 0, lone_row: int = 0) -> None:
        self.source, self.notation = rows.source, rows.notation
        self._rows, self._header_row, self._title = rows, header_row, title
        self._margin, self._lone_row = margin, lone_row
        self.head = list(self._rewritten(rows.head))

    def __iter__(self) -> Iterator[Row]:
        return self._rewritten(self._rows)

    def _rewritten(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            cells = row.cells[self._margin :] or [""]
            if row.number == self._header_row:
                yield row._replace(cells=[" \\ ".join(filter(None, (self._title, cells[0]))), *cells[1:]])
            elif row.number > self._header_row and is_total(row.cell(0)):
                yield row._replace(cells=[row.cells[0], *cells[1:]])
            elif row.number != self._lone_row:
                is_whole = row.cell(0) and (row.number < self._header_row or row.width == 1)
                yield row if is_whole else row._replace(cells=cells)

    def place(self, row: int, column: int | None = None) -> str:
        return self._rows.place(row, None if column is None else column + self._margin)

    def describe(self) -> str:
        return self._rows.describe()
