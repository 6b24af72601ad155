"""The check of a seakeeping model's hydrostatics against the trim and stability booklet (5/2.2)."""

import numpy as np

from hullfatigue.v1.abs_balance_pb2 import AbsHydrostaticBalanceResponse
from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.hull.reading.balance import CHECKS, ROUNDING
from hullfatigue_server.methods.particulars import check_ship
from hullfatigue_server.rules.abs_2017 import EDITION


def check(request: Fields) -> AbsHydrostaticBalanceResponse:
    call, response = request.call, AbsHydrostaticBalanceResponse()
    model, booklet = request.child("model"), request.child("booklet")
    check_ship(request)
    names = [name for name in CHECKS if model.has(name) or booklet.has(name)]
    if not names:
        raise request.invalid("model", f"is empty; give some of {', '.join(CHECKS)}")
    if absent := [name for name in CHECKS if name not in names]:
        call.warn("check-incomplete", f"5/2.2 also asks for a check of {', '.join(absent)}.")
    difference, tolerance = np.array([_compare(request, name) for name in names]).T
    response.detail_names.extend(names)
    call.put(response.difference, difference)
    call.put(response.tolerance, tolerance)
    call.put(response.passes, np.abs(difference) <= tolerance * ROUNDING)
    return call.finish(response, method="abs-hydrostatic-balance", edition=EDITION)


def _compare(request: Fields, name: str) -> tuple[float, float]:
    """The model's difference from the booklet, and its tolerance."""
    rule = CHECKS[name]
    model, booklet = (request.child(source).number(name, rule.allowed) for source in ("model", "booklet"))
    length_m = request.child("ship", required=False).number("length_m", POSITIVE) if rule.share_of_length else 0
    return model - booklet, rule.tolerance(booklet, length_m)
