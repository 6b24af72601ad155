"""The call `wave-loads`: reads the request, calculates, and writes the response."""

import math

import numpy as np

from hullfatigue.v1.wave_loads_pb2 import WaveLoadsResponse
from hullfatigue_server.calls.allowed import SPEED_KNOTS, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import require_distinct
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Complexes, Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.hull.calculation.grids import HEADINGS_DEG, Waves
from hullfatigue_server.methods.hull.calculation.hydrostatics import Afloat
from hullfatigue_server.methods.hull.calculation.responses import SECTIONAL_LOADS, VERTICAL_MOMENT
from hullfatigue_server.methods.hull.calculation.strips import Strips
from hullfatigue_server.methods.hull.reading.balance import hydrostatics_of
from hullfatigue_server.methods.hull.reading.hulls import POSITION_M, Hull, read_columns
from hullfatigue_server.methods.hull.reading.theories import TITLES, HullRequest, LoadedHull

_CUTS = 21
_MOTIONS = ("surge_m", "sway_m", "heave_m", "roll_rad", "pitch_rad", "yaw_rad")
_AXES = ("x_m", "y_m", "z_m")
_RIDING_RAD_S = 0.1  # of encounter
_OPERATIONS_PER_NAME = 5000


def calculate(request: Fields) -> WaveLoadsResponse:
    call, response, loading = request.call, WaveLoadsResponse(), request.child("loading")
    speed_knots, headings_deg = request.number("speed_knots", SPEED_KNOTS), _read_headings(request)
    given = HullRequest.of(request, flexible=request.message.flexible)
    loaded = given.loaded(loading)
    if request.message.flexible:
        loaded = given.made_flexible(loaded, loading)
    frequencies_rad_s = given.frequencies("frequencies_rad_s", loaded.theory, speed_knots, headings_deg)
    cuts_x_m, points_m = _read_cuts(given, loaded), _read_points(given, loaded)
    results = len(SECTIONAL_LOADS) * cuts_x_m.size + len(_MOTIONS) + points_m.size
    call.reserve(
        response_values=2 * results * headings_deg.size * frequencies_rad_s.size,
        operations=_OPERATIONS_PER_NAME * results,
    )

    found = loaded.theory.respond(call, speed_knots, headings_deg, frequencies_rad_s, cuts_x_m)

    response.theory, response.speed_knots = given.theory_number, speed_knots
    response.detail_names.extend(f"x{x_m:.7g}" for x_m in cuts_x_m.tolist())
    call.put(response.headings_deg, headings_deg.copy())
    call.put(response.frequencies_rad_s, frequencies_rad_s.copy())
    call.put(response.cuts_x_m, cuts_x_m.copy())
    call.put(response.largest_vertical_moment_knm_per_m, np.abs(found.loads[VERTICAL_MOMENT]).max(axis=(1, 2)))
    for load, values in found.loads.items():
        call.put(getattr(response, f"{load.name}_{load.unit}_per_m"), values)
    if loaded.afloat:
        _put_still_water(call, response, given.hull, loaded.afloat, cuts_x_m)
    if loaded.strips and found.motions is not None:
        _put_motions(request, response, loaded.strips, found.waves, found.motions, points_m)
        _put_vibration(call, response, loaded.strips)
    call.trace("L", "length", given.hull.length_m, unit="m")
    call.trace("Fn", "Froude number", found.waves.speed / math.sqrt(GRAVITY_M_S2 * given.hull.length_m))
    return call.finish(response, method="wave-loads", edition=TITLES[given.theory])


def _read_headings(request: Fields) -> Floats:
    if not request.has("headings_deg"):
        return HEADINGS_DEG
    headings_deg = request.vector("headings_deg", between(-360, 720))
    require_within("max_headings", headings_deg.size)
    request.check_degrees("headings_deg", headings_deg)
    return headings_deg


def _read_cuts(given: HullRequest, loaded: LoadedHull) -> Floats:
    request, hull = given.request, given.hull
    if not request.has("cuts_x_m"):
        if loaded.strips is None:
            return np.array([hull.aft_x_m + hull.length_m / 2])
        if hull.fields.has("length_m"):
            return np.linspace(hull.aft_x_m, hull.fore_x_m, _CUTS)
        return np.linspace(loaded.strips.ship.cells.edges_m[0], loaded.strips.ship.cells.edges_m[-1], _CUTS)
    cuts_x_m = request.vector("cuts_x_m", POSITION_M)
    is_outside, where = given.outside(cuts_x_m, loaded)
    if is_outside.any():
        raise request.invalid(f"cuts_x_m[{is_outside.argmax()}]", f"is {cuts_x_m[is_outside][0]:g}, {where}")
    if loaded.strips is None:
        given.warn_unless_amidships(cuts_x_m)
    return cuts_x_m


def _read_points(given: HullRequest, loaded: LoadedHull) -> Floats:
    """As [axis, point]."""
    if not given.request.has("points"):
        return np.zeros((3, 0))
    points = given.request.child("points")
    if loaded.strips is None:
        raise points.invalid("", "needs strip or panel theory, since the closed form gives no motions")
    points_m = np.array(read_columns(points, dict.fromkeys(_AXES, POSITION_M), may_be_one=_AXES))
    if len(names := points.message.names) not in (0, points_m.shape[1]):
        raise points.invalid("names", f"has {len(names)} names for {points_m.shape[1]} points; name every one")
    require_distinct(names, points.path_of("names"))
    is_outside, where = given.outside(points_m[0], loaded)
    if is_outside.any():
        raise points.invalid(f"x_m[{is_outside.argmax()}]", f"is {points_m[0, is_outside][0]:g}, {where}")
    return points_m


def _put_still_water(call: Call, response: WaveLoadsResponse, hull: Hull, ship: Afloat, cuts_x_m: Floats) -> None:
    for name, value in hydrostatics_of(hull, ship).items():
        if not math.isfinite(value):
            raise OverflowError
        setattr(response.hydrostatics, name, value)
    response.lcg_m = ship.lcg_m
    shears_kn, moments_knm = ship.girder_loads(cuts_x_m)
    call.put(response.still_water_shear_kn, shears_kn)
    call.put(response.still_water_moment_knm, moments_knm)
    cells, curves, has_length = ship.cells, response.still_water, ship.cells.lengths_m > 0
    shears_kn, moments_knm = ship.girder_loads(cells.centres_m[has_length])
    call.put(curves.x_m, cells.centres_m[has_length])
    call.put(curves.weight_kn_per_m, GRAVITY_M_S2 * cells.per_length(ship.masses.mass_t)[has_length])
    call.put(curves.buoyancy_kn_per_m, cells.per_length(ship.buoyancy_kn)[has_length])
    call.put(curves.shear_kn, shears_kn)
    call.put(curves.moment_knm, moments_knm)
    if call.tracing:
        call.trace("M", "mass", ship.mass_t, unit="t", clause="ABS 5/2.1")
        call.trace("KG", "centre of gravity, above the baseline", ship.vcg_m, unit="m", clause="ABS 5/2.1")
        call.trace("k_xx", "radius of gyration in roll", ship.roll_radius_m, unit="m", clause="ABS 5/2.1")
        correction_m = ship.free_surface_moment_tm / ship.displacement_t
        call.trace("dGM", "free-surface correction", correction_m, unit="m", clause="ABS 5/2.1")
        call.trace("B", "breadth of the waterline", ship.breadth_m, unit="m")


def _put_motions(
    request: Fields, response: WaveLoadsResponse, strips: Strips, waves: Waves, motions: Complexes, points_m: Floats
) -> None:
    call = request.call
    for name, values in zip(_MOTIONS, strips.rigid_motions(motions), strict=True):
        call.put(getattr(response, f"{name}_per_m"), values.reshape(waves.shape))
    if waves.speed and np.abs(waves.encounter).min() < _RIDING_RAD_S:
        message = "Where the ship nearly rides with the waves, surge, sway and yaw are far too large. The loads hold."
        call.note("wave-theory", message)
    if points_m.size:
        response.point_names.extend(request.message.points.names or map(str, range(1, points_m.shape[1] + 1)))
        accelerations = -(waves.encounter**2) * strips.displacements(motions, *points_m)
        for axis, values in zip("xyz", accelerations, strict=True):
            call.put(getattr(response, f"acceleration_{axis}_m_s2_per_m"), values.reshape(-1, *waves.shape))


def _put_vibration(call: Call, response: WaveLoadsResponse, strips: Strips) -> None:
    response.roll_frequency_rad_s = strips.roll.frequency_rad_s
    call.trace("zeta_4", "viscous roll damping over critical", strips.roll.damping_ratio, clause="ABS 5/2.3")
    call.trace("z_n", "height that moments are taken about", strips.neutral_axis_m, unit="m")
    if strips.flexibility:
        modes, wet_rad_s, damping_ratio = strips.flexibility
        x_m, distinct = np.unique(strips.ship.cells.edges_m, return_index=True)
        scales = np.copysign(np.abs(modes.deflections).max(axis=1), modes.deflections[:, 0])
        call.put(response.dry_frequencies_rad_s, modes.frequencies_rad_s.copy())
        call.put(response.wet_frequencies_rad_s, wet_rad_s)
        call.put(response.mode_shapes.x_m, x_m)
        call.put(response.mode_shapes.deflections, modes.deflections[:, distinct] / scales[:, None])
        call.trace("zeta", "damping of the modes over critical", damping_ratio, clause="ABS 5/4")
