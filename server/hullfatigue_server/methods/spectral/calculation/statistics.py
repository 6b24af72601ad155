"""What follows from the moments of one stress spectrum for each detail: statistics, and damage by an estimator."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server._core import Estimator
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import HOUR_S
from hullfatigue_server.methods.sn_curves import Strength
from hullfatigue_server.methods.spectral.calculation import estimators

ORDERS = (*estimators.ORDERS, 3)

_RAYLEIGH_SHAPE = np.array([2.0])
_OPERATIONS_PER_DETAIL = 1000


@dataclass
class Statistics:
    moments: Floats  # [detail, moment]: of ORDERS, and then any of the high band

    def moment(self, order: int) -> Floats:
        return self.moments[:, ORDERS.index(order)]

    @property
    def zero_crossing_rate_hz(self) -> Floats:
        m0, m2 = self.moment(0), self.moment(2)
        return np.where(m2 > 0, np.sqrt(m2 / m0) / (2 * np.pi), 0)

    @property
    def zero_crossing_period_s(self) -> Floats:
        return np.where(self.moment(2) > 0, 1 / self.zero_crossing_rate_hz, 0)

    @property
    def bandwidth(self) -> Floats:
        m0, m2, m4 = map(self.moment, (0, 2, 4))
        return np.where(m2 > 0, np.sqrt(np.maximum(1 - (m2 / m0) * (m2 / m4), 0)), 0)

    def narrow_band_damage_per_hour(self, call: Call, strength: Strength) -> Floats:
        """Damage from Rayleigh ranges at the zero-crossing rate."""
        call.reserve(operations=len(self.moments) * _OPERATIONS_PER_DETAIL)
        scales_mpa = np.sqrt(8 * self.moment(0)) * strength.thickness_factors
        per_cycle = np.empty_like(scales_mpa)
        for curve, group in strength.groups():
            per_cycle[group] = _core.weibull_damage_per_cycle(
                curve.core, scales_mpa[group], _RAYLEIGH_SHAPE, call.execution
            )
        return per_cycle * self.zero_crossing_rate_hz * HOUR_S

    def factors(self, call: Call, strength: Strength, estimator: Estimator) -> Floats:
        """On the narrow-band damage."""
        call.reserve(operations=len(self.moments) * _OPERATIONS_PER_DETAIL)
        moments = np.delete(self.moments, ORDERS.index(3), axis=1).T
        factors = np.empty(len(self.moments))
        bands = estimators.wide_bands(call, estimator, strength)
        for wide_band, (_, group) in zip(bands, strength.groups(), strict=True):
            factors[group] = _core.wide_band_factors(wide_band, moments[:, group], call.execution)
        call.trace("lambda", "factor on the narrow-band damage", factors, condition=estimators.TITLES[estimator])
        return factors
