import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.results import assert_refused, notices

MESHES = {
    "upper_stresses_mpa": [[100, -20], [10, -200], [50, 0]],
    "lower_stresses_mpa": [[60, 40], [10, -100], [-50, 0]],
    "semi_nominal_stresses_mpa": [[80, 5], [-5, -100], [20, 10]],
}


def cell(connection, hot_spot, web_stiffener):
    return {"connection": connection, "hot_spot": hot_spot, "web_stiffener": web_stiffener}


def test_cells_from_each_connection_and_column(either):
    printed = {
        ("T102", 107, "bracket"): 1.37,
        ("T102", 301, "high-scallop"): 1.71,
        ("T201", 204, "high-scallop"): 2.83,
        ("T202", 204, "high-scallop"): 3.16,
        ("T302", 107, "none"): 1.95,
        ("T302", 302, "keyhole"): 0.91,
        ("T303", 208, "none"): 1.46,
        ("T304", 301, "bracket"): 0.59,
        ("T305", 103, "bracket"): 2.94,
        ("T306", 208, "none"): 1.29,
        ("T404", 201, "none"): 1.55,
        ("dnv-cn34.2:T606", 301, "high-scallop"): 1.63,
    }
    assert either.dnv_tabulated_scf(details=[cell(*key) for key in printed]).scf.tolist() == list(printed.values())


def test_the_cell_that_may_be_a_misprint_gets_a_notice(client):
    cells = [("T306", 103, "high-scallop"), ("T306", 102, "none"), ("T304", 103, "none")]
    cells += [("T306", 103, "none"), ("dnv-cn34.2:T306", 103, "none")]
    result = client.dnv_tabulated_scf(details=[cell(*key) for key in cells])
    assert result.scf.tolist() == [2.84, 0.99, 2.21, 0.81, 0.81]
    assert notices(result) == [("scf-doubtful", [3, 4])]


def test_the_catalog_lists_the_tables(client, cli):
    tables = client.catalog(search="cn34.2").scf_tables
    assert len(tables) == 10
    assert all(table.basis and table.cells for table in tables)
    listing = cli("catalog", "t302").output
    assert "102:0.94" in listing
    assert "T303" not in listing


def test_the_scf_from_two_meshes(either):
    result = either.dnv_mesh_scf(**MESHES, hot_spot=[101, 105, 102])
    # Effective stress on the upper surface: 80 + 0.6 * 20, -150 - 0.6 * 50 and 0 + 0.6 * 50.
    assert_allclose(result.scf, [1.12 * 350 / 200, 350 / 200, 1.12 * (92 + 180 + 30) / 200])
    turned = MESHES | {
        "upper_stresses_mpa": MESHES["lower_stresses_mpa"],
        "lower_stresses_mpa": MESHES["upper_stresses_mpa"],
    }
    assert_allclose(either.dnv_mesh_scf(**turned, hot_spot=[101, 105, 103]).scf, result.scf)


def test_screening_compares_mean_magnitudes(either):
    request = {"target_stresses_mpa": [[30, -50, 20, -20], [5, 5, 5, 5]], "reference_stresses_mpa": [20, -20, 30, 10]}
    result = either.dnv_screening(**request, hot_spot_stress_mpa=-100)
    assert result.screening_factor.tolist() == [1.5, 0.25]
    assert result.stress_mpa.tolist() == [-150, -25]
    assert either.dnv_screening(**request).stress_mpa is None


@pytest.mark.parametrize(
    ("detail", "field", "words"),
    [
        (cell("T403", 102, "none"), "connection", "T102, T201, T202, T302, T303, T304, T305, T306, T404, T606"),
        ({}, "connection", "required"),
        (cell("T102", 101, "none"), "hot_spot", "T102 has 104, 105, 106, 107, 202, 207, 301, 302"),
        (cell("T102", None, "none"), "hot_spot", "required"),
        (cell("T102", 7, "none"), "hot_spot", "7 is unknown"),
        (cell("T102", 106, "high-scallop"), "web_stiffener", "has bracket, none"),
        (cell("T102", 106, None), "web_stiffener", "required"),
    ],
)
def test_a_cell_without_a_value_lists_what_exists(client, detail, field, words):
    assert_refused(client.dnv_tabulated_scf, {"details": [detail]}, f"details[0].{field}", words)


def test_bad_stresses_are_refused(client):
    for change, field, words in (
        ({"hot_spot": 102.5}, "hot_spot", "101, 102"),
        ({"upper_stresses_mpa": [1, 2, 3]}, "upper_stresses_mpa", r"\[detail, 3, 2\]"),
        ({"semi_nominal_stresses_mpa": np.zeros((3, 2))}, "semi_nominal_stresses_mpa", "all are 0"),
    ):
        assert_refused(client.dnv_mesh_scf, MESHES | {"hot_spot": 101} | change, field, words)
    request = {"target_stresses_mpa": np.ones(4), "reference_stresses_mpa": np.zeros(4)}
    assert_refused(client.dnv_screening, request, "reference_stresses_mpa", "all are 0")
