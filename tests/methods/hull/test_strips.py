import numpy as np
import pytest

import hullfatigue
from benchmarks import numpy_strips
from hullfatigue_server.methods.hull.calculation.wet_hull import SECTION_TABLES
from tests.methods.hull import ships
from tests.methods.hull.ships import LOADS, MOTIONS, RHO, G, barge, container, cylinder, error, wigley
from tests.results import notices, warnings

# A heaving half cylinder: wave number times radius, and added mass and damping over those of its displacement.
SEMICIRCLE = [(0.5, 0.645, 0.812), (1, 0.605, 0.396), (1.82, 0.706, 0.147)]
WAVES = {"headings_deg": np.arange(0, 181, 30), "frequencies_rad_s": np.linspace(0.25, 1.6, 19)}


@pytest.fixture
def new_tables(instruction_set):
    SECTION_TABLES.clear()
    yield
    SECTION_TABLES.clear()


@pytest.mark.usefixtures("new_tables")
@pytest.mark.parametrize(("number", "added", "damping"), SEMICIRCLE)
def test_a_semicircle_has_its_added_mass_and_damping(client, number, added, damping):
    # The last is the first irregular frequency. The force follows from the damping, by Haskind's relation.
    frequency, mass = np.sqrt(number * G / 8), RHO * np.pi * 8**2 / 2
    result = client.wave_loads(**cylinder(), headings_deg=90, frequencies_rad_s=frequency)
    impedance = RHO * G * 16 - frequency**2 * mass * (1 + added - 1j * damping)
    assert abs(result.heave_m_per_m[0, 0]) == pytest.approx(
        G * np.sqrt(RHO * mass * damping) / abs(impedance), rel=0.01
    )
    (table,) = (entry[0] for entry in SECTION_TABLES._entries.values())
    found = table.added_masses(number / 8)[0, 0] * RHO / mass
    assert (found.real, -found.imag) == pytest.approx((added, damping), rel=0.01)


@pytest.mark.usefixtures("new_tables")
@pytest.mark.parametrize(
    ("request_", "draught_m", "tolerance"),
    [
        (container(speed_knots=0), 12.5, 0.01),
        (container(speed_knots=22), 12.5, 0.01),
        (container(loading=ships.container_loading("ballast")), 7.5, 0.02),
        (barge({"transom": True}, speed_knots=10), 5, 0.03),
        (barge(speed_knots=10), 5, 0.03),
    ],
    ids=["at rest", "at speed", "ballast", "barge with a transom", "barge"],
)
def test_it_agrees_with_a_separate_calculation_in_numpy(client, request_, draught_m, tolerance):
    hull, loading = request_["hull"], request_["loading"] | {"draught_m": draught_m}
    waves = WAVES | {
        "speed_knots": request_["speed_knots"],
        "cuts_x_m": np.array([0.2, 0.5, 0.7]) * hull.get("length_m", 100),
    }
    found = client.wave_loads(hull=hull, loading=loading, **waves)
    sections = numpy_strips.solve_sections(hull["offsets"] | {"draught_m": draught_m})
    masses = {"vertical_radius_m": 0} | loading["masses"]
    options = {"neutral_axis_m": hull["neutral_axis_m"], "transom": hull.get("transom", False)}
    for name, expected in numpy_strips.wave_loads(sections, masses, **waves, **options).items():
        # The separate calculation has a barge's ends half a cell off, which shows in surge alone.
        if name != "surge_m_per_m" or "length_m" in hull:
            assert error(getattr(found, name), expected) < tolerance, name


def test_a_barge_surges_by_the_pressure_on_its_ends(client):
    frequencies = WAVES["frequencies_rad_s"]
    number = frequencies**2 / G
    found = client.wave_loads(**barge(speed_knots=10, headings_deg=0, frequencies_rad_s=frequencies)).surge_m_per_m[0]
    force = RHO * G * 16 * (1 - np.exp(-5 * number)) / number * 2j * np.sin(50 * number)
    np.testing.assert_allclose(found, -force / (8000 * RHO * (frequencies - number * 10 * 1852 / 3600) ** 2), rtol=1e-6)


@pytest.mark.parametrize("flexible", [False, True])
@pytest.mark.parametrize(
    "loading", [{}, {"aft_draught_m": 13.5, "forward_draught_m": 11}], ids=["afloat", "out of balance"]
)
def test_the_loads_close_at_both_ends(client, flexible, loading):
    hull, loading = ships.container_hull(transom=True), ships.container_loading(**loading)
    result = client.wave_loads(**container(hull=hull, loading=loading, flexible=flexible, cuts_x_m=[-5, 130, 267.5]))
    for name in LOADS:
        loads = np.abs(getattr(result, name))
        assert loads[[0, 2]].max() < 1e-9 * loads.max(), name


@pytest.mark.parametrize("name", ["full-load", "ballast"])
def test_in_a_very_long_wave_the_ship_moves_with_the_water(client, name):
    headings, number = np.radians([30, 90, 135, 250]), 0.02**2 / G
    request = container(loading=ships.container_loading(name, roll_damping_ratio=0), speed_knots=0)
    result = client.wave_loads(**request, headings_deg=np.degrees(headings), frequencies_rad_s=0.02)
    along, across = np.cos(headings), np.sin(headings)
    np.testing.assert_allclose(result.heave_m_per_m[:, 0], 1, atol=2e-3)
    np.testing.assert_allclose(result.surge_m_per_m[:, 0], -1j * along, atol=2e-3)
    np.testing.assert_allclose(result.sway_m_per_m[:, 0], -1j * across, atol=2e-3)
    np.testing.assert_allclose(result.pitch_rad_per_m[:, 0] / number, 1j * along, atol=1e-2)
    np.testing.assert_allclose(result.roll_rad_per_m[:, 0] / number, -1j * across, atol=2e-2)
    assert np.abs(result.vertical_moment_knm_per_m).max() < 1e-5 * RHO * G * 36 * 260**2


def test_a_shallow_barge_on_a_crest_hogs_as_it_would_on_a_frozen_wave(client):
    hull = {"offsets": ships.prism([(0, 0), (0.1, 0), (0.1, 0.2)], 1000), "neutral_axis_m": 0.05}
    request = barge(hull, masses=ships.block(0, 1000, 20 * RHO, 0.05, 0.05), cuts_x_m=500)
    result = client.wave_loads(**request, headings_deg=180, frequencies_rad_s=np.sqrt(2 * np.pi * G / 1000))
    assert result.vertical_moment_knm_per_m.item() == pytest.approx(RHO * G * 0.2 * 1000**2 / (2 * np.pi**2), rel=5e-3)


def test_a_sea_from_the_other_side_turns_the_lateral_plane(client):
    result = client.wave_loads(**container(), headings_deg=[120, 240, -120], frequencies_rad_s=[0.4, 0.9])
    for name in LOADS + MOTIONS:
        sign = 1 if name.startswith(("vertical", "surge", "heave", "pitch")) else -1
        starboard, port, again = np.moveaxis(getattr(result, name), -2, 0)
        assert max(error(sign * port, starboard), error(again, port)) < 1e-12, name


def test_a_trimmed_hull_is_a_sloping_hull_on_an_even_keel(client):
    request, slope = wigley(speed_knots=12, **WAVES), 0.008
    offsets, masses = request["hull"]["offsets"], request["loading"]["masses"]
    ends_m = np.linspace(0, 200, 51)
    spread = ships.block(ends_m[:-1], ends_m[1:], np.full(50, masses["mass_t"].sum() / 50), 7, 7)
    trimmed = client.wave_loads(
        **request | {"loading": {"masses": spread, "aft_draught_m": 10.8, "forward_draught_m": 9.2}}
    )
    raised = offsets | {"z_m": offsets["z_m"] + slope * (offsets["x_m"] - 100)}
    loading = {"masses": spread | {"z_m": 7 + slope * (ends_m[1:] - 102)}, "draught_m": 10}
    level = client.wave_loads(**request | {"hull": request["hull"] | {"offsets": raised}, "loading": loading})
    for name in ("heave_m_per_m", "roll_rad_per_m", "horizontal_moment_knm_per_m", "vertical_shear_kn_per_m"):
        assert error(getattr(trimmed, name), getattr(level, name)) < 0.01, name


def test_a_point_accelerates_as_the_rigid_ship_moves_it(either):
    points = {"names": ["bridge wing", "bow"], "x_m": [50, 250], "y_m": [18, 0], "z_m": 40}
    result = either.wave_loads(**container(points=points, include_trace=True, **WAVES))
    traced = {entry.symbol: entry.values for entry in result.trace}
    arms_m = np.array([[50, 18, 40], [250, 0, 40]]) - [result.lcg_m, 0, traced["KG"]]
    shifts, turns = np.split(np.stack([getattr(result, name) for name in MOTIONS], axis=-1), 2, axis=-1)
    frequencies = WAVES["frequencies_rad_s"]
    encounter = frequencies - np.outer(np.cos(np.radians(WAVES["headings_deg"])), frequencies**2) / G * 18 * 1852 / 3600
    expected = -(encounter[..., None] ** 2) * (shifts + np.cross(turns, arms_m[:, None, None]))
    for index, axis in enumerate("xyz"):
        assert error(getattr(result, f"acceleration_{axis}_m_s2_per_m"), expected[..., index]) < 0.01
    assert result.point_names == points["names"]


def test_the_loads_stay_finite_where_the_ship_rides_with_the_wave(client):
    riding = G / (18 * 1852 / 3600 * np.cos(np.radians(30)))
    result = client.wave_loads(**container(headings_deg=30, frequencies_rad_s=riding + np.array([-2e-3, 0, 2e-3])))
    for name in ("vertical_moment_knm_per_m", "horizontal_moment_knm_per_m"):
        before, on, after = np.abs(getattr(result, name))[:, 0].T
        assert (on < 1.05 * np.maximum(before, after)).all()
    assert any("rides with the waves" in notice.message for notice in result.notices)


def test_the_defaults_are_those_of_the_rule(client):
    result = client.wave_loads(**container())
    assert (result.theory, warnings(result), ("wave-theory", []) in notices(result)) == ("strip", [], True)
    np.testing.assert_allclose(result.frequencies_rad_s, np.linspace(0.2, 2, 37))
    np.testing.assert_allclose(result.headings_deg, np.linspace(0, 180, 13))
    np.testing.assert_allclose(result.cuts_x_m, np.linspace(0, 260, 21))


def test_a_result_depends_on_neither_threads_nor_other_waves_nor_the_cache(client):
    whole = client.wave_loads(**container(flexible=True, cuts_x_m=[60, 130]))
    SECTION_TABLES.clear()
    with hullfatigue.Client(threads=1) as alone:
        part = alone.wave_loads(
            **container(flexible=True, cuts_x_m=130, headings_deg=150, frequencies_rad_s=whole.frequencies_rad_s[::7])
        )
    for name in LOADS:
        np.testing.assert_array_equal(getattr(part, name)[0, 0], getattr(whole, name)[1, 10, ::7])


def test_the_sections_serve_other_speeds_masses_and_scantlings(client):
    SECTION_TABLES.clear()
    client.wave_loads(**barge(loading={"draught_m": 5}))
    (table,) = (entry[0] for entry in SECTION_TABLES._entries.values())
    client.wave_loads(**barge({"neutral_axis_m": 3}, {"draught_m": 5}, {"z_m": 4}, speed_knots=9))
    assert [entry[0] for entry in SECTION_TABLES._entries.values()] == [table]
    client.wave_loads(**barge(loading={"draught_m": 5.01}))
    assert SECTION_TABLES.size_bytes > 2 * table.size_bytes


@pytest.mark.parametrize(
    ("stations", "flexible", "severity"), [(11, False, "warning"), (21, False, "note"), (39, True, "warning")]
)
def test_few_stations_get_a_notice(client, stations, flexible, severity):
    request = wigley(stations=stations, flexible=flexible, headings_deg=180)
    request["hull"]["girder"] = {"bending_stiffness_knm2": 1e10, "shear_stiffness_kn": 2e7}
    request["loading"]["damping_ratio"] = 0.02
    assert [n.severity for n in client.wave_loads(**request).notices if n.code == "stations-few"] == [severity]
