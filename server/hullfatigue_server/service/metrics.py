"""Counts calls, and serves the counts to Prometheus.

prometheus_client's own counters would cost a small call several microseconds, so it only formats these.
"""

import socketserver
import threading
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import TYPE_CHECKING

from hullfatigue_server.service.addresses import Address
from hullfatigue_server.service.admission import ActiveCall, Admission

if TYPE_CHECKING:
    from prometheus_client import Metric

_BUCKETS_S = (0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 10.0, 60.0, 300.0)


class Tally:
    """Of one RPC."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.codes = Counter({"OK": 0})
        self.rejections: Counter[str] = Counter()
        self.buckets = [0] * (len(_BUCKETS_S) + 1)
        self.seconds = 0.0
        self.details = 0

    def count(self, active: ActiveCall, code: str, seconds: float, rejection: str | None) -> None:
        with self.lock:
            self.codes[code] += 1
            self.buckets[bisect_left(_BUCKETS_S, seconds)] += 1
            self.seconds += seconds
            self.details += active.details - active.details_counted
            if rejection:
                self.rejections[rejection] += 1

    def take_details(self, active: ActiveCall) -> None:
        """Count what a stream has computed so far."""
        with self.lock:
            self.details += active.details - active.details_counted
            active.details_counted = active.details


class Metrics:
    def __init__(self, admission: Admission) -> None:
        self.tallies: dict[str, Tally] = {}
        self._admission = admission

    def add(self, method: str) -> None:
        self.tallies[method] = Tally()

    def collect(self) -> Iterator["Metric"]:
        from prometheus_client import core  # noqa: PLC0415 (slow to import)

        def counter(name: str, description: str, *labels: str) -> core.CounterMetricFamily:
            return core.CounterMetricFamily(f"hullfatigue_{name}", description, labels=["method", *labels])

        calls = counter("calls", "Finished calls, by gRPC status.", "code")
        rejections = counter("rejections", "Calls refused for a limit, by its name, or for their token.", "reason")
        details = counter("details", "Details computed.")
        latency = core.HistogramMetricFamily("hullfatigue_call_seconds", "Time in the server.", labels=["method"])
        for method, tally in self.tallies.items():
            with tally.lock:
                for family, counts in ((calls, tally.codes), (rejections, tally.rejections)):
                    for label, count in counts.items():
                        family.add_metric([method, label], count)
                details.add_metric([method], tally.details)
                buckets = zip([*map(str, _BUCKETS_S), "+Inf"], accumulate(tally.buckets), strict=True)
                latency.add_metric([method], list(buckets), tally.seconds)
        yield from (calls, rejections, details, latency)
        gauge, admission = core.GaugeMetricFamily, self._admission
        yield gauge("hullfatigue_calls_in_flight", "Calls admitted and not finished.", len(admission.calls))
        yield gauge(
            "hullfatigue_bulk_calls_in_flight", "Those in a bulk lane or waiting for one.", admission.bulk_calls
        )

    def serve(self, address: Address) -> str:
        """Answer over HTTP until the process ends. Returns the address, with the port that was chosen for port 0."""
        import prometheus_client as prometheus  # noqa: PLC0415 (slow to import)

        registry = prometheus.CollectorRegistry()
        registry.register(self)
        prometheus.ProcessCollector(registry=registry)
        family, place = address.places[0]

        class Handler(prometheus.MetricsHandler):
            timeout = 10

        class Server(socketserver.ThreadingTCPServer):
            address_family, allow_reuse_address, daemon_threads = family, True, True

            def handle_error(self, *_: object) -> None:
                """A scraper that hangs up is no event."""

        try:
            server = Server(place, Handler.factory(registry))
        except OSError as error:
            raise address.unusable(error.strerror or str(error)) from None
        threading.Thread(target=server.serve_forever, args=(60,), daemon=True).start()
        return address.with_port(server.socket.getsockname()[1])
