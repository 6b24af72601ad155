import numpy as np
import pytest
from numpy.testing import assert_allclose

import hullfatigue
from tests.methods.spectral.inputs import CURVE, codes, make_request
from tests.methods.spectral.reference import rayleigh_damage_per_cycle, wave_spectrum
from tests.methods.wide_band.reference import jiao_moan
from tests.rules.springing import reference
from tests.rules.springing.inputs import QTF_FREQUENCIES, SEA, make_qtf, rigid_rao

STEP = 0.05
OMEGA = STEP * np.arange(1, 61)
HEAD_SEA = SEA | {"spreading_exponent": None, "long_crested": True}


def short_term(client, qtf, **fields):
    return client.short_term(sea_state=SEA, main_heading_deg=165, rao=rigid_rao(18) | {"second_order": qtf}, **fields)


def second_order_alone(client, sums, differences, knots=0):
    grid = {"frequencies_rad_s": OMEGA, "headings_deg": [180]}
    qtf = grid | {"sum_mpa_per_m2": sums[None], "difference_mpa_per_m2": differences[None]}
    rao = grid | {"amplitudes_mpa_per_m": np.zeros((1, OMEGA.size)), "second_order": qtf}
    return client.short_term(sea_state=HEAD_SEA, main_heading_deg=180, speed_knots=knots, rao=rao)


def complex_qtfs():
    first, second = OMEGA[:, None], OMEGA
    sums = 1 / (1 - ((first + second) / 1.5) ** 2 + 0.4j * (first + second))
    return sums, first * second / (1 + 3j * (first - second))


def test_a_qtf_of_1_gives_each_part_four_times_the_squared_wave_variance(client):
    ones = np.ones((OMEGA.size, OMEGA.size))
    found = second_order_alone(client, ones, ones).second_order
    expected = 4 * (SEA["hs_m"] ** 2 / 16) ** 2
    assert_allclose([found.sum_variance_mpa2, found.difference_variance_mpa2], expected, rtol=5e-3)  # the grid's share


def test_the_variances_are_those_of_a_simulated_quadratic_response(client):
    """Gaussian waves go through the double sum itself, at one instant of each of many seas."""
    sums, differences = complex_qtfs()
    result = second_order_alone(client, sums, differences, knots=15)
    draws = np.random.default_rng(5).standard_normal((100_000, OMEGA.size, 2)).view(complex)[..., 0]
    waves = draws * np.sqrt(wave_spectrum(OMEGA, SEA["hs_m"], SEA["period_s"]) * STEP)
    met = OMEGA + OMEGA**2 / 9.81 * 15 * 1852 / 3600

    def response(qtf, partners):
        return np.einsum("ni,ni->n", waves @ qtf, partners).real

    rapid, slow = response(sums, waves), response(differences, waves.conj())
    rate = response(1j * (met[:, None] + met) * sums, waves)
    rate += response(1j * (met[:, None] - met) * differences, waves.conj())
    for simulated, found in (
        (rapid, result.second_order.sum_variance_mpa2[0]),
        (slow, result.second_order.difference_variance_mpa2[0]),
        (rapid + slow, result.spectral_moments[0, 0]),
        (rate, result.spectral_moments[0, 2]),
    ):
        squares = (simulated - simulated.mean()) ** 2
        standard_error = squares.std() / np.sqrt(squares.size)
        assert standard_error < 0.012 * found
        assert abs(squares.mean() - found) < 3 * standard_error


def test_the_spectra_are_the_rules_sums_with_4_for_the_sum_frequencies(client):
    sums, differences = complex_qtfs()
    found = second_order_alone(client, sums, differences).second_order
    waves = wave_spectrum(OMEGA, SEA["hs_m"], SEA["period_s"])
    waves[-1] /= 2  # the trapezoid rule
    products, index = np.outer(waves, waves) * STEP, np.arange(1, OMEGA.size + 1)
    steps = np.arange(found.frequencies_rad_s.size)
    assert_allclose(found.frequencies_rad_s, STEP * steps)
    rapid = [4 * (np.abs(sums) ** 2 * products)[index[:, None] + index == r].sum() for r in steps]
    slow = [8 * (np.abs(differences) ** 2 * products)[index[:, None] - index == r].sum() for r in steps]
    assert_allclose([found.sum_mpa2_s[0], found.difference_mpa2_s[0]], [rapid, slow], atol=1e-10)


@pytest.mark.parametrize("frequencies", [QTF_FREQUENCIES, np.geomspace(0.25, 2.4, 33)])
def test_statistics_and_damage_include_the_second_order_part(client, instruction_set, frequencies):
    qtf = make_qtf(frequencies=frequencies)
    result = short_term(client, qtf, scf=1.5, sn_curve=CURVE, estimator="jiao-moan")
    omega, variances = reference.lines(rigid_rao(18) | {"second_order": qtf}, SEA["hs_m"], SEA["period_s"], 165)
    moments = 1.5**2 * variances @ omega[:, None] ** np.arange(5)
    assert_allclose(result.spectral_moments, moments, rtol=1e-10)
    narrow = (
        3600 * np.sqrt(moments[:, 2] / moments[:, 0]) / (2 * np.pi) * rayleigh_damage_per_cycle(moments[:, 0], CURVE)
    )
    assert_allclose(result.damage_per_hour, narrow * jiao_moan(omega, variances, 3, 2), rtol=1e-9)
    parts = result.second_order
    areas = np.trapezoid(parts.sum_mpa2_s + parts.difference_mpa2_s, parts.frequencies_rad_s)
    assert_allclose(areas + np.trapezoid(result.response_spectrum_mpa2_s, result.frequencies_rad_s), moments[:, 0])
    assert codes(result) == []


def test_the_frequencies_may_come_in_any_order_and_a_part_alone(client):
    shuffled = make_qtf(frequencies=np.random.default_rng(1).permutation(QTF_FREQUENCIES))
    alone = short_term(client, shuffled | {"sum_mpa_per_m2": None}).second_order
    assert_allclose(alone.difference_mpa2_s, short_term(client, make_qtf()).second_order.difference_mpa2_s, atol=1e-12)
    assert not alone.sum_mpa2_s.any()


def test_a_grid_that_misses_waves_or_a_resonance_gets_a_notice(client):
    assert codes(short_term(client, make_qtf(frequencies=np.linspace(0.6, 2, 29)))) == ["qtf-incomplete"]
    ridged = make_qtf()
    ridged["sum_mpa_per_m2"][1] += np.isclose(QTF_FREQUENCIES[:, None] + QTF_FREQUENCIES, 1.3)
    assert [(notice.code, notice.detail_indices) for notice in short_term(client, ridged).notices] == [
        ("rao-unresolved", [1])
    ]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"sum_mpa_per_m2": np.triu(make_qtf()["sum_mpa_per_m2"])}, ".sum_mpa_per_m2[0]"),
        ({"sum_mpa_per_m2": make_qtf()["sum_mpa_per_m2"][0]}, ".sum_mpa_per_m2"),
        ({"sum_mpa_per_m2": -make_qtf()["sum_mpa_per_m2"]}, ".sum_mpa_per_m2[0, 0, 0, 0]"),
        ({"sum_knm_per_m2": make_qtf()["sum_mpa_per_m2"]}, ""),
        ({"sum_mpa_per_m2": None, "difference_mpa_per_m2": None}, ""),
        ({"headings_deg": np.arange(24)}, ".headings_deg"),
        ({"frequencies_rad_s": None}, ".frequencies_rad_s"),
    ],
)
def test_a_bad_qtf_is_refused_by_name(client, changes, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        short_term(client, make_qtf() | changes)
    assert refusal.value.field == f"rao[0].second_order{field}"


def test_the_linear_long_term_method_refuses_a_qtf(client):
    with pytest.raises(hullfatigue.InvalidInputError, match="second_order: serves only"):
        client.spectral(**make_request(rigid_rao(15) | {"second_order": make_qtf()}))
