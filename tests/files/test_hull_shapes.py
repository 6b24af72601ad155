"""Offsets from STL meshes and from PDSTRIP's geometry."""

import sys

import numpy as np
import pytest

from hullfatigue import read_offsets
from tests.files.forms import codes, refused
from tests.files.hulls import (
    BOX,
    GEOMET_SECTIONS,
    HALF_GEOMET,
    TUNNEL,
    WHOLE_GEOMET,
    ascii_stl,
    binary_stl,
    prism,
    sections,
    wigley,
)

MIRROR = np.array([1, -1, 1])
HALF_BOX = [(0, 0), (5, 0), (5, 6)]


@pytest.fixture
def read(write):
    def sections_of(triangles, notices=None, **keys):
        return sections(read_offsets(write(binary_stl(triangles), "hull.stl"), notices=notices, **keys))

    return sections_of


def area(points):
    return 2 * np.trapezoid(*np.transpose(points))


def circle(radius, height):
    angles = np.linspace(0, 2 * np.pi, 361)
    return np.column_stack([radius * np.sin(angles), height - radius * np.cos(angles)])


@pytest.mark.parametrize(
    "saved",
    [
        binary_stl,
        ascii_stl,
        lambda triangles: ascii_stl(triangles).upper().replace(b"\n", b"\r"),
        lambda triangles: ascii_stl(triangles).decode().encode("utf-16"),
        lambda triangles: ascii_stl(triangles[:3], "vertex 1") + ascii_stl(triangles[3:]).replace(b"hull", b"\xe4"),
    ],
)
def test_a_box_keeps_only_its_corners(write, saved):
    found = sections(read_offsets(write(saved(prism(BOX)), "hull.dat"), length_unit="m"))
    assert list(found) == pytest.approx(np.linspace(0.008, 79.992, 61))
    assert all(points == HALF_BOX for points in found.values())


@pytest.mark.parametrize("sides", [[1], [MIRROR], [1, MIRROR]], ids=["port", "starboard", "whole"])
def test_a_wigley_hull(read, sides):
    found = read(np.concatenate([wigley() * side for side in sides]), notices := [])
    assert np.trapezoid(list(map(area, found.values())), list(found)) == pytest.approx(4 / 9 * 6250, rel=2e-3)
    for x, points in found.items():
        y, z = np.transpose(points)
        assert y == pytest.approx(5 * (1 - (x / 50 - 1) ** 2) * (1 - (z / 6.25 - 1) ** 2), abs=0.01)
        assert len(points) < 40
    assert set(codes(notices)) == {"default-assumed"}


def test_decks_and_inner_parts_do_no_harm(read):
    inner = [prism([(-5, 3), (5, 3)]), prism([(2, 0), (2, 6)]), prism(circle(1, 2), 10, 30)]
    assert all(points == HALF_BOX for points in read(np.concatenate([prism(BOX), *inner]), length_unit="m").values())


def test_a_bulb_under_a_stem_and_alone(read):
    parts = [prism(BOX, 0, 70), prism(circle(1.5, 1.5), 70, 80), prism([(-1, 6), (0, 4), (1, 6), (-1, 6)], 70, 77)]
    *_, both, alone = read(np.concatenate(parts), length_unit="m", stations=21).values()
    assert both[-3:] == [(0, 3), (0, 4), (1, 6)]
    assert (alone[0], alone[-1]) == ((0, 0), (0, 3))
    assert (area(both), area(alone)) == pytest.approx((np.pi * 2.25 + 2, np.pi * 2.25), rel=5e-3)


def test_a_flat_top_of_a_bulb_is_closed(read):
    found = read(np.concatenate([prism(BOX, 0, 70), prism(np.array(BOX) / 5, 70, 80)]), length_unit="m")
    assert np.array(found[max(found)]) == pytest.approx(np.array([(0, 0), (1, 0), (1, 1.2), (0, 1.2)]))


def test_a_tunnel_is_filled_with_a_warning(read):
    found = read(prism(TUNNEL), notices := [], length_unit="m")
    assert (found[40], codes(notices)) == (HALF_BOX, ["hollow-filled"])


def test_the_unit_the_bow_and_the_baseline(read):
    triangles = 1000 * (np.concatenate([prism(BOX, -40, 0), prism(np.array(BOX) / 2, -80, -40)]) - [0, 0, 4])
    found = read(triangles, notices := [], length_unit="mm", bow="-x")
    assert (found[0.008], found[79.992]) == (HALF_BOX, [(0, 0), (2.5, 0), (2.5, 3)])
    assert "keel is at z = -4 m" in notices[-1]["message"]
    found = read(triangles, length_unit="mm", bow="-x", shift_x_m=-3, baseline_z_m=-4.5)
    assert found[-2.992] == [(0, 0.5), (5, 0.5), (5, 6.5)]


def test_a_dome_below_the_keel_is_not_the_baseline(read):
    assert read(np.concatenate([prism(BOX), prism(circle(1, 0), 74, 78)]), length_unit="m")[40] == HALF_BOX


@pytest.mark.parametrize(
    ("triangles", "words"),
    [
        (1000 * prism(BOX), ["80000", "length_unit"]),
        (prism(BOX) / 20, ["length_unit"]),
        (prism(BOX)[..., [1, 0, 2]], ["length along x"]),
        (prism(BOX)[..., [0, 2, 1]], ["y may point up"]),
        (np.add(prism(BOX), [0, 0.5, 0]), ["not symmetric", "-4.5 to 5.5"]),
        (prism([(-5, 6), (-4, 0), (5, 0), (5, 6)]), ["not symmetric"]),
        (np.concatenate([wigley(), wigley() * MIRROR]) + np.array([0, 5, 0]), ["one side of y = 0"]),
        (np.concatenate([prism(BOX, 0, 30), prism(BOX, 50, 80)]), ["no surface at x = 30"]),
        (prism(BOX) * np.nan, ["NaN"]),
        (prism(BOX)[:0], ["no triangles"]),
    ],
    ids=range(10),
)
def test_doubtful_meshes_are_refused(read, triangles, words):
    with refused(*words):
        read(triangles, [])


@pytest.mark.parametrize(
    "content",
    [binary_stl(prism(BOX))[:-20], ascii_stl(prism(BOX))[:-200], ascii_stl(prism(BOX)).replace(b"6.0", b"six", 1)],
    ids=range(3),
)
def test_a_damaged_mesh_is_refused(write, content):
    with refused("save it again"):
        read_offsets(write(content, "hull.stl"))


def test_a_missing_library_is_named(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "trimesh", None)
    with refused("pip install trimesh", "hullfatigue[formats]"):
        read(prism(BOX))


@pytest.mark.parametrize("content", [HALF_GEOMET, WHOLE_GEOMET, HALF_GEOMET.replace("\n", "\r\n\r\n")])
def test_pdstrip_geometry(write, content):
    assert sections(read_offsets(write(content, "geomet.out"), notices=(notices := []))) == GEOMET_SECTIONS
    assert codes(notices) == ["default-assumed"] * 2
    assert sections(read_offsets(write(content), length_unit="m", baseline_z_m=-4)) == GEOMET_SECTIONS


def test_a_submerged_section_closes(write):
    content = "2 F 4\n0 3 0\n-5 0 5 4 0 4\n50 5 0\n0 -1 0 1 0 2 1 0 1 2\n"
    assert sections(read_offsets(write(content), length_unit="m"))[50] == [(0, 0), (1, 1), (0, 2)]


def test_sections_beyond_the_count_get_a_warning(write):
    read_offsets(write("2" + HALF_GEOMET[1:]), length_unit="m", baseline_z_m=-4, notices=(notices := []))
    assert [(notice["code"], notice["severity"]) for notice in notices] == [("input-unused", "warning")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (WHOLE_GEOMET.replace("5 5  0", "5 5.5  0"), ["line 2", "not symmetric"]),
        (HALF_GEOMET.replace("80 5 1 3", "80 5 1 2"), ["line 7", "gap away from the centreline"]),
        (HALF_GEOMET.replace("80 5 1 3", "80 5 1 5"), ["line 7", "from 1 to 4"]),
        ("4" + HALF_GEOMET[1:], ["ends before"]),
        (HALF_GEOMET.replace("0.0, 2*", "0.0,, 2*"), ["line 3", "no value"]),
        (HALF_GEOMET.replace("2*5.0", "2*"), ["line 3", "not a number"]),
        (HALF_GEOMET.replace("0.0 3 0", "0.0 3.5 0"), ["line 2", "number of points"]),
    ],
    ids=range(7),
)
def test_doubtful_geometry_is_refused(write, content, words):
    with refused(*words):
        read_offsets(write(content), notices=[])
