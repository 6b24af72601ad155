import numpy as np
import pytest

from tests.methods.hull.ships import RHO, G, barge, block, container, offsets_of, prism, wigley
from tests.results import assert_refused, notices, warnings

ONE_WAVE = {"headings_deg": 180, "frequencies_rad_s": 0.5}
BOX = [(0, 0), (8, 0), (8, 9)]


def at_rest(client, request):
    return client.wave_loads(**request | ONE_WAVE)


def test_a_barge_floats_by_archimedes(either):
    result = at_rest(either, barge())
    assert warnings(result) == []
    assert result.hydrostatics.to_dict() == pytest.approx(
        {
            "displacement_t": 8000 * RHO,
            "trim_deg": 0,
            "forward_draught_m": 5,
            "aft_draught_m": 5,
            "lcb_m": 50,
            "metacentric_height_m": 2.5 + 16**2 / (12 * 5) - 4.5,
            "longitudinal_metacentric_height_m": 2.5 + 100**2 / (12 * 5) - 4.5,
            "still_water_moment_knm": 0,
        },
        rel=2e-5,
        abs=1e-5,
    )


def test_a_mass_that_lies_aft_trims_it_by_the_stern(client):
    found = at_rest(client, barge(masses=block([0, 20], [100, 20], [7500 * RHO, 500 * RHO], 4.5, 5.5))).hydrostatics
    # A wedge of trim t moves the centre of buoyancy by t L / (12 T).
    trim_m = 12 * 5 * (30 * 500 / 8000) / 100
    assert (found.aft_draught_m, found.forward_draught_m) == pytest.approx((5 + trim_m / 2, 5 - trim_m / 2), rel=1e-5)
    assert found.metacentric_height_m == pytest.approx(2.5 + trim_m**2 / (24 * 5) + 16**2 / (12 * 5) - 4.5, rel=1e-5)
    assert found.trim_deg == pytest.approx(np.degrees(np.arctan(trim_m / 100)), rel=1e-4)


def test_slack_tanks_lower_gm_and_slow_the_roll(client):
    full, slack = (at_rest(client, barge(loading={"free_surface_moment_tm": each})) for each in (0, 8200))
    heights_m = [each.hydrostatics.metacentric_height_m for each in (full, slack)]
    assert heights_m[0] - heights_m[1] == pytest.approx(1)
    assert slack.roll_frequency_rad_s / full.roll_frequency_rad_s == pytest.approx(
        (heights_m[1] / heights_m[0]) ** 0.5, rel=0.02
    )


def test_a_load_amidships_makes_it_sag_as_a_beam(client):
    masses = block([0, 40], [100, 60], [6000 * RHO, 2000 * RHO], 4.5, 5.5)
    result = at_rest(client, barge(masses=masses, cuts_x_m=[0, 25, 40, 50, 60, 100]))
    lift_kn_per_m = G * 20 * RHO
    np.testing.assert_allclose(result.still_water_shear_kn / lift_kn_per_m, [0, -25, -40, 0, 40, 0], atol=1e-6)
    np.testing.assert_allclose(
        result.still_water_moment_knm / lift_kn_per_m, [0, -312.5, -800, -1000, -800, 0], atol=1e-5
    )
    assert result.hydrostatics.still_water_moment_knm == pytest.approx(-1000 * lift_kn_per_m)
    curves = result.still_water
    assert (curves.weight_kn_per_m.max(), curves.buoyancy_kn_per_m.max()) == pytest.approx(
        (G * 160 * RHO, G * 80 * RHO)
    )


def test_a_wigley_hull_has_its_known_volume_and_stability(client):
    found = at_rest(client, wigley()).hydrostatics
    assert (found.aft_draught_m, found.forward_draught_m) == pytest.approx((10, 10), rel=2e-3)
    assert found.metacentric_height_m == pytest.approx(5 / 8 * 10 + 3 / 35 * 20**2 / 10 - 7, rel=5e-3)


@pytest.mark.parametrize(
    ("points", "area_m2"),
    [
        ([(8, 0), (8, 9)], 80),
        (BOX[::-1], 80),
        ([*BOX, (0, 9.3)], 80),
        ([(0, 0), (0, 1), (8, 1), (8, 1), (8, 9)], 64),
        ([(0, 0), (2, 0), (2, 2), (0, 2), (0, 3), (8, 3), (8, 9)], 40),
        ([(0, 7), (3, 7), (3, 0), (8, 0), (8, 9)], 50),
    ],
    ids=["no keel point", "downward", "with a deck", "above the baseline", "a bulb and a gap", "a dry tunnel"],
)
def test_a_section_of_any_shape_has_the_area_of_its_polygon(client, points, area_m2):
    request = barge({"offsets": prism(points)}, {"draught_m": 5}, {"mass_t": 100 * area_m2 * RHO})
    result = client.wave_loads(**request, headings_deg=[45, 90], frequencies_rad_s=0.03)
    assert result.hydrostatics.displacement_t == pytest.approx(100 * area_m2 * RHO)
    np.testing.assert_allclose(result.heave_m_per_m, 1, atol=2e-3)


def test_a_parallel_midbody_needs_only_its_ends(client):
    x_m = np.array([0, 5, 10, 15, 85, 90, 95, 100])
    half_breadths_m = 8 * (1 - 0.6 * (np.maximum(abs(x_m - 50) - 35, 0) / 15) ** 3)
    offsets = offsets_of({x: [(0, 0), (y, 0), (y, 9)] for x, y in zip(x_m, half_breadths_m, strict=True)})
    result = at_rest(client, barge({"offsets": offsets}, {"draught_m": 5}))
    assert result.hydrostatics.displacement_t == pytest.approx(RHO * 80 * (100 - 2 * 0.6 * 15 / 4), rel=1e-4)


def test_a_step_between_far_stations_is_joined_by_straight_lines(client):
    skeg = [(0, 3), (8, 3), (8, 9)]
    offsets = offsets_of({0: [(0, 3.1), *skeg[1:]], 20: skeg, 20.1: BOX, 100: [(0, 0.1), *BOX[1:]]})
    result = at_rest(client, barge({"offsets": offsets}, {"draught_m": 5}))
    assert result.hydrostatics.displacement_t == pytest.approx(RHO * (20 * 31.6 + 0.1 * 56 + 79.9 * 79.6), rel=2e-3)
    assert any("straight lines" in notice.message for notice in result.notices)


@pytest.mark.parametrize(
    ("masses", "count"),
    [({"mass_t": 8200 * 1.009}, 0), ({"mass_t": 8200 * 1.012}, 1), ({"aft_x_m": 0.18}, 0), ({"aft_x_m": 0.24}, 1)],
)
def test_a_given_draught_is_checked_against_the_masses(client, masses, count):
    result = at_rest(client, barge(loading={"draught_m": 5}, masses=masses))
    assert warnings(result) == [("hydrostatic-imbalance", [])] * count
    np.testing.assert_allclose(result.still_water_moment_knm[[0, -1]], 0, atol=1e-5)


def test_the_booklet_is_checked_by_each_tolerance(client):
    booklet = {"displacement_t": 8250, "aft_draught_m": 5.009, "metacentric_height_m": 2.3, "trim_deg": 0.09}
    assert warnings(at_rest(client, barge(loading={"booklet": booklet}))) == []
    for name, value in {
        "displacement_t": 8300,
        "aft_draught_m": 5.02,
        "metacentric_height_m": 2.35,
        "trim_deg": 0.11,
    }.items():
        (notice,) = (
            n
            for n in at_rest(client, barge(loading={"booklet": booklet | {name: value}})).notices
            if n.severity == "warning"
        )
        assert (notice.code, f"`{name}`" in notice.message) == ("hydrostatic-imbalance", True)


def test_offsets_that_end_at_the_waterline_are_continued(client):
    result = at_rest(client, barge({"offsets": prism([(0, 0), (8, 0), (8, 4.9)])}))
    assert result.hydrostatics.aft_draught_m == pytest.approx(5)
    assert (warnings(result), ("default-assumed", []) in notices(result)) == ([], True)


def with_station(points):
    return {"offsets": offsets_of({0: BOX, 37.5: points, 100: BOX})}


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        (barge(masses={"z_m": 7}), "loading.masses", "unstable: GM is -0.233 m"),
        (barge(loading={"free_surface_moment_tm": 20_000}), "loading.masses", "unstable"),
        (barge(masses={"mass_t": 16_000}), "loading.masses", "does not float: the station at x = .* ends at z = 9 m"),
        (barge({"offsets": prism([*BOX, (0, 9)])}, masses={"mass_t": 16_000}), "loading.masses", "does not float"),
        (barge(masses={"fore_x_m": 40}), "loading.masses", "does not float: the station at x = 0 m"),
        (
            barge(with_station([(0, 0), (8, 0), (8, 3)]), {"draught_m": 5}),
            "loading.draught_m",
            "x = 37.5 m ends at z = 3 m",
        ),
        (barge({"offsets": prism([(0, 6), (8, 6), (8, 9)])}, {"draught_m": 5}), "loading.draught_m", "no waterplane"),
        (barge(with_station([(0, 0), (8, 4), (8, 0), (3, 6), (8, 9)])), "hull.offsets", "x = 37.5 m crosses itself"),
        (barge(with_station([(0, 0), (8, 0), (8, 6), (8, 3), (8, 9)])), "hull.offsets", "x = 37.5 m crosses itself"),
        (barge(with_station([(0, 0), (-8, 0), (8, 9)])), "hull.offsets.y_m", "x = 37.5 m"),
        (barge({"offsets": offsets_of({0: BOX})}), "hull.offsets", "two stations"),
        (barge({"offsets": prism(BOX) | {"y_m": [0, 8]}}), "hull.offsets.y_m", "has 2 values"),
        (barge({"offsets": prism(BOX, 100_000)}), "hull.offsets.x_m[3]", "in m"),
        (barge(masses={"aft_x_m": 100, "fore_x_m": 0}), "loading.masses.fore_x_m[0]", "less than aft_x_m"),
        (barge(masses={"aft_x_m": [0, 50], "fore_x_m": [50, 100]}), "loading.masses.mass_t", "has 1 values"),
        (barge(loading={"masses": None, "draught_m": 5}), "loading.masses", "closed-form"),
        (barge(loading={"draught_m": 5, "aft_draught_m": 5}), "loading.draught_m", "not both"),
        (barge(loading={"aft_draught_m": 5}), "loading.forward_draught_m", "required"),
        (barge(cuts_x_m=[50, -50]), "cuts_x_m[1]", "outside the ship"),
        (barge(flexible=True), "hull.girder", "required"),
        (container(flexible=True, theory="panel"), "theory", "rigid"),
    ],
)
def test_what_cannot_be_a_ship_is_refused(client, request_, field, words):
    assert_refused(client.wave_loads, request_, field, words)
