"""The standard reflection service, under its final name and the earlier one that many tools still ask for."""

from collections.abc import Iterator
from typing import Any

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool
from google.protobuf.message import DecodeError
from grpc_reflection.v1alpha import reflection, reflection_pb2

from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.service.admission import ActiveCall
from hullfatigue_server.service.interceptor import Interceptor

SERVICES = ("grpc.reflection.v1.ServerReflection", "grpc.reflection.v1alpha.ServerReflection")


def reflection_handler(services: list[str], interceptor: Interceptor) -> "grpc.RpcMethodHandler[Any, Any]":
    """One handler serves both, since their messages are the same on the wire."""
    _describe_version_1()
    servicer: Any = reflection.ReflectionServicer([*services, *SERVICES])

    def answer_each(requests: Iterator[bytes], active: ActiveCall) -> Iterator[bytes]:
        parsed = map(reflection_pb2.ServerReflectionRequest.FromString, requests)
        try:
            for response in servicer.ServerReflectionInfo(parsed, active.context):
                yield response.SerializeToString()
        except DecodeError:
            raise BadFieldError("", "the bytes are not a ServerReflectionRequest") from None

    return interceptor.stream("ServerReflectionInfo", answer_each)


def _describe_version_1() -> None:
    """gRPC's Python package has the descriptors of v1alpha alone."""
    pool = descriptor_pool.Default()
    try:
        pool.FindServiceByName(SERVICES[0])
    except KeyError:
        file = descriptor_pb2.FileDescriptorProto.FromString(reflection_pb2.DESCRIPTOR.serialized_pb)
        file.name, file.package = "grpc/reflection/v1/reflection.proto", "grpc.reflection.v1"
        file.ClearField("options")
        for field in (field for message in file.message_type for field in message.field if field.type_name):
            field.type_name = field.type_name.replace("v1alpha", "v1")
        for method in file.service[0].method:
            method.input_type = method.input_type.replace("v1alpha", "v1")
            method.output_type = method.output_type.replace("v1alpha", "v1")
        pool.AddSerializedFile(file.SerializeToString())
