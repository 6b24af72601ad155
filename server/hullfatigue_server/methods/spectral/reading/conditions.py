"""The RAOs of a request's conditions: those that they give, or those that their loadings give with the hull."""

from collections.abc import Iterable
from typing import Any

from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.hull.reading.theories import HullRequest
from hullfatigue_server.methods.spectral.calculation.rao import Rao
from hullfatigue_server.methods.spectral.reading.from_hull import DetailsOnHull
from hullfatigue_server.methods.spectral.reading.raos import RaoEntry, read_raos

_OF_THE_HULL = ("hull", "theory", "flexible", "load_frequencies_rad_s")


class ConditionRaos:
    """The first RAO that is given defines the details, whichever condition has it. Without one, `details` does."""

    def __init__(
        self, request: Fields, conditions: list[Fields], values_per_detail: int, fields: tuple[str, ...] = ("rao",)
    ) -> None:
        """Two fields are those of a rigid and a flexible hull, which may have a second-order part."""
        self._conditions = conditions
        self._given: dict[tuple[int, str], list[RaoEntry]] = {}
        self._on_hull: DetailsOnHull | None = None
        self.first: Rao | None = None
        for index, condition in enumerate(conditions):
            for name in fields:
                if not condition.has("loading"):
                    self._read_given(index, name, with_qtf=len(fields) > 1)
                elif getattr(condition.message, name):
                    raise condition.invalid("loading", f"give this or {name}, not both")
        count = self.first.count if self.first else len(request.message.details)
        request.call.reserve(response_values=count * values_per_detail)
        self.details = DetailTable(request, count, self.first.names) if self.first else DetailTable.listed(request)
        if len(self._given) < len(conditions) * len(fields):
            self._on_hull = _details_on_hull(self.details, flexible=len(fields) > 1 or request.message.flexible)
            if len(fields) > 1:
                self._on_hull.warn_unless_springing()
        else:
            _note_unused(request)

    def _read_given(self, index: int, name: str, *, with_qtf: bool) -> None:
        condition = self._conditions[index]
        if not getattr(condition.message, name):
            raise condition.invalid(name, "is required; give at least one, or else a loading of the request's hull")
        entries = self._given[index, name] = read_raos(condition, name, self.first, with_qtf=with_qtf)
        self.first = self.first or entries[0].rao

    def entries(self, index: int, speeds_knots: Iterable[float | None], name: str = "rao") -> list[RaoEntry]:
        """Of a condition. The speeds matter only to a loading."""
        if (given := self._given.get((index, name))) is not None:
            return given
        condition, speeds = self._conditions[index], list(speeds_knots)
        if None in speeds:
            raise condition.invalid("speed_knots", "is required with a loading")
        assert self._on_hull is not None
        flexible = self.details.request.message.flexible if name == "rao" else name == "flexible_rao"
        entries = self._on_hull.entries(condition.child("loading"), [each or 0.0 for each in speeds], flexible=flexible)
        self.first = self.first or next((entry.rao for entry in entries), None)
        return entries

    @property
    def theory(self) -> str | None:
        return self._on_hull.given.theory if self._on_hull else None

    def describe(self, response: Any) -> None:
        """Write the details' names and any theory of wave loads."""
        self.details.describe(response)
        if self._on_hull:
            response.theory = self._on_hull.given.theory_number


def _details_on_hull(details: DetailTable, *, flexible: bool) -> DetailsOnHull:
    if not details.request.has("hull"):
        raise details.request.invalid("hull", "is required, since a condition has a loading")
    return DetailsOnHull(HullRequest.of(details.request, flexible=flexible), details)


def _note_unused(request: Fields) -> None:
    message = request.message
    if (
        message.theory
        or request.has("hull")
        or request.has("load_frequencies_rad_s")
        or getattr(message, "flexible", 0)
    ):
        given = ", ".join(f"`{field.name}`" for field, _ in message.ListFields() if field.name in _OF_THE_HULL)
        request.call.note("input-unused", f"No condition has a loading, so this plays no part: {given}.")
