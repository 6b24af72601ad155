import numpy as np
import pytest
from scipy import optimize

from tests.methods.hull import ships
from tests.methods.hull.ships import RHO, G, container, cylinder, error
from tests.results import assert_refused, warnings

EULER_ROOTS = np.array([4.73004074, 7.85320462, 10.99560784])
EI, MASS = 2e9, RHO * np.pi * 8**2 / 2


def beam_afloat(damping_ratio=0.02, **fields):
    """Uniform and slender, so that each of Euler's modes is a mode in water too."""
    request = cylinder(flexible=True, **fields)
    request["hull"]["girder"] = {"bending_stiffness_knm2": EI, "shear_stiffness_kn": 1e20}
    request["loading"]["damping_ratio"] = damping_ratio
    return request


def added_mass(frequency_rad_s):
    """Of the half cylinder in short waves, by Ursell's asymptote."""
    return MASS * (1 - 4 / (3 * np.pi * frequency_rad_s**2 / G * 8))


def test_a_uniform_beam_has_eulers_modes_dry_and_wet(either):
    result = either.wave_loads(**beam_afloat(headings_deg=180))
    dry = EULER_ROOTS**2 * np.sqrt(EI / (MASS * 100**4))
    wet = [
        optimize.brentq(lambda w, own=own: w**2 * (MASS + added_mass(w)) - own**2 * MASS - RHO * G * 16, 2, 99)
        for own in dry
    ]
    np.testing.assert_allclose(result.dry_frequencies_rad_s, dry, rtol=1e-6)
    np.testing.assert_allclose(result.wet_frequencies_rad_s, wet, rtol=3e-3)
    for root, found in zip(EULER_ROOTS, result.mode_shapes.deflections, strict=True):
        z, ratio = root * result.mode_shapes.x_m / 100, (np.cosh(root) - np.cos(root)) / (np.sinh(root) - np.sin(root))
        np.testing.assert_allclose(found, (np.cosh(z) + np.cos(z) - ratio * (np.sinh(z) + np.sin(z))) / 2, atol=1e-4)


@pytest.mark.parametrize("damping_ratio", [0.005, 0.03])
def test_the_resonance_has_the_given_damping_and_that_of_its_waves(client, damping_ratio):
    request = beam_afloat(damping_ratio, headings_deg=89.7, cuts_x_m=50)
    wet = client.wave_loads(**request).wet_frequencies_rad_s[0]
    offsets = np.linspace(-0.03, 0.03, 41)
    results = (
        client.wave_loads(**request | {"flexible": each}, frequencies_rad_s=wet * (1 + offsets))
        for each in (True, False)
    )
    moments = np.divide(*(result.vertical_moment_knm_per_m.ravel() for result in results))
    # The pole of a rational fit.
    pole = np.linalg.lstsq(np.column_stack([moments, *(offsets**power for power in range(3))]), moments * offsets)[0][0]
    stiffness = EULER_ROOTS[0] ** 4 * EI / 100**4
    of_waves = RHO * G**2 * (4 / (wet**2 / G * 8)) ** 2 / wet**3 / (2 * wet * (MASS + added_mass(wet)))
    assert pole.imag == pytest.approx(damping_ratio * stiffness / (stiffness + RHO * G * 16) + of_waves, rel=0.03)
    assert pole.real == pytest.approx(-(pole.imag**2) / 2, abs=1e-3)


def test_a_very_stiff_hull_is_rigid(client):
    girder = {"bending_stiffness_knm2": 1e15, "shear_stiffness_kn": 1e12}
    rigid = client.wave_loads(**container())
    stiff = client.wave_loads(
        **container(hull=ships.container_hull(girder=girder), flexible=True, frequencies_rad_s=rigid.frequencies_rad_s)
    )
    assert error(stiff.vertical_moment_knm_per_m, rigid.vertical_moment_knm_per_m) < 1e-4
    assert rigid.wet_frequencies_rad_s is None


@pytest.mark.parametrize("damping_ratio", [0.005, 0.03])
def test_the_default_frequencies_resolve_each_resonance(client, damping_ratio):
    request = container(loading=ships.container_loading(damping_ratio=damping_ratio), flexible=True, cuts_x_m=[65, 130])
    request["headings_deg"] = [0, 105, 150, 180]
    found = client.wave_loads(**request)
    dense = client.wave_loads(**request, frequencies_rad_s=np.geomspace(0.2, 10, 4000))
    areas = [
        np.trapezoid(np.abs(each.vertical_moment_knm_per_m) ** 2, each.frequencies_rad_s) for each in (found, dense)
    ]
    np.testing.assert_allclose(*areas, rtol=5e-3)
    np.testing.assert_allclose(
        found.largest_vertical_moment_knm_per_m, dense.largest_vertical_moment_knm_per_m, rtol=0.03
    )
    assert (found.frequencies_rad_s.size < 2000, warnings(found)) == (True, [])


def test_a_lightly_damped_roll_gets_more_frequencies_too(client):
    request = container(loading=ships.container_loading("ballast", roll_damping_ratio=0.02), headings_deg=[60, 90, 135])
    found, dense = (
        client.wave_loads(**request),
        client.wave_loads(**request, frequencies_rad_s=np.linspace(0.2, 2, 2000)),
    )
    np.testing.assert_allclose(
        *(np.trapezoid(abs(each.roll_rad_per_m) ** 2, each.frequencies_rad_s) for each in (found, dense)), rtol=0.01
    )


def test_damping_is_required_and_not_in_per_cent(client):
    assert_refused(client.wave_loads, beam_afloat(None), "loading.damping_ratio", "required")
    assert_refused(client.wave_loads, beam_afloat(2), "loading.damping_ratio", "per cent")


def test_the_two_node_mode_takes_its_added_mass_from_the_hull(either):
    afloat = beam_afloat()
    beam = {"lengths_m": [50, 50], "mass_t_per_m": MASS, "rotary_inertia_tm2_per_m": 0}
    beam |= {
        "bending_stiffness_knm2": EI,
        "shear_stiffness_kn": 1e20,
        "hull": afloat["hull"],
        "loading": {"draught_m": 8},
    }
    result = either.hull_girder_mode(**beam)
    frequency = optimize.brentq(lambda w: w**2 * (MASS + added_mass(w)) - EULER_ROOTS[0] ** 4 * EI / 100**4, 2, 99)
    assert result.natural_frequency_rad_s == pytest.approx(frequency, rel=2e-3)
    np.testing.assert_allclose(result.added_mass_t_per_m, [added_mass(frequency)] * 2, rtol=5e-3)
    assert warnings(result) == []
    assert warnings(either.hull_girder_mode(**beam, aft_x_m=-50))[0] == ("inputs-disagree", [])
    assert_refused(either.hull_girder_mode, beam | {"added_mass_t_per_m": 100}, "added_mass_t_per_m", "not both")
