"""Reading a long time series and a large RAO table, beside pandas. Give the series' size in MB; the default is 1000."""

import resource
import sys
import tempfile
from pathlib import Path

import numpy as np

import hullfatigue
from benchmarks.timing import least_times, report

_ROWS_IN_A_BLOCK = 100_000
_DETAILS, _HEADINGS, _FREQUENCIES = 1000, 24, 37


def write_series(path: Path, megabytes: float) -> None:
    stresses = np.random.default_rng(1).normal(0, 40, (_ROWS_IN_A_BLOCK, 3)).tolist()
    cells = [f"{a:.4e},{b:.4e},{c:.4e}\n" for a, b, c in stresses]
    with path.open("w") as file:
        file.write("time_s,deck,side,bottom\n")
        start = 0
        while file.tell() < megabytes * 1e6:
            file.write("".join(f"{second},{row}" for second, row in enumerate(cells, start)))
            start += _ROWS_IN_A_BLOCK


def time_series(path: Path) -> None:
    sums = {}

    def ours() -> None:
        sums["ours"] = sum(np.abs(piece).sum() for piece in hullfatigue.read_series_pieces(path, "side", unit="MPa"))

    def peer() -> None:
        import pandas as pd  # noqa: PLC0415 (after our memory has been measured)

        with pd.read_csv(path, usecols=["time_s", "side"], chunksize=_ROWS_IN_A_BLOCK) as pieces:
            sums["peer"] = sum(piece["side"].abs().sum() for piece in pieces)

    megabytes = path.stat().st_size / 1e6
    (our_time,) = least_times(ours, rounds=1)
    report(f"Series of {megabytes:.0f} MB, peak memory", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3, "MB")
    (peer_time,) = least_times(peer, rounds=1)
    np.testing.assert_allclose(sums["ours"], sums["peer"], rtol=1e-10)
    report("Series, read_series_pieces", megabytes / our_time, "MB/s")
    report("Series, pandas.read_csv in chunks", megabytes / peer_time, "MB/s")


def time_rao(path: Path) -> None:
    amplitudes = np.random.default_rng(2).uniform(0, 20, (_DETAILS, _HEADINGS, _FREQUENCIES)).round(5)
    rows = (f"d{d},{15 * h},{(f + 4) / 20},{value}\n" for (d, h, f), value in np.ndenumerate(amplitudes))
    path.write_text("detail,heading_deg,frequency_rad_s,amplitude_mpa_per_m\n" + "".join(rows))
    np.testing.assert_array_equal(hullfatigue.read_rao(path)[0]["amplitudes_mpa_per_m"], amplitudes)
    (seconds,) = least_times(lambda: hullfatigue.read_rao(path), rounds=2)
    report(f"Long-form RAO table of {_DETAILS} details", seconds, "s")


def main(megabytes: float = 1000) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_series(Path(folder, "series.csv"), megabytes)
        time_series(Path(folder, "series.csv"))
        time_rao(Path(folder, "rao.csv"))


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
