import math
import os
import re
import socket
import sys
from pathlib import Path

import pytest

from hullfatigue import Client
from hullfatigue.cli.serve import serve
from hullfatigue_server.calls.limits import GRID_LIMITS
from hullfatigue_server.service import cpus
from hullfatigue_server.service.addresses import Address
from tests.servers import running_server


def test_the_manual_has_every_setting_with_its_default_and_every_limit():
    manual = (Path(__file__).parents[2] / "docs/operations.md").read_text()
    rows = dict(re.findall(r"^\| `([\w-]+)` \| `?([^|`]*)`? ?\|", manual, re.MULTILINE))
    for option in serve.params:
        assert option.envvar == f"HULLFATIGUE_{option.name.upper()}"
        stated = rows[option.opts[0]].strip()
        if isinstance(option.default, int | float):
            assert float(stated.replace(",", "")) == option.default, option.name
        elif isinstance(option.default, str):
            assert stated == option.default
    assert {name: int(rows[name].replace(",", "")) for name in GRID_LIMITS} == GRID_LIMITS


@pytest.mark.parametrize("flag", ["--listen", "--health-listen", "--metrics-listen"])
@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_a_port_in_use_is_an_error(server, refused_start, flag, host):
    address = server.address.replace("127.0.0.1", host)
    assert f"{flag}: cannot listen on {address}: the port is in use" in refused_start(flag, address)


@pytest.mark.parametrize("address", ["50051", "127.0.0.1", "127.0.0.1:65536", "unix:"])
def test_a_malformed_address_is_an_error(refused_start, address):
    assert "give HOST:PORT or unix:PATH" in refused_start("--listen", address)


def test_nan_is_no_limit(refused_start):
    assert "--max-operations: must be a number" in refused_start("--max-operations", "nan")


def test_a_unix_socket_is_taken_over_only_when_stale(tmp_path, refused_start, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)  # a socket's path must be short
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind("socket")
    env = os.environ | {"HULLFATIGUE_THREADS": "7", "HULLFATIGUE_LOG_FORMAT": "text", "HULLFATIGUE_LISTEN": "unix:no"}
    with running_server(listen="unix:socket", env=env) as server, Client("unix:socket") as client:
        assert "the socket is in use" in refused_start("--listen", "unix:socket")
        assert client.catalog().scatters
        assert re.search(r"info listening on unix:socket .*threads=7", server.log.read_text())
        monkeypatch.setenv("HULLFATIGUE_LISTEN", "unix:socket")
        assert cli("health").stdout == "unix:socket: SERVING\n"
    assert cli("health").exit_code == 1
    Path("notes").write_text("kept")
    assert "a file is in the way" in refused_start("--listen", "unix:notes")


def test_only_loopback_counts_as_local():
    assert serve.params[0].default.startswith("127.0.0.1:")
    assert [Address(f"{host}:0", "listen").is_local for host in ("localhost", "127.0.0.1", "0.0.0.0")] == [1, 1, 0]


def test_plaintext_beyond_loopback_gets_a_warning(server):
    assert not server.events(level="warning")
    # It listens on loopback all the same.
    code = (
        "from hullfatigue_server.service.addresses import Address; Address.is_local = False;"
        "from hullfatigue.cli import main; main()"
    )
    with running_server(program=[sys.executable, "-c", code]) as exposed:
        assert "plaintext beyond loopback" in exposed.events(level="warning")[0]["message"]


@pytest.mark.parametrize(
    ("groups", "files", "quota"),
    [
        ("0::/", {"cpu.max": "250000 100000"}, 2.5),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/pod/box", {"pod/cpu.max": "50000 100000", "pod/box/cpu.max": "400000 100000"}, 0.5),
        ("3:cpu,cpuacct:/docker/1", {"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, math.inf),
    ],
)
def test_the_cpu_quota_is_read_from_the_control_groups(tmp_path, groups, files, quota):
    for name, text in (
        {f"sys/fs/cgroup/{name}": text for name, text in files.items()} | {"proc/self/cgroup": groups}
    ).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cpus.cpu_quota(tmp_path) == quota


@pytest.mark.parametrize(("quota", "threads"), [(0.5, 1), (2.5, 2), (math.inf, 8)])
def test_threads_follow_the_quota(monkeypatch, quota, threads):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(cpus, "cpu_quota", lambda: quota)
    assert cpus.available_threads() == threads
