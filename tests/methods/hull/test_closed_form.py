import numpy as np
import pytest

from tests.methods.hull.ships import RHO, G, barge
from tests.results import assert_refused, warnings

CONCEPT = {
    "hull": {"length_m": 200, "breadth_m": 32, "block_coefficient": 1},
    "loading": {"draught_m": 10},
    "speed_knots": 0,
}


def moments(client, request, **fields):
    return client.wave_loads(**request | fields).vertical_moment_knm_per_m[0]


@pytest.mark.parametrize("wave_length_m", [1e5, 600, 200, 130])
def test_a_box_at_rest_has_the_moment_of_a_beam_on_a_frozen_wave(either, wave_length_m):
    number, x_m = 2 * np.pi / wave_length_m, np.linspace(0, 100, 20_001)
    lift = np.cos(number * x_m) - np.trapezoid(np.cos(number * x_m), x_m) / 100
    smith = np.exp(-number * 10) * abs(1 - number * 10)
    found = moments(either, CONCEPT, headings_deg=[0, 180], frequencies_rad_s=np.sqrt(number * G))
    np.testing.assert_allclose(found, RHO * G * 32 * smith * abs(np.trapezoid(lift * x_m, x_m)), rtol=1e-4)


def test_speed_fineness_and_heading_scale_it(client):
    wave = {"headings_deg": 180, "frequencies_rad_s": 0.5}
    box = moments(client, CONCEPT, **wave).item()
    assert moments(client, CONCEPT, speed_knots=0.2 * np.sqrt(G * 200) * 3600 / 1852, **wave).item() == pytest.approx(
        1.12 * box
    )
    for block, factor in ((0.8, 0.7), (0.6, 0.6), (0.5, 0.6)):
        assert moments(
            client, CONCEPT, hull=CONCEPT["hull"] | {"block_coefficient": block}, **wave
        ).item() == pytest.approx(factor * box)
    oblique, beam = moments(client, CONCEPT, headings_deg=[120, 90], frequencies_rad_s=0.5 * np.sqrt(2))[:, 0]
    assert (oblique, beam) == pytest.approx((box * 0.5 ** (1 / 3) * (1 - 5 / G) / (1 - 2.5 / G), 0))


def test_it_is_the_default_without_offsets_and_says_so(client):
    result = client.wave_loads(**CONCEPT)
    assert (result.theory, result.cuts_x_m.tolist(), result.heave_m_per_m, result.hydrostatics) == (
        "closed-form",
        [100],
        None,
        None,
    )
    assert {notice.code for notice in result.notices} == {"wave-theory", "formula-unconfirmed"}
    assert warnings(client.wave_loads(**CONCEPT, cuts_x_m=[50, 100])) == [("outside-range", [0])]


def test_offsets_give_it_the_main_dimensions(client):
    dimensions = {"hull": {"length_m": 100, "breadth_m": 16, "block_coefficient": 1}, "loading": {"draught_m": 5}}
    for loading in ({}, {"masses": None, "draught_m": 5}):
        np.testing.assert_allclose(
            moments(client, barge(loading=loading, theory="closed-form")),
            moments(client, CONCEPT | dimensions),
            rtol=1e-6,
        )


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"theory": "strip"}, "hull.offsets", "required for strip theory"),
        ({"flexible": True}, "hull.offsets", "required"),
        ({"hull": {"length_m": 200, "breadth_m": 32}}, "hull.block_coefficient", "required"),
        ({"loading": {}}, "loading.draught_m", "required"),
        ({"points": {"x_m": 0, "y_m": 0, "z_m": 0}}, "points", "no motions"),
    ],
)
def test_what_it_cannot_give_is_refused(client, fields, field, words):
    assert_refused(client.wave_loads, CONCEPT | fields, field, words)
