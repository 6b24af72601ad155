"""Servers for the benchmarks, as processes on loopback."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

SERVE = ("hullfatigue", "serve", "--listen", "127.0.0.1:0")


@contextmanager
def serving(*module_and_arguments: str) -> Iterator[tuple[str, int]]:
    """Runs a module that says where it listens. Yields that address and the process id."""
    with subprocess.Popen([sys.executable, "-m", *module_and_arguments], stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr is not None
            matches = (re.search(r'listening on ([^\s"]+)', line) for line in process.stderr)
            yield next(match[1] for match in matches if match), process.pid
        finally:
            process.kill()


def cpu_seconds(process_id: int) -> float:
    """Of all its threads, by the clock that Linux derives from a process id."""
    return time.clock_gettime(~process_id << 3 | 2)


def peak_memory_mb(process_id: int) -> float:
    return memory_mb(process_id, "VmHWM")


def memory_mb(process_id: int, kind: str = "VmRSS") -> float:
    return int(re.findall(rf"{kind}:\s*(\d+)", Path(f"/proc/{process_id}/status").read_text())[0]) * 1024 / 1e6
