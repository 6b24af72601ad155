"""Fractions of time and speeds of the loading conditions (2.1, 2.3.5)."""

import math
from collections.abc import Sequence

from hullfatigue_server.calls.allowed import FRACTION, SPEED_KNOTS
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.spectral.calculation.exposure import SpeedStep
from hullfatigue_server.methods.spectral.reading.exposures import read_speeds

SHARE_OF_SERVICE_SPEED = 0.75
_SHARE_AT_SEA = 0.85
_ROUNDING = 1e-3

# Table 2.1.1
_FRACTIONS = {
    "membrane-lng-carrier": {"full-load": 0.45, "ballast": 0.40},
    "container-carrier": {"full-load": 0.65, "ballast": 0.20},
    "ore-carrier": {"full-load": 0.5, "ballast": 0.35},
}
_WITH_STORM_BALLAST = {"full-load": 0.5, "ballast": 0.175, "heavy-ballast": 0.175}


def read_fractions(request: Fields, conditions: list[Fields]) -> list[float]:
    ship = request.child("ship", required=False)
    kinds = [condition.choice("kind", "") for condition in conditions]
    table = {} if all(condition.has("fraction") for condition in conditions) else _table_for(ship, kinds)
    if ship.choice("type", "") not in ("", *_FRACTIONS):
        request.call.warn("outside-range", f"The guidelines cover only these ships: {', '.join(_FRACTIONS)} (1.1.1).")
    fractions = [_fraction(condition, table, kinds) for condition in conditions]
    if not any(condition.has("fraction") for condition in conditions) and (lacking := table.keys() - set(kinds)):
        problem = f"lack the kind {min(lacking)}; Table 2.1.1 has {', '.join(table)}"
        raise request.invalid("conditions", f"{problem}. Add it, or give each condition a fraction")
    if sum(fractions) < _SHARE_AT_SEA - _ROUNDING:
        message = f"The conditions take {sum(fractions):.4g} of the life, where 2.1.1 has the ship at sea for 0.85."
        request.call.warn("outside-range", message)
    return fractions


def _table_for(ship: Fields, kinds: list[str]) -> dict[str, float]:
    ship_type = ship.choice("type", "")
    if ship_type not in _FRACTIONS:
        problem = f"{ship_type} is not in Table 2.1.1" if ship_type else "is required"
        raise ship.invalid("type", f"{problem}; use one of {', '.join(_FRACTIONS)}, or give each condition a fraction")
    return _WITH_STORM_BALLAST if ship_type == "ore-carrier" and "heavy-ballast" in kinds else _FRACTIONS[ship_type]


def _fraction(condition: Fields, table: dict[str, float], kinds: list[str]) -> float:
    if condition.has("fraction"):
        return condition.number("fraction", FRACTION)
    kind = condition.choice("kind", "")
    if kind not in table:
        problem = f"{kind} is not in Table 2.1.1 for this ship" if kind else "is required"
        raise condition.invalid("kind", f"{problem}; use one of {', '.join(table)}, or give a fraction")
    if kinds.count(kind) > 1:
        raise condition.invalid("fraction", f"is required, since several conditions are of the kind {kind}")
    return table[kind]


def read_speed(request: Fields, condition: Fields) -> Sequence[SpeedStep]:
    if condition.has("speed_knots"):
        return read_speeds(condition)
    service_speed_knots = request.child("ship", required=False).number("service_speed_knots", SPEED_KNOTS)
    return [SpeedStep(math.inf, SHARE_OF_SERVICE_SPEED * service_speed_knots)]
