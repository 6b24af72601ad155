"""The stress spectrum that the structure feels: over encounter frequency, with any second-order part."""

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import waves
from hullfatigue_server.methods.constants import KNOT_M_S
from hullfatigue_server.methods.spectral.legs import Leg
from hullfatigue_server.methods.spectral.lines import Lines, band_edges
from hullfatigue_server.methods.spectral.second_order import read_second_order


def encounter_frequencies(leg: Leg, frequencies_rad_s: Floats) -> Floats:
    """Signed, as [heading that waves come from, frequency]."""
    headings_deg = leg.rao.grid.headings_deg[_heading_weights(leg) > 0]
    speed_m_s = leg.speed_knots * KNOT_M_S
    return waves.encounter_frequencies(frequencies_rad_s, headings_deg, speed_m_s, leg.rao.water_depth_m)


def stress_lines(leg: Leg, details: Indices, hs_m: Floats, columns: Indices) -> Lines:
    """Of some details, each in its own sea state, averaged over the main headings and without the SCF."""
    lines = _linear_lines(leg, details, columns)
    if second_order := read_second_order(leg):
        lines = Lines.joined([lines, second_order.lines(details, columns).scaled(hs_m)])
    return lines.scaled(hs_m if leg.rao.mpa_per_unit is None else hs_m * leg.rao.mpa_per_unit[details])


def _heading_weights(leg: Leg) -> Floats:
    return leg.plan.spreading.probabilities @ leg.plan.spreading.weights


def _linear_lines(leg: Leg, details: Indices, columns: Indices) -> Lines:
    """In the RAO's units at Hs = 1 m."""
    rao, plan, call = leg.rao, leg.plan, leg.rao.fields.call
    frequencies_rad_s, weights = plan.frequencies_rad_s, _heading_weights(leg)
    call.reserve(
        operations=details.size * plan.operations_per_detail,
        response_values=details.size * weights.size * frequencies_rad_s.size,
    )
    rows = details if rao.rows is None else rao.rows[details]
    squares, findings = _core.squared_raos(plan.core, rao.amplitudes, rows, call.execution)
    if findings is not None:
        findings[:, 0] = details[findings[:, 0]]
    leg.report(findings)
    wave_variances_m2 = plan.unit_spectra.T[columns] * waves.trapezoid_weights(frequencies_rad_s)
    variances = np.compress(weights > 0, squares * weights[:, None], axis=1) * wave_variances_m2[:, None]
    edges = encounter_frequencies(leg, band_edges(frequencies_rad_s))
    return Lines.between(encounter_frequencies(leg, frequencies_rad_s), edges[:, :-1], edges[:, 1:], variances)
