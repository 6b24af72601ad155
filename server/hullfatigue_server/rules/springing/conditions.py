"""Loading conditions, speeds and headings (section 2), and the wave climate (section 3)."""

import math

import numpy as np

from hullfatigue.v1.springing_pb2 import SpringingRequest
from hullfatigue.v1.waves_pb2 import Scatter
from hullfatigue_server.calls.allowed import FRACTION, SPEED_KNOTS
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods import life
from hullfatigue_server.methods.particulars import check_ship, given, usual_natural_frequency
from hullfatigue_server.methods.spectral.calculation.estimators import with_moments
from hullfatigue_server.methods.spectral.calculation.exposure import SpeedStep
from hullfatigue_server.methods.spectral.calculation.headings import MainHeadings
from hullfatigue_server.methods.spectral.reading.components import resolve_components
from hullfatigue_server.methods.spectral.reading.conditions import ConditionRaos
from hullfatigue_server.methods.spectral.reading.exposures import read_exposures, read_speeds
from hullfatigue_server.methods.spectral.reading.options import read_options
from hullfatigue_server.methods.spectral.reading.routes import Route, read_routes
from hullfatigue_server.methods.spectral.reading.seas import read_main_headings
from hullfatigue_server.rules.springing.damage import FLEXIBLE_ESTIMATORS, RIGID_ESTIMATORS
from hullfatigue_server.rules.springing.factors import Condition
from hullfatigue_server.rules.springing.hulls import check_band, compare_hulls

BOW_SEAS = MainHeadings.equally_likely(150.0, 165.0, 180.0)  # 2/4
_MOSTLY_ASTERN = 0.1  # the mean cosine of the heading

# 2/Tables 1 and 2: the share of the design speed, and the wave height that it holds up to.
_SPEED_SHARES = (1.0, 0.75, 0.5, 0.25)
_UP_TO_HS_M = {"container-carrier": (6.0, 9.0, 12.0, math.inf), "ore-carrier": (4.0, 6.0, 9.0, math.inf)}

_UNRESTRICTED_SERVICE = SpringingRequest(scatter=Scatter(id="abs-unrestricted"))  # 3/Table 1


def standard_speed_profile(ship_type: str, design_speed_knots: float) -> list[SpeedStep]:
    """2/3."""
    steps = zip(_UP_TO_HS_M[ship_type], _SPEED_SHARES, strict=True)
    return [SpeedStep(up_to_hs_m, share * design_speed_knots) for up_to_hs_m, share in steps]


def read_conditions(request: Fields, wave_band_limit_rad_s: float) -> tuple[list[Condition], ConditionRaos]:
    """The conditions, and their RAOs, which define the details."""
    call, entries = request.call, request.children("conditions")
    fractions = [entry.number("fraction", FRACTION) for entry in entries]
    life.check_fractions(fractions, request.path_of("conditions"))
    routes = read_routes(request, entries, Fields(_UNRESTRICTED_SERVICE, call))
    life.check_time_at_sea(request, fractions)
    check_ship(request)
    natural = usual_natural_frequency(given(request.child("ship", required=False), "length_m"))
    options = read_options(request, read_main_headings(request) or BOW_SEAS)
    nearest = request.message.use_nearest_speed
    source, conditions = ConditionRaos(request, entries, 5 + 3 * len(entries), ("rigid_rao", "flexible_rao")), []
    for index, (name, fraction, route) in enumerate(zip(life.condition_names(entries), fractions, routes, strict=True)):
        entry = entries[index]
        steps = read_speeds(entry, default=()) or _read_standard_profile(request, entry)
        hulls = []
        for field, estimators in (("rigid_rao", RIGID_ESTIMATORS), ("flexible_rao", FLEXIBLE_ESTIMATORS)):
            raos = source.entries(index, (step.speed_knots for step in steps), field)
            own_options = with_moments(options, estimators, wave_band_limit_rad_s)
            hulls.append(read_exposures(entry, raos, steps, route, own_options, nearest=nearest))
            resolve_components(hulls[-1], raos, source.details)
            if len({each.fields.has("second_order") for each in raos}) > 1:
                message = "There is a second-order part at some speeds and none at others."
                call.warn("qtf-incomplete", message, place=entry.path_of(field))
        conditions.append(Condition(name, fraction, *hulls))
        _check_headings(call, route, options.main_headings or BOW_SEAS)
        if not entry.has("loading"):
            compare_hulls(call, hulls[0], hulls[1], natural)
        elif request.has("load_frequencies_rad_s"):
            check_band(call, hulls[0], hulls[1])
    return conditions, source


def _check_headings(call: Call, route: Route, default: MainHeadings) -> None:
    for area in route:
        if len(area.sectors) > 1:
            message = "The seas come from the diagram's directions, and not only from the bow as in 2/4."
            call.note("headings-from-diagram", message, place=area.name)
            continue
        mains = area.sectors[0].main_headings or default
        if np.cos(np.radians(mains.headings_deg)) @ mains.probabilities > _MOSTLY_ASTERN:
            message = "The seas come mostly from astern, and 2/4 asks for bow seas. A head sea is 180 degrees, not 0."
            call.warn("outside-range", message, place=area.name)


def _read_standard_profile(request: Fields, condition: Fields) -> list[SpeedStep]:
    remedy = f"or give {condition.path} a speed_knots or a speed_profile"
    if not request.has("ship"):
        raise request.invalid(
            "ship", f"is required for the standard speeds; give type and service_speed_knots, {remedy}"
        )
    ship = request.child("ship")
    ship_type = ship.choice("type")
    if ship_type not in _UP_TO_HS_M:
        problem = f"is {ship_type}, which has no standard speed profile; use {' or '.join(_UP_TO_HS_M)}, {remedy}"
        raise ship.invalid("type", problem)
    return standard_speed_profile(ship_type, ship.number("service_speed_knots", SPEED_KNOTS))
