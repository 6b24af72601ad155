import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.results import assert_refused, notices, traced

LAGRANGE = {"extrapolation": "lagrange", "stresses_mpa": [9, 7, 6, 5], "distances_mm": [5, 15, 25, 35]}


def test_linear_extrapolation_and_the_factor(either):
    linear = either.hot_spot_stress(
        extrapolation="linear", stresses_mpa=[[200, 160], [-90, -100]], detail_names=["a", "b"]
    )
    assert linear.stress_mpa.tolist() == [220, -85]
    assert linear.detail_names == ["a", "b"]
    assert_allclose(either.hot_spot_stress(extrapolation="factor", stresses_mpa=[[100], [-50]]).stress_mpa, [112, -56])


def test_the_lagrange_scheme_follows_a_cubic_to_its_two_points(client):
    random = np.random.default_rng(3)
    distances_mm = np.array([4, 14, 24, 34]) + random.uniform(0, 1, (20, 4))
    thickness_mm = random.uniform(10, 22, 20)
    cubic = np.polynomial.Polynomial([300, -9, 0.3, -0.004])
    request = LAGRANGE | {"stresses_mpa": cubic(distances_mm), "distances_mm": distances_mm}
    result = client.hot_spot_stress(**request, thickness_mm=thickness_mm, include_trace=True)
    assert_allclose(traced(result, "S_L"), cubic(thickness_mm / 2))
    assert_allclose(result.stress_mpa, (3 * cubic(thickness_mm / 2) - cubic(1.5 * thickness_mm)) / 2)
    assert notices(result) == []


def test_points_that_do_not_enclose_the_two_get_a_notice(client):
    result = client.hot_spot_stress(**LAGRANGE, thickness_mm=[8, 10, 24])
    assert result.stress_mpa[1] == 10
    assert notices(result) == [("outside-range", [0, 2])]


def test_principal_stress_is_the_eigenvalue_nearest_the_weld_normal(client):
    random = np.random.default_rng(4)
    sx, sy, txy = random.normal(0, 100, (3, 500))
    normal_deg = random.uniform(-360, 360, 500)
    values, vectors = np.linalg.eigh(np.array([[sx, txy], [txy, sy]]).transpose(2, 0, 1))

    def cosines(degrees):
        return np.abs(np.einsum("id,dij->dj", [np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], vectors))

    for normal, chosen in ((normal_deg, cosines(normal_deg).argmax(axis=1)), (None, np.abs(values).argmax(axis=1))):
        result = client.principal_stress(sx_mpa=sx, sy_mpa=sy, txy_mpa=txy, weld_normal_deg=normal)
        assert_allclose(result.stress_mpa, values[range(500), chosen], atol=1e-10)
        assert_allclose(cosines(result.direction_deg)[range(500), chosen], 1)
        assert np.abs(result.direction_deg).max() <= 90


def test_at_45_degrees_the_larger_principal_stress_governs(either):
    result = either.principal_stress(sx_mpa=[[30], [-200]], sy_mpa=100, txy_mpa=0, weld_normal_deg=[44, 45, 46, -135])
    assert result.stress_mpa.tolist() == [[30, 100, 100, 100], [-200, -200, 100, -200]]


def test_equal_principal_stresses_lie_along_the_normal(client):
    result = client.principal_stress(sx_mpa=-70, sy_mpa=-70, txy_mpa=0, weld_normal_deg=120)
    assert (result.stress_mpa, result.direction_deg) == (-70, -60)


def test_nominal_stress_is_the_line_through_two_frames(either):
    assert either.nominal_stress(stresses_mpa=[[63 - 8 * 1.5, 63 - 8 * 2.5], [5, 5]]).stress_mpa.tolist() == [63, 5]


def test_stress_concentration_from_stresses_factors_or_both(either):
    stresses = {"hot_spot_stress_mpa": [300, -150], "nominal_stress_mpa": [100, -100]}
    assert either.stress_concentration(**stresses).scf.tolist() == [3, 1.5]
    assert either.stress_concentration(factors=[[2, 1.5, 1], [2, 2, 2]]).scf.tolist() == [3, 8]
    assert either.stress_concentration(**stresses, factors=1.5).scf.tolist() == [4.5, 2.25]


@pytest.mark.parametrize(
    ("method", "request_", "field", "words"),
    [
        ("hot_spot_stress", {"stresses_mpa": [2, 1]}, "extrapolation", "linear, factor, lagrange"),
        ("hot_spot_stress", {"extrapolation": "factor", "stresses_mpa": [2, 1]}, "stresses_mpa", r"\[detail, 1\]"),
        ("hot_spot_stress", {"extrapolation": "linear", "stresses_mpa": 2}, "stresses_mpa", r"\[detail, 2\]"),
        ("hot_spot_stress", LAGRANGE | {"extrapolation": "linear", "stresses_mpa": [2, 1]}, "distances_mm", "no part"),
        ("hot_spot_stress", LAGRANGE, "thickness_mm", "required"),
        ("hot_spot_stress", LAGRANGE | {"distances_mm": [1, 2, 2, 3], "thickness_mm": 2}, "distances_mm", "increase"),
        ("principal_stress", {"sx_mpa": 1, "sy_mpa": 1}, "txy_mpa", "required"),
        ("nominal_stress", {"stresses_mpa": [1, 2, 3]}, "stresses_mpa", r"\[detail, 2\]"),
        ("stress_concentration", {}, "factors", "required"),
        ("stress_concentration", {"factors": np.ones(100)}, "factors", "up to 32"),
        ("stress_concentration", {"hot_spot_stress_mpa": 1, "factors": 2}, "nominal_stress_mpa", "required"),
        (
            "stress_concentration",
            {"hot_spot_stress_mpa": 1, "nominal_stress_mpa": [1, 0]},
            "nominal_stress_mpa",
            r"detail \[1\], it is 0",
        ),
        ("stress_concentration", {"hot_spot_stress_mpa": 1, "nominal_stress_mpa": -1}, "hot_spot_stress_mpa", "sign"),
    ],
)
def test_bad_input_is_refused(client, method, request_, field, words):
    assert_refused(getattr(client, method), request_, field, words)


def test_complex_stresses_are_extrapolated_with_their_phases(either):
    near, far = np.array([100 + 20j, 30j]), np.array([60 + 90j, -10])
    stresses = np.stack([near, far], axis=-1)
    result = either.hot_spot_stress(extrapolation="linear", stresses_mpa=stresses, include_trace=True)
    np.testing.assert_allclose([result.stress_mpa, result.trace[0].values], [[120 - 15j, 5 + 45j]] * 2)
    np.testing.assert_allclose(either.nominal_stress(stresses_mpa=stresses).stress_mpa, [160 - 85j, 15 + 75j])
    distances = np.array([5, 15, 25, 35])
    cubic = {"stresses_mpa": 100j + (2 - 1j) * distances, "distances_mm": distances, "thickness_mm": 12}
    np.testing.assert_allclose(either.hot_spot_stress(extrapolation="lagrange", **cubic).stress_mpa, [100j], atol=1e-12)


def test_complex_stresses_in_a_case_file_and_every_output(cli, tmp_path):
    case, table, page = (tmp_path / name for name in ("case.toml", "out.csv", "out.html"))
    stresses = "{ real = [[100, 60]], imag = [[20, 90]] }"
    case.write_text(f'method = "hot-spot-stress"\nextrapolation = "linear"\nstresses_mpa = {stresses}')
    assert json.loads(cli("run", case, "--json").stdout)["details"][0]["stress_mpa"] == {"real": 120, "imag": -15}
    assert "120-15j" in cli("run", case, "--csv", table, "--report", page).stdout
    assert "120-15j" in page.read_text()
    assert '"1",120.0,-15.0' in table.read_text(encoding="utf-8-sig")
