"""Miner damage of Weibull-distributed stress ranges, which every rule's simplified method ends in."""

import math

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.search import factor_reaching
from hullfatigue_server.methods.sn_curves import Curve, Strength

WEIBULL_SHAPE = between(0.25, 10)

_OPERATIONS_PER_SEGMENT = 300
_OPERATIONS_PER_SEARCH = 5000  # what SciPy's bookkeeping costs
_SEARCHED_AT_ONCE = 2**14  # bounds its memory
_FAR_ABOVE_ANY_KNEE_MPA = 1e5
_TRACED_CYCLES = np.logspace(0, 8, 9)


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
    if (strength.thickness_factors != 1).any():
        range_mpa = (range_mpa.T * strength.thickness_factors).T
    if strength.curve_indices is None:
        damage = _damage_per_cycle(call, strength.curves[0], range_mpa, shape, exceedance)
    else:
        damage = np.empty(range_mpa.shape)
        shapes, exceedances = (np.broadcast_to(values, damage.shape) for values in (shape, exceedance))
        for curve, rows in strength.groups():
            damage[rows] = _damage_per_cycle(call, curve, range_mpa[rows], shapes[rows], exceedances[rows])
    damage *= cycles
    return damage


def exceeded_ranges_mpa(
    range_mpa: Floats, shape: Floats | float, exceedance: Floats | float, cycles: Floats | float
) -> Floats:
    """The long-term distribution for a trace, on a new last axis. 0 where there are not that many cycles."""
    scale_mpa, shapes, counts = (
        np.asarray(values)[..., None] for values in (weibull_scale_mpa(range_mpa, shape, exceedance), shape, cycles)
    )
    return np.asarray(scale_mpa * np.log(np.maximum(counts / _TRACED_CYCLES, 1)) ** (1 / shapes))


def trace_distribution(call: Call, exceeded_mpa: Floats, *, clause: str, condition: str = "") -> None:
    description = "range exceeded by 1, 10, ... 1e8 cycles"
    call.trace("S(n)", description, exceeded_mpa, unit="MPa", clause=clause, condition=condition)


def permissible_range_mpa(
    call: Call, strength: Strength, shape: Floats, exceedance: Floats, damage_per_cycle: Floats
) -> Floats:
    """The inverse of `weibull_damage`, for one value a detail in each argument."""
    call.reserve(operations=shape.size * _OPERATIONS_PER_SEARCH)
    ranges_mpa = np.empty(shape.size)
    for curve, rows in strength.groups():
        indices = np.arange(shape.size)[rows]
        for part in np.array_split(indices, 1 + indices.size // _SEARCHED_AT_ONCE):
            ranges_mpa[part] = _range_reaching(call, curve, shape[part], exceedance[part], damage_per_cycle[part])
    return ranges_mpa / strength.thickness_factors


def _range_reaching(call: Call, curve: Curve, shape: Floats, exceedance: Floats, damage_per_cycle: Floats) -> Floats:
    def damage_at(range_mpa: Floats, subset: Indices) -> Floats:
        return _damage_per_cycle(call, curve, range_mpa, shape[subset], exceedance[subset])

    # The search starts from where the first slope alone would do the damage.
    trial_mpa = np.full(shape.size, _FAR_ABOVE_ANY_KNEE_MPA)
    excess = _damage_per_cycle(call, curve, trial_mpa, shape, exceedance) / damage_per_cycle
    return factor_reaching(damage_at, damage_per_cycle, trial_mpa / excess ** (1 / curve.slopes[0]))


def _damage_per_cycle(
    call: Call, curve: Curve, range_mpa: Floats, shape: Floats | float, exceedance: Floats | float
) -> Floats:
    call.reserve(operations=range_mpa.size * len(curve.slopes) * _OPERATIONS_PER_SEGMENT)
    shapes, exceedances = (_one_or_each(np.asarray(values), range_mpa.shape) for values in (shape, exceedance))
    levels = np.log(-np.log(exceedances))
    damage = _core.weibull_damage_per_cycle(curve.core, range_mpa.ravel(), shapes, call.execution, levels)
    return damage.reshape(range_mpa.shape)


def _one_or_each(values: Floats, shape: tuple[int, ...]) -> Floats:
    spread = np.broadcast_to(values, shape)
    return spread.ravel() if any(spread.strides) else spread.flat[:1]
