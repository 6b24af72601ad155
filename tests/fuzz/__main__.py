"""Coverage-guided fuzzing: `python -m tests.fuzz [--seconds N] [TARGET ...]`.

An input that raises anything but a refusal, hangs or takes gigabytes is kept in build/fuzz/.
"""

import argparse
import logging
import math
import os
import sys
import tempfile
import time
import warnings
from multiprocessing import get_context
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["hullfatigue", "hullfatigue_server"], exclude=["hullfatigue.v1"]):
    import hullfatigue.files.binary.matlab
    import hullfatigue.files.binary.netcdf
    import hullfatigue.files.binary.parquet
    import hullfatigue.files.binary.tdms
    import hullfatigue.files.workbooks.sheet  # noqa: F401
    import hullfatigue_server.service.handlers.monitoring
    import hullfatigue_server.service.handlers.rainflow  # noqa: F401
    from tests.fuzz.targets import TARGETS, prepare_folder

FINDINGS = Path("build/fuzz").resolve()
MOST_FINDINGS = 200  # of one target


def fuzz(name, seconds, folder):
    target, sound_inputs = TARGETS[name]
    os.chdir(folder)
    if not Path("corpus").exists():
        prepare_folder()
        Path("corpus").mkdir()
        for index, data in enumerate(sound_inputs()):
            Path("corpus", str(index)).write_bytes(data)
    logging.disable()
    warnings.simplefilter("error", RuntimeWarning)
    limits = [f"-max_total_time={seconds}", "-timeout=10", "-rss_limit_mb=2048", "-max_len=16384"]
    atheris.Setup(
        [name, "corpus", "-verbosity=0", "-print_final_stats=1", f"-artifact_prefix={FINDINGS}/{name}-", *limits],
        target,
    )
    atheris.Fuzz()


def survives(name, seconds):
    """libFuzzer ends its process at a finding. A new one goes on from its corpus until the time is up."""
    print(f"Fuzzing {name}", flush=True)
    end, exit_codes = time.monotonic() + seconds, []
    with tempfile.TemporaryDirectory() as folder:
        while (left := math.ceil(end - time.monotonic())) > 0 and len(exit_codes) < MOST_FINDINGS:
            process = get_context("fork").Process(target=fuzz, args=(name, left, folder))
            process.start()
            process.join()
            exit_codes.append(process.exitcode)
    return not any(exit_codes)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=30, help="for each target")
    arguments = parser.parse_args()
    FINDINGS.mkdir(parents=True, exist_ok=True)
    failed = [name for name in arguments.targets if not survives(name, arguments.seconds)]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
