"""Reads the loads of each condition, and combines them into the stresses before the SCF."""

import numpy as np
from numpy.typing import NDArray

from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FINITE, FRACTION, NON_NEGATIVE, POSITIVE, THICKNESS_MM, between
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.rules.dnv_plus.inputs import (
    constant_for,
    loads_for,
    notice_unconfirmed,
    notice_unused,
    numbers_for,
)
from hullfatigue_server.rules.dnv_plus.stresses import (
    TRADE_FACTORS,
    LocalLoads,
    Stresses,
    plate_stress_per_kpa,
    pressure_amplitude_mpa,
    stress_range_mpa,
    with_plate_bending,
)

_SPACING_M = between(0.05, 10)
_CORRELATION = between(-1, 1)


def read_stresses(details: DetailTable, conditions: list[Fields], types: NDArray[np.str_]) -> Stresses:
    """The range has the trade factor."""
    request = details.request
    bending = details.choices("plate_bending", "")
    if (misplaced := (bending != "") & (types != "shell-plating")).any():
        raise details.missing("type", int(misplaced.argmax()), "must be shell-plating with a plate_bending")
    at_frame, is_bent, is_transverse = types == "stiffener-frame", bending != "", bending == "transverse"
    local_mpa = LocalLoads(
        loads_for(conditions, "external_mpa", FINITE, at_frame),
        loads_for(conditions, "internal_mpa", FINITE, at_frame),
        loads_for(conditions, "static_mpa", FINITE, ~is_transverse),
    )
    nominal_mpa = loads_for(conditions, "nominal_range_mpa", NON_NEGATIVE, ~at_frame & ~is_transverse)
    if any(condition.has("screening_factors") for condition in conditions):
        local_mpa = LocalLoads(*_read_screening_factors(conditions, at_frame) * local_mpa)
    stress_per_kpa = _read_plate_stress_per_kpa(details, bending)
    pressures_kpa = LocalLoads(
        loads_for(conditions, "external_kpa", NON_NEGATIVE, is_bent),
        loads_for(conditions, "internal_kpa", NON_NEGATIVE, is_bent),
        loads_for(conditions, "static_kpa", FINITE, is_bent),
    )
    share = constant_for(request, "girder_combination_factor", FRACTION, 0.6, bending == "longitudinal")
    trade, correlation = request.choice("trade"), _read_correlation(details, is_bent)

    local_mpa = with_plate_bending(local_mpa, pressures_kpa, stress_per_kpa)
    range_mpa = stress_range_mpa(nominal_mpa, pressure_amplitude_mpa(local_mpa, at_frame, correlation), share, trade)

    for symbol, description, values in (
        ("sigma_e", "amplitude from sea pressure before the SCF, by condition", local_mpa.external),
        ("sigma_i", "amplitude from tank pressure before the SCF, by condition", local_mpa.internal),
    ):
        request.call.trace(symbol, description, values, unit="MPa", clause="4.4.1", applies=at_frame | is_bent)
    request.call.trace("f_e", "trade factor", TRADE_FACTORS[trade], clause="4.4.1")
    return Stresses(range_mpa, local_mpa.static)


def _read_correlation(details: DetailTable, is_bent: Flags) -> Floats:
    request = details.request
    own = details.numbers("pressure_correlation", _CORRELATION, np.nan)
    notice_unused(request, "pressure_correlation", ~is_bent & ~np.isnan(own))
    common = constant_for(request, "pressure_correlation", _CORRELATION, 0.5, is_bent & np.isnan(own))
    correlation = np.where(np.isnan(own), common, own)
    request.call.trace("rho", "correlation of sea and tank pressure", correlation, clause="CN 30.7", applies=is_bent)
    return correlation


def _read_screening_factors(conditions: list[Fields], at_frame: Flags) -> Floats:
    """[load case, detail, condition]"""
    given = [c.per_detail("screening_factors", NON_NEGATIVE, at_frame.size, 1.0, each=(3,)) for c in conditions]
    factors = np.stack(given).T
    notice_unused(conditions[0], "screening_factors", ~at_frame & ~np.isin(factors, (0, 1)).all(axis=(0, 2)))
    return np.where(at_frame[:, None], factors, 1.0)


def _read_plate_stress_per_kpa(details: DetailTable, bending: NDArray[np.str_]) -> Floats:
    request, is_bent = details.request, bending != ""
    spacing_m = numbers_for(details, "stiffener_spacing_m", _SPACING_M, is_bent, "plate_bending")
    thickness_mm = numbers_for(details, "thickness_mm", THICKNESS_MM, is_bent, "plate_bending")
    usual = plausible.SPACING_OVER_THICKNESS
    message = usual.complaint("The stiffener spacing over the thickness")
    request.call.warn("implausible", message, is_bent & usual.excludes(1000 * spacing_m / thickness_mm))
    notice_unused(request, "stiffener_spacing_m", ~is_bent & ~np.isnan(spacing_m))
    notice_unconfirmed(request, "the stress of plating under sea and tank pressure", is_bent)
    transverse = constant_for(request, "transverse_bending_factor", POSITIVE, 0.5, bending == "transverse")
    longitudinal = constant_for(request, "longitudinal_bending_factor", POSITIVE, 0.343, bending == "longitudinal")
    factor = np.where(bending == "transverse", transverse, longitudinal)
    return np.where(is_bent, plate_stress_per_kpa(factor, spacing_m, thickness_mm), 0.0)
