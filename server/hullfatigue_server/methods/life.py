"""From rates of damage to damage, life and verdict."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import stress_levels

_ROUNDING = 1e-9


def life_with_corrosion(
    coated_per_year: Floats, corroding_per_year: Floats, coating_life_years: Floats | float
) -> Floats:
    """Years to a damage of 1, when the rate of damage changes as the coating fails."""
    left_at_failure = 1 - coated_per_year * coating_life_years
    return np.where(left_at_failure > 0, coating_life_years + left_at_failure / corroding_per_year, 1 / coated_per_year)


def put_verdict(call: Call, response: Any, damage: Floats, life_years: Floats, damage_limit: float) -> None:
    call.put(response.damage, damage)
    stress_levels.check_lives(call, life_years)
    call.put(response.life_years, life_years, may_be_infinite=True)
    call.put(response.passes, damage <= damage_limit)
    response.damage_limit = damage_limit


def is_mostly_missing(share_of_life: float) -> bool:
    return share_of_life < plausible.LEAST_SHARE_AT_SEA - _ROUNDING


def check_time_at_sea(request: Fields, fractions: Sequence[float]) -> None:
    """For a method whose rule does not say how long a ship is at sea."""
    if is_mostly_missing(total := sum(fractions)):
        message = f"The fractions sum to {total:.4g}, and the rest of the life does no damage. Is a condition missing?"
        request.call.warn("fractions-incomplete", message)


def check_fractions(fractions: Sequence[float], path: str = "conditions") -> None:
    """Conditions may leave time in port, but not take more than the whole life."""
    if (total := sum(fractions)) > 1 + _ROUNDING:
        raise BadFieldError(
            path, f"the fractions sum to {total:.6g}; as shares of the whole life they may sum to 1 at most"
        )
    if total == 0:
        raise BadFieldError(path, "every fraction is 0; give at least one condition a share of the life")


def condition_names(conditions: Sequence[Fields]) -> list[str]:
    """Each condition's name, or else its kind where it has one, or else its number."""
    return [
        condition.message.name or (condition.choice("kind") if getattr(condition.message, "kind", 0) else str(number))
        for number, condition in enumerate(conditions, start=1)
    ]
