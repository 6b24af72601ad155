import numpy as np
import pytest

from tests.methods.monitoring.inputs import CURVE, START_S, damage_of, make_record, part
from tests.results import notices, warnings


def elapsed_s(record):
    return record["time_s"] - START_S


@pytest.mark.parametrize("step_s", [0.02, 0.2, 0.5, 1])
def test_slams_noise_port_and_ballast_get_no_warning(client, step_s):
    record = make_record(minutes=120, step_s=step_s, gauges=3)
    stress_mpa, after_s, rng = record["stress_mpa"], np.maximum(elapsed_s(record) - 1000, 0), np.random.default_rng(2)
    stress_mpa[0] += 150 * np.exp(-after_s / 12) * np.sin(2.9 * after_s)
    stress_mpa[1] += rng.normal(0, 10, after_s.size)
    stress_mpa[2] += np.interp(after_s, [2000, 3000], [0, -160])
    stress_mpa[:] = 40 + (stress_mpa - 40) * np.clip((elapsed_s(record) - 500) / 60, 0, 1)
    stress_mpa += 0.2 * rng.integers(-1, 2, stress_mpa.shape)
    assert warnings(client.monitoring(**record, sn_curve=CURVE)) == []


@pytest.mark.parametrize("width", [1, 3])
@pytest.mark.parametrize("size_mpa", [40, -900])
def test_a_spike_is_counted_with_a_warning_or_removed(client, width, size_mpa):
    record = make_record()
    record["stress_mpa"][1, 9000 : 9000 + width] += size_mpa
    result = client.monitoring(**record, sn_curve=CURVE, detail_names=["port", "starboard"])
    assert warnings(result) == [("gauge-spike", [1])]
    assert result.notices[0].places == ["starboard (2 jumps, from 2026-03-02 00:00:00 UTC)"]
    assert result.logged_damage[1] == pytest.approx(damage_of(record["stress_mpa"][1]))

    result = client.monitoring(**record, sn_curve=CURVE, remove_spikes=True)
    mended = record["stress_mpa"][1]
    mended[9000 : 9000 + width] = np.interp(range(width), [-1, width], mended[[8999, 9000 + width]])
    assert result.logged_damage[1] == pytest.approx(damage_of(mended))
    assert (warnings(result), ("spikes-removed", [1]) in notices(result)) == ([], True)


def test_a_shift_of_the_zero_is_no_spike_to_remove(client):
    record = make_record()
    record["stress_mpa"][0, 5000:] += 70
    assert warnings(client.monitoring(**record, sn_curve=CURVE, remove_spikes=True)) == [("gauge-spike", [0])]


@pytest.mark.parametrize(("minutes", "flat"), [(60, slice(6000, 9000)), (1, slice(None))])
def test_a_flat_gauge(client, minutes, flat):
    record = make_record(minutes, size_mpa=3)
    record["stress_mpa"][1, flat] = 40
    assert warnings(client.monitoring(**record, sn_curve=CURVE)) == [("gauge-flat", [1])]


@pytest.mark.parametrize(("minutes", "parts"), [(10, 10), (1024, 32)])
def test_a_drifting_gauge(client, minutes, parts):
    record = make_record(minutes)
    record["stress_mpa"][0] -= np.linspace(0, 80, record["time_s"].size)
    result = client.monitoring(**record, sn_curve=CURVE)
    assert warnings(result) == [("gauge-drift", [0])]
    assert float(result.notices[0].places[0].split("(")[1].split()[0]) == pytest.approx(-80 * (1 - 1 / parts), abs=2)


def test_another_sampling_rate(client):
    record = part(make_record(step_s=0.1), np.r_[:30_000, 30_000:36_000:5])
    assert ("time-uneven", []) in warnings(client.monitoring(**record, sn_curve=CURVE))
    assert client.monitoring(**record, sn_curve=CURVE, time_step_s=0.5).coverage.tolist() == [1, 1]


def test_slow_sampling(client):
    result = client.monitoring(**make_record(step_s=2), sn_curve=CURVE)
    assert (warnings(result), result.vibration_share) == ([("history-coarse", [])], None)


@pytest.mark.parametrize(
    ("where", "change", "code"),
    [
        (slice(9000, 9006, 2), lambda own: own + 300, "gauge-spike"),
        (slice(9000, 9005), lambda own: own + np.array([100, 250, 300, 200, 80]), "gauge-spike"),
        (slice(9000, 9600), lambda own: np.random.default_rng(1).normal(own, 100), "gauge-noisy"),
        (slice(9000, None), lambda own: np.random.default_rng(1).normal(own[0], 0.05, own.size), "gauge-flat"),
        (slice(None), lambda own: own.clip(None, 60), "gauge-clipped"),
    ],
)
def test_bursts_noise_a_dead_gauge_and_clipping(client, where, change, code):
    record = make_record()
    record["stress_mpa"][1, where] = change(record["stress_mpa"][1, where])
    found = warnings(client.monitoring(**record, sn_curve=CURVE))
    assert (code, [1]) in found
    assert all(gauges == [1] for _, gauges in found)


def test_coarse_steps_of_the_converter_are_no_clipping(client):
    record = make_record(step_s=0.02)
    assert warnings(client.monitoring(**record | {"stress_mpa": record["stress_mpa"].round()}, sn_curve=CURVE)) == []


def test_many_short_gaps_get_a_warning_or_are_bridged(client):
    record = make_record(step_s=0.05, minutes=20, gauges=1)
    whole = damage_of(record["stress_mpa"][0])
    record["stress_mpa"][0, 100::200] = np.nan
    record = part(record, np.arange(24_000) % 200 != 7)
    result = client.monitoring(**record, sn_curve=CURVE)
    assert warnings(result) == [("record-fragmented", [0])]
    assert result.notices[0].places == [f"gauge 1 (by {100 * (1 - result.logged_damage[0] / whole):.0f} %)"]
    result = client.monitoring(**record, sn_curve=CURVE, bridge_gaps=True)
    assert (warnings(result), result.coverage[0]) == ([], 1)
    assert result.logged_damage[0] == pytest.approx(whole, rel=1e-4)


@pytest.mark.parametrize("values", [[np.nan, 500, np.nan], [500, np.nan], [540, -460], [100, 250, 300, 200, 120]])
def test_spikes_beside_gaps_in_pairs_and_rounded(client, values):
    record = make_record(minutes=10, gauges=1)
    sound = damage_of(record["stress_mpa"][0])
    record["stress_mpa"][0, 1000 : 1000 + len(values)] = values
    assert warnings(client.monitoring(**record, sn_curve=CURVE, bridge_gaps=True)) == [("gauge-spike", [0])]
    result = client.monitoring(**record, sn_curve=CURVE, bridge_gaps=True, remove_spikes=True)
    assert (warnings(result), result.logged_damage[0]) == ([], pytest.approx(sound, rel=0.01))


def test_lost_rows_in_a_storm_are_no_spikes_and_longer_gaps_still_fragment(client):
    record = make_record(minutes=10, step_s=0.02, gauges=1, size_mpa=60)
    short, long = (part(record, np.arange(30_000) % 500 >= lost) for lost in (45, 60))
    assert warnings(client.monitoring(**short, sn_curve=CURVE, bridge_gaps=True)) == []
    assert warnings(client.monitoring(**long, sn_curve=CURVE, bridge_gaps=True)) == [("record-fragmented", [0])]


@pytest.mark.parametrize(
    ("factor", "code"), [(1 / 60, "implausible"), (1 / 3600, "implausible"), (1000, "history-coarse")]
)
def test_times_in_another_unit(either, factor, code):
    record = make_record()
    result = either.monitoring(**record | {"time_s": factor * elapsed_s(record)}, sn_curve=CURVE)
    assert code in [found for found, _ in warnings(result)]
