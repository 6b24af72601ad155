"""Motions of the ship, and the accelerations that they give its points."""

import math
from typing import NamedTuple

import numpy as np

from hullfatigue.v1.csr_bc_loads_pb2 import CsrBcAccelerationsResponse, CsrBcMotionsResponse
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import Allowed, between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.points import Points
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.rules.csr_bc import EDITION
from hullfatigue_server.rules.csr_bc.hull import (
    BLOCK_COEFFICIENT,
    PROBABILITY_FACTOR,
    SIZE_M,
    Hull,
    both_cases,
    read_hull,
)

_CLAUSE = "CSR-BC Ch 4, Sec 2"
_LONGEST_ROLL_PERIOD_S = 50  # where the formula's roll falls to zero
_WITHOUT_BILGE_KEEL = 1.2

# The radius of gyration in roll and GM, as shares of the breadth.
_LOADED = (0.35, 0.12)
_IN_BALLAST = {"ballast": (0.45, 0.33), "heavy-ballast": (0.40, 0.25)}


class Oscillation(NamedTuple):
    period_s: float
    amplitude_deg: float

    @property
    def acceleration_rad_s2(self) -> float:
        return math.radians(self.amplitude_deg) * (2 * math.pi / self.period_s) ** 2

    @property
    def sine(self) -> float:
        return math.sin(math.radians(self.amplitude_deg))


class Motions(NamedTuple):
    hull: Hull
    roll: Oscillation
    pitch: Oscillation
    acceleration_parameter: float

    @property
    def heave_m_s2(self) -> float:
        return self.acceleration_parameter * GRAVITY_M_S2

    @property
    def sway_m_s2(self) -> float:
        return 0.3 * self.heave_m_s2

    @property
    def surge_m_s2(self) -> float:
        return 0.2 * self.heave_m_s2


def acceleration_parameter(length_m: float, block_coefficient: float) -> float:
    """a_0."""
    by_length = 2.4 / math.sqrt(length_m) + 34 / length_m - 600 / length_m**2
    return PROBABILITY_FACTOR * (1.58 - 0.47 * block_coefficient) * by_length


def roll(breadth_m: float, radius_m: float, metacentric_height_m: float, bilge_keel_factor: float) -> Oscillation:
    period_s = 2.3 * radius_m / math.sqrt(metacentric_height_m)
    numerator = 9000 * (1.25 - 0.025 * period_s) * PROBABILITY_FACTOR * bilge_keel_factor
    return Oscillation(period_s, numerator / ((breadth_m + 75) * math.pi))


def head_sea_wavelength_m(hull: Hull) -> float:
    return 0.6 * (1 + hull.draught_ratio) * hull.length_m


def pitch(hull: Hull, speed_knots: float, block_coefficient: float) -> Oscillation:
    period_s = math.sqrt(2 * math.pi * head_sea_wavelength_m(hull) / GRAVITY_M_S2)
    return Oscillation(period_s, PROBABILITY_FACTOR * 960 / hull.length_m * (speed_knots / block_coefficient) ** 0.25)


def acceleration_x_m_s2(motions: Motions, lever_m: Floats) -> Floats:
    """a_X, with the load combination factors written in."""
    head = GRAVITY_M_S2 * motions.pitch.sine - 0.8 * motions.surge_m_s2 + motions.pitch.acceleration_rad_s2 * lever_m
    return both_cases(head, 0, 0, 0)


def acceleration_y_m_s2(motions: Motions, lever_m: Floats) -> Floats:
    """a_Y, likewise."""
    rolling = GRAVITY_M_S2 * motions.roll.sine + motions.roll.acceleration_rad_s2 * lever_m
    return both_cases(0, 0, rolling, 0.3 * rolling + motions.sway_m_s2)


def acceleration_z_m_s2(motions: Motions, x_m: Floats, y_m: Floats) -> Floats:
    """a_Z, likewise."""
    length_m, heave = motions.hull.length_m, motions.heave_m_s2
    pitching = motions.pitch.acceleration_rad_s2 * np.maximum(np.abs(x_m - 0.45 * length_m), 0.2 * length_m)
    rolling = motions.roll.acceleration_rad_s2 * y_m
    head = 0.6 * motions.hull.draught_ratio * heave + pitching
    return both_cases(head, 0, math.sqrt(length_m) / 40 * heave + rolling, heave + 0.3 * rolling)


def read_roll(request: Fields, hull: Hull) -> Oscillation:
    radius_m, metacentric_height_m = (
        _read_or_assume_m(request, hull, name, index)
        for index, name in enumerate(("roll_radius_m", "metacentric_height_m"))
    )
    for name, size_m, usual in (
        ("roll_radius_m", radius_m, plausible.ROLL_RADIUS_OVER_BREADTH),
        ("metacentric_height_m", metacentric_height_m, plausible.METACENTRIC_HEIGHT_OVER_BREADTH),
    ):
        request.compare(f"`{name}` over `breadth_m`", size_m / hull.breadth_m, usual)
    bilge_keel_factor = _read_bilge_keel_factor(request)
    motion = roll(hull.breadth_m, radius_m, metacentric_height_m, bilge_keel_factor)
    if motion.period_s >= _LONGEST_ROLL_PERIOD_S:
        problem = f"gives a roll period of {motion.period_s:.3g} s, and the formula ends at 50 s"
        raise request.invalid("metacentric_height_m", f"{problem}; check it and roll_radius_m")
    for symbol, description, value, unit in (
        ("k_r", "radius of gyration in roll", radius_m, "m"),
        ("GM", "metacentric height", metacentric_height_m, "m"),
        ("k_b", "factor for bilge keels", bilge_keel_factor, ""),
        ("T_R", "roll period", motion.period_s, "s"),
        ("theta", "roll amplitude", motion.amplitude_deg, "deg"),
    ):
        request.call.trace(symbol, description, value, unit=unit, clause=_CLAUSE)
    return motion


def _read_or_assume_m(request: Fields, hull: Hull, name: str, column: int) -> float:
    if request.has(name):
        return request.number(name, between(0.01, hull.breadth_m))
    share = _IN_BALLAST.get(request.choice("kind"), _LOADED)[column]
    message = f"`{name}` was taken as {share:g} of the breadth. The rule prefers the design's own value."
    request.call.note("default-assumed", message)
    return share * hull.breadth_m


def _read_bilge_keel_factor(request: Fields) -> float:
    if request.has("bilge_keel_factor"):
        if request.has("bilge_keel"):
            request.call.note("input-unused", "`bilge_keel` plays no part beside `bilge_keel_factor`.")
        return request.number("bilge_keel_factor", between(0.5, 2))
    if not request.has("bilge_keel"):
        raise request.invalid("bilge_keel", "is required; give true or false")
    if request.message.bilge_keel:
        return 1.0
    message = "The factor 1.2 on roll without bilge keels is unconfirmed. `bilge_keel_factor` overrides it."
    request.call.note("formula-unconfirmed", message)
    return _WITHOUT_BILGE_KEEL


def read_motions(request: Fields) -> Motions:
    hull, ship = read_hull(request), request.child("ship")
    block_coefficient = ship.number("block_coefficient", BLOCK_COEFFICIENT)
    pitching = pitch(hull, ship.number("service_speed_knots", between(1, 50)), block_coefficient)
    motions = Motions(
        hull, read_roll(request, hull), pitching, acceleration_parameter(hull.length_m, block_coefficient)
    )
    for symbol, description, value, unit in (
        ("T_LC", "draught", hull.draught_m, "m"),
        ("T_P", "pitch period", pitching.period_s, "s"),
        ("Phi", "pitch amplitude", pitching.amplitude_deg, "deg"),
        ("a_0", "acceleration parameter", motions.acceleration_parameter, ""),
    ):
        request.call.trace(symbol, description, value, unit=unit, clause=_CLAUSE)
    return motions


def read_position_m(points: Points, hull: Hull, lowest_m: float = 0) -> tuple[Floats, Floats, Floats]:
    highest_m = 5 * points.request.child("ship").number("depth_m", SIZE_M)  # above any deckhouse
    heights = Allowed(lowest_m, highest_m, f"a height in m from {lowest_m:g} to {highest_m:g}")
    return points.read("x_m", hull.along_m), points.read("y_m", hull.across_m), points.read("z_m", heights)


def describe(request: Fields) -> CsrBcMotionsResponse:
    motions = read_motions(request)
    response = CsrBcMotionsResponse(
        roll_period_s=motions.roll.period_s,
        roll_deg=motions.roll.amplitude_deg,
        pitch_period_s=motions.pitch.period_s,
        pitch_deg=motions.pitch.amplitude_deg,
        acceleration_parameter=motions.acceleration_parameter,
        heave_m_s2=motions.heave_m_s2,
        sway_m_s2=motions.sway_m_s2,
        surge_m_s2=motions.surge_m_s2,
        roll_rad_s2=motions.roll.acceleration_rad_s2,
        pitch_rad_s2=motions.pitch.acceleration_rad_s2,
    )
    return request.call.finish(response, method="csr-bc-motions", edition=EDITION)


def accelerations(request: Fields) -> CsrBcAccelerationsResponse:
    call, response = request.call, CsrBcAccelerationsResponse()
    motions = read_motions(request)
    x_m, y_m, z_m = read_position_m(Points(request, response, ("x_m", "y_m", "z_m"), results_each=24), motions.hull)
    depth_m = request.child("ship").number("depth_m", SIZE_M)
    lever_m = z_m - min(depth_m / 4 + motions.hull.draught_m / 2, depth_m / 2)
    call.trace("R", "height above the centre of roll and pitch", lever_m, unit="m", clause=_CLAUSE)
    call.put(response.acceleration_x_m_s2, acceleration_x_m_s2(motions, lever_m))
    call.put(response.acceleration_y_m_s2, acceleration_y_m_s2(motions, lever_m))
    call.put(response.acceleration_z_m_s2, acceleration_z_m_s2(motions, x_m, y_m))
    return call.finish(response, method="csr-bc-accelerations", edition=EDITION)
