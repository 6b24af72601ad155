"""Everything that turns an RAO's values into moments, worked out once for a grid, a speed and a climate."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.caches import Cache, Cost
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import waves
from hullfatigue_server.methods.constants import KNOT_M_S
from hullfatigue_server.methods.spectral import headings
from hullfatigue_server.methods.spectral.climate import Climate
from hullfatigue_server.methods.spectral.rao import Grid

UNIT_REMEDY = "Check that its frequencies are in rad/s, not Hz or periods. In those units the damage is far too low."

_NEAR_ZERO_ENCOUNTER_RAD_S = 0.1
# Where a hull's response lands when Hz are read as rad/s. Lower still, sound RAOs may diverge.
_TOO_SLOW_RAD_S = (0.05, 0.2)
_TOO_SLOW_AREA_RATIO = 2.0
_LEAST_SHARE_OF_WAVES = 0.1
_LARGEST_SPECTRUM_ERROR = 0.02
_FREQUENCY_ROUNDING = 1e-12  # keeps a point at the very limit in the wave band


class PlanOptions(NamedTuple):
    main_headings: headings.MainHeadings | None = None
    refinement: int = 1
    remove_spikes: bool = False
    orders: tuple[int, ...] = (0, 2)  # of the moments; damage needs these two first
    high_band_orders: tuple[int, ...] = ()  # of further moments, of the part above the wave band
    wave_band_limit_rad_s: float = np.inf
    estimator: _core.Estimator | None = None  # None for narrow-band damage

    def multipliers(self, encounter_rad_s: Floats) -> Floats:
        """What turns a variance at each of these frequencies into each moment, as [moment, ...]."""
        is_high = encounter_rad_s > self.wave_band_limit_rad_s * (1 + _FREQUENCY_ROUNDING)
        whole = [encounter_rad_s**order for order in self.orders]
        return np.array(whole + [is_high * encounter_rad_s**order for order in self.high_band_orders])


@dataclass(frozen=True, eq=False)
class Plan:
    core: _core.MomentPlan
    operations_per_detail: int
    spreading: headings.Spreading
    frequencies_rad_s: Floats  # refined
    unit_spectra: Floats  # [frequency, period]
    notices: tuple[tuple[str, str], ...]


def _make_plan(
    grid: Grid, speed_knots: float, water_depth_m: float | None, climate: Climate, options: PlanOptions
) -> Plan:
    def encounter_at(frequencies_rad_s: Floats) -> Floats:
        return waves.encounter_frequencies(frequencies_rad_s, grid.headings_deg, speed_knots * KNOT_M_S, water_depth_m)

    spreading = headings.spreading(grid.headings_deg, options.main_headings, climate.spreading_exponent)
    screen = _screen(grid.frequencies_rad_s, encounter_at(grid.frequencies_rad_s), spreading, climate, options)
    frequencies_rad_s, refinement = _refined(grid, options.refinement)
    spectra = waves.unit_spectra(frequencies_rad_s, climate.peaks_rad_s, climate.gamma)
    variances = spectra * waves.trapezoid_weights(frequencies_rad_s)[:, None]
    powers = options.multipliers(np.abs(encounter_at(frequencies_rad_s)))
    core = _core.MomentPlan(screen, refinement, powers, variances, spreading.weights, spreading.probabilities)
    notices = grid_notices(spreading, _spectrum_error(frequencies_rad_s, variances, climate))
    if (
        _variances_off_grid(frequencies_rad_s, climate).sum()
        > (1 - _LEAST_SHARE_OF_WAVES) * climate.importance.sum() / 16
    ):
        message = f"has frequencies that cover under {_LEAST_SHARE_OF_WAVES:.0%} of the wave spectrum's area."
        notices += (("rao-misses-waves", f"{message} {UNIT_REMEDY}"),)
    return Plan(core, core.operations_per_detail, spreading, frequencies_rad_s, spectra, notices)


def _cost(plan: Plan) -> Cost:
    most_bytes = plan.core.size_bytes + plan.unit_spectra.nbytes + plan.spreading.weights.nbytes
    return Cost(operations=1e7 + 50 * most_bytes, most_bytes=most_bytes)


PLANS = Cache(_make_plan, _cost, max_bytes=2**27)


def _refined(grid: Grid, parts: int) -> tuple[Floats, Floats | None]:
    """The frequencies to integrate over, and the matrix that takes a squared RAO to them."""
    given = grid.frequencies_rad_s
    if parts == 1:
        return given, None
    count = (given.size - 1) * parts + 1
    require_within("max_frequencies", count)
    require_within("max_rao_points", count * max(grid.headings_deg.size, given.size // 4))
    from scipy.interpolate import CubicSpline  # noqa: PLC0415 (slow to import)

    refined = np.interp(np.arange(count) / parts, np.arange(given.size), given)
    return refined, CubicSpline(given, np.eye(given.size), axis=1)(refined)


def _variances_off_grid(frequencies_rad_s: Floats, climate: Climate) -> Floats:
    """The long-term wave variance below the grid and above it."""
    below, up_to_end, whole = (
        waves.unit_variance_below(frequency, climate.peaks_rad_s, climate.gamma)
        for frequency in (frequencies_rad_s[0], frequencies_rad_s[-1], np.inf)
    )
    return np.array([below, whole - up_to_end]) @ climate.importance


def _spectrum_error(frequencies_rad_s: Floats, variances: Floats, climate: Climate) -> float:
    """The trapezoid rule's error in the long-term wave variance, as a share of all of it."""
    whole = climate.importance.sum() / 16
    on_grid = whole - _variances_off_grid(frequencies_rad_s, climate).sum()
    return float(abs(variances.sum(axis=0) @ climate.importance - on_grid) / whole) if whole else 0.0


def _screen(
    frequencies_rad_s: Floats,
    encounter_rad_s: Floats,
    spreading: headings.Spreading,
    climate: Climate,
    options: PlanOptions,
) -> _core.RaoScreen:
    spectrum = waves.unit_spectra(frequencies_rad_s, climate.peaks_rad_s, climate.gamma) @ climate.importance
    heading_weights = (spreading.probabilities @ spreading.weights)[:, None]
    by_moment = np.array(
        [np.broadcast_to(heading_weights, encounter_rad_s.shape), heading_weights * encounter_rad_s**2]
    )
    weights = by_moment * spectrum * waves.trapezoid_weights(frequencies_rad_s)
    end_weights = by_moment[:, :, [0, -1]] * _variances_off_grid(frequencies_rad_s, climate)
    suspects, positions = _suspect_points(frequencies_rad_s, encounter_rad_s)
    return _core.RaoScreen(
        weights, end_weights, suspects, positions, options.remove_spikes, _area_weights(frequencies_rad_s)
    )


def _area_weights(frequencies_rad_s: Floats) -> list[float]:
    """Set the area of a squared RAO at frequencies too low for waves against its area above them."""
    signs = np.array([0, 1, -_TOO_SLOW_AREA_RATIO])[np.digitize(frequencies_rad_s, _TOO_SLOW_RAD_S)]
    return list(signs * waves.trapezoid_weights(frequencies_rad_s))


def _suspect_points(frequencies_rad_s: Floats, encounter_rad_s: Floats) -> tuple[Indices, Floats]:
    """Points where the ship nearly rides with the waves, each with its sound neighbours and its place between."""
    count = frequencies_rad_s.size
    suspect = np.abs(encounter_rad_s) < np.minimum(_NEAR_ZERO_ENCOUNTER_RAD_S, frequencies_rad_s / 4)
    index = np.arange(count)
    before = np.maximum.accumulate(np.where(suspect, -1, index), axis=1)
    after = np.minimum.accumulate(np.where(suspect, count, index)[:, ::-1], axis=1)[:, ::-1]
    # At an end of the grid, the one neighbour serves for both.
    before, after = np.where(before < 0, after, before), np.where(after == count, before, after)
    heading, point = np.nonzero(suspect & (before < count))
    before, after = before[heading, point], after[heading, point]
    span = frequencies_rad_s[after] - frequencies_rad_s[before]
    positions = (frequencies_rad_s[point] - frequencies_rad_s[before]) / np.where(span > 0, span, np.inf)
    return (heading[:, None] * count + np.column_stack([point, before, after])).ravel(), positions


def grid_notices(spreading: headings.Spreading, spectrum_error: float = 0) -> tuple[tuple[str, str], ...]:
    notices = []
    if spreading.mirrored:
        message = "covers one side of the ship and was mirrored. That holds only for a response alike on both sides."
        notices.append(("rao-mirrored", message))
    if spreading.coarse:
        notices.append(("rao-headings-coarse", "has headings over 45 degrees apart. Add headings between them."))
    elif spreading.skewed:
        message = "has headings too far apart for this spreading, which turns the sea off its main heading."
        notices.append(("rao-headings-coarse", f"{message} Add headings near the main headings."))
    if spectrum_error > _LARGEST_SPECTRUM_ERROR:
        message = f"has frequency steps so wide that the wave spectrum's area is {spectrum_error:.0%} off."
        notices.append(("rao-unresolved", f"{message} Add frequencies, or set frequency_refinement."))
    return tuple(notices)
