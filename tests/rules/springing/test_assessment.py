import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hullfatigue
from tests.methods.spectral.inputs import SCATTER, codes, scaled
from tests.methods.wide_band.inputs import one_slope
from tests.methods.wide_band.reference import abs_two_band, jiao_moan, tovo_benasciutti, wirsching_light
from tests.rules.springing import reference
from tests.rules.springing.inputs import (
    FREQUENCIES,
    encounter,
    flexible_rao,
    make_condition,
    make_qtf,
    make_request,
    rigid_rao,
)

# With a row on each side of every limit of the standard speed profiles.
HEIGHTS = [4, 4.1, 6, 6.1, 9, 9.1, 12, 12.1]
TALL_SCATTER = SCATTER | {"hs_m": HEIGHTS, "periods_s": [8.5], "occurrences": 1000 / np.c_[HEIGHTS] ** 3}


def assert_as_reference(result, rigid_at, flexible_at, scatter=SCATTER, **options):
    def damages(rigid_factor, flexible_factor):
        wave = reference.damage(rigid_at, scatter, rigid_factor, **options)
        return wave, reference.damage(flexible_at, scatter, flexible_factor, **options)

    wave, total = damages(wirsching_light, abs_two_band)
    assert_allclose([result.wave_damage, result.total_damage], [wave, total], rtol=1e-9)
    assert_allclose(result.springing_factor, total / wave, rtol=1e-9)
    for found, factor in ((result.jiao_moan_factor, jiao_moan), (result.tovo_benasciutti_factor, tovo_benasciutti)):
        wave, total = damages(factor, factor)
        assert_allclose(found, total / wave, rtol=1e-9)


def at_every_height(rao):
    return lambda _: rao


def test_the_factors_are_those_of_the_printed_formulas(client, instruction_set):
    result = client.springing(**make_request())
    assert_as_reference(result, at_every_height(rigid_rao(20)), at_every_height(flexible_rao(20)))
    assert set(codes(result)) == {"estimators-disagree"}


@pytest.mark.parametrize("mains", [(180,), (120, 150, 180, 210), (0, 60, 120, 165, 180)])
def test_the_callers_slope_band_limit_and_headings_are_used(client, mains):
    result = client.springing(
        **make_request(sn_curve=one_slope(4.3), wave_band_limit_rad_s=1.8, main_headings_deg=mains)
    )
    raos = at_every_height(rigid_rao(20)), at_every_height(flexible_rao(20))
    assert_as_reference(result, *raos, m=4.3, log_a=12, limit=1.8, mains=mains)


@pytest.mark.parametrize(
    ("ship_type", "speeds"),
    [("container-carrier", [20, 20, 20, 15, 15, 10, 10, 5]), ("ore-carrier", [20, 15, 15, 10, 10, 5, 5, 5])],
)
def test_a_standard_profile_takes_the_rao_of_each_speed(either, ship_type, speeds):
    ship, by_height = {"type": ship_type, "service_speed_knots": 20}, dict(zip(HEIGHTS, speeds, strict=True))
    result = either.springing(**make_request(make_condition((10, 20, 5, 15)), ship=ship, scatter=TALL_SCATTER))
    rigid, flexible = ({hs: make(by_height.get(hs, 20)) for hs in (0, *HEIGHTS)} for make in (rigid_rao, flexible_rao))
    assert_as_reference(result, rigid.get, flexible.get, TALL_SCATTER)


def test_second_order_stress_grows_faster_with_wave_height(client):
    profile = [{"up_to_hs_m": 3, "speed_knots": 20}, {"speed_knots": 12}]
    rigid = [rigid_rao(knots) | {"second_order": make_qtf((0.1, 0.02, 0.02))} for knots in (20, 12)]
    flexible = [flexible_rao(knots) | {"second_order": make_qtf()} for knots in (20, 12)]
    scatter = SCATTER | {"periods_s": [8.5], "occurrences": [[200], [250], [40], [3]]}
    condition = {"fraction": 1, "speed_profile": profile, "rigid_rao": rigid, "flexible_rao": flexible}
    result = client.springing(**make_request(condition, scatter=scatter))
    assert_as_reference(result, lambda hs: rigid[hs > 3], lambda hs: flexible[hs > 3], scatter)


def test_conditions_weigh_their_factors_by_time_and_add_their_damages(client):
    conditions = make_condition(), make_condition((14,), flexible_rao=flexible_rao(14, ringing=0.3))
    first, second = (client.springing(**make_request(condition)) for condition in conditions)
    both = client.springing(
        **make_request(conditions[0] | {"fraction": 0.6}, conditions[1] | {"fraction": 0.2}, design_life_years=10)
    )
    for name in ("springing_factor", "jiao_moan_factor", "tovo_benasciutti_factor"):
        assert_allclose(getattr(both, name), 0.75 * getattr(first, name) + 0.25 * getattr(second, name))
    assert_allclose(both.springing_factor_by_condition.T, [first.springing_factor, second.springing_factor])
    assert_allclose(both.wave_damage_by_condition.T, [0.3 * first.wave_damage, 0.1 * second.wave_damage])
    assert_allclose(both.total_damage_by_condition.T, [0.3 * first.total_damage, 0.1 * second.total_damage])
    assert_allclose(both.total_damage, both.total_damage_by_condition.sum(axis=1))


def test_each_detail_takes_its_own_curve_and_factors_on_stress(client):
    plain, steep = (client.springing(**make_request(sn_curve=one_slope(slope))) for slope in (3, 5))
    thick = {"thickness_mm": 50, "reference_thickness_mm": 25, "thickness_exponent": 0.25}
    details = [{"scf": 2}, {"sn_curve": one_slope(5)}, thick]
    mixed = client.springing(**make_request(sn_curve=one_slope(), details=details))
    assert_allclose(
        mixed.total_damage, [8 * plain.total_damage[0], steep.total_damage[1], 2**0.75 * plain.total_damage[2]]
    )


def as_moments(rao, moduli):
    """The first detail's stresses as moments on a modulus of 40 m^3."""
    moments = rao["amplitudes_mpa_per_m"][0] * 40e3
    return rao | {"amplitudes_mpa_per_m": None, "moments_knm_per_m": moments, "section_modulus_m3": moduli}


def test_one_bending_moment_serves_several_section_moduli(client):
    qtf = make_qtf()
    moment_qtf = {key.replace("mpa", "knm"): value[0] * 40e3 if "mpa" in key else value for key, value in qtf.items()}
    stresses = client.springing(**make_request(make_condition(flexible_rao=flexible_rao(20) | {"second_order": qtf})))
    flexible = as_moments(flexible_rao(20), [40, 80]) | {"second_order": moment_qtf}
    condition = make_condition(rigid_rao=as_moments(rigid_rao(20), [40, 80]), flexible_rao=flexible)
    moments = client.springing(**make_request(condition))
    assert_allclose(moments.total_damage, stresses.total_damage[0] * np.array([1, 1 / 8]))
    assert_allclose(moments.springing_factor, stresses.springing_factor[0])
    condition["rigid_rao"]["section_modulus_m3"] = [40, 70]
    notices = {notice.code: notice.detail_indices for notice in client.springing(**make_request(condition)).notices}
    assert notices["section-modulus-differs"] == [1]


@pytest.mark.parametrize(("limit", "notices"), [(50, {"springing-band-empty"}), (0.01, set())])
def test_an_empty_band_leaves_the_narrow_band_damage(client, limit, notices):
    result = client.springing(**make_request(wave_band_limit_rad_s=limit))
    narrow = reference.damage(at_every_height(flexible_rao(20)), SCATTER, lambda *_: 1)
    assert_allclose(result.total_damage, narrow, rtol=1e-9)
    assert set(codes(result)) - {"estimators-disagree"} == notices | {"implausible"}


def test_a_point_at_the_limit_is_in_the_wave_band(client):
    def total_damage(limit):
        return client.springing(**make_request(make_condition((0,)), wave_band_limit_rad_s=limit)).total_damage

    assert_array_equal(total_damage(FREQUENCIES[40]), total_damage(FREQUENCIES[40] + 0.01))
    assert (total_damage(FREQUENCIES[40]) != total_damage(FREQUENCIES[40] - 1e-9)).all()


def test_without_springing_only_the_rules_factor_exceeds_1(client):
    result = client.springing(**make_request(make_condition(flexible_rao=rigid_rao(20))))
    assert_allclose([result.jiao_moan_factor, result.tovo_benasciutti_factor], 1, rtol=1e-12)
    assert (result.springing_factor > 1.1).all()


def test_the_notice_names_the_details_whose_estimators_differ_by_a_tenth(client):
    ringing = np.linspace(0, 0.3, 12)[:, None, None]
    heights = np.full(12, 10.0)
    raos = {"rigid_rao": rigid_rao(20, heights), "flexible_rao": flexible_rao(20, heights, ringing)}
    result = client.springing(**make_request(make_condition(**raos)))
    differing = np.flatnonzero(np.abs(result.jiao_moan_factor / result.springing_factor - 1) > 0.1)
    assert 0 < differing.size < 12
    assert [notice.detail_indices for notice in result.notices if "Jiao" in notice.message] == [differing.tolist()]


def concerned(result, code):
    return [notice.detail_indices for notice in result.notices if notice.code == code]


def test_swapped_hulls_get_a_notice(client):
    rigid, flexible = rigid_rao(20), flexible_rao(20, ringing=np.reshape([0.1, 0, 0.1], (3, 1, 1)))
    result = client.springing(**make_request(make_condition(rigid_rao=flexible, flexible_rao=rigid)))
    assert concerned(result, "flexible-below-rigid") == [[0, 2]]


def test_a_hull_mode_in_the_wave_band_gets_a_notice_until_the_limit_is_lowered(client):
    flexible, ratio = rigid_rao(20), encounter(FREQUENCIES, 20) / np.reshape([3.1, 2.6, 1.8], (3, 1, 1))
    flexible["amplitudes_mpa_per_m"] /= np.hypot(1 - ratio**2, 0.06 * ratio)
    request = make_request(make_condition(flexible_rao=flexible))
    usual, lowered = client.springing(**request), client.springing(**request, wave_band_limit_rad_s=1.35)
    assert concerned(usual, "springing-in-wave-band") == [[2]]
    assert concerned(lowered, "springing-in-wave-band") == []
    assert lowered.springing_factor[2] > 1.1 * usual.springing_factor[2]


def test_a_detail_without_stress_has_a_factor_of_1(client):
    raos = {"rigid_rao": scaled(rigid_rao(20), [1, 0, 1]), "flexible_rao": scaled(flexible_rao(20), [1, 0, 1])}
    result = client.springing(**make_request(make_condition(**raos), include_spectra=True))
    assert (result.springing_factor[1], result.jiao_moan_factor[1], result.total_damage[1]) == (1, 1, 0)
    assert [notice.detail_indices for notice in result.notices if notice.code == "no-stress"] == [[1]]


def test_the_spectra_are_those_of_the_most_damaging_sea_state(client):
    flexible = flexible_rao(20) | {"second_order": make_qtf()}
    conditions = make_condition((14,), fraction=0.01), make_condition(fraction=0.9, flexible_rao=flexible)
    spectra = client.springing(**make_request(*conditions, scf=2, include_spectra=True)).spectra
    by_sea_state = reference.damage_by_sea_state(at_every_height(flexible), SCATTER, abs_two_band)
    for detail, damages in enumerate(by_sea_state):
        row, column = np.unravel_index(damages.argmax(), damages.shape)
        hs, period = SCATTER["hs_m"][row], SCATTER["periods_s"][column]
        found = (spectra.condition_indices, spectra.speed_knots, spectra.hs_m, spectra.period_s)
        assert [each[detail] for each in found] == [1, 20, hs, period]
        for density, rao in ((spectra.rigid_mpa2_s, rigid_rao(20)), (spectra.flexible_mpa2_s, flexible)):
            lines = [reference.lines(rao, hs, period, main) for main in (150, 165, 180)]
            for order in (0, 2):
                expected = 4 * np.mean([variances[detail] @ omega**order for omega, variances in lines])
                area = np.trapezoid(density[detail] * spectra.frequencies_rad_s**order, spectra.frequencies_rad_s)
                assert area == pytest.approx(expected, rel=3e-3)


def test_the_trace_adds_up_to_the_result(client):
    ship = {"type": "ore-carrier", "service_speed_knots": 20}
    condition = make_condition((20, 15, 10, 5), name="laden")
    result = client.springing(**make_request(condition, ship=ship, scatter=None, include_trace=True))
    by_speed = [entry.values for entry in result.trace if entry.symbol == "D_total" and "speed" in entry.description]
    assert len(by_speed) == 4
    assert_allclose(sum(by_speed), result.total_damage)
    assert_array_equal(result.trace[-1].values, result.springing_factor)


def test_batches_and_the_order_of_names_leave_the_bits_alone(client, remote):
    heights, names = np.linspace(5, 30, 24), [f"spot {number}" for number in range(24)]
    rigid, flexible = rigid_rao(20, heights) | {"detail_names": names}, flexible_rao(20, heights)
    qtf = make_qtf(np.linspace(0.5, 0.1, 24))
    assert qtf["sum_mpa_per_m2"].nbytes > 4 * 2**20  # more than a batch

    def request(order):
        own_qtf = {key: value[order] if "mpa" in key else value for key, value in qtf.items()}
        own = {"amplitudes_mpa_per_m": flexible["amplitudes_mpa_per_m"][order], "detail_names": names[order]}
        condition = make_condition(rigid_rao=rigid, flexible_rao=flexible | own | {"second_order": own_qtf})
        return make_request(condition, include_spectra=True)

    whole, split = client.springing(**request(slice(None))), remote.springing(**request(slice(None, None, -1)))
    assert_array_equal(split.springing_factor_by_condition, whole.springing_factor_by_condition)
    assert_array_equal(split.spectra.flexible_mpa2_s, whole.spectra.flexible_mpa2_s)


def test_a_missing_speed_is_refused_unless_the_nearest_is_asked_for(client):
    request = make_request(make_condition(speed_knots=18, rigid_rao=rigid_rao(18)))
    with pytest.raises(hullfatigue.InvalidInputError, match="flexible_rao: has no RAO for 18 knots"):
        client.springing(**request)
    assert "nearest-speed" in codes(client.springing(**request, use_nearest_speed=True))


def test_a_qtf_at_only_some_speeds_gets_a_notice(client):
    flexible = [flexible_rao(20) | {"second_order": make_qtf()}, flexible_rao(10)]
    assert "qtf-incomplete" in codes(client.springing(**make_request(make_condition(flexible_rao=flexible))))


@pytest.mark.parametrize(
    ("condition", "fields", "field"),
    [
        ({"speed_knots": None}, {}, "ship"),
        ({"speed_knots": None}, {"ship": {"type": "oil-tanker", "service_speed_knots": 15}}, "ship.type"),
        ({"speed_knots": None}, {"ship": {"type": "ore-carrier"}}, "ship.service_speed_knots"),
        ({"flexible_rao": None}, {}, "conditions[0].flexible_rao"),
        ({"flexible_rao": flexible_rao(20, [1])}, {}, "conditions[0].flexible_rao[0].amplitudes_mpa_per_m"),
        ({"rigid_rao": rigid_rao(20, [1, 0, 1])}, {}, "conditions[0].rigid_rao[0].amplitudes_mpa_per_m"),
        ({"rigid_rao": rigid_rao(20, [np.nan, 1, 1])}, {}, "conditions[0].rigid_rao[0].amplitudes_mpa_per_m[0, 0, 0]"),
        ({"fraction": 0}, {}, "conditions"),
        ({}, {"wave_band_limit_rad_s": 0}, "wave_band_limit_rad_s"),
        ({}, {"sn_curve": one_slope(1.2)}, "sn_curve"),
    ],
)
def test_bad_input_is_refused_by_name(client, condition, fields, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        client.springing(**make_request(make_condition(**condition), **fields))
    assert refusal.value.field == field


def test_a_flexible_rao_that_is_the_rigid_one_gets_a_notice(client):
    condition = make_condition()
    condition["flexible_rao"][0]["amplitudes_mpa_per_m"][1] = condition["rigid_rao"][0]["amplitudes_mpa_per_m"][1]
    notices = client.springing(**make_request(condition)).notices
    assert [notice.detail_indices for notice in notices if notice.code == "raos-identical"] == [[1]]
