"""The keywords of each call. Generated from proto/ by tools/generate_stubs.py."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from numpy.typing import ArrayLike

from hullfatigue.results import Result


class Ship(TypedDict, total=False):
    'Main particulars. Each method requires those that its formulas use, and ignores the others.'

    type: Literal['container-carrier', 'ore-carrier', 'oil-tanker', 'bulk-carrier', 'panamax-bulk-carrier', 'gas-carrier', 'membrane-lng-carrier'] | None
    'The kind of ship.'
    length_m: float | None
    "Length as the method's rule defines it, m."
    breadth_m: float | None
    'Moulded breadth, m.'
    depth_m: float | None
    'Moulded depth, m.'
    scantling_draught_m: float | None
    'Scantling draught, m.'
    block_coefficient: float | None
    'Block coefficient.'
    service_speed_knots: float | None
    'Maximum service or design speed, knots. A rule scales it.'


class HullSection(TypedDict, total=False):
    "The hull girder's section. Each method requires the properties that its formulas use."

    vertical_inertia_m4: float | None
    'Second moment of area in vertical bending, m^4.'
    horizontal_inertia_m4: float | None
    'Second moment of area in horizontal bending, m^4.'


class SnCurve(TypedDict, total=False):
    "Cycles to failure against stress range: a catalog entry, or the caller's own segments."

    id: str | None
    'The catalog\'s name for the curve, such as "dnv-cn30.7:I". Give this or `segments`.'
    segments: SnSegment | Mapping[str, Any] | Result | Sequence[SnSegment | Mapping[str, Any] | Result] | None
    'Straight pieces on log-log axes, from the highest stress down.'
    cutoff_cycles: float | None
    "Ranges that the last segment gives more cycles than this do no damage. Default: the catalog's, or no cut-off."
    reference_thickness_mm: float | None
    "Thickness above which stress is scaled by (t / t_ref)^k, mm. Default: the catalog's."
    thickness_exponent: float | None
    "The exponent k of the thickness correction. Default: the catalog's."
    basis: str | None
    'Where the constants come from. Only a label.'


class SnSegment(TypedDict, total=False):
    'log10 N = log_a - slope * log10 S, with S the stress range in MPa.'

    slope: float | None
    'The inverse slope m. Required.'
    log_a: float | None
    'The intercept. Required on the first segment. Default on the others: the value that joins the segment before.'
    knee_cycles: float | None
    'The next segment starts at the stress where this one reaches these cycles. Required on all but the last.'


class Abs1996Detail(TypedDict, total=False):
    'A detail of the midship section.'

    name: str | None
    'Only a label. Default: none.'
    scf: float | None
    "Stress concentration factor. Default: the request's, or 1."
    thickness_mm: float | None
    "Plate thickness, mm. Default: the request's, or no thickness correction."
    thickness_exponent: float | None
    "The exponent k of the thickness correction. Default: the S-N curve's."
    reference_thickness_mm: float | None
    "Thickness above which stress is scaled by (t / t_ref)^k, mm. Default: the S-N curve's."
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve. Default: the request's."
    above_neutral_axis_m: float | None
    'Height above the horizontal neutral axis, negative below it, m. Required.'
    from_centreline_m: float | None
    'Distance from the centreline, on either side, m. Required.'
    location: Literal['deck', 'bottom', 'side-shell', 'longitudinal-bulkhead', 'transverse-bulkhead', 'side-frame'] | None
    'The part of the hull, which sets the shape parameter. Required without a `weibull_shape`.'
    above_baseline_m: float | None
    'Height above the baseline, m. Required for the shape parameter of the side shell or a longitudinal bulkhead.'
    weibull_shape: float | None
    "The shape parameter k. Default: the request's, or the rule's."


class Abs1996Request(TypedDict, total=False):
    'A ship and its details. Moments are in kN m, with hogging positive and sagging negative.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Length, breadth, depth, block coefficient and service speed, as far as moments and shapes are left to the rule.'
    section: HullSection | Mapping[str, Any] | Result | None
    'Both second moments of area of the net section. Required.'
    details: Abs1996Detail | Mapping[str, Any] | Result | Sequence[Abs1996Detail | Mapping[str, Any] | Result] | None
    'The details. Required.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve: the detail's class for nominal stress, class E for hot-spot stress. Required unless each has its own."
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1, for nominal stress.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    include_still_water: bool | None
    'Whether the still-water moments add to the stress range. Default: true, as in the rule.'
    weibull_shape: float | None
    "The shape parameter k. Default: the rule's for each detail."
    forebody_parameter_m2: float | None
    "The bow flare parameter A_r d_k, up to 155 m^2. Required for the rule's shape parameter in deck and bottom."
    still_water_hogging_knm: float | None
    "The largest hogging moment in still water, kN m. Default: the rule's."
    still_water_sagging_knm: float | None
    "The largest sagging moment in still water, zero or less, kN m. Default: the rule's ratio to the hogging moment."
    wave_hogging_knm: float | None
    "The hogging wave moment, kN m. Default: the rule's."
    wave_sagging_knm: float | None
    "The sagging wave moment, zero or less, kN m. Default: the rule's."
    wave_horizontal_knm: float | None
    "Amplitude of the horizontal wave moment, kN m. Default: the rule's."
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class CornerContour(TypedDict, total=False):
    'The free edge of a hatch corner.'

    shape: Literal['circular', 'double-curvature', 'elliptical'] | None
    'Required.'
    radius_mm: float | None
    'R, mm. Required for a circular shape, and for no other.'
    major_radius_mm: float | None
    'R1, mm. Required for the other shapes.'
    minor_radius_mm: float | None
    'R2, mm. Required for the other shapes.'
    arc_angle_deg: float | None
    'The angle theta of Figure 4, degrees. Required for double curvature, and for no other shape.'
    cutout_mm: float | None
    'The depth c of a cut-out, mm. Default: 0, no cut-out.'


class InsertExtent(TypedDict, total=False):
    'How far an insert plate reaches, as in Figures 2 and 6.'

    length_mm: float | None
    'l_i, or l_i1 with a cut-out, mm. Required.'
    second_length_mm: float | None
    'l_i2, mm. Required with a cut-out, and only then.'
    breadth_mm: float | None
    'b_i, mm. Required.'
    second_breadth_mm: float | None
    'b_d, mm. Required.'


class HatchCorner(TypedDict, total=False):
    "A hatch corner at a deck or coaming top (A1/5.2.1). The detail's `thickness_mm` is that at the corner, t_i."

    contour: CornerContour | Mapping[str, Any] | Result | None
    'Required.'
    place: Literal['deck', 'coaming-top', 'coaming-end'] | None
    'Default: deck.'
    deck_thickness_mm: float | None
    't_s, of the deck or coaming top clear of the corner, mm. Required without the two factors below.'
    cross_deck_thickness_mm: float | None
    't_c, of the cross deck clear of the corner, mm. Required without the two factors below.'
    cross_deck_width_mm: float | None
    'w_1 and w_2, mm. Required without the two factors below.'
    hatch_width_mm: float | None
    "b_1, mm. Give it only where the cross deck's width is not constant; w_1 is then a tenth of it."
    insert: InsertExtent | Mapping[str, Any] | Result | None
    'The thicker plate at the corner. Default: as large as A1/5.2.3 requires, with a notice.'
    longitudinal_scf: float | None
    "K_s1 from a finite-element analysis, with `transverse_scf`. Default: by the rule's formula."
    transverse_scf: float | None
    "K_s2 from a finite-element analysis, with `longitudinal_scf`. Default: by the rule's formula."


class GirderConnection(TypedDict, total=False):
    "The corner where a longitudinal deck girder meets a cross deck box beam (A1/5.2.2). The detail's `thickness_mm` is that at the connection, t_i."

    contour: CornerContour | Mapping[str, Any] | Result | None
    'Required.'
    flange_thickness_mm: float | None
    "t_d, of the girder's flange clear of the corner, mm. Required."
    girder_width_mm: float | None
    'w_d, mm. Required.'
    symmetrical: bool | None
    "Whether the girder's section is symmetrical about its vertical neutral axis. Required."
    insert: InsertExtent | Mapping[str, Any] | Result | None
    'The thicker plate at the corner. Default: as large as A1/5.2.3 requires, with a notice.'


class InsertJoint(TypedDict, total=False):
    "The butt weld between an insert plate and the plate next to it (A1/5.2.3). The detail's `thickness_mm` is that of the adjacent plate, t_a."

    member: Literal['side-deck-box', 'cross-deck', 'deck-girder'] | None
    'Required.'
    insert_thickness_mm: float | None
    't_i, mm. Required.'


class Abs2017Detail(TypedDict, total=False):
    "A detail, with either its stress ranges or its stresses under each hull-girder load. Those stresses are nominal, on gross scantlings, at 100 % of the rule's design wave loads, with tension positive."

    name: str | None
    'Only a label. Default: none.'
    scf: float | None
    "Stress concentration factor, where no geometry below gives one. Default: the request's, or 1."
    thickness_mm: float | None
    "Plate thickness, mm. Default: the request's, or no thickness correction. Required with a geometry."
    thickness_exponent: float | None
    "The exponent n of k_t: 0.2 for a butt weld, 0.1 with its edges ground or for an insert plate's ground edge. Required with a thickness, unless the S-N curve has one."
    reference_thickness_mm: float | None
    "Thickness above which stress is scaled by (t / t_ref)^k, mm. Default: the S-N curve's."
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve. Default: the request's."
    springing_factor: float | None
    "Factor on the damage of pairs 1-2 and 3-4 for springing. Default: the request's."
    whipping_factor: float | None
    "Factor on the damage of pairs 1-2 and 3-4 for whipping. Default: the request's."
    location: Literal['deck', 'bottom', 'side-shell', 'longitudinal-bulkhead', 'transverse-bulkhead', 'side-frame'] | None
    'Sets the Weibull shape. Required.'
    above_baseline_m: float | None
    'Height, m. Required on the side shell or a longitudinal bulkhead.'
    joint: Literal['welded', 'free-edge'] | None
    'Default: welded.'
    steel: Literal['mild', 'h32', 'h36', 'h40', 'h47'] | None
    'Sets k_h at a free edge. Default: mild.'
    stress_ranges_mpa: ArrayLike | None
    'The ranges f_R of the load case pairs 1-2, 3-4, 5-6 and 7-8, at an exceedance of 1e-4, MPa. They are final, except that any `scf` multiplies them. Required without the stresses below.'
    sagging_stress_mpa: float | None
    'Stress under the sagging wave moment, MPa. Required without ranges.'
    hogging_stress_mpa: float | None
    'Stress under the hogging wave moment, of the opposite sign, MPa. Required without ranges.'
    horizontal_stress_mpa: float | None
    'Stress under the horizontal wave moment, of either sign, MPa. Required without ranges.'
    warping_stress_mpa: float | None
    'Warping stress under the torsional moment, of either sign, MPa. Required without ranges.'
    cross_deck_stress_mpa: float | None
    'Stress from torsion in the cross deck, or at its connection to a deck girder, of either sign, MPa. Required with a geometry, except at a joint in the side deck box. A joint in the cross deck needs no other stress.'
    life_improvement_factor: float | None
    'Factor on life for grinding or peening a weld, from 1 to 2 (A1/6.1). Default: 1.'
    hatch_corner: HatchCorner | Mapping[str, Any] | Result | None
    'The geometry, if the detail is a hatch corner. Give one geometry at most.'
    girder_connection: GirderConnection | Mapping[str, Any] | Result | None
    'The geometry, if the detail is at the end of a deck girder.'
    insert_joint: InsertJoint | Mapping[str, Any] | Result | None
    'The geometry, if the detail is the weld of an insert plate.'


class Abs2017Request(TypedDict, total=False):
    'The input of an assessment by Appendix 1.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Required: the length; the type where stresses are given by load; the depth where heights are.'
    details: Abs2017Detail | Mapping[str, Any] | Result | Sequence[Abs2017Detail | Mapping[str, Any] | Result] | None
    'Required.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve, such as "abs-2017:E". Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    springing_factor: ArrayLike | None
    'Factor on the damage of pairs 1-2 and 3-4 for springing: one, or one a detail. Default: 1.3, with a notice.'
    whipping_factor: ArrayLike | None
    'Factor on the damage of pairs 1-2 and 3-4 for whipping: one, or one a detail. Default: 1.3, with a notice.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class AbsInsertPlateDetail(TypedDict, total=False):
    'A hatch corner that needs an insert plate.'

    name: str | None
    'Only a label. Default: none.'
    contour: CornerContour | Mapping[str, Any] | Result | None
    'Required.'


class AbsInsertPlateRequest(TypedDict, total=False):
    'Hatch corners, by their contours.'

    details: AbsInsertPlateDetail | Mapping[str, Any] | Result | Sequence[AbsInsertPlateDetail | Mapping[str, Any] | Result] | None
    'Required.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class Hydrostatics(TypedDict, total=False):
    'A ship at rest in one loading condition. A quantity that is left out is not checked, with a notice.'

    displacement_t: float | None
    'Displacement, t.'
    trim_deg: float | None
    'Trim, degrees.'
    forward_draught_m: float | None
    'Draught forward, m.'
    aft_draught_m: float | None
    'Draught aft, m.'
    lcb_m: float | None
    'Longitudinal centre of buoyancy, from any origin, m.'
    metacentric_height_m: float | None
    'Transverse metacentric height, m.'
    longitudinal_metacentric_height_m: float | None
    'Longitudinal metacentric height, m.'
    still_water_moment_knm: float | None
    "Still-water bending moment where the booklet's is largest, kN m."


class AbsHydrostaticBalanceRequest(TypedDict, total=False):
    'Two accounts of the same loading condition, with the same origins and signs.'

    ship: Ship | Mapping[str, Any] | Result | None
    'The length is required with `lcb_m`.'
    model: Hydrostatics | Mapping[str, Any] | Result | None
    'As calculated from the panel model. Required.'
    booklet: Hydrostatics | Mapping[str, Any] | Result | None
    'As in the trim and stability booklet. Required.'


class SeaState(TypedDict, total=False):
    'One stationary sea.'

    hs_m: float | None
    'Significant wave height, m. Required.'
    period_s: float | None
    "Wave period, s. Required, except with Ochi and Hubble's spectrum."
    period_type: Literal['tz', 'tp', 'tm01', 't0m1'] | None
    'Which period `period_s` is. Required with it.'
    spectrum: Literal['bretschneider', 'jonswap', 'torsethaugen', 'ochi-hubble'] | None
    'The wave spectrum. Required.'
    peak_enhancement: float | None
    "JONSWAP's gamma, from 1 to 20. Required with that spectrum."
    spreading_exponent: float | None
    'The n of cos^n spreading. Required unless `long_crested`.'
    long_crested: bool | None
    'All waves come from the main heading. Default: false.'


class Scatter(TypedDict, total=False):
    "How often each sea state occurs: a catalog entry, or the caller's own table."

    id: str | None
    'The catalog\'s name for the diagram, such as "iacs-rec34-rev1". It brings defaults for spectrum and spreading.'
    hs_m: ArrayLike | None
    'Significant wave height of each row, m. Required without `id`.'
    periods_s: ArrayLike | None
    'Wave period of each column, s. Required without `id`.'
    occurrences: ArrayLike | None
    'Counts, percentages or probabilities, [Hs, period], or [direction, Hs, period] with `wave_from_deg`. They are scaled to sum to 1. Required without `id`.'
    period_type: Literal['tz', 'tp', 'tm01', 't0m1'] | None
    'Which period `periods_s` holds. Required without `id`.'
    spectrum: Literal['bretschneider', 'jonswap', 'torsethaugen', 'ochi-hubble'] | None
    'The wave spectrum. Required without `id`.'
    peak_enhancement: float | None
    "JONSWAP's gamma, from 1 to 20. Required with that spectrum, unless the catalog entry has one."
    spreading_exponent: float | None
    'The n of cos^n spreading. Required without `id`, unless `long_crested`.'
    long_crested: bool | None
    'All waves come from the main heading. Default: false.'
    basis: str | None
    'Where the table comes from. Only a label.'
    wave_from_deg: ArrayLike | None
    'The compass direction that the waves of each table come from, degrees. Default: one table for all directions.'
    course_deg: float | None
    "The compass direction of the ship's bow, degrees. Required with `wave_from_deg`."


class SeaArea(TypedDict, total=False):
    'A part of a route.'

    name: str | None
    "Only a label. Areas with one name are added up in the result. Default: the diagram's `id`, or else a number."
    share: float | None
    'Share of the time at sea. The shares of a route sum to 1. Required.'
    scatter: Scatter | str | Mapping[str, Any] | Result | None
    'The wave climate. Required.'
    main_headings_deg: ArrayLike | None
    "The headings that the seas come from, degrees. Default: the request's."
    heading_probabilities: ArrayLike | None
    'Probability of each of `main_headings_deg`, summing to 1. Default: equal.'


class CatalogRequest(TypedDict, total=False):
    'Which entries to list.'

    search: str | None
    'Only entries whose id contains this text, in any letter case. Default: all.'


class CsrBcDetail(TypedDict, total=False):
    "A welded hot spot. Each field overrides the request's field of the same name."

    name: str | None
    'Which detail this is, among `detail_names`. Without those, list every detail in order.'
    scf: float | None
    "Factor on the stresses, where they are nominal. Default: the request's, or 1."
    thickness_mm: float | None
    "Net plate thickness, mm. Default: the request's, or no thickness correction."
    thickness_exponent: float | None
    "The exponent k of the thickness correction. Default: the S-N curve's."
    reference_thickness_mm: float | None
    "Thickness above which stress is scaled by (t / t_ref)^k, mm. Default: the S-N curve's."
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve. Default: the request's."
    yield_stress_mpa: float | None
    "Minimum yield stress, MPa. Default: the request's."
    notch_factor: float | None
    "The fatigue notch factor K_f. Default: the request's."
    coating_factor: float | None
    "The factor f_coat for a corrosive environment. Default: the request's."
    member: Literal['primary', 'stiffener-end'] | None
    "Sets the residual stress. Default: the request's."
    residual_stress_mpa: float | None
    'Residual stress, MPa. Default: 0 in a primary member; a quarter of the yield stress at a stiffener end, unconfirmed.'
    material_factor: float | None
    'f_material. Default: 1200 / (965 + yield stress), unconfirmed except at 235 MPa.'


class CsrBcCondition(TypedDict, total=False):
    'A loading condition, with the stresses in it.'

    name: str | None
    'Only a label. Default: its number, from 1.'
    fraction: float | None
    'Share of the time at sea, alpha_j. The rule allows for port itself, so the shares should sum to 1. Required.'
    stresses_mpa: ArrayLike | None
    'Hot-spot stress, static and dynamic together, with tension positive, in the load cases H1, H2, F1, F2, R1, R2, P1, P2, MPa, [detail, 8] or [8]. Required.'
    load_case_names: str | Sequence[str] | None
    'The load case of each of the eight stresses, such as "H1", where they are in another order. Default: that above.'


class CsrBcRequest(TypedDict, total=False):
    'The input of an assessment by the rules for bulk carriers.'

    ship: Ship | Mapping[str, Any] | Result | None
    'The length is required.'
    conditions: CsrBcCondition | Mapping[str, Any] | Result | Sequence[CsrBcCondition | Mapping[str, Any] | Result] | None
    'Every loading condition of the ship, since one of them sets the mean stress in all. Required.'
    details: CsrBcDetail | Mapping[str, Any] | Result | Sequence[CsrBcDetail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    detail_names: str | Sequence[str] | None
    'The name of each detail. Default: those of `details`.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Default: "csr-bc-2010:design".'
    scf: ArrayLike | None
    'Factor on the stresses, where they are nominal: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Net plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    yield_stress_mpa: ArrayLike | None
    'Minimum yield stress, MPa: one, or one a detail. Required unless every detail has its own.'
    notch_factor: ArrayLike | None
    'The fatigue notch factor K_f: one, or one a detail. Required unless every detail has its own.'
    coating_factor: ArrayLike | None
    'The factor f_coat: one, or one a detail. Required unless every detail has its own.'
    member: Literal['primary', 'stiffener-end'] | None
    'Sets the residual stress. Default: primary, with a notice where that lowers the mean stress.'
    plastic_onset_ratio: float | None
    'From where 0.6 of the range is this many yield stresses, condition 1 counts as fully plastic. Default: 2.5, unconfirmed.'
    plastic_mean_ratio: float | None
    'The local mean stress over the range in a fully plastic condition. Default: -0.18, unconfirmed.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class CsrBcMotionsRequest(TypedDict, total=False):
    'A ship in a loading condition.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Required: length, breadth, scantling draught, block coefficient and service speed.'
    kind: Literal['full-load', 'ballast', 'heavy-ballast', 'homogeneous', 'alternate'] | None
    'Sets the defaults of the loading condition. Required where one is used.'
    draught_m: float | None
    'Draught amidships, m. Default in a loaded condition: the scantling draught. Required in ballast.'
    roll_radius_m: float | None
    "Radius of gyration in roll, m. Default: the rule's for the kind, with a notice."
    metacentric_height_m: float | None
    "GM, m. Default: the rule's for the kind, with a notice."
    bilge_keel: bool | None
    'Whether the ship has bilge keels. Required without `bilge_keel_factor`.'
    bilge_keel_factor: float | None
    'k_b, in place of `bilge_keel`. Default: 1 with bilge keels; 1.2 without, unconfirmed.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class CsrBcAccelerationsRequest(TypedDict, total=False):
    'Points of a ship in a loading condition.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Required: length, breadth, depth, scantling draught, block coefficient and service speed.'
    kind: Literal['full-load', 'ballast', 'heavy-ballast', 'homogeneous', 'alternate'] | None
    'Sets the defaults of the loading condition. Required where one is used.'
    draught_m: float | None
    'Draught amidships, m. Default in a loaded condition: the scantling draught. Required in ballast.'
    roll_radius_m: float | None
    "Radius of gyration in roll, m. Default: the rule's for the kind, with a notice."
    metacentric_height_m: float | None
    "GM, m. Default: the rule's for the kind, with a notice."
    bilge_keel: bool | None
    'Whether the ship has bilge keels. Required without `bilge_keel_factor`.'
    bilge_keel_factor: float | None
    'k_b, in place of `bilge_keel`. Default: 1 with bilge keels; 1.2 without, unconfirmed.'
    detail_names: str | Sequence[str] | None
    'The name of each point. Default: none.'
    x_m: ArrayLike | None
    'Distance from the aft end of the rule length, m: one, or one a point. Required.'
    y_m: ArrayLike | None
    'Distance from the centreline, to port, m: one, or one a point. Required.'
    z_m: ArrayLike | None
    'Height above the baseline, m: one, or one a point. Required.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class CsrBcGirderLoadsRequest(TypedDict, total=False):
    'Sections of a ship in a loading condition.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Required: length, breadth, scantling draught and block coefficient.'
    kind: Literal['full-load', 'ballast', 'heavy-ballast', 'homogeneous', 'alternate'] | None
    'Sets the defaults of the loading condition. Required where one is used.'
    draught_m: float | None
    'Draught amidships, m. Default in a loaded condition: the scantling draught. Required in ballast.'
    detail_names: str | Sequence[str] | None
    'The name of each point. Default: none.'
    x_m: ArrayLike | None
    'Distance from the aft end of the rule length, m: one, or one a point. Default: amidships.'
    moment_distribution_factor: ArrayLike | None
    'F_M: one, or one a point. Default from 0.4 L to 0.6 L: 1. Required elsewhere.'
    shear_distribution_factor: ArrayLike | None
    'F_Q: one, or one a point. Default from 0.4 L to 0.6 L: 0.7. Required elsewhere.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class CsrBcSeaPressureRequest(TypedDict, total=False):
    'Points on the port side or bottom, which the beam seas strike, no higher than the waterline.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Required: length, breadth and scantling draught.'
    kind: Literal['full-load', 'ballast', 'heavy-ballast', 'homogeneous', 'alternate'] | None
    'Sets the defaults of the loading condition. Required where one is used.'
    draught_m: float | None
    'Draught amidships, m. Default in a loaded condition: the scantling draught. Required in ballast.'
    roll_radius_m: float | None
    "Radius of gyration in roll, m. Default: the rule's for the kind, with a notice."
    metacentric_height_m: float | None
    "GM, m. Default: the rule's for the kind, with a notice."
    bilge_keel: bool | None
    'Whether the ship has bilge keels. Required without `bilge_keel_factor`.'
    bilge_keel_factor: float | None
    'k_b, in place of `bilge_keel`. Default: 1 with bilge keels; 1.2 without, unconfirmed.'
    detail_names: str | Sequence[str] | None
    'The name of each point. Default: none.'
    x_m: ArrayLike | None
    'Distance from the aft end of the rule length, m: one, or one a point. Required.'
    y_m: ArrayLike | None
    'Distance from the centreline, to port, m: one, or one a point. Required.'
    z_m: ArrayLike | None
    'Height above the baseline, m: one, or one a point. Required.'
    phase_factor: ArrayLike | None
    'k_p of the load cases H1 and H2: one, or one a point. Default: by a formula that is unconfirmed away from amidships.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    wavelengths_m: ArrayLike | None
    'Length of the design wave of the pairs H, F, R and P, m, [4]. Default: by formulas that are unconfirmed below the scantling draught.'
    girth_factors: ArrayLike | None
    'How the wave pressure of the pairs H, F, R and P varies around the section, [point, 4] or [4]. Default: z/T + 2y/B + 1 for H and F, 2y/B + 1 for R and 2z/T + 6y/B for P, unconfirmed except at z = 0 and y = B/2.'


class CsrBcCargoPressureRequest(TypedDict, total=False):
    'Points on the boundary of a hold with dry bulk cargo.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Required: length, breadth, depth, scantling draught, block coefficient and service speed.'
    kind: Literal['full-load', 'ballast', 'heavy-ballast', 'homogeneous', 'alternate'] | None
    'Sets the defaults of the loading condition. Required where one is used.'
    draught_m: float | None
    'Draught amidships, m. Default in a loaded condition: the scantling draught. Required in ballast.'
    roll_radius_m: float | None
    "Radius of gyration in roll, m. Default: the rule's for the kind, with a notice."
    metacentric_height_m: float | None
    "GM, m. Default: the rule's for the kind, with a notice."
    bilge_keel: bool | None
    'Whether the ship has bilge keels. Required without `bilge_keel_factor`.'
    bilge_keel_factor: float | None
    'k_b, in place of `bilge_keel`. Default: 1 with bilge keels; 1.2 without, unconfirmed.'
    detail_names: str | Sequence[str] | None
    'The name of each point. Default: none.'
    x_m: ArrayLike | None
    'Distance from the aft end of the rule length, m: one, or one a point. Required.'
    y_m: ArrayLike | None
    'Distance from the centreline, to port, m: one, or one a point. Required.'
    z_m: ArrayLike | None
    'Height above the baseline, m: one, or one a point. Required.'
    cargo_density_t_per_m3: float | None
    'Density of the cargo, t/m^3. Required.'
    cargo_height_m: float | None
    "h_C, of the cargo's surface above the inner bottom, m. Required."
    double_bottom_height_m: float | None
    'h_DB, m. Required.'
    plate_angle_deg: ArrayLike | None
    "The plate's angle to the horizontal, degrees: 0 on the inner bottom, 90 on a vertical wall, more where it overhangs. One, or one a point. Required."
    repose_angle_deg: float | None
    "The cargo's angle of repose, degrees. Required where a plate slopes or is vertical."
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class Hull(TypedDict, total=False):
    'A symmetric monohull. x runs forward, y to port, and z up from the baseline.'

    offsets: Offsets | Mapping[str, Any] | Result | None
    'The shape. Required, except by the closed form.'
    girder: Girder | Mapping[str, Any] | Result | None
    'The stiffness. Required for a flexible hull.'
    neutral_axis_m: float | None
    'The height that bending moments and torsion are taken about, m. Required for fatigue from offsets. Default otherwise: the waterline.'
    water_density_t_per_m3: float | None
    'Density of the water, t/m^3. Default: 1.025.'
    transom: bool | None
    'At speed, the flow leaves a wet transom cleanly. Only strip theory has this. Default: false.'
    length_m: float | None
    'Length between the perpendiculars, m. Required without offsets. Default: from the first station to the last.'
    aft_perpendicular_x_m: float | None
    'Where the aft perpendicular is, m. It goes with `length_m`. Default: 0.'
    breadth_m: float | None
    'Breadth, for the closed form, m. Required without offsets. Default: that of the waterline.'
    block_coefficient: float | None
    'Block coefficient, for the closed form. Required without offsets. Default: that of the offsets at the draught.'
    panel_count: int | None
    'About how many panels cover both sides of the wet hull, in panel theory. From 100 to 3000. Default: 1000.'


class Offsets(TypedDict, total=False):
    'Points of half sections, joined by straight lines. The points of a station have one x, and run from the keel upward. A section may start above the baseline, and may touch the centreline again above a bulb.'

    x_m: ArrayLike | None
    'The station of each point, m. Required.'
    y_m: ArrayLike | None
    'Its half-breadth, m. Required.'
    z_m: ArrayLike | None
    'Its height, m. Required.'


class Girder(TypedDict, total=False):
    'The hull as a beam in vertical bending. Stiffness is linear between the points, and constant beyond them.'

    x_m: ArrayLike | None
    'Where each value holds, m, rising. Required with more than one value.'
    bending_stiffness_knm2: ArrayLike | None
    'E I, kN m^2. Required.'
    shear_stiffness_kn: ArrayLike | None
    'G times the effective shear area, kN. Required.'


class Loading(TypedDict, total=False):
    'What a ship carries, and how it floats.'

    masses: Masses | Mapping[str, Any] | Result | None
    'The masses of ship and cargo. Required, except by the closed form with a draught.'
    draught_m: float | None
    'The draught on an even keel, m. Default: the draught and trim at which the masses float.'
    aft_draught_m: float | None
    'The draught at the aft perpendicular, m. With the next, in place of `draught_m`.'
    forward_draught_m: float | None
    'The draught at the forward perpendicular, m. Required with `aft_draught_m`.'
    free_surface_moment_tm: float | None
    "The free-surface moments of slack tanks, summed: density times the surface's second moment of area, t m. Default: 0."
    damping_ratio: float | None
    'Structural and cargo damping of the wet modes, over critical. Required for a flexible hull.'
    roll_damping_ratio: float | None
    'Viscous roll damping, over critical. Default: 0.1.'
    booklet: Hydrostatics | Mapping[str, Any] | Result | None
    'Figures of the trim and stability booklet, to check against. Trim is positive by the stern, and the still-water moment in hogging. Default: only displacement and LCB are checked, against the masses.'


class Masses(TypedDict, total=False):
    'Blocks of mass, each spread evenly over its length. They may overlap. Each field has a value for each block. The last three may have one for all.'

    aft_x_m: ArrayLike | None
    "The block's aft end, m. Required."
    fore_x_m: ArrayLike | None
    'Its fore end, m. Required.'
    mass_t: ArrayLike | None
    'Its mass, t. Required.'
    z_m: ArrayLike | None
    'The height of its centre of gravity, m. Required.'
    roll_radius_m: ArrayLike | None
    'Its radius of gyration about its own lengthwise axis, m. Required.'
    vertical_radius_m: ArrayLike | None
    'The part of that radius which comes from its vertical spread, m. Default: 0.'


class SectionalStresses(TypedDict, total=False):
    "A detail's stress per unit of each load in the hull girder at its position. Give at least one. The default of each is 0."

    vertical_moment_mpa_per_knm: float | None
    'Per vertical bending moment, hogging positive, MPa per kN m.'
    horizontal_moment_mpa_per_knm: float | None
    'Per horizontal bending moment, positive where it stretches the starboard side, MPa per kN m.'
    torsion_mpa_per_knm: float | None
    'Per torsion, positive where it turns the forebody starboard side down, MPa per kN m.'
    vertical_shear_mpa_per_kn: float | None
    'Per vertical shear force, positive where the forebody is pushed up, MPa per kN.'
    horizontal_shear_mpa_per_kn: float | None
    'Per horizontal shear force, positive where the forebody is pushed to port, MPa per kN.'


class Detail(TypedDict, total=False):
    "A hot spot whose stress comes from an RAO, a hull or a stress history. Each field overrides the request's field of the same name."

    name: str | None
    'Which detail this is, by the name that the stresses give it. Where they give none, list every detail in order.'
    scf: float | None
    "Stress concentration factor. Default: the request's, or 1."
    thickness_mm: float | None
    "Plate thickness, mm. Default: the request's, or no thickness correction."
    thickness_exponent: float | None
    "The exponent k of the thickness correction. Default: the S-N curve's."
    reference_thickness_mm: float | None
    "Thickness above which stress is scaled by (t / t_ref)^k, mm. Default: the S-N curve's."
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve. Default: the request's."
    corrosive_sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve once the coating has failed. Default: the request's."
    joint: Literal['welded', 'free-edge'] | None
    "Of stress components, a free edge takes the axial stress alone. Default: the request's, or welded where the request has no such field."
    weld_normal_deg: float | None
    "Angle from the x axis of the stress components towards y, degrees. Only the principal stress within 45 degrees of it counts. Default: the request's, or the largest principal stress in any direction."
    mean_stress_mpa: float | None
    'Static stress, tension positive, before the SCF, MPa. It holds in the conditions that give none of their own.'
    x_m: float | None
    'Where along the `hull` it is, m. Required where a condition has a `loading`, except by the closed form.'
    section_modulus_m3: float | None
    'The section modulus there, in vertical bending, m^3. Required with a `loading`, unless the next field is given.'
    stress_per_load: SectionalStresses | Mapping[str, Any] | Result | None
    'Its stress per unit of each load at `x_m`, in place of `section_modulus_m3`.'


class DnvPlusDetail(TypedDict, total=False):
    'A hot spot.'

    name: str | None
    'Only a label. Default: none.'
    scf: float | None
    "The factor K_G. Default: the tables' for `connection`, or the request's, or 3 for a deck detail."
    thickness_mm: float | None
    "Net plate thickness, mm. Required with `plate_bending`. Default: the request's, or no thickness correction."
    thickness_exponent: float | None
    "The exponent k of the thickness correction. Default: the S-N curve's."
    reference_thickness_mm: float | None
    "Thickness above which stress is scaled by (t / t_ref)^k, mm. Default: the S-N curve's."
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve. Default: the request's."
    type: Literal['stiffener-frame', 'deck', 'shell-plating'] | None
    'The kind of detail. Default: a stiffener-frame connection.'
    connection: str | None
    'The type of connection in Tables 8-4 and 8-5, such as "T302", in place of `scf`. Default: none.'
    hot_spot: int | None
    "The hot spot's number in Figure 8-3, such as 102. Required with `connection`."
    web_stiffener: Literal['none', 'high-scallop', 'keyhole', 'bracket'] | None
    'The web stiffener. Required with `connection`.'
    joint: Literal['welded', 'free-edge'] | None
    'Where the crack would start. Default: the free edge for hot spots 104 to 106, and otherwise a weld.'
    coating_life_years: float | None
    "Years until the coating fails. Default: the request's."
    weibull_shape: float | None
    "The shape parameter h. Default: the request's, or the rule's."
    location: Literal['deck', 'bottom', 'side-shell', 'longitudinal-bulkhead', 'transverse-bulkhead', 'side-frame'] | None
    "The part of the hull. Required for the rule's shape parameter of shell plating."
    above_baseline_m: float | None
    "Height above the baseline, m. Required for the rule's shape parameter of the side shell."
    plate_bending: Literal['transverse', 'longitudinal'] | None
    'Find the stress of shell plating from pressure. Default: take it from `nominal_range_mpa`.'
    stiffener_spacing_m: float | None
    'Spacing of the stiffeners, m. Required with `plate_bending`.'
    steel: Literal['mild', 'h32', 'h36', 'h40', 'h47'] | None
    "The steel, which gives the next four fields their defaults. Default: the request's."
    yield_stress_mpa: float | None
    "Yield stress, for low-cycle fatigue, MPa. Default: the steel's."
    plasticity_slope: float | None
    'The constant a of the plasticity factor a S / 1000 + b. Default: 1.16 for mild steel, 1 for H32 and H36.'
    plasticity_intercept: float | None
    'The constant b of the plasticity factor. Default: 0.524 for mild steel, 0.53 for H32 and H36.'
    redistribution_factor: float | None
    'The factor psi for the redistribution of stress. Default: 0.9 for mild steel, 0.8 for H32 and H36.'
    pressure_correlation: float | None
    "The correlation rho between the sea's and the tank's pressure, with `plate_bending`. Default: that of `constants`."


class DnvPlusCondition(TypedDict, total=False):
    'A loading condition. Dynamic loads are at an exceedance of 1e-4. Stresses are before the SCF, with tension positive. Each array has one value, or one a detail, and is required if any detail takes it. Give 0 for the other details.'

    name: str | None
    'A label, which `low_cycle` refers to. Default: the kind, or else its number, from 1.'
    kind: Literal['full-load', 'ballast', 'heavy-ballast', 'homogeneous', 'alternate'] | None
    'Selects the fraction in Table 4-1. Required without a `fraction`.'
    fraction: float | None
    "Share of the whole life. Default: that of Table 4-1 for the ship's type."
    draught_m: float | None
    "Draught, m. Required for the rule's shape parameter of the bottom and side shell."
    external_mpa: ArrayLike | None
    'Semi-nominal stress amplitude under the dynamic sea pressure, with its sign, MPa.'
    internal_mpa: ArrayLike | None
    'Semi-nominal stress amplitude under the dynamic tank pressure, with its sign, MPa.'
    static_mpa: ArrayLike | None
    'Static stress, MPa: semi-nominal at a stiffener-frame connection, and otherwise nominal.'
    nominal_range_mpa: ArrayLike | None
    'Nominal stress range in the North Atlantic, MPa.'
    external_kpa: ArrayLike | None
    'Amplitude of the dynamic sea pressure, zero or more, kPa.'
    internal_kpa: ArrayLike | None
    'Amplitude of the dynamic tank pressure, zero or more, kPa.'
    static_kpa: ArrayLike | None
    'Static pressure in the tank less that of the sea, kPa.'
    screening_factors: ArrayLike | None
    'The factors f_s of 5.7 on `external_mpa`, `internal_mpa` and `static_mpa`, [detail, 3]. Default: 1.'


class DnvLowCycle(TypedDict, total=False):
    'Loading and unloading between two conditions.'

    from_condition: str | None
    'The name of one condition. Required.'
    to_condition: str | None
    'The name of the other. Required.'
    cycles: float | None
    'Round trips between the two in the design life. Required.'


class DnvPlusConstants(TypedDict, total=False):
    'The constants of formulas that have not been checked against Classification Note 30.7.'

    free_edge_compression_factor: float | None
    'The share of compressive stress that counts at a free edge. Default: 0.6.'
    transverse_bending_factor: float | None
    'Transverse plate stress over p (s/t)^2. Default: 0.5.'
    longitudinal_bending_factor: float | None
    'Longitudinal plate stress over p (s/t)^2. Default: 0.343.'
    girder_combination_factor: float | None
    "The share of the smaller of the hull girder's and the plate's range that adds to the larger. Default: 0.6."
    low_cycle_log_a: float | None
    'Intercept of the low-cycle S-N curve. Default: 12.164.'
    low_cycle_slope: float | None
    'Inverse slope of the low-cycle S-N curve. Default: 3.'
    low_cycle_threshold: float | None
    'Low-cycle damage below this is left out of the combined damage. Default: 0.25.'
    pressure_correlation: float | None
    "The correlation rho between the sea's and the tank's pressure on plating, from -1 to 1. Default: 0.5."


class DnvPlusRequest(TypedDict, total=False):
    'A ship, its details and their loads.'

    ship: Ship | Mapping[str, Any] | Result | None
    'The rule length; the type, for the fractions of Table 4-1; the depth, for the side shell. Required.'
    design_life_years: float | None
    'The life that damage is summed over, years. Required.'
    trade: Literal['world-wide', 'north-atlantic'] | None
    'Where the ship sails. Required.'
    details: DnvPlusDetail | Mapping[str, Any] | Result | Sequence[DnvPlusDetail | Mapping[str, Any] | Result] | None
    'The details. Required.'
    conditions: DnvPlusCondition | Mapping[str, Any] | Result | Sequence[DnvPlusCondition | Mapping[str, Any] | Result] | None
    'The loading conditions. Required.'
    coating_life_years: float | None
    'Years until the coating fails and the rate of damage doubles. Required unless `csr_ship`.'
    csr_ship: bool | None
    'Allow for corrosion by a factor of 1.06 on stress, in place of a coating life (3.7.1). Default: false.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Default: "dnv-cn30.7:I".'
    scf: ArrayLike | None
    'The factor K_G: one, or one a detail. Required for details other than deck details that have none of their own.'
    thickness_mm: ArrayLike | None
    'Net plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    weibull_shape: float | None
    "The shape parameter h. Default: the rule's for each detail and condition."
    low_cycle: DnvLowCycle | Mapping[str, Any] | Result | Sequence[DnvLowCycle | Mapping[str, Any] | Result] | None
    'The cycles of loading and unloading. Default: no low-cycle fatigue.'
    steel: Literal['mild', 'h32', 'h36', 'h40', 'h47'] | None
    'The steel. Required with `low_cycle`, unless every detail has its own steel or constants.'
    constants: DnvPlusConstants | Mapping[str, Any] | Result | None
    'Other values for the constants of unconfirmed formulas. Default: none.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class DnvTabulatedDetail(TypedDict, total=False):
    'A hot spot of a typical connection.'

    name: str | None
    'Only a label. Default: none.'
    connection: str | None
    'The type of connection, such as "T302". Required.'
    hot_spot: int | None
    "The hot spot's number in Figure 8-3, such as 102. Required."
    web_stiffener: Literal['none', 'high-scallop', 'keyhole', 'bracket'] | None
    'The web stiffener. Required.'


class DnvTabulatedScfRequest(TypedDict, total=False):
    'The cells to look up.'

    details: DnvTabulatedDetail | Mapping[str, Any] | Result | Sequence[DnvTabulatedDetail | Mapping[str, Any] | Result] | None
    'The hot spots. Required.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class DnvMeshScfRequest(TypedDict, total=False):
    "Principal stresses in MPa, each array [detail, 3 load cases, 2 directions]. The load cases are pressure, shear and axial load. Keep each direction in the same place on both surfaces, and give 0 on both for one that is more than 45 degrees from the weld's normal."

    hot_spot: ArrayLike | None
    "The hot spot's number in Figure 8-3. 102 and 103 take effective stress; 104 to 106 no extrapolation. Required."
    upper_stresses_mpa: ArrayLike | None
    'On the upper surface of the t x t mesh, at t/2, or on the edge for hot spots 104 to 106, MPa. Required.'
    lower_stresses_mpa: ArrayLike | None
    'The same on the lower surface, MPa. Required.'
    semi_nominal_stresses_mpa: ArrayLike | None
    "Membrane stress at the hot spot's node of the 50 x 50 mm mesh, MPa. Required."
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class DnvScreeningRequest(TypedDict, total=False):
    'Stresses of the cargo hold model around two similar connections, in one load case.'

    target_stresses_mpa: ArrayLike | None
    'Principal stress in the four elements around the connection to screen, MPa, [detail, 4]. Required.'
    reference_stresses_mpa: ArrayLike | None
    'The same at the frame that has the 50 x 50 mm mesh, MPa, [detail, 4]. Required.'
    hot_spot_stress_mpa: ArrayLike | None
    'The hot-spot stress at that frame, MPa. Default: return only the factor.'
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class HotSpotStressRequest(TypedDict, total=False):
    'Surface stresses ahead of weld toes.'

    extrapolation: Literal['linear', 'factor', 'lagrange'] | None
    'The scheme. Required.'
    stresses_mpa: ArrayLike | None
    "The stress at each of the scheme's points, from the toe outwards, MPa, [detail, point]. Complex stresses, such as the components of an RAO, give a complex result. Required."
    distances_mm: ArrayLike | None
    'Distance of each point from the toe, mm, [detail, 4]. Required with the Lagrange scheme, and only with it.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm. Required with the Lagrange scheme, and only with it.'
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class PrincipalStressRequest(TypedDict, total=False):
    'States of plane stress.'

    sx_mpa: ArrayLike | None
    'Normal stress along x, MPa. Required.'
    sy_mpa: ArrayLike | None
    'Normal stress along y, MPa. Required.'
    txy_mpa: ArrayLike | None
    'Shear stress, MPa. Required.'
    weld_normal_deg: ArrayLike | None
    "Direction of the weld's normal, from x towards y, degrees. Default: take the larger stress in any direction."
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class NominalStressRequest(TypedDict, total=False):
    "A coarse model's stresses away from hot spots."

    stresses_mpa: ArrayLike | None
    'The stress at 1.5 and at 2.5 frame spacings from the hot spot, real or complex, MPa, [detail, 2]. Required.'
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class StressConcentrationRequest(TypedDict, total=False):
    'Two stresses, or factors, or both: the factors then multiply the ratio of the stresses.'

    hot_spot_stress_mpa: ArrayLike | None
    'The hot-spot stress, MPa. Required with `nominal_stress_mpa`.'
    nominal_stress_mpa: ArrayLike | None
    'The nominal stress, MPa. Required with `hot_spot_stress_mpa`.'
    factors: ArrayLike | None
    'Factors to multiply, such as those of geometry and weld, [detail, factor]. Required without the stresses.'
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class HullGirderModeRequest(TypedDict, total=False):
    'The hull as uniform sections, from aft to fore. Each property holds one value for all sections, or one a section.'

    lengths_m: ArrayLike | None
    'Length of each section, m. Required.'
    mass_t_per_m: ArrayLike | None
    'Mass of ship and cargo, t/m. Required.'
    added_mass_t_per_m: ArrayLike | None
    'Added mass of the water in this mode, t/m; 0 for the dry mode. Required without `hull`.'
    bending_stiffness_knm2: ArrayLike | None
    'E I in vertical bending, kN m^2. Required.'
    shear_stiffness_kn: ArrayLike | None
    'G times the effective shear area, kN. Required.'
    rotary_inertia_tm2_per_m: ArrayLike | None
    "Mass moment of inertia about the section's transverse axis, t m^2/m. Required."
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    hull: Hull | Mapping[str, Any] | Result | None
    'The hull, whose offsets give the added mass at the natural frequency, in place of `added_mass_t_per_m`.'
    loading: Loading | Mapping[str, Any] | Result | None
    'Its draught, or masses that give it. Required with `hull`.'
    aft_x_m: float | None
    "Where the first section starts, in the hull's axes, m. Default: at the first station."


class Rao(TypedDict, total=False):
    'Transfer functions of one or more details at one speed, per metre of wave amplitude. Each response array is [detail, heading, frequency], or [heading, frequency] for one detail. Give one kind of response, or loads with the stresses per load.'

    frequencies_rad_s: ArrayLike | None
    'Wave (not encounter) frequencies, rad/s, in any order and spacing. Required.'
    headings_deg: ArrayLike | None
    'Wave headings, degrees: 0 is a following sea, 180 a head sea. A half circle is mirrored. Required.'
    amplitudes_mpa_per_m: ArrayLike | None
    'Stress amplitudes, MPa per m.'
    moments_knm_per_m: ArrayLike | None
    'Bending moment amplitudes, kN m per m.'
    section_modulus_m3: ArrayLike | None
    'Section modulus, m^3: one, or one a detail. Several may share one moment RAO. Required with moments.'
    speed_knots: float | None
    "The speed that the RAO was calculated for, knots. Default: the condition's."
    water_depth_m: float | None
    'The water depth that the RAO was calculated for, m. Default: deep water.'
    detail_names: str | Sequence[str] | None
    'A name for each detail. RAOs of one request are matched by these. Default: matched by position.'
    sx_mpa_per_m: ArrayLike | None
    'Complex normal stress along x, MPa per m; at a free edge, the axial stress. With the next two it gives the largest principal stress over the wave cycle. Real numbers are taken as in phase.'
    sy_mpa_per_m: ArrayLike | None
    'Complex normal stress along y, MPa per m. Required with `sx_mpa_per_m`, unless every detail is a free edge.'
    txy_mpa_per_m: ArrayLike | None
    'Complex shear stress, MPa per m. Required with `sx_mpa_per_m`, unless every detail is a free edge.'
    second_order: Qtf | Mapping[str, Any] | Result | None
    'The second-order response, for `short-term`, `springing` and `simulate`. Default: none.'
    loads_per_m: ArrayLike | None
    "Complex load RAOs, [load, heading, frequency], each load in a unit of its own, per m. A detail's stress is the sum of these times its stresses per load. A half circle needs `antisymmetric_loads`."
    load_names: str | Sequence[str] | None
    'A name for each load. Default: its number, from 1.'
    load_units: str | Sequence[str] | None
    'The unit of each load, such as "kNm". Only a label, by which a file of stresses per load is converted.'
    antisymmetric_loads: LoadNames | Mapping[str, Any] | Result | Sequence[str] | None
    'The loads that change sign when the waves come from the other side. The others stay the same. Required with loads over a half circle, and may be empty.'
    stress_per_load_mpa: ArrayLike | None
    'Stress per unit of each load, MPa, [detail, load] or [load]. Required with loads, unless the next field is given.'
    sx_per_load_mpa: ArrayLike | None
    'Normal stress along x per unit of each load, MPa, in the same shape. With the next two it gives the largest principal stress over the wave cycle.'
    sy_per_load_mpa: ArrayLike | None
    'Normal stress along y per unit load, MPa. Required with `sx_per_load_mpa`, unless every detail is a free edge.'
    txy_per_load_mpa: ArrayLike | None
    'Shear stress per unit load, MPa. Required with `sx_per_load_mpa`, unless every detail is a free edge.'


class LoadNames(TypedDict, total=False):
    'A list of loads, which can be told from no list when it is empty. In Python and in case files, write the list alone.'

    names: str | Sequence[str] | None
    "From the RAO's `load_names`."


class Qtf(TypedDict, total=False):
    'Quadratic transfer functions in long-crested waves. The response is the sum over every i and every j of a_i a_j H cos((w_i +- w_j) t + phase), for wave amplitudes a. Each array has amplitudes or complex values as [detail, heading, frequency, frequency], with both triangles filled and the details of its RAO. One detail needs no detail axis. Give the sum, the difference or both, as stresses or as bending moments like the RAO.'

    frequencies_rad_s: ArrayLike | None
    'Wave frequencies, rad/s, in any order and spacing. Required.'
    headings_deg: ArrayLike | None
    'Wave headings, degrees. A half circle is mirrored. Required.'
    sum_mpa_per_m2: ArrayLike | None
    'Stress at the sum of two frequencies, MPa per m^2.'
    difference_mpa_per_m2: ArrayLike | None
    'Stress at the difference of two frequencies, MPa per m^2.'
    sum_knm_per_m2: ArrayLike | None
    'Bending moment at the sum of two frequencies, kN m per m^2.'
    difference_knm_per_m2: ArrayLike | None
    'Bending moment at the difference of two frequencies, kN m per m^2.'


class SpeedStep(TypedDict, total=False):
    'One step of a speed profile. Steps are listed by rising wave height.'

    up_to_hs_m: float | None
    'The step holds up to and including this significant wave height, m. Default, on the last step only: no limit.'
    speed_knots: float | None
    "The ship's speed, knots. Required."


class SpectralCondition(TypedDict, total=False):
    'A loading condition, with the RAOs that hold in it.'

    name: str | None
    'Only a label. Default: its number, from 1.'
    fraction: float | None
    'Share of the whole life. The shares may sum to less than 1 (time in port), not more. Required.'
    speed_knots: float | None
    "The ship's speed, knots. Default: the RAO's."
    speed_profile: SpeedStep | Mapping[str, Any] | Result | Sequence[SpeedStep | Mapping[str, Any] | Result] | None
    'Speed by wave height, in place of `speed_knots`. Each speed needs its RAO.'
    rao: Rao | Mapping[str, Any] | Result | Sequence[Rao | Mapping[str, Any] | Result] | None
    'One RAO, or one a speed. Required without `loading`.'
    route: SeaArea | Mapping[str, Any] | Result | Sequence[SeaArea | Mapping[str, Any] | Result] | None
    "The sea areas in this condition. Default: the request's `scatter` or `route`."
    loading: Loading | Mapping[str, Any] | Result | None
    "The masses and draught of the request's `hull`, in place of `rao`."


class SpectralRequest(TypedDict, total=False):
    'The input of a long-term spectral assessment.'

    design_life_years: float | None
    'The life that damage is summed over, years. Required.'
    scatter: Scatter | str | Mapping[str, Any] | Result | None
    'The wave climate. Required, unless the request or every condition has a `route`.'
    conditions: SpectralCondition | Mapping[str, Any] | Result | Sequence[SpectralCondition | Mapping[str, Any] | Result] | None
    'The loading conditions. The first RAO sets the order of the details, or else `details` does. Required.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    coating_life_years: float | None
    'Years until the coating fails and the corrosive curve takes over. Default: it never does.'
    corrosive_sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve once the coating has failed. Required with `coating_life_years`, unless every detail has its own.'
    damage_limit: float | None
    'The largest damage that passes. Default: 1.'
    main_headings_deg: ArrayLike | None
    "The headings that the seas come from, degrees. Default: the RAO's, equally likely over the circle."
    heading_probabilities: ArrayLike | None
    'Probability of each of `main_headings_deg`, summing to 1. Default: equal.'
    use_nearest_speed: bool | None
    'Where a speed has no RAO, use the nearest RAO and its speed, with a notice. Default: refuse.'
    remove_spikes: bool | None
    'Replace false spikes at zero encounter frequency by a line between their neighbours. Default: only report them.'
    frequency_refinement: int | None
    'Divide each frequency step into this many, with a cubic spline through the squared RAO. Default: 1.'
    exceedance: float | None
    'Return the long-term stress range that this share of all cycles exceeds, and a Weibull fit. Default: do not.'
    include_breakdown: bool | None
    'Return damage by sea state and by heading. Default: false.'
    include_permissible_stress_factor: bool | None
    'Return the factor on stress at which each detail just passes. Default: false.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    estimator: Literal['narrow-band', 'wirsching-light', 'tovo-benasciutti', 'dirlik', 'jiao-moan'] | None
    'The wide-band correction of the damage. Default: narrow-band, which is none.'
    wave_band_limit_rad_s: float | None
    "The highest encounter frequency of Jiao and Moan's lower band, rad/s. Default: 2."
    route: SeaArea | Mapping[str, Any] | Result | Sequence[SeaArea | Mapping[str, Any] | Result] | None
    'Sea areas with their shares, in place of `scatter`.'
    include_damage_by_load: bool | None
    "Return each load's part of the damage, where every RAO has loads. Default: false."
    hull: Hull | Mapping[str, Any] | Result | None
    'The ship, for the conditions that give a `loading`. Required with those.'
    theory: Literal['strip', 'panel', 'closed-form'] | None
    'How its wave loads are found. Default: strip theory with offsets, and the closed form without.'
    flexible: bool | None
    'Add the vibration of its girder, in strip theory. Default: false.'
    load_frequencies_rad_s: ArrayLike | None
    'The wave frequencies of its loads, rad/s. Default: those of `wave-loads`.'


class StreamSpectralRequest(TypedDict, total=False):
    'One batch of a streamed assessment.'

    batch: SpectralRequest | Mapping[str, Any] | Result | None
    'A whole request for some of the details. Required.'


class ShortTermRequest(TypedDict, total=False):
    'The input of short-term statistics.'

    sea_state: SeaState | Mapping[str, Any] | Result | None
    'The sea. Required.'
    main_heading_deg: float | None
    'The heading that the sea comes from, degrees: 0 is following, 180 head. Required.'
    rao: Rao | Mapping[str, Any] | Result | Sequence[Rao | Mapping[str, Any] | Result] | None
    'One RAO, or one a speed. Required.'
    speed_knots: float | None
    "The ship's speed, knots. Default: the RAO's."
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Default: no damage rate, unless the details have their own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. It changes only the damage rate. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    use_nearest_speed: bool | None
    'Where the speed has no RAO, use the nearest RAO and its speed, with a notice. Default: refuse.'
    remove_spikes: bool | None
    'Replace false spikes at zero encounter frequency by a line between their neighbours. Default: only report them.'
    frequency_refinement: int | None
    'Divide each frequency step into this many, with a cubic spline through the squared RAO. Default: 1.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    estimator: Literal['narrow-band', 'wirsching-light', 'tovo-benasciutti', 'dirlik', 'jiao-moan'] | None
    'The wide-band correction of the damage. Default: narrow-band, which is none.'
    wave_band_limit_rad_s: float | None
    "The highest encounter frequency of Jiao and Moan's lower band, rad/s. Default: 2."


class IsclassCondition(TypedDict, total=False):
    'A loading condition, with its RAOs and static stresses.'

    name: str | None
    'Only a label. Default: its kind, or its number from 1.'
    kind: Literal['full-load', 'ballast', 'heavy-ballast', 'homogeneous', 'alternate'] | None
    'Selects the fraction of Table 2.1.1. Required without `fraction`.'
    fraction: float | None
    "Share of the whole life. Default: Table 2.1.1, by the ship's type and the condition's kind."
    speed_knots: float | None
    "The ship's speed, used as given, knots. Default: 75 % of the ship's `service_speed_knots`."
    rao: Rao | Mapping[str, Any] | Result | Sequence[Rao | Mapping[str, Any] | Result] | None
    'One RAO, or one a speed, for as-built scantlings. Required without `loading`.'
    mean_stress_mpa: ArrayLike | None
    'Static stress for as-built scantlings, tension positive, before the SCF, MPa: one, or one a detail. Required unless every detail has its own.'
    detail_names: str | Sequence[str] | None
    "The detail that each value of `mean_stress_mpa` is for. Default: the order of the request's first RAO, whatever the order of this condition's own."
    route: SeaArea | Mapping[str, Any] | Result | Sequence[SeaArea | Mapping[str, Any] | Result] | None
    "The sea areas in this condition. Default: the request's `scatter` or `route`."
    loading: Loading | Mapping[str, Any] | Result | None
    "The masses and draught of the request's `hull`, in place of `rao`."


class IsclassRequest(TypedDict, total=False):
    'The input of an ISClass assessment.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Its `type` gives the fractions of time, and `service_speed_knots` the speed. Required unless every condition gives both.'
    design_life_years: float | None
    'The life that damage is summed over, years. The notation needs 20, 25, 30, 35 or 40. Required.'
    scatter: Scatter | str | Mapping[str, Any] | Result | None
    'The wave climate. Required, unless the request or every condition has a `route`.'
    conditions: IsclassCondition | Mapping[str, Any] | Result | Sequence[IsclassCondition | Mapping[str, Any] | Result] | None
    'The loading conditions. The first RAO sets the order of the details, or else `details` does. Required.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor, on dynamic and mean stress: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    joint: Literal['welded', 'free-edge'] | None
    'Selects the mean-stress factor, and the stress that components give. Required unless every detail has its own.'
    weld_normal_deg: ArrayLike | None
    'Angle from the x axis of the stress components towards y, degrees: one, or one a detail. Only the principal stress within 45 degrees of it counts. Default: the largest principal stress in any direction.'
    environment: str | None
    'The XX of the notation SFA(XX, YY). Default: "NA" with only IACS Rec. 34 diagrams of the catalog, or else none.'
    main_headings_deg: ArrayLike | None
    "The headings that the seas come from, degrees. Default: the RAO's, equally likely over the circle."
    heading_probabilities: ArrayLike | None
    'Probability of each of `main_headings_deg`, summing to 1. Default: equal.'
    use_nearest_speed: bool | None
    'Where a speed has no RAO, use the nearest RAO and its speed, with a notice. Default: refuse.'
    remove_spikes: bool | None
    'Replace false spikes at zero encounter frequency by a line between their neighbours. Default: only report them.'
    frequency_refinement: int | None
    'Divide each frequency step into this many, with a cubic spline through the squared RAO. Default: 1.'
    include_breakdown: bool | None
    'Return damage by sea state and by heading. Default: false.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    route: SeaArea | Mapping[str, Any] | Result | Sequence[SeaArea | Mapping[str, Any] | Result] | None
    'Sea areas with their shares, in place of `scatter`.'
    include_damage_by_load: bool | None
    "Return each load's part of the damage, where every RAO has loads. Default: false."
    hull: Hull | Mapping[str, Any] | Result | None
    'The ship, for the conditions that give a `loading`. Required with those.'
    theory: Literal['strip', 'panel', 'closed-form'] | None
    'How its wave loads are found. Default: strip theory with offsets, and the closed form without.'
    flexible: bool | None
    'Add the vibration of its girder, in strip theory. Default: false.'
    load_frequencies_rad_s: ArrayLike | None
    'The wave frequencies of its loads, rad/s. Default: those of `wave-loads`.'


class IsclassTankPressureRequest(TypedDict, total=False):
    'One tank in one load case, or in many with `accelerations_m_s2`. Add 9.81 m/s^2 to the upward acceleration to include the static pressure.'

    liquid_density_t_per_m3: float | None
    'Density of the liquid, t/m^3. Required.'
    acceleration_x_m_s2: float | None
    "Acceleration of the tank's centre, forward, m/s^2. Required without `accelerations_m_s2`."
    acceleration_y_m_s2: float | None
    "Acceleration of the tank's centre, to port, m/s^2. Required without `accelerations_m_s2`."
    acceleration_z_m_s2: float | None
    "Acceleration of the tank's centre, upward, m/s^2. Required without `accelerations_m_s2`."
    x_m: ArrayLike | None
    'Distance of each point forward of the aft end, m. Required.'
    y_m: ArrayLike | None
    'Distance of each point to port of the centreline, m. Required.'
    z_m: ArrayLike | None
    'Height of each point above the baseline, m. Required.'
    tank_corners_m: ArrayLike | None
    'The x, y and z of the corners of the liquid, m, [corner, 3]. The one farthest along the acceleration is the reference point, where the pressure is 0. Give a single point to choose it yourself. Required.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    detail_names: str | Sequence[str] | None
    'A name for each point. Default: none.'
    accelerations_m_s2: ArrayLike | None
    'The three accelerations of any number of load cases, real or complex, m/s^2, such as [heading, frequency, 3]. In place of the three single ones. They give `dynamic_pressure_kpa` alone.'
    reference_point_m: ArrayLike | None
    'The x, y and z where `dynamic_pressure_kpa` is 0, m. Default: the middle of the tank, at the top of the liquid.'


class IsclassOreLoadsRequest(TypedDict, total=False):
    'One hold in one load case. Give all three accelerations and the centroid, or none for static loads alone.'

    cargo_density_t_per_m3: float | None
    'Density of the ore, t/m^3. Required.'
    repose_angle_deg: float | None
    'Angle of repose, degrees. Default: 35.'
    double_bottom_height_m: float | None
    'Height of the double bottom, m. Required.'
    cargo_height_m: ArrayLike | None
    "Effective height of the ore's surface above the inner bottom, over each point, m. Required."
    acceleration_x_m_s2: float | None
    "Acceleration of the cargo's centre of gravity, forward, m/s^2. Required for dynamic loads."
    acceleration_y_m_s2: float | None
    "Acceleration of the cargo's centre of gravity, to port, m/s^2. Required for dynamic loads."
    acceleration_z_m_s2: float | None
    "Acceleration of the cargo's centre of gravity, upward, m/s^2. Required for dynamic loads."
    centroid_x_m: float | None
    "The x of the hold's centroid, m. Required for dynamic loads."
    centroid_y_m: float | None
    "The y of the hold's centroid, m. Required for dynamic loads."
    x_m: ArrayLike | None
    'Distance of each point forward of the aft end, m. Required for dynamic loads.'
    y_m: ArrayLike | None
    'Distance of each point to port of the centreline, m. Required for dynamic loads.'
    z_m: ArrayLike | None
    'Height of each point above the baseline, m. Required.'
    plate_angle_deg: ArrayLike | None
    'Angle of the plating from the horizontal, degrees: 0 for the inner bottom, 90 for a vertical bulkhead. Plating that faces down has more: up to 180 for the upper deck and the horizontal plate of an upper stool. Required.'
    plate_direction_deg: ArrayLike | None
    'Angle from x towards y of a horizontal line in the plating, degrees: 0 for a longitudinal bulkhead, 90 for a stool. Required for dynamic loads if any plating slopes.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    detail_names: str | Sequence[str] | None
    'A name for each point. Default: none.'


class IsclassModelBalanceRequest(TypedDict, total=False):
    'The unbalanced forces on the global model. Each array holds one value for all load cases, or one a load case.'

    displacement_t: float | None
    'Displacement, t. Required.'
    heading_deg: ArrayLike | None
    'Wave heading, degrees: 0 is a following sea, 180 a head sea. Required.'
    force_x_kn: ArrayLike | None
    'Unbalanced longitudinal force, kN. Required.'
    force_y_kn: ArrayLike | None
    'Unbalanced transverse force, kN. Required.'
    force_z_kn: ArrayLike | None
    'Unbalanced vertical force, kN. Required.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    detail_names: str | Sequence[str] | None
    'A name for each load case. Default: none.'


class MonitoringRequest(TypedDict, total=False):
    'A measured record, or a piece of one. A piece with a `state` takes its settings, the fields from `time_step_s` to `remove_spikes`. It may repeat them, but not change them.'

    stress_mpa: ArrayLike | None
    'The samples, MPa: [sample], or [gauge, sample]. NaN is a missing value. Required unless `state` is given.'
    time_s: ArrayLike | None
    'The time of each sample, rising, s since 1970-01-01 UTC or any other fixed moment. Required without `time_step_s`.'
    start_time_s: float | None
    'The time of the first sample, in place of `time_s` where the samples have no gaps, s. Default: 0, or required with a `state`.'
    time_step_s: float | None
    'The sampling step, s. A step of over 1.75 times this is an outage. Default: from the first 200 samples.'
    detail_names: str | Sequence[str] | None
    'The name of each gauge. Default: none.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    "From the gauge's stress to the detail's: one, or one a gauge. It acts on the damage alone. Default: 1."
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a gauge. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single gauges.'
    prior_damage: ArrayLike | None
    'The damage before the first sample: one, or one a gauge. Default: 0.'
    gate_mpa: float | None
    'The hysteresis gate: smaller ranges are not counted, MPa. Default: 0.'
    wave_band_limit_rad_s: float | None
    'The frequency between the waves and hull-girder vibration, rad/s. Default: 2.'
    bridge_gaps: bool | None
    'Count on along a straight line across gaps of up to 1 s, or of one sample. Default: every gap ends a stretch.'
    remove_spikes: bool | None
    'Replace spikes of up to five samples by a straight line. Default: count them, with a warning.'
    damage_limit: float | None
    'The damage at which the life ends. Default: that of `state`, or 1.'
    state: bytes | None
    'The `state` of the last result, if these samples continue it. Default: the record starts here.'
    omit_results: bool | None
    'Return only the state, as for a piece that others follow. Default: false.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class CallProgressRequest(TypedDict, total=False):
    'Which call.'

    call_id: str | None
    'The random text that the call was sent with, as its metadata `hullfatigue-call-id`. Required.'


class RainflowRequest(TypedDict, total=False):
    'A stress history, or a piece of one. A piece that continues another takes its settings, the fields from `detail_names` to `mean_edges_mpa`. It may repeat them, but not change them.'

    stress_mpa: ArrayLike | None
    'The samples, MPa: [sample], or [channel, sample]. Required unless `state` is given.'
    detail_names: str | Sequence[str] | None
    'The name of each channel. Default: none.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    "The S-N curve. Default: each detail's own, or no damage."
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a channel. It acts on the damage, not on the ranges returned. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a channel. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single channels.'
    residue: Literal['half-cycles', 'repeated', 'discarded'] | None
    'What becomes of the residue. Default: half cycles.'
    gate_mpa: float | None
    'The hysteresis gate: smaller ranges are not counted, MPa. Default: 0.'
    split_at_gaps: bool | None
    'Take NaN for a gap, and count the stretches between gaps apart, with a notice. Default: refuse NaN.'
    range_edges_mpa: ArrayLike | None
    'Rising bin edges of a range histogram, MPa. A bin holds its lower edge, the last both. Default: no histogram.'
    mean_edges_mpa: ArrayLike | None
    'Rising bin edges of the mean, MPa, for a range-mean matrix. Needs `range_edges_mpa`. Default: no matrix.'
    omit_cycles: bool | None
    'Return no list of cycles, which saves time and memory. Default: false.'
    include_indices: bool | None
    'List the two sample indices of each cycle. Default: false.'
    equivalent_cycles: float | None
    'The number of cycles that `equivalent_range_mpa` refers to. Needs an S-N curve. Default: the cycles counted.'
    state: bytes | None
    'The state after the piece before, to resume from. Default: the history starts here.'
    include_state: bool | None
    "Return the state, to resume from or to merge. The residue's cycles are then left for a later call to list. Default: false."
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    first_sample: int | None
    'How many samples of the history came before these. The piece is refused if the state or the stream has counted another number, as when a state or a piece was lost. Default: not checked.'


class StreamRainflowRequest(TypedDict, total=False):
    'One piece of a history.'

    piece: RainflowRequest | Mapping[str, Any] | Result | None
    'The next samples. The first piece gives the settings and any state. What it asks to have returned holds for every piece; a later one may ask for more for itself. Required.'
    last: bool | None
    "The history ends with this piece, so list the residue's cycles too. The piece needs no samples. Default: false."


class MergeRainflowRequest(TypedDict, total=False):
    'Pieces of one history that were counted with the same settings.'

    states: bytes | Sequence[bytes] | None
    'The state of each piece, in order of time. Each sample belongs to exactly one piece. Required.'
    omit_cycles: bool | None
    'Return no list of the cycles that no piece has listed. Default: false.'
    include_indices: bool | None
    'List the two sample indices of each cycle, from the start of the first piece. Default: false.'
    equivalent_cycles: float | None
    'The number of cycles that `equivalent_range_mpa` refers to. Needs an S-N curve. Default: the cycles counted.'
    include_state: bool | None
    "Return the merged state. The residue's cycles are then left for a later call to list. Default: false."
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class HistogramDamageRequest(TypedDict, total=False):
    'Stress ranges, and how often each occurs.'

    ranges_mpa: ArrayLike | None
    'The range that stands for each bin, MPa. Required.'
    counts: ArrayLike | None
    'The cycles in each bin: [bin], or [detail, bin]. Required.'
    detail_names: str | Sequence[str] | None
    'The name of each detail. Default: none.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    equivalent_cycles: float | None
    'The number of cycles that `equivalent_range_mpa` refers to. Default: the sum of the counts.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class SpringingCondition(TypedDict, total=False):
    'A loading condition, with the RAOs that hold in it.'

    name: str | None
    'Only a label. Default: its number, from 1.'
    fraction: float | None
    'Share of the whole life. The shares may sum to less than 1 (time in port), not more. Required.'
    speed_knots: float | None
    "One speed for all seas, knots. Default: the standard speed profile of the ship's type (2/3)."
    speed_profile: SpeedStep | Mapping[str, Any] | Result | Sequence[SpeedStep | Mapping[str, Any] | Result] | None
    'Speed by wave height, in place of `speed_knots`.'
    rigid_rao: Rao | Mapping[str, Any] | Result | Sequence[Rao | Mapping[str, Any] | Result] | None
    "The rigid hull's RAO, one a speed. Required without `loading`."
    flexible_rao: Rao | Mapping[str, Any] | Result | Sequence[Rao | Mapping[str, Any] | Result] | None
    "The RAO with the hull girder's vibration, one a speed. Required without `loading`."
    route: SeaArea | Mapping[str, Any] | Result | Sequence[SeaArea | Mapping[str, Any] | Result] | None
    "The sea areas in this condition. Default: the request's `scatter` or `route`."
    loading: Loading | Mapping[str, Any] | Result | None
    "The masses and draught of the request's `hull`, in place of both RAOs."


class SpringingRequest(TypedDict, total=False):
    'The input of a springing assessment.'

    ship: Ship | Mapping[str, Any] | Result | None
    'Its `type` and `service_speed_knots` give the standard speed profile. Required unless every condition has speeds.'
    design_life_years: float | None
    'The life that damage is summed over, years. Default: 20.'
    scatter: Scatter | str | Mapping[str, Any] | Result | None
    'The wave climate. Default: "abs-unrestricted".'
    conditions: SpringingCondition | Mapping[str, Any] | Result | Sequence[SpringingCondition | Mapping[str, Any] | Result] | None
    'The loading conditions. The first rigid RAO sets the order of the details, or else `details` does. Required.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve, whose first segment holds for all ranges (7/2.1). Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. It changes the damages, not their ratio. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    wave_band_limit_rad_s: float | None
    'The highest encounter frequency of the wave band, omega_1 of 7/2.3, rad/s. Default: 2.'
    main_headings_deg: ArrayLike | None
    'The headings that the seas come from, degrees. Default: 150, 165 and 180 (2/4).'
    heading_probabilities: ArrayLike | None
    'Probability of each of `main_headings_deg`, summing to 1. Default: equal.'
    use_nearest_speed: bool | None
    'Where a speed has no RAO, use the nearest RAO and its speed, with a notice. Default: refuse.'
    remove_spikes: bool | None
    'Replace false spikes at zero encounter frequency by a line between their neighbours. Default: only report them.'
    frequency_refinement: int | None
    'Divide each frequency step into this many, with a cubic spline through the squared RAO. Default: 1.'
    include_spectra: bool | None
    "Return the stress spectra of each detail's most damaging sea state. Default: false."
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    route: SeaArea | Mapping[str, Any] | Result | Sequence[SeaArea | Mapping[str, Any] | Result] | None
    'Sea areas with their shares, in place of `scatter`.'
    include_damage_by_load: bool | None
    "Return each load's part of `total_damage`, where every flexible RAO has loads. Default: false."
    hull: Hull | Mapping[str, Any] | Result | None
    'The ship, for the conditions that give a `loading`. Required with those.'
    theory: Literal['strip', 'panel', 'closed-form'] | None
    'How its wave loads are found. Only strip theory gives springing. Default: strip theory.'
    load_frequencies_rad_s: ArrayLike | None
    'The wave frequencies of its loads, rad/s. Default: those of `wave-loads`.'


class SpringingScreeningRequest(TypedDict, total=False):
    'Give the natural frequency, or what the formula of 4/2 needs to estimate it.'

    ship: Ship | Mapping[str, Any] | Result | None
    'The formula needs `length_m` (between perpendiculars) and `breadth_m`; the default speeds need `service_speed_knots`.'
    section: HullSection | Mapping[str, Any] | Result | None
    'The formula needs `vertical_inertia_m4`.'
    displacement_t: float | None
    'Displacement, t. Required for the formula.'
    draught_m: float | None
    'Mean draught, m. Required for the formula.'
    natural_frequency_rad_s: float | None
    'Frequency of the 2-node mode, rad/s. Default: the formula of 4/2.'
    speeds_knots: ArrayLike | None
    "Speeds, used as given, knots. Default: 0, 25, 50, 75 and 100 % of the ship's `service_speed_knots`."
    periods_s: ArrayLike | None
    'Wave periods, s. Default: the zero-crossing periods that occur in 3/Table 1.'
    period_type: Literal['tz', 'tp', 'tm01', 't0m1'] | None
    'Which period `periods_s` holds. Required with it.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class StressRecord(TypedDict, total=False):
    'The stress of every detail in one sea state at one heading.'

    name: str | None
    'Only a label. Default: its wave height, period and heading, or else its number, from 1.'
    hs_m: float | None
    'Significant wave height, m. Only a label.'
    period_s: float | None
    'Wave period, s. Only a label.'
    heading_deg: float | None
    'Heading, degrees; 180 is a head sea. A label, which `head_sea_only` is checked against.'
    probability: float | None
    'Share of the whole life in this sea state at this heading. The shares may sum to less than 1, not more. Required.'
    duration_s: float | None
    'The time from the first sample to the last, s. Required.'
    stress_mpa: ArrayLike | None
    'Evenly spaced samples, MPa: [sample], or [detail, sample]. Required.'
    rigid_stress_mpa: ArrayLike | None
    'The stress of the rigid hull in the same waves and over the same time, for the springing factor, MPa: [sample], or [detail, sample]. Give it in every record or in none.'


class TimeDomainRequest(TypedDict, total=False):
    'The input of a long-term assessment in the time domain.'

    design_life_years: float | None
    'The life that damage is summed over, years. Required.'
    records: StressRecord | Mapping[str, Any] | Result | Sequence[StressRecord | Mapping[str, Any] | Result] | None
    'One record for each sea state and heading, all with the same details in the same order. Required.'
    detail_names: str | Sequence[str] | None
    'The name of each detail. Default: none.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    damage_limit: float | None
    'The largest damage that passes. Default: 1.'
    residue: Literal['half-cycles', 'repeated', 'discarded'] | None
    "What becomes of each record's residue. Default: half cycles."
    gate_mpa: float | None
    'The hysteresis gate: smaller ranges are not counted, MPa. Default: 0.'
    split_at_gaps: bool | None
    'Take NaN for a gap, which counts towards neither damage nor duration, with a notice. Default: refuse NaN.'
    head_sea_only: bool | None
    'The records are all of head seas and stand for every heading, so halve the damage (ABS 7/3.3). Default: false.'
    wave_band_limit_rad_s: float | None
    'Stress above this frequency is hull-girder vibration, rad/s; ABS uses 2. Default: do not separate it.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class VoyageLog(TypedDict, total=False):
    'Sea states in order of time. Each field has a value for each row, or one for all. NaN is a missing value, and makes its row a gap.'

    time_s: ArrayLike | None
    'When each row starts, s since 1970-01-01 UTC or any other fixed moment. Required without `duration_h`.'
    duration_h: ArrayLike | None
    'How long each row lasts, h. Default: until the next row starts, unless the time jumps.'
    speed_knots: ArrayLike | None
    "The ship's speed through the water, knots. Required."
    course_deg: ArrayLike | None
    "The compass direction of the ship's bow, degrees. Required."
    hs_m: ArrayLike | None
    'Significant height of the wind sea, or of the whole sea where no swell is given, m. Required.'
    tp_s: ArrayLike | None
    "Its peak period, s. Required without `period_s`, except with Ochi and Hubble's spectrum."
    wave_from_deg: ArrayLike | None
    'The compass direction that it comes from, degrees. Required.'
    swell_hs_m: ArrayLike | None
    'Significant height of the swell, m. Default: no swell.'
    swell_tp_s: ArrayLike | None
    "The swell's peak period, s. Required with a swell, without `swell_period_s`."
    swell_from_deg: ArrayLike | None
    'The compass direction that the swell comes from, degrees. Required with a swell.'
    period_s: ArrayLike | None
    'Another period in place of `tp_s`, s.'
    swell_period_s: ArrayLike | None
    'Another period in place of `swell_tp_s`, s.'
    period_type: Literal['tz', 'tp', 'tm01', 't0m1'] | None
    'Which period `period_s` and `swell_period_s` are. Required with them.'
    condition: str | Sequence[str] | None
    'The name of the loading condition, or "port". An empty name is a missing value. Required with several conditions.'
    in_port: bool | Sequence[bool] | None
    'Whether the ship is in port, where it takes no damage and needs no sea state. Default: false.'
    longest_row_h: float | None
    'The longest that a row may last without `duration_h`, h. The rest of a longer step is a gap. Default: a step of over 1.75 times the median is a jump, and its row lasts the median.'


class VoyageCondition(TypedDict, total=False):
    'A loading condition, with the RAOs that hold in it.'

    name: str | None
    'Its name in the log. Default: its number, from 1.'
    rao: Rao | Mapping[str, Any] | Result | Sequence[Rao | Mapping[str, Any] | Result] | None
    'One RAO a speed, each with its `speed_knots`. Required without `loading`.'
    loading: Loading | Mapping[str, Any] | Result | None
    "The masses and draught of the request's `hull`, in place of `rao`."


class Swell(TypedDict, total=False):
    "The spectrum and spreading of the swell, where they differ from the request's."

    spectrum: Literal['bretschneider', 'jonswap', 'torsethaugen', 'ochi-hubble'] | None
    "The wave spectrum. Default: the request's, with its `peak_enhancement`."
    peak_enhancement: float | None
    "JONSWAP's gamma, from 1 to 20. Default: the request's."
    spreading_exponent: float | None
    "The n of cos^n spreading. Default: the request's spreading."
    long_crested: bool | None
    "All of the swell comes from its direction. Default: the request's spreading."


class VoyageState(TypedDict, total=False):
    "The totals of the logs so far. Pass a response's state on, unchanged, with the next log."

    format_version: int | None
    'The version of this format, which is 1.'
    detail_names: str | Sequence[str] | None
    'The name of each detail. Empty when the request gives none.'
    prior_damage: ArrayLike | None
    'The damage before the first log.'
    logged_damage: ArrayLike | None
    'The damage that was counted.'
    recorded_h: float | None
    'The time at sea and in port, without the gaps, h.'
    span_h: float | None
    'The time from the start of the first log to the end of the last, h.'
    end_time_s: float | None
    'When the last log ended, on the scale of its `time_s`, s. Absent if it had no times.'
    open_row: OpenRow | Mapping[str, Any] | Result | None
    'The last row, if the log had no durations. The next log says how long it really lasted.'


class OpenRow(TypedDict, total=False):
    'A row that lasts until the next log starts.'

    duration_h: float | None
    'How long it was taken to last, h.'
    damage: ArrayLike | None
    'Its damage in that time.'
    is_gap: bool | None
    'Whether it lacked a value.'


class VoyageRequest(TypedDict, total=False):
    'The input of an assessment along a log.'

    log: VoyageLog | Mapping[str, Any] | Result | None
    'The seas, speeds and courses. Required.'
    conditions: VoyageCondition | Mapping[str, Any] | Result | Sequence[VoyageCondition | Mapping[str, Any] | Result] | None
    'The loading conditions. The first RAO sets the order of the details, or else `details` does. Required.'
    spectrum: Literal['bretschneider', 'jonswap', 'torsethaugen', 'ochi-hubble'] | None
    'The wave spectrum. Required.'
    peak_enhancement: float | None
    "JONSWAP's gamma, from 1 to 20. Required with that spectrum."
    spreading_exponent: float | None
    'The n of cos^n spreading. Required unless `long_crested`.'
    long_crested: bool | None
    'All waves come from their logged direction. Default: false.'
    swell: Swell | Mapping[str, Any] | Result | None
    "The swell's own spectrum and spreading. Default: those above."
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    prior_damage: ArrayLike | None
    'The damage before the first log: one, or one a detail. Default: that of `state`, or 0.'
    state: VoyageState | Mapping[str, Any] | Result | None
    'The `state` of the last result, if this log continues it. Default: this is the first log.'
    damage_limit: float | None
    'The damage at which the life ends. Default: 1.'
    history_step_h: float | None
    'The time between the points of the history, h. Default: the shortest of 1, 6, 24, 168, 720 and 8766 that gives up to 400 points.'
    omit_history: bool | None
    'Leave out the history and the worst events, as for very many details. Default: false.'
    remove_spikes: bool | None
    'Replace false spikes at zero encounter frequency by a line between their neighbours. Default: only report them.'
    frequency_refinement: int | None
    'Divide each frequency step into this many, with a cubic spline through the squared RAO. Default: 1.'
    estimator: Literal['narrow-band', 'wirsching-light', 'tovo-benasciutti', 'dirlik', 'jiao-moan'] | None
    'The wide-band correction of the damage. Default: narrow-band, which is none.'
    wave_band_limit_rad_s: float | None
    "The highest encounter frequency of Jiao and Moan's lower band, rad/s. Default: 2."
    include_damage_by_load: bool | None
    "Return each load's part of this log's damage, where every RAO has loads. Default: false."
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
    hull: Hull | Mapping[str, Any] | Result | None
    'The ship, for the conditions that give a `loading`. Required with those.'
    theory: Literal['strip', 'panel', 'closed-form'] | None
    'How its wave loads are found. Default: strip theory with offsets, and the closed form without.'
    flexible: bool | None
    'Add the vibration of its girder, in strip theory. Default: false.'
    load_frequencies_rad_s: ArrayLike | None
    'The wave frequencies of its loads, rad/s. Default: those of `wave-loads`.'


class HullPoints(TypedDict, total=False):
    'Places on board. Each field has a value for each point, or one for all.'

    names: str | Sequence[str] | None
    'A name for each point. Default: its number, from 1.'
    x_m: ArrayLike | None
    'Forward, m. Required.'
    y_m: ArrayLike | None
    'To port, m. Required.'
    z_m: ArrayLike | None
    'Up from the baseline, m. Required.'


class WaveLoadsRequest(TypedDict, total=False):
    'The input of a calculation of wave loads.'

    hull: Hull | Mapping[str, Any] | Result | None
    'The ship. Required.'
    loading: Loading | Mapping[str, Any] | Result | None
    'Its masses and draught. Required.'
    speed_knots: float | None
    'Its speed, knots. Required.'
    headings_deg: ArrayLike | None
    'Wave headings, degrees: 0 is a following sea, 90 a sea from starboard. Default: 0 to 180 in steps of 15.'
    frequencies_rad_s: ArrayLike | None
    'Wave (not encounter) frequencies, rad/s. Default: 0.2 to 2 in steps of 0.05, and further for a ship under 150 m. For a flexible hull it goes on to 10, with small steps at each resonance.'
    cuts_x_m: ArrayLike | None
    'Where the loads are wanted, m. Default: 21 cuts between the perpendiculars or, without `length_m`, from end to end. In the closed form, one amidships.'
    points: HullPoints | Mapping[str, Any] | Result | None
    'Where accelerations are wanted. Default: nowhere.'
    theory: Literal['strip', 'panel', 'closed-form'] | None
    'Default: strip theory with offsets, and the closed form without.'
    flexible: bool | None
    'Add the first three vertical modes of the girder, in strip theory. Default: false.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class WeibullRequest(TypedDict, total=False):
    'Long-term distributions of stress range, and the strength of the details.'

    stress_range_mpa: ArrayLike | None
    'The range that a share `exceedance` of the cycles exceeds, before the SCF, MPa. Required.'
    weibull_shape: ArrayLike | None
    'The shape parameter, from 0.25 to 10. Required.'
    exceedance: ArrayLike | None
    'The probability that a cycle exceeds `stress_range_mpa`, such as 1e-4. Required.'
    cycles: ArrayLike | None
    'Stress cycles in the design life. Required.'
    design_life_years: ArrayLike | None
    'The time that `cycles` take, years. Required.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm. Default: no thickness correction.'
    damage_limit: float | None
    'The largest damage that passes. Default: 1.'
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details, when the arrays have one axis.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class PermissibleRangeRequest(TypedDict, total=False):
    'Long-term distributions without their stress level, and the strength of the details.'

    weibull_shape: ArrayLike | None
    'The shape parameter, from 0.25 to 10. Required.'
    exceedance: ArrayLike | None
    'The probability that a cycle exceeds the range that is asked for, such as 1 / `cycles`. Required.'
    cycles: ArrayLike | None
    'Stress cycles in the design life. Required.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm. Default: no thickness correction.'
    damage_limit: float | None
    'The damage that the permissible range does. Default: 1.'
    tensile_strength_mpa: ArrayLike | None
    'Specified minimum tensile strength, MPa. The range times the SCF is capped at twice this. Default: no cap.'
    detail_names: str | Sequence[str] | None
    'A name for each detail, when the arrays have one axis of details. Default: none.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details, when the arrays have one axis.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class SpectrumDamageRequest(TypedDict, total=False):
    'Stress spectra to be assessed.'

    frequencies_rad_s: ArrayLike | None
    'The frequencies at which the structure feels the stress, rad/s, rising, in any spacing. Required.'
    stress_spectrum_mpa2_s: ArrayLike | None
    'One-sided stress spectrum, MPa^2 s/rad: [detail, frequency], or [frequency] for one detail. Required.'
    detail_names: str | Sequence[str] | None
    'A name for each detail. Default: none.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. It changes only the damage. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    wave_band_limit_rad_s: float | None
    'The highest frequency of the lower of two bands, rad/s. Default: 2.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'


class SimulateRequest(TypedDict, total=False):
    'What to simulate: an RAO in a sea state, or a stress spectrum.'

    sea_state: SeaState | Mapping[str, Any] | Result | None
    'The sea. Required with `rao`.'
    main_heading_deg: float | None
    'The heading that the sea comes from, degrees: 0 is following, 180 head. Required with `rao`.'
    rao: Rao | Mapping[str, Any] | Result | Sequence[Rao | Mapping[str, Any] | Result] | None
    'One RAO, or one a speed. Required without `stress_spectrum_mpa2_s`.'
    speed_knots: float | None
    "The ship's speed, knots. Default: the RAO's."
    use_nearest_speed: bool | None
    'Where the speed has no RAO, use the nearest RAO and its speed, with a notice. Default: refuse.'
    remove_spikes: bool | None
    'Replace false spikes at zero encounter frequency by a line between their neighbours. Default: only report them.'
    frequency_refinement: int | None
    'Divide each frequency step into this many, with a cubic spline through the squared RAO. Default: 1.'
    frequencies_rad_s: ArrayLike | None
    'The frequencies of the stress spectrum, rad/s, rising, in any spacing. Required with it.'
    stress_spectrum_mpa2_s: ArrayLike | None
    'One-sided stress spectrum, MPa^2 s/rad: [detail, frequency], or [frequency]. Required without `rao`.'
    detail_names: str | Sequence[str] | None
    'A name for each stress spectrum. Default: none.'
    sn_curve: SnCurve | str | Mapping[str, Any] | Result | None
    'The S-N curve. Required unless every detail has its own.'
    scf: ArrayLike | None
    'Stress concentration factor: one, or one a detail. Default: 1.'
    thickness_mm: ArrayLike | None
    'Plate thickness, mm: one, or one a detail. Default: no thickness correction.'
    details: Detail | Mapping[str, Any] | Result | Sequence[Detail | Mapping[str, Any] | Result] | None
    'What differs for single details.'
    wave_band_limit_rad_s: float | None
    'The highest encounter frequency of the lower of two bands, rad/s. Default: 2.'
    duration_s: float | None
    'The time to simulate, s. Four times as long halves the standard error. Default: 360000 (100 hours).'
    seed: int | None
    'The same seed gives the same history. Default: 0.'
    include_trace: bool | None
    'Return the intermediate values. Default: false.'
