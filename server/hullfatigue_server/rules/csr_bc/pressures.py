"""Pressure of the sea on the shell, and of dry bulk cargo on a hold."""

import math
from typing import Any

import numpy as np

from hullfatigue.v1.csr_bc_loads_pb2 import CsrBcCargoPressureResponse, CsrBcSeaPressureResponse
from hullfatigue_server.calls.allowed import Allowed, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.points import Points
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.bulk_cargo import cargo_pressure_coefficient
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.wave_bending import wave_coefficient
from hullfatigue_server.rules.csr_bc import EDITION, motions
from hullfatigue_server.rules.csr_bc.hull import BALLAST_KINDS, PROBABILITY_FACTOR, Hull, both_cases, read_hull

_SEA_CLAUSE = "CSR-BC Ch 4, Sec 5"
_CARGO_CLAUSE = "CSR-BC Ch 4, Sec 6"
_SEA_WATER_T_PER_M3 = 1.025
_PAIRS = ("H", "F", "R", "P")


def wave_pressure_scale_kpa(length_m: float, wavelength_m: float) -> float:
    """f_p C sqrt((L + lambda - 125) / L)."""
    return PROBABILITY_FACTOR * wave_coefficient(length_m) * math.sqrt((length_m + wavelength_m - 125) / length_m)


def phase_factor(hull: Hull, x_m: Floats) -> Floats:
    """k_p."""
    phase = 2 * np.pi * np.abs(x_m - 0.5 * hull.length_m) / hull.length_m
    return (1.25 - hull.draught_ratio) * np.cos(phase) - hull.draught_ratio + 0.25


def design_wavelengths_m(hull: Hull, roll: motions.Oscillation) -> list[float]:
    """Of the pairs H, F, R and P."""
    return [
        motions.head_sea_wavelength_m(hull),
        0.6 * (1 + 2 * hull.draught_ratio / 3) * hull.length_m,
        GRAVITY_M_S2 * roll.period_s**2 / (2 * math.pi),
        (0.2 + 0.4 * hull.draught_ratio) * hull.length_m,
    ]


def girth_factors(hull: Hull, y_m: Floats, z_m: Floats) -> Floats:
    """How the pressure of each pair varies around the section, as [point, pair]."""
    up, out = z_m / hull.draught_m, 2 * y_m / hull.breadth_m
    return np.stack([up + out + 1, up + out + 1, out + 1, 2 * up + 3 * out], axis=1)


def wave_pressures_kpa(scaled_kpa: Floats, roll: motions.Oscillation, k_p: Floats, y_m: Floats) -> Floats:
    """On the weather side below the waterline, as [point, load case], from each pair's scale times its girth factor."""
    h, f, r, p = scaled_kpa.T
    return both_cases(-k_p * 3 * h, -3 * f, 10 * y_m * roll.sine + 0.88 * r, 4.5 * p)


def sea(request: Fields) -> CsrBcSeaPressureResponse:
    call, response = request.call, CsrBcSeaPressureResponse()
    hull = read_hull(request)
    roll = motions.read_roll(request, hull)
    wavelengths_m = _read_wavelengths_m(request, hull, roll)
    points = Points(request, response, ("x_m", "y_m", "z_m", "phase_factor"), results_each=17)
    half_m, draught_m = hull.breadth_m / 2, hull.draught_m
    weather_side = f"from 0 to {half_m:g}, on the weather (port) side: there is no formula here for the lee side"
    wetted = f"from 0 to the draught, {draught_m:g}: there is no formula here above the waterline or on deck"
    x_m = points.read("x_m", hull.along_m)
    y_m, z_m = points.read("y_m", Allowed(0, half_m, weather_side)), points.read("z_m", Allowed(0, draught_m, wetted))
    k_p = points.read("phase_factor", between(-3, 3)) if request.has("phase_factor") else phase_factor(hull, x_m)
    if request.has("girth_factors"):
        girth = request.per_detail("girth_factors", between(0, 30), points.count, each=(len(_PAIRS),))
    else:
        girth = girth_factors(hull, y_m, z_m)
    scales_kpa = np.array([wave_pressure_scale_kpa(hull.length_m, wavelength_m) for wavelength_m in wavelengths_m])

    at_bilge = (z_m == 0) & np.isclose(y_m, half_m) & (np.abs(x_m / hull.length_m - 0.5) <= 0.05)
    message = (
        "The wave pressures are confirmed only near amidships at z = 0 and y = B/2, at the scantling draught. "
        "Check others against the rule, above all towards the ends. "
        "`phase_factor`, `wavelengths_m` and `girth_factors` override the formulas' terms."
    )
    call.note("formula-unconfirmed", message, ~(at_bilge & (hull.draught_ratio == 1)))
    static_pressure_kpa = _SEA_WATER_T_PER_M3 * GRAVITY_M_S2 * (draught_m - z_m)
    _put_pressures(call, response, static_pressure_kpa, wave_pressures_kpa(scales_kpa * girth, roll, k_p, y_m))
    for pair, wavelength_m in zip(_PAIRS, wavelengths_m, strict=True):
        call.trace("lambda", "length of the design wave", wavelength_m, unit="m", clause=_SEA_CLAUSE, condition=pair)
    call.trace("k_p", "phase factor", k_p, clause=_SEA_CLAUSE, condition="H")
    call.trace("f_girth", "girth factor of the pairs H, F, R, P", girth, clause=_SEA_CLAUSE)
    return call.finish(response, method="csr-bc-sea-pressure", edition=EDITION)


def _read_wavelengths_m(request: Fields, hull: Hull, roll: motions.Oscillation) -> list[float]:
    if request.has("wavelengths_m"):
        given_m = request.array("wavelengths_m", between(max(1, 126 - hull.length_m), 5000))
        if given_m.shape != (len(_PAIRS),):
            problem = f"has shape {list(given_m.shape)}; give four lengths, of the pairs H, F, R and P"
            raise request.invalid("wavelengths_m", problem)
        return list(given_m)
    wavelengths_m = design_wavelengths_m(hull, roll)
    for pair, wavelength_m in zip(_PAIRS, wavelengths_m, strict=True):
        if hull.length_m + wavelength_m <= 125:
            problem = f"is {hull.length_m:g} and the wave of the load cases {pair} is {wavelength_m:.3g} m long"
            raise request.child("ship").invalid("length_m", f"{problem}; the formula needs their sum above 125 m")
    return wavelengths_m


def cargo(request: Fields) -> CsrBcCargoPressureResponse:
    call, response = request.call, CsrBcCargoPressureResponse()
    if request.choice("kind", "") in BALLAST_KINDS:
        raise request.invalid("kind", "is a ballast condition, and there is no formula here for ballast pressure")
    ship_motions = motions.read_motions(request)
    density = request.number("cargo_density_t_per_m3", between(0.1, 10))
    floor_m = request.number("double_bottom_height_m", between(0, 10))
    surface_m = floor_m + request.number("cargo_height_m", between(0, 100))
    points = Points(request, response, ("x_m", "y_m", "z_m", "plate_angle_deg"), results_each=17)
    x_m, y_m, z_m = motions.read_position_m(points, ship_motions.hull, lowest_m=floor_m)
    angle_deg = points.read("plate_angle_deg", between(0, 180))
    request.check_degrees("plate_angle_deg", angle_deg)
    message = "Plating in the lower half of the hold faces downward, and so gets no load. Check `plate_angle_deg`."
    is_low = z_m < np.minimum(surface_m, request.message.ship.depth_m / 2)
    call.warn("implausible", message, (angle_deg > 90) & is_low)
    sloping = ((angle_deg > 0) & (angle_deg <= 90)).any()
    k_c = cargo_pressure_coefficient(
        angle_deg, request.number("repose_angle_deg", between(0, 60), None if sloping else 0)
    )

    load_t_per_m2 = density * k_c * np.maximum(surface_m - z_m, 0)
    acceleration_z_m_s2 = motions.acceleration_z_m_s2(ship_motions, x_m, y_m)
    message = (
        "The dynamic cargo pressure takes the vertical acceleration at the point, and no horizontal one. "
        "That is confirmed at one point only, on the inner bottom's centreline. Check others against the rule, "
        "above all far from the hold's centre."
    )
    call.note("formula-unconfirmed", message, z_m < surface_m)
    _put_pressures(call, response, load_t_per_m2 * GRAVITY_M_S2, load_t_per_m2[:, None] * acceleration_z_m_s2 + 0.0)
    call.trace("K_C", "factor for the plate's slope", k_c, clause=_CARGO_CLAUSE)
    call.trace("a_Z", "vertical acceleration in each load case", acceleration_z_m_s2, unit="m/s2", clause=_CARGO_CLAUSE)
    return call.finish(response, method="csr-bc-cargo-pressure", edition=EDITION)


def _put_pressures(call: Call, response: Any, static_pressure_kpa: Floats, dynamic_pressure_kpa: Floats) -> None:
    total_pressure_kpa = static_pressure_kpa[:, None] + dynamic_pressure_kpa
    message = (
        "In some load cases the dynamic pressure outweighs the static. Nothing pulls on a plate, so the total is 0."
    )
    call.note("pressure-limited", message, total_pressure_kpa.min(axis=1) < 0)
    call.put(response.static_pressure_kpa, static_pressure_kpa)
    call.put(response.dynamic_pressure_kpa, dynamic_pressure_kpa)
    call.put(response.total_pressure_kpa, np.maximum(total_pressure_kpa, 0))
