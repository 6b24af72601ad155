"""Caches of what is dear to build, bounded by memory. An entry counts against the limits of a call that uses it."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from hullfatigue_server.calls.call import Call

Value = TypeVar("Value")

# An entry keeps its arguments alive, such as a scatter diagram and a grid.
_ARGUMENT_BYTES = 2**18
_ENTRY_BYTES = 4096


class Cost(NamedTuple):
    operations: float  # to build it
    most_bytes: int  # that it can come to hold


@dataclass(eq=False, slots=True)
class _Entry(Generic[Value]):
    value: Value
    unpaid_operations: float
    most_bytes: int


class Cache(Generic[Value]):
    """A full cache starts again, which keeps a hit as cheap as with functools."""

    def __init__(self, build: Callable[..., Value], cost_of: Callable[[Value], Cost], max_bytes: int) -> None:
        self._build = build
        self._cost_of = cost_of
        self._max_bytes = max_bytes
        self._bytes = 0
        self._entry = lru_cache(maxsize=max_bytes // _ARGUMENT_BYTES)(self._new_entry)

    def get(self, call: Call, *arguments: Hashable) -> Value:
        """The call that builds a value pays for the work. Each call that uses it answers for its memory, once."""
        entry = self._entry(*arguments)
        if arguments not in call.cached or entry.unpaid_operations:
            new_bytes = 0 if arguments in call.cached else entry.most_bytes
            call.cached.add(arguments)
            operations, entry.unpaid_operations = entry.unpaid_operations, 0
            call.reserve(operations=operations, working_bytes=new_bytes)
        return entry.value

    def clear(self) -> None:
        self._entry.cache_clear()
        self._bytes = 0

    def _new_entry(self, *arguments: Hashable) -> _Entry[Value]:
        value = self._build(*arguments)
        operations, most_bytes = self._cost_of(value)
        entry = _Entry(value, operations, most_bytes + _ARGUMENT_BYTES)
        if self._bytes + entry.most_bytes > self._max_bytes:
            self.clear()
        self._bytes += entry.most_bytes
        return entry


class RecentCache(Generic[Value]):
    """For values that take so long to build that the call must see to its own limits. The least recent go first."""

    def __init__(self, max_bytes: int) -> None:
        self._max_bytes = max_bytes
        self._bytes = 0
        self._entries: OrderedDict[Hashable, tuple[Value, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, build: Callable[[], Value], size_bytes: Callable[[Value], int]) -> Value:
        """`size_bytes` must count the key too, if that is large."""
        if (found := self.find(key)) is not None:
            return found
        value = build()
        size = size_bytes(value) + _ENTRY_BYTES
        with self._lock:
            if size <= self._max_bytes and key not in self._entries:
                self._entries[key] = value, size
                self._bytes += size
                while self._bytes > self._max_bytes:
                    self._bytes -= self._entries.popitem(last=False)[1][1]
        return value

    def find(self, key: Hashable) -> Value | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    @property
    def size_bytes(self) -> int:
        return self._bytes

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._bytes = 0
