"""Parses a request's bytes, unless they hold too much, or something that this server would not understand."""

from typing import Any

from google.protobuf import message_factory
from google.protobuf.descriptor import FieldDescriptor as Field
from google.protobuf.message import DecodeError

from hullfatigue_server import _core
from hullfatigue_server.calls.errors import BadFieldError, LimitError

_KINDS = {
    **dict.fromkeys((Field.TYPE_DOUBLE, Field.TYPE_FIXED64, Field.TYPE_SFIXED64), _core.WireKind.FIXED64),
    **dict.fromkeys((Field.TYPE_FLOAT, Field.TYPE_FIXED32, Field.TYPE_SFIXED32), _core.WireKind.FIXED32),
    **dict.fromkeys((Field.TYPE_STRING, Field.TYPE_BYTES), _core.WireKind.TEXT),
    Field.TYPE_MESSAGE: _core.WireKind.MESSAGE,
}


class Parser:
    """For one type of message."""

    def __init__(self, descriptor: Any, max_entries: int) -> None:
        self._descriptor = descriptor
        self._max_entries = max_entries
        self._scan = _scanner(descriptor).scan
        self._from_bytes = message_factory.GetMessageClass(descriptor).FromString

    def parse(self, data: bytes) -> Any:
        well_formed, entries, unknown_field = self._scan(data)
        if unknown_field:
            raise self._unknown(*unknown_field)
        if entries > self._max_entries:
            raise LimitError("max_entries", self._max_entries, entries, "send it in parts")
        try:
            if well_formed:
                return self._from_bytes(data)
        except DecodeError:
            pass
        raise BadFieldError("", f"the bytes are not a {self._descriptor.full_name}")

    def _unknown(self, *numbers: int) -> BadFieldError:
        holder, names = self._descriptor, []
        for number in numbers[:-1]:
            field = holder.fields_by_number[number]
            holder = field.message_type
            names.append(field.name)
        problem = f"has a field number {numbers[-1]} that {holder.name} lacks here, or has with another type"
        remedy = f"this server is version {_core.__version__}, so upgrade it or leave the field out"
        return BadFieldError(".".join(names), f"{problem if names else f'the request {problem}'}; {remedy}")


def _scanner(descriptor: Any) -> _core.WireScanner:
    types, schema = [descriptor], []
    for message in types:  # which grows on the way
        fields = {}
        for field in message.fields:
            if field.message_type is not None and field.message_type not in types:
                types.append(field.message_type)
            nested = 0 if field.message_type is None else types.index(field.message_type)
            fields[field.number] = _KINDS.get(field.type, _core.WireKind.VARINT), field.is_repeated, nested
        schema.append(fields)
    return _core.WireScanner(schema)
