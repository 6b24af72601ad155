"""Splits a request with RAOs into whole requests for some of its details, and joins their responses."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from google.protobuf.message import Message

from hullfatigue._contract import notices
from hullfatigue._contract.descriptors import detail_axes, is_per_detail
from hullfatigue._contract.payloads import FieldPath, Payload, field_at, follow, pack, path_of, unpack
from hullfatigue.arrays import AnyArray, Loans
from hullfatigue.errors import InvalidInputError

# A batch of one detail would accept an array with one row that the whole request refuses.
SMALLEST_BATCH = 2


class Splitter:
    """Takes every per-detail field out of a request, and deals them out to copies of what is left."""

    def __init__(self, request: Message, loans: Loans) -> None:
        self._bare, columns = unpack(request, loans)
        self._columns = {at: column for at, column in columns.items() if self._runs_over_details(at, column)}
        self._once_for_all = {at: column for at, column in columns.items() if at not in self._columns}
        first_rao = next((at[:-1] for at in columns if follow(request, at[:-1]).DESCRIPTOR.name == "Rao"), None)
        self.count = max((len(column) for at, column in self._columns.items() if at[:-1] == first_rao), default=1)
        self._names: list[str] = self._columns.get((*(first_rao or ()), "detail_names"), [])
        self._rows: dict[FieldPath, Sequence[slice | AnyArray]] = {}  # of each column that is dealt out, by batch

    def _runs_over_details(self, at: FieldPath, column: Any) -> bool:
        return isinstance(column, list) or column.ndim > detail_axes(field_at(self._bare, at))

    def batches(self, size: int) -> Iterator[Payload]:
        """Requests for `size` details each, in order."""
        # No single batch would see a name that two batches have.
        names = self._names or [entry.name for entry in self._columns.get(("details",), ()) if entry.name]
        if len(set(names)) < len(names):
            problem = f"{Counter(names).most_common(1)[0][0]!r} is given twice; each detail needs a name of its own"
            raise InvalidInputError("detail_names" if self._names else "details", problem)
        positions = {name: index for index, name in enumerate(self._names)}
        # An array with one row, such as a moment RAO that several details share, goes whole to every batch.
        dealt = {at: column for at, column in self._columns.items() if isinstance(column, list) or len(column) != 1}
        rows = self._rows = {at: self._rows_by_batch(at, positions, size) for at in dealt}
        for number in range(-(-self.count // size)):
            yield self._request({at: _take(column, rows[at][number]) for at, column in dealt.items()})

    def whole_path(self, path: str, batch: int) -> str | None:
        """A batch's path into a per-detail field, such as `scf[3]`, as the whole request has it."""
        for at, rows in self._rows.items():
            if found := re.fullmatch(rf"({re.escape(path_of(at))}\[)(\d+)(.*)", path):
                return f"{found[1]}{np.arange(len(self._columns[at]))[rows[batch]][int(found[2])]}{found[3]}"
        return None

    def single(self, index: int) -> Payload:
        """The request for one detail of a request that was accepted whole."""
        taken = {}
        for at, column in self._columns.items():
            names = [entry.name for entry in column] if at[-1] == "details" else self._names_of(at)
            if self._names and names and (isinstance(column, list) or len(column) > 1):
                taken[at] = _take(column, np.flatnonzero([name == self._names[index] for name in names]))
            elif len(column) > 1:
                taken[at] = column[index : index + 1]
        return self._request(taken)

    def _rows_by_batch(self, at: FieldPath, positions: dict[str, int], size: int) -> Sequence[slice | AnyArray]:
        column = self._columns[at]
        names = [entry.name for entry in column] if at[-1] == "details" else self._names_of(at)
        by_name = bool(positions and names and names != self._names)
        expected = len(names) if by_name and names else self.count
        if len(column) != expected:
            raise InvalidInputError(path_of(at), f"has {len(column)} entries for {expected} details; give one a detail")
        starts = range(0, self.count, size)
        if not by_name:
            return [slice(start, start + size) for start in starts]
        # An unknown name goes with the first batch, which the server then refuses.
        places = np.array([positions.get(name, 0) for name in names or ()])
        order = np.argsort(places, kind="stable")
        # Backwards, so that the server still sees that these names are not in the order of the first RAO.
        return [rows[::-1] for rows in np.split(order, np.searchsorted(places[order], starts[1:]))]

    def _names_of(self, at: FieldPath) -> Any:
        """The names that a column's rows go by: those beside it, or one level up, as for the QTF of an RAO."""
        return self._columns.get((*at[:-1], "detail_names")) or self._columns.get((*at[:-2], "detail_names"))

    def _request(self, taken: dict[FieldPath, Any]) -> Payload:
        """The columns that are not among `taken` go whole."""
        return pack(self._bare, self._once_for_all | self._columns | taken)


def _take(column: Any, rows: slice | AnyArray) -> Any:
    if isinstance(column, list) and not isinstance(rows, slice):
        return [column[row] for row in rows]
    return column[rows]


def join(responses: Sequence[Payload], counts: Sequence[int]) -> Payload:
    """The response that one request for all the details would have had. `counts` are the details of each."""
    bares, columns = zip(*(unpack(*response) for response in responses), strict=True)
    joined: dict[FieldPath, Any] = {}
    for bare, own in zip(bares, columns, strict=True):
        for at in own.keys() - joined.keys():
            parts = [each.get(at) for each in columns]
            joined[at] = _joined_column(at, parts, counts) if is_per_detail(field_at(bare, at)) else own[at]
    response, loans = pack(bares[0], joined)
    del response.notices[:]
    response.notices.extend(notices.joined([bare.notices for bare in bares], counts))
    return Payload(response, loans)


def _joined_column(at: FieldPath, parts: list[Any], counts: Sequence[int]) -> Any:
    if any(isinstance(part, list) for part in parts):
        return [name for part, count in zip(parts, counts, strict=True) for name in part or [""] * count]
    if any(part is None for part in parts):
        problem = f"only some have the inputs for {path_of(at)}; give them for all, or for none"
        raise InvalidInputError("details", problem)
    if all(part.ndim == 0 and part == parts[0] for part in parts):
        return parts[0]
    return np.concatenate([p if p.ndim else np.full(count, p) for p, count in zip(parts, counts, strict=True)])
