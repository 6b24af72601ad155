"""Sends a long stress history to a server as a stream, and joins the responses."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from hullfatigue import arrays
from hullfatigue._contract.descriptors import Rpc, find_rpc
from hullfatigue._contract.payloads import Payload, pack, unpack
from hullfatigue._requests.batches import Progress
from hullfatigue.arrays import AnyArray, Loans
from hullfatigue.errors import InvalidInputError, LimitExceededError
from hullfatigue.results import Result

_LARGEST_WHOLE = 2**21  # samples of all channels; a call that goes whole can be retried, and a stream cannot
_PIECE = 2**19
_SHORTEST_PIECE = 256  # samples of one channel; with fewer, residues would outweigh the samples
# The engine counts in blocks of this length. Pieces of whole blocks list the cycles in the order of a single call.
_BLOCK = 2**14
_COLUMNS = ("ranges_mpa", "means_mpa", "counts", "start_indices", "end_indices")

_LARGEST_MESSAGE_BYTES = 2**31  # of protobuf
_REMEDIES = {
    "rainflow": "call rainflow for fewer channels at a time, or stream_rainflow with pieces of the history",
    "time_domain": "call time_domain for fewer details at a time, or for some of the records and add the damages",
}


class HistoryJob:
    """A rainflow request, as pieces of time."""

    def __init__(self, request: Payload, stress_mpa: AnyArray, progress: Progress | None) -> None:
        self.rpc = find_rpc("stream_rainflow", streams=True)
        self._bare, self._columns = unpack(*request)
        self._stress_mpa = stress_mpa
        self._progress = progress
        length = min(max(_PIECE // len(stress_mpa) // _BLOCK, 1) * _BLOCK, _LARGEST_WHOLE // len(stress_mpa))
        self._bounds = [*range(0, stress_mpa.shape[1], length), stress_mpa.shape[1]]
        self._lists: list[dict[str, AnyArray]] = []
        self._latest: Any = None

    @classmethod
    def of(cls, rpc: Rpc, request: Payload, progress: Progress | None) -> "HistoryJob | None":
        """None if the request is to go to the server in another way."""
        message, loans = request
        if rpc.name == "rainflow" and message.stress_mpa.local_handle in loans:
            stress_mpa = np.atleast_2d(arrays.read(message.stress_mpa, loans))
            is_long = stress_mpa.ndim == 2 and stress_mpa.size > _LARGEST_WHOLE
            if is_long and len(stress_mpa) * _SHORTEST_PIECE <= _LARGEST_WHOLE:
                return cls(request, stress_mpa, progress)
        if rpc.name in _REMEDIES and loans.size_bytes >= _LARGEST_MESSAGE_BYTES:
            raise LimitExceededError(f"the request is too large for any one message; {_REMEDIES[rpc.name]}")
        return None

    def requests(self) -> Iterator[Payload]:
        """Each repeats the settings, so that the last response has every notice."""
        for start, end in pairwise(self._bounds):
            is_last = end == self._bounds[-1]
            piece, loans = pack(self._bare, self._columns | {("stress_mpa",): self._stress_mpa[:, start:end]})
            request = self.rpc.request_type(piece=piece, last=is_last and not piece.include_state)
            request.piece.include_state &= is_last
            if start:
                request.piece.ClearField("state")
                request.piece.ClearField("first_sample")
            yield Payload(request, loans)

    def add(self, response: Payload) -> None:
        piece = self._latest = response.message.piece
        listed = (name for name in (*_COLUMNS, "cycle_offsets") if piece.HasField(name))
        self._lists.append({name: arrays.read(getattr(piece, name), response.loans) for name in listed})
        if self._progress:
            self._progress(self._bounds[len(self._lists)], self._bounds[-1])

    def located(self, error: InvalidInputError) -> InvalidInputError:
        """The error of the next piece, with its sample counted from the start of the caller's array."""
        if place := re.fullmatch(r"(stress_mpa\[(?:\d+, )?)(\d+)\]", error.field):
            return InvalidInputError(f"{place[1]}{int(place[2]) + self._bounds[len(self._lists)]}]", error.problem)
        return error

    def result(self) -> Result:
        """The last totals, with the cycles of all pieces channel after channel."""
        response, loans = self._latest, Loans()
        for name in self._lists[0]:
            if name == "cycle_offsets":
                joined = np.sum([columns[name] for columns in self._lists], axis=0)
            else:
                by_piece = [np.split(columns[name], columns["cycle_offsets"][1:-1]) for columns in self._lists]
                joined = np.concatenate([part for channel in zip(*by_piece, strict=True) for part in channel])
            response.ClearField(name)
            arrays.write_raw(getattr(response, name), joined, loans)
        return Result(response, loans)


def with_remedy(rpc: Rpc, error: LimitExceededError) -> LimitExceededError:
    """For histories that the server found too large for a message, says what to call."""
    if rpc.name in _REMEDIES and "max_message_bytes" in str(error):
        return LimitExceededError(f"{error}; {_REMEDIES[rpc.name]}")
    return error
