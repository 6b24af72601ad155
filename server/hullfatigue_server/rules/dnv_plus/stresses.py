"""The formulas for the stress range and the static stress of a detail in a loading condition."""

from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.types import Flags, Floats

TRADE_FACTORS = {"world-wide": 0.8, "north-atlantic": 1.0}  # f_e (4.4.1)


class LocalLoads(NamedTuple):
    """Stresses or pressures, each [detail, condition]."""

    external: Floats  # the amplitude from the sea
    internal: Floats  # the amplitude from the tank
    static: Floats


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


def with_plate_bending(local_mpa: LocalLoads, pressures_kpa: LocalLoads, stress_per_kpa: Floats) -> LocalLoads:
    """The welds are on the inner face, which the tank's pressure stretches at the supports and the sea's compresses."""
    per_kpa = stress_per_kpa[:, None]
    return LocalLoads(
        local_mpa.external - per_kpa * pressures_kpa.external,
        local_mpa.internal + per_kpa * pressures_kpa.internal,
        local_mpa.static + per_kpa * pressures_kpa.static,
    )


def pressure_amplitude_mpa(local_mpa: LocalLoads, at_frame: Flags, correlation: Floats) -> Floats:
    """Of both pressures. 4.4.1 is for stiffener-frame connections alone (2.3, 3.3.1)."""
    in_plating_mpa = correlated_mpa(local_mpa.external, local_mpa.internal, correlation[:, None])
    return np.where(at_frame[:, None], combined_mpa(local_mpa.external, local_mpa.internal), in_plating_mpa)


def stress_range_mpa(nominal_mpa: Floats, local_amplitude_mpa: Floats, girder_share: float, trade: str) -> Floats:
    """Of the hull girder's range and the local stress together, with f_e (4.4.1)."""
    return TRADE_FACTORS[trade] * combined_mpa(nominal_mpa, 2 * local_amplitude_mpa, girder_share)
