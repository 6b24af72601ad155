"""The potentials of a hull's sections in NumPy and SciPy, for the strip theory of `numpy_strips`.

A point of a section is the complex number y + i z, with z from the waterline. Only the port side has panels.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import exp1

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

PANELS = 24  # per side, unless the offsets have more segments
GRADING = 1.5  # the girth from the waterline to a panel grows as this power of its number
LID = (np.arange(4) + 0.5) / 4  # the points on the inner waterplane, over the half-breadth
TABLE_NU_L = np.geomspace(0.05, 3000, 32)
FAR = 20  # from this |Z| on, the asymptotic series is good to 1e-7
FAR_TERMS = 10
SWAY, ROLL, HEAVE = range(3)


@dataclass(frozen=True)
class Sections:
    """Panels and potentials, [station, panel]. A station with fewer panels is padded with ones of no length."""

    x_m: Floats
    draught_m: float
    breadth_m: Floats  # of the waterline
    starts_m: Complexes
    steps_m: Complexes  # from each panel's start to its end
    nu_per_m: Floats  # the table's values of (encounter frequency)^2 / g
    potentials: Complexes  # [nu, mode, station, panel], per unit velocity: m, or m^2 for roll


def wet_outline_m(points_m: Complexes) -> Complexes:
    """From the centreline up to the waterline, or back to the centreline if the section is submerged."""
    points_m = np.concatenate([[1j * points_m[0].imag], points_m, [1j * points_m[-1].imag]])
    dry = np.flatnonzero(points_m.imag >= 0)
    if dry.size and dry[0] == 0:
        return points_m[:1]
    if dry.size:
        below, above = points_m[dry[0] - 1 : dry[0] + 1]
        half_breadth_m = np.interp(0, [below.imag, above.imag], [below.real, above.real])
        points_m = np.append(points_m[: dry[0]], half_breadth_m)
    return np.asarray(points_m[np.append(True, np.diff(points_m) != 0)])


def has_water(nodes_m: Complexes) -> NDArray[np.bool_]:
    """For each segment. One that lies on the centreline is a gap between bulb and stem, not a plate."""
    return np.asarray(nodes_m.real[:-1] + nodes_m.real[1:] > 0)


def panel_nodes_m(outline_m: Complexes) -> Complexes:
    """Every point of the outline stays a node, since cutting the corners spoils roll."""
    wet = has_water(outline_m)
    girth_m = np.append(0, np.cumsum(np.abs(np.diff(outline_m)) * wet))
    graded = 1 - (1 - girth_m / girth_m[-1]) ** (1 / GRADING)
    shares, counts = np.diff(graded), np.ones(len(wet), int)
    for _ in range(PANELS - wet.sum()):
        counts[np.argmax(shares / counts)] += 1
    nodes_m = [outline_m[:1]]
    for index, count in enumerate(counts):
        inner_m = girth_m[-1] * (1 - (1 - graded[index] - shares[index] * np.arange(1, count) / count) ** GRADING)
        ends = slice(index, index + 2)
        nodes_m += [np.interp(inner_m, girth_m[ends], outline_m[ends]), outline_m[ends][1:]]
    return np.concatenate(nodes_m)


def normal_elements(points_m: Complexes, steps_m: Complexes) -> Floats:
    """n ds of each mode, [mode, ...]. The normal points into the water."""
    return np.array([steps_m.imag, -(points_m.conj() * steps_m).real, -steps_m.real])


def rankine_integrals(fields_m: Complexes, nodes_m: Complexes) -> tuple[Floats, Floats]:
    """ln r and its normal derivative, integrated over each panel, [..., panel]."""
    steps_m = np.diff(nodes_m)
    start_m = (nodes_m[:-1] - fields_m[..., None]) * np.abs(steps_m) / steps_m  # in the panel's own axes
    end_m = start_m + np.abs(steps_m)
    angle = np.angle(end_m / start_m)
    single_m = end_m.real * np.log(np.abs(end_m)) - start_m.real * np.log(np.abs(start_m))
    # At a panel's own centre the principal value is 0, where rounding would give either of +pi and -pi.
    own = np.abs(start_m + end_m) < 1e-6 * np.abs(steps_m)
    return single_m - np.abs(steps_m) - start_m.imag * angle, np.where(own, 0, angle)


def wave_function(z: Complexes, exp_z: Complexes) -> Complexes:
    """F = exp(Z) (E1(Z) + i pi), for Im Z >= 0."""
    scaled = np.empty_like(z)
    far = np.abs(z) > FAR  # there exp1 is slow, and overflows in the end
    scaled[~far] = exp_z[~far] * exp1(z[~far])
    inverse = 1 / z[far]
    series = np.ones_like(inverse)
    for order in range(FAR_TERMS, 0, -1):
        series = 1 - order * inverse * series
    scaled[far] = inverse * series
    return np.asarray(scaled + 1j * np.pi * exp_z)


def wave_integrals(fields_m: Complexes, nodes_m: Complexes, nu_per_m: Floats) -> tuple[Complexes, Complexes]:
    """The free surface's part of G and its normal derivative, integrated over each panel, [nu, side, field, panel]."""
    nu = nu_per_m[:, None, None, None]
    across_m, down_m = fields_m.real[..., None] - nodes_m.real, fields_m.imag[..., None] + nodes_m.imag
    z = nu * (down_m + 1j * np.abs(across_m))  # the upper half plane keeps clear of E1's cut
    exp_z = np.exp(z)
    f = wave_function(z, exp_z)
    for upper in (f, exp_z):
        np.conjugate(upper, out=upper, where=across_m < 0)
    f_steps, exp_steps, log_steps = np.diff(f), np.diff(exp_z), np.diff(np.log(-down_m - 1j * across_m))
    ds_dz_m = 1j * np.abs(np.diff(nodes_m)) / np.diff(nodes_m) / nu
    single_m = -2 * ((f_steps + log_steps) * ds_dz_m).real + 2j * np.pi * (exp_steps * ds_dz_m).real
    return single_m, -2 * f_steps.imag + 2j * np.pi * exp_steps.imag


def least_squares(matrices: Complexes, right: Complexes) -> Complexes:
    """By the normal equations, which NumPy can batch. An equation of the second kind is conditioned well enough."""
    adjoints = matrices.conj().swapaxes(-1, -2)
    return np.asarray(np.linalg.solve(adjoints @ matrices, adjoints @ right), complex)


def section_potentials(nodes_m: Complexes, nu_per_m: Floats) -> Complexes:
    """[nu, mode, wet panel]."""
    wet = has_water(nodes_m)
    centres_m, steps_m = (nodes_m[:-1] + nodes_m[1:])[wet] / 2, np.diff(nodes_m)[wet]
    # Green's identity on the inner waterplane removes the irregular frequencies.
    fields_m = np.append(centres_m, LID * nodes_m[-1].real if nodes_m[-1].real > 0 else [])
    sides_m = np.array([fields_m, -fields_m.conj()])  # a starboard panel acts as its twin does on the mirrored point
    parts = (
        wave_integrals(sides_m, nodes_m, nu_per_m),
        rankine_integrals(sides_m, nodes_m),
        rankine_integrals(sides_m.conj(), nodes_m),
    )
    single_m, double = ((waves + (direct - image))[..., wet] for waves, direct, image in zip(*parts, strict=True))
    sources = single_m @ (normal_elements(centres_m, steps_m) / np.abs(steps_m)).T
    jump = np.pi * np.eye(len(fields_m), len(centres_m))
    odd = least_squares(jump + double[:, 0] - double[:, 1], (sources[:, 0] - sources[:, 1])[..., :HEAVE])
    even = least_squares(jump + double[:, 0] + double[:, 1], (sources[:, 0] + sources[:, 1])[..., HEAVE:])
    return np.concatenate([odd, even], axis=-1).swapaxes(1, 2)


def solve_sections(offsets: Mapping[str, Any]) -> Sections:
    """The table for every speed and heading, from `x_m`, `y_m`, `z_m` and `draught_m`."""
    x_m, y_m, z_m = (floats(offsets[name]) for name in ("x_m", "y_m", "z_m"))
    draught_m, stations_m = float(offsets["draught_m"]), np.unique(x_m)
    points_m = y_m + 1j * np.round(z_m - draught_m, 9)  # a rounding error must not submerge a section
    outlines_m = [wet_outline_m(points_m[x_m == station_m]) for station_m in stations_m]
    meshes_m = {index: panel_nodes_m(each) for index, each in enumerate(outlines_m) if has_water(each).any()}
    nu_per_m = TABLE_NU_L / np.ptp(stations_m)

    shape = len(stations_m), max(has_water(nodes_m).sum() for nodes_m in meshes_m.values())
    starts_m, steps_m = np.zeros(shape, complex), np.zeros(shape, complex)
    potentials = np.zeros((len(nu_per_m), 3, *shape), complex)
    for station, nodes_m in meshes_m.items():  # one section's arrays fit in cache, and a whole hull's do not
        wet = has_water(nodes_m)
        used = slice(wet.sum())
        starts_m[station, used], steps_m[station, used] = nodes_m[:-1][wet], np.diff(nodes_m)[wet]
        potentials[:, :, station, used] = section_potentials(nodes_m, nu_per_m)
    breadth_m = np.array([2 * each[-1].real for each in outlines_m])
    return Sections(stations_m, draught_m, breadth_m, starts_m, steps_m, nu_per_m, potentials)


def floats(values: ArrayLike) -> Floats:
    return np.atleast_1d(np.asarray(values, float))
