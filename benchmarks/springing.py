"""The springing factor of many details through the embedded client, against NumPy."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

import hullfatigue
from benchmarks.timing import least_times, report
from hullfatigue.v1.outputs import Scatter
from hullfatigue_server import _core

Floats = NDArray[np.float64]

DETAILS = 2000
BLOCK = 32  # details that the tuned NumPy takes at once; this keeps its temporaries in cache
FREQUENCIES_RAD_S = np.linspace(0.21, 3.39, 160)
HEADINGS_DEG = np.arange(0.0, 181.0, 15.0)
HS_BY_SPEED = {24: (0, 6), 18: (6, 9), 12: (9, 12), 6: (12, math.inf)}
SLOPE = 3


def encounter_rad_s(speed_knots: float) -> Floats:
    along_m_s = speed_knots * 1852 / 3600 * np.cos(np.radians(HEADINGS_DEG))[:, None]
    return np.asarray(np.abs(FREQUENCIES_RAD_S - FREQUENCIES_RAD_S**2 / 9.81 * along_m_s))


def raos(speed_knots: float) -> tuple[Floats, Floats]:
    """Rigid and flexible: a hump for each detail, and a resonance at 3.1 rad/s of its own strength."""
    height, peak_rad_s, strength = np.random.default_rng(1).uniform([5, 0.45, 0], [40, 0.7, 0.1], (DETAILS, 3)).T
    by_heading = 0.3 + 0.7 * np.cos(np.radians(HEADINGS_DEG))[:, None] ** 2
    hump = np.exp(-((np.log(FREQUENCIES_RAD_S / peak_rad_s[:, None, None]) / 0.5) ** 2))
    ratio = encounter_rad_s(speed_knots) / 3.1
    resonance = ratio**2 / np.hypot(1 - ratio**2, 0.06 * ratio) * np.exp(-((FREQUENCIES_RAD_S / 1.6) ** 2))
    scale = height[:, None, None] * by_heading
    return scale * hump, scale * (hump + strength[:, None, None] * resonance)


def wave_variances(periods_s: Floats) -> Floats:
    """[frequency, period] at Hs = 1 m."""
    peak = 2 * np.pi / periods_s / (1.25 * np.pi) ** 0.25
    ratio = peak / FREQUENCIES_RAD_S[:, None]
    variances = 5 / 16 / peak * ratio**5 * np.exp(-1.25 * ratio**4) * np.gradient(FREQUENCIES_RAD_S)[:, None]
    variances[[0, -1]] /= 2
    return np.asarray(variances)


def spreading() -> Floats:
    """[main heading, heading], with the mirrored side folded in."""
    mains, beta = np.radians([150, 165, 180])[:, None], np.radians(HEADINGS_DEG)
    weights = np.maximum(np.cos(beta - mains), 0) ** 2 + np.maximum(np.cos(beta + mains), 0) ** 2
    weights[:, [0, -1]] /= 2
    return np.asarray(np.round(weights / weights.sum(axis=1, keepdims=True), 15))


def multipliers(speed_knots: float, *, flexible: bool) -> Floats:
    """[moment, heading, frequency], for m0, m2, m4, m1 and the high band's m0, m2, m1 and, if flexible, m4."""
    omega = encounter_rad_s(speed_knots)
    whole = np.array([omega**order for order in (0, 2, 4, 1)])
    return np.concatenate([whole, whole[[0, 1, 3, 2][: 3 + flexible]] * (omega > 2)])


def two_band(rider_m0: Floats, rider_m2: Floats, bandwidth_squared: Floats) -> Floats:
    """From the shares of m0 and m2 in the band that rides on the other."""
    m, rest = SLOPE, 1 - rider_m0
    envelope = m * math.gamma(m / 2 + 0.5) / math.gamma(m / 2 + 1) * np.sqrt(np.pi * rest * rider_m0)
    large = rest ** (m / 2 + 2) * (1 - np.sqrt(rider_m0 / rest)) + envelope
    large_rate = np.sqrt(rest * (1 - rider_m2 + rider_m2 * bandwidth_squared))
    return np.asarray(large_rate * large + np.sqrt(rider_m2) * rider_m0 ** ((m - 1) / 2))


def terms(moments: Floats) -> Floats:
    """lambda omega_0 sigma^m by the rule, Jiao-Moan and Tovo-Benasciutti, from moments on the first axis."""
    m0, m2, m4, m1, high0, high2, high1, *high4 = moments
    alpha1, alpha2 = m1 / np.sqrt(m0 * m2), m2 / np.sqrt(m0 * m4)
    if high4:
        low0, low2 = m0 - high0, m2 - high2
        rule = two_band(low0 / m0, low2 / m2, 1 - low2**2 / (low0 * (m4 - high4[0])))
    else:
        a = 0.926 - 0.033 * SLOPE
        rule = a + (1 - a) * (1 - np.sqrt(1 - alpha2**2)) ** (1.587 * SLOPE - 2.323)
    jiao_moan = two_band(high0 / m0, high2 / m2, 1 - high1**2 / (high0 * high2))
    ratio = (alpha1 - alpha2) / (1 - alpha2)
    weight = ratio * (1.112 * (1 - alpha1) * np.exp(2.11 * alpha2) + ratio)
    factors = np.array([rule, jiao_moan, weight + (1 - weight) * alpha2 ** (SLOPE - 1)])
    return np.asarray(factors * np.sqrt(m2) * m0 ** ((SLOPE - 1) / 2))


def numpy_by_sea_state(amplitudes: Floats, speed_knots: int, scatter: Scatter, *, flexible: bool) -> Floats:
    """As the rule is written: moments for each sea state that occurs, by matrix products, a detail at a time."""
    above, up_to = HS_BY_SPEED[speed_knots]
    sailed = (above < scatter.hs_m) & (scatter.hs_m <= up_to)
    rows, columns = np.nonzero(scatter.occurrences * sailed[:, None])
    waves = wave_variances(scatter.periods_s)[:, columns] * scatter.hs_m[rows] ** 2
    powers, weights = multipliers(speed_knots, flexible=flexible), spreading()
    by_sea_state = (terms(weights @ (powers * each**2) @ waves).sum(axis=1) for each in amplitudes)
    return np.array([each @ scatter.occurrences[rows, columns] for each in by_sea_state])


def numpy_tuned(amplitudes: Floats, speed_knots: int, scatter: Scatter, *, flexible: bool) -> Floats:
    """With the core's own shortcuts: Hs taken out of the sum, only headings that have waves, and details in blocks."""
    above, up_to = HS_BY_SPEED[speed_knots]
    by_period = (scatter.hs_m**SLOPE * ((above < scatter.hs_m) & (scatter.hs_m <= up_to))) @ scatter.occurrences
    first = int(spreading().any(axis=0).argmax())
    waves = wave_variances(scatter.periods_s)[:, by_period > 0]
    powers, weights = multipliers(speed_knots, flexible=flexible)[:, first:], spreading()[:, first:]
    by_heading = (powers.transpose(1, 2, 0)[..., None] * waves[:, None]).reshape(weights.shape[1], len(waves), -1)
    moments = np.empty((len(weights), len(amplitudes), by_heading.shape[-1]))
    for start in range(0, len(amplitudes), BLOCK):
        squares = amplitudes[start : start + BLOCK, first:].transpose(1, 0, 2) ** 2
        moments[:, start : start + BLOCK] = np.tensordot(weights, squares @ by_heading, 1)
    by_moment = moments.reshape(len(weights), len(amplitudes), len(powers), -1).transpose(2, 0, 1, 3).copy()
    return np.asarray((terms(by_moment).sum(axis=1) @ by_period[by_period > 0]).T)


def main() -> None:
    pairs = {speed: raos(speed) for speed in HS_BY_SPEED}
    grid = {"frequencies_rad_s": FREQUENCIES_RAD_S, "headings_deg": HEADINGS_DEG}
    condition: dict[str, Any] = {"fraction": 1}
    for hull, field in enumerate(("rigid_rao", "flexible_rao")):
        condition[field] = [grid | {"speed_knots": at, "amplitudes_mpa_per_m": pairs[at][hull]} for at in pairs]
    ship = {"type": "container-carrier", "service_speed_knots": 24}
    request: dict[str, Any] = {"ship": ship, "sn_curve": "abs-2017:E", "conditions": [condition]}
    client = hullfatigue.Client(threads=1)
    scatter = client.catalog(search="abs-unrestricted").scatters[0]

    def factors(damage: Any) -> Floats:
        wave, total = (sum(damage(pairs[at][hull], at, scatter, flexible=hull == 1) for at in pairs) for hull in (0, 1))
        return np.asarray(total / wave)

    def read_every_value() -> None:
        for pair in pairs.values():
            pair[0].max(), pair[1].max()

    with threadpool_limits(1):
        expected = factors(numpy_by_sea_state), factors(numpy_tuned)
        plain_s, tuned_s, read_s = least_times(
            lambda: factors(numpy_by_sea_state), lambda: factors(numpy_tuned), read_every_value, rounds=3
        )
    report(f"NumPy by sea state, {DETAILS:,} details", plain_s / DETAILS * 1e6, "us a detail")
    report("NumPy, tuned", tuned_s / DETAILS * 1e6, "us a detail")
    report("Only reading the RAOs from memory", read_s / DETAILS * 1e6, "us a detail")
    for instruction_set in _core.supported_instruction_sets():
        _core.use_instruction_set(instruction_set)
        result = client.springing(**request)
        ours = np.column_stack([result.springing_factor, result.jiao_moan_factor, result.tovo_benasciutti_factor])
        for each in expected:
            np.testing.assert_allclose(ours, each, rtol=1e-9)
        (ours_s,) = least_times(lambda: client.springing(**request), rounds=10)
        report(f"hullfatigue, {instruction_set.name}", ours_s / DETAILS * 1e6, "us a detail")
        report("  less CPU time than NumPy by sea state", plain_s / ours_s, "times")
        report("  less CPU time than tuned NumPy", tuned_s / ours_s, "times")


if __name__ == "__main__":
    main()
