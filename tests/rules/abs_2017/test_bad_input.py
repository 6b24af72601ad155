import pytest

import hullfatigue
from tests.rules.abs_2017.inputs import (
    AMPLE,
    CIRCLE,
    LONGITUDINAL,
    RANGES,
    SHIP,
    assess,
    corner,
    double,
    ellipse,
    girder,
    joint,
)


@pytest.mark.parametrize(
    ("detail", "field", "words"),
    [
        (RANGES | {"location": None}, "location", "deck, bottom"),
        (RANGES | {"location": "side-frame"}, "location", "no value in this rule; use one of deck"),
        (RANGES | {"location": "side-shell"}, "above_baseline_m", "required"),
        (RANGES | {"thickness_mm": 40}, "thickness_exponent", "required"),
        (RANGES | {"stress_ranges_mpa": [1, 2, 3]}, "stress_ranges_mpa", "four ranges"),
        (RANGES | {"stress_ranges_mpa": [1, 2, 3, -4]}, "stress_ranges_mpa[3]", "zero or more"),
        (RANGES | {"life_improvement_factor": 2.1}, "life_improvement_factor", "from 1 to 2"),
        (RANGES | {"life_improvement_factor": 2, "joint": "free-edge"}, "life_improvement_factor", "weld"),
        (corner() | {"life_improvement_factor": 2}, "life_improvement_factor", "give joint as welded"),
        ({"location": "deck"}, "stress_ranges_mpa", "sagging_stress_mpa"),
        (RANGES | LONGITUDINAL, "stress_ranges_mpa", "final"),
        (LONGITUDINAL | {"warping_stress_mpa": None}, "warping_stress_mpa", "or 0"),
        (LONGITUDINAL | {"sagging_stress_mpa": 110}, "hogging_stress_mpa", "opposite signs"),
        (corner() | girder(), "", "several"),
        (corner() | {"scf": 2}, "scf", "twice"),
        (corner() | {"thickness_mm": None}, "thickness_mm", "required"),
        (corner() | {"cross_deck_stress_mpa": None}, "cross_deck_stress_mpa", "required"),
        (corner(deck_thickness_mm=None), "hatch_corner.deck_thickness_mm", "required"),
        (corner(cross_deck_width_mm=1.8), "hatch_corner.cross_deck_width_mm", "from 10"),
        (corner(longitudinal_scf=2), "hatch_corner.transverse_scf", "required"),
        (corner({"radius_mm": 500}), "hatch_corner.contour.shape", "circular, double-curvature, elliptical"),
        (corner(ellipse(1)), "hatch_corner.contour.minor_radius_mm", "circular"),
        (corner(ellipse(0.5) | {"arc_angle_deg": 60}), "hatch_corner.contour.arc_angle_deg", "does not belong"),
        (corner(double(0.5, 20)), "hatch_corner.contour.arc_angle_deg", "from 25 to 90"),
        (corner(CIRCLE | {"cutout_mm": 6000}), "hatch_corner.contour.cutout_mm", "too deep"),
        (corner(CIRCLE | {"cutout_mm": 60}, insert=AMPLE), "hatch_corner.insert.second_length_mm", "required"),
        (corner(insert=AMPLE | {"second_length_mm": 900}), "hatch_corner.insert.second_length_mm", "cut-out"),
        (girder(symmetrical=None), "girder_connection.symmetrical", "true or false"),
        (joint(None), "insert_joint.member", "side-deck-box, cross-deck, deck-girder"),
        (joint("cross-deck", 50), "insert_joint.insert_thickness_mm", "at least"),
        (joint("cross-deck") | {"joint": "free-edge"}, "joint", "weld"),
    ],
)
def test_a_bad_detail_is_refused(client, detail, field, words):
    with pytest.raises(hullfatigue.InvalidInputError, match=words) as refusal:
        assess(client, RANGES, detail)
    assert refusal.value.field == f"details[1].{field}".rstrip(".")


@pytest.mark.parametrize(
    ("change", "words"),
    [({"type": None}, "required"), ({"type": "oil-tanker"}, "ore-carrier"), ({"length_m": 1100}, "to 500")],
)
def test_a_bad_ship_is_refused(either, change, words):
    with pytest.raises(hullfatigue.InvalidInputError, match=words) as refusal:
        assess(either, LONGITUDINAL, ship=SHIP | change)
    assert refusal.value.field == f"ship.{next(iter(change))}"
