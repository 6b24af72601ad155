"""Sends a long monitored record as calls that each continue from the state of the one before."""

import re
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any

import numpy as np

from hullfatigue import arrays
from hullfatigue._contract.descriptors import Rpc
from hullfatigue._contract.payloads import Payload
from hullfatigue._contract.records import LazyRecord, RecordPiece, joined
from hullfatigue._requests.batches import Progress
from hullfatigue._requests.keywords import to_payload
from hullfatigue.errors import InvalidInputError
from hullfatigue.results import Result

SAMPLE_FIELDS = ("stress_mpa", "time_s", "start_time_s")

_PIECE = 2**19  # samples of all gauges
_SHORTEST_PIECE = 2048  # samples of one gauge; with fewer, the state would outweigh them
_PROGRESS_STEPS = 1000


class RecordJob:
    """The pieces are the same for every transport, so the results are too."""

    def __init__(
        self, settings: dict[str, Any], pieces: Callable[[list[Any]], Iterator[RecordPiece]], progress: Progress | None
    ) -> None:
        self._settings, self._pieces, self._progress = settings, pieces, progress
        self._notices: list[Any] = []
        self._piece: RecordPiece | None = None
        self._samples_sent = 0
        self._latest: Any = None

    @classmethod
    def of(cls, rpc: Rpc, request: Mapping[str, Any], progress: Progress | None) -> "RecordJob | None":
        """None if the request is to go whole."""
        if rpc.name != "monitoring" or not isinstance(request, Mapping):
            return None
        settings = {key: value for key, value in request.items() if key not in SAMPLE_FIELDS}
        if isinstance(record := request.get("stress_mpa"), LazyRecord):
            for key in SAMPLE_FIELDS[1:]:
                if request.get(key) is not None:
                    raise InvalidInputError(key, "is given beside files, which have their own times; leave it out")
            to_payload(rpc, settings)  # a misspelt key is refused before the files are read
            return cls(
                _with_names(settings, record.detail_names), lambda told: _gathered(record.pieces(told)), progress
            )
        whole = _whole_record(to_payload(rpc, request))
        return None if whole is None else cls(settings, lambda _: _cut(whole), progress)

    def run(self, call: Callable[[dict[str, Any]], Result]) -> Result:
        with closing(self.requests()) as requests:
            for request in requests:
                with self.locating():
                    self.add(call(request))
        return self.result()

    def requests(self) -> Generator[dict[str, Any], None, None]:
        """Each needs the result of the one before. The next piece is read while the engine counts."""
        pieces = self._pieces(self._notices)
        with ThreadPoolExecutor(1, "hullfatigue-reader") as reader:
            coming = reader.submit(next, pieces, None)
            while piece := coming.result():
                self._piece, coming = piece, reader.submit(next, pieces, None)
                yield self._settings | {"time_s": piece.time_s, "stress_mpa": piece.stress_mpa, "omit_results": True}
                self._samples_sent += piece.time_s.size
                self._settings["state"] = self._latest.state
                if self._progress:
                    self._progress(int(_PROGRESS_STEPS * piece.share_done), _PROGRESS_STEPS)
        yield self._settings

    def add(self, result: Result) -> None:
        self._latest = result

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Names the file of a faulty sample, or counts it from the start of the caller's array."""
        try:
            yield
        except InvalidInputError as error:
            if not (
                self._piece and (place := re.fullmatch(r"((?:stress_mpa|time_s)\[(?:\d+, )?)(\d+)\]", error.field))
            ):
                raise
            if self._piece.origin:
                what = "its first time" if error.field == "time_s[0]" else "a sample in or after this file"
                raise InvalidInputError(self._piece.origin, f"{what} {error.problem}") from None
            raise InvalidInputError(f"{place[1]}{int(place[2]) + self._samples_sent}]", error.problem) from None

    def result(self) -> Result:
        result: Result = self._latest
        result.add_notices(self._notices)
        return result


def _with_names(settings: dict[str, Any], of_files: list[str]) -> dict[str, Any]:
    if (given := settings.get("detail_names")) is None:
        return settings | {"detail_names": of_files}
    names = [given] if isinstance(given, str) else list(given)
    if any(name in of_files and of_files.index(name) != index for index, name in enumerate(names)):
        problem = "gives a column the name of another"
        raise InvalidInputError("detail_names", f"{problem}; list `column` in the order of the names")
    return settings


def _piece_length(piece: RecordPiece) -> int:
    return max(_PIECE // len(piece.stress_mpa), _SHORTEST_PIECE)


def _whole_record(request: Payload) -> RecordPiece | None:
    """None if it is short, or if the engine is to say what is wrong with it."""
    given: Any = Result(*request)
    if request.message.stress_mpa.local_handle not in request.loans:
        return None
    stress_mpa = np.atleast_2d(arrays.read(request.message.stress_mpa, request.loans))
    if stress_mpa.size <= _PIECE or stress_mpa.ndim > 2 or stress_mpa.shape[1] <= _SHORTEST_PIECE:
        return None
    time_s, start_s = given.time_s, given.start_time_s
    if time_s is not None and start_s is not None:
        return None
    if time_s is None and given.time_step_s and (start_s is not None or not given.state):
        time_s = (start_s or 0.0) + given.time_step_s * np.arange(stress_mpa.shape[1])
    return RecordPiece(time_s, stress_mpa) if np.shape(time_s) == stress_mpa.shape[1:] else None


def _cut(whole: RecordPiece) -> Iterator[RecordPiece]:
    count, length = whole.time_s.size, _piece_length(whole)
    for start in range(0, count, length):
        yield whole.part(start, start + length)._replace(share_done=min((start + length) / count, 1))


def _gathered(pieces: Iterator[RecordPiece]) -> Iterator[RecordPiece]:
    """As one array of them all would be cut."""
    held: list[RecordPiece] = []
    count = 0
    for piece in pieces:
        rest, length = piece, _piece_length(piece)
        while count + rest.time_s.size >= length:
            yield joined([*held, rest.part(0, length - count)])
            held, rest, count = [], rest.part(length - count), 0
        held += [rest] if rest.time_s.size else []
        count += rest.time_s.size
    if held:
        yield joined(held)
