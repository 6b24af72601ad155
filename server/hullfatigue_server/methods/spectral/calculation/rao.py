"""The response of some details to regular waves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.spectral.calculation.headings import Circle, full_turns_apart
from hullfatigue_server.methods.spectral.calculation.loads import LoadSum, SectionalSum

COMPONENTS = ("sx_mpa_per_m", "sy_mpa_per_m", "txy_mpa_per_m")
COMPONENTS_PER_LOAD = ("sx_per_load_mpa", "sy_per_load_mpa", "txy_per_load_mpa")

_ALL = slice(None)


@dataclass(frozen=True, eq=False)
class Grid:
    frequencies_rad_s: Floats  # rising
    headings_deg: Floats  # as given
    frequency_order: Indices | None  # how to sort the RAO's frequencies, if they need it
    same_headings: tuple[tuple[int, int], ...]  # the rows that are a full turn apart

    @classmethod
    def of(cls, frequencies_rad_s: Floats, headings_deg: Floats) -> "Grid":
        order = np.argsort(frequencies_rad_s)
        is_rising = (np.diff(order) > 0).all()
        return cls(frequencies_rad_s[order], headings_deg, None if is_rising else order, full_turns_apart(headings_deg))

    @cached_property
    def circle(self) -> Circle:
        return Circle.of(self.headings_deg)

    @cached_property
    def on_both_sides(self) -> "Grid":
        """With the directions of its circle for headings."""
        return Grid.of(self.frequencies_rad_s, self.circle.directions_deg)


class Pairs(NamedTuple):
    """One triangle of the sum QTF, then one of the difference QTF, as far as each is given."""

    first: Indices
    second: Indices
    signs: Indices


@dataclass
class Qtf:
    grid: Grid
    pairs: Pairs
    amplitudes: Floats  # [row of the RAO, heading, pair]
    place: str  # its name in notices and errors


@dataclass
class Rao:
    grid: Grid
    # Amplitudes as [row, heading, frequency], which the core checks, or loads. Of components, sx until resolved.
    values: AnyArray | LoadSum
    place: str  # its name in notices and errors
    # The kind of response, by its field's name, and the arrays in the caller's own order, to locate a bad value.
    response: str = "amplitudes_mpa_per_m"
    as_given: Mapping[str, AnyArray] = field(default_factory=dict)
    rows: Indices | None = None  # each detail's row, if that is not its own index
    mpa_per_unit: Floats | None = None  # each detail's stress for an amplitude of 1, if that is not 1 MPa
    names: Sequence[str] = ()
    speed_knots: float | None = None
    water_depth_m: float | None = None
    qtf: Qtf | None = None
    # Known only of an RAO from a hull.
    is_rigid: bool = False
    has_default_frequencies: bool = False
    summed: SectionalSum | None = None  # what the amplitudes of a hull come from, if that is still needed

    @property
    def count(self) -> int:
        """Of the details."""
        return len(self.values) if self.rows is None else self.rows.size

    @property
    def core(self) -> AnyArray | _core.LoadSum:
        return self.values.core if isinstance(self.values, LoadSum) else self.values

    @property
    def has_components(self) -> bool:
        return self.response in (COMPONENTS[0], COMPONENTS_PER_LOAD[0])

    @property
    def operations_per_detail(self) -> int:
        """That it takes to work out the amplitudes."""
        return self.values.core.operations_per_detail if isinstance(self.values, LoadSum) else 0

    def invalid(self, name: str, problem: str) -> BadFieldError:
        return BadFieldError(name, problem).within(self.place)

    def refuse_amplitudes(self) -> BadFieldError:
        """The error for an amplitude that the core found invalid."""
        try:
            for name, values in self.as_given.items():
                if name in COMPONENTS:
                    FINITE.check_array(np.abs(values), name)
                else:
                    NON_NEGATIVE.check_array(values.astype(float, copy=False), name)
        except BadFieldError as error:
            return error.within(self.place)
        return self.invalid(self.response, "gives a stress too large to work with; check its units")

    def amplitudes(
        self, call: Call, details: slice | Indices, headings: slice = _ALL, frequencies: slice = _ALL
    ) -> AnyArray:
        """Of some details, in the RAO's own unit, as [detail, heading, frequency]."""
        rows = details if self.rows is None else self.rows[details]
        if not isinstance(self.values, LoadSum):
            return self.values[rows, headings, frequencies]
        rows = np.arange(*rows.indices(self.count)) if isinstance(rows, slice) else rows
        part = self.values.at(headings, frequencies).core
        call.reserve(operations=rows.size * part.operations_per_detail)
        return part.amplitudes(rows, call.execution)

    def largest_mpa_per_m(self, call: Call, count: int | None = None) -> Floats:
        """Of each detail, or of the first few, before any factor."""
        largest, points = np.empty(count or self.count), self.grid.headings_deg.size * self.grid.frequencies_rad_s.size
        for block in call.blocks(largest.size, points):
            largest[block] = self.amplitudes(call, block).max(axis=(1, 2))
        return largest if self.mpa_per_unit is None else largest * self.mpa_per_unit[: largest.size]
