"""What a theory gives, whichever it is."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Complexes, Floats
from hullfatigue_server.methods.hull.calculation.grids import Waves


class SectionalLoad(NamedTuple):
    name: str
    unit: str  # as it ends a field's name
    plane: int  # 0 is vertical, and 1 lateral, where a load changes sign with the side of the waves
    row: int  # among the core's loads of that plane


VERTICAL_MOMENT = SectionalLoad("vertical_moment", "knm", 0, 2)
SECTIONAL_LOADS = (
    VERTICAL_MOMENT,
    SectionalLoad("horizontal_moment", "knm", 1, 2),
    SectionalLoad("torsion", "knm", 1, 0),
    SectionalLoad("vertical_shear", "kn", 0, 1),
    SectionalLoad("horizontal_shear", "kn", 1, 1),
)


@dataclass(frozen=True, eq=False)
class Response:
    waves: Waves
    loads: dict[SectionalLoad, Complexes]  # [cut, heading, frequency]
    # As the core has them: the surge of the neutral axis and each shape; the sway of the waterline, roll and yaw.
    motions: Complexes | None = None  # [plane, freedom, wave]

    @classmethod
    def of(cls, waves: Waves, motions: Complexes, loads: Complexes) -> "Response":
        """From loads as [plane, row, cut, wave]."""
        return cls(
            waves,
            {each: np.reshape(loads[each.plane, each.row], (-1, *waves.shape)) for each in SECTIONAL_LOADS},
            motions,
        )


class Theory(Protocol):
    def default_frequencies(self, speed_knots: float, headings_deg: Floats) -> Floats: ...

    def respond(
        self, call: Call, speed_knots: float, headings_deg: Floats, frequencies_rad_s: Floats, cuts_x_m: Floats
    ) -> Response: ...
