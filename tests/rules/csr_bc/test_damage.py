from math import gamma, log, log10

import numpy as np
import pytest
from scipy.special import gammainc, gammaincc

import hullfatigue
from tests.published.csr_bc import CONDITIONS, KNUCKLE, SHIP

FRACTIONS = [0.5, 0.3, 0.2]

# The printed formula changes slope at 100.3 MPa, and the engine at 1e7 cycles, which is 100.35 MPa.
KNEE = 2e-6


def plain_damage(stresses, yield_stress, residual):
    """One detail, branch by branch, with K_f = 1.25, f_coat = 1.05 and t = 30 mm. Also names the branches taken."""
    governing = [
        max(zip(row[::2], row[1::2], strict=True), key=lambda pair: abs(pair[0] - pair[1])) for row in stresses
    ]
    ranges, means = [abs(a - b) for a, b in governing], [(a + b) / 2 for a, b in governing]
    one = max(range(len(stresses)), key=lambda j: max(governing[j]))
    if 0.6 * ranges[one] >= 2.5 * yield_stress:
        first, branches = -0.18 * ranges[one], {"1 plastic"}
    elif 0.6 * ranges[one] > yield_stress - residual - means[one]:
        first, branches = yield_stress - 0.6 * ranges[one], {"1 yields"}
    else:
        first, branches = means[one] + residual, {"1 elastic"}
    damage = 0
    for j, (span, mean) in enumerate(zip(ranges, means, strict=True)):
        if j == one:
            local = first
        elif 0.24 * span >= yield_stress:
            local, branches = -0.18 * span, branches | {"j plastic"}
        elif 0.24 * span > yield_stress + first - means[one] + mean:
            local, branches = 0.24 * span - yield_stress, branches | {"j yields"}
        else:
            local, branches = first - means[one] + mean, branches | {"j elastic"}
        f_mean = max(0.4, max(0, 0.5 - log(1e-4) / 4 * local / span) ** 0.25)
        corrected = 1.05 * 1200 / (965 + yield_stress) * (30 / 22) ** 0.25 * 1.25 * f_mean * span
        v = 100.3 / corrected * log(1e4)
        bracket = gammaincc(5, v) * gamma(5) + v**-3 * gammainc(8, v) * gamma(8)
        damage += (
            FRACTIONS[j] * 0.85 * 7.884e8 / (4 * log10(180.72)) * corrected**4 / 1.014e15 / log(1e4) ** 4 * bracket
        )
    return damage, branches


def assess(client, stresses, **fields):
    conditions = [{"fraction": share, "stresses_mpa": stresses[:, j]} for j, share in enumerate(FRACTIONS)]
    factors = {"notch_factor": 1.25, "coating_factor": 1.05, "thickness_mm": 30, "yield_stress_mpa": 235}
    return client.csr_bc(ship=SHIP, conditions=conditions, **factors | fields)


def knuckle(client, **fields):
    return client.csr_bc(**{"ship": SHIP, "conditions": CONDITIONS} | KNUCKLE | fields)


def messages(result):
    return " ".join(notice.message for notice in result.notices)


@pytest.fixture(scope="module")
def stresses():
    random = np.random.default_rng(7)
    return random.normal(size=(200, 3, 8)) * np.geomspace(10, 700, 200)[:, None, None] + random.normal(
        0, 150, (200, 3, 1)
    )


@pytest.mark.parametrize(("yield_stress", "member", "residual"), [(235, None, 0), (355, "stiffener-end", 88.75)])
def test_every_branch_agrees_with_a_plain_calculation(either, stresses, yield_stress, member, residual):
    result = assess(either, stresses, yield_stress_mpa=yield_stress, member=member)
    expected, branches = zip(*(plain_damage(rows, yield_stress, residual) for rows in stresses), strict=True)
    assert len(set().union(*branches)) == 6
    assert result.damage == pytest.approx(expected, rel=KNEE)
    assert result.life_years == pytest.approx(25 / np.array(expected), rel=KNEE)
    for words, branch in (("does not yield", "elastic"), ("both ways", "plastic")):
        (notice,) = (notice for notice in result.notices if words in notice.message)
        assert notice.detail_indices == [index for index, taken in enumerate(branches) if branch in " ".join(taken)]


def test_a_details_bits_do_not_depend_on_the_others(client, stresses):
    together = assess(client, stresses).damage
    assert [assess(client, stresses[[index]]).damage[0] for index in range(0, 200, 20)] == together[::20].tolist()


def test_the_example_assumes_nothing_and_fails_with_a_larger_notch_factor(client):
    result = knuckle(client)
    assert (result.notices, result.passes.tolist(), result.governing_pair_indices.tolist()) == (
        [],
        [True],
        [[3, 3, 3, 1]],
    )
    assert knuckle(client, notch_factor=1.3).passes.tolist() == [False]


def test_unconfirmed_constants_can_be_overridden(client, stresses):
    steel = {"yield_stress_mpa": 355, "member": "stiffener-end"}
    assumed = assess(client, stresses[:1], **steel)
    given = assess(
        client, stresses[:1], **steel, details={"material_factor": 1200 / 1320, "residual_stress_mpa": 88.75}
    )
    assert given.damage == assumed.damage
    for name in ("material_factor", "residual_stress_mpa"):
        assert (name in messages(assumed), name in messages(given)) == (True, False)
    plastic = knuckle(client, plastic_onset_ratio=0.1, plastic_mean_ratio=-0.05, include_trace=True)
    assert [entry.values[0] for entry in plastic.trace if entry.symbol == "sigma_m"][3] == pytest.approx(-0.05 * 251.49)


def test_an_unstated_member_gets_a_notice_where_it_changes_the_damage(client, stresses):
    assumed, at_stiffener = assess(client, stresses), assess(client, stresses, member="stiffener-end")
    (notice,) = (notice for notice in assumed.notices if notice.code == "default-assumed")
    changed = np.flatnonzero(at_stiffener.damage != assumed.damage)
    assert changed.size
    assert set(changed) <= set(notice.detail_indices) < set(range(200))
    for stated in ({"member": "primary"}, {"details": [{"residual_stress_mpa": 0}] * 200}):
        assert "Give `member`" not in messages(assess(client, stresses, **stated))


def test_of_two_equal_ranges_the_one_in_tension_governs(client):
    compressed, stretched, rest = [-0.3, -200.4], [200.2, 0.1], [0] * 4
    rows = [compressed + stretched + rest, stretched + compressed + rest]
    result = knuckle(client, conditions={"fraction": 1, "stresses_mpa": rows})
    assert result.governing_pair_indices.tolist() == [[1], [0]]
    assert result.mean_stresses_mpa == pytest.approx(np.full((2, 1), 100.15))


def test_entries_override_by_name(client, stresses):
    result = assess(client, stresses[:2], detail_names=["a", "b"], details=[{"name": "b", "scf": 2}])
    assert result.damage.tolist() == assess(client, stresses[:2] * [[[1]], [[2]]]).damage.tolist()


def test_static_stress_does_no_damage(client):
    result = assess(client, np.full((1, 3, 8), 100), include_trace=True)
    assert (result.damage[0], result.life_years[0]) == (0, np.inf)


def test_a_missing_share_or_another_kind_of_ship_gets_a_notice(client):
    result = knuckle(client, conditions=CONDITIONS[1:], ship=SHIP | {"type": "oil-tanker"})
    assert [notice.code for notice in result.notices] == ["fractions-incomplete", "outside-range"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"notch_factor": None}, "notch_factor"),
        ({"coating_factor": None}, "coating_factor"),
        ({"yield_stress_mpa": 235e6}, "yield_stress_mpa"),
        ({"ship": {"length_m": 360}}, "ship.length_m"),
        ({"conditions": []}, "conditions"),
        ({"conditions": CONDITIONS * 2}, "conditions"),
        ({"conditions": {"stresses_mpa": [0] * 8}}, "conditions[0].fraction"),
        ({"conditions": {"fraction": 1, "stresses_mpa": [0] * 7}}, "conditions[0].stresses_mpa"),
        ({"conditions": {"fraction": 1, "stresses_mpa": np.zeros((0, 8))}}, "conditions[0].stresses_mpa"),
        ({"conditions": [CONDITIONS[0], {"fraction": 0, "stresses_mpa": [[0] * 8] * 2}]}, "conditions[1].stresses_mpa"),
        ({"detail_names": ["a", "b"]}, "detail_names"),
        ({"details": {"residual_stress_mpa": 300}}, "details[0].residual_stress_mpa"),
    ],
)
def test_bad_input_is_refused(client, change, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        knuckle(client, **change)
    assert refusal.value.field == field
