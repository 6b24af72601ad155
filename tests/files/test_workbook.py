import openpyxl
import pytest

from hullfatigue import read_series
from tests.files.forms import refused

pytestmark = pytest.mark.filterwarnings("ignore:.*states no unit:hullfatigue.FileWarning")


@pytest.fixture
def book(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for name, rows in {"Full": [["x"], [1], [2]], "Ballast": [["x", None, "y"], [3, None, 5], [4, None, 6]]}.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def test_several_sheets_need_a_choice(book):
    with refused("'Full', 'Ballast'", "sheet ="):
        read_series(book)
    with refused("did you mean 'Full'"):
        read_series(book, sheet="Ful")
    assert read_series(book, sheet="full")["stress_mpa"].tolist() == [1, 2]
    assert read_series(book, sheet=3, cell_range="C1:C3")["stress_mpa"].tolist() == [5, 6]


@pytest.mark.parametrize(("cell", "cause"), [("#REF!", "not a number"), ("=1+1", "never calculated")])
def test_a_faulty_cell_is_named(write, cell, cause):
    with refused("sheet 'Sheet', cell C4", cause):
        read_series(write([[], [None, "t", "x"], [None, 0, 1], [None, 1, cell], [None, 2, 3], [None, 3, 3]]))


def test_true_numbers_are_not_taken_for_thousands(write):
    assert read_series(write([["x"], ["0,5"], [1.234]]))["stress_mpa"].tolist() == [0.5, 1.234]


def test_a_damaged_workbook(write, book):
    with refused("not a sound .xlsx"):
        read_series(write(book.read_bytes()[:900], "cut.xlsx"))
