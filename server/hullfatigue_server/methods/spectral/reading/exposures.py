"""Reads the speeds of a condition, and chooses an RAO for each."""

import math
from collections.abc import Sequence

from hullfatigue_server.calls.allowed import POSITIVE, SPEED_KNOTS
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods import life
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure, SpeedStep, sailed_steps
from hullfatigue_server.methods.spectral.calculation.lifetime import OperationalProfile
from hullfatigue_server.methods.spectral.calculation.plan import PlanOptions
from hullfatigue_server.methods.spectral.reading.components import resolve_components
from hullfatigue_server.methods.spectral.reading.conditions import ConditionRaos
from hullfatigue_server.methods.spectral.reading.qtfs import read_qtf
from hullfatigue_server.methods.spectral.reading.raos import RaoEntry, read_raos
from hullfatigue_server.methods.spectral.reading.routes import Area, Route
from hullfatigue_server.methods.spectral.reading.seas import Sector, read_sea_state

SAME_SPEED_KNOTS = 0.05  # lets a speed in m/s be rounded
_NEAR_SPEED_KNOTS = 6


def read_profile(
    request: Fields,
    conditions: list[Fields],
    fractions: list[float],
    speeds: list[Sequence[SpeedStep]],
    routes: list[Route],
    options: PlanOptions,
) -> tuple[OperationalProfile, ConditionRaos]:
    """The exposures of each condition along its route, and their RAOs, which define the details."""
    nearest = request.message.use_nearest_speed
    life.check_fractions(fractions, request.path_of("conditions"))
    raos = ConditionRaos(request, conditions, values_per_detail=4 + len(conditions))
    exposures = []
    for index, (condition, steps, route) in enumerate(zip(conditions, speeds, routes, strict=True)):
        entries = raos.entries(index, (step.speed_knots for step in steps))
        exposures.append(read_exposures(condition, entries, steps, route, options, nearest=nearest))
        resolve_components(exposures[-1], entries, raos.details)
    assert raos.first is not None
    return OperationalProfile(fractions, exposures, raos.first), raos


def read_sea_exposure(request: Fields, options: PlanOptions) -> tuple[Exposure, DetailTable]:
    """The request's RAO at its speed in its one sea state, and the details."""
    sea, entries = read_sea_state(request), read_raos(request, with_qtf=True)
    route, nearest = [Area("", (Sector(1.0, sea),), "")], request.message.use_nearest_speed
    (exposure,) = read_exposures(request, entries, read_speeds(request), route, options, nearest=nearest)
    request.call.reserve(response_values=exposure.rao.count * (10 + exposure.plan.frequencies_rad_s.size))
    details = DetailTable(request, exposure.rao.count, entries[0].rao.names)
    resolve_components([exposure], entries, details)
    return exposure, details


def read_speeds(condition: Fields, default: Sequence[SpeedStep] = (SpeedStep(math.inf, None),)) -> Sequence[SpeedStep]:
    """The condition's `speed_knots` or `speed_profile`, or else the default."""
    if not getattr(condition.message, "speed_profile", None):
        speed_knots = condition.optional_number("speed_knots", SPEED_KNOTS)
        return default if speed_knots is None else [SpeedStep(math.inf, speed_knots)]
    if condition.has("speed_knots"):
        raise condition.invalid("speed_knots", "give this or speed_profile, not both")
    steps: list[SpeedStep] = []
    entries = condition.children("speed_profile")
    for entry in entries:
        up_to_hs_m = entry.number("up_to_hs_m", POSITIVE, math.inf if entry is entries[-1] else None)
        if steps and up_to_hs_m <= steps[-1].up_to_hs_m:
            raise entry.invalid("up_to_hs_m", f"is {up_to_hs_m:g}; list the steps by rising wave height")
        steps.append(SpeedStep(up_to_hs_m, entry.number("speed_knots", SPEED_KNOTS)))
    return steps


def read_exposures(
    condition: Fields,
    entries: list[RaoEntry],
    steps: Sequence[SpeedStep],
    route: Route,
    options: PlanOptions,
    *,
    nearest: bool,
) -> list[Exposure]:
    """One for each sector and each step whose wave heights occur there.

    With `nearest`, a speed without an RAO takes the nearest.
    """
    require_distinct_speeds(entries)
    varies = len(steps) > 1 and len({step.speed_knots for step in steps}) > 1
    exposures, call = [], condition.call
    for area in route:
        for share, climate, mains in area.sectors:
            if steps[-1].up_to_hs_m < math.inf and climate.probabilities[climate.hs_m > steps[-1].up_to_hs_m].any():
                problem = "ends below the highest seas; leave up_to_hs_m out of its last step"
                raise condition.invalid("speed_profile", problem)
            own_options = options._replace(main_headings=mains) if mains else options
            for above_hs_m, (up_to_hs_m, wanted_knots) in sailed_steps(steps, climate):
                (rao, fields), knots = _entry_for(condition, entries, wanted_knots, varies=varies, nearest=nearest)
                exposure = Exposure.planned(call, rao, knots, climate, own_options, above_hs_m, up_to_hs_m)
                exposure.share, exposure.area = share, area.name
                exposures.append(exposure)
                if share < 1:
                    call.reserve(response_values=rao.count)
                if fields.has("second_order") and rao.qtf is None:
                    rao.qtf = read_qtf(fields.child("second_order"), rao)
    return exposures


def require_distinct_speeds(entries: list[RaoEntry]) -> None:
    seen = set()
    for rao, _ in entries if len(entries) > 1 else ():
        if rao.speed_knots is None or rao.speed_knots in seen:
            raise rao.invalid("speed_knots", "must be given, and differ, where there are several RAOs")
        seen.add(rao.speed_knots)


def _entry_for(
    condition: Fields, entries: list[RaoEntry], wanted_knots: float | None, *, varies: bool, nearest: bool
) -> tuple[RaoEntry, float]:
    first = entries[0]
    if wanted_knots is None:
        if first.rao.speed_knots is None or len(entries) > 1:
            raise condition.invalid("speed_knots", "is required, unless there is one RAO and it states its speed")
        return first, first.rao.speed_knots
    if first.rao.speed_knots is None:
        if varies:
            raise first.rao.invalid("speed_knots", "is required with a speed profile; give an RAO for each speed")
        return first, wanted_knots
    by_speed = {entry.rao.speed_knots: entry for entry in entries if entry.rao.speed_knots is not None}
    speed_knots = min(by_speed, key=lambda speed: abs(speed - wanted_knots))
    if abs(speed_knots - wanted_knots) <= SAME_SPEED_KNOTS:
        return by_speed[speed_knots], wanted_knots
    path = first.rao.place.rpartition("[")[0]
    if not nearest:
        speeds = ", ".join(f"{speed:.4g}" for speed in sorted(by_speed))
        problem = f"has no RAO for {wanted_knots:.4g} knots, only for {speeds}; add one, or set use_nearest_speed"
        raise BadFieldError(path, problem)
    place = f"{path} ({speed_knots:.4g} knots for {wanted_knots:.4g})"
    if abs(speed_knots - wanted_knots) <= _NEAR_SPEED_KNOTS:
        condition.call.note("nearest-speed", "There is no RAO for the speed. The nearest was used.", place=place)
    else:
        message = f"There is no RAO within {_NEAR_SPEED_KNOTS} knots of the speed. The nearest was used."
        condition.call.warn("nearest-speed", message, place=place)
    return by_speed[speed_knots], speed_knots
