"""HDF5, through h5py."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from hullfatigue.files.binary.channel import Channel, as_text, channels_of


@contextmanager
def opened(path: Path) -> Iterator[list[Channel]]:
    with path.open("rb") as stream, h5py.File(stream) as file:
        names: list[str] = []
        file.visit(names.append)
        # MATLAB keeps the contents of cell arrays under "#refs#".
        stored = (file[name] for name in names if not name.startswith("#"))
        yield [channel for each in stored if isinstance(each, h5py.Dataset) for channel in _channels(each)]


def _channels(dataset: Any) -> list[Channel]:
    """One whose data lie in other files is not read."""
    group, _, name = dataset.name.rpartition("/")
    if (
        not dataset.shape
        or dataset.is_virtual
        or dataset.external
        or as_text(dataset.attrs.get("MATLAB_class", "")) == "char"
    ):
        return []
    if fields := dataset.dtype.names:
        plain = [field for field in fields if dataset.dtype[field].kind in "iufS" and field not in ("real", "imag")]
        tables = (
            channels_of(dataset.name, field, "", dataset.shape, dataset.fields(field).__getitem__) for field in plain
        )
        return [channel for table in tables for channel in table]
    if h5py.check_string_dtype(dataset.dtype):
        return channels_of(group, name, "", dataset.shape, dataset.__getitem__)
    unit = next((as_text(dataset.attrs[key]) for key in dataset.attrs if key.lower() in ("unit", "units")), "")
    return channels_of(group, name, unit, dataset.shape, partial(_read, dataset)) if dataset.dtype.kind in "iuf" else []


@np.errstate(over="ignore", invalid="ignore")
def _read(dataset: Any, index: Any) -> Any:
    """With the packing of the CF conventions undone, since a netCDF file may have any name."""
    stored, attributes = dataset[index], dataset.attrs
    codes = [code for key in ("_FillValue", "missing_value") for code in np.ravel(attributes.get(key, []))]
    scale, offset = (
        float(np.ravel(attributes.get(key, unset))[0]) for key, unset in (("scale_factor", 1), ("add_offset", 0))
    )
    return np.where(np.isin(stored, codes), np.nan, stored.astype(float) * scale + offset)
