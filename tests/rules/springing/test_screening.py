import numpy as np
import pytest

import hullfatigue
from tests.methods.spectral.inputs import codes

SHIP = {
    "ship": {"length_m": 300, "breadth_m": 45, "service_speed_knots": 24},
    "section": {"vertical_inertia_m4": 675},
    "displacement_t": 100_000,
    "draught_m": 11.5385,
}


def test_the_formula_and_the_default_grid(either):
    result = either.springing_screening(**SHIP)
    # The virtual displacement is 2.5 times the ship's, so the root is 1e-5.
    assert result.natural_frequency_rad_s == pytest.approx(3.215, rel=1e-5)
    assert result.speeds_knots.tolist() == [0, 6, 12, 18, 24]
    assert result.periods_s.tolist() == np.arange(3.5, 14).tolist()
    peak = 2 * np.pi / (1.408 * result.periods_s)
    encounter = peak + peak**2 * result.speeds_knots[:, None] * 1852 / 3600 / 9.81
    np.testing.assert_allclose(result.indicator, 3 * encounter / 3.215, rtol=4e-4)  # 1.408 is rounded
    assert (result.needs_analysis, result.period_type, codes(result)) == (True, "tz", [])


@pytest.mark.parametrize(("natural_rad_s", "needed"), [(5.99, True), (6.01, False)])
def test_the_verdict_turns_at_three_times_the_encounter_frequency(client, natural_rad_s, needed):
    grid = {"speeds_knots": [0, 9.81 * 3600 / 1852], "periods_s": [2 * np.pi, 20], "period_type": "tp"}
    result = client.springing_screening(natural_frequency_rad_s=natural_rad_s, **grid)
    np.testing.assert_allclose(result.indicator[:, 0], np.array([3, 6]) / natural_rad_s)
    assert result.needs_analysis is needed


@pytest.mark.parametrize("period_type", ["tz", "tp", "t0m1"])
def test_the_indicator_is_1_at_the_limiting_periods(client, period_type):
    limits_s = client.springing_screening(**SHIP, periods_s=8, period_type=period_type).limiting_periods_s
    result = client.springing_screening(**SHIP, periods_s=limits_s, period_type=period_type)
    np.testing.assert_allclose(result.indicator.diagonal(), 1)


def test_a_given_frequency_leaves_the_formula_unused(client):
    result = client.springing_screening(**SHIP, natural_frequency_rad_s=2.5)
    assert (result.natural_frequency_rad_s, codes(result)) == (2.5, ["input-unused"] * 3)


def test_wrong_units_do_not_clear_a_ship_without_a_notice(client):
    in_cm4 = client.springing_screening(**SHIP | {"section": {"vertical_inertia_m4": 675e8}})
    assert (in_cm4.needs_analysis, codes(in_cm4)) == (False, ["implausible", "outside-range"])
    assert codes(client.springing_screening(natural_frequency_rad_s=0.4, speeds_knots=20)) == ["outside-range"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        (dict.fromkeys(SHIP), "natural_frequency_rad_s"),
        ({"draught_m": 0}, "draught_m"),
        ({"section": {}}, "section.vertical_inertia_m4"),
        ({"ship": {"length_m": 300, "breadth_m": 45}}, "ship.service_speed_knots"),
        ({"periods_s": [5]}, "period_type"),
        ({"period_type": "tp"}, "periods_s"),
        ({"speeds_knots": [5, -1]}, "speeds_knots[1]"),
    ],
)
def test_bad_input_is_refused(client, changes, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        client.springing_screening(**SHIP | changes)
    assert refusal.value.field == field
