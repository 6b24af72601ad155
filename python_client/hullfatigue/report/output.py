"""Writes a file whole or not at all."""

import io
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hullfatigue.errors import InvalidInputError

_NEVER_WRITTEN = {".xlsx", ".xls", ".ods", ".pdf", ".docx"}


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path]) -> None:
    """Refuse, before the calculation, outputs that have no folder or would replace an input or each other."""
    taken = {path.resolve() for path in inputs}
    for path in filter(None, outputs):
        if path.resolve() in taken:
            raise InvalidInputError(str(path), "is an input, or another output; give a file name of its own")
        if path.suffix.lower() in _NEVER_WRITTEN:
            problem = "would not be what its name says; end it in .csv or .html, which Excel and a browser can convert"
            raise InvalidInputError(str(path), problem)
        if not path.resolve().parent.is_dir():
            raise InvalidInputError(str(path), "cannot be written: its folder does not exist")
        taken.add(path.resolve())


@contextmanager
def replacing(path: str | os.PathLike[str], encoding: str = "utf-8") -> Iterator[io.TextIOWrapper]:
    """Yields a new file beside the path, which takes its place once it is complete."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise InvalidInputError(str(path), "is not an ordinary file; give the name of a file to write")
    partial = target.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        with partial.open("x", encoding=encoding, newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except OSError as error:
        raise InvalidInputError(str(path), f"cannot be written: {error.strerror}") from None
    finally:
        if partial.exists():
            partial.unlink()
