import json
import os
import subprocess
import sys

import numpy as np
import pytest

from tests.methods.rainflow.cycles import ASTM_EXAMPLE, history, peer_cycles


@pytest.fixture
def gauges(tmp_path):
    path = tmp_path / "gauges.csv"
    rows = (f"{time},{10 * value},{'NaN' if time == 4 else value}" for time, value in enumerate(ASTM_EXAMPLE))
    path.write_text("\n".join(["time [s],deck [MPa],side [MPa]", *rows]))
    return path


def test_json_has_the_totals_embedded_and_remote(cli, server, gauges):
    words = ("rainflow", gauges, "--column", "deck", "--sn-curve", "dnv-cn30.7:I", "--scf", 2, "--json")
    totals = json.loads(cli(*words, "--range-edges-mpa", "0,50,100").stdout)
    assert (totals["cycles"], totals["largest_range_mpa"], totals["histogram"]) == (4, 90, [2, 2])
    cubes = 0.5 * 60**3 + 1.5 * 80**3 + 0.5 * 120**3 + 160**3 + 0.5 * 180**3
    assert totals["damage"] == pytest.approx(cubes / 10**12.164)
    assert cli(*words, "--server", server.address).stdout == cli(*words).stdout


def test_the_table_and_the_keys_of_the_reader(cli, gauges):
    printed = cli("rainflow", gauges, "--column", 2, "--read", "scale=0.5", "--range-edges-mpa", "0,22.5,50").stdout
    rows = [line.split() for line in printed.splitlines()]
    assert ["1", "4", "45"] in rows
    assert ["22.5", "50", "2"] in rows


def test_every_cycle_of_a_long_file_is_written(cli, tmp_path):
    stress_mpa = history("smooth", 150_000)
    (tmp_path / "long.txt").write_text("\n".join(map(repr, stress_mpa.tolist())))
    assert cli("rainflow", tmp_path / "long.txt", "--csv", tmp_path / "cycles.csv").exit_code == 0
    written = np.loadtxt(tmp_path / "cycles.csv", delimiter=",", skiprows=1)
    np.testing.assert_allclose(
        written[np.argsort(written[:, 3])], sorted(peer_cycles(stress_mpa), key=lambda c: c[3]), atol=1e-12
    )


def test_a_missing_value_is_refused_unless_the_record_may_be_split(cli, gauges, tmp_path):
    refused = cli("rainflow", gauges, "--column", "side", "--csv", tmp_path / "cycles.csv")
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "gauges.csv: a value is NaN (sample 4 of the history)" in refused.stderr
    assert "--split-at-gaps" in refused.stderr
    assert list(tmp_path.iterdir()) == [gauges]
    totals = json.loads(cli("rainflow", gauges, "--column", "side", "--split-at-gaps", "--json").stdout)
    assert (totals["cycles"], [notice["code"] for notice in totals["notices"]]) == (3, ["history-split"])


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--sn-curve", "D"], "--sn-curve"),
        (["--residue", "whole"], "--residue"),
        (["--scf", "2"], "--sn-curve"),
        (["--column", "deck"], "given twice"),
        (["--csv", "cycles.xlsx"], "end it in .csv"),
        (["--range-edges-mpa", "0,x"], "--range-edges-mpa"),
        (["--read", "scale"], "--read"),
        (["--read", "scael=2"], "did you mean 'scale'"),
        (["--csv", "no/such/folder.csv"], "no/such/folder.csv: cannot be written"),
    ],
)
def test_bad_options_are_named(cli, gauges, words, named):
    result = cli("rainflow", gauges, "--column", "deck", *words)
    assert result.exit_code == 2
    assert named in result.stderr


def test_a_history_without_a_unit_gets_a_notice_until_one_is_given(cli, tmp_path):
    (tmp_path / "bare.txt").write_text("0\n5\n-5\n")

    def codes(*words):
        totals = json.loads(cli("rainflow", tmp_path / "bare.txt", "--json", *words).stdout)
        return [notice["code"] for notice in totals["notices"]]

    assert (codes(), codes("--read", "unit=MPa"), codes("--read", "scale=2")) == (["default-assumed"], [], [])


def test_a_thickness_on_a_curve_without_its_constants(cli, gauges):
    words = ("rainflow", gauges, "--column", "deck", "--sn-curve", "den-1990:D", "--json")
    assert "--reference-thickness-mm: is required" in cli(*words, "--thickness-mm", 44).stderr
    thick = cli(*words, "--thickness-mm", 44, "--reference-thickness-mm", 22, "--thickness-exponent", 1)
    assert json.loads(thick.stdout)["damage"] == pytest.approx(json.loads(cli(*words, "--scf", 2).stdout)["damage"])


def test_several_columns_and_files_have_a_total_and_a_report(cli, gauges, tmp_path):
    half = tmp_path / "half.csv"
    half.write_text(
        "\n".join(["time [s],side [MPa],deck [MPa]", *(f"{t},{x},{5 * x}" for t, x in enumerate(ASTM_EXAMPLE))])
    )
    words = (
        "rainflow",
        gauges,
        half,
        "--column",
        "deck",
        "--column",
        "side",
        "--split-at-gaps",
        "--sn-curve",
        "dnv-cn30.7:I",
    )
    printed = cli(*words, "--json", "--report", tmp_path / "count.html").stdout
    assert printed == cli(*words, "--json").stdout
    counts = json.loads(printed)
    deck, side = counts["total"]["columns"]
    assert (deck["column"], deck["cycles"], deck["largest_range_mpa"], side["missing_samples"]) == ("deck", 8, 90, 1)
    assert deck["damage"] == pytest.approx(sum(file["columns"][0]["damage"] for file in counts["files"]))
    assert counts["files"][1]["columns"][0]["largest_range_mpa"] == 45
    assert ["total", "deck", "18"] in [line.split()[:3] for line in cli(*words).stdout.splitlines()]
    assert all(
        words in (tmp_path / "count.html").read_text() for words in ("total, deck", "half.csv", "Counted cycles")
    )
    assert "has the columns 'side, deck'" in cli("rainflow", gauges, half, "--column", "*", "--split-at-gaps").stderr


def test_the_cycles_of_several_columns_say_which_they_are_of(cli, gauges, tmp_path):
    cli("rainflow", gauges, "--column", "*", "--split-at-gaps", "--csv", tmp_path / "cycles.csv")
    header, *rows = (line.split(",") for line in (tmp_path / "cycles.csv").read_text().splitlines())
    assert (header[-1], sum(float(row[2]) for row in rows if row[-1] == "deck")) == ("column", 4)


def test_a_name_that_the_console_cannot_spell_is_printed(tmp_path):
    (tmp_path / "log.csv").write_text("pokład [MPa]\n1\n50\n2\n", encoding="utf-8")
    command = [sys.executable, "-m", "hullfatigue", "rainflow", tmp_path / "log.csv", "--column", "*"]
    run = subprocess.run(command, capture_output=True, check=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert rb"pok\u0142ad" in run.stdout
