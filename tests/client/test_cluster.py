import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import dask
import numpy as np
import psutil
import pytest

import hullfatigue
from benchmarks import ships
from hullfatigue._transports import dask_workers
from tests.clusters import running_cluster

EXAMPLES = Path(__file__).parents[2] / "examples"


def ship(count, **changes):
    """Every kind of thing that must be dealt out and joined: columns, overrides by name, notices and a trace."""
    amplitudes = ships.stress_raos(count)
    amplitudes[count // 2] = 0
    rao = {
        "frequencies_rad_s": ships.FREQUENCIES_RAD_S,
        "headings_deg": ships.HEADINGS_DEG,
        "amplitudes_mpa_per_m": amplitudes,
        "detail_names": [f"detail-{index}" for index in range(count)],
    }
    return {
        "design_life_years": 25,
        "scatter": "iacs-rec34-rev1",
        "sn_curve": "dnv-cn30.7:I",
        "conditions": [{"fraction": 0.85, "speed_knots": 15, "rao": rao}],
        "scf": np.linspace(1, 2, count),
        "details": [{"name": f"detail-{count - 1}", "sn_curve": "den-1990:D"}],
        "include_trace": True,
    } | changes


def tasks_by_worker(dask_cluster):
    return dask_cluster.dask.run(lambda dask_worker: dask_worker.state.executed_count)


def test_the_test_cluster_listens_only_on_loopback(dask_cluster):
    for process in [dask_cluster.scheduler, *dask_cluster.workers]:
        assert {socket.laddr.ip for socket in psutil.Process(process.pid).net_connections()} == {"127.0.0.1"}


@pytest.mark.parametrize("count", [1, 2, 3, 501])
def test_gives_the_bits_of_one_process(cluster, client, count):
    np.testing.assert_equal(cluster.spectral(**ship(count)).to_dict(), client.spectral(**ship(count)).to_dict())


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_gives_the_bits_of_one_process(cluster, client, path):
    case = hullfatigue.read_case(path)
    expected = client.call(case.method, case.request)
    np.testing.assert_equal(cluster.call(case.method, case.request).to_dict(), expected.to_dict())


def test_every_worker_takes_a_share_and_progress_is_reported(cluster, dask_cluster):
    before, reports = tasks_by_worker(dask_cluster), []

    cluster.call("spectral", ship(100), progress=lambda *report: reports.append(report))

    assert all(count > before[worker] for worker, count in tasks_by_worker(dask_cluster).items())
    assert reports == [(25, 100), (50, 100), (75, 100), (100, 100)]


def test_a_request_without_raos_goes_whole(cluster, client):
    np.testing.assert_equal(cluster.catalog().to_dict(), client.catalog().to_dict())


def test_a_refusal_names_its_detail_in_the_whole_ship(cluster):
    scf = np.ones(100)
    scf[53] = -1
    with pytest.raises(hullfatigue.InvalidInputError, match=r"scf\[53\]: is -1"):
        cluster.spectral(**ship(100, scf=scf))


def test_a_stream_is_refused(cluster):
    with pytest.raises(hullfatigue.InvalidInputError, match="use a Client"):
        cluster.stream_spectral([])


def test_workers_of_another_release_are_refused(cluster, monkeypatch):
    monkeypatch.setattr(dask_workers, "__version__", "0.0.1")
    with pytest.raises(hullfatigue.HullfatigueError, match=r"install 0\.0\.1"):
        cluster.catalog()


def test_a_dask_client_stays_open(dask_cluster):
    with hullfatigue.Cluster(dask_cluster.dask) as borrowed:
        assert borrowed.catalog().sn_curves
    assert dask_cluster.dask.status == "running"


def test_a_killed_worker_changes_no_result(client, monkeypatch):
    monkeypatch.setattr("hullfatigue.cluster._BATCH_BYTES", 2**16)
    retries, give_up_if_spent = [], dask_workers._give_up_if_spent
    monkeypatch.setattr(
        dask_workers, "_give_up_if_spent", lambda *args: (retries.append(args), give_up_if_spent(*args))
    )

    with running_cluster(2) as running, hullfatigue.Cluster(running.address) as cluster:
        victim = running.workers[0]
        # From the first report on, the victim holds shards that have been sent and not yet collected.
        result = cluster.call("spectral", ship(400), progress=lambda *_: victim.kill())
        assert victim.wait() == -signal.SIGKILL

    assert retries
    np.testing.assert_equal(result.to_dict(), client.spectral(**ship(400)).to_dict())


def test_a_cluster_that_cannot_work_is_an_error():
    with running_cluster(0) as running, hullfatigue.Cluster(running.dask) as cluster:
        running.dask._timeout = 0.3  # only now, since connecting may take longer on a busy machine
        with pytest.raises(hullfatigue.ServerError, match="no running worker"):
            cluster.catalog()
        running.scheduler.kill()
        running.scheduler.wait()
        with pytest.raises(hullfatigue.ServerError, match="scheduler no longer answers"):
            cluster.catalog()


def test_run_with_a_scheduler_prints_the_same(dask_cluster, cli, tmp_path):
    case = tmp_path / "case.json"
    case.write_text(json.dumps({"method": "spectral"} | ship(9), default=np.ndarray.tolist))
    before = sum(tasks_by_worker(dask_cluster).values())

    shared_out = cli("run", case, "--json", "--scheduler", dask_cluster.address)

    assert (shared_out.exit_code, shared_out.stdout) == (0, cli("run", case, "--json").stdout)
    assert sum(tasks_by_worker(dask_cluster).values()) > before
    both = cli(
        "run", case, "--scheduler", dask_cluster.address, "--server", dask_cluster.address.removeprefix("tcp://")
    )
    assert (both.exit_code, "leave out --server" in both.stderr) == (2, True)


def test_no_scheduler_at_the_address():
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(hullfatigue.ServerError, match="no Dask scheduler answers"):
            hullfatigue.Cluster(f"127.0.0.1:{closed.getsockname()[1]}")


def test_without_dask_the_error_names_the_extra():
    script = "import sys, hullfatigue; sys.modules['distributed'] = None; hullfatigue.Cluster(None)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert "pip install '.[dask]'" in done.stderr
