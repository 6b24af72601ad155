"""The part of a hull that is under water, and the flow around its sections."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullfatigue_server import _core
from hullfatigue_server.calls.caches import RecentCache
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.constants import GRAVITY_M_S2
from hullfatigue_server.methods.hull.calculation.offsets import Offsets
from hullfatigue_server.methods.hull.calculation.waterline import SHORTEST_M, Waterline, wet_sections

_LEAST_PANELS = 22  # of a half section
_OVERSHOOTS = (0.02, 0.05)  # of the largest area
# Of a section with n panels: operations are about n^2 (this + the next times n).
_OPERATIONS_PER_PAIR, _OPERATIONS_PER_TRIPLE = 20_000, 500
_BYTES_PER_PANEL, _SCRATCH_BYTES_PER_PAIR = 4500, 700

SECTION_TABLES: RecentCache[_core.SectionTable] = RecentCache(max_bytes=2**27)


class Properties(NamedTuple):
    """Of whole sections, with z from the waterline."""

    area_m2: Floats
    breadth_m: Floats
    area_moment_m3: Floats  # the area times the height of its centroid
    waterline_inertia_m3: Floats  # B^3 / 12


@dataclass(frozen=True, eq=False)
class WetHull:
    offsets: Offsets
    waterline: Waterline
    stations_x_m: Floats  # a knuckle is there twice
    roundness: Floats  # of the spline at each
    segments_m: Floats  # with z from the waterline
    stations: Indices  # of each segment

    @classmethod
    def of(cls, offsets: Offsets, waterline: Waterline) -> "WetHull":
        return cls(offsets, waterline, *wet_sections(offsets, waterline))

    @property
    def station_count(self) -> int:
        return self.stations_x_m.size

    @cached_property
    def at_stations(self) -> Properties:
        """By Green's theorem."""
        y0, z0, y1, z1 = self.segments_m.T
        parts = (
            (y0 + y1) * (z1 - z0),
            2 * (y1 - y0),
            (2 * y0 * z0 + y0 * z1 + y1 * z0 + 2 * y1 * z1) * (z1 - z0) / 3,
            2 * (y1**3 - y0**3) / 3,
        )
        return Properties(*(np.bincount(self.stations, part, self.station_count).astype(float) for part in parts))

    @cached_property
    def smoothness(self) -> float:
        """1 if a cubic spline can follow the areas. Where it overshoots, as at a step, this falls to 0."""
        x_m, areas_m2 = self.stations_x_m, self.at_stations.area_m2
        (between_m2,) = _core.Spline(x_m.tolist(), self.roundness.tolist()).at(areas_m2[None], (x_m[1:] + x_m[:-1]) / 2)
        beyond_m2 = np.abs(between_m2 - (areas_m2[1:] + areas_m2[:-1]) / 2) - np.abs(np.diff(areas_m2)) / 2
        return float(np.interp(np.nan_to_num(beyond_m2.max() / areas_m2.max()), _OVERSHOOTS, (1, 0)))

    def spline(self, origin_m: float = 0) -> _core.Spline:
        return _core.Spline((self.stations_x_m - origin_m).tolist(), (self.smoothness * self.roundness).tolist())

    @cached_property
    def _spline(self) -> _core.Spline:
        return self.spline()

    def along(self, values: Floats, x_m: Floats) -> Floats:
        """From [row, station] to [row, place]."""
        return self._spline.at(values, x_m)

    def at(self, x_m: Floats) -> Properties:
        return Properties(*self.along(np.array(self.at_stations), x_m))

    @cached_property
    def lids(self) -> tuple[Floats, Indices]:
        """The stretches of the waterline inside each section, from outboard, with their stations."""
        ends_m, stations = self.segments_m.reshape(-1, 2), np.repeat(self.stations, 2)
        crossings_m, stations = ends_m[ends_m[:, 1] == 0, 0], stations[ends_m[:, 1] == 0]
        (from_centre,) = np.nonzero(np.bincount(stations) % 2)
        crossings_m, stations = np.append(crossings_m, 0.0 * from_centre), np.append(stations, from_centre)
        order = np.lexsort((crossings_m, stations))
        inner_m, outer_m = crossings_m[order].reshape(-1, 2).T
        is_open, zeros = outer_m - inner_m > SHORTEST_M, np.zeros(inner_m.size)
        return np.column_stack([outer_m, zeros, inner_m, zeros])[is_open], stations[order][::2][is_open]

    def panels(self) -> tuple[Floats, Indices]:
        """The segments in parts, which get shorter towards the waterline, with their stations."""
        starts_m, steps_m = self.segments_m[:, :2], self.segments_m[:, 2:] - self.segments_m[:, :2]
        lengths_m = np.hypot(*steps_m.T)
        girths_m = np.bincount(self.stations, lengths_m)
        reached_m = np.cumsum(lengths_m) - (np.cumsum(girths_m) - girths_m)[self.stations]
        shares = np.clip(np.array([reached_m - lengths_m, reached_m]) / girths_m[self.stations], 0, 1)
        first, last = np.arcsin(shares)
        parts = np.ceil((last - first) / (np.pi / 2) * _LEAST_PANELS - 1e-6).clip(1).astype(int)
        owners = np.repeat(np.arange(parts.size), parts)
        numbers = np.arange(owners.size) - np.repeat(np.cumsum(parts) - parts, parts)
        inner = np.sin(first[owners] + (last - first)[owners] * numbers / parts[owners])
        inner = np.where(numbers > 0, (inner - shares[0, owners]) / (shares[1] - shares[0])[owners], 0)
        from_m = starts_m[owners] + inner[:, None] * steps_m[owners]
        to_m = np.where((numbers == parts[owners] - 1)[:, None], self.segments_m[owners, 2:], np.roll(from_m, -1, 0))
        return np.hstack([from_m, to_m]), self.stations[owners]

    def section_table(self, call: Call) -> _core.SectionTable:
        """It serves every speed, heading and distribution of mass."""
        key = self.offsets.key, self.waterline
        counts = np.bincount(self.stations) + _LEAST_PANELS + 0.0
        if key not in call.cached:
            call.cached.add(key)
            call.reserve(working_bytes=_BYTES_PER_PANEL * counts.sum() + _SCRATCH_BYTES_PER_PAIR * counts.max() ** 2)

        def solve() -> _core.SectionTable:
            call.reserve(operations=(counts**2 * (_OPERATIONS_PER_PAIR + _OPERATIONS_PER_TRIPLE * counts)).sum())
            length_m = self.offsets.length_m
            return _core.SectionTable(self.station_count, *self.panels(), *self.lids, length_m, call.execution)

        return SECTION_TABLES.get(key, solve, lambda table: table.size_bytes)

    def added_masses(self, table: _core.SectionTable, frequency_rad_s: float, x_m: Floats) -> Floats:
        """Per length and over the density: in heave, in sway, in sway with roll, and in roll."""
        return self.along(table.added_masses(frequency_rad_s**2 / GRAVITY_M_S2).real.T, x_m)
