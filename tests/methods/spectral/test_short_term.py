import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.methods.spectral import reference
from tests.methods.spectral.inputs import CURVE, FREQUENCIES, make_rao, scaled

SEA = {
    "hs_m": 5,
    "period_s": 9,
    "period_type": "tp",
    "spectrum": "jonswap",
    "peak_enhancement": 3.3,
    "spreading_exponent": 4,
}


def test_statistics_match_the_plain_calculation(either, instruction_set):
    rao = make_rao(water_depth_m=40)
    result = either.short_term(sea_state=SEA, main_heading_deg=50, rao=rao, speed_knots=18, scf=1.4, sn_curve=CURVE)
    waves = reference.wave_spectrum(FREQUENCIES, 5, 9, "tp", 3.3)
    m = reference.moments(scaled(rao, 1.4), waves, [50], 4, 18, range(5))[..., 0]
    period_s = 2 * np.pi * np.sqrt(m[0] / m[2])
    spread = reference.spreading_weights(rao["headings_deg"], 50, 4)
    assert_allclose(result.spectral_moments, m.T, 1e-11)
    assert_allclose(result.deviation_mpa, np.sqrt(m[0]), 1e-11)
    assert_allclose(result.zero_crossing_period_s, period_s, 1e-11)
    assert_allclose(result.bandwidth, np.sqrt(1 - m[2] ** 2 / m[0] / m[4]), 1e-10)
    assert_allclose(result.response_spectrum_mpa2_s, spread @ (1.4 * rao["amplitudes_mpa_per_m"]) ** 2 * waves, 1e-11)
    assert_allclose(result.damage_per_hour, 3600 / period_s * reference.rayleigh_damage_per_cycle(m[0], CURVE), 1e-8)


@pytest.mark.parametrize("spectrum", [{"spectrum": "bretschneider"}, {"spectrum": "jonswap", "peak_enhancement": 5}])
def test_a_unit_rao_returns_the_sea_itself(client, spectrum):
    frequencies = np.geomspace(0.1, 300, 4000)
    rao = {"frequencies_rad_s": frequencies, "headings_deg": [180], "amplitudes_mpa_per_m": np.ones((1, 4000))}
    sea = {"hs_m": 6, "period_s": 8, "period_type": "tz", "long_crested": True} | spectrum
    curve = {"segments": {"slope": 3, "log_a": 12}}
    result = client.short_term(sea_state=sea, main_heading_deg=180, rao=rao, speed_knots=0, sn_curve=curve)
    assert_allclose(result.deviation_mpa, 6 / 4, 1e-5)
    assert_allclose(result.zero_crossing_period_s, 8, 1e-5)
    assert_allclose(result.damage_per_hour, 3600 / 8 * (2 * math.sqrt(2) * 1.5) ** 3 * math.gamma(2.5) / 1e12, 1e-5)


def test_no_stress_and_no_curve(client):
    result = client.short_term(sea_state=SEA, main_heading_deg=180, rao=make_rao([0]), speed_knots=0)
    assert [result.deviation_mpa, result.zero_crossing_period_s, result.bandwidth] == [0, 0, 0]
    assert result.damage_per_hour is None
