"""The ship in slices along its length, and the masses in each."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue_server.calls.types import Flags, Floats

_CELLS = 300


class Blocks(NamedTuple):
    """Masses, each spread evenly over its length."""

    aft_x_m: Floats
    fore_x_m: Floats
    mass_t: Floats
    z_m: Floats
    roll_radius_m: Floats
    vertical_radius_m: Floats

    @property
    def lcg_m(self) -> float:
        return float((self.mass_t * (self.aft_x_m + self.fore_x_m)).sum() / 2 / self.mass_t.sum())


class CellMasses(NamedTuple):
    """Sums over each cell, with z from the baseline."""

    mass_t: Floats
    moment_tm: Floats
    vertical_inertia_tm2: Floats  # of z^2
    lateral_inertia_tm2: Floats  # of y^2

    def moment_about(self, z_m: Floats) -> Floats:
        return self.moment_tm - self.mass_t * z_m

    def vertical_inertia_about(self, z_m: Floats) -> Floats:
        return self.vertical_inertia_tm2 - (2 * self.moment_tm - self.mass_t * z_m) * z_m


@dataclass(frozen=True, eq=False)
class Cells:
    """They span the wet hull and the masses. At each end of the hull, one of no length holds the step to nothing."""

    edges_m: Floats
    on_hull: Flags  # of each edge

    @classmethod
    def over(cls, stations_x_m: Floats, aft_x_m: float = math.inf, fore_x_m: float = -math.inf) -> "Cells":
        first_m, last_m = stations_x_m[[0, -1]]
        inside_m = np.linspace(first_m, last_m, max(_CELLS, stations_x_m.size) + 1)

        def beyond(start_m: float, end_m: float) -> Floats:
            return np.linspace(start_m, end_m, math.ceil((end_m - start_m) / (inside_m[1] - first_m)) + 1)

        parts = beyond(min(aft_x_m, first_m), first_m), inside_m, beyond(last_m, max(fore_x_m, last_m))
        return cls(np.concatenate(parts), np.repeat([False, True, False], list(map(len, parts))))

    @classmethod
    def with_masses(cls, stations_x_m: Floats, blocks: Blocks) -> tuple["Cells", CellMasses]:
        # A block that is shorter than a cell is stretched to one, so that its centre stays where it is.
        least_m = np.ptp(stations_x_m) / max(_CELLS, stations_x_m.size)
        added_m = np.maximum(least_m - (blocks.fore_x_m - blocks.aft_x_m), 0) / 2
        aft_m, fore_m = blocks.aft_x_m - added_m, blocks.fore_x_m + added_m
        cells = cls.over(stations_x_m, aft_m.min(), fore_m.max())
        shares = np.diff(np.clip((cells.edges_m - aft_m[:, None]) / (fore_m - aft_m)[:, None], 0, 1))
        vertical_m2 = blocks.vertical_radius_m**2
        levers = [np.ones_like(aft_m), blocks.z_m, blocks.z_m**2 + vertical_m2, blocks.roll_radius_m**2 - vertical_m2]
        return cells, CellMasses(*np.einsum("qb,bc->qc", blocks.mass_t * np.array(levers), shares))

    @cached_property
    def lengths_m(self) -> Floats:
        return np.diff(self.edges_m)

    @cached_property
    def centres_m(self) -> Floats:
        return means(self.edges_m)

    def totals(self, per_length: Floats) -> Floats:
        """Of a sectional quantity, from its values at the edges."""
        return means(per_length * self.on_hull) * self.lengths_m

    def per_length(self, totals: Floats) -> Floats:
        return totals / np.where(self.lengths_m > 0, self.lengths_m, np.inf)


def means(at_edges: Floats) -> Floats:
    return (at_edges[..., 1:] + at_edges[..., :-1]) / 2
