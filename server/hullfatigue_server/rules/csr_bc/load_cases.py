"""Reads the stresses of the eight load cases, in the rule's order or by name."""

import numpy as np

from hullfatigue_server.calls.allowed import FINITE
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats

LOAD_CASES = ("H1", "H2", "F1", "F2", "R1", "R2", "P1", "P2")

# The conditions of Madi's example give 0.88 to 2.2 in the rule's order, and 0.27 to 0.69 with the first cases first.
_DOUBTFUL_SPREAD_RATIO = 0.6
_LEAST_SPREAD = 0.1  # of the largest range; below this, either order gives much the same


def read_stresses_mpa(conditions: list[Fields], count: int) -> Floats:
    """As [detail, condition, load case]."""
    stresses_mpa = np.stack([_read_condition(condition, count) for condition in conditions], axis=1)
    message = (
        "The stresses look to be in the order H1, F1, R1, P1, H2, F2, R2, P2, and were read as "
        f"{', '.join(LOAD_CASES)}. Give `load_case_names` to say which it is."
    )
    for condition, doubtful in zip(conditions, _pair_better_four_apart(stresses_mpa).T, strict=True):
        if not condition.message.load_case_names:
            condition.call.warn("order-doubtful", message, doubtful, place=condition.path)
    return stresses_mpa


def _read_condition(condition: Fields, count: int) -> Floats:
    values = np.atleast_2d(condition.array("stresses_mpa", FINITE))
    if values.shape != (count, len(LOAD_CASES)) or not count:
        problem = f"has shape {list(values.shape)}; give [{count or 1}, 8]: for each detail"
        raise condition.invalid("stresses_mpa", f"{problem}, the load cases {', '.join(LOAD_CASES)}")
    names = [name.upper() for name in condition.message.load_case_names]
    if names and sorted(names) != sorted(LOAD_CASES):
        raise condition.invalid("load_case_names", f"must have each of {', '.join(LOAD_CASES)} once, in any order")
    return values[:, [names.index(name) for name in LOAD_CASES]] if names else values


def _pair_better_four_apart(stresses_mpa: Floats) -> Flags:
    """The two cases of a pair have opposite wave loads, so the means of true pairs are all near the static stress."""
    neighbours = np.ptp(stresses_mpa[..., 0::2] + stresses_mpa[..., 1::2], axis=-1) / 2
    four_apart = np.ptp(stresses_mpa[..., :4] + stresses_mpa[..., 4:], axis=-1) / 2
    matters = neighbours > _LEAST_SPREAD * np.ptp(stresses_mpa, axis=-1)
    return np.asarray(matters & (four_apart < _DOUBTFUL_SPREAD_RATIO * neighbours))
