"""Memory for a list of cycles whose length is known only afterwards."""

from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue_server.calls.call import Call

# NumPy asks for huge pages for an array of twice this size. Up to the first boundary it gets small ones, whose faults
# cost a tenth of the whole count, so a column starts at that boundary.
_HUGE_PAGE_BYTES = 2**21
_ELEMENT_BYTES = 8


class Listing(NamedTuple):
    with_indices: bool
    with_residue: bool


class CycleList:
    """Ranges, means, counts and any indices. Pages that no cycle reaches are never touched, and so take no memory."""

    def __init__(self, call: Call, listing: Listing | None, most_cycles: int) -> None:
        types = [np.float64] * 3 + [np.int64] * 2 * listing.with_indices if listing else []
        call.reserve(response_values=most_cycles * len(types))
        spare = _HUGE_PAGE_BYTES // _ELEMENT_BYTES if most_cycles * _ELEMENT_BYTES >= 2 * _HUGE_PAGE_BYTES else 0
        self._stores: list[AnyArray] = [np.empty(most_cycles + spare, element) for element in types]
        self._starts = [-s.ctypes.data % _HUGE_PAGE_BYTES // _ELEMENT_BYTES if spare else 0 for s in self._stores]

    def columns(self, length: int) -> tuple[AnyArray, ...]:
        return tuple(store[start : start + length] for store, start in zip(self._stores, self._starts, strict=True))

    def shortened(self, length: int) -> tuple[AnyArray, ...]:
        """Gives back the rest of the memory. Columns that were taken before must no longer be used."""
        for store, start in zip(self._stores, self._starts, strict=True):
            store.resize(start + length, refcheck=False)
        return self.columns(length)
