"""One input file: the keys that say how to read it, and what the reader has to tell about it."""

import math
import os
import reprlib
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, TypedDict

from hullfatigue.errors import HullfatigueError, InvalidInputError, suggestion

FilePath = str | os.PathLike[str]

FORMAT_VERSION = 1


class Notice(TypedDict):
    """What a reader assumed or left out, in the words of the contract's Notice."""

    code: str
    message: str
    severity: Literal["note", "warning"]
    places: list[str]


class FileWarning(UserWarning):
    """A reader's notice, for a caller who passed no `notices` list."""


def tell(notice: Notice, notices: list[Notice] | None) -> None:
    if notices is None:
        warnings.warn(notice["message"], FileWarning, stacklevel=4)
    elif notice not in notices:
        notices.append(notice)


class Source:
    def __init__(self, path: FilePath, options: Mapping[str, Any], notices: list[Notice] | None = None) -> None:
        self.path = Path(path)
        self.options = {key: value for key, value in options.items() if value is not None}
        self._notices = notices
        self._unused = dict.fromkeys(self.options)
        self._told: set[str] = set()

    def invalid(self, problem: str, place: str = "") -> InvalidInputError:
        return InvalidInputError(f"{self.path}, {place}" if place else str(self.path), problem)

    def note(self, code: str, message: str, *, topic: str = "") -> None:
        self._notice(code, message, "note", topic)

    def warn(self, code: str, message: str, *, topic: str = "") -> None:
        self._notice(code, message, "warning", topic)

    def _notice(self, code: str, message: str, severity: Literal["note", "warning"], topic: str) -> None:
        """Only the first notice on a topic is given, so that a long file cannot flood the reader."""
        if (topic or message) in self._told:
            return
        self._told.add(topic or message)
        notice = Notice(code=code, message=f"{self.path.name}: {message}", severity=severity, places=[self.path.name])
        tell(notice, self._notices)

    def allow(self, keys: Collection[str]) -> None:
        for key in self.options:
            if key not in keys:
                raise self.invalid(f"unknown key {key!r}; {suggestion(key, keys)}")

    def option(self, key: str) -> Any:
        self._unused.pop(key, None)
        return self.options.get(key)

    def text(self, key: str) -> str | None:
        value = self.option(key)
        if value is not None and not isinstance(value, str):
            raise self.invalid(f"`{key}` must be text in quotes, not {reprlib.repr(value)}")
        return value

    def choice(self, key: str, words: Collection[str]) -> str | None:
        value = self.text(key)
        if value is not None and value.lower() not in words:
            raise self.invalid(f"`{key}` is {value!r}; use one of {', '.join(map(repr, words))}")
        return value and value.lower()

    def number(self, key: str) -> float | None:
        value = self.option(key)
        if value is not None and not is_finite_number(value):
            raise self.invalid(f"`{key}` must be a number, not {reprlib.repr(value)}")
        return None if value is None else float(value)

    def flag(self, key: str) -> bool:
        value = self.option(key)
        if value is not None and not isinstance(value, bool):
            raise self.invalid(f"`{key}` must be true or false, not {reprlib.repr(value)}")
        return bool(value)

    def refuse_unused(self) -> None:
        if self._unused:
            raise self.invalid(f"`{next(iter(self._unused))}` plays no part in reading this file; leave it out")

    def override(self, message: dict[str, Any], fields: Mapping[str, Any]) -> dict[str, Any]:
        """The reference's keys win over the file, with a notice where the two differ."""
        for key, value in fields.items():
            found = message.get(key)
            if isinstance(found, str | float) and str(found).lower() != str(value).lower() and found != value:
                shown = f"{found:.6g}" if isinstance(found, float) else found
                self.warn("label-overridden", f"`{key}` is {value}, in place of the file's {shown}.", topic=key)
        return {**message, **fields}

    def split_fields(self, options: Collection[str], fields: Collection[str]) -> dict[str, Any]:
        """The keys that set fields of the message. The others must be the reader's options."""
        self.allow([*options, *fields])
        return {key: self.option(key) for key in self.options if key not in options}

    def check_version(self, version: object) -> None:
        if isinstance(version, bool) or not isinstance(version, int) or version < 1:
            raise self.invalid(f"`format_version` is {reprlib.repr(version)}; give {FORMAT_VERSION}, or leave it out")
        if version > FORMAT_VERSION:
            problem = f"has format_version {version}, and this release reads up to {FORMAT_VERSION}"
            raise self.invalid(f"{problem}; upgrade hullfatigue")

    @contextmanager
    def opening(self) -> Iterator[None]:
        """Turns the system's errors into ours."""
        try:
            if "\0" in str(self.path) or (self.path.exists() and not self.path.is_file()):
                raise self.invalid("is not an ordinary file; name one that is on disk")
            yield
        except OSError as error:
            raise self.invalid(f"cannot be read: {error.strerror or error}; check the path") from None
        except UnicodeEncodeError:
            raise self.invalid("has a name that this system's locale cannot spell; use a UTF-8 locale") from None

    @contextmanager
    def by_library(self, kind: str) -> Iterator[None]:
        """A damaged file can make a library raise nearly anything. A panic in Rust is not even an Exception."""
        try:
            yield
        except (HullfatigueError, KeyboardInterrupt, SystemExit, GeneratorExit):
            raise
        except BaseException as error:
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise self.invalid(f"is not a sound {kind} ({cause}); save it again") from None


def is_finite_number(value: object) -> bool:
    try:
        return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
    except OverflowError:
        return False


def as_list(value: Any) -> list[Any]:
    """One item stands for a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]
