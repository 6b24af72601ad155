"""Pressure of a liquid on the boundary of its tank (2.4)."""

import math

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.v1.isclass_loads_pb2 import IsclassTankPressureResponse
from hullfatigue_server.calls.allowed import FINITE
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.points import Points
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.rules.isclass import EDITION
from hullfatigue_server.rules.isclass.loads import ACCELERATIONS, DENSITY_T_PER_M3, ROUNDING_M

_AXES = ("x_m", "y_m", "z_m")
_MOST_CASE_AXES = 6
_FEWEST_CORNERS_OF_A_TANK = 4
_OUTSIDE_BY = 0.05  # of the tank's size, which leaves room for plating around the liquid


def signed_pressures_kpa(density: float, accelerations_m_s2: AnyArray, from_reference_m: Floats) -> AnyArray:
    """-rho a . (x - x_ref), as [point, ...] for accelerations of [..., 3]. It is 2.4.1 about a fixed point."""
    x, y, z = (np.multiply.outer(from_reference_m[:, axis], accelerations_m_s2[..., axis]) for axis in range(3))
    return np.asarray(0.0 - density * (x + y + z))


def tank_pressure(request: Fields) -> IsclassTankPressureResponse:
    call, response = request.call, IsclassTankPressureResponse()
    density = request.number("liquid_density_t_per_m3", DENSITY_T_PER_M3)
    accelerations_m_s2 = _read_accelerations(request)
    points = Points(request, response, _AXES, results_each=1 + 2 * math.prod(accelerations_m_s2.shape[:-1]))
    points_m = np.column_stack([points.read(name, FINITE) for name in _AXES])
    corners_m = np.atleast_2d(request.array("tank_corners_m", FINITE))
    if corners_m.shape[1:] != (3,) or not corners_m.size:
        raise request.invalid("tank_corners_m", f"has shape {list(corners_m.shape)}; give x, y and z of each corner")
    lowest_m, highest_m = corners_m.min(axis=0), corners_m.max(axis=0)
    if len(corners_m) >= _FEWEST_CORNERS_OF_A_TANK:
        margin_m = np.where(highest_m > lowest_m, _OUTSIDE_BY * (highest_m - lowest_m), np.inf)
        outside = ((points_m < lowest_m - margin_m) | (points_m > highest_m + margin_m)).any(axis=1)
        call.warn("inputs-disagree", "The point lies outside `tank_corners_m`. Check the units and axes.", outside)

    reference_m = _read_reference_m(request, np.append((lowest_m + highest_m)[:2] / 2, highest_m[2]))
    call.put(response.dynamic_pressure_kpa, signed_pressures_kpa(density, accelerations_m_s2, points_m - reference_m))
    call.put(response.dynamic_reference_point_m, reference_m)
    if not request.has("accelerations_m_s2"):
        _put_rule_pressure(request, response, density, accelerations_m_s2, points_m, corners_m)
    return call.finish(response, method="isclass-tank-pressure", edition=EDITION)


def _read_accelerations(request: Fields) -> AnyArray:
    if not request.has("accelerations_m_s2"):
        return np.array([request.number(name, FINITE) for name in ACCELERATIONS])
    for name in filter(request.has, ACCELERATIONS):
        raise request.invalid(name, "is given beside accelerations_m_s2; give one or the other")
    values, unusual = request.screened("accelerations_m_s2", FINITE, may_be_complex=True)
    if values.shape[-1:] != (3,) or not values.size or values.ndim > _MOST_CASE_AXES + 1:
        problem = f"has shape {list(values.shape)}; give x, y and z on the last axis, as in [load case, 3]"
        raise request.invalid("accelerations_m_s2", problem)
    if unusual is not None:
        request.warn_unusual("accelerations_m_s2", None)
    return values


def _read_reference_m(request: Fields, default_m: Floats) -> Floats:
    if not request.has("reference_point_m"):
        return default_m
    reference_m = request.array("reference_point_m", FINITE)
    if reference_m.shape != (3,):
        raise request.invalid("reference_point_m", f"has shape {list(reference_m.shape)}; give x, y and z")
    return reference_m.copy()


def _put_rule_pressure(
    request: Fields,
    response: IsclassTankPressureResponse,
    density: float,
    acceleration_m_s2: Floats,
    points_m: Floats,
    corners_m: Floats,
) -> None:
    """From the corner that lies farthest along the acceleration (2.4.1)."""
    call, magnitude = request.call, float(np.linalg.norm(acceleration_m_s2))
    direction = acceleration_m_s2 / (magnitude or 1)
    reference_m = corners_m[np.argmax(corners_m @ direction)].copy()
    head_m = signed_pressures_kpa(1, direction, points_m - reference_m)
    message = "The point lies beyond the reference point, outside the liquid. Its `pressure_kpa` is 0."
    call.warn("outside-range", message, head_m < -ROUNDING_M)
    if acceleration_m_s2[2] < 0:
        message = (
            "The acceleration is downward, so `pressure_kpa` rises from the bottom of the tank. To add to a static "
            "pressure, or to make an RAO, use `dynamic_pressure_kpa`."
        )
        call.note("pressure-unsigned", message)
    call.put(response.pressure_kpa, density * np.maximum(head_m, 0) * magnitude)
    call.put(response.reference_point_m, reference_m)
    call.trace("a", "combined acceleration", magnitude, unit="m/s^2", clause="2.4.1")
    call.trace("h", "distance from the reference point, along the acceleration", head_m, unit="m", clause="2.4.1")
