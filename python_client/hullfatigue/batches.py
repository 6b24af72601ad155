"""Splits a request with RAOs into whole requests for some of its details, and joins their responses."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from google.protobuf.message import Message

from hullfatigue import arrays
from hullfatigue.arrays import AnyArray, Loans
from hullfatigue.contract import ARRAY, Descriptor, detail_axes, is_per_detail
from hullfatigue.errors import InvalidInputError

# A message, and the arrays that its handles stand for.
Parcel = tuple[Any, Loans]

# How to reach a message from the request: field names, and positions in repeated fields.
Route = tuple[str | int, ...]


def _walk(message: Message, route: Route = ()) -> Iterator[tuple[Route, Any, Descriptor]]:
    """Each per-detail field that is set, with the route to the message that holds it, and that message."""
    for field, value in message.ListFields():
        if is_per_detail(field):
            yield route, message, field
        elif field.message_type is not None and field.message_type is not ARRAY:
            if field.is_repeated:
                for index, item in enumerate(value):
                    yield from _walk(item, (*route, field.name, index))
            else:
                yield from _walk(value, (*route, field.name))


def _follow(message: Any, route: Route) -> Any:
    for step in route:
        message = message[step] if isinstance(step, int) else getattr(message, step)
    return message


def _path(route: Route) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in route).lstrip(".")


def inline(message: Message, loans: Loans) -> None:
    """Replace every handle in the message by its array's bytes, so that it can leave the process."""
    for _, holder, field in _walk(message) if loans else ():
        if field.message_type is ARRAY and (array := getattr(holder, field.name)).local_handle:
            lent = arrays.read(array, loans)
            array.Clear()
            arrays.write_raw(array, lent)


class Splitter:
    """Takes the per-detail fields out of a request, and deals them out to copies of what is left."""

    def __init__(self, request: Message, loans: Loans) -> None:
        self._template = type(request)()
        self._template.CopyFrom(request)
        self._columns: dict[Route, Any] = {}
        for route, holder, field in _walk(request):
            value = getattr(holder, field.name)
            column = value[:] if field.is_repeated else arrays.read(value, loans)
            if field.is_repeated or column.ndim > detail_axes(field):
                self._columns[*route, field.name] = column
        raos = (route for route, holder, _ in _walk(request) if holder.DESCRIPTOR.name == "Rao")
        first_rao = next(raos, None)
        self.count = max((len(column) for at, column in self._columns.items() if at[:-1] == first_rao), default=1)
        self._names: list[str] = self._columns.get((*(first_rao or ()), "detail_names"), [])
        self._rows: dict[Route, Sequence[slice | AnyArray]] = {}  # of each column that is dealt out, by batch

    def batches(self, size: int) -> Iterator[Parcel]:
        """Requests for `size` details each, in order."""
        # No single batch would see a name that two batches have.
        names = self._names or [entry.name for entry in self._columns.get(("details",), ()) if entry.name]
        if len(set(names)) < len(names):
            problem = f"{Counter(names).most_common(1)[0][0]!r} is given twice; each detail needs a name of its own"
            raise InvalidInputError("detail_names" if self._names else "details", problem)
        positions = {name: index for index, name in enumerate(self._names)}
        # An array with one row, such as a moment RAO that several details share, goes whole to every batch.
        dealt = {at: column for at, column in self._columns.items() if isinstance(column, list) or len(column) != 1}
        shared = {at: column for at, column in self._columns.items() if at not in dealt}
        rows = self._rows = {at: self._rows_by_batch(at, positions, size) for at in dealt}
        for at in self._columns:
            _follow(self._template, at[:-1]).ClearField(at[-1])
        for number in range(-(-self.count // size)):
            taken = {at: _take(column, rows[at][number]) for at, column in dealt.items()}
            yield self._request(taken | shared)

    def whole_path(self, path: str, batch: int) -> str | None:
        """A batch's path into a per-detail field, such as `scf[3]`, as the whole request has it."""
        for at, rows in self._rows.items():
            if found := re.fullmatch(rf"({re.escape(_path(at))}\[)(\d+)(.*)", path):
                return f"{found[1]}{np.arange(len(self._columns[at]))[rows[batch]][int(found[2])]}{found[3]}"
        return None

    def single(self, index: int) -> Parcel:
        """The request for one detail of a request that was accepted whole."""
        columns = {}
        for at, column in self._columns.items():
            _follow(self._template, at[:-1]).ClearField(at[-1])
            names = [entry.name for entry in column] if at[-1] == "details" else self._names_of(at)
            if self._names and names and (isinstance(column, list) or len(column) > 1):
                columns[at] = _take(column, np.flatnonzero(np.array(names) == self._names[index]))
            else:
                columns[at] = column[index : index + 1] if len(column) > 1 else column
        return self._request(columns)

    def _rows_by_batch(self, at: Route, positions: dict[str, int], size: int) -> Sequence[slice | AnyArray]:
        column = self._columns[at]
        lists_details = at[-1] == "details"
        names = [entry.name for entry in column] if lists_details else self._names_of(at)
        by_name = bool(positions and names and names != self._names)
        expected = len(names) if by_name and names else self.count
        if len(column) != expected:
            raise InvalidInputError(_path(at), f"has {len(column)} entries for {expected} details; give one a detail")
        starts = range(0, self.count, size)
        if not by_name:
            return [slice(start, start + size) for start in starts]
        # An unknown name goes with the first batch, which the server then refuses.
        numbers = np.array([positions.get(name, 0) // size for name in names or ()])
        order = np.argsort(numbers, kind="stable")
        return np.split(order, np.searchsorted(numbers[order], np.arange(1, len(starts))))

    def _names_of(self, at: Route) -> Any:
        """The names that a column's rows go by: those beside it, or one level up, as for the QTF of an RAO."""
        return self._columns.get((*at[:-1], "detail_names")) or self._columns.get((*at[:-2], "detail_names"))

    def _request(self, columns: dict[Route, Any]) -> Parcel:
        request, loans = type(self._template)(), Loans()
        request.CopyFrom(self._template)
        for at, column in columns.items():
            if isinstance(column, list):
                _follow(request, at).extend(column)
            else:
                arrays.write_raw(_follow(request, at), column, loans)
        return request, loans


def _take(column: Any, rows: slice | AnyArray) -> Any:
    if isinstance(column, list) and not isinstance(rows, slice):
        return [column[row] for row in rows]
    return column[rows]


def join(responses: Sequence[Parcel], counts: Sequence[int]) -> Parcel:
    """The response that one request for all the details would have had. `counts` are the details of each."""
    # Starting from the first response's loans keeps the handles of its other arrays valid.
    first, loans = responses[0][0], Loans(responses[0][1])
    joined = type(first)()
    joined.CopyFrom(first)
    fields = {(*route, field.name): field for response, _ in responses for route, _, field in _walk(response)}
    for at, field in fields.items():
        _follow(joined, at[:-1]).ClearField(field.name)
        if field.is_repeated:
            for (response, _), count in zip(responses, counts, strict=True):
                _follow(joined, at).extend(_follow(response, at) or [""] * count)
        else:
            arrays.write_raw(_follow(joined, at), _joined_column(at, responses, counts), loans)
    _join_notices(joined, [response for response, _ in responses], counts)
    return joined, loans


def _joined_column(at: Route, responses: Sequence[Parcel], counts: Sequence[int]) -> AnyArray:
    if not all(_follow(response, at[:-1]).HasField(at[-1]) for response, _ in responses):
        raise InvalidInputError("details", f"only some have the inputs for {_path(at)}; give them for all, or for none")
    parts = [arrays.read(_follow(response, at), lent) for response, lent in responses]
    if all(part.ndim == 0 and part == parts[0] for part in parts):
        return parts[0]
    return np.concatenate([p if p.ndim else np.full(count, p) for p, count in zip(parts, counts, strict=True)])


def _join_notices(joined: Any, responses: Sequence[Any], counts: Sequence[int]) -> None:
    notices: dict[tuple[str, str], list[int]] = {}
    offset = 0
    for response, count in zip(responses, counts, strict=True):
        for notice in response.notices:
            indices = notices.setdefault((notice.code, notice.message), [])
            indices += [offset + index for index in notice.detail_indices]
        offset += count
    del joined.notices[:]
    for (code, message), indices in sorted(notices.items()):
        joined.notices.add(code=code, message=message, detail_indices=indices)
