import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests import weibull_reference as reference
from tests.results import assert_refused, notices, taking, traced

SHIP = {"type": "oil-tanker", "length_m": 200, "depth_m": 20}
H_0 = 2.21 - 0.54 * math.log10(200)
LOADS = {"external_mpa": 50, "internal_mpa": 0, "static_mpa": 100}
CASE = {
    "ship": SHIP,
    "design_life_years": 25,
    "coating_life_years": 15,
    "trade": "north-atlantic",
    "details": [{"scf": 1}],
    "conditions": [{"fraction": 1} | LOADS],
}
PLATE = {"type": "shell-plating", "scf": 1, "stiffener_spacing_m": 0.8, "thickness_mm": 16, "thickness_exponent": 0.25}
PRESSURES = {"external_kpa": 40, "internal_kpa": 10, "static_kpa": 200}
T302 = {"connection": "T302", "hot_spot": 102, "web_stiffener": "high-scallop"}
LOW_CYCLE = CASE | {
    "steel": "mild",
    "low_cycle": {"from_condition": "in", "to_condition": "out", "cycles": 1000},
    "conditions": [
        {"name": "in", "fraction": 0.5, "external_mpa": 40, "internal_mpa": 0, "static_mpa": 300},
        {"name": "out", "fraction": 0.4, "external_mpa": 0, "internal_mpa": 20, "static_mpa": -240},
    ],
}


def per_year(range_mpa, shape=H_0 + 0.05):
    cycles = 365 * 86400 / (4 * math.log10(200))
    return reference.damage(reference.DNV_I, np.asarray(range_mpa, float), np.asarray(shape), 1e-4, cycles)


def case(details, **loads):
    return CASE | {"details": details, "conditions": [{"fraction": 1} | loads]}


def by_kind(ship_type, *kinds):
    conditions = [{"kind": kind} | LOADS for kind in kinds]
    return CASE | {"ship": SHIP | {"type": ship_type}, "trade": "world-wide", "conditions": conditions}


def test_stresses_combine_with_their_signs(either):
    request = case([{"scf": 2}] * 4, external_mpa=[50, 50, -10, 0], internal_mpa=[10, -10, -50, 0], static_mpa=500)
    result = either.dnv_plus(**request)
    assert_allclose(result.stress_ranges_mpa[:, 0], [224, 176, 224, 0])
    assert_allclose(result.damage[:3], per_year([224, 176, 224]) * (15 + 2 * 10), rtol=1e-10)
    assert (result.damage[3], result.life_years[3]) == (0, np.inf)
    assert result.passes.tolist() == [False, False, False, True]
    assert notices(result) == []
    assert_allclose(either.dnv_plus(**request | {"trade": "world-wide"}).stress_ranges_mpa[0], 0.8 * 224)


def test_mean_stress_of_welds_and_free_edges(client):
    details = [{"scf": 2}] * 3 + [{"scf": 2, "joint": "free-edge"}, {"scf": 2, "hot_spot": 105}]
    request = case(details, **LOADS | {"static_mpa": [0, -25, -50, -50, -50]})
    result = client.dnv_plus(**request)
    assert_allclose(result.stress_ranges_mpa[:, 0], [170, 155, 140, 120, 120])
    assert notices(result) == [("default-assumed", [3, 4]), ("formula-unconfirmed", [3, 4]), ("thickness-omitted", [])]
    changed = client.dnv_plus(**request, constants={"free_edge_compression_factor": 0.9})
    assert_allclose(changed.stress_ranges_mpa[2:4, 0], [140, 180])


def test_life_before_and_after_the_coating_fails(client):
    rate = per_year(100)
    result = client.dnv_plus(**CASE | {"details": [{"scf": 1, "coating_life_years": t} for t in (0, 15, 500)]})
    assert_allclose(result.damage, rate * np.array([50, 35, 25]))
    assert_allclose(result.life_years, [0.5 / rate, 15 + (1 / rate - 15) / 2, 1 / rate])


def test_a_csr_ship_has_a_factor_in_place_of_a_coating_life(client):
    result = client.dnv_plus(**CASE | {"coating_life_years": None}, csr_ship=True)
    assert_allclose(result.damage, 25 * per_year(106))
    assert_allclose(result.life_years, 1 / per_year(106))


@pytest.mark.parametrize(
    ("ship_type", "fractions"),
    [
        ("oil-tanker", {"ballast": 0.425, "full-load": 0.425}),
        ("gas-carrier", {"full-load": 0.45, "ballast": 0.4}),
        ("membrane-lng-carrier", {"full-load": 0.45, "ballast": 0.4}),
        ("bulk-carrier", {"ballast": 0.35, "alternate": 0.25, "homogeneous": 0.25}),
        ("panamax-bulk-carrier", {"ballast": 0.35, "homogeneous": 0.5}),
        ("container-carrier", {"full-load": 0.65, "ballast": 0.2}),
    ],
)
def test_fractions_by_ship_type(client, ship_type, fractions):
    result = client.dnv_plus(**by_kind(ship_type, *fractions))
    assert result.condition_names == list(fractions)
    assert_allclose(result.damage_by_condition, [35 * per_year(80) * np.array(list(fractions.values()))])
    assert_allclose(result.damage, result.damage_by_condition.sum())
    assert notices(result) == []


def test_the_tabulated_fractions_are_for_world_wide_trade(client):
    request = by_kind("oil-tanker", "full-load", "ballast") | {"trade": "north-atlantic"}
    assert notices(client.dnv_plus(**request)) == [("default-assumed", [])]


def test_a_connection_takes_its_scf_from_the_tables(client):
    result = client.dnv_plus(**CASE | {"details": [T302, {}, {"scf": 2}]}, scf=1.2)
    assert result.scf.tolist() == [0.94, 1.2, 2]
    assert_allclose(result.stress_ranges_mpa[:, 0], [94, 120, 200])


def test_a_doubtful_cell_of_the_tables_gets_a_notice(client):
    doubtful = {"connection": "T306", "hot_spot": 103, "web_stiffener": "none"}
    assert notices(client.dnv_plus(**CASE | {"details": [T302, doubtful]})) == [("scf-doubtful", [1])]


def test_screening_factors_scale_each_load_case(client):
    loads = {"external_mpa": 50, "internal_mpa": 10, "static_mpa": -10}
    screened = client.dnv_plus(**case([{"scf": 1}] * 2, **loads, screening_factors=[[1, 1, 1], [1.2, 3, 2]]))
    scaled = client.dnv_plus(
        **case([{"scf": 1}] * 2, external_mpa=[50, 60], internal_mpa=[10, 30], static_mpa=[-10, -20])
    )
    assert_array_equal(screened.damage, scaled.damage)


def test_deck_details_and_the_check_with_an_scf_of_3(either):
    details = [{"type": "deck"}, {"type": "deck", "scf": 1.2}, {"scf": 1}]
    loads = {"nominal_range_mpa": [20, 60, 0], "static_mpa": 100, "external_mpa": [0, 0, 50], "internal_mpa": 0}
    result = either.dnv_plus(**case(details, **loads))
    assert_allclose(result.damage, 35 * np.array([*per_year([60, 72], H_0), per_year(100)]))
    assert_allclose(result.deck_check_damage, [*35 * per_year([60, 180], H_0), 0])
    assert notices(result) == [("deck-check-fails", [1]), ("default-assumed", [0])]
    assert either.dnv_plus(**CASE).deck_check_damage is None


def test_shell_plating_from_pressure_or_nominal_stress(client):
    details = [PLATE | {"plate_bending": "transverse"}, PLATE | {"plate_bending": "longitudinal"}]
    details += [{"type": "shell-plating", "scf": 1.5}]
    pressures = {name: [value, value, 0] for name, value in PRESSURES.items()}
    request = case(details, **pressures, nominal_range_mpa=[0, 100, 100], static_mpa=[0, 10, 60])
    result = client.dnv_plus(**request, weibull_shape=1, include_trace=True)
    # (s/t)^2 is 2500, and the pressures act on opposite faces.
    kpa = 2 * math.sqrt(40**2 + 10**2 - 40 * 10)
    assert_allclose(result.stress_ranges_mpa[:, 0], [0.5 * kpa * 2.5, 100 + 0.6 * 0.343 * kpa * 2.5, 150])
    assert_allclose(traced(result, "sigma_static", "1"), [250, 10 + 171.5, 90])
    assert notices(result) == [("formula-unconfirmed", [0, 1])]
    constants = {"transverse_bending_factor": 1, "longitudinal_bending_factor": 0.4, "girder_combination_factor": 1}
    assert_allclose(
        client.dnv_plus(**request, weibull_shape=1, constants=constants).stress_ranges_mpa[:2, 0],
        [2.5 * kpa, 100 + kpa],
    )


def test_tank_pressure_does_not_cancel_the_seas_on_plating(either):
    plate = PLATE | {"plate_bending": "transverse", "weibull_shape": 1}
    details = [plate, plate, plate | {"pressure_correlation": -1}, plate | {"pressure_correlation": 0}]
    request = case(details, external_kpa=50, internal_kpa=[0, 50, 50, 50], static_kpa=200)
    # 50 kPa gives an amplitude of 62.5 MPa.
    assert_allclose(either.dnv_plus(**request).damage, 35 * per_year([125, 125, 250, 125 * math.sqrt(2)], 1))
    in_phase = either.dnv_plus(**request, constants={"pressure_correlation": 1})
    assert_allclose(in_phase.stress_ranges_mpa[:3, 0], [125, 0, 250])


def test_the_trace_marks_the_steps_that_a_detail_does_not_take(client):
    details = [{"scf": 1}, {"type": "deck"}, PLATE | {"plate_bending": "transverse", "weibull_shape": 1}]
    result = client.dnv_plus(**case(details, **LOADS, **PRESSURES, nominal_range_mpa=20), include_trace=True)
    assert taking(result, "sigma_e") == taking(result, "sigma_i") == [True, False, True]
    assert taking(result, "h_0") == [True, True, False]


def test_the_shape_of_plating_by_place_and_draught(client):
    places = [{"location": "side-shell", "above_baseline_m": z} for z in (0, 6, 12, 16, 20)]
    places += [{"location": location} for location in ("bottom", "deck", "longitudinal-bulkhead")]
    conditions = [{"fraction": 0.5, "draught_m": t, "nominal_range_mpa": 100, "static_mpa": 60} for t in (12, 4)]
    details = [{"type": "shell-plating", "scf": 1} | place for place in places]
    result = client.dnv_plus(**CASE | {"details": details, "conditions": conditions}, include_trace=True)
    deep = H_0 + np.array([-0.06, -0.005, 0.05, 0.025, 0, -0.06, 0, 0.05])
    light = H_0 + np.array([-0.02, 0.04375, 0.025, 0.0125, 0, -0.02, 0, 0.05])
    assert_allclose([traced(result, "h", "1"), traced(result, "h", "2")], [deep, light])
    assert_allclose(result.damage, 17.5 * (per_year(100, deep) + per_year(100, light)))


def test_low_cycle_damage_and_its_combination(either):
    details = [{"scf": 0.5}, {"scf": 1}, {"scf": 1.5, "steel": "h36"}, {"scf": 1.1, "steel": "h32"}]
    result = either.dnv_plus(**LOW_CYCLE | {"details": details})
    # The elastic range is 540 + (80 + 40) / 2 = 600 MPa times the SCF.
    ranges = np.array([300, 600 * 0.9 * 1.22, 900 * 0.8 * 1.43, 660 * 0.8 * 1.19])
    low = 1000 * ranges**3 / 10**12.164
    scf = np.array([0.5, 1, 1.5, 1.1])
    high = 35 * (0.5 * per_year(80 * scf) + 0.4 * per_year(0.7 * 40 * scf))
    assert (low > 0.25).tolist() == [False, False, True, False]
    assert_allclose([result.low_cycle_damage, result.high_cycle_damage], [low, high])
    assert_allclose(result.damage, np.where(low < 0.25, high, np.sqrt(high**2 + ((low - 0.25) / 0.75) ** 2)))
    assert notices(result) == [("formula-unconfirmed", []), ("thickness-omitted", [])]


def test_low_cycle_constants_can_be_changed(client):
    own = {"yield_stress_mpa": 200, "plasticity_slope": 2, "plasticity_intercept": 0.3, "redistribution_factor": 0.5}
    constants = {"low_cycle_log_a": 14, "low_cycle_slope": 4, "low_cycle_threshold": 0}
    result = client.dnv_plus(**LOW_CYCLE | {"steel": None, "details": [own | {"scf": 1}]}, constants=constants)
    assert_allclose(result.low_cycle_damage, 1000 * 450**4 / 1e14)
    assert_allclose(result.damage, np.hypot(result.high_cycle_damage, result.low_cycle_damage))


@pytest.mark.parametrize("corrosion", [{}, {"coating_life_years": None, "csr_ship": True}])
@pytest.mark.parametrize(("scf", "cycles"), [(1, 0), (1, 100), (1, 1500), (1, 20_000), (2, 700), (3, 10), (0.1, 1e6)])
def test_the_combined_damage_is_1_at_the_end_of_the_life(client, corrosion, scf, cycles):
    def over(years):
        low_cycle = LOW_CYCLE["low_cycle"] | {"cycles": cycles * years / 25}
        changes = {"details": [{"scf": scf}], "low_cycle": low_cycle, "design_life_years": years}
        return client.dnv_plus(**LOW_CYCLE | corrosion | changes)

    assert_allclose(over(over(25).life_years[0]).damage, 1)


def test_input_that_plays_no_part_gets_a_notice(client):
    details = [{"scf": 1}, {"scf": 1, "location": "bottom", "above_baseline_m": 2, "stiffener_spacing_m": 1}]
    request = case(details, **LOADS, nominal_range_mpa=[0, 80], external_kpa=[0, 5], draught_m=9)
    result = client.dnv_plus(**request, steel="mild", constants={"low_cycle_slope": 4})
    assert result.damage[0] == result.damage[1] == client.dnv_plus(**CASE).damage[0]
    unused = {notice.message.split("`")[1]: notice.detail_indices for notice in result.notices}
    of_second = ["above_baseline_m", "external_kpa", "location", "nominal_range_mpa", "stiffener_spacing_m"]
    assert [name for name in unused if unused[name] == [1]] == of_second
    assert [name for name in unused if not unused[name]] == ["constants.low_cycle_slope", "draught_m", "steel"]


SIDE = {"type": "shell-plating", "scf": 1, "location": "side-shell", "above_baseline_m": 5}
NOMINAL = {"nominal_range_mpa": 50, "static_mpa": 0}


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        (by_kind("oil-tanker", "full-load"), "conditions", "'ballast' is missing.*full-load, ballast"),
        (by_kind("oil-tanker", "ballast", "ballast"), "conditions[0].kind", "twice"),
        (by_kind("bulk-carrier", "full-load"), "conditions[0].kind", "ballast, alternate, homogeneous"),
        (by_kind("ore-carrier", "ballast"), "ship.type", "oil-tanker, gas-carrier"),
        (CASE | {"conditions": CASE["conditions"] * 2}, "conditions", "sum to 2"),
        (CASE | {"conditions": []}, "conditions", "required"),
        (CASE | {"trade": None}, "trade", "world-wide, north-atlantic"),
        (CASE | {"coating_life_years": None}, "details[0].coating_life_years", "required"),
        (CASE | {"csr_ship": True}, "csr_ship", "one or the other"),
        (CASE | {"details": [{"type": "bracket"}]}, "details[0].type", "stiffener-frame, deck, shell-plating"),
        (CASE | {"details": [{}]}, "details[0].scf", "required"),
        (CASE | {"details": [T302 | {"scf": 1}]}, "details[0].scf", "give one"),
        (CASE | {"details": [T302 | {"type": "deck"}]}, "details[0].connection", "stiffener-frame"),
        (CASE | {"details": [T302 | {"connection": None}]}, "details[0].connection", "T102, T201"),
        (CASE | {"details": [{"scf": 1, "plate_bending": "transverse"}]}, "details[0].type", "shell-plating"),
        (case([{"scf": 1}], **LOADS | {"static_mpa": None}), "conditions[0].static_mpa", "required"),
        (case([{"scf": 1}], **LOADS | {"static_mpa": [1, 2]}), "conditions[0].static_mpa", r"give \[1\]"),
        (case([SIDE | {"location": None}], **NOMINAL), "details[0].location", "bottom, side-shell"),
        (case([SIDE], **NOMINAL), "conditions[0].draught_m", "required"),
        (case([SIDE], **NOMINAL, draught_m=20), "ship.depth_m", "draught"),
        (case([SIDE | {"above_baseline_m": 21}], **NOMINAL, draught_m=9), "details[0].above_baseline_m", "depth"),
        (LOW_CYCLE | {"low_cycle": {"from_condition": "full"}}, "low_cycle[0].from_condition", "in, out"),
        (
            LOW_CYCLE | {"low_cycle": {"from_condition": "in", "to_condition": "in"}},
            "low_cycle[0].to_condition",
            "same",
        ),
        (LOW_CYCLE | {"steel": None}, "details[0].steel", "mild, h32"),
        (LOW_CYCLE | {"steel": "h40"}, "details[0].plasticity_slope", "h40"),
    ],
)
def test_bad_input_is_refused(client, request_, field, words):
    assert_refused(client.dnv_plus, request_, field, words)
