"""The built-in data, each entry with its source. The messages are shared: copy one before changing it."""

import csv
import tomllib
from functools import cache
from pathlib import Path

import numpy as np

from hullfatigue import arrays
from hullfatigue.v1.sn_curve_pb2 import SnCurve, SnSegment
from hullfatigue.v1.waves_pb2 import Scatter

DATA = Path(__file__).with_name("data")


@cache
def sn_curves() -> dict[str, SnCurve]:
    with (DATA / "sn-curves.csv").open(newline="", encoding="utf-8") as file:
        return {row["id"]: _sn_curve(row) for row in csv.DictReader(file)}


def _sn_curve(row: dict[str, str]) -> SnCurve:
    def number(column: str) -> float | None:
        return float(row[column]) if row[column] else None

    first = SnSegment(slope=number("m1"), log_a=number("log_a1"), knee_cycles=number("knee_cycles"))
    second = SnSegment(slope=number("m2"), log_a=number("log_a2"))
    return SnCurve(
        id=row["id"],
        segments=[first, second] if row["m2"] else [first],
        cutoff_cycles=number("cutoff_cycles"),
        reference_thickness_mm=number("reference_thickness_mm"),
        thickness_exponent=number("thickness_exponent"),
        basis=row["basis"],
    )


@cache
def scatters() -> dict[str, Scatter]:
    entries = tomllib.loads((DATA / "scatters.toml").read_text(encoding="utf-8"))
    return {name: _with_table(Scatter(id=name, **fields)) for name, fields in entries.items()}


def _with_table(scatter: Scatter) -> Scatter:
    header, *rows = csv.reader((DATA / f"scatter-{scatter.id}.csv").read_text(encoding="utf-8").splitlines())
    table = np.array(rows, float)
    arrays.write_values(scatter.hs_m, table[:, 0])
    arrays.write_values(scatter.periods_s, np.array(header[1:], float))
    arrays.write_values(scatter.occurrences, table[:, 1:])
    return scatter
