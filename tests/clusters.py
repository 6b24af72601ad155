"""A real Dask cluster: a scheduler and worker processes, on loopback and without a dashboard."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import distributed

LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@dataclass
class DaskCluster:
    address: str
    dask: distributed.Client
    scheduler: subprocess.Popen
    workers: list[subprocess.Popen]


@contextmanager
def _dask(folder, *words):
    process = subprocess.Popen([sys.executable, "-m", "dask", *words, *LOOPBACK_ONLY], cwd=folder)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def _address_in(announcement, scheduler):
    deadline = time.monotonic() + 60
    while not (announcement.exists() and announcement.read_text().endswith("}")):
        assert scheduler.poll() is None
        assert time.monotonic() < deadline, "the scheduler did not start"
        time.sleep(0.02)
    return json.loads(announcement.read_text())["address"]


@contextmanager
def running_cluster(worker_count):
    """Workers have no nanny, so one that is killed stays dead. They run in an empty folder."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        announcement = folder / "scheduler.json"
        scheduler = stack.enter_context(_dask(folder, "scheduler", "--port", "0", "--scheduler-file", announcement))
        address = _address_in(announcement, scheduler)
        worker = ["worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", folder]
        workers = [stack.enter_context(_dask(folder, *worker)) for _ in range(worker_count)]
        dask = stack.enter_context(distributed.Client(address, set_as_default=False))
        if workers:
            dask.wait_for_workers(worker_count, timeout=120)
        yield DaskCluster(address, dask, scheduler, workers)
