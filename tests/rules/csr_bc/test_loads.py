from math import cos, pi, radians, sin, sqrt

import numpy as np
import pytest

import hullfatigue
from tests.published.csr_bc import LOADINGS, SHIP

L, B, G = 180.72, 23.6, 9.81
T = 5.888
RATIO = T / 10.1
OWN_ROLL = {"roll_radius_m": 10, "metacentric_height_m": 6}
BALLAST, LOADED = LOADINGS["normal ballast"] | OWN_ROLL, LOADINGS["alternate"] | OWN_ROLL
HOLD = {"cargo_density_t_per_m3": 3, "cargo_height_m": 7, "double_bottom_height_m": 1.7}
POINTS = {"x_m": [0, 60, 100, 175], "y_m": [0, 4, 11.8, 2], "z_m": [0, 0, 4, 5]}


def signed(h, f, r, p):
    return np.array([h, -h, f, -f, r, -r, p, -p])


def codes(result):
    return {notice.code: notice.detail_indices for notice in result.notices}


def test_accelerations_follow_the_table_of_combination_factors(either):
    m = either.csr_bc_motions(**BALLAST)
    a_roll = radians(m.roll_deg) * (2 * pi / m.roll_period_s) ** 2
    a_pitch = radians(m.pitch_deg) * (2 * pi / m.pitch_period_s) ** 2
    assert (m.roll_period_s, m.roll_rad_s2, m.pitch_rad_s2) == pytest.approx((23 / sqrt(6), a_roll, a_pitch))
    points = POINTS | {"y_m": [0, -4, 11.8, 2]}
    result = either.csr_bc_accelerations(**BALLAST, **points)
    c_xs, c_pitch, c_ys = signed(-0.8, 0, 0, 0), signed(1, 0, 0, 0), signed(0, 0, 0, 1)
    c_roll, c_zh = signed(0, 0, 1, 0.3), signed(0.6 * RATIO, 0, sqrt(L) / 40, 1)
    for index, (x, y, z) in enumerate(zip(*points.values(), strict=True)):
        r = z - (14.6 / 4 + T / 2)
        a_x = c_pitch * G * sin(radians(m.pitch_deg)) + c_xs * m.surge_m_s2 + c_pitch * a_pitch * r
        a_y = c_roll * G * sin(radians(m.roll_deg)) + c_ys * m.sway_m_s2 + c_roll * a_roll * r
        a_z = c_zh * m.heave_m_s2 + c_roll * a_roll * y + c_pitch * a_pitch * max(abs(x - 0.45 * L), 0.2 * L)
        assert result.acceleration_x_m_s2[index] == pytest.approx(a_x)
        assert result.acceleration_y_m_s2[index] == pytest.approx(a_y)
        assert result.acceleration_z_m_s2[index] == pytest.approx(a_z)
    assert result.notices == []


def test_the_printed_horizontal_accelerations_are_those_of_a_slightly_higher_point(client):
    printed = [0.626, 2.481, 1.348], [0.658, 2.804, 1.445], [0.632, 2.692, 1.412]
    for loading, expected in zip(LOADINGS.values(), printed, strict=True):
        result = client.csr_bc_accelerations(**loading, x_m=86.9, y_m=0, z_m=8.59)
        assert [result.acceleration_x_m_s2[0, 0], *result.acceleration_y_m_s2[0, [4, 6]]] == pytest.approx(
            expected, abs=0.001
        )


def test_a_ship_without_bilge_keels_rolls_more(client):
    usual = client.csr_bc_motions(**LOADED).roll_deg
    bare = client.csr_bc_motions(**LOADED | {"bilge_keel": False})
    own = client.csr_bc_motions(**LOADED | {"bilge_keel": None}, bilge_keel_factor=1.1)
    assert (bare.roll_deg, own.roll_deg) == pytest.approx((1.2 * usual, 1.1 * usual))
    assert (list(codes(bare)), own.notices) == (["formula-unconfirmed"], [])
    assert list(codes(client.csr_bc_motions(**LOADINGS["alternate"]))) == ["default-assumed"]


def test_girder_loads_are_combined_for_each_load_case(either):
    result = either.csr_bc_girder_loads(ship=SHIP, draught_m=T, x_m=[0.4 * L, 0.6 * L])
    hog, sag, horizontal, shear, p = 591454, 622765, 520046 * RATIO, 6579, RATIO - 0.4
    assert result.vertical_moments_knm[0] == pytest.approx([-sag, hog, -sag, hog, 0, 0, -p * sag, p * hog], rel=1e-5)
    assert result.horizontal_moments_knm[1] == pytest.approx(signed(0, 0, 1.2 - RATIO, 0) * horizontal, rel=1e-5)
    assert result.shear_forces_kn == pytest.approx(np.outer([shear, -shear], signed(-1, -1, 0, -p)), rel=1e-4)


def test_girder_loads_elsewhere_take_the_callers_distribution(client):
    factors = {"moment_distribution_factor": 0.5, "shear_distribution_factor": 1}
    result = client.csr_bc_girder_loads(ship=SHIP, kind="full-load", x_m=150, **factors)
    assert (result.wave_hogging_knm[0], result.wave_shear_kn[0]) == pytest.approx((591454 / 2, 6579 / 0.7), rel=1e-4)


@pytest.mark.parametrize("length", [300, 325, 350])
def test_the_wave_coefficient_is_level_above_300_m(client, length):
    result = client.csr_bc_girder_loads(ship=SHIP | {"length_m": length}, kind="full-load")
    assert result.wave_hogging_knm[0] == pytest.approx(0.095 * 10.75 * length**2 * B * 0.855)


def test_sea_pressure_agrees_with_a_plain_calculation(either):
    result, m = either.csr_bc_sea_pressure(**BALLAST, **POINTS), either.csr_bc_motions(**BALLAST)

    def w(wavelength):
        return 0.5 * (10.75 - ((300 - L) / 100) ** 1.5) * sqrt((L + wavelength - 125) / L)

    for index, (x, y, z) in enumerate(zip(*POINTS.values(), strict=True)):
        k_p = (1.25 - RATIO) * cos(2 * pi * abs(x - L / 2) / L) - RATIO + 0.25
        dynamic = signed(
            -k_p * 3 * w(0.6 * (1 + RATIO) * L) * (z / T + 2 * y / B + 1),
            -3 * w(0.6 * (1 + 2 / 3 * RATIO) * L) * (z / T + 2 * y / B + 1),
            10 * y * sin(radians(m.roll_deg)) + 0.88 * w(G * m.roll_period_s**2 / 2 / pi) * (2 * y / B + 1),
            4.5 * w((0.2 + 0.4 * RATIO) * L) * (2 * z / T + 6 * y / B),
        )
        assert result.dynamic_pressure_kpa[index] == pytest.approx(dynamic)
        assert result.total_pressure_kpa[index] == pytest.approx(np.maximum(1.025 * G * (T - z) + dynamic, 0))
    assert codes(result) == {"formula-unconfirmed": [0, 1, 2, 3], "pressure-limited": [2, 3]}


def test_only_the_published_point_of_the_shell_is_confirmed(client):
    points = {"x_m": [86.92, 20, 86.92, 86.92], "y_m": [11.8, 11.8, 5, 11.8], "z_m": [0, 0, 0, 1]}
    result = client.csr_bc_sea_pressure(**LOADED, **points, phase_factor=0)
    assert codes(result) == {"formula-unconfirmed": [1, 2, 3]}
    assert not result.dynamic_pressure_kpa[:, :2].any()


@pytest.mark.parametrize("girth", [[1, 2, 3, 4], [[1, 2, 3, 4], [8, 7, 6, 5]]])
def test_the_unconfirmed_terms_of_the_sea_pressure_can_be_overridden(either, girth):
    terms = {"phase_factor": 0.5, "wavelengths_m": 125 + L * np.array([0, 3, 8, 15]), "girth_factors": girth}
    result = either.csr_bc_sea_pressure(**BALLAST, x_m=[10, 170], y_m=0, z_m=0, **terms)
    scale = 0.5 * (10.75 - ((300 - L) / 100) ** 1.5) * np.array([1, 2, 3, 4])
    expected = np.broadcast_to([-1.5, -3, 0.88, 4.5] * scale * girth, (2, 4))
    assert result.dynamic_pressure_kpa[:, ::2] == pytest.approx(expected)


def test_cargo_pressure_by_slope_and_height(either):
    points = {"x_m": 120, "y_m": [0, 9, 10, 10, 10], "z_m": [1.7, 3.7, 6.7, 6.7, 9]}
    slopes = {"plate_angle_deg": [0, 45, 90, 120, 90], "repose_angle_deg": 30}
    result = either.csr_bc_cargo_pressure(**LOADED, **HOLD, **points, **slopes)
    load = 3 * np.array([7, 0.75 * 5, 0.5 * 2, 0, 0])
    assert result.static_pressure_kpa == pytest.approx(G * load)
    assert result.total_pressure_kpa == pytest.approx(
        load[:, None] * (G + either.csr_bc_accelerations(**LOADED, **points).acceleration_z_m_s2)
    )
    assert codes(result) == {"formula-unconfirmed": [0, 1, 2, 3], "implausible": [3]}


SHELL = LOADED | {"x_m": 90, "y_m": 5, "z_m": 2}
FLOOR = SHELL | HOLD | {"plate_angle_deg": 0}
SMALL = SHIP | {"length_m": 90}


@pytest.mark.parametrize(
    ("method", "fields", "field", "words"),
    [
        ("motions", LOADED | {"bilge_keel": None}, "bilge_keel", "true or false"),
        ("motions", BALLAST | {"draught_m": None}, "draught_m", "required"),
        ("motions", LOADED | {"draught_m": 11}, "draught_m", "scantling draught"),
        ("motions", LOADED | {"kind": None}, "kind", "full-load, ballast"),
        ("motions", LOADED | {"metacentric_height_m": 0.1}, "metacentric_height_m", "roll period"),
        ("accelerations", SHELL | {"x_m": [1, 2], "y_m": [1, 2, 3]}, "x_m", "shape"),
        ("accelerations", SHELL | {"x_m": []}, "x_m", "shape"),
        ("accelerations", SHELL | {"z_m": 8500}, "z_m", "in m"),
        ("accelerations", SHELL | {"x_m": [1, 2], "detail_names": ["a"]}, "detail_names", "every one"),
        ("girder_loads", {"ship": SHIP, "kind": "full-load", "x_m": 20}, "moment_distribution_factor", "midship"),
        ("sea_pressure", SHELL | {"y_m": [1, -1]}, "y_m[1]", "lee side"),
        ("sea_pressure", SHELL | {"z_m": 10.2}, "z_m", "above the waterline or on deck"),
        ("sea_pressure", SHELL | {"ship": SMALL, "draught_m": 4}, "ship.length_m", "125 m"),
        ("sea_pressure", SHELL | {"wavelengths_m": [200, 200]}, "wavelengths_m", "four lengths"),
        ("sea_pressure", SHELL | {"ship": SMALL, "wavelengths_m": [90, 90, 90, 30]}, "wavelengths_m[3]", "from 36"),
        ("sea_pressure", SHELL | {"girth_factors": [1, 2, 3]}, "girth_factors", "shape"),
        ("cargo_pressure", FLOOR | {"kind": "heavy-ballast"}, "kind", "ballast pressure"),
        ("cargo_pressure", FLOOR | {"z_m": 1}, "z_m", "from 1.7"),
        ("cargo_pressure", FLOOR | {"plate_angle_deg": 45}, "repose_angle_deg", "required"),
    ],
)
def test_what_has_no_formula_is_refused(client, method, fields, field, words):
    with pytest.raises(hullfatigue.InvalidInputError, match=words) as refusal:
        getattr(client, f"csr_bc_{method}")(**fields)
    assert refusal.value.field == field
