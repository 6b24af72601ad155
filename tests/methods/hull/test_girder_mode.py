from functools import reduce

import numpy as np
import pytest
from scipy import linalg, optimize

import hullfatigue
from tests.methods.spectral.inputs import codes

LENGTH, MASS, EI, GA, ROTARY = 300.0, 800.0, 1.2e11, 1.0e8, 3e4
UNIFORM = {
    "lengths_m": LENGTH,
    "mass_t_per_m": 350,
    "added_mass_t_per_m": 450,
    "bending_stiffness_knm2": EI,
    "shear_stiffness_kn": GA,
    "rotary_inertia_tm2_per_m": ROTARY,
}


def tapered(sections):
    along = (np.arange(sections) + 0.5) / sections
    fullness = 0.15 + 0.85 * np.sin(np.pi * along**0.8)
    properties = {name: value * fullness for name, value in UNIFORM.items()}
    return properties | {"lengths_m": np.full(sections, LENGTH / sections), "added_mass_t_per_m": 450 * fullness**2}


def test_a_slender_uniform_beam_has_eulers_mode(either):
    result = either.hull_girder_mode(**UNIFORM | {"shear_stiffness_kn": 1e25, "rotary_inertia_tm2_per_m": 0})
    root = optimize.brentq(lambda z: np.cos(z) * np.cosh(z) - 1, 4, 5, xtol=1e-15)
    k, ratio = root / LENGTH, (np.cosh(root) - np.cos(root)) / (np.sinh(root) - np.sin(root))
    cosh, cos, sinh, sin = (function(k * result.x_m) / 2 for function in (np.cosh, np.cos, np.sinh, np.sin))
    assert result.natural_frequency_rad_s == pytest.approx(k**2 * np.sqrt(EI / MASS), rel=1e-11)
    assert result.modal_mass_t == pytest.approx(MASS * LENGTH / 4, rel=1e-10)
    for values, expected in (
        (result.deflection, cosh + cos - ratio * (sinh + sin)),
        (result.rotation_rad_per_m / k, sinh - sin - ratio * (cosh + cos)),
        (-result.bending_moment_knm_per_m / (EI * k**2), cosh - cos - ratio * (sinh - sin)),
        (-result.shear_force_kn_per_m / (EI * k**3), sinh + sin - ratio * (cosh - cos)),
    ):
        np.testing.assert_allclose(values, expected, atol=1e-10)
    np.testing.assert_allclose(result.nodes_x_m / LENGTH, [0.2241575, 0.7758425], atol=1e-7)
    assert codes(result) == []


def test_a_uniform_timoshenko_beam_meets_its_frequency_equation(client):
    def symmetric_free_ends(omega):
        """w = cos(a x) and cosh(b x) about the middle, combined to leave no moment and no shear at the ends."""
        shear, rotary = MASS * omega**2 / GA, ROTARY * omega**2 / EI
        root = np.sqrt((shear - rotary) ** 2 / 4 + MASS * omega**2 / EI)
        a, b = np.sqrt(root + (shear + rotary) / 2), np.sqrt(root - (shear + rotary) / 2)
        return (a**2 - shear) * np.tanh(b * LENGTH / 2) / b + (b**2 + shear) * np.tan(a * LENGTH / 2) / a

    expected = optimize.brentq(symmetric_free_ends, 2, 3.1, xtol=1e-14)
    assert client.hull_girder_mode(**UNIFORM).natural_frequency_rad_s == pytest.approx(expected, rel=1e-10)


def test_a_stepped_beam_agrees_with_transfer_matrices(client):
    random = np.random.default_rng(3)
    beam = {name: values * random.uniform(0.4, 1.6, 25) for name, values in tapered(25).items()}
    result = client.hull_girder_mode(**beam)

    def transfers(omega):
        """Of deflection, rotation, moment and shear force, the last two over EI."""
        for length, mass, added, ei, ga, rotary in zip(*beam.values(), strict=True):
            rates = [[0, 1, 0, -EI / ga], [0, 0, EI / ei, 0], [0, -rotary * omega**2 / EI, 0, 1]]
            yield linalg.expm(length * np.array([*rates, [(mass + added) * omega**2 / EI, 0, 0, 0]]))

    def end_forces(omega):
        return reduce(lambda whole, part: part @ whole, transfers(omega))[2:, :2]

    omega = optimize.brentq(lambda omega: linalg.det(end_forces(omega)), 1, 4.5, xtol=1e-14)
    assert result.natural_frequency_rad_s == pytest.approx(omega, rel=1e-9)
    states = [np.array([1, -np.divide(*end_forces(omega)[0]), 0, 0])]
    for transfer in transfers(omega):
        states.append(transfer @ states[-1])
    ends_m = np.append(0, beam["lengths_m"].cumsum())
    np.testing.assert_allclose(np.interp(ends_m, result.x_m, result.deflection), np.array(states)[:, 0], atol=1e-8)
    moments = np.interp(ends_m, result.x_m, -result.bending_moment_knm_per_m)
    np.testing.assert_allclose(moments, np.array(states)[:, 2] * EI, atol=1e-8 * moments.max())


def test_splitting_sections_changes_nothing(client):
    beam = tapered(21)
    split = {name: values.repeat(30) for name, values in beam.items()} | {"lengths_m": [LENGTH / 630] * 630}
    coarse, fine = client.hull_girder_mode(**beam), client.hull_girder_mode(**split)
    assert coarse.natural_frequency_rad_s == pytest.approx(fine.natural_frequency_rad_s, rel=1e-11)
    np.testing.assert_allclose(coarse.nodes_x_m, fine.nodes_x_m, rtol=1e-8)


def test_more_sections_of_a_smooth_hull_converge_at_second_order(client):
    frequencies = [client.hull_girder_mode(**tapered(count)).natural_frequency_rad_s for count in (100, 200, 400)]
    assert np.divide(*np.diff(frequencies)) == pytest.approx(4, rel=0.15)


def test_few_sections_and_odd_units_get_a_notice(client):
    assert [codes(client.hull_girder_mode(**tapered(count))) for count in (20, 21)] == [["outside-range"], []]
    in_kilograms = UNIFORM | {"mass_t_per_m": 350e3, "added_mass_t_per_m": 450e3}
    assert codes(client.hull_girder_mode(**in_kilograms)) == ["implausible", "outside-range"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"lengths_m": [100, 0]}, r"lengths_m\[1\]"),
        ({"mass_t_per_m": [1, 2]}, "2 values for 1 sections"),
        ({"mass_t_per_m": 0, "added_mass_t_per_m": 0}, "0 everywhere"),
        ({"added_mass_t_per_m": None}, "added_mass_t_per_m: is required"),
        ({"shear_stiffness_kn": 0}, "shear_stiffness_kn"),
        ({"shear_stiffness_kn": 1e5, "rotary_inertia_tm2_per_m": 3e7}, "nodes, not 2"),
    ],
)
def test_bad_input_is_refused(client, changes, words):
    with pytest.raises(hullfatigue.InvalidInputError, match=words):
        client.hull_girder_mode(**UNIFORM | changes)
