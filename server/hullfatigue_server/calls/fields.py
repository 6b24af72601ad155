"""Reads a request's fields with checks, and names the field when one fails."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from hullfatigue import arrays
from hullfatigue._contract.notices import WARNING, Kind
from hullfatigue.arrays import AnyArray
from hullfatigue.v1 import array_pb2
from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import Allowed
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.limits import NO_LIMITS
from hullfatigue_server.calls.plausible import Usual, look_like_radians, usual_for
from hullfatigue_server.calls.types import Flags, Floats, any_by_detail

Parsed = TypeVar("Parsed")

_LARGEST_CACHED_BYTES = 2**18
_LONGEST_SHORT_LIST = 16
_OPERATIONS_PER_ENTRY = 200_000  # what reading one in Python costs
_BYTES_PER_ENTRY = 1000


class Fields:
    """One message of a request, with its path. A field that is read without a default is required.

    A value that is not allowed is refused. One that is allowed, and outside its usual range, gets a warning.
    """

    __slots__ = ("call", "detail", "has", "message", "path")

    has: Callable[[str], bool]  # for fields with presence: messages, and those marked optional

    def __init__(self, message: Any, call: Call, path: str = "", detail: int | None = None) -> None:
        self.message = message
        self.has = message.HasField
        self.call = call
        self.path = path
        self.detail = detail  # the index of the one detail that this message is about

    def path_of(self, name: str) -> str:
        return f"{self.path}.{name}" if self.path and name else self.path or name

    def invalid(self, name: str, problem: str) -> BadFieldError:
        """The error to raise for a field, or for this message if `name` is empty."""
        return BadFieldError(self.path_of(name), problem)

    def notice(self, kind: Kind, name: str) -> None:
        """On a field of this message. A detail is named by its index, since its path differs from batch to batch."""
        if self.detail is not None:
            self.call.notice(kind, np.array([self.detail]))
        else:
            self.call.notice(kind, place=self.path_of(name) if self.path else "")

    def compare(self, quantity: str, value: float, usual: Usual, name: str = "") -> None:
        """Warn if a field's value, or one that is worked out from this message, is not usual."""
        if not usual.lowest <= value <= usual.highest:
            self.notice(Kind("implausible", usual.complaint(quantity), WARNING), name)

    def check_degrees(self, name: str, angles_deg: ArrayLike) -> None:
        if look_like_radians(angles_deg):
            self.notice(Kind("implausible", f"`{name}` looks to be in radians. Give degrees.", WARNING), name)

    def number(self, name: str, allowed: Allowed, default: float | None = None) -> float:
        if self.message.HasField(name):
            value: float = getattr(self.message, name)
            if not allowed.lowest <= value <= allowed.highest:
                allowed.check_number(value, self.path_of(name))
            if (usual := usual_for(self.message.DESCRIPTOR, name)) and not usual.lowest <= value <= usual.highest:
                self.compare(f"`{name}`", value, usual, name)
            return value
        if default is None:
            raise self.invalid(name, f"is required; give {_a_number(allowed)}")
        return default

    def optional_number(self, name: str, allowed: Allowed) -> float | None:
        return self.number(name, allowed) if self.message.HasField(name) else None

    def choice(self, name: str, default: str | None = None) -> str:
        """An enum value as people write it, such as "container-carrier"."""
        enum = self.message.DESCRIPTOR.fields_by_name[name].enum_type
        words = _enum_words(enum)
        number = getattr(self.message, name)
        word = words.get(number) if number else default
        if word is None:
            problem = f"{number} is unknown" if number else "is required"
            spelling = f"in a protobuf message, written like {enum.values[1].name}"
            raise self.invalid(name, f"{problem}; use one of {', '.join(words.values())} ({spelling})")
        return word

    def unchecked_array(self, name: str) -> AnyArray:
        """An array of any element type, uncopied and with its values unchecked. Never write to it."""
        if not self.message.HasField(name):
            raise self.invalid(name, "is required; give an array of numbers")
        try:
            return arrays.read(getattr(self.message, name), self.call.loans)
        except arrays.MalformedArrayError as error:
            raise self.invalid(name, str(error)) from None

    def real_array(self, name: str) -> AnyArray:
        """Contiguous float64 or float32, for a kernel that checks the values as it reads them. Never write to it."""
        values = self.unchecked_array(name)
        if values.dtype.kind == "c":
            advice = ", which are their absolute values" if name.endswith("_per_m") else ""
            raise self.invalid(name, f"has complex numbers; give real ones{advice}")
        if values.dtype.kind == "f" and values.flags.c_contiguous and values.flags.aligned:
            return values
        return values.astype(values.dtype if values.dtype.kind == "f" else float, order="C")

    def array(self, name: str, allowed: Allowed, default: float | None = None) -> Floats:
        """Checked float64 values of any shape. Never write to them."""
        if default is not None and not self.message.HasField(name):
            return np.array(default, float)
        values, unusual = self.screened(name, allowed)
        if unusual is not None:
            options = self.message.DESCRIPTOR.fields_by_name[name].GetOptions().Extensions
            has_rows = options[array_pb2.per_detail] and values.ndim > options[array_pb2.detail_axes]
            self.warn_unusual(name, any_by_detail(unusual) if has_rows else None)
        return values

    def screened(self, name: str, allowed: Allowed, *, may_be_complex: bool = False) -> tuple[AnyArray, Flags | None]:
        """As `array`, for rows that are not in the order of the details. If any values are unusual, it marks them."""
        values = self.unchecked_array(name) if may_be_complex else self.real_array(name)
        values = values if values.dtype.kind == "c" else values.astype(float, copy=False)
        sizes = np.abs(values) if values.dtype.kind == "c" else values
        least, greatest = allowed.check_array(sizes, self.path_of(name))
        usual = usual_for(self.message.DESCRIPTOR, name)
        if usual is None or (usual.lowest <= least and greatest <= usual.highest):
            return values, None
        return values, usual.excludes(sizes)

    def warn_unusual(self, name: str, details: Flags | None) -> None:
        usual = usual_for(self.message.DESCRIPTOR, name)
        assert usual is not None
        kind = Kind("implausible", usual.complaint(f"`{name}`"), WARNING)
        if details is None:
            self.notice(kind, name)
        else:
            self.call.notice(kind, details, self.path_of(name) if self.path else "")

    def vector(self, name: str, allowed: Allowed) -> Floats:
        """A list of at least one number."""
        values = np.atleast_1d(self.array(name, allowed))
        if values.ndim != 1 or not values.size:
            raise self.invalid(name, f"has shape {list(values.shape)}; give a list of at least one number")
        return values

    def per_detail(
        self, name: str, allowed: Allowed, count: int, default: float | None = None, each: tuple[int, ...] = ()
    ) -> Floats:
        """An array of shape [count, *each], given as that or once for all details. Never write to it."""
        values = self.array(name, allowed, default)
        if values.shape == (count, *each):
            return values
        if values.shape != each and self.message.HasField(name):
            once = f"{list(each)} for all details" if each else "one number for all details"
            raise self.invalid(name, f"has shape {list(values.shape)}; give {[count, *each]}, or {once}")
        return np.broadcast_to(values, (count, *each))

    def child(self, name: str, *, required: bool = True) -> "Fields":
        """A nested message. One that is absent and not required reads as empty."""
        if required and not self.message.HasField(name):
            raise self.invalid(name, "is required")
        return Fields(getattr(self.message, name), self.call, self.path_of(name), self.detail)

    def children(self, name: str, *, required: bool = True) -> list["Fields"]:
        messages, path = getattr(self.message, name), self.path_of(name)
        if (count := len(messages)) > _LONGEST_SHORT_LIST:
            self.call.reserve(operations=count * _OPERATIONS_PER_ENTRY, working_bytes=count * _BYTES_PER_ENTRY)
            # One at a time, since a slice would keep other calls from the interpreter.
            return [_LongListEntry(messages[index], self.call, f"{path}[{index}]") for index in range(count)]
        if required and not messages:
            raise self.invalid(name, "is required; give at least one")
        return [Fields(message, self.call, f"{path}[{index}]") for index, message in enumerate(messages[:])]

    def cached(self, name: str, parse: Callable[["Fields"], Parsed]) -> Parsed:
        """What `parse` makes of a required nested message, remembered by its bytes. Its notices are repeated."""
        if not self.message.HasField(name):
            raise self.invalid(name, "is required; `hullfatigue catalog` lists the built-in ones")
        message = getattr(self.message, name)
        data = message.SerializeToString()
        parse_bytes = _parse_bytes if len(data) <= _LARGEST_CACHED_BYTES else _parse_bytes.__wrapped__
        try:
            parsed, kinds = parse_bytes(parse, type(message), data)  # type: ignore[arg-type]
        except BadFieldError as error:
            raise error.within(self.path_of(name)) from None
        for kind in kinds:
            self.notice(kind, name)
        return parsed  # type: ignore[no-any-return]


class _LongListEntry(Fields):
    """Looks for cancellation whenever it is read, so that no loop over a long list needs to."""

    __slots__ = ("_message",)

    def __init__(self, message: Any, call: Call, path: str) -> None:
        call.execution.raise_if_cancelled()
        self._message, self.has, self.call, self.path, self.detail = message, message.HasField, call, path, None

    @property
    def message(self) -> Any:
        self.call.execution.raise_if_cancelled()
        return self._message


def detached(message: Any) -> Fields:
    """Fields of a message that belongs to no call, such as a catalog entry."""
    return Fields(message, Call(_core.Execution(1), NO_LIMITS))


@lru_cache(maxsize=256)
def _parse_bytes(parse: Callable[[Fields], Any], message_type: Any, data: bytes) -> tuple[Any, tuple[Kind, ...]]:
    fields = detached(message_type.FromString(data))
    return parse(fields), tuple(fields.call.notices)


def _a_number(allowed: Allowed) -> str:
    return allowed.wording if allowed.wording.startswith("a ") else f"a number {allowed.wording}"


@cache
def _enum_words(enum: Any) -> dict[int, str]:
    prefix = enum.values[0].name.removesuffix("UNSPECIFIED")
    return {value.number: value.name.removeprefix(prefix).lower().replace("_", "-") for value in enum.values[1:]}
