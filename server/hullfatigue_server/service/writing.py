"""Turns a response into bytes, with large plain-number arrays copied once.

Through protobuf they would be copied three times, each of which keeps health checks from the interpreter.
"""

from typing import Any

from hullfatigue import arrays
from hullfatigue.arrays import Loans
from hullfatigue.v1.array_pb2 import Array


def serialized(response: Any, lent: Loans) -> bytes:
    """The `values` of each handle are in `lent`. This may empty the response."""
    return b"".join(_pieces(response, lent)) if lent else response.SerializeToString()


def _pieces(message: Any, lent: Loans) -> list[bytes | memoryview]:
    nested: list[bytes | memoryview] = []
    if message.DESCRIPTOR is Array.DESCRIPTOR and message.local_handle:
        nested += arrays.values_on_the_wire(lent[message.local_handle])
        message.ClearField("local_handle")
    for field, value in message.ListFields():
        if field.message_type is not None:
            for item in value if field.is_repeated else [value]:
                pieces = _pieces(item, lent)
                nested += [arrays.field_prefix(field.number, sum(map(len, pieces))), *pieces]
            message.ClearField(field.name)
    return [message.SerializeToString(), *nested]
