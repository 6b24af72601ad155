"""The share of the life that a ship spends in each loading condition."""

from hullfatigue_server.calls.allowed import FRACTION
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods import life

_GAS_CARRIER = {"full-load": 0.45, "ballast": 0.40}

# Table 4-1.
_FRACTIONS = {
    "oil-tanker": {"full-load": 0.425, "ballast": 0.425},
    "gas-carrier": _GAS_CARRIER,
    "membrane-lng-carrier": _GAS_CARRIER,
    "bulk-carrier": {"ballast": 0.35, "alternate": 0.25, "homogeneous": 0.25},
    "panamax-bulk-carrier": {"ballast": 0.35, "alternate": 0.0, "homogeneous": 0.5},
    "container-carrier": {"full-load": 0.65, "ballast": 0.20},
}


def read_fractions(request: Fields, conditions: list[Fields]) -> list[float]:
    defaults = {} if all(condition.has("fraction") for condition in conditions) else _table(request, conditions)
    fractions = [c.number("fraction", FRACTION, defaults.get(c.choice("kind", ""))) for c in conditions]
    life.check_fractions(fractions, request.path_of("conditions"))
    life.check_time_at_sea(request, fractions)
    return fractions


def _table(request: Fields, conditions: list[Fields]) -> dict[str, float]:
    """The column for the ship's type. Its fractions hold only together, so each of its conditions must be there."""
    ship = request.child("ship")
    if (ship_type := ship.choice("type")) not in _FRACTIONS:
        problem = f"Table 4-1 has no fractions for '{ship_type}', only for {', '.join(_FRACTIONS)}"
        raise ship.invalid("type", f"{problem}; give each condition its fraction")
    table = _FRACTIONS[ship_type]
    remedy = f"Table 4-1 has {', '.join(table)} for '{ship_type}'. Give each once, or give each condition its fraction"
    kinds = [condition.choice("kind", "") for condition in conditions]
    for condition, kind in zip(conditions, kinds, strict=True):
        if condition.has("fraction"):
            continue
        if kind not in table:
            raise condition.invalid("kind", f"{f'{kind!r} has no fraction' if kind else 'is required'}; {remedy}")
        if kinds.count(kind) > 1:
            raise condition.invalid("kind", f"'{kind}' is given twice; {remedy}")
    if missing := [kind for kind, fraction in table.items() if fraction and kind not in kinds]:
        raise request.invalid("conditions", f"'{missing[0]}' is missing; {remedy}")
    if request.choice("trade") != "world-wide":
        message = "The fractions of Table 4-1 are for world-wide trade. Give each `fraction` if this ship's differ."
        request.call.note("default-assumed", message)
    return table
