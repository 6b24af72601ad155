"""ISClass batches, with stress components and a mean stress for each detail, against the plain spectral batch."""

from functools import partial
from typing import Any

import numpy as np

import hullfatigue
from benchmarks.ships import FREQUENCIES_RAD_S, HEADINGS_DEG, spectral_request, stress_raos
from benchmarks.timing import least_times, report

DETAILS = 5000


def isclass_request(response: dict[str, Any], mean_stress_mpa: Any, **changes: Any) -> dict[str, Any]:
    rao = {"frequencies_rad_s": FREQUENCIES_RAD_S, "headings_deg": HEADINGS_DEG} | response
    condition = {"fraction": 0.85, "speed_knots": 15, "rao": rao, "mean_stress_mpa": mean_stress_mpa}
    return spectral_request(np.empty(0), conditions=[condition], joint="welded", **changes)


def stress_components(random: np.random.Generator) -> dict[str, Any]:
    """Three humps a detail, each with a phase of its own that turns with frequency."""
    components = {}
    for seed, (name, share) in enumerate({"sx": 1.0, "sy": 0.5, "txy": 0.3}.items(), start=1):
        start, turning = random.uniform(-np.pi, np.pi, (2, DETAILS, 1, 1))
        phases = np.exp(1j * (start + turning * FREQUENCIES_RAD_S))
        components[f"{name}_mpa_per_m"] = share * stress_raos(DETAILS, seed) * phases
    return components


def main() -> None:
    random, client = np.random.default_rng(1), hullfatigue.Client(threads=1)
    amplitudes, components = stress_raos(DETAILS), stress_components(random)
    means_mpa, normals_deg = random.uniform(-100, 100, DETAILS), random.uniform(0, 180, DETAILS)
    plain = spectral_request(amplitudes)

    # Uniaxial stress that stays in tension leaves only the rule's factor of 1.07 and its year.
    uniaxial = {name: amplitudes * share * 1j for name, share in zip(components, (0.36, 0.64, 0.48), strict=True)}
    expected = client.spectral(**plain, scf=1.07).damage * 31.557 / 31.5576
    np.testing.assert_allclose(client.isclass(**isclass_request(uniaxial, 1e6)).damage, expected, rtol=1e-8)

    requests = {
        "Mean stress": isclass_request({"amplitudes_mpa_per_m": amplitudes}, means_mpa),
        "Components and mean stress": isclass_request(components, means_mpa),
        "The same within 45 degrees of a weld normal": isclass_request(
            components, means_mpa, weld_normal_deg=normals_deg
        ),
        "Components and mean stress, a curve with a cut-off": isclass_request(
            components, means_mpa, sn_curve="en1993-1-9:90"
        ),
    }
    works = [partial(client.isclass, **request) for request in requests.values()]
    plain_s, *others_s = least_times(lambda: client.spectral(**plain), *works, rounds=9)
    report(f"Plain spectral batch, {DETAILS:,} details", plain_s / DETAILS * 1e6, "us a detail")
    for label, seconds in zip(requests, others_s, strict=True):
        report(label, seconds / DETAILS * 1e6, "us a detail")
        report("  the plain batch's CPU time", seconds / plain_s, "times")


if __name__ == "__main__":
    main()
