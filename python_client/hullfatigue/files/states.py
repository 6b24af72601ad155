"""The state that an earlier calculation left, from the JSON of its result."""

import base64
from contextlib import suppress
from typing import Any

from hullfatigue.errors import InvalidInputError
from hullfatigue.files.document import read_document
from hullfatigue.files.source import Source


def state_in(source: Source) -> dict[str, Any]:
    if not isinstance(state := _stored(source), dict):
        raise _no_state(source)
    return state


def state_bytes_in(source: Source) -> bytes:
    state = _stored(source)
    with suppress(TypeError, ValueError):
        if decoded := base64.b64decode(state, validate=True):
            return decoded
    raise _no_state(source)


def _stored(source: Source) -> Any:
    source.allow(())
    with source.opening():
        if not source.path.stat().st_size:
            raise source.invalid(
                "is empty; a shell empties a file before it writes to it, so never redirect the output here"
            )
    return read_document(source).get("state")


def _no_state(source: Source) -> InvalidInputError:
    return source.invalid("has no `state` of this method; name the file that `hullfatigue run --json` wrote last time")
