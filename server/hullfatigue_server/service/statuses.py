"""What the caller and the log are told of a failure."""

import logging
import uuid
from dataclasses import dataclass, field
from typing import Any

import grpc
from google.protobuf import any_pb2
from google.rpc import code_pb2, error_details_pb2, status_pb2

from hullfatigue_server import _core
from hullfatigue_server.calls.errors import BadFieldError, LimitError
from hullfatigue_server.service import logs
from hullfatigue_server.service.admission import OverloadError
from hullfatigue_server.service.security import TokenError


@dataclass
class Failure:
    code: grpc.StatusCode
    message: str
    detail: Any = None  # a google.rpc message
    rejection: str | None = None
    log_level: int = logging.INFO
    log_facts: dict[str, object] = field(default_factory=dict)

    def tell(self, context: grpc.ServicerContext) -> None:
        context.set_code(self.code)
        context.set_details(self.message)
        if self.detail is not None:
            packed = any_pb2.Any()
            packed.Pack(self.detail)
            status = status_pb2.Status(code=code_pb2.Code.Value(self.code.name), message=self.message, details=[packed])
            context.set_trailing_metadata((("grpc-status-details-bin", status.SerializeToString()),))


def failure_of(error: Exception, context: grpc.ServicerContext) -> Failure:
    if isinstance(error, BadFieldError):
        violation = error_details_pb2.BadRequest.FieldViolation(field=error.field, description=error.problem)
        detail = error_details_pb2.BadRequest(field_violations=[violation])
        return Failure(grpc.StatusCode.INVALID_ARGUMENT, str(error), detail, log_facts={"field": error.field})
    if isinstance(error, OverloadError):
        retry = error_details_pb2.RetryInfo(retry_delay={"nanos": 100_000_000})
        return Failure(grpc.StatusCode.RESOURCE_EXHAUSTED, str(error), retry, error.limit, logging.WARNING)
    if isinstance(error, LimitError):
        return Failure(grpc.StatusCode.RESOURCE_EXHAUSTED, str(error), rejection=error.limit)
    if isinstance(error, TokenError):
        message = "a valid bearer token is required"
        return Failure(grpc.StatusCode.UNAUTHENTICATED, message, rejection="token", log_level=logging.WARNING)
    if isinstance(error, _core.CancelledError | grpc.RpcError):
        # The caller's clock runs out a moment before the server's.
        if context.time_remaining() < 0.02:
            return Failure(grpc.StatusCode.DEADLINE_EXCEEDED, "the deadline passed")
        return Failure(grpc.StatusCode.CANCELLED, "the call was cancelled")
    error_id = uuid.uuid4().hex[:12]
    facts = {"error_id": error_id, **logs.whereabouts(error)}
    return Failure(grpc.StatusCode.INTERNAL, f"internal error {error_id}", log_level=logging.ERROR, log_facts=facts)
