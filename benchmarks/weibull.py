"""A million details, each with its own shape, against SciPy's incomplete gamma functions alone."""

import numpy as np
from scipy import special

import hullfatigue
from benchmarks.timing import least_times, report
from hullfatigue_server import _core

DETAILS = 1_000_000
EXCEEDANCE = 1e-4
CYCLES = 1e8
SLOPES, LOG_A = (3, 5), (12.164, 15.606)  # of dnv-cn30.7:I
KNEE_MPA = 10 ** ((LOG_A[0] - 7) / SLOPES[0])


def compare(client: hullfatigue.Client, lowest_shape: float, highest_shape: float) -> None:
    random = np.random.default_rng(0)
    range_mpa, shape = random.uniform(20, 400, DETAILS), random.uniform(lowest_shape, highest_shape, DETAILS)
    scale_mpa = range_mpa / np.log(1 / EXCEEDANCE) ** (1 / shape)
    z, orders = (KNEE_MPA / scale_mpa) ** shape, [1 + slope / shape for slope in SLOPES]

    def with_scipy() -> list[np.ndarray]:
        return [special.gammaincc(orders[0], z), special.gammainc(orders[1], z)]

    def with_hullfatigue() -> np.ndarray:
        return client.weibull(
            stress_range_mpa=range_mpa,
            weibull_shape=shape,
            exceedance=EXCEEDANCE,
            cycles=CYCLES,
            design_life_years=25,
            sn_curve="dnv-cn30.7:I",
        ).damage

    segments = zip(SLOPES, LOG_A, orders, with_scipy(), strict=True)
    expected = CYCLES * sum(scale_mpa**m / 10**log_a * special.gamma(a) * share for m, log_a, a, share in segments)
    np.testing.assert_allclose(with_hullfatigue(), expected, rtol=1e-11)
    peer_s, own_s = least_times(with_scipy, with_hullfatigue)
    label = f"Shapes {lowest_shape:g} to {highest_shape:g}, {_core.active_instruction_set().name}"
    report(f"{label}: gammainc and gammaincc", peer_s * 1e3, "ms")
    report(f"{label}: Client().weibull", own_s * 1e3, "ms")
    report(f"{label}: share of SciPy's time", own_s / peer_s)
    report(f"{label}: largest relative difference", np.abs(with_hullfatigue() / expected - 1).max())


def main() -> None:
    with hullfatigue.Client() as client:
        for instruction_set in _core.supported_instruction_sets():
            _core.use_instruction_set(instruction_set)
            compare(client, 0.7, 1.3)
        compare(client, 0.5, 3)


if __name__ == "__main__":
    main()
