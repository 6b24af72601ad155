"""Wave bending moments and shear force of the hull girder."""

import numpy as np

from hullfatigue.v1.csr_bc_loads_pb2 import CsrBcGirderLoadsResponse
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.points import Points
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.wave_bending import wave_coefficient, wave_hogging_knm, wave_sagging_knm
from hullfatigue_server.rules.csr_bc import EDITION
from hullfatigue_server.rules.csr_bc.hull import (
    BLOCK_COEFFICIENT,
    PROBABILITY_FACTOR,
    Hull,
    both_cases,
    read_hull,
)

_CLAUSE = "CSR-BC Ch 4, Sec 3"
_MIDSHIP_FACTORS = {"moment_distribution_factor": 1.0, "shear_distribution_factor": 0.7}


def wave_horizontal_knm(hull: Hull, block_coefficient: float) -> float:
    """Before f_p and F_M."""
    length_m = hull.length_m
    return (0.3 + length_m / 2000) * wave_coefficient(length_m) * length_m**2 * hull.draught_m * block_coefficient


def wave_shear_kn(hull: Hull, block_coefficient: float) -> float:
    """Before f_p and F_Q."""
    return 0.30 * wave_coefficient(hull.length_m) * hull.length_m * hull.breadth_m * (block_coefficient + 0.7)


def describe(request: Fields) -> CsrBcGirderLoadsResponse:
    call, response = request.call, CsrBcGirderLoadsResponse()
    hull = read_hull(request)
    block_coefficient = request.child("ship").number("block_coefficient", BLOCK_COEFFICIENT)
    points = Points(request, response, ("x_m", *_MIDSHIP_FACTORS), results_each=28)
    from_midships = points.read("x_m", hull.along_m, hull.length_m / 2) / hull.length_m - 0.5
    f_m, f_q = (_read_distribution_factor(points, name, from_midships) for name in _MIDSHIP_FACTORS)

    dimensions = hull.length_m, hull.breadth_m, block_coefficient
    hogging_knm = PROBABILITY_FACTOR * f_m * wave_hogging_knm(*dimensions)
    sagging_knm = PROBABILITY_FACTOR * f_m * wave_sagging_knm(*dimensions)
    horizontal_knm = PROBABILITY_FACTOR * f_m * wave_horizontal_knm(hull, block_coefficient)
    shear_kn = PROBABILITY_FACTOR * f_q * wave_shear_kn(hull, block_coefficient)
    c_wv, c_wh = both_cases(-1, -1, 0, 0.4 - hull.draught_ratio), both_cases(0, 0, 1.2 - hull.draught_ratio, 0)

    call.put(response.wave_hogging_knm, hogging_knm)
    call.put(response.wave_sagging_knm, 0.0 - sagging_knm)
    call.put(response.wave_horizontal_knm, horizontal_knm)
    call.put(response.wave_shear_kn, shear_kn)
    call.put(response.vertical_moments_knm, c_wv * np.where(c_wv > 0, hogging_knm[:, None], sagging_knm[:, None]))
    call.put(response.horizontal_moments_knm, np.outer(horizontal_knm, c_wh))
    call.put(response.shear_forces_kn, np.outer(np.where(from_midships > 0, -shear_kn, shear_kn), c_wv) + 0.0)
    call.trace("C", "wave coefficient", wave_coefficient(hull.length_m), clause=_CLAUSE)
    call.trace("f_p", "factor for an exceedance of 1e-4", PROBABILITY_FACTOR, clause=_CLAUSE)
    call.trace("F_M", "distribution factor of the moments", f_m, clause=_CLAUSE)
    call.trace("F_Q", "distribution factor of the shear force", f_q, clause=_CLAUSE)
    return call.finish(response, method="csr-bc-girder-loads", edition=EDITION)


def _read_distribution_factor(points: Points, name: str, from_midships: Floats) -> Floats:
    amidships = np.round(np.abs(from_midships), 12) <= 0.1
    if not points.request.has(name) and not amidships.all():
        problem = "is required for x_m outside 0.4 L to 0.6 L, since only the midship loads are built in"
        raise points.request.invalid(name, f"{problem}; take it from the rule")
    factors, usual = points.read(name, between(0, 1.5), _MIDSHIP_FACTORS[name]), plausible.DISTRIBUTION_FACTOR_OVER_RULE
    message = usual.complaint(f"`{name}` over the rule's value amidships")
    points.request.call.warn("implausible", message, amidships & usual.excludes(factors / _MIDSHIP_FACTORS[name]))
    return factors
