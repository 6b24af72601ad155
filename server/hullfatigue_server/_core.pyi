import enum
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]
_Indices = NDArray[np.int64]
_Amplitudes = NDArray[np.float64] | NDArray[np.float32]

__version__: str

class CancelledError(Exception): ...

class Execution:
    def __init__(self, threads: int) -> None: ...
    def cancel(self) -> None: ...
    def raise_if_cancelled(self) -> None: ...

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
    curve: SnCurve, scales_mpa: _Floats, shapes: _Floats, execution: Execution, /
) -> _Floats: ...

class Fault(enum.IntEnum):
    INVALID = 0
    TRUNCATED = 1
    UNRESOLVED = 2
    SPIKE = 3

class RaoScreen:
    def __init__(
        self, weights: _Floats, end_weights: _Floats, suspects: _Indices, positions: _Floats, remove_spikes: bool, /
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

class DamageTable:
    def __init__(self, curve: SnCurve, hs_m: _Floats, probabilities: _Floats, /) -> None: ...

def spectral_moments(
    plan: MomentPlan, amplitudes: _Amplitudes, rows: _Indices | None, with_mean_squares: bool, execution: Execution, /
) -> tuple[_Floats, _Floats, _Indices | None]:
    """Moments, mean squares, and findings as rows of (detail, fault, point)."""

def spectral_damage(
    plan: MomentPlan,
    amplitudes: _Amplitudes,
    rows: _Indices | None,
    tables: Sequence[DamageTable],
    table_indices: _Indices | None,
    stress_factors: _Floats,
    with_breakdown: bool,
    execution: Execution,
    /,
) -> tuple[_Floats, tuple[_Floats, _Floats] | None, _Indices | None]:
    """Damage per second, the same by sea state and by heading, and findings."""
