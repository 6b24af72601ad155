"""A whole ship through the embedded client, against batched NumPy and SciPy."""

import time

import numpy as np
from numpy.typing import NDArray
from scipy.special import gamma, gammainc, gammaincc

import hullfatigue
from benchmarks.ships import FREQUENCIES_RAD_S, HEADINGS_DEG, spectral_request, stress_raos
from benchmarks.timing import least_times, report
from hullfatigue.v1.outputs import Scatter
from hullfatigue_server import _core

DETAILS = 20_000
BLOCK = 50  # details that NumPy takes at once; this keeps its temporaries in cache


def numpy_damage(amplitudes: NDArray[np.float64], scatter: Scatter) -> NDArray[np.float64]:
    """Moments once a period by matrix products, and gamma functions only for sea states that occur."""
    omega, beta = FREQUENCIES_RAD_S, np.radians(HEADINGS_DEG)
    peak = 2 * np.pi / scatter.periods_s / (1.25 * np.pi) ** 0.25
    ratio = peak / omega[:, None]
    waves = 5 / 16 / peak * ratio**5 * np.exp(-1.25 * ratio**4) * np.gradient(omega)[:, None]
    waves[[0, -1]] /= 2
    encounter_squared = (omega - omega**2 / 9.81 * (15 * 1852 / 3600) * np.cos(beta)[:, None]) ** 2
    spreading = np.maximum(np.cos(beta - beta[:, None]), 0) ** 2
    spreading /= spreading.sum(axis=1, keepdims=True)
    heights, periods = np.nonzero(scatter.occurrences)
    seconds = scatter.occurrences[heights, periods] / scatter.occurrences.sum() * 0.85 * 25 * 365.25 * 86400 / beta.size
    knee_mpa = 10 ** ((12.164 - 7) / 3)

    damage = np.empty(len(amplitudes))
    for start in range(0, len(amplitudes), BLOCK):
        squares = amplitudes[start : start + BLOCK] ** 2
        m0, m2 = spreading @ (squares @ waves), spreading @ ((squares * encounter_squared) @ waves)
        scale = np.sqrt(8 * m0)[..., periods] * scatter.hs_m[heights]
        squared = scale * scale
        z = knee_mpa**2 / squared
        high, low = gamma(2.5) / 10**12.164 * gammaincc(2.5, z), gamma(3.5) / 10**15.606 * gammainc(3.5, z)
        per_second = scale * squared * (high + squared * low) * (np.sqrt(m2 / m0) / (2 * np.pi))[..., periods]
        damage[start : start + BLOCK] = per_second.sum(axis=1) @ seconds
    return damage


def main() -> None:
    amplitudes = stress_raos(DETAILS)
    request = spectral_request(amplitudes)
    one, two = hullfatigue.Client(threads=1), hullfatigue.Client(threads=2)
    scatter = one.catalog(search=request["scatter"]).scatters[0]

    start = time.process_time()
    expected = numpy_damage(amplitudes, scatter)
    numpy_s = time.process_time() - start
    report(f"NumPy and SciPy, {DETAILS:,} details", numpy_s / DETAILS * 1e6, "us a detail")
    for instruction_set in _core.supported_instruction_sets():
        _core.use_instruction_set(instruction_set)
        np.testing.assert_allclose(one.spectral(**request).damage, expected, rtol=1e-8)
        (ours_s,) = least_times(lambda: one.spectral(**request), rounds=15)
        report(f"hullfatigue, {instruction_set.name}", ours_s / DETAILS * 1e6, "us a detail")
        report("  less CPU time than NumPy", numpy_s / ours_s, "times")

    one_s, two_s = least_times(
        lambda: one.spectral(**request), lambda: two.spectral(**request), rounds=30, clock=time.perf_counter
    )
    report("Faster on two threads than on one", one_s / two_s, "times")
    with_cut_off = spectral_request(amplitudes, sn_curve="en1993-1-9:90")
    (cut_off_s,) = least_times(lambda: one.spectral(**with_cut_off))
    report("hullfatigue, a curve with a cut-off", cut_off_s / DETAILS * 1e6, "us a detail")


if __name__ == "__main__":
    main()
