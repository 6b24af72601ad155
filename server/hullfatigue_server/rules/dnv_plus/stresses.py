"""The stress range and the static stress of each detail in each loading condition, before the SCF."""

from typing import NamedTuple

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

TRADE_FACTORS = {"world-wide": 0.8, "north-atlantic": 1.0}  # f_e (4.4.1)

_SPACING_M = between(0.05, 10)
_CORRELATION = between(-1, 1)


class Stresses(NamedTuple):
    """Each [detail, condition]."""

    range_mpa: Floats
    static_mpa: Floats

    def times(self, scf: Floats) -> "Stresses":
        return Stresses(scf[:, None] * self.range_mpa, scf[:, None] * self.static_mpa)


def combined_mpa(first_mpa: Floats, second_mpa: Floats, share: float = 0.6) -> Floats:
    """Either stress in full with a share of the other, whichever is worse (4.4.1)."""
    return np.maximum(np.abs(first_mpa + share * second_mpa), np.abs(share * first_mpa + second_mpa))


def correlated_mpa(external_mpa: Floats, internal_mpa: Floats, correlation: Floats) -> Floats:
    """The amplitude in plating from two signed ones (CN 30.7, unconfirmed)."""
    square = external_mpa**2 + internal_mpa**2 + 2 * correlation * external_mpa * internal_mpa
    return np.sqrt(np.maximum(square, 0))


def mean_stress_factor(stresses: Stresses, compression_factor: Floats) -> Floats:
    """f_m (9.7)."""
    tension = np.maximum(stresses.static_mpa + stresses.range_mpa / 2, 0)
    compression = np.maximum(stresses.range_mpa / 2 - stresses.static_mpa, 0)
    total = tension + compression
    return np.where(total > 0, (tension + compression_factor * compression) / total, 1.0)


def plate_stress_per_kpa(bending_factor: Floats, spacing_m: Floats, thickness_mm: Floats) -> Floats:
    """Stress in MPa at the edge of a clamped plate field (CN 30.7, unconfirmed)."""
    return bending_factor * (1000 * spacing_m / thickness_mm) ** 2 / 1000


def read_stresses(details: DetailTable, conditions: list[Fields], types: NDArray[np.str_]) -> Stresses:
    """The range has the trade factor."""
    request = details.request
    bending = details.choices("plate_bending", "")
    if (misplaced := (bending != "") & (types != "shell-plating")).any():
        raise details.missing("type", int(misplaced.argmax()), "must be shell-plating with a plate_bending")
    at_frame, is_transverse = types == "stiffener-frame", bending == "transverse"

    external_mpa = loads_for(conditions, "external_mpa", FINITE, at_frame)
    internal_mpa = loads_for(conditions, "internal_mpa", FINITE, at_frame)
    static_mpa = loads_for(conditions, "static_mpa", FINITE, ~is_transverse)
    nominal_mpa = loads_for(conditions, "nominal_range_mpa", NON_NEGATIVE, ~at_frame & ~is_transverse)
    if any(condition.has("screening_factors") for condition in conditions):
        factors = _read_screening_factors(conditions, at_frame)
        external_mpa, internal_mpa, static_mpa = factors * (external_mpa, internal_mpa, static_mpa)

    # The welds are on the inner face, which the tank's pressure stretches at the supports and the sea's compresses.
    per_kpa = _read_plate_stress_per_kpa(details, bending)[:, None]
    external_mpa = external_mpa - per_kpa * loads_for(conditions, "external_kpa", NON_NEGATIVE, bending != "")
    internal_mpa = internal_mpa + per_kpa * loads_for(conditions, "internal_kpa", NON_NEGATIVE, bending != "")
    static_mpa = static_mpa + per_kpa * loads_for(conditions, "static_kpa", FINITE, bending != "")

    share = constant_for(request, "girder_combination_factor", FRACTION, 0.6, bending == "longitudinal")
    trade_factor = TRADE_FACTORS[request.choice("trade")]
    # 4.4.1 is for stiffener-frame connections alone (2.3, 3.3.1).
    in_plating_mpa = correlated_mpa(external_mpa, internal_mpa, _read_correlation(details, bending != "")[:, None])
    local_mpa = np.where(at_frame[:, None], combined_mpa(external_mpa, internal_mpa), in_plating_mpa)
    range_mpa = trade_factor * combined_mpa(nominal_mpa, 2 * local_mpa, share)
    for symbol, description, values in (
        ("sigma_e", "amplitude from sea pressure before the SCF, by condition", external_mpa),
        ("sigma_i", "amplitude from tank pressure before the SCF, by condition", internal_mpa),
    ):
        request.call.trace(symbol, description, values, unit="MPa", clause="4.4.1", applies=at_frame | (bending != ""))
    request.call.trace("f_e", "trade factor", trade_factor, clause="4.4.1")
    return Stresses(range_mpa, static_mpa)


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
