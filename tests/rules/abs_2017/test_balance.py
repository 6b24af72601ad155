import pytest

import hullfatigue

# The booklet's value, and the tolerance of 5/2.2 for a ship of 300 m.
QUANTITIES = {
    "displacement_t": (150000, 1500),
    "trim_deg": (0.2, 0.1),
    "forward_draught_m": (13.1, 0.01),
    "aft_draught_m": (14.15, 0.01),
    "lcb_m": (146.2, 0.3),
    "metacentric_height_m": (2.5, 0.05),
    "longitudinal_metacentric_height_m": (450, 9),
    "still_water_moment_knm": (-6e6, 3e5),
}
BOOKLET = {name: value for name, (value, _) in QUANTITIES.items()}


@pytest.mark.parametrize(("share", "passes"), [(1, True), (-1, True), (1.001, False), (-1.001, False)])
def test_each_quantity_passes_up_to_its_tolerance(either, share, passes):
    model = {name: value + share * tolerance for name, (value, tolerance) in QUANTITIES.items()}
    result = either.abs_hydrostatic_balance(ship={"length_m": 300}, model=model, booklet=BOOKLET)
    assert (result.detail_names, result.notices) == (list(QUANTITIES), [])
    assert result.difference == pytest.approx([share * tolerance for _, tolerance in QUANTITIES.values()])
    assert result.passes.tolist() == [passes] * 8


def test_what_is_left_out_is_named(client):
    result = client.abs_hydrostatic_balance(model={"trim_deg": 0}, booklet={"trim_deg": 0.3})
    assert (result.detail_names, result.passes.tolist()) == (["trim_deg"], [False])
    assert "displacement_t" in result.notices[0].message


@pytest.mark.parametrize(
    ("model", "booklet", "field"),
    [({}, {}, "model"), ({"trim_deg": 0}, {}, "booklet.trim_deg"), ({"lcb_m": 1}, {"lcb_m": 1}, "ship.length_m")],
)
def test_half_a_comparison_is_refused(client, model, booklet, field):
    with pytest.raises(hullfatigue.InvalidInputError) as refusal:
        client.abs_hydrostatic_balance(model=model, booklet=booklet)
    assert refusal.value.field == field
