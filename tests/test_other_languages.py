"""The Node.js and C++ examples, built from a copy that holds only them and proto/."""

import csv
import json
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


def copy_of(language, factory):
    root, folder = factory.mktemp(language), Path("examples", language)
    shutil.copytree(ROOT / "proto", root / "proto")
    shutil.copytree(ROOT / folder, root / folder, ignore=shutil.ignore_patterns("build", "node_modules"))
    return root / folder


@pytest.fixture(scope="module")
def node_folder(tmp_path_factory):
    require("node", "npm")
    folder = copy_of("node", tmp_path_factory)
    succeed("npm", "install", "--no-audit", "--no-fund", "--ignore-scripts", cwd=folder)
    return folder


def cpp_command(folder):
    require("cmake", "make", "pkg-config", "protoc", "grpc_cpp_plugin")
    if subprocess.run(["pkg-config", "--exists", "grpc++", "protobuf"], check=False).returncode:
        unavailable("not installed: the gRPC and protobuf C++ libraries")
    succeed("cmake", "-S", folder, "-B", folder / "build")
    succeed("cmake", "--build", folder / "build", "--parallel", "2")
    return [folder / "build/spectral"]


@pytest.fixture(scope="module", params=["node", "cpp"])
def example(request, tmp_path_factory):
    if request.param == "node":
        command = ["node", request.getfixturevalue("node_folder") / "spectral.js"]
    else:
        command = cpp_command(copy_of("cpp", tmp_path_factory))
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


def test_node_streams_and_resumes_a_count(node_folder, server, client):
    whole = client.rainflow(stress_mpa=[-20, 10, -30, 50, -10, 30, -40, 40, -20], sn_curve="den-1990:D")
    printed = succeed("node", node_folder / "rainflow.js", server.address).stdout
    assert json.loads(printed) == {"cycles": 4, "damage": whole.damage[0]}


def test_node_refuses_what_its_loader_would_drop(node_folder, server):
    slips = [
        {"thicknessMm": {"values": [60]}},
        {"residue": "repeated"},
        {"scf": 1.5},
        {"scf": {"values": [None]}},
        {"state": {"type": "Buffer", "data": [1]}},
        {"details": [{"SCF": 2}]},
    ]
    program = f"""
        import {{ connect }} from "./hullfatigue.js";
        const client = connect("rainflow.proto", "RainflowService", "{server.address}");
        for (const slip of {json.dumps([{}, *slips])}) {{
          const request = {{ stress_mpa: {{ values: [0, 1] }}, ...slip }};
          console.log(await new Promise((done) => client.Rainflow(request, (error) => done(error?.details ?? "sent"))));
        }}
        client.close();"""
    sound, *lines = succeed("node", "--input-type=module", "-e", program, cwd=node_folder).stdout.splitlines()
    assert sound == "sent"
    for line, slip in zip(lines, slips, strict=True):
        assert f"request.{next(iter(slip))}" in line
