"""How much one request may ask for."""

import math
from dataclasses import dataclass

from hullfatigue_server.calls.errors import LimitError


@dataclass(frozen=True)
class Limits:
    """A server sets each from its setting of the same name."""

    max_operations: float = math.inf  # floating-point operations, as estimated beforehand
    max_response_values: float = math.inf
    max_working_bytes: float = math.inf  # of its spectral plans, damage tables and long lists
    max_residue_points: float = math.inf  # rainflow reversals left open, which a stream or a state must hold


NO_LIMITS = Limits()

# A request that reserves more, which is several milliseconds of work, is a bulk call.
BULK_OPERATIONS = 1e8
BULK_RESPONSE_VALUES = 1e5
# One that reserves more than this, which is a few seconds of work or 24 MB of results, is a long call too.
LONG_OPERATIONS = 5e10
LONG_RESPONSE_VALUES = 3e6

# These bound what the caches hold, and so apply within a process too.
GRID_LIMITS = {
    "max_frequencies": 4000,
    "max_headings": 721,
    "max_rao_points": 200_000,
    "max_qtf_frequencies": 250,
    "max_qtf_points": 500_000,
    "max_wave_heights": 200,
    "max_wave_periods": 128,
    "max_two_peaked_sea_states": 1000,
    "max_wave_directions": 72,
    "max_loads": 10_000,
    "max_sn_segments": 16,
    "max_stations": 2000,
    "max_section_points": 200,
    "max_mass_blocks": 10_000,
}


def require_within(limit: str, needed: int) -> None:
    if needed > GRID_LIMITS[limit]:
        raise LimitError(limit, GRID_LIMITS[limit], needed, "use a coarser grid")
