"""The stress RAOs of details on a hull, from its wave loads in a loading."""

from collections.abc import Iterable, Iterator

import numpy as np

from hullfatigue.v1 import rao_pb2
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FINITE, SECTION_MODULUS_M3
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.hull.calculation.grids import HEADINGS_DEG
from hullfatigue_server.methods.hull.calculation.hydrostatics import Afloat
from hullfatigue_server.methods.hull.calculation.responses import SECTIONAL_LOADS, VERTICAL_MOMENT
from hullfatigue_server.methods.hull.reading.balance import hydrostatics_of
from hullfatigue_server.methods.hull.reading.hulls import POSITION_M, Hull
from hullfatigue_server.methods.hull.reading.theories import HullRequest, LoadedHull
from hullfatigue_server.methods.spectral.calculation.loads import SectionalSum
from hullfatigue_server.methods.spectral.calculation.rao import Rao
from hullfatigue_server.methods.spectral.reading.grids import grid_of
from hullfatigue_server.methods.spectral.reading.raos import RaoEntry
from hullfatigue_server.methods.wave_bending import least_modulus_m3

_MPA_PER_KNM_M3 = 1e-3
_BOTH_SIDES_DEG = np.append(HEADINGS_DEG, 360 - HEADINGS_DEG[-2:0:-1])
_BYTES_PER_CUT_AND_WAVE, _BYTES_PER_ROW_AND_WAVE, _OPERATIONS_PER_STRESS = 200, 16, 300
_CUTS_TIMES_WAVES = 2**19
_AT_AN_END = 0.02  # of the length
_MIDDLING_BLOCK_COEFFICIENT = 0.7


class DetailsOnHull:
    """Details at one place that differ only in their section modulus share a row of each RAO."""

    def __init__(self, given: HullRequest, details: DetailTable) -> None:
        self.given, self.details = given, details
        self._loaded: dict[tuple[str, bool], LoadedHull] = {}
        hull = given.hull
        if given.theory != "closed-form" and not hull.fields.has("neutral_axis_m"):
            raise hull.fields.invalid("neutral_axis_m", "is required for stresses; give its height above the baseline")
        self.x_m = details.numbers(
            "x_m", POSITION_M, hull.aft_x_m + hull.length_m / 2 if given.theory == "closed-form" else None
        )
        if given.theory == "closed-form":
            given.warn_unless_amidships(self.x_m)
        stresses, self._mpa_per_unit = self._read_stresses()
        distinct, rows = np.unique(np.column_stack([self.x_m, stresses]), axis=0, return_inverse=True)
        self._rows = rows.ravel()  # NumPy 2.0.0 gives a column
        self._cuts_x_m, self._cuts = np.unique(distinct[:, 0], return_inverse=True)
        self._stresses = distinct[:, 1:]

    def _read_stresses(self) -> tuple[Floats, Floats]:
        """As [detail, load], and a factor on each detail's."""
        details, has_one_load = self.details, self.given.theory == "closed-form"
        self._moduli_m3 = details.numbers("section_modulus_m3", SECTION_MODULUS_M3, np.nan)
        stresses, has_modulus = np.zeros((details.count, len(SECTIONAL_LOADS))), ~np.isnan(self._moduli_m3)
        stresses[has_modulus, SECTIONAL_LOADS.index(VERTICAL_MOMENT)] = 1
        is_given = has_modulus.copy()
        for index, entry in details.giving("stress_per_load"):
            if has_modulus[index]:
                raise entry.invalid("stress_per_load", "give this or section_modulus_m3, not both")
            per_load = entry.child("stress_per_load")
            for column, load in enumerate(SECTIONAL_LOADS):
                if per_load.has(name := f"{load.name}_mpa_per_{load.unit}"):
                    stresses[index, column], is_given[index] = per_load.number(name, FINITE), True
                    if has_one_load and load is not VERTICAL_MOMENT and stresses[index, column]:
                        raise per_load.invalid(
                            name, "needs strip or panel theory; the closed form has only the vertical moment"
                        )
        if not is_given.all():
            raise details.missing(
                "section_modulus_m3", int(is_given.argmin()), "is required with a loading, or else stress_per_load"
            )
        return stresses, np.where(has_modulus, _MPA_PER_KNM_M3 / self._moduli_m3, 1.0)

    def entries(self, loading: Fields, speeds_knots: Iterable[float], *, flexible: bool) -> list[RaoEntry]:
        """One for each speed."""
        loaded = self._load(loading, flexible=flexible)
        raos = (self._rao(loading, loaded, knots, flexible=flexible) for knots in dict.fromkeys(speeds_knots))
        return [RaoEntry(rao, Fields(rao_pb2.Rao(), loading.call, rao.place)) for rao in raos]

    def _load(self, loading: Fields, *, flexible: bool) -> LoadedHull:
        if (key := (loading.path, flexible)) not in self._loaded:
            if flexible:
                self._loaded[key] = self.given.made_flexible(self._load(loading, flexible=False), loading)
            else:
                self._loaded[key] = self.given.loaded(loading)
                self._check_details(self._loaded[key])
                if afloat := self._loaded[key].afloat:
                    _note_floating_position(self.given.hull, loading, afloat)
        return self._loaded[key]

    def _check_details(self, loaded: LoadedHull) -> None:
        is_outside, where = self.given.outside(self.x_m, loaded)
        if is_outside.any():
            raise self.details.missing("x_m", int(is_outside.argmax()), f"is {self.x_m[is_outside][0]:g}, {where}")
        call, hull = self.details.request.call, self.given.hull
        ratios = self._moduli_m3 / least_modulus_m3(hull.length_m, loaded.breadth_m, _MIDDLING_BLOCK_COEFFICIENT)
        usual = plausible.SECTION_MODULUS_OVER_LEAST
        call.warn(
            "implausible",
            usual.complaint("`section_modulus_m3` over the rules' least amidships"),
            usual.excludes(ratios),
        )
        message = "The detail is at an end of the hull, where the girder's loads vanish. Check the origin of `x_m`."
        call.warn("outside-range", message, np.abs((self.x_m - hull.aft_x_m) / hull.length_m - 0.5) > 0.5 - _AT_AN_END)

    def warn_unless_springing(self) -> None:
        is_vertical = [load.plane == 0 for load in SECTIONAL_LOADS]
        message = "The detail takes no vertical load, so its factor is not that of springing."
        self.details.request.call.warn(
            "raos-identical", message, np.count_nonzero(self._stresses[self._rows][:, is_vertical], axis=1) == 0
        )

    def _rao(self, loading: Fields, loaded: LoadedHull, speed_knots: float, *, flexible: bool) -> Rao:
        request = self.given.request
        frequencies_rad_s = np.unique(
            self.given.frequencies("load_frequencies_rad_s", loaded.theory, speed_knots, HEADINGS_DEG)
        )
        if frequencies_rad_s.size < 2:
            raise request.invalid("load_frequencies_rad_s", "has one value; give enough to cover the response")
        blocks = list(self._sums(loaded, speed_knots, frequencies_rad_s))
        return Rao(
            grid_of(frequencies_rad_s, _BOTH_SIDES_DEG),
            np.concatenate([amplitudes for amplitudes, _ in blocks]),
            f"{loading.path}[{'flexible, ' * flexible}{speed_knots:g} knots]",
            response="",
            rows=self._rows,
            mpa_per_unit=self._mpa_per_unit,
            names=self.details.names,
            speed_knots=speed_knots,
            is_rigid=not flexible,
            has_default_frequencies=not request.has("load_frequencies_rad_s"),
            summed=blocks[0][1],
        )

    def _sums(
        self, loaded: LoadedHull, speed_knots: float, frequencies_rad_s: Floats
    ) -> Iterator[tuple[Floats, SectionalSum | None]]:
        """The amplitudes of the rows, a few cuts at a time. The damage by load needs all at once, and the loads."""
        request, call, waves = self.given.request, self.given.request.call, HEADINGS_DEG.size * frequencies_rad_s.size
        keeps_loads, count = request.message.include_damage_by_load, self._cuts_x_m.size
        step = count if keeps_loads else max(_CUTS_TIMES_WAVES // waves, 1)
        call.reserve(
            operations=_OPERATIONS_PER_STRESS * waves * self._cuts.size,
            working_bytes=waves
            * (_BYTES_PER_CUT_AND_WAVE * count * keeps_loads + _BYTES_PER_ROW_AND_WAVE * self._cuts.size),
            remedy="send the details in parts, or round their x_m so that more of them share one",
        )
        for first in range(0, count, step):
            cuts_x_m, rows = (
                self._cuts_x_m[first : first + step],
                slice(*np.searchsorted(self._cuts, [first, first + step])),
            )
            loads = loaded.theory.respond(call, speed_knots, HEADINGS_DEG, frequencies_rad_s, cuts_x_m).loads
            names, antisymmetric = [load.name for load in loads], [load.plane == 1 for load in loads]
            stresses = self._stresses[rows, [SECTIONAL_LOADS.index(load) for load in loads]]
            summed = SectionalSum(list(loads.values()), names, antisymmetric, self._cuts[rows] - first, stresses)
            yield summed.amplitudes(call), summed if keeps_loads else None


def _note_floating_position(hull: Hull, loading: Fields, ship: Afloat) -> None:
    found = hydrostatics_of(hull, ship)
    draughts = f"{found['aft_draught_m']:.2f} m aft and {found['forward_draught_m']:.2f} m forward"
    place = f"{loading.path} ({found['displacement_t']:.0f} t, {draughts}, GM {found['metacentric_height_m']:.2f} m)"
    loading.call.note(
        "floating-position", "This is how the ship floats. Check it against the loading manual.", place=place
    )
