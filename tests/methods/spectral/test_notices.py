import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.methods.spectral import reference
from tests.methods.spectral.inputs import CURVE, FREQUENCIES, HEADINGS, SCATTER, codes, make_rao, make_request


def concerned(result, code):
    return [index for notice in result.notices if notice.code == code for index in notice.detail_indices]


@pytest.mark.parametrize("frequencies", [FREQUENCIES, np.linspace(0.2, 1.8, 17)])
def test_a_sound_input_gets_none(client, frequencies):
    rao = make_rao(frequencies=frequencies, headings=HEADINGS[::2])
    assert codes(client.spectral(**make_request(rao, scatter="iacs-rec34-rev1"))) == []


@pytest.mark.parametrize(("lowest", "highest"), [(0.2, 0.8), (0.55, 2.0)])
def test_a_truncated_rao(client, lowest, highest):
    result = client.spectral(**make_request(make_rao([0, 30], np.linspace(lowest, highest, 40))))
    assert concerned(result, "rao-truncated") == [1]


@pytest.mark.parametrize(("unit", "highest"), [("Hz", 2), ("Hz", 4), ("Hz", 10), ("s", 2), ("s", 4)])
def test_frequencies_in_hertz_or_as_periods(client, unit, highest):
    rao = make_rao(frequencies=np.arange(0.2, highest, 0.05))
    hertz = rao["frequencies_rad_s"] / (2 * np.pi)
    result = client.spectral(**make_request(rao | {"frequencies_rad_s": hertz if unit == "Hz" else 1 / hertz}))
    assert "rao-misses-waves" in codes(result)


def test_a_response_that_holds_up_in_the_longest_waves_is_sound(client):
    frequencies = np.arange(0.02, 2, 0.02)
    rao = make_rao([0, 30, 30], frequencies)
    rao["amplitudes_mpa_per_m"][2] = 10 * np.exp(-25 * frequencies**2 / 9.81)  # the pressure 25 m down
    assert codes(client.spectral(**make_request(rao))) == []


def test_a_narrow_spreading_between_two_headings(client):
    def assess(step_deg):
        rao, scatter = make_rao(headings=np.arange(0, 360, step_deg)), SCATTER | {"spreading_exponent": 50}
        return client.spectral(**make_request(rao, scatter=scatter, main_headings_deg=[160]))

    coarse, enough, fine = assess(30), assess(15), assess(2)
    assert (codes(coarse), codes(enough)) == (["rao-headings-coarse"], [])
    assert np.abs(coarse.damage / fine.damage - 1).min() > 0.1
    assert_allclose(enough.damage, fine.damage, 0.02)


@pytest.mark.parametrize("resonance_rad_s", [0.9, 0.912, 0.925])
def test_a_resonance_is_reported_until_the_grid_resolves_it(client, resonance_rad_s):
    def assess(frequencies):
        rao, ratio = make_rao([10, 10], frequencies), frequencies / resonance_rad_s
        rao["amplitudes_mpa_per_m"][1] /= np.hypot(1 - ratio**2, 2 * 0.02 * ratio)
        return client.spectral(**make_request(rao))

    assert concerned(assess(FREQUENCIES), "rao-unresolved") == [1]
    assert codes(assess(np.linspace(0.2, 2, 181))) == []


def test_refinement_resolves_a_narrow_wave_spectrum(client):
    swell = SCATTER | {"hs_m": [4], "periods_s": [12.5], "occurrences": [[1]], "period_type": "tp"}
    swell |= {"spectrum": "jonswap", "peak_enhancement": 7}
    converged = reference.damage_per_year(make_rao(frequencies=np.linspace(0.2, 2, 2001)), swell, CURVE, 15)
    request = make_request(make_rao(frequencies=FREQUENCIES[::2]), scatter=swell)
    plain, refined = client.spectral(**request), client.spectral(**request, frequency_refinement=10)
    assert codes(plain) == ["rao-unresolved"]
    assert np.abs(plain.damage / converged - 1).min() > 0.1
    assert codes(refined) == []
    assert_allclose(refined.damage, converged, 0.01)


def test_a_spike_at_zero_encounter_frequency_is_reported_and_removed_only_on_request(either):
    # At 15 knots the ship rides with following waves of 1.27 rad/s.
    sound, spiked = make_rao(), make_rao()
    spiked["amplitudes_mpa_per_m"][1, 0, 21] = 900
    kept, removed = (either.spectral(**make_request(spiked, remove_spikes=choice)) for choice in (False, True))
    assert concerned(kept, "rao-spike") == concerned(removed, "rao-spike") == [1]
    assert "0 degrees, 1.25 rad/s" in kept.notices[0].message
    assert_allclose(kept.damage, reference.damage_per_year(spiked, SCATTER, CURVE, 15), 1e-8)
    assert_allclose(removed.damage, reference.damage_per_year(sound, SCATTER, CURVE, 15), 1e-4)
    assert spiked["amplitudes_mpa_per_m"][1, 0, 21] == 900


def test_the_same_peak_in_head_seas_is_no_false_spike(client):
    rao = make_rao()
    rao["amplitudes_mpa_per_m"][1, 12, 21] = 900
    assert codes(client.spectral(**make_request(rao, remove_spikes=True))) == ["rao-unresolved"]


def test_headings_far_apart(client):
    assert codes(client.spectral(**make_request(make_rao(headings=HEADINGS[::6])))) == ["rao-headings-coarse"]


def test_a_step_in_the_callers_curve(client):
    curve = {"segments": [CURVE["segments"][0], {"slope": 5, "log_a": 16.606}]}
    assert codes(client.spectral(**make_request(sn_curve=curve))) == ["sn-curve-discontinuous"]


def test_a_field_that_plays_no_part(client):
    result = client.spectral(**make_request(details=[{}, {"thickness_exponent": 0.2}, {}]))
    assert concerned(result, "input-unused") == [1]


def test_a_detail_with_only_one_of_its_two_curves(client):
    own = [{"sn_curve": "den-1990:F"}, {"sn_curve": "den-1990:F", "corrosive_sn_curve": CURVE}, {}]
    request = make_request(make_rao(np.ones(3)), coating_life_years=0.5, corrosive_sn_curve=CURVE, details=own)
    (notice,) = client.spectral(**request).notices
    assert (notice.code, notice.detail_indices) == ("default-assumed", [0])
