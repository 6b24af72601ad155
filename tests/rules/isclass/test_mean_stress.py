"""The integral of 4.4.1 with the factor of 4.2.1, against SciPy's quadrature of the rule as printed."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, optimize

import hullfatigue
from tests.methods.spectral import reference
from tests.methods.spectral.inputs import CURVE, SCATTER, make_rao, make_request

CURVES = {
    "two slopes": CURVE,
    "one low slope": {"segments": [{"slope": 1.3, "log_a": 9}]},
    "fractional slopes": {
        "segments": [{"slope": 3.5, "log_a": 13.626, "knee_cycles": 1e7}, {"slope": 5.5, "log_a": 17.41}]
    },
    "cut-off": {
        "segments": [{"slope": 3, "log_a": 12.164, "knee_cycles": 5e6}, {"slope": 5, "log_a": 15.807}],
        "cutoff_cycles": 1e8,
    },
    "slope of 22": {"segments": [{"slope": 3, "log_a": 12.164, "knee_cycles": 1e7}, {"slope": 22, "log_a": 44.87}]},
    "step": {"segments": [{"slope": 3, "log_a": 12.164, "knee_cycles": 1e7}, {"slope": 4, "log_a": 15}]},
}
# The kink at twice the mean is below, on and above the knee of 52.6 MPa, with and without the least factor.
MEANS_MPA = np.array([0, 0.01, -3, 12, -20, 24.6, 24.7, -35.1, -35.2, -41, 90, -150])
HEIGHTS = np.array([30, 12, 2, 0.9, 60, 8, 15, 4, 25, 10, 0.4, 100])


def mean_stress_factor(range_mpa, mean_mpa, joint):
    base, slope, least = {"welded": (0.85, 0.3, 0.7), "free-edge": (0.8, 0.4, 0.6)}[joint]
    factor = base + slope * mean_mpa / range_mpa
    return min(1.0, factor) if mean_mpa >= 0 else max(least, factor)


def quadrature(m0, cycles, curve, mean_mpa, joint):
    """Over the ranges of all sea states and headings at once."""
    segments, variance = curve["segments"], 4 * m0
    lowest = [
        (10 ** each["log_a"] / each.get("knee_cycles", curve.get("cutoff_cycles", np.inf))) ** (1 / each["slope"])
        for each in segments
    ]

    def effective(range_mpa):
        return range_mpa * mean_stress_factor(range_mpa, mean_mpa, joint)

    def integrand(range_mpa):
        stress = effective(range_mpa)
        segment = next((each for each, low in zip(segments, lowest, strict=True) if stress >= low), None)
        count = (cycles * range_mpa / variance * np.exp(-(range_mpa**2) / (2 * variance))).sum()
        return count * stress ** segment["slope"] / 10 ** segment["log_a"] if segment else 0.0

    knees = [optimize.brentq(lambda s, low=low: effective(s) - low, 1e-9, 1e4, xtol=1e-14) for low in lowest if low]
    spread = np.sqrt(variance.max()) * np.array([0, 0.01, 0.1, 1, 4, 40])
    breaks = np.unique([*spread, *knees, 2 * abs(mean_mpa)])
    parts = (integrate.quad(integrand, *ends, epsabs=0, epsrel=1e-11, full_output=True) for ends in pairwise(breaks))
    return sum(part[0] for part in parts)


@cache
def expected_damage(curve, joint):
    m0, cycles = reference.cells(make_rao(1.07 * HEIGHTS), SCATTER, 15)
    cycles *= 31.557e6 / reference.YEAR_S
    cases = zip(m0, cycles, 1.07 * MEANS_MPA, strict=True)
    return [quadrature(m0, cycles, CURVES[curve], mean_mpa, joint) for m0, cycles, mean_mpa in cases]


def request(heights=HEIGHTS, means_mpa=MEANS_MPA, **fields):
    return make_request(make_rao(heights), {"mean_stress_mpa": means_mpa}, joint="welded") | fields


@pytest.mark.parametrize("joint", ["welded", "free-edge"])
@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("direct", [False, True])
def test_the_damage_is_the_integral(client, instruction_set, curve, joint, direct):
    result = client.isclass(**request(sn_curve=CURVES[curve], joint=joint, include_breakdown=direct))
    damage = result.breakdown.by_sea_state.sum(axis=(1, 2)) if direct else result.damage
    np.testing.assert_allclose(damage, expected_damage(curve, joint), rtol=2e-9)


ONE_SEA = SCATTER | {"hs_m": [3], "periods_s": [8], "occurrences": [[1]]}


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize(
    "climate",
    [
        {"scatter": "iacs-rec34-rev2"},
        {"scatter": ONE_SEA, "main_headings_deg": [180]},
        {"scatter": SCATTER | {"hs_m": [0, 1e-9, 2, 14]}},
        {"scatter": SCATTER | {"periods_s": [1.5, 8, 40]}},
    ],
    ids=["whole diagram", "one cell", "calms", "periods off the grid"],
)
def test_interpolation_stays_within_1e_8_of_the_direct_sum(client, curve, climate):
    random = np.random.default_rng(2)
    heights, means_mpa = np.geomspace(0.05, 200, 100), random.normal(size=100) * 10 ** random.uniform(-1, 2.3, 100)
    result = client.isclass(**request(heights, means_mpa, sn_curve=CURVES[curve], include_breakdown=True, **climate))
    np.testing.assert_allclose(result.damage, result.breakdown.by_heading.sum(axis=1), rtol=1e-8, atol=1e-280)


@pytest.mark.parametrize(
    ("joint", "mean_mpa", "factor"),
    [("welded", 1e5, 1), ("welded", 0, 0.85), ("welded", -1e5, 0.7), ("free-edge", 0, 0.8), ("free-edge", -1e5, 0.6)],
)
def test_a_constant_factor_gives_the_closed_form(client, joint, mean_mpa, factor):
    result = client.isclass(**request(means_mpa=mean_mpa, joint=joint, sn_curve=CURVES["cut-off"]))
    expected = reference.damage_per_year(make_rao(1.07 * factor * HEIGHTS), SCATTER, CURVES["cut-off"], 15)
    np.testing.assert_allclose(result.damage, expected * 31.557e6 / reference.YEAR_S, rtol=2e-9, atol=1e-300)


def test_a_details_bits_depend_on_neither_threads_nor_neighbours(client):
    many = request(np.geomspace(0.1, 100, 300), np.linspace(-80, 80, 300), sn_curve=CURVES["cut-off"])
    with hullfatigue.Client(threads=1) as one, hullfatigue.Client(threads=3) as three:
        damage = one.isclass(**many).damage
        assert np.array_equal(three.isclass(**many).damage, damage)
    (condition,) = many["conditions"]
    condition["rao"]["amplitudes_mpa_per_m"] = condition["rao"]["amplitudes_mpa_per_m"][::-7]
    condition["mean_stress_mpa"] = condition["mean_stress_mpa"][::-7]
    assert np.array_equal(client.isclass(**many).damage, damage[::-7])


def test_no_stress_and_extreme_stress(client):
    result = client.isclass(**request([0, 1e-150, 1e-30, 1e20], [50, -1e30, 1e-300, 1e30]))
    assert result.damage[:2].tolist() == [0, 0]
    assert result.life_years[0] == np.inf
    assert result.passes.tolist() == [True, True, True, False]
    with pytest.raises(hullfatigue.InvalidInputError, match="too large"):
        client.isclass(**request([1e29], 0, scf=1e30, sn_curve={"segments": [{"slope": 30, "log_a": 1}]}))
