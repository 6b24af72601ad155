"""Strict JSON: an infinite number is null, and a complex one has the keys `real` and `imag`."""

import base64
import json
import math
from typing import Any

import numpy as np

from hullfatigue.results import Result

_VERDICT = {"damage": None, "life_years": None, "passes": None}


def result_json(result: Result) -> str:
    """The per-detail figures as `details`, a list of objects, and the other fields under their own names."""
    rows = result.rows()
    columns = {key: _plain(column) for key, column in rows.figures.items()}
    details = [
        {"name": name, **_VERDICT, **{key: column[index] for key, column in columns.items()}}
        for index, name in enumerate(rows.names)
    ]
    others = {key: value for key, value in rows.others.items() if key != "detail_names"}
    return json.dumps({"details": details, **_plain(others)}, allow_nan=False)


def to_json(value: object) -> str:
    return json.dumps(_plain(value), allow_nan=False)


def _plain(value: Any) -> Any:
    if isinstance(value, complex):
        return {"real": value.real, "imag": value.imag}
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind == "c":
            return _plain(value.tolist())
        return np.where(np.isfinite(value), np.asarray(value, object), np.array(None)).tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    return None if isinstance(value, float) and not math.isfinite(value) else value
