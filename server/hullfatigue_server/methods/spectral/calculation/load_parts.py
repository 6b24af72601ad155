"""How much of a detail's damage each load causes.

Damage is no sum over the loads. But the gains in damage from a small rise of each load do add up, to the gain from a
rise of them all. So the damage is shared out as those gains are, which is Euler's allocation.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.spectral.calculation.loads import LoadSum, SectionalSum
from hullfatigue_server.methods.spectral.calculation.rao import Rao

_STEP = 1e-4  # of the central differences
_OPERATIONS_PER_RAO, _OPERATIONS_PER_VALUE = 1e6, 50  # to set up one more pass


def damage_by_load(
    call: Call, raos: Sequence[Rao], damage: Floats, damage_with: Callable[[Callable[[Rao], Rao]], Floats]
) -> dict[str, Floats]:
    """By the load's name. `damage_with` gives the damage after a change to every RAO."""
    sums = [each for rao in raos if isinstance(each := rao.summed or rao.values, LoadSum | SectionalSum)]
    if len(sums) < len(raos):
        call.note("input-unused", "`include_damage_by_load` plays no part, since not every RAO has loads.")
        return {}
    names = list(dict.fromkeys(name for each in sums for name in each.names))
    sizes = (rao.values.loads.size if isinstance(rao.values, LoadSum) else rao.values.size for rao in raos)
    per_pass = sum(_OPERATIONS_PER_RAO + _OPERATIONS_PER_VALUE * size for size in sizes)
    call.reserve(operations=2 * len(names) * per_pass, response_values=damage.size * len(names))

    def damage_at(name: str, factor: float) -> Floats:
        def scaled(rao: Rao) -> Rao:
            if rao.summed:
                return replace(rao, values=rao.summed.scaled(name, factor).amplitudes(call))
            assert isinstance(rao.values, LoadSum)
            return replace(rao, values=rao.values.scaled(name, factor))

        return damage_with(scaled)

    with call.quietly():
        gains = {name: damage_at(name, 1 + _STEP) - damage_at(name, 1 - _STEP) for name in names}
    whole = sum(gains.values(), np.zeros(damage.size))
    return {name: np.where(whole > 0, gain / whole * damage, 0) for name, gain in gains.items()}
