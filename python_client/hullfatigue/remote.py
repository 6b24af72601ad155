"""Calls a server over gRPC."""

from collections.abc import Iterable, Iterator
from typing import Any

import grpc
from google.rpc import error_details_pb2
from grpc_status import rpc_status

from hullfatigue.arrays import RAW_ARRAYS_METADATA
from hullfatigue.batches import Parcel, inline
from hullfatigue.contract import Rpc, rpcs
from hullfatigue.errors import HullfatigueError, InvalidInputError, LimitExceededError, ServerError

_METADATA = (RAW_ARRAYS_METADATA,)


class RemoteTransport:
    batch_bytes = 4 * 2**20
    must_split = True

    def __init__(self, address: str, timeout_s: float | None) -> None:
        self._address = address
        self._timeout_s = timeout_s
        self._channel = grpc.insecure_channel(address, options=[("grpc.max_receive_message_length", -1)])
        self._stubs = {rpc: self._stub(rpc) for rpc in rpcs().values()}

    def _stub(self, rpc: Rpc) -> Any:
        bind = self._channel.stream_stream if rpc.streams else self._channel.unary_unary
        return bind(rpc.path, rpc.request_type.SerializeToString, rpc.response_type.FromString)

    def unary(self, rpc: Rpc, request: Parcel) -> Parcel:
        inline(*request)
        try:
            return self._stubs[rpc](request[0], timeout=self._timeout_s, metadata=_METADATA), []
        except grpc.RpcError as error:
            raise self._translated(error) from None

    def stream(self, rpc: Rpc, requests: Iterable[Parcel]) -> Iterator[Parcel]:
        failures: list[Exception] = []

        def messages() -> Iterator[Any]:
            # gRPC reads this on a thread of its own, and would hide what it raises.
            try:
                for request in requests:
                    inline(*request)
                    yield request[0]
            except Exception as failure:
                failures.append(failure)

        responses = self._stubs[rpc](messages(), metadata=_METADATA)
        try:
            for response in responses:
                yield response, []
        except grpc.RpcError as error:
            raise self._translated(error) from None
        finally:
            responses.cancel()
        if failures:
            raise failures[0]

    def close(self) -> None:
        self._channel.close()

    def _translated(self, error: Any) -> HullfatigueError:
        code = error.code()
        if code == grpc.StatusCode.INVALID_ARGUMENT:
            status, bad_request = rpc_status.from_call(error), error_details_pb2.BadRequest()
            if status and any(detail.Unpack(bad_request) for detail in status.details):
                violation = bad_request.field_violations[0]
                return InvalidInputError(violation.field, violation.description)
            return InvalidInputError("", error.details())
        if code == grpc.StatusCode.RESOURCE_EXHAUSTED:
            return LimitExceededError(error.details())
        if code == grpc.StatusCode.UNAVAILABLE:
            return ServerError(code.name, f"no server answers at {self._address} ({error.details()})")
        return ServerError(code.name, error.details())
