import pytest

from hullfatigue import read_details
from hullfatigue._contract.descriptors import ARRAY, enum_numbers, find_rpc, rpcs
from hullfatigue._requests.keywords import fill
from tests.files.forms import codes, every_form, refused, text

ROWS = [
    ["name", "scf", "thickness_mm", "sn_curve", "mean_stress_mpa"],
    ["deck", 1.25, 22, "den-1990:D", -40.5],
    ["007", 1.5, 30.5, "den-1990:E", 0],
    ["hatch", 2.125, 45, "den-1990:D", 10],
]
METHODS = [
    name for name, rpc in rpcs().items() if not rpc.streams and "details" in rpc.request_type.DESCRIPTOR.fields_by_name
]


@every_form
def test_every_form(write, form):
    assert read_details(write(form(ROWS))) == [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]


def test_labels_as_people_write_them(write):
    path = write('Hot spot,SCF [-],Thickness (cm),S-N curve,Joint,Remark\n"#1, aft",,2.5,den-1990:D,Free edge,new\n')
    entries = read_details(path, thickness_exponent=0.2, notices=(notices := []))
    expected = {"name": "#1, aft", "thickness_mm": 25, "sn_curve": "den-1990:D", "joint": "free-edge"}
    assert (entries, codes(notices)) == ([expected | {"thickness_exponent": 0.2}], ["input-unused"])


@pytest.mark.parametrize(
    ("labels", "cells"),
    [
        ("stress_ranges_mpa.2,stress_ranges_mpa.1,stress_ranges_mpa.3,stress_ranges_mpa.4", "105,150,80,120"),
        ("stress_ranges_mpa[0],stress_ranges_mpa[1],stress_ranges_mpa[2],stress_ranges_mpa[3]", "150,105,80,120"),
        ("Stress ranges [kPa]", "150e3 105e3 80e3 120e3"),
    ],
)
def test_short_arrays(write, labels, cells):
    (entry,) = read_details(write(f"name,{labels}\na,{cells}\n"), "abs-2017")
    assert entry["stress_ranges_mpa"] == [150, 105, 80, 120]


def test_nested_fields(write):
    path = write("name,hatch_corner.hatch_width_mm,sn_curve.segments.1.slope,sn_curve.segments.1.log_a\na,900,3,12\n")
    (entry,) = read_details(path, "abs-2017")
    assert entry["hatch_corner"] == {"hatch_width_mm": 900}
    assert entry["sn_curve"] == {"segments": [{"slope": 3, "log_a": 12}]}


def cells_for(descriptor, prefix=""):
    for field in descriptor.fields:
        if field.message_type not in (None, ARRAY) and field.message_type.name != "SnCurve":
            yield from cells_for(field.message_type, f"{prefix}{field.name}.{'1.' * field.is_repeated}")
        elif field.enum_type:
            yield prefix + field.name, next(iter(enum_numbers(field.enum_type)))
        else:
            yield prefix + field.name, "TRUE" if field.type == field.TYPE_BOOL else "2"


@pytest.mark.parametrize("method", METHODS)
def test_a_table_fills_every_field_of_every_method(write, method):
    request = find_rpc(method).request_type()
    descriptor = request.DESCRIPTOR.fields_by_name["details"].message_type
    fill(request, {"details": read_details(write(text(zip(*cells_for(descriptor), strict=True))), method)}, None)
    assert {field.name for field, _ in request.details[0].ListFields()} == set(descriptor.fields_by_name)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,thickness\na,20\n", ["no unit", "thickness_mm"]),
        ("name,thickness [MPa]\na,20\n", ["'MPa'"]),
        ("name,thicknes_mm\na,20\n", ["did you mean 'thickness_mm'", "ignore_columns"]),
        ("name,scf,SCF\na,1,2\n", ["both give scf"]),
        ("name,scf\na,1\na,2\n", ["row 3", "row 2 too"]),
        ("name,scf\na,1\n,2\n", ["row 3, column 1", "empty"]),
        ("name,scf\na,#N/A\n", ["row 2, column 2"]),
        ("name,joint\na,glued\n", ["row 2, column 2", "welded"]),
        ("name,stress_ranges_mpa.1,stress_ranges_mpa.2\na,,5\n", ["row 2", "stress_ranges_mpa.1"]),
        ("a,1.2\nb,1.3\n", ["no header"]),
    ],
)
def test_refuses(write, content, words):
    with refused(*words):
        read_details(write(content), "abs-2017")


def test_a_row_that_looks_like_a_comment_is_not_dropped_silently(write):
    assert len(read_details(write("name,scf\na,1\n#2,1.5\n"), notices=(notices := []))) == 1
    assert codes(notices) == ["rows-left-out"]


def test_columns_can_be_ignored(write):
    assert read_details(write("name,scf,scf_old\na,1,2\n"), ignore_columns="scf_old") == [{"name": "a", "scf": 1}]


def test_an_empty_scf_among_others_gets_a_notice(write):
    notices = []
    assert read_details(write("name,scf\nA,1.5\nB,\n"), notices=notices) == [{"name": "A", "scf": 1.5}, {"name": "B"}]
    assert "`scf` is empty in 1 of the rows, such as row 3" in notices[0]["message"]


def test_a_table_of_which_only_the_names_are_understood_is_refused(write):
    path = write("name,Kg\nA,1.5\n")
    with refused("nothing but names", "'Kg'", "`labels`"):
        read_details(path)
    assert read_details(path, labels={"Kg": "scf"}) == [{"name": "A", "scf": 1.5}]


def test_names_may_be_under_id(write):
    assert read_details(write("ID,scf\ndeck,1.2\n")) == [{"name": "deck", "scf": 1.2}]
    assert read_details(write("ID,name,scf\n7,deck,1.2\n"), notices=[]) == [{"name": "deck", "scf": 1.2}]


@pytest.mark.parametrize("last", ["\nHatch corner,1.5,", "Std bracket,1.5,", "\nHatch corner,,den-1990:F"])
def test_a_detail_is_never_a_footer(write, last):
    path = write(f"name,scf,sn_curve\n101,1.2,\n102,1.3,\n103,1.4,\n{last}\n\nChecked by: AB\n")
    assert [detail["name"] for detail in read_details(path, notices=[])][2:] == ["103", last.strip().split(",")[0]]
