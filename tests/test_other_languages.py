"""The Node.js and C++ examples, built from a copy that holds only them and proto/."""

import csv
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.programs import require, succeed, unavailable
from tests.servers import running_server

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]


def node_command(folder):
    require("node", "npm")
    succeed("npm", "install", "--no-audit", "--no-fund", "--ignore-scripts", cwd=folder)
    return ["node", folder / "spectral.js"]


def cpp_command(folder):
    require("cmake", "make", "pkg-config", "protoc", "grpc_cpp_plugin")
    if subprocess.run(["pkg-config", "--exists", "grpc++", "protobuf"], check=False).returncode:
        unavailable("not installed: the gRPC and protobuf C++ libraries")
    succeed("cmake", "-S", folder, "-B", folder / "build")
    succeed("cmake", "--build", folder / "build", "--parallel", "2")
    return [folder / "build/spectral"]


@pytest.fixture(scope="module", params=["node", "cpp"])
def example(request, tmp_path_factory):
    root = tmp_path_factory.mktemp(request.param)
    folder = Path("examples", request.param)
    shutil.copytree(ROOT / "proto", root / "proto")
    shutil.copytree(ROOT / folder, root / folder, ignore=shutil.ignore_patterns("build", "node_modules"))
    command = {"node": node_command, "cpp": cpp_command}[request.param](root / folder)
    return lambda *words, **variables: subprocess.run(
        [*command, *words], capture_output=True, text=True, timeout=120, check=False, env=os.environ | variables
    )


def test_gives_the_python_result(example, server, client):
    headings, w = np.arange(0, 181, 15), np.linspace(0.2, 2, 37)
    shape = np.outer(0.4 + abs(headings - 90) / 150, np.exp(-(((w - 0.6) / 0.25) ** 2)))
    rao = {"frequencies_rad_s": w, "headings_deg": headings, "amplitudes_mpa_per_m": [12 * shape, 40 * shape]}
    expected = client.spectral(
        design_life_years=25,
        scatter="iacs-rec34-rev1",
        sn_curve="dnv-cn30.7:I",
        conditions={"fraction": 0.85, "speed_knots": 15, "rao": rao},
    )

    done = example(server.address)

    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert [row["name"] for row in rows] == ["deck-longitudinal", "hatch-corner"]
    # Each language works out the RAO with its own exp(), so the last digits may differ.
    assert [float(row["damage"]) for row in rows] == pytest.approx(expected.damage, rel=1e-12)
    assert [float(row["life_years"]) for row in rows] == pytest.approx(expected.life_years, rel=1e-12)
    assert [row["passes"] == "true" for row in rows] == expected.passes.tolist() == [True, False]
    assert "rao-mirrored: " in done.stderr


def test_shows_which_field_was_refused(example, server):
    done = example(server.address, "no-such-curve")

    assert (done.returncode, done.stdout) == (1, "")
    assert "sn_curve.id" in done.stderr
    assert "no-such-curve" in done.stderr


def test_sends_the_token(example):
    token = "a-token-made-up-for-this-test"
    with running_server(env=os.environ | {"HULLFATIGUE_TOKEN": token}) as guarded:
        assert example(guarded.address).returncode == 1
        assert example(guarded.address, HULLFATIGUE_TOKEN=token).returncode == 0
