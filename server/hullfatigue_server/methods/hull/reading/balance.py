"""The tolerances within which a model's hydrostatics must agree with the trim and stability booklet (ABS 5/2.2)."""

from typing import NamedTuple

from hullfatigue_server.calls.allowed import FINITE, POSITIVE, Allowed, between

# So that a difference of exactly the tolerance passes, however its decimals round.
ROUNDING = 1 + 1e-9


class Check(NamedTuple):
    allowed: Allowed
    absolute: float = 0
    share_of_booklet: float = 0
    share_of_length: float = 0

    def tolerance(self, booklet: float, length_m: float) -> float:
        return self.absolute + self.share_of_booklet * abs(booklet) + self.share_of_length * length_m


# By the fields of Hydrostatics.
CHECKS = {
    "displacement_t": Check(POSITIVE, share_of_booklet=0.01),
    "trim_deg": Check(between(-90, 90), absolute=0.1),
    "forward_draught_m": Check(POSITIVE, absolute=0.01),
    "aft_draught_m": Check(POSITIVE, absolute=0.01),
    "lcb_m": Check(FINITE, share_of_length=0.001),
    "metacentric_height_m": Check(FINITE, share_of_booklet=0.02),
    "longitudinal_metacentric_height_m": Check(FINITE, share_of_booklet=0.02),
    "still_water_moment_knm": Check(FINITE, share_of_booklet=0.05),
}
