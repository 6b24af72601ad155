"""Coverage-guided fuzzing: `python -m tests.fuzz [--seconds N] [TARGET ...]`.

An input that raises anything but a refusal, hangs or takes gigabytes is kept in build/fuzz/.
"""

import argparse
import os
import sys
import tempfile
import warnings
from multiprocessing import get_context
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["hullfatigue", "hullfatigue_server"], exclude=["hullfatigue.v1"]):
    import hullfatigue_server.service.handlers.rainflow  # noqa: F401
    from tests.fuzz.targets import TARGETS, prepare_folder

FINDINGS = Path("build/fuzz").resolve()


def fuzz(name, seconds, folder):
    target, sound_inputs = TARGETS[name]
    os.chdir(folder)
    prepare_folder()
    Path("corpus").mkdir()
    for index, data in enumerate(sound_inputs()):
        Path("corpus", str(index)).write_bytes(data)
    warnings.simplefilter("error", RuntimeWarning)
    limits = [f"-max_total_time={seconds}", "-timeout=10", "-rss_limit_mb=2048", "-max_len=8192"]
    atheris.Setup(
        [name, "corpus", "-verbosity=0", "-print_final_stats=1", f"-artifact_prefix={FINDINGS}/{name}-", *limits],
        target,
    )
    atheris.Fuzz()


def survives(name, seconds):
    """libFuzzer ends its process, so each target has its own."""
    print(f"Fuzzing {name}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        process = get_context("fork").Process(target=fuzz, args=(name, seconds, folder))
        process.start()
        process.join()
    return process.exitcode == 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=30, help="for each target")
    arguments = parser.parse_args()
    FINDINGS.mkdir(parents=True, exist_ok=True)
    failed = [name for name in arguments.targets if not survives(name, arguments.seconds)]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
