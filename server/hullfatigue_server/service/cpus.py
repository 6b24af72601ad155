"""How many processors this process may use."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path


def available_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # Rounded down, since threads beyond the quota get the whole process throttled, small calls included.
    return max(1, int(min(cores, cpu_quota())))


@cache
def cpu_quota(root: Path = Path("/")) -> float:
    """The tightest quota of this process's control groups and their parents, in processors. Infinite if none."""
    quotas = [math.inf]
    for group in _groups(root):
        # Version 2 has both numbers in one file. No quota is "max" there, and -1 in version 1.
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota_us, period_us = map(int, " ".join((group / name).read_text() for name in names).split())
                if quota_us > 0:
                    quotas.append(quota_us / period_us)
    return min(quotas)


def _groups(root: Path) -> Iterator[Path]:
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                # In a container, the process's own group is often mounted as the top one.
                own = Path(path.lstrip("/"))
                mount = root / "sys/fs/cgroup" / ("cpu" if controllers else "")
                yield from (mount / group for group in (own, *own.parents))
