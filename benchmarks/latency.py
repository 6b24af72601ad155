"""One detail through the remote client, against an empty gRPC call of the same size."""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc
import numpy as np

import hullfatigue
from benchmarks.processes import SERVE, serving
from benchmarks.ships import FREQUENCIES_RAD_S, spectral_request, stress_raos
from benchmarks.timing import report
from hullfatigue._requests.keywords import fill
from hullfatigue.arrays import Loans
from hullfatigue.v1.spectral_pb2 import SpectralRequest

RESPONSE_BYTES = 150
ROUNDS, CALLS_A_ROUND = 50, 200


def serve_nothing() -> None:
    """Takes bytes and returns bytes: no parsing, no deadline, no metadata."""
    response = bytes(RESPONSE_BYTES)
    server = grpc.server(ThreadPoolExecutor(4))
    handlers: dict[str, Any] = {"Call": grpc.unary_unary_rpc_method_handler(lambda _request, _context: response)}
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler("Empty", handlers)])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    print(f"listening on 127.0.0.1:{port}", file=sys.stderr, flush=True)
    server.wait_for_termination(timeout=600)


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def first_calls(client: hullfatigue.Client) -> None:
    def first_call_s(curve: str = "dnv-cn30.7:I", shift_rad_s: float = 0) -> float:
        request = spectral_request(stress_raos(1)[0], sn_curve=curve)
        request["conditions"][0]["rao"]["frequencies_rad_s"] = FREQUENCIES_RAD_S + shift_rad_s
        return seconds(lambda: client.spectral(**request))

    grids = [first_call_s(shift_rad_s=step / 1000) for step in range(1, 9)]
    curves = [first_call_s(curve.id) for curve in client.catalog(search="den-1990").sn_curves]
    report("First call with a new grid, median", 1e3 * float(np.median(grids)), "ms")
    report("First call with a new curve, median", 1e3 * float(np.median(curves)), "ms")


def main() -> None:
    request, message = spectral_request(stress_raos(1)[0]), SpectralRequest()
    fill(message, request, Loans())
    payload = message.SerializeToString()
    embedded = hullfatigue.Client()
    with (
        serving(*SERVE) as (address, _),
        serving("benchmarks.latency", "empty") as (empty_address, _),
        hullfatigue.Client(address) as client,
        grpc.insecure_channel(empty_address) as channel,
    ):
        np.testing.assert_array_equal(client.spectral(**request).damage, embedded.spectral(**request).damage)
        empty: Any = channel.unary_unary("/Empty/Call")
        calls: dict[str, Callable[[], object]] = {
            f"Empty call of {len(payload)} bytes": lambda: empty(payload),
            "One detail, remote": lambda: client.spectral(**request).damage,
            "One detail, embedded": lambda: embedded.spectral(**request).damage,
        }
        rounds = [[[seconds(call) for _ in range(CALLS_A_ROUND)] for call in calls.values()] for _ in range(ROUNDS + 1)]
        medians, p99s = 1e6 * np.percentile(rounds[1:], [50, 99], axis=(0, 2))
        for label, median, p99 in zip(calls, medians, p99s, strict=True):
            report(f"{label}, median", median, "us")
            report(f"{label}, p99", p99, "us")
        report("Remote over empty, median", medians[1] / medians[0], "times")
        first_calls(client)


if __name__ == "__main__":
    serve_nothing() if "empty" in sys.argv else main()
