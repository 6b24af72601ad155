"""Rows of a text file: CSV, TSV or columns between spaces."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from hullfatigue.files import text, units
from hullfatigue.files.source import Source
from hullfatigue.files.tables.numbers import Notation, is_number
from hullfatigue.files.tables.rows import HEAD_ROWS, Row, given_notation

SPACES = " "
SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", SPACES: "spaces"}

# A spreadsheet's error values start like comments, and are not.
_COMMENT = re.compile(r"\s*(?:(?!#(?:[A-Z/0]+[!?]|N/A|NV\b|#{2,}[,;\t]))#+|%|!|//|```|sep=.\s*$|[-=_*]{4,}[-=_*\s]*$)")
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+)')
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+([eEdD][+-]?\d+)?")
_MOST_LINES_IN_A_CELL = 20


class DelimitedRows:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._margin = 0
        start = list(itertools.islice(text.lines(source), 3 * HEAD_ROWS))
        notation = given_notation(source)
        self.separator = source.choice("separator", SEPARATORS) or _separator(source, start, notation)
        counts = Counter(len(line.split()) for line in start[len(start) // 2 :] if line.strip())
        self._usual_words = counts.most_common(1)[0][0] if counts else 0
        self.head = list(itertools.islice(self, HEAD_ROWS))
        cells = (cell for row in self.head if not row.is_comment for cell in row.cells[:HEAD_ROWS])
        self.notation = notation or Notation.seen_in(cells, None if self.separator in ";\t" else ".")

    def __iter__(self) -> Iterator[Row]:
        return self.split(text.lines(self.source), 1)

    def split(self, lines: Iterable[str], first_number: int) -> Iterator[Row]:
        numbered = enumerate(lines, first_number)
        for number, line in numbered:
            comment = _COMMENT.match(line)
            if comment:
                cells = self._cells(line[comment.end() :].replace('"', ""))
            else:
                cells = self._cells(self._whole(line, number, numbered) if '"' in line else line)
            if any(cells) or line == '""':  # how a lone column's empty cell is written
                margin = 0 if any(cells[: self._margin]) else self._margin
                yield Row(number, cells[margin:] or [""], bool(comment))

    def drop_margin(self) -> None:
        """Passes over the empty first columns of a table that did not start in a sheet's column A."""
        filled = [row.cells for row in self.head if not row.is_comment and sum(map(bool, row.cells)) > 1]
        self._margin += min((cells.index(next(filter(None, cells))) for cells in filled), default=0)
        self.head = list(itertools.islice(self, HEAD_ROWS))

    def _whole(self, line: str, number: int, following: Iterator[tuple[int, str]]) -> str:
        """A cell in quotes may go on over several lines."""
        for _ in range(_MOST_LINES_IN_A_CELL):
            if not (line.count('"') % 2 and re.search(rf'(^|[{self.separator}])\s*"([^"]|"")*$', line)):
                return line
            line += " " + next(following, (0, ""))[1]
        raise self.source.invalid("has a quotation mark that is never closed; close it", self.place(number))

    def _cells(self, line: str) -> list[str]:
        if self.separator == SPACES:
            return self._between_spaces(line)
        if '"' not in line:
            return [cell.strip() for cell in line.split(self.separator)]
        try:
            return [cell.strip() for cell in next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))]
        except csv.Error as error:
            raise self.source.invalid(f"is not a table: {error}") from None

    def _between_spaces(self, line: str) -> list[str]:
        if '"' in line:
            return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
        cells = line.split()
        if len(cells) > self._usual_words > 1:  # aligned columns, whose labels may have single spaces
            aligned = re.split(r"\s{2,}|\t", line.strip())
            return aligned if len(aligned) == self._usual_words else cells
        return cells

    def place(self, row: int, column: int | None = None) -> str:
        return f"row {row}" if column is None else f"row {row}, column {self._margin + column + 1}"

    def describe(self) -> str:
        mark = ", decimal comma" if self.notation.decimal_mark == "," else ""
        return f"text separated by {SEPARATORS[self.separator]}{mark}"


def _separator(source: Source, start: list[str], notation: Notation | None) -> str:
    if start and (declared := re.fullmatch(r"sep=([,;\t|]) *", start[0])):
        return declared[1]
    lines = [_QUOTED.sub('"0"', line) for line in start if line.strip() and not _COMMENT.match(line)]
    with_digits = [line for line in lines if re.search(r"\d", line)] or lines
    body = with_digits[len(with_digits) // 2 :]  # titles are at the top

    def is_common(separator: str) -> bool:
        return 2 * sum(separator in line for line in body) > len(body)

    if is_common(";"):
        return ";"
    if is_common("\t") and not any(re.search(r",\t|\t,", line) for line in body):
        return SPACES if any(map(_has_spaced_numbers, with_digits)) else "\t"
    if is_common(",") and not _commas_are_decimal(source, start, body, notation):
        return ","
    return "|" if is_common("|") else SPACES


def _has_spaced_numbers(line: str) -> bool:
    """Whether tabs and spaces both separate."""
    cells = (cell.split() for cell in line.split("\t") if not is_number(cell.strip()))
    return any(len(parts) > 1 and all(map(is_number, parts)) for parts in cells)


def _commas_are_decimal(source: Source, start: list[str], body: list[str], notation: Notation | None) -> bool:
    """As in "0,5 1,25". A lone "1,25" may as well be two whole numbers."""
    if not all(_DECIMAL_COMMA.fullmatch(word) for line in body for word in line.split() if "," in word):
        return False
    if notation:
        return notation.decimal_mark == ","
    commas = Counter(line.count(",") for line in body).most_common(1)[0][0]
    above = itertools.takewhile(lambda line: not any(map(_DECIMAL_COMMA.fullmatch, line.split())), start)
    header = [line for line in above if line.strip()][-1:]
    if header and header[0].count(",") == commas:
        names = [name.strip() for name in header[0].split(",")]
        is_label_and_unit = len(names[-1]) > 1 and units.is_unit(names[-1]) and not units.is_unit(names[0])
        return is_label_and_unit and len(names) == 2 and bool(names[0])  # "Stress, MPa"
    if (header and not _COMMENT.match(header[0])) or any(len(line.split()) > 1 for line in body):
        return True
    problem = f"{body[0].strip()!r} may be one number or two"
    raise source.invalid(f'{problem}; give decimal_mark = "," for one, or separator = "," for two')
