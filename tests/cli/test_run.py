import json

import numpy as np
import pytest

from tests.methods.spectral import reference
from tests.methods.spectral.inputs import CURVE, SCATTER, make_rao, make_request

RAO = make_rao([0, 20, 100], detail_names=["idle", "[bold]deck", "hatch"])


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


@pytest.mark.parametrize(
    ("fields", "flags", "status"),
    [({}, [], 0), ({}, ["--check"], 1), ({"scf": 0.13}, [], 4), ({"scf": [1, 0.13, 1]}, ["--check"], 4)],
)
def test_strict_has_an_exit_status_of_its_own(cli, case, fields, flags, status):
    assert cli("run", case(**fields), "--strict", *flags).exit_code == status


def test_a_warning_comes_first_and_spoils_a_clean_pass(cli, case, tmp_path):
    path = case(scf=[1, 1, 0.13], wave_band_limit_rad_s=2)
    run = cli("run", path, "--check", "--report", tmp_path / "r.html", "--csv", tmp_path / "r.csv")
    page = (tmp_path / "r.html").read_text()
    assert run.exit_code == 0
    assert run.stdout.index("Warning implausible (hatch)") < run.stdout.index("damage") < run.stdout.index("Note input")
    assert page.index("<h2>Warnings") < page.index("<h2>Results") < page.index("<h2>Notes")
    assert 'class="verdict doubtful"' in page
    for text in (run.stdout, page):
        assert "All 3 details pass, but there is 1 warning." in text
        assert text.count("yes?") == 1
    assert (tmp_path / "r.csv").read_text().splitlines()[-1].endswith('"implausible input-unused","implausible"')
    assert [notice["severity"] for notice in json.loads(cli("run", path, "--json").stdout)["notices"]] == [
        "warning",
        "note",
    ]


def test_a_readers_notices_have_a_severity_and_become_one(client):
    result = client.spectral(**make_request())
    gaps = [{"code": "time-gap", "message": f"{n}: a gap.", "severity": "warning", "places": [n]} for n in ("b", "a")]
    result.add_notices([*gaps, {"code": "mine", "message": "As a program may write it."}])
    assert [(n.severity, n.message) for n in result.notices] == [
        ("warning", "a, b: a gap."),
        ("note", "As a program may write it."),
    ]
