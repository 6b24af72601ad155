"""Gathers notices so that those of one kind become one. Shared by client and server."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hullfatigue.v1 import result_pb2 as pb

NOTE, WARNING = pb.SEVERITY_NOTE, pb.SEVERITY_WARNING

_PLACES_IN_A_MESSAGE = 3


class Kind(NamedTuple):
    """What makes two notices one. They may differ in their places and details."""

    code: str
    text: str
    severity: pb.Severity.ValueType
    of_every_detail: bool = False

    @classmethod
    def of(cls, notice: pb.Notice) -> "Kind":
        text = notice.message.removeprefix(_prefix(notice.places))
        return cls(notice.code, text, notice.severity or NOTE, notice.of_every_detail)


@dataclass
class _Reach:
    places: set[str] = field(default_factory=set)
    details: list[ArrayLike] = field(default_factory=list)
    is_whole: bool = False  # it concerns the whole request, which takes in any details


class Notices(dict[Kind, _Reach]):
    __slots__ = ()

    def add(self, kind: Kind, places: Iterable[str] = (), details: ArrayLike | None = None) -> None:
        reach = self.get(kind) or self.setdefault(kind, _Reach())
        reach.places.update(places)
        if details is None:
            reach.is_whole = True
        else:
            reach.details.append(details)

    def add_message(self, notice: pb.Notice, first_detail: int = 0) -> None:
        details = np.array(notice.detail_indices) + first_detail if notice.detail_indices else None
        self.add(Kind.of(notice), notice.places, details)

    def message(self, kind: Kind) -> pb.Notice:
        reach = self[kind]
        places = sorted(reach.places, key=_by_numbers)
        return pb.Notice(
            code=kind.code,
            message=_prefix(places) + kind.text,
            detail_indices=() if reach.is_whole else _distinct(reach.details),
            severity=kind.severity,
            places=places,
            of_every_detail=kind.of_every_detail or None,
        )

    def messages(self) -> list[pb.Notice]:
        """In an order that does not depend on the order in which they were found."""
        return [self.message(kind) for kind in sorted(self)]


def joined(batches: Sequence[Sequence[pb.Notice]], counts: Sequence[int]) -> list[pb.Notice]:
    """The notices that one request for the details of all the batches would have had."""
    notices, first_detail = Notices(), 0
    for batch, count in zip(batches, counts, strict=True):
        for notice in batch:
            notices.add_message(notice, first_detail)
        first_detail += count
    for kind in [kind for kind in notices if kind.of_every_detail]:
        by_batch = [{place for n in batch if Kind.of(n) == kind for place in n.places or [""]} for batch in batches]
        if everywhere := set.intersection(*by_batch):
            notices[kind].places &= everywhere
        else:
            del notices[kind]
    return notices.messages()


def from_mappings(given: Iterable[Mapping[str, Any]]) -> list[pb.Notice]:
    """Notices as the file readers write them, in the order given."""
    notices = Notices()
    for fields in given:
        severity = fields.get("severity") or "note"
        notices.add_message(pb.Notice(**{**fields, "severity": {"note": NOTE, "warning": WARNING}[severity]}))
    return [notices.message(kind) for kind in notices]


def _distinct(details: list[ArrayLike]) -> list[int]:
    """As np.unique, which is ten times slower on indices that are mostly in order."""
    indices = np.sort(np.concatenate(details), kind="stable")
    return indices[np.diff(indices, prepend=-1) > 0].tolist()  # type: ignore[no-any-return]


def _prefix(places: Sequence[str]) -> str:
    more = f" and {len(places) - _PLACES_IN_A_MESSAGE:,} more" if len(places) > _PLACES_IN_A_MESSAGE else ""
    return f"{', '.join(places[:_PLACES_IN_A_MESSAGE])}{more}: " if places else ""


def _by_numbers(place: str) -> tuple[str, str]:
    """Puts conditions[2] before conditions[10]."""
    return re.sub(r"(?<![.\d])\d+", lambda number: number[0].zfill(12), place), place
