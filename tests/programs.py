"""Programs outside Python that some tests need."""

import os
import shutil
import subprocess

import pytest


def unavailable(reason):
    """Skip on a developer's machine. CI installs everything, so there a skip would hide a broken test."""
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"{reason}; .ci/run must install it", pytrace=False)
    pytest.skip(reason)


def require(*programs):
    if missing := [program for program in programs if shutil.which(program) is None]:
        unavailable(f"not installed: {', '.join(missing)}")


def succeed(*command, **options):
    """Run a command, and fail with its output if it does."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done
