"""Puts the handlers behind gRPC: from a request's bytes to its Fields, and from the response to bytes."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import grpc

from hullfatigue.arrays import CALL_ID_KEY, RAW_ARRAYS_METADATA, Loans
from hullfatigue.v1 import array_pb2
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import NO_LIMITS, Limits
from hullfatigue_server.service import dispatch
from hullfatigue_server.service.admission import ActiveCall
from hullfatigue_server.service.interceptor import Interceptor
from hullfatigue_server.service.parsing import Parser
from hullfatigue_server.service.progress import Steps
from hullfatigue_server.service.writing import serialized

# A larger request is bulk work, or long work, whatever it asks for.
_BULK_BYTES, _LONG_BYTES = 2**19, 2**25


def method_handler(method: Any, interceptor: Interceptor) -> "grpc.RpcMethodHandler[Any, Any]":
    handler = dispatch.handler_of(method)
    parse = Parser(method.input_type, interceptor.settings.max_entries).parse
    limits = Limits(**{name: getattr(interceptor.settings, name) for name in vars(NO_LIMITS)})
    wrapper = method.output_type.fields[0].name if method.client_streaming else None
    columns = _columns(method.output_type.fields[0].message_type if wrapper else method.output_type)

    def read(data: bytes, active: ActiveCall) -> Fields:
        metadata = active.context.invocation_metadata()
        call = Call(active.execution, limits, raw_arrays=RAW_ARRAYS_METADATA in metadata)
        for key, value in metadata:
            if key == CALL_ID_KEY:
                call.progress = Steps(str(value))
        call.before_bulk_work = partial(interceptor.admission.enter_lane, active)
        active.request_bytes, active.lent = len(data), call.lent
        if active.request_bytes > _BULK_BYTES:
            interceptor.admission.enter_lane(active, active.request_bytes > _LONG_BYTES)
        return dispatch.fields_of(parse(data), call)

    def write(response: Any, active: ActiveCall) -> bytes:
        active.details += _detail_count(getattr(response, wrapper) if wrapper else response, columns)
        lent, active.lent = active.lent, Loans()
        return serialized(response, lent)

    def answer(data: bytes, active: ActiveCall) -> bytes:
        return write(dispatch.run(handler, read(data, active)), active)

    def answer_each(requests: Iterator[bytes], active: ActiveCall) -> Iterator[bytes]:
        for response in dispatch.run_stream(handler, (read(data, active) for data in requests)):
            yield write(response, active)

    return (
        interceptor.stream(method.name, answer_each)
        if method.client_streaming
        else interceptor.unary(method.name, answer)
    )


def _columns(response_type: Any) -> list[str]:
    arrays = (field for field in response_type.fields if field.message_type is array_pb2.Array.DESCRIPTOR)
    return [field.name for field in arrays if field.GetOptions().Extensions[array_pb2.per_detail]]


def _detail_count(response: Any, columns: list[str]) -> int:
    for name in columns:
        if response.HasField(name):
            return math.prod(getattr(response, name).shape[:1])
    return 0
