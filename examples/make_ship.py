"""Writes data/ship-*.csv: a made-up container carrier, 260 m between perpendiculars, 36 m wide and 21 m deep."""

import csv
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator

HALF_BREADTH_M, DRAUGHT_M, DEPTH_M = 18.0, 12.5, 21.0
STATIONS_M = np.concatenate([np.arange(-5, 250, 5.0), np.arange(250, 268, 2.5)])

# Curves along the ship, from x in m: the keel's height, the shares of the breadth at the design waterline and at the
# deck, and the exponent of the underwater section, which is 1 for a V and large for a box.
keel_m = PchipInterpolator([-5, 5, 15, 30, 45, 270], [11.5, 9.8, 6, 0.8, 0, 0])
waterline = PchipInterpolator([-5, 10, 35, 70, 150, 185, 220, 245, 260], [0.55, 0.75, 0.93, 1, 1, 0.88, 0.52, 0.2, 0])
deck = PchipInterpolator([-5, 15, 40, 185, 220, 245, 260], [0.9, 0.98, 1, 1, 0.88, 0.6, 0.25])
fullness = PchipInterpolator([-5, 30, 60, 95, 130, 160, 195, 230, 260], [1.4, 1.3, 2, 5.5, 9, 6, 2.6, 1.8, 1.6])
bulb_m = PchipInterpolator([235, 250, 260, 265, 267.5], [2.9, 2.9, 2.7, 1.9, 0.5])  # its half-breadth

# Rows of aft x, fore x, mass, height, roll radius and vertical radius.
LIGHTSHIP = [
    (-5, 40, 2900, 16, 11, 5),
    (40, 65, 4600, 17, 12, 10),  # the engine room and the deckhouse
    (65, 205, 11_600, 10.5, 13.5, 7),
    (205, 240, 2100, 12.5, 10, 7),
    (240, 266, 800, 14, 8, 7),
]
BAYS_M = [(0, 40), *((aft, aft + 29) for aft in range(65, 239, 29))]
CARGO_T = [5200, 8900, 10_300, 10_500, 9900, 7500, 3500]
FUEL = (55, 85, 3500, 6, 11, 4)
BALLAST = [(5, 25, 800, 13, 8, 1.5), (85, 205, 13_500, 8, 15, 6), (205, 250, 2600, 6, 6, 3.5)]

GIRDER = [(-5, 1.8e10, 1.7e7), (30, 4.5e10, 3.4e7), (70, 7.4e10, 4.6e7), (185, 7.4e10, 4.6e7)]
GIRDER += [(230, 4.2e10, 3.4e7), (267, 1.2e10, 1.4e7)]


def section(x_m):
    """Half-breadths and heights."""
    shares = 1 - np.cos(np.linspace(0, np.pi / 2, 11))
    z_m = keel_m(x_m) + (DRAUGHT_M - keel_m(x_m)) * shares**1.2
    depth = (DRAUGHT_M - z_m) / (DRAUGHT_M - keel_m(x_m))
    y_m = HALF_BREADTH_M * waterline(min(x_m, 260)) * (1 - depth ** fullness(x_m)).clip(0) ** (1 / fullness(x_m))
    if x_m >= 235:
        angles = np.linspace(0, np.pi, 11)
        bulb_z_m = 5 - 5 * (bulb_m(x_m) / 2.9) ** 0.7 * np.cos(angles)
        if x_m > 260:
            return bulb_m(x_m) * np.sin(angles), bulb_z_m
        y_m = np.append(np.maximum(np.interp(bulb_z_m, z_m, y_m), bulb_m(x_m) * np.sin(angles)), y_m[-1])
        z_m = np.append(bulb_z_m, DRAUGHT_M)
    flare = np.array([0.35, 0.7, 1])
    above_m = y_m[-1] + (HALF_BREADTH_M * deck(x_m) - y_m[-1]) * flare ** (1.5 if x_m > 130 else 0.5)
    return np.append(y_m, above_m), np.append(z_m, DRAUGHT_M + (DEPTH_M - DRAUGHT_M) * flare)


def write(name, header, rows):
    with (Path(__file__).parent / "data" / f"ship-{name}.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows([f"{round(value, 3) + 0:g}" for value in row] for row in rows)


masses = ["aft_x_m", "fore_x_m", "mass_t", "z_m", "roll_radius_m", "vertical_radius_m"]
cargo = [(*bay, mass_t, 15.5, 13.5, 9) for bay, mass_t in zip(BAYS_M, CARGO_T, strict=True)]
write("offsets", ["x_m", "y_m", "z_m"], [(x, y, z) for x in STATIONS_M for y, z in zip(*section(x), strict=True)])
write("full-load", masses, [*LIGHTSHIP, FUEL, *cargo])
write("ballast", masses, [*LIGHTSHIP, FUEL, *BALLAST])
write("girder", ["x_m", "bending_stiffness_knm2", "shear_stiffness_kn"], GIRDER)
