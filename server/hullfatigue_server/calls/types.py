import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]


def any_by_detail(flags: Flags) -> Flags:
    """For flags whose first axis is the detail."""
    return np.asarray(flags.reshape(len(flags), -1).any(axis=1))
