import json
import subprocess
import sys
from pathlib import Path

import pytest

from hullfatigue._contract.descriptors import rpcs

EXAMPLES = sorted(path.stem for path in (Path(__file__).parents[2] / "examples").glob("*.toml"))


@pytest.mark.parametrize("method", EXAMPLES)
def test_a_new_case_runs(cli, tmp_path, method):
    assert cli("new", method, "--folder", tmp_path).exit_code == 0
    assert json.loads(cli("run", tmp_path / f"{method}.toml", "--json").stdout)["provenance"]["engine_version"]


def test_every_method_has_one(cli):
    # Saved states are bytes, which nobody types, the catalog has its own command, and progress is for clients.
    methods = {name.replace("_", "-") for name, rpc in rpcs().items() if not rpc.streams} - {
        "call-progress",
        "catalog",
        "merge-rainflow",
    }
    assert methods <= {line.split()[0] for line in cli("new").stdout.splitlines()}


def test_nothing_is_overwritten(cli, tmp_path):
    (tmp_path / "spectral.toml").write_text("mine")
    assert cli("new", "spectral", "--folder", tmp_path).exit_code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_help_loads_no_heavy_library():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "hullfatigue", "--help"], capture_output=True, text=True, check=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "click" in loaded
    assert not loaded & {"numpy", "scipy", "grpc", "rich", "google.protobuf"}
