"""From the stresses of a finite-element model to the stress at a hot spot."""

import math

import numpy as np

from hullfatigue.v1 import hot_spot_pb2 as pb
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE, POSITIVE, THICKNESS_MM, between
from hullfatigue_server.calls.broadcast import Broadcast
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats

# On the stress at half the plate thickness from the toe (DNV CN 34.2, 5.6.4).
EXTRAPOLATION_FACTOR = 1.12

ALONG_THE_WELD = (
    "The principal stress that was discarded is far larger than the one near the weld's normal. Check that "
    "`weld_normal_deg` is across the weld, not along it. If it is, assess the stress along the weld too."
)

_DISCARDED_RATIO = 4  # in one load case; the core has a lower one for a whole RAO
_POINTS = {"factor": 1, "linear": 2, "lagrange": 4}
_MOST_FACTORS = 32
_ROUNDING = 1e-12

_ABS = "ABS 2017, A1/6.2"
_DNV = "DNV CN 34.2, 5.6"
_CSR = "CSR-BC Ch. 7, Sec. 4"


def extrapolated_mpa(near_mpa: Floats, far_mpa: Floats, near_distance: float) -> Floats:
    """A line through two points, at distance 0. Their spacing is the unit of distance."""
    return near_mpa + (near_mpa - far_mpa) * near_distance


def lagrange_mpa(at_mm: Floats, distances_mm: Floats, stresses_mpa: Floats) -> Floats:
    """The polynomial through the points on the last axis (ABS 2017, A1/6.2.2)."""
    points = np.moveaxis(distances_mm, -1, 0)
    total = np.zeros(())
    for index, own in enumerate(points):
        weight = math.prod((at_mm - other) / (own - other) for other in np.delete(points, index, axis=0))
        total = total + weight * stresses_mpa[..., index]
    return total


def hot_spot_stress(request: Fields) -> pb.HotSpotStressResponse:
    response, arrays = pb.HotSpotStressResponse(), Broadcast(request)
    scheme = request.choice("extrapolation")
    stresses_mpa = arrays.read("stresses_mpa", FINITE, (_POINTS[scheme],), may_be_complex=True)
    if scheme == "lagrange":
        near_mpa, far_mpa = _interpolated_mpa(arrays, stresses_mpa)
    else:
        for name in filter(request.has, ("distances_mm", "thickness_mm")):
            problem = f"plays no part in '{scheme}', whose points are fixed at t/2 and 3t/2"
            raise request.invalid(name, f"{problem}; leave it out, or use 'lagrange'")
        arrays.settle(values_each=1, operations_each=10)
        near_mpa, far_mpa = stresses_mpa[..., 0], stresses_mpa[..., -1]
    if scheme == "factor":
        stress_mpa, clause = EXTRAPOLATION_FACTOR * near_mpa, f"{_DNV}.4"
    else:
        stress_mpa, clause = extrapolated_mpa(near_mpa, far_mpa, 0.5), f"{_ABS}.4"
    arrays.put(response.stress_mpa, stress_mpa)
    arrays.trace("S_0", "hot-spot stress", stress_mpa, unit="MPa", clause=clause)
    return arrays.finish(response, method="hot-spot-stress", edition=clause)


def _interpolated_mpa(arrays: Broadcast, stresses_mpa: Floats) -> tuple[Floats, Floats]:
    distances_mm = arrays.read("distances_mm", NON_NEGATIVE, (4,))
    thickness_mm = arrays.read("thickness_mm", THICKNESS_MM)
    arrays.settle(values_each=3, operations_each=200)
    out_of_order = np.asarray((np.diff(distances_mm) <= 0).any(axis=-1))
    arrays.refuse("distances_mm", "they do not increase; list four points from the toe outwards", out_of_order)
    near_mm, far_mm = 0.5 * thickness_mm, 1.5 * thickness_mm
    outside = (near_mm < distances_mm[..., 0] * (1 - _ROUNDING)) | (far_mm > distances_mm[..., -1] * (1 + _ROUNDING))
    message = "t/2 or 3t/2 is outside the four points, so the cubic was extrapolated. Use elements of size t."
    arrays.warn("outside-range", message, outside)
    near_mpa, far_mpa = (lagrange_mpa(at_mm, distances_mm, stresses_mpa) for at_mm in (near_mm, far_mm))
    arrays.trace("S_L", "stress at t/2", near_mpa, unit="MPa", clause=f"{_ABS}.2")
    arrays.trace("S_R", "stress at 3t/2", far_mpa, unit="MPa", clause=f"{_ABS}.3")
    return near_mpa, far_mpa


def principal_stress(request: Fields) -> pb.PrincipalStressResponse:
    response, arrays = pb.PrincipalStressResponse(), Broadcast(request)
    sx, sy, txy = (arrays.read(name, FINITE) for name in ("sx_mpa", "sy_mpa", "txy_mpa"))
    normal_deg = arrays.read("weld_normal_deg", between(-360, 360)) if request.has("weld_normal_deg") else None
    arrays.settle(values_each=2, operations_each=200)

    centre, radius = (sx + sy) / 2, np.hypot((sx - sy) / 2, txy)
    first_deg = np.degrees(np.arctan2(txy, (sx - sy) / 2)) / 2
    takes_first = centre >= 0
    if normal_deg is not None:
        # Under equal principal stresses every direction is principal.
        first_deg = np.where(radius > 0, first_deg, normal_deg)
        alignment = np.cos(2 * np.radians(first_deg - normal_deg))
        # Where both are at 45 degrees, the larger governs (5.6.7).
        takes_first = np.where(np.abs(alignment) <= _ROUNDING, takes_first, alignment > 0)
    direction_deg = np.where(takes_first, first_deg, first_deg + 90)

    stress_mpa = np.where(takes_first, centre + radius, centre - radius)
    arrays.warn("stress-discarded", ALONG_THE_WELD, np.abs(centre) + radius > _DISCARDED_RATIO * np.abs(stress_mpa))
    arrays.put(response.stress_mpa, stress_mpa)
    arrays.put(response.direction_deg, 90 - (90 - direction_deg) % 180)
    arrays.trace("P_1", "first principal stress", centre + radius, unit="MPa", clause=f"{_DNV}.1")
    arrays.trace("P_2", "second principal stress", centre - radius, unit="MPa", clause=f"{_DNV}.1")
    return arrays.finish(response, method="principal-stress", edition=f"{_DNV}.1")


def nominal_stress(request: Fields) -> pb.NominalStressResponse:
    response, arrays = pb.NominalStressResponse(), Broadcast(request)
    stresses_mpa = arrays.read("stresses_mpa", FINITE, (2,), may_be_complex=True)
    arrays.settle(values_each=1, operations_each=10)
    stress_mpa = extrapolated_mpa(stresses_mpa[..., 0], stresses_mpa[..., 1], 1.5)
    arrays.put(response.stress_mpa, stress_mpa)
    arrays.trace("sigma_nominal", "nominal stress at the hot spot", stress_mpa, unit="MPa", clause=_CSR)
    return arrays.finish(response, method="nominal-stress", edition=_CSR)


def stress_concentration(request: Fields) -> pb.StressConcentrationResponse:
    response, arrays = pb.StressConcentrationResponse(), Broadcast(request)
    has_stresses = request.has("hot_spot_stress_mpa") or request.has("nominal_stress_mpa")
    if not has_stresses and not request.has("factors"):
        raise request.invalid("factors", "is required, unless you give hot_spot_stress_mpa and nominal_stress_mpa")
    stresses = [arrays.read(name, FINITE) for name in ("hot_spot_stress_mpa", "nominal_stress_mpa") if has_stresses]
    scf = _product_of_factors(arrays) if request.has("factors") else np.ones(())
    arrays.settle(values_each=1, operations_each=10)
    if stresses:
        hot_spot_mpa, nominal_mpa = stresses
        arrays.refuse("nominal_stress_mpa", "it is 0; take a load case that stresses the detail", nominal_mpa == 0)
        ratio = hot_spot_mpa / nominal_mpa
        problem = "its sign differs from the nominal stress's; take both in the same direction and load case"
        arrays.refuse("hot_spot_stress_mpa", problem, ratio < 0)
        arrays.trace("K_g", "hot-spot stress over nominal stress", ratio, clause=_CSR)
        scf = scf * ratio
    arrays.warn("implausible", plausible.SCF.complaint("The SCF"), plausible.SCF.excludes(scf))
    arrays.put(response.scf, scf)
    arrays.trace("K", "stress concentration factor", scf, clause=_CSR)
    return arrays.finish(response, method="stress-concentration", edition=_CSR)


def _product_of_factors(arrays: Broadcast) -> Floats:
    each = arrays.request.unchecked_array("factors").shape[-1:]
    factors = np.atleast_1d(arrays.read("factors", POSITIVE, each))
    if factors.shape[-1] > _MOST_FACTORS:
        problem = f"has {factors.shape[-1]} factors for one detail; give [detail, factor], with up to {_MOST_FACTORS}"
        raise arrays.request.invalid("factors", problem)
    return np.asarray(math.prod(np.moveaxis(factors, -1, 0)))
