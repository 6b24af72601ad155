import numpy as np
import pytest

import hullfatigue
from tests.methods.spectral.inputs import codes, make_rao
from tests.results import traced, warnings

RAO = make_rao(detail_names=["a", "b", "c"])


def condition(kind, **fields):
    return {"kind": kind, "rao": RAO, "mean_stress_mpa": [40, -25, 5]} | fields


def request(ship_type="container-carrier", kinds=("full-load", "ballast"), each=None, **fields):
    return {
        "ship": {"type": ship_type, "service_speed_knots": 20},
        "design_life_years": 25,
        "scatter": "iacs-rec34-rev1",
        "sn_curve": "dnv-rp-c203-2016-air:D",
        "joint": "welded",
        "conditions": [condition(kind, **each or {}) for kind in kinds],
    } | fields


@pytest.mark.parametrize(
    ("ship_type", "fractions"),
    [
        ("membrane-lng-carrier", {"full-load": 0.45, "ballast": 0.4}),
        ("container-carrier", {"ballast": 0.2, "full-load": 0.65}),
        ("ore-carrier", {"full-load": 0.5, "ballast": 0.35}),
        ("ore-carrier", {"full-load": 0.5, "ballast": 0.175, "heavy-ballast": 0.175}),
    ],
)
def test_the_rules_fractions_speed_corrosion_and_year(either, ship_type, fractions):
    result = either.isclass(**request(ship_type, fractions, {"mean_stress_mpa": 1e5}, thickness_mm=[20, 50, 80]))
    whole_life = either.spectral(
        design_life_years=25 * 31.557 / 31.5576,
        scatter="iacs-rec34-rev1",
        sn_curve="dnv-rp-c203-2016-air:D",
        scf=1.07,
        thickness_mm=[20, 50, 80],
        conditions=[{"fraction": 1, "speed_knots": 15, "rao": RAO}],
    )
    np.testing.assert_allclose(
        result.damage_by_condition, np.outer(whole_life.damage, [*fractions.values()]), rtol=1e-8
    )
    np.testing.assert_allclose(result.life_years, 25 / result.damage)
    assert result.passes.tolist() == [False, True, True]
    assert (list(result.condition_names), result.notation, codes(result)) == (
        list(fractions),
        "SFA(NA, 25)",
        ["implausible"],
    )


def test_scf_and_thickness_scale_mean_and_range_alike(client):
    factor = 1.3 * (50 / 25) ** 0.2
    scaled = {"rao": make_rao(factor * np.array([30, 12, 2])), "mean_stress_mpa": factor * np.array([40, -25, 5])}
    result = client.isclass(**request(scf=1.3, thickness_mm=50))
    np.testing.assert_allclose(result.damage, client.isclass(**request(each=scaled)).damage, rtol=1e-9)


def test_a_section_modulus_leaves_the_mean_stress_alone(client):
    moments = RAO | {"amplitudes_mpa_per_m": None, "section_modulus_m3": 40}
    moments["moments_knm_per_m"] = RAO["amplitudes_mpa_per_m"] * 40e3
    result, expected = (client.isclass(**request(each={"rao": rao}, include_trace=True)) for rao in (moments, RAO))
    np.testing.assert_allclose(result.damage, expected.damage, rtol=1e-9)
    for name in ("full-load", "ballast"):
        np.testing.assert_allclose(traced(result, "H_sigma", name), RAO["amplitudes_mpa_per_m"].max(axis=(1, 2)))


def test_details_have_their_own_joint_curve_and_mean_stress(client):
    own = [
        {"name": "c", "mean_stress_mpa": 5},
        {"name": "b", "mean_stress_mpa": -25, "joint": "free-edge", "sn_curve": "den-1990:C"},
        {"name": "a", "mean_stress_mpa": 40},
    ]
    result = client.isclass(**request(each={"mean_stress_mpa": None}, details=own))
    welded, free = client.isclass(**request()), client.isclass(**request(joint="free-edge", sn_curve="den-1990:C"))
    assert result.damage.tolist() == [welded.damage[0], free.damage[1], welded.damage[2]]
    assert codes(result) == []


def test_components_and_weld_normals_by_detail(client):
    stress = RAO["amplitudes_mpa_per_m"]
    rao = RAO | {"amplitudes_mpa_per_m": None, "sx_mpa_per_m": stress, "sy_mpa_per_m": -2 * stress}
    each = {"rao": rao | {"txy_mpa_per_m": 0 * stress}, "mean_stress_mpa": 0}
    result = client.isclass(**request(each=each, weld_normal_deg=[0, 90, 30]))
    expected = client.isclass(**request(each={"mean_stress_mpa": 0}, scf=[1, 2, 1]))
    np.testing.assert_allclose(result.damage, expected.damage, rtol=1e-9)


def test_the_trace_follows_the_clauses(client):
    given = request(scf=2, include_trace=True)
    given["conditions"][1] |= {"speed_knots": 18, "fraction": 0.3}
    result = client.isclass(**given)
    names = result.condition_names
    speeds, fractions, durations = ([traced(result, symbol, name) for name in names] for symbol in ("V", "p_i", "T"))
    assert (speeds, fractions) == ([15, 18], [0.65, 0.3])
    np.testing.assert_allclose(durations, [31.557e6 * 25 * 0.65, 31.557e6 * 25 * 0.3])
    np.testing.assert_allclose(traced(result, "sigma_mean", names[0]), [85.6, -53.5, 10.7])
    assert traced(result, "D").tolist() == result.damage.tolist()


def test_a_remote_request_in_batches_gives_the_same_bits(client, remote):
    count = 400
    stress = make_rao(np.linspace(1, 30, count))["amplitudes_mpa_per_m"]
    rao = make_rao() | {"amplitudes_mpa_per_m": None, "sx_mpa_per_m": stress, "sy_mpa_per_m": 0.5j * stress}
    each = {"rao": rao | {"txy_mpa_per_m": (0.2 - 0.3j) * stress}, "mean_stress_mpa": np.linspace(-60, 60, count)}
    given = request(each=each, weld_normal_deg=np.linspace(0, 180, count))
    reports = []
    result = remote.call("isclass", given, progress=lambda *report: reports.append(report))
    assert len(reports) > 2
    assert (result.damage.tolist(), result.notation) == (client.isclass(**given).damage.tolist(), "SFA(NA, 25)")


def on_grid(**grid):
    return {"each": {"rao": make_rao(**grid)}}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (on_grid(frequencies=np.linspace(0.2, 1.8, 17), headings=np.arange(0, 361, 30)), []),
        (on_grid(frequencies=np.append(np.linspace(0.2, 1.8, 17), [2.2, 3])), []),
        (on_grid(frequencies=np.linspace(0.2, 1.7, 31)), ["rao-grid-narrow"]),
        (on_grid(frequencies=np.linspace(0.25, 1.8, 32)), ["rao-grid-narrow"]),
        (on_grid(frequencies=np.delete(np.linspace(0.2, 1.8, 33), [25, 26])), ["rao-grid-coarse"]),
        (on_grid(headings=np.arange(0, 360, 45)), ["rao-grid-coarse"]),
        (on_grid(headings=np.arange(0, 181, 30)), ["rao-grid-narrow", "rao-mirrored"]),
        ({"scatter": "iacs-rec34-rev2"}, ["outside-range"]),
        ({"scatter": {"id": "iacs-rec34-rev2", "spreading_exponent": 2}}, []),
        ({"each": {"fraction": 0.3}}, ["outside-range"]),
        ({"each": {"fraction": 0.45}, "ship_type": "oil-tanker"}, ["outside-range"]),
        ({"each": {"fraction": 0.45, "speed_knots": 10}, "ship": None}, []),
        ({"weld_normal_deg": 0}, ["input-unused"]),
        ({"details": [{"name": "a", "mean_stress_mpa": 1}]}, ["input-unused"]),
    ],
)
def test_notices(client, changes, expected):
    result = client.isclass(**request(**changes))
    assert sorted(set(codes(result)) - {"no-notation"}) == expected
    assert (result.notation == "") == ("no-notation" in codes(result)) == bool(warnings(result))


@pytest.mark.parametrize(
    ("changes", "notation"),
    [
        ({"design_life_years": 40}, "SFA(NA, 40)"),
        ({"design_life_years": 27}, ""),
        ({"scatter": "abs-unrestricted"}, ""),
        ({"scatter": "abs-unrestricted", "environment": "WW"}, "SFA(WW, 25)"),
    ],
)
def test_the_notation(client, changes, notation):
    result = client.isclass(**request(**changes))
    assert (result.notation, codes(result)) == (notation, [] if notation else ["no-notation"])


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"kinds": ["full-load"]}, "conditions", "lack the kind ballast"),
        ({"kinds": ["full-load", "heavy-ballast"], "ship_type": "ore-carrier"}, "conditions", "lack the kind ballast"),
        ({"kinds": ["full-load", "heavy-ballast"]}, "conditions[1].kind", "full-load, ballast"),
        ({"kinds": ["full-load", None]}, "conditions[1].kind", "is required"),
        ({"kinds": ["full-load", "ballast", "ballast"]}, "conditions[1].fraction", "several"),
        ({"each": {"fraction": 0.6}}, "conditions", "sum to 1.2"),
        ({"ship_type": "oil-tanker"}, "ship.type", "ore-carrier"),
        ({"ship": {"type": "ore-carrier"}}, "ship.service_speed_knots", "is required"),
        ({"joint": None}, "joint", "is required"),
        ({"sn_curve": None}, "sn_curve", "is required"),
        ({"each": {"mean_stress_mpa": None}}, "conditions[0].mean_stress_mpa", "is required"),
        ({"each": {"mean_stress_mpa": [1, 2]}}, "conditions[0].mean_stress_mpa", "shape"),
        ({"each": {"mean_stress_mpa": [1, 2, np.nan]}}, "conditions[0].mean_stress_mpa[2]", "nan"),
        (
            {"each": {"mean_stress_mpa": None}, "details": [{"name": "a", "mean_stress_mpa": 1}]},
            "conditions[0].mean_stress_mpa",
            "every detail",
        ),
        ({"each": {"rao": RAO | {"speed_knots": 20}}}, "conditions[0].rao", "no RAO for 15 knots"),
        ({"environment": "N, A"}, "environment", "letters"),
    ],
)
def test_bad_input_is_refused(client, changes, field, words):
    with pytest.raises(hullfatigue.InvalidInputError, match=words) as refusal:
        client.isclass(**request(**changes))
    assert refusal.value.field == field
