import enum
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Complexes = NDArray[np.complex128]
_Indices = NDArray[np.int64]
_Amplitudes = NDArray[np.float64] | NDArray[np.float32]

__version__: str

class CancelledError(Exception): ...

class Execution:
    def __init__(self, threads: int, main_thread: int | None = None) -> None:
        """Given the id of Python's main thread, work on that thread runs its signal handlers, and so sees Ctrl-C."""

    def cancel(self) -> None: ...
    def raise_if_cancelled(self) -> None: ...

class WireKind(enum.Enum):
    VARINT = 0
    FIXED64 = 1
    FIXED32 = 2
    TEXT = 3
    MESSAGE = 4

class WireScanner:
    def __init__(self, schema: Sequence[dict[int, tuple[WireKind, bool, int]]], /) -> None:
        """For each message type and field number: the kind, whether it is repeated, and a nested type's place."""
    def scan(self, data: bytes, /) -> tuple[bool, int, list[int]]:
        """Whether the bytes are well formed, their entries, and the field numbers down to an unknown field."""

class InstructionSet(enum.Enum):
    PORTABLE = 0
    AVX2 = 1
    AVX512 = 2

def supported_instruction_sets() -> list[InstructionSet]: ...
def active_instruction_set() -> InstructionSet: ...
def use_instruction_set(instruction_set: InstructionSet, /) -> None: ...

class SnCurve:
    def __init__(self, segments: Sequence[tuple[float, float, float]], /) -> None:
        """Each segment is its slope, log10 a and lowest range in MPa, from the highest stress down."""

def weibull_damage_per_cycle(
    curve: SnCurve, ranges_mpa: _Floats, shapes: _Floats, execution: Execution, levels: _Floats | None = None
) -> _Floats:
    """A level is ln(-ln p) of the probability p that a cycle exceeds the range. By default the ranges are scales."""

class Fault(enum.IntEnum):
    INVALID = 0
    TRUNCATED = 1
    UNRESOLVED = 2
    SPIKE = 3
    TOO_SLOW = 4
    VIBRATING = 5
    COMPONENTS_IGNORED = 6
    ACROSS_FREE_EDGE = 7
    ALONG_WELD = 8

class LoadSum:
    def __init__(
        self,
        loads: NDArray[np.complex128],
        stresses_per_load: _Floats,
        weld_normals_rad: _Floats | None,
        free_edges: NDArray[np.bool_] | None,
        /,
    ) -> None:
        """The stresses are [row, component, load]. Three components need the last two arguments, by row."""
    @property
    def operations_per_detail(self) -> int: ...
    def amplitudes(self, rows: _Indices, execution: Execution, /) -> _Floats: ...

_Values = _Amplitudes | LoadSum

class RaoScreen:
    def __init__(
        self,
        weights: _Floats,
        end_weights: _Floats,
        suspects: _Indices,
        positions: _Floats,
        remove_spikes: bool,
        area_weights: Sequence[float],
        high_starts: Sequence[int],
        /,
    ) -> None: ...

class MomentPlan:
    def __init__(
        self,
        screen: RaoScreen,
        refinement: _Floats | None,
        encounter: _Floats,
        waves: _Floats,
        spreading: _Floats,
        heading_probabilities: _Floats,
        /,
    ) -> None: ...
    @property
    def operations_per_detail(self) -> int: ...
    @property
    def size_bytes(self) -> int: ...

class DamageTable:
    def __init__(self, curve: SnCurve, hs_m: _Floats, probabilities: _Floats, /) -> None: ...
    @property
    def most_bytes(self) -> int: ...

class Estimator(enum.Enum):
    NARROW_BAND = 0
    WIRSCHING_LIGHT = 1
    TOVO_BENASCIUTTI = 2
    DIRLIK = 3
    JIAO_MOAN = 4
    ABS_TWO_BAND = 5

class WideBand:
    def __init__(self, estimator: Estimator, slope: float, /) -> None: ...
    @property
    def moments(self) -> int:
        """How many it reads of m0, m2, m4, m1, and the high band's m0, m2, m1, m4."""

def wide_band_factors(wide_band: WideBand, moments: _Floats, execution: Execution, /) -> _Floats:
    """The factor on narrow-band damage, from moments as [moment, spectrum]."""

def squared_raos(
    plan: MomentPlan, values: _Values, rows: _Indices | None, execution: Execution, /
) -> tuple[_Floats, _Indices | None]:
    """Squares as [detail, heading, refined frequency], and findings."""

def one_slope_sums(
    plan: MomentPlan,
    values: _Values,
    rows: _Indices | None,
    second_order_moments: _Floats | None,
    estimators: Sequence[Estimator],
    slopes: Sequence[float],
    curve_indices: _Indices | None,
    stress_factors: _Floats,
    hs_m: Sequence[float],
    weights: _Floats,
    with_sea_states: bool,
    execution: Execution,
    /,
) -> tuple[_Floats, _Floats, _Floats, _Indices | None]:
    """Sums of p lambda omega_0 sigma^m as [detail, estimator], the first's terms by sea state, the wave band's
    weighted m0 and m2 as [detail, 2], and findings."""

def find_resonances(
    rigid: _Floats, flexible: _Floats, below: _Indices, towards_next: _Floats, weights: _Floats, /
) -> tuple[_Indices, _Floats, NDArray[np.bool_]]:
    """For each detail: the point of the largest weighted excess, that excess, and whether it is a whole peak."""

def principal_stress_amplitudes(
    sx: NDArray[np.complex128],
    sy: NDArray[np.complex128] | None,
    txy: NDArray[np.complex128] | None,
    rows: _Indices,
    weld_normals_rad: _Floats,
    free_edges: NDArray[np.bool_],
    execution: Execution,
    /,
) -> tuple[_Floats, NDArray[np.bool_], NDArray[np.bool_]]:
    """Amplitudes, starting with NaN where a component is invalid; which free edges have more than sx; and where the
    stress that does not count is far above the one that does."""

def mean_stress_damage(
    plan: MomentPlan,
    values: _Values,
    rows: _Indices | None,
    hs_m: _Floats,
    probabilities: _Floats,
    curves: Sequence[SnCurve],
    curve_indices: _Indices | None,
    stress_factors: _Floats,
    means_mpa: _Floats,
    compression_factors: _Floats,
    with_breakdown: bool,
    execution: Execution,
    /,
) -> tuple[_Floats, tuple[_Floats, _Floats], _Indices | None]:
    """As spectral_damage. The compressive part of each cycle counts by its detail's factor."""

def spectral_moments(
    plan: MomentPlan, values: _Values, rows: _Indices | None, with_mean_squares: bool, execution: Execution, /
) -> tuple[_Floats, _Floats, _Indices | None]:
    """Moments, mean squares, and findings as rows of (detail, fault, point)."""

def spectral_damage(
    plan: MomentPlan,
    values: _Values,
    rows: _Indices | None,
    tables: Sequence[DamageTable],
    table_indices: _Indices | None,
    wide_bands: Sequence[WideBand] | None,
    stress_factors: _Floats,
    with_breakdown: bool,
    execution: Execution,
    /,
) -> tuple[_Floats, tuple[_Floats, _Floats] | None, _Indices | None]:
    """Damage per second, the same by sea state and by heading, and findings."""

_TermGroup = tuple[_Floats, _Floats, _Floats, _Indices]

def log_damage(
    raos: Sequence[tuple[MomentPlan, _Values, _Indices | None, _Floats, Sequence[_TermGroup]]],
    durations_s: _Floats,
    curves: Sequence[SnCurve],
    curve_indices: _Indices | None,
    wide_bands: Sequence[WideBand] | None,
    execution: Execution,
    /,
) -> tuple[_Floats, list[_Indices | None]]:
    """Damage as [detail, row of the log], and each RAO's findings. An RAO has its rows, stress factors and terms."""

class ResidueTooLongError(Exception):
    """Its text is the number of points."""

class ResidueRule(enum.Enum):
    HALF_CYCLES = 0
    REPEATED = 1
    DISCARDED = 2

class RainflowSettings:
    def __init__(
        self,
        residue: ResidueRule,
        gate_mpa: float,
        split_at_gaps: bool,
        range_edges_mpa: _Floats,
        mean_edges_mpa: _Floats,
        curves: Sequence[SnCurve],
        curve_indices: _Indices,
        stress_factors: _Floats,
        /,
    ) -> None: ...

SUM_DIGITS: int

_Tally = tuple[_Floats, _Floats, _Indices, _Floats, _Floats]

def count_rainflow(
    settings: RainflowSettings,
    earlier: Sequence[tuple[_Floats, _Indices, _Indices, int]],
    samples: _Amplitudes,
    first_index: int,
    closed: _Tally,
    open: _Tally,
    columns: tuple[_Floats | _Indices, ...],
    lists_open: bool,
    keeps_open_points: bool,
    max_residue_points: float,
    execution: Execution,
    /,
) -> tuple[_Floats, _Indices, _Indices]:
    """Stresses and indices of the open points, and four rows over the channels.

    The rows: where its open points end, where its listed cycles end, its missing samples, its refused sample or -1.
    """

def any_between(values: _Floats, low: float, high: float, /) -> bool:
    """Whether a value is above `low` and at most `high`."""

def all_within(values: _Floats, limit: float, /) -> bool:
    """Whether no magnitude is above the limit, or NaN."""

def carry_sums(digits: _Indices, /) -> _Floats:
    """The value of each row of digits, which it brings into their one form."""

def damage_of_ranges(curve: SnCurve, ranges_mpa: _Floats, execution: Execution, /) -> _Floats: ...

class CellUse(enum.Enum):
    SKIPPED = 0
    NUMBER = 1
    STAMP = 2

def read_clean_rows(
    text: str,
    separator: str,
    decimal_mark: str | None,
    uses: Sequence[CellUse],
    fewest_cells: int,
    missing_words: Sequence[str],
    /,
) -> tuple[_Floats, NDArray[np.uint8], int] | None:
    """Numbers as [column, row], stamps as [column, row, byte] and the longest stamp. None if a line is not clean."""

class Spline:
    def __init__(self, knots: Sequence[float], roundness: Sequence[float], /) -> None: ...
    def at(self, values: _Floats, places: _Floats, /) -> _Floats:
        """From [row, knot] to [row, place]."""

class SectionTable:
    def __init__(
        self,
        station_count: int,
        panels: _Floats,
        panel_stations: _Indices,
        lids: _Floats,
        lid_stations: _Indices,
        length_m: float,
        execution: Execution,
        /,
    ) -> None:
        """Panels and lids are rows of y0, z0, y1, z1."""

    @property
    def size_bytes(self) -> int: ...
    def added_masses(self, wave_number_per_m: float, /) -> _Complexes:
        """Over the density, as [station, heave | sway | sway with roll | roll]."""

class Strips:
    def __init__(
        self,
        table: SectionTable,
        stations: Spline,
        edges: object,
        cells: object,
        shapes: object,
        density: float,
        gravity: float,
        /,
    ) -> None:
        """The edges, cells and shapes have an array for each member of those in strips.hpp."""

    def operations_per_wave(self, cuts: int, /) -> int: ...
    def respond(self, waves: object, cuts_x: _Floats, execution: Execution, /) -> tuple[_Complexes, _Complexes]:
        """Motions as [plane, freedom, wave], and loads as [plane, load, cut, wave]."""

    def loads_by_cause(self, waves: object, cuts_x: _Floats, execution: Execution, /) -> _Complexes:
        """Of the wave and each rigid motion, without the ship's own waves: [cause, plane, load, cut, wave]."""
