import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hullfatigue import LoggerFiles
from tests.files.forms import refused
from tests.files.writers import WRITERS
from tests.methods.monitoring.inputs import CURVE, START_S, damage_of, make_record, part
from tests.results import warnings

RECORD = make_record(minutes=6)
RECORD["stress_mpa"] = np.round(RECORD["stress_mpa"] * 16) / 16  # which every format holds exactly
DAMAGE = [damage_of(own) for own in RECORD["stress_mpa"]]
THIRDS = {"log-9": slice(600), "log-10": slice(600, 1200), "a-log": slice(1200, None)}
CASE = """method = "monitoring"
sn_curve = { segments = [{ slope = 3, log_a = 12.164 }] }
stress_mpa = { file = %s, column = "*" }
"""


def iso(times_s):
    return np.datetime_as_string(np.round(1000 * times_s).astype("datetime64[ms]"))


@pytest.fixture
def log(write):
    def save(name, which, stamps=iso, header="time,port [MPa],starboard [MPa]", order=slice(None)):
        own = part(RECORD, which)
        rows = zip(stamps(own["time_s"]), *own["stress_mpa"][order], strict=True)
        return write("\n".join([header, *(",".join(map(str, row)) for row in rows)]), f"{name}.csv")

    return save


def assert_is_the_record(result):
    assert_allclose(result.logged_damage, DAMAGE, rtol=1e-12)
    assert (result.coverage.tolist(), warnings(result)) == ([1, 1], [])
    assert result.start_time_s == pytest.approx(START_S, abs=1e-3)
    assert result.time_step_s == pytest.approx(0.2, rel=1e-3)


def test_files_are_taken_in_the_order_of_their_times_and_gauges_by_name(either, log, tmp_path):
    for name, which in THIRDS.items():
        log(name, which)
    log("log-10", THIRDS["log-10"], header="time,Starboard [MPa],port [MPa]", order=slice(None, None, -1))
    result = either.monitoring(stress_mpa=LoggerFiles(tmp_path / "*.csv", "*"), sn_curve=CURVE)
    assert_is_the_record(result)
    assert result.detail_names == ["port", "starboard"]


@pytest.mark.parametrize(
    ("stamps", "keys"),
    [
        (lambda times_s: times_s, {"time_unit": "s"}),
        (lambda times_s: np.round(1000 * times_s).astype(int), {"time_unit": "ms"}),
        (lambda times_s: (times_s / 86400 + 25569).round(9), {"time_unit": "d"}),
        (lambda times_s: [f"01.03.2026 {stamp[11:]}" for stamp in iso(times_s)], {}),
        (lambda times_s: [f"3/1/2026 11{stamp[13:]} PM" for stamp in iso(times_s)], {"date_order": "mdy"}),
        (lambda times_s: [f"{stamp}+02:00" for stamp in iso(times_s + 7200)], {}),
        (lambda times_s: [stamp[:19] for stamp in iso(times_s)], {}),
    ],
)
def test_times_in_every_form(client, log, stamps, keys):
    paths = [log(name, which, stamps) for name, which in THIRDS.items()]
    assert_is_the_record(client.monitoring(stress_mpa=LoggerFiles(paths[::-1], [2, 3], **keys), sn_curve=CURVE))


def test_whole_seconds_in_files_that_start_within_one(client, log):
    paths = [log(f"log-{a}", slice(a, b), lambda t: [s[:19] for s in iso(t)]) for a, b in ((0, 603), (603, 1800))]
    assert_is_the_record(client.monitoring(stress_mpa=LoggerFiles(paths, "*"), sn_curve=CURVE))


def test_files_that_count_from_their_own_start(client, log):
    names = {f"hull_20260301_23{30 + 2 * number}": which for number, which in enumerate(THIRDS.values())}
    header = "time_s,port_mpa,starboard_mpa"
    paths = [log(name, which, lambda t: (t - t[0]).round(1), header) for name, which in names.items()]
    with refused("2332.csv: overlaps", "2330.csv", "time_in_name"):
        client.monitoring(stress_mpa=LoggerFiles(paths, "*"), sn_curve=CURVE)
    assert_is_the_record(client.monitoring(stress_mpa=LoggerFiles(paths, "*", time_in_name=True), sn_curve=CURVE))


@pytest.mark.parametrize("name", WRITERS)
def test_binary_files(client, tmp_path, name):
    for stem, which in THIRDS.items():
        own = part(RECORD, which)
        WRITERS[name](
            tmp_path / f"{stem}-{name}", own["time_s"], dict(zip(("port", "side"), own["stress_mpa"], strict=True))
        )
    files = LoggerFiles(tmp_path / f"*-{name}", ["port", "side"])
    assert_is_the_record(client.monitoring(stress_mpa=files, sn_curve=CURVE))


@pytest.mark.parametrize(
    ("second", "options", "words"),
    [
        (slice(599, 900), {}, ["b.csv: overlaps", "a.csv", "starts at 2026-03-01 23:31:59.8"]),
        (slice(100, 200), {}, ["b.csv: overlaps", "a.csv"]),
        (slice(600), {}, ["b.csv: overlaps", "a.csv"]),
        (np.r_[600:700, 699:800], {}, ["b.csv", "more than once"]),
        (
            slice(600, 900),
            {"header": "time,port [MPa],bow [MPa]"},
            ["b.csv", "'port, bow'", "a.csv", "'port, starboard'"],
        ),
        (slice(600, 900), {"stamps": lambda t: iso(t - START_S)}, ["b.csv", "correct its clock"]),
        (slice(600, 900), {"stamps": lambda t: [f"01/03/2026 {s[11:]}" for s in iso(t)]}, ["b.csv", "date_order"]),
    ],
)
def test_files_that_do_not_fit_together(client, log, second, options, words):
    files = LoggerFiles([log("a", slice(600)), log("b", second, **options)], "*")
    with refused(*words):
        client.monitoring(stress_mpa=files, sn_curve=CURVE)


def test_slips_in_the_call(client, log):
    files = LoggerFiles(path := log("a", slice(600)), "*")
    with refused("named twice"):
        client.monitoring(stress_mpa=LoggerFiles([path, path], "*"), sn_curve=CURVE)
    with refused("detail_names", "name of another"):
        client.monitoring(stress_mpa=files, sn_curve=CURVE, detail_names=["starboard", "port"])
    with refused("stress_mpa", "only `monitoring` takes"):
        client.rainflow(stress_mpa=files)


def test_many_files_with_one_doubt_give_one_notice(client, log):
    paths = [log(f"log-{start}", slice(start, start + 200), header="time,a,b") for start in range(0, 1800, 200)]
    result = client.monitoring(stress_mpa=LoggerFiles(paths, "*"), sn_curve=CURVE)
    (message,) = (notice.message for notice in result.notices if notice.code == "default-assumed")
    assert "states no unit" in message
    assert "8 more files" in message


def test_tomorrow_continues_from_the_json_of_today(cli, log, write, server):
    for name, which in THIRDS.items():
        log(name, which)
    write(cli("run", write(CASE % '"log-*.csv"', "today.toml"), "--json").stdout, "today.json")
    state = 'state = { file = "today.json" }'
    tomorrow = cli("run", write(CASE % '["a-log.csv"]' + state, "tomorrow.toml"), "--json", "--server", server.address)
    assert_allclose([own["logged_damage"] for own in json.loads(tomorrow.stdout)["details"]], DAMAGE, rtol=1e-12)
    again = cli("run", write(CASE % '"*.csv"' + state, "again.toml"))
    assert again.exit_code == 2
    assert "log-9.csv: its first time is 2026-03-01 23:30:00 UTC, and `state` has counted up to" in again.stderr


def test_the_table_and_the_report_show_an_outage(cli, log, write, tmp_path):
    log("a", slice(600)), log("b", slice(1200, None))
    run = cli(
        "run", write(CASE % '"*.csv"', "case.toml"), "--report", tmp_path / "r.html", "--csv", tmp_path / "r.txt.csv"
    )
    page = (tmp_path / "r.html").read_text()
    for shown in (run.stdout, page):
        assert all(
            words in shown for words in ("Outages", "2026-03-01T23:31:59", "2026-03-01T23:34:00", "Largest events")
        )
    assert "Damage by day" in page
    assert "damage_by_day[2026-03-01]" in (tmp_path / "r.txt.csv").read_text()


def test_empty_files_are_left_out_and_strain_may_stand_beside_stress(client, log, write, tmp_path):
    write("", "0.csv"), write("time,port,starboard\n,MPa,MPa\n", "1.csv"), write("time,port,starboard\n", "2.csv")
    log("a", slice(600)), log("b", slice(600, None), header="time,port [microstrain],starboard [microstrain]")
    with refused("b.csv", "one `scale` cannot serve both"):
        client.monitoring(stress_mpa=LoggerFiles(tmp_path / "*.csv", "*", scale=0.2), sn_curve=CURVE)
    result = client.monitoring(stress_mpa=LoggerFiles(tmp_path / "*.csv", "*", youngs_modulus_mpa=2e5), sn_curve=CURVE)
    assert_allclose(
        result.logged_damage, [damage_of(own * np.repeat([1, 0.2], [600, 1200])) for own in RECORD["stress_mpa"]]
    )
    assert "0.csv: it has no samples, and was left out. So were 2 more" in result.notices[0].message


@pytest.mark.parametrize(
    ("name", "time"),
    [
        ("log_2026-03-01_23h30", "0"),
        ("h_20260301_2330_10Hz", "0"),
        ("2026-03-01 at 23.30.00 ch01", "5"),
        ("log_20260301", "23:30:00"),
        ("20260301", "84600"),
    ],
)
def test_the_time_in_a_name(write, name, time):
    (piece,) = LoggerFiles(write(f"time_s,x_mpa\n{time},1\n", f"{name}.csv"), time_in_name=True).pieces([])
    assert piece.time_s.tolist() == [START_S]


@pytest.mark.parametrize(
    "name", ["h_20260301_1130PM", "h_20260302_0130+0200", "h_20260301_ch01_2330", "SN20190412_20260301"]
)
def test_a_name_that_leaves_its_time_in_doubt(write, name):
    with refused("in doubt"):
        LoggerFiles(write("time_s,x_mpa\n0,1\n", f"{name}.csv"), time_in_name=True).pieces([])
