import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given

from hullfatigue import Client, InvalidInputError
from tests.methods.rainflow.cycles import (
    ASTM_EXAMPLE,
    CUBIC,
    history,
    peer_cycles,
    rows_of,
    short_histories,
    tallied,
    totals_of,
)

KINDS = ["white", "smooth", "levels", "clipped"]


def by_range(result):
    counts = Counter()
    for range_mpa, _, count in rows_of(result):
        counts[range_mpa] += count
    return counts


def test_the_example_of_astm_e1049(either):
    result = either.rainflow(stress_mpa=ASTM_EXAMPLE)
    assert by_range(result) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert totals_of(result) == {"cycles": [4], "largest_range_mpa": [9]}
    assert (result.samples, result.notices) == (9, [])


@pytest.mark.parametrize(
    ("stress_mpa", "expected"),
    [
        ([], []),
        ([3], []),
        (3, []),
        ([3] * 200, []),
        ([0, 1], [(1, 0.5, 0.5)]),
        ([1, 2, 3, 4, 5], [(4, 3, 0.5)]),
        ([0, 1, 0], [(1, 0.5, 0.5)] * 2),
        ([0, 0, 1, 1, 1, 2, 2, 0, 0], [(2, 1, 0.5)] * 2),
        ([-50, 50], [(100, 0, 0.5)]),
        ([0, 1e-200, 0], [(1e-200, 5e-201, 0.5)] * 2),
    ],
)
def test_end_points_plateaus_and_signals_without_cycles(either, stress_mpa, expected):
    result = either.rainflow(stress_mpa=stress_mpa, sn_curve=CUBIC)
    assert rows_of(result) == expected
    assert result.damage == pytest.approx(sum(count * s**3 for s, _, count in expected) / 1e12, rel=1e-13, abs=0)


def test_two_periods_of_a_cosine_are_two_cycles(client):
    assert by_range(client.rainflow(stress_mpa=np.cos(np.linspace(0, 4 * np.pi, 401)))) == {2: 2}


@given(short_histories)
def test_short_histories_agree_with_the_peer(client, stress_mpa):
    assert tallied(rows_of(client.rainflow(stress_mpa=stress_mpa))) == tallied(peer_cycles(stress_mpa))


@pytest.mark.parametrize("kind", KINDS)
def test_long_histories_agree_with_the_peer(client, instruction_set, kind):
    for size in (*range(30, 200), 16_383, 16_384, 16_385, 35_000):
        stress_mpa = history(kind, size, seed=size)
        result, expected = client.rainflow(stress_mpa=stress_mpa, include_indices=True), peer_cycles(stress_mpa)
        assert tallied(rows_of(result)) == tallied(expected)
        assert np.array_equal(abs(stress_mpa[result.start_indices] - stress_mpa[result.end_indices]), result.ranges_mpa)
        if kind in ("white", "smooth"):  # without ties, the pairs of samples are unique too
            assert rows_of(result) == sorted(expected)


def test_a_plateau_is_known_by_its_last_sample(client):
    result = client.rainflow(stress_mpa=np.repeat([0, 5, 2, 4, -1], 100), include_indices=True)
    assert rows_of(result) == [(2, 3, 1, 299, 399), (5, 2.5, 0.5, 99, 199), (6, 2, 0.5, 199, 499)]


def test_float32_and_strided_input_count_as_their_values(either):
    stress_mpa = history("white", 40_000).astype(np.float32)
    for given_mpa in (stress_mpa, stress_mpa[::2]):
        assert rows_of(either.rainflow(stress_mpa=given_mpa)) == rows_of(either.rainflow(stress_mpa=given_mpa.tolist()))


@given(short_histories)
def test_a_repeated_residue_gives_what_one_more_repeat_adds(client, stress_mpa):
    result = client.rainflow(stress_mpa=stress_mpa, residue="repeated")
    assert tallied(rows_of(result)) == tallied(peer_cycles(stress_mpa * 3)) - tallied(peer_cycles(stress_mpa * 2))
    assert set(result.counts) <= {1}


@pytest.mark.parametrize("sign", [1, -1])
def test_a_discarded_residue_leaves_the_closed_cycles(client, sign):
    for stress_mpa, expected in ((ASTM_EXAMPLE, {4: 1}), ([0, 1] * 100, {1: 99}), ([2, 5, 1, 5, 0], {4: 1})):
        assert by_range(client.rainflow(stress_mpa=sign * np.array(stress_mpa), residue="discarded")) == expected


def through_hysteresis(stress_mpa, gate_mpa):
    """The extremes that the stress then retreats from by the gate or more, and the last one."""
    kept, lowest, highest = [], stress_mpa[0], stress_mpa[0]
    for value in stress_mpa:
        if not kept:
            lowest, highest = min(lowest, value), max(highest, value)
            if highest - lowest >= gate_mpa:
                kept = [lowest, highest] if value == highest else [highest, lowest]
        elif (value - kept[-1]) * (kept[-1] - kept[-2]) >= 0:
            kept[-1] = value
        elif abs(value - kept[-1]) >= gate_mpa:
            kept.append(value)
    return kept


@pytest.mark.parametrize(("kind", "gate_mpa"), list(itertools.product(KINDS, [20, 45])))
def test_the_gate_is_a_hysteresis_filter(client, kind, gate_mpa):
    stress_mpa = history(kind, 10_000)
    result = client.rainflow(stress_mpa=stress_mpa, gate_mpa=gate_mpa, include_indices=True)
    assert tallied(rows_of(result)) == tallied(peer_cycles(through_hysteresis(stress_mpa.tolist(), gate_mpa)))
    assert np.array_equal(abs(stress_mpa[result.start_indices] - stress_mpa[result.end_indices]), result.ranges_mpa)


@pytest.mark.parametrize("index", [0, 1, 63, 64, 16_383, 16_384, 19_999])
@pytest.mark.parametrize("value", [np.nan, np.inf, -1e31])
def test_a_sample_that_cannot_be_counted_is_named(client, instruction_set, index, value):
    for stress_mpa in (history("white", 20_000), np.zeros(20_000)):
        stress_mpa[index] = value
        with pytest.raises(InvalidInputError) as caught:
            client.rainflow(stress_mpa=stress_mpa, split_at_gaps=not np.isnan(value))
        assert caught.value.field == f"stress_mpa[{index}]"


def test_nan_is_refused_with_its_channel_and_the_remedy(either):
    with pytest.raises(InvalidInputError, match=r"stress_mpa\[1, 2\]: is NaN.*split_at_gaps"):
        either.rainflow(stress_mpa=[[0, 1, 2, 3], [0, 1, np.nan, np.nan]])


def test_huge_but_finite_stresses_are_counted(client):
    assert by_range(client.rainflow(stress_mpa=[9e29, -9e29] * 100)) == {1.8e30: 99.5}
    with pytest.raises(InvalidInputError, match="too large"):
        client.rainflow(stress_mpa=[9e29, -9e29], sn_curve=CUBIC)


def test_the_stretches_between_gaps_are_counted_apart(either):
    whole = history("white", 20_000)
    gaps = [0, 500, 501, 510, 12_000, 16_384, 19_998]
    broken = whole.copy()
    broken[gaps] = np.nan
    result = either.rainflow(stress_mpa=[whole, broken], split_at_gaps=True)
    stretches = (whole[start + 1 : end] for start, end in itertools.pairwise([*gaps, whole.size]))
    listed = zip(result.ranges_mpa, result.means_mpa, result.counts, strict=True)
    expected = tallied(cycle for stretch in stretches for cycle in peer_cycles(stretch))
    assert tallied(list(listed)[result.cycle_offsets[1] :]) == expected
    assert result.missing_samples.tolist() == [0, 7]
    assert [(notice.code, notice.detail_indices) for notice in result.notices] == [("history-split", [1])]


def test_a_channel_depends_on_neither_the_others_nor_the_threads(client):
    stress_mpa = np.array([history(kind, 300_000) for kind in KINDS * 2])
    untouched = stress_mpa.copy()
    listed = client.rainflow(stress_mpa=stress_mpa, sn_curve="den-1990:D")
    with Client(threads=3) as threaded:
        summed = threaded.rainflow(stress_mpa=stress_mpa, sn_curve="den-1990:D", omit_cycles=True)
    assert totals_of(summed) == totals_of(listed)
    assert summed.ranges_mpa is None
    for channel, (start, end) in enumerate(itertools.pairwise(listed.cycle_offsets)):
        alone = client.rainflow(stress_mpa=stress_mpa[channel], sn_curve="den-1990:D")
        assert np.array_equal(alone.ranges_mpa, listed.ranges_mpa[start:end])
        assert alone.damage[0] == listed.damage[channel]
    assert np.array_equal(stress_mpa, untouched)


@pytest.mark.parametrize("kind", ["white", "levels"])
def test_bins_are_those_of_numpy(either, kind):
    stress_mpa = history(kind, 5000) / 50  # ranges of the levels are multiples of 0.2, and fall on the edges
    edges = {"range_edges_mpa": 0.2 * np.arange(31), "mean_edges_mpa": [-3, -0.2, 0, 0.1, 3]}
    result = either.rainflow(stress_mpa=stress_mpa, omit_cycles=True, **edges)
    ranges, means, counts, *_ = np.transpose(peer_cycles(stress_mpa))
    expected = np.histogram2d(ranges, means, list(edges.values()), weights=counts * (ranges > 0))[0]
    assert np.array_equal(result.matrix, [expected])
    assert np.array_equal(result.histogram, [expected.sum(axis=1)])
    assert np.array_equal(result.range_edges_mpa, edges["range_edges_mpa"])
    assert result.notices == []


def test_cycles_outside_the_bins_get_a_notice(client):
    result = client.rainflow(stress_mpa=ASTM_EXAMPLE, range_edges_mpa=[4, 6, 8], mean_edges_mpa=[0, 1])
    assert result.histogram.tolist() == [[1.5, 1.5]]
    assert result.matrix.tolist() == [[[1], [1.5]]]
    assert [notice.code for notice in result.notices] == ["cycles-outside-bins"] * 2


def test_a_column_taken_for_a_history_gets_a_notice(client):
    assert [notice.code for notice in client.rainflow(stress_mpa=np.ones((50, 2))).notices] == ["history-transposed"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"stress_mpa": None}, "stress_mpa"),
        ({"stress_mpa": np.zeros((2, 2, 2))}, "stress_mpa"),
        ({"stress_mpa": np.zeros((0, 2))}, "stress_mpa"),
        ({"stress_mpa": [1j, 2]}, "stress_mpa"),
        ({"gate_mpa": -1}, "gate_mpa"),
        ({"scf": 2}, "sn_curve"),
        ({"details": {"thickness_mm": 30}}, "sn_curve"),
        ({"equivalent_cycles": 1e7}, "equivalent_cycles"),
        ({"detail_names": ["a", "b"]}, "detail_names"),
        ({"range_edges_mpa": [1]}, "range_edges_mpa"),
        ({"range_edges_mpa": [0, 0.6, 3 * 0.2, 1]}, "range_edges_mpa[2]"),
        ({"range_edges_mpa": [0, 0, 1]}, "range_edges_mpa[1]"),
        ({"mean_edges_mpa": [0, 1]}, "range_edges_mpa"),
        ({"omit_cycles": True, "include_indices": True}, "include_indices"),
    ],
)
def test_unusable_input_is_refused(either, change, field):
    with pytest.raises(InvalidInputError) as caught:
        either.rainflow(**{"stress_mpa": ASTM_EXAMPLE} | change)
    assert caught.value.field == field
