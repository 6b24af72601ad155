"""Input to the rule methods that looks wrong, or lies outside a rule's scope."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import hullfatigue
from hullfatigue import arrays
from hullfatigue._transports.remote import RemoteTransport
from tests.doubts.seeds import seeds
from tests.methods.spectral.inputs import make_rao
from tests.published import csr_bc as madi
from tests.results import assert_refused, notices, warnings
from tests.rules.abs_2017 import inputs as abs_2017
from tests.rules.isclass.test_assessment import RAO, condition
from tests.rules.isclass.test_assessment import request as isclass

FIRST_CASES_FIRST = ["H1", "F1", "R1", "P1", "H2", "F2", "R2", "P2"]
MADI = {"ship": madi.SHIP, "conditions": madi.CONDITIONS, "details": [madi.KNUCKLE]}


def example(method, **changes):
    return seeds()[method][1] | changes


def test_a_thick_butt_without_its_thickness_gets_a_note(client):
    butt = {"location": "deck", "stress_ranges_mpa": [170, 119, 90, 130]}
    request = {"ship": {"length_m": 350}, "sn_curve": "abs-2017:E"}
    result = client.abs_2017(details=[butt, butt | {"thickness_mm": 80, "thickness_exponent": 0.2}], **request)
    assert result.damage[1] / result.damage[0] == pytest.approx((80 / 22) ** (0.2 * 3))
    assert result.passes.tolist() == [True, False]
    assert ("thickness-omitted", [0]) in notices(result)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"location": "side-shell", "above_baseline_m": 15}, "outside-range"),
        ({"location": "longitudinal-bulkhead", "above_baseline_m": 22}, "outside-range"),
        ({"location": "bottom"}, "outside-range"),
        ({"location": "transverse-bulkhead"}, "outside-range"),
        ({"sn_curve": "abs-2017:B"}, "inputs-disagree"),
        ({"sn_curve": "abs-2017:B", "joint": "welded"}, "inputs-disagree"),
        ({"sn_curve": "abs-2017:B", "joint": "free-edge"}, None),
        ({"location": "side-shell", "above_baseline_m": 26}, None),
    ],
)
def test_abs_2017_places_and_classes(client, changes, code):
    result = abs_2017.assess(client, abs_2017.RANGES, abs_2017.RANGES | changes)
    assert warnings(result) == ([(code, [1])] if code else [])


def test_an_insert_far_thicker_than_its_deck(client):
    details = [abs_2017.corner(deck_thickness_mm=mm) | {"thickness_mm": 75} for mm in (60, 6)]
    details += [abs_2017.girder(flange_thickness_mm=4.5)]
    assert warnings(abs_2017.assess(client, *details)) == [("implausible", [1]), ("implausible", [2])]


@pytest.mark.parametrize("ship", [True, False])
def test_wave_moments_in_meganewton_metres(client, ship):
    request = example("abs-1996-1") | ({} if ship else {"ship": None})
    slipped = {name: value / 1000 for name, value in request.items() if name.startswith("wave_")}
    assert warnings(client.abs_1996(**request)) == []
    assert warnings(client.abs_1996(**request | slipped)) == [("implausible", [])] * (3 if ship else 1)


@pytest.mark.parametrize(
    "changes",
    [
        {"section": {"vertical_inertia_m4": 900 / 0.3048**4}},
        {"natural_frequency_rad_s": 26},
        {"natural_frequency_rad_s": 26, "ship": {"service_speed_knots": 24}},
        {"natural_frequency_rad_s": 0.5},
    ],
)
def test_no_large_ship_vibrates_at_such_a_frequency(client, changes):
    assert ("outside-range", []) in warnings(client.springing_screening(**example("springing-screening", **changes)))


@pytest.mark.parametrize(
    "changes",
    [
        {"each": {"speed_knots": 0}},
        {"each": {"speed_knots": 0, "fraction": 0.45}, "ship": None},
        {"each": {"speed_knots": 20}},
        {"main_headings_deg": [90]},
        {"main_headings_deg": np.arange(0, 360, 30), "heading_probabilities": np.eye(12)[3] * 0.4 + 0.05},
    ],
)
def test_isclass_gives_no_notation_for_another_speed_or_heading(client, changes):
    result = client.isclass(**isclass(**changes))
    assert (result.notation, warnings(result)) == ("", [("outside-range", [])])


@pytest.fixture
def turned():
    """The second condition's RAO starts with the last two details, so no two of a batch are out of order."""
    names, order, means = np.array(list("abcd")), [2, 3, 0, 1], np.array([-150.0, 0, 50, 200])
    first = make_rao([30, 25, 20, 15], detail_names=names)
    second = first | {"amplitudes_mpa_per_m": first["amplitudes_mpa_per_m"][order], "detail_names": names[order]}

    def request(rao, **fields):
        conditions = [condition("full-load", rao=first, mean_stress_mpa=0), condition("ballast", rao=rao, **fields)]
        return isclass(conditions=conditions)

    return {
        "plain": request(first, mean_stress_mpa=means),
        "unnamed": request(second, mean_stress_mpa=means[order]),
        "named": request(second, mean_stress_mpa=means[order], detail_names=names[order]),
    }


def test_mean_stresses_beside_an_rao_in_another_order(either, turned, monkeypatch):
    monkeypatch.setattr(arrays, "_SMALLEST_LOAN", 1)
    monkeypatch.setattr(RemoteTransport, "batch_bytes", 1)
    plain, unnamed, named = (either.isclass(**request) for request in turned.values())
    assert (warnings(plain), warnings(unnamed), warnings(named)) == ([], [("order-doubtful", [])], [])
    assert named.damage.tolist() == plain.damage.tolist() != unnamed.damage.tolist()


def test_mean_stresses_from_a_table_go_by_its_names(client, turned, tmp_path):
    for index, own in enumerate(turned["unnamed"]["conditions"]):
        np.savez(tmp_path / f"{index}.npz", **own["rao"])
    (tmp_path / "means.csv").write_text("detail,mean_stress_mpa\nd,200\na,-150\nc,50\nb,0\n")
    (tmp_path / "case.toml").write_text("""
        method = "isclass"
        ship = { type = "container-carrier", service_speed_knots = 20 }
        design_life_years = 25
        scatter = "iacs-rec34-rev1"
        sn_curve = "dnv-rp-c203-2016-air:D"
        joint = "welded"
        conditions = [
          { kind = "full-load", rao = { file = "0.npz" }, mean_stress_mpa = 0 },
          { kind = "ballast", rao = { file = "1.npz" }, mean_stress_mpa = { file = "means.csv" } },
        ]""")
    result = client.isclass(**hullfatigue.read_case(tmp_path / "case.toml").request)
    assert (result.damage.tolist(), warnings(result)) == (client.isclass(**turned["plain"]).damage.tolist(), [])


@pytest.mark.parametrize("names", [["a", "b"], ["a", "b", "x"], ["a", "b", "b"]])
def test_mean_stresses_for_other_details_are_refused(client, names):
    request = isclass(each={"detail_names": names, "rao": RAO})
    assert_refused(client.isclass, request, "conditions[0].detail_names", "'[bcx]'")


def test_a_static_stress_that_no_steel_carries(client):
    assert warnings(client.isclass(**isclass(each={"mean_stress_mpa": [40, -50_000, 5]}))) == [("implausible", [1])]
    conditions = [own | {"static_mpa": [-50_000, 0, 0, 0]} for own in example("dnv-plus")["conditions"]]
    assert warnings(client.dnv_plus(**example("dnv-plus", conditions=conditions))) == [("implausible", [0])]


def test_loading_and_unloading_that_would_add_damage(client):
    conditions = example("dnv-plus")["conditions"]
    conditions = [own | {"static_mpa": [0, sign * 400, 0, 0]} for own, sign in zip(conditions, (1, -1), strict=True)]
    request = example("dnv-plus", conditions=conditions)
    with_cycles, without = client.dnv_plus(**request), client.dnv_plus(**request | {"low_cycle": None})
    assert with_cycles.low_cycle_damage[1] > 0.25
    assert (warnings(with_cycles), warnings(without)) == ([], [("loads-omitted", [1])])


def in_order(names, *, named):
    columns = [madi.CASES.index(name) for name in names]
    conditions = [
        own | {"stresses_mpa": np.array(own["stresses_mpa"])[..., columns], "load_case_names": names if named else None}
        for own in MADI["conditions"]
    ]
    return MADI | {"conditions": conditions}


def test_csr_load_cases_in_another_order(either):
    sound = either.csr_bc(**MADI)
    unnamed, named = (either.csr_bc(**in_order(FIRST_CASES_FIRST, named=named)) for named in (False, True))
    assert (warnings(sound), warnings(unnamed), warnings(named)) == ([], [("order-doubtful", [0])], [])
    assert_allclose([sound.damage[0], named.damage[0], unnamed.damage[0]], [0.937, 0.937, 0.465], atol=1e-3)


def test_one_csr_condition_in_another_order(client):
    conditions = list(MADI["conditions"])
    conditions[1] = in_order(FIRST_CASES_FIRST, named=False)["conditions"][1]
    (notice,) = (n for n in client.csr_bc(**MADI | {"conditions": conditions}).notices if n.severity == "warning")
    assert (notice.code, notice.places) == ("order-doubtful", ["conditions[1]"])


def test_csr_load_cases_go_by_the_labels_of_a_table(tmp_path):
    (tmp_path / "s.csv").write_text(f"detail,{','.join(FIRST_CASES_FIRST)}\nknuckle,1,2,3,4,5,6,7,8\n")
    (tmp_path / "case.toml").write_text(
        'method = "csr-bc"\nconditions = [{ fraction = 1, stresses_mpa = { file = "s.csv", column = "*" } }]'
    )
    (own,) = hullfatigue.read_case(tmp_path / "case.toml").request["conditions"]
    assert [name.upper() for name in own["load_case_names"]] == FIRST_CASES_FIRST


def test_csr_load_cases_need_all_eight_names(client):
    request = in_order([*FIRST_CASES_FIRST[:7], "H1"], named=True)
    assert_refused(client.csr_bc, request, "conditions[0].load_case_names", "each of H1")


@pytest.mark.parametrize(
    ("changes", "details"), [({"ship": {"length_m": 140}}, []), ({"yield_stress_mpa": [235, 460]}, [1])]
)
def test_the_scope_of_the_csr(client, changes, details):
    assert warnings(client.csr_bc(**example("csr-bc", **changes))) == [("outside-range", details)]


@pytest.mark.parametrize(("angles", "details"), [([0, 125, 60], [1]), (np.radians([0, 75, 60]), [])])
def test_an_ore_plate_angle_from_the_wrong_side_or_in_radians(client, angles, details):
    result = client.isclass_ore_loads(**example("isclass-ore-loads", plate_angle_deg=angles))
    assert warnings(result) == [("implausible", details)]
