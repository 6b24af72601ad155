"""Servers under load: mixed calls from many callers, small calls beside bulk work, and replicas that come and go."""

import itertools
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import get_context
from typing import Any

import numpy as np

import hullfatigue
from benchmarks.processes import SERVE, cpu_seconds, memory_mb, serving
from benchmarks.ships import spectral_request, stress_raos
from benchmarks.timing import report

CALLERS, CALLER_PROCESSES = 16, 2
STAGES = 10

Case = tuple[str, dict[str, Any], bytes | str]


def outcome(client: hullfatigue.Client, method: str, request: dict[str, Any]) -> bytes | str:
    try:
        return client.call(method, request).damage.tobytes()  # type: ignore[attr-defined, no-any-return]
    except hullfatigue.InvalidInputError as error:
        return str(error)


def mixed_cases() -> list[Case]:
    """A hundred calls, each with its outcome by the embedded engine. No two are alike, so that a mix-up would show."""
    random = np.random.default_rng(1)
    curves = itertools.cycle(["dnv-cn30.7:I", "den-1990:D", "den-1990:E"])
    weibull = {"weibull_shape": 0.95, "exceedance": 1e-4, "cycles": 1e8, "design_life_years": 25}
    calls = [
        *(("spectral", spectral_request(stress_raos(1, seed), sn_curve=next(curves))) for seed in range(45)),
        *(("spectral", spectral_request(stress_raos(20, seed))) for seed in range(4)),
        ("spectral", spectral_request(stress_raos(100))),  # a bulk call
        *(("rainflow", {"stress_mpa": random.normal(0, 30, 2000), "sn_curve": next(curves)}) for _ in range(24)),
        *(("weibull", weibull | {"stress_range_mpa": 100.0 + n, "sn_curve": next(curves)}) for n in range(25)),
        ("spectral", spectral_request(stress_raos(1), design_life_years=-1)),
    ]
    embedded = hullfatigue.Client()
    return [(method, request, outcome(embedded, method, request)) for method, request in calls]


def call_mixed(addresses: list[str], calls: int, seed: int) -> int:
    """As one process's share of the callers. Returns the number of wrong results; a failed call raises."""
    cases = mixed_cases()

    def wrong_results(picks: Any) -> int:
        with hullfatigue.Client(addresses) as client:
            return sum(outcome(client, *cases[pick][:2]) != cases[pick][2] for pick in picks)

    callers = CALLERS // CALLER_PROCESSES
    with ThreadPoolExecutor(callers) as pool:
        picks = np.random.default_rng(seed).integers(len(cases), size=calls)
        return sum(pool.map(wrong_results, np.array_split(picks, callers)))


def start_mixed(pool: ProcessPoolExecutor, addresses: list[str], calls: int, seed: int) -> list[Any]:
    seeds = range(seed * CALLER_PROCESSES, (seed + 1) * CALLER_PROCESSES)
    return [pool.submit(call_mixed, addresses, calls // CALLER_PROCESSES, each) for each in seeds]


def mixed_calls(pool: ProcessPoolExecutor, replicas: int, calls: int) -> None:
    with ExitStack() as stack:
        addresses, ids = zip(*(stack.enter_context(serving(*SERVE)) for _ in range(replicas)), strict=True)
        memory, clocks = [], []
        for stage in range(STAGES):
            assert not any(part.result() for part in start_mixed(pool, list(addresses), calls // STAGES, stage))
            memory.append(memory_mb(ids[0]))
            clocks.append((time.perf_counter(), sum(map(cpu_seconds, ids))))
    wall_s, cpu_s = np.subtract(clocks[-1], clocks[0]) / (calls - calls // STAGES)
    report(f"{calls:,} mixed calls from {CALLERS} callers to {replicas} replica(s), none wrong", 1 / wall_s, "calls/s")
    report("  processor time in the server", 1e6 * cpu_s, "us a call")
    for label, stage in (("a tenth", 0), ("half", STAGES // 2 - 1), ("all", -1)):
        report(f"  memory of a replica after {label} of them", memory[stage], "MB")


def heavy_requests() -> dict[str, dict[str, Any]]:
    raos = np.broadcast_to(stress_raos(1), (100_000, 24, 37))
    # One bending moment RAO serves every detail, so the request is small.
    in_core = spectral_request(raos[0], exceedance=1e-4)
    rao = in_core["conditions"][0]["rao"]
    rao |= {"moments_knm_per_m": 1e3 * rao.pop("amplitudes_mpa_per_m"), "section_modulus_m3": np.ones(50_000)}
    in_python = spectral_request(raos[0], details=[{"scf": 1.1, "sn_curve": "den-1990:D"}] * 50_000)
    in_python["conditions"][0]["rao"] = rao
    return {"100,000 RAOs": spectral_request(raos), "a search in the core": in_core, "50,000 entries": in_python}


def run_bulk(address: str, name: str, seconds: float) -> None:
    request, end = heavy_requests()[name], time.monotonic() + seconds
    with hullfatigue.Client(address) as client:
        while time.monotonic() < end:
            client.spectral(**request)


def beside_bulk(pool: ProcessPoolExecutor) -> None:
    request = spectral_request(stress_raos(1))
    with serving(*SERVE) as (address, _), hullfatigue.Client(address) as client:
        for name in heavy_requests():
            pool.submit(run_bulk, address, name, 0.001).result()
            bulk, times_s = pool.submit(run_bulk, address, name, 5), []
            while not bulk.done():
                start = time.perf_counter()
                client.spectral(**request)
                times_s.append(time.perf_counter() - start)
                time.sleep(0.005)
            bulk.result()
            report(f"One detail beside a bulk job ({name}), p99", 1e3 * float(np.percentile(times_s, 99)), "ms")


def stopping_work() -> None:
    """By the server's processor time, which goes on rising for as long as anything works."""
    with serving(*SERVE) as (address, process_id):
        for name, request in list(heavy_requests().items())[1:]:
            lags_s = []
            with hullfatigue.Client(address) as client:
                client.spectral(**request)
            for timeout_s in (0.05, 0.1, 0.15, 0.2):
                with hullfatigue.Client(address, timeout_s=timeout_s) as client, suppress(hullfatigue.ServerError):
                    client.spectral(**request)
                ended = busy_until = time.perf_counter()
                while time.perf_counter() < busy_until + 0.2:
                    before = cpu_seconds(process_id)
                    time.sleep(0.005)
                    busy_until = time.perf_counter() if cpu_seconds(process_id) > before + 0.001 else busy_until
                lags_s.append(busy_until - ended)
            report(f"Work goes on after its deadline ({name}), at most", 1e3 * max(lags_s), "ms")


@contextmanager
def mixed_load(pool: ProcessPoolExecutor, addresses: list[str]) -> Iterator[None]:
    stop = threading.Event()

    def keep_calling() -> int:
        for rounds in itertools.count(1):
            assert not any(part.result() for part in start_mixed(pool, addresses, 4000, rounds))
            if stop.is_set():
                break
        return 4000 * rounds

    with ThreadPoolExecutor(1) as thread:
        calls = thread.submit(keep_calling)
        try:
            yield
        finally:
            stop.set()
    report("One of three replicas killed, then each restarted: none wrong or failed of", calls.result(), "calls")


def changing_replicas(pool: ProcessPoolExecutor) -> None:
    with ExitStack() as stack:
        addresses, ids = map(list, zip(*(stack.enter_context(serving(*SERVE)) for _ in range(3)), strict=True))
        with mixed_load(pool, addresses):
            for index, ending in ((0, signal.SIGKILL), *((index, signal.SIGTERM) for index in range(3))):
                time.sleep(2)
                os.kill(ids[index], ending)
                os.waitid(os.P_PID, ids[index], os.WEXITED | os.WNOWAIT)
                ids[index] = stack.enter_context(serving(*SERVE, "--listen", addresses[index]))[1]
            time.sleep(2)


def main(calls: int = 200_000) -> None:
    with ProcessPoolExecutor(CALLER_PROCESSES, get_context("spawn")) as pool:
        beside_bulk(pool)
        stopping_work()
        changing_replicas(pool)
        for replicas in (1, 2):
            mixed_calls(pool, replicas, calls)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
