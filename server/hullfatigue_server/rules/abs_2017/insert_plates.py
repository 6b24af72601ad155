"""How far the thicker plate at a hatch corner must reach (A1/5.2.3)."""

from collections.abc import Sequence

import numpy as np

from hullfatigue.v1.abs_2017_pb2 import AbsInsertPlateResponse
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.rules.abs_2017 import EDITION, clause
from hullfatigue_server.rules.abs_2017.contours import SIZE_MM, Contours, read_contours

_EXTENTS = ("length_mm", "second_length_mm", "breadth_mm", "second_breadth_mm")


def least_extents_mm(contours: Contours) -> Floats:
    """l_i or l_i1, l_i2, b_i and b_d, as [corner, 4]."""
    factors = np.where(contours.cutout_mm[:, None] > 0, (1.75, 1.0, 2.5, 1.25), (1.75, 0.0, 1.75, 1.1))
    return factors * np.stack([contours.r_e1, contours.r_e1, contours.r_e2, contours.r_e2], axis=1)


def read_extents_mm(owners: Sequence[Fields]) -> Floats:
    """As [corner, 4], with NaN where no insert is described."""
    return np.array([_read_extents(owner) if owner.has("insert") else [np.nan] * 4 for owner in owners])


def _read_extents(owner: Fields) -> list[float]:
    insert, has_cutout = owner.child("insert"), owner.message.contour.cutout_mm > 0
    if insert.has("second_length_mm") and not has_cutout:
        raise insert.invalid("second_length_mm", "belongs to a corner with a cut-out; remove it, or give cutout_mm")
    return [insert.number(name, SIZE_MM) if has_cutout or name != "second_length_mm" else 0.0 for name in _EXTENTS]


def size(request: Fields) -> AbsInsertPlateResponse:
    call, response = request.call, AbsInsertPlateResponse()
    details = DetailTable.listed(request)
    call.reserve(response_values=details.count * len(_EXTENTS))
    details.giving("contour")
    contours = read_contours(list(details.entries.values()))
    details.describe(response)
    for name, extent_mm in zip(_EXTENTS, least_extents_mm(contours).T, strict=True):
        call.put(getattr(response, name), extent_mm)
    call.trace("r_e1", "equivalent radius along the ship", contours.r_e1, unit="mm", clause=clause("5.2.3"))
    call.trace("r_e2", "equivalent radius across the ship", contours.r_e2, unit="mm", clause=clause("5.2.3"))
    return call.finish(response, method="abs-insert-plate", edition=EDITION)
