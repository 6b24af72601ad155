import numpy as np
import pytest

from tests.methods.hull.ships import (
    RHO,
    G,
    barge,
    block,
    container,
    container_hull,
    container_loading,
    error,
    offsets_of,
    prism,
    wigley,
)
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
    assert any("straighter lines" in notice.message for notice in result.notices)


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


def raked(x_m):
    """The barge with its bottom rising by 6 m over 12 m at each end."""
    keels_m = np.maximum(np.abs(np.asarray(x_m) - 50) - 38, 0) / 2
    return {"offsets": offsets_of({x: [(0, z), (8, z), (8, 9)] for x, z in zip(x_m, keels_m, strict=True)})}


@pytest.mark.parametrize(
    "x_m", [[0, 12, 88, 100], *(np.linspace(0, 100, count) for count in (26, 41, 51, 401))], ids=len
)
@pytest.mark.parametrize("draught_m", [4, 4.74, 4.76, 5])
def test_the_waterline_ends_where_a_rake_leaves_the_water(client, x_m, draught_m):
    volume_m3, length_m = 16 * (76 + 2 * draught_m) * draught_m, 76 + 4 * draught_m
    result = at_rest(client, barge(raked(x_m), masses={"mass_t": RHO * volume_m3}))
    kb_m = 16 * (38 + 4 / 3 * draught_m) * draught_m**2 / volume_m3
    assert result.hydrostatics.aft_draught_m == pytest.approx(draught_m, rel=1e-3)
    assert result.hydrostatics.longitudinal_metacentric_height_m == pytest.approx(
        kb_m + 16 * length_m**3 / 12 / volume_m3 - 4.5, rel=3e-3
    )
    assert result.still_water.buoyancy_kn_per_m.min() >= 0


def test_a_dry_overhang_changes_nothing_about_a_transom(client):
    overhang = offsets_of({-3: [(0, 7), (8, 7), (8, 9)], -0.01: [(0, 7), (8, 7), (8, 9)], 0: BOX, 100: BOX})
    plain, with_overhang = (
        client.wave_loads(
            **barge({"transom": True} | hull, speed_knots=10, cuts_x_m=50, **ONE_WAVE)
        ).vertical_moment_knm_per_m
        for hull in ({}, {"offsets": overhang})
    )
    assert error(with_overhang, plain) < 0.01


@pytest.mark.parametrize(
    "request_", [barge(raked(np.linspace(0, 100, 21))), container()], ids=["barge", "container carrier"]
)
def test_nothing_jumps_as_stations_leave_the_water(client, request_):
    masses = request_["loading"]["masses"]
    loadings = (
        {"masses": masses | {"mass_t": share * masses["mass_t"]} | {"z_m": 4}} for share in np.linspace(0.2, 1, 161)
    )
    results = [client.wave_loads(**request_ | ONE_WAVE | {"loading": each}) for each in loadings]
    draughts_m = np.array([each.hydrostatics.aft_draught_m for each in results])
    moments_knm = np.array([each.largest_vertical_moment_knm_per_m.max() for each in results])
    assert np.abs(np.diff(draughts_m, 2)).max() < 0.1 * np.diff(draughts_m).mean()
    assert np.abs(np.diff(moments_knm, 2)).max() < 0.005 * moments_knm.max()


def test_rounding_is_no_crossing(client):
    heights_m = np.arange(21) * 0.1
    points = [(0, 0), *zip(1.2 + 1.17 * heights_m, heights_m, strict=True), (8, 0.1 + 0.2 + 2), (8, 2.3), (8, 9)]
    assert at_rest(
        client, barge({"offsets": prism(points)}, masses={"mass_t": 6000})
    ).hydrostatics.trim_deg == pytest.approx(0, abs=1e-6)


def changed_offsets(change):
    offsets = {key: values.copy() for key, values in container_hull()["offsets"].items()}
    change(offsets, (offsets["x_m"] == 120) & (offsets["z_m"] == 12.5))
    return container(hull=container_hull(offsets=offsets))


def shifted_masses(shift_m):
    masses = container_loading()["masses"]
    return container(loading={"masses": masses | {key: masses[key] + shift_m for key in ("aft_x_m", "fore_x_m")}})


def ledge(x_m):
    """A skeg, with a flat counter above it that dips into the water forward of 20 m."""
    z_m = 6 - x_m / 20
    return [(0, 0), (1, 0), (1, max(z_m, 2)), (8, max(z_m, 2)), (8, 9)]


@pytest.mark.parametrize(
    ("request_", "code", "words"),
    [
        (changed_offsets(lambda offsets, at: np.putmask(offsets["y_m"], at, 8.1)), "implausible", "x = 120 m"),
        (
            changed_offsets(lambda offsets, _: np.putmask(offsets["x_m"], offsets["x_m"] == 120, 12)),
            "implausible",
            "does not fit",
        ),
        (
            changed_offsets(lambda offsets, _: np.subtract(260, offsets["x_m"], offsets["x_m"])),
            "implausible",
            "x must run forward",
        ),
        (shifted_masses(12), "inputs-disagree", "same origin"),
        (shifted_masses(8), "implausible", "trim"),
        (container(hull=container_hull(aft_perpendicular_x_m=-15)), "inputs-disagree", "perpendiculars"),
        (container(hull=container_hull(neutral_axis_m=9.5 / 0.3048)), "implausible", "neutral_axis_m"),
        (container(speed_knots=42), "outside-range", "Froude"),
        (
            barge(
                {"offsets": offsets_of({x: ledge(x) for x in np.linspace(0, 100, 19)})},
                {"draught_m": 5},
                {"mass_t": 3200, "z_m": 3},
            ),
            "stations-few",
            "x = 16.6667 to 22.2222 m",
        ),
    ],
)
def test_what_looks_like_a_slip_gets_a_warning(client, request_, code, words):
    found = [(n.code, words in n.message) for n in at_rest(client, request_).notices if n.severity == "warning"]
    assert (code, True) in found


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
        (
            changed_offsets(lambda offsets, at: np.putmask(offsets["x_m"], at, 120.001)),
            "hull.offsets.x_m",
            "x = 120.001 m",
        ),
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
