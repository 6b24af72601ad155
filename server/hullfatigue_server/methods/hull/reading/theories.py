"""Chooses the theory of a request, and sets it up for a loading."""

from dataclasses import dataclass, replace

import numpy as np

from hullfatigue.v1.hull_pb2 import WaveTheory
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import Allowed, between
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import require_within
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.methods.constants import GRAVITY_M_S2, KNOT_M_S
from hullfatigue_server.methods.hull.calculation import vibration
from hullfatigue_server.methods.hull.calculation.cells import Cells
from hullfatigue_server.methods.hull.calculation.closed_form import ClosedForm
from hullfatigue_server.methods.hull.calculation.grids import Resonance
from hullfatigue_server.methods.hull.calculation.hydrostatics import Afloat
from hullfatigue_server.methods.hull.calculation.panels.flow import capytaine
from hullfatigue_server.methods.hull.calculation.panels.theory import Panels
from hullfatigue_server.methods.hull.calculation.responses import Theory
from hullfatigue_server.methods.hull.calculation.strips import USUAL_ROLL_DAMPING, Flexibility, Strips
from hullfatigue_server.methods.hull.calculation.wet_hull import WetHull
from hullfatigue_server.methods.hull.reading.hulls import POSITION_M, SIZE_M, Hull, read_girder, read_hull
from hullfatigue_server.methods.hull.reading.loadings import read_afloat, read_given_waterline, read_wet_hull
from hullfatigue_server.methods.hull.reading.shape_checks import check_station_count
from hullfatigue_server.methods.particulars import check_natural_frequency

TITLES = {
    "strip": "strip theory of Salvesen, Tuck and Faltinsen",
    "panel": "three-dimensional panel theory",
    "closed-form": "closed form of Jensen, Mansour and Olsen",
}
_DIFFERENCES = (
    "The theories differ. On two container carriers, strips gave 1.5 to 2.1 times the damage of panels, and the "
    "closed form 0.3 to 0.9 times."
)
_FREQUENCY_RAD_S = between(0.01, 30)
_DAMPING_RATIO = Allowed(0.001, 0.5, "from 0.001 to 0.5, as a share of critical and not in per cent")
_ROLL_DAMPING_RATIO = Allowed(0, 1, "from 0 to 1, as a share of critical and not in per cent")
_PANEL_COUNT, _USUAL_PANEL_COUNT, _FEW_PANELS = between(100, 3000), 1000, 400
_FASTEST_FROUDE = 0.4
_AMIDSHIPS = (0.4, 0.65)  # of the length, where IACS UR S11 has the full wave moment


@dataclass(frozen=True, eq=False)
class LoadedHull:
    theory: Theory
    breadth_m: float
    afloat: Afloat | None = None
    strips: Strips | None = None  # which also say how the points of a hull of panels move


@dataclass(frozen=True, eq=False)
class HullRequest:
    """The fields that every request with a hull has."""

    request: Fields
    hull: Hull
    theory: str

    @classmethod
    def of(cls, request: Fields, *, flexible: bool) -> "HullRequest":
        hull = read_hull(request)
        theory = request.choice("theory", "strip" if hull.offsets or flexible else "closed-form")
        if flexible and theory != "strip":
            raise request.invalid("theory", f"is {theory}, which is for a rigid hull; vibration needs strip theory")
        if theory != "closed-form":
            check_station_count(hull.fields, hull.required_offsets(f"{theory} theory"), flexible=flexible)
        if theory == "panel":
            capytaine()
        request.call.note("wave-theory", f"The wave loads are by the {TITLES[theory]}. {_DIFFERENCES}")
        if flexible:
            request.call.note(
                "wave-theory", "Springing is linear here, and its amplitude may be off by a factor of two."
            )
        unused = ("panel_count",) * (theory != "panel") + ("breadth_m", "block_coefficient") * (theory != "closed-form")
        for name in filter(hull.fields.has, unused):
            request.call.note("input-unused", f"`{name}` of the hull plays no part in the {TITLES[theory]}.")
        if hull.fields.message.transom and theory != "strip":
            request.call.note("input-unused", f"`transom` of the hull plays no part in the {TITLES[theory]}.")
        return cls(request, hull, theory)

    @property
    def theory_number(self) -> WaveTheory.ValueType:
        return WaveTheory.Value(f"WAVE_THEORY_{self.theory.upper().replace('-', '_')}")

    def loaded(self, loading: Fields) -> LoadedHull:
        """As a rigid hull."""
        if self.theory == "closed-form":
            return _read_closed_form(self.hull, loading)
        strips = _read_strips(self.hull, loading)
        if self.theory == "strip":
            return LoadedHull(strips, strips.ship.breadth_m, strips.ship, strips)
        count = int(self.hull.fields.number("panel_count", _PANEL_COUNT, _USUAL_PANEL_COUNT))
        panels = Panels(strips, count)
        place = f"{loading.path} ({2 * panels.mesh.rings.size} panels, {panels.highest_resolved_rad_s:.2g} rad/s)"
        loading.call.note("wave-theory", "Above this frequency the waves are too short for the panels.", place=place)
        if count < _FEW_PANELS:
            loading.call.warn("outside-range", f"With under {_FEW_PANELS} panels, the loads may be over 5 % off.")
        return LoadedHull(panels, strips.ship.breadth_m, strips.ship, strips)

    def made_flexible(self, rigid: LoadedHull, loading: Fields) -> LoadedHull:
        assert rigid.strips is not None
        strips, girder, fields = rigid.strips, read_girder(self.hull), self.hull.fields
        if not loading.has("damping_ratio"):
            raise loading.invalid(
                "damping_ratio", "is required for a flexible hull; ABS 5/4 has 0.015 in ballast and 0.03 loaded"
            )
        damping_ratio = loading.number("damping_ratio", _DAMPING_RATIO)
        try:
            modes = vibration.dry_modes(loading.call, strips.ship, girder, strips.neutral_axis_m)
        except BadFieldError as error:
            raise error.within(fields.path_of("girder")) from None
        wet_rad_s = vibration.wet_frequencies(strips.ship, strips.table, modes, strips.neutral_axis_m)
        if not (wet_rad_s > 0).all():
            raise fields.invalid("girder", "gives a hull that does not vibrate in water; check its units")
        check_natural_frequency(loading, wet_rad_s[0], self.hull.length_m)
        fields.compare(
            "The share of shear in the strain energy",
            modes.shear_share,
            plausible.SHEAR_SHARE_OF_STRAIN_ENERGY,
            "girder",
        )
        flexible = replace(strips, flexibility=Flexibility(modes, wet_rad_s, damping_ratio))
        return replace(rigid, theory=flexible, strips=flexible)

    def frequencies(self, name: str, theory: Theory, speed_knots: float, headings_deg: Floats) -> Floats:
        """The request's, or else the default. Warns of a speed that is beyond the theories."""
        if speed_knots * KNOT_M_S > _FASTEST_FROUDE * np.sqrt(GRAVITY_M_S2 * self.hull.length_m):
            message = f"The Froude number is over {_FASTEST_FROUDE}, where these theories of wave loads do not hold."
            self.request.call.warn("outside-range", message)
        if self.request.has(name):
            frequencies_rad_s = self.request.vector(name, _FREQUENCY_RAD_S)
        else:
            frequencies_rad_s = theory.default_frequencies(speed_knots, headings_deg)
        require_within("max_frequencies", frequencies_rad_s.size)
        require_within("max_rao_points", frequencies_rad_s.size * headings_deg.size)
        return frequencies_rad_s

    def outside(self, x_m: Floats, loaded: LoadedHull) -> tuple[Flags, str]:
        """Marks the places that are not on the ship, and says where the ship is."""
        ends_m = [self.hull.aft_x_m, self.hull.fore_x_m]
        ends_m += self.hull.offsets.stations_x_m[[0, -1]].tolist() if self.hull.offsets else []
        ends_m += loaded.afloat.cells.edges_m[[0, -1]].tolist() if loaded.afloat else []
        margin_m = 0.05 * self.hull.length_m  # for an overhang that the offsets leave out
        is_outside = (x_m < min(ends_m) - margin_m) | (x_m > max(ends_m) + margin_m)
        return is_outside, f"outside the ship, which runs from x = {min(ends_m):.6g} to {max(ends_m):.6g} m"

    def warn_unless_amidships(self, x_m: Floats) -> None:
        """For the details of the closed form."""
        shares = (x_m - self.hull.aft_x_m) / self.hull.length_m
        message = "The closed form gives the moment amidships, which is too large outside 0.4 to 0.65 of the length."
        self.request.call.warn("outside-range", message, (shares < _AMIDSHIPS[0]) | (shares > _AMIDSHIPS[1]))


def _read_strips(hull: Hull, loading: Fields) -> Strips:
    ship, fields = read_afloat(hull, loading), hull.fields
    if fields.has("neutral_axis_m"):
        axis_m = fields.number("neutral_axis_m", POSITION_M)
        fields.compare(
            "`neutral_axis_m` over the breadth", axis_m / ship.breadth_m, plausible.NEUTRAL_AXIS_OVER_BREADTH
        )
    else:
        axis_m = float(ship.wet.waterline.at(hull.aft_x_m + hull.length_m / 2))
        fields.call.note(
            "default-assumed", "Moments are taken about the waterline. For stresses, give `neutral_axis_m`."
        )
    damping_ratio = loading.number("roll_damping_ratio", _ROLL_DAMPING_RATIO, USUAL_ROLL_DAMPING)
    table = ship.wet.section_table(loading.call)
    if not 0 < (roll_rad_s := vibration.roll_frequency(ship, table)) < np.inf:
        raise loading.invalid("masses", "gives the ship no inertia in roll; check roll_radius_m")
    return Strips(ship, table, axis_m, fields.message.transom, Resonance(roll_rad_s, damping_ratio))


def _read_closed_form(hull: Hull, loading: Fields) -> LoadedHull:
    afloat = read_afloat(hull, loading) if hull.offsets and loading.has("masses") else None
    wet = afloat.wet if afloat else read_wet_hull(hull, loading) if hull.offsets else None
    waterline = wet.waterline if wet else read_given_waterline(hull, loading)
    if waterline is None:
        raise loading.invalid("draught_m", "is required, since the hull has no offsets")
    if loading.has("masses"):
        loading.call.note("input-unused", "The closed form does not use how the masses are spread.")
    fields, draught_m = hull.fields, float(waterline.at(hull.aft_x_m + hull.length_m / 2))
    breadth_m = fields.number("breadth_m", SIZE_M, float(wet.at_stations.breadth_m.max()) if wet else None)
    length_m = hull.length_m
    if wet and not fields.has("length_m"):
        length_m = float(np.ptp(wet.stations_x_m[wet.at_stations.breadth_m > 1e-6]))
        fields.call.note("default-assumed", "The closed form took the length of the waterline. Give `length_m`.")
    own_block = _volume_m3(wet) / (length_m * breadth_m * draught_m) if wet else None
    block = fields.number("block_coefficient", between(0.1, 1), own_block and min(own_block, 1))
    fields.compare("`length_m` over `breadth_m`", length_m / breadth_m, plausible.LENGTH_OVER_BREADTH)
    loading.compare("The breadth over the draught", breadth_m / draught_m, plausible.BREADTH_OVER_DRAUGHT)
    message = "The closed form could not be checked against its paper. It gave 0.80 to 1.03 of a tank test's moments."
    fields.call.note("formula-unconfirmed", message)
    return LoadedHull(ClosedForm(length_m, breadth_m, draught_m, block, hull.density_t_per_m3), breadth_m, afloat)


def _volume_m3(wet: WetHull) -> float:
    cells = Cells.over(wet.stations_x_m)
    return float(cells.totals(wet.at(cells.edges_m).area_m2).sum())
