"""What a call can raise. Embedded and remote calls raise the same."""

import difflib
from collections.abc import Iterable


class HullfatigueError(Exception):
    """The base of every error of this package."""


class InvalidInputError(HullfatigueError, ValueError):
    """The input cannot be used. `field` is its path in the request, or a place in a file."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(field, problem)
        self.field = field
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}" if self.field else self.problem


class LimitExceededError(HullfatigueError):
    """The request is past one of the server's limits, or the server is overloaded."""


class ServerError(HullfatigueError):
    """The call failed for a reason other than its input. `code` names the gRPC status, such as "UNAVAILABLE"."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def suggestion(word: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or all of them."""
    words = list(known)
    starting_so = [known_word for known_word in words if known_word.startswith(f"{word}_")]
    nearest = starting_so or difflib.get_close_matches(str(word), words, n=1)
    return f"did you mean {nearest[0]!r}?" if nearest else f"use one of {', '.join(words)}"
