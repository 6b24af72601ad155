"""Every benchmark in one go, each in a process of its own."""

import subprocess
import sys

for name in (
    "spectral",
    "loads",
    "wave_loads",
    "voyage",
    "monitoring",
    "latency",
    "stream",
    "rainflow",
    "weibull",
    "isclass",
    "springing",
    "files",
    "load",
):
    print(f"\n{name}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
