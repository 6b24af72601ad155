"""Stress statistics in one sea state."""

import numpy as np

from hullfatigue.v1.spectral_pb2 import ShortTermResponse
from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.constants import HOUR_S
from hullfatigue_server.methods.sn_curves import read_strength
from hullfatigue_server.methods.spectral.climate import read_sea_state
from hullfatigue_server.methods.spectral.headings import HEADING_DEG, MainHeadings
from hullfatigue_server.methods.spectral.legs import make_legs, read_options, read_speeds
from hullfatigue_server.methods.spectral.rao import read_raos

EDITION = "linear response to a stationary Gaussian sea"

_ORDERS = (0, 2, 1, 3, 4)


def describe(request: Fields) -> ShortTermResponse:
    call, response = request.call, ShortTermResponse()
    sea = read_sea_state(request)
    options = read_options(
        request, MainHeadings.equally_likely(request.number("main_heading_deg", HEADING_DEG)), _ORDERS
    )
    raos = read_raos(request)
    (leg,) = make_legs(request, raos, read_speeds(request), sea, options, nearest=request.message.use_nearest_speed)
    call.charge(response_values=leg.rao.count * (10 + leg.plan.frequencies_rad_s.size))
    details = DetailTable(request, leg.rao.count, raos[0].names)
    scf = details.numbers("scf", POSITIVE, 1.0)

    unit_moments, mean_squares = leg.moments(with_mean_squares=True)
    mpa_per_unit = 1.0 if leg.rao.mpa_per_unit is None else leg.rao.mpa_per_unit
    scale = ((scf * mpa_per_unit * sea.hs_m) ** 2)[:, None]
    moments = unit_moments[:, np.argsort(_ORDERS), 0, 0] * scale
    m0, _, m2, _, m4 = moments.T
    moving = m2 > 0

    call.put(response.spectral_moments, moments)
    call.put(response.deviation_mpa, np.sqrt(m0))
    call.put(response.zero_crossing_period_s, np.where(moving, 2 * np.pi * np.sqrt(m0 / m2), 0))
    call.put(response.bandwidth, np.where(moving, np.sqrt(np.maximum(1 - (m2 / m0) * (m2 / m4), 0)), 0))
    call.put(response.frequencies_rad_s, leg.plan.frequencies_rad_s.copy())
    call.put(response.response_spectrum_mpa2_s, mean_squares[:, 0] * leg.plan.unit_spectra[:, 0] * scale)
    call.trace("K", "stress concentration factor", scf)
    call.trace("U", "speed", leg.speed_knots, unit="knots")
    call.trace("Tp", "peak period of the waves", 2 * np.pi / sea.peaks_rad_s[0], unit="s")
    if details.gives("sn_curve"):
        strength = read_strength(details)
        strength.trace(call)
        call.put(response.damage_per_hour, leg.damage_rates(strength, scf) * HOUR_S)
    details.describe(response)
    return call.finish(response, method="short-term", edition=EDITION)
