import tracemalloc
from datetime import datetime

import openpyxl
import pytest

from hullfatigue import read_details, read_scatter, read_series
from tests.files.forms import codes, refused
from tests.files.writers import SHEETS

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


def merged(tmp_path, rows, *ranges):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(tmp_path / "merged.xlsx")
    return tmp_path / "merged.xlsx"


@pytest.mark.parametrize("keys", [{}, {"cell_range": "A2:C5"}])
def test_a_cell_merged_down_holds_for_each_row(tmp_path, keys):
    rows = [["Hot spots"], ["name", "scf", "sn_curve"], ["A", 1.5, "den-1990:F"], ["B"], ["C", 2]]
    notices = []
    details = read_details(merged(tmp_path, rows, "A1:C1", "B3:B4", "C3:C5"), notices=notices, **keys)
    assert [(detail["scf"], detail["sn_curve"]) for detail in details] == [(s, "den-1990:F") for s in (1.5, 1.5, 2)]
    assert codes(notices) == ["default-assumed"]


def test_a_label_merged_over_the_row_of_units_is_only_a_label(tmp_path):
    path = merged(tmp_path, [["name", "thickness"], [None, "cm"], ["A", 3]], "A1:A2")
    assert read_details(path) == [{"name": "A", "thickness_mm": 30}]


def test_a_number_merged_across_columns_is_refused(tmp_path):
    with refused("cells B2:C2", "unmerge"):
        read_scatter(merged(tmp_path, [["Hs [m]/Tz [s]", 5, 6], [1, 10], [2, 3, 4]], "B2:C2"))


def test_a_sheet_without_the_table_is_named(book):
    with refused("sheet 'Sheet'", "another `sheet`"):
        read_series(book, sheet=1)


@pytest.mark.parametrize("suffix", SHEETS)
def test_every_format_has_dates_errors_and_merged_cells(tmp_path, suffix):
    path = tmp_path / f"book{suffix}"
    rows = [[None, datetime(2026, 3, 1, 23, 59, 59), 1.5], [None, datetime(2026, 3, 2), -2]]
    SHEETS[suffix](path, [[], [None, "time", "x [MPa]"], *rows])
    assert read_series(path) == {"stress_mpa": pytest.approx([1.5, -2]), "duration_s": 2}
    SHEETS[suffix](path, [["name", "scf"], ["A", 1.5], ["B", None]], ["B2:B3"])
    assert [detail["scf"] for detail in read_details(path, notices=[])] == [1.5, 1.5]
    SHEETS[suffix](path, [["Hs [m]/Tz [s]", 5, 6], [1, 10, 20], [2, 3, "#DIV/0!"]])
    with refused("cell C3", "#DIV/0!"):
        read_scatter(path)


def test_a_formula_without_a_value_in_ods(tmp_path):
    SHEETS[".ods"](tmp_path / "book.ods", [["Hs [m]/Tz [s]", 5, 6], [1, "=1+1", 20]])
    with refused("cell B2", "never calculated"):
        read_scatter(tmp_path / "book.ods")


def test_formatted_cells_in_the_last_column_take_no_memory(tmp_path):
    book = openpyxl.Workbook()
    for number in range(1, 2001):
        book.active.cell(number, 1, number % 7)
        book.active.cell(number, 16_384).number_format = "0.0"
    book.save(tmp_path / "wide.xlsx")
    tracemalloc.start()
    try:
        assert read_series(tmp_path / "wide.xlsx")["stress_mpa"].tolist() == [number % 7 for number in range(1, 2001)]
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()
