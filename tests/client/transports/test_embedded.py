"""An embedded call that is interrupted, or that asks for more than the machine has."""

import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

from hullfatigue import Client, LimitExceededError
from tests.methods.spectral.inputs import make_request

WEIBULL = "exceedance=1e-4, cycles=1e8, design_life_years=25, sn_curve='den-1990:D'"


def test_ctrl_c_stops_the_core_and_the_client_goes_on():
    """Left alone, the one loop of this call would take many minutes."""
    rao = {"frequencies_rad_s": np.linspace(0.2, 2, 270), "headings_deg": np.arange(0, 360, 0.5)}
    rao |= {"moments_knm_per_m": np.ones((720, 270)), "section_modulus_m3": np.ones(2_000_000)}
    with Client() as client:
        interrupt = threading.Timer(2, os.kill, (os.getpid(), signal.SIGUSR1))
        before = signal.signal(signal.SIGUSR1, signal.default_int_handler)
        interrupt.start()
        try:
            with pytest.raises(KeyboardInterrupt):
                client.spectral(**make_request(rao))
        finally:
            interrupt.cancel()
            signal.signal(signal.SIGUSR1, before)
        assert client.spectral(**make_request()).damage.all()


def test_a_result_larger_than_the_machine_is_refused(client):
    many = {"stress_range_mpa": np.full((10**6, 1), 100), "weibull_shape": np.ones(10**6)}
    with pytest.raises(LimitExceededError, match="max_response_values"):
        client.weibull(**many, exceedance=1e-4, cycles=1e8, design_life_years=25, sn_curve="den-1990:D")


def test_running_out_of_memory_is_a_limit():
    program = f"""
import resource, numpy as np, psutil, hullfatigue
client = hullfatigue.Client()
client.weibull(stress_range_mpa=100, weibull_shape=1, {WEIBULL})
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 10**8,) * 2)
client.weibull(stress_range_mpa=np.full((5000, 1), 100), weibull_shape=np.ones(5000), {WEIBULL})
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert run.stderr.splitlines()[-1].startswith(
        "hullfatigue.errors.LimitExceededError: the request needs more memory"
    )
