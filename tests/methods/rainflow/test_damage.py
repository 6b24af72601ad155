import math

import numpy as np
import pytest

from hullfatigue import InvalidInputError
from tests.methods.rainflow.cycles import CUBIC, history, peer_cycles

# The knee is at 100 MPa, and the cut-off at 100 / 10^0.4 = 39.8 MPa.
TWO_SLOPES = {"segments": [{"slope": 3, "log_a": 12, "knee_cycles": 1e6}, {"slope": 5}], "cutoff_cycles": 1e8}


def two_slope_damage(cycles, factor=1):
    def cycles_to_failure(range_mpa):
        return 1e12 / range_mpa**3 if range_mpa >= 100 else 1e16 / range_mpa**5

    lives = ((count, cycles_to_failure(factor * range_mpa)) for range_mpa, _, count, *_ in cycles)
    return math.fsum(count / life for count, life in lives if life <= 1e8)


def test_damage_is_the_miner_sum_with_scf_and_thickness(client, instruction_set):
    stress_mpa = history("white", 20_000)
    cycles = peer_cycles(stress_mpa)
    result = client.rainflow(
        stress_mpa=[stress_mpa] * 3,
        detail_names=["plain", "thick", "cubic"],
        sn_curve=TWO_SLOPES | {"reference_thickness_mm": 25, "thickness_exponent": 0.25},
        scf=[1, 1.5, 2],
        details=[{"name": "thick", "thickness_mm": 50}, {"name": "cubic", "sn_curve": CUBIC}],
        omit_cycles=True,
    )
    cubic = math.fsum(count * (2 * range_mpa) ** 3 / 1e12 for range_mpa, _, count, *_ in cycles)
    expected = [two_slope_damage(cycles), two_slope_damage(cycles, 1.5 * 2**0.25), cubic]
    assert result.damage == pytest.approx(expected, rel=1e-13, abs=0)
    assert result.largest_range_mpa.tolist() == [np.ptp(stress_mpa)] * 3


def test_a_swing_of_50_each_way_on_a_catalog_curve(either):
    result = either.rainflow(stress_mpa=[-50, 50] * 500 + [-50], sn_curve="dnv-cn30.7:I", include_trace=True)
    assert result.damage == pytest.approx(500 * 100**3 / 10**12.164, rel=1e-12)
    assert result.equivalent_range_mpa == pytest.approx(100, rel=1e-12)
    assert {entry.symbol: entry.values.tolist() for entry in result.trace}["m"] == [3]


@pytest.mark.parametrize("equivalent_cycles", [None, 2e6])
def test_the_equivalent_range_of_one_slope_is_the_cubic_mean(client, equivalent_cycles):
    result = client.rainflow(
        stress_mpa=history("smooth", 5000), sn_curve=CUBIC, scf=2, equivalent_cycles=equivalent_cycles
    )
    mean_cube = result.counts @ result.ranges_mpa**3 / (equivalent_cycles or result.counts.sum())
    assert result.equivalent_range_mpa == pytest.approx(mean_cube ** (1 / 3), rel=1e-13)


@pytest.mark.parametrize("equivalent_cycles", [10, 5000])
def test_the_equivalent_range_does_the_same_damage_on_either_slope(client, equivalent_cycles):
    result = client.rainflow(
        stress_mpa=history("white", 5000), sn_curve=TWO_SLOPES, equivalent_cycles=equivalent_cycles
    )
    (range_mpa,) = result.equivalent_range_mpa
    assert (range_mpa > 100) == (equivalent_cycles == 10)
    assert result.damage == pytest.approx(two_slope_damage([(range_mpa, 0, equivalent_cycles)]), rel=1e-12)


def test_damage_of_a_histogram(either):
    counts = [[7, 1e6, 1e5, 100], [0, 0, 0, 0], [7, 1e6, 1e5, 100]]
    result = either.histogram_damage(ranges_mpa=[0, 25, 50, 200], counts=counts, sn_curve=TWO_SLOPES, scf=[1, 1, 2])
    assert result.damage == pytest.approx([1e5 / 3.2e7 + 100 / 125_000, 0, 1e6 / 3.2e7 + 1e5 / 1e6 + 100 / 15_625])
    assert result.cycles.tolist() == [1_100_107, 0, 1_100_107]
    assert result.equivalent_range_mpa[:2] == pytest.approx([(1e16 * 0.003925 / 1_100_107) ** 0.2, 0])


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"ranges_mpa": [0, 10, 20]}, "counts"),
        ({"counts": [1, -1]}, "counts[1]"),
        ({"counts": np.zeros((0, 2))}, "counts"),
        ({"ranges_mpa": [10, np.nan]}, "ranges_mpa[1]"),
        ({"sn_curve": None}, "sn_curve"),
    ],
)
def test_an_unusable_histogram_is_refused(client, change, field):
    with pytest.raises(InvalidInputError) as caught:
        client.histogram_damage(**{"ranges_mpa": [10, 20], "counts": [5, 1], "sn_curve": CUBIC} | change)
    assert caught.value.field == field
