"""Miner damage of Weibull-distributed stress ranges, which every rule's simplified method ends in."""

import math

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.sn_curves import Strength

WEIBULL_SHAPE = between(0.25, 10)

_OPERATIONS_PER_SEGMENT = 300


def cycle_rate_hz(length_m: float) -> float:
    """The long-term mean rate of wave-induced stress cycles that the rule books share, 1 / (4 log10 L)."""
    return 1 / (4 * math.log10(length_m))


def weibull_scale_mpa(range_mpa: Floats, shape: Floats | float, exceedance: Floats | float) -> Floats:
    """The scale q of the distribution in which a share `exceedance` of the cycles exceeds `range_mpa`."""
    return np.asarray(range_mpa / (-np.log(exceedance)) ** (1 / shape), float)


def weibull_damage(
    call: Call,
    strength: Strength,
    range_mpa: Floats,
    shape: Floats | float,
    exceedance: Floats | float,
    cycles: Floats | float,
) -> Floats:
    """Damage on each detail's curve, with its thickness factor, in the shape of `range_mpa`: [detail] or [detail, k].

    The other arguments broadcast to that as in NumPy, so one value a detail is [detail, 1] beside [detail, k].
    """
    segments = max(len(curve.slopes) for curve in strength.curves)
    call.charge(operations=range_mpa.size * segments * _OPERATIONS_PER_SEGMENT)
    scales_mpa = (weibull_scale_mpa(range_mpa, shape, exceedance).T * strength.thickness_factors).T
    shapes = np.broadcast_to(shape, range_mpa.shape)
    damage = np.empty(range_mpa.shape)
    for curve, rows in strength.groups():
        own = scales_mpa[rows]
        per_cycle = _core.weibull_damage_per_cycle(curve.core, own.ravel(), shapes[rows].ravel(), call.execution)
        damage[rows] = per_cycle.reshape(own.shape)
    return damage * cycles
