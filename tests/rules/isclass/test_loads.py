"""The guidelines print no example, so these test limits, equilibrium and figures worked from the formulas."""

from itertools import product

import numpy as np
import pytest

import hullfatigue
from tests.methods.spectral.inputs import codes

CORNERS = np.array(list(product([100, 130], [-10, 10], [2, 22])), float)


def accelerations(*values):
    return {f"acceleration_{axis}_m_s2": value for axis, value in zip("xyz", values, strict=True)}


def tank(client, acceleration, points=CORNERS, **fields):
    given = dict(zip(("x_m", "y_m", "z_m"), np.transpose(points), strict=True)) | accelerations(*acceleration)
    return client.isclass_tank_pressure(**{"liquid_density_t_per_m3": 0.5, "tank_corners_m": CORNERS} | given | fields)


def test_gravity_alone_gives_the_hydrostatic_pressure(either):
    result = tank(either, (0, 0, 9.81))
    np.testing.assert_allclose(result.pressure_kpa, 0.5 * 9.81 * (22 - CORNERS[:, 2]))
    assert codes(result) == []


def test_the_reference_point_is_the_corner_that_leads(client):
    result = tank(client, (1, -2, 2), [[100, 10, 2], [130, -10, 22]], detail_names=["aft", "fore"])
    assert list(result.detail_names) == ["aft", "fore"]
    assert result.reference_point_m.tolist() == [130, -10, 22]
    np.testing.assert_allclose(result.pressure_kpa, [0.5 * (30 + 40 + 40), 0])


def test_the_pressure_on_the_walls_accelerates_the_liquid(client):
    centres = np.array([115, 0, 12]) + np.concatenate([-np.diag([15, 10, 10]), np.diag([15, 10, 10])])
    behind, ahead = tank(client, (0.7, -1.9, -3), centres).pressure_kpa.reshape(2, 3)
    np.testing.assert_allclose((behind - ahead) * [400, 600, 600], 0.5 * 12_000 * np.array([0.7, -1.9, -3]))


def test_no_pressure_without_acceleration_or_outside_the_liquid(client):
    assert not tank(client, (0, 0, 0)).pressure_kpa.any()
    result = tank(client, (0, 0, 10), [[0, 0, 5], [0, 0, 13]], tank_corners_m=[0, 0, 12])
    assert result.pressure_kpa.tolist() == [35, 0]
    assert [list(notice.detail_indices) for notice in result.notices] == [[1]]


HOLD = {"cargo_density_t_per_m3": 3, "double_bottom_height_m": 4, "cargo_height_m": 12, "z_m": 6, "plate_angle_deg": 0}
MOTION = accelerations(0.4, -1.2, 2) | {"centroid_x_m": 150, "centroid_y_m": 0, "x_m": 140, "y_m": 8}
LOADS = ("static_pressure", "static_shear", "dynamic_pressure", "dynamic_shear")
LOADS += ("bottom_shear_x", "bottom_shear_y", "friction_along", "friction_across")


def ore(client, **fields):
    result = client.isclass_ore_loads(**HOLD | MOTION | {"plate_direction_deg": 0} | fields)
    return np.array([getattr(result, f"{name}_kpa") for name in LOADS]).T


def test_ore_loads_on_each_kind_of_plating(either):
    # 10 m of ore. sin 35 = 0.573576, so K_C is 0.569818 at 60 degrees and 0.426424 at 90.
    expected = [
        [294.3, 0, 70.2, 0, -9, 27, 0, 0],
        [167.6973, 73.0941, 44.3891, 14.9020, 0, 0, -4.5, 27],
        [125.4965, 0, 35.7854, 0, 0, 0, 0, 0],
        [0, 0, 10.2, 0, 0, 0, 0, 0],
    ]
    np.testing.assert_allclose(ore(either, plate_angle_deg=[0, 60, 90, 135]), expected, atol=1e-4)


def test_no_load_above_the_ore(client):
    assert not ore(client, z_m=16.001, plate_angle_deg=[0, 45, 90]).any()


def test_ore_without_friction_presses_like_a_liquid(client):
    loads = ore(client, repose_angle_deg=0, plate_angle_deg=[0, 30, 90])
    np.testing.assert_allclose(loads[:, :2], [[3 * 9.81 * 10, 0]] * 3, atol=1e-12)


def test_pressure_and_shear_on_a_slope_carry_the_weight_above_it(client):
    angles_deg = np.array([0.1, 20, 45, 70, 89.9])
    loads = ore(client, plate_angle_deg=angles_deg, x_m=150, y_m=0)
    upward = loads[:, [0, 2]] + loads[:, [1, 3]] * np.tan(np.radians(angles_deg))[:, None]
    np.testing.assert_allclose(upward, [[3 * 9.81 * 10, 3 * 2 * 10]] * 5)


@pytest.mark.parametrize("angle_deg", [0.02, 40, 80])
def test_friction_on_any_slope_takes_three_quarters_of_the_horizontal_inertia(client, angle_deg):
    directions_deg = np.array([0, 90, 30, -125, 180])
    along, across = ore(client, plate_angle_deg=angle_deg, plate_direction_deg=directions_deg)[:, 6:].T
    per_plan_area = (along / np.cos(np.radians(angle_deg)) + 1j * across) * np.exp(1j * np.radians(directions_deg))
    np.testing.assert_allclose(per_plan_area, -0.75 * 3 * 10 * (0.4 - 1.2j))


def test_static_loads_need_no_motion(client):
    result = client.isclass_ore_loads(**HOLD | {"plate_angle_deg": [0, 60]})
    np.testing.assert_allclose(result.static_pressure_kpa, [294.3, 167.6973], atol=1e-4)
    assert (result.dynamic_pressure_kpa, codes(result)) == (None, [])
    assert codes(client.isclass_ore_loads(**HOLD, x_m=1)) == ["input-unused"]
    assert codes(client.isclass_ore_loads(**HOLD | {"z_m": 0})) == ["outside-range"]


def test_the_balance_has_one_percent_in_head_seas_and_two_in_others(either):
    result = either.isclass_model_balance(
        displacement_t=100_000,
        heading_deg=[180, -180, 150, 90, 360],
        force_x_kn=[9800, 0, 19_600, 0, 0],
        force_y_kn=[-9800, 0, 0, -19_700, 0],
        force_z_kn=[9800, -9820, 0, 0, 15_000],
    )
    np.testing.assert_allclose(result.imbalance, np.array([9800, 9820, 19_600, 19_700, 15_000]) / 981_000)
    assert result.tolerance.tolist() == [0.01, 0.01, 0.02, 0.02, 0.01]
    assert result.passes.tolist() == [True, False, True, False, False]
    assert [list(notice.detail_indices) for notice in result.notices] == [[4]]


@pytest.mark.parametrize(
    ("attempt", "field"),
    [
        (lambda client: tank(client, (0, 0, 1), liquid_density_t_per_m3=1025), "liquid_density_t_per_m3"),
        (lambda client: tank(client, (0, None, 1)), "acceleration_y_m_s2"),
        (lambda client: tank(client, (0, 0, 1), tank_corners_m=CORNERS.T), "tank_corners_m"),
        (lambda client: tank(client, (0, 0, 1), y_m=[1, 2]), "y_m"),
        (lambda client: ore(client, plate_angle_deg=50, plate_direction_deg=None), "plate_direction_deg"),
        (lambda client: ore(client, plate_angle_deg=-5), "plate_angle_deg"),
        (lambda client: ore(client, centroid_y_m=None), "centroid_y_m"),
        (lambda client: ore(client, z_m=[]), "z_m"),
        (lambda client: client.isclass_model_balance(displacement_t=1, heading_deg=0), "force_x_kn"),
    ],
)
def test_bad_input_is_refused(client, attempt, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        attempt(client)
    assert refusal.value.field == field


BOX = {
    "liquid_density_t_per_m3": 1.025,
    "tank_corners_m": [[x, y, z] for x in (0, 40) for y in (-10, 10) for z in (0, 25)],
}


def test_the_dynamic_tank_pressure_has_a_sign(either):
    downward = {"acceleration_x_m_s2": 0, "acceleration_y_m_s2": 0, "acceleration_z_m_s2": -2}
    result = either.isclass_tank_pressure(**BOX, **downward, x_m=20, y_m=0, z_m=[0, 25])
    assert result.dynamic_pressure_kpa == pytest.approx([-51.25, 0])
    assert (result.pressure_kpa, codes(result)) == (pytest.approx([0, 51.25]), ["pressure-unsigned"])


def test_the_dynamic_tank_pressure_of_many_complex_load_cases(either):
    accelerations = np.random.default_rng(4).normal(size=(12, 100, 3, 2)) @ [1, 1j]
    request = BOX | {"accelerations_m_s2": accelerations, "x_m": [0, 40], "y_m": [10, 0], "z_m": [5, 25]}
    result = either.isclass_tank_pressure(**request)
    expected = [1.025 * accelerations @ arm for arm in ([20, -10, 20], [-20, 0, 0])]
    np.testing.assert_allclose(result.dynamic_pressure_kpa, expected, atol=1e-12)
    assert (result.dynamic_reference_point_m.tolist(), result.pressure_kpa, result.notices) == ([20, 0, 25], None, [])
    assert not either.isclass_tank_pressure(**request, reference_point_m=[0, 10, 5]).dynamic_pressure_kpa[0].any()
