"""The ways in which a request is refused."""

import difflib
import reprlib
from collections.abc import Collection
from typing import Self

# gRPC drops error details of more than a few kilobytes.
_LONGEST_TEXT_BYTES = 900
_MOST_LISTED = 20

_SHORT = reprlib.Repr()
_SHORT.maxstring = 80


class RefusalError(Exception):
    """The caller can mend this, and is told how."""


class BadFieldError(RefusalError):
    def __init__(self, field: str, problem: str) -> None:
        self.field = field
        self.problem = problem.encode()[:_LONGEST_TEXT_BYTES].decode(errors="ignore")
        super().__init__(f"{field}: {self.problem}" if field else self.problem)

    def within(self, path: str) -> "BadFieldError":
        return BadFieldError(".".join(filter(None, (path, self.field))), self.problem)


class LimitError(RefusalError):
    def __init__(self, limit: str, allowed: float, needed: float, remedy: str) -> None:
        super().__init__(f"the limit {limit} is {allowed:.4g} and this request needs {needed:.4g}; {remedy}")
        self.limit = limit

    @classmethod
    def worded(cls, limit: str, message: str) -> Self:
        """For a limit that is not on the size of the request."""
        error = cls(limit, 0, 0, "")
        error.args = (message,)
        return error


def quoted(text: str) -> str:
    """A caller's text, short enough for a message."""
    return _SHORT.repr(text)


def unknown(name: str, known: Collection[str]) -> str:
    """Says that a name is not among the known ones, and which are."""
    if len(known) <= _MOST_LISTED:
        return f"{quoted(name)} is unknown; use one of {', '.join(known)}"
    some = list(known)[:1000]
    nearest = difflib.get_close_matches(name[:80], [word[:80] for word in some], n=5, cutoff=0.3) or some[:5]
    return f"{quoted(name)} is unknown; the nearest of the {len(known)} names are {', '.join(nearest)}"
