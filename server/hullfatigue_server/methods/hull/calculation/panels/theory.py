"""Motions and loads of a rigid hull, with the waves that it makes found in three dimensions.

Inertia, buoyancy and the undisturbed wave's pressure are integrals over the hull itself, which the strips already
have. The flow is solved at zero speed for some frequencies, and speed enters by the same terms as in the strips.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from hullfatigue_server.calls.caches import RecentCache
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Complexes, Floats, Indices
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.hull.calculation.cells import means
from hullfatigue_server.methods.hull.calculation.grids import Waves
from hullfatigue_server.methods.hull.calculation.panels import flow
from hullfatigue_server.methods.hull.calculation.panels.mesh import Mesh, loft
from hullfatigue_server.methods.hull.calculation.responses import Response
from hullfatigue_server.methods.hull.calculation.strips import Strips

# Of the frequency times sqrt(length / g). Beyond the last, the flow hardly changes.
_TABLE = np.concatenate([np.arange(1, 21) * 0.3, 6 * 1.15 ** np.arange(1, 10)])
_NEIGHBOURS = 4  # a cubic through these gives the flow between them
_PANELS_PER_WAVE = 5
_WAVES_AT_ONCE = 256
_OPERATIONS_PER_RING_AND_PANEL = 500.0  # for each wave
_BYTES_PER_CUT_AND_WAVE, _BYTES_PER_RING_AND_WAVE = 1200, 2000

RING_POTENTIALS: RecentCache[NDArray[np.complex64]] = RecentCache(max_bytes=2**28)


@dataclass(frozen=True, eq=False)
class Panels:
    strips: Strips
    panel_count: int

    @cached_property
    def mesh(self) -> Mesh:
        return loft(self.strips.ship.wet, self.panel_count)

    @property
    def highest_resolved_rad_s(self) -> float:
        return math.sqrt(2 * math.pi * GRAVITY_M_S2 / (_PANELS_PER_WAVE * np.diff(self.mesh.edges_m).max()))

    def default_frequencies(self, speed_knots: float, headings_deg: Floats) -> Floats:
        return self.strips.default_frequencies(speed_knots, headings_deg)

    def respond(
        self, call: Call, speed_knots: float, headings_deg: Floats, frequencies_rad_s: Floats, cuts_x_m: Floats
    ) -> Response:
        waves = self.strips.waves(call, speed_knots, headings_deg, frequencies_rad_s, cuts_x_m.size)
        per_wave = _BYTES_PER_CUT_AND_WAVE * cuts_x_m.size + _BYTES_PER_RING_AND_WAVE * self.mesh.ring_count
        call.reserve(operations=waves.frequency.size * per_wave, working_bytes=waves.frequency.size * per_wave)
        # At a cut behind the ship, the loads are what is out of balance.
        cuts_x_m = np.append(cuts_x_m, self.strips.ship.cells.edges_m[0])
        by_cause = self.strips.core.loads_by_cause(waves, cuts_x_m - self.strips.ship.lcg_m, call.execution)
        by_cause += self._at_cuts(self._ring_loads(call, waves), cuts_x_m)
        imbalance = by_cause[:, :, :, -1].transpose(1, 3, 2, 0)
        if not np.isfinite(imbalance).all():
            raise OverflowError
        motions = np.linalg.solve(imbalance[..., 1:], -imbalance[..., :1])[..., 0].transpose(0, 2, 1)
        loads = by_cause[0, :, :, :-1] + np.einsum("mplcw,pmw->plcw", by_cause[1:, :, :, :-1], motions)
        return Response.of(waves, motions.astype(complex), loads)

    def _ring_loads(self, call: Call, waves: Waves) -> Complexes:
        """As [cause, plane, load, ring, wave], about the neutral axis."""
        mesh, ship = self.mesh, self.strips.ship
        momenta = ship.density_t_per_m3 * self._potentials(call, waves)
        loads = 1j * waves.encounter * momenta
        # The speed term acts on the forces across the ship and on the torque, as in the strips.
        inside = momenta[..., 1:-1, :] / np.diff(mesh.edges_m)[1:-1, None]
        padding = [(0, 0), (0, 0), (0, 0), (1, 1), (0, 0)]
        at_edges = np.pad(inside, padding, "edge")
        steps = np.diff(np.pad(at_edges[..., 1:, :] + at_edges[..., :-1, :], padding) / 2, axis=3)
        steps[1, 0] = 0  # as there, surge has none; it would grow without limit where the ship rides with the waves
        loads -= waves.speed * steps * np.array([[0, 1, 0], [1, 1, 0]])[..., None, None]
        self._add_end_pressures(call, waves, loads)
        neutral_axes_m = (self.strips.neutral_axis_m - ship.wet.waterline.at(means(mesh.edges_m)))[:, None]
        loads[:, 0, 2] -= neutral_axes_m * loads[:, 0, 0]
        loads[:, 1, 0] += neutral_axes_m * loads[:, 1, 1]
        return loads

    def _add_end_pressures(self, call: Call, waves: Waves, loads: Complexes) -> None:
        """Where the hull narrows, a pressure that differs between its sides turns it. The strips leave that out."""
        mesh, y_m = self.mesh, self.mesh.centres_m[:, 1]
        in_ring = mesh.rings == np.arange(mesh.ring_count)[:, None]
        levers = 2 * self.strips.ship.density_t_per_m3 * GRAVITY_M_S2 * in_ring * y_m * mesh.areas_m2[:, 0]
        loads[2, 1, 2] -= (levers @ y_m)[:, None]
        for block in call.blocks(waves.frequency.size, 8 * y_m.size):
            port, starboard = (self._elevations(waves, np.arange(block.start, block.stop), side) for side in (1, -1))
            loads[0, 1, 2, :, block] += levers @ (port - starboard) / 2

    def _potentials(self, call: Call, waves: Waves) -> Complexes:
        """The integrals of each cause's potential over each ring, as [cause, plane, load, ring, wave]."""
        mesh, wet = self.mesh, self.strips.ship.wet
        weights = _table_weights(np.sqrt(waves.radiated_per_m * wet.offsets.length_m))
        call.reserve(operations=_OPERATIONS_PER_RING_AND_PANEL * weights.shape[1] * mesh.rings.size * mesh.ring_count)
        potentials = np.zeros((4, 2, 3, mesh.ring_count, waves.frequency.size), complex)
        for row, solved in self._solutions(call, np.flatnonzero(weights.any(axis=1)).tolist()):
            for overtakes in (False, True):
                chosen = np.flatnonzero((weights[row] != 0) & ((waves.encounter < 0) == overtakes))
                for start in range(0, chosen.size, _WAVES_AT_ONCE):
                    call.execution.raise_if_cancelled()
                    some = chosen[start : start + _WAVES_AT_ONCE]
                    potentials[..., some] += weights[row, some] * self._by_cause(
                        solved.conj() if overtakes else solved, waves, some
                    )
        return potentials

    def _solutions(self, call: Call, rows: list[int]) -> Iterator[tuple[int, Complexes]]:
        """Of those rows of the table. Those in the cache are held from the start, so that the work is known."""
        mesh, wet = self.mesh, self.strips.ship.wet
        keys = {row: (wet.offsets.key, wet.waterline, self.panel_count, row) for row in rows}
        found = {row: RING_POTENTIALS.find(key) for row, key in keys.items()}
        unsolved = [row for row in rows if found[row] is None]
        is_first = bool(unsolved) and (flow, self.panel_count) not in call.cached
        call.cached |= {(flow, self.panel_count)} if unsolved else set()
        call.reserve(
            operations=len(unsolved) * flow.solving_operations(mesh),
            working_bytes=is_first * flow.solving_bytes(mesh),
            remedy="lower the hull's panel_count, or raise the server's limit",
        )
        report = call.progress or (lambda *_: None)
        for row in rows:
            if (solved := found[row]) is None:
                report(unsolved.index(row), len(unsolved))
                solve = partial(flow.ring_potentials, call, mesh, _TABLE[row] ** 2 / wet.offsets.length_m)
                solved = RING_POTENTIALS.get(keys[row], solve, lambda potentials: potentials.nbytes)
            yield row, solved.astype(complex)
        if unsolved:
            report(len(unsolved), len(unsolved))

    def _by_cause(self, solved: Complexes, waves: Waves, some: Indices) -> Complexes:
        displacements, slopes = (np.einsum("plrn,pmn->mplr", solved, each)[..., None] for each in self._normal_motions)
        of_motions = 1j * waves.encounter[some] * displacements - waves.speed * slopes
        forward, port, up = self.mesh.normals.T[..., None]
        # The hull cancels the wave's own velocity through it.
        near, far = (
            -waves.frequency[some] * self._elevations(waves, some, side)
            * (1j * up + forward * waves.cosine[some] + side * port * waves.sine[some])
            for side in (1, -1)
        )  # fmt: skip
        of_wave = solved @ np.array([near + far, near - far])[:, None] / 2
        return np.concatenate([of_wave[None], of_motions])

    @cached_property
    def _normal_motions(self) -> tuple[Floats, Floats]:
        """How far each rigid motion moves each panel along its normal, and the same for its slope along the ship."""
        ship, (x, y, z), (forward, port, up) = self.strips.ship, self.mesh.centres_m.T, self.mesh.normals.T
        above_axis_m, x, none = z + ship.wet.waterline.at(x) - self.strips.neutral_axis_m, x - ship.lcg_m, 0 * x
        displacements = [
            [forward, up, above_axis_m * forward - x * up],
            [port, y * up - z * port, x * port - y * forward],
        ]
        return np.array(displacements), np.array([[none, none, -up], [none, none, port]])

    def _elevations(self, waves: Waves, some: Indices, side: int) -> Complexes:
        """The wave's pressure head, as [panel, wave]. It is the mean over a panel, which may be as long as the wave."""
        numbers_per_m, corners_m = waves.frequency[some] ** 2 / GRAVITY_M_S2, self.mesh.corners_m
        gradient = numbers_per_m * np.array(
            [-1j * waves.cosine[some], -1j * side * waves.sine[some], np.ones(some.size)]
        )
        heads = np.exp((self.mesh.centres_m - [self.strips.ship.lcg_m, 0, 0]) @ gradient)
        for signs in ([-1, 1, 1, -1], [-1, -1, 1, 1]):
            heads *= np.sinc(np.einsum("pca,c->pa", corners_m, signs) @ gradient / (4j * np.pi))
        return np.asarray(heads)

    def _at_cuts(self, loads: Complexes, cuts_x_m: Floats) -> Complexes:
        """From the rings to all that is forward of each cut."""
        aft_m, fore_m, cuts_x_m = self.mesh.edges_m[:-1], self.mesh.edges_m[1:], cuts_x_m[:, None]
        shares = np.clip((fore_m - cuts_x_m) / np.where(fore_m > aft_m, fore_m - aft_m, np.inf), 0, 1)
        shares[:, 0], shares[:, -1] = cuts_x_m[:, 0] <= aft_m[0], cuts_x_m[:, 0] < fore_m[-1]
        arms_m = shares * ((np.maximum(aft_m, cuts_x_m) + fore_m) / 2 - cuts_x_m)
        found = np.einsum("cr,mplrw->mplcw", shares, loads)
        found[:, :, 2] += np.einsum("cr,mprw->mpcw", arms_m, loads[:, :, 1]) * np.array([-1, 1])[:, None, None]
        return np.asarray(found)


def _table_weights(scaled_frequencies: Floats) -> Floats:
    """Lagrange's, as [row of the table, wave]."""
    places = scaled_frequencies.clip(_TABLE[0], _TABLE[-1])
    firsts = (np.searchsorted(_TABLE, places) - _NEIGHBOURS // 2).clip(0, _TABLE.size - _NEIGHBOURS)
    weights, rows = np.zeros((_TABLE.size, places.size)), firsts + np.arange(_NEIGHBOURS)[:, None]
    for own in range(_NEIGHBOURS):
        others = _TABLE[np.delete(rows, own, axis=0)]
        weights[rows[own], np.arange(places.size)] = ((places - others) / (_TABLE[rows[own]] - others)).prod(axis=0)
    return weights
