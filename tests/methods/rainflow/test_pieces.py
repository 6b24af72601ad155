"""Streams, resumed states and merges all give what the whole history gives."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullfatigue import Client, InvalidInputError, LimitExceededError
from tests.methods.rainflow.cycles import ASTM_EXAMPLE, CUBIC, history, rows_of, totals_of
from tests.servers import running_server

SETTINGS = {"sn_curve": "den-1990:D", "scf": 1.3, "split_at_gaps": True}
SETTINGS |= {"range_edges_mpa": [0, 25, 50, 500], "mean_edges_mpa": [-200, 0, 200]}


def streamed(client, chunks, **options):
    requests = [{"piece": {"stress_mpa": chunk}} for chunk in chunks]
    requests[0]["piece"] |= options | {"include_indices": True}
    requests[-1]["last"] = True
    results = [response.piece for response in client.stream_rainflow(requests)]
    return results[-1], sorted(row for result in results for row in rows_of(result))


def resumed(client, chunks, **options):
    rows = []
    for chunk in chunks:
        result = client.rainflow(stress_mpa=chunk, include_state=True, include_indices=True, **options)
        rows, options = rows + rows_of(result), {"state": result.state}
    result = client.rainflow(include_indices=True, **options)
    return result, sorted(rows + rows_of(result))


def merged(client, chunks, **options):
    """The later pieces are merged first, since the grouping must not matter either."""
    first, *others = (
        client.rainflow(stress_mpa=chunk, include_state=True, include_indices=True, **options) for chunk in chunks
    )
    starts = np.cumsum([piece.samples for piece in (first, *others)])
    rest = client.merge_rainflow(states=[piece.state for piece in others], include_state=True, include_indices=True)
    result = client.merge_rainflow(states=[first.state, rest.state], include_indices=True)
    placed = [(first, 0), *zip(others, starts, strict=False), (rest, first.samples), (result, 0)]
    return result, sorted(row for piece, start in placed for row in rows_of(piece, start))


def check_against_whole(client, count_in_pieces, stress_mpa, splits, **options):
    whole = client.rainflow(stress_mpa=stress_mpa, include_indices=True, **options)
    for cuts in splits:
        result, rows = count_in_pieces(client, np.split(np.array(stress_mpa, float), cuts, axis=-1), **options)
        assert rows == rows_of(whole)
        assert totals_of(result) == totals_of(whole)
        assert result.samples == whole.samples
        assert repr(result.notices) == repr(whole.notices)


in_each_way = pytest.mark.parametrize("count_in_pieces", [streamed, resumed, merged])


@in_each_way
def test_no_split_loses_the_largest_range(either, count_in_pieces):
    check_against_whole(either, count_in_pieces, ASTM_EXAMPLE, [[cut] for cut in range(10)] + [range(1, 9)])


@in_each_way
@settings(max_examples=20)
@given(
    stress_mpa=st.lists(st.sampled_from([-40, -20, 0, 20, 40] * 3 + [np.nan]), min_size=6, max_size=20),
    residue=st.sampled_from(["half-cycles", "repeated", "discarded"]),
    gate_mpa=st.sampled_from([0, 40]),
)
def test_a_split_at_every_point_changes_nothing(client, count_in_pieces, stress_mpa, residue, gate_mpa):
    splits = [[cut] for cut in range(len(stress_mpa) + 1)] + [range(1, len(stress_mpa))]
    check_against_whole(client, count_in_pieces, stress_mpa, splits, residue=residue, gate_mpa=gate_mpa, **SETTINGS)


@in_each_way
def test_long_channels_give_the_same_bits_in_any_pieces(client, instruction_set, count_in_pieces):
    random = np.random.default_rng(5)
    stress_mpa = np.array([history(kind, 20_000) for kind in ("white", "smooth", "levels", "clipped")])
    stress_mpa[1:3, random.integers(20_000, size=4)] = np.nan
    splits = [np.sort(random.integers(20_000, size=size)) for size in (1, 12)]
    check_against_whole(client, count_in_pieces, stress_mpa, splits, gate_mpa=5, **SETTINGS)


def test_each_response_has_the_totals_so_far(either):
    stress_mpa = history("smooth", 3000)
    pieces = ({"piece": {"stress_mpa": chunk, "omit_cycles": True, **SETTINGS}} for chunk in np.split(stress_mpa, 3))
    for end, response in zip((1000, 2000, 3000), either.stream_rainflow(pieces), strict=True):
        assert totals_of(response.piece) == totals_of(either.rainflow(stress_mpa=stress_mpa[:end], **SETTINGS))


def test_a_stream_resumes_elsewhere_from_the_state_of_any_piece(client, remote):
    chunks = np.split(history("white", 3000), 3)
    requests = [{"stress_mpa": chunks[0], "detail_names": "deck", **SETTINGS}, {"stress_mpa": chunks[1]}]
    requests[1]["include_state"] = True
    first, second = (response.piece for response in client.stream_rainflow({"piece": piece} for piece in requests))
    requests = [{"piece": {"stress_mpa": chunks[2], "state": second.state, **SETTINGS}}, {"last": True}]
    *_, final = remote.stream_rainflow(requests)
    assert first.state == b""
    assert final.piece.detail_names == ["deck"]
    assert totals_of(final.piece) == totals_of(client.rainflow(stress_mpa=np.concatenate(chunks), **SETTINGS))


def test_the_state_of_a_steady_signal_does_not_grow(client):
    short, long = (client.rainflow(stress_mpa=[0, 1] * n, include_state=True).state for n in (100, 5000))
    assert len(long) == len(short)


CHANGES = [
    {"gate_mpa": 1},
    {"residue": "repeated"},
    {"split_at_gaps": True},
    {"range_edges_mpa": [0, 10]},
    {"detail_names": "deck"},
    {"sn_curve": "den-1990:D"},
    {"sn_curve": CUBIC, "scf": 2},
    {"stress_mpa": np.zeros((2, 5))},
]


@pytest.mark.parametrize("change", CHANGES, ids=str)
def test_the_settings_of_a_history_cannot_change(client, change):
    request = {"stress_mpa": ASTM_EXAMPLE, "sn_curve": CUBIC, "include_state": True}
    state, other = client.rainflow(**request).state, client.rainflow(**request | change).state
    with pytest.raises(InvalidInputError, match=f"^{next(iter(change))}"):
        client.rainflow(state=state, **change)
    with pytest.raises(InvalidInputError, match=f"^{next(iter(change))}"):
        list(client.stream_rainflow([{"piece": request}, {"piece": change}]))
    with pytest.raises(InvalidInputError, match=r"^states\[1\]: differs"):
        client.merge_rainflow(states=[state, other])


def test_a_stream_refuses_what_it_cannot_use(either):
    piece = {"piece": {"stress_mpa": [0, 1, 0]}}
    for requests, message in (
        ([piece | {"last": True}, piece], "piece: comes after the last"),
        ([piece, {"piece": {"state": b"x"}}], "state: belongs in the first"),
        ([piece, {"piece": {"stress_mpa": [1, np.nan]}}], r"stress_mpa\[1\]: is NaN \(sample 4 of the history\)"),
        ([{"last": True}], "stress_mpa: is required"),
    ):
        with pytest.raises(InvalidInputError, match=message):
            list(either.stream_rainflow(requests))
    with pytest.raises(InvalidInputError, match="states: is required"):
        either.merge_rainflow()


def test_a_server_bounds_the_residue():
    growing = np.arange(150.0) * (-1) ** np.arange(150)
    with running_server("--max-residue-points", "100") as server, Client(server.address) as limited:
        responses = limited.stream_rainflow({"piece": {"stress_mpa": chunk}} for chunk in np.split(growing, 3))
        assert [response.piece.cycles[0] for response in itertools.islice(responses, 2)] == [24.5, 49.5]
        with pytest.raises(LimitExceededError, match="max_residue_points is 100 and this request needs 150"):
            next(responses)
        with pytest.raises(LimitExceededError, match="max_residue_points"):
            limited.rainflow(stress_mpa=[growing[:60]] * 2, include_state=True)


def test_a_lost_state_or_piece_is_seen_by_the_first_sample(either):
    state = either.rainflow(stress_mpa=[0, 5, 1], include_state=True).state
    assert either.rainflow(stress_mpa=[4, 0], state=state, first_sample=3).samples == 5
    with pytest.raises(InvalidInputError, match=r"^first_sample: is 3, and 0 samples"):
        either.rainflow(stress_mpa=[4, 0], first_sample=3)
    with pytest.raises(InvalidInputError, match=r"^first_sample: is 4, and 2 samples"):
        list(either.stream_rainflow({"piece": {"stress_mpa": [0, 1], "first_sample": first}} for first in (0, 4)))


def test_samples_that_never_arrived_do_not_pass_unseen(either):
    assert [notice.code for notice in either.rainflow(stress_mpa=[]).notices] == ["history-empty"]
    with pytest.raises(InvalidInputError, match=r"^stress_mpa: is required"):
        list(either.stream_rainflow([{"piece": {"stress_mpa": [0, 1]}}, {"piece": {}}]))
