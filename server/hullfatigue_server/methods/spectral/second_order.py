"""The second-order stress from sum and difference QTFs (ABS Guidance Notes on Springing Assessment, 6/2).

Each pair of wave frequencies adds 4 |H|^2 S_i S_j dw_i dw_j to the variance, once as (i, j) and once as (j, i). That
has the form of a linear response with pairs for frequencies, so the same core integrates it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue.v1.spectral_pb2 import SecondOrderSpectra
from hullfatigue_server import _core
from hullfatigue_server.calls.allowed import NON_NEGATIVE
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import GRID_LIMITS, require_within
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import waves
from hullfatigue_server.methods.constants import KNOT_M_S
from hullfatigue_server.methods.spectral import headings
from hullfatigue_server.methods.spectral.legs import Leg
from hullfatigue_server.methods.spectral.lines import Lines, band_edges
from hullfatigue_server.methods.spectral.plan import UNRESOLVED, grid_notices
from hullfatigue_server.methods.spectral.rao import Grid, Rao, read_grid

_UNITS = {"amplitudes_mpa_per_m": "mpa_per_m2", "moments_knm_per_m": "knm_per_m2"}  # by the RAO's response
_SIGNS = {"sum": 1, "difference": -1}
_AXES = 4
_LARGEST_ASYMMETRY = 0.1  # of the largest amplitude
_LARGEST_SPECTRUM_ERROR = 0.05
_OPERATIONS_PER_POINT = 200  # what NumPy takes to read one, or to prepare its weights


class Pairs(NamedTuple):
    """One triangle of the sum QTF, then one of the difference QTF, as far as each is given."""

    first: Indices
    second: Indices
    signs: Indices


@dataclass
class SecondOrder:
    leg: Leg
    fields: Fields
    grid: Grid
    spreading: headings.Spreading
    pairs: Pairs
    amplitudes: Floats  # [row of the RAO, heading, pair]
    wave_variances_m2: Floats  # [frequency, column] at Hs = 1 m

    def moments(self) -> Floats:
        """Those of the leg's options, in the RAO's units, as [detail, moment, main heading, column] at Hs = 1 m."""
        call, rao, climate = self.fields.call, self.leg.rao, self.leg.climate
        encounter_rad_s = np.abs(self._combined(self._encounter(self.grid.frequencies_rad_s)))
        multipliers, weights = self.leg.options.multipliers(encounter_rad_s), self._pair_weights()
        m0_weights = self._heading_weights[:, None] * (weights @ climate.importance)
        screen_weights = np.array([m0_weights, m0_weights * encounter_rad_s**2])
        no_ends = np.zeros((2, len(m0_weights), 2))
        screen = _core.RaoScreen(screen_weights, no_ends, np.empty(0, np.int64), np.empty(0), False, (), ())
        plan = _core.MomentPlan(
            screen, None, multipliers, weights, self.spreading.weights, self.spreading.probabilities
        )
        cells = len(multipliers) * self.spreading.probabilities.size * climate.columns.size
        call.reserve(operations=rao.count * plan.operations_per_detail, response_values=rao.count * cells)
        moments, _, findings = _core.spectral_moments(plan, self.amplitudes, rao.rows, False, call.execution)
        if findings is not None:
            details, faults, _ = findings.T
            if (faults == _core.Fault.INVALID).any():
                raise self.fields.invalid("", "gives a stress too large to work with; check its units")
            call.warn("rao-unresolved", UNRESOLVED, details[faults == _core.Fault.UNRESOLVED], place=self.fields.path)
        return moments

    def lines(self, details: Indices, columns: Indices) -> Lines:
        """Over encounter frequency, in the RAO's units at Hs = 1 m, each detail in its own column of the climate."""
        call, frequencies_rad_s = self.fields.call, self.grid.frequencies_rad_s
        call.reserve(response_values=details.size * self.amplitudes[0].size)
        variances = np.empty((details.size, *self.amplitudes[0].shape))
        for block in call.blocks(details.size, self.amplitudes[0].size):
            variances[block] = self._variances(details[block], columns[block])
        widths_rad_s = np.abs(np.diff(self._encounter(band_edges(frequencies_rad_s))))
        return self._lines(self._encounter(frequencies_rad_s), widths_rad_s, variances)

    def put_spectra(self, spectra: SecondOrderSpectra, stress_factors: Floats) -> None:
        """Over the sums and differences of wave frequency, in the leg's one sea state."""
        call, frequencies_rad_s, count = self.fields.call, self.grid.frequencies_rad_s, stress_factors.size
        highest_rad_s = 2 * frequencies_rad_s[-1]
        widths_rad_s = waves.trapezoid_weights(frequencies_rad_s)
        step_rad_s = max(float(np.median(np.diff(frequencies_rad_s))), highest_rad_s / GRID_LIMITS["max_frequencies"])
        bins = int((highest_rad_s + widths_rad_s.max()) / step_rad_s + 2.5)
        call.reserve(response_values=count * (2 * bins + self.amplitudes[0].size))
        details, columns = np.arange(count), np.zeros(count, np.int64)
        densities, totals = np.empty((len(_SIGNS), count, bins)), np.empty((len(_SIGNS), count))
        for block in call.blocks(count, bins + self.amplitudes[0].size):
            variances = self._variances(details[block], columns[block]).sum(axis=1)
            for part, sign in enumerate(_SIGNS.values()):
                lines = self._lines(frequencies_rad_s, widths_rad_s, variances * (self.pairs.signs == sign))
                lines = lines.scaled(stress_factors[block])
                densities[part, block] = lines.density(step_rad_s, bins)
                totals[part, block] = lines.variances_mpa2.sum(axis=1)
        call.put(spectra.frequencies_rad_s, step_rad_s * np.arange(bins))
        for name, density, total in zip(_SIGNS, densities, totals, strict=True):
            call.put(getattr(spectra, f"{name}_mpa2_s"), density)
            call.put(getattr(spectra, f"{name}_variance_mpa2"), total)

    @property
    def _heading_weights(self) -> Floats:
        return self.spreading.probabilities @ self.spreading.weights

    def _encounter(self, frequencies_rad_s: Floats) -> Floats:
        speed_m_s, depth_m = self.leg.speed_knots * KNOT_M_S, self.leg.rao.water_depth_m
        return waves.encounter_frequencies(frequencies_rad_s, self.grid.headings_deg, speed_m_s, depth_m)

    def _combined(self, frequencies_rad_s: Floats) -> Floats:
        first, second, signs = self.pairs
        return frequencies_rad_s[..., first] + signs * frequencies_rad_s[..., second]

    def _pair_weights(self, columns: Indices | slice = slice(None)) -> Floats:
        """The variance that |H| = 1 gives, as [pair, column]. A pair off the diagonal stands for its mirror too."""
        first, second, _ = self.pairs
        counts = np.where(first == second, 4.0, 8.0)
        variances_m2 = self.wave_variances_m2[:, columns]
        return counts[:, None] * variances_m2[first] * variances_m2[second]

    def _variances(self, details: Indices, columns: Indices) -> Floats:
        """As [detail, heading, pair]."""
        rows = self.leg.rao.rows
        squares = self.amplitudes[details if rows is None else rows[details]] ** 2
        return squares * self._heading_weights[:, None] * self._pair_weights(columns).T[:, None]

    def _lines(self, frequencies_rad_s: Floats, widths_rad_s: Floats, variances: Floats) -> Lines:
        middles = np.abs(self._combined(frequencies_rad_s))
        half_widths = np.maximum(widths_rad_s[..., self.pairs.first], widths_rad_s[..., self.pairs.second]) / 2
        return Lines.between(middles, middles - half_widths, middles + half_widths, variances)


def read_second_order(leg: Leg) -> SecondOrder | None:
    if not leg.rao.fields.has("second_order"):
        return None
    qtf, climate = leg.rao.fields.child("second_order"), leg.climate
    grid = read_grid(qtf)
    frequencies_rad_s = grid.frequencies_rad_s
    points = grid.headings_deg.size * frequencies_rad_s.size**2
    require_within("max_qtf_frequencies", frequencies_rad_s.size)
    require_within("max_qtf_points", points)
    qtf.call.execution.raise_if_cancelled()
    qtf.call.reserve(operations=(len(leg.rao.amplitudes) + climate.columns.size) * points * _OPERATIONS_PER_POINT)
    pairs, amplitudes = _read_parts(qtf, leg.rao, grid)
    try:
        spreading = headings.spreading(grid.headings_deg, leg.options.main_headings, climate.spreading_exponent)
    except BadFieldError as error:
        raise error.within(qtf.path) from None
    for kind in grid_notices(spreading):
        qtf.call.notice(kind, place=qtf.path)
    spectra = waves.unit_spectra(frequencies_rad_s, climate.peaks_rad_s, climate.gamma)
    variances_m2 = spectra * waves.trapezoid_weights(frequencies_rad_s)[:, None]
    covered = 16 * variances_m2.sum(axis=0) @ climate.importance / climate.importance.sum()
    if abs(covered - 1) > _LARGEST_SPECTRUM_ERROR:
        message = "The frequencies do not give the whole area of the wave spectrum. Extend or refine them."
        qtf.call.warn("qtf-incomplete", message, place=f"{qtf.path} ({covered:.0%})")
    return SecondOrder(leg, qtf, grid, spreading, pairs, amplitudes, variances_m2)


def _read_parts(qtf: Fields, rao: Rao, grid: Grid) -> tuple[Pairs, Floats]:
    unit = _UNITS.get(rao.response_field)
    if unit is None:
        raise qtf.invalid("", f"goes with an RAO of {' or '.join(_UNITS)}; leave it out")
    signs = {f"{part}_{unit}": sign for part, sign in _SIGNS.items()}
    given = [name for part in _SIGNS for each in _UNITS.values() if qtf.has(name := f"{part}_{each}")]
    if not given or not signs.keys() >= set(given):
        raise qtf.invalid("", f"needs {' or '.join(signs)}, and no other response, as its RAO has {rao.response_field}")
    first, second = np.triu_indices(grid.frequencies_rad_s.size)
    triangles = [_triangle(qtf, name, len(rao.amplitudes), grid) for name in given]
    pairs = Pairs(
        np.tile(first, len(given)), np.tile(second, len(given)), np.repeat([signs[name] for name in given], first.size)
    )
    return pairs, np.ascontiguousarray(np.concatenate(triangles, axis=-1))


def _triangle(qtf: Fields, name: str, rows: int, grid: Grid) -> Floats:
    """Amplitudes as [row, heading, pair]."""
    values = qtf.unchecked_array(name)
    size = grid.frequencies_rad_s.size
    shape = (rows, grid.headings_deg.size, size, size)
    if values.shape != shape and (rows > 1 or values.shape != shape[1:]):
        problem = f"has shape {list(values.shape)}; give [detail, heading, frequency, frequency], here {list(shape)}"
        raise qtf.invalid(name, problem)
    values = np.abs(values) if values.dtype.kind == "c" else values.astype(float, copy=False)
    NON_NEGATIVE.check_array(values, qtf.path_of(name))
    order = np.arange(size) if grid.frequency_order is None else grid.frequency_order
    first, second = (order[indices] for indices in np.triu_indices(size))
    flat = values.reshape(rows, -1, size * size)
    upper, lower = flat.take(first * size + second, axis=-1), flat.take(second * size + first, axis=-1)
    lopsided = np.abs(upper - lower).max(axis=(1, 2)) > _LARGEST_ASYMMETRY * flat.max(axis=(1, 2))
    if lopsided.any():
        problem = "differs in amplitude between (i, j) and (j, i); fill both triangles, each the mirror of the other"
        raise qtf.invalid(f"{name}[{lopsided.argmax()}]" if values.ndim == _AXES else name, problem)
    return (upper + lower) / 2  # type: ignore[no-any-return]
