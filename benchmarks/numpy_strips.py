"""Salvesen, Tuck and Faltinsen's strip theory in NumPy and SciPy, for a rigid hull on an even keel.

It shares no code with the engine, so it is both the baseline for speed and a separate calculation for the tests.
Inside, x is from the centre of gravity and z from the waterline. Units are t, m, s and kN.

Loads are linear in the three motions of a plane. So each is built as [part, wave, cell], where part 0 is the wave's
load on the ship held still and the others are those of unit motions. Their sums give the equations of motion.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicSpline

from benchmarks.numpy_sections import (
    HEAVE,
    ROLL,
    SWAY,
    Complexes,
    Floats,
    Sections,
    floats,
    normal_elements,
    solve_sections,
)

__all__ = ["Sections", "solve_sections", "wave_loads"]

Numbers = NDArray[Any]  # real or complex

G_M_S2 = 9.81
KNOT_M_S = 1852 / 3600
CELLS = 300
LEAST_ENCOUNTER_RAD_S = 0.001  # surge and sway diverge at 0
GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # along a panel; exact for the hydrostatics


@dataclass(frozen=True)
class Waves:
    """Each pair of heading and frequency, as columns [wave, 1]."""

    speed_m_s: float
    frequency_rad_s: Floats
    encounter_rad_s: Floats
    number_per_m: Floats
    along_per_m: Floats  # k cos(heading)
    sine: Floats  # of the heading


@dataclass(frozen=True)
class Cells:
    """The ship cut along its length. Its matrices [station, place] spline sectional values."""

    edges_m: Floats
    x_m: Floats  # the centres
    in_hull: NDArray[np.bool_]
    integral_m: Floats  # over each cell
    at_edges: Floats  # 0 at both ends of the hull, so that the steps there count in a derivative
    at_flow_edges: Floats  # the same, but with the aft end's value at a transom


@dataclass(frozen=True)
class Inertia:
    """The masses in each cell, about the waterline."""

    mass_t: Floats
    moment_tm: Floats
    pitch_tm2: Floats  # from height and vertical spread
    yaw_tm2: Floats  # from lateral spread


@dataclass(frozen=True)
class Buoyancy:
    """Of each station, per metre of length."""

    force_kn_per_m: Floats
    moment_kn: Floats  # the force times its height
    heave_stiffness_kn_per_m2: Floats
    roll_stiffness_kn: Floats


@dataclass(frozen=True)
class Ship:
    cells: Cells
    inertia: Inertia
    buoyancy: Buoyancy
    axis_m: float  # the neutral axis
    roll_damping_knms: Floats  # the viscous part, in each cell


@dataclass(frozen=True)
class Flow:
    """What the water does, [..., wave, station], without the wave's phase along the ship: that would spline badly."""

    incident: Complexes  # [mode, ...]
    diffraction: Complexes  # [mode, ...]
    added_mass: Complexes  # [force's mode, motion's mode, ...], with the damping in its imaginary part
    thrust_kn_per_m: Floats  # the incident pressure over the section's area
    thrust_moment_knm_per_m: Floats  # its moment about the waterline
    phase: Complexes  # [wave, cell]
    edge_phase: Complexes  # [wave, edge]


def regular_waves(speed_knots: float, headings_deg: Floats, frequencies_rad_s: Floats) -> Waves:
    heading, omega = (a.reshape(-1, 1) for a in np.meshgrid(np.radians(headings_deg), frequencies_rad_s, indexing="ij"))
    speed_m_s, number_per_m = speed_knots * KNOT_M_S, omega**2 / G_M_S2
    along_per_m = number_per_m * np.cos(heading)
    encounter_rad_s = omega - speed_m_s * along_per_m
    encounter_rad_s = np.copysign(np.maximum(np.abs(encounter_rad_s), LEAST_ENCOUNTER_RAD_S), encounter_rad_s)
    return Waves(speed_m_s, omega, encounter_rad_s, number_per_m, along_per_m, np.sin(heading))


def cut_into_cells(stations_m: Floats, block_ends_m: Floats, cuts_m: Floats, *, transom: bool) -> Cells:
    """The hull's ends and the cuts are edges, so that no cell straddles one."""
    aft_m, fore_m = stations_m[[0, -1]]
    even_m = np.linspace(min(aft_m, block_ends_m.min()), max(fore_m, block_ends_m.max()), CELLS + 1)
    edges_m = np.unique(np.concatenate([even_m, [aft_m, fore_m], cuts_m]))
    x_m = (edges_m[:-1] + edges_m[1:]) / 2
    in_hull = (edges_m[:-1] >= aft_m) & (edges_m[1:] <= fore_m)
    spline = CubicSpline(stations_m, np.eye(len(stations_m)), axis=1)
    open_aft = spline(edges_m) * ((aft_m <= edges_m) & (edges_m < fore_m))
    closed = open_aft * (aft_m < edges_m)
    return Cells(
        edges_m, x_m, in_hull, spline(x_m) * in_hull * np.diff(edges_m), closed, open_aft if transom else closed
    )


def spread_masses(masses: Mapping[str, Any], block_ends_m: Floats, edges_m: Floats, draught_m: float) -> Inertia:
    aft_m, fore_m = block_ends_m[..., None]
    shares = np.diff(np.clip((edges_m - aft_m) / (fore_m - aft_m), 0, 1))
    mass_t, z_m = floats(masses["mass_t"]), floats(masses["z_m"]) - draught_m
    roll_m2, vertical_m2 = floats(masses["roll_radius_m"]) ** 2, floats(masses.get("vertical_radius_m", 0)) ** 2
    return Inertia(*((mass_t * arm) @ shares for arm in (1, z_m, z_m**2 + vertical_m2, roll_m2 - vertical_m2)))


def look_up(sections: Sections, table: Complexes, frequencies_rad_s: Floats) -> Complexes:
    """A table [nu, ...] at each frequency. The spline's weights make it one real matrix product."""
    knots = np.log(sections.nu_per_m)
    weights = CubicSpline(knots, np.eye(len(knots)))(np.log(frequencies_rad_s**2 / G_M_S2).clip(knots[0], knots[-1]))
    values = weights @ np.ascontiguousarray(table).reshape(len(knots), -1).view(float)
    return np.asarray(values.view(complex).reshape(-1, *table.shape[1:]))


def added_mass_table(sections: Sections, density_t_per_m3: float) -> Complexes:
    """[nu, force's mode, motion's mode, station]. Heave's couplings are not to be used: the two sides cancel."""
    normals = normal_elements(sections.starts_m + sections.steps_m / 2, sections.steps_m)
    return np.asarray(-2 * density_t_per_m3 * np.einsum("nlsp,jsp->njls", sections.potentials, normals))


def gauss_points(sections: Sections) -> tuple[Floats, Floats, Floats]:
    """y and z, [point, station, panel], and n ds for each mode. A point's weight of 1/2 cancels with the two sides."""
    points_m = sections.starts_m + GAUSS[:, None, None] * sections.steps_m
    return points_m.real, points_m.imag, normal_elements(points_m, np.broadcast_to(sections.steps_m, points_m.shape))


def hydrostatics(sections: Sections, density_t_per_m3: float) -> Buoyancy:
    y_m, z_m, normals = gauss_points(sections)
    area_m2, moment_m3 = ((y_m * arm * normals[SWAY]).sum(axis=(0, 2)) for arm in (1, z_m))
    shape = area_m2, moment_m3, sections.breadth_m, sections.breadth_m**3 / 12 + moment_m3
    return Buoyancy(*(density_t_per_m3 * G_M_S2 * each for each in shape))


def viscous_roll_damping_knms(
    sections: Sections, added_masses: Complexes, cells: Cells, inertia: Inertia, buoyancy: Buoyancy, ratio: float
) -> Floats:
    """The ratio times the critical damping at the resonance of roll with sway free, spread as the mass is."""
    lengths_m, mass_t, moment_tm = cells.integral_m.sum(axis=1), inertia.mass_t.sum(), inertia.moment_tm.sum()
    stiffness_knm = buoyancy.roll_stiffness_kn @ lengths_m - G_M_S2 * moment_tm
    if stiffness_knm <= 0:
        raise ValueError("The ship is not stable upright.")
    dry = np.array([[mass_t, -moment_tm], [-moment_tm, (inertia.pitch_tm2 + inertia.yaw_tm2).sum()]])
    wet = CubicSpline(np.log(sections.nu_per_m), dry + added_masses[:, :HEAVE, :HEAVE].real @ lengths_m)
    resonance_rad_s = np.sqrt(stiffness_knm / dry[ROLL, ROLL])
    for _ in range(12):  # the added inertia changes slowly with frequency
        matrix = wet(np.log(resonance_rad_s**2 / G_M_S2).clip(wet.x[0], wet.x[-1]))
        resonance_rad_s = np.sqrt(stiffness_knm * matrix[SWAY, SWAY] / np.linalg.det(matrix))
    return np.asarray(2 * ratio * stiffness_knm / resonance_rad_s * inertia.mass_t / mass_t)


def over_girth(values: Floats, weights: Floats) -> Floats:
    """From [point, wave, station, panel] and [point, station, panel] to [wave, station]."""
    return np.asarray(np.einsum("gwsp,gsp->ws", values, weights))


def solve_flow(
    sections: Sections, added_masses: Complexes, cells: Cells, waves: Waves, density_t_per_m3: float
) -> Flow:
    y_m, z_m, normals = gauss_points(sections)
    # The wave is even - i odd to port, and the conjugate to starboard. The floor lets odd / across tend to y.
    across_per_m = waves.number_per_m * np.where(np.abs(waves.sine) < 1e-30, 1e-30, waves.sine)
    decay, angle = np.exp(waves.number_per_m[..., None] * z_m[:, None]), across_per_m[..., None] * y_m[:, None]
    even, odd = decay * np.cos(angle), decay * np.sin(angle)
    ny_kn, roll_kn, nz_kn = density_t_per_m3 * G_M_S2 * normals
    incident = np.array([1j * over_girth(odd, ny_kn), 1j * over_girth(odd, roll_kn), -over_girth(even, nz_kn)])
    thrust, thrust_moment = (over_girth(odd, ny_kn * arm) / across_per_m for arm in (1, z_m))

    # Added mass in heave grows without bound as the encounter frequency falls, where strips no longer hold.
    lookup_rad_s = np.maximum(np.abs(waves.encounter_rad_s[:, 0]), waves.speed_m_s / np.ptp(sections.x_m))
    potentials = look_up(sections, sections.potentials, lookup_rad_s)
    added_mass = np.moveaxis(look_up(sections, added_masses, lookup_rad_s), 0, 2)
    even, odd = even.sum(axis=0), odd.sum(axis=0)
    across_m, up_m = normals[SWAY, 0] * waves.sine[..., None], normals[HEAVE, 0]
    lateral = np.einsum("wjsp,wsp->jws", potentials[:, :HEAVE], odd * up_m + even * across_m)
    vertical = np.einsum("wjsp,wsp->jws", potentials[:, HEAVE:], even * up_m - odd * across_m)
    for values in (lateral, vertical, added_mass):  # the ship overtakes these waves
        np.conjugate(values, out=values, where=waves.encounter_rad_s < 0)
    diffraction = -density_t_per_m3 * waves.frequency_rad_s * np.concatenate([lateral, 1j * vertical])
    phase, edge_phase = (np.exp(-1j * waves.along_per_m * x_m) for x_m in (cells.x_m, cells.edges_m))
    return Flow(incident, diffraction, added_mass, thrust, thrust_moment, phase, edge_phase)


def material_derivative(cells: Cells, waves: Waves, in_cells: Complexes, at_edges: Complexes) -> Complexes:
    """(i omega_e - U d/dx) of a momentum, over each cell."""
    return np.asarray(1j * waves.encounter_rad_s * in_cells - waves.speed_m_s * cells.in_hull * np.diff(at_edges))


def wave_force(cells: Cells, waves: Waves, flow: Flow, mode: int) -> Complexes:
    """Incident and diffracted, [wave, cell]."""
    momentum = flow.diffraction[mode]
    in_cells, at_edges = momentum @ cells.integral_m * flow.phase, momentum @ cells.at_flow_edges * flow.edge_phase
    incident = flow.incident[mode] @ cells.integral_m * flow.phase
    return np.asarray(incident + material_derivative(cells, waves, in_cells, at_edges))


def radiation_forces(cells: Cells, waves: Waves, added_mass: Complexes) -> tuple[Complexes, Complexes]:
    """Of a unit motion that is the same all along the ship, and of one that grows as x, each [wave, cell]."""
    in_cells, at_edges = -added_mass @ cells.integral_m, -added_mass @ cells.at_flow_edges
    rate = 1j * waves.encounter_rad_s
    velocity, edge_velocity = (rate * x_m - waves.speed_m_s for x_m in (cells.x_m, cells.edges_m))
    uniform = rate * material_derivative(cells, waves, in_cells, at_edges)
    return uniform, material_derivative(cells, waves, in_cells * velocity, at_edges * edge_velocity)


def parts(*loads: Numbers) -> Complexes:
    return np.stack(np.broadcast_arrays(*loads), dtype=complex)


def vertical_loads(ship: Ship, waves: Waves, flow: Flow) -> tuple[Complexes, Complexes, Complexes]:
    """The forces forward and up, and the hogging couple, for surge at the neutral axis, heave and bow-up slope."""
    cells, inertia, buoyancy, axis_m = ship.cells, ship.inertia, ship.buoyancy, ship.axis_m
    x_m, mass_t, squared = cells.x_m, inertia.mass_t, waves.encounter_rad_s**2
    moment_tm = inertia.moment_tm - axis_m * mass_t
    rotary_tm2 = inertia.pitch_tm2 - axis_m * (inertia.moment_tm + moment_tm)

    def lengthwise(thrust: Floats, weight: Floats, first: Floats, second: Floats) -> Complexes:
        """Pressure pushes along the ship wherever the section changes."""
        taper, wave_taper = weight @ np.diff(cells.at_edges), thrust @ np.diff(cells.at_edges)
        return parts(flow.phase * wave_taper, squared * first, -taper, -squared * second - G_M_S2 * first - taper * x_m)

    forward = lengthwise(flow.thrust_kn_per_m, buoyancy.force_kn_per_m, mass_t, moment_tm)
    thrust_moment = flow.thrust_moment_knm_per_m - axis_m * flow.thrust_kn_per_m
    couple = lengthwise(thrust_moment, buoyancy.moment_kn - axis_m * buoyancy.force_kn_per_m, moment_tm, rotary_tm2)
    local = squared * mass_t - buoyancy.heave_stiffness_kn_per_m2 @ cells.integral_m
    heave, slope = radiation_forces(cells, waves, flow.added_mass[HEAVE, HEAVE])
    up = parts(wave_force(cells, waves, flow, HEAVE), np.zeros(1), local + heave, local * x_m + slope)
    return forward, up, couple


def lateral_loads(ship: Ship, waves: Waves, flow: Flow) -> tuple[Complexes, Complexes, Complexes]:
    """The force to port and the couples about x and z, for sway at the waterline, roll and yaw."""
    cells, inertia, buoyancy = ship.cells, ship.inertia, ship.buoyancy
    squared = waves.encounter_rad_s**2

    def load(mode: int, per_sway: Numbers, per_roll: Numbers) -> Complexes:
        sway, yaw = radiation_forces(cells, waves, flow.added_mass[mode, SWAY])
        roll, _ = radiation_forces(cells, waves, flow.added_mass[mode, ROLL])
        return parts(wave_force(cells, waves, flow, mode), per_sway + sway, per_roll + roll, per_sway * cells.x_m + yaw)

    coupling = -squared * inertia.moment_tm
    net_buoyancy_kn = buoyancy.force_kn_per_m @ cells.integral_m - G_M_S2 * inertia.mass_t
    stiffness_knm = buoyancy.roll_stiffness_kn @ cells.integral_m - G_M_S2 * inertia.moment_tm
    resistance_knm = stiffness_knm + 1j * waves.encounter_rad_s * ship.roll_damping_knms
    to_port = load(SWAY, squared * inertia.mass_t, coupling + net_buoyancy_kn)
    about_x = load(ROLL, coupling, squared * (inertia.pitch_tm2 + inertia.yaw_tm2) - resistance_knm)
    return to_port, about_x, parts(*np.zeros((3, 1)), squared * inertia.yaw_tm2)


def balance(*totals: Complexes) -> Complexes:
    """The size of each part, [part, wave], at which three loads on the whole ship vanish. The wave's is 1."""
    equations = np.array(totals).transpose(2, 0, 1)
    motions = np.linalg.solve(equations[..., 1:], -equations[..., :1])[..., 0].T
    return np.concatenate([np.ones_like(motions[:1]), motions])


def superpose(sizes: Complexes, *loads: Complexes) -> list[Complexes]:
    """Each as [cell, wave]."""
    return [np.einsum("pw,pwc->wc", sizes, load).T for load in loads]


def respond(ship: Ship, waves: Waves, flow: Flow, cuts_m: Floats) -> dict[str, Complexes]:
    x_m, height_m = ship.cells.x_m, ship.inertia.moment_tm.sum() / ship.inertia.mass_t.sum()
    ahead = (ship.cells.edges_m[:-1] >= cuts_m[:, None]).astype(float)
    arms_m = ahead * (x_m - cuts_m[:, None])

    forward, up, couple = vertical_loads(ship, waves, flow)
    vertical = balance(forward.sum(axis=-1), up.sum(axis=-1), couple.sum(axis=-1) - up @ x_m)
    up, couple = superpose(vertical, up, couple)
    _, surge, heave, slope = vertical

    to_port, about_x, about_z = lateral_loads(ship, waves, flow)
    lateral = balance(to_port.sum(axis=-1), about_x.sum(axis=-1), about_z.sum(axis=-1) + to_port @ x_m)
    to_port, about_x, about_z = superpose(lateral, to_port, about_x, about_z)
    _, sway, roll, yaw = lateral
    return {
        "surge_m_per_m": surge - (height_m - ship.axis_m) * slope,
        "sway_m_per_m": sway - height_m * roll,
        "heave_m_per_m": heave,
        "roll_rad_per_m": roll,
        "pitch_rad_per_m": -slope,
        "yaw_rad_per_m": yaw,
        "vertical_moment_knm_per_m": ahead @ couple - arms_m @ up,
        "horizontal_moment_knm_per_m": ahead @ about_z + arms_m @ to_port,
        "torsion_knm_per_m": ahead @ (about_x + ship.axis_m * to_port),
        "vertical_shear_kn_per_m": ahead @ up,
        "horizontal_shear_kn_per_m": ahead @ to_port,
    }


def wave_loads(
    sections: Sections,
    masses: Mapping[str, Any],
    *,
    speed_knots: float,
    headings_deg: ArrayLike,
    frequencies_rad_s: ArrayLike,
    cuts_x_m: ArrayLike,
    neutral_axis_m: float,
    water_density_t_per_m3: float = 1.025,
    roll_damping_ratio: float = 0.1,
    transom: bool = False,
) -> dict[str, Complexes]:
    """Motions, [heading, frequency], and loads, [cut, heading, frequency], named as in `WaveLoadsResponse`."""
    block_ends_m = np.array([floats(masses["aft_x_m"]), floats(masses["fore_x_m"])])
    centre_m = np.average(block_ends_m.mean(axis=0), weights=floats(masses["mass_t"]))
    block_ends_m, cuts_m = block_ends_m - centre_m, floats(cuts_x_m) - centre_m
    cells = cut_into_cells(sections.x_m - centre_m, block_ends_m, cuts_m, transom=transom)
    inertia = spread_masses(masses, block_ends_m, cells.edges_m, sections.draught_m)
    buoyancy = hydrostatics(sections, water_density_t_per_m3)
    added_masses = added_mass_table(sections, water_density_t_per_m3)
    damping_knms = viscous_roll_damping_knms(sections, added_masses, cells, inertia, buoyancy, roll_damping_ratio)
    ship = Ship(cells, inertia, buoyancy, neutral_axis_m - sections.draught_m, damping_knms)

    grid = floats(headings_deg), floats(frequencies_rad_s)
    waves = regular_waves(speed_knots, *grid)
    results = respond(ship, waves, solve_flow(sections, added_masses, cells, waves, water_density_t_per_m3), cuts_m)
    return {name: values.reshape(*values.shape[:-1], *map(len, grid)) for name, values in results.items()}
