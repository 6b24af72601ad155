"""Fatigue from loading and unloading, and its combination with that from waves (2.7).

CN 34.2 leaves the formulas to CN 30.7, and none of them has been checked against it.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.errors import quoted, unknown
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.rules.dnv_plus.inputs import constant_for, notice_unconfirmed, notice_unused
from hullfatigue_server.rules.dnv_plus.stresses import Stresses

_LOW_CYCLE_FROM_MPA = 850  # from here, 600 round trips pass the threshold of the combined damage
_OPERATIONS_PER_ENTRY = 500_000  # what one costs in Python


class Material(NamedTuple):
    """Named as the fields of a detail."""

    yield_stress_mpa: Floats
    plasticity_slope: Floats
    plasticity_intercept: Floats
    redistribution_factor: Floats


_STEELS = {
    "mild": (235, 1.16, 0.524, 0.9),
    "h32": (315, 1.0, 0.53, 0.8),
    "h36": (355, 1.0, 0.53, 0.8),
    "h40": (390, math.nan, math.nan, math.nan),
    "h47": (460, math.nan, math.nan, math.nan),
}


def elastic_range_mpa(stresses: Stresses, first: int, second: int) -> Floats:
    """From the trough of the waves in one condition to their crest in the other."""
    waves_mpa = (stresses.range_mpa[:, first] + stresses.range_mpa[:, second]) / 2
    return np.abs(stresses.static_mpa[:, first] - stresses.static_mpa[:, second]) + waves_mpa


def pseudo_elastic_range_mpa(range_mpa: Floats, material: Material) -> Floats:
    plasticity = np.maximum(1, material.plasticity_slope * range_mpa / 1000 + material.plasticity_intercept)
    yields = range_mpa > 2 * material.yield_stress_mpa
    return np.where(yields, material.redistribution_factor * plasticity * range_mpa, range_mpa)


@dataclass
class LowCycle:
    transitions: list[tuple[int, int, float]]  # two conditions, and the cycles between them
    material: Material
    log_a: float
    slope: float
    threshold: float

    def ranges_mpa(self, stresses: Stresses) -> Floats:
        """[detail, transition]"""
        elastic = (elastic_range_mpa(stresses, first, second) for first, second, _ in self.transitions)
        return np.stack([pseudo_elastic_range_mpa(range_mpa, self.material) for range_mpa in elastic], axis=1)

    def damage(self, stresses: Stresses) -> Floats:
        pairs = zip(self.transitions, self.ranges_mpa(stresses).T.copy(), strict=True)
        return np.asarray(sum(cycles * range_mpa**self.slope / 10**self.log_a for (*_, cycles), range_mpa in pairs))

    def combined_damage(self, high: Floats, low: Floats) -> Floats:
        return np.hypot(high, np.maximum(low - self.threshold, 0) / (1 - self.threshold))

    def years_to_failure(self, high_at_start: Floats, high_per_year: Floats, low_per_year: Floats) -> Floats:
        """When the combined damage reaches 1, if both parts grow along lines and the low one is past the threshold."""
        low_at_start, low_rate = -self.threshold / (1 - self.threshold), low_per_year / (1 - self.threshold)
        speed = np.hypot(high_per_year, low_rate)
        along = (high_at_start * high_per_year + low_at_start * low_rate) / speed
        across = (high_at_start * low_rate - low_at_start * high_per_year) / speed
        return np.asarray((np.sqrt(1 - across**2) - along) / speed)


def note_if_low_cycle_matters(call: Call, hot_spot: Stresses) -> None:
    """For a request without `low_cycle`."""
    crests_mpa, troughs_mpa = (hot_spot.static_mpa + sign * hot_spot.range_mpa / 2 for sign in (1, -1))
    swing_mpa = crests_mpa.max(axis=1) - troughs_mpa.min(axis=1)
    message = (
        "The stress changes so much between the conditions that loading and unloading add damage (2.7.1). "
        "That was left out. Give `low_cycle`."
    )
    call.warn("loads-omitted", message, (swing_mpa > _LOW_CYCLE_FROM_MPA) & (np.ptp(hot_spot.static_mpa, axis=1) > 0))


def read_low_cycle(details: DetailTable, condition_names: list[str]) -> LowCycle | None:
    request = details.request
    count = len(request.message.low_cycle)
    request.call.reserve(operations=count * _OPERATIONS_PER_ENTRY, response_values=count * details.count)
    taking = np.array([count > 0])
    log_a = constant_for(request, "low_cycle_log_a", between(0, 80), 12.164, taking)
    slope = constant_for(request, "low_cycle_slope", between(1, 30), 3.0, taking)
    threshold = constant_for(request, "low_cycle_threshold", between(0, 0.9), 0.25, taking)
    if not count:
        if request.message.steel:
            notice_unused(request, "steel")
        return None
    notice_unconfirmed(request, "low-cycle fatigue")
    positions: dict[str, list[int]] = {}
    for position, name in enumerate(condition_names):
        positions.setdefault(name, []).append(position)
    transitions = [_read_transition(entry, positions) for entry in request.children("low_cycle")]
    return LowCycle(transitions, _read_material(details), log_a, slope, threshold)


def _read_transition(entry: Fields, positions: dict[str, list[int]]) -> tuple[int, int, float]:
    ends: list[int] = []
    for field in ("from_condition", "to_condition"):
        if (name := getattr(entry.message, field)) not in positions:
            raise entry.invalid(field, unknown(name, positions))
        if len(positions[name]) > 1:
            raise entry.invalid(field, f"several conditions are called {quoted(name)}; give each a name of its own")
        ends += positions[name]
    if ends[0] == ends[1]:
        raise entry.invalid("to_condition", "is the same as from_condition; name two conditions")
    return ends[0], ends[1], entry.number("cycles", NON_NEGATIVE)


def _read_material(details: DetailTable) -> Material:
    steels = details.choices("steel", "")
    defaults = np.full((details.count, len(Material._fields)), math.nan)
    for steel, constants in _STEELS.items():
        defaults[steels == steel] = constants
    columns = []
    for name, default in zip(Material._fields, defaults.T, strict=True):
        given = details.numbers(name, POSITIVE, math.nan)
        columns.append(np.where(np.isnan(given), default, given))
        if (lacking := np.isnan(columns[-1])).any():
            index = int(lacking.argmax())
            if steels[index]:
                raise details.missing(
                    name, index, f"is required for '{steels[index]}'; only mild, h32 and h36 have one"
                )
            raise details.missing("steel", index, f"is required with low_cycle; use one of {', '.join(_STEELS)}")
    return Material(*columns)
