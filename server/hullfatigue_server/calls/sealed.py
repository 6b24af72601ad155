"""The wrapping of a state that the caller keeps: its format version, its content and a checksum."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from google.protobuf.message import DecodeError

from hullfatigue_server.calls.allowed import Allowed
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields, detached
from hullfatigue_server.calls.types import Floats


def sealed(wrapper_type: Any, format_version: int, stored: Any) -> bytes:
    content = stored.SerializeToString()
    wrapper = wrapper_type(format_version=format_version, content=content, checksum=zlib.crc32(content))
    return bytes(wrapper.SerializeToString())


@contextmanager
def unsealed(data: bytes, path: str, types: tuple[Any, Any], format_version: int, kind: str) -> Iterator[Fields]:
    """`types` are those of the wrapper and of its content. A fault in the content is reported as one of the state."""
    remedy = "send the `state` of a response unchanged"
    try:
        wrapper = types[0].FromString(data)
        if wrapper.format_version > format_version:
            problem = f"has format version {wrapper.format_version}, and this release reads up to {format_version}"
            raise BadFieldError(path, f"{problem}; use the release that wrote it, or a later one")
        if not wrapper.format_version or wrapper.checksum != zlib.crc32(wrapper.content):
            raise DecodeError
        stored = detached(types[1].FromString(wrapper.content))
    except DecodeError:
        raise BadFieldError(path, f"is damaged, or is no {kind} state; {remedy}") from None
    try:
        yield stored
    except BadFieldError as error:
        raise BadFieldError(path, f"is not a sound {kind} state ({error}); {remedy}") from None


def require(condition: object, name: str, problem: str = "contradicts the rest") -> None:
    if not condition:
        raise BadFieldError(name, problem)


def stored_numbers(stored: Fields, name: str, allowed: Allowed, *shape: int) -> Floats:
    values = stored.array(name, allowed)
    require(values.shape == shape, name, f"has shape {list(values.shape)}, not {list(shape)}")
    return values
