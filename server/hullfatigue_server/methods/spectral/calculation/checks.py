"""Notices of RAOs whose damage cannot be trusted."""

from collections.abc import Sequence

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.spectral.calculation.components import report_discarded
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure
from hullfatigue_server.methods.spectral.calculation.plan import UNIT_REMEDY, UNRESOLVED

_FAULT_WARNINGS = {
    _core.Fault.TOO_SLOW: (
        "rao-misses-waves",
        f"The response is mostly at frequencies too low for ocean waves. {UNIT_REMEDY}",
    ),
    _core.Fault.TRUNCATED: (
        "rao-truncated",
        "The response has not died out at an end of its frequencies, so the damage is too low. Extend their range.",
    ),
    _core.Fault.UNRESOLVED: ("rao-unresolved", UNRESOLVED),
    _core.Fault.VIBRATING: (
        "rao-flexible",
        "The response has a resonance above the wave band, so narrow-band damage is over 5 % off. Use `springing`, or "
        "`spectral` with an `estimator`.",
    ),
}
# The rule's frequencies are sound input, whatever they leave out.
_DEFAULT_FREQUENCY_NOTES = {
    _core.Fault.TRUNCATED: (
        "The default frequencies may lose a few per cent of the damage. `load_frequencies_rad_s` can go higher."
    ),
    _core.Fault.UNRESOLVED: (
        "The default frequency steps may put the damage a few per cent off. `load_frequencies_rad_s` can be finer."
    ),
}


def report_findings(call: Call, exposure: Exposure, findings: Indices | None) -> None:
    """Turn what the core's screen found in the RAO into an error or notices."""
    if findings is None:
        return
    rao = exposure.rao
    details, faults, points = findings.T
    if (faults == _core.Fault.INVALID).any():
        raise rao.refuse_amplitudes()
    for fault, (code, message) in _FAULT_WARNINGS.items():
        if rao.has_default_frequencies and fault in _DEFAULT_FREQUENCY_NOTES:
            call.note(code, _DEFAULT_FREQUENCY_NOTES[fault], details[faults == fault], place=rao.place)
        elif not (rao.is_rigid and fault == _core.Fault.VIBRATING):
            call.warn(code, message, details[faults == fault], place=rao.place)
    if rao.has_components:
        kinds = (_core.Fault.COMPONENTS_IGNORED, _core.Fault.ACROSS_FREE_EDGE, _core.Fault.ALONG_WELD)
        report_discarded(call, rao.place, *(details[faults == fault] for fault in kinds))
    spikes, is_removed = faults == _core.Fault.SPIKE, exposure.options.remove_spikes
    outcome = "It was removed." if is_removed else "It adds false damage; see remove_spikes."
    message = f"The RAO has a spike where the encounter frequency is near zero. {outcome}"
    for point in np.unique(points[spikes]):
        heading, frequency = divmod(point, rao.grid.frequencies_rad_s.size)
        where = f"{rao.grid.headings_deg[heading]:g} degrees, {rao.grid.frequencies_rad_s[frequency]:g} rad/s"
        notice = call.note if is_removed else call.warn
        notice("rao-spike", message, details[spikes & (points == point)], place=f"{rao.place} ({where})")


def check_rao_level(call: Call, exposures: Sequence[Exposure], scf: Floats) -> None:
    """For a method that gives no life to judge the stress by."""
    for exposure in exposures:
        # The first detail mostly settles it, which spares a pass over them all.
        if exposure.rao.largest_mpa_per_m(call, 1) * scf[0] >= plausible.NEGLIGIBLE_RAO_MPA_PER_M:
            return
    if all(
        (exposure.rao.largest_mpa_per_m(call) * scf).max() < plausible.NEGLIGIBLE_RAO_MPA_PER_M
        for exposure in exposures
    ):
        stress_levels.warn_negligible(call)


def check_sea_state_stress(call: Call, exposure: Exposure, scf: Floats, deviations_mpa: Floats) -> None:
    """A calm sea may give next to no stress, so it is the RAO that must not be negligible."""
    stress_levels.check_ranges(call, stress_levels.RANGE_IN_DEVIATIONS * deviations_mpa, may_be_calm=True)
    check_rao_level(call, [exposure], scf)
