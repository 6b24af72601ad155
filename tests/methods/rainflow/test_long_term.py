import numpy as np
import pytest
from scipy import signal

from hullfatigue import InvalidInputError
from tests.methods.rainflow.cycles import CUBIC, peer_cycles
from tests.results import warnings

LIFE_S = 25 * 365.25 * 86400
TIME_S = np.linspace(0, 2000, 20_001)
WAVES_MPA = 30 * np.cos(2 * np.pi * TIME_S / 10)
VIBRATION_MPA = 8 * np.sin(3.1 * TIME_S + 1)


def request(*records, **options):
    whole = [{"probability": 1 / len(records), "duration_s": 2000} | record for record in records]
    return {"design_life_years": 25, "sn_curve": CUBIC, "records": whole, **options}


def steady_damage(range_mpa, period_s):
    return LIFE_S / period_s * range_mpa**3 / 1e12


@pytest.mark.parametrize(("head_sea_only", "factor"), [(False, 1), (True, 0.5)])
def test_records_are_scaled_to_the_life_by_probability_and_duration(either, head_sea_only, factor):
    calm = {"stress_mpa": [WAVES_MPA / 3, 0 * WAVES_MPA], "probability": 0.9, "hs_m": 2.5, "heading_deg": 180}
    rough = {"stress_mpa": [WAVES_MPA[:5001], 0 * WAVES_MPA[:5001]], "probability": 0.1, "duration_s": 600}
    result = either.time_domain(**request(calm, rough, scf=1.2, head_sea_only=head_sea_only, damage_limit=0.8))
    parts = factor * np.array([0.9 * steady_damage(24, 10), 0.1 * steady_damage(72, 12)])
    assert result.damage_by_record == pytest.approx(np.array([parts, [0, 0]]), rel=1e-12)
    assert result.damage == pytest.approx([parts.sum(), 0], rel=1e-12)
    assert result.life_years == pytest.approx([25 / parts.sum(), np.inf], rel=1e-12)
    assert result.passes.tolist() == [False, True]
    assert (result.record_names, result.notices, result.wave_damage) == (["Hs 2.5 m / 180 deg", "2"], [], None)


def test_the_share_of_vibration(client):
    total_mpa = 100 + WAVES_MPA + VIBRATION_MPA
    record = {"stress_mpa": [total_mpa, WAVES_MPA, VIBRATION_MPA, 0 * TIME_S]}
    result = client.time_domain(**request(record, wave_band_limit_rad_s=2))
    total = sum(count * range_mpa**3 for range_mpa, _, count, *_ in peer_cycles(total_mpa)) / 1e12 * LIFE_S / 2000
    waves = steady_damage(60, 10)
    assert result.damage[0] == pytest.approx(total, rel=1e-12)
    # The ends of a record of 200 waves keep a little of the vibration.
    assert result.wave_damage[:2] == pytest.approx([waves, waves], rel=1e-3)
    assert result.vibration_share == pytest.approx([1 - waves / total, 0, 1, 0], abs=1e-3)
    assert result.springing_factor[[0, 1, 3]] == pytest.approx([total / waves, 1, 1], rel=1e-3)
    alone = client.time_domain(**request({"stress_mpa": total_mpa}, wave_band_limit_rad_s=2))
    assert alone.wave_damage[0] == result.wave_damage[0]


def test_the_filter_halves_a_wave_at_the_band_limit(client):
    result = client.time_domain(**request({"stress_mpa": WAVES_MPA}, wave_band_limit_rad_s=2 * np.pi / 10))
    assert result.springing_factor == pytest.approx(2**3, rel=1e-3)


def test_a_gap_counts_towards_neither_damage_nor_duration(client):
    broken_mpa = np.where((TIME_S > 500.01) & (TIME_S < 1499.99), np.nan, WAVES_MPA)
    record = {"stress_mpa": [WAVES_MPA, broken_mpa]}
    result = client.time_domain(**request(record, split_at_gaps=True, wave_band_limit_rad_s=2))
    for damage in (result.damage, result.wave_damage):
        assert damage == pytest.approx([steady_damage(60, 10)] * 2, rel=1e-3)
    assert [(notice.code, notice.detail_indices) for notice in result.notices] == [
        ("history-split", [1]),
        ("rigid-records-missing", []),
    ]


def test_the_gate_and_the_residue_apply_to_each_record(client):
    record = {"stress_mpa": [0, 100, 90, 95, 40], "duration_s": LIFE_S}
    result = client.time_domain(**request(record, gate_mpa=6, residue="repeated", include_trace=True))
    assert result.damage == pytest.approx(100**3 / 1e12, rel=1e-12, abs=0)
    assert {entry.symbol: entry.values.tolist() for entry in result.trace}["N_T"] == [1]


def test_probabilities_that_leave_part_of_the_life_get_a_notice(client):
    result = client.time_domain(**request({"stress_mpa": WAVES_MPA, "probability": 0.85}))
    assert result.damage == pytest.approx(0.85 * steady_damage(60, 10))
    assert [notice.code for notice in result.notices] == ["probabilities-incomplete"]


@pytest.mark.parametrize(
    ("second", "options", "field"),
    [
        ({"probability": 0.6}, {}, "records"),
        ({"probability": None}, {}, "records[1].probability"),
        ({"rigid_stress_mpa": WAVES_MPA}, {}, "records[0].rigid_stress_mpa"),
        ({"duration_s": None}, {}, "records[1].duration_s"),
        ({"stress_mpa": [1]}, {}, "records[1].stress_mpa"),
        ({"stress_mpa": [[0, 1], [0, 1]]}, {}, "records[1].stress_mpa"),
        ({"stress_mpa": [0, np.nan, 1]}, {}, "records[1].stress_mpa[1]"),
        ({"stress_mpa": [np.nan] * 3}, {"split_at_gaps": True}, "records[1].stress_mpa"),
        ({"heading_deg": 150}, {"head_sea_only": True}, "records[1].heading_deg"),
        ({"duration_s": 40_000}, {"wave_band_limit_rad_s": 2}, "wave_band_limit_rad_s"),
        ({}, {"sn_curve": None}, "sn_curve"),
        ({}, {"design_life_years": None}, "design_life_years"),
    ],
)
def test_unusable_input_is_refused(client, second, options, field):
    with pytest.raises(InvalidInputError) as caught:
        client.time_domain(**request({"stress_mpa": WAVES_MPA}, {"stress_mpa": WAVES_MPA} | second, **options))
    assert caught.value.field == field


def test_a_coarsely_sampled_record_gets_a_notice(client):
    by_period = [100 + np.sin(2 * np.pi * np.arange(20_000) / samples) for samples in (3.3, 9.5, 10.5, np.inf)]
    (notice,) = client.time_domain(**request({"stress_mpa": by_period})).notices
    assert (notice.code, notice.detail_indices) == ("history-coarse", [0, 1])


def test_a_record_of_several_blocks_is_filtered_as_scipy_filters_it_whole(client):
    stress_mpa = np.random.default_rng(3).normal(0, 30, 600_001)
    sections = signal.butter(8, 0.05, fs=1, output="sos")
    waves_mpa = signal.sosfiltfilt(sections, stress_mpa, padtype="even", padlen=200)
    record = {"stress_mpa": stress_mpa, "duration_s": 600_000}
    result = client.time_domain(**request(record, wave_band_limit_rad_s=0.1 * np.pi))
    expected = client.time_domain(**request(record | {"stress_mpa": waves_mpa})).damage
    assert result.wave_damage == pytest.approx(expected, rel=1e-9)


def test_the_springing_factor_is_over_the_rigid_hull(either):
    # The flexible hull amplifies the waves by a tenth, which a filter keeps. The rigid record is sampled more coarsely.
    flexible_mpa = 1.1 * WAVES_MPA + VIBRATION_MPA
    record = {"stress_mpa": flexible_mpa, "rigid_stress_mpa": WAVES_MPA[::5]}
    total = sum(count * range_mpa**3 for range_mpa, _, count, *_ in peer_cycles(flexible_mpa)) / 1e12 * LIFE_S / 2000
    for limit in (2, None):
        result = either.time_domain(**request(record, wave_band_limit_rad_s=limit))
        assert result.rigid_damage == pytest.approx(steady_damage(60, 10), rel=1e-12)
        assert (result.springing_factor, result.notices) == (pytest.approx(total / steady_damage(60, 10)), [])
    filtered = either.time_domain(**request({"stress_mpa": flexible_mpa}, wave_band_limit_rad_s=2))
    assert filtered.springing_factor == pytest.approx(result.springing_factor / 1.1**3, rel=1e-3)
    assert warnings(filtered) == [("rigid-records-missing", [])]


@pytest.mark.parametrize(
    ("record", "code"),
    [
        ({"rigid_stress_mpa": 1.1 * WAVES_MPA}, "flexible-below-rigid"),
        ({"rigid_stress_mpa": WAVES_MPA}, "records-identical"),
        ({"rigid_stress_mpa": WAVES_MPA / 10}, "inputs-disagree"),
        ({"rigid_stress_mpa": 0.9 * WAVES_MPA[3000:]}, "inputs-disagree"),
        ({"duration_s": 18_000}, "implausible"),
        ({"duration_s": 18_000, "heading_deg": 0}, None),
        ({"duration_s": 2000 / 60}, "implausible"),
        ({"probability": 0.085}, "probabilities-incomplete"),
    ],
)
def test_a_record_that_looks_wrong_gets_a_warning(client, record, code):
    found = warnings(client.time_domain(**request({"stress_mpa": WAVES_MPA} | record)))
    assert [own for own, _ in found] == ([code] if code else [])
