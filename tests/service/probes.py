"""Ways to keep a server busy, and to see what it is doing."""

import threading
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

import grpc
import numpy as np
from prometheus_client.parser import text_string_to_metric_families

from hullfatigue._contract.descriptors import rpcs
from hullfatigue._requests.keywords import fill
from tests.methods.spectral.inputs import make_request
from tests.servers import eventually

WITH_METRICS = ("--metrics-listen", "127.0.0.1:0")
# With a server that allows it, this takes far longer than `eventually` waits.
ENDLESS_OPERATIONS = ("--max-operations", "1e20", "--threads", "1")


def metric(server, name, **labels):
    """The sum of the samples that have these labels."""
    with build_opener(ProxyHandler({})).open(f"http://{server.listener('metrics')}/metrics") as page:
        families = text_string_to_metric_families(page.read().decode())
    samples = (sample for family in families for sample in family.samples if sample.name == f"hullfatigue_{name}")
    return sum(sample.value for sample in samples if labels.items() <= sample.labels.items())


def wait_for(server, name, value, **labels):
    eventually(lambda: metric(server, name, **labels) == value)


def endless_request():
    """A fine grid, and one moment RAO for 50,000 details: under half a megabyte, and 1e13 operations."""
    rao = {
        "frequencies_rad_s": np.linspace(0.2, 2, 3),
        "headings_deg": np.arange(0, 360, 0.5),
        "moments_knm_per_m": np.ones((720, 3)),
        "section_modulus_m3": np.ones(50_000),
    }
    return make_request(rao, scatter="iacs-rec34-rev1", frequency_refinement=100, exceedance=1e-4)


def request_bytes(request, method="spectral"):
    message = rpcs()[method].request_type()
    fill(message, request, None)
    return message.SerializeToString()


@contextmanager
def raw_call(server, method, *messages, stay_open=False, **options):
    """A call with these bytes, which is cancelled on leaving. Yields its responses, which also give its status."""
    released = threading.Event()

    def requests():
        yield from messages
        if stay_open:
            released.wait()

    with grpc.insecure_channel(server.address) as channel:
        call = channel.stream_stream(rpcs()[method].path)(requests(), **options)
        try:
            yield call
        finally:
            call.cancel()
            released.set()
