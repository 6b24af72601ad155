import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.results import traced
from tests.rules.abs_2017 import reference
from tests.rules.abs_2017.inputs import (
    AMPLE,
    CIRCLE,
    LEVEL,
    LONGITUDINAL,
    RANGES,
    SHAPE,
    SHIP,
    assess,
    corner,
    double,
    ellipse,
    girder,
    joint,
    noticed,
)

F_RG1, F_RG2 = np.array([200, 140, 139, 220]), np.array([0, 0, 77, 140])

contours = st.one_of(
    st.builds(lambda radius: CIRCLE | {"radius_mm": radius}, st.floats(200, 900)),
    st.builds(ellipse, st.floats(0.45, 0.9)),
    st.builds(double, st.floats(0.3, 0.6), st.floats(45, 80)),
)


@settings(max_examples=60)
@given(
    contours,
    st.sampled_from([0, 150, 400]),
    st.sampled_from([{}, {"place": "coaming-top"}, {"place": "coaming-end"}, {"hatch_width_mm": 19000}]),
    st.floats(0, 200),
    st.floats(50, 100),
    st.sampled_from(list(reference.TORSION)),
)
def test_a_hatch_corner_agrees_with_a_plain_calculation(client, contour, cutout, fields, cross_deck, thickness, kind):
    detail = corner(contour | {"cutout_mm": cutout}, **fields)
    detail |= {"cross_deck_stress_mpa": cross_deck, "thickness_mm": thickness}
    result = assess(client, detail, ship=SHIP | {"type": kind})
    peaks, of_five = reference.hatch_corner_ranges(detail, kind, SHAPE)
    assert noticed(result, "outside-range") == []
    assert result.stress_ranges_mpa[0] == pytest.approx(peaks, rel=1e-4)
    assert np.all(result.stress_ranges_mpa[0] >= np.array(of_five) * (1 - 1e-12))


@settings(max_examples=30)
@given(contours, st.booleans(), st.floats(45, 250))
def test_a_girder_connection_agrees_with_a_plain_calculation(client, contour, symmetrical, thickness):
    detail = girder(contour, symmetrical=symmetrical, girder_width_mm=2000) | {"thickness_mm": thickness}
    expected = reference.girder_connection_ranges(detail, "container-carrier", SHAPE)
    assert assess(client, detail).stress_ranges_mpa[0] == pytest.approx(expected, rel=1e-12)


def test_a_circle_peaks_where_the_closed_form_says(either):
    result = assess(either, corner(insert=AMPLE), include_trace=True)
    a, b = (50 / 60) ** 0.5 * 1.835 * F_RG1, 6 / 6.5 * 2.05 * F_RG2
    angle = (0.00045 * a * 25 + 0.0004 * b * 55) / (0.00045 * a + 0.0004 * b)
    peak = a * (1 - 0.00045 * (angle - 25) ** 2) + b * (0.8 - 0.0004 * (angle - 55) ** 2)
    assert traced(result, "phi")[0] == pytest.approx(angle, abs=30 / 240 / 2)
    assert result.stress_ranges_mpa[0] == pytest.approx(LEVEL * peak, rel=1e-5)
    assert {notice.code for notice in result.notices} == {"knee-unfactored"}


def test_an_ellipse_near_a_circle_is_the_circle_but_for_the_fit(client):
    result = assess(client, corner(), corner(ellipse(1 - 1e-9, major=600)), include_trace=True)
    for symbol in ("phi_1", "phi_2", "r_s1", "r_s2", "K_s2"):
        assert traced(result, symbol)[1] == pytest.approx(traced(result, symbol)[0])
    circle, near_circle = result.stress_ranges_mpa
    assert near_circle[:2] == pytest.approx(0.33 * 3.1 * circle[:2])


def test_an_ellipse_near_a_circle_has_the_circles_range_under_cross_deck_stress_alone(client):
    twist = dict.fromkeys(LONGITUDINAL, 0) | {"location": "deck"}
    result = assess(client, corner() | twist, corner(ellipse(1 - 1e-9, major=600)) | twist)
    assert result.stress_ranges_mpa == pytest.approx(np.array([LEVEL * 6 / 6.5 * 2.05 * 0.8 * F_RG2] * 2))


def test_double_curvature_with_nearly_equal_radii_has_nearly_that_radius(client):
    result = assess(client, corner(double(1 - 1e-9, 60, major=600)), include_trace=True)
    assert traced(result, "r_s1")[0] == pytest.approx(600 * 3 / 2.879)
    assert noticed(result, "outside-range") == [0]


def test_the_two_fits_for_double_curvature_nearly_meet_at_55_degrees(client):
    below, above = assess(client, corner(double(0.4, 55 - 1e-9)), corner(double(0.4, 55))).stress_ranges_mpa
    assert below == pytest.approx(above, rel=0.05)


def test_a_vanishing_cutout_still_halves_the_transverse_factor(client):
    slim = {"cross_deck_thickness_mm": 60}
    result = assess(client, corner(**slim), corner(CIRCLE | {"cutout_mm": 1e-6}, **slim), include_trace=True)
    assert traced(result, "K_s1")[1] == pytest.approx(traced(result, "K_s1")[0])
    assert traced(result, "K_s2") == pytest.approx([2.05, 1.025])


def test_no_factor_falls_below_its_floor(client):
    thick = {"thickness_mm": 400}
    result = assess(client, corner(CIRCLE | {"cutout_mm": 300}) | thick, girder() | thick, include_trace=True)
    floors = [traced(result, symbol)[0] for symbol in ("K_s1", "K_s2", "alpha_t2")]
    assert (floors, traced(result, "K_d2")[1]) == ([1, 1, 0.85], 1)


def test_beyond_its_table_a_factor_errs_on_the_safe_side(client):
    result = assess(
        client, *(corner(cross_deck_width_mm=width) for width in (12000, 6000, 1200, 600)), include_trace=True
    )
    assert traced(result, "k_s1") == pytest.approx([1.9725, 1.945, 1.725, 1.725])
    assert traced(result, "k_s2") == pytest.approx([2.425, 2.35, 1.75, 1.75])
    assert noticed(result, "outside-range") == [0, 3]


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        (corner(ellipse(0.3)), corner(ellipse(0.29), place="coaming-top")),
        (corner(ellipse(0.9)), corner(ellipse(0.91))),
        (corner(double(0.3, 45)), corner(double(0.3, 44))),
        (corner(double(0.6, 80)), corner(double(0.6, 81))),
        (corner(double(0.6, 60)), corner(double(0.61, 60))),
        (corner(double(0.15, 60), place="coaming-top"), corner(double(0.29, 60))),
        (girder(double(0.15, 60)), girder(double(0.14, 60))),
    ],
)
def test_a_contour_outside_the_formulas_range_gets_a_notice(client, inside, outside):
    assert noticed(assess(client, inside, outside), "outside-range", "R2/R1") == [1]


@pytest.mark.parametrize("make", [corner, girder])
@pytest.mark.parametrize("extent", AMPLE)
def test_a_small_insert_earns_no_credit(client, make, extent):
    least = {"length_mm": 1050, "breadth_mm": 1050, "second_breadth_mm": 660}
    same_plate = (
        {"flange_thickness_mm": 60} if make is girder else {"deck_thickness_mm": 60, "cross_deck_thickness_mm": 60}
    )
    short = least | {extent: least[extent] - 1}
    result = assess(client, make(insert=least), make(), make(insert=short), make(**same_plate))
    enough, assumed, too_small, none = result.damage
    assert enough == assumed < too_small == none
    assert (noticed(result, "default-assumed"), noticed(result, "insert-too-small")) == ([1], [2])


def test_a_small_insert_does_not_excuse_a_thin_corner(client):
    details = (corner(deck_thickness_mm=75, insert=insert) for insert in (AMPLE, AMPLE | {"length_mm": 100}))
    assert traced(assess(client, *details, include_trace=True), "alpha_t1") == pytest.approx([1.25**0.5] * 2)


def test_factors_from_an_analysis_replace_the_formulas(client):
    factors = {"longitudinal_scf": 1.6, "transverse_scf": 2.4}
    result = assess(
        client, corner() | {"hatch_corner": {"contour": CIRCLE} | factors}, corner(**factors), include_trace=True
    )
    assert result.stress_ranges_mpa[:, 0] == pytest.approx(LEVEL * 1.6 * 200)
    assert traced(result, "K_s2").tolist() == [2.4, 2.4]
    assert noticed(result, "input-unused") == [1]


def analysed(**fields):
    return corner() | {"hatch_corner": {"contour": CIRCLE, "longitudinal_scf": 1, "transverse_scf": 1} | fields}


def test_factors_from_an_analysis_leave_nothing_silently_unused(client):
    cut_out = analysed(contour=CIRCLE | {"cutout_mm": 100})
    result = assess(client, analysed(), cut_out, analysed(place="coaming-end"))
    assert len(set(result.damage)) == 1
    assert noticed(result, "input-unused") == [1, 2]


def test_a_factor_from_an_analysis_below_one_gets_a_notice(client):
    result = assess(client, analysed(), analysed(longitudinal_scf=0.9), analysed(transverse_scf=0.9), corner())
    assert noticed(result, "outside-range", "below 1") == [1, 2]


def test_a_hatch_corner_that_is_said_to_be_welded_may_be_improved(client):
    welded = analysed() | {"joint": "welded"}
    plain, ground = assess(client, welded, welded | {"life_improvement_factor": 2}).damage
    assert ground == plain / 2


@pytest.mark.parametrize(("insert_mm", "scf"), [(60, 1), (70, 1.125), (80, 1.25), (120, 1.25)])
def test_an_insert_joint_takes_the_stress_of_its_member(client, insert_mm, scf):
    members = "side-deck-box", "cross-deck", "deck-girder"
    result = assess(client, *(joint(member, insert_mm) for member in members))
    assert result.stress_ranges_mpa == pytest.approx(LEVEL * scf * np.array([F_RG1, F_RG2, F_RG1 + F_RG2]))
    assert noticed(result, "input-unused") == [0, 1]


def test_a_details_bits_do_not_depend_on_the_others(client):
    kinds = [corner(double(0.4, 50)), RANGES, girder(), corner(ellipse(0.5)), joint("deck-girder"), LONGITUDINAL]
    together = assess(client, *kinds * 130)
    alone = [assess(client, detail).damage[0] for detail in kinds]
    assert together.damage.tolist() == alone * 130


def test_insert_plates_are_sized_by_shape_and_cutout(either):
    shapes = CIRCLE, CIRCLE | {"cutout_mm": 100}, ellipse(0.5), double(0.4, 60)
    result = either.abs_insert_plate(details=[{"contour": contour} for contour in shapes])
    across = 1000 - 300 * 3**0.5
    assert result.length_mm == pytest.approx([1050, 1050, 1312.5, 1225])
    assert result.second_length_mm.tolist() == [0, 600, 0, 0]
    assert result.breadth_mm == pytest.approx([1050, 1500, 875, 1.75 * across])
    assert result.second_breadth_mm == pytest.approx([660, 750, 550, 1.1 * across])
    assert result.notices == []
