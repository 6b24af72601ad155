"""Words and statistics under a table, which are not its data."""

import re
from collections.abc import Iterable, Iterator, Sequence

from hullfatigue.files.tables.labels import Label, is_detail_name, is_total, with_id_as_name
from hullfatigue.files.tables.rows import Row, Rows, is_value

MOST_FOOTER_LINES = 30

_FIRST_ROWS = 3  # which show what the data look like
_LETTERS = re.compile(r"[^\W\d_]{2}|\*\*")
_CLASS = re.compile(r"[\W\d]*\d[\W\d]*(to[\W\d]*)?([ms]|deg)?")
_STATISTIC = re.compile(
    r"((min|max)(imum)?|mean|average|avg|median|st(d|dev|andard)|rms|range|variance|samples|rows|count|mittel(wert)?)"
    r"\b\D*|.*:",
    re.IGNORECASE,
)
# What a reader heeds in a title.
_TELLING = re.compile(
    r"encounter|head (sea|wave)|cumul|exceed|limit|bound|strain|[μµ]ε|\b(feet|ft|[kg]pa|pa|psi|ksi|cm|hz)\b|\bx ?10",
    re.IGNORECASE,
)


def _is_figure(cell: str) -> bool:
    return bool(cell and (is_value(cell) or (len(cell) < 50 and _CLASS.fullmatch(cell))))


def telling_word(footer: str, stated: str) -> str | None:
    """One that may change what the table means, and is not among the `stated` words."""
    return next(
        (found[0] for found in _TELLING.finditer(footer[:5000]) if found[0].lower() not in stated.lower()), None
    )


class Footer:
    def __init__(self, rows: Rows, labels: Sequence[str], data: Sequence[Row], width: int, *, is_spaced: bool) -> None:
        first = data[:_FIRST_ROWS]
        self._rows, self._is_spaced, self._first_row = rows, is_spaced, first[0].number
        self._figures = [i for i in range(width) if 2 * sum(_is_figure(row.cell(i)) for row in first) > len(first)]
        self._has_names = any(row.cell(0) for row in first) and 0 not in self._figures
        self._has_names |= any(is_detail_name(Label.of(cell)) for cell in with_id_as_name(list(labels)))
        self.found: list[Row] = []

    def removed_from(self, rows: Iterable[Row]) -> Iterator[Row]:
        """Rows that look like a footer are passed on after all, if data follow them."""
        held: list[Row] = []
        last_number = None
        for row in rows:
            is_apart = bool(held) or (last_number is not None and row.number > last_number + 1)
            last_number = row.number
            if (held and row.is_comment) or (len(held) < MOST_FOOTER_LINES and self._may_be(row, is_apart=is_apart)):
                held.append(row)
            else:
                yield from held
                held.clear()
                yield row
        self.found = held

    def _may_be(self, row: Row, *, is_apart: bool) -> bool:
        first = next(filter(None, row.cells), "")
        if row.is_comment or row.number <= self._first_row or not self._figures or first.startswith("#"):
            return False
        if not _LETTERS.search(" ".join(row.cells)) or is_total(first) or all(map(is_value, row.cells)):
            return False
        figures = sum(_is_figure(row.cell(column)) for column in self._figures)
        if self._has_names:  # a detail may leave its figures empty
            is_sentence = row.width == 1 and (":" in first or first.endswith(".") or first.count(" ") > 2)
            return is_apart and not figures and (is_sentence or self._is_spaced)
        if any(map(self._rows.notation.is_own_word, row.cells)):
            return False
        is_sparse = is_apart and figures <= len(self._figures) / 2 and not any(map(str.isdigit, first))
        return not figures or is_sparse or bool(_STATISTIC.fullmatch(first))
