"""Each refusal names the field and the remedy, embedded or remote, and the server goes on."""

import copy

import numpy as np
import pytest

import hullfatigue
from tests.methods.spectral.inputs import CURVE, FREQUENCIES, HEADINGS, SCATTER, make_rao, make_request

RAO = "conditions[0].rao[0]"
NAMED = make_rao(detail_names=["deck", "side", "keel"])
TWO_SPEEDS = {"speed_knots": None, "speed_profile": [{"up_to_hs_m": 4, "speed_knots": 15}, {"speed_knots": 5}]}


def with_amplitude(value):
    rao = make_rao()
    rao["amplitudes_mpa_per_m"][2, 5, 36] = value
    return make_request(rao)


def with_rao(**fields):
    return make_request(make_rao() | fields)


def two_conditions(first, second, fraction=0.5):
    return make_request(conditions=[{"fraction": fraction, "speed_knots": 9, "rao": rao} for rao in (first, second)])


CASES = [
    (with_amplitude(np.nan), f"{RAO}.amplitudes_mpa_per_m[2, 5, 36]", "is nan"),
    (with_amplitude(np.inf), f"{RAO}.amplitudes_mpa_per_m[2, 5, 36]", "finite"),
    (with_amplitude(-1), f"{RAO}.amplitudes_mpa_per_m[2, 5, 36]", "zero or more"),
    (with_rao(amplitudes_mpa_per_m=np.ones((37, 24))), f"{RAO}.amplitudes_mpa_per_m", "24 headings and 37"),
    (with_rao(amplitudes_mpa_per_m=np.ones((0, 24, 37))), f"{RAO}.amplitudes_mpa_per_m", "shape [0, 24, 37]"),
    (with_rao(amplitudes_mpa_per_m=np.ones((24, 37), complex)), f"{RAO}.amplitudes_mpa_per_m", "complex"),
    (with_rao(amplitudes_mpa_per_m=[[1, 2], [3]]), f"{RAO}.amplitudes_mpa_per_m", "differ in length"),
    (with_rao(amplitudes_mpa_per_m=np.ma.masked_all((24, 37))), f"{RAO}.amplitudes_mpa_per_m", "masked"),
    (with_rao(amplitudes_mpa_per_m=None), RAO, "needs one response"),
    (with_rao(section_modulus_m3=3), f"{RAO}.section_modulus_m3", "leave it out"),
    (with_rao(amplitudes_mpa_per_m=None, moments_knm_per_m=np.ones((24, 37))), f"{RAO}.section_modulus_m3", "required"),
    (with_rao(frequencies_rad_s=np.append(FREQUENCIES[:-1], 0.2)), f"{RAO}.frequencies_rad_s", "0.2 more than once"),
    (with_rao(frequencies_rad_s=FREQUENCIES - 0.2), f"{RAO}.frequencies_rad_s[0]", "is 0"),
    (with_rao(frequencies_rad_s=None), f"{RAO}.frequencies_rad_s", "at least one"),
    (with_rao(headings_deg=np.radians(HEADINGS)), f"{RAO}.headings_deg", "no heading between"),
    (with_rao(detail_names=["a", "b", "a"]), f"{RAO}.detail_names", "'a' is given twice"),
    (with_rao(detail_names=["a"]), f"{RAO}.detail_names", "1 names for 3"),
    (with_rao(speed_knots=12), "conditions[0].rao", "use_nearest_speed"),
    (with_rao(water_depth_m=-5), f"{RAO}.water_depth_m", "is -5"),
    (with_rao(heading_deg=[0]), f"{RAO}.heading_deg", "did you mean 'headings_deg'"),
    (make_request([make_rao(), make_rao()]), f"{RAO}.speed_knots", "several RAOs"),
    (make_request(condition={"speed_knots": None}), "conditions[0].speed_knots", "required"),
    (make_request(condition=TWO_SPEEDS), f"{RAO}.speed_knots", "an RAO for each speed"),
    (make_request(condition=TWO_SPEEDS | {"speed_knots": 3}), "conditions[0].speed_knots", "not both"),
    (
        make_request(condition=TWO_SPEEDS | {"speed_profile": {"up_to_hs_m": 9, "speed_knots": 3}}),
        "conditions[0].speed_profile",
        "highest seas",
    ),
    (make_request(condition={"fraction": 85}), "conditions[0].fraction", "from 0 to 1"),
    (make_request(condition={"fraction": "half"}), "conditions[0].fraction", "expected a number"),
    (two_conditions(NAMED, NAMED, 0.6), "conditions", "sum to 1.2"),
    (two_conditions(NAMED, make_rao([1])), "conditions[1].rao[0].amplitudes_mpa_per_m", "same details"),
    (
        two_conditions(NAMED, NAMED | {"detail_names": ["deck", "side", "bow"]}),
        "conditions[1].rao[0].detail_names",
        "'bow'",
    ),
    (make_request(conditions=[]), "conditions", "at least one"),
    (make_request(design_life_years=None), "design_life_years", "required"),
    (make_request(design_life=25), "design_life", "did you mean 'design_life_years'"),
    (make_request(sn_curve="dnv-cn30.7:l"), "sn_curve.id", "dnv-cn30.7:I"),
    (make_request(sn_curve=None), "sn_curve", "hullfatigue catalog"),
    (make_request(sn_curve=CURVE | {"id": "den-1990:D"}), "sn_curve.segments", "not both"),
    (make_request(sn_curve=CURVE | {"cutoff_cycles": 1e6}), "sn_curve.cutoff_cycles", "not past the knee"),
    (
        make_request(sn_curve={"segments": [{"slope": 3, "log_a": 12}, {"slope": 5}]}),
        "sn_curve.segments[0].knee_cycles",
        "required",
    ),
    (make_request(sn_curve={"segments": {"slope": 3, "log_a": 1.5e12}}), "sn_curve.segments[0].log_a", "from 0 to"),
    (make_request(sn_curve="dnv-cn30.7:I", thickness_mm=40), "thickness_exponent", "the S-N curve has none"),
    (make_request(scatter="north-atlantic"), "scatter.id", "iacs-rec34-rev1"),
    (make_request(scatter=SCATTER | {"period_type": None}), "scatter.period_type", "tz, tp, tm01, t0m1"),
    (make_request(scatter=SCATTER | {"spectrum": "pm"}), "scatter.spectrum", "bretschneider, jonswap"),
    (make_request(scatter=SCATTER | {"spectrum": "jonswap"}), "scatter.peak_enhancement", "required"),
    (make_request(scatter=SCATTER | {"spreading_exponent": None}), "scatter.spreading_exponent", "long_crested"),
    (make_request(scatter=SCATTER | {"occurrences": np.ones((3, 4))}), "scatter.occurrences", "[4, 3]"),
    (make_request(scatter=SCATTER | {"occurrences": np.zeros((4, 3))}), "scatter.occurrences", "all 0"),
    (make_request(scf=[1, 2]), "scf", "[3]"),
    (make_request(scf=0), "scf", "above zero"),
    (make_request(NAMED, details=[{"name": "dek"}]), "details[0].name", "deck, side, keel"),
    (make_request(details=[{"name": "deck"}]), "details", "every detail in order"),
    (make_request(coating_life_years=10), "corrosive_sn_curve", "required"),
    (make_request(corrosive_sn_curve=CURVE), "coating_life_years", "required"),
    (make_request(main_headings_deg=[0, 180], heading_probabilities=[0.5, 0.4]), "heading_probabilities", "sum to 0.9"),
    (
        make_request(main_headings_deg=[7], scatter={"id": "abs-unrestricted", "long_crested": True}),
        f"{RAO}.headings_deg",
        "lacks",
    ),
    (make_request(frequency_refinement=2.5), "frequency_refinement", "whole number"),
    (make_request(include_trace="no"), "include_trace", "true or false"),
]


@pytest.mark.parametrize(("request_", "field", "words"), CASES, ids=[case[1] for case in CASES])
def test_refused(either, request_, field, words):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        either.spectral(**request_)
    assert refusal.value.field == field
    assert words in refusal.value.problem
    assert either.spectral(**make_request()).damage.size == 3


def test_an_overflow_is_refused_and_not_returned(either):
    with pytest.raises(hullfatigue.InvalidInputError, match="too large"):
        either.spectral(**make_request(make_rao([1e29]), scf=1e29, sn_curve={"segments": {"slope": 9, "log_a": 12}}))


@pytest.mark.parametrize("value", [np.nan, -1e-9])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_every_kernel_sees_a_bad_amplitude_at_either_end(client, instruction_set, value, dtype):
    for index in (0, -1):
        rao = make_rao(headings=HEADINGS[:13])
        rao["amplitudes_mpa_per_m"] = rao["amplitudes_mpa_per_m"].astype(dtype)
        rao["amplitudes_mpa_per_m"].flat[index] = value
        with pytest.raises(hullfatigue.InvalidInputError, match="amplitudes_mpa_per_m"):
            client.spectral(**make_request(rao))


def test_the_callers_arrays_are_not_changed(either):
    rao = make_rao(np.full(2500, 9.0))
    rao["amplitudes_mpa_per_m"][0, 0, 21] = 900
    request = make_request(rao, scf=np.full(2500, 1.2), remove_spikes=True, include_trace=True)
    before = copy.deepcopy(request)
    for entry in either.spectral(**request).trace:
        entry.values[...] = 0
    np.testing.assert_equal(request, before)


def test_a_heading_and_its_full_turn_must_agree(client):
    rao = make_rao(np.ones(3), headings=np.arange(0.0, 361, 15))
    rao["amplitudes_mpa_per_m"][2, -1] *= 1.1
    with pytest.raises(hullfatigue.InvalidInputError, match=r"per_m\[2\]: differs between 0 and 360 degrees"):
        client.spectral(**make_request(rao))


def test_a_thickness_in_metres_and_a_modulus_in_cubic_centimetres_are_refused(client):
    with pytest.raises(hullfatigue.InvalidInputError, match=r"^thickness_mm: is 0\.04; .* in mm"):
        client.spectral(**make_request(sn_curve="dnv-cn30.7:I", thickness_mm=0.04))
    rao = make_rao()
    rao |= {"moments_knm_per_m": rao.pop("amplitudes_mpa_per_m"), "section_modulus_m3": 25e6}
    with pytest.raises(hullfatigue.InvalidInputError, match=r"section_modulus_m3: is 25000000; .* in cubic metres"):
        client.spectral(**make_request(rao))


@pytest.mark.parametrize(
    ("key", "place"), [("remove_spikes", "at the top level"), ("water_depth_m", "in conditions.rao")]
)
def test_a_key_in_the_wrong_place_is_shown_the_right_one(client, key, place):
    with pytest.raises(hullfatigue.InvalidInputError, match=f"it belongs {place}"):
        client.spectral(**make_request(details={key: 1}))
