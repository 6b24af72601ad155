"""The check of a seakeeping model's hydrostatics against the trim and stability booklet (5/2.2)."""

from typing import NamedTuple

import numpy as np

from hullfatigue.v1.abs_balance_pb2 import AbsHydrostaticBalanceResponse
from hullfatigue_server.calls.allowed import FINITE, POSITIVE, Allowed, between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.particulars import check_ship
from hullfatigue_server.rules.abs_2017 import EDITION

# So that a difference of exactly the tolerance passes, however its decimals round.
_ROUNDING = 1e-9


class _Check(NamedTuple):
    allowed: Allowed
    absolute: float = 0
    share_of_booklet: float = 0
    share_of_length: float = 0


_CHECKS = {
    "displacement_t": _Check(POSITIVE, share_of_booklet=0.01),
    "trim_deg": _Check(between(-90, 90), absolute=0.1),
    "forward_draught_m": _Check(POSITIVE, absolute=0.01),
    "aft_draught_m": _Check(POSITIVE, absolute=0.01),
    "lcb_m": _Check(FINITE, share_of_length=0.001),
    "metacentric_height_m": _Check(FINITE, share_of_booklet=0.02),
    "longitudinal_metacentric_height_m": _Check(FINITE, share_of_booklet=0.02),
    "still_water_moment_knm": _Check(FINITE, share_of_booklet=0.05),
}


def check(request: Fields) -> AbsHydrostaticBalanceResponse:
    call, response = request.call, AbsHydrostaticBalanceResponse()
    model, booklet = request.child("model"), request.child("booklet")
    check_ship(request)
    names = [name for name in _CHECKS if model.has(name) or booklet.has(name)]
    if not names:
        raise request.invalid("model", f"is empty; give some of {', '.join(_CHECKS)}")
    if absent := [name for name in _CHECKS if name not in names]:
        call.warn("check-incomplete", f"5/2.2 also asks for a check of {', '.join(absent)}.")
    difference, tolerance = np.array([_compare(request, name) for name in names]).T
    response.detail_names.extend(names)
    call.put(response.difference, difference)
    call.put(response.tolerance, tolerance)
    call.put(response.passes, np.abs(difference) <= tolerance * (1 + _ROUNDING))
    return call.finish(response, method="abs-hydrostatic-balance", edition=EDITION)


def _compare(request: Fields, name: str) -> tuple[float, float]:
    """The model's difference from the booklet, and its tolerance."""
    rule = _CHECKS[name]
    model, booklet = (request.child(source).number(name, rule.allowed) for source in ("model", "booklet"))
    length_m = request.child("ship", required=False).number("length_m", POSITIVE) if rule.share_of_length else 0
    return model - booklet, rule.absolute + rule.share_of_booklet * abs(booklet) + rule.share_of_length * length_m
