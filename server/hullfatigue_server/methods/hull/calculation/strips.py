"""Strip theory: hands a ship to the core, and works out how its points move."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Complexes, Flags, Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.hull.calculation import grids
from hullfatigue_server.methods.hull.calculation.grids import Resonance, Waves
from hullfatigue_server.methods.hull.calculation.hydrostatics import Afloat
from hullfatigue_server.methods.hull.calculation.responses import Response
from hullfatigue_server.methods.hull.calculation.vibration import DryModes

USUAL_ROLL_DAMPING = 0.1  # ABS 5/2.3; the rule's frequencies resolve a roll with this much
_LEAST_ROLL_DAMPING = 0.02  # for the grid; the waves that the ship makes damp it too
_BYTES_PER_WAVE = 400


class Flexibility(NamedTuple):
    modes: DryModes
    wet_frequencies_rad_s: Floats
    damping_ratio: float


# These three have the names and units of cpp_core/wave_loads/strips.hpp.
class _Edges(NamedTuple):
    x: Floats
    neutral_axis: Floats
    on_hull: Flags


class _Shapes(NamedTuple):
    deflections: Floats
    slopes: Floats
    rotations: Floats
    stiffnesses: Floats
    dampings: Floats


class _Cells(NamedTuple):
    mass: Floats
    mass_h: Floats
    rotary_inertia: Floats
    mass_z: Floats
    roll_inertia: Floats
    yaw_inertia: Floats
    heave_stiffness: Floats
    excess_buoyancy: Floats
    roll_stiffness: Floats
    roll_damping: Floats
    area_step: Floats
    area_moment_step: Floats
    speed_share: Floats


@dataclass(frozen=True, eq=False)
class Strips:
    ship: Afloat
    table: _core.SectionTable
    neutral_axis_m: float
    has_transom: bool
    roll: Resonance
    flexibility: Flexibility | None = None

    def default_frequencies(self, speed_knots: float, headings_deg: Floats) -> Floats:
        roll = self.roll._replace(damping_ratio=max(self.roll.damping_ratio, _LEAST_ROLL_DAMPING))
        if self.flexibility:
            modes = (Resonance(each, self.flexibility.damping_ratio) for each in self.flexibility.wet_frequencies_rad_s)
            return grids.refined(grids.FLEXIBLE_FREQUENCIES_RAD_S, [*modes, roll], speed_knots, headings_deg)
        coarse_rad_s = grids.rigid_frequencies(self.ship.wet.offsets.length_m)
        if roll.damping_ratio >= USUAL_ROLL_DAMPING:
            return coarse_rad_s
        return grids.refined(coarse_rad_s, [roll], speed_knots, headings_deg)

    def respond(
        self, call: Call, speed_knots: float, headings_deg: Floats, frequencies_rad_s: Floats, cuts_x_m: Floats
    ) -> Response:
        waves = self.waves(call, speed_knots, headings_deg, frequencies_rad_s, cuts_x_m.size)
        return Response.of(waves, *self.core.respond(waves, cuts_x_m - self.ship.lcg_m, call.execution))

    def waves(
        self, call: Call, speed_knots: float, headings_deg: Floats, frequencies_rad_s: Floats, cuts: int
    ) -> Waves:
        """Reserves the core's work in them."""
        count = headings_deg.size * frequencies_rad_s.size
        call.reserve(operations=count * self.core.operations_per_wave(cuts), working_bytes=count * _BYTES_PER_WAVE)
        return Waves.of(speed_knots, headings_deg, frequencies_rad_s, self.ship.wet.offsets.length_m)

    def displacements(self, motions: Complexes, x_m: Floats, y_m: Floats, z_m: Floats) -> Complexes:
        """Of some points, as [forward | to port | upward, point, wave]."""
        deflection, rotation = (
            np.einsum(
                "sp,sw->pw",
                [np.interp(x_m, self.ship.cells.edges_m, shape) for shape in shapes],
                motions[0, 1 : len(shapes) + 1],
            )
            for shapes in (self._shapes.deflections, self._shapes.rotations)
        )
        surge, (sway, roll, yaw) = motions[0, 0], motions[1, :3]
        above_axis_m, above_water_m = (z_m - level for level in (self.neutral_axis_m, self.ship.wet.waterline.at(x_m)))
        return np.array(
            [
                surge - above_axis_m[:, None] * rotation - y_m[:, None] * yaw,
                sway + (x_m - self.ship.lcg_m)[:, None] * yaw - above_water_m[:, None] * roll,
                deflection + y_m[:, None] * roll,
            ]
        )

    def rigid_motions(self, motions: Complexes) -> Complexes:
        """Surge, sway, heave, roll, pitch and yaw of the centre of gravity, as [motion, wave]."""
        (surge, heave, pitch), (sway, roll, yaw) = motions[:, :3]
        above_water_m = self.ship.vcg_m - self.ship.wet.waterline.at(self.ship.lcg_m)
        return np.array(
            [
                surge + (self.ship.vcg_m - self.neutral_axis_m) * pitch,
                sway - above_water_m * roll,
                heave,
                roll,
                pitch,
                yaw,
            ]
        )

    @cached_property
    def core(self) -> _core.Strips:
        ship = self.ship
        neutral_axes_m = self.neutral_axis_m - ship.wet.waterline.at(ship.cells.edges_m)
        edges = _Edges(ship.cells.edges_m - ship.lcg_m, neutral_axes_m, ship.cells.on_hull)
        stations = ship.wet.spline(ship.lcg_m)
        cells = self._cells(neutral_axes_m)
        return _core.Strips(self.table, stations, edges, cells, self._shapes, ship.density_t_per_m3, GRAVITY_M_S2)

    @cached_property
    def _shapes(self) -> _Shapes:
        """Heave, pitch with the bow down, and any modes."""
        x_m = self.ship.cells.edges_m - self.ship.lcg_m
        slopes = np.array([np.zeros_like(x_m), -np.ones_like(x_m)])
        rigid = _Shapes(np.array([np.ones_like(x_m), -x_m]), slopes, slopes, np.zeros(2), np.zeros(2))
        if self.flexibility is None:
            return rigid
        modes, wet_rad_s, damping_ratio = self.flexibility
        stiffnesses = modes.frequencies_rad_s**2
        flexible = (
            modes.deflections,
            modes.slopes,
            modes.rotations,
            stiffnesses,
            2 * damping_ratio * stiffnesses / wet_rad_s,
        )
        return _Shapes(*map(np.concatenate, zip(rigid, flexible, strict=True)))

    def _cells(self, neutral_axes_m: Floats) -> _Cells:
        ship, masses, axis_m = self.ship, self.ship.masses, np.array(self.neutral_axis_m)
        weight = ship.density_t_per_m3 * GRAVITY_M_S2
        critical_damping = 2 * ship.roll_stiffnesses_knm.sum() / self.roll.frequency_rad_s
        speed_shares = np.ones(masses.mass_t.size)
        speed_shares[ship.cells.on_hull.argmax() - 1] = not self.has_transom
        return _Cells(
            mass=masses.mass_t,
            mass_h=masses.moment_about(axis_m),
            rotary_inertia=masses.vertical_inertia_about(axis_m),
            mass_z=masses.moment_about(ship.draughts_m),
            roll_inertia=masses.vertical_inertia_about(ship.draughts_m) + masses.lateral_inertia_tm2,
            yaw_inertia=masses.lateral_inertia_tm2,
            heave_stiffness=GRAVITY_M_S2 * ship.displaced.breadth_m,
            excess_buoyancy=GRAVITY_M_S2 * (ship.displaced.area_m2 - masses.mass_t),
            roll_stiffness=ship.roll_stiffnesses_knm,
            roll_damping=self.roll.damping_ratio * critical_damping * masses.mass_t / ship.mass_t,
            area_step=weight * np.diff(ship.at_edges.area_m2),
            area_moment_step=weight * np.diff(ship.at_edges.area_moment_m3 - neutral_axes_m * ship.at_edges.area_m2),
            speed_share=speed_shares,
        )
