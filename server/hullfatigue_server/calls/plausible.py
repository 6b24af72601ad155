"""What each quantity is in real ships. A value outside its range is used as given, with a warning.

The ranges are wide enough for any steel ship, and as narrow as that allows, to catch a slip of the unit.
"""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hullfatigue_server.calls.types import Flags


class Usual(NamedTuple):
    lowest: float
    highest: float
    unit: str = ""

    def excludes(self, values: ArrayLike) -> Flags:
        """False for NaN, which stands for a value that is not given."""
        return np.less(values, self.lowest) | np.greater(values, self.highest)

    def complaint(self, quantity: str) -> str:
        bounds = f"at least {self.lowest:g}" if self.highest == math.inf else f"{self.lowest:g} to {self.highest:g}"
        unit = f" {self.unit}" if self.unit else ""
        return f"{quantity} is outside its usual range, {bounds}{unit}. Check for a slip of the unit or the digits."


def _about_zero(largest: float, unit: str) -> Usual:
    return Usual(-largest, largest, unit)


# Elastic stress at a hot spot may be a few times the yield stress.
STRESS = _about_zero(2000, "MPa")
SCF = Usual(0.4, 15)  # DNV's tables go down to 0.42
GATE = Usual(0, 25, "MPa")

# Of the largest range in a record or a sea state.
NEGLIGIBLE_RANGE_MPA = 0.5
EXCESSIVE_RANGE_MPA = 2 * STRESS.highest
NEGLIGIBLE_RAO_MPA_PER_M = 0.1
# For a weld of class D, these lives mean a largest range in 20 years of about 10 MPa and 3,000 MPa.
NEGLIGIBLE_STRESS_LIFE_YEARS = 1e8
EXCESSIVE_STRESS_LIFE_YEARS = 0.01

LARGEST_SPRINGING_FACTOR = 20
LEAST_SHARE_AT_SEA = 0.5  # of the life

# Quantities that are worked out from several fields. Those of a ship scale with its size.
LENGTH_OVER_BREADTH = Usual(3, 14)
LENGTH_OVER_DEPTH = Usual(6, 30)
BREADTH_OVER_DRAUGHT = Usual(1.5, 12)
DISPLACEMENT_OVER_BOX = Usual(0.35, 1.1, "t/m^3")  # over length, breadth and draught
INERTIA_OVER_LEAST = Usual(0.6, 3.5)  # the least vertical inertia of IACS UR S11
HORIZONTAL_OVER_VERTICAL_INERTIA = Usual(0.8, 8)
WAVE_LOAD_OVER_RULE = Usual(0.5, 2.5)
STILL_WATER_LOAD_OVER_RULE = Usual(0.02, 8)
WAVE_OVER_STILL_WATER_LOAD = Usual(0.2, math.inf)
FREQUENCY_TIMES_LENGTH = Usual(350, 2500, "m rad/s")  # of the 2-node mode
NATURAL_FREQUENCY = Usual(1, 20, "rad/s")  # where the length is not known
MASS_OVER_LENGTH_CUBED = Usual(5e-4, 5e-2, "t/m^3")  # with the added mass
METACENTRIC_HEIGHT_OVER_BREADTH = Usual(0.03, 0.5)
ROLL_RADIUS_OVER_BREADTH = Usual(0.2, 0.6)
SHEAR_SHARE_OF_STRAIN_ENERGY = Usual(0, 0.7)  # in the 2-node mode
DISTRIBUTION_FACTOR_OVER_RULE = Usual(0.6, 1.6)
SPACING_OVER_THICKNESS = Usual(15, 150)
CARGO_HEIGHT = Usual(1, 40, "m")
INSERT_OVER_PLATE = Usual(0.5, 3)
MEAN_WAVE_HEIGHT = Usual(0.5, 8, "m")
MEAN_WAVE_PERIOD = Usual(3, 18, "s")
WAVE_STEEPNESS = Usual(0, 0.25)  # of one row, with room for rough estimates by eye
ROW_DURATION = Usual(0.01, 240, "h")  # the median of a log
STRESS_PERIOD = Usual(0.2, 30, "s")
STRESS_PERIOD_IN_FOLLOWING_SEAS = Usual(0.2, 200, "s")
LIFE_PER_CYCLE = Usual(0.1, 200, "s")
FATIGUE_STRENGTH = Usual(15, 300, "MPa")  # at two million cycles
TRIM = Usual(-3, 3, "degrees")
TRIM_OVER_DRAUGHT = Usual(-0.2, 1.8)
BREADTH_OVER_ANY_DRAUGHT = Usual(1.5, 22)  # that of the light ship too
MASS_HEIGHT_OVER_BREADTH = Usual(0.08, 1)
SECTION_MODULUS_OVER_LEAST = Usual(0.1, 8)  # the least of IACS UR S7, which holds amidships
MASS_RADIUS_OVER_BREADTH = Usual(0.15, 0.7)  # in roll, of all the masses
NEUTRAL_AXIS_OVER_BREADTH = Usual(0.06, 0.55)
FREE_SURFACE_CORRECTION_OVER_BREADTH = Usual(0, 0.1)
KEEL_OVER_DRAUGHT = Usual(-0.7, 0.1)  # a sonar dome reaches below the baseline


def _each(usual: Usual, *names: str) -> dict[str, Usual]:
    return dict.fromkeys(names, usual)


# By the field's name in every message, or by `Message.field` in one. Fields reads these by itself.
_FIELDS: dict[str, Usual | None] = {
    # The ship
    "length_m": Usual(20, 500, "m"),
    "breadth_m": Usual(4, 85, "m"),
    "depth_m": Usual(2, 45, "m"),
    **_each(Usual(1, 30, "m"), "draught_m", "scantling_draught_m"),
    "block_coefficient": Usual(0.35, 1),
    "service_speed_knots": Usual(5, 50, "knots"),
    **_each(Usual(0, 50, "knots"), "speed_knots", "speeds_knots"),
    "design_life_years": Usual(1, 150, "years"),
    "coating_life_years": Usual(0, 50, "years"),
    "damage_limit": Usual(0.05, 2),
    "prior_damage": Usual(0, 5),
    # The hull and its loading
    **_each(Usual(0.2, 30, "m"), "Loading.aft_draught_m", "Loading.forward_draught_m"),
    "water_density_t_per_m3": Usual(0.99, 1.05, "t/m^3"),
    "Loading.damping_ratio": Usual(0.004, 0.06),
    "roll_damping_ratio": Usual(0, 0.35),
    **_each(_about_zero(550, "m"), "aft_x_m", "fore_x_m", "cuts_x_m", "aft_perpendicular_x_m"),
    "Masses.z_m": Usual(-5, 90, "m"),
    # The sea
    "SeaState.hs_m": Usual(0.1, 25, "m"),
    **_each(Usual(2, 30, "s"), "SeaState.period_s", "SpringingScreeningRequest.periods_s"),
    **_each(Usual(0, 20, "m"), "VoyageLog.hs_m", "swell_hs_m"),
    **_each(Usual(1, 30, "s"), "VoyageLog.period_s", "tp_s", "swell_period_s", "swell_tp_s"),
    "longest_row_h": Usual(0.1, 2000, "h"),
    "up_to_hs_m": Usual(1, 25, "m"),
    "peak_enhancement": Usual(1, 10),
    "water_depth_m": Usual(4, 12_000, "m"),
    "wave_band_limit_rad_s": Usual(0.8, 8, "rad/s"),
    # The detail
    **_each(SCF, "scf", "factors", "longitudinal_scf", "transverse_scf"),
    **_each(Usual(3, 250, "mm"), "thickness_mm", "deck_thickness_mm", "cross_deck_thickness_mm"),
    **_each(Usual(3, 250, "mm"), "flange_thickness_mm", "insert_thickness_mm"),
    **_each(Usual(30, 5000, "mm"), "radius_mm", "major_radius_mm", "minor_radius_mm"),
    **_each(Usual(200, 70_000, "mm"), "cross_deck_width_mm", "hatch_width_mm", "girder_width_mm"),
    "stiffener_spacing_m": Usual(0.3, 2, "m"),
    "yield_stress_mpa": Usual(200, 1000, "MPa"),
    "tensile_strength_mpa": Usual(300, 1300, "MPa"),
    **_each(Usual(1, 2), "notch_factor", "coating_factor"),
    "material_factor": Usual(0.6, 1.2),
    **_each(Usual(0, 6), "springing_factor", "whipping_factor"),
    # S-N curves
    "reference_thickness_mm": Usual(10, 50, "mm"),
    "thickness_exponent": Usual(0, 0.5),
    "knee_cycles": Usual(5e5, 1e9),
    "cutoff_cycles": Usual(5e6, math.inf),
    # Stress
    **_each(STRESS, "mean_stress_mpa", "static_mpa", "external_mpa", "internal_mpa", "stresses_mpa"),
    **_each(STRESS, "sagging_stress_mpa", "hogging_stress_mpa", "horizontal_stress_mpa", "warping_stress_mpa"),
    **_each(STRESS, "cross_deck_stress_mpa", "hot_spot_stress_mpa", "nominal_stress_mpa"),
    **_each(STRESS, "sx_mpa", "sy_mpa", "txy_mpa", "target_stresses_mpa", "reference_stresses_mpa"),
    **_each(STRESS, "upper_stresses_mpa", "lower_stresses_mpa", "semi_nominal_stresses_mpa"),
    **_each(Usual(0, EXCESSIVE_RANGE_MPA, "MPa"), "stress_range_mpa", "stress_ranges_mpa", "nominal_range_mpa"),
    "gate_mpa": GATE,
    "weibull_shape": Usual(0.5, 3),
    "exceedance": Usual(1e-9, 0.9),
    "PermissibleRangeRequest.cycles": Usual(2e6, 1e10),
    "DnvLowCycle.cycles": Usual(50, 20_000),
    # Loads
    **_each(_about_zero(1000, "kPa"), "external_kpa", "internal_kpa", "static_kpa"),
    **_each(_about_zero(30, "m/s^2"), "acceleration_x_m_s2", "acceleration_y_m_s2", "acceleration_z_m_s2"),
    "accelerations_m_s2": _about_zero(30, "m/s^2"),
    "liquid_density_t_per_m3": Usual(0.06, 2.5, "t/m^3"),
    "cargo_density_t_per_m3": Usual(0.35, 8, "t/m^3"),
    "repose_angle_deg": Usual(15, 55, "degrees"),
    "double_bottom_height_m": Usual(0.6, 8, "m"),
    "cargo_height_m": Usual(0, CARGO_HEIGHT.highest, "m"),
    "CsrBcCargoPressureRequest.cargo_height_m": CARGO_HEIGHT,
    "displacement_t": Usual(100, 700_000, "t"),
    **_each(_about_zero(550, "m"), "x_m", "centroid_x_m", "tank_corners_m", "reference_point_m"),
    **_each(_about_zero(60, "m"), "y_m", "centroid_y_m", "z_m"),
    # Constants that stand in for a rule's own
    **_each(Usual(0.2, 0.7), "transverse_bending_factor", "longitudinal_bending_factor"),
    **_each(Usual(0.3, 1), "free_edge_compression_factor", "girder_combination_factor"),
    "plastic_onset_ratio": Usual(1, 6),
    "low_cycle_log_a": Usual(11, 13.5),
    "low_cycle_slope": Usual(2.5, 5),
    "plasticity_slope": Usual(0.5, 2),
    "plasticity_intercept": Usual(0.25, 1),
    "redistribution_factor": Usual(0.5, 1),
    "screening_factors": Usual(0, 10),
}


def look_like_radians(angles_deg: ArrayLike) -> bool:
    """Whether all are within a full turn in radians, and some are not the round figures that degrees would be."""
    sizes = np.abs(angles_deg)
    return bool(np.max(sizes) <= 2 * math.pi + 0.01 and np.any(sizes % 0.5))


@cache
def usual_for(message_type: Any, name: str) -> Usual | None:
    return _FIELDS.get(f"{message_type.name}.{name}", _FIELDS.get(name))
