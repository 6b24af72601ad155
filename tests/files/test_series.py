import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from hullfatigue import FileWarning, read_series, read_series_pieces
from tests.files.forms import codes, every_form, refused, text, with_comma

pytestmark = pytest.mark.filterwarnings("ignore:.*states no unit:hullfatigue.FileWarning")

STRESSES = [0.5, -12.25, 130.125, 7.0, -0.001, 1500.5, 3.5, -8.75, 2.25, 9.5]
ROWS = [["time_s", "stress_mpa"], *([0.25 * index, stress] for index, stress in enumerate(STRESSES))]


def stresses(path, column=None, **options):
    return np.concatenate(list(read_series_pieces(path, column, **options)))


@every_form
def test_every_form_gives_the_same_record(write, form):
    record = read_series(write(form(ROWS)))
    assert record["stress_mpa"].tolist() == STRESSES
    assert record["duration_s"] == pytest.approx(2.5)


@pytest.mark.parametrize("column", ["Deck [MPa]", "deck", "DECK", 3, "3"])
def test_column_by_label_or_number(write, column):
    assert stresses(write("Time [s] Side [MPa] Deck [MPa]\n0 1 2\n1 3 4\n"), column).tolist() == [2, 4]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1.5\n-2\n3e1\n", [1.5, -2, 30]),
        ("0.1 5\n0.2 7\n0.3 6\n", [5, 7, 6]),
        ("hot spot stress\n1,5\n2,5\n", [1.5, 2.5]),
        ("Stress, MPa\n1,5\n2,5\n", [1.5, 2.5]),
        ("time,101\n0,4\n1,5\n", [4, 5]),
        ("0.1 5\t\n0.2\t7\n0.3 \t6\n", [5, 7, 6]),
        ("1.5D+01\n0.25-101\n\u22122\n", [15, 0.25e-101, -2]),
        ("t;x\n0;1.234,5\n1;2.000\n2;1 200,5\n", [1234.5, 2000, 1200.5]),
        ("Stress [kPa]\n1000\n2000\n", [1, 2]),
        ("t,stress\ns,Pa\n0,1e6\n1,2e6\n", [1, 2]),
        ("t,stress\n,kPa\n0,1000\n1,2000\n", [1, 2]),
        ("Time s   Deck stress kPa\n0   1000\n1   2000\n", [1, 2]),
        ("kPa\n1000\n2000\n", [1, 2]),
        ("t,x\n0,1\n1,\n2,NaN\n3,#N/A\n4,5\n", [1, np.nan, np.nan, np.nan, 5]),
        ('x\nNaN\n1\n""\n2\n', [np.nan, 1, np.nan, 2]),
    ],
)
def test_reads(write, content, expected):
    assert_allclose(stresses(write(content)), expected, rtol=1e-15)


@pytest.mark.parametrize(
    ("content", "words", "keys", "expected"),
    [
        ("1,25\n3,75\n", ["one number or two", "decimal_mark"], {"decimal_mark": ","}, [1.25, 3.75]),
        ("t;x\n0;1,234\n1;5,678\n", ["row 2, column 2", "decimal_mark"], {"decimal_mark": "."}, [1234, 5678]),
        ("t;x\n0,5;1.234\n1,5;2\n", ["row 2, column 2", "decimal_mark"], {"decimal_mark": ","}, [1234, 2]),
        ("a,b\n3,1\n1,2\n", ["several columns", "`column`"], {"column": "b"}, [1, 2]),
        ("M [kNm]\n1000\n2000\n", ["kNm", "`scale`"], {"scale": 0.002}, [2, 4]),
        ("# all in kPa\nx\n1000\n2000\n", ["kPa", "unit ="], {"unit": "kPa"}, [1, 2]),
        ("stress_kpa_1\n1000\n2000\n", ["kpa", "unit ="], {"unit": "kPa"}, [1, 2]),
        ("t,x\n1,5\n0,6\n", ["row 3, column 1", "earlier"], {"time_column": False, "column": 2}, [5, 6]),
    ],
)
def test_an_ambiguous_file_names_the_key_that_settles_it(write, content, words, keys, expected):
    with refused(*words):
        stresses(write(content))
    assert_allclose(stresses(write(content), **keys), expected)


@pytest.mark.parametrize(
    ("content", "keys", "words"),
    [
        ("x\n#DIV/0!\n1\n2\n", {}, ["row 2, column 1", "#DIV/0!"]),
        ("x\nabout 1.5\n1\n2\n", {}, ["row 2"]),
        ("t,x\n2024-03-01 10:00:00,bad\n2024-03-01 10:00:01,1\n", {}, ["row 2, column 2"]),
        ("t,x\n0,1\n1,2\nMax,3\n2,3\n", {}, ["row 4, column 1"]),
        ("t a b\n0 1 2\n1 2\n2 3 4\n3 4 5\n", {"column": "a"}, ["row 3", "2 cells"]),
        ("t,x\n0,1\n1,2,5\n2,3\n3,4\n", {}, ["row 3", "3 cells"]),
        ('t,x\n0,1\n1,"2\n2,3\n', {}, ["row 3", "quotation mark"]),
        ("t,x\n0,1\n", {"column": 1}, ["is the time"]),
        ("t,deck\n0,1\n", {"column": "dek"}, ["did you mean 'deck'"]),
        ("t,x\n0,1\n", {"column": 0}, ["from 1 to 2"]),
        ("t,x,X\n0,1,2\n", {"column": "x "}, ["both give"]),
        ("x\n1\n", {"units": "Pa"}, ["did you mean 'unit'"]),
        ("x\n1\n", {"sheet": "A"}, ["`sheet` plays no part"]),
        ("x\n1\n", {"encoding": "klingon"}, ["`encoding`"]),
        ("t,x\n", {}, ["no rows"]),
        ("", {}, ["is empty"]),
        (b"\xd0\xcf\x11\xe0 an old workbook", {}, ["not a sound .xls workbook"]),
    ],
)
def test_refuses(write, content, keys, words):
    with refused("table.csv", *words):
        stresses(write(content), **keys)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("t,x\n0,1\n1,2\n2,3\n4,4\n", "time-gap"),
        ("x\n1\n2\n\n3\n4\n", "rows-left-out"),
        ("t,x\n0,1\n1,2\n2,3\n3,4\nTotal,10\n", "rows-left-out"),
        ("time,x\n1 May,1\n2 May,2\n3 May,3\n4 May,4\n", "input-unused"),
    ],
)
def test_tells_what_it_passed_over(write, content, code):
    notices = []
    assert stresses(write(content), notices=notices, unit="MPa").tolist() == [1, 2, 3, 4]
    assert codes(notices) == [code]
    with pytest.warns(FileWarning):
        stresses(write(content), unit="MPa")


def test_several_channels_with_timestamps(write):
    path = write("when,deck [kPa],side\n2024-03-01T23:59:59,1000,2\n2024-03-02T00:00:01,3000,4\n")
    record = read_series(path, "*")
    assert record["stress_mpa"].tolist() == [[1, 3], [2, 4]]
    assert (record["detail_names"], record["duration_s"]) == (["deck", "side"], 4)


def test_a_time_without_a_unit_gives_no_duration(write):
    path = write("time,x\n0,1\n500,2\n")
    assert "duration_s" not in read_series(path)
    assert read_series(path, time_unit="ms")["duration_s"] == 1


def test_a_long_file_needs_little_memory_and_keeps_its_row_numbers(write):
    values = np.arange(400_000) % 977 / 8
    lines = [f"{index},{value},{'x' * 60}\n" for index, value in enumerate(values.tolist())]
    lines[150_000] = "150000,,x\n"
    values[150_000] = np.nan
    path, start = write("t,x,note\n" + "".join(lines) + "400000,oops,x\n"), 0
    tracemalloc.start()
    try:
        with refused("row 400002, column 2"):
            for piece in read_series_pieces(path):
                assert_array_equal(piece, values[start : start + piece.size])
                start += piece.size
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 2
    finally:
        tracemalloc.stop()
    assert start > 399_000


def test_any_number_comes_back_exactly(write):
    @settings(max_examples=40)
    @given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=30), st.booleans())
    def check(values, is_german):
        rows = [["t", "x"], *([index + 0.5, value] for index, value in enumerate(values))]
        assert stresses(write(text(rows, ";", with_comma) if is_german else text(rows))).tolist() == values

    check()


def test_every_column_leaves_out_remarks_but_not_a_dead_channel(write):
    notices = []
    record = read_series(write("t,a,b,note\n0,1,,checked\n1,2,,checked\n"), "*", unit="MPa", notices=notices)
    assert (record["detail_names"], codes(notices)) == (["a", "b"], ["input-unused"])
