"""The springing assessment: reads the request, calculates, and writes the response."""

import numpy as np

from hullfatigue.v1.springing_pb2 import SpringingResponse
from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.constants import YEAR_S
from hullfatigue_server.methods.sn_curves import read_strength
from hullfatigue_server.methods.spectral.calculation.lifetime import total
from hullfatigue_server.methods.spectral.reading.options import read_wave_band_limit
from hullfatigue_server.methods.spectral.writing import put_parts
from hullfatigue_server.rules.springing.conditions import read_conditions
from hullfatigue_server.rules.springing.factors import springing, total_damage_by_load
from hullfatigue_server.rules.springing.spectra import worst_spectra

EDITION = "ABS Guidance Notes on Springing Assessment for Container Carriers and Ore Carriers, 2017"

_DESIGN_LIFE_YEARS = 20.0  # A1/1.5


def assess(request: Fields) -> SpringingResponse:
    call, response = request.call, SpringingResponse()
    design_life_s = request.number("design_life_years", POSITIVE, _DESIGN_LIFE_YEARS) * YEAR_S
    limit_rad_s = read_wave_band_limit(request)
    conditions, raos = read_conditions(request, limit_rad_s)
    scf, strength = raos.details.numbers("scf", POSITIVE, 1.0), read_strength(raos.details)
    call.trace("T", "design life", design_life_s, unit="s", clause="ABS 7/2.1")
    call.trace("omega_1", "limit of the wave band", limit_rad_s, unit="rad/s", clause="ABS 7/2.3")
    call.trace("SCF", "stress concentration factor", scf)
    strength.trace(call, clause="ABS 7/2.1")

    result = springing(call, conditions, strength, scf, design_life_s)

    raos.describe(response)
    call.put(response.springing_factor, result.rule_factor)
    call.put(response.wave_damage, total(result.wave_damage))
    call.put(response.total_damage, total(result.total_damage))
    call.put(response.jiao_moan_factor, result.jiao_moan_factor)
    call.put(response.tovo_benasciutti_factor, result.tovo_benasciutti_factor)
    response.condition_names.extend(condition.name for condition in conditions)
    call.put(response.springing_factor_by_condition, np.column_stack(result.factors))
    call.put(response.wave_damage_by_condition, np.column_stack(result.wave_damage))
    call.put(response.total_damage_by_condition, np.column_stack(result.total_damage))
    response.wave_band_limit_rad_s = limit_rad_s
    put_parts(call, response.wave_damage_by_area, response.area_names, result.wave_damage_by_area)
    put_parts(call, response.total_damage_by_area, response.area_names, result.total_damage_by_area)
    if request.message.include_damage_by_load:
        by_load = total_damage_by_load(call, conditions, strength, scf, total(result.total_damage))
        put_parts(call, response.total_damage_by_load, response.load_names, by_load)
    if request.message.include_spectra:
        for name, values in worst_spectra(call, conditions, strength, scf)._asdict().items():
            call.put(getattr(response.spectra, name), values)
    return call.finish(response, method="springing", edition=EDITION)
