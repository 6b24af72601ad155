"""Warns where the RAOs of the rigid and the flexible hull cannot be those of one ship."""

import math
from typing import NamedTuple

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.plausible import Usual
from hullfatigue_server.calls.types import Flags, Floats, Indices
from hullfatigue_server.methods import waves
from hullfatigue_server.methods.constants import KNOT_M_S
from hullfatigue_server.methods.spectral.calculation.encounter import encounter_frequencies
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure
from hullfatigue_server.methods.spectral.calculation.rao import Rao

_HEAD, _OBLIQUE, _FOLLOWING = -1.0, -0.5, 1.0  # cosines of the heading
_LAST = slice(-1, None)
_LOWEST_RESONANCE_RAD_S = 1.0
_LOW_BAND_SHARE = 0.2  # of the rigid peak, from where the two hulls are compared
_LARGEST_MISMATCH = 1.05
_LEAST_SPEED_KNOTS = 3.0  # below this, head and following seas meet the resonance alike


class Resonance(NamedTuple):
    """Of each detail at one heading."""

    found: Flags
    excess_mpa: Floats  # of the flexible amplitude over the rigid one
    wave_rad_s: Floats
    encounter_rad_s: Floats
    step_rad_s: Floats  # of the encounter frequency there


def compare_hulls(call: Call, rigids: list[Exposure], flexibles: list[Exposure], natural: Usual) -> None:
    """For the exposures of one condition. `natural` is where the 2-node mode of such a ship may lie."""
    first: Resonance | None = None
    for rigid, flexible in _distinct(rigids, flexibles):
        _compare_moduli(call, rigid.rao, flexible.rao)
        head = _head_sea_resonance(call, rigid, flexible)
        if rigid.speed_knots == flexible.speed_knots:
            _compare_in_long_waves(call, rigid, flexible, head)
        _check_heading_convention(call, rigid, flexible, head)
        first = first or head
        _check_frequencies(call, flexible.rao, [head, _resonance(call, rigid, flexible, _OBLIQUE), first], natural)


def check_band(call: Call, rigids: list[Exposure], flexibles: list[Exposure]) -> None:
    """For RAOs that are known to be of one ship, at frequencies that the caller chose."""
    for rigid, flexible in _distinct(rigids, flexibles):
        _head_sea_resonance(call, rigid, flexible)


def _head_sea_resonance(call: Call, rigid: Exposure, flexible: Exposure) -> Resonance:
    should_ring = flexible.rao.qtf is None and _reaches_springing(call, rigid, flexible)
    head = _resonance(call, rigid, flexible, _HEAD)
    if should_ring and not head.found.any():
        message = (
            "The flexible RAO has no whole resonance peak in bow seas. Check that its frequencies go past the "
            "peak, and that 180 degrees is a head sea."
        )
        call.warn_of_every_detail("no-resonance", message, place=flexible.rao.place)
    return head


def _distinct(rigids: list[Exposure], flexibles: list[Exposure]) -> list[tuple[Exposure, Exposure]]:
    """A route has the same RAOs in many seas. Of those, this takes the ones that are most from ahead."""
    pairs: dict[tuple[str, str], list[tuple[Exposure, Exposure]]] = {}
    for rigid, flexible in zip(rigids, flexibles, strict=True):
        pairs.setdefault((rigid.rao.place, flexible.rao.place), []).append((rigid, flexible))
    return [min(same, key=lambda pair: _least_cosine(pair[1])) for same in pairs.values()]


def _least_cosine(exposure: Exposure) -> float:
    return float(np.cos(np.radians(exposure.plan.spreading.main_headings_deg)).min())


def _compare_moduli(call: Call, rigid: Rao, flexible: Rao) -> None:
    if rigid.mpa_per_unit is not None and flexible.mpa_per_unit is not None:
        message = "The flexible and the rigid RAO differ in section modulus. 5/5 asks for the same in both."
        differs = ~np.isclose(rigid.mpa_per_unit, flexible.mpa_per_unit, atol=0)
        call.warn("section-modulus-differs", message, differs, place=flexible.place)


def _reaches_springing(call: Call, rigid: Exposure, flexible: Exposure) -> bool:
    path = flexible.rao.place
    if _shape(rigid.rao) == _shape(flexible.rao):
        message = "The flexible RAO repeats the rigid one, so the factor is not that of springing."
        call.warn("raos-identical", message, _are_identical(call, rigid.rao, flexible.rao), place=path)
    highest_rad_s = np.abs(encounter_frequencies(flexible, flexible.plan.frequencies_rad_s)).max()
    if highest_rad_s <= flexible.options.wave_band_limit_rad_s:
        message = "The flexible RAO ends below the springing band. Extend it past the hull girder's frequency."
        call.warn("springing-band-empty", message, place=f"{path} (encounter frequency {highest_rad_s:.3g} rad/s)")
    return bool(highest_rad_s > flexible.options.wave_band_limit_rad_s)


def _shape(rao: Rao) -> tuple[int, int]:
    return rao.grid.headings_deg.size, rao.grid.frequencies_rad_s.size


def _are_identical(call: Call, rigid: Rao, flexible: Rao) -> Flags:
    """Whole RAOs are compared only where their last points agree, which spares a pass over them all."""
    first, second = (rao.amplitudes(call, slice(None), _LAST, _LAST).ravel() for rao in (rigid, flexible))
    same: Flags = first == second
    suspects = np.flatnonzero(same)
    for block in call.blocks(suspects.size, math.prod(_shape(rigid))):
        first, second = (rao.amplitudes(call, suspects[block]) for rao in (rigid, flexible))
        same[suspects[block]] = (first == second).all((1, 2)) & first.any((1, 2))
    return same


def _nearest_heading_deg(rao: Rao, cosine: float) -> float:
    return float(rao.grid.headings_deg[np.abs(np.cos(np.radians(rao.grid.headings_deg)) - cosine).argmin()])


def _encounter_rad_s(exposure: Exposure, heading_deg: float, frequencies_rad_s: Floats) -> Floats:
    speed_m_s, depth_m = exposure.speed_knots * KNOT_M_S, exposure.rao.water_depth_m
    return np.abs(waves.encounter_frequencies(frequencies_rad_s, np.array([heading_deg]), speed_m_s, depth_m)).ravel()


def _stresses_mpa(call: Call, rao: Rao, details: slice, heading_deg: float, points: int | None = None) -> Floats:
    """At the RAO's nearest heading, as [detail, frequency], for its first `points` or all."""
    row = np.cos(np.radians(rao.grid.headings_deg - heading_deg)).argmax()
    values: Floats = rao.amplitudes(call, details, slice(row, row + 1), slice(points))[:, 0]
    return values if rao.mpa_per_unit is None else values * rao.mpa_per_unit[details, None]


def _positions(rao: Rao, frequencies_rad_s: Floats) -> tuple[Indices, Floats]:
    """The RAO's point below each frequency, and how far on it lies. Beyond its ends the RAO keeps its value."""
    own_rad_s = rao.grid.frequencies_rad_s
    position = np.interp(frequencies_rad_s, own_rad_s, np.arange(own_rad_s.size))
    below = np.minimum(position.astype(np.int64), own_rad_s.size - 2)
    return below, position - below


def _interpolated_mpa(call: Call, rao: Rao, details: slice, heading_deg: float, frequencies_rad_s: Floats) -> Floats:
    """As [frequency, detail], which NumPy reduces far faster over few frequencies."""
    below, towards_next = _positions(rao, frequencies_rad_s)
    values = np.ascontiguousarray(_stresses_mpa(call, rao, details, heading_deg, below.max() + 2).T)
    return np.asarray(values[below] * (1 - towards_next[:, None]) + values[below + 1] * towards_next[:, None])


def _resonance(call: Call, rigid: Exposure, flexible: Exposure, cosine: float) -> Resonance:
    heading_deg, wave_rad_s = _nearest_heading_deg(flexible.rao, cosine), flexible.rao.grid.frequencies_rad_s
    encounter_rad_s = _encounter_rad_s(flexible, heading_deg, wave_rad_s)
    # A wave peak that the hull amplifies a little must not hide the resonance.
    weights = encounter_rad_s * (encounter_rad_s >= _LOWEST_RESONANCE_RAD_S) if cosine < 0 else np.ones_like(wave_rad_s)
    count, positions = flexible.rao.count, _positions(rigid.rao, wave_rad_s)
    peaks, found, excess_mpa = np.empty(count, int), np.empty(count, bool), np.empty(count)
    for block in call.blocks(count, 4 * wave_rad_s.size):
        still, ringing = (_stresses_mpa(call, exposure.rao, block, heading_deg) for exposure in (rigid, flexible))
        peaks[block], excess_mpa[block], found[block] = _core.find_resonances(still, ringing, *positions, weights)
    steps_rad_s = np.abs(np.gradient(encounter_rad_s))
    return Resonance(found, excess_mpa, wave_rad_s[peaks], encounter_rad_s[peaks], steps_rad_s[peaks])


def _compare_in_long_waves(call: Call, rigid: Exposure, flexible: Exposure, head: Resonance) -> None:
    """Up to the rigid peak, the hulls differ by no more than the amplification of a spring below its resonance."""
    heading_deg = _nearest_heading_deg(flexible.rao, _HEAD)
    if abs(np.cos(np.radians(_nearest_heading_deg(rigid.rao, _HEAD) - heading_deg)) - 1) > 1e-6:
        return
    limit_rad_s, grids = (
        flexible.options.wave_band_limit_rad_s,
        [exposure.rao.grid.frequencies_rad_s for exposure in (rigid, flexible)],
    )
    lowest_rad_s, highest_rad_s = max(grid[0] for grid in grids), min(grid[-1] for grid in grids)
    shared = [grid[(lowest_rad_s <= grid) & (grid <= highest_rad_s)] for grid in grids]
    # At the points of the coarser grid, where interpolation errs least.
    wave_rad_s = min(
        (grid[_encounter_rad_s(flexible, heading_deg, grid) <= limit_rad_s / 2] for grid in shared), key=len
    )
    if not wave_rad_s.size:
        return
    encounter_rad_s = _encounter_rad_s(flexible, heading_deg, wave_rad_s)
    natural_rad_s = np.maximum(np.where(head.found, head.encounter_rad_s, 0), limit_rad_s)
    differs = np.empty(flexible.rao.count, bool)
    for block in call.blocks(differs.size, 8 * wave_rad_s.size):
        still, ringing = (
            _interpolated_mpa(call, exposure.rao, block, heading_deg, wave_rad_s) for exposure in (rigid, flexible)
        )
        rising = np.arange(wave_rad_s.size)[:, None] <= still.argmax(axis=0)
        used = rising & (still >= _LOW_BAND_SHARE * still.max(axis=0))
        unamplified = ringing * (1 - (encounter_rad_s[:, None] / natural_rad_s[block]) ** 2)
        above, below = unamplified > still * _LARGEST_MISMATCH, ringing < still / _LARGEST_MISMATCH
        longest = used & (np.arange(wave_rad_s.size)[:, None] <= used.argmax(axis=0) + 1)  # which amplify least
        differs[block] = (above | ~used).all(axis=0) | (below | ~longest).all(axis=0)
    message = (
        "In long waves, where the hull hardly vibrates, the flexible RAO is over 5 % off the rigid one. "
        "Check that both have the same units, factors, loading and kind of frequency."
    )
    call.warn("raos-disagree", message, differs, place=flexible.rao.place)


def _check_heading_convention(call: Call, rigid: Exposure, flexible: Exposure, head: Resonance) -> None:
    """Under way, head seas meet the resonance with longer waves than following seas do, and so excite it more."""
    has_stern_seas = np.cos(np.radians(_nearest_heading_deg(flexible.rao, _FOLLOWING))) > 0.8
    if has_stern_seas and flexible.speed_knots >= _LEAST_SPEED_KNOTS:
        stern = _resonance(call, rigid, flexible, _FOLLOWING)
        message = "The hull springs far more at 0 degrees than at 180. Here 0 is a following sea; check the headings."
        is_reversed = stern.found & (stern.excess_mpa > 2 * np.maximum(head.excess_mpa, 0))
        call.warn("headings-reversed", message, is_reversed, place=flexible.rao.place)


def _check_frequencies(call: Call, flexible: Rao, resonances: list[Resonance], natural: Usual) -> None:
    """The hull rings at one encounter frequency, which is another wave frequency at each speed and heading."""
    first, doubtful = resonances[0], resonances[0].found & natural.excludes(resonances[0].encounter_rad_s)
    for other in resonances[1:]:
        resolution_rad_s = 2 * np.maximum(first.step_rad_s, other.step_rad_s) + 0.05 * first.encounter_rad_s
        apart = np.abs(first.encounter_rad_s - other.encounter_rad_s) > resolution_rad_s
        doubtful |= first.found & other.found & apart & np.isclose(first.wave_rad_s, other.wave_rad_s, rtol=0.02)
    message = (
        "The resonance is not at one encounter frequency that such a ship could have. Check that the RAOs are over "
        "wave frequency in rad/s, not encounter frequency, and check their speeds."
    )
    call.warn("resonance-misplaced", message, doubtful, place=flexible.place)
