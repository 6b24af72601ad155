"""The response of some details to regular waves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.spectral.calculation.headings import full_turns_apart

COMPONENTS = ("sx_mpa_per_m", "sy_mpa_per_m", "txy_mpa_per_m")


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
    amplitudes: AnyArray  # [row, heading, frequency]; the core checks the values. Of components, sx until resolved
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

    @property
    def count(self) -> int:
        """Of the details."""
        return len(self.amplitudes) if self.rows is None else self.rows.size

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

    def largest_mpa_per_m(self, details: slice = slice(None)) -> Floats:
        """Of each detail, before any factor."""
        largest = self.amplitudes[details if self.rows is None else slice(None)].max(axis=(1, 2))
        largest = largest if self.rows is None else largest[self.rows[details]]
        return np.asarray(largest if self.mpa_per_unit is None else largest * self.mpa_per_unit[details], float)
