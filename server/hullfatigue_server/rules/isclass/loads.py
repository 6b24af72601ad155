"""Ore pressure and shear (2.6), and the balance of the global model (2.7.1)."""

import numpy as np
from google.protobuf.message import Message

from hullfatigue.v1.isclass_loads_pb2 import (
    IsclassModelBalanceResponse,
    IsclassOreLoadsResponse,
)
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE, POSITIVE, Allowed, between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.points import Points
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.spectral.reading.seas import HEADING_DEG
from hullfatigue_server.rules.isclass import EDITION

DENSITY_T_PER_M3 = between(0.01, 25)  # refuses kg/m^3
ACCELERATIONS = ("acceleration_x_m_s2", "acceleration_y_m_s2", "acceleration_z_m_s2")
_DYNAMIC_FIELDS = (*ACCELERATIONS, "centroid_x_m", "centroid_y_m")
_REPOSE_ANGLE_DEG = 35.0
_VERTICAL_DEG = 90.0
ROUNDING_M = 0.01  # of the coordinates of a model's nodes
_ROUNDING_DEG = 0.01  # of angles from a model's element normals
_HEAD_SEA_LIMIT, _OTHER_SEA_LIMIT = 0.01, 0.02


def pressure_coefficient(plate_angle_deg: Floats, repose_angle_deg: float) -> Floats:
    """K_C (2.6.1). Plating that faces down carries no weight."""
    alpha, psi = np.radians(plate_angle_deg), np.radians(repose_angle_deg)
    coefficient = np.cos(alpha) ** 2 + (1 - np.sin(psi)) * np.sin(alpha) ** 2
    return np.where(plate_angle_deg > _VERTICAL_DEG + _ROUNDING_DEG, 0, coefficient)


def shear_coefficient(plate_angle_deg: Floats, repose_angle_deg: float) -> Floats:
    """(1 - K_C) / tan(alpha) of 2.6.3(2) and (3), in a form that has no 0 / 0 at the inner bottom."""
    alpha, psi = np.radians(plate_angle_deg), np.radians(repose_angle_deg)
    coefficient: Floats = np.sin(alpha) * np.cos(alpha) * np.sin(psi)
    return coefficient


def friction_accelerations(
    a_x: float, a_y: float, plate_angle_deg: Floats, direction_deg: Floats
) -> tuple[Floats, Floats]:
    """What multiplies -0.75 rho (z_C - z) in 2.6.3(5). Its angles are signed, from the plating's line to x and y."""
    alpha, alpha_x, alpha_y = np.radians([plate_angle_deg, -direction_deg, _VERTICAL_DEG - direction_deg])
    along = (a_x * np.cos(alpha_x) + a_y * np.cos(alpha_y)) * np.cos(alpha)
    return along, a_x * np.sin(alpha_x) + a_y * np.sin(alpha_y)


def ore_loads(request: Fields) -> IsclassOreLoadsResponse:
    call, response = request.call, IsclassOreLoadsResponse()
    density = request.number("cargo_density_t_per_m3", DENSITY_T_PER_M3)
    repose_deg = request.number("repose_angle_deg", between(0, 90), _REPOSE_ANGLE_DEG)
    bottom_m = request.number("double_bottom_height_m", NON_NEGATIVE)
    dynamic = any(map(request.has, _DYNAMIC_FIELDS))
    wanted = {"cargo_height_m": NON_NEGATIVE, "z_m": FINITE, "plate_angle_deg": between(0, 180)}
    wanted |= {name: FINITE for name in ("x_m", "y_m") if dynamic or request.has(name)}
    wanted |= {name: between(-360, 360) for name in ("plate_direction_deg",) if request.has(name)}
    points = _read_columns(request, response, wanted, results=8)
    angle_deg, surface_m = points["plate_angle_deg"], bottom_m + points["cargo_height_m"]
    message = "The point is below the inner bottom, where no ore acts. Check that z_m is from the baseline."
    call.warn("outside-range", message, points["z_m"] < bottom_m - ROUNDING_M)

    request.check_degrees("plate_angle_deg", angle_deg)
    request.compare("The highest `cargo_height_m`", points["cargo_height_m"].max(), plausible.CARGO_HEIGHT)
    depth_m = np.maximum(surface_m - points["z_m"], 0)
    message = (
        "Plating under the ore faces downward, and so gets no load. `plate_angle_deg` is from the horizontal: a hopper "
        "that is 125 degrees from the inner bottom has 55."
    )
    call.warn("implausible", message, (angle_deg > _VERTICAL_DEG + _ROUNDING_DEG) & (depth_m > 0))
    sloping = (angle_deg > _ROUNDING_DEG) & (angle_deg < _VERTICAL_DEG - _ROUNDING_DEG)
    k_c = pressure_coefficient(angle_deg, repose_deg)
    k_shear = np.where(sloping, shear_coefficient(angle_deg, repose_deg), 0)
    call.put(response.static_pressure_kpa, density * GRAVITY_M_S2 * k_c * depth_m)
    call.put(response.static_shear_kpa, density * GRAVITY_M_S2 * k_shear * depth_m)
    if dynamic:
        a_x, a_y, a_z, x_g, y_g = (request.number(name, FINITE) for name in _DYNAMIC_FIELDS)
        inertia = 0.25 * a_x * (x_g - points["x_m"]) + 0.25 * a_y * (y_g - points["y_m"]) + k_c * a_z * depth_m
        call.put(response.dynamic_pressure_kpa, np.where(points["z_m"] <= surface_m, density * inertia, 0))
        call.put(response.dynamic_shear_kpa, density * a_z * k_shear * depth_m)
        _put_friction(request, response, points, sloping, -0.75 * density * depth_m, (a_x, a_y))
    elif unused := [name for name in ("x_m", "y_m", "plate_direction_deg") if name in points]:
        call.note(
            "input-unused", f"Static loads do not depend on {', '.join(unused)}. Dynamic ones need accelerations."
        )
    call.trace("psi", "angle of repose", repose_deg, unit="degrees", clause="2.6.1")
    call.trace("K_C", "pressure coefficient", k_c, clause="2.6.1")
    call.trace("z_C", "height of the ore's surface", surface_m, unit="m", clause="2.6.1")
    return call.finish(response, method="isclass-ore-loads", edition=EDITION)


def _put_friction(
    request: Fields,
    response: IsclassOreLoadsResponse,
    points: dict[str, Floats],
    sloping: Flags,
    kpa_per_m_s2: Floats,
    accelerations: tuple[float, float],
) -> None:
    """2.6.3(4) and (5): the three quarters of the horizontal inertia force that the pressure leaves."""
    angle_deg = points["plate_angle_deg"]
    if sloping.any() and "plate_direction_deg" not in points:
        raise request.invalid("plate_direction_deg", "is required for the friction on sloping plating")
    direction_deg = points.get("plate_direction_deg", np.zeros_like(angle_deg))
    along, across = friction_accelerations(*accelerations, angle_deg, direction_deg)
    for field, plating, acceleration in (
        (response.bottom_shear_x_kpa, angle_deg <= _ROUNDING_DEG, accelerations[0]),
        (response.bottom_shear_y_kpa, angle_deg <= _ROUNDING_DEG, accelerations[1]),
        (response.friction_along_kpa, sloping, along),
        (response.friction_across_kpa, sloping, across),
    ):
        request.call.put(field, np.where(plating, kpa_per_m_s2 * acceleration, 0) + 0.0)  # no negative zero


def model_balance(request: Fields) -> IsclassModelBalanceResponse:
    call, response = request.call, IsclassModelBalanceResponse()
    weight_kn = request.number("displacement_t", POSITIVE) * GRAVITY_M_S2
    wanted = {"heading_deg": HEADING_DEG, "force_x_kn": FINITE, "force_y_kn": FINITE, "force_z_kn": FINITE}
    heading_deg, *forces_kn = _read_columns(request, response, wanted, results=3).values()

    shares = np.abs(np.column_stack(forces_kn)) / weight_kn
    off_following_deg = np.abs((heading_deg + 180) % 360 - 180)
    following, head = off_following_deg <= _ROUNDING_DEG, off_following_deg >= 180 - _ROUNDING_DEG
    limits = np.where(head | following, _HEAD_SEA_LIMIT, _OTHER_SEA_LIMIT)
    call.note("default-assumed", "2.7.1 gives no limit for a following sea. That of a head sea was used.", following)

    call.put(response.imbalance, shares.max(axis=1))
    call.put(response.tolerance, limits)
    call.put(response.passes, shares.max(axis=1) <= limits)
    call.trace("W", "weight of the displacement", weight_kn, unit="kN", clause="2.7.1")
    call.trace("F/W", "unbalanced force along x, y and z, over the weight", shares, clause="2.7.1")
    return call.finish(response, method="isclass-model-balance", edition=EDITION)


def _read_columns(request: Fields, response: Message, wanted: dict[str, Allowed], results: int) -> dict[str, Floats]:
    points = Points(request, response, tuple(wanted), results)
    return {name: points.read(name, allowed) for name, allowed in wanted.items()}
