"""How the benchmarks measure and report."""

import time
from collections.abc import Callable


def least_times(
    *works: Callable[[], object], rounds: int = 5, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """The least time of each piece of work, in seconds of CPU by default. They take turns, so noise hits all alike."""
    least = [float("inf")] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            start = clock()
            work()
            least[index] = min(least[index], clock() - start)
    return least


def report(label: str, value: float, unit: str = "") -> None:
    print(f"{label:<72}{value:>10.4g} {unit}".rstrip(), flush=True)
