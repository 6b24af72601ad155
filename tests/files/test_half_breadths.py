import numpy as np
import pytest

from hullfatigue import read_offsets
from tests.files.forms import codes, every_form, refused, text
from tests.files.hulls import HALF_BREADTHS, NUMBERED, SECTIONS, sections, transposed

BARGE = {x: [(0, 0), (5, 0), (6, 2), (6, 4)] for x in (0, 40, 80)}
SPACINGS = {"station_spacing_m": 10, "waterline_spacing_m": 2}


def barge(header, stations=(0, 40, 80), cells="5,6,6"):
    return header + "\n" + "".join(f"{station},{cells}\n" for station in stations)


@every_form
@pytest.mark.parametrize("rows", [HALF_BREADTHS, transposed(HALF_BREADTHS)], ids=["stations", "waterlines"])
def test_every_form_either_way_round(write, form, rows):
    assert sections(read_offsets(write(form(rows)), notices=[])) == SECTIONS


@pytest.mark.parametrize("blank", ["", "\N{EN DASH}", "--"])
@pytest.mark.parametrize("form", [text, list])
def test_other_marks_for_no_hull(write, blank, form):
    rows = [[blank if cell == "-" else cell for cell in row] for row in HALF_BREADTHS]
    assert sections(read_offsets(write(form(rows)), notices=[])) == SECTIONS


def test_rows_may_stop_at_their_last_value_and_run_backwards(write):
    rows = transposed([HALF_BREADTHS[0], *HALF_BREADTHS[:0:-1]])
    assert sections(read_offsets(write(text([rows[0], *rows[:0:-1]])), notices=[])) == SECTIONS
    short = text(HALF_BREADTHS).replace(",-,-,-\n", "\n").replace(",-\n", "\n")
    assert sections(read_offsets(write(short), notices=[])) == SECTIONS


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        (barge("Half-breadths [m]\nStation,BL,WL 2 m,4 m WL", ("0 m", "40 m", "80 m")), {}),
        (barge("All dimensions in mm\nx/z,0,2000,4000", (0, 40000, 80000), "5000,6000,6000"), {}),
        (barge("Half-breadths in mm\nx [m],z=0 m,z=2 m,z=4 m", cells="5000,6000,6000"), {}),
        (barge("x,WL 0 m,WL 2 m,WL 4 m\nm,mm,mm,mm", cells="5000,6000,6000"), {}),
        (barge("Station,x [m],BL,WL 2 m,WL 4 m", ("AP,0", "5,40", "FP,80")), {"length_unit": "m"}),
        (barge("Station,x [m],BL,WL 2 m,WL 4 m", ("Transom,0", "5,40", "Stem,80")), {"length_unit": "m"}),
        (barge("x [m],BL,WL 2 m,WL 4 m,WL 6 m,WL 8 m", cells="5,6,6,,"), {"length_unit": "m"}),
        (barge("Station/WL,0,1,2", (0, 4, 8)), {"length_unit": "m", "bow": "+x", **SPACINGS}),
        (barge(",Waterlines,,\nStation,0,1,2", ("0 (AP)", 4, "8 (FP)")), {"length_unit": "m", **SPACINGS}),
        (barge(",0,2,4"), {"row_axis": "station", "station_unit": "m", "waterline_unit": "m", "length_unit": "m"}),
        ("Half-breadths (m)\nStation,0,4,8\nx [m],0,40,80\nBL,5,5,5\nWL 2 m,6,6,6\nWL 4 m,6,6,6\n", {}),
    ],
)
def test_a_table_that_says_it_all_gets_no_notice(write, content, keys):
    assert sections(read_offsets(write(content), **keys)) == BARGE


@pytest.mark.parametrize(
    "content",
    [
        barge("x [m],BL,WL 2.0,WL 4.0"),
        barge("x [m],BL,2000,4000"),
        barge("Lpp 80 m\nStation,BL,2000,4000", (0, 40000, 80000), "5000,6000,6000"),
        barge("x \\ z,0,2,4"),
    ],
)
def test_what_is_assumed_is_told(write, content):
    assert sections(read_offsets(write(content), notices=(notices := []))) == BARGE
    assert set(codes(notices)) == {"default-assumed"}


@pytest.mark.parametrize("rows", [NUMBERED, transposed(NUMBERED)])
def test_numbered_stations(write, rows):
    found = sections(read_offsets(write(text(rows).replace("9 1/2", "9½")), notices=[], **SPACINGS))
    assert (list(found), found[100]) == ([0, 5, 50, 95, 100], [(0, 2), (0.25, 4)])


def test_stations_that_count_from_the_bow(write):
    rows = [NUMBERED[0], ["FP", *NUMBERED[1][1:]], *NUMBERED[2:-1], ["AP", *NUMBERED[-1][1:]]]
    found = sections(read_offsets(write(text(rows)), notices=[], **SPACINGS))
    assert (list(found), found[0]) == ([0, 5, 50, 95, 100], [(0, 2), (0.25, 4)])


def test_a_wigley_hull_keeps_its_ends_and_its_volume(write):
    x_m, z_m = np.linspace(0, 100, 41), np.linspace(0, 6.25, 26)
    y_m = 5 * np.outer(1 - (x_m / 50 - 1) ** 2, 1 - (z_m / 6.25 - 1) ** 2)
    rows = [["Half-breadths [m]"], ["x/z", *z_m], *([x, *y] for x, y in zip(x_m, y_m, strict=True))]
    found = sections(read_offsets(write(text(rows))))
    areas = [2 * np.trapezoid(*np.transpose(points)) for points in found.values()]
    assert list(found) == x_m.tolist()
    assert np.trapezoid(areas, x_m) == pytest.approx(4 / 9 * 100 * 10 * 6.25, rel=2e-3)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (barge("x [m] / z [m],1,2,4"), "offsets-incomplete"),
        (barge("x [m] / z [m],0,2,4", cells="-,6,6"), "offsets-incomplete"),
        (barge("x [m] / z [m],0,2,Deck"), "input-unused"),
        (barge("x [m] / z [m],0,2,4") + "Half-breadths in feet\n", "footer-unread"),
    ],
)
def test_notices(write, content, code):
    read_offsets(write(content), length_unit="m", notices=(notices := []))
    assert code in codes(notices)


@pytest.mark.parametrize(
    ("content", "keys", "words"),
    [
        (barge(",0,2,4"), {}, ["stations or waterlines", "row_axis"]),
        (barge("Station,0,2,4"), SPACINGS, ["stations or waterlines"]),
        (barge("Station,BL,WL 2 m,WL 4 m"), {}, ["numbers or positions", "station_spacing_m"]),
        (barge("In metres\nx,BL,WL 2,WL 4"), {}, ["numbers or positions", "waterline_spacing_m"]),
        (barge("Half-breadths at waterlines (m)\nx [m],BL,WL 1,WL 2"), {}, ["numbers or positions"]),
        (barge("Barge 80 x 12 in m\nStation,BL,WL 2 m,WL 4 m"), {}, ["numbers or positions"]),
        (barge("Station,BL,1,2", ("Transom", "St 1", "St 8"), "3,4,5"), SPACINGS, ["row 2", "'Transom' is no station"]),
        ("Station No BL 1 2\nTransom 3 4 5\nAP 4 5 6\n1 5 6 6\n8 5 6 6\n", SPACINGS, ["'Transom' is no station"]),
        (barge("x [m] / z [m],0,2,4", (0, "Engine room bulkhead", 80)), {}, ["row 3", "is no station"]),
        (barge("x [m],BL,WL 0.5,WL 1.0"), {}, ["numbers or positions"]),
        (barge("x [m],BL,WL 2 m,WL 4"), {}, ["row 1, column 4", "has no unit"]),
        (barge("x [m],BL,WL 2 m,WL 4 m"), {"row_axis": "waterline"}, ["'BL' is no station"]),
        (barge("x [m] / z [m],0,2,4", cells="500,600,600"), {}, ["half-breadths have no unit"]),
        (barge("x [ft] / z [ft],0,2,4"), {}, ["half-breadths have no unit"]),
        (barge("x [m] / z [mm],0,2,4"), {}, ["0.004 m deep"]),
        (barge("z [m] / x [m],0,2,4"), {"length_unit": "m"}, ["4 m long"]),
        (barge("x [m] / z [m],0,2,4", (0, 40, 40)), {}, ["row 4, column 1", "repeats a station"]),
        (barge("x [m] / z [m],0,2,4", (0, 40, "FP")), {}, ["row 4", "write its x"]),
        (barge("Station/WL,0,1,2", ("AP", 1, 7, "FP")), SPACINGS, ["number of FP"]),
        (barge("x [m] / z [m],0,2,4", cells="5,,6"), {}, ["row 2, column 3", "hull around it"]),
        (barge("x [m] / z [m],0,2,4").replace("40,5,6,6", "40,,,"), {}, ["row 3", "hull around it"]),
        (barge("x [m] / z [m],0,2,4", cells="5,-6,6"), {}, ["negative"]),
        (barge("x [m] / z [m],0,2,4", cells="5,6-2-1,6"), {}, ["not a number"]),
        (barge("Heights of buttocks\nx [m] / z [m],0,2,4"), {}, ["'buttock'"]),
        ("x/z 0 2 4\n0 6 6\n40 5 6 6\n80 5 6 6\n", {}, ["row 2", 'write "-"']),
        (barge("x [m] / z [m],0,2,4"), {"stations": 21}, ["`stations` plays no part"]),
    ],
)
def test_doubts_are_refused(write, content, keys, words):
    with refused(*words):
        read_offsets(write(content), notices=[], **keys)
