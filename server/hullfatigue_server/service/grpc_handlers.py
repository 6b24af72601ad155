"""Puts the handlers behind gRPC: a Call for each request, and a status for each failure."""

import logging
import uuid
from collections.abc import Iterator
from typing import Any, NoReturn

import grpc
from google.protobuf import any_pb2, message_factory
from google.rpc import code_pb2, error_details_pb2, status_pb2
from grpc_status import rpc_status

from hullfatigue.arrays import RAW_ARRAYS_METADATA
from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError, LimitError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import Limits
from hullfatigue_server.service import dispatch

_log = logging.getLogger(__name__)


def method_handler(method: Any, threads: int, limits: Limits) -> "grpc.RpcMethodHandler[Any, Any]":
    handler = dispatch.handler_of(method)

    def start(context: grpc.ServicerContext) -> _core.Execution:
        execution = _core.Execution(threads)
        if not context.add_callback(execution.cancel):
            execution.cancel()
        return execution

    def fields(request: Any, context: grpc.ServicerContext, execution: _core.Execution) -> Fields:
        raw_arrays = RAW_ARRAYS_METADATA in context.invocation_metadata()
        return dispatch.fields_of(request, Call(execution, limits, raw_arrays=raw_arrays))

    def unary(request: Any, context: grpc.ServicerContext) -> Any:
        try:
            return dispatch.run(handler, fields(request, context, start(context)))
        except Exception as error:
            _abort(context, error)

    def stream(requests: Iterator[Any], context: grpc.ServicerContext) -> Iterator[Any]:
        execution = start(context)
        try:
            yield from dispatch.run_stream(handler, (fields(request, context, execution) for request in requests))
        except Exception as error:
            _abort(context, error)

    parse = message_factory.GetMessageClass(method.input_type).FromString
    serialize = message_factory.GetMessageClass(method.output_type).SerializeToString
    if method.client_streaming:
        return grpc.stream_stream_rpc_method_handler(stream, parse, serialize)
    return grpc.unary_unary_rpc_method_handler(unary, parse, serialize)


def _abort(context: grpc.ServicerContext, error: Exception) -> NoReturn:
    if isinstance(error, BadFieldError):
        violation = error_details_pb2.BadRequest.FieldViolation(field=error.field, description=error.problem)
        detail = any_pb2.Any()
        detail.Pack(error_details_pb2.BadRequest(field_violations=[violation]))
        status = status_pb2.Status(code=code_pb2.INVALID_ARGUMENT, message=str(error), details=[detail])
        context.abort_with_status(rpc_status.to_status(status))
    if isinstance(error, LimitError):
        context.abort(grpc.StatusCode.RESOURCE_EXHAUSTED, str(error))
    if isinstance(error, _core.CancelledError | grpc.RpcError):
        context.abort(grpc.StatusCode.CANCELLED, "the call was cancelled")
    error_id = uuid.uuid4().hex[:12]
    _log.error("internal error %s", error_id, exc_info=error)
    context.abort(grpc.StatusCode.INTERNAL, f"internal error {error_id}")
