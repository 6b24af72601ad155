"""Damage of stress spectra that the caller supplies, by every estimator."""

from typing import Any

import numpy as np

from hullfatigue.v1.wide_band_pb2 import SpectrumDamageResponse
from hullfatigue_server._core import Estimator
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods import stress_levels, waves
from hullfatigue_server.methods.rainflow.settings import read_names
from hullfatigue_server.methods.sn_curves import Strength, note_missing_thickness, read_strength
from hullfatigue_server.methods.spectral.calculation.estimators import with_moments
from hullfatigue_server.methods.spectral.calculation.lines import Lines, band_edges
from hullfatigue_server.methods.spectral.calculation.plan import PlanOptions
from hullfatigue_server.methods.spectral.calculation.statistics import ORDERS, Statistics
from hullfatigue_server.methods.spectral.reading.options import read_wave_band_limit
from hullfatigue_server.methods.spectral.writing import put_statistics

EDITION = "spectral estimators of rainflow damage, Palmgren-Miner sum"

_FREQUENCY_RAD_S = between(0, 1e6)
_LARGEST_ERROR_IN_M2 = 0.02
_OPERATIONS_PER_LINE = 200


def assess(request: Fields) -> SpectrumDamageResponse:
    call, response = request.call, SpectrumDamageResponse()
    lines, details = read_spectra(request)
    scf, strength = details.numbers("scf", POSITIVE, 1.0), read_strength(details)
    note_missing_thickness(details, strength, names_details=False)
    call.trace("K", "stress concentration factor", scf)
    statistics = statistics_of(call, lines.scaled(scf), read_wave_band_limit(request))
    put_statistics(call, response, statistics)
    check_spectra(request, statistics)
    put_estimates(call, response, statistics, strength)
    details.describe(response)
    return call.finish(response, method="spectrum-damage", edition=EDITION)


def read_spectra(request: Fields) -> tuple[Lines, DetailTable]:
    frequencies_rad_s = request.vector("frequencies_rad_s", _FREQUENCY_RAD_S)
    if frequencies_rad_s.size == 1 or (np.diff(frequencies_rad_s) <= 0).any():
        raise request.invalid("frequencies_rad_s", "must be two or more, each above the one before")
    spectra = np.atleast_2d(request.array("stress_spectrum_mpa2_s", NON_NEGATIVE))
    if spectra.shape[1:] != frequencies_rad_s.shape or not spectra.size:
        problem = f"has shape {list(spectra.shape)}; give [detail, frequency] or [frequency]"
        raise request.invalid("stress_spectrum_mpa2_s", f"{problem}, with {frequencies_rad_s.size} frequencies")
    names = read_names(request, len(spectra))
    request.call.reserve(response_values=len(spectra) * (len(Estimator) + 2 * len(ORDERS)))
    edges, variances = band_edges(frequencies_rad_s), spectra * waves.trapezoid_weights(frequencies_rad_s)
    return Lines.between(frequencies_rad_s, edges[:-1], edges[1:], variances), DetailTable(request, len(spectra), names)


def check_spectra(request: Fields, statistics: Statistics) -> None:
    stress_levels.check_ranges(request.call, stress_levels.RANGE_IN_DEVIATIONS * np.sqrt(statistics.moment(0)))
    if (rate_hz := statistics.zero_crossing_rate_hz.max()) > 0:
        quantity = "The zero-crossing period that `frequencies_rad_s` gives"
        request.compare(quantity, 1 / rate_hz, plausible.STRESS_PERIOD)


def statistics_of(call: Call, lines: Lines, wave_band_limit_rad_s: float) -> Statistics:
    """With the moments that every estimator needs."""
    call.reserve(operations=lines.variances_mpa2.size * _OPERATIONS_PER_LINE)
    options = with_moments(PlanOptions(orders=ORDERS), tuple(Estimator), wave_band_limit_rad_s)
    multipliers = options.multipliers(lines.frequencies_rad_s)
    lows, highs = lines.lows_rad_s, lines.highs_rad_s
    weights = [*multipliers, (lows**2 + lows * highs + highs**2) / 3]
    sums = np.empty((len(lines.variances_mpa2), len(weights)))
    for block in call.blocks(len(sums), lows.size + len(weights)):
        sums[block] = np.column_stack([lines.of_details(block).weighted_sum(row) for row in weights])
    statistics, spread_m2 = Statistics(sums[:, :-1]), sums[:, -1]
    coarse = np.abs(spread_m2 - statistics.moment(2)) > _LARGEST_ERROR_IN_M2 * spread_m2
    message = "The frequency steps are so wide that the spectrum's moments are uncertain. Add frequencies."
    call.warn("spectrum-unresolved", message, coarse)
    m0, high_m0 = statistics.moment(0), statistics.moments[:, len(ORDERS)]
    call.trace("sigma", "standard deviation of the stress", np.sqrt(m0), unit="MPa")
    call.trace("f_0", "zero-crossing rate", statistics.zero_crossing_rate_hz, unit="Hz")
    call.trace("omega_1", "limit of the wave band", wave_band_limit_rad_s, unit="rad/s")
    call.trace("lambda_H", "the high band's share of the variance", np.where(m0 > 0, high_m0 / m0, 0))
    return statistics


def put_estimates(call: Call, response: Any, statistics: Statistics, strength: Strength) -> None:
    strength.trace(call)
    narrow_band = statistics.narrow_band_damage_per_hour(call, strength)
    for estimator in Estimator:
        field = getattr(response, f"{estimator.name.lower()}_damage_per_hour")
        call.put(field, narrow_band * statistics.factors(call, strength, estimator))
