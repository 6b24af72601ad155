"""The choices that a count depends on. Every piece of one history shares them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE, Allowed
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable, require_distinct
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.rainflow.miner import Miner
from hullfatigue_server.methods.sn_curves import note_missing_thickness

# Edges this close, relative to their size, are one edge rounded in two ways, such as 0.6 and 3 * 0.2.
_CLOSEST_EDGES = 1e-12


@dataclass(frozen=True, eq=False)
class Settings:
    channels: int
    miner: Miner | None = None
    residue: str = "half-cycles"
    gate_mpa: float = 0.0
    split_at_gaps: bool = False
    range_edges_mpa: Floats = field(default_factory=lambda: np.empty(0))
    mean_edges_mpa: Floats = field(default_factory=lambda: np.empty(0))
    detail_names: tuple[str, ...] = ()

    @property
    def bins(self) -> tuple[int, int]:
        """Of the range, and of the mean."""
        return max(self.range_edges_mpa.size - 1, 0), max(self.mean_edges_mpa.size - 1, 0)

    @cached_property
    def core(self) -> _core.RainflowSettings:
        miner = self.miner
        return _core.RainflowSettings(
            _core.ResidueRule[self.residue.upper().replace("-", "_")],
            self.gate_mpa,
            self.split_at_gaps,
            self.range_edges_mpa,
            self.mean_edges_mpa,
            [curve.core for curve in miner.strength.curves] if miner else [],
            miner.curve_indices if miner else np.empty(0, np.int64),
            miner.stress_factors if miner else np.empty(0),
        )

    def check_stored(self, call: Call) -> None:
        """A count that goes on from a state gets the warnings that its first piece got."""
        if plausible.GATE.excludes(self.gate_mpa):
            call.warn("implausible", plausible.GATE.complaint("`gate_mpa`"))
        if self.miner:
            call.warn("implausible", plausible.SCF.complaint("`scf`"), plausible.SCF.excludes(self.miner.scf))

    def differences(self, other: "Settings") -> Iterator[str]:
        """The fields of a request in which two settings for the same channels differ."""
        for name in ("residue", "gate_mpa", "split_at_gaps", "detail_names"):
            if getattr(self, name) != getattr(other, name):
                yield name
        for name in ("range_edges_mpa", "mean_edges_mpa"):
            if not np.array_equal(getattr(self, name), getattr(other, name)):
                yield name
        if not (self.miner.matches(other.miner) if self.miner and other.miner else self.miner is other.miner):
            yield "sn_curve"


def read_names(request: Fields, count: int) -> tuple[str, ...]:
    names = tuple(request.message.detail_names)
    if names and len(names) != count:
        raise request.invalid("detail_names", f"has {len(names)} names for {count} details; give one for each row")
    require_distinct(names, request.path_of("detail_names"))
    return names


def read_settings(owner: Fields, unset: Settings) -> Settings:
    """What a request or a stored count says on counting and bins. The rest is as in `unset`."""
    settings = Settings(
        unset.channels,
        unset.miner,
        owner.choice("residue", unset.residue),
        owner.number("gate_mpa", NON_NEGATIVE, unset.gate_mpa),
        owner.message.split_at_gaps or unset.split_at_gaps,
        _read_edges(owner, "range_edges_mpa", NON_NEGATIVE, unset.range_edges_mpa),
        _read_edges(owner, "mean_edges_mpa", FINITE, unset.mean_edges_mpa),
        unset.detail_names,
    )
    if settings.mean_edges_mpa.size and not settings.range_edges_mpa.size:
        raise owner.invalid("range_edges_mpa", "is required with mean_edges_mpa, for the other axis of the matrix")
    return settings


def _read_edges(owner: Fields, name: str, allowed: Allowed, unset: Floats) -> Floats:
    if name not in owner.message.DESCRIPTOR.fields_by_name or not owner.has(name):
        return unset
    edges = owner.vector(name, allowed)
    if edges.size < 2:
        raise owner.invalid(name, "has one edge; give at least two, which make one bin")
    if (stalls := np.diff(edges) <= _CLOSEST_EDGES * np.abs(edges[1:])).any():
        index = int(stalls.argmax()) + 1
        problem = f"is {edges[index]:.10g}, after {edges[index - 1]:.10g}; give each edge once, in rising order"
        raise owner.invalid(f"{name}[{index}]", problem)
    return edges


def read_optional_miner(details: DetailTable) -> Miner | None:
    if details.gives("sn_curve"):
        miner = Miner.read(details)
        note_missing_thickness(details, miner.strength, names_details=False)
        return miner
    for name in ("scf", "thickness_mm"):
        if details.gives(name):
            raise details.request.invalid("sn_curve", f"is required with {name}, which acts on the damage alone")
    return None
