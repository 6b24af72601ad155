"""A slip that makes a result look over ten times safer is refused, gets a warning, or is listed with its reason."""

import pytest

from hullfatigue._contract.descriptors import find_rpc, rpcs
from tests.doubts import slips
from tests.doubts.seeds import seeds

SMALLER = "/10 /2pi /feet"
MUCH_SMALLER = f"{SMALLER} /60 /100"
ANY_SMALLER = f"{MUCH_SMALLER} /1e3 /1e6"
LARGER = "*10 *2pi *feet"

# Why the slipped value cannot be told from sound input: {reason: {field: its slips}}.
LOOK_SOUND = {
    "a lightly loaded detail has such stresses": {
        "CsrBcCondition.stresses_mpa": SMALLER,
        "WeibullRequest.stress_range_mpa": SMALLER,
        "Rao.amplitudes_mpa_per_m": MUCH_SMALLER,
        "Rao.moments_knm_per_m": MUCH_SMALLER,
        "Rao.loads_per_m": SMALLER,
        "Rao.stress_per_load_mpa": SMALLER,
        "HistogramDamageRequest.ranges_mpa": MUCH_SMALLER,
    },
    "a record of a calm sea has such stresses": {
        "RainflowRequest.stress_mpa": MUCH_SMALLER,
        "SimulateRequest.stress_spectrum_mpa2_s": "/10 /2pi /60 /100 /1e3",
        "SpectrumDamageRequest.stress_spectrum_mpa2_s": "/10 /2pi /60 /100 /1e3",
    },
    "one load, component or detail may be next to nothing while the others are not": {
        "SectionalStresses.vertical_moment_mpa_per_knm": f"{ANY_SMALLER} sign",
        "SectionalStresses.vertical_shear_mpa_per_kn": "sign",
        "VoyageLog.hs_m": ANY_SMALLER,  # beside a swell
        "Abs2017Detail.cross_deck_stress_mpa": ANY_SMALLER,
        "Abs2017Detail.stress_ranges_mpa": ANY_SMALLER,
        "DnvPlusCondition.external_kpa": ANY_SMALLER,
        "DnvPlusCondition.external_mpa": ANY_SMALLER,
        "DnvPlusCondition.nominal_range_mpa": ANY_SMALLER,
        "DnvPlusCondition.screening_factors": ANY_SMALLER,
        "DnvMeshScfRequest.upper_stresses_mpa": "/60 /100 /1e3 /1e6",
        "Rao.sx_mpa_per_m": ANY_SMALLER,
        "Rao.sx_per_load_mpa": ANY_SMALLER,
    },
    "stresses from a unit load or a unit wave have any size": {
        "HotSpotStressRequest.stresses_mpa": ANY_SMALLER,
        "NominalStressRequest.stresses_mpa": ANY_SMALLER,
        "DnvScreeningRequest.hot_spot_stress_mpa": ANY_SMALLER,
        "DnvScreeningRequest.target_stresses_mpa": ANY_SMALLER,
        "DnvScreeningRequest.reference_stresses_mpa": LARGER,
    },
    "an acceleration in one load case has any size down to zero": {
        "IsclassOreLoadsRequest.acceleration_x_m_s2": ANY_SMALLER,
        "IsclassOreLoadsRequest.acceleration_y_m_s2": ANY_SMALLER,
        "IsclassOreLoadsRequest.acceleration_z_m_s2": ANY_SMALLER,
        "IsclassTankPressureRequest.acceleration_z_m_s2": "/60 /100 /1e3 /1e6",
        "IsclassTankPressureRequest.accelerations_m_s2": ANY_SMALLER,
    },
    "DNV tabulates SCFs down to 0.42": {
        "Abs1996Detail.scf": "/feet",
        "Abs2017Detail.scf": "/feet",
        "DnvPlusDetail.scf": "/feet",
        "DnvMeshScfRequest.semi_nominal_stresses_mpa": "*feet",
        "StressConcentrationRequest.hot_spot_stress_mpa": "/feet",
        "StressConcentrationRequest.nominal_stress_mpa": "*feet",
    },
    "a larger tank pressure does offset the sea's, by 4.4.1": {"DnvPlusCondition.internal_mpa": "*2pi"},
    "it is another point or plate of the same hull": {
        "Detail.x_m": f"{SMALLER} *feet",
        "Detail.section_modulus_m3": "*2pi *feet",
        "WaveLoadsRequest.cuts_x_m": ANY_SMALLER,
        "CsrBcAccelerationsRequest.z_m": "/100 /1e3 /1e6",
        "CsrBcCargoPressureRequest.z_m": "*10 *2pi",
        "CsrBcSeaPressureRequest.y_m": ANY_SMALLER,
        "IsclassOreLoadsRequest.centroid_x_m": "/10 /60 /100 /1e3 /1e6",
        "IsclassOreLoadsRequest.centroid_y_m": "*60",
        "IsclassOreLoadsRequest.plate_angle_deg": "/10 /2pi",
        "IsclassOreLoadsRequest.plate_direction_deg": ANY_SMALLER,
        "IsclassOreLoadsRequest.z_m": "*2pi *feet",
        "IsclassOreLoadsRequest.double_bottom_height_m": "/2pi",
    },
    "it is another loading: a lighter cargo, a part load, ballast or a tender ship": {
        "CsrBcCargoPressureRequest.cargo_density_t_per_m3": "/2pi /feet",
        "CsrBcCargoPressureRequest.cargo_height_m": "/2pi /feet",
        "IsclassOreLoadsRequest.cargo_density_t_per_m3": "/2pi /feet",
        "IsclassOreLoadsRequest.cargo_height_m": SMALLER,
        "IsclassTankPressureRequest.liquid_density_t_per_m3": "/2pi /feet",
        "CsrBcGirderLoadsRequest.draught_m": "/feet",
        "CsrBcMotionsRequest.metacentric_height_m": "/2pi /feet",
    },
    "it is a ship of another size or shape, and the request has nothing else to compare it with": {
        "Ship.scantling_draught_m": "/feet",
        "Rao.section_modulus_m3": LARGER,
        "Rao.frequencies_rad_s": "*feet",
    },
    "it is another sea, or another heading in it": {
        "WaveLoadsRequest.frequencies_rad_s": f"{SMALLER} {LARGER}",
        "Scatter.hs_m": "/feet",
        "SeaState.hs_m": f"{SMALLER} /60",
        "SeaState.period_s": "*feet /feet",
        "SeaState.spreading_exponent": "/10 /2pi",
        "ShortTermRequest.main_heading_deg": SMALLER,
        "SpectrumDamageRequest.frequencies_rad_s": "/feet",
    },
    "it is a shorter time": {
        "VoyageLog.duration_h": "/60 /100",
        "MonitoringRequest.prior_damage": "/60 /100 /1e3 /1e6",
        "VoyageRequest.prior_damage": "/60 /100 /1e3 /1e6",
        "DnvPlusRequest.design_life_years": "/10",
        "SpectralRequest.design_life_years": "/10 /2pi",
        "HistogramDamageRequest.counts": "/60 /100 /1e3 /1e6",
    },
    "rules put a cut-off anywhere from 5e6 cycles": {"SnCurve.cutoff_cycles": MUCH_SMALLER},
    "rules give ranges at exceedances from 1e-2 to 1e-8": {"WeibullRequest.exceedance": "/1e3"},
}

# Why a request that leaves the field out is as sound as one that gives it.
MAY_BE_LEFT_OUT = {
    "the stresses may be those at the hot spot": ["scf", "factors", "screening_factors"],
    "the request's own value takes its place": ["notch_factor", "sn_curve", "coating_life_years"],
    "the rule's own value takes its place": [
        *("weibull_shape", "bilge_keel_factor", "draught_m", "shear_distribution_factor", "hatch_width_mm"),
    ],
    "the usual value takes its place": ["damage_limit", "heading_probabilities"],
    "a detail need not take every load": [
        *("vertical_moment_mpa_per_knm", "horizontal_moment_mpa_per_knm", "vertical_shear_mpa_per_kn"),
    ],
    "a ship may be new": ["prior_damage", "state"],
    "most RAOs are linear": ["second_order"],
    "the note comes only where the correction could turn the verdict": ["thickness_mm"],
}

# It scales the equivalent range alone, and its request needs stored states.
NOT_SWEPT = {"hullfatigue.v1.MergeRainflowRequest.equivalent_cycles"}
# These need panel theory, or hundreds of frequencies. The same code reads the frequencies for `spectral`.
NOT_SWEPT |= {"hullfatigue.v1.Hull.panel_count"}
NOT_SWEPT |= {f"hullfatigue.v1.{name}Request.load_frequencies_rad_s" for name in ("Isclass", "Springing")}


def test_the_seeds_give_every_numeric_field_of_the_contract():
    wanted, messages = set(), [rpc.request_type.DESCRIPTOR for rpc in rpcs().values()]
    for message in messages:  # which grows on the way
        wanted |= {field.full_name for field in message.fields if slips.is_numeric(field)}
        messages += [f.message_type for f in message.fields if f.message_type and not slips.is_numeric(f)]
    given = {
        field.full_name
        for method, request in seeds().values()
        for _, field in slips.numeric_fields(request, find_rpc(method).request_type.DESCRIPTOR)
    }
    assert wanted - given == NOT_SWEPT


@pytest.mark.slow
def test_just_the_listed_slips_pass_unseen(client):
    unseen = {
        (field, slip)
        for method, request in seeds().values()
        for field, found in slips.unseen_slips(client, method, request).items()
        for slip in found
    }
    listed = {(field, slip) for group in LOOK_SOUND.values() for field, own in group.items() for slip in own.split()}
    assert (sorted(unseen - listed), sorted(listed - unseen)) == ([], [])


def test_just_the_listed_omissions_pass_unseen(client):
    unseen = {
        field.rpartition(".")[2]
        for method, request in seeds().values()
        for field in slips.unseen_omissions(client, method, request)
    }
    assert unseen == {name for names in MAY_BE_LEFT_OUT.values() for name in names}
