"""Turns what people write, as keywords or in a case file, into a request message.

A string stands for a catalog entry; a number, nested list or NumPy array fills an Array; a word names an enum value;
one item stands for a list of one; a list fills a message that has only `names`; None leaves a field unset.
"""

import numbers
import reprlib
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from functools import cache
from typing import Any

import numpy as np
from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message

from hullfatigue import arrays
from hullfatigue._contract.descriptors import ARRAY, Descriptor, Rpc, enum_numbers, is_per_detail
from hullfatigue._contract.payloads import Payload
from hullfatigue.arrays import AnyArray, Loans
from hullfatigue.errors import InvalidInputError, LimitExceededError, suggestion
from hullfatigue.results import Result

Setter = Callable[[Any, Any, Loans], None]

_FLOAT64 = np.dtype("<f8")


def to_payload(rpc: Rpc, request: Mapping[str, Any]) -> Payload:
    message, loans = rpc.request_type(), Loans()
    try:
        fill(message, request, loans)
    except InvalidInputError as error:
        raise _with_right_place(error, message.DESCRIPTOR) from None
    except MemoryError:
        raise LimitExceededError("the request needs more memory than is free; send it in parts") from None
    return Payload(message, loans)


def fill(message: Message, value: object, loans: Loans) -> None:
    """Set the message's fields. Large per-detail arrays are not copied but added to `loans`."""
    setters = _setters(message.DESCRIPTOR)
    for key, item in (value if type(value) is dict else _as_mapping(message, value)).items():
        setter = setters.get(key)
        if setter is None:
            raise InvalidInputError(str(key), f"unknown key; {_key_advice(key, setters)}")
        if item is not None:
            try:
                setter(message, item, loans)
            except InvalidInputError as error:
                raise _within(key, error) from None


def _with_right_place(error: InvalidInputError, request: Descriptor) -> InvalidInputError:
    """For a key that is unknown where it stands, says where the request has it."""
    if not error.problem.startswith("unknown key"):
        return error
    key, places = error.field.rpartition(".")[2], [("", request)]
    for path, descriptor in places:  # which grows on the way, so that the nearest comes first
        if key in descriptor.fields_by_name:
            place = f"in {path[1:]}" if path else "at the top level, which in TOML is above the first [table]"
            return InvalidInputError(error.field, f"unknown key here; it belongs {place}")
        nested = (field for field in descriptor.fields if field.message_type not in (None, ARRAY))
        places += [(f"{path}.{field.name}", field.message_type) for field in nested]
    return error


def _key_advice(key: object, setters: Iterable[str]) -> str:
    if key == "file":
        return "only a case file can name a file here; in Python, pass what hullfatigue.read_rao and its like return"
    return suggestion(key, setters)


def _within(step: str, error: InvalidInputError) -> InvalidInputError:
    joint = "." if error.field and not error.field.startswith("[") else ""
    return InvalidInputError(f"{step}{joint}{error.field}", error.problem)


def _expected(what: str, value: object) -> InvalidInputError:
    return InvalidInputError("", f"expected {what}, not {reprlib.repr(value)}")


def _as_mapping(message: Message, value: object) -> Mapping[str, Any]:
    if isinstance(value, str) and "id" in message.DESCRIPTOR.fields_by_name:
        return {"id": value}
    if isinstance(value, Mapping):
        return value
    if isinstance(value, Result):
        return value.to_dict()
    if hasattr(value, "columns") and hasattr(value, "items"):  # a DataFrame
        return dict(value.items())
    if list(message.DESCRIPTOR.fields_by_name) == ["names"]:
        return {"names": value}
    raise _expected(f"a table with keys from {', '.join(message.DESCRIPTOR.fields_by_name)}", value)


@cache
def _setters(descriptor: Descriptor) -> dict[str, Setter]:
    return {field.name: _setter(field) for field in descriptor.fields}


def _setter(field: Descriptor) -> Setter:
    """Each takes the usual value in one step, which is much of the time of a small call."""
    if field.message_type is None:
        return _scalar_setter(field)
    if field.is_repeated:
        return _list_setter(field)
    return _array_setter(field) if field.message_type is ARRAY else _message_setter(field)


def _scalar_setter(field: Descriptor) -> Setter:
    name, convert = field.name, _converter(field)
    if field.is_repeated:
        return lambda message, value, _: getattr(message, name).extend(map(convert, _items(value)))
    return lambda message, value, _: setattr(message, name, convert(value))


def _list_setter(field: Descriptor) -> Setter:
    name = field.name

    def set_list(message: Message, value: object, loans: Loans) -> None:
        add = getattr(message, name).add
        for index, item in enumerate(value if type(value) is list else _items(value)):
            try:
                fill(add(), item, loans)
            except InvalidInputError as error:
                raise _within(f"[{index}]", error) from None

    return set_list


def _message_setter(field: Descriptor) -> Setter:
    name, has_id = field.name, "id" in field.message_type.fields_by_name

    def set_message(message: Message, value: object, loans: Loans) -> None:
        child = getattr(message, name)
        if has_id and type(value) is str and value.isascii():
            child.id = value
        else:
            child.SetInParent()
            fill(child, value, loans)

    return set_message


def _array_setter(field: Descriptor) -> Setter:
    if field.name.endswith("_per_load_mpa"):
        return _without_labels(_plain_array_setter(field))
    return _plain_array_setter(field)


def _without_labels(set_array: Setter) -> Setter:
    """The columns of stresses per load go by position here, so names on them would be ignored."""

    def set_unlabelled(message: Message, value: Any, loans: Loans) -> None:
        labels = set(value.keys()) - {"real", "imag", *ARRAY.fields_by_name} if hasattr(value, "keys") else set()
        if any(isinstance(label, str) for label in labels):
            problem = "has names, which only hullfatigue.read_rao and a case file match to the loads"
            raise InvalidInputError("", f"{problem}; give an array in the order of load_names")
        set_array(message, value, loans)

    return set_unlabelled


def _plain_array_setter(field: Descriptor) -> Setter:
    name, lends, set_message = field.name, is_per_detail(field), _message_setter(field)

    def set_array(message: Message, value: Any, loans: Loans) -> None:
        if type(value) is dict and value.keys() != {"real", "imag"}:
            set_message(message, value, loans)
        else:
            is_ready = type(value) is np.ndarray and value.dtype is _FLOAT64
            array = value if is_ready else _as_array(_as_seconds(value) if name == "time_s" else value)
            arrays.write_raw(getattr(message, name), array, loans if lends else None)

    return set_array


def _items(value: Any) -> Iterable[Any]:
    if isinstance(value, list | tuple):
        return value
    return np.atleast_1d(value).tolist() if hasattr(value, "__array__") else (value,)


def _as_seconds(times: Any) -> Any:
    """Dates, since 1970 and in UTC unless they have a zone. NaT becomes NaN."""
    if isinstance(times, list | tuple) and all(isinstance(time, datetime) for time in times):
        return [time.replace(tzinfo=time.tzinfo or UTC).timestamp() if time == time else np.nan for time in times]
    if getattr(getattr(times, "dtype", None), "kind", "") != "M":
        return times
    return (np.asarray(times, "datetime64[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "s")


def _as_array(value: object) -> AnyArray:
    if type(value) is dict:  # TOML and JSON have no complex numbers
        real, imag = _as_array(value["real"]), _as_array(value["imag"])
        if real.shape != imag.shape or "c" in (real.dtype.kind, imag.dtype.kind):
            raise InvalidInputError("", "needs `real` and `imag` as real numbers of the same shape")
        return _as_array(real + 1j * imag.astype(float))
    if np.ma.is_masked(value):
        raise InvalidInputError("", "has masked values; fill or remove them")
    try:
        array = np.asarray(value)
    except InvalidInputError:
        raise
    except ValueError:
        raise InvalidInputError("", "rows differ in length; every row needs the same number of values") from None
    if array.dtype.kind not in "iufc":
        raise _expected("numbers", value)
    if array.dtype.kind == "f" and arrays.is_supported(array):
        return array
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def _converter(field: Descriptor) -> Callable[[Any], object]:
    if field.enum_type is not None:
        return lambda value: _enum_number(value, enum_numbers(field.enum_type))
    by_type: dict[int, Callable[[Any], object]] = {
        FieldDescriptor.TYPE_DOUBLE: _number,
        FieldDescriptor.TYPE_STRING: _text,
        FieldDescriptor.TYPE_BYTES: _bytes,
        FieldDescriptor.TYPE_BOOL: _flag,
        FieldDescriptor.TYPE_INT32: lambda value: _whole_number(value, -(2**31), 2**31),
        FieldDescriptor.TYPE_UINT32: lambda value: _whole_number(value, 0, 2**32),
        FieldDescriptor.TYPE_INT64: lambda value: _whole_number(value, -(2**63), 2**63),
        FieldDescriptor.TYPE_UINT64: lambda value: _whole_number(value, 0, 2**64),
    }
    return by_type[field.type]


def _enum_number(value: object, numbers_by_word: dict[str, int]) -> int:
    word = str(value).lower().replace("_", "-")
    if word not in numbers_by_word:
        raise InvalidInputError("", f"{reprlib.repr(value)} is unknown; use one of {', '.join(numbers_by_word)}")
    return numbers_by_word[word]


def _number(value: object) -> float:
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, int | numbers.Real):
        raise _expected("a number", value)
    try:
        return float(value)
    except OverflowError:
        raise _expected("a number of ordinary size", value) from None


def _whole_number(value: object, lowest: int, end: int) -> int:
    whole = value if isinstance(value, numbers.Integral) and not isinstance(value, bool) else _number(value)
    if isinstance(whole, float) and not whole.is_integer():
        raise _expected("a whole number", value)
    if not lowest <= int(whole) < end:
        raise _expected(f"a whole number from {lowest} to {end - 1}", value)
    return int(whole)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise _expected("text in quotes", value)
    if not value.isascii() and any("\ud800" <= character <= "\udfff" for character in value):
        raise _expected("valid Unicode text", value)
    return value


def _bytes(value: object) -> bytes:
    if not isinstance(value, bytes):
        raise _expected("bytes", value)
    return value


def _flag(value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise _expected("true or false", value)
    return bool(value)
