import json

import numpy as np
import pytest

from tests.spectral import reference
from tests.spectral.inputs import CURVE, SCATTER, make_rao, make_request

RAO = make_rao([0, 20, 300], detail_names=["idle", "[bold]deck", "hatch"])


@pytest.fixture
def case(tmp_path):
    def write(**fields):
        np.savez(tmp_path / "ship.npz", **RAO)
        path = tmp_path / "case.json"
        path.write_text(json.dumps({"method": "spectral"} | make_request({"file": "ship.npz"}) | fields))
        return path

    return write


@pytest.mark.parametrize("remotely", [False, True])
def test_json_is_strict_and_in_input_order(cli, case, server, remotely):
    run = cli("run", case(), "--json", *(["--server", server.address] if remotely else []))
    output = json.loads(run.stdout, parse_constant=pytest.fail)
    idle, deck, hatch = output["details"]
    assert idle == {"name": "idle", "damage": 0, "life_years": None, "passes": True, "damage_by_condition": [0]}
    assert deck["damage"] == pytest.approx(reference.damage_per_year(RAO, SCATTER, CURVE, 15)[1], 1e-8)
    assert (hatch["passes"], output["notices"], run.exit_code) == (False, [], 0)


def test_the_table_has_the_worst_first_and_names_as_they_are(cli, case):
    text = cli("run", case(include_trace=True), "--top", 2).stdout
    assert text.index("hatch") < text.index("[bold]deck") < text.index("1 more") < text.index("1 of 3 details fail")
    assert "Trace of hatch" in text


def test_check_sets_the_exit_status(cli, case):
    assert cli("run", case(), "--check").exit_code == 1
    assert cli("run", case(damage_limit=1e9), "--check").exit_code == 0


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"method": "spectrum"}, "did you mean 'spectral'"),
        ({"method": None}, "method"),
        ({"sn_curv": "x"}, "did you mean 'sn_curve'"),
        ({"conditions": {"fraction": 1, "rao": {"file": "lost.csv"}}}, "lost.csv"),
    ],
)
def test_bad_input_exits_2_with_a_message(cli, case, fields, words):
    run = cli("run", case(**fields))
    assert (run.exit_code, run.stdout) == (2, "")
    assert words in run.stderr


def test_a_missing_case_file(cli, tmp_path):
    run = cli("run", tmp_path / "lost.toml")
    assert (run.exit_code, "lost.toml" in run.stderr) == (2, True)


def test_the_catalog_gives_each_entrys_source(cli):
    assert "Cui et al., Table 1" in cli("catalog", "DEN-1990:f2").stdout
    found = json.loads(cli("catalog", "rev2", "--json").stdout)
    assert (found["sn_curves"], found["scatters"][0]["period_type"]) == ([], "t0m1")
