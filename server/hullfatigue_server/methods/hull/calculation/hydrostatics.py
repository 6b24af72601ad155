"""A ship at rest: where it floats, its stability, and the loads on its girder."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.hull.calculation.cells import Blocks, CellMasses, Cells
from hullfatigue_server.methods.hull.calculation.offsets import Offsets
from hullfatigue_server.methods.hull.calculation.waterline import Waterline
from hullfatigue_server.methods.hull.calculation.wet_hull import Properties, WetHull

_MOST_STEPS = 60
# Of the hull's height. The buoyancy has a small step where the last station of the offsets leaves the water.
_LONGEST_STEP, _SETTLED, _NEARLY_SETTLED = 0.15, 1e-9, 5e-3
_OPERATIONS_PER_SEGMENT = 1000


@dataclass(frozen=True, eq=False)
class Afloat:
    wet: WetHull
    cells: Cells
    masses: CellMasses
    density_t_per_m3: float
    free_surface_moment_tm: float

    @cached_property
    def at_edges(self) -> Properties:
        return Properties(*(values * self.cells.on_hull for values in self.wet.at(self.cells.edges_m)))

    @cached_property
    def displaced(self) -> Properties:
        """The same integrated over each cell, and times the water's density."""
        return Properties(*self.density_t_per_m3 * self.cells.totals(np.array(self.at_edges)))

    @cached_property
    def draughts_m(self) -> Floats:
        """At each cell."""
        return self.wet.waterline.at(self.cells.centres_m)

    @cached_property
    def mass_t(self) -> float:
        return float(self.masses.mass_t.sum())

    @cached_property
    def displacement_t(self) -> float:
        return float(self.displaced.area_m2.sum())

    @cached_property
    def lcg_m(self) -> float:
        return _centre_m(self.cells, self.masses.mass_t)

    @property
    def lcb_m(self) -> float:
        return _centre_m(self.cells, self.displaced.area_m2)

    @property
    def vcg_m(self) -> float:
        return float(self.masses.moment_tm.sum()) / self.mass_t

    @property
    def breadth_m(self) -> float:
        return float(self.wet.at_stations.breadth_m.max())

    @property
    def roll_radius_m(self) -> float:
        inertias_tm2 = self.masses.vertical_inertia_about(np.array(self.vcg_m)) + self.masses.lateral_inertia_tm2
        return float(np.sqrt(max(inertias_tm2.sum(), 0) / self.mass_t))

    @cached_property
    def roll_stiffnesses_knm(self) -> Floats:
        """Of each cell, about the waterline. The free surfaces are spread as the mass is (ABS 5/2.1)."""
        upsetting_tm = (
            self.masses.moment_about(self.draughts_m) + self.masses.mass_t / self.mass_t * self.free_surface_moment_tm
        )
        return GRAVITY_M_S2 * (self.displaced.waterline_inertia_m3 + self.displaced.area_moment_m3 - upsetting_tm)

    @property
    def metacentric_height_m(self) -> float:
        return self._above_gravity_m(self.displaced.waterline_inertia_m3.sum() - self.free_surface_moment_tm)

    @property
    def longitudinal_metacentric_height_m(self) -> float:
        arms_m = self.cells.centres_m - _centre_m(self.cells, self.displaced.breadth_m)
        return self._above_gravity_m((self.displaced.breadth_m * arms_m**2).sum())

    def _above_gravity_m(self, waterplane_inertia_tm: float) -> float:
        """KB + BM - KG."""
        moment_tm = (self.displaced.area_moment_m3 + self.displaced.area_m2 * self.draughts_m).sum()
        return float((moment_tm + waterplane_inertia_tm) / self.displacement_t - self.vcg_m)

    @cached_property
    def buoyancy_kn(self) -> Floats:
        """Of each cell. What a given draught leaves out of balance is made up by a layer at the waterline."""
        arms_m, excess_t = self.cells.centres_m - self.lcg_m, self.masses.mass_t - self.displaced.area_m2
        sinkage_m, slope = _to_balance(self.displaced.breadth_m, arms_m, excess_t.sum(), (excess_t * arms_m).sum())
        return GRAVITY_M_S2 * (self.displaced.area_m2 + self.displaced.breadth_m * (sinkage_m + slope * arms_m))

    def girder_loads(self, x_m: Floats) -> tuple[Floats, Floats]:
        """The upward force on all that is forward of each place, kN, and the hogging moment there, kN m."""
        edges_m, upward_kn = self.cells.edges_m, self.buoyancy_kn - GRAVITY_M_S2 * self.masses.mass_t
        shears_kn = np.append(np.cumsum(upward_kn[::-1])[::-1], 0)
        moments_knm = -np.append(np.cumsum(((shears_kn[1:] + upward_kn / 2) * self.cells.lengths_m)[::-1])[::-1], 0)
        x_m = x_m.clip(edges_m[0], edges_m[-1])
        fore, shear_kn = np.searchsorted(edges_m, x_m), np.interp(x_m, edges_m, shears_kn)
        return shear_kn, moments_knm[fore] - (shears_kn[fore] + shear_kn) / 2 * (edges_m[fore] - x_m)

    @cached_property
    def largest_moment_knm(self) -> float:
        """With its sign."""
        moments_knm = self.girder_loads(self.cells.edges_m)[1]
        return float(moments_knm[np.abs(moments_knm).argmax()])


def _centre_m(cells: Cells, weights: Floats) -> float:
    return float((weights * cells.centres_m).sum() / weights.sum())


def _to_balance(waterplane_t_per_m: Floats, arms_m: Floats, force_t: float, torque_tm: float) -> tuple[float, float]:
    """The sinkage where the arm is 0, and the change of slope, at which a wall-sided ship carries that much more."""
    area, moment, inertia = (float((waterplane_t_per_m * arms_m**power).sum()) for power in range(3))
    sinkage_m, slope = np.array([force_t * inertia - torque_tm * moment, torque_tm * area - force_t * moment]) / (
        area * inertia - moment**2
    )
    return float(sinkage_m), float(slope)


def floating_waterline(call: Call, offsets: Offsets, blocks: Blocks, density_t_per_m3: float) -> tuple[Waterline, bool]:
    """By Newton's method, with whether it settled."""
    call.reserve(operations=_MOST_STEPS * _OPERATIONS_PER_SEGMENT * offsets.stations.size)
    mass_t, lcg_m, middle_m = blocks.mass_t.sum(), blocks.lcg_m, float(offsets.stations_x_m[[0, -1]].mean())
    line = Waterline(
        float(offsets.keel_m + min(np.median(offsets.tops_m), offsets.keel_m + offsets.height_m)) / 2, middle_m
    )
    step, longest = np.inf, _LONGEST_STEP
    for _ in range(_MOST_STEPS):
        call.execution.raise_if_cancelled()
        wet = WetHull.of(offsets, line)
        cells = Cells.over(wet.stations_x_m)
        areas_t, breadths_t = density_t_per_m3 * cells.totals(np.array(wet.at(cells.edges_m)[:2]))
        arms_m = cells.centres_m - middle_m
        torque_tm = mass_t * (lcg_m - middle_m) - (areas_t * arms_m).sum()
        sinkage_m, slope = _to_balance(breadths_t, arms_m, mass_t - areas_t.sum(), torque_tm)
        before, step = step, (abs(sinkage_m) + abs(slope) * offsets.length_m / 2) / offsets.height_m
        if not _SETTLED < step < np.inf:
            break
        # Steps that stop shrinking go to and fro across a kink.
        longest *= 0.5 if 0.9 * before < step < _LONGEST_STEP / 5 else 1
        share = min(1, longest / step)
        line = Waterline(line.draught_m + share * sinkage_m, middle_m, line.slope + share * slope)
    return line, step <= _NEARLY_SETTLED
