"""Series as loggers write them: their headers, footers, dates, strain, codes and formats."""

import gzip
import io
import sys
import zipfile
from datetime import UTC, datetime

import h5py
import netCDF4
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from hullfatigue import InvalidInputError, LoggerFiles, read_case, read_scatter, read_series
from hullfatigue.files.tables import pieces
from tests.files.forms import codes, refused, text
from tests.files.writers import ASTM_MPA, LOGGERS, WRITERS

NOON_S = datetime(2026, 3, 14, 12, 5, tzinfo=UTC).timestamp()


def read(path, column=None, **keys):
    notices = []
    return read_series(path, column, notices=notices, **keys), notices


@pytest.mark.parametrize("column", ["Deck", None])
@pytest.mark.parametrize("name", LOGGERS)
def test_headers_and_footers(write, name, column):
    record, notices = read(write(LOGGERS[name].replace("\n", "\r\n")), column)
    assert record["stress_mpa"].tolist() == ASTM_MPA
    assert record["duration_s"] == pytest.approx(0.9, rel=1e-6)
    assert set(codes(notices)) <= {"rows-left-out"}


def test_a_footer_under_a_long_table_and_a_last_row_that_is_cut_short(write):
    rows = "t_s,a_mpa,b_mpa\n" + "".join(f"{index},{index % 7},1\n" for index in range(5000))
    for end in ("\nRun 7 ended\nOperator: AB, shift 2\n", "5000,3"):
        record, notices = read(write(rows + end), "a")
        assert (record["stress_mpa"].size, codes(notices)) == (5000, ["rows-left-out"])
    with refused("row 5002"):
        read(write(rows + "Run 7 ended\n5001,3,1\n"), "a")


@pytest.mark.parametrize(
    ("stamp", "keys"),
    [
        *((stamp, {}) for stamp in ("2026-03-14T12:05:00Z", "2026-03-14 14:05:00,0+02:00", "2026/3/14 12:05")),
        *((stamp, {}) for stamp in ("14.03.2026 12:05:00", "14.3.26 12:05", "14/03/2026 12:05", "3/14/2026 12:05 PM")),
        *((stamp, {}) for stamp in ("14-Mar-2026 12:05:00", "March 14, 2026 07:05 -0500", "20260314T120500")),
        *(
            (stamp, {})
            for stamp in ("20260314120500", "2026-03-14;12:05", "2026-03-14_12-05-00", "14.03.2026;12:05:00")
        ),
        ("26/03/14 12:05", {"date_order": "ymd"}),
        ("46095.50347222222", {"time_unit": "d"}),
    ],
)
def test_dates(write, stamp, keys):
    header = "date;time;x [MPa]" if ";" in stamp else "time;x [MPa]"
    (piece,) = LoggerFiles(write(f"{header}\n{stamp};1\n"), **keys).pieces([])
    assert piece.time_s == pytest.approx([NOON_S], abs=1e-4)


def test_any_moment_is_read_as_python_wrote_it(write):
    forms = ["%Y-%m-%dT%H:%M:%S.%f", "%d.%m.%Y %H:%M:%S.%f", "%d %b %Y %I:%M:%S.%f %p", "%m/%d/%Y %H:%M:%S.%f"]
    moments = st.lists(st.datetimes(datetime(1990, 1, 1), datetime(2090, 1, 1)), min_size=1, max_size=50, unique=True)

    @settings(max_examples=40)
    @given(moments.map(sorted), st.sampled_from(forms))
    def check(times, form):
        path = write(text([["time", "x_mpa"], *([time.strftime(form), 1] for time in times)]))
        found = np.hstack(
            [piece.time_s for piece in LoggerFiles(path, date_order="mdy" if "/" in form else None).pieces([])]
        )
        assert_allclose(found, [time.replace(tzinfo=UTC).timestamp() for time in times], rtol=0, atol=1e-6)

    check()


def test_day_and_month_need_a_key_only_where_they_matter(write):
    one_day = write("time,x_mpa\n01/02/2026 23:59:58,1\n01/02/2026 23:59:59,2\n", "day.csv")
    assert read(one_day) == ({"stress_mpa": pytest.approx([1, 2]), "duration_s": 2}, [])
    midnight = write("time,x_mpa\n01/02/2026 23:59:59,1\n02/02/2026 00:00:00,2\n")
    record, notices = read(midnight)
    assert ("duration_s" in record, "date_order" in notices[0]["message"]) == (False, True)
    assert read(midnight, date_order="dmy")[0]["duration_s"] == 2
    assert read(write("time,x_mpa\n23:59:59,1\n00:00:00,2\n00:00:01,1\n"))[0]["duration_s"] == 3


@pytest.mark.parametrize(
    ("label", "size"),
    [
        *(
            (f"deck [{unit}]", 1e-6)
            for unit in ("µε", "με", "ue", "uE", "µm/m", "um/m", "microstrain", "µStrain", "1e-6")
        ),
        *((label, 1e-6) for label in ("deck_microstrain", "deck_ue", "Deck, µε", "micro strain", "SG1 (uStrain)")),
        *((label, 1e-3) for label in ("deck [mm/m]", "deck [millistrain]")),
        *((label, 1) for label in ("strain", "Deck strain [-]", "deck [m/m]", "eps_1", "deck (strain)")),
        ("strain [%]", 0.01),
    ],
)
def test_strain(write, label, size):
    path = write(f'time_s;"{label}"\n0;{1e-4 / size:.6e}\n1;{-2e-4 / size:.6e}\n')
    with refused("is strain", "youngs_modulus_mpa"):
        read(path)
    assert_allclose(read(path, youngs_modulus_mpa=206_000)[0]["stress_mpa"], [20.6, -41.2])
    assert_allclose(read(path, scale=206_000 * size)[0]["stress_mpa"], [20.6, -41.2])


@pytest.mark.parametrize(
    ("content", "keys", "words"),
    [
        ("strain\n150\n-20\n", {}, ["row 3", "more strain than a gauge can take", "microstrain"]),
        ("deck\n150\n-20\n", {}, ["has no unit", "microstrain"]),
        ("deck [MPa]\n150\n-20\n", {}, ["`youngs_modulus_mpa` plays no part"]),
        ("deck [µε]\n150\n-20\n", {"youngs_modulus_mpa": 206}, ["give it in MPa"]),
        ("deck [µε]\n150\n-20\n", {"youngs_modulus_mpa": 2.06e11}, ["give it in MPa"]),
        ("# gauges in microstrain\ndeck\n150\n-20\n", {"youngs_modulus_mpa": None}, ["mentions microstrain"]),
    ],
)
def test_slips_with_strain(write, content, keys, words):
    with refused(*words):
        read(write(content), **{"youngs_modulus_mpa": 206_000} | keys)


@pytest.mark.parametrize("code", ["-9999", "999.99", "-32768", "9.9e37", "-1000000"])
def test_a_code_gets_a_warning_or_is_a_gap(write, code):
    path = write(text([["x_mpa"], *([stress] for stress in [*ASTM_MPA, code, *ASTM_MPA])]))
    assert codes(read(path)[1]) == ["missing-code"]
    record, notices = read(path, missing_values=[float(code)])
    assert_array_equal(record["stress_mpa"], [*ASTM_MPA, np.nan, *ASTM_MPA])
    assert notices == []


def test_nines_among_their_like_are_values_and_words_may_be_codes(write):
    assert read(write(text([["x [kPa]"], *([value] for value in (-700, 200, 999, 850, -400, 30))])))[1] == []
    path = write("t,x_mpa\n" + "".join(f"{index},{'OVER' if index % 9 == 4 else 1}\n" for index in range(90)))
    assert np.flatnonzero(np.isnan(read(path, missing_values=["over"])[0]["stress_mpa"])).tolist() == [*range(4, 90, 9)]


@pytest.mark.parametrize("duration", ["", "duration_s = 601"])
def test_missing_rows_count_at_the_recorded_rate(client, write, duration):
    """Two stretches of 120 s, each with 30 cycles of 40 MPa."""
    write(text([["t_s", "x"], *([t, [-20, 0, 20, 0][t % 4]] for t in [*range(121), *range(480, 601)])]))
    case = read_case(
        write(
            'method = "time-domain"\ndesign_life_years = 25\nsplit_at_gaps = true\n'
            "sn_curve = { segments = [{ slope = 3, log_a = 12.164 }] }\n"
            f'[[records]]\nprobability = 1\n{duration}\nstress_mpa = {{ file = "table.csv" }}',
            "case.toml",
        )
    )
    expected = 25 * 365.25 * 86400 / 4 * 40**3 / 10**12.164
    assert client.call(case.method, case.request).damage == pytest.approx(expected, rel=1e-12)
    assert [(each["code"], each["severity"]) for each in case.notices] == [
        ("default-assumed", "note"),
        ("time-gap", "note"),
    ]
    assert "taken to be in MPa" in case.notices[0]["message"]


def test_the_three_parsers_of_rows_agree(write, monkeypatch):
    cells = [
        "1.5",
        "-2e-3",
        "+.5",
        "7.",
        " 3 ",
        '"4.25"',
        "1.5D+02",
        "0.30000000000000004",
        "",
        "NaN",
        '"NAN"',
        "1e400",
    ]
    odd = ["1,5", "x", "1e", "--1", "1 2", '"1', "#N/A", "0.25-101", "inf", "1_0", "0x1", "\t"]

    def outcome(path):
        try:
            return read(path, ["b", "a"], unit="MPa")[0]["stress_mpa"]
        except InvalidInputError as error:
            return str(error)

    @settings(max_examples=60)
    @given(st.lists(st.sampled_from(cells * 5 + odd), min_size=2, max_size=6), st.sampled_from([",", ";", "\t", " "]))
    def check(chosen, separator):
        rows = [[index, 1.5, "ok", 2.5] for index in range(400)]
        for row, a, b in zip(rows[320:], chosen, chosen[1:], strict=False):
            row[1], row[3] = a, b
        path = write(text([["t", "a", "note", "b"], *rows], separator))
        outcomes = [outcome(path)]
        with monkeypatch.context() as patch:
            for parser in ("_by_core", "_by_numpy"):
                patch.setattr(pieces.Selection, parser, lambda *_: None)
                outcomes.append(outcome(path))
        np.testing.assert_equal(outcomes[:2], outcomes[2:] * 2)

    check()


def test_clean_rows_go_through_the_core(write, monkeypatch):
    monkeypatch.delattr(pieces.Selection, "_by_numpy")
    rows = "".join(f'"2026-03-01 00:{i // 60:02}:{i % 60:02}",{i},{i % 7 or "NAN"}\r\n' for i in range(3000))
    assert np.nansum(read(write(LOGGERS["toa5"].partition('"2026')[0] + rows))[0]["stress_mpa"]) == sum(
        np.arange(3000) % 7
    )


@pytest.mark.parametrize("name", WRITERS)
def test_binary_formats(tmp_path, name):
    deck = np.where(np.arange(150_000) == 70_000, np.nan, np.arange(150_000) % 977 / 8)
    WRITERS[name](tmp_path / name, NOON_S + np.arange(deck.size) / 10, {"deck": deck, "side": -deck})
    record, notices = read(tmp_path / name, "*")
    assert_allclose(record["stress_mpa"], [deck, -deck], rtol=1e-15)
    assert (record["detail_names"], record["duration_s"], notices) == (["deck", "side"], pytest.approx(15_000), [])
    with refused(name, "is not a sound"):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:20] + bytes(range(256)) * 9)
        read(tmp_path / name, "*")


def test_a_classic_netcdf_file_that_is_cut_short_is_not_read_as_zeros(tmp_path):
    WRITERS["classic.nc"](path := tmp_path / "log.nc", NOON_S + np.arange(5000), {"deck": np.ones(5000)})
    path.write_bytes(path.read_bytes()[:-9000])
    with refused("is not a sound netCDF file"):
        read(path)


def test_a_netcdf_group_takes_the_time_of_its_parent(tmp_path):
    WRITERS["log.nc"](path := tmp_path / "log.nc", NOON_S + np.arange(4), {})
    with netCDF4.Dataset(path, "a") as file:
        file.createGroup("aft").createVariable("deck_mpa", "f8", "time")[:] = [1, 5, 2, 3]
    assert read(path, "deck")[0]["duration_s"] == pytest.approx(4)


def test_groups_matrices_and_sea_states_in_hdf5(tmp_path):
    with h5py.File(path := tmp_path / "runs.h5", "w") as file:
        file["one/sg"], file["two/sg"], file["two/bow"] = np.eye(5, 2), np.ones((2, 4)), [4, 1, 3, 2]
        file["sea/hs_m"], file["sea/tz_s"] = [1.1, 2.3, 1.1], [6.2, 7.4, 6.2]
    with refused("several sets of channels", "`group`"):
        read(path, "sg_2")
    assert read(path, "sg_2", group="one")[0]["stress_mpa"].tolist() == [0, 1, 0, 0, 0]
    assert read(path, "bow", time_step_s=0.5)[0] == {"stress_mpa": pytest.approx([4, 1, 3, 2]), "duration_s": 2}
    assert read_scatter(path, group="sea", notices=[])["occurrences"].tolist() == [[2, 0], [0, 1]]


def test_without_its_library_a_format_says_what_to_install(tmp_path, monkeypatch):
    WRITERS["log.tdms"](tmp_path / "log", NOON_S + np.arange(4), {"deck": np.ones(4)})
    monkeypatch.setitem(sys.modules, "nptdms", None)
    monkeypatch.delitem(sys.modules, "hullfatigue.files.binary.tdms", raising=False)
    with refused("is a TDMS file", "pip install nptdms", "hullfatigue[formats]"):
        read(tmp_path / "log")


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def zipped(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("log.csv", "x\n1\n")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (saved(zipped), "is a zip archive"),
        (gzip.compress(b"x\n1\n", mtime=0), "is a compressed file"),
        (saved(lambda file: np.savez(file, x=[1])), "is a NumPy .npz archive"),
        (saved(lambda file: np.save(file, [1])), "is a NumPy .npy file"),
        (np.random.default_rng(1).bytes(5000), "is a binary file"),
    ],
    ids=range(5),
)
def test_a_format_that_is_not_read_is_named(write, content, words):
    with refused(words):
        read(write(content))


def test_a_last_number_that_is_cut_short(write):
    rows = "t_s,x_mpa\n" + "".join(f"{index},15{index % 7}.250\n" for index in range(50))
    assert [read(write(rows + end))[0]["stress_mpa"].size for end in ("50,1", "50,1\n", "50,1.000")] == [50, 51, 51]


@pytest.mark.parametrize(
    ("content", "keys", "duration_s", "told"),
    [
        ("Time (mm:ss),x [kPa]\n00:59,1\n01:00,2\n", {}, 2, []),
        ("Time,x [kPa]\n00:59,1\n01:00,2\n", {}, None, ["input-unused"]),
        ("Seconds [s],Date,x [kPa]\n0,01/03/2026,1\n1,01/03/2026,2\n2,01/03/2026,2\n", {"column": "x"}, 3, []),
        ("Time,10:00 UTC run 3\nt [s],x [kPa]\n0,1\n1,2\n", {}, 2, ["rows-left-out"]),
        ("Filter dt = 5 s\n\nx [kPa]\n1\n2\n", {}, None, []),
        ("t;x [kPa]\n2026-03-29 01:59:59 CET;1\n2026-03-29 03:00:00 CEST;2\n", {}, 2, []),
    ],
)
def test_what_is_the_time_and_what_is_not(write, content, keys, duration_s, told):
    record, notices = read(write(content), **keys)
    assert (record["stress_mpa"][0], record.get("duration_s"), codes(notices)) == (0.001, duration_s, told)


def test_a_footer_or_title_that_may_change_the_meaning(write):
    assert "footer-unread" in codes(read(write("t_s,x\n0,1\n1,2\n2,1\nAll values in microstrain\n"))[1])
    assert "footer-unread" not in codes(read(write("t_s,x_kpa\n0,1\n1,2\n2,1\nAll values in kPa\n"))[1])
    assert "implausible" in codes(read(write("Strain gauges\n\nt_s,x\n0,1\n1,2\n"))[1])
    assert np.isnan(read(write("x_mpa\n1\n2\n3\nOVER\n"), missing_values="OVER")[0]["stress_mpa"][3])
    assert np.isnan(read(write("t;x_mpa\n0;1,5\n1;-999,9\n"), missing_values="-999,9")[0]["stress_mpa"][1])
