"""Writes data/stress-components.csv: made-up complex stress components of a weld and a free edge."""

import cmath
import csv
import math
from pathlib import Path

# sx, sy and txy in MPa per m of wave amplitude: from vertical bending, and from torsion in oblique seas.
HOT_SPOTS = {"bracket toe": ((14, -3, 2), (4, 2, 4)), "hatch corner": ((23, 0, 0), (16, 0, 0))}
PARTS = [f"{name}_{part}_mpa_per_m" for name in ("sx", "sy", "txy") for part in ("re", "im")]


def stress(bending: float, torsion: float, heading_deg: float, frequency_rad_s: float) -> complex:
    heading = math.radians(heading_deg)
    hump = math.exp(-((math.log(frequency_rad_s / (0.6 - 0.12 * math.cos(heading) ** 2)) / 0.4) ** 2))
    sources = bending * (0.15 + 0.85 * math.cos(heading) ** 2) + 1j * torsion * math.sin(2 * heading)
    return hump * sources * cmath.exp(2j * frequency_rad_s)


with (Path(__file__).parent / "data" / "stress-components.csv").open("w", newline="") as file:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(["detail", "heading_deg", "frequency_rad_s", *PARTS])
    for name, sources in HOT_SPOTS.items():
        for heading in range(0, 360, 30):
            for step in range(2, 19):
                values = (stress(*pair, heading, step / 10) for pair in zip(*sources, strict=True))
                parts = (f"{round(part, 3) + 0:g}" for value in values for part in (value.real, value.imag))
                writer.writerow([name, heading, step / 10, *parts])
