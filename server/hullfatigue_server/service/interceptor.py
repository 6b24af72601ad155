"""What every RPC but health passes through: the token, admission, and afterwards the status, the counts and the log.

gRPC's own interceptors would do the same at several times the cost to a small call. Messages go in and out as bytes,
and a unary request is read as a stream of one, so that nothing is received or parsed for a call that is refused.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import grpc

from hullfatigue_server import _core
from hullfatigue_server.calls.errors import BadFieldError, LimitError
from hullfatigue_server.service import logs
from hullfatigue_server.service.admission import ActiveCall, Admission
from hullfatigue_server.service.cpus import available_threads
from hullfatigue_server.service.metrics import Metrics
from hullfatigue_server.service.security import TokenError, read_tokens
from hullfatigue_server.service.settings import Settings
from hullfatigue_server.service.statuses import Failure, failure_of

_SLOW_S = 1.0

Answer = Callable[[bytes, ActiveCall], bytes]
AnswerEach = Callable[[Iterator[bytes], ActiveCall], Iterator[bytes]]


class Interceptor:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.threads = settings.threads or available_threads()
        self.tokens = read_tokens(settings)
        self.admission = Admission(settings)
        self.metrics = Metrics(self.admission)
        self._logs_every_call = settings.log_level == "debug"

    def unary(self, method: str, answer: Answer) -> "grpc.RpcMethodHandler[Any, Any]":
        self.metrics.add(method)

        def behaviour(requests: Iterator[bytes], context: grpc.ServicerContext) -> bytes:
            active = ActiveCall(context, _core.Execution(self.threads))
            try:
                self._let_in(active)
                request = next(requests, None)
                if request is None:
                    raise self._no_request(context)
                active.idle_since = None
                response = answer(request, active)
            except Exception as error:
                failure = failure_of(self._idle_error() if active.timed_out else error, context)
                failure.tell(context)
                self._see_out(method, active, failure)
                context.abort(failure.code, failure.message)
            self._see_out(method, active, None)
            return response

        return grpc.stream_unary_rpc_method_handler(behaviour)

    def stream(self, method: str, answer_each: AnswerEach) -> "grpc.RpcMethodHandler[Any, Any]":
        self.metrics.add(method)

        # With `send`, where None sends the status, another thread can end an idle stream and say why.
        def behaviour(requests: Iterator[bytes], context: grpc.ServicerContext, send: Callable[[Any], None]) -> None:
            active, once = ActiveCall(context, _core.Execution(self.threads)), threading.Lock()

            def end(error: Exception | None) -> None:
                if once.acquire(blocking=False):
                    failure = None if error is None else failure_of(error, context)
                    self._record(method, active, failure)
                    if failure:
                        failure.tell(context)
                    send(None)

            active.end_as_idle = lambda: end(self._idle_error())
            try:
                self._let_in(active)
                self.admission.count_as_large(active, lasts=True)
                for response in answer_each(_timed(requests, active), active):
                    self.admission.leave_lane(active)
                    self.metrics.tallies[method].take_details(active)
                    active.idle_since = time.perf_counter()
                    send(response)
                    active.idle_since = None
                end(None if context.is_active() else _core.CancelledError())
            except Exception as error:
                end(error)
            finally:
                active.end_as_idle = None
                self.admission.leave(active)

        vars(behaviour)["experimental_non_blocking"] = True
        return grpc.stream_stream_rpc_method_handler(behaviour)

    def _let_in(self, active: ActiveCall) -> None:
        if self.tokens and not self.tokens.accept(active.context.invocation_metadata()):
            raise TokenError
        self.admission.enter(active)
        if not active.context.add_callback(active.execution.cancel):
            raise _core.CancelledError

    def _see_out(self, method: str, active: ActiveCall, failure: Failure | None) -> None:
        self.admission.leave(active)
        self._record(method, active, failure)

    def _record(self, method: str, active: ActiveCall, failure: Failure | None) -> None:
        seconds = time.perf_counter() - active.started
        code, rejection = (failure.code.name, failure.rejection) if failure else ("OK", None)
        self.metrics.tallies[method].count(active, code, seconds, rejection)
        if failure or seconds > _SLOW_S or self._logs_every_call:
            level = failure.log_level if failure else logging.INFO if seconds > _SLOW_S else logging.DEBUG
            facts = {"method": method, "code": code, "seconds": round(seconds, 6), "peer": active.context.peer()}
            more = failure.log_facts if failure else {"details": active.details}
            logs.log(level, "call", **facts, rejection=rejection, **more)

    def _idle_error(self) -> LimitError:
        limit_s = self.settings.max_idle_s
        return LimitError.worded("max_idle_s", f"the limit max_idle_s is {limit_s:g} and the call was idle for longer")

    def _no_request(self, context: grpc.ServicerContext) -> Exception:
        return BadFieldError("", "the call has no request message") if context.is_active() else _core.CancelledError()


def _timed(requests: Iterator[bytes], active: ActiveCall) -> Iterator[bytes]:
    while True:
        active.idle_since = time.perf_counter()
        request = next(requests, None)
        active.idle_since = None
        if request is None:
            return
        yield request
