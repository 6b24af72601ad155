"""The natural frequencies of a ship afloat: its roll, and the vertical modes of its girder."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.caches import RecentCache
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.hull.calculation.beam import Beam, lowest_modes
from hullfatigue_server.methods.hull.calculation.cells import means
from hullfatigue_server.methods.hull.calculation.hydrostatics import Afloat

MODES = 3
_SHAPE_SETTLED, _FREQUENCY_SETTLED = 1e-6, 1e-7
_MOST_STEPS = 40


class Girder(NamedTuple):
    x_m: Floats
    bending_stiffness_knm2: Floats
    shear_stiffness_kn: Floats


@dataclass(frozen=True, eq=False)
class DryModes:
    """Of unit generalised mass, as [mode, edge of a cell]."""

    frequencies_rad_s: Floats
    deflections: Floats
    slopes: Floats
    rotations: Floats
    shear_share: float  # of the strain energy in the first


DRY_MODES: RecentCache[DryModes] = RecentCache(max_bytes=2**23)


def dry_modes(call: Call, ship: Afloat, girder: Girder, neutral_axis_m: float) -> DryModes:
    cells = ship.cells
    columns = np.array(
        [
            cells.lengths_m,
            cells.per_length(ship.masses.mass_t),
            np.interp(cells.centres_m, girder.x_m, girder.bending_stiffness_knm2),
            np.interp(cells.centres_m, girder.x_m, girder.shear_stiffness_kn),
            cells.per_length(ship.masses.vertical_inertia_about(np.array(neutral_axis_m))),
        ]
    )
    return DRY_MODES.get(
        columns.tobytes(), lambda: _dry_modes(call, Beam(*columns[..., None])), lambda _: 3 * columns.nbytes
    )


def _dry_modes(call: Call, beam: Beam) -> DryModes:
    modes = lowest_modes(call, beam, MODES, _SHAPE_SETTLED)
    deflections, rotations = (np.array([mode.shape[part].at_stations for mode in modes]) for part in (0, 1))
    shears = np.array([beam.forces(mode.shape)[0].at_stations * mode.frequency_rad_s**2 for mode in modes])
    slopes = rotations - shears / means(np.pad(beam.shear_stiffness[:, 0], 1, "edge"))
    frequencies_rad_s = np.array([mode.frequency_rad_s for mode in modes])
    return DryModes(frequencies_rad_s, deflections, slopes, rotations, beam.shear_share(modes[0].shape))


def settled_frequency(frequency_with: Callable[[float], float], start_rad_s: float) -> float:
    """The frequency that results from the added mass at that same frequency."""
    frequency_rad_s, before_rad_s, miss_before = start_rad_s, math.nan, math.nan
    for _ in range(_MOST_STEPS):
        miss = frequency_with(frequency_rad_s) - frequency_rad_s
        if not abs(miss) > _FREQUENCY_SETTLED * frequency_rad_s:
            break
        # A secant step, kept short where the added mass changes fast.
        gain = np.float64(frequency_rad_s - before_rad_s) / (miss_before - miss)
        before_rad_s, miss_before = frequency_rad_s, miss
        frequency_rad_s += miss * (float(gain) if 0.1 < gain < 1.5 else 1)
    return frequency_rad_s + miss


def wet_frequencies(ship: Afloat, table: _core.SectionTable, modes: DryModes, neutral_axis_m: float) -> Floats:
    """At zero speed, with the modes coupled to each other and to heave and pitch."""
    cells, ones = ship.cells, np.ones(ship.cells.lengths_m.size)
    deflections = np.vstack([ones, cells.centres_m - ship.lcg_m, means(modes.deflections)])
    rotations = np.vstack([0 * ones, ones, means(modes.rotations)])

    def generalised(weights: Floats, shapes: Floats = deflections) -> Floats:
        return np.asarray(np.einsum("rc,sc->rs", shapes * weights, shapes))

    rotary = generalised(ship.masses.vertical_inertia_about(np.array(neutral_axis_m)), rotations)
    stiffness = generalised(GRAVITY_M_S2 * ship.displaced.breadth_m) + np.diag([0, 0, *modes.frequencies_rad_s**2])

    def frequency_of(mode: int, frequency_rad_s: float) -> float:
        added_t = cells.totals(ship.wet.added_masses(table, frequency_rad_s, cells.edges_m)[0]) * ship.density_t_per_m3
        matrix = generalised(ship.masses.mass_t + added_t) + rotary
        if not np.isfinite(matrix).all():
            raise OverflowError
        return float(np.sqrt(np.sort(np.linalg.eigvals(np.linalg.solve(matrix, stiffness)).real)[mode - MODES]))

    starts = enumerate(modes.frequencies_rad_s)
    return np.array([settled_frequency(lambda at, mode=mode: frequency_of(mode, at), dry) for mode, dry in starts])  # type: ignore[misc]


def roll_frequency(ship: Afloat, table: _core.SectionTable) -> float:
    """With the added inertia at that frequency, and free to sway."""
    masses, stiffness_knm = ship.masses, ship.roll_stiffnesses_knm.sum()
    moment_tm = masses.moment_about(ship.draughts_m).sum()
    inertia_tm2 = (masses.vertical_inertia_about(ship.draughts_m) + masses.lateral_inertia_tm2).sum()

    def frequency_with(frequency_rad_s: float) -> float:
        added = ship.cells.totals(ship.wet.added_masses(table, frequency_rad_s, ship.cells.edges_m)).sum(axis=1)
        _, sway_t, coupling_tm, roll_tm2 = ship.density_t_per_m3 * added
        coupled_tm2 = inertia_tm2 + roll_tm2 - (coupling_tm - moment_tm) ** 2 / (ship.mass_t + sway_t)
        # Near a sloshing of the water beside the hull, the added inertia may be negative.
        return float(np.sqrt(stiffness_knm / max(coupled_tm2, ship.mass_t * ship.roll_radius_m**2 / 2)))

    return settled_frequency(
        frequency_with, math.sqrt(GRAVITY_M_S2 * ship.metacentric_height_m) / (0.4 * ship.breadth_m)
    )
