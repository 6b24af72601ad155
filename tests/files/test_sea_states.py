"""Scatter diagrams from class limits, from titles outside the corner, and from lists of sea states."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hullfatigue import read_scatter
from tests.files.forms import codes, refused, text
from tests.files.writers import SHEETS
from tests.methods.spectral.inputs import make_request

CELLS = [[10, 20, 5], [5, 30, 15], [0, 5, 10]]
SEA = {"spectrum": "bretschneider", "spreading_exponent": 2}


def read(path, **keys):
    notices = []
    return read_scatter(path, notices=notices, **keys), notices


def matrix(corner, periods, heights, title=()):
    return [*title, [corner, *periods], *([hs, *row] for hs, row in zip(heights, CELLS, strict=True))]


def long(header, hs, period):
    return [header, *([*hs(i), *period(j), count] for (i, j), count in np.ndenumerate(CELLS))]


OUTSIDE = [[None, None, "Tz (s)"], [None, None, 6.5, 7.5, 8.5], ["Hs (m)", 0.5, *CELLS[0]]]
OUTSIDE += [[None, 1.5, *CELLS[1]], [None, 2.5, *CELLS[2]]]


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        (matrix("Hs lower limit (m)/Tz lower limit (s)", [6, 7, 8], [0, 1, 2]), {}),
        (matrix("Hs upper bound [cm]/Tz [s]", [6.5, 7.5, 8.5], [100, 200, 300]), {}),
        (matrix("Hs (m)/Tz (s)", [7, 8, 9], [1, 2, 3], [["Classes are given by their upper limits"]]), {}),
        (matrix("Hs (m)/Tz (s)", [6.5, 7.5, 8.5], [1, 2, 3], [["Hs: upper limits; Tz: mid points"]]), {}),
        (matrix("Hs (m)/Tz (s)", [6.5, 7.5, 8.5], [0.5, 1.5, 2.5], [["Lower North Sea, 1990 to 2020"]]), {}),
        (matrix("Hs (m)/Tz (s)", ["<7", "<8", "<9"], ["<1", "<2", ">2"]), {}),
        (matrix("Hs (m)/Tz (s)", [6, 7, 8], [0, 1, 2]), {"class_limits": "lower"}),
        ([*matrix("Hs (m)/Tz (s)", [6.5, 7.5, 8.5], [0.5, 1.5, 2.5]), [], ["Source: buoy 7, 2024"]], {}),
        (
            long(
                ["hs_min_m", "hs_max_m", "tz_from_s", "tz_to_s", "count"],
                lambda i: [i, i + 1],
                lambda j: [6 + j, 7 + j],
            ),
            {},
        ),
        (long(["Hs lower [m]", "Tz upper limit [s]", "hours"], lambda i: [i], lambda j: [7 + j]), {}),
        (matrix("Hs (m)/Tz (s)", [6.5, 7.5, 8.5], [0.5, 1.5, 2.5], [["Upper bound estimate of the climate"]]), {}),
        (matrix("Hs (m)/Tz (s)", [7, 8, 9], [1, 2, 3], [["Middle East Gulf, upper limits"]]), {}),
        (matrix("Hs (m)/Tz (s)", [7, 8, 9], [1, 2, 3], [["Hs, Tz: upper limits"]]), {}),
        (matrix("Hs <= (m)/Tz <= (s)", [7, 8, 9], [1, 2, 3]), {}),
        (matrix(None, [6.5, 7.5, 8.5], [0.5, 1.5, 2.5], [["Hs (m)", "Tz (s)"]]), {}),
        ([["Tz (s)", 6.5, 7.5, 8.5], ["Hs (m)"], *matrix("", [], [0.5, 1.5, 2.5])[1:]], {}),
        *(
            (long(["hs_m", "tz_s", label], lambda i: [i + 0.5], lambda j: [j + 6.5]), {})
            for label in ("Time [h]", "Hours per year", "Duration [years]", "No.")
        ),
        (long(["hs_min", "hs_max", "tz_min", "tz_max", "n"], lambda i: [i, i + 1], lambda j: [6 + j, 7 + j]), {}),
        (OUTSIDE, {}),
        ([*OUTSIDE, ["Total", 4.5, 15, 55, 30]], {}),
    ],
)
@pytest.mark.parametrize("as_text", [True, False])
def test_the_same_diagram(write, rows, keys, as_text):
    rows = [[cell.item() if isinstance(cell, np.generic) else cell for cell in row] for row in rows]
    content = text(rows, ";" if ";" not in str(rows) else ",", lambda cell: "" if cell is None else str(cell))
    scatter, notices = read(write(content if as_text else rows), **keys)
    assert (scatter["hs_m"].tolist(), scatter["periods_s"].tolist()) == ([0.5, 1.5, 2.5], [6.5, 7.5, 8.5])
    assert (scatter["occurrences"].tolist(), scatter["period_type"]) == (CELLS, "tz")
    assert {notice["severity"] for notice in notices} <= {"note"}


@pytest.mark.parametrize("suffix", SHEETS)
def test_titles_that_are_merged_along_their_axes(tmp_path, suffix):
    SHEETS[suffix](path := tmp_path / f"site{suffix}", OUTSIDE, ["C1:E1", "A3:A5"])
    assert read(path)[0]["occurrences"].tolist() == CELLS


def test_a_sheet_with_several_tables_says_where_they_are(write):
    path = write([["Site", "North"], [], ["Hours"], *OUTSIDE, [], ["Power"], *OUTSIDE])
    with refused("several tables", "A3:E8 ('Hours'), A10:E15 ('Power')", "`cell_range`"):
        read(path)
    assert read(path, cell_range="A3:E8")[0]["occurrences"].tolist() == CELLS


def test_sums_below_each_limit_are_refused(write):
    with refused("cumulative"):
        read(write("Hs (m)/Tz (s),<7,<8,<9\n<1,10,30,35\n<2,15,65,85\n<3,15,70,100\n"))


@pytest.mark.parametrize("label", ["direction_deg", "Wind [m/s]", "P [hPa]", "frequency_hz", "year", "gamma", "mark"])
def test_another_quantity_is_never_the_count(write, label):
    scatter, notices = read(write(f"hs_m,tp_s,{label}\n1.2,6.1,350\n1.4,6.3,180\n4.2,9.0,5\n"))
    assert scatter["occurrences"].tolist() == np.eye(3).tolist()
    assert ("column-assumed" in codes(notices)) == (label == "mark")


def test_classes_with_one_column_of_an_unknown_label_still_open(write):
    path = write(text(long(["hs_m", "tz_s", "January"], lambda i: [i + 0.5], lambda j: [j + 6.5])))
    scatter, notices = read(path)
    assert (scatter["occurrences"].tolist(), codes(notices)) == (CELLS, ["column-assumed"])
    assert read(path, column="January")[1] == []
    assert read(path, column=False)[0]["occurrences"].tolist() == np.ones((3, 3)).tolist()


def test_a_buoy_with_its_codes(write):
    rows = [
        "10 99.00 99.00 99.00 999",
        "20  1.07  8.30 99.00 295",
        "30    MM    MM    MM  MM",
        "40  2.50  9.10 99.00  99",
    ]
    path = write(
        "#YY  MM DD hh mm  WVHT   DPD   APD MWD\n#yr  mo dy hr mn m sec sec degT\n"
        + "".join(f"2019 08 01 00 {row}\n" for row in rows)
    )
    scatter, notices = read(path, course_deg=0)
    assert (scatter["hs_m"].tolist(), scatter["periods_s"].tolist(), scatter["period_type"]) == (
        [1.07, 2.5],
        [8.3, 9.1],
        "tp",
    )
    assert (scatter["wave_from_deg"].tolist(), scatter["occurrences"].sum()) == ([99, 295], 2)
    assert "2 more rows lack a value" in str(notices)
    assert "record-short" in codes(notices)
    with refused("row 3, column 1", "no sea has", "missing_values"):
        read(write("hs_m,tz_s\n1.2,6\n-1,7\n"))


def test_the_hour_of_the_day_is_no_weight_and_the_fuller_period_is_read(write):
    rows = [["2024-01-01", 6 * index, 6.1 - index, 9.3, "" if index else 7] for index in range(4)]
    scatter, _ = read(path := write(text([["date", "hours", "hs_m", "tp_s", "tz_s"], *rows])))
    assert (scatter["occurrences"].tolist(), scatter["period_type"]) == ([[1]] * 4, "tp")
    assert "record-gaps" in codes(read(path, period_type="tz")[1])


def hindcast(count):
    rng = np.random.default_rng(5)
    hs_m = 0.1 + 2.2 * rng.weibull(1.4, count)
    return (
        hs_m,
        (3 + 2.2 * np.sqrt(hs_m)) * rng.lognormal(0, 0.17, count),
        rng.vonmises(4, 8, count) % (2 * np.pi) * 57.29,
    )


@pytest.mark.parametrize("slope", [3, 5])
@pytest.mark.parametrize("keys", [{}, {"course_deg": 200}, {"spectrum": "torsethaugen"}], ids=str)
def test_classes_change_the_damage_of_a_list_by_under_one_percent(client, write, slope, keys):
    hs_m, periods_s, from_deg = hindcast(400)
    path = write(text([["hs_m", "tp_s", "direction_deg"], *np.transpose([hs_m, periods_s, from_deg]).tolist()]))
    scatter, notices = read(path, **SEA | keys)
    assert "sea-states-binned" in codes(notices)

    def damage(scatter):
        return client.spectral(
            **make_request(scatter=scatter, sn_curve={"segments": [{"slope": slope, "log_a": 12}]})
        ).damage

    def alone(hs, period, direction):
        sea = SEA | keys | {"hs_m": [hs], "periods_s": [period], "period_type": "tp"}
        by_direction = {"wave_from_deg": [direction], "occurrences": [[[1]]]}
        return sea | (by_direction if "course_deg" in keys else {"occurrences": [[1]]})

    expected = np.mean([damage(alone(*row)) for row in zip(hs_m, periods_s, from_deg, strict=True)], axis=0)
    assert_allclose(damage(scatter), expected, rtol=0.01)
