import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from tests.methods.monitoring.inputs import CURVE, LOG_A, START_S, YEAR_S, damage_of, make_record, part, stretches
from tests.results import assert_refused, notices, warnings


def with_outages(record):
    record["stress_mpa"][0, 4000:4003] = record["stress_mpa"][1, :500] = record["stress_mpa"][1, -100:] = np.nan
    return part(record, np.r_[:7000, 10_000:18_000])


def test_damage_rate_and_life_are_those_of_a_separate_count(either):
    record, scf, prior = with_outages(make_record()), [1.2, 2], [0.3, 0.1]
    result = either.monitoring(**record, sn_curve=CURVE, scf=scf, prior_damage=prior, damage_limit=0.8)
    span_s = np.ptp(record["time_s"])
    for gauge, stress_mpa in enumerate(record["stress_mpa"]):
        own = stretches(record["time_s"], stress_mpa, 0.2)
        logged, recorded_s = sum(damage_of(each, scf[gauge]) for _, each in own), sum(np.ptp(each) for each, _ in own)
        damage = prior[gauge] + logged * span_s / recorded_s
        assert result.logged_damage[gauge] == pytest.approx(logged, rel=1e-12)
        assert result.coverage[gauge] == pytest.approx(recorded_s / span_s, rel=1e-9)
        assert result.damage[gauge] == pytest.approx(damage, rel=1e-12)
        assert result.remaining_life_years[gauge] == pytest.approx(
            (0.8 - damage) / logged * recorded_s / YEAR_S, rel=1e-9
        )
    assert (warnings(result), result.time_step_s) == ([], 0.2)
    assert ("record-gaps", [0, 1]) in notices(result)


def test_outages_are_listed_once_with_their_gauges(client):
    result = client.monitoring(**with_outages(make_record()), sn_curve=CURVE)
    assert [outage.detail_indices for outage in result.outages] == [[1], [0], [0, 1], [1]]
    bounds = [(outage.start_time_s - START_S, outage.end_time_s - START_S) for outage in result.outages]
    assert_allclose(bounds, 0.2 * np.array([(0, 500), (3999, 4003), (6999, 10_000), (17_899, 17_999)]), atol=1e-6)
    assert result.outage_count.tolist() == [2, 3]


def test_of_many_outages_the_longest_are_listed_and_all_are_counted(client):
    record = make_record(gauges=1)
    for number in range(80):
        record["stress_mpa"][0, 200 * number + 1 : 201 * number + 2] = np.nan
    result = client.monitoring(**record, sn_curve=CURVE)
    assert_allclose([3600 * outage.duration_h for outage in result.outages], 0.2 * np.arange(32, 82))
    assert result.outage_count.tolist() == [80]


def test_each_day_has_what_it_added(client):
    before = make_record(gauges=1)
    record = {key: np.append(values, values + (key == "time_s") * 3 * 86400, -1) for key, values in before.items()}
    result = client.monitoring(**record, sn_curve=CURVE)
    evening, both = damage_of(before["stress_mpa"][0, :9000]), damage_of(before["stress_mpa"][0])
    assert result.day_names == [f"2026-03-0{day}" for day in range(1, 6)]
    assert_allclose(result.damage_by_day, [[evening, both - evening, 0, evening, both - evening]], rtol=1e-11)
    assert_allclose(3600 * result.recorded_h_by_day, [[1799.8, 1800, 0, 1799.8, 1800]])
    assert warnings(result) == [("record-gaps", [0])]


def test_the_largest_events_have_their_time(client):
    times_s = START_S + 0.25 * np.arange(4 * 3 * 3600)
    sizes_mpa = np.full(times_s.size, 10.0)
    # One wave each: across a full minute, across a full hour, and a smaller one in the hour of the first.
    for start_s, size_mpa in ((596, 60), (5396, 45), (900 - 4, 50)):
        sizes_mpa[4 * start_s : 4 * (start_s + 8)] = size_mpa
    stress_mpa = sizes_mpa * np.sin(2 * np.pi * (times_s - START_S - 4) / 8)
    events = client.monitoring(time_s=times_s, stress_mpa=stress_mpa, sn_curve=CURVE).largest_events
    assert_allclose(events.range_mpa[0, :2], [120, 90])
    assert_allclose(events.highest_mpa[0, :2], [60, 45])
    assert_allclose(events.time_s[0, :2] - START_S, [598, 5398])
    assert 100 not in events.range_mpa.round()


def test_the_vibration_share_is_that_of_a_zero_phase_filter(client):
    record = make_record()
    waves_mpa = record["stress_mpa"].copy()
    record["stress_mpa"][0] += 6 * np.sin(3.3 * (record["time_s"] - START_S))
    share = client.monitoring(**record, sn_curve=CURVE).vibration_share
    sections = signal.butter(8, 2 / (2 * np.pi), fs=5, output="sos")
    filtered = signal.sosfiltfilt(sections, record["stress_mpa"][0], padtype="even", padlen=158)
    assert share[0] == pytest.approx(1 - damage_of(filtered) / damage_of(record["stress_mpa"][0]), rel=1e-9)
    assert share[0] == pytest.approx(1 - damage_of(waves_mpa[0]) / damage_of(record["stress_mpa"][0]), abs=1e-3)
    assert share[1] < 1e-3 < 0.2 < share[0]


def test_lost_samples_do_not_pass_for_vibration(client):
    record = make_record()
    record["stress_mpa"][np.random.default_rng(1).random(record["stress_mpa"].shape) < 0.03] = np.nan
    assert client.monitoring(**record, sn_curve=CURVE).vibration_share.max() < 0.005


def test_even_samples_need_only_their_step(client):
    stress_mpa = 50 * np.cos(2 * np.pi * np.arange(4001) / 40)
    result = client.monitoring(stress_mpa=stress_mpa, time_step_s=0.2, sn_curve=CURVE, prior_damage=1.5)
    assert result.logged_damage == pytest.approx(100 * 100**3 / 10**LOG_A)
    assert (result.span_h, result.day_names) == (pytest.approx(800 / 3600), ["day 1"])
    assert (result.coverage[0], result.remaining_life_years[0], result.passes[0]) == (1, 0, False)


def test_rounded_times_are_no_outages(client):
    record = make_record(step_s=1 / 64, minutes=5)
    result = client.monitoring(**record | {"time_s": record["time_s"].round(2)}, sn_curve=CURVE)
    assert (result.coverage.tolist(), warnings(result)) == ([1, 1], [])
    assert result.time_step_s == pytest.approx(1 / 64, rel=0.005)


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        (lambda r: {"time_s": r["time_s"] * 1000}, "time_s[0]", "must be from"),
        (lambda r: {"time_s": r["time_s"][::-1]}, "time_s[1]", "rising order"),
        (lambda r: {"time_s": None}, "time_s", "or time_step_s"),
        (lambda r: {"stress_mpa": r["stress_mpa"].T}, "time_s", r"as \[gauge, sample\]"),
        (lambda r: {"stress_mpa": r["stress_mpa"] * [[1], [np.inf]]}, "stress_mpa[1, 0]", "finite"),
        (lambda r: {"stress_mpa": r["stress_mpa"] * [[1], [np.nan]]}, "stress_mpa", "'gauge 2' has no two values"),
        (lambda r: {"time_step_s": 0.1}, "stress_mpa", "check `time_step_s`"),
        (lambda r: {"sn_curve": None}, "sn_curve", "required"),
    ],
)
def test_refusals(either, change, field, words):
    record = make_record(minutes=1)
    assert_refused(either.monitoring, record | {"sn_curve": CURVE} | change(record), field, words)
