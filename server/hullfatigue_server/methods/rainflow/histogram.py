"""Miner damage of ranges that are already counted (ABS 7/3.1)."""

import numpy as np

from hullfatigue.v1.rainflow_pb2 import HistogramDamageResponse
from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.rainflow.miner import Miner
from hullfatigue_server.methods.rainflow.settings import read_names
from hullfatigue_server.methods.sn_curves import note_missing_thickness

EDITION = "Palmgren-Miner sum"

_OPERATIONS_PER_BIN = 100


def assess(request: Fields) -> HistogramDamageResponse:
    call, response = request.call, HistogramDamageResponse()
    ranges_mpa = request.vector("ranges_mpa", NON_NEGATIVE)
    counts = np.atleast_2d(given := request.array("counts", NON_NEGATIVE))
    if counts.shape[1:] != ranges_mpa.shape or not counts.size:
        wanted = f"[{ranges_mpa.size}] or [detail, {ranges_mpa.size}], a count for each of ranges_mpa"
        raise request.invalid("counts", f"has shape {list(given.shape)}; give {wanted} (ranges, not bin edges)")
    call.reserve(operations=counts.size * _OPERATIONS_PER_BIN, response_values=3 * len(counts))
    details = DetailTable(request, len(counts), read_names(request, len(counts)))
    miner = Miner.read(details)
    note_missing_thickness(details, miner.strength, names_details=False)

    damage, cycles, factors = np.empty(len(counts)), counts.sum(axis=1), miner.stress_factors
    for curve, rows in miner.strength.groups():
        per_cycle = _core.damage_of_ranges(curve.core, np.outer(factors[rows], ranges_mpa), call.execution)
        damage[rows] = (counts[rows] * per_cycle).sum(axis=1)

    stress_levels.check_ranges(call, np.where(counts > 0, ranges_mpa, 0).max(axis=1) * miner.scf)
    details.describe(response)
    call.put(response.damage, damage)
    call.put(response.cycles, cycles)
    equivalent_cycles = request.optional_number("equivalent_cycles", POSITIVE) or cycles
    call.put(response.equivalent_range_mpa, miner.equivalent_range_mpa(damage, equivalent_cycles))
    miner.trace(call)
    return call.finish(response, method="histogram-damage", edition=EDITION)
