"""What every RPC but health passes through: the token, admission, and afterwards the status, the counts and the log.

gRPC's interceptors would do the same at several times the cost to a small call. Messages go in and out as bytes, and
a unary request is read as a stream of one, so that nothing is received or parsed for a call that is refused.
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
from hullfatigue_server.service.admission import Admission, Visit
from hullfatigue_server.service.cpus import available_threads
from hullfatigue_server.service.metrics import Metrics
from hullfatigue_server.service.security import TokenError, read_tokens
from hullfatigue_server.service.settings import Settings
from hullfatigue_server.service.statuses import Failure, failure_of

_SLOW_S = 1.0

Answer = Callable[[bytes, Visit], bytes]
AnswerEach = Callable[[Iterator[bytes], Visit], Iterator[bytes]]


class Gate:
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
            visit = Visit(context, _core.Execution(self.threads))
            try:
                self._let_in(visit)
                request = next(requests, None)
                if request is None:
                    raise self._no_request(context)
                visit.idle_since = None
                response = answer(request, visit)
            except Exception as error:
                failure = failure_of(self._idle_error() if visit.timed_out else error, context)
                failure.tell(context)
                self._see_out(method, visit, failure)
                context.abort(failure.code, failure.message)
            self._see_out(method, visit, None)
            return response

        return grpc.stream_unary_rpc_method_handler(behaviour)

    def stream(self, method: str, answer_each: AnswerEach) -> "grpc.RpcMethodHandler[Any, Any]":
        self.metrics.add(method)

        # With `send`, where None sends the status, another thread can end an idle stream and say why.
        def behaviour(requests: Iterator[bytes], context: grpc.ServicerContext, send: Callable[[Any], None]) -> None:
            visit, once = Visit(context, _core.Execution(self.threads)), threading.Lock()

            def end(error: Exception | None) -> None:
                if once.acquire(blocking=False):
                    failure = None if error is None else failure_of(error, context)
                    self._record(method, visit, failure)
                    if failure:
                        failure.tell(context)
                    send(None)

            visit.end_as_idle = lambda: end(self._idle_error())
            try:
                self._let_in(visit)
                self.admission.count_as_large(visit, lasts=True)
                for response in answer_each(_timed(requests, visit), visit):
                    self.admission.leave_lane(visit)
                    self.metrics.tallies[method].take_details(visit)
                    visit.idle_since = time.perf_counter()
                    send(response)
                    visit.idle_since = None
                end(None if context.is_active() else _core.CancelledError())
            except Exception as error:
                end(error)
            finally:
                visit.end_as_idle = None
                self.admission.leave(visit)

        vars(behaviour)["experimental_non_blocking"] = True
        return grpc.stream_stream_rpc_method_handler(behaviour)

    def _let_in(self, visit: Visit) -> None:
        if self.tokens and not self.tokens.accept(visit.context.invocation_metadata()):
            raise TokenError
        self.admission.enter(visit)
        if not visit.context.add_callback(visit.execution.cancel):
            raise _core.CancelledError

    def _see_out(self, method: str, visit: Visit, failure: Failure | None) -> None:
        self.admission.leave(visit)
        self._record(method, visit, failure)

    def _record(self, method: str, visit: Visit, failure: Failure | None) -> None:
        seconds = time.perf_counter() - visit.started
        code, rejection = (failure.code.name, failure.rejection) if failure else ("OK", None)
        self.metrics.tallies[method].count(visit, code, seconds, rejection)
        if failure or seconds > _SLOW_S or self._logs_every_call:
            level = failure.log_level if failure else logging.INFO if seconds > _SLOW_S else logging.DEBUG
            facts = {"method": method, "code": code, "seconds": round(seconds, 6), "peer": visit.context.peer()}
            more = failure.log_facts if failure else {"details": visit.details}
            logs.log(level, "call", **facts, rejection=rejection, **more)

    def _idle_error(self) -> LimitError:
        limit_s = self.settings.max_idle_s
        return LimitError.worded("max_idle_s", f"the limit max_idle_s is {limit_s:g} and the call was idle for longer")

    def _no_request(self, context: grpc.ServicerContext) -> Exception:
        return BadFieldError("", "the call has no request message") if context.is_active() else _core.CancelledError()


def _timed(requests: Iterator[bytes], visit: Visit) -> Iterator[bytes]:
    while True:
        visit.idle_since = time.perf_counter()
        request = next(requests, None)
        visit.idle_since = None
        if request is None:
            return
        yield request
