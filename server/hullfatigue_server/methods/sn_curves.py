"""S-N curves, and the strength of each detail: its curve and its thickness correction."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.v1.sn_curve_pb2 import SnCurve
from hullfatigue_server import _core, catalog
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import THICKNESS_MM, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.errors import unknown
from hullfatigue_server.calls.fields import Fields, detached
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Flags, Floats, Indices

THICKNESS_EXPONENT = between(0, 1)
_THICKNESS_CONSTANTS = {"reference_thickness_mm": THICKNESS_MM, "thickness_exponent": THICKNESS_EXPONENT}
_SLOPE = between(1, 30)
_LOG_A = between(0, 80)
_CYCLES = between(1, 1e20)
_THICKNESS_ADVICE = "In thick plate it may double the damage. Give `thickness_mm`."
_ONE = np.float64(1).tobytes()

# Published constants are rounded, and leave steps of up to 1 % in the cycles at a knee.
_LARGEST_STEP_IN_LOG_CYCLES = math.log10(1.05)


@dataclass(frozen=True, eq=False)
class Curve:
    """Segments from the highest stress down. Ranges below the last do no damage."""

    label: str
    slopes: tuple[float, ...]
    log_a: tuple[float, ...]
    lowest_ranges_mpa: tuple[float, ...]
    reference_thickness_mm: float = math.nan  # NaN where the curve has none
    thickness_exponent: float = math.nan

    @cached_property
    def core(self) -> _core.SnCurve:
        return _core.SnCurve(list(zip(self.slopes, self.log_a, self.lowest_ranges_mpa, strict=True)))

    def range_mpa(self, cycles: float) -> float:
        """The range that gives these cycles to failure, or the cut-off if they are beyond it."""
        for slope, log_a, lowest_mpa in zip(self.slopes, self.log_a, self.lowest_ranges_mpa, strict=True):
            if (range_mpa := math.pow(10, (log_a - math.log10(cycles)) / slope)) >= lowest_mpa:
                return range_mpa
        return self.lowest_ranges_mpa[-1]

    @property
    def is_for_base_metal(self) -> bool:
        """Class B has no weld in any catalog."""
        return self.label.rpartition(":")[2] in ("B", "B1", "B2")

    @cached_property
    def has_step(self) -> bool:
        log_knees = np.log10(self.lowest_ranges_mpa[:-1])
        steps = np.diff(self.log_a) - np.diff(self.slopes) * log_knees
        return bool(np.any(np.abs(steps) > _LARGEST_STEP_IN_LOG_CYCLES))


@cache
def catalog_curve(curve_id: str) -> Curve:
    return _parse_curve(detached(SnCurve(id=curve_id)))


def read_curve(owner: Fields, name: str = "sn_curve") -> Curve:
    curve = owner.cached(name, _parse_curve)
    if curve.has_step:
        message = f"The segments of the S-N curve {curve.label} are over 5 % apart in cycles at a knee. Check log_a."
        owner.call.warn("sn-curve-discontinuous", message)
    return curve


def _parse_curve(curve: Fields) -> Curve:
    if curve.message.id:
        curve = _over_catalog_entry(curve)
    elif not curve.message.segments:
        raise curve.invalid("", "needs an `id` from `hullfatigue catalog`, or `segments`")
    require_within("max_sn_segments", len(curve.message.segments))
    slopes: list[float] = []
    log_a: list[float] = []
    log_lowest: list[float] = []
    *upper, last = curve.children("segments")
    if last.has("knee_cycles"):
        raise last.invalid("knee_cycles", "has no segment after it; add one, or give `cutoff_cycles` for the curve")
    for segment in (*upper, last):
        slope = segment.number("slope", _SLOPE)
        joining = log_a[-1] + (slope - slopes[-1]) * log_lowest[-1] if slopes else None
        slopes.append(slope)
        log_a.append(segment.number("log_a", _LOG_A, joining))
        owner, end = (curve, "cutoff_cycles") if segment is last else (segment, "knee_cycles")
        cycles = owner.number(end, _CYCLES, math.inf if segment is last else None)
        log_lowest.append((log_a[-1] - math.log10(cycles)) / slope)
        if len(slopes) > 1 and log_lowest[-1] >= log_lowest[-2]:
            raise owner.invalid(
                end, f"is {cycles:g}, not past the knee before it; list segments from the highest stress"
            )
    parsed = Curve(
        label=curve.message.id or "given by its segments",
        slopes=tuple(slopes),
        log_a=tuple(log_a),
        lowest_ranges_mpa=tuple(10**value for value in log_lowest),
        reference_thickness_mm=curve.number("reference_thickness_mm", THICKNESS_MM, math.nan),
        thickness_exponent=curve.number("thickness_exponent", THICKNESS_EXPONENT, math.nan),
    )
    curve.compare("The S-N curve's range at 2e6 cycles", parsed.range_mpa(2e6), plausible.FATIGUE_STRENGTH)
    return parsed


def _over_catalog_entry(curve: Fields) -> Fields:
    entry = catalog.sn_curves().get(curve.message.id)
    if entry is None:
        raise curve.invalid("id", f"{unknown(curve.message.id, catalog.sn_curves())}. See `hullfatigue catalog`")
    if curve.message.segments and curve.message.segments != entry.segments:
        raise curve.invalid("segments", "differ from those of the catalog's curve; give `id` or `segments`, not both")
    merged = SnCurve()
    merged.CopyFrom(entry)
    merged.MergeFrom(curve.message)
    del merged.segments[len(entry.segments) :]
    return Fields(merged, curve.call)


@dataclass
class Strength:
    curves: list[Curve]
    curve_indices: Indices | None  # None when all details share the one curve
    thickness_factors: Floats  # on stress; never write to them

    def groups(self) -> Iterator[tuple[Curve, Indices | slice]]:
        """Each curve, with the details that have it."""
        for number, curve in enumerate(self.curves):
            yield curve, slice(None) if self.curve_indices is None else np.flatnonzero(self.curve_indices == number)

    def by_detail(self, value_of_each_curve: Sequence[float]) -> AnyArray:
        values = np.array(value_of_each_curve)
        return values.repeat(self.thickness_factors.size) if self.curve_indices is None else values[self.curve_indices]

    def check_welds(self, call: Call, is_welded: Flags) -> None:
        if any(for_base_metal := [curve.is_for_base_metal for curve in self.curves]):
            message = (
                "A weld has a curve of class B, which is for base metal. Choose the class of the weld, or give `joint` "
                "as free-edge."
            )
            call.warn("inputs-disagree", message, is_welded & self.by_detail(for_base_metal))

    def trace(self, call: Call, *, clause: str = "", condition: str = "", shape: tuple[int, ...] = (-1,)) -> None:
        if not call.tracing:
            return
        knees = [curve.lowest_ranges_mpa[0] for curve in self.curves]
        for symbol, description, values, unit in (
            ("m", "first slope of the S-N curve", self.by_detail([curve.slopes[0] for curve in self.curves]), ""),
            ("log a", "intercept of the first slope", self.by_detail([curve.log_a[0] for curve in self.curves]), ""),
            ("S_q", "range where the first slope ends", self.by_detail(knees), "MPa"),
            ("k_t", "thickness factor on stress", self.thickness_factors, ""),
        ):
            call.trace(symbol, description, values.reshape(shape), unit=unit, clause=clause, condition=condition)
        points = np.column_stack([self.by_detail([c.range_mpa(10.0**n) for c in self.curves]) for n in range(4, 10)])
        points = (points / self.thickness_factors[:, None]).reshape(*shape, points.shape[1])
        description = "S-N curve over k_t, at 1e4, 1e5, ... 1e9 cycles"
        call.trace("S(N)", description, points, unit="MPa", clause=clause, condition=condition)


def read_strength(details: DetailTable, name: str = "sn_curve", default: Curve | None = None) -> Strength:
    """Each detail's curve from the field `name`, and the thickness correction that goes with that curve."""
    common = read_curve(details.request, name) if details.request_gives(name) else default
    own = {index: read_curve(entry, name) for index, entry in details.giving(name)} if details.entries else {}
    if len(own) < details.count and common is None:
        lacking = next(index for index in range(details.count) if index not in own)
        raise details.missing(name, lacking, "is required; `hullfatigue catalog` lists the built-in curves")
    curves = [common] if common and len(own) < details.count else []
    # Ones that take no memory, made several times as fast as by np.broadcast_to.
    strength = Strength(curves, None, np.ndarray(details.count, buffer=_ONE, strides=(0,)))
    if own:
        numbers = {curve: number for number, curve in enumerate(dict.fromkeys([*curves, *own.values()]))}
        strength.curves, strength.curve_indices = list(numbers), np.zeros(details.count, np.int64)
        strength.curve_indices[list(own)] = [numbers[curve] for curve in own.values()]
    # Constants are checked even where they are not used, or the answer would depend on the other details.
    if details.gives("thickness_mm") or (details.entries and any(map(details.gives, _THICKNESS_CONSTANTS))):
        strength.thickness_factors = _thickness_factors(details, strength)
    return strength


def note_missing_thickness(details: DetailTable, strength: Strength, *, names_details: bool = True) -> None:
    """For a rule whose own curves have a thickness correction, and a method that has no verdict to go by."""
    if (lacking := _lack_thickness(details, strength)) is not None and lacking.any():
        message = f"No thickness correction was made for a detail without a thickness. {_THICKNESS_ADVICE}"
        details.request.call.note("thickness-omitted", message, lacking if names_details else None)


def note_thickness_near_limit(details: DetailTable, strength: Strength, damage: Floats, limit: float) -> None:
    """For any other method, where the correction could turn a pass into a failure."""
    lacking = _lack_thickness(details, strength) if _core.any_between(damage, limit / 2, limit) else None
    if lacking is not None and _core.any_between(damage if lacking.all() else damage[lacking], limit / 2, limit):
        message = "A detail passes with over half the damage allowed, and no thickness correction was made for it."
        details.request.call.note("thickness-omitted", f"{message} {_THICKNESS_ADVICE}")


def _lack_thickness(details: DetailTable, strength: Strength) -> Flags | None:
    """The details that have no thickness, and a curve that is weaker in thick plate. None if there can be none."""
    corrects = [curve.reference_thickness_mm > 0 and curve.thickness_exponent != 0 for curve in strength.curves]
    if not any(corrects) or details.request_gives("thickness_mm"):
        return None
    lacking = strength.by_detail(corrects)
    lacking[[index for index, _ in details.giving("thickness_mm")]] = False
    return lacking


def _thickness_factors(details: DetailTable, strength: Strength) -> Floats:
    thickness_mm = details.numbers("thickness_mm", THICKNESS_MM, math.nan)
    constants = []
    for name, allowed in _THICKNESS_CONSTANTS.items():
        given = details.numbers(name, allowed, math.nan)
        values = np.where(np.isnan(given), strength.by_detail([getattr(c, name) for c in strength.curves]), given)
        if (lacking := np.isnan(values) & ~np.isnan(thickness_mm)).any():
            problem = "is required with a thickness, since the S-N curve has none; give it on the detail or the curve"
            raise details.missing(name, int(lacking.argmax()), problem)
        constants.append(values)
        message = f"`{name}` of the details plays no part in this calculation."
        details.request.call.note("input-unused", message, ~np.isnan(given) & np.isnan(thickness_mm))
    reference_mm, exponent = constants
    return np.where(thickness_mm > reference_mm, (thickness_mm / reference_mm) ** exponent, 1.0)
