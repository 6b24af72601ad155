"""A stress as the sum of load RAOs times each detail's stresses per load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Complexes, Flags, Floats, Indices


@dataclass(frozen=True, eq=False)
class LoadSum:
    """The core works out each detail's RAO as it needs it."""

    loads: AnyArray  # complex, [load, heading, frequency]
    names: Sequence[str]
    stresses_per_load: Floats  # [row, component, load]: one stress, or sx, sy and txy
    # By row, and only with components. A normal is NaN where any direction counts.
    weld_normals_rad: Floats | None = None
    free_edges: Flags | None = None

    def __len__(self) -> int:
        return len(self.stresses_per_load)

    @cached_property
    def core(self) -> _core.LoadSum:
        return _core.LoadSum(self.loads, self.stresses_per_load, self.weld_normals_rad, self.free_edges)

    def at(self, headings: slice, frequencies: slice) -> "LoadSum":
        return (
            self
            if headings == frequencies == slice(None)
            else replace(self, loads=self.loads[:, headings, frequencies])
        )

    def scaled(self, name: str, factor: float) -> "LoadSum":
        """With one load times a factor, if it has that load."""
        loads = self.loads.copy()
        loads[[own == name for own in self.names]] *= factor
        return replace(self, loads=loads)


@dataclass(frozen=True, eq=False)
class SectionalSum:
    """The same where each row takes the loads of the hull girder at a cut of its own."""

    loads: Sequence[Complexes]  # each as [cut, heading from 0 to 180 degrees, frequency]
    names: Sequence[str]
    antisymmetric: Sequence[bool]
    cuts: Indices  # of each row
    stresses_per_load: Floats  # [row, load]

    def amplitudes(self, call: Call) -> Floats:
        """As [row, heading over the whole circle, frequency]."""
        _, headings, frequencies = self.loads[0].shape
        found = np.empty((self.cuts.size, 2 * headings - 2, frequencies))
        for block in call.blocks(len(found), 4 * found[0].size):
            same, opposite = parts = np.zeros((2, block.stop - block.start, headings, frequencies), complex)
            for load, changes_sign, stresses in zip(
                self.loads, self.antisymmetric, self.stresses_per_load[block].T, strict=True
            ):
                if stresses.any():
                    parts[int(changes_sign)] += stresses[:, None, None] * load[self.cuts[block]]
            found[block, :headings] = np.abs(same + opposite)
            found[block, headings:] = np.abs(same - opposite)[:, -2:0:-1]
        return found

    def scaled(self, name: str, factor: float) -> "SectionalSum":
        factors = [factor if own == name else 1 for own in self.names]
        return replace(self, stresses_per_load=self.stresses_per_load * factors)
