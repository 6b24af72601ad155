"""CSV, DataFrame, repr and terminal, with names that mean something to a spreadsheet or a terminal."""

import csv
import json

import numpy as np
import pytest

import hullfatigue
from hullfatigue.report.output import replacing
from tests.methods.spectral.inputs import HEADINGS, make_rao, make_request

NAMES = ["=1+1", " @SUM(A1)", 'Längsträger, "A"\r\n=2', "\x1b[2J[red]x"]


@pytest.fixture
def request_():
    rao = make_rao([0, 5, 300, 20], headings=HEADINGS[:13], detail_names=NAMES)
    return make_request(conditions=[{"name": name, "fraction": 0.4, "speed_knots": 9, "rao": rao} for name in "ab"])


def test_csv_has_every_detail_in_full_and_no_formula(client, request_, tmp_path):
    result = client.spectral(**request_)
    hullfatigue.write_csv(tmp_path / "out.csv", result)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["name"] for row in rows] == ["'=1+1", "' @SUM(A1)", r'Längsträger, "A"\r\n=2', r"\x1b[2J[red]x"]
    assert [float(row["damage"]) for row in rows] == result.damage.tolist()
    assert [float(row["damage_by_condition[b]"]) for row in rows] == result.damage_by_condition[:, 1].tolist()
    assert (rows[0]["life_years"], rows[2]["passes"], rows[0]["notices"]) == ("inf", "False", "rao-mirrored")


def test_a_dataframe(either, request_):
    result = either.spectral(**request_)
    frame = result.to_dataframe()
    assert frame.index.tolist() == NAMES
    assert frame.columns.tolist() == [
        "damage",
        "life_years",
        "passes",
        "damage_by_condition[a]",
        "damage_by_condition[b]",
    ]
    assert (frame["damage"].tolist(), frame["passes"].dtype) == (result.damage.tolist(), bool)


def test_a_repr_is_short_and_has_the_worst_first(client):
    lines = repr(client.spectral(**make_request(make_rao(np.arange(5000.0) / 50, headings=HEADINGS[:13])))).splitlines()
    assert lines[1].split() == ["detail", "damage", "life_years", "passes"]
    assert lines[2].split()[0] == "5000"
    assert len(lines) < 20
    assert lines[-1].startswith("Note rao-mirrored")
    assert "den-1990:B" in repr(client.catalog())


def test_a_name_cannot_steer_the_terminal(cli, request_, tmp_path):
    (tmp_path / "case.json").write_text(json.dumps({"method": "spectral"} | request_, default=np.ndarray.tolist))
    shown = cli("run", tmp_path / "case.json").stdout_bytes
    assert rb"\x1b[2J[red]x" in shown
    assert b"\x1b" not in shown


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")

    def write_half():
        with replacing(path) as file:
            file.write("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_half()
    assert [item.read_text() for item in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("flag", ["--csv", "--report"])
def test_an_output_that_cannot_be_written_or_is_an_input(cli, tmp_path, flag):
    cli("new", "spectral", "--folder", tmp_path)
    rao = (tmp_path / "data" / "stress-rao.csv").read_bytes()
    for name, words in (("lost/out", "cannot be written"), ("data/stress-rao.csv", "is an input")):
        run = cli("run", tmp_path / "spectral.toml", flag, tmp_path / name)
        assert (run.exit_code, words in run.stderr) == (2, True)
    assert (tmp_path / "data" / "stress-rao.csv").read_bytes() == rao
