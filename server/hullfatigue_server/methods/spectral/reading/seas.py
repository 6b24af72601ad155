"""Reads the waves: a scatter diagram or one sea state, and the headings that they come from."""

import numpy as np

from hullfatigue.v1 import waves_pb2
from hullfatigue_server import catalog
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FRACTION, NON_NEGATIVE, between
from hullfatigue_server.calls.errors import unknown
from hullfatigue_server.calls.fields import Fields, detached
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.spectral.calculation.climate import Climate
from hullfatigue_server.methods.spectral.calculation.headings import MainHeadings, on_circle

HEADING_DEG = between(-360, 360)

_PROBABILITY_ROUNDING = 5e-3
_HS_M = between(0, 50)
_PERIOD_S = between(0.1, 100)
_GAMMA = between(1, 20)
_SPREADING_EXPONENT = between(0.1, 200)
_TABLE_FIELDS = ("hs_m", "periods_s", "occurrences")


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
    return Climate.of(
        hs_m,
        periods_s,
        probabilities,
        gamma=_gamma(sea),
        period_type=sea.choice("period_type"),
        spreading_exponent=_spreading_exponent(sea),
    )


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


def read_main_headings(request: Fields) -> MainHeadings | None:
    """None stands for the RAO's headings, equally likely over the circle."""
    if not request.has("main_headings_deg"):
        if request.has("heading_probabilities"):
            raise request.invalid("main_headings_deg", "is required with heading_probabilities; give one for each")
        return None
    headings_deg = request.vector("main_headings_deg", HEADING_DEG)
    require_within("max_headings", headings_deg.size)
    request.check_degrees("main_headings_deg", headings_deg)
    if np.unique(on_circle(headings_deg)).size < headings_deg.size:
        raise request.invalid("main_headings_deg", "has a direction twice (0 and 360 are one); give each once")
    if not request.has("heading_probabilities"):
        return MainHeadings.equally_likely(*headings_deg.tolist())
    probabilities = request.vector("heading_probabilities", FRACTION)
    if probabilities.size != headings_deg.size:
        problem = f"has {probabilities.size} values for {headings_deg.size} main headings; give one for each"
        raise request.invalid("heading_probabilities", problem)
    if abs(probabilities.sum() - 1) > _PROBABILITY_ROUNDING:
        raise request.invalid("heading_probabilities", f"sum to {probabilities.sum():.6g}; they must sum to 1")
    return MainHeadings(tuple(headings_deg.tolist()), tuple((probabilities / probabilities.sum()).tolist()))
