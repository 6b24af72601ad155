"""Strip theory against vectorised NumPy and SciPy, and how its time and memory grow."""

import itertools
import tracemalloc
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import hullfatigue
from benchmarks.numpy_strips import solve_sections, wave_loads
from benchmarks.timing import least_times, report
from hullfatigue_server.methods.hull.calculation.wet_hull import SECTION_TABLES
from hullfatigue_server.methods.hull.reading.hulls import OFFSETS

EXAMPLES = Path(__file__).parents[1] / "examples"
STATIONS, DRAUGHT_M, NEUTRAL_AXIS_M = 41, 12.5, 9.5
WAVES: dict[str, Any] = {
    "speed_knots": 18,
    "headings_deg": np.arange(0, 181, 15.0),
    "frequencies_rad_s": np.linspace(0.2, 2, 37),
    "cuts_x_m": np.linspace(0, 260, 21),
}


def ship_offsets(count: int) -> dict[str, Any]:
    """The example ship with that many stations: fewer of its own, or more between them."""
    given = hullfatigue.read_offsets(EXAMPLES / "data" / "ship-offsets.csv")
    own_x_m = np.unique(given["x_m"])
    places = np.linspace(0, own_x_m.size - 1, count)
    x_m = np.interp(places if count > own_x_m.size else places.round(), np.arange(own_x_m.size), own_x_m)
    chosen = [np.flatnonzero(given["x_m"] == own_x_m[index]) for index in places.round().astype(int)]
    return {key: given[key][np.concatenate(chosen)] for key in ("y_m", "z_m")} | {
        "x_m": np.repeat(x_m, list(map(len, chosen)))
    }


def as_new_hull(client: hullfatigue.Client, request: dict[str, Any]) -> Any:
    SECTION_TABLES.clear()
    OFFSETS.clear()
    return client.wave_loads(**request)


def against_numpy(client: hullfatigue.Client, request: dict[str, Any]) -> None:
    offsets, masses = request["hull"]["offsets"] | {"draught_m": DRAUGHT_M}, request["loading"]["masses"]
    sections = solve_sections(offsets)
    further = partial(wave_loads, sections, masses, neutral_axis_m=NEUTRAL_AXIS_M, **WAVES)
    expected, found = further()["vertical_moment_knm_per_m"], as_new_hull(client, request).vertical_moment_knm_per_m
    np.testing.assert_allclose(found, expected, atol=0.01 * np.abs(expected).max())
    works = partial(solve_sections, offsets), further, partial(as_new_hull, client, request)
    solve_s, further_s, new_s, ours_s = least_times(*works, partial(client.wave_loads, **request), rounds=9)
    for label, numpy_s, own_s in (
        ("a new hull", solve_s + further_s, new_s),
        ("each further speed", further_s, ours_s),
    ):
        report(f"{STATIONS} sections, 13 headings, 37 frequencies, 21 cuts, {label}: NumPy", numpy_s * 1e3, "ms")
        report("  hullfatigue", own_s * 1e3, "ms")
        report("  less CPU time than NumPy", numpy_s / own_s, "times")


def peak_bytes(client: hullfatigue.Client, request: dict[str, Any]) -> int:
    """Of the arrays, and the table of sections."""
    tracemalloc.start()
    as_new_hull(client, request)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak + SECTION_TABLES.size_bytes


def growth(client: hullfatigue.Client, name: str, requests: dict[int, dict[str, Any]]) -> None:
    seconds = least_times(*(partial(as_new_hull, client, each) for each in requests.values()), rounds=3)
    sizes = [peak_bytes(client, each) for each in requests.values()]
    for (few, *before), (many, *after) in itertools.pairwise(zip(requests, seconds, sizes, strict=True)):
        time_s, memory_bytes = np.subtract(after, before) / (many - few)
        report(f"from {few:,} to {many:,} {name}: time for each one more", time_s * 1e3, "ms")
        report("  memory for each one more", memory_bytes / 1e3, "kB")


def main() -> None:
    masses = hullfatigue.read_masses(EXAMPLES / "data" / "ship-full-load.csv")
    hull = {"offsets": ship_offsets(STATIONS), "neutral_axis_m": NEUTRAL_AXIS_M}
    request = WAVES | {"hull": hull, "loading": {"masses": masses, "draught_m": DRAUGHT_M}}
    with hullfatigue.Client(threads=1) as client, threadpool_limits(1):
        against_numpy(client, request)
        growth(
            client, "stations", {n: request | {"hull": hull | {"offsets": ship_offsets(n)}} for n in (100, 300, 900)}
        )
        growth(
            client,
            "frequencies",
            {n: request | {"frequencies_rad_s": np.linspace(0.2, 2, n)} for n in (250, 1000, 4000)},
        )
        for name in ("hull", "hull-springing"):
            case = hullfatigue.read_case(EXAMPLES / f"{name}.toml")
            (seconds,) = least_times(partial(client.call, case.method, case.request))
            report(f"examples/{name}.toml, once its sections are solved", seconds * 1e3, "ms")


if __name__ == "__main__":
    main()
