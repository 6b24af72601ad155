"""What turns ranges into damage: each channel's S-N curve and its factors on stress."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.sn_curves import Curve, Strength, read_strength

# Two machines may round a power differently.
_ROUNDING = 1e-12


def curve_constants(curve: Curve) -> Floats:
    """A row for each segment: slope, log10 a and lowest range."""
    return np.array([curve.slopes, curve.log_a, curve.lowest_ranges_mpa]).T


def range_for_damage_mpa(curve: Curve, damage_per_cycle: Floats) -> Floats:
    """The range at which 1 / N is the given damage. The last segment runs on past any cut-off."""
    ranges_mpa = (10 ** curve.log_a[-1] * damage_per_cycle) ** (1 / curve.slopes[-1])
    for slope, log_a, lowest_mpa in curve_constants(curve)[-2::-1]:
        on_segment_mpa = (10**log_a * damage_per_cycle) ** (1 / slope)
        ranges_mpa = np.where(on_segment_mpa >= lowest_mpa, on_segment_mpa, ranges_mpa)
    return ranges_mpa


@dataclass(frozen=True)
class Miner:
    strength: Strength
    scf: Floats

    @classmethod
    def read(cls, details: DetailTable) -> "Miner":
        return cls(read_strength(details), details.numbers("scf", POSITIVE, 1.0))

    @property
    def stress_factors(self) -> Floats:
        return self.scf * self.strength.thickness_factors

    @property
    def curve_indices(self) -> Indices:
        given = self.strength.curve_indices
        return np.zeros(self.scf.size, np.int64) if given is None else given

    def equivalent_range_mpa(self, damage: Floats, cycles: Floats | float) -> Floats:
        """The constant range, before the factors on stress, that does the damage in so many cycles."""
        per_cycle = np.where(damage > 0, damage / cycles, 0.0)
        ranges_mpa = np.empty(damage.size)
        for curve, rows in self.strength.groups():
            ranges_mpa[rows] = range_for_damage_mpa(curve, per_cycle[rows])
        return ranges_mpa / self.stress_factors

    def matches(self, other: "Miner") -> bool:
        ours, theirs = self.strength.curves, other.strength.curves
        pairs = np.unique(self.curve_indices * len(theirs) + other.curve_indices).tolist()
        return _are_close(self.stress_factors, other.stress_factors) and all(
            _are_close(curve_constants(ours[pair // len(theirs)]), curve_constants(theirs[pair % len(theirs)]))
            for pair in pairs
        )

    def trace(self, call: Call) -> None:
        call.trace("K", "stress concentration factor", self.scf)
        self.strength.trace(call, clause="ABS 7/3.1")


def _are_close(ours: Floats, theirs: Floats) -> bool:
    return ours.shape == theirs.shape and bool(np.all(np.abs(ours - theirs) <= _ROUNDING * np.abs(ours)))
