import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hullfatigue import read_rao
from tests.files.forms import codes, refused

HYDROSTAR = """\
# File : midship.rao
#     Waterdepth           :        30.0000
#            Forward speed :   5.0000  m/s
#   AMP/PHASE
#RAOTYPE    :  INTERNALLOAD
#COMPONENT  :  5
#UNIT       :  N.m/m
#NBHEADING  2
#HEADING          0.00        180.00
#---w(r/s)-----------------------
  0.4000  1.000000E+06  2.000000E+06     10.0000    350.0000
  0.8000  3.000000E+06  4.000000E+06     20.0000    340.0000
#--------------------------------
#ENDFILE midship.rao
"""


def pdstrip(density=1.025, bottom=-40.0, surfriding=None):
    """The vertical moment is 1000 times the frequency, plus the angle, plus 10 at the second section."""
    lines = [f" Water density {density}", " z of still waterline 5.000", f" z of water bottom {bottom}"]
    for frequency in (0.2, 0.4, 0.8):
        for speed, angle in np.ndindex(2, 2):
            lines += [f" wave circ. frequency {frequency}", " encounter frequency 9.000"]
            lines += [f" wave angle {180.0 * angle}", f" speed {5.0 * speed}"]
            is_riding = (frequency, speed, angle) == surfriding
            lines += [" *** SURFRIDING. linearization inappropriate"] * is_riding
            for index, x in enumerate((-12.5, 12.5)):
                moment = 9e6 if is_riding else 1000 * frequency + 180 * angle + 10 * index
                lines.append(f" Force {x:7.2f}" + f"{7:13.3f}" * 9)
                lines.append(" Moment" + "".join(f"{v:12.3f}" for v in (0, 1, 1, 0, -moment, moment, 3, 4, 5)))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("change", [str, str.lower, str.upper, lambda text: text.replace("E+", "D+")])
def test_hydrostar(write, change):
    (rao,) = read_rao(write(change(HYDROSTAR), "midship.rao"), section_modulus_m3=3)
    assert rao["moments_knm_per_m"].tolist() == [[[1000, 3000], [2000, 4000]]]
    assert (rao["headings_deg"].tolist(), rao["frequencies_rad_s"].tolist()) == ([0, 180], [0.4, 0.8])
    assert rao["speed_knots"] == pytest.approx(9.719222)
    assert (rao["water_depth_m"], rao["detail_names"], rao["section_modulus_m3"]) == (30, ["midship"], 3)


def test_hydrostar_in_deep_water(write):
    assert "water_depth_m" not in read_rao(write(HYDROSTAR.replace("30.0000", "Inf."), "a.txt"))[0]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("INTERNALLOAD", "Motion", ["holds a motion"]),
        ("N.m/m", "N/m", ["N/m, not a stress or a bending moment"]),
        ("3.000000E+06", "NaN", ["row 12", "NaN"]),
        ("    340.0000", "", ["row 12", "4 numbers"]),
        ("#ENDFILE", "#", ["cut short"]),
        ("NBHEADING  2", "NBHEADING  3", ["NBHEADING"]),
        ("w(r/s)", "T(s)", ["T(s)"]),
        ("m/s", "kn", ["m/s"]),
    ],
)
def test_hydrostar_refusals(write, old, new, words):
    with refused("a.rao", *words):
        read_rao(write(HYDROSTAR.replace(old, new), "a.rao"))


def test_several_files_are_one_set(write):
    for section in (2, 10):
        path = write(HYDROSTAR.replace("1.000000E", f"{section}.0E"), f"set [a]/s{section}.rao")
    (rao,) = read_rao(path.with_name("*.rao"))
    assert (rao["detail_names"], rao["moments_knm_per_m"][:, 0, 0].tolist()) == (["s2", "s10"], [2000, 10000])
    with refused("other.rao", "differs in frequencies_rad_s"):
        read_rao([path, write(HYDROSTAR.replace("0.8000", "0.9000"), "other.rao")])
    with refused("'s10' at the same speed"):
        read_rao([path, path])
    with refused("matches no file"):
        read_rao(path.with_name("*.txt"))


@pytest.mark.parametrize(("density", "factor"), [(1.025, 1), (1025, 1e-3)])
def test_pdstrip(write, density, factor):
    still, moving = read_rao(write(pdstrip(density), "pdstrip.out"))
    assert (still["speed_knots"], moving["speed_knots"]) == pytest.approx((0, 9.719222))
    assert (moving["detail_names"], moving["water_depth_m"]) == (["x=-12.5", "x=12.5"], 45)
    assert_allclose(moving["moments_knm_per_m"][1] / factor, [[210, 410, 810], [390, 590, 990]])


def test_pdstrip_choices(write):
    (rao,) = read_rao(write(pdstrip(bottom=-1e6)), moment="horizontal", sections_x_m=12.5, speed_knots=0)
    assert rao["moments_knm_per_m"].tolist() == [[[5] * 3] * 2]
    assert "water_depth_m" not in rao


def test_loads_in_surfriding_are_not_used(write):
    notices = []
    _, moving = read_rao(write(pdstrip(surfriding=(0.4, 1, 0))), notices=notices)
    assert_allclose(moving["moments_knm_per_m"][0, 0], [200, 400, 800])
    assert codes(notices) == ["rao-surfriding"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (pdstrip(2), ["density of 2"]),
        (pdstrip().replace("     210.000", "************"), ["row 11", "overflow"]),
        (pdstrip().rsplit(" Force", 1)[0], ["cut short"]),
        (pdstrip().rsplit(" wave circ", 1)[0], ["no value for"]),
    ],
    ids=["density", "overflow", "half a block", "no last block"],
)
def test_pdstrip_refusals(write, content, words):
    with refused(*words):
        read_rao(write(content))


GRID = {"frequencies_rad_s": [0.4, 0.8], "headings_deg": [0, 180], "amplitudes_mpa_per_m": np.ones((2, 2, 2), "f4")}


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_npz(tmp_path, save):
    extra = {"detail_names": [b"a", b"b"], "speed_knots": 12, "format_version": 1, "second_order.headings_deg": [180]}
    save(tmp_path / "a.npz", **GRID, **extra)
    (rao,) = read_rao(tmp_path / "a.npz")
    assert (rao["detail_names"], rao["speed_knots"], rao["second_order"]["headings_deg"]) == (["a", "b"], 12, [180])
    assert rao["amplitudes_mpa_per_m"].dtype == np.float32
    assert "format_version" not in rao


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        ({"format_version": 2, "new": np.array([{}])}, ["format_version 2", "upgrade"]),
        ({"detail_names": np.array(["a", None])}, ["detail_names", "never loaded"]),
        ({"speed": 1}, ["did you mean 'speed_knots'"]),
        ({"speed_knots": [1, 2]}, ["a file for each speed"]),
        ({"headings_deg": ["0"]}, ["give numbers"]),
    ],
)
def test_npz_refusals(tmp_path, extra, words):
    np.savez(tmp_path / "a.npz", **GRID | extra)
    with refused(*words):
        read_rao(tmp_path / "a.npz")


def test_a_damaged_npz(tmp_path, write):
    np.savez(tmp_path / "a.npz", **GRID)
    content = (tmp_path / "a.npz").read_bytes()
    with refused("damaged"):
        read_rao(write(content.replace(np.float32(1).tobytes(), np.float32(2).tobytes()), "b.npz"))
    with refused("not an .npz"):
        read_rao(write(content[:200], "c.npz"))


def test_a_hydrostar_depth_of_zero_is_deep_water(write):
    content, count = re.subn(r"(?i)(Waterdepth *:).*", r"\1 0.0", HYDROSTAR)
    (rao,) = read_rao(write(content, "deck.rao"), section_modulus_m3=3)
    assert (count, "water_depth_m" in rao) == (1, False)
