import FLife
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import hullfatigue
from tests.methods.spectral.inputs import CURVE, SCATTER, codes, make_request
from tests.methods.spectral.reference import YEAR_S, rayleigh_damage_per_cycle
from tests.methods.wide_band.inputs import OMEGA, bell, one_slope, spectrum_request, two_bands
from tests.methods.wide_band.reference import FACTORS
from tests.rules.springing.inputs import HEADINGS, SEA, flexible_rao
from tests.rules.springing.reference import lines

CHOICES = ["wirsching_light", "tovo_benasciutti", "dirlik", "jiao_moan"]


def per_hour(result, name):
    return getattr(result, f"{name}_damage_per_hour")


def damage_per_second(omega, variances, name, limit=2.0):
    m0, m2 = variances.sum(axis=1), variances @ omega**2
    narrow = np.sqrt(m2 / m0) / (2 * np.pi) * rayleigh_damage_per_cycle(m0, CURVE)
    return narrow * FACTORS[name](omega, variances, 3, limit)


def flife(spectrum, slope):
    """Damage in an hour by each of its models. It works in Hz, and with amplitudes."""
    data = FLife.SpectralData(input={"PSD": 2 * np.pi * spectrum, "f": OMEGA / (2 * np.pi)})
    curve = {"C": 1e12 / 2**slope, "k": slope}
    two_band = FLife.JiaoMoan(data, PSD_splitting=("userDefinedBands", [2 / (2 * np.pi), 4 / (2 * np.pi)]))
    lives = {
        "narrow_band": FLife.Narrowband(data).get_life(**curve),
        "wirsching_light": FLife.WirschingLight(data).get_life(**curve),
        "tovo_benasciutti": FLife.TovoBenasciutti(data).get_life(**curve),
        "dirlik": FLife.Dirlik(data).get_life(**curve),
        "jiao_moan": two_band.get_life(**curve, approximation=True),
        "jiao_moan_integrated": two_band.get_life(**curve),
        "jiao_moan_default": FLife.JiaoMoan(data).get_life(**curve),
    }
    return {name: 3600 / life for name, life in lives.items()}


@pytest.mark.parametrize("slope", [3, 4.4, 5])
def test_the_estimators_agree_with_flife_on_two_bands(client, slope):
    result = client.spectrum_damage(**spectrum_request(two_bands(), sn_curve=one_slope(slope)))
    expected = [flife(spectrum, slope) for spectrum in two_bands()]
    for name in ("narrow_band", *CHOICES):
        assert_allclose(per_hour(result, name), [each[name] for each in expected], rtol=1e-10)
    assert codes(result) == (["implausible"] if slope == 5 else [])  # that curve is weaker than any weld


def test_only_jiao_moan_differs_from_flife_where_the_spectrum_crosses_the_limit(client):
    """FLife gives each band half of the point at the limit, as if the limit were half a step lower here."""
    spectrum = 400 * bell(1.5, 0.6)
    result, expected = client.spectrum_damage(**spectrum_request(spectrum)), flife(spectrum, 3)
    for name in ("narrow_band", *CHOICES[:3]):
        assert per_hour(result, name)[0] == pytest.approx(expected[name], rel=1e-10)
    lower = client.spectrum_damage(**spectrum_request(spectrum, wave_band_limit_rad_s=1.99))
    assert result.jiao_moan_damage_per_hour[0] != pytest.approx(expected["jiao_moan"], rel=1e-4)
    assert (result.jiao_moan_damage_per_hour + lower.jiao_moan_damage_per_hour) / 2 == pytest.approx(
        expected["jiao_moan"], rel=2e-5
    )


@pytest.mark.parametrize("name", FACTORS)
def test_a_factor_of_the_first_slope_scales_the_damage_of_both(client, instruction_set, name):
    request = spectrum_request(two_bands(), sn_curve=CURVE, scf=1.2, wave_band_limit_rad_s=0.905)
    variances = 1.2**2 * two_bands() * 0.01 * np.r_[0.5, np.ones(OMEGA.size - 2), 0.5]
    result = client.spectrum_damage(**request)
    assert_allclose(per_hour(result, name), 3600 * damage_per_second(OMEGA, variances, name, 0.905), rtol=1e-10)
    assert_allclose(result.spectral_moments, variances @ OMEGA[:, None] ** np.arange(5))


@pytest.mark.parametrize("name", CHOICES)
def test_spectral_corrects_each_sea_state_and_heading(either, name):
    rao, mains, expected = flexible_rao(15), HEADINGS[::4], 0
    for row, column in np.argwhere(SCATTER["occurrences"]):
        seconds = YEAR_S * SCATTER["occurrences"][row][column] / np.sum(SCATTER["occurrences"]) / mains.size
        for main in mains:
            sea = lines(rao, SCATTER["hs_m"][row], SCATTER["periods_s"][column], main)
            expected += seconds * damage_per_second(*sea, name, 1.0 if name == "jiao_moan" else 2.0)
    options = {"estimator": name, "wave_band_limit_rad_s": 1.0 if name == "jiao_moan" else None}
    result = either.spectral(**make_request(rao, main_headings_deg=mains, include_breakdown=True, **options))
    assert_allclose(result.damage, expected, rtol=1e-8)
    assert_allclose(result.breakdown.by_heading.sum(axis=1), expected, rtol=1e-8)
    assert name.replace("_", "-") in result.provenance.edition.lower()


@pytest.mark.parametrize("name", CHOICES)
def test_short_term_corrects_its_damage(client, name):
    rao = flexible_rao(15)
    result = client.short_term(sea_state=SEA, main_heading_deg=150, rao=rao, sn_curve=CURVE, estimator=name)
    expected = 3600 * damage_per_second(*lines(rao, SEA["hs_m"], SEA["period_s"], 150), name)
    assert_allclose(result.damage_per_hour, expected, rtol=1e-10)


def test_each_curve_brings_its_own_slope(client):
    def damage(**fields):
        by_spectrum = client.spectrum_damage(
            **spectrum_request(two_bands([0.1, 0.2, 0.3]), **fields)
        ).dirlik_damage_per_hour
        return np.array([client.spectral(**make_request(estimator="dirlik", **fields)).damage, by_spectrum])

    mixed = damage(sn_curve=one_slope(3), details=[{}, {"sn_curve": one_slope(5)}, {}])
    assert_array_equal(mixed, np.where([0, 1, 0], damage(sn_curve=one_slope(5)), damage(sn_curve=one_slope(3))))


def test_an_estimator_moves_the_permissible_stress_but_not_the_long_term_range(client):
    request = make_request(flexible_rao(15), exceedance=1e-4, include_permissible_stress_factor=True)
    plain, corrected = client.spectral(**request), client.spectral(**request, estimator="tovo-benasciutti")
    for name in ("stress_range_mpa", "weibull_shape", "cycles"):
        assert_array_equal(getattr(corrected, name), getattr(plain, name))
    at_limit = client.spectral(**request, estimator="tovo-benasciutti", scf=corrected.permissible_stress_factor)
    assert_allclose(at_limit.damage, 1, rtol=1e-7)


def test_a_single_line_needs_no_correction_and_no_stress_does_no_damage(client, instruction_set):
    spectra = np.vstack([np.eye(OMEGA.size)[1:] * 1e4, np.eye(OMEGA.size)[0], np.zeros(OMEGA.size)])
    result = client.spectrum_damage(**spectrum_request(spectra))
    assert not result.narrow_band_damage_per_hour[-2:].any()
    for name in FACTORS:
        assert_allclose(per_hour(result, name), result.narrow_band_damage_per_hour, rtol=1e-7)


@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(1, 400), st.floats(-12, 6)), min_size=1, max_size=4), st.floats(1.5, 28))
def test_any_few_lines_give_factors_in_their_bounds(client, peaks, slope):
    spectrum = np.zeros(OMEGA.size)
    for index, exponent in peaks:
        spectrum[index] = 10**exponent
    result = client.spectrum_damage(**spectrum_request(spectrum, sn_curve=one_slope(slope)))
    factors = {name: per_hour(result, name)[0] / result.narrow_band_damage_per_hour[0] for name in FACTORS}
    assert min(factors.values()) > 0
    assert max(factors["wirsching_light"], factors["tovo_benasciutti"]) < 1 + 1e-9


def test_doubtful_and_unused_input_gets_a_notice(client):
    steep = client.spectrum_damage(**spectrum_request(two_bands([0.1, 0.2]), details=[{}, {"sn_curve": one_slope(8)}]))
    assert [(notice.code, notice.detail_indices) for notice in steep.notices] == [
        ("implausible", [1]),
        ("outside-range", [1]),
    ]
    coarse = client.spectrum_damage(**spectrum_request([50, 50], frequencies_rad_s=[1, 2]))
    assert codes(coarse) == ["spectrum-unresolved"]
    assert codes(client.spectral(**make_request(estimator="dirlik", wave_band_limit_rad_s=2))) == ["input-unused"]
    no_curve = client.short_term(sea_state=SEA, main_heading_deg=180, rao=flexible_rao(15), estimator="dirlik")
    assert codes(no_curve) == ["input-unused"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"frequencies_rad_s": OMEGA[::-1]}, "frequencies_rad_s"),
        ({"frequencies_rad_s": OMEGA[1:]}, "stress_spectrum_mpa2_s"),
        ({"stress_spectrum_mpa2_s": -two_bands()}, "stress_spectrum_mpa2_s[0, 0]"),
        ({"stress_spectrum_mpa2_s": two_bands()[None]}, "stress_spectrum_mpa2_s"),
        ({"detail_names": ["one"]}, "detail_names"),
        ({"sn_curve": None}, "sn_curve"),
        ({"sn_curve": one_slope(29)}, "sn_curve"),
    ],
)
def test_a_bad_spectrum_is_refused_by_name(client, changes, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        client.spectrum_damage(**spectrum_request(two_bands(), **changes))
    assert refusal.value.field == field


def test_flifes_defaults_for_jiao_moan_differ_by_what_the_manual_says(client):
    ours = client.spectrum_damage(**spectrum_request(two_bands())).jiao_moan_damage_per_hour
    theirs = [flife(spectrum, 3) for spectrum in two_bands()]
    for name, extremes in (("jiao_moan_integrated", [0.95, 1.03]), ("jiao_moan_default", [1.02, 1.57])):
        ratios = [each[name] for each in theirs] / ours
        assert_allclose([ratios.min(), ratios.max()], extremes, rtol=0, atol=0.005)
