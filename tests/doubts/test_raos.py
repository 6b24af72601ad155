"""RAOs and records that look wrong, and sound ones that must not."""

import numpy as np
import pytest

from hullfatigue import arrays
from hullfatigue._transports.remote import RemoteTransport
from tests.doubts.seeds import seeds
from tests.methods.spectral.inputs import FREQUENCIES, HEADINGS, codes, make_rao, make_request
from tests.results import notices, warnings
from tests.rules.springing import inputs as springing

AMPLITUDES = "amplitudes_mpa_per_m"


def warned(result):
    return {code for code, _ in warnings(result)}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"condition": {"fraction": 0.085}}, [("fractions-incomplete", [])]),
        ({"condition": {"fraction": 0.6}}, []),
        ({"scf": 0.13}, [("implausible", [])]),
        ({"scf": [1.3, 0.13, 1.3]}, [("implausible", [1])]),
        ({"details": [{}, {}, {"scf": 0.13}]}, [("implausible", [2])]),
        ({"rao": make_rao([0.03, 0.012])}, [("stress-negligible", [])]),
        ({"rao": make_rao([0.03, 12])}, []),
        ({"rao": make_rao([30_000, 12])}, [("stress-excessive", [0])]),
    ],
)
def test_spectral_input(either, changes, expected):
    assert warnings(either.spectral(**make_request(**changes))) == expected


@pytest.mark.parametrize(("last", "expected"), [(0.01, ["stress-negligible"]), (12, [])])
def test_negligible_stress_is_judged_over_all_the_batches(remote, monkeypatch, last, expected):
    monkeypatch.setattr(arrays, "_SMALLEST_LOAN", 1)
    monkeypatch.setattr(RemoteTransport, "batch_bytes", 1)
    assert codes(remote.spectral(**make_request(make_rao([0.01] * 5 + [last])))) == expected


@pytest.mark.parametrize("depth_m", [10, 12, 15, 20, 30])
@pytest.mark.parametrize("knots", [14, 18, 22])
def test_a_smooth_rao_in_shallow_water_has_no_spike(client, depth_m, knots):
    rao = make_rao(np.full(5, 20), np.linspace(0.1, 2, 96), water_depth_m=depth_m)
    assert codes(client.spectral(**make_request(rao, {"speed_knots": knots}))) == []


def test_a_spike_in_shallow_water_is_still_found(client):
    # At 15 m and 18 knots, waves of 1 rad/s travel as fast as the ship.
    rao = make_rao([20], water_depth_m=15)
    rao[AMPLITUDES][0, 0, np.abs(FREQUENCIES - 1).argmin()] = 500
    assert "rao-spike" in warned(client.spectral(**make_request(rao, {"speed_knots": 18})))


def test_spikes_in_several_places_are_one_notice(client):
    rao = make_rao()
    rao[AMPLITUDES][[0, 2, 2], [0, 1, 23], [21, 22, 22]] = 1e3
    conditions = [{"fraction": 0.4, "speed_knots": 15, "rao": rao}] * 2
    (notice,) = client.spectral(**make_request(conditions=conditions, remove_spikes=True)).notices
    assert (notice.code, notice.severity, notice.detail_indices, len(notice.places)) == ("rao-spike", "note", [0, 2], 6)
    assert notice.message.startswith("conditions[0].rao[0] (0 degrees, 1.25 rad/s), ")


def ringing_rao(frequencies, ringing):
    rao, ratio = make_rao([25], frequencies), np.abs(springing.encounter(frequencies, 20)) / 3.1
    rao[AMPLITUDES] += (
        25 * ringing * ratio**2 / np.hypot(1 - ratio**2, 0.04 * ratio) * np.exp(-((frequencies / 1.3) ** 2))
    )
    return rao


@pytest.mark.parametrize("ringing", [0, 0.1, 0.3])
def test_a_grid_that_is_over_five_per_cent_off_gets_a_warning(client, ringing):
    def run(frequencies):
        return client.spectral(
            **make_request(ringing_rao(frequencies, ringing), {"speed_knots": 20}, estimator="dirlik")
        )

    converged = run(np.arange(0.1, 3.5, 0.004))
    # A grid that ends in the hollow between the wave peak and the resonance, near 1.2 rad/s, shows no sign of it.
    ends = [(first, last) for first in (0.11, 0.2, 0.33, 0.42) for last in (0.9, 1.4, 1.8, 2.6)]
    results = [run(np.arange(*end, step)) for end in ends for step in (0.02, 0.05, 0.1, 0.15, 0.2)]
    far_off = [result for result in results if abs(result.damage[0] / converged.damage[0] - 1) > 0.05]
    assert warnings(converged) == []
    assert len(far_off) > 10
    assert all(map(warnings, far_off))


def test_narrow_band_damage_of_a_hull_that_springs(client):
    frequencies = np.arange(0.1, 3, 0.01)
    mild, strong = (make_request(ringing_rao(frequencies, size), {"speed_knots": 20}) for size in (0.02, 0.4))
    narrow, wide = client.spectral(**strong), client.spectral(**strong, estimator="tovo-benasciutti")
    assert narrow.damage > 1.05 * wide.damage
    assert (warned(narrow), warned(wide), warned(client.spectral(**mild))) == ({"rao-flexible"}, set(), set())


def test_the_welds_direction_given_as_its_normal(either, instruction_set):
    shape = make_rao([30, 30, 30])[AMPLITUDES]
    rao = {"frequencies_rad_s": FREQUENCIES, "headings_deg": HEADINGS}
    rao |= {"sx_mpa_per_m": shape * 0.55j, "sy_mpa_per_m": shape + 0j, "txy_mpa_per_m": shape * (0.02 + 0j)}
    details = [{"weld_normal_deg": 90}, {"weld_normal_deg": 0}, {"joint": "free-edge"}]
    found = warnings(either.spectral(**make_request(rao, details=details)))
    assert sorted(found) == [("stress-discarded", [1]), ("stress-discarded", [2])]
    result = either.principal_stress(sx_mpa=10, sy_mpa=100, txy_mpa=2, weld_normal_deg=[90, 0])
    assert warnings(result) == [("stress-discarded", [1])]


def example_with(change, hulls=("rigid_rao", "flexible_rao"), **fields):
    request = seeds()["springing"][1]
    (condition,) = request["conditions"]
    return request | {"conditions": [condition | {hull: list(map(change, condition[hull])) for hull in hulls}]} | fields


def cut(rao, highest_rad_s):
    kept = rao["frequencies_rad_s"] <= highest_rad_s
    return rao | {"frequencies_rad_s": rao["frequencies_rad_s"][kept], AMPLITUDES: rao[AMPLITUDES][..., kept]}


def over_encounter_frequency(rao, headings):
    """What a solver gives when it is asked for encounter frequencies."""
    wanted = np.arange(0.2, 4.5, 0.025)
    met = springing.encounter(rao["frequencies_rad_s"], rao["speed_knots"], headings)
    rows = [
        np.interp(wanted, np.maximum.accumulate(own), row) for own, row in zip(met, rao[AMPLITUDES][0], strict=True)
    ]
    return rao | {"frequencies_rad_s": wanted, AMPLITUDES: np.array([rows])}


@pytest.mark.parametrize("knots", [6, 12, 20, 26])
def test_springing_with_zero_degrees_as_a_head_sea(client, knots):
    sound = springing.make_condition([knots])
    turned = {hull: [sound[hull][0] | {"headings_deg": 180 - HEADINGS}] for hull in ("rigid_rao", "flexible_rao")}
    assert warned(client.springing(**springing.make_request(sound))) == set()
    assert warned(client.springing(**springing.make_request(sound | turned))) & {"no-resonance", "headings-reversed"}
    from_astern = springing.make_request(sound, main_headings_deg=[0, 15, 30])
    assert "outside-range" in warned(client.springing(**from_astern))


def test_springing_raos_over_encounter_frequency(client):
    result = client.springing(**example_with(lambda rao: over_encounter_frequency(rao, rao["headings_deg"])))
    assert "resonance-misplaced" in warned(result)


def test_a_flexible_rao_that_ends_below_its_peak(client):
    # At 12 and 6 knots, the hull rings in head waves of 1.57 and 1.93 rad/s.
    result = client.springing(**example_with(lambda rao: cut(rao, 1.5), ["flexible_rao"]))
    (notice,) = (notice for notice in result.notices if notice.code == "no-resonance")
    assert (notice.severity, len(notice.places)) == ("warning", 2)


@pytest.mark.parametrize(("factor", "is_warned"), [(1.2, True), (0.92, True), (1.03, False)])
def test_a_flexible_rao_that_differs_in_long_waves(client, factor, is_warned):
    result = client.springing(
        **example_with(lambda rao: rao | {AMPLITUDES: factor * rao[AMPLITUDES]}, ["flexible_rao"])
    )
    assert ("raos-disagree" in warned(result)) == is_warned


def test_estimators_that_disagree_are_only_a_note(client):
    result = client.springing(**seeds()["springing"][1])
    assert (("estimators-disagree", [0]) in notices(result), warnings(result)) == (True, [])


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda rao: rao | {"headings_deg": 180 - HEADINGS}, "headings-reversed"),
        (lambda rao: over_encounter_frequency(rao, HEADINGS), "resonance-misplaced"),
    ],
)
def test_the_rao_of_one_speed_alone_is_wrong(client, change, code):
    rigid, flexible = (
        [make(knots, [30]) for knots in (24, 18)] for make in (springing.rigid_rao, springing.flexible_rao)
    )
    profile = [{"up_to_hs_m": 2, "speed_knots": 24}, {"speed_knots": 18}]
    condition = {
        "fraction": 1,
        "speed_profile": profile,
        "rigid_rao": rigid,
        "flexible_rao": [flexible[0], change(flexible[1])],
    }
    result = client.springing(**springing.make_request(condition))
    assert [notice.places for notice in result.notices if notice.code == code] == [["conditions[0].flexible_rao[1]"]]
