"""Hulls whose answers are known, and the example ship."""

from functools import cache
from pathlib import Path

import numpy as np

import hullfatigue

DATA = Path(__file__).parents[3] / "examples" / "data"
G, RHO = 9.81, 1.025
LOADS = (
    *("vertical_moment_knm_per_m", "horizontal_moment_knm_per_m", "torsion_knm_per_m"),
    *("vertical_shear_kn_per_m", "horizontal_shear_kn_per_m"),
)
MOTIONS = ("surge_m_per_m", "sway_m_per_m", "heave_m_per_m", "roll_rad_per_m", "pitch_rad_per_m", "yaw_rad_per_m")


def offsets_of(sections):
    """From {x: [(y, z), ...]}."""
    x_m, y_m, z_m = np.array([(x, y, z) for x, points in sections.items() for y, z in points], float).T
    return {"x_m": x_m, "y_m": y_m, "z_m": z_m}


def block(aft_m, fore_m, mass_t, z_m, roll_radius_m):
    return {"aft_x_m": aft_m, "fore_x_m": fore_m, "mass_t": mass_t, "z_m": z_m, "roll_radius_m": roll_radius_m}


def prism(points, length_m=100):
    return offsets_of({0: points, length_m: points})


def barge(hull=None, loading=None, masses=None, **fields):
    """100 by 16 by 9 m, which floats at 5 m."""
    return {
        "hull": {"offsets": prism([(0, 0), (8, 0), (8, 9)]), "neutral_axis_m": 4} | (hull or {}),
        "loading": {"masses": block(0, 100, 8000 * RHO, 4.5, 5.5) | (masses or {})} | (loading or {}),
        "speed_knots": 0,
    } | fields


def cylinder(radius_m=8, length_m=100, **fields):
    """Half under water."""
    angles = np.linspace(0, np.pi / 2, 41)
    points = [*zip(radius_m * np.sin(angles), radius_m * (1 - np.cos(angles)), strict=True), (radius_m, 1.5 * radius_m)]
    masses = block(0, length_m, RHO * np.pi * radius_m**2 / 2 * length_m, 0.8 * radius_m, 0.6 * radius_m)
    hull = {"offsets": prism(points, length_m), "neutral_axis_m": 0.8 * radius_m}
    return {"hull": hull, "loading": {"masses": masses, "draught_m": radius_m}, "speed_knots": 0} | fields


def wigley(length_m=200, breadth_m=20, draught_m=10, stations=41, **fields):
    """Parabolic in plan and section, with most of its mass amidships."""
    depths = np.cos(np.linspace(0, np.pi / 2, 13))
    shape = [*zip(1 - depths**2, draught_m * (1 - depths), strict=True), (1, 1.6 * draught_m)]
    sections = {
        length_m * (1 + place) / 2: [(breadth_m / 2 * (1 - place**2) * y, z) for y, z in shape]
        for place in np.linspace(-1, 1, stations)
    }
    mass_t = RHO * 4 / 9 * length_m * breadth_m * draught_m * np.array([0.45, 0.55])
    masses = block(
        length_m * np.array([0, 0.22]), length_m * np.array([1, 0.78]), mass_t, 0.7 * draught_m, breadth_m / 3
    )
    hull = {"offsets": offsets_of(sections), "neutral_axis_m": 0.7 * draught_m}
    return {"hull": hull, "loading": {"masses": masses}, "speed_knots": 0} | fields


@cache
def _read(reader, name):
    return getattr(hullfatigue, f"read_{reader}")(DATA / f"ship-{name}.csv")


def container_hull(**fields):
    tables = {"offsets": _read("offsets", "offsets"), "girder": _read("girder", "girder")}
    return tables | {"length_m": 260, "neutral_axis_m": 9.5} | fields


def container_loading(name="full-load", **fields):
    return {"masses": _read("masses", name), "damping_ratio": 0.02} | fields


def container(**fields):
    return {"hull": container_hull(), "loading": container_loading(), "speed_knots": 18} | fields


def error(found, expected):
    """The largest difference, over the peak."""
    return np.abs(found - expected).max() / np.abs(expected).max()
