"""The principal stress over the wave cycle, against a search in time."""

import numpy as np
import pytest

import hullfatigue
from tests.methods.spectral.inputs import CURVE, FREQUENCIES, HEADINGS, codes, make_rao, make_request

NAMES = ("sx_mpa_per_m", "sy_mpa_per_m", "txy_mpa_per_m")
SEA = {"hs_m": 4, "period_s": 8, "period_type": "tz", "spectrum": "bretschneider", "long_crested": True}


def amplitudes_of(client, components, **detail):
    """What the engine makes of [component, point], read from the spectrum beside that of an amplitude of 1."""
    count = components.shape[1]
    rao = {"frequencies_rad_s": np.linspace(0.6, 1.2, count), "headings_deg": [180]}
    ones = [np.ones(count), np.zeros(count), np.zeros(count)]
    rao |= {name: np.array([[values], [one]]) for name, values, one in zip(NAMES, components, ones, strict=True)}
    result = client.short_term(sea_state=SEA, main_heading_deg=180, speed_knots=0, rao=rao, details=[detail, {}])
    return np.sqrt(np.divide(*result.response_spectrum_mpa2_s))


def stress_at(components, phases, normal_deg):
    sx, sy, txy = (components[..., None] * np.exp(1j * phases)).real
    centre, radius = (sx + sy) / 2, np.hypot((sx - sy) / 2, txy)
    if normal_deg is None:
        return centre + radius
    first_is_nearer = np.cos(np.arctan2(2 * txy, sx - sy) - 2 * np.radians(normal_deg)) >= 0
    return np.abs(np.where(first_is_nearer, centre + radius, centre - radius))


def searched(components, normal_deg=None, steps=720, peaks=6):
    """Sample the cycle, and close in on each of its highest peaks."""
    step = 2 * np.pi / steps
    samples = stress_at(components, np.arange(steps) * step, normal_deg)
    is_peak = (samples >= np.roll(samples, 1, axis=1)) & (samples >= np.roll(samples, -1, axis=1))
    best = np.argsort(np.where(is_peak, -samples, np.inf), axis=1)[:, :peaks].reshape(-1, 1) * step
    repeated = components.repeat(peaks, axis=1)
    for _ in range(17):
        phases = best + np.linspace(-step, step, 9)
        values = stress_at(repeated, phases, normal_deg)
        best, step = np.take_along_axis(phases, values.argmax(axis=1)[:, None], axis=1), step / 4
    largest = values.max(axis=1).reshape(-1, peaks).max(axis=1)
    return largest if normal_deg is None else np.maximum(largest, beside_the_jump(components, normal_deg))


def beside_the_jump(components, normal_deg):
    """The stress jumps as the principal directions pass 45 degrees, and may peak there between any two samples."""
    (sx, sy, txy), twice = components, 2 * np.radians(normal_deg)
    jump = np.pi / 2 - np.angle((sx - sy) * np.cos(twice) + 2 * txy * np.sin(twice))
    phases = jump[:, None] + np.outer([-1, 1], np.geomspace(1e-15, 1e-2, 40)).ravel()
    return stress_at(components, phases, normal_deg).max(axis=1)


def hard_components(count=150):
    random = np.random.default_rng(5)

    def noise(*shape):
        return random.normal(size=(*shape, count)) + 1j * random.normal(size=(*shape, count))

    def small():
        return 10 ** random.uniform(-8, 0, count)

    angle = random.uniform(0, np.pi, count)
    uniaxial = np.array([np.cos(angle) ** 2, np.sin(angle) ** 2, np.cos(angle) * np.sin(angle)])
    families = [
        noise(3),
        noise(3) * 10 ** random.uniform(-3, 0, (3, count)),
        noise(3).real * noise() + small() * noise(3),  # nearly in phase
        uniaxial * noise() + small() * noise(3),
        np.array([[1], [1], [0]]) * noise() + small() * noise(3),  # nearly the same in every direction
        np.array([[1], [-1], [1j]]) * noise() + small() * noise(3),  # a principal stress that turns steadily
        np.array([[1], [1j], [0]]) * noise() + small() * noise(3),  # two peaks of nearly one height
    ]
    return np.concatenate(families, axis=1)[:, :-3]


@pytest.fixture(scope="module", params=[None, 0, 37, -110])
def search(request):
    components = hard_components()
    return components, request.param, searched(components, request.param)


def test_the_amplitude_is_the_global_maximum(client, instruction_set, search):
    components, normal_deg, expected = search
    errors = amplitudes_of(client, components, weld_normal_deg=normal_deg) - expected
    assert np.abs(errors / np.abs(components).max(axis=0)).max() < 1e-9


@pytest.mark.parametrize(
    ("components", "normal_deg", "expected"),
    [
        ((0, 0, 0), None, 0),
        ((0, 0, 0), 10, 0),
        ((3 + 4j, 0, 0), None, 5),
        ((-7, 2, 0), None, 7),
        ((10, 4, 4), None, 12),
        ((5j, 5j, 0), 80, 5),
        ((1, -1, 1j), 20, 1),
        ((10, 100, 0), 0, 10),
        ((10, -100, 0), 44, 10),
        ((10, -100, 0), 46, 100),
        ((10, 100, 0), 45, 100),
        ((0, 100, 0), 0, 0),
        ((36, 64, 48), -20, 0),
        ((0, 0, 6j), 0, 6),
        ((3, 3, 6), 90, 9),
        ((3, 4j, 0), 0, 3),
        ((4, 3j, 0), 90, 3),
        ((1, 1 + 1e-13, 0), 0, 1),
    ],
)
@pytest.mark.parametrize("scale", [1e-120, 1, 1e25])
def test_known_states_of_stress(client, instruction_set, components, normal_deg, expected, scale):
    points = scale * np.outer(components, [1, np.exp(2j)])
    np.testing.assert_allclose(amplitudes_of(client, points, weld_normal_deg=normal_deg) / scale, expected, atol=1e-10)


def component_rao(**fields):
    """Uniaxial at 53 degrees to x, with the amplitudes of make_rao."""
    rao = make_rao(**fields)
    stress = rao.pop("amplitudes_mpa_per_m") * np.exp(3j * FREQUENCIES)
    return rao | {name: share * stress for name, share in zip(NAMES, (0.36, 0.64, 0.48), strict=True)}


def test_spectral_takes_components(either):
    result = either.spectral(**make_request(component_rao(), exceedance=1e-4))
    expected = either.spectral(**make_request(exceedance=1e-4))
    np.testing.assert_allclose(result.damage, expected.damage, rtol=1e-12)
    np.testing.assert_allclose(result.stress_range_mpa, expected.stress_range_mpa, rtol=1e-9)
    assert codes(result) == []


def test_directions_follow_details_that_are_in_another_order(client):
    first = component_rao(detail_names=["a", "b", "c"])
    second = first | {name: first[name][::-1, :, ::-1] for name in NAMES}
    second |= {"detail_names": ["c", "b", "a"], "frequencies_rad_s": FREQUENCIES[::-1]}
    details = [{"name": "a", "weld_normal_deg": 140}, {"name": "b", "joint": "free-edge"}]
    conditions = [{"fraction": 0.5, "speed_knots": 15, "rao": rao} for rao in (first, second)]
    result = client.spectral(**make_request(conditions=conditions, details=details))
    expected = client.spectral(**make_request(scf=[1e-20, 0.36, 1])).damage
    np.testing.assert_allclose(result.damage_by_condition, np.outer(expected, [0.5, 0.5]), rtol=1e-9, atol=1e-30)
    assert [(notice.code, list(notice.detail_indices)) for notice in result.notices] == [
        ("stress-discarded", [1]),
        ("stress-discarded", [0]),
    ]


def test_free_edges_need_only_their_axial_stress(client):
    rao = component_rao() | {"sy_mpa_per_m": None, "txy_mpa_per_m": None}
    result = client.spectral(**make_request(rao, details=[{"joint": "free-edge"}] * 3))
    np.testing.assert_allclose(result.damage, client.spectral(**make_request(scf=0.36)).damage, rtol=1e-9)
    assert codes(result) == []


def test_a_weld_normal_that_cannot_be_used_gets_a_notice(client):
    details = [{"weld_normal_deg": 10}, {}, {}]
    assert codes(client.spectral(**make_request(details=details))) == ["input-unused"]
    details[0]["joint"] = "free-edge"
    rao = component_rao() | dict.fromkeys(NAMES[1:], np.zeros((3, HEADINGS.size, FREQUENCIES.size)))
    assert codes(client.spectral(**make_request(rao, details=details))) == ["input-unused"]


def spoilt(value):
    values = np.ones((3, HEADINGS.size, FREQUENCIES.size), complex)
    values[2, 23, 36] = value
    return values


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"sy_mpa_per_m": None}, ".sy_mpa_per_m"),
        ({"sx_mpa_per_m": None}, ".sx_mpa_per_m"),
        ({"txy_mpa_per_m": spoilt(1)[:2]}, ".txy_mpa_per_m"),
        ({"txy_mpa_per_m": spoilt(1)[..., 1:]}, ".txy_mpa_per_m"),
        ({"txy_mpa_per_m": spoilt(complex(0, np.nan))}, ".txy_mpa_per_m[2, 23, 36]"),
        ({"sx_mpa_per_m": spoilt(np.inf)}, ".sx_mpa_per_m[2, 23, 36]"),
        ({"sy_mpa_per_m": spoilt(1e200)}, ".sy_mpa_per_m[2, 23, 36]"),
        ({"amplitudes_mpa_per_m": spoilt(1).real}, ""),
        ({"section_modulus_m3": 40}, ".section_modulus_m3"),
    ],
)
def test_bad_components_are_refused(client, instruction_set, changes, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        client.spectral(**make_request(component_rao() | changes, sn_curve=CURVE))
    assert refusal.value.field == f"conditions[0].rao[0]{field}"
