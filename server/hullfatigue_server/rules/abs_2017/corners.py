"""The peak stress range at hatch corners, deck-girder connections and the joints of insert plates (A1/5.2)."""

from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import POSITIVE, THICKNESS_MM, Allowed
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats, Indices
from hullfatigue_server.rules.abs_2017 import clause
from hullfatigue_server.rules.abs_2017.contours import SIZE_MM, Contours, read_contours
from hullfatigue_server.rules.abs_2017.insert_plates import least_extents_mm, read_extents_mm

# The rule asks for at least five. These include its five, and come within 0.01 % of the true peak.
_SEARCH_STEPS = np.linspace(0, 1, 241)
_CORNERS_AT_A_TIME = 256
_OPERATIONS_PER_STEP = 200

_FORMULA_INPUTS = ("deck_thickness_mm", "cross_deck_thickness_mm", "cross_deck_width_mm", "hatch_width_mm", "insert")


@dataclass
class Group:
    """Those of the request's `count` details that have one kind of geometry. Arrays have one row for each of them."""

    call: Call
    count: int
    rows: Indices
    geometries: list[Fields]
    thickness_mm: Floats
    longitudinal_mpa: Floats  # f_RG1, [detail, pair]
    cross_deck_mpa: Floats  # f_RG2

    def numbers(self, name: str, allowed: Allowed = POSITIVE, required: Flags | bool = True) -> Floats:
        """With NaN where one that is not required is absent."""
        pairs = zip(self.geometries, np.broadcast_to(required, self.rows.shape), strict=True)
        return np.array([geometry.number(name, allowed, None if needed else np.nan) for geometry, needed in pairs])

    def giving(self, *names: str) -> Flags:
        return np.array([any(map(geometry.has, names)) for geometry in self.geometries])

    def note(self, code: str, text: str, concerned: Flags) -> None:
        self.call.note(code, text, self.rows[concerned])

    def warn(self, code: str, text: str, concerned: Flags) -> None:
        self.call.warn(code, text, self.rows[concerned])

    def trace(self, number: str, *entries: tuple[str, str, Floats, str], where: Flags | slice = slice(None)) -> None:
        """Each entry is a symbol, a description, values and a unit."""
        for symbol, description, values, unit in entries if self.call.tracing else ():
            of_all = np.zeros((self.count, *values.shape[1:]))
            of_all[self.rows[where]] = values[where]
            applies = np.isin(np.arange(self.count), self.rows[where])
            self.call.trace(symbol, description, of_all, unit=unit, clause=clause(number), applies=applies)


def nominal_longitudinal_scf(radius_over_width: Floats) -> Floats:
    """k_s1, whose table is a straight line. Beyond it, the higher of that line and the table's last value."""
    return 2.0 - 0.55 * np.minimum(radius_over_width, 0.5)


def nominal_transverse_scf(radius_over_width: Floats) -> Floats:
    """k_s2 and k_d, likewise."""
    return 2.5 - 1.5 * np.minimum(radius_over_width, 0.5)


def joint_scf(insert_mm: Floats, adjacent_mm: Floats) -> Floats:
    """K_t (A1/5.2.3)."""
    return np.minimum(0.25 * (1 + 3 * insert_mm / adjacent_mm), 1.25)


def hatch_corner_ranges_mpa(group: Group) -> Floats:
    """The largest K_s1 c_L1 f_RG1 + K_s2 c_L2 f_RG2 along the contour (A1/5.2.1)."""
    contours = read_contours(group.geometries)
    places = np.array([geometry.choice("place", "deck") for geometry in group.geometries])
    _check_contours(group, contours, may_be_slender=places != "deck")
    analysed = group.giving("longitudinal_scf", "transverse_scf")
    message = (
        "Where a hatch corner's two SCFs are given, its thicknesses, widths, insert and cut-out play no part, and the "
        "end of a coaming earns no credit."
    )
    for_formula = group.giving(*_FORMULA_INPUTS) | (contours.cutout_mm > 0) | (places == "coaming-end")
    group.note("input-unused", message, analysed & for_formula)
    given = [group.numbers(name, required=analysed) for name in ("longitudinal_scf", "transverse_scf")]
    message = "A hatch corner's SCF is below 1, the least that A1/5.2.1 allows its formulas. It was used as given."
    group.warn("outside-range", message, np.minimum(*given) < 1)
    k_s1, k_s2 = np.where(analysed, given, _hatch_corner_scfs(group, contours, places == "coaming-end", ~analysed))
    peak_mpa, angle_deg = _search(
        group.call, contours, k_s1[:, None] * group.longitudinal_mpa, k_s2[:, None] * group.cross_deck_mpa
    )
    group.trace(
        "5.2.1",
        ("K_s1", "hatch corner's longitudinal SCF", k_s1, ""),
        ("K_s2", "hatch corner's transverse SCF", k_s2, ""),
        ("phi_1", "angle where the search starts", contours.first_angle_deg, "deg"),
        ("phi_2", "angle where the search ends", contours.last_angle_deg, "deg"),
        ("phi", "angle of each pair's peak", angle_deg, "deg"),
        ("c_L1", "longitudinal share at the peak", contours.longitudinal_share(angle_deg.T).T, ""),
        ("c_L2", "transverse share at the peak", contours.transverse_share(angle_deg.T).T, ""),
    )
    return peak_mpa


def _hatch_corner_scfs(group: Group, contours: Contours, coaming_ends: Flags, wanted: Flags) -> Floats:
    """K_s1 and K_s2 by formula, as [2, corner]."""
    t_i = group.thickness_mm
    t_s = group.numbers("deck_thickness_mm", THICKNESS_MM, required=wanted)
    t_c = group.numbers("cross_deck_thickness_mm", THICKNESS_MM, required=wanted)
    w_2 = group.numbers("cross_deck_width_mm", SIZE_MM, wanted)
    b_1 = group.numbers("hatch_width_mm", SIZE_MM, required=False)
    w_1 = np.where(np.isnan(b_1), w_2, 0.1 * b_1)

    _compare_thickness(group, "deck_thickness_mm", np.where(wanted, t_i / t_s, np.nan))
    least_factor = _least_thickness_factor(group, contours, wanted & ((t_i > t_s) | (t_i > t_c)))
    alpha_t1 = np.maximum(np.sqrt(t_s / t_i), least_factor)
    alpha_t2 = np.maximum(np.maximum(6 / (5 + t_i / t_c), 0.85), least_factor)
    c_t = np.where(coaming_ends, 0.8, 1.0)
    alpha_ct = np.where(contours.cutout_mm > 0, 0.5, 1.0)
    k_s1, k_s2 = nominal_longitudinal_scf(contours.r_s1 / w_1), nominal_transverse_scf(contours.r_s2 / w_2)
    _check_table(group, "r_s1/w_1", contours.r_s1 / w_1, wanted)
    _check_table(group, "r_s2/w_2", contours.r_s2 / w_2, wanted)
    group.trace(
        "5.2.1",
        ("r_s1", "radius for longitudinal stress", contours.r_s1, "mm"),
        ("r_s2", "radius for transverse stress", contours.r_s2, "mm"),
        ("r_d", "r_d, or R of a circle, or R1 of an ellipse", contours.r_d, "mm"),
        ("k_s1", "nominal longitudinal SCF", k_s1, ""),
        ("k_s2", "nominal transverse SCF", k_s2, ""),
        ("c_t", "factor for the end of a coaming top", c_t, ""),
        ("alpha_c", "longitudinal factor for a cut-out", contours.cutout_factor, ""),
        ("alpha_ct", "transverse factor for a cut-out", alpha_ct, ""),
        ("alpha_s", "factor for the contour's curvature", contours.curvature_factor, ""),
        ("alpha_t1", "longitudinal factor for the insert", alpha_t1, ""),
        ("alpha_t2", "transverse factor for the insert", alpha_t2, ""),
        where=wanted,
    )
    longitudinal = c_t * alpha_t1 * contours.cutout_factor * contours.curvature_factor * k_s1
    return np.maximum([longitudinal, alpha_ct * alpha_t2 * k_s2], 1.0)


def _search(call: Call, contours: Contours, longitudinal_mpa: Floats, transverse_mpa: Floats) -> tuple[Floats, Floats]:
    """The peak of each pair, and its angle."""
    call.reserve(operations=longitudinal_mpa.size * _SEARCH_STEPS.size * _OPERATIONS_PER_STEP)
    peak_mpa, peak_deg = np.empty((2, *longitudinal_mpa.shape))
    for start in range(0, len(peak_mpa), _CORNERS_AT_A_TIME):
        rows = slice(start, start + _CORNERS_AT_A_TIME)
        some = contours[rows]
        angles_deg = some.first_angle_deg + _SEARCH_STEPS[:, None] * (some.last_angle_deg - some.first_angle_deg)
        ranges_mpa = some.longitudinal_share(angles_deg)[..., None] * longitudinal_mpa[rows]
        ranges_mpa += some.transverse_share(angles_deg)[..., None] * transverse_mpa[rows]
        peak_mpa[rows] = ranges_mpa.max(axis=0)
        peak_deg[rows] = np.take_along_axis(angles_deg.T, ranges_mpa.argmax(axis=0), axis=1)
    return peak_mpa, peak_deg


def girder_connection_ranges_mpa(group: Group) -> Floats:
    """alpha_i K_d1 f_RG1 + K_d2 f_RG2, where K_d1 is 1 (A1/5.2.2)."""
    contours = read_contours(group.geometries)
    _check_contours(group, contours, may_be_slender=True)
    if not (stated := group.giving("symmetrical")).all():
        raise group.geometries[int(stated.argmin())].invalid("symmetrical", "is required; give true or false")
    symmetry_factor = np.where([geometry.message.symmetrical for geometry in group.geometries], 1.0, 1.25)
    t_i, t_d = group.thickness_mm, group.numbers("flange_thickness_mm", THICKNESS_MM)
    _compare_thickness(group, "flange_thickness_mm", t_i / t_d)
    radius_over_width = contours.r_s1 / group.numbers("girder_width_mm", SIZE_MM)
    _check_table(group, "r_s1/w_d", radius_over_width)
    message = "At a girder connection the rule gives no credit for a cut-out, which only sets the insert's extent."
    group.note("input-unused", message, (contours.cutout_mm > 0) & ~group.giving("insert"))

    thickness_factor = np.maximum(np.sqrt(t_d / t_i), _least_thickness_factor(group, contours, t_i > t_d))
    k_d = nominal_transverse_scf(radius_over_width)
    k_d2 = np.maximum(thickness_factor * contours.curvature_factor * k_d, 1.0)
    group.trace(
        "5.2.2",
        ("alpha_i", "factor for an unsymmetrical girder", symmetry_factor, ""),
        ("r_s1", "radius at the girder connection", contours.r_s1, "mm"),
        ("k_d", "nominal SCF at the girder connection", k_d, ""),
        ("alpha_s", "factor for the connection's curvature", contours.curvature_factor, ""),
        ("alpha_t", "factor for the insert, also printed as alpha_i", thickness_factor, ""),
        ("K_d2", "girder connection's SCF in torsion", k_d2, ""),
    )
    return np.asarray(symmetry_factor[:, None] * group.longitudinal_mpa + k_d2[:, None] * group.cross_deck_mpa)


def insert_joint_ranges_mpa(group: Group) -> Floats:
    """K_t f_s (A1/5.2.3). A stress that the joint's member does not take is zero here."""
    insert_mm = group.numbers("insert_thickness_mm", THICKNESS_MM)
    if (thinner := insert_mm < group.thickness_mm).any():
        index = int(thinner.argmax())
        problem = f"is {insert_mm[index]:g}; it must be at least the detail's thickness_mm, which is the adjacent"
        raise group.geometries[index].invalid(
            "insert_thickness_mm", f"{problem} plate's, {group.thickness_mm[index]:g}"
        )
    _compare_thickness(group, "thickness_mm", insert_mm / group.thickness_mm)
    scf = joint_scf(insert_mm, group.thickness_mm)
    group.trace("5.2.3", ("K_t", "SCF at the insert plate's joint", scf, ""))
    return scf[:, None] * (group.longitudinal_mpa + group.cross_deck_mpa)


def _compare_thickness(group: Group, plate: str, insert_over_plate: Floats) -> None:
    usual = plausible.INSERT_OVER_PLATE
    group.warn(
        "implausible", usual.complaint(f"The insert's thickness over `{plate}`"), usual.excludes(insert_over_plate)
    )


def _least_thickness_factor(group: Group, contours: Contours, thicker: Flags) -> Floats:
    """1 where the insert is too small to earn a factor below that, and 0 elsewhere."""
    too_small = (read_extents_mm(group.geometries) < np.round(least_extents_mm(contours), 6)).any(axis=1)
    message = "The insert plate is smaller than A1/5.2.3 requires, so its thickness earns no credit."
    group.note("insert-too-small", f"{message} `abs-insert-plate` gives the least extents.", too_small & thicker)
    message = "The thicker plate at the corner was taken to reach as far as A1/5.2.3 requires. Give `insert` to check."
    group.note("default-assumed", message, thicker & ~group.giving("insert"))
    return too_small.astype(float)


def _check_contours(group: Group, contours: Contours, may_be_slender: Flags | bool) -> None:
    message = (
        "The corner is outside the range of A1/5.2.1: R2/R1 from 0.3 to 0.9 for an ellipse; for double curvature, "
        "R2/R1 from 0.3 (0.15 at coaming tops and deck girders) to 0.6 and an angle from 45 to 80 degrees. "
        "Use a fine-mesh analysis."
    )
    group.warn("outside-range", message, contours.outside_range(may_be_slender))


def _check_table(group: Group, symbol: str, radius_over_width: Floats, wanted: Flags | bool = True) -> None:
    ratio = np.round(radius_over_width, 12)
    message = (
        f"{symbol} is outside the table of A1/5.2, 0.1 to 0.5. The table's line was extended below 0.1, and its last "
        "value kept above 0.5. Use a fine-mesh analysis."
    )
    group.warn("outside-range", message, wanted & ((ratio < 0.1) | (ratio > 0.5)))
