"""Logs of sea states, and scatter diagrams by wave direction."""

import json
from datetime import datetime, time
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_equal

from hullfatigue import read_log, read_scatter
from tests.files.forms import codes, every_form, refused, text

EXAMPLES = Path(__file__).parents[2] / "examples"
LOG = [
    ["time", "speed[m/s]", "course_deg", "Hs[ft]", "Tz[s]", "wave_from_deg", "condition"],
    ["2024-03-01T00:00", 9.26, 80.5, 10.0, 7.5, 270.5, "ballast"],
    ["2024-03-01T06:00", 4.63, 85.5, "NaN", 8.5, 280.5, "ballast"],
    ["2024-03-01T13:00+01:00", 0.0, 0.5, 0.0, 0.5, 0.5, "port"],
]


@every_form
def test_a_log(write, form):
    log = read_log(write(form(LOG)), notices=[])
    assert_equal(log["time_s"], 1709251200 + 3600 * np.array([0, 6, 12]))
    assert_allclose(
        [log["speed_knots"], log["hs_m"], log["period_s"]], [[18, 9, 0], [3.048, np.nan, 0], [7.5, 8.5, 0.5]]
    )
    assert (log["period_type"], log["condition"]) == ("tz", ["ballast", "ballast", "port"])


def test_other_labels_and_codes(write):
    rows = [
        [
            "Date",
            "Time UTC",
            "Ship heading (°T)",
            "Wind sea Hs (m)",
            "Hs swell (m)",
            "Swell Tp (s)",
            "Swell direction from",
            "In port",
            "Wind (kn)",
        ],
        ["2024-03-01", "0:00", 99, 2.5, 99, 14, 200, "", 20],
        ["2024-03-01", "00:30", 80, 2.5, 1.5, 14, 200, "Yes", 20],
    ]
    notices = []
    log = read_log(write(text(rows)), missing_values=[99], speed_knots=12, wave_from_deg=10, notices=notices)
    expected = {"course_deg": [99, 80], "hs_m": [2.5, 2.5], "swell_hs_m": [np.nan, 1.5], "swell_tp_s": [14, 14]}
    expected |= {"swell_from_deg": [200, 200], "in_port": [False, True], "time_s": [1709251200, 1709253000]}
    assert_equal(log, expected | {"speed_knots": 12, "wave_from_deg": 10})
    assert codes(notices) == ["input-unused", "default-assumed"]


@pytest.mark.parametrize(
    ("label", "times"),
    [("time_h", [0, 6]), ("Time [days]", [0, 0.25]), ("time", [datetime(1970, 1, 1), datetime(1970, 1, 1, 6)])],
)
def test_times_in_a_workbook(write, label, times):
    assert read_log(write([[label, "hs_m"], *([each, 2.5] for each in times)]))["time_s"].tolist() == [0, 21600]


def test_a_date_and_a_time_in_cells_of_their_own(write):
    rows = [["Date", "Time (local)", "hs_m"], *([datetime(1970, 1, 2), each, 2.5] for each in (time(0), None, time(6)))]
    notices = []
    assert_equal(read_log(write(rows), notices=notices)["time_s"], [86400, np.nan, 108_000])
    assert codes(notices) == ["default-assumed"]


def test_codes_for_one_column(write):
    log = read_log(write(text(LOG)), missing_values={"course_deg": 0.5})
    assert_equal([log["course_deg"][-1], log["wave_from_deg"][-1]], [np.nan, 0.5])


@pytest.mark.parametrize("label", ["Sea [ft]", "Sea, ft"])
def test_a_new_label_keeps_the_unit(write, label):
    path, notices = write(text(changed(0, 3, label), ";")), []
    assert read_log(path, labels={label: "Hs"})["hs_m"][0] == 3.048
    assert read_log(path, labels={label: "hs_m"}, notices=notices)["hs_m"][0] == 10
    assert codes(notices) == ["label-overridden"]


def changed(row, column, cell):
    rows = [list(each) for each in LOG]
    rows[row][column] = cell
    return rows


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (changed(3, 0, "2024-03-01T05:00"), ["row 4", "time_s runs backwards"]),
        (changed(2, 0, "01/03/2024 06:00"), ["either way round", "date_order"]),
        (changed(2, 0, "2024-02-30 06:00"), ["row 3", "is no time"]),
        (changed(0, 1, "speed"), ["'speed' has no unit"]),
        (changed(0, 5, "wave direction"), ["no column wave_from_deg", "from or to", "labels"]),
        (changed(0, 2, "heading"), ["no column course_deg", "whose direction"]),
        (changed(0, 6, "swell height (m)"), ["swell height", "ignore_columns"]),
        (changed(0, 6, "in_port"), ["row 2", "true or false"]),
        (changed(0, 1, "SOG (kn)"), ["no column speed_knots", "labels"]),
        (changed(2, 5, 999), ["row 3", "missing_values"]),
        (changed(0, 3, "height"), ["no header of a log"]),
    ],
)
def test_refusals(write, rows, words):
    with refused(*words):
        read_log(write(text(rows)), notices=[])


def test_a_case_continues_from_the_json_of_the_last(write, cli):
    header, *rows = (EXAMPLES / "data" / "voyage-log.csv").read_text().splitlines()
    case = (
        (EXAMPLES / "voyage.toml")
        .read_text()
        .replace("data/voyage-log", "log")
        .replace('"data/', f'"{EXAMPLES.as_posix()}/data/')
    )

    def run(some, content):
        write("\n".join([header, *some]), "log.csv")
        return cli("run", write(content, "case.toml"), "--json").stdout

    write(run(rows[:70], case), "january.json")
    continued, whole = json.loads(run(rows[70:], case.replace("# state", "state"))), json.loads(run(rows, case))
    for key in ("damage", "logged_damage", "remaining_life_years"):
        assert_allclose(*([detail[key] for detail in result["details"]] for result in (continued, whole)), 1e-12)
    assert json.loads(cli("inspect", EXAMPLES / "data" / "voyage-log.csv", "--json").stdout)["kind"] == "log"


BY_DIRECTION = [["hs_m", "tp_s", "direction", "count"], [1, 7, "N", 10], [1, 7, "wsw", 20], [3, 9, 247.5, 5]]


def test_a_scatter_diagram_by_direction(write):
    notices = []
    scatter = read_scatter(write(text(BY_DIRECTION)), course_deg=75, notices=notices)
    assert (scatter["wave_from_deg"].tolist(), scatter["course_deg"]) == ([0, 247.5], 75)
    assert scatter["occurrences"].tolist() == [[[10, 0], [0, 0]], [[20, 0], [0, 5]]]
    assert codes(notices) == ["default-assumed"]
    with refused("given twice", "course_deg"):
        read_scatter(write(text(BY_DIRECTION)), notices=[])
    with refused("no column wave_from_deg"):
        read_scatter(write(text(BY_DIRECTION)), course_deg=75, labels={"direction": "waves to"})


def test_directions_that_would_be_misread(write):
    with refused("may number the sectors"):
        read_scatter(write("hs_m,tp_s,sector,count\n1,7,1,10\n1,7,4,20\n"), course_deg=75, notices=[])
    notices = []
    read_scatter(write("hs_m,tp_s,wave_from_deg,count\n1,7,0,10\n3,9,90,20\n"), notices=notices)
    assert notices[0]["severity"] == "warning"
