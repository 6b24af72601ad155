"""A message with the arrays that it borrows, and how to take those out of it or put them in."""

from collections.abc import Iterator, Mapping
from typing import Any

from google.protobuf.message import Message

from hullfatigue import arrays
from hullfatigue.arrays import Loans
from hullfatigue.contract import ARRAY, Descriptor, is_per_detail
from hullfatigue.errors import InvalidInputError

# A message, and the arrays that its handles stand for.
Parcel = tuple[Any, Loans]

# How to reach a field from the message: field names, and positions in repeated fields.
Route = tuple[str | int, ...]


def follow(message: Any, route: Route) -> Any:
    for step in route:
        message = message[step] if isinstance(step, int) else getattr(message, step)
    return message


def field_at(message: Message, route: Route) -> Descriptor:
    return follow(message, route[:-1]).DESCRIPTOR.fields_by_name[route[-1]]


def path_of(route: Route) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in route).lstrip(".")


def _columns(message: Message, route: Route = ()) -> Iterator[tuple[Route, Any]]:
    """Each field that is per detail or is a handle, with its value."""
    for field, value in message.ListFields():
        if is_per_detail(field) or (field.message_type is ARRAY and value.local_handle):
            yield (*route, field.name), value
        elif field.message_type is not None and field.message_type is not ARRAY:
            if field.is_repeated:
                for index, item in enumerate(value):
                    yield from _columns(item, (*route, field.name, index))
            else:
                yield from _columns(value, (*route, field.name))


def unpack(message: Message, loans: Loans) -> tuple[Any, dict[Route, Any]]:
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


def pack(bare: Message, columns: Mapping[Route, Any]) -> Parcel:
    """The reverse of `unpack`. Every handle of the parcel is made here, so it can only be to one of `columns`."""
    message, loans = type(bare)(), Loans()
    message.CopyFrom(bare)
    for at, column in columns.items():
        if isinstance(column, list):
            follow(message, at).extend(column)
        else:
            arrays.write_raw(follow(message, at), column, loans)
    return message, loans


def serialized(parcel: Parcel) -> bytes:
    """With the bytes of each array in place of its handle, so that it can leave the process."""
    message, loans = parcel
    for at, value in _columns(message) if loans else ():
        if not field_at(message, at).is_repeated and value.local_handle in loans:
            array = loans[value.local_handle]
            value.Clear()
            arrays.write_raw(value, array)
    return message.SerializeToString()  # type: ignore[no-any-return]
