"""Freezes the current version: its contract, its surface, its examples and what they give."""

import contextlib
import json
import shutil
import subprocess

import numpy as np
from click.testing import CliRunner

import hullfatigue
from hullfatigue.cli import main
from tests.released import FOLDER, surface, without_free_parts

ROOT = FOLDER.parents[1]
release = FOLDER / hullfatigue.__version__
if (release / "surface.json").exists():
    raise SystemExit(f"{release.name} is frozen already; raise the version first")
release.mkdir(exist_ok=True)
subprocess.run(["buf", "build", ROOT / "proto", "--exclude-source-info", "-o", release / "contract.binpb"], check=True)
(release / "surface.json").write_text(json.dumps(surface(), indent=0) + "\n")

shutil.copytree(ROOT / "examples" / "data", release / "data")
for example in (ROOT / "examples").glob("*.toml"):
    shutil.copy(example, release)

(rao,) = hullfatigue.read_rao(release / "data" / "stress-rao.csv")
np.savez_compressed(release / "data" / "stress-rao.npz", **rao)
bulk = (release / "spectral.toml").read_text().replace("stress-rao.csv", "stress-rao.npz")
(release / "spectral-npz.toml").write_text(bulk)

first_part = hullfatigue.Client().rainflow(stress_mpa=[-2, 1, -3, 5, -1], sn_curve="den-1990:D", include_state=True)
(release / "rainflow.state").write_bytes(first_part.state)

commands = [f"run {case.name} --json" for case in sorted(release.glob("*.toml"))]
commands += ["rainflow data/history-rough-sea.csv --column 2 --sn-curve den-1990:D --json", "catalog rev2 --json"]
commands += ["inspect data/stress-rao.csv --json"]
with contextlib.chdir(release):
    outputs = {line: json.loads(CliRunner().invoke(main, line, catch_exceptions=False).stdout) for line in commands}
lines = (f"{json.dumps(line)}: {json.dumps(without_free_parts(output))}" for line, output in outputs.items())
(release / "outputs.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
