"""A leg is the part of a condition that is sailed at one speed: an RAO, and the wave heights that it holds for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import POSITIVE, SPEED_KNOTS, between
from hullfatigue_server.calls.caches import Cache, Cost
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.sn_curves import Curve, Strength
from hullfatigue_server.methods.spectral.climate import Climate
from hullfatigue_server.methods.spectral.estimators import wide_bands
from hullfatigue_server.methods.spectral.headings import MainHeadings
from hullfatigue_server.methods.spectral.plan import PLANS, UNIT_REMEDY, UNRESOLVED, Plan, PlanOptions
from hullfatigue_server.methods.spectral.rao import Rao

_SAME_SPEED_KNOTS = 0.05  # lets a speed in m/s be rounded
_NEAR_SPEED_KNOTS = 6
_REFINEMENT = between(1, 100)
_OPERATIONS_PER_LOOKUP = 50
_OPERATIONS_PER_SEA_STATE = 600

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


class SpeedStep(NamedTuple):
    up_to_hs_m: float
    speed_knots: float | None  # None for the RAO's own


class Breakdown(NamedTuple):
    by_sea_state: Floats  # [detail, Hs, column of the climate]
    by_heading: Floats  # [detail, main heading]


@dataclass
class Leg:
    rao: Rao
    speed_knots: float
    climate: Climate
    above_hs_m: float
    up_to_hs_m: float
    options: PlanOptions
    plan: Plan

    def damage_rates(self, strength: Strength, scf: Floats, subset: Indices | None = None) -> Floats:
        """Damage per second of the condition. Given a `subset` of the details, `scf` is for those alone."""
        return self._damage(strength, scf, subset, with_breakdown=False)[0]

    def breakdown(self, strength: Strength, scf: Floats) -> Breakdown:
        """The same by its cause, from the direct sum."""
        parts = self._damage(strength, scf, None, with_breakdown=True)[1]
        assert parts is not None
        return Breakdown(*parts)

    def narrow_band(self) -> "Leg":
        """The same leg with no wide-band estimator."""
        options = PlanOptions(self.options.main_headings, self.options.refinement, self.options.remove_spikes)
        return replace(self, options=options, plan=_plan(self.rao, self.speed_knots, self.climate, options))

    def moments(self, *, with_mean_squares: bool = False) -> tuple[Floats, Floats]:
        """Of the RAO's amplitudes, as [detail, order, main heading, column] at Hs = 1 m; and the squared amplitudes
        averaged over the spreading, as [detail, main heading, frequency]."""
        rao, call = self.rao, self.rao.fields.call
        call.reserve(operations=rao.count * self.plan.operations_per_detail)
        moments, squares, findings = _core.spectral_moments(
            self.plan.core, rao.amplitudes, rao.rows, with_mean_squares, call.execution
        )
        self.report(findings)
        return moments, squares

    def _damage(
        self, strength: Strength, scf: Floats, subset: Indices | None, *, with_breakdown: bool
    ) -> tuple[Floats, tuple[Floats, Floats] | None]:
        rao, call = self.rao, self.rao.fields.call
        rows, curve_indices = rao.rows, strength.curve_indices
        factors = (
            strength.thickness_factors if rao.mpa_per_unit is None else strength.thickness_factors * rao.mpa_per_unit
        )
        if subset is not None:
            rows, factors = subset if rows is None else rows[subset], factors[subset]
            curve_indices = None if curve_indices is None else curve_indices[subset]
        per_cell = _OPERATIONS_PER_LOOKUP + with_breakdown * self.climate.hs_m.size * _OPERATIONS_PER_SEA_STATE
        cells = self.plan.spreading.probabilities.size * self.climate.columns.size
        call.reserve(operations=scf.size * (self.plan.operations_per_detail + cells * per_cell))
        tables = [TABLES.get(call, curve, self.climate, self.above_hs_m, self.up_to_hs_m) for curve in strength.curves]
        bands = wide_bands(call, self.options.estimator, strength) if self.options.estimator else None
        rates, parts, findings = _core.spectral_damage(
            self.plan.core,
            rao.amplitudes,
            rows,
            tables,
            curve_indices,
            bands,
            factors * scf,
            with_breakdown,
            call.execution,
        )
        if subset is None:
            self.report(findings)
        return rates, parts

    def report(self, findings: Indices | None) -> None:
        """Turn what the core's screen found in the RAO into an error or notices."""
        if findings is None:
            return
        rao, call = self.rao, self.rao.fields.call
        details, faults, points = findings.T
        if (faults == _core.Fault.INVALID).any():
            raise rao.refuse_amplitudes()
        for fault, (code, message) in _FAULT_WARNINGS.items():
            call.warn(code, message, details[faults == fault], place=rao.fields.path)
        spikes, is_removed = faults == _core.Fault.SPIKE, self.options.remove_spikes
        outcome = "It was removed." if is_removed else "It adds false damage; see remove_spikes."
        message = f"The RAO has a spike where the encounter frequency is near zero. {outcome}"
        for point in np.unique(points[spikes]):
            heading, frequency = divmod(point, rao.grid.frequencies_rad_s.size)
            where = f"{rao.grid.headings_deg[heading]:g} degrees, {rao.grid.frequencies_rad_s[frequency]:g} rad/s"
            notice = call.note if is_removed else call.warn
            notice("rao-spike", message, details[spikes & (points == point)], place=f"{rao.fields.path} ({where})")


def check_rao_level(legs: Sequence[Leg], scf: Floats) -> None:
    """For a method that gives no life to judge the stress by."""
    for leg in legs:
        # The first detail mostly settles it, which spares a pass over them all.
        if leg.rao.largest_mpa_per_m(slice(1)) * scf[0] >= plausible.NEGLIGIBLE_RAO_MPA_PER_M:
            return
    if all((leg.rao.largest_mpa_per_m() * scf).max() < plausible.NEGLIGIBLE_RAO_MPA_PER_M for leg in legs):
        stress_levels.warn_negligible(legs[0].rao.fields.call)


def _damage_table(curve: Curve, climate: Climate, above_hs_m: float, up_to_hs_m: float) -> _core.DamageTable:
    sailed = (above_hs_m < climate.hs_m) & (climate.hs_m <= up_to_hs_m)
    return _core.DamageTable(curve.core, climate.hs_m, climate.probabilities * sailed[:, None])


TABLES = Cache(_damage_table, lambda table: Cost(operations=2e7, most_bytes=table.most_bytes), max_bytes=2**29)


def read_options(
    request: Fields,
    main_headings: MainHeadings | None,
    orders: tuple[int, ...] = (0, 2),
    *,
    finds_vibration: bool = False,
) -> PlanOptions:
    refinement = int(request.number("frequency_refinement", _REFINEMENT, 1))
    return PlanOptions(
        main_headings, refinement, request.message.remove_spikes, orders, finds_vibration=finds_vibration
    )


def read_speeds(condition: Fields, default: Sequence[SpeedStep] = (SpeedStep(math.inf, None),)) -> Sequence[SpeedStep]:
    """The condition's `speed_knots` or `speed_profile`, or else the default."""
    if not getattr(condition.message, "speed_profile", None):
        speed_knots = condition.optional_number("speed_knots", SPEED_KNOTS)
        return default if speed_knots is None else [SpeedStep(math.inf, speed_knots)]
    if condition.has("speed_knots"):
        raise condition.invalid("speed_knots", "give this or speed_profile, not both")
    steps: list[SpeedStep] = []
    entries = condition.children("speed_profile")
    for entry in entries:
        up_to_hs_m = entry.number("up_to_hs_m", POSITIVE, math.inf if entry is entries[-1] else None)
        if steps and up_to_hs_m <= steps[-1].up_to_hs_m:
            raise entry.invalid("up_to_hs_m", f"is {up_to_hs_m:g}; list the steps by rising wave height")
        steps.append(SpeedStep(up_to_hs_m, entry.number("speed_knots", SPEED_KNOTS)))
    return steps


def make_legs(
    condition: Fields,
    raos: list[Rao],
    steps: Sequence[SpeedStep],
    climate: Climate,
    options: PlanOptions,
    *,
    nearest: bool,
) -> list[Leg]:
    """A leg for each step whose wave heights occur. With `nearest`, a speed without an RAO takes the nearest."""
    _require_distinct_speeds(raos)
    if steps[-1].up_to_hs_m < math.inf and climate.probabilities[climate.hs_m > steps[-1].up_to_hs_m].any():
        raise condition.invalid("speed_profile", "ends below the highest seas; leave up_to_hs_m out of its last step")
    legs = []
    above_hs_m = -math.inf
    varies = len(steps) > 1 and len({step.speed_knots for step in steps}) > 1
    for up_to_hs_m, wanted_knots in steps:
        if len(steps) == 1 or climate.probabilities[(above_hs_m < climate.hs_m) & (climate.hs_m <= up_to_hs_m)].any():
            rao, speed_knots = _rao_for(condition, raos, wanted_knots, varies=varies, nearest=nearest)
            legs.append(
                Leg(
                    rao,
                    speed_knots,
                    climate,
                    above_hs_m,
                    up_to_hs_m,
                    options,
                    _plan(rao, speed_knots, climate, options),
                )
            )
        above_hs_m = up_to_hs_m
    return legs


def _plan(rao: Rao, speed_knots: float, climate: Climate, options: PlanOptions) -> Plan:
    try:
        plan = PLANS.get(rao.fields.call, rao.grid, speed_knots, rao.water_depth_m, climate, options)
    except BadFieldError as error:
        raise error.within(rao.fields.path) from None
    for kind in plan.notices:
        # The RAOs of a condition's speeds mostly share their grid, and then are one place.
        rao.fields.call.notice(kind, place=rao.fields.path.rpartition("[")[0])
    return plan


def _require_distinct_speeds(raos: list[Rao]) -> None:
    seen = set()
    for rao in raos if len(raos) > 1 else ():
        if rao.speed_knots is None or rao.speed_knots in seen:
            raise rao.fields.invalid("speed_knots", "must be given, and differ, where there are several RAOs")
        seen.add(rao.speed_knots)


def _rao_for(
    condition: Fields, raos: list[Rao], wanted_knots: float | None, *, varies: bool, nearest: bool
) -> tuple[Rao, float]:
    first = raos[0]
    if wanted_knots is None:
        if first.speed_knots is None or len(raos) > 1:
            raise condition.invalid("speed_knots", "is required, unless there is one RAO and it states its speed")
        return first, first.speed_knots
    if first.speed_knots is None:
        if varies:
            raise first.fields.invalid("speed_knots", "is required with a speed profile; give an RAO for each speed")
        return first, wanted_knots
    by_speed = {rao.speed_knots: rao for rao in raos if rao.speed_knots is not None}
    speed_knots = min(by_speed, key=lambda speed: abs(speed - wanted_knots))
    if abs(speed_knots - wanted_knots) <= _SAME_SPEED_KNOTS:
        return by_speed[speed_knots], wanted_knots
    path = first.fields.path.rpartition("[")[0]
    if not nearest:
        speeds = ", ".join(f"{speed:.4g}" for speed in sorted(by_speed))
        problem = f"has no RAO for {wanted_knots:.4g} knots, only for {speeds}; add one, or set use_nearest_speed"
        raise BadFieldError(path, problem)
    place = f"{path} ({speed_knots:.4g} knots for {wanted_knots:.4g})"
    if abs(speed_knots - wanted_knots) <= _NEAR_SPEED_KNOTS:
        condition.call.note("nearest-speed", "There is no RAO for the speed. The nearest was used.", place=place)
    else:
        message = f"There is no RAO within {_NEAR_SPEED_KNOTS} knots of the speed. The nearest was used."
        condition.call.warn("nearest-speed", message, place=place)
    return by_speed[speed_knots], speed_knots
