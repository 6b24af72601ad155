"""The client package, and what the two packages must have in common."""

import json
import os
import re
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def project(folder):
    return tomllib.loads((folder / "pyproject.toml").read_text())["project"]


def test_the_full_package_has_the_clients_dependencies():
    assert set(project(ROOT / "python_client")["dependencies"]) <= set(project(ROOT)["dependencies"])


def test_the_oldest_versions_are_the_lower_bounds():
    extras = project(ROOT)["optional-dependencies"]
    bounds = {*project(ROOT)["dependencies"], *extras["dask"], *extras["formats"]}
    pins = (ROOT / "tests" / "oldest-versions.txt").read_text().splitlines()[1:]
    assert sorted(pins) == sorted(bound.replace(">=", "==") for bound in bounds)


def test_no_two_headers_of_the_core_define_one_type():
    # The linker would take one for the other without a word.
    headers = (path.read_text() for path in (ROOT / "cpp_core").glob("*/*.hpp"))
    names = Counter(
        name
        for text in headers
        for name in re.findall(r"^(?:struct|class|enum(?: class)?) (\w+)[^;\n]*\{", text, re.MULTILINE)
    )
    assert (len(names) > 50, [name for name, count in names.items() if count > 1]) == (True, [])


@pytest.mark.slow
def test_the_client_package_installs_without_a_compiler_and_calls_a_server(cli, server, tmp_path):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}

    def run(*words, check=True):
        options = {"cwd": tmp_path, "env": environment | {"CC": "false", "CXX": "false"}, "text": True}
        done = subprocess.run(words, capture_output=True, check=False, **options)
        assert done.returncode == 0 or not check, done.stderr
        return done

    run(sys.executable, "-m", "build", "--outdir", "dist", ROOT / "python_client")  # the wheel, from the sdist
    run(sys.executable, "-m", "venv", "client")
    run("client/bin/pip", "install", "--no-compile", *(tmp_path / "dist").glob("*-py3-none-any.whl"))
    run("client/bin/hullfatigue", "new", "spectral")
    remotely = run("client/bin/hullfatigue", "run", "spectral.toml", "--json", "--server", server.address)
    assert json.loads(remotely.stdout) == json.loads(cli("run", tmp_path / "spectral.toml", "--json").stdout)
    embedded = run("client/bin/hullfatigue", "run", "spectral.toml", check=False)
    assert (embedded.returncode, "full hullfatigue package" in embedded.stderr) == (3, True)
