"""Starts and stops the gRPC server."""

import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from hullfatigue_server.calls.limits import Limits
from hullfatigue_server.service import dispatch
from hullfatigue_server.service.grpc_handlers import method_handler

_MAX_MESSAGE_BYTES = 256 * 2**20
_WORKERS = 16
_GRACE_S = 30


class StartupError(Exception):
    pass


def serve(listen: str, threads: int | None) -> None:
    """Serve until SIGINT or SIGTERM."""
    # Without so_reuseport=0, a second server would share the port silently.
    options = [("grpc.so_reuseport", 0), ("grpc.max_receive_message_length", _MAX_MESSAGE_BYTES)]
    server = grpc.server(ThreadPoolExecutor(_WORKERS), options=options)
    health_service = health.HealthServicer()
    health_pb2_grpc.add_HealthServicer_to_server(health_service, server)
    services = dispatch.service_descriptors()
    for service in services:
        handlers = {
            m.name: method_handler(m, threads or dispatch.available_threads(), Limits()) for m in service.methods
        }
        server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler(service.full_name, handlers)])
        health_service.set(service.full_name, health_pb2.HealthCheckResponse.SERVING)
    names = [*(service.full_name for service in services), health.SERVICE_NAME, reflection.SERVICE_NAME]
    reflection.enable_server_reflection(names, server)
    try:
        port = server.add_insecure_port(listen)
    except RuntimeError:
        raise StartupError(f"cannot listen on {listen}; is the address right, and the port free?") from None

    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    server.start()
    print(f"listening on {listen.rpartition(':')[0]}:{port}", file=sys.stderr, flush=True)
    stop.wait()
    health_service.enter_graceful_shutdown()
    server.stop(_GRACE_S).wait()
