"""The drawings of a hull, and the outputs of its wave loads."""

import csv
import re
from pathlib import Path

import pytest

import hullfatigue

EXAMPLES = Path(__file__).parents[2] / "examples"


def captions(path):
    return " | ".join(re.findall(r"<figcaption>(.*?)</figcaption>", path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(("command", "case"), [("run", "wave-loads"), ("inspect", "hull-springing")])
def test_a_case_with_a_hull_is_drawn(cli, tmp_path, command, case):
    assert cli(command, EXAMPLES / f"{case}.toml", "--report", tmp_path / "ship.html").exit_code == 0
    for words in ("Body plan", "Weight and buoyancy", "Mode shapes", "Vertical bending moment by heading", "Roll by"):
        assert words in captions(tmp_path / "ship.html")


def test_a_fatigue_report_draws_each_loading_beside_its_details(cli, tmp_path):
    assert cli("run", EXAMPLES / "hull.toml", "--report", tmp_path / "ship.html").exit_code == 0
    for words in ("full load: Weight and buoyancy", "ballast: Heave by heading at 16 knots", "Damage by load"):
        assert words in captions(tmp_path / "ship.html")
    assert "Mode shapes" not in captions(tmp_path / "ship.html")


@pytest.mark.parametrize(
    ("name", "words"), [("offsets", "Body plan"), ("ballast", "42400 t in all"), ("girder", "Shear stiffness")]
)
def test_inspect_draws_one_file(cli, tmp_path, name, words):
    assert cli("inspect", EXAMPLES / "data" / f"ship-{name}.csv", "--report", tmp_path / "part.html").exit_code == 0
    assert words in captions(tmp_path / "part.html")


@pytest.mark.parametrize(
    ("command", "flag", "name"), [("inspect", "--report", "out.html"), ("run", "--load-rao", "out.csv")]
)
def test_a_case_without_a_hull_has_neither_drawing_nor_loads(cli, tmp_path, command, flag, name):
    assert (cli(command, EXAMPLES / "spectral.toml", flag, tmp_path / name).exit_code, list(tmp_path.iterdir())) == (
        2,
        [],
    )


def test_the_table_has_a_row_for_each_cut_and_the_raos_go_to_a_file_of_their_own(cli, tmp_path):
    run = cli("run", EXAMPLES / "wave-loads.toml", "--csv", tmp_path / "cuts.csv", "--load-rao", tmp_path / "loads.npz")
    assert "hydrostatics.displacement_t: 81300" in run.stdout
    with (tmp_path / "cuts.csv").open(encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    assert (len(header), [row[0] for row in rows]) == (7, ["x65", "x130", "x195"])
    assert hullfatigue.read_rao(tmp_path / "loads.npz")[0]["load_names"][:2] == [
        "vertical_moment_x65",
        "vertical_moment_x130",
    ]


def test_a_table_of_details_without_a_hull_is_read_whatever_its_positions_hold(cli, tmp_path):
    (tmp_path / "details.csv").write_text("name,scf,x_m,section modulus\nhatch coaming,1.2,frame 88,30\n")
    case = (EXAMPLES / "spectral.toml").read_text().partition("[[details]]")[0].replace('"data/', f'"{EXAMPLES}/data/')
    (tmp_path / "case.toml").write_text(f'details = {{ file = "details.csv" }}\n{case}')
    assert cli("run", tmp_path / "case.toml").exit_code == 0
    assert hullfatigue.read_details(tmp_path / "details.csv", notices=[]) == [{"name": "hatch coaming", "scf": 1.2}]


def test_a_stress_per_load_needs_no_prefix_in_a_table(tmp_path):
    (tmp_path / "details.csv").write_text("name,x_m,torsion [MPa/MNm],vertical_shear_mpa_per_kn\ncorner,65,0.2,0.001\n")
    (detail,) = hullfatigue.read_details(tmp_path / "details.csv")
    assert detail["stress_per_load"] == pytest.approx({"torsion_mpa_per_knm": 2e-4, "vertical_shear_mpa_per_kn": 1e-3})
