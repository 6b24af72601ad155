"""A month of hourly logger files, eight gauges at 10 Hz, through `hullfatigue run`. It needs 2 GB of disk."""

import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import hullfatigue
from benchmarks.timing import least_times, report

_GAUGES, _ROWS_IN_AN_HOUR, _HOURS = 8, 36_000, 720
_START = np.datetime64("2026-03-01T00")
_MPA_PER_MICROSTRAIN, _LOG_A = 0.206, 12.164
_CASE = f"""method = "monitoring"
sn_curve = {{ segments = [{{ slope = 3, log_a = {_LOG_A} }}] }}
stress_mpa = {{ file = %s, column = "*", youngs_modulus_mpa = 206000 }}
"""


def write_files(folder: Path) -> list[Path]:
    """Every hour has the same waves, vibration and noise."""
    random, time_s = np.random.default_rng(1), np.arange(_ROWS_IN_AN_HOUR) / 10
    strain = random.normal(200, 1, (_GAUGES, time_s.size))
    for cycles, size in ((400, 12), (1800, 2)):
        for count in random.normal(cycles, 60, 40).round():
            strain += size * np.cos(2 * np.pi * count * time_s / 3600 + random.uniform(0, 7, (_GAUGES, 1)))
    cells = (",".join(f"{value:.2f}" for value in row) for row in strain.T)
    rows = "".join(f"@:{at // 60:02.0f}:{at % 60:04.1f}Z,{row}\n" for at, row in zip(time_s, cells, strict=True))
    header = ",".join(["time", *(f"gauge {number} [microstrain]" for number in range(_GAUGES))])
    paths = [folder / f"{_START + hour}.csv" for hour in range(_HOURS)]
    for path in paths:
        path.write_text(f"{header}\n{rows.replace('@', path.stem)}")
    return paths


def case_of(paths: list[Path]) -> Path:
    case = paths[0].with_name(f"{len(paths)}.toml")
    case.write_text(_CASE % json.dumps([path.name for path in paths]))
    return case


def peak_memory_mb(case_file: Path) -> float:
    """Of the whole command, with its report."""
    words = ["run", str(case_file), "--report", str(case_file.with_suffix(".html"))]
    with subprocess.Popen([sys.executable, "-m", "hullfatigue", *words], stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return usage.ru_maxrss / 1e3


def ours(case_file: Path) -> Any:
    """With the checksums of the files."""
    case = hullfatigue.read_case(case_file)
    with hullfatigue.Client() as client:
        return client.call(case.method, case.request).to_dict()["logged_damage"]


def peer(paths: list[Path]) -> list[float]:
    """Only the damage: no outages, events, screens or filter."""
    import pandas as pd  # noqa: PLC0415 (after our memory has been measured)
    from pylife.stress import rainflow  # noqa: PLC0415

    detectors = [rainflow.FourPointDetector(rainflow.LoopValueRecorder()) for _ in range(_GAUGES)]
    for path in paths:
        table = pd.read_csv(path, index_col=0, parse_dates=True, date_format="ISO8601")
        for detector, strain in zip(detectors, table.to_numpy().T, strict=True):
            detector.process(_MPA_PER_MICROSTRAIN * strain)
    closed = (np.abs(each.recorder.values_from - each.recorder.values_to) for each in detectors)
    halves = (np.abs(np.diff(each.residuals)) for each in detectors)
    return [(np.sum(a**3) + np.sum(b**3) / 2) / 10**_LOG_A for a, b in zip(closed, halves, strict=True)]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = write_files(Path(folder))
        tenth = paths[: _HOURS // 10]
        cases = {"Three days": case_of(tenth), "A month": case_of(paths)}
        report(f"{_HOURS} files", sum(path.stat().st_size for path in paths) / 1e6, "MB")
        for name, case in cases.items():
            report(f"{name}, peak memory", peak_memory_mb(case), "MB")
        np.testing.assert_allclose(ours(cases["Three days"]), peer(tenth), rtol=1e-9)
        works = [*(partial(ours, case) for case in cases.values()), partial(peer, tenth)]
        tenth_s, whole_s, peer_s = least_times(*works, rounds=2, clock=time.perf_counter)
    report("Three days", tenth_s, "s")
    report("A month", whole_s, "s")
    report("A month over three days", whole_s / tenth_s, "times")
    report("Three days, pandas and pyLife", peer_s, "s")


if __name__ == "__main__":
    main()
