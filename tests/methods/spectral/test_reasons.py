"""What a spectral result says on request: breakdown, stress levels and trace."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.methods.spectral import reference
from tests.methods.spectral.inputs import CURVE, HEADINGS, SCATTER, make_rao, make_request, scaled


def test_damage_by_sea_state_and_heading(either, instruction_set):
    scatter = SCATTER | {"occurrences": np.array(SCATTER["occurrences"]) * [1, 0, 1]}
    coarse = make_rao(headings=HEADINGS[::2])
    conditions = [
        {"fraction": 0.6, "speed_knots": 15, "rao": make_rao()},
        {"fraction": 0.3, "speed_knots": 9, "rao": coarse},
    ]
    expected = 0.6 * reference.cell_damage_per_year(make_rao(), scatter, CURVE, 15)
    expected[..., ::2] += 0.3 * reference.cell_damage_per_year(coarse, scatter, CURVE, 9)
    request = make_request(scatter=scatter, conditions=conditions, design_life_years=20, include_breakdown=True)
    breakdown = either.spectral(**request).breakdown
    assert_allclose(breakdown.by_sea_state, 20 * expected.sum(axis=3), 1e-10)
    assert_allclose(breakdown.by_heading, 20 * expected.sum(axis=(1, 2)), 1e-10)
    assert (breakdown.headings_deg.tolist(), breakdown.periods_s.tolist()) == (HEADINGS.tolist(), SCATTER["periods_s"])


@pytest.mark.parametrize("curve", [CURVE, CURVE | {"cutoff_cycles": 1e8}])
def test_at_the_permissible_stress_factor_a_detail_just_passes(client, curve):
    rao = make_rao([500, 12, 1e-4])
    request = make_request(rao, sn_curve=curve, design_life_years=25, damage_limit=0.8, scf=1.5)
    factors = client.spectral(**request, include_permissible_stress_factor=True).permissible_stress_factor
    assert_allclose(25 * reference.damage_per_year(scaled(rao, 1.5 * factors), SCATTER, curve, 15), 0.8, 1e-8)


@pytest.mark.parametrize("exceedance", [1e-2, 1e-8])
def test_the_long_term_range_has_the_asked_exceedance(client, exceedance):
    rao = make_rao([3000, 12, 1e-3])
    result = client.spectral(
        **make_request(rao, {"fraction": 0.85}, design_life_years=20, scf=2, exceedance=exceedance)
    )
    m0, cycles = (part.reshape(3, 1, -1) for part in reference.cells(scaled(rao, 2), SCATTER, 15))
    ranges = result.distribution.ranges_mpa
    shares = (cycles * np.exp(-(ranges[..., None] ** 2) / (8 * m0))).sum(axis=2) / cycles.sum(axis=2)
    assert_allclose(ranges[:, -1], result.stress_range_mpa)
    assert_allclose(shares[:, -1], exceedance, 1e-8)
    assert_allclose(result.distribution.exceedances, shares, 1e-8)
    assert_allclose(result.cycles, 0.85 * 20 * cycles.sum(axis=(1, 2)), 1e-8)
    weibull_ranges = ranges[:, -1:] * (np.log(shares) / np.log(exceedance)) ** (1 / result.weibull_shape[:, None])
    assert_allclose(weibull_ranges, ranges, 0.25)


def test_one_sea_state_fits_the_rayleigh_shape(client):
    scatter = SCATTER | {"hs_m": 4, "periods_s": 8, "occurrences": 1}
    result = client.spectral(**make_request(scatter=scatter, main_headings_deg=180, exceedance=1e-4))
    assert_allclose(result.weibull_shape, 2, 1e-8)


def test_the_trace_adds_up_to_the_damage(either):
    request = make_request(
        design_life_years=25, coating_life_years=10, corrosive_sn_curve="dnv-rp-c203-2016-corrosive:D"
    )
    assert either.spectral(**request).trace == []
    result = either.spectral(**request, include_trace=True)
    years, rates = ([entry.values for entry in result.trace if entry.symbol == symbol] for symbol in ("T", "dD/dT"))
    assert years == [10, 15]
    assert_allclose(np.dot(years, rates), result.damage)
