"""Finds the stress level at which damage, or another rising measure, meets a target."""

import importlib
from collections.abc import Callable
from typing import Any

import numpy as np

from hullfatigue_server.calls.types import Floats, Indices

_WIDEST_LOG_FACTOR = 80.0
_TINY = 1e-300

# Given a factor on the stress of each of some details, and those details.
Measure = Callable[[Floats, Indices], Floats]


def factor_reaching(measure: Measure, targets: Floats, guesses: Floats) -> Floats:
    """The factor on each detail's stress at which a rising measure meets its target; infinite if it never does."""
    elementwise: Any = importlib.import_module("scipy.optimize.elementwise")  # slow to import

    def excess(log_factors: Floats, subset: Floats) -> Floats:
        details = subset.astype(np.int64).ravel()
        values = measure(np.exp(log_factors.clip(-_WIDEST_LOG_FACTOR, _WIDEST_LOG_FACTOR)).ravel(), details)
        return np.log(np.clip(values / targets[details], _TINY, 1 / _TINY)).reshape(log_factors.shape)

    details = np.arange(targets.size, dtype=float)
    start = np.log(guesses).clip(-_WIDEST_LOG_FACTOR, _WIDEST_LOG_FACTOR)
    # The bracket doubles at each step, and so covers every allowed factor within these.
    bracket = elementwise.bracket_root(excess, start - 0.3, start + 0.3, args=(details,), maxiter=9)
    found = np.flatnonzero(bracket.success)
    factors = np.full(targets.size, np.inf)
    if found.size:
        low, high = (end[found] for end in bracket.bracket)
        root = elementwise.find_root(excess, (low, high), args=(details[found],), tolerances={"xatol": 1e-11})
        factors[found] = np.exp(root.x)
    return factors
