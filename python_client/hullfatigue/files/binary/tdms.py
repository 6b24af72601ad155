"""National Instruments' TDMS, through npTDMS, which applies each channel's scaling."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from nptdms import TdmsFile

from hullfatigue.files.binary.channel import Channel, as_text, channels_of
from hullfatigue.files.tables.rows import Timing


@contextmanager
def opened(path: Path) -> Iterator[list[Channel]]:
    with path.open("rb") as stream, TdmsFile.open(stream) as file:
        stored = [each for group in file.groups() for each in group.channels() if len(each) and each.dtype.kind != "c"]
        yield [channel for each in stored for channel in _channels(each)]


def _channels(stored: Any) -> list[Channel]:
    unit = as_text(stored.properties.get("unit_string", ""))
    found = channels_of(stored.group_name, stored.name, unit, (len(stored),), lambda index: stored[index[0]])
    return [channel._replace(timing=_timing(stored.properties)) for channel in found]


def _timing(properties: Any) -> Timing | None:
    """Of a waveform. LabVIEW's time 0, in 1904, stands for none."""
    if not 0 < properties.get("wf_increment", 0) < np.inf or properties.get("wf_xunit_string", "s") not in ("s", ""):
        return None
    start = properties.get("wf_start_time")
    start_s = (start - np.datetime64(0, "us")) / np.timedelta64(1, "s") if isinstance(start, np.datetime64) else 0
    offset_s = float(properties.get("wf_start_offset", 0))
    return Timing(float(properties["wf_increment"]), float(start_s + offset_s) if start_s > 0 else None)
