"""What the client needs to know of the contract, read from its descriptors."""

import importlib
import pkgutil
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from google.protobuf import message_factory

from hullfatigue import v1
from hullfatigue.errors import InvalidInputError, suggestion
from hullfatigue.v1 import array_pb2

# The descriptor classes differ between protobuf's implementations and share no base.
Descriptor = Any

ARRAY = array_pb2.Array.DESCRIPTOR


@dataclass(frozen=True, eq=False)
class Rpc:
    name: str  # as a method of the client, such as "abs_2017"
    descriptor: Descriptor
    path: str
    request_type: Any  # the message classes
    response_type: Any
    streams: bool


@cache
def rpcs() -> dict[str, Rpc]:
    stubs = (module.name for module in pkgutil.iter_modules(v1.__path__) if module.name.endswith("_pb2"))
    files = (importlib.import_module(f"{v1.__name__}.{name}").DESCRIPTOR for name in stubs)
    found = (_rpc(method) for file in files for service in file.services_by_name.values() for method in service.methods)
    return {rpc.name: rpc for rpc in found}


def _rpc(method: Descriptor) -> Rpc:
    return Rpc(
        name=re.sub(r"(?<=[a-z])(?=[A-Z0-9])|(?<=[0-9])(?=[A-Z])", "_", method.name).lower(),
        descriptor=method,
        path=f"/{method.containing_service.full_name}/{method.name}",
        request_type=message_factory.GetMessageClass(method.input_type),
        response_type=message_factory.GetMessageClass(method.output_type),
        streams=method.client_streaming,
    )


@cache
def find_rpc(method: str, *, streams: bool = False) -> Rpc:
    """The RPC of a method, named as in Python ("abs_2017") or as in a case file ("abs-2017")."""
    known = {name.replace("_", "-"): rpc for name, rpc in rpcs().items() if rpc.streams == streams}
    rpc = known.get(method.replace("_", "-"))
    if rpc is None:
        raise InvalidInputError("method", f"{method!r} is unknown; {suggestion(method, known)}")
    return rpc


def is_per_detail(field: Descriptor) -> bool:
    return bool(field.GetOptions().Extensions[array_pb2.per_detail])


def detail_axes(field: Descriptor) -> int:
    return int(field.GetOptions().Extensions[array_pb2.detail_axes])


@cache
def enum_numbers(enum: Descriptor) -> dict[str, int]:
    """The values as people write them, such as "container-carrier"."""
    prefix = enum.values[0].name.removesuffix("UNSPECIFIED")
    return {value.name.removeprefix(prefix).lower().replace("_", "-"): value.number for value in enum.values[1:]}
