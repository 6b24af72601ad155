"""Stress statistics in one sea state."""

import numpy as np

from hullfatigue.v1.spectral_pb2 import ShortTermResponse
from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.sn_curves import note_missing_thickness, read_strength
from hullfatigue_server.methods.spectral.climate import read_sea_state
from hullfatigue_server.methods.spectral.components import resolve_components
from hullfatigue_server.methods.spectral.estimators import read_estimator
from hullfatigue_server.methods.spectral.headings import HEADING_DEG, MainHeadings
from hullfatigue_server.methods.spectral.legs import Leg, check_rao_level, make_legs, read_options, read_speeds
from hullfatigue_server.methods.spectral.plan import PlanOptions
from hullfatigue_server.methods.spectral.rao import read_raos
from hullfatigue_server.methods.spectral.second_order import read_second_order
from hullfatigue_server.methods.spectral.statistics import ORDERS, Statistics

EDITION = "response to a stationary Gaussian sea"


def read_sea_options(request: Fields) -> PlanOptions:
    heading_deg = request.number("main_heading_deg", HEADING_DEG)
    request.check_degrees("main_heading_deg", heading_deg)
    return read_options(request, MainHeadings.equally_likely(heading_deg), ORDERS)


def read_leg(request: Fields, options: PlanOptions) -> tuple[Leg, DetailTable]:
    """The request's RAO at its speed in its one sea state, and the details."""
    sea, raos = read_sea_state(request), read_raos(request, with_qtf=True, with_components=True)
    (leg,) = make_legs(request, raos, read_speeds(request), sea, options, nearest=request.message.use_nearest_speed)
    request.call.reserve(response_values=leg.rao.count * (10 + leg.plan.frequencies_rad_s.size))
    details = DetailTable(request, leg.rao.count, raos[0].names)
    resolve_components([leg], details)
    return leg, details


def check_stress(leg: Leg, scf: Floats, deviations_mpa: Floats) -> None:
    """A calm sea may give next to no stress, so it is the RAO that must not be negligible."""
    call = leg.rao.fields.call
    stress_levels.check_ranges(call, stress_levels.RANGE_IN_DEVIATIONS * deviations_mpa, may_be_calm=True)
    check_rao_level([leg], scf)


def describe(request: Fields) -> ShortTermResponse:
    call, response = request.call, ShortTermResponse()
    leg, details = read_leg(request, read_estimator(request, read_sea_options(request)))
    sea, estimator = leg.climate, leg.options.estimator
    scf = details.numbers("scf", POSITIVE, 1.0)

    unit_moments, mean_squares = leg.moments(with_mean_squares=True)
    stress_factors = scf * (1.0 if leg.rao.mpa_per_unit is None else leg.rao.mpa_per_unit) * sea.hs_m
    if second_order := read_second_order(leg):
        unit_moments += second_order.moments() * sea.hs_m**2
        second_order.put_spectra(response.second_order, stress_factors * sea.hs_m)
    scale = stress_factors[:, None] ** 2
    statistics = Statistics(unit_moments[:, :, 0, 0] * scale)

    statistics.put(call, response)
    check_stress(leg, scf, np.sqrt(statistics.moment(0)))
    call.put(response.frequencies_rad_s, leg.plan.frequencies_rad_s.copy())
    call.put(response.response_spectrum_mpa2_s, mean_squares[:, 0] * leg.plan.unit_spectra[:, 0] * scale)
    call.trace("K", "stress concentration factor", scf)
    call.trace("U", "speed", leg.speed_knots, unit="knots")
    call.trace("Tp", "peak period of the waves", 2 * np.pi / sea.peaks_rad_s[0], unit="s")
    if details.gives("sn_curve"):
        strength = read_strength(details)
        note_missing_thickness(details, strength, names_details=False)
        strength.trace(call)
        factors = statistics.factors(call, strength, estimator) if estimator else 1.0
        call.put(response.damage_per_hour, statistics.narrow_band_damage_per_hour(call, strength) * factors)
    elif estimator:
        call.note("input-unused", "`estimator` corrects the damage, which needs an `sn_curve`.")
    details.describe(response)
    return call.finish(response, method="short-term", edition=EDITION)
