"""Up to a million details streamed through a server: time for each, and the server's memory."""

import time

import numpy as np

import hullfatigue
from benchmarks.processes import SERVE, peak_memory_mb, serving
from benchmarks.ships import spectral_request, stress_raos
from benchmarks.timing import report


def main() -> None:
    rao = stress_raos(1)
    with serving(*SERVE) as (address, process_id), hullfatigue.Client(address) as client:
        for details in (10_000, 100_000, 1_000_000):
            # Every row goes over the wire, but this process holds only one.
            scf = np.geomspace(0.1, 10, details)
            request = spectral_request(np.broadcast_to(rao, (details, *rao.shape[1:])), scf=scf)
            start = time.perf_counter()
            damage = client.spectral(**request).damage
            report(f"{details:,} details", (time.perf_counter() - start) / details * 1e6, "us a detail")
            report("  the server's peak memory", peak_memory_mb(process_id), "MB")
            assert damage[-1] == client.spectral(**spectral_request(rao, scf=scf[-1])).damage[0]


if __name__ == "__main__":
    main()
