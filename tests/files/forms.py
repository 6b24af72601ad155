"""One table, saved in the ways that people and programs save it."""

import re

import pytest

from hullfatigue import InvalidInputError


def text(rows, separator=",", cell=str):
    return "".join(separator.join(cell(value) for value in row) + "\n" for row in rows)


def with_comma(value):
    return str(value).replace(".", ",") if isinstance(value, float) else str(value)


def fortran(value):
    return f"{value:.8E}".replace("E", "D") if isinstance(value, float) else str(value)


FORMS = {
    "plain": text,
    "bom": lambda rows: text(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: text(rows, "\t").encode("utf-16"),
    "utf-16 unmarked": lambda rows: text(rows).encode("utf-16-be"),
    "code page": lambda rows: ("Расчёт усталости\n\n" + text(rows)).encode("cp1251"),
    "crlf": lambda rows: text(rows).replace("\n", "\r\n"),
    "cr": lambda rows: text(rows).replace("\n", "\r"),
    "no last line end": lambda rows: text(rows).rstrip(),
    "tabs": lambda rows: text(rows, "\t"),
    "spaces": lambda rows: text(rows, "   "),
    "spaces and decimal commas": lambda rows: text(rows, "  ", with_comma),
    "semicolons and decimal commas": lambda rows: text(rows, ";", with_comma),
    "quoted decimal commas": lambda rows: text(rows, ",", lambda value: f'"{with_comma(value)}"'),
    "quoted": lambda rows: text(rows, ",", lambda value: f'"{value}"'),
    "padded": lambda rows: text(rows, " , "),
    "declared separator": lambda rows: "sep=;\n" + text(rows, ";"),
    "fortran": lambda rows: text(rows, " ", fortran),
    "capitals": lambda rows: text(rows[:1]).upper() + text(rows[1:]),
    "title": lambda rows: "Hull 1234, issue B; draft\n\n" + text(rows),
    "comments": lambda rows: "# exported 2024-03-01\n" + text(rows) + "! the end\n",
    "header in a comment": lambda rows: "# " + text(rows, " "),
    "empty rows": lambda rows: "\n" + text(rows[:3]) + "\n  \n" + text(rows[3:]) + ",,\n\n",
    "last column empty": lambda rows: text([[*row, ""] for row in rows]),
    "first columns empty": lambda rows: text([["", "", *row] for row in rows]),
    "workbook": lambda rows: rows,
    "workbook away from A1": lambda rows: [["2024 survey"], [], *([None, None, *row] for row in rows)],
    "workbook of text": lambda rows: [[with_comma(value) for value in row] for row in rows],
}
every_form = pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)


def refused(*words):
    """The message has each of the words, in this order."""
    return pytest.raises(InvalidInputError, match=".*".join(map(re.escape, words)))


def codes(notices):
    return [notice["code"] for notice in notices]
