"""The built-in data, each entry with its source. The messages are shared: copy one before changing it."""

import csv
import tomllib
from functools import cache
from pathlib import Path

import numpy as np

from hullfatigue import arrays
from hullfatigue.v1.scf_table_pb2 import ScfTable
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


@cache
def scf_tables() -> dict[str, ScfTable]:
    entries = tomllib.loads((DATA / "scf-tables.toml").read_text(encoding="utf-8"))
    tables = {name: ScfTable(id=name, basis=entry.pop("basis")) for name, entry in entries.items()}
    for name, rows in entries.items():
        for hot_spot, factors in rows.items():
            for word, scf in factors.items():
                web_stiffener = "WEB_STIFFENER_" + word.upper().replace("-", "_")
                tables[name].cells.add(hot_spot=int(hot_spot), web_stiffener=web_stiffener, scf=scf)
    return tables
