"""A case file: a request in TOML or JSON, plus `method`, with `{ file = ... }` in place of bulky values."""

import json
import os
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hullfatigue.contract import Descriptor, find_rpc
from hullfatigue.errors import InvalidInputError
from hullfatigue.files.rao import read_rao

# By the type of the field. A reader takes the path, and the reference's other keys as keywords.
_READERS: dict[str, Callable[..., list[dict[str, Any]]]] = {"Rao": read_rao}


@dataclass
class Case:
    """What `Client.call` takes."""

    method: str
    request: dict[str, Any]


def read_case(path: str | os.PathLike[str]) -> Case:
    """Read a case file and the files that it names, which are relative to it."""
    path = Path(path)
    try:
        text = path.read_text(encoding="utf-8-sig")
        request = json.loads(text) if path.suffix.lower() == ".json" else tomllib.loads(text)
    except OSError as error:
        raise InvalidInputError(str(path), f"cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise InvalidInputError(str(path), str(error)) from None
    method = request.pop("method", None) if isinstance(request, dict) else None
    if not isinstance(method, str):
        raise InvalidInputError("method", 'is required; start the case with a line such as method = "spectral"')
    return Case(method, _with_files(request, find_rpc(method).request_type.DESCRIPTOR, path.parent))


def _with_files(table: dict[str, Any], descriptor: Descriptor, folder: Path) -> dict[str, Any]:
    fields = descriptor.fields_by_name
    return {key: _resolved(value, fields[key], folder) if key in fields else value for key, value in table.items()}


def _resolved(value: Any, field: Descriptor, folder: Path) -> Any:
    if field.message_type is None:
        return value
    if isinstance(value, list) and field.is_repeated:
        items = (_resolved(item, field, folder) for item in value)
        return [entry for item in items for entry in (item if isinstance(item, list) else [item])]
    if not isinstance(value, dict):
        return value
    if "file" in value and field.message_type.name in _READERS:
        options = dict(value)
        return _READERS[field.message_type.name](folder / str(options.pop("file")), **options)
    return _with_files(value, field.message_type, folder)
