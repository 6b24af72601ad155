import math
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hullfatigue import read_rao
from tests.files.forms import codes, every_form, refused, text

HEADINGS, FREQUENCIES = [0, 90, 180], [0.25, 0.5, 1.25, 2.0]
AMPLITUDES = np.arange(24).reshape(2, 3, 4) * 100.125
LONG = [["detail", "heading_deg", "frequency_rad_s", "amplitude_mpa_per_m"]] + [
    [["deck", "side"][d], HEADINGS[h], FREQUENCIES[f], float(AMPLITUDES[d, h, f])] for d, h, f in np.ndindex(2, 3, 4)
]
MATRIX = [["frequency_rad_s\\heading_deg", *HEADINGS]] + [
    [frequency, *AMPLITUDES[0, :, index].tolist()] for index, frequency in enumerate(FREQUENCIES)
]
HEADER = "heading_deg,frequency_rad_s,amplitude_mpa_per_m\n"


def check(raos, amplitudes):
    (rao,) = raos
    assert (rao["headings_deg"].tolist(), rao["frequencies_rad_s"].tolist()) == (HEADINGS, FREQUENCIES)
    assert_allclose(rao["amplitudes_mpa_per_m"], amplitudes, rtol=1e-15)
    return rao


@every_form
def test_long_form(write, form):
    assert check(read_rao(write(form(LONG))), AMPLITUDES)["detail_names"] == ["deck", "side"]


@every_form
def test_matrix(write, form):
    check(read_rao(write(form(MATRIX)), unit="MPa/m"), AMPLITUDES[:1])


def test_rows_and_columns_in_any_order(write):
    rows = [LONG[0], LONG[1], *random.Random(1).sample(LONG[2:], 23)]
    check(read_rao(write(text(row[::-1] for row in rows))), AMPLITUDES)


@pytest.mark.parametrize(
    ("title", "corner", "keys"),
    [
        ("Stress RAO [MPa/m]\n", "Heading [deg] / Freq [rad/s]", {}),
        ("", "", {"row_axis": "heading", "frequency_unit": "rad/s", "unit": "MPa"}),
        (",Wave frequency (rad/s)\n", "Heading", {"unit": "N/mm²"}),
    ],
)
def test_matrix_with_headings_down(write, title, corner, keys):
    rows = [[corner, *FREQUENCIES], *([f"{h}°", *row] for h, row in zip(HEADINGS, AMPLITUDES[0], strict=True))]
    check(read_rao(write(title + text(rows), encoding="cp1252"), **keys), AMPLITUDES[:1])


def test_a_column_for_each_detail(write):
    rows = [[HEADINGS[h], FREQUENCIES[f], *AMPLITUDES[:, h, f]] for h, f in np.ndindex(3, 4)]
    path = write("Heading,Omega,deck,side\ndeg,rad/s,MPa/m,MPa/m\n" + text(rows))
    assert check(read_rao(path), AMPLITUDES)["detail_names"] == ["deck", "side"]
    check(read_rao(path, column="side", notices=[]), AMPLITUDES[1:])


@pytest.mark.parametrize(
    ("label", "rad_s"),
    [("frequency_hz", 4 * math.pi), ("Freq [Hz]", 4 * math.pi), ("period_s", math.pi), ("ω (rad/s)", 2)],
)
def test_axis(write, label, rad_s):
    (rao,) = read_rao(write(f"Heading,{label},RAO [MPa/m]\n180,2,1\n"))
    assert rao["frequencies_rad_s"] == pytest.approx([rad_s])


@pytest.mark.parametrize(
    ("unit", "field", "value"),
    [
        ("Pa/m", "amplitudes_mpa_per_m", 1e-6),
        ("kPa/m", "amplitudes_mpa_per_m", 1e-3),
        ("(kgf/cm²)/m", "amplitudes_mpa_per_m", 0.0980665),
        ("psi/m", "amplitudes_mpa_per_m", 0.006894757),
        ("N·m/m", "moments_knm_per_m", 1e-3),
        ("kN.m/m", "moments_knm_per_m", 1),
        ("MNm/m", "moments_knm_per_m", 1e3),
    ],
)
def test_units(write, unit, field, value):
    (rao,) = read_rao(write(f"heading_deg;frequency_rad_s;Amplitude [{unit}]\n180;2;1\n", encoding="cp1252"))
    assert rao[field].item() == pytest.approx(value)


def test_complex_responses(write):
    start = "heading_deg,frequency_rad_s,"
    assert read_rao(write(start + "Re [MPa/m],Im [MPa/m]\n0,1,-3,4\n"))[0]["amplitudes_mpa_per_m"].item() == 5
    assert read_rao(write(start + "Amp [MPa/m],Phase\n0,1,3,1\n"))[0]["amplitudes_mpa_per_m"].item() == 3
    labels = "sx_re_mpa_per_m,sx_im_mpa_per_m,sy_amplitude_kpa_per_m,sy_phase_deg,txy [MPa/m],txy phase [rad]"
    (rao,) = read_rao(write(f"{start}{labels}\n0,1,-3,4,2000,90,7,{math.pi}\n"))
    assert [rao[f"{part}_mpa_per_m"].item() for part in ("sx", "sy", "txy")] == pytest.approx([-3 + 4j, 2j, -7])


def test_heading_conventions(write):
    path = write(HEADER + "-180,1,4\n-90,1,1\n0,1,2\n30,1,3\n180,1,4\n")
    for keys, expected in ({}, {0: 2, 30: 3, 180: 4, 270: 1}), ({"head_sea_deg": 0}, {0: 4, 150: 3, 180: 2, 270: 1}):
        (rao,) = read_rao(path, **keys)
        assert dict(zip(rao["headings_deg"], rao["amplitudes_mpa_per_m"].ravel(), strict=True)) == expected


def test_speeds(write):
    path = write("Speed [m/s]," + HEADER + "0,0,1,1\n5,0,1,2\n")
    assert [rao["speed_knots"] for rao in read_rao(path)] == pytest.approx([0, 9.719222])
    assert [rao["amplitudes_mpa_per_m"].item() for rao in read_rao(path, speed_knots=9.7)] == [2]
    with refused("0, 9.719 knots"):
        read_rao(path, speed_knots=12)


def test_names_in_a_code_page(write):
    notices = []
    assert read_rao(write(f"detail,{HEADER}Süll,0,1,1\n", encoding="cp1252"), notices=notices)[0]["detail_names"] == [
        "Süll"
    ]
    assert codes(notices) == ["encoding-assumed"]
    path = write(f"detail,{HEADER}Палуба,0,1,1\n", encoding="cp1251")
    with refused("row 2, column 1", "encoding ="):
        read_rao(path)
    assert read_rao(path, encoding="cp1251")[0]["detail_names"] == ["Палуба"]


def test_labels_in_another_language(write):
    labels = {"Kurs": "heading_deg", "Frequenz": "frequency_hz", "Spannung": "amplitude_kpa_per_m"}
    (rao,) = read_rao(write("Kurs;Frequenz;Spannung\n180;0,5;1500\n"), labels=labels)
    assert (rao["frequencies_rad_s"].item(), rao["amplitudes_mpa_per_m"].item()) == (math.pi, 1.5)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text(LONG[:6] + LONG[7:]), ["no value for 'deck' at heading 90, 0.5 rad/s"]),
        (text(LONG[:-1]), ["no value for 'side' at heading 180, 2 rad/s"]),
        (HEADER + "0,1,1\n0,1,2\n", ["row 3", "another value", "row 2"]),
        (HEADER + "0,1,1\n360,1,2\n", ["row 3", "another value"]),
        (HEADER + "0,1,1\n0,2,\n", ["row 3, column 3", "empty"]),
        (HEADER + "0,1,-1\n", ["row 2", "negative"]),
        (HEADER + "0,0,1\n", ["row 2", "above 0"]),
        ("0 deg = head sea\n" + HEADER + "0,1,1\n", ["head_sea_deg = 0"]),
        ("heading_deg,Frequency,amplitude_mpa_per_m\n0,1,1\n", ["no unit", "frequency_unit"]),
        ("heading_deg,frequency_hz,amplitude\n0,1,1\n", ["no unit", "unit ="]),
        ("heading,frequency_hz,amplitude_mpa_per_m\n3.14,1,1\n", ["no unit", "heading_unit"]),
        ("heading_deg,frequency_hz,RAO [m/m]\n0,1,1\n", ["'m/m'"]),
        ("heading_deg,frequency_hz,Stress range [MPa/m]\n0,1,1\n", ["may not be an amplitude"]),
        ("heading_deg,frequency_hz,sx_mpa_per_m\n0,1,1\n", ["only the amplitude of sx"]),
        ("heading_deg,Encounter frequency [Hz],RAO [MPa/m]\n0,1,1\n", ["not of encounter"]),
        (HEADER + "deg,Hz,MPa/m\n0,1,1\n", ["below it Hz"]),
        ("Heading\\Freq [Hz],90,180\n0.1,1,2\n", ["other way round"]),
        ("Encounter frequency\nFreq [Hz],90,180\n0.1,1,2\n", ["encounter frequency"]),
        ("Phase [deg]\nFreq [Hz],90,180\n0.1,1,2\n", ["must hold amplitudes"]),
        (",0,180\n0.5,1,2\n1,3,4\n", ["row_axis"]),
        ("RAO [MPa/m]\nFreq [Hz],0,9O,180\n0.5,1,2,3\n", ["row 2, column 3", "'9O'"]),
    ],
)
def test_refuses(write, content, words):
    with refused("table.csv", *words):
        read_rao(write(content))


def test_keys(write):
    path, notices = write(HEADER + "0,1,1000\n"), []
    (rao,) = read_rao(path, water_depth_m=40, unit="kPa/m", notices=notices)
    assert (rao["water_depth_m"], rao["amplitudes_mpa_per_m"].item(), codes(notices)) == (40, 1, ["label-overridden"])
    with refused("did you mean 'section_modulus_m3'"):
        read_rao(path, section_modulus=3)
    with refused("`moment` plays no part"):
        read_rao(path, moment="vertical")
    with refused("absent.csv", "cannot be read"):
        read_rao(path.with_name("absent.csv"))


def by_detail(*labels):
    points = ([heading, frequency, *[3, 4, 5][: len(labels)]] for heading in (0, 180) for frequency in (0.4, 0.6))
    return text([["heading_deg", "frequency_rad_s", *(f"{label} [MPa/m]" for label in labels)], *points])


@pytest.mark.parametrize("labels", [("deck re", "deck im"), ("Re deck", "Im deck"), ("deck_imag", "deck_real")])
def test_real_and_imaginary_columns_are_one_detail(write, labels):
    (rao,) = read_rao(write(by_detail(*labels, "side")))
    assert (rao["detail_names"], set(rao["amplitudes_mpa_per_m"].ravel())) == (["deck", "side"], {5})
    with refused("gives only the", "part of 'deck'"):
        read_rao(write(by_detail(labels[0], "side")))


@pytest.mark.parametrize("label", ["Stress peak-to-peak", "Stress rms", "Stress x1000", "Stress 10^-3"])
def test_a_label_that_speaks_of_something_else_is_refused(write, label):
    with refused("table.csv"):
        read_rao(write(by_detail(label)))
    assert read_rao(write(by_detail(label)), column=3, unit="MPa/m")[0]["amplitudes_mpa_per_m"].max() == 3


@pytest.mark.parametrize("title", ["Stress range RAO", "Stress RAO squared", "Stress RAO x 1000"])
def test_so_is_such_a_title(write, title):
    path = write(f"{title} [MPa/m]\n{text(MATRIX)}")
    with refused("says", "`unit`"):
        read_rao(path)
    check(read_rao(path, unit="MPa/m"), AMPLITUDES[:1])


def test_a_speed_and_a_depth_in_the_title_get_notices(write):
    path, notices = write(f"Stress RAO [MPa/m]\nSpeed 5 knots\nWater depth 20 m\n{text(MATRIX)}"), []
    read_rao(path, notices=notices)
    assert codes(notices) == ["input-unused"] * 2
    read_rao(path, speed_knots=5, water_depth_m=20)


def test_detail_names_rename_the_files_in_order_and_cannot_swap_them(write):
    paths, notices = [write(f"Stress RAO [MPa/m]\n{text(MATRIX)}", f"{name}.csv") for name in ("fwd", "mid")], []
    with refused("rename 'fwd' to 'mid'", "order fwd, mid"):
        read_rao(paths, detail_names=["mid", "fwd"])
    read_rao(paths, detail_names=["bow", "waist"], notices=notices)
    assert "fwd to bow, mid to waist" in notices[0]["message"]


POINTS = [(heading, omega) for heading in (0, 180) for omega in (0.5, 0.6)]


def points(header, response=lambda _: 1):
    return header + "\n" + "".join(f"{heading},{omega},{response(omega)}\n" for heading, omega in POINTS)


@pytest.mark.parametrize(
    "title", ["Stress RAO against encounter frequency", "Frequency type: encounter", "RAO vs enc. frequency"]
)
def test_a_title_that_speaks_of_encounter(write, title):
    with refused("enc", "wave frequency"):
        read_rao(write(points(f"{title}\nHeading (deg),Frequency (rad/s),RAO (MPa/m)")))
    assert read_rao(write(points(f"{title}\nHeading (deg),Wave frequency (rad/s),RAO (MPa/m)")))


@pytest.mark.parametrize("labels", ["heading_deg,omega_e", "Kurs,Frequenz"])
def test_unknown_labels_are_named(write, labels):
    rows = "".join(f"deck,{heading},{omega},1\n" for heading, omega in POINTS)
    with refused(*labels.split(","), "`labels`"):
        read_rao(write(f"detail,{labels},amplitude_mpa_per_m\n{rows}"))


@pytest.mark.parametrize("cells", [("(3+4j)", "(6-8j)"), ("3 + 4i", "-10")])
def test_complex_cells(write, cells):
    def table(label):
        return write(points(f"heading_deg,frequency_rad_s,{label}", lambda omega: cells[omega > 0.5]))

    assert read_rao(table("amplitude_mpa_per_m"))[0]["amplitudes_mpa_per_m"].ravel().tolist() == [5, 10, 5, 10]
    (rao,) = read_rao(table("vbm [kNm/m]"), loads="*", notices=[])
    assert rao["loads_per_m"].ravel()[0] == 3 + 4j


def test_a_new_label_for_no_column_is_told(write):
    notices = []
    read_rao(write(points("heading_deg,Freq [rad/s],amplitude_mpa_per_m")), labels={"Freq": "period"}, notices=notices)
    assert "Write it whole, as 'Freq [rad/s]'" in notices[0]["message"]
