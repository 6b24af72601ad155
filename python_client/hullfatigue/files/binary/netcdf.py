"""netCDF, through netCDF4, which undoes the packing and marks missing values."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from scipy import io

from hullfatigue.files.binary.channel import Channel, as_text, channels_of

_CLASSIC = (b"CDF\1", b"CDF\2")
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")


@contextmanager
def opened(path: Path) -> Iterator[list[Channel]]:
    with path.open("rb") as stream:
        if stream.read(4) in _CLASSIC:
            # The C library trusts a classic header, and reads zeros from a file that is cut short. SciPy checks both.
            io.netcdf_file(str(path), mmap=True).close()
    # An absolute path cannot be taken for the address of a server.
    with netCDF4.Dataset(path.absolute()) as file:
        yield list(_channels(file, {}))


def _channels(group: Any, above: dict[str, Any]) -> Iterator[Channel]:
    """A group takes the coordinates of its dimensions, such as the time, from the groups above it."""
    dimensions = {name for variable in group.variables.values() for name in variable.dimensions}
    for name, variable in ({name: above[name] for name in above if name in dimensions} | group.variables).items():
        if isinstance(variable.datatype, np.dtype) and variable.datatype.kind in "iuf":
            unit, calendar = as_text(getattr(variable, "units", "")), as_text(getattr(variable, "calendar", "standard"))
            unit = unit if calendar.lower() in _REAL_CALENDARS else unit.partition(" since")[0]
            yield from channels_of(group.path.rstrip("/"), name, unit, variable.shape, variable.__getitem__)
    for inner in group.groups.values():
        yield from _channels(inner, above | group.variables)
