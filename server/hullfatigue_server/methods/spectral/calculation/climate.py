"""The seas that a ship meets: a scatter diagram, or a single sea state."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue_server.calls.types import Flags, Floats, Indices
from hullfatigue_server.methods import waves


@dataclass(frozen=True, eq=False)
class Climate:
    """Periods that never occur are left out of the calculation: `columns` are the others."""

    hs_m: Floats
    periods_s: Floats
    columns: Indices
    probabilities: Floats  # [Hs, column]
    peaks_rad_s: Floats  # of each column
    gamma: float
    spreading_exponent: float | None  # None for long-crested seas

    @classmethod
    def of(
        cls,
        hs_m: Floats,
        periods_s: Floats,
        probabilities: Floats,
        *,
        period_type: str,
        gamma: float,
        spreading_exponent: float | None,
    ) -> "Climate":
        """From probabilities as [Hs, period], which sum to 1."""
        columns = np.flatnonzero(probabilities.any(axis=0))
        peaks_rad_s = waves.peak_frequencies(periods_s[columns], period_type, gamma)
        return cls(hs_m, periods_s, columns, probabilities[:, columns], peaks_rad_s, gamma, spreading_exponent)

    def heights_between(self, above_hs_m: float, up_to_hs_m: float) -> Flags:
        return (above_hs_m < self.hs_m) & (self.hs_m <= up_to_hs_m)

    @cached_property
    def importance(self) -> Floats:
        """Roughly how much each column adds to damage, for judging an RAO's grid."""
        return (self.probabilities * self.hs_m[:, None] ** 3).sum(axis=0)  # type: ignore[no-any-return]
