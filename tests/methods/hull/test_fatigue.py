"""A loading gives what its load RAOs give."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue._transports.remote import RemoteTransport
from tests.methods.hull.ships import container, container_hull, container_loading
from tests.methods.spectral.inputs import make_rao
from tests.methods.voyage import inputs as voyage
from tests.results import assert_refused, notices, warnings

CORNER = {"vertical_moment_mpa_per_knm": 3e-5, "horizontal_moment_mpa_per_knm": -2e-5, "torsion_mpa_per_knm": 2e-4}
CORNER |= {"vertical_shear_mpa_per_kn": 4e-4, "horizontal_shear_mpa_per_kn": -7e-4}
DETAILS = [
    {"name": "deck", "x_m": 130, "section_modulus_m3": 32},
    {"name": "corner", "x_m": 65, "stress_per_load": CORNER},
    {"name": "coaming", "x_m": 130, "section_modulus_m3": 25},
]
NAMES = [detail["name"] for detail in DETAILS]
# For the loads at 65 m and at 130 m, in turn.
STRESSES = np.array([np.eye(10)[1] / 32e3, np.kron([*CORNER.values()], [1, 0]), np.eye(10)[1] / 25e3])
SEA = {"design_life_years": 25, "scatter": "iacs-rec34-rev1", "sn_curve": "den-1990:D"}
ON_HULL = {"hull": container_hull(), "details": DETAILS}
AT_SEA = {"fraction": 0.85, "speed_knots": 16}
LOADED = AT_SEA | {"loading": container_loading()}


def load_rao(client, speed_knots=16, **fields):
    loads = client.wave_loads(**container(speed_knots=speed_knots, cuts_x_m=[65, 130], **fields))
    return hullfatigue.as_load_rao(loads) | {"stress_per_load_mpa": STRESSES, "detail_names": NAMES}


def test_spectral_takes_a_loading_at_each_speed_of_its_profile(either):
    profile = {"fraction": 0.85, "speed_profile": [{"up_to_hs_m": 5, "speed_knots": 20}, {"speed_knots": 9}]}
    found = either.spectral(
        conditions=profile | {"loading": container_loading()}, include_damage_by_load=True, **SEA | ON_HULL
    )
    raos = [load_rao(either, knots) for knots in (20, 9)]
    expected = either.spectral(conditions=profile | {"rao": raos}, include_damage_by_load=True, **SEA)
    np.testing.assert_allclose(found.damage, expected.damage, rtol=1e-9)
    np.testing.assert_allclose(found.damage_by_load, expected.damage_by_load.reshape(3, 5, 2).sum(axis=2), atol=1e-7)
    assert (found.detail_names, found.theory, expected.theory, warnings(found)) == (NAMES, "strip", None, [])
    assert found.load_names[:3] == ["vertical_moment", "horizontal_moment", "torsion"]


def test_the_two_sides_of_the_ship_differ_for_a_detail_off_the_centreline(client):
    rao = load_rao(client, headings_deg=np.arange(0, 360, 15))
    damages = []
    for heading in (120, 240):
        found, expected = (
            client.spectral(conditions=condition, main_headings_deg=heading, **SEA | own).damage
            for condition, own in ((LOADED, ON_HULL), (AT_SEA | {"rao": rao}, {}))
        )
        np.testing.assert_allclose(found, expected, rtol=1e-9)
        damages.append(found)
    assert np.isclose(*damages).tolist() == [True, False, True]


def test_a_girder_makes_it_flexible_only_when_asked(client):
    options = SEA | {"estimator": "tovo-benasciutti"}
    rigid, flexible = (
        client.spectral(conditions=LOADED, flexible=each, **options | ON_HULL).damage for each in (False, True)
    )
    np.testing.assert_allclose(
        flexible,
        client.spectral(conditions=AT_SEA | {"rao": load_rao(client, flexible=True)}, **options).damage,
        rtol=1e-9,
    )
    assert (flexible > 1.05 * rigid).all()


def test_springing_takes_it_both_rigid_and_flexible(client):
    options = {"ship": {"type": "container-carrier", "service_speed_knots": 20}, "sn_curve": "abs-2017:E"}
    found = client.springing(conditions={"fraction": 0.85, "loading": container_loading()}, **options | ON_HULL)
    raos = {
        name: [load_rao(client, knots, flexible=name == "flexible_rao") for knots in (20, 15, 10, 5)]
        for name in ("rigid_rao", "flexible_rao")
    }
    expected = client.springing(conditions={"fraction": 0.85} | raos, **options)
    np.testing.assert_allclose(found.springing_factor, expected.springing_factor, rtol=1e-9)
    assert (found.theory, warnings(found), found.springing_factor[0] > 1.1) == ("strip", [], True)


def test_springing_warns_of_frequencies_that_end_below_the_resonance(client):
    result = client.springing(
        conditions=LOADED, sn_curve="abs-2017:E", load_frequencies_rad_s=np.linspace(0.2, 1.2, 41), **ON_HULL
    )
    assert "no-resonance" in dict(warnings(result))


def test_isclass_warns_of_a_theory_that_is_not_three_dimensional(client):
    options = SEA | {"joint": "welded", "ship": {"type": "container-carrier", "service_speed_knots": 16 / 0.75}}
    found = client.isclass(conditions=LOADED | {"mean_stress_mpa": 60}, **options | ON_HULL)
    expected = client.isclass(conditions=AT_SEA | {"rao": load_rao(client), "mean_stress_mpa": 60}, **options)
    np.testing.assert_allclose(found.damage, expected.damage, rtol=1e-8)
    assert (warnings(found), found.notation) == ([("outside-range", [])], "")


def test_a_voyage_takes_the_speeds_around_those_of_its_log_whole_or_in_parts(client):
    log = voyage.make_log(speed_knots=np.tile([11.3, 12, 16.5], 4))
    request = voyage.make_request(log, conditions=[{"loading": container_loading()}], **ON_HULL)
    found = client.voyage(**request)
    expected = client.voyage(**voyage.make_request(log, [load_rao(client, knots) for knots in (10, 12, 16, 18)]))
    np.testing.assert_allclose(found.damage, expected.damage, rtol=1e-9)
    first = client.voyage(**request | {"log": voyage.rows_of(log, slice(2))})
    both = client.voyage(**request | {"log": voyage.rows_of(log, slice(2, None)), "state": first.state})
    np.testing.assert_allclose(both.damage, found.damage, rtol=1e-12)
    assert (found.theory, warnings(found)) == ("strip", [])


def test_main_dimensions_are_enough_for_a_first_life(client):
    hull, loading = {"length_m": 260, "breadth_m": 36, "block_coefficient": 0.68}, {"draught_m": 12.5}
    found = client.spectral(
        conditions=AT_SEA | {"loading": loading}, hull=hull, details={"section_modulus_m3": 30}, **SEA
    )
    loads = client.wave_loads(hull=hull, loading=loading, speed_knots=16)
    rao = {"frequencies_rad_s": loads.frequencies_rad_s, "headings_deg": loads.headings_deg, "section_modulus_m3": 30}
    expected = client.spectral(
        conditions=AT_SEA | {"rao": rao | {"moments_knm_per_m": abs(loads.vertical_moment_knm_per_m)}}, **SEA
    )
    assert (found.damage, found.theory, warnings(found)) == (
        pytest.approx(expected.damage, rel=1e-12),
        "closed-form",
        [],
    )


def test_loadings_and_raos_mix_in_the_order_of_the_rao_however_it_is_split(client, remote, monkeypatch):
    rao = make_rao((5.0, 9.0, 14.0, 3.0, 7.0), detail_names=[*NAMES[::-1], "side", "bilge"])
    details = [*DETAILS, *({"name": name, "x_m": 200, "section_modulus_m3": 20} for name in ("bilge", "side"))]
    request = (
        SEA
        | ON_HULL
        | {"details": details, "conditions": [LOADED | {"fraction": 0.5}, AT_SEA | {"fraction": 0.3, "rao": rao}]}
    )
    whole = client.spectral(**request)
    alone = client.spectral(**SEA | ON_HULL, conditions=LOADED | {"fraction": 0.5})
    assert whole.detail_names == rao["detail_names"]
    np.testing.assert_array_equal(whole.damage_by_condition[2::-1, 0], alone.damage_by_condition[:, 0])
    monkeypatch.setattr(RemoteTransport, "batch_bytes", 1)
    np.testing.assert_equal(remote.spectral(**request).to_dict(), whole.to_dict())


@pytest.mark.parametrize("name", ["loads.csv", "loads.npz"])
def test_saved_loads_give_the_same_damage(client, tmp_path, name):
    hullfatigue.write_load_rao(tmp_path / name, client.wave_loads(**container(speed_knots=16, cuts_x_m=[65, 130])))
    labels = [
        f"{load} [MPa/{unit}]"
        for load, unit in zip(*map(load_rao(client).get, ("load_names", "load_units")), strict=True)
    ]
    rao = hullfatigue.read_rao(tmp_path / name, stress_per_load_mpa=dict(zip(labels, STRESSES.T.tolist(), strict=True)))
    found, expected = (
        client.spectral(conditions=condition, main_headings_deg=120, **SEA | own)
        for condition, own in ((AT_SEA | {"rao": rao}, {}), (LOADED, ON_HULL))
    )
    np.testing.assert_allclose(found.damage, expected.damage, rtol=1e-9)
    assert "symmetry-doubtful" not in dict(notices(found))


def test_a_detail_gets_the_same_bits_among_many(client):
    many = [{"x_m": x_m, "section_modulus_m3": 30} for x_m in np.linspace(20, 240, 1500)]
    whole = client.spectral(conditions=LOADED, **SEA | ON_HULL | {"details": many})
    for index in (0, 1200):
        assert (
            client.spectral(conditions=LOADED, **SEA | ON_HULL | {"details": many[index]}).damage == whole.damage[index]
        )
    assert warnings(whole) == []
    assert "81300 t" in next(notice.message for notice in whole.notices if notice.code == "floating-position")


def test_doubtful_details_get_a_warning(client):
    details = [DETAILS[0], {"x_m": 0, "section_modulus_m3": 30}, {"x_m": 100, "section_modulus_m3": 1000}]
    assert warnings(client.spectral(conditions=LOADED, **SEA | ON_HULL | {"details": details})) == [
        ("implausible", [2]),
        ("outside-range", [1]),
    ]
    details = [DETAILS[0], {"x_m": 65, "stress_per_load": {"torsion_mpa_per_knm": 3e-4}}]
    assert warnings(client.springing(conditions=LOADED, sn_curve="abs-2017:E", **ON_HULL | {"details": details})) == [
        ("raos-identical", [1])
    ]


def test_a_hull_that_no_condition_uses_gets_a_note(client):
    result = client.spectral(conditions=AT_SEA | {"rao": make_rao()}, hull=container_hull(), flexible=True, **SEA)
    assert [n.message for n in result.notices if n.code == "input-unused"] == [
        "No condition has a loading, so this plays no part: `hull`, `flexible`."
    ]


def one_detail(**fields):
    return {"details": [DETAILS[0], {"name": "other"} | fields]}


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"hull": None}, "hull", "required"),
        ({"hull": container_hull(neutral_axis_m=None)}, "hull.neutral_axis_m", "required"),
        ({"details": None}, "details", "required"),
        ({"conditions": LOADED | {"rao": make_rao()}}, "conditions[0].loading", "not both"),
        ({"conditions": LOADED | {"speed_knots": None}}, "conditions[0].speed_knots", "required"),
        ({"conditions": AT_SEA}, "conditions[0].rao", "or else a loading"),
        (one_detail(section_modulus_m3=30), "details[1].x_m", "required"),
        (one_detail(x_m=100), "details[1].section_modulus_m3", "or else stress_per_load"),
        (one_detail(x_m=100, stress_per_load={}), "details[1].section_modulus_m3", "required"),
        (one_detail(x_m=-60, section_modulus_m3=30), "details[1].x_m", "outside the ship"),
        (one_detail(x_m=100, section_modulus_m3=30, stress_per_load=CORNER), "details[1].stress_per_load", "not both"),
        ({"theory": "closed-form"}, "details[1].stress_per_load.horizontal_moment_mpa_per_knm", "only the vertical"),
    ],
)
def test_what_is_missing_or_given_twice_is_refused(client, fields, field, words):
    assert_refused(client.spectral, SEA | ON_HULL | {"conditions": LOADED} | fields, field, words)
