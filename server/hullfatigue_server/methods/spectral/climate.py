"""The seas that a ship meets: a scatter diagram, or a single sea state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue.v1 import waves_pb2
from hullfatigue_server import catalog
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import NON_NEGATIVE, between
from hullfatigue_server.calls.errors import unknown
from hullfatigue_server.calls.fields import Fields, detached
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import waves

_HS_M = between(0, 50)
_PERIOD_S = between(0.1, 100)
_GAMMA = between(1, 20)
_SPREADING_EXPONENT = between(0.1, 200)
_TABLE_FIELDS = ("hs_m", "periods_s", "occurrences")


@dataclass(frozen=True, eq=False)
class Climate:
    """Periods that never occur are left out of the calculation: `columns` are the others."""

    hs_m: Floats
    periods_s: Floats
    columns: Indices
    probabilities: Floats  # [Hs, column]
    peaks_rad_s: Floats  # of each column
    gamma: float
    spreading_exponent: float | None  # None for long-crested seas

    @cached_property
    def importance(self) -> Floats:
        """Roughly how much each column adds to damage, for judging an RAO's grid."""
        return (self.probabilities * self.hs_m[:, None] ** 3).sum(axis=0)  # type: ignore[no-any-return]


def read_scatter(owner: Fields) -> Climate:
    return owner.cached("scatter", _parse_scatter)


def read_sea_state(owner: Fields) -> Climate:
    if not owner.has("sea_state"):
        raise owner.invalid(
            "sea_state", "is required; give hs_m, period_s, period_type, spectrum and spreading_exponent"
        )
    return owner.cached("sea_state", _parse_sea_state)


def _parse_sea_state(sea: Fields) -> Climate:
    hs_m, period_s = sea.number("hs_m", _HS_M), sea.number("period_s", _PERIOD_S)
    return _climate(sea, np.array([hs_m]), np.array([period_s]), np.ones((1, 1)))


def _parse_scatter(scatter: Fields) -> Climate:
    if scatter.message.id:
        scatter = _over_catalog_entry(scatter)
    hs_m, periods_s = scatter.vector("hs_m", _HS_M), scatter.vector("periods_s", _PERIOD_S)
    require_within("max_wave_heights", hs_m.size)
    require_within("max_wave_periods", periods_s.size)
    for name, values in (("hs_m", hs_m), ("periods_s", periods_s)):
        if np.unique(values).size < values.size:
            raise scatter.invalid(name, "has a value twice; add up the occurrences of the two")
    occurrences = np.atleast_2d(scatter.array("occurrences", NON_NEGATIVE))
    if occurrences.shape != (hs_m.size, periods_s.size):
        problem = f"has shape {list(occurrences.shape)}; give [Hs, period], here {[hs_m.size, periods_s.size]}"
        raise scatter.invalid("occurrences", problem)
    if not occurrences.any():
        raise scatter.invalid("occurrences", "are all 0; at least one sea state must occur")
    probabilities = occurrences / occurrences.sum()
    if probabilities.size > 1:  # a single sea state may be a storm
        scatter.compare("The mean wave height", probabilities.sum(axis=1) @ hs_m, plausible.MEAN_WAVE_HEIGHT)
    scatter.compare("The mean wave period", probabilities.sum(axis=0) @ periods_s, plausible.MEAN_WAVE_PERIOD)
    return _climate(scatter, hs_m, periods_s, probabilities)


def _over_catalog_entry(scatter: Fields) -> Fields:
    given = scatter.message
    entry = catalog.scatters().get(given.id)
    if entry is None:
        raise scatter.invalid("id", unknown(given.id, catalog.scatters()))
    merged = waves_pb2.Scatter()
    merged.CopyFrom(entry)
    for name in filter(scatter.has, _TABLE_FIELDS):
        if not np.array_equal(scatter.unchecked_array(name), detached(entry).unchecked_array(name)):
            raise scatter.invalid(name, "differs from the catalog's diagram; give `id` or a table, not both")
        merged.ClearField(name)  # type: ignore[arg-type]
    if given.period_type not in (waves_pb2.PERIOD_TYPE_UNSPECIFIED, entry.period_type):
        raise scatter.invalid("period_type", "differs from the catalog's diagram; leave it out")
    if given.spectrum == waves_pb2.SPECTRUM_BRETSCHNEIDER:
        merged.ClearField("peak_enhancement")
    if given.long_crested:
        merged.ClearField("spreading_exponent")
    merged.MergeFrom(given)
    return Fields(merged, scatter.call)


def _climate(sea: Fields, hs_m: Floats, periods_s: Floats, probabilities: Floats) -> Climate:
    columns, gamma = np.flatnonzero(probabilities.any(axis=0)), _gamma(sea)
    peaks_rad_s = waves.peak_frequencies(periods_s[columns], sea.choice("period_type"), gamma)
    return Climate(hs_m, periods_s, columns, probabilities[:, columns], peaks_rad_s, gamma, _spreading_exponent(sea))


def _gamma(sea: Fields) -> float:
    if sea.choice("spectrum") == "jonswap":
        return sea.number("peak_enhancement", _GAMMA)
    if sea.has("peak_enhancement"):
        raise sea.invalid("peak_enhancement", 'belongs to JONSWAP; leave it out, or set spectrum = "jonswap"')
    return 1.0


def _spreading_exponent(sea: Fields) -> float | None:
    if sea.message.long_crested == sea.has("spreading_exponent"):
        raise sea.invalid("spreading_exponent", "give either this (2 for cos^2 spreading) or long_crested = true")
    return sea.optional_number("spreading_exponent", _SPREADING_EXPONENT)
