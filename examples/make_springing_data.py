"""Writes data/springing-*.csv: made-up RAOs of a container carrier's deck, whose hull girder rings at 3.1 rad/s."""

import csv
import math
from pathlib import Path

WAVE_BAND_RAD_S = [step / 20 for step in range(4, 17)]
GRIDS_RAD_S = {
    "rigid": WAVE_BAND_RAD_S + [step / 10 for step in range(9, 21)],
    "flexible": WAVE_BAND_RAD_S + [step / 40 for step in range(33, 97)],
}


def amplitude(hull: str, speed_knots: float, heading_deg: float, frequency_rad_s: float) -> float:
    cosine = math.cos(math.radians(heading_deg))
    rigid = math.exp(-((math.log(frequency_rad_s / 0.5) / 0.45) ** 2))
    ratio = (frequency_rad_s - frequency_rad_s**2 / 9.81 * speed_knots * 1852 / 3600 * cosine) / 3.1
    ringing = 0.1 * math.exp(-((frequency_rad_s / 1.2) ** 2)) * ratio**2 / complex(1 - ratio**2, 0.08 * ratio)
    return 25 * (0.15 + 0.85 * cosine**2) * abs(rigid + ringing if hull == "flexible" else rigid)


for hull, frequencies_rad_s in GRIDS_RAD_S.items():
    with (Path(__file__).parent / "data" / f"springing-{hull}.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["detail", "speed_knots", "heading_deg", "frequency_rad_s", "amplitude_mpa_per_m"])
        for speed in (24, 18, 12, 6):
            for heading in range(60, 181, 30):
                for frequency in frequencies_rad_s:
                    value = round(amplitude(hull, speed, heading, frequency), 3)
                    writer.writerow(["deck", speed, heading, frequency, f"{value:.3g}"])
