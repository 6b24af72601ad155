"""Rainflow counting against pyLife, and the server's memory over a long stream."""

import time
from collections.abc import Iterator
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from scipy import signal

import hullfatigue
from benchmarks.processes import SERVE, peak_memory_mb, serving
from benchmarks.timing import least_times, report
from hullfatigue_server import _core

SAMPLES = 10**7
SAMPLES_PER_CYCLE = 20
STREAM_SAMPLES = 10**9
PIECE_SAMPLES = 250_000
SN_CURVE = "den-1990:D"


def signals() -> Iterator[tuple[str, NDArray[np.float64]]]:
    noise = np.random.default_rng(1).normal(scale=30, size=SAMPLES)
    yield "white noise", noise
    band = np.array([0.55, 1.2]) / SAMPLES_PER_CYCLE
    yield "band-limited", signal.sosfilt(signal.butter(4, band, "bandpass", fs=1, output="sos"), 4 * noise)


def count_with_pylife(stress_mpa: NDArray[np.float64]) -> Any:
    """With its cheapest recorder, which keeps the two stresses of each closed cycle and nothing else."""
    return FourPointDetector(recorder=LoopValueRecorder()).process(stress_mpa)


def compare(client: hullfatigue.Client, name: str, stress_mpa: NDArray[np.float64]) -> None:
    ours, theirs = client.rainflow(stress_mpa=stress_mpa), count_with_pylife(stress_mpa)
    closed_mpa = np.abs(theirs.recorder.values_from - theirs.recorder.values_to)
    np.testing.assert_array_equal(np.sort(ours.ranges_mpa[ours.counts == 1]), np.sort(closed_mpa))
    np.testing.assert_array_equal(ours.ranges_mpa[ours.counts == 0.5], np.abs(np.diff(theirs.residuals)))
    count = partial(client.rainflow, stress_mpa=stress_mpa)
    pylife_s, cycles_s, indices_s, damage_s = least_times(
        partial(count_with_pylife, stress_mpa),
        count,
        partial(count, include_indices=True),
        partial(count, sn_curve=SN_CURVE, omit_cycles=True),
        rounds=9,
    )
    report(f"{name}: samples a cycle", SAMPLES / ours.cycles[0])
    report(f"{name}: pyLife", 1e3 * pylife_s, "ms")
    report(f"{name}: all cycles", 1e3 * cycles_s, "ms")
    report(f"{name}: all cycles, share of pyLife's time", cycles_s / pylife_s)
    report(f"{name}: all cycles with indices", 1e3 * indices_s, "ms")
    report(f"{name}: damage alone", 1e3 * damage_s, "ms")
    # The fastest comes last, and so stays active.
    for instruction_set in _core.supported_instruction_sets():
        _core.use_instruction_set(instruction_set)
        report(f"{name}: all cycles, {instruction_set.name}", 1e3 * least_times(count)[0], "ms")


def stream_through_server() -> None:
    """The same piece again and again, so that the counts must rise in equal steps."""
    piece_mpa = np.random.default_rng(2).normal(scale=30, size=PIECE_SAMPLES)
    requests: Iterator[Any] = repeat(
        {"piece": {"stress_mpa": piece_mpa, "sn_curve": SN_CURVE, "omit_cycles": True}}, STREAM_SAMPLES // PIECE_SAMPLES
    )
    with serving(*SERVE) as (address, process_id), hullfatigue.Client(address) as client:
        start, cycles = time.perf_counter(), []
        for response in client.stream_rainflow(requests):
            cycles.append(response.piece.cycles[0])
            if response.piece.samples in (10**7, 10**8, 10**9):
                report(
                    f"stream: the server's peak memory after {response.piece.samples:,} samples",
                    peak_memory_mb(process_id),
                    "MB",
                )
        report("stream: rate", STREAM_SAMPLES / (time.perf_counter() - start) / 1e6, "million samples/s")
        each_repeat = client.rainflow(stress_mpa=piece_mpa, residue="repeated", omit_cycles=True).cycles[0]
    np.testing.assert_array_equal(np.diff(cycles), each_repeat)


def main() -> None:
    with hullfatigue.Client() as client:
        for name, stress_mpa in signals():
            compare(client, name, stress_mpa)
    stream_through_server()


if __name__ == "__main__":
    main()
