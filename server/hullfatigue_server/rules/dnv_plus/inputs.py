"""Input that only some of the details take."""

import math

import numpy as np

from hullfatigue_server.calls.allowed import Allowed
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats


def notice_unused(request: Fields, name: str, where: Flags | None = None) -> None:
    request.call.note("input-unused", f"`{name}` is given but plays no part here.", where)


def numbers_for(details: DetailTable, name: str, allowed: Allowed, taking: Flags, purpose: str) -> Floats:
    """A field of the details that those `taking` it must have. NaN where the others have none."""
    values = details.numbers(name, allowed, math.nan)
    if (lacking := taking & np.isnan(values)).any():
        raise details.missing(name, int(lacking.argmax()), f"is required for {purpose}")
    return values


def loads_for(conditions: list[Fields], name: str, allowed: Allowed, taking: Flags) -> Floats:
    """An array of each condition, [detail, condition], with 0 for the details that are not `taking` it."""
    default = None if taking.any() else 0.0
    values = np.stack([condition.per_detail(name, allowed, taking.size, default) for condition in conditions], axis=1)
    message = f"`{name}` is not 0, and this type of detail does not take it. Check the detail's `type` and the order."
    conditions[0].call.warn("input-unused", message, ~taking & values.any(axis=1))
    return np.where(taking[:, None], values, 0.0)


def constant_for(request: Fields, name: str, allowed: Allowed, default: float, taking: Flags) -> float:
    """One of the `constants`, with a notice if it is given and no detail is `taking` it."""
    constants = request.child("constants", required=False)
    if constants.has(name) and not taking.any():
        notice_unused(request, f"constants.{name}")
    return constants.number(name, allowed, default)


def notice_unconfirmed(request: Fields, formula: str, where: Flags | None = None) -> None:
    message = f"The formula for {formula} has not been checked against DNV CN 30.7. `constants` can change it."
    request.call.note("formula-unconfirmed", message, where)
