import numpy as np
import pytest
import rainflow
from numpy.testing import assert_allclose, assert_array_equal

import hullfatigue
from tests.methods.spectral.inputs import CURVE, codes
from tests.methods.wide_band.inputs import OMEGA, bell, one_slope, spectrum_request, two_bands
from tests.rules.springing.inputs import SEA, flexible_rao, make_qtf
from tests.rules.springing.reference import lines

# Estimated over rainflow damage at each of SPRINGING_SHARES, from a separate simulation.
OVER_RAINFLOW = {
    "abs_two_band_damage_per_hour": [0.96, 0.92, 0.99, 1.26, 1.51, 1.83, 1.89],
    "jiao_moan_damage_per_hour": [1.20, 1.21, 1.16, 1.10, 1.05, 0.99, 0.97],
    "tovo_benasciutti_damage_per_hour": [0.99, 0.96, 0.95, 0.96, 0.95, 0.94, 0.95],
}


def test_the_table_of_estimators_against_rainflow_is_reproduced(client):
    result = client.simulate(**spectrum_request(two_bands(), duration_s=1.2e6))
    assert (result.standard_error_per_hour < 0.002 * result.damage_per_hour).all()
    for name, ratios in OVER_RAINFLOW.items():
        assert_allclose(getattr(result, name) / result.damage_per_hour, ratios, rtol=0, atol=0.02)
    assert codes(result) == []


def test_a_narrow_band_gives_the_rayleigh_damage_of_both_slopes(client):
    thick = {"thickness_mm": 40, "reference_thickness_mm": 25, "thickness_exponent": 0.25}
    details = [{"scf": 1.5}, thick | {"sn_curve": one_slope(4)}]
    spectra = np.tile(150 * bell(2, 0.03), (2, 1))
    result = client.simulate(**spectrum_request(spectra, sn_curve=CURVE, details=details, duration_s=2e6))
    assert (result.standard_error_per_hour < 0.005 * result.damage_per_hour).all()
    assert (
        np.abs(result.damage_per_hour - result.narrow_band_damage_per_hour) < 3 * result.standard_error_per_hour
    ).all()


def test_the_standard_error_is_the_scatter_between_seeds(client):
    runs = [client.simulate(**spectrum_request(two_bands(0.2), duration_s=4e4, seed=seed)) for seed in range(60)]
    scatter = np.std([run.damage_per_hour for run in runs], ddof=1)
    assert scatter == pytest.approx(np.mean([run.standard_error_per_hour for run in runs]), rel=0.25)


def test_an_rao_gives_the_damage_of_a_sum_of_cosines_counted_by_a_peer(client):
    rao = flexible_rao(20, [30], ringing=0.2) | {"second_order": make_qtf([2])}
    sea = {"sea_state": SEA, "main_heading_deg": 165, "rao": rao, "sn_curve": one_slope()}
    result = client.simulate(**sea)
    for name in ("narrow-band", "wirsching-light", "tovo-benasciutti", "dirlik", "jiao-moan"):
        estimate = getattr(result, f"{name.replace('-', '_')}_damage_per_hour")
        assert_allclose(estimate, client.short_term(**sea, estimator=name).damage_per_hour, rtol=1e-10)

    # Each line is shared out over random frequencies close to it.
    random, samples, duration_s = np.random.default_rng(2), 2**21, 1e5
    omega, (variances,) = lines(rao, SEA["hs_m"], SEA["period_s"], 165)
    picked = random.choice(omega, 2_000_000, p=variances / variances.sum()) + random.uniform(-0.02, 0.02, 2_000_000)
    counts = np.bincount(np.rint(np.abs(picked) * duration_s / (2 * np.pi)).astype(int))
    amplitudes = np.sqrt(2 * variances.sum() * counts / counts.sum())
    history = np.fft.irfft(amplitudes * np.exp(2j * np.pi * random.random(counts.size)), samples) * samples / 2
    turns = history[1:-1][np.diff(history[:-1]) * np.diff(history[1:]) < 0]
    damage = sum(count * size**3 for size, count in rainflow.count_cycles(turns)) / 1e12
    assert result.damage_per_hour[0] == pytest.approx(damage * 3600 / duration_s, rel=0.015)


def test_a_seed_gives_the_same_bits_whatever_the_other_details(client, remote):
    spectra = np.vstack([two_bands([0.1, 0.5]), 50 * bell(0.6, 0.1), np.zeros(OMEGA.size)])
    request = spectrum_request(spectra, duration_s=5e4, seed=2**63)
    together = client.simulate(**request).damage_per_hour
    alone = [remote.simulate(**request | {"stress_spectrum_mpa2_s": each}).damage_per_hour[0] for each in spectra]
    assert_array_equal(together, alone)
    assert together[-1] == 0
    assert (client.simulate(**request | {"seed": 1}).damage_per_hour[:-1] != together[:-1]).all()


@pytest.mark.parametrize("duration_s", [0.001, 3600])
def test_records_too_short_for_the_spectrum_get_a_notice(client, duration_s):
    assert codes(client.simulate(**spectrum_request(two_bands(0.2), duration_s=duration_s))) == ["simulation-short"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"stress_spectrum_mpa2_s": None}, ""),
        ({"rao": flexible_rao(20)}, ""),
        ({"sea_state": SEA}, "sea_state"),
        ({"stress_spectrum_mpa2_s": None, "rao": flexible_rao(20)}, "frequencies_rad_s"),
        ({"duration_s": 0}, "duration_s"),
        ({"frequencies_rad_s": OMEGA * 1e5}, "duration_s"),
    ],
)
def test_bad_input_is_refused_by_name(client, changes, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        client.simulate(**spectrum_request(two_bands(0.2), **changes))
    assert refusal.value.field == field
