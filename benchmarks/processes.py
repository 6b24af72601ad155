"""Servers for the benchmarks, as processes on loopback."""

import re
import subprocess
import sys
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


def peak_memory_mb(process_id: int) -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process_id}/status").read_text())[0]) * 1024 / 1e6
