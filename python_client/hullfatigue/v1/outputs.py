"""The attributes of each result. Generated from proto/ by tools/generate_stubs.py."""

from __future__ import annotations

from typing import Any, Literal

from numpy.typing import NDArray

from hullfatigue.results import Result


class Notice(Result):
    'Something that was assumed, or that looks wrong. Read these before using a result.'

    code: str
    'A stable name for the kind of notice, such as "rao-mirrored".'
    message: str
    'What was found and what to do about it. The wording may change between releases.'
    detail_indices: list[int]
    'The details concerned, counted from 0. Empty when the notice concerns the whole request.'
    severity: Literal['note', 'warning']
    'Whether this is a note or a warning.'
    places: list[str]
    'Where in the input it was found, such as "conditions[1].rao[0]". The message starts with the first few. Often empty.'
    of_every_detail: bool
    'True if the notice is given only because it holds for every detail. When you join the responses of several batches, keep it only for the places where every batch has it. Absent otherwise.'


class TraceEntry(Result):
    'One intermediate value of a calculation.'

    symbol: str
    'The symbol, as the rule prints it.'
    description: str
    'What the value is.'
    unit: str
    'The unit. Empty for a pure number.'
    clause: str
    'The rule and clause that define the value.'
    condition: str
    'The loading condition or load case. Empty when the value holds for all.'
    values: NDArray[Any]
    'A plain number that holds for every detail, or an array whose first axis is the detail. May be infinite.'
    applies: NDArray[Any]
    'Whether each detail takes this step; the value of one that does not means nothing. Absent when all do.'


class Provenance(Result):
    'What produced a response.'

    engine_version: str
    'The release of hullfatigue.'
    method: str
    'The method, as a case file names it.'
    edition: str
    'The rule book and its edition, or the basis of a method that has none.'


class SnCurve(Result):
    "Cycles to failure against stress range: a catalog entry, or the caller's own segments."

    id: str
    'The catalog\'s name for the curve, such as "dnv-cn30.7:I". Give this or `segments`.'
    segments: list[SnSegment]
    'Straight pieces on log-log axes, from the highest stress down.'
    cutoff_cycles: float
    "Ranges that the last segment gives more cycles than this do no damage. Default: the catalog's, or no cut-off."
    reference_thickness_mm: float
    "Thickness above which stress is scaled by (t / t_ref)^k, mm. Default: the catalog's."
    thickness_exponent: float
    "The exponent k of the thickness correction. Default: the catalog's."
    basis: str
    'Where the constants come from. Only a label.'


class SnSegment(Result):
    'log10 N = log_a - slope * log10 S, with S the stress range in MPa.'

    slope: float
    'The inverse slope m. Required.'
    log_a: float
    'The intercept. Required on the first segment. Default on the others: the value that joins the segment before.'
    knee_cycles: float
    'The next segment starts at the stress where this one reaches these cycles. Required on all but the last.'


class Abs1996Response(Result):
    'The result by the 1996 ABS method.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over the design life.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes.'
    stress_range_mpa: NDArray[Any]
    'The design range S_0: that of the governing pair of load cases, times 0.95 and the SCF, MPa.'
    weibull_shape: NDArray[Any]
    'The shape parameter k.'
    load_case_stresses_mpa: NDArray[Any]
    'Nominal stress in load cases 1 to 10, F1 and F2, on the side of the ship where it is worse, MPa, [detail, 12].'
    still_water_hogging_knm: float
    'The hogging moment in still water that was used, kN m.'
    still_water_sagging_knm: float
    'The sagging moment in still water that was used, kN m.'
    wave_hogging_knm: float
    'The hogging wave moment that was used, kN m.'
    wave_sagging_knm: float
    'The sagging wave moment that was used, kN m.'
    wave_horizontal_knm: float
    'The horizontal wave moment that was used, kN m.'
    design_life_years: float
    'The time that `damage` is for, which the rule fixes at 20, years.'


class Abs2017Response(Result):
    'The result of an assessment by Appendix 1.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over 20 years.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes.'
    weibull_shape: NDArray[Any]
    'The long-term shape parameter gamma.'
    stress_ranges_mpa: NDArray[Any]
    'The ranges f_R with any SCF, before k_t and k_h, MPa, [detail, pair].'
    damage_by_pair: NDArray[Any]
    "Each pair's damage before its weight and any factor for springing, whipping or improvement, [detail, pair]."
    consistent_damage: NDArray[Any]
    "The damage when k_t and k_h also decide which ranges are below the knee, which the rule's formula leaves out."
    design_life_years: float
    'The time that `damage` is for, which the rule fixes at 20, years.'


class AbsInsertPlateResponse(Result):
    'The least extents of A1/5.2.3, as in Figures 2 and 6.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each corner. Empty when the request gives none.'
    length_mm: NDArray[Any]
    'l_i, or l_i1 with a cut-out, mm.'
    second_length_mm: NDArray[Any]
    'l_i2, mm. 0 without a cut-out.'
    breadth_mm: NDArray[Any]
    'b_i, mm.'
    second_breadth_mm: NDArray[Any]
    'b_d, mm.'


class Hydrostatics(Result):
    'A ship at rest in one loading condition. A quantity that is left out is not checked, with a notice.'

    displacement_t: float
    'Displacement, t.'
    trim_deg: float
    'Trim, degrees.'
    forward_draught_m: float
    'Draught forward, m.'
    aft_draught_m: float
    'Draught aft, m.'
    lcb_m: float
    'Longitudinal centre of buoyancy, from any origin, m.'
    metacentric_height_m: float
    'Transverse metacentric height, m.'
    longitudinal_metacentric_height_m: float
    'Longitudinal metacentric height, m.'
    still_water_moment_knm: float
    "Still-water bending moment where the booklet's is largest, kN m."


class AbsHydrostaticBalanceResponse(Result):
    'One row for each quantity that was checked.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    detail_names: list[str]
    "The field of Hydrostatics that each row checks, whose name gives the row's unit."
    difference: NDArray[Any]
    "The model's value less the booklet's."
    tolerance: NDArray[Any]
    'The largest difference, either way, that passes.'
    passes: NDArray[Any]
    'Whether the difference is within the tolerance.'


class ScfTable(Result):
    'The published stress concentration factors of one type of connection.'

    id: str
    'The catalog\'s name for the connection, such as "dnv-cn34.2:T302".'
    cells: list[ScfCell]
    'The factors. A cell that the source leaves empty is left out.'
    basis: str
    'Where the factors come from.'


class ScfCell(Result):
    'One published stress concentration factor.'

    hot_spot: int
    "The hot spot's number, such as 102."
    web_stiffener: Literal['none', 'high-scallop', 'keyhole', 'bracket']
    'The web stiffener that the factor holds for.'
    scf: float
    'The factor.'


class Scatter(Result):
    "How often each sea state occurs: a catalog entry, or the caller's own table."

    id: str
    'The catalog\'s name for the diagram, such as "iacs-rec34-rev1". It brings defaults for spectrum and spreading.'
    hs_m: NDArray[Any]
    'Significant wave height of each row, m. Required without `id`.'
    periods_s: NDArray[Any]
    'Wave period of each column, s. Required without `id`.'
    occurrences: NDArray[Any]
    'Counts, percentages or probabilities, [Hs, period], or [direction, Hs, period] with `wave_from_deg`. They are scaled to sum to 1. Required without `id`.'
    period_type: Literal['tz', 'tp', 'tm01', 't0m1']
    'Which period `periods_s` holds. Required without `id`.'
    spectrum: Literal['bretschneider', 'jonswap', 'torsethaugen', 'ochi-hubble']
    'The wave spectrum. Required without `id`.'
    peak_enhancement: float
    "JONSWAP's gamma, from 1 to 20. Required with that spectrum, unless the catalog entry has one."
    spreading_exponent: float
    'The n of cos^n spreading. Required without `id`, unless `long_crested`.'
    long_crested: bool
    'All waves come from the main heading. Default: false.'
    basis: str
    'Where the table comes from. Only a label.'
    wave_from_deg: NDArray[Any]
    'The compass direction that the waves of each table come from, degrees. Default: one table for all directions.'
    course_deg: float
    "The compass direction of the ship's bow, degrees. Required with `wave_from_deg`."


class CatalogResponse(Result):
    'The entries found.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    sn_curves: list[SnCurve]
    'The S-N curves.'
    scatters: list[Scatter]
    'The scatter diagrams.'
    scf_tables: list[ScfTable]
    'The tables of stress concentration factors.'


class CsrBcResponse(Result):
    'The result of an assessment by the rules for bulk carriers.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over 25 years.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes.'
    condition_names: list[str]
    'The name of each condition.'
    damage_by_condition: NDArray[Any]
    "Each condition's part of the damage, [detail, condition]."
    stress_ranges_mpa: NDArray[Any]
    'Hot-spot range of the governing pair of load cases, MPa, [detail, condition].'
    mean_stresses_mpa: NDArray[Any]
    'Hot-spot mean stress of the governing pair, MPa, [detail, condition].'
    equivalent_ranges_mpa: NDArray[Any]
    'The equivalent notch range with every correction, MPa, [detail, condition].'
    governing_pair_indices: NDArray[Any]
    'The pair with the largest range: 0 for H, 1 for F, 2 for R, 3 for P, [detail, condition].'
    tensile_condition_indices: NDArray[Any]
    'The rule\'s "condition 1", which has the highest stress on the tension side, counted from 0.'
    design_life_years: float
    'The time that `damage` is for, which the rule fixes at 25, years.'


class CsrBcMotionsResponse(Result):
    'Periods and single amplitudes.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    roll_period_s: float
    'T_R, s.'
    roll_deg: float
    'Roll amplitude, degrees.'
    pitch_period_s: float
    'T_P, s.'
    pitch_deg: float
    'Pitch amplitude, degrees.'
    acceleration_parameter: float
    'a_0.'
    heave_m_s2: float
    'Acceleration in heave, m/s^2.'
    sway_m_s2: float
    'Acceleration in sway, m/s^2.'
    surge_m_s2: float
    'Acceleration in surge, m/s^2.'
    roll_rad_s2: float
    'Angular acceleration in roll, rad/s^2.'
    pitch_rad_s2: float
    'Angular acceleration in pitch, rad/s^2.'


class CsrBcAccelerationsResponse(Result):
    "Accelerations with the rule's signs. The horizontal ones include gravity's share at the angle of roll or pitch."

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each point. Empty when the request gives none.'
    acceleration_x_m_s2: NDArray[Any]
    'a_X, m/s^2, [point, load case].'
    acceleration_y_m_s2: NDArray[Any]
    'a_Y, m/s^2, [point, load case].'
    acceleration_z_m_s2: NDArray[Any]
    'a_Z, without gravity, m/s^2, [point, load case].'


class CsrBcGirderLoadsResponse(Result):
    'Wave loads alone. Still-water loads come from the loading manual.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each point. Empty when the request gives none.'
    wave_hogging_knm: NDArray[Any]
    'Vertical moment in hogging, kN m.'
    wave_sagging_knm: NDArray[Any]
    'Vertical moment in sagging, zero or less, kN m.'
    wave_horizontal_knm: NDArray[Any]
    'Horizontal moment, kN m.'
    wave_shear_kn: NDArray[Any]
    'Vertical shear force, kN.'
    vertical_moments_knm: NDArray[Any]
    'Vertical moment with hogging positive, kN m, [point, load case].'
    horizontal_moments_knm: NDArray[Any]
    'Horizontal moment, kN m, [point, load case].'
    shear_forces_kn: NDArray[Any]
    'Vertical shear force, kN, [point, load case]. The signs are reversed forward of amidships.'


class CsrBcSeaPressureResponse(Result):
    'Pressure of the sea on the shell.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each point. Empty when the request gives none.'
    static_pressure_kpa: NDArray[Any]
    'In still water, kPa.'
    dynamic_pressure_kpa: NDArray[Any]
    'From the wave, kPa, [point, load case].'
    total_pressure_kpa: NDArray[Any]
    'The sum, but not below 0, kPa, [point, load case].'


class CsrBcCargoPressureResponse(Result):
    'Pressure of the cargo, normal to the plate.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each point. Empty when the request gives none.'
    static_pressure_kpa: NDArray[Any]
    'In still water, kPa.'
    dynamic_pressure_kpa: NDArray[Any]
    'From the vertical acceleration, kPa, [point, load case].'
    total_pressure_kpa: NDArray[Any]
    'The sum, but not below 0, kPa, [point, load case].'


class DnvPlusResponse(Result):
    'The result by DNV PLUS. With `low_cycle`, damage and life are those of the combined damage.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over the design life.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes.'
    condition_names: list[str]
    'The name of each condition.'
    damage_by_condition: NDArray[Any]
    "Each condition's part of the damage from waves, [detail, condition]."
    scf: NDArray[Any]
    'The factor K_G.'
    stress_ranges_mpa: NDArray[Any]
    'The hot-spot range at an exceedance of 1e-4, with the trade and mean-stress factors, MPa, [detail, condition].'
    high_cycle_damage: NDArray[Any]
    'The damage from waves, given `low_cycle`.'
    low_cycle_damage: NDArray[Any]
    'The damage from loading and unloading, given `low_cycle`.'
    deck_check_damage: NDArray[Any]
    "A deck detail's damage with K_G = 3 (2.5.1), and 0 for other details. Absent when there is no deck detail."


class DnvTabulatedScfResponse(Result):
    'Tabulated factors.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    scf: NDArray[Any]
    'The factor K_G on semi-nominal stress.'


class DnvMeshScfResponse(Result):
    'Factors from two meshes.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    scf: NDArray[Any]
    'The factor K_G on semi-nominal stress.'


class DnvScreeningResponse(Result):
    'Stress at the frames that were screened.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    screening_factor: NDArray[Any]
    'The scaling factor f_s.'
    stress_mpa: NDArray[Any]
    'The hot-spot stress at the screened frame, given that of the reference, MPa.'


class HotSpotStressResponse(Result):
    'Stresses at weld toes.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    stress_mpa: NDArray[Any]
    'The hot-spot stress, MPa.'


class PrincipalStressResponse(Result):
    'The principal stresses that govern.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    stress_mpa: NDArray[Any]
    'The principal stress, with its sign, MPa.'
    direction_deg: NDArray[Any]
    'Its direction, from x towards y, from -90 to 90 degrees.'


class NominalStressResponse(Result):
    'Nominal stresses at hot spots.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    stress_mpa: NDArray[Any]
    'The nominal stress, MPa.'


class StressConcentrationResponse(Result):
    'Stress concentration factors.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    scf: NDArray[Any]
    'The stress concentration factor.'


class HullGirderModeResponse(Result):
    'The mode, scaled so that the aft end rises by 1 m.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    natural_frequency_rad_s: float
    'Natural frequency, rad/s.'
    modal_mass_t: float
    'Generalised mass, with added mass and rotary inertia, t.'
    nodes_x_m: NDArray[Any]
    'The two places that do not move, from the aft end, m.'
    x_m: NDArray[Any]
    'Stations from the aft end, m: the ends of the sections, and more where a section is long.'
    deflection: NDArray[Any]
    'Upward deflection at each station, m per m.'
    rotation_rad_per_m: NDArray[Any]
    'Rotation of the cross-section at each station, positive where the hull rises forward, rad per m.'
    bending_moment_knm_per_m: NDArray[Any]
    'Bending moment at each station, hogging positive, kN m per m.'
    shear_force_kn_per_m: NDArray[Any]
    'Shear force at each station: the sum of the downward inertia forces aft of it, kN per m.'
    added_mass_t_per_m: NDArray[Any]
    'The added mass of each section, t/m, where it comes from the hull.'


class SpectralResponse(Result):
    'The result of a long-term spectral assessment.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over the design life.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes.'
    condition_names: list[str]
    'The name of each condition.'
    damage_by_condition: NDArray[Any]
    "Each condition's part of the damage, [detail, condition]."
    breakdown: DamageBreakdown
    'Where the damage comes from, on request.'
    permissible_stress_factor: NDArray[Any]
    'The factor on all stresses at which the damage equals the limit, on request. Infinite where there is no stress.'
    stress_range_mpa: NDArray[Any]
    "The range at the request's `exceedance`, MPa, with the SCF and without the thickness correction."
    weibull_shape: NDArray[Any]
    'Shape of the Weibull distribution through `stress_range_mpa` that best fits the lower ranges. 0 without stress.'
    cycles: NDArray[Any]
    'Stress cycles in the design life, given `exceedance`.'
    distribution: RangeDistribution
    'The long-term distribution that the shape is fitted to, given `exceedance`.'
    area_names: list[str]
    'The name of each sea area, given a route.'
    damage_by_area: NDArray[Any]
    "Each sea area's part of the damage, [detail, area], given a route."
    load_names: list[str]
    'The name of each load, with the next field.'
    damage_by_load: NDArray[Any]
    "Each load's part of the damage, [detail, load], on request. It is negative where a load relieves the others."
    theory: Literal['strip', 'panel', 'closed-form']
    'The theory of the wave loads, where a condition has a `loading`.'


class DamageBreakdown(Result):
    "Damage over the design life by its cause. Each array sums to the detail's damage."

    hs_m: NDArray[Any]
    'The rows of the scatter diagram, or of all diagrams of a route, m.'
    periods_s: NDArray[Any]
    'The columns of the same, s.'
    by_sea_state: NDArray[Any]
    'Damage, [detail, Hs, period].'
    headings_deg: NDArray[Any]
    'The main headings of all conditions, degrees.'
    by_heading: NDArray[Any]
    'Damage, [detail, main heading].'


class RangeDistribution(Result):
    'Points on the long-term distribution of stress ranges.'

    ranges_mpa: NDArray[Any]
    'Stress ranges, MPa, [detail, point].'
    exceedances: NDArray[Any]
    'The share of all cycles that exceeds each range, [detail, point].'


class StreamSpectralResponse(Result):
    'The answer to one batch.'

    batch: SpectralResponse
    'The result. Detail indices count within the batch.'


class ShortTermResponse(Result):
    'Statistics of the stress, with its SCF and any second-order part, in one sea state.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    spectral_moments: NDArray[Any]
    'm0 to m4 in encounter frequency, MPa^2 (rad/s)^n, [detail, order].'
    deviation_mpa: NDArray[Any]
    'Standard deviation of the stress, MPa.'
    zero_crossing_period_s: NDArray[Any]
    'Mean time between zero up-crossings, s. 0 where there is no stress.'
    bandwidth: NDArray[Any]
    'sqrt(1 - m2^2 / (m0 m4)). 0 where there is no stress.'
    frequencies_rad_s: NDArray[Any]
    'The wave frequencies of the response spectrum, rad/s, rising.'
    response_spectrum_mpa2_s: NDArray[Any]
    'One-sided spectrum of the linear stress over wave frequency, MPa^2 s/rad, [detail, frequency].'
    damage_per_hour: NDArray[Any]
    'Damage in an hour of this sea, given an S-N curve.'
    second_order: SecondOrderSpectra
    'The second-order part alone, given an RAO that has one.'


class SecondOrderSpectra(Result):
    'One-sided spectra of the second-order stress.'

    frequencies_rad_s: NDArray[Any]
    'Sums and differences of wave frequencies, rad/s, in even steps from 0.'
    sum_mpa2_s: NDArray[Any]
    'The sum-frequency spectrum, MPa^2 s/rad, [detail, frequency].'
    difference_mpa2_s: NDArray[Any]
    'The difference-frequency spectrum, MPa^2 s/rad, [detail, frequency].'
    sum_variance_mpa2: NDArray[Any]
    'The area of the sum-frequency spectrum, MPa^2.'
    difference_variance_mpa2: NDArray[Any]
    'The area of the difference-frequency spectrum, MPa^2.'


class IsclassResponse(Result):
    'The result of an ISClass assessment.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over the design life.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes (4.5.1).'
    condition_names: list[str]
    'The name of each condition.'
    damage_by_condition: NDArray[Any]
    "Each condition's part of the damage, [detail, condition]."
    breakdown: DamageBreakdown
    'Where the damage comes from, on request.'
    notation: str
    'The notation that the assessment is for, such as "SFA(NA, 25)". It is earned only if every detail passes. Empty, with a notice, where the environment has no name, the design life is not one of 1.1.1, or the request departs from the guidelines.'
    area_names: list[str]
    'The name of each sea area, given a route.'
    damage_by_area: NDArray[Any]
    "Each sea area's part of the damage, [detail, area], given a route."
    load_names: list[str]
    'The name of each load, with the next field.'
    damage_by_load: NDArray[Any]
    "Each load's part of the damage, [detail, load], on request. It is negative where a load relieves the others."
    theory: Literal['strip', 'panel', 'closed-form']
    'The theory of the wave loads, where a condition has a `loading`.'


class IsclassTankPressureResponse(Result):
    'The pressure at each point.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The names that the request gives.'
    pressure_kpa: NDArray[Any]
    'Pressure on the boundary by 2.4.1, kPa. It is never negative. Absent with `accelerations_m_s2`.'
    reference_point_m: NDArray[Any]
    'The x, y and z of the reference point of `pressure_kpa`, m.'
    dynamic_pressure_kpa: NDArray[Any]
    'Signed pressure about a fixed point, kPa: [point], or [point, ...] with the axes of the load cases. It is linear in the acceleration, so it is the one to use for an RAO.'
    dynamic_reference_point_m: NDArray[Any]
    'The x, y and z of that fixed point, m.'


class IsclassOreLoadsResponse(Result):
    'The loads at each point. A load is 0 on plating that it does not apply to; dynamic ones need accelerations.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The names that the request gives.'
    static_pressure_kpa: NDArray[Any]
    'P_bs of 2.6.1, kPa.'
    static_shear_kpa: NDArray[Any]
    'P_bs-s of 2.6.3(2), down sloping plating, kPa.'
    dynamic_pressure_kpa: NDArray[Any]
    'P_bd of 2.6.2, kPa.'
    dynamic_shear_kpa: NDArray[Any]
    'P_bs-d of 2.6.3(3), down sloping plating, kPa.'
    bottom_shear_x_kpa: NDArray[Any]
    'P_bs-dx of 2.6.3(4), forward on the inner bottom, kPa.'
    bottom_shear_y_kpa: NDArray[Any]
    'P_bs-dy of 2.6.3(4), to port on the inner bottom, kPa.'
    friction_along_kpa: NDArray[Any]
    'P_bs-x of 2.6.3(5), on sloping plating along `plate_direction_deg`, kPa.'
    friction_across_kpa: NDArray[Any]
    'P_bs-y of 2.6.3(5), in the plane of sloping plating, towards `plate_direction_deg` + 90 degrees in plan, kPa.'


class IsclassModelBalanceResponse(Result):
    'The check of each load case.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The names that the request gives.'
    imbalance: NDArray[Any]
    "The largest of the three forces, as a share of the displacement's weight."
    tolerance: NDArray[Any]
    'The largest share that passes.'
    passes: NDArray[Any]
    'Whether the imbalance is within its limit.'


class MonitoringResponse(Result):
    'The result for the whole record so far, with the residue counted as if it ended here. Times are on the scale of `time_s`. Stresses are those at the gauge.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each gauge. Empty when the request gives none.'
    damage: NDArray[Any]
    'The damage so far: the prior damage, plus `damage_per_year` over the whole span. An outage counts as average service.'
    life_years: NDArray[Any]
    'Time from new to a damage of 1 at `damage_per_year`, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage so far is within `damage_limit`.'
    damage_limit: float
    'The damage at which the life ends.'
    logged_damage: NDArray[Any]
    'The damage that was counted in the samples.'
    damage_per_year: NDArray[Any]
    '`logged_damage` over the recorded time, 1/year.'
    remaining_life_years: NDArray[Any]
    'Time until the damage reaches the limit at that rate, years. Never below 0, and infinite where the rate is 0.'
    coverage: NDArray[Any]
    'The recorded time over the whole span.'
    recorded_h: NDArray[Any]
    "The sum of the gauge's stretches, each from its first sample to its last, h."
    outage_count: NDArray[Any]
    'How many outages the gauge had.'
    cycles: NDArray[Any]
    'The sum of the counts.'
    largest_range_mpa: NDArray[Any]
    'The largest range counted, MPa.'
    vibration_share: NDArray[Any]
    'The part of `logged_damage` that is gone once the record is low-pass filtered at `wave_band_limit_rad_s`. Absent if the sampling is too slow for that.'
    start_time_s: float
    'The time of the first sample, s.'
    end_time_s: float
    'The time of the last sample, s.'
    span_h: float
    'The time between those two, h.'
    time_step_s: float
    'The sampling step, s.'
    day_names: list[str]
    'Each day from the first to the last, in UTC, as 2026-03-01. Times that are no dates give "day 1" and so on.'
    damage_by_day: NDArray[Any]
    'What each day added to `logged_damage`, [detail, day].'
    recorded_h_by_day: NDArray[Any]
    'The recorded time of each day, h, [detail, day].'
    outages: list[Outage]
    'The 50 longest outages of each gauge, in order of time.'
    largest_events: LargestEvents
    'The largest swings of each gauge.'
    state: bytes
    'What the next samples continue from: a serialized MonitoringState. Any server of this or a later release reads it.'


class Outage(Result):
    'A time in which gauges recorded nothing.'

    detail_indices: list[int]
    'The gauges, counted from 0.'
    start_time_s: float
    'The last sample before it, or the start of the record, s.'
    end_time_s: float
    'The first sample after it, or the end of the record, s.'
    duration_h: float
    'The time between the two, h.'


class LargestEvents(Result):
    'Up to ten events for each gauge, the largest first, as [detail, event]. An event is the highest and the lowest stress within two consecutive minutes, and an hour has one at most. A gauge with fewer than others has ranges of 0.'

    range_mpa: NDArray[Any]
    'The highest stress minus the lowest, MPa.'
    highest_mpa: NDArray[Any]
    'The highest stress, MPa.'
    time_s: NDArray[Any]
    'The time of the highest stress, s.'


class CallProgressResponse(Result):
    "The progress of the call's present task. A call with several loadings has a task for each."

    steps_done: int
    'The steps that are done.'
    steps: int
    'The steps in all.'


class RainflowResponse(Result):
    'Totals are for the whole history so far, with the residue counted as if it ended here. The list of cycles has only those that this call completed, in no order of time. Ranges and means are of the stress as it was given.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each channel. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum, given an S-N curve.'
    cycles: NDArray[Any]
    'The sum of the counts.'
    largest_range_mpa: NDArray[Any]
    'The largest range counted, MPa. 0 without cycles.'
    equivalent_range_mpa: NDArray[Any]
    'The constant range that does the same damage in `equivalent_cycles`, MPa, given an S-N curve.'
    samples: int
    'Samples of each channel so far, missing ones included.'
    missing_samples: NDArray[Any]
    'Samples that were NaN, with `split_at_gaps`.'
    ranges_mpa: NDArray[Any]
    'The range of each listed cycle, MPa, channel after channel.'
    means_mpa: NDArray[Any]
    'The mean of each listed cycle, MPa.'
    counts: NDArray[Any]
    '1 for a cycle, 0.5 for a half cycle.'
    start_indices: NDArray[Any]
    'The sample where each listed cycle starts, from 0 at the start of the history; of a plateau, the last. On request.'
    end_indices: NDArray[Any]
    "The sample of each listed cycle's other extreme. On request."
    cycle_offsets: NDArray[Any]
    'The listed cycles of channel i run from entry i of this up to entry i + 1.'
    range_edges_mpa: NDArray[Any]
    'The bin edges of the range, MPa.'
    mean_edges_mpa: NDArray[Any]
    'The bin edges of the mean, MPa.'
    histogram: NDArray[Any]
    'Cycles by range, [channel, range bin].'
    matrix: NDArray[Any]
    'Cycles by range and mean, [channel, range bin, mean bin].'
    state: bytes
    'A serialized RainflowState, on request. Any server of this or a later release can resume from it.'


class StreamRainflowResponse(Result):
    'The result after one piece.'

    piece: RainflowResponse
    'The totals so far, and the cycles that this piece completed.'


class HistogramDamageResponse(Result):
    'The damage of a histogram.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum.'
    cycles: NDArray[Any]
    'The sum of the counts.'
    equivalent_range_mpa: NDArray[Any]
    'The constant range, before the SCF and thickness correction, that does the same damage in `equivalent_cycles`, MPa.'


class SpringingResponse(Result):
    'The result of a springing assessment. Its damages are for bow seas and one slope, so they give no life or verdict.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    springing_factor: NDArray[Any]
    "alpha_s of 7/4.1: the conditions' factors, weighted by their fractions. `abs-2017` takes this."
    wave_damage: NDArray[Any]
    "D_wave over the design life: the rigid RAO with Wirsching's factor (7/2.2)."
    total_damage: NDArray[Any]
    'D_total over the design life: the flexible RAO with the two-band factor (7/2.3).'
    jiao_moan_factor: NDArray[Any]
    "The springing factor with Jiao and Moan's estimator on both RAOs."
    tovo_benasciutti_factor: NDArray[Any]
    "The springing factor with Tovo and Benasciutti's estimator on both RAOs."
    condition_names: list[str]
    'The name of each condition.'
    springing_factor_by_condition: NDArray[Any]
    'alpha_s, [detail, condition].'
    wave_damage_by_condition: NDArray[Any]
    "Each condition's part of `wave_damage`, [detail, condition]."
    total_damage_by_condition: NDArray[Any]
    "Each condition's part of `total_damage`, [detail, condition]."
    spectra: SpringingSpectra
    'The stress spectra, on request.'
    wave_band_limit_rad_s: float
    'The highest encounter frequency of the wave band, rad/s.'
    area_names: list[str]
    'The name of each sea area, given a route.'
    wave_damage_by_area: NDArray[Any]
    "Each sea area's part of `wave_damage`, [detail, area], given a route."
    total_damage_by_area: NDArray[Any]
    "Each sea area's part of `total_damage`, [detail, area], given a route."
    load_names: list[str]
    'The name of each load, with the next field.'
    total_damage_by_load: NDArray[Any]
    "Each load's part of `total_damage`, [detail, load], on request. It is negative where a load relieves the others."
    theory: Literal['strip', 'panel', 'closed-form']
    'The theory of the wave loads, where a condition has a `loading`.'


class SpringingSpectra(Result):
    "One-sided stress spectra, with the SCF and averaged over the main headings, in the sea state and condition that add most to each detail's `total_damage`."

    frequencies_rad_s: NDArray[Any]
    'Encounter frequencies, rad/s, from 0 to four times the limit of the wave band.'
    rigid_mpa2_s: NDArray[Any]
    'Of the rigid hull, MPa^2 s/rad, [detail, frequency].'
    flexible_mpa2_s: NDArray[Any]
    'Of the flexible hull, MPa^2 s/rad, [detail, frequency].'
    condition_indices: NDArray[Any]
    'The condition, counted from 0.'
    hs_m: NDArray[Any]
    'Significant wave height, m.'
    period_s: NDArray[Any]
    "Wave period, s, of the scatter diagram's type."
    speed_knots: NDArray[Any]
    "The flexible hull's speed, knots."


class SpringingScreeningResponse(Result):
    'The susceptibility in head seas.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    natural_frequency_rad_s: float
    'The frequency of the 2-node mode that was used, rad/s.'
    speeds_knots: NDArray[Any]
    'The rows of `indicator`, knots.'
    periods_s: NDArray[Any]
    'The columns of `indicator`, s.'
    period_type: Literal['tz', 'tp', 'tm01', 't0m1']
    'Which period `periods_s` and `limiting_periods_s` hold.'
    indicator: NDArray[Any]
    'The indicator eta of 4/4, [speed, period].'
    limiting_periods_s: NDArray[Any]
    'For each speed, the period below which the indicator is above 1, s.'
    needs_analysis: bool
    'Whether the indicator is above 1 anywhere, so that a detailed analysis is recommended.'


class TimeDomainResponse(Result):
    'The result of a long-term assessment in the time domain.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over the design life.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes.'
    record_names: list[str]
    'The name of each record.'
    damage_by_record: NDArray[Any]
    "Each record's part of the damage, [detail, record]."
    wave_damage: NDArray[Any]
    'The damage of the low-pass-filtered stress, given `wave_band_limit_rad_s`.'
    vibration_share: NDArray[Any]
    '1 - wave_damage / damage, given `wave_band_limit_rad_s`. 0 where there is no damage.'
    springing_factor: NDArray[Any]
    "The rule's factor, damage / rigid_damage. Without rigid records it is damage / wave_damage, which is too low and comes with a warning. 1 where both are 0; infinite where only vibration does damage."
    rigid_damage: NDArray[Any]
    'The damage of the rigid hull, given `rigid_stress_mpa`.'


class VoyageState(Result):
    "The totals of the logs so far. Pass a response's state on, unchanged, with the next log."

    format_version: int
    'The version of this format, which is 1.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    prior_damage: NDArray[Any]
    'The damage before the first log.'
    logged_damage: NDArray[Any]
    'The damage that was counted.'
    recorded_h: float
    'The time at sea and in port, without the gaps, h.'
    span_h: float
    'The time from the start of the first log to the end of the last, h.'
    end_time_s: float
    'When the last log ended, on the scale of its `time_s`, s. Absent if it had no times.'
    open_row: OpenRow
    'The last row, if the log had no durations. The next log says how long it really lasted.'


class OpenRow(Result):
    'A row that lasts until the next log starts.'

    duration_h: float
    'How long it was taken to last, h.'
    damage: NDArray[Any]
    'Its damage in that time.'
    is_gap: bool
    'Whether it lacked a value.'


class VoyageResponse(Result):
    "The result of an assessment along a log. The totals include the logs of the request's `state`."

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'The damage so far: the prior damage, plus `damage_per_year` over the whole span. A gap counts as average service.'
    life_years: NDArray[Any]
    'Time from new to a damage of 1 at `damage_per_year`, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage so far is within `damage_limit`.'
    damage_limit: float
    'The damage at which the life ends.'
    logged_damage: NDArray[Any]
    'The damage that was counted in the rows.'
    damage_per_year: NDArray[Any]
    '`logged_damage` over the recorded time, 1/year.'
    remaining_life_years: NDArray[Any]
    'Time until the damage reaches the limit at that rate, years. Never below 0, and infinite where the rate is 0.'
    coverage: float
    'The recorded time over the whole span.'
    recorded_h: float
    'The time at sea and in port, without the gaps, h.'
    span_h: float
    'The time from the start of the first log to the end of this one, h.'
    history: DamageHistory
    'How the counted damage grew during this log.'
    worst_events: WorstEvents
    'The days of this log that did most damage.'
    state: VoyageState
    'What the next log continues from.'
    load_names: list[str]
    'The name of each load, with the next field.'
    damage_by_load: NDArray[Any]
    "Each load's part of this log's damage, [detail, load], on request. It is negative where a load relieves the others."
    theory: Literal['strip', 'panel', 'closed-form']
    'The theory of the wave loads, where a condition has a `loading`.'


class DamageHistory(Result):
    'The counted damage over time.'

    elapsed_h: NDArray[Any]
    'The time since the start of the first log, h. Each point is the end of a row.'
    logged_damage: NDArray[Any]
    'The damage that was counted up to then, [detail, point].'


class WorstEvents(Result):
    'Up to five days for each detail, the worst first, as [detail, event]. Days count from the start of the log, and a row belongs to the day in which it starts. Each is described by its row with the fastest damage.'

    damage: NDArray[Any]
    'The damage of the day.'
    row_indices: NDArray[Any]
    'The row of the log, counted from 0.'
    elapsed_h: NDArray[Any]
    "The row's start, since the start of the first log, h."
    hs_m: NDArray[Any]
    'Significant height of wind sea and swell together, m.'
    heading_deg: NDArray[Any]
    'The main heading of the higher of the two, degrees: 180 is a head sea.'
    speed_knots: NDArray[Any]
    "The ship's speed, knots."
    time_s: NDArray[Any]
    "The row's start on the scale of the log's `time_s`, s, if it has times."


class WaveLoadsResponse(Result):
    'Transfer functions are complex, per metre of wave amplitude. The response is the real part of H exp(i w_e t), and a crest passes the centre of gravity at t = 0. A load at a cut is that of all forces forward of it, inertia included. The details are the cuts. The closed form gives only the vertical moment, with the phase 0.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each cut, such as "x72.5".'
    theory: Literal['strip', 'panel', 'closed-form']
    'The theory that was used.'
    speed_knots: float
    "The ship's speed, knots."
    headings_deg: NDArray[Any]
    'The wave headings, degrees.'
    frequencies_rad_s: NDArray[Any]
    'The wave frequencies, rad/s.'
    cuts_x_m: NDArray[Any]
    'The position of each cut, m.'
    still_water_shear_kn: NDArray[Any]
    'Shear force in still water, upward, kN.'
    still_water_moment_knm: NDArray[Any]
    'Bending moment in still water, hogging positive, kN m.'
    largest_vertical_moment_knm_per_m: NDArray[Any]
    'The largest amplitude of the vertical moment at any heading and frequency, kN m per m.'
    vertical_moment_knm_per_m: NDArray[Any]
    'Vertical bending moment, hogging positive, kN m per m, [cut, heading, frequency].'
    horizontal_moment_knm_per_m: NDArray[Any]
    'Horizontal bending moment, about +z, kN m per m, [cut, heading, frequency].'
    torsion_knm_per_m: NDArray[Any]
    'Torsion, about +x, kN m per m, [cut, heading, frequency].'
    vertical_shear_kn_per_m: NDArray[Any]
    'Vertical shear force, upward, kN per m, [cut, heading, frequency].'
    horizontal_shear_kn_per_m: NDArray[Any]
    'Horizontal shear force, to port, kN per m, [cut, heading, frequency].'
    surge_m_per_m: NDArray[Any]
    'Forward motion of the centre of gravity, m per m, [heading, frequency].'
    sway_m_per_m: NDArray[Any]
    'Its motion to port, m per m, [heading, frequency].'
    heave_m_per_m: NDArray[Any]
    'Its upward motion, m per m, [heading, frequency].'
    roll_rad_per_m: NDArray[Any]
    'Roll, starboard side down, rad per m, [heading, frequency].'
    pitch_rad_per_m: NDArray[Any]
    'Pitch, bow down, rad per m, [heading, frequency].'
    yaw_rad_per_m: NDArray[Any]
    'Yaw, bow to port, rad per m, [heading, frequency].'
    point_names: list[str]
    'The name of each point.'
    acceleration_x_m_s2_per_m: NDArray[Any]
    'Forward acceleration, with any vibration and without gravity, m/s^2 per m, [point, heading, frequency].'
    acceleration_y_m_s2_per_m: NDArray[Any]
    'The same to port, m/s^2 per m.'
    acceleration_z_m_s2_per_m: NDArray[Any]
    'The same upward, m/s^2 per m.'
    hydrostatics: Hydrostatics
    'The ship at rest, given offsets and masses. Trim is positive by the stern. The metacentric height has the free-surface correction. The still-water moment is the largest along the ship, hogging positive.'
    still_water: StillWaterCurves
    'Weight, buoyancy and their loads along the ship, given offsets and masses.'
    roll_frequency_rad_s: float
    'The natural frequency of roll, rad/s.'
    dry_frequencies_rad_s: NDArray[Any]
    'The natural frequencies of a flexible hull in air, rad/s, from the 2-node mode up.'
    wet_frequencies_rad_s: NDArray[Any]
    'The same in water, rad/s.'
    mode_shapes: ModeShapes
    'The shapes of its modes in air.'
    lcg_m: float
    'The x of the centre of gravity, m, given offsets and masses.'


class StillWaterCurves(Result):
    'A ship at rest, at some 300 places along its length.'

    x_m: NDArray[Any]
    'The places, m.'
    weight_kn_per_m: NDArray[Any]
    'Weight, kN/m.'
    buoyancy_kn_per_m: NDArray[Any]
    'Buoyancy, kN/m.'
    shear_kn: NDArray[Any]
    'Shear force, upward on the forebody, kN.'
    moment_knm: NDArray[Any]
    'Bending moment, hogging positive, kN m.'


class ModeShapes(Result):
    'Vertical modes, each scaled so that its largest deflection is 1 and the aft end rises.'

    x_m: NDArray[Any]
    'The places, m.'
    deflections: NDArray[Any]
    'Upward deflection, [mode, place].'


class WeibullResponse(Result):
    'The damage that Weibull-distributed ranges do.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage: NDArray[Any]
    'Miner sum over the design life.'
    life_years: NDArray[Any]
    'Time to a damage of 1, years. Infinite where there is no damage.'
    passes: NDArray[Any]
    'Whether the damage is within `damage_limit`.'
    damage_limit: float
    'The largest damage that passes.'


class PermissibleRangeResponse(Result):
    'The largest stress ranges that pass.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    stress_range_mpa: NDArray[Any]
    "The permissible range at the request's `exceedance`, before the SCF, MPa."
    capped: NDArray[Any]
    'Whether the tensile strength, and not the damage, set the range.'


class SpectrumDamageResponse(Result):
    'Statistics of the stress, with its SCF, and its damage in an hour.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    spectral_moments: NDArray[Any]
    'm0 to m4, MPa^2 (rad/s)^n, [detail, order].'
    deviation_mpa: NDArray[Any]
    'Standard deviation of the stress, MPa.'
    zero_crossing_period_s: NDArray[Any]
    'Mean time between zero up-crossings, s. 0 where there is no stress.'
    bandwidth: NDArray[Any]
    'sqrt(1 - m2^2 / (m0 m4)). 0 where there is no stress.'
    narrow_band_damage_per_hour: NDArray[Any]
    'Damage with no wide-band correction.'
    wirsching_light_damage_per_hour: NDArray[Any]
    'Damage by Wirsching and Light.'
    tovo_benasciutti_damage_per_hour: NDArray[Any]
    'Damage by Tovo and Benasciutti.'
    dirlik_damage_per_hour: NDArray[Any]
    'Damage by Dirlik.'
    jiao_moan_damage_per_hour: NDArray[Any]
    'Damage by Jiao and Moan.'
    abs_two_band_damage_per_hour: NDArray[Any]
    'Damage by the two-band factor of the ABS Guidance Notes on Springing Assessment, 7/2.3.'


class SimulateResponse(Result):
    'Damage in an hour, as counted and as estimated.'

    provenance: Provenance
    'What produced this response.'
    notices: list[Notice]
    'What was assumed, or looks wrong.'
    trace: list[TraceEntry]
    'The intermediate values, on request.'
    detail_names: list[str]
    'The name of each detail. Empty when the request gives none.'
    damage_per_hour: NDArray[Any]
    'Damage of the simulated history, by rainflow counting.'
    standard_error_per_hour: NDArray[Any]
    'The standard error of `damage_per_hour`, from the scatter between independent records.'
    narrow_band_damage_per_hour: NDArray[Any]
    'Damage with no wide-band correction.'
    wirsching_light_damage_per_hour: NDArray[Any]
    'Damage by Wirsching and Light.'
    tovo_benasciutti_damage_per_hour: NDArray[Any]
    'Damage by Tovo and Benasciutti.'
    dirlik_damage_per_hour: NDArray[Any]
    'Damage by Dirlik.'
    jiao_moan_damage_per_hour: NDArray[Any]
    'Damage by Jiao and Moan.'
    abs_two_band_damage_per_hour: NDArray[Any]
    'Damage by the two-band factor of the ABS Guidance Notes on Springing Assessment, 7/2.3.'
