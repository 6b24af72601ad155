"""From the damage that was counted in part of a ship's service to the damage so far and the remaining life."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.constants import HOUR_S, YEAR_S

_YEAR_H = YEAR_S / HOUR_S
_LEAST_COVERAGE = 0.5
_ROUNDING = 1e-9


@dataclass(frozen=True)
class ServiceSoFar:
    """A gap in the record counts as average service, never as calm."""

    prior_damage: Floats
    logged_damage: Floats
    recorded_h: Any  # one number, or one a detail
    span_h: float

    @property
    def coverage(self) -> Any:
        share = self.recorded_h / self.span_h
        return np.where(share > 1 - _ROUNDING, 1.0, share)[()]

    @property
    def damage_per_year(self) -> Floats:
        return np.asarray(self.logged_damage * (_YEAR_H / self.recorded_h))

    @property
    def damage(self) -> Floats:
        return np.asarray(self.prior_damage + self.logged_damage / self.coverage)

    def remaining_life_years(self, damage_limit: float) -> Floats:
        left = damage_limit - self.damage
        return np.where(left > 0, left / self.damage_per_year, 0)

    def put(self, call: Call, response: Any, damage_limit: float) -> None:
        life_years = 1 / self.damage_per_year
        call.put(response.damage, self.damage)
        stress_levels.check_excess(call, life_years)
        call.put(response.life_years, life_years, may_be_infinite=True)
        call.put(response.passes, self.damage <= damage_limit)
        call.put(response.logged_damage, self.logged_damage)
        call.put(response.damage_per_year, self.damage_per_year)
        call.put(response.remaining_life_years, self.remaining_life_years(damage_limit), may_be_infinite=True)
        response.damage_limit, response.span_h = damage_limit, self.span_h
        self._check_record(call)

    def _check_record(self, call: Call) -> None:
        if np.ndim(self.recorded_h):
            is_scant = self.coverage < _LEAST_COVERAGE
            message = "The record has outages, which count as average service. See `coverage` and `outages`."
            call.note("record-gaps", message, (self.coverage < 1) & ~is_scant)
            call.warn("record-gaps", "Outages take over half of the time. They count as average service.", is_scant)
        elif self.coverage < 1:
            notice = call.note if self.coverage >= _LEAST_COVERAGE else call.warn
            notice(
                "record-gaps",
                f"Gaps take {100 * (1 - self.coverage):.3g} % of the time. They count as average service.",
            )
        if np.min(self.recorded_h) < 0.9 * _YEAR_H:
            message = "The record covers less than a year. The remaining life assumes such weather in every season."
            call.note("record-short", message)
