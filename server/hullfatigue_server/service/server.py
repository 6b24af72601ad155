"""Starts and stops the gRPC server."""

import ctypes
import gc
import logging
import os
import platform
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue

import grpc
from grpc_health.v1.health import SERVICE_NAME as HEALTH_SERVICE

from hullfatigue_server import _core
from hullfatigue_server.service import dispatch, logs, reflection
from hullfatigue_server.service.addresses import Address
from hullfatigue_server.service.grpc_handlers import method_handler
from hullfatigue_server.service.health import Health
from hullfatigue_server.service.interceptor import Interceptor
from hullfatigue_server.service.security import read_credentials
from hullfatigue_server.service.settings import Settings, refuse_empty_secrets, unused_variables

_LISTENERS = ("listen", "health_listen", "metrics_listen")

# Beyond one for each call in flight. They turn further calls away.
_SPARE_WORKERS = 8
# How long a bulk call's Python code keeps a small call from the interpreter, each time that it needs it.
_SWITCH_INTERVAL_S = 0.0005
# M_TRIM_THRESHOLD, M_MMAP_THRESHOLD and M_ARENA_MAX. A batch then reuses the memory of the one before, in few arenas,
# rather than fault in new pages while it holds the interpreter.
_MALLOC_SETTINGS = {-1: 2**25, -3: 2**24, -8: 4}

_OPTIONS = [
    # Otherwise a second server would share the port silently.
    ("grpc.so_reuseport", 0),
    ("grpc.enable_channelz", 0),
    # Only "identity". A small compressed message could unpack to a huge one, and arrays hardly compress.
    ("grpc.compression_enabled_algorithms_bitset", 1),
    # Frees what a vanished caller holds, and lets callers check on the server as often.
    ("grpc.keepalive_time_ms", 60_000),
    ("grpc.keepalive_permit_without_calls", 1),
    ("grpc.http2.min_ping_interval_without_data_ms", 5000),
]


def serve(settings: Settings) -> None:
    """Serve until SIGINT, SIGTERM or SIGHUP."""
    refuse_empty_secrets(os.environ)
    credentials, interceptor = read_credentials(settings), Interceptor(settings)
    addresses = {name: Address(text, name) for name in _LISTENERS if (text := getattr(settings, name)) is not None}
    server, health = _calculation_server(interceptor)
    listening = addresses["listen"].bind(server, credentials)
    facts: dict[str, object] = {"version": _core.__version__, "threads": interceptor.threads}
    probe_server = _grpc_server(workers=1, max_message_bytes=1024)
    if "health_listen" in addresses:
        health.add_to(probe_server)
        facts["health"] = addresses["health_listen"].bind(probe_server)
    if "metrics_listen" in addresses:
        facts["metrics"] = interceptor.metrics.serve(addresses["metrics_listen"])

    signals: SimpleQueue[int] = SimpleQueue()
    # Under nohup, SIGHUP stays ignored.
    hangups = [signal.SIGHUP] if signal.getsignal(signal.SIGHUP) is signal.SIG_DFL else []
    for number in (signal.SIGINT, signal.SIGTERM, *hangups):
        signal.signal(number, lambda received, _: signals.put(received))
    logs.configure(settings.log_level, settings.log_format)
    for advice in unused_variables(os.environ):
        logs.log(logging.WARNING, advice)
    if credentials is None and not addresses["listen"].is_local:
        logs.log(logging.WARNING, "serving plaintext beyond loopback; set --tls-cert and --tls-key")

    _tune_process()
    server.start()
    probe_server.start()
    facts |= {"tls": bool(credentials), "client_ca": bool(settings.tls_client_ca), "token": bool(interceptor.tokens)}
    logs.announce(f"listening on {listening}", **facts)

    signals.get()
    health.report_not_serving()
    logs.announce("stopping", calls_in_flight=len(interceptor.admission.calls))
    _stop(server, health, settings, signals)
    probe_server.stop(0).wait()
    logs.announce("stopped")


def _tune_process() -> None:
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.freeze()  # or each full collection would stop every call to walk the imported modules
    if platform.libc_ver()[0] == "glibc":
        for parameter, value in _MALLOC_SETTINGS.items():
            ctypes.CDLL(None).mallopt(parameter, value)


def _grpc_server(workers: int, max_message_bytes: int) -> grpc.Server:
    options = [*_OPTIONS, ("grpc.max_receive_message_length", max_message_bytes)]
    return grpc.server(ThreadPoolExecutor(workers), options=options)


def _calculation_server(interceptor: Interceptor) -> tuple[grpc.Server, Health]:
    server = _grpc_server(interceptor.settings.max_calls + _SPARE_WORKERS, interceptor.settings.max_message_bytes)
    handlers = {
        service.full_name: {method.name: method_handler(method, interceptor) for method in service.methods}
        for service in dispatch.service_descriptors()
    }
    health = Health(handlers)
    health.add_to(server)
    reflect = reflection.reflection_handler([*handlers, HEALTH_SERVICE], interceptor)
    handlers |= {service: {"ServerReflectionInfo": reflect} for service in reflection.SERVICES}
    for service, methods in handlers.items():
        server.add_registered_method_handlers(service, methods)
    return server, health


def _stop(server: grpc.Server, health: Health, settings: Settings, signals: SimpleQueue[int]) -> None:
    """A further signal cuts the drain short, or the grace period."""
    with suppress(Empty):
        signals.get(timeout=settings.drain_s)
    stopped = server.stop(settings.grace_s)
    while not stopped.wait(0.02):
        health.end_watches()
        if not signals.empty():
            server.stop(None)
