"""The standard health service. It needs no token, and has threads of its own, so that it answers under any load."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2

_THREADS = 8


class Health:
    def __init__(self, services: Iterable[str]) -> None:
        self._servicer: Any = health.HealthServicer()
        self._services = ["", *services]
        for service in self._services:
            self._servicer.set(service, health_pb2.HealthCheckResponse.SERVING)
        self._lock = threading.Lock()
        self._watchers: set[Callable[[Any], None]] = set()

    def add_to(self, server: grpc.Server) -> None:
        def check(request: Any, context: grpc.ServicerContext) -> Any:
            return self._servicer.Check(request, context)

        def watch(request: Any, context: grpc.ServicerContext, send: Callable[[Any], None]) -> None:
            self._watchers.add(send)
            if not context.add_callback(lambda: self._watchers.discard(send)):
                self._watchers.discard(send)
            self._servicer.Watch(request, context, send)

        # Older releases of the library neither have nor advertise List.
        list_response: Any = getattr(health_pb2, "HealthListResponse", None)

        def list_all(_: bytes, context: grpc.ServicerContext) -> Any:
            statuses = {name: check(health_pb2.HealthCheckRequest(service=name), context) for name in self._services}
            return list_response(statuses=statuses).SerializeToString()

        pool = ThreadPoolExecutor(_THREADS)
        vars(check)["experimental_thread_pool"] = vars(list_all)["experimental_thread_pool"] = pool
        vars(watch).update(experimental_thread_pool=pool, experimental_non_blocking=True)
        # By name, since the library's own registration also wants whatever methods its release has added.
        codec: Any = health_pb2.HealthCheckRequest.FromString, health_pb2.HealthCheckResponse.SerializeToString
        handlers: Any = {
            "Check": grpc.unary_unary_rpc_method_handler(check, *codec),
            "Watch": grpc.unary_stream_rpc_method_handler(watch, *codec),
        }
        if list_response:
            handlers["List"] = grpc.unary_unary_rpc_method_handler(list_all)
        server.add_registered_method_handlers(health.SERVICE_NAME, handlers)

    def report_not_serving(self) -> None:
        self._servicer.enter_graceful_shutdown()

    def end_watches(self) -> None:
        """They would otherwise hold a stopping server for its whole grace period."""
        while self._watchers:
            self._watchers.pop()(None)
