"""The details of a request, as columns."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullfatigue_server.calls.allowed import Allowed
from hullfatigue_server.calls.errors import BadFieldError, quoted, unknown
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats


class DetailTable:
    """A field of a `details` entry overrides the request's field of the same name, which overrides the default."""

    def __init__(self, request: Fields, count: int, names: Sequence[str] = ()) -> None:
        """For `count` details that the stresses define. Entries are matched by name, or in order if there are none."""
        self.request = request
        self.count = count
        self.names = names
        self.entries: dict[int, Fields] = {}
        self.broadcast: Mapping[str, Floats] = {}  # the request's arrays that were spread over the details beforehand
        self._read = {"name"}
        self._request_fields = _field_names(request.message.DESCRIPTOR)
        if request.message.details:
            entries = request.children("details")
            self.entries = self._by_name(entries) if names else self._in_order(entries)
            for index, entry in self.entries.items():
                entry.detail = index

    @classmethod
    def listed(cls, request: Fields) -> "DetailTable":
        """For a request whose `details` entries are the details."""
        if not request.message.details:
            raise request.invalid("details", "is required; give at least one")
        return cls(request, len(request.message.details))

    def _by_name(self, entries: list[Fields]) -> dict[int, Fields]:
        positions = {name: index for index, name in enumerate(self.names)}
        matched: dict[int, Fields] = {}
        for entry in entries:
            name = entry.message.name
            if name == "" and name not in positions:
                raise entry.invalid(
                    "name", "is required, since the details have names; in a table, add a column `name`"
                )
            if name not in positions:
                raise entry.invalid("name", unknown(name, positions))
            if matched.setdefault(positions[name], entry) is not entry:
                raise entry.invalid("name", f"{quoted(name)} is listed twice; join the two entries")
        return matched

    def _in_order(self, entries: list[Fields]) -> dict[int, Fields]:
        if len(entries) != self.count:
            problem = f"has {len(entries)} entries for {self.count} unnamed details"
            raise self.request.invalid("details", f"{problem}; list every detail in order, or give `detail_names`")
        names = [entry.message.name for entry in entries]
        require_distinct([name for name in names if name], self.request.path_of("details"))
        self.names = names if any(names) else ()
        return dict(enumerate(entries))

    def giving(self, name: str) -> list[tuple[int, Fields]]:
        """The entries that set a field with presence, each with its detail's index."""
        self._read.add(name)
        return [(index, entry) for index, entry in self.entries.items() if entry.message.HasField(name)]

    def request_gives(self, name: str) -> bool:
        return name in self._request_fields and self.request.has(name)

    def gives(self, name: str) -> bool:
        """Whether the request or any entry sets the field."""
        return self.request_gives(name) or bool(self.entries and self.giving(name))

    def missing(self, name: str, index: int, problem: str = "is required") -> BadFieldError:
        """The error to raise for a field that a detail lacks."""
        if index in self.entries:
            return self.entries[index].invalid(name, problem)
        label = quoted(self.names[index]) if self.names else index
        return self.request.invalid(name, f"{problem} (detail {label})")

    def numbers(self, name: str, allowed: Allowed, default: float | None = None) -> Floats:
        """A new array, one value a detail. With NaN for a default, NaN marks those that have none."""
        values = np.empty(self.count)
        if not self.request_gives(name):
            values.fill(np.nan if default is None else default)
        elif name in self.broadcast:
            values[:] = self.broadcast[name]
        elif isinstance(getattr(self.request.message, name), float):
            values.fill(self.request.number(name, allowed))
        else:
            values[:] = self.request.per_detail(name, allowed, self.count)
        if self.entries:
            for index, entry in self.giving(name):
                values[index] = entry.number(name, allowed)
        if default is None and (absent := np.isnan(values)).any():
            raise self.missing(name, int(absent.argmax()))
        return values

    def choices(self, name: str, default: str | None = None) -> NDArray[np.str_]:
        """An enum field's word for each detail."""
        self._read.add(name)
        if name in self._request_fields and getattr(self.request.message, name):
            default = self.request.choice(name)
        words = {index: entry.choice(name, default) for index, entry in self.entries.items()}
        if len(words) < self.count and default is None:
            raise self.missing(name, next(index for index in range(self.count) if index not in words))
        if not words:
            return np.full(self.count, default)
        return np.array([words.get(index, default) for index in range(self.count)])

    def flags(self, name: str) -> Flags:
        """A bool field of the entries, false where there is none."""
        self._read.add(name)
        values = np.zeros(self.count, bool)
        values[[index for index, entry in self.entries.items() if getattr(entry.message, name)]] = True
        return values

    def describe(self, response: Any) -> None:
        """Write the names, and give a notice of each field of the entries that was given but never read."""
        if self.names:
            response.detail_names.extend(self.names)
        unused: dict[str, list[int]] = {}
        for index, entry in self.entries.items():
            for field, _ in entry.message.ListFields():
                if field.name not in self._read:
                    unused.setdefault(field.name, []).append(index)
        for name, indices in unused.items():
            message = f"`{name}` of the details plays no part in this calculation."
            self.request.call.note("input-unused", message, np.array(indices))


@cache
def _field_names(message_type: Any) -> frozenset[str]:
    return frozenset(message_type.fields_by_name)


def require_distinct(names: Sequence[str], path: str) -> None:
    if len(set(names)) < len(names):
        name = Counter(names).most_common(1)[0][0]
        raise BadFieldError(path, f"{quoted(name)} is given twice; each detail needs a name of its own")
