import hashlib
import json
import tomllib

import numpy as np
import pytest

from hullfatigue import read_case
from tests.files.forms import codes, refused, text
from tests.files.test_solvers import HYDROSTAR

SPECTRAL = """\
method = "spectral"
design_life_years = 25
scatter = "iacs-rec34-rev1"
sn_curve = "den-1990:D"

[[conditions]]
name = "Überführung"
fraction = 0.85
speed_knots = 0
rao = { file = "data/rao.csv" }
"""
CSR = """\
method = "csr-bc"
ship = { type = "bulk-carrier", length_m = 180 }
yield_stress_mpa = 235
notch_factor = 1.15
coating_factor = 1.05
thickness_mm = 20
[[conditions]]
name = "homogeneous"
fraction = 1
"""
TIME_DOMAIN = """\
method = "time-domain"
design_life_years = 20
sn_curve = { segments = [{ slope = 3, log_a = 12 }] }
[[records]]
probability = 1
"""


@pytest.fixture(autouse=True)
def rao(write):
    points = (
        [name, h, f / 10, 5] for name in ("deck", "side", "keel") for h in range(0, 360, 30) for f in range(2, 20)
    )
    return write("detail,heading_deg,frequency_rad_s,amplitude_mpa_per_m\n" + text(points), "data/rao.csv")


@pytest.fixture
def run(cli, write):
    def details(content):
        result = cli("run", write(content, "case.toml"), "--json")
        assert result.exit_code == 0, result.output
        return {detail["name"]: detail["damage"] for detail in json.loads(result.stdout)["details"]}

    return details


@pytest.mark.parametrize(
    "content",
    [
        SPECTRAL.encode("utf-8-sig"),
        SPECTRAL.encode("utf-16"),
        SPECTRAL.encode("cp1252"),
        SPECTRAL.replace("\n", "\r\n"),
        SPECTRAL.replace("Ü", "U\u0308"),
        SPECTRAL.replace('"data/rao.csv"', "'data\\rao.csv'"),
        "format_version = 1\n" + SPECTRAL,
        json.dumps(tomllib.loads(SPECTRAL)),
    ],
    ids=["bom", "utf-16", "cp1252", "crlf", "separate accent", "backslash", "version", "json"],
)
def test_every_form(write, content):
    case = read_case(write(content, "case.toml"))
    (condition,) = case.request["conditions"]
    assert (case.method, condition["name"], condition["fraction"]) == ("spectral", "Überführung", 0.85)
    assert condition["rao"][0]["detail_names"] == ["deck", "side", "keel"]
    assert "format_version" not in case.request


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("format_version = 2\n" + SPECTRAL, ["format_version 2", "upgrade"]),
        ('format_version = "one"\n' + SPECTRAL, ["`format_version`"]),
        (SPECTRAL.replace("0.85", "0,85"), ["line 8", "decimal point"]),
        (SPECTRAL.replace('"spectral"', "\u201cspectral\u201d"), ["line 1", "straight"]),
        (SPECTRAL.replace("data/", "data\\"), ["conditions[0].rao.file", "backslash"]),
        (SPECTRAL.replace("data/", ""), ["rao.csv", "cannot be read"]),
        (SPECTRAL.replace("data/rao.csv", "data"), ["not an ordinary file"]),
        (SPECTRAL.replace('"data/rao.csv"', "3"), ["conditions[0].rao.file"]),
        (SPECTRAL.replace('.csv"', '.csv", speed = 3'), ["did you mean 'speed_"]),
        (SPECTRAL.replace('"den-1990:D"', '{ file = "data/rao.csv" }'), ["sn_curve", "cannot come from a file"]),
        ('{"method": "spectral", "scf": 1, "scf": 2}', ["'scf' is given twice"]),
        ("", ["method", "required"]),
    ],
)
def test_refuses(write, content, words):
    with refused(*words):
        read_case(write(content, "case.toml"))


def test_files_are_listed_once_with_their_checksums(write, rao):
    path = write(SPECTRAL + SPECTRAL[SPECTRAL.index("[[") :], "case.toml")
    assert read_case(path).files == [(each, hashlib.sha256(each.read_bytes()).hexdigest()) for each in (path, rao)]


def test_run_shows_the_readers_notices(cli, write):
    write("Hs/Tz,7,8\n2,1,1\n", "sea.csv")
    scatter = '{ file = "sea.csv", spectrum = "bretschneider", spreading_exponent = 2 }'
    path = write(SPECTRAL.replace('"iacs-rec34-rev1"', scatter), "case.toml")
    assert "sea.csv: Hs has no unit" in cli("run", path).stdout
    assert json.loads(cli("run", path, "--json").stdout)["notices"][0]["message"].startswith("sea.csv: Hs has no unit")


def test_a_table_of_details_with_an_override(write, run):
    write("name,scf,thickness_mm\nkeel,1.1,\nside,1.2,\ndeck,1.3,\n", "details.csv")
    typed = run("scf = [1.3, 2, 1.1]\n" + SPECTRAL)
    assert run(SPECTRAL + '[[details]]\nname = "side"\nscf = 2\n[[details]]\nfile = "details.csv"\n') == typed
    assert len(set(typed.values())) == 3


def test_details_without_a_row_are_told(write):
    write("name,scf\nkeel,1.1\n", "details.csv")
    assert codes(read_case(write('details = { file = "details.csv" }\n' + SPECTRAL, "case.toml")).notices) == [
        "default-assumed"
    ]


def test_an_error_of_the_calculation_names_the_row(cli, write):
    write("name,scf\nkeel,1.1\n\nside,-1\n", "details.csv")
    result = cli("run", write('details = { file = "details.csv" }\n' + SPECTRAL, "case.toml"))
    assert result.exit_code == 2
    assert "details[1].scf" in result.stderr
    assert "details.csv, row 4" in result.stderr


def test_values_by_name_take_the_order_of_the_rao(write):
    write("Detail;Full [kPa];Ballast [kPa]\nkeel;3000;0\ndeck;1000;0\nside;-2000;0\n", "mean.csv")
    content = SPECTRAL.replace("spectral", "isclass") + 'mean_stress_mpa = { file = "mean.csv", column = "full" }'
    assert read_case(write(content, "case.toml")).request["conditions"][0]["mean_stress_mpa"].tolist() == [1, -2, 3]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("deck,1\nside,1\n", ["lacks 'keel'"]),
        ("deck,1\nside,1\nkeel,1\nmast,1\n", ["has 'mast'"]),
        ("deck,1\nside,1\nkel,1\n", ["did you mean 'keel'"]),
        ("deck,1\nside,1\ndeck,1\n", ["row 4", "row 2 too"]),
        ("deck,1\nside,\nkeel,1\n", ["row 3, column 2"]),
    ],
)
def test_names_must_be_the_details(write, rows, words):
    write("name,scf\n" + rows, "scf.csv")
    with refused("scf.csv", *words):
        read_case(write('scf = { file = "scf.csv" }\n' + SPECTRAL, "case.toml"))


def test_eight_stresses_a_detail(write, run):
    stresses = {"a": [140, 160, 290, -50, 47, 240, -159, 232], "b": [10, 90, 20, 30, 40, 50, 60, 70]}
    labels = ["H1", "H2", "F1", "F2", "R1", "R2", "P1", "P2"]
    write(text([["name", *labels[::-1]], *([name, *row[::-1]] for name, row in stresses.items())]), "loads.csv")
    reference = f'stresses_mpa = {{ file = "loads.csv", column = {labels} }}\n'
    override = '[[details]]\nname = "b"\nscf = 2\n'
    typed = run('detail_names = ["a", "b"]\n' + CSR + f"stresses_mpa = {list(stresses.values())}\n" + override)
    assert run(CSR + reference + override) == typed
    assert list(run(CSR + reference + override + '[[details]]\nname = "a"\n').items()) == list(typed.items())[::-1]


def test_a_table_without_names_must_say_where_its_details_are(write):
    write("1,2\n3,4\n", "loads.csv")
    reference = 'stresses_mpa = { file = "loads.csv", separator = ",", column = "*" }'
    with refused("details_in"):
        read_case(write(CSR + reference, "case.toml"))
    case = read_case(write(CSR + reference.replace(" }", ', details_in = "rows" }'), "case.toml"))
    assert case.request["conditions"][0]["stresses_mpa"].tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("reference", "names", "moduli"),
    [
        ('{ file = "s*.rao", section_modulus_m3 = { file = "z.csv" } }', ["s1", "s2"], [3, 4]),
        ('{ file = "s1.rao", section_modulus_m3 = { file = "z.csv" } }', ["s2", "s1"], [4, 3]),
        (
            '[{ file = "s2.rao", section_modulus_m3 = 5 }, { file = "s1.rao", section_modulus_m3 = 6 }]',
            ["s2", "s1"],
            [5, 6],
        ),
    ],
)
def test_section_moduli(write, reference, names, moduli):
    write(HYDROSTAR, "s1.rao")
    write(HYDROSTAR, "s2.rao")
    write("name,Section modulus [cm3]\ns2,4e6\ns1,3e6\n", "z.csv")
    case = read_case(write(SPECTRAL.replace('{ file = "data/rao.csv" }', reference), "case.toml"))
    (rao,) = case.request["conditions"][0]["rao"]
    assert (rao["detail_names"], rao["section_modulus_m3"].tolist()) == (names, moduli)


def test_records_take_their_duration_and_names_from_the_file(write):
    write("Time [ms],deck,side\n0,1,2\n500,3,4\n1000,5,6\n", "a.csv")
    write("t,side,deck\n0,2,1\n2,4,3\n", "b.csv")
    first = 'stress_mpa = { file = "a.csv", column = ["deck", "side"] }\n[[records]]\n'
    case = read_case(
        write(TIME_DOMAIN + first + 'stress_mpa = { file = "b.csv", column = "*", time_unit = "s" }', "c.toml")
    )
    assert case.request["detail_names"] == ["deck", "side"]
    records = [(record["duration_s"], record["stress_mpa"].tolist()) for record in case.request["records"]]
    assert records == [(1.5, [[1, 3, 5], [2, 4, 6]]), (4, [[1, 3], [2, 4]])]
    with refused("b.csv", "time_unit"):
        read_case(write(TIME_DOMAIN + 'stress_mpa = { file = "b.csv", column = 2 }', "c.toml"))


def test_a_record_from_a_file_gives_the_damage_of_its_cycles(write, run):
    samples = 2001  # 1000 cycles of 100 MPa
    write(
        text([["time_s", "stress_mpa"], *zip(np.arange(samples) * 5, np.resize([-50, 50], samples), strict=True)]),
        "a.csv",
    )
    (damage,) = run(TIME_DOMAIN + 'stress_mpa = { file = "a.csv" }').values()
    assert damage == pytest.approx(1000 * 100**3 / 1e12 * 20 * 365.25 * 86400 / (samples * 5))


def test_a_rule_method_wholly_from_tables(write, run):
    start = 'method = "dnv-plus"\nship = { type = "oil-tanker", length_m = 320 }\ndesign_life_years = 25\n'
    start += 'trade = "world-wide"\ncoating_life_years = 20\n'
    condition = (
        '[[conditions]]\nkind = "full-load"\nfraction = 0.8\nexternal_mpa = {}\ninternal_mpa = {}\nstatic_mpa = {}\n'
    )
    typed = start + 'details = [{ name = "a", scf = 0.9 }, { name = "b", scf = 1.4 }]\n'
    typed += condition.format([-105, 60], [16, 30], [-179, 50])
    filed = start + 'details = { file = "details.csv" }\n' + condition.format(*['{ file = "full.csv" }'] * 3)
    write("name,scf\na,0.9\nb,1.4\n", "details.csv")
    loads = "Hot spot,Static [MPa],Internal [MPa],External [MPa]\nb,50,30,60\na,-179,16,-105\n"
    write(loads, "full.csv")
    assert run(filed) == run(typed)
    write(loads + "c,1,1,1\n", "full.csv")
    with refused("full.csv", "has 'c'"):
        read_case(write(filed, "case.toml"))


def test_a_table_of_details_beside_an_rao_without_names_gets_a_notice(write, tmp_path):
    grid = {"frequencies_rad_s": [0.4, 0.6], "headings_deg": [0, 180]}
    np.savez(tmp_path / "data" / "rao.npz", **grid, amplitudes_mpa_per_m=np.ones((2, 2, 2)))
    write("name,scf\nA,1\nB,2\n", "details.csv")
    case = read_case(write(SPECTRAL.replace(".csv", ".npz") + '[[details]]\nfile = "details.csv"', "case.toml"))
    assert "the RAO has no names, and follows this table's rows" in case.notices[0]["message"]


def test_a_column_number_that_is_another_gauge_in_a_later_record_is_refused(write):
    for name, labels in (("a", "deck,side"), ("b", "side,deck")):
        write(f"time_s,{labels}\n0,1,2\n1,3,4\n", f"{name}.csv")
    records = 'stress_mpa = { file = "a.csv", column = 2 }\n[[records]]\nstress_mpa = { file = "b.csv", column = 2 }'
    with refused("b.csv", "'side' in column 2", "'deck'"):
        read_case(write(TIME_DOMAIN + records, "case.toml"))


@pytest.mark.parametrize(("last_step_s", "notices"), [(1 / 30, []), (1 / 22, ["time-uneven"])])
def test_a_drifting_time_step_gets_a_notice_and_a_rounded_one_none(write, last_step_s, notices):
    times_s = np.linspace(1 / 30, last_step_s, 500).cumsum().round(2)
    write(text([["time_s", "stress_mpa"], *([time_s, 1] for time_s in times_s)]), "a.csv")
    assert codes(read_case(write(TIME_DOMAIN + 'stress_mpa = { file = "a.csv" }', "case.toml")).notices) == notices
