"""A measured record that is too long to hold, as the readers of files hand it to a client."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray


class RecordPiece(NamedTuple):
    time_s: NDArray[np.float64]
    stress_mpa: NDArray[Any]  # [gauge, sample]
    origin: str = ""  # the file
    share_done: float = 0.0

    def part(self, start: int, stop: int | None = None) -> "RecordPiece":
        return self._replace(time_s=self.time_s[start:stop], stress_mpa=self.stress_mpa[:, start:stop])


@runtime_checkable
class LazyRecord(Protocol):
    detail_names: list[str]

    def pieces(self, notices: list[Any]) -> Iterator[RecordPiece]:
        """In order of time. The reader's notices are added to the list."""


def joined(pieces: Sequence[RecordPiece]) -> RecordPiece:
    time_s, stress_mpa = np.concatenate([p.time_s for p in pieces]), np.hstack([p.stress_mpa for p in pieces])
    return RecordPiece(time_s, stress_mpa, pieces[0].origin, pieces[-1].share_done)
