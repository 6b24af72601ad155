"""Programs written against a release keep working, and data saved with one keeps opening."""

import json
import runpy

import pytest

import hullfatigue
from tests.released import FOLDER, broken_promises, releases, surface

COMMANDS = [
    pytest.param(release, line, output, id=f"{release.name} {line}")
    for release in releases()
    for line, output in json.loads((release / "outputs.json").read_text()).items()
]
each_release = pytest.mark.parametrize("release", releases(), ids=lambda folder: folder.name)


def test_a_release_is_frozen():
    assert releases()


@each_release
def test_no_name_argument_or_flag_is_gone(release):
    assert set(json.loads((release / "surface.json").read_text())) - set(surface()) == set()


@pytest.mark.parametrize(("release", "line", "promised"), COMMANDS)
def test_a_command_gives_what_it_gave(cli, monkeypatch, release, line, promised):
    monkeypatch.chdir(release)
    assert list(broken_promises(promised, json.loads(cli(*line.split()).stdout))) == []


@each_release
def test_a_stored_rainflow_state_resumes(either, release):
    # The rest of ASTM E1049's example, whose whole has the ranges 3, 4, 6, 8, 9 and counts 0.5, 1.5, 0.5, 1, 0.5.
    result = either.rainflow(stress_mpa=[3, -4, 4, -2], state=(release / "rainflow.state").read_bytes())
    assert (result.cycles, result.largest_range_mpa) == (4, 9)
    fifth_powers = 0.5 * 3**5 + 1.5 * 4**5 + 0.5 * 6**5 + 8**5 + 0.5 * 9**5
    assert result.damage == pytest.approx(fifth_powers / 4.239e15, rel=1e-8, abs=0)


@pytest.mark.parametrize("program", sorted(FOLDER.glob("*/program.py")), ids=lambda path: path.parent.name)
def test_a_program_still_runs(server, monkeypatch, tmp_path, program):
    monkeypatch.chdir(program.parent)
    runpy.run_path(str(program))["main"](server.address, tmp_path)


def test_the_version_has_one_source(client):
    assert client.catalog().provenance.engine_version == hullfatigue.__version__


@pytest.mark.parametrize("given", [{}, {"a": [1.0]}, {"a": [1.0, 2.001]}, {"a": [1.0, None]}, {"a": [True, 2.0]}])
def test_the_guard_sees_a_break(given):
    assert list(broken_promises({"a": [1.0, 2.0]}, given))
    assert not list(broken_promises({"a": [1.0, 2.0]}, {"a": [1.0, 2.0], "new": 3}))
