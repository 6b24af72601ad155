"""A request that goes in batches gives what it would have given whole."""

import numpy as np
import pytest

import hullfatigue
from hullfatigue import arrays
from hullfatigue.v1 import array_pb2
from tests.methods.spectral.inputs import HEADINGS, codes, make_rao, make_request

COUNT = 1500  # over 10 MB, so several batches
NAMES = [f"hs{index}" for index in range(COUNT)]


def ship(**fields):
    return make_rao(np.geomspace(1, 60, COUNT), **fields)


def test_the_same_bits_names_notices_and_trace(client, remote):
    full, order = ship(detail_names=NAMES), np.random.default_rng(2).permutation(COUNT)
    full["amplitudes_mpa_per_m"][[3, 1400], 0, 21] = 1e4
    ballast = ship(headings=HEADINGS[:13], detail_names=np.array(NAMES)[order])
    details = [{"name": "hs1499", "sn_curve": "den-1990:W"}, {"name": "hs2", "scf": 3}]
    conditions = [{"fraction": 0.4, "speed_knots": 15, "rao": rao} for rao in (full, ballast)]
    extras = {"include_breakdown": True, "include_trace": True, "include_permissible_stress_factor": True}
    request = make_request(conditions=conditions, details=details, scf=np.linspace(1, 2, COUNT), **extras)
    steps = []
    split = remote.call("spectral", request, progress=lambda *step: steps.append(step))
    assert len(steps) > 2
    assert steps[-1] == (COUNT, COUNT)
    assert {"rao-spike", "rao-mirrored"} <= set(codes(split))
    np.testing.assert_equal(split.to_dict(), client.spectral(**request).to_dict())


@pytest.mark.parametrize("order", [1, -1])
def test_one_moment_rao_for_all_details_beside_an_rao_for_each(client, remote, order):
    grid = {"frequencies": np.linspace(0.2, 2, 100), "headings": np.arange(0.0, 360, 10)}
    each, moduli_m3 = make_rao(np.full(400, 0.5), **grid), np.linspace(10, 60, 400)
    shared = make_rao([1e6], **grid)
    moments_knm = shared.pop("amplitudes_mpa_per_m")[0]
    spelt_out = shared | {"amplitudes_mpa_per_m": moments_knm / (1000 * moduli_m3[:, None, None])}
    shared |= {"moments_knm_per_m": moments_knm, "section_modulus_m3": moduli_m3}

    def request(rao):
        conditions = [{"fraction": 0.4, "speed_knots": 15, "rao": own} for own in (rao, each)[::order]]
        return make_request(conditions=conditions, design_life_years=25)

    expected = client.spectral(**request(spelt_out))
    assert 100 < np.count_nonzero(expected.passes) < 300
    np.testing.assert_allclose(remote.spectral(**request(shared)).damage, expected.damage, rtol=1e-9)


def test_a_handle_finds_no_array_among_other_loans():
    message, own, other = array_pb2.Array(), arrays.Loans(), arrays.Loans()
    arrays.write_raw(message, np.zeros(5000), own)
    arrays.write_raw(array_pb2.Array(), np.ones(5000), other)
    assert not arrays.read(message, own).any()
    with pytest.raises(arrays.MalformedArrayError):
        arrays.read(message, other)


def test_a_method_without_a_stream_is_split_too(client, remote):
    sea = {"hs_m": 3, "period_s": 8, "period_type": "tz", "spectrum": "bretschneider", "spreading_exponent": 2}
    request = {"sea_state": sea, "main_heading_deg": 150, "speed_knots": 9, "rao": ship()}
    request["details"] = [{"scf": 1 + index / COUNT} for index in range(COUNT)]
    np.testing.assert_equal(remote.short_term(**request).to_dict(), client.short_term(**request).to_dict())


def test_names_on_only_some_listed_details(client, remote):
    request = make_request(ship(), details=[{"name": "last" if index == COUNT - 1 else ""} for index in range(COUNT)])
    assert remote.spectral(**request).detail_names == client.spectral(**request).detail_names


def test_a_fault_in_a_late_batch_says_where(remote):
    rao = ship()
    rao["amplitudes_mpa_per_m"][1200, 3, 4] = np.nan
    with pytest.raises(hullfatigue.InvalidInputError, match=r"amplitudes_mpa_per_m\[1200, 3, 4\]: is nan"):
        remote.spectral(**make_request(rao))


@pytest.mark.parametrize(
    ("names", "fields", "words"),
    [
        (NAMES, {"details": [{"name": "nowhere"}]}, "'nowhere' is unknown"),
        (NAMES, {"scf": np.ones(COUNT + 1)}, "scf"),
        (NAMES, {"scf": [2.0]}, "scf"),
        ([*NAMES[:-1], "hs0"], {}, "'hs0' is given twice"),
        (NAMES[:-1], {}, "detail_names"),
        (None, {"details": [{"name": "one"}]}, "details"),
        (None, {"details": [{"name": name} for name in [*NAMES[:-1], "hs0"]]}, "'hs0' is given twice"),
    ],
)
def test_what_is_refused_whole_is_refused_in_batches(either, names, fields, words):
    with pytest.raises(hullfatigue.InvalidInputError, match=words):
        either.spectral(**make_request(ship(detail_names=names), **fields))


def test_a_thickness_constant_is_checked_in_a_batch_without_a_thickness(client, remote):
    def request(exponent):
        details = [{"name": "hs0", "thickness_mm": 40}, {"name": NAMES[-1], "thickness_exponent": exponent}]
        return make_request(ship(detail_names=NAMES), details=details, sn_curve="dnv-rp-c203-2016-air:D")

    np.testing.assert_equal(remote.spectral(**request(0.9)).to_dict(), client.spectral(**request(0.9)).to_dict())
    with pytest.raises(hullfatigue.InvalidInputError, match=r"details\[1\].thickness_exponent"):
        remote.spectral(**request(25))


def test_a_stream_of_the_callers_own_batches(either):
    requests = [make_request(make_rao([height])) for height in (5, 10, 20)]
    results = either.stream_spectral({"batch": request} for request in requests)
    assert [result.batch.damage for result in results] == [either.spectral(**request).damage for request in requests]
