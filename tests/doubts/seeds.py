"""Sound requests that give every numeric field of the contract a value, as {name: (method, request)}."""

from functools import cache

import numpy as np

from hullfatigue._contract.descriptors import find_rpc
from hullfatigue._requests.keywords import to_payload
from hullfatigue.results import Result
from tests.malformed.seeds import examples as example_requests
from tests.methods.hull import ships
from tests.methods.spectral.inputs import (
    CURVE,
    FREQUENCIES,
    HEADINGS,
    SCATTER,
    make_component_rao,
    make_load_rao,
    make_rao,
    make_request,
)
from tests.methods.spectral.test_routes import BY_DIRECTION, ROUTE
from tests.methods.voyage import inputs as voyage
from tests.rules.springing import inputs as springing

OWN_CURVE = CURVE | {"cutoff_cycles": 1e9, "reference_thickness_mm": 25, "thickness_exponent": 0.2}
THICK = {"thickness_mm": 40, "thickness_exponent": 0.2, "reference_thickness_mm": 25}
FACTORS = {"scf": 1.2, "thickness_mm": 40}
SPECTRAL = {"frequency_refinement": 2, "wave_band_limit_rad_s": 2}
ROLL = {"draught_m": 13, "roll_radius_m": 11, "metacentric_height_m": 4, "bilge_keel_factor": 1.1}


def _with_detail(request, index, **fields):
    details = list(request["details"])
    details[index] = details[index] | fields
    return request | {"details": details}


def _spectral(examples):
    grid, shape = {"frequencies_rad_s": FREQUENCIES, "headings_deg": HEADINGS}, make_rao()["amplitudes_mpa_per_m"]
    moments = grid | {"moments_knm_per_m": 2e4 * shape[0], "section_modulus_m3": [25, 40], "water_depth_m": 200}
    profile = {"speed_knots": None, "speed_profile": [{"up_to_hs_m": 5, "speed_knots": 15}, {"speed_knots": 8}]}
    sea = {"spectrum": "jonswap", "peak_enhancement": 2}
    yield (
        "spectral",
        make_request(
            [moments | {"speed_knots": knots} for knots in (15, 8)],
            profile | {"fraction": 0.85},
            design_life_years=25,
            scatter=SCATTER | sea,
            sn_curve=OWN_CURVE,
            coating_life_years=15,
            corrosive_sn_curve="dnv-rp-c203-2016-corrosive:D",
            damage_limit=0.8,
            main_headings_deg=[0, 90, 180, 270],
            heading_probabilities=[0.2, 0.2, 0.4, 0.2],
            exceedance=1e-4,
            estimator="jiao-moan",
            **FACTORS | SPECTRAL,
        ),
    )
    isclass = _with_detail(examples["isclass"], 0, weld_normal_deg=10, mean_stress_mpa=60, scf=1.2, **THICK)
    isclass = _with_detail(isclass, 1, mean_stress_mpa=80)
    bare = {"mean_stress_mpa": None, "detail_names": None, "fraction": 0.2, "speed_knots": 16.5}
    isclass["conditions"] = [isclass["conditions"][0], isclass["conditions"][1] | bare]
    mains = {"main_headings_deg": np.arange(0, 360, 30), "heading_probabilities": np.full(12, 1 / 12)}
    yield "isclass", isclass | FACTORS | mains | {"frequency_refinement": 2}
    yield "isclass", _with_detail(examples["isclass"], 0, weld_normal_deg=None) | {"weld_normal_deg": 10}

    rao = springing.flexible_rao(20) | {"second_order": springing.make_qtf()}
    sea_state = {"sea_state": springing.SEA | sea, "main_heading_deg": 165, "sn_curve": OWN_CURVE} | FACTORS | SPECTRAL
    yield "short-term", sea_state | {"rao": rao, "speed_knots": 20, "estimator": "jiao-moan"}
    qtf = {key.replace("_mpa", "_knm"): 2e4 * v[:1] if "_mpa" in key else v for key, v in rao["second_order"].items()}
    yield "short-term", sea_state | {"rao": moments | {"second_order": qtf}, "speed_knots": 15}
    yield "simulate", sea_state | {"rao": make_rao([20]), "speed_knots": 15, "duration_s": 20_000, "seed": 3}
    yield "simulate", examples["spectrum-damage"] | {"duration_s": 20_000}
    yield "spectrum-damage", examples["spectrum-damage"] | FACTORS
    bow = {"main_headings_deg": [150, 180], "heading_probabilities": [0.5, 0.5], "design_life_years": 25}
    yield "springing", springing.make_request(sn_curve=OWN_CURVE, **bow | FACTORS | SPECTRAL)


def _monitoring(examples):
    options = {"time_s": None, "time_step_s": 0.2, "start_time_s": 1.7e9, "gate_mpa": 1, "damage_limit": 0.8}
    yield "monitoring", examples["monitoring"] | options | {"wave_band_limit_rad_s": 2, "sn_curve": OWN_CURVE}


def _routes_and_voyages(_):
    route = [ROUTE[0] | {"scatter": BY_DIRECTION}, ROUTE[1]]
    yield "spectral", make_request(make_load_rao(), scatter=None, route=route)
    yield "spectral", make_request(make_component_rao())
    log = voyage.make_log(time_s=1.7e9 + 6 * 3600 * np.arange(12), duration_h=6)
    state = {"format_version": 1, "prior_damage": [0.02] * 3, "logged_damage": [0.01] * 3, "end_time_s": 1.7e9}
    options = {
        "swell": {"peak_enhancement": 5, "spreading_exponent": 8},
        "estimator": "jiao-moan",
        "sn_curve": OWN_CURVE,
    }
    options |= {"damage_limit": 0.8, "history_step_h": 12} | FACTORS | SPECTRAL
    yield (
        "voyage",
        voyage.make_request(
            log,
            state=state | {"recorded_h": 500, "span_h": 600, "open_row": {"duration_h": 6, "damage": [1e-4] * 3}},
            **options,
        ),
    )
    periods = {"period_s": log["tp_s"], "swell_period_s": log["swell_tp_s"], "period_type": "tm01"}
    other = log | periods | {"tp_s": None, "swell_tp_s": None, "duration_h": None, "longest_row_h": 12}
    yield "voyage", voyage.make_request(other, prior_damage=0.1)


def _abs(examples):
    moments = {"still_water_hogging_knm": 2.9e6, "still_water_sagging_knm": -1.5e6, "wave_hogging_knm": 3.4e6}
    moments |= {"wave_sagging_knm": -4.1e6, "wave_horizontal_knm": 2.4e6, "weibull_shape": 0.81}
    request = examples["abs-1996"] | FACTORS | moments
    request = _with_detail(_with_detail(request, 0, weibull_shape=0.85, **THICK), 1, above_baseline_m=24, **THICK)
    yield "abs-1996", request
    request = examples["abs-2017"] | {"scf": 1, "thickness_mm": 40}
    request = _with_detail(request, 0, springing_factor=1.2, whipping_factor=1.2, life_improvement_factor=1.5, **THICK)
    corner = request["details"][2]["hatch_corner"]
    contour = {"shape": "double-curvature", "major_radius_mm": 1200, "minor_radius_mm": 450, "arc_angle_deg": 60}
    insert = {"length_mm": 2500, "second_length_mm": 1500, "breadth_mm": 2500, "second_breadth_mm": 1500}
    cut_out = {"contour": contour | {"cutout_mm": 150}, "insert": insert, "hatch_width_mm": 28_000}
    yield "abs-2017", _with_detail(request, 2, hatch_corner=corner | cut_out)
    analysed = {"contour": corner["contour"], "longitudinal_scf": 1.6, "transverse_scf": 1.9}
    yield "abs-2017", _with_detail(examples["abs-2017"], 2, hatch_corner=analysed)


def _csr(examples):
    for method in ("csr-bc-motions", "csr-bc-accelerations", "csr-bc-cargo-pressure", "csr-bc-sea-pressure"):
        yield method, examples[method] | ROLL
    terms = {"phase_factor": -0.6, "wavelengths_m": [260, 220, 280, 130], "girth_factors": [2, 2, 2, 3]}
    yield "csr-bc-sea-pressure", examples["csr-bc-sea-pressure"] | terms
    factors = {"draught_m": 13, "moment_distribution_factor": 0.9, "shear_distribution_factor": 0.8}
    yield "csr-bc-girder-loads", examples["csr-bc-girder-loads"] | factors
    own = {
        "scf": 1.1,
        "yield_stress_mpa": 315,
        "coating_factor": 1.03,
        "residual_stress_mpa": 60,
        "material_factor": 0.94,
    }
    request = _with_detail(_with_detail(examples["csr-bc"], 1, **own | THICK), 0, notch_factor=None, thickness_mm=None)
    yield "csr-bc", request | FACTORS | {"notch_factor": 1.2, "plastic_onset_ratio": 2.5, "plastic_mean_ratio": -0.18}


def _dnv(examples):
    steel = {"yield_stress_mpa": 315, "plasticity_slope": 1, "plasticity_intercept": 0.53, "redistribution_factor": 0.8}
    request = _with_detail(examples["dnv-plus"], 1, joint="free-edge", coating_life_years=15, **steel | THICK)
    request = _with_detail(request, 3, pressure_correlation=0.3)
    request["conditions"] = [c | {"fraction": 0.425, "screening_factors": [1.1, 0.9, 1]} for c in request["conditions"]]
    constants = {"free_edge_compression_factor": 0.6, "transverse_bending_factor": 0.5, "low_cycle_log_a": 12.164}
    yield "dnv-plus", request | {"constants": constants | {"low_cycle_slope": 3, "low_cycle_threshold": 0.25}}
    request = _with_detail(examples["dnv-plus"], 3, plate_bending="longitudinal", weibull_shape=0.95)
    request = _with_detail(request, 1, scf=None) | {"weibull_shape": 0.95, "scf": 1.25, "thickness_mm": 20}
    constants = {"longitudinal_bending_factor": 0.343, "girder_combination_factor": 0.6, "pressure_correlation": 0.5}
    yield "dnv-plus", request | {"constants": constants, "sn_curve": OWN_CURVE}


def _others(examples):
    counting = {"sn_curve": OWN_CURVE, "equivalent_cycles": 1e7} | FACTORS
    yield "rainflow", examples["rainflow"] | counting | {"mean_edges_mpa": [0, 60, 120], "first_sample": 0}
    yield "histogram-damage", examples["histogram-damage"] | counting
    yield "time-domain", examples["time-domain"] | FACTORS | {"sn_curve": OWN_CURVE, "damage_limit": 0.8, "gate_mpa": 1}
    yield "weibull", examples["weibull"] | {"damage_limit": 0.8}
    yield "permissible-range", examples["permissible-range"] | FACTORS | {"details": None, "sn_curve": OWN_CURVE}
    ship = {"length_m": 330, "service_speed_knots": 24}
    yield "springing-screening", {"ship": ship, "natural_frequency_rad_s": 3.1, "speeds_knots": [12, 24]}
    tank = {key: value for key, value in examples["isclass-tank-pressure"].items() if "acceleration" not in key}
    yield "isclass-tank-pressure", tank | {"accelerations_m_s2": [0.3, 1j, 1.6], "reference_point_m": [122.5, 2, 30]}
    yield "isclass-ore-loads", examples["isclass-ore-loads"] | {"repose_angle_deg": 35, "centroid_y_m": 1}


def _hulls(_):
    """On a barge, whose two stations are quick to solve."""
    girder = {"x_m": [0, 100], "bending_stiffness_knm2": [1.5e9, 1.4e9], "shear_stiffness_kn": [8e6, 7e6]}
    hull = {"length_m": 100, "aft_perpendicular_x_m": 1, "water_density_t_per_m3": 1.025, "girder": girder}
    loading = {"damping_ratio": 0.02, "roll_damping_ratio": 0.1, "free_surface_moment_tm": 500}
    barge = ships.barge(hull, loading | {"aft_draught_m": 5, "forward_draught_m": 5}, {"vertical_radius_m": 2})
    per_load = {f"{name}_mpa_per_knm": 3e-4 for name in ("vertical_moment", "horizontal_moment", "torsion")}
    per_load |= {f"{name}_shear_mpa_per_kn": 2e-3 for name in ("vertical", "horizontal")}
    details = [{"x_m": 50, "section_modulus_m3": 1.6}, {"x_m": 30, "stress_per_load": per_load}]
    common = {
        "hull": barge["hull"],
        "details": details,
        "load_frequencies_rad_s": np.arange(0.2, 3.2, 0.05),
        "sn_curve": CURVE,
    }
    sea = {"design_life_years": 25, "scatter": "iacs-rec34-rev1"}
    condition = {"fraction": 0.85, "speed_knots": 4, "loading": barge["loading"]}
    yield "spectral", common | sea | {"conditions": condition}
    concept = {"length_m": 250, "breadth_m": 40, "block_coefficient": 0.8}
    afloat = condition | {"loading": {"draught_m": 14}}
    yield (
        "spectral",
        sea | {"hull": concept, "conditions": afloat, "details": {"section_modulus_m3": 30}, "sn_curve": CURVE},
    )
    log = voyage.make_log(speed_knots=np.full(12, 4.0))
    yield "voyage", voyage.make_request(log, conditions=[{"loading": barge["loading"]}], **common)
    waves = {"speed_knots": 8, "headings_deg": [135, 180], "frequencies_rad_s": [0.5, 0.7, 0.9], "cuts_x_m": 50}
    yield "wave-loads", barge | waves | {"flexible": True, "points": {"x_m": 90, "y_m": 4, "z_m": 9}}
    beam = {"lengths_m": 100, "mass_t_per_m": 82, "bending_stiffness_knm2": 1.5e9, "shear_stiffness_kn": 8e6}
    beam |= {"rotary_inertia_tm2_per_m": 300, "aft_x_m": 1}
    yield "hull-girder-mode", beam | {"hull": {"offsets": barge["hull"]["offsets"]}, "loading": {"draught_m": 5}}


def _as_taken(method, request):
    return Result(*to_payload(find_rpc(method), request)).to_dict()


@cache
def seeds():
    examples = {method: _as_taken(method, request) for method, request in example_requests()}
    examples["simulate"] |= {"duration_s": 20_000}
    found = {method: (method, request) for method, request in examples.items() if "hull" not in request}
    for group in (_spectral, _routes_and_voyages, _monitoring, _abs, _csr, _dnv, _others, _hulls):
        for method, request in group(examples):
            number = sum(own == method for own, _ in found.values())
            found[f"{method}-{number}"] = method, _as_taken(method, request)
    return found
