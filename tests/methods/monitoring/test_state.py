import asyncio
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullfatigue
from hullfatigue._requests import records
from hullfatigue.v1.monitoring_state_pb2 import MonitoringState
from tests.methods.monitoring.inputs import CURVE, START_S, damage_of, make_record, part
from tests.results import assert_refused

SETTINGS = {"sn_curve": CURVE, "scf": [1.2, 1.5], "prior_damage": 0.1, "detail_names": ["port", "starboard"]}


def troubled_record():
    """With midnight, outages, spikes, a flat line and drift."""
    record = make_record(minutes=50, step_s=0.5)
    stress_mpa = record["stress_mpa"]
    stress_mpa += 4 * np.sin(3.3 * (record["time_s"] - START_S))
    stress_mpa[0] += np.linspace(0, 90, stress_mpa.shape[1])
    stress_mpa[1, 4000:4800] = stress_mpa[1, 3999]
    stress_mpa[1] = stress_mpa[1].clip(20)
    stress_mpa[0, [119, 1200, 3600]] += 300
    stress_mpa[np.random.default_rng(1).random(stress_mpa.shape) < 0.002] = stress_mpa[1, 2000:2400] = np.nan
    return part(record, np.r_[:900, 901:2500, 3100:6000])


def assert_same(result, expected):
    ours, theirs = result.to_dict(), expected.to_dict()
    np.testing.assert_allclose(ours.pop("vibration_share"), theirs.pop("vibration_share"), atol=1e-9)
    np.testing.assert_equal(ours | {"state": None}, theirs | {"state": None})


@pytest.mark.parametrize("mends", [False, True])
def test_any_pieces_give_the_result_of_counting_all_at_once(client, mends):
    record, own = troubled_record(), SETTINGS | {"remove_spikes": mends, "bridge_gaps": mends}
    whole, count = client.monitoring(**record, **own), record["time_s"].size
    assert {"gauge-flat", "gauge-drift", "gauge-clipped", "record-gaps"} <= {notice.code for notice in whole.notices}

    @settings(max_examples=25)
    @given(st.sets(st.integers(1, count - 1) | st.sampled_from([1, 119, 120, 899, 900, 2499, 2999]), max_size=12))
    def check(cuts):
        state = None
        for start, end in pairwise([0, *sorted(cuts), count]):
            state = client.monitoring(**part(record, slice(start, end)), **own, state=state, omit_results=True).state
        assert_same(client.monitoring(state=state, **own), whole)

    check()


def test_a_state_keeps_the_settings_and_does_not_grow_with_the_samples(client):
    record = make_record(minutes=120)
    first = client.monitoring(**part(record, slice(3000)), **SETTINGS, gate_mpa=2, damage_limit=0.05)
    later = client.monitoring(**part(record, slice(3000, None)), state=first.state)
    assert later.damage.tolist() == client.monitoring(**record, **SETTINGS, gate_mpa=2).damage.tolist()
    assert (later.damage_limit, later.passes.any()) == (0.05, False)
    assert client.monitoring(state=later.state, damage_limit=1).passes.all()
    assert len(later.state) < 1.2 * len(first.state)


def test_a_long_array_goes_in_pieces_by_every_route(client, remote, cluster, server, monkeypatch):
    record = troubled_record()
    whole, steps = client.monitoring(**record, **SETTINGS), []
    monkeypatch.setattr(records, "_PIECE", 2000)
    monkeypatch.setattr(records, "_SHORTEST_PIECE", 1)
    expected = client.call("monitoring", record | SETTINGS, progress=lambda *step: steps.append(step))
    assert_same(expected, whole)
    assert len(steps) == 6

    async def awaited():
        async with hullfatigue.AsyncClient(server.address) as own:
            return await own.monitoring(**record, **SETTINGS)

    for result in (
        remote.monitoring(**record, **SETTINGS),
        cluster.monitoring(**record, **SETTINGS),
        asyncio.run(awaited()),
    ):
        np.testing.assert_equal(result.to_dict(), expected.to_dict())
    record["stress_mpa"][1, 4321] = np.inf
    assert_refused(remote.monitoring, record | SETTINGS, "stress_mpa[1, 4321]", "finite")


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"scf": 1.3}, "sn_curve", "another sn_curve, scf or thickness_mm"),
        ({"prior_damage": 0.2}, "prior_damage", "another prior_damage"),
        ({"gate_mpa": 1}, "gate_mpa", "another gate_mpa"),
        ({"time_step_s": 0.1}, "time_step_s", "another time_step_s"),
        ({"wave_band_limit_rad_s": 3}, "wave_band_limit_rad_s", "another wave_band"),
        ({"remove_spikes": True}, "remove_spikes", "another remove_spikes"),
        ({"detail_names": ["starboard", "port"]}, "detail_names", "'port', 'starboard'; give those, in that order"),
        ({"stress_mpa": np.ones(100)}, "stress_mpa", "has 1 gauges, and `state` has 2"),
        ({"time_s": START_S + 59.8 + np.arange(300)}, "time_s[0]", "counted up to 2026-03-01 23:30:59 UTC"),
        ({"time_s": None, "time_step_s": 0.2}, "start_time_s", "required"),
    ],
)
def test_a_continuation_that_does_not_fit(client, change, field, words):
    record = make_record(minutes=2)
    state = client.monitoring(**part(record, slice(300)), **SETTINGS).state
    assert_refused(
        client.monitoring, part(record, slice(300, None)) | SETTINGS | {"state": state} | change, field, words
    )


def test_a_state_that_is_damaged_newer_or_of_another_method(client):
    state = client.monitoring(**make_record(minutes=1), **SETTINGS).state
    newer = MonitoringState.FromString(state)
    newer.format_version = 2
    assert_refused(client.monitoring, {"state": newer.SerializeToString()}, "state", "format version 2")
    assert_refused(client.monitoring, {"state": state[:900] + b"?" + state[901:]}, "state", "damaged")
    other = client.rainflow(stress_mpa=[1, 2, 1], include_state=True).state
    assert_refused(client.monitoring, {"state": other}, "state", "monitoring state")


def test_a_state_of_format_1_still_opens(client):
    """It has the first 1,500 samples of this record. The file must never be written again."""
    record = make_record(minutes=40, step_s=1)
    state = Path(__file__).with_name("format-1.state").read_bytes()
    result = client.monitoring(**part(record, slice(1500, None)), state=state)
    expected = [damage_of(own, scf) for own, scf in zip(record["stress_mpa"], SETTINGS["scf"], strict=True)]
    np.testing.assert_allclose(result.damage - 0.1, expected, rtol=1e-9)
    assert (result.detail_names, result.coverage.tolist()) == (SETTINGS["detail_names"], [1, 1])
