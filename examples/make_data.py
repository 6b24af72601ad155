"""Writes data/stress-rao.csv: made-up RAOs of three hot spots on a 300 m ship, with humps of a plausible shape."""

import csv
import math
from pathlib import Path

# Stress in MPa per m of wave amplitude: from vertical bending, and from local pressure in beam seas.
HOT_SPOTS = {"hatch coaming": (17, 1), "deck longitudinal": (15, 1), "side longitudinal": (4, 8)}


def hump(frequency_rad_s: float, peak_rad_s: float) -> float:
    return math.exp(-((math.log(frequency_rad_s / peak_rad_s) / 0.45) ** 2))


def amplitude(bending: float, pressure: float, heading_deg: float, frequency_rad_s: float) -> float:
    along = math.cos(math.radians(heading_deg)) ** 2
    from_bending = bending * (0.15 + 0.85 * along) * hump(frequency_rad_s, 0.7 - 0.22 * along)
    return math.hypot(from_bending, pressure * (1 - 0.7 * along) * hump(frequency_rad_s, 0.75))


with (Path(__file__).parent / "data" / "stress-rao.csv").open("w", newline="") as file:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(["detail", "heading_deg", "frequency_rad_s", "amplitude_mpa_per_m"])
    for name, sources in HOT_SPOTS.items():
        for heading in range(0, 360, 30):
            for step in range(2, 21):
                writer.writerow([name, heading, step / 10, f"{amplitude(*sources, heading, step / 10):.4g}"])
