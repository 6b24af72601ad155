"""The codec between NumPy and the contract's Array, shared by client and server."""

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullfatigue.v1 import array_pb2 as pb

AnyArray = NDArray[Any]

RAW_ARRAYS_METADATA = ("hullfatigue-arrays", "raw")
CALL_ID_KEY = "hullfatigue-call-id"  # of the metadata by which a caller asks for progress

_SMALLEST_LOAN = 2048  # elements; fewer are as quick to copy
_SMALLEST_LOAN_OF_VALUES = 2**17
_MOST_AXES = 8
_FLOAT64 = np.dtype("<f8")
_ELEMENT_TYPES: dict[np.dtype[Any], pb.ElementType.ValueType] = {
    _FLOAT64: pb.ELEMENT_TYPE_FLOAT64,
    np.dtype("<f4"): pb.ELEMENT_TYPE_FLOAT32,
    np.dtype("<c16"): pb.ELEMENT_TYPE_COMPLEX128,
    np.dtype("<i8"): pb.ELEMENT_TYPE_INT64,
    np.dtype("?"): pb.ELEMENT_TYPE_BOOL,
}
_DTYPES = {pb.ELEMENT_TYPE_UNSPECIFIED: _FLOAT64} | {element: dtype for dtype, element in _ELEMENT_TYPES.items()}
_HANDLES = itertools.count()
_LARGEST_HANDLE = 2**32 - 1


class MalformedArrayError(ValueError):
    pass


class Loans(dict[int, AnyArray]):
    """Arrays that stay outside their message to spare a copy, by their Array.local_handle.

    Handles count through the whole process, so one that strays from its own loans finds no other array.
    """

    __slots__ = ()

    def lend(self, array: AnyArray) -> int:
        handle = next(_HANDLES) % _LARGEST_HANDLE + 1
        self[handle] = array
        return handle

    @property
    def size_bytes(self) -> int:
        return sum(array.nbytes for array in self.values())


def is_supported(array: AnyArray) -> bool:
    return array.dtype in _ELEMENT_TYPES


def write_raw(message: pb.Array, array: AnyArray, loans: Loans | None = None) -> None:
    """Fill the message with bytes or, given `loans` and a large array, with a handle to it."""
    if loans is not None and array.size >= _SMALLEST_LOAN:
        message.local_handle = loans.lend(array)
        return
    message.raw = array.tobytes()
    message.shape.extend(array.shape)
    if array.dtype is not _FLOAT64:
        message.element_type = _ELEMENT_TYPES[array.dtype]


def write_values(message: pb.Array, array: AnyArray, loans: Loans | None = None) -> None:
    """Fill the message's `values`. Given `loans`, a very large array is left for its owner to write."""
    if loans is not None and array.size >= _SMALLEST_LOAN_OF_VALUES:
        message.local_handle = loans.lend(array)
    else:
        message.MergeFromString(b"".join(values_on_the_wire(array)))
    message.shape.extend(array.shape)
    message.element_type = _ELEMENT_TYPES[array.dtype]


def values_on_the_wire(array: AnyArray) -> tuple[bytes, memoryview]:
    """The field `values` as protobuf encodes it. As Python floats, the numbers would take five times the memory."""
    flat = array.ravel()
    numbers = flat if array.dtype.kind == "c" else flat.astype(_FLOAT64, copy=False)
    return field_prefix(pb.Array.VALUES_FIELD_NUMBER, numbers.nbytes), numbers.view(np.uint8).data


def field_prefix(number: int, size_bytes: int) -> bytes:
    """The tag and the length that stand before a nested message or packed numbers."""
    return _varint(number << 3 | 2) + _varint(size_bytes)


def _varint(number: int) -> bytes:
    groups = [number >> shift & 0x7F for shift in range(0, max(number.bit_length(), 1), 7)]
    return bytes([group | 0x80 for group in groups[:-1]] + groups[-1:])


def read(message: pb.Array, loans: Loans | None = None) -> AnyArray:
    """The message's array. It may be read-only, or shared with whoever lent it."""
    if handle := message.local_handle:
        if not loans or handle not in loans:
            raise MalformedArrayError("local_handle is for embedded calls; give `values` or `raw`")
        return loans[handle]
    flat = _elements(message)
    shape = message.shape[:]
    if not shape:
        return flat.reshape(()) if flat.size == 1 else flat
    if len(shape) > _MOST_AXES or min(shape) < 0 or math.prod(shape) != flat.size or max(shape) >= 2**31:
        raise MalformedArrayError(f"shape {shape[:_MOST_AXES]} does not describe the {flat.size} elements given")
    try:
        return flat if len(shape) == 1 else flat.reshape(shape)
    except ValueError as error:
        raise MalformedArrayError(f"shape {shape} is too large") from error


def _elements(message: pb.Array) -> AnyArray:
    dtype = _DTYPES.get(message.element_type)
    if dtype is None:
        raise MalformedArrayError(f"element_type {message.element_type} is unknown")
    if raw := message.raw:
        if message.values:
            raise MalformedArrayError("give `values` or `raw`, not both")
        if len(raw) % dtype.itemsize:
            raise MalformedArrayError(f"{len(raw)} raw bytes are not a whole number of {dtype.name} elements")
        return np.frombuffer(raw, dtype)
    values = np.fromiter(message.values, _FLOAT64, len(message.values))
    if dtype.kind == "c":
        if values.size % 2:
            raise MalformedArrayError("complex elements need two values each: the real part, then the imaginary")
        return values.view(dtype)
    if dtype.kind == "f":
        return values
    with np.errstate(invalid="ignore"):
        whole = values.astype(dtype)
    if not np.array_equal(whole, values):
        raise MalformedArrayError(f"the values are not all of type {dtype.name}")
    return whole
