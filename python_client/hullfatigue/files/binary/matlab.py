"""MATLAB's .mat, through SciPy, which loads a file whole. Version 7.3 is read as HDF5."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io

from hullfatigue.files.binary.channel import Channel, channels_of


@contextmanager
def opened(path: Path) -> Iterator[list[Channel]]:
    with warnings.catch_warnings(action="ignore"):  # of variables that are not read
        variables = io.loadmat(str(path), appendmat=False, simplify_cells=True)
    yield list(_channels("", variables))


def _channels(group: str, variables: Mapping[str, Any]) -> Iterator[Channel]:
    """The fields of a struct are a group."""
    for name, value in variables.items():
        if isinstance(value, Mapping):
            yield from _channels(f"{group}/{name}", value)
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and not name.startswith("__"):
            yield from channels_of(group, name, "", value.shape, value.__getitem__)
