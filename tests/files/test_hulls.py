"""Masses, girders, points, and how hulls reach a case and a summary."""

import numpy as np
import pytest

from hullfatigue import read_case, read_details, read_girder, read_masses, read_offsets
from hullfatigue.files.summary import hull_part, summary
from tests.files import hulls
from tests.files.forms import codes, every_form, refused, text
from tests.files.hulls import GIRDER, MASSES, POINTS

BLOCKS = "aft_x_m,fore_x_m,mass_t,z_m\n0,40,1000,4\n40,80,3000,5\n"


def as_lists(message):
    return {key: np.round(value, 9).tolist() for key, value in message.items()}


@every_form
def test_masses_in_every_form(write, form):
    rows = [[row[0].replace(" ", "-"), *row[1:]] for row in MASSES]
    assert as_lists(read_masses(write(form(rows)), notices=[])) == {
        "aft_x_m": [-2.5, 10, 40.5],
        "fore_x_m": [80, 40.5, 70],
        "mass_t": [1500, 2000, 500],
        "z_m": [4.5, 3.25, 2.5],
        "roll_radius_m": [3.5, 2.5, 2.25],
    }


@every_form
def test_a_girder_in_every_form(write, form):
    assert as_lists(read_girder(write(form(GIRDER)), notices=[])) == {
        "x_m": [0, 40, 80],
        "bending_stiffness_knm2": [2.5e9, 7.5e9, 1.5e9],
        "shear_stiffness_kn": [4000500, 9e6, 3e6],
    }


@every_form
def test_points_of_offsets_in_every_form(write, form):
    found = hulls.sections(read_offsets(write(form(POINTS)), notices=[]))
    assert found == {x: [(0, 0), (5.25, 0), (5.25, 6.5)] for x in (0, 40.5, 80)}


def test_points_may_run_down_and_stations_aft(write):
    assert as_lists(read_offsets(write(text([POINTS[0], *POINTS[:0:-1]])))) == as_lists(
        read_offsets(write(text(POINTS)))
    )


@pytest.mark.parametrize(
    ("header", "keys", "mass_t"),
    [
        ("from [m],to [m],mass_kg", {}, 2),
        ('from [m],to [m],"Weight, t"', {}, 2000),
        ("x aft,x fwd,weight\nm,m,kg", {}, 2),
        ("aft_x_m,fore_x_m,Mass in tonnes", {}, 2000),
        ("aft_x_m,fore_x_m,Gewicht [kg]", {"labels": {"Gewicht [kg]": "mass"}}, 2),
    ],
)
def test_units_of_mass(write, header, keys, mass_t):
    assert read_masses(write(f"{header}\n0,10,2000\n"), **keys)["mass_t"] == [mass_t]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (BLOCKS.replace("mass_t", "mass"), ["'mass' has no unit"]),
        (BLOCKS.replace("mass_t", "weight [kN]"), ["does not convert to t"]),
        (BLOCKS.replace("mass_t", "mass [tons]"), ["does not convert to t"]),
        (BLOCKS.replace("mass_t", "mass_t [kg]"), ["t and kg"]),
        (BLOCKS.replace("mass_t", "load"), ["has no column mass_t"]),
        (BLOCKS.replace("z_m", "vertical_radious_m"), ["did you mean 'vertical_radius_m'"]),
        (BLOCKS.replace("z_m", "VCG").replace(",4\n", ",4000\n"), ["too large for metres", "length_unit"]),
        (BLOCKS.replace("z_m", "VCG").replace("_x_m", " [ft]"), ["other lengths than metres"]),
        ("Lengths in feet\n" + BLOCKS.replace("_m", ""), ["other lengths than metres"]),
        ("Masses x1000\n" + BLOCKS, ["may scale"]),
        (BLOCKS.replace("3000", ""), ["row 3, column 3", "empty"]),
        ("name,aft_x_m,fore_x_m,mass_t\na,0,4,1\nb,4,8,3\nCargo total,0,8,4\n", ["row 4", "the sum"]),
        ("a,b\n1,2\n", ["no header", "aft_x_m"]),
    ],
)
def test_doubtful_masses_are_refused(write, content, words):
    with refused(*words):
        read_masses(write(content), notices=[])


def test_a_block_may_weigh_as_much_as_two_others(write):
    assert read_masses(write("name,aft_x_m,fore_x_m,mass_t\nLightship,0,9,4\na,1,4,2\nb,4,8,2\n"))["mass_t"].sum() == 8


def test_a_length_without_a_unit(write):
    path, notices = write(BLOCKS.replace("z_m", "VCG")), []
    assert read_masses(path, notices=notices)["z_m"].tolist() == [4, 5]
    assert codes(notices) == ["default-assumed"]
    assert read_masses(path, length_unit="ft")["z_m"] == pytest.approx([1.2192, 1.524])
    with refused("too short for a ship"):
        read_offsets(write("x,y,z\n0,0,0\n0,1,1\n4,0,0\n4,1,1\n"), notices=[])
    with refused("'EI' has no unit"):
        read_girder(write("x_m,EI,GA\n0,1e9,1e6\n"))


@pytest.mark.parametrize(("total", "expected"), [(4000, []), (4500, ["inputs-disagree"])])
def test_a_total_is_checked_and_left_out(write, total, expected):
    masses = read_masses(write(f"{BLOCKS}Total,,{total},4.75\n"), notices=(notices := []))
    assert (masses["mass_t"].sum(), codes(notices)) == (4000, ["rows-left-out", *expected])


@pytest.mark.parametrize(("lcg_m", "expected"), [(20, []), (26, ["inputs-disagree"])])
def test_a_centre_that_the_block_cannot_have(write, lcg_m, expected):
    masses = read_masses(write(f"aft_x_m,fore_x_m,mass_t,LCG [m]\n0,40,900,{lcg_m}\n"), notices=(notices := []))
    assert (list(masses), codes(notices)) == (["aft_x_m", "fore_x_m", "mass_t"], expected)


def test_keys_set_fields(write):
    masses = read_masses(write(BLOCKS), roll_radius_m=3, z_m=6, notices=(notices := []))
    assert (masses["roll_radius_m"], masses["z_m"], codes(notices)) == (3, 6, ["label-overridden"])
    with refused("`length_unit` plays no part"):
        read_masses(write(BLOCKS), length_unit="mm")


def test_a_case_names_each_part(write):
    write(text(POINTS), "offsets.csv"), write(text(GIRDER), "girder.csv"), write(BLOCKS, "masses.csv")
    write("Name,x [m],y [mm],z_m,deck\nbridge,10,-2500,20,A\n7,75,0,8,B\n", "points.csv")
    lines = """method = "wave-loads"
        points = { file = "points.csv" }
        hull = { offsets = { file = "offsets.csv" }, girder = { file = "girder.csv" } }
        loading.masses = { file = "masses.csv", roll_radius_m = 3 }"""
    case = read_case(path := write(lines, "case.toml"))
    assert (case.request["points"]["names"], case.request["points"]["y_m"].tolist()) == (["bridge", "7"], [-2.5, 0])
    assert (len(case.files), codes(case.notices)) == (5, ["input-unused"])
    assert summary(path, None, "spectral", {})["contents"]["hull.offsets.y_m"] == "9 values, 0 to 5.25"
    assert hull_part(path, None, {}) is None


@pytest.mark.parametrize(
    ("content", "kind", "key", "line"),
    [
        (text(POINTS), "offsets", "stations", "3, each of 3 to 3 points"),
        (text(hulls.HALF_BREADTHS), "offsets", "breadth", "16 m"),
        (hulls.HALF_GEOMET, "offsets", "length", "80 m"),
        (hulls.binary_stl(hulls.prism(hulls.BOX)), "offsets", "breadth", "10 m"),
        (hulls.ascii_stl(hulls.prism(hulls.BOX)), "offsets", "breadth", "10 m"),
        (BLOCKS, "masses", "centre of gravity", "x = 50 m, z = 4.75 m"),
        (text(MASSES), "masses", "total mass", "4000 t"),
        (text(GIRDER), "girder", "x_m", "0, 40, 80"),
    ],
    ids=range(8),
)
def test_a_summary_tells_the_kind(write, content, kind, key, line):
    found = summary(path := write(content), None, "spectral", {})
    assert (found["kind"], found["contents"][key]) == (kind, line)
    assert hull_part(path, None, {})[0] == hull_part(path, kind, {})[0] == kind


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("t,x,y,z\n0,1,2,3\n1,1,2,4\n2,1,3,3\n", "series"),
        ("x,y,z\n0.1,2,3\n0.4,2,4\n0.2,3,3\n", "series"),
        ("time,1,2\n0,1,2\n1,3,4\n", "series"),
        ("name,x_m,y_m,z_m,scf\na,1,2,3,1\nb,1,2,4,1\n", "details"),
        ("name,x,y,z,scf\na,1,2,3,1\nb,1,2,4,1\n", "details"),
        ("name,stress_per_load.torsion [MPa/kNm]\na,1\n", "details"),
    ],
)
def test_other_tables_are_no_hull(write, content, kind):
    assert summary(path := write(content), None, "spectral", {})["kind"] == kind
    assert hull_part(path, None, {}) is None


def test_a_detail_has_its_place_and_modulus(write):
    details = read_details(write("name,x [mm],Section modulus [cm3]\ndeck,72500,25e6\n"))
    assert details == [{"name": "deck", "x_m": 72.5, "section_modulus_m3": 25}]


@pytest.mark.parametrize(
    ("label", "field", "factor"),
    [
        ("vertical_moment_mpa_per_knm", "vertical_moment_mpa_per_knm", 1),
        ("vertical_moment_mpa_per_mnm", "vertical_moment_mpa_per_knm", 1e-3),
        ("horizontal_moment [Pa/Nm]", "horizontal_moment_mpa_per_knm", 1e-3),
        ("torsion (N/mm2 per MN m)", "torsion_mpa_per_knm", 1e-3),
        ("vertical_shear_mpa_per_kn", "vertical_shear_mpa_per_kn", 1),
        ("horizontal_shear_kpa_per_mn", "horizontal_shear_mpa_per_kn", 1e-6),
    ],
)
def test_a_stress_per_load_is_converted(write, label, field, factor):
    (detail,) = read_details(write(f"name,stress_per_load.{label}\ndeck,2\n"))
    assert detail["stress_per_load"] == {field: pytest.approx(2 * factor)}


@pytest.mark.parametrize(
    "label",
    [
        "torsion",
        "torsion [MPa]",
        "torsion [kNm]",
        "torsion [MPa/kN]",
        "torsion_mpa_per_knm [MPa/MNm]",
        "torsion_mpa_per_knm [MNm]",
        "vertical_shear_mpa_per_knm",
        "torsoin_mpa_per_knm",
    ],
)
def test_a_stress_per_load_in_a_wrong_unit_is_refused(write, label):
    with refused("column 'stress_per_load."):
        read_details(write(f"name,stress_per_load.{label}\ndeck,2\n"))


def test_a_stress_per_load_heeds_a_row_of_units(write):
    (detail,) = read_details(write("name,stress_per_load.torsion\n-,MPa/MNm\ndeck,2\n"))
    assert detail["stress_per_load"] == {"torsion_mpa_per_knm": 0.002}
    with refused("column 'stress_per_load."):
        read_details(write("name,stress_per_load.torsion_mpa_per_knm\n-,MPa/MNm\ndeck,2\n"))
