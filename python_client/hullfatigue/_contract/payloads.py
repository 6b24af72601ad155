"""A message with the arrays that it borrows, and how to take those out of it or put them in."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from google.protobuf.message import Message

from hullfatigue import arrays
from hullfatigue._contract.descriptors import ARRAY, Descriptor, is_per_detail
from hullfatigue.arrays import Loans
from hullfatigue.errors import InvalidInputError


class Payload(NamedTuple):
    message: Any
    loans: Loans  # the arrays that the message's handles stand for


# How to reach a field from the message: field names, and positions in repeated fields.
FieldPath = tuple[str | int, ...]


def follow(message: Any, steps: FieldPath) -> Any:
    for step in steps:
        message = message[step] if isinstance(step, int) else getattr(message, step)
    return message


def field_at(message: Message, steps: FieldPath) -> Descriptor:
    return follow(message, steps[:-1]).DESCRIPTOR.fields_by_name[steps[-1]]


def path_of(steps: FieldPath) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")


def _columns(message: Message, steps: FieldPath = ()) -> Iterator[tuple[FieldPath, Any]]:
    """Each field that is per detail or is a handle, with its value."""
    for field, value in message.ListFields():
        if is_per_detail(field) or (field.message_type is ARRAY and value.local_handle):
            yield (*steps, field.name), value
        elif field.message_type is not None and field.message_type is not ARRAY:
            if field.is_repeated:
                for index, item in enumerate(value):
                    yield from _columns(item, (*steps, field.name, index))
            else:
                yield from _columns(value, (*steps, field.name))


def unpack(message: Message, loans: Loans) -> tuple[Any, dict[FieldPath, Any]]:
    """A copy of the message with no handle and no per-detail field, and what was taken out, as arrays and lists."""
    bare = type(message)()
    bare.CopyFrom(message)
    columns = {}
    for at, value in _columns(message):
        try:
            columns[at] = value[:] if field_at(message, at).is_repeated else arrays.read(value, loans)
        except arrays.MalformedArrayError as error:
            raise InvalidInputError(path_of(at), str(error)) from None
        follow(bare, at[:-1]).ClearField(at[-1])
    return bare, columns


def pack(bare: Message, columns: Mapping[FieldPath, Any]) -> Payload:
    """The reverse of `unpack`. Every handle of the payload is made here, so it can only be to one of `columns`."""
    message, loans = type(bare)(), Loans()
    message.CopyFrom(bare)
    for at, column in columns.items():
        if isinstance(column, list):
            follow(message, at).extend(column)
        else:
            arrays.write_raw(follow(message, at), column, loans)
    return Payload(message, loans)


def serialized(payload: Payload) -> bytes:
    """With the bytes of each array in place of its handle, so that it can leave the process."""
    message, loans = payload
    for at, value in _columns(message) if loans else ():
        if not field_at(message, at).is_repeated and value.local_handle in loans:
            array = loans[value.local_handle]
            value.Clear()
            arrays.write_raw(value, array)
    return message.SerializeToString()  # type: ignore[no-any-return]
