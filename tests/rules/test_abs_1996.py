import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests import weibull_reference as reference
from tests.results import assert_refused, notices, taking, traced

SHIP = {"length_m": 243, "breadth_m": 32, "depth_m": 20, "block_coefficient": 0.6, "service_speed_knots": 20}
DECK = {"above_neutral_axis_m": 10, "from_centreline_m": 15, "location": "deck"}
CASE = {
    "ship": SHIP,
    "section": {"vertical_inertia_m4": 200, "horizontal_inertia_m4": 500},
    "sn_curve": "den-1990:G",
    "forebody_parameter_m2": 70,
    "details": [DECK],
}
MOMENTS = {
    "still_water_hogging_knm": 1e6,
    "still_water_sagging_knm": -2e5,
    "wave_hogging_knm": 2e6,
    "wave_sagging_knm": -1.8e6,
    "wave_horizontal_knm": 1e6,
}


def shapes(client, details, length_m=243, **changes):
    request = CASE | {"ship": SHIP | {"length_m": length_m}, "details": [DECK | detail for detail in details]}
    return client.abs_1996(**request | changes)


def test_the_twelve_load_cases_from_given_moments(either):
    result = either.abs_1996(**CASE | MOMENTS, scf=1.5, include_trace=True)
    # The vertical moments give -100 and 150 MPa, and the horizontal one 30 MPa.
    wanted = [-100, 150, -70, 105, -39, 54, -55, 75, -19, 39, -70, 90]
    assert_allclose(result.load_case_stresses_mpa, [wanted])
    assert_allclose(result.stress_range_mpa, 0.95 * 1.5 * 250)
    assert_allclose(result.damage, reference.damage(reference.DEN_G, 0.95 * 1.5 * 250, 0.8, 2e-8, 5e7), rtol=1e-8)
    assert_allclose(result.life_years, 20 / result.damage)
    assert_allclose(traced(result, "S_0^nom"), [[250, 175, 93, 130, 58, 160]])
    assert not result.passes[0]
    assert notices(result) == []


def test_horizontal_bending_governs_near_the_neutral_axis_on_either_side(client):
    places = [{"above_neutral_axis_m": z, "from_centreline_m": y} for z in (1, -1) for y in (15, -15)]
    result = client.abs_1996(**CASE | MOMENTS | {"details": places, "forebody_parameter_m2": None}, weibull_shape=1)
    assert_allclose(result.stress_range_mpa, 0.95 * (0.4 * 25 + 60))
    assert notices(result) == [("loads-omitted", [2, 3])]


def test_without_still_water(client):
    result = client.abs_1996(**CASE | MOMENTS, include_still_water=False)
    assert_allclose(result.stress_range_mpa, 0.95 * 190)
    assert (result.still_water_hogging_knm, result.still_water_sagging_knm) == (0, 0)
    assert notices(result) == [("input-unused", [])] * 2


def test_a_given_hogging_moment_scales_the_sagging_one(client):
    rule = client.abs_1996(**CASE)
    result = client.abs_1996(**CASE, still_water_hogging_knm=rule.still_water_hogging_knm / 2)
    assert result.still_water_sagging_knm == pytest.approx(rule.still_water_sagging_knm / 2)
    assert notices(result) == [("default-assumed", [])]


def test_the_wave_coefficient_is_level_from_300_to_350_m(client):
    result = shapes(client, [{}], 340)
    assert result.still_water_hogging_knm == pytest.approx(15 * 10.75 * 340**2 * 32 * 7.567e-3)


def test_a_longer_ship_needs_its_moments(client):
    request = CASE | {"ship": {"length_m": 380}}
    assert_refused(client.abs_1996, request, "ship.length_m", "give the moments")
    assert_allclose(client.abs_1996(**request | MOMENTS).weibull_shape, 1.54 - 0.245 * 380**0.2)


def test_the_shape_by_zone_and_forebody(client):
    side = [{"location": "side-shell", "above_baseline_m": z} for z in (19, 16.5, 10, 1)]
    details = [{}, {"location": "bottom"}, {"location": "side-frame"}, *side, {"weibull_shape": 1.1}]
    result = shapes(client, details, forebody_parameter_m2=133.5)
    alpha = np.array([1, 0.93, 0.8, 1, 0.93, 0.86, 0.93])
    m_s = np.array([1.035, 1.035, 1, 1.035, 1.0175, 1, 1.035])
    assert_allclose(result.weibull_shape, [*(m_s * (1.4 - 0.6 * alpha)), 1.1])
    assert notices(result) == [("loads-omitted", [1, 2, 3, 4, 5, 6])]


def test_a_given_shape_skips_the_steps_of_the_rules(client):
    result = shapes(client, [{}, {"weibull_shape": 1.1}], include_trace=True)
    assert [taking(result, symbol) for symbol in ("alpha", "gamma_0", "m_s")] == [[True, False]] * 3


def test_the_forebody_plays_no_part_away_from_deck_and_bottom(client):
    frame = [{"location": "side-frame"}]
    assert notices(shapes(client, frame)) == [("input-unused", []), ("loads-omitted", [0])]
    assert notices(shapes(client, frame, forebody_parameter_m2=None)) == [("loads-omitted", [0])]


def test_the_shape_has_no_jump_at_305_m(client):
    details = [{}, {"location": "bottom"}, {"location": "transverse-bulkhead"}]
    shorter, longer = shapes(client, details, 304.999), shapes(client, details, 305)
    assert_allclose(longer.weibull_shape, shorter.weibull_shape, atol=0.002)
    assert ("rule-corrected", [0, 1, 2]) in notices(longer)


def test_ships_outside_the_scope_get_a_notice(client):
    assert ("outside-range", [0]) in notices(shapes(client, [{}], 120))
    assert notices(client.abs_1996(**CASE | {"ship": SHIP | {"type": "oil-tanker"}})) == [("outside-range", [])]


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"details": []}, "details", "required"),
        ({"details": [DECK | {"location": None}]}, "details[0].location", "deck, bottom, side-shell"),
        ({"details": [DECK | {"location": "side-shell"}]}, "details[0].above_baseline_m", "required"),
        ({"details": [DECK | {"from_centreline_m": None}]}, "details[0].from_centreline_m", "required"),
        ({"details": [DECK | {"above_neutral_axis_m": 14350}]}, "details[0].above_neutral_axis_m", "to 100"),
        ({"forebody_parameter_m2": None}, "forebody_parameter_m2", "required"),
        ({"forebody_parameter_m2": 160}, "forebody_parameter_m2", "direct calculation"),
        ({"wave_sagging_knm": 2e6}, "wave_sagging_knm", "sagging is negative"),
        ({"section": {"vertical_inertia_m4": 200}}, "section.horizontal_inertia_m4", "required"),
        ({"ship": SHIP | {"service_speed_knots": None}}, "ship.service_speed_knots", "required"),
    ],
)
def test_bad_input_is_refused(client, change, field, words):
    assert_refused(client.abs_1996, CASE | change, field, words)
