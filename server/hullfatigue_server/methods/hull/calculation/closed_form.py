"""The vertical bending moment amidships, from main dimensions (Jensen, Mansour and Olsen, 2004)."""

import math
from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.hull.calculation.grids import Waves, rigid_frequencies
from hullfatigue_server.methods.hull.calculation.responses import VERTICAL_MOMENT, Response

_OPERATIONS_PER_WAVE = 500
_LONG_WAVE = 0.02  # k L, below which the length factor would be lost in rounding


def block_factor(block_coefficient: float) -> float:
    """F_C."""
    taper = 2.5 * (1 - max(block_coefficient, 0.6))
    return (1 - taper) ** 2 + 0.6 * taper * (2 - taper)


def length_factor(phase: Floats) -> Floats:
    """The moment of a box over rho g B L^2, where the wave's phase changes by this much along it."""
    safe = np.maximum(phase, _LONG_WAVE)
    return np.where(
        phase < _LONG_WAVE, phase**2 / 384, np.abs(1 - np.cos(safe / 2) - safe / 4 * np.sin(safe / 2)) / safe**2
    )


@dataclass(frozen=True)
class ClosedForm:
    length_m: float
    breadth_m: float
    draught_m: float
    block_coefficient: float
    density_t_per_m3: float

    def default_frequencies(self, speed_knots: float, headings_deg: Floats) -> Floats:
        return rigid_frequencies(self.length_m)

    def respond(
        self, call: Call, speed_knots: float, headings_deg: Floats, frequencies_rad_s: Floats, cuts_x_m: Floats
    ) -> Response:
        """Every cut gets the moment amidships."""
        waves = Waves.of(speed_knots, headings_deg, frequencies_rad_s, self.length_m)
        call.reserve(operations=_OPERATIONS_PER_WAVE * waves.frequency.size)
        numbers_per_m, cosines = waves.frequency**2 / GRAVITY_M_S2, np.abs(waves.cosine)
        froude = waves.speed / math.sqrt(GRAVITY_M_S2 * self.length_m)
        moments_knm = (
            self.density_t_per_m3 * GRAVITY_M_S2 * self.breadth_m * self.length_m**2
            * np.exp(-numbers_per_m * cosines * self.draught_m)
            * np.abs(1 - numbers_per_m * self.draught_m)
            * length_factor(numbers_per_m * cosines * self.length_m)
            * (1 + 3 * froude**2)
            * block_factor(self.block_coefficient)
            * np.cbrt(cosines)
        )  # fmt: skip
        return Response(waves, {VERTICAL_MOMENT: np.tile(moments_knm.reshape(waves.shape) + 0j, (cuts_x_m.size, 1, 1))})
