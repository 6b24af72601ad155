"""Warns of stress that is negligible in every detail, or far beyond steel in any. Both come from a slip of the unit."""

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Flags, Floats, any_by_detail

# The largest range among about a thousand cycles.
RANGE_IN_DEVIATIONS = 7.5

_ADVICE = "Check the units of the stresses, and every factor on them."


def check_lives(call: Call, life_years: Floats) -> None:
    """For a method with a verdict. The first axis is the detail."""
    if _core.any_between(life_years, -1, plausible.NEGLIGIBLE_STRESS_LIFE_YEARS):
        check_excess(call, life_years)
    else:
        warn_negligible(call)


def check_excess(call: Call, life_years: Floats) -> None:
    if _core.any_between(life_years, -1, plausible.EXCESSIVE_STRESS_LIFE_YEARS):
        _warn_excessive(call, any_by_detail(life_years <= plausible.EXCESSIVE_STRESS_LIFE_YEARS))


def check_ranges(call: Call, largest_range_mpa: Floats, *, may_be_calm: bool = False) -> None:
    """For one record or sea state."""
    largest = largest_range_mpa.max()
    if largest > plausible.EXCESSIVE_RANGE_MPA:
        _warn_excessive(call, np.greater(largest_range_mpa, plausible.EXCESSIVE_RANGE_MPA))
    elif largest < plausible.NEGLIGIBLE_RANGE_MPA and not may_be_calm:
        warn_negligible(call)


def warn_negligible(call: Call) -> None:
    call.warn_of_every_detail("stress-negligible", f"The stress of every detail is negligible. {_ADVICE}")


def _warn_excessive(call: Call, details: Flags) -> None:
    call.warn("stress-excessive", f"The stress is far beyond what steel can carry. {_ADVICE}", details)
