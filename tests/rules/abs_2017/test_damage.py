import numpy as np
import pytest

from tests.results import traced, warnings
from tests.rules.abs_2017 import reference
from tests.rules.abs_2017.inputs import LEVEL, LONGITUDINAL, RANGES, SHAPE, SHIP, assess, noticed

# Figure 1 prints K3 to four digits, and the rule's formula does not use it.
PRINTED = 5e-4


def scaled(factor, **fields):
    return RANGES | {"stress_ranges_mpa": factor * np.array(RANGES["stress_ranges_mpa"])} | fields


@pytest.mark.parametrize("curve", reference.CURVES)
@pytest.mark.parametrize("factor", [0.1, 1, 5])
def test_damage_follows_the_printed_formula(either, curve, factor):
    detail = scaled(factor, thickness_mm=60, thickness_exponent=0.1, joint="free-edge", steel="h40")
    result = assess(either, detail, sn_curve=f"abs-2017:{curve}")
    kt_kh = (60 / 22) ** 0.1 * 0.870
    pairs = [reference.pair_damage(value, curve, 340, SHAPE, kt_kh) for value in detail["stress_ranges_mpa"]]
    consistent = [reference.pair_damage(kt_kh * value, curve, 340, SHAPE) for value in detail["stress_ranges_mpa"]]
    weights = [1.2 * 1.1 / 6, 1.2 * 1.1 / 6, 1 / 3, 1 / 3]
    assert result.damage_by_pair[0] == pytest.approx(pairs, rel=PRINTED)
    assert result.damage[0] == pytest.approx(np.dot(weights, pairs), rel=PRINTED)
    assert result.consistent_damage[0] == pytest.approx(np.dot(weights, consistent), rel=PRINTED)
    assert result.life_years[0] == pytest.approx(20 / np.dot(weights, pairs), rel=PRINTED)


def test_a_sound_input_gets_no_notice_and_no_stress_gives_no_damage(client):
    result = assess(
        client, RANGES, scaled(0), sn_curve={"id": "abs-2017:E", "thickness_exponent": 0.2}, thickness_mm=20
    )
    assert result.notices == []
    assert (result.damage[1], result.life_years[1]) == (0, np.inf)


def test_the_limit_is_four_fifths(client):
    result = assess(client, scaled(1.25), scaled(1.35))
    assert result.damage[0] < 0.8 < result.damage[1] < 1
    assert (result.passes.tolist(), result.damage_limit) == ([True, False], 0.8)


@pytest.mark.parametrize("location", ["side-shell", "longitudinal-bulkhead"])
def test_the_shape_is_interpolated_between_zones(client, location):
    alphas = {0: 1.05, 3: 1.05, 4.5: 1.075, 6: 1.1, 22.5: 1.1, 24: 1.1 - 0.1 / 3, 27: 1, 30: 1, 32: 1}
    result = assess(client, *(RANGES | {"location": location, "above_baseline_m": height} for height in alphas))
    assert result.weibull_shape == pytest.approx(SHAPE * np.array(list(alphas.values())))
    assert noticed(result, "outside-range", "metres") == [8]
    assert noticed(result, "outside-range", "upper flange") == [0, 1, 2, 3]


def test_other_locations_need_no_height(client):
    details = [RANGES | {"location": location} for location in ("deck", "bottom", "transverse-bulkhead")]
    result = assess(client, *details, RANGES | {"above_baseline_m": 20}, ship={"length_m": 340})
    assert result.weibull_shape == pytest.approx(SHAPE * np.array([1, 1.05, 1.1, 1]))
    assert noticed(result, "input-unused") == [3]


def test_only_parent_material_earns_the_steel_factor(client):
    edges = [RANGES | {"joint": "free-edge", "steel": steel} for steel in ("mild", "h32", "h36", "h40", "h47")]
    others = [
        RANGES | fields for fields in ({"joint": "welded", "steel": "h47"}, {"steel": "h47"}, {"joint": "free-edge"})
    ]
    result = assess(client, *edges, *others)
    assert result.damage / result.damage[0] == pytest.approx(np.array([1, 0.926, 0.885, 0.87, 0.85, 1, 1, 1]) ** 3)
    assert noticed(result, "default-assumed") == [6, 7]


def test_thin_plate_earns_nothing(client):
    result = assess(client, RANGES, RANGES | {"thickness_mm": 15, "thickness_exponent": 0.2})
    assert result.damage[0] == result.damage[1]


def test_an_exponent_without_a_thickness_gets_a_notice_whatever_the_other_details_have(client):
    forgetful = RANGES | {"thickness_exponent": 0.2}
    alone, mixed = assess(client, forgetful), assess(client, forgetful, forgetful | {"thickness_mm": 22})
    assert noticed(mixed, "input-unused", "thickness_exponent") == [0]
    assert repr(mixed.notices) == repr(alone.notices)


def test_springing_and_whipping_default_with_a_notice(client):
    own = RANGES | {"springing_factor": 1.3, "whipping_factor": 1.3}
    result = assess(client, RANGES, own, own | {"springing_factor": 0.9}, springing_factor=None, whipping_factor=None)
    assert result.damage[0] == result.damage[1]
    assert (noticed(result, "default-assumed"), noticed(result, "outside-range")) == ([0], [2])


def test_the_damage_with_a_factored_knee_is_quoted(client):
    thick = {"thickness_mm": 60, "thickness_exponent": 0.2}
    details = RANGES | thick, scaled(1.05, **thick), scaled(0.3, **thick), RANGES
    result = assess(client, *details, ship={"length_m": 330}, springing_factor=1.3, whipping_factor=1.3)
    assert noticed(result, "knee-unfactored") == [0, 1, 2]
    assert noticed(result, "knee-unfactored", "details[0] (0.706)") == [0, 2]
    assert noticed(result, "knee-unfactored", "would fail") == [1]


def test_a_failure_with_a_factored_knee_is_not_rounded_away(client):
    thick = RANGES | {"thickness_mm": 60, "thickness_exponent": 0.2, "stress_ranges_mpa": [180, 126, 0, 0]}
    per_whipping = assess(client, thick, whipping_factor=1).consistent_damage[0]
    result = assess(client, thick, thick, whipping_factor=np.array([0.7998, 0.8002]) / per_whipping)
    assert noticed(result, "knee-unfactored", "0.800") == [0, 1]
    assert noticed(result, "knee-unfactored", "would fail") == [1]


def test_improvement_is_credited_only_above_fifteen_years(client):
    factors = 1.4, 1.5, 1.6
    plain = assess(client, *map(scaled, factors))
    assert plain.life_years[0] > 15 / 0.8 > plain.life_years[1] > 15 > plain.life_years[2]
    ground = assess(client, *(scaled(factor, life_improvement_factor=2) for factor in factors))
    assert ground.life_years == pytest.approx(plain.life_years * [2, 2, 1])
    assert ground.passes.tolist() == [True, True, False]
    notices = [noticed(ground, f"improvement-{word}") for word in ("credited", "marginal", "withheld")]
    assert notices == [[0, 1], [1], [2]]


@pytest.mark.parametrize(("ship_type", "beam_mpa"), [("container-carrier", 139), ("ore-carrier", 144)])
def test_ranges_are_built_by_the_tables_of_load_cases(client, ship_type, beam_mpa):
    result = assess(client, LONGITUDINAL | {"scf": 1.5}, RANGES, ship=SHIP | {"type": ship_type})
    assert result.stress_ranges_mpa[0] == pytest.approx(LEVEL * 1.5 * np.array([200, 140, beam_mpa, 220]))
    assert result.stress_ranges_mpa[1].tolist() == RANGES["stress_ranges_mpa"]
    assert noticed(result, "formula-borrowed") == [0]


def test_an_scf_scales_given_ranges(client):
    assert assess(client, RANGES, scf=2).damage == assess(client, scaled(2)).damage


def test_another_kind_of_ship_gets_a_notice(client):
    assert warnings(assess(client, RANGES, ship=SHIP | {"type": "oil-tanker"})) == [("outside-range", [])]


def test_the_trace_cites_a_clause_for_every_step(client):
    result = assess(client, LONGITUDINAL, include_trace=True)
    assert all(entry.clause.startswith("ABS 2017, A1/") for entry in result.trace)
    assert traced(result, "N_T") == pytest.approx(0.85 * 6.31e8 / 4 / np.log10(340))
    assert traced(result, "f_RG1")[0] == pytest.approx([200, 140, 139, 220])
