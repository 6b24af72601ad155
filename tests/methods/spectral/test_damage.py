"""Long-term damage against the plain calculation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hullfatigue
from tests.methods.spectral import reference
from tests.methods.spectral.inputs import CURVE, FREQUENCIES, HEADINGS, SCATTER, codes, make_rao, make_request, scaled

THREE_SLOPES = {
    "segments": [
        {"slope": 2.5, "log_a": 11.0, "knee_cycles": 1e5},
        {"slope": 3.5, "log_a": 13.4, "knee_cycles": 1e7},
        {"slope": 7, "log_a": 19.8},
    ],
    "cutoff_cycles": 1e9,
}


def entry(client, kind, name):
    return next(item for item in getattr(client.catalog(search=name), kind) if item.id == name).to_dict()


@pytest.mark.parametrize(
    "curve", ["dnv-cn30.7:I", "abs-2017:C", "en1993-1-9:90", "dnv-rp-c203-2016-corrosive:F", THREE_SLOPES]
)
def test_fitted_sum_is_within_1e_8_from_a_millionth_to_a_million_times_the_stress(client, instruction_set, curve):
    scatter = entry(client, "scatters", "iacs-rec34-rev1")
    curve = entry(client, "sn_curves", curve) if isinstance(curve, str) else curve
    rao = make_rao(20 * np.geomspace(1e-6, 1e6, 61), headings=HEADINGS[::2])
    damage = client.spectral(**make_request(rao, scatter=scatter, sn_curve=curve)).damage
    assert_allclose(damage, reference.damage_per_year(rao, scatter, curve, 15), rtol=1e-8, atol=1e-280)


def test_stresses_beyond_the_table_take_the_direct_sum(client):
    rao = make_rao([1e-18, 1e14])
    assert_allclose(
        client.spectral(**make_request(rao)).damage, reference.damage_per_year(rao, SCATTER, CURVE, 15), 1e-10
    )


def test_every_catalog_curve(client):
    curves, rao = client.catalog().sn_curves, make_rao([25.0])
    assert len(curves) == 87
    many = rao | {"amplitudes_mpa_per_m": rao["amplitudes_mpa_per_m"].repeat(len(curves), axis=0)}
    result = client.spectral(**make_request(many, sn_curve=None, details=[{"sn_curve": curve.id} for curve in curves]))
    m0, cycles = reference.cells(rao, SCATTER, 15)
    expected = [(cycles * reference.rayleigh_damage_per_cycle(m0, curve.to_dict())).sum() for curve in curves]
    assert_allclose(result.damage, expected, 1e-8)
    assert codes(result) == ["thickness-omitted"]


@pytest.mark.parametrize(
    ("name", "sea"),
    [
        ("abs-unrestricted", {"period_type": "tz", "spreading_exponent": 2}),
        ("iacs-rec34-rev1", {"period_type": "tz", "spreading_exponent": 2}),
        ("iacs-rec34-rev2", {"period_type": "t0m1", "spreading_exponent": 3, "peak_enhancement": 1.5}),
    ],
)
def test_built_in_diagrams_bring_their_spectrum_and_spreading(either, name, sea):
    table = {key: entry(either, "scatters", name)[key] for key in ("hs_m", "periods_s", "occurrences")}
    assert table["occurrences"].sum() == pytest.approx(1e5, abs=0.1)
    result = either.spectral(**make_request(scatter=name))
    assert_allclose(result.damage, reference.damage_per_year(make_rao(), table | sea, CURVE, 15), 1e-8)
    assert codes(result) == []


def test_a_built_in_diagram_takes_another_spectrum_and_spreading(client):
    table = entry(client, "scatters", "iacs-rec34-rev2") | {"peak_enhancement": 1.0, "spreading_exponent": None}
    scatter = {"id": "iacs-rec34-rev2", "spectrum": "bretschneider", "long_crested": True}
    expected = reference.damage_per_year(make_rao(), table, CURVE, 15)
    assert_allclose(client.spectral(**make_request(scatter=scatter)).damage, expected, 1e-8)


@pytest.mark.parametrize("period_type", ["tz", "tp", "tm01", "t0m1"])
@pytest.mark.parametrize(
    "sea",
    [
        {},
        {"spectrum": "jonswap", "peak_enhancement": 3.3, "spreading_exponent": 7.5},
        {"spectrum": "jonswap", "peak_enhancement": 20, "spreading_exponent": None, "long_crested": True},
    ],
)
def test_spectra_periods_and_spreading(client, period_type, sea):
    scatter = SCATTER | sea | {"period_type": period_type}
    expected = reference.damage_per_year(make_rao(), scatter, CURVE, 15)
    assert_allclose(client.spectral(**make_request(scatter=scatter)).damage, expected, 1e-8)


@pytest.mark.parametrize("depth_m", [None, 3, 30, 5000])
@pytest.mark.parametrize("knots", [0, 24])
def test_speed_and_depth_on_uneven_grids(client, instruction_set, knots, depth_m):
    headings = np.array([5.0, 20, 50, 90, 100, 130, 170, 185, 200, 240, 280, 300, 335])
    rao = make_rao(frequencies=np.geomspace(0.15, 2.5, 43), headings=headings, water_depth_m=depth_m)
    damage = client.spectral(**make_request(rao, {"speed_knots": knots})).damage
    assert_allclose(damage, reference.damage_per_year(rao, SCATTER, CURVE, knots), 1e-8)


def test_heading_probabilities_off_the_grid(client):
    mains, probabilities = [10.0, 142.5, 270.0], [0.2, 0.7, 0.1]
    damage = client.spectral(**make_request(main_headings_deg=mains, heading_probabilities=probabilities)).damage
    expected = reference.damage_per_year(make_rao(), SCATTER, CURVE, 15, mains=mains, probabilities=probabilities)
    assert_allclose(damage, expected, 1e-8)


@pytest.mark.parametrize(
    ("headings", "notices"),
    [
        (HEADINGS[:13], ["rao-mirrored"]),
        (-HEADINGS[:13], ["rao-mirrored"]),
        (np.append(HEADINGS, 360), []),
        (np.arange(-180.0, 181, 15), []),
        (np.random.default_rng(1).permutation(HEADINGS), []),
    ],
)
def test_ways_to_give_the_same_circle(client, headings, notices):
    result = client.spectral(**make_request(make_rao(headings=headings, skew_deg=0)))
    assert_allclose(result.damage, reference.damage_per_year(make_rao(skew_deg=0), SCATTER, CURVE, 15), 1e-8)
    assert codes(result) == notices


def test_falling_frequencies_and_single_precision(either, instruction_set):
    rao = make_rao(frequencies=FREQUENCIES[::-1])
    rao["amplitudes_mpa_per_m"] = rao["amplitudes_mpa_per_m"].astype(np.float32)
    rising = make_rao() | {"amplitudes_mpa_per_m": rao["amplitudes_mpa_per_m"][..., ::-1]}
    assert_allclose(
        either.spectral(**make_request(rao)).damage, reference.damage_per_year(rising, SCATTER, CURVE, 15), 1e-8
    )


def test_conditions_add_by_their_fractions_and_match_details_by_name(either):
    full, ballast = make_rao(detail_names=["a", "b", "c"]), make_rao([5, 40, 9])
    shuffled = ballast | {
        "detail_names": ["c", "a", "b"],
        "amplitudes_mpa_per_m": ballast["amplitudes_mpa_per_m"][[2, 0, 1]],
    }
    conditions = [
        {"name": "full", "fraction": 0.5, "speed_knots": 14, "rao": full},
        {"fraction": 0.35, "rao": shuffled | {"speed_knots": 17}},
    ]
    parts = 25 * np.column_stack(
        [
            0.5 * reference.damage_per_year(full, SCATTER, CURVE, 14),
            0.35 * reference.damage_per_year(ballast, SCATTER, CURVE, 17),
        ]
    )
    limit = np.sort(parts.sum(axis=1))[:2].mean()
    result = either.spectral(**make_request(conditions=conditions, design_life_years=25, damage_limit=limit))
    assert_allclose(result.damage_by_condition, parts, 1e-8)
    assert_allclose(result.damage, parts.sum(axis=1), 1e-8)
    assert_allclose(result.life_years, 25 / parts.sum(axis=1), 1e-8)
    assert result.passes.tolist() == [False, False, True]
    assert (result.detail_names, result.condition_names) == (["a", "b", "c"], ["full", "2"])


def test_a_speed_profile_takes_each_wave_height_at_its_speed(client):
    fast, slow = make_rao(speed_knots=20), make_rao([20, 10, 5], speed_knots=8)
    profile = [{"up_to_hs_m": 3, "speed_knots": 20}, {"speed_knots": 8}]
    damage = client.spectral(**make_request([slow, fast], {"speed_knots": None, "speed_profile": profile})).damage
    calm = reference.cell_damage_per_year(fast, SCATTER, CURVE, 20)[:, :2]
    rough = reference.cell_damage_per_year(slow, SCATTER, CURVE, 8)[:, 2:]
    assert_allclose(damage, (calm + rough).sum(axis=(1, 2, 3)), 1e-8)


def test_the_nearest_speed_on_request(client):
    raos = [make_rao([1, 1, 1], speed_knots=5), make_rao(speed_knots=18)]
    result = client.spectral(**make_request(raos, use_nearest_speed=True))
    assert_allclose(result.damage, reference.damage_per_year(raos[1], SCATTER, CURVE, 18), 1e-8)
    assert codes(result) == ["nearest-speed"]


def test_scf_thickness_and_own_curve(client):
    rao, own = make_rao(detail_names=["a", "b", "c"]), entry(client, "sn_curves", "dnv-rp-c203-2016-cp:F")
    details = [{"name": "c", "sn_curve": own["id"], "scf": 4}, {"name": "b", "thickness_mm": 20}]
    curve = CURVE | {"reference_thickness_mm": 22, "thickness_exponent": 0.2}
    damage = client.spectral(
        **make_request(rao, sn_curve=curve, scf=[1.1, 1.2, 1.3], thickness_mm=50, details=details)
    ).damage
    stressed = scaled(rao, [1.1 * (50 / 22) ** 0.2, 1.2, 4 * (50 / 25) ** 0.25])
    assert_allclose(damage[:2], reference.damage_per_year(stressed, SCATTER, CURVE, 15)[:2], 1e-8)
    assert_allclose(damage[2], reference.damage_per_year(stressed, SCATTER, own, 15)[2], 1e-8)


def test_one_bending_moment_serves_several_section_moduli(client):
    stress = make_rao([30])
    moment = stress | {"amplitudes_mpa_per_m": None, "moments_knm_per_m": stress["amplitudes_mpa_per_m"][0] * 2e4}
    damage = client.spectral(**make_request(moment | {"section_modulus_m3": [20, 40]})).damage
    assert_allclose(damage, reference.damage_per_year(scaled(stress, [1, 0.5]), SCATTER, CURVE, 15), 1e-8)


@pytest.mark.parametrize("coating_years", [0, 10, 40])
def test_the_corrosive_curve_takes_over_after_the_coating_life(client, coating_years):
    corrosive = {"segments": [{"slope": 3, "log_a": 11.687}]}
    coated, corroding = (reference.damage_per_year(make_rao(), SCATTER, curve, 15) for curve in (CURVE, corrosive))
    result = client.spectral(
        **make_request(design_life_years=25, coating_life_years=coating_years, corrosive_sn_curve=corrosive)
    )

    def damage_after(years):
        return coated * np.minimum(years, coating_years) + corroding * np.maximum(years - coating_years, 0)

    assert_allclose(result.damage, damage_after(25), 1e-8)
    assert_allclose(damage_after(result.life_years), 1, 1e-8)


def test_a_later_segment_without_log_a_joins_the_one_before(client):
    short = {"segments": [{"slope": 3, "log_a": 13, "knee_cycles": 1e7}, {"slope": 5}]}
    whole = {"segments": [short["segments"][0], {"slope": 5, "log_a": 17}]}
    expected = reference.damage_per_year(make_rao(), SCATTER, whole, 15)
    assert_allclose(client.spectral(**make_request(sn_curve=short)).damage, expected, 1e-8)


def test_a_zero_rao_gives_zero_damage(either):
    extras = {"exceedance": 1e-4, "include_permissible_stress_factor": True, "include_breakdown": True}
    result = either.spectral(**make_request(make_rao([0.0]), **extras))
    assert (result.damage[0], result.life_years[0], result.passes[0]) == (0, np.inf, True)
    assert (result.stress_range_mpa[0], result.permissible_stress_factor[0]) == (0, np.inf)
    assert codes(result) == ["stress-negligible"]


@pytest.mark.parametrize("curve", ["den-1990:F", "en1993-1-9:71"])
def test_bits_depend_neither_on_threads_nor_neighbours_nor_earlier_calls(client, curve):
    rao = make_rao(np.geomspace(0.1, 300, 700))
    first = hullfatigue.Client(threads=3).spectral(**make_request(rao, sn_curve={"id": curve, "basis": "first"})).damage
    for index in (699, 350, 0):
        alone = rao | {"amplitudes_mpa_per_m": rao["amplitudes_mpa_per_m"][index]}
        assert client.spectral(**make_request(alone, sn_curve={"id": curve, "basis": "alone"})).damage == first[index]
    assert_array_equal(hullfatigue.Client(threads=1).spectral(**make_request(rao, sn_curve=curve)).damage, first)
