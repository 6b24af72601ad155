"""Spectral damage about a mean stress, where the compressive part of each cycle counts for less."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.sn_curves import Strength
from hullfatigue_server.methods.spectral.legs import Leg

_OPERATIONS_PER_DETAIL = 200_000
_OPERATIONS_PER_SEA_STATE = 3000


@dataclass
class MeanStressLeg(Leg):
    mean_stresses_mpa: Floats  # each factor on a detail's range applies to its mean too
    compression_factors: Floats

    @classmethod
    def of(cls, leg: Leg, mean_stresses_mpa: Floats, compression_factors: Floats) -> Leg:
        return cls(**vars(leg), mean_stresses_mpa=mean_stresses_mpa, compression_factors=compression_factors)

    def _damage(
        self, strength: Strength, scf: Floats, subset: Indices | None, *, with_breakdown: bool
    ) -> tuple[Floats, tuple[Floats, Floats] | None]:
        assert subset is None, "no method searches for a stress level about a mean stress"
        rao, climate, call = self.rao, self.climate, self.rao.fields.call
        # The core may have to take the direct sum, with or without a breakdown.
        sea_states = self.plan.spreading.probabilities.size * np.count_nonzero(climate.probabilities)
        per_detail = self.plan.operations_per_detail + _OPERATIONS_PER_DETAIL + sea_states * _OPERATIONS_PER_SEA_STATE
        call.reserve(operations=rao.count * float(per_detail))
        sailed = (self.above_hs_m < climate.hs_m) & (climate.hs_m <= self.up_to_hs_m)
        factors = strength.thickness_factors * scf
        rates, parts, findings = _core.mean_stress_damage(
            self.plan.core,
            rao.amplitudes,
            rao.rows,
            climate.hs_m,
            climate.probabilities * sailed[:, None],
            [curve.core for curve in strength.curves],
            strength.curve_indices,
            factors if rao.mpa_per_unit is None else factors * rao.mpa_per_unit,
            factors * self.mean_stresses_mpa,
            self.compression_factors,
            with_breakdown,
            call.execution,
        )
        self.report(findings)
        return rates, parts if with_breakdown else None
