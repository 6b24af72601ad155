import pytest

from hullfatigue import read_scatter
from tests.files.forms import codes, every_form, refused, text

HS, PERIODS, COUNTS = [0.5, 1.5, 2.5], [5.5, 6.5, 7.5], [[1200, 30.5, 0], [400, 2500.5, 60], [0, 15, 7.25]]
MATRIX = [["Hs[m]/Tz[s]", *PERIODS], *([hs, *row] for hs, row in zip(HS, COUNTS, strict=True))]
LONG = [["hs_m", "tz_s", "count"]]
LONG += [[row[0], period, count] for row in MATRIX[1:] for period, count in zip(PERIODS, row[1:], strict=True) if count]
WITH_TOTALS = """\
Hs [m] / Tz [s],5.5,6.5,7.5,Sum
0.5,1200,30.5,0,1230.5
1.5,400,2500.5,60,2960.5
2.5,0,15,7.25,22.25
Total,1600,2546,67.25,4213.25
"""


def check(scatter):
    assert [scatter[key].tolist() for key in ("hs_m", "periods_s", "occurrences")] == [HS, PERIODS, COUNTS]
    assert scatter["period_type"] == "tz"


@every_form
@pytest.mark.parametrize("rows", [MATRIX, LONG], ids=["matrix", "long"])
def test_every_form(write, form, rows):
    check(read_scatter(write(form(rows))))


@pytest.mark.parametrize(
    "content",
    [
        WITH_TOTALS,
        WITH_TOTALS.replace("Sum", "").replace("Total", ""),
        WITH_TOTALS.replace(",", " ").replace("Sum", "Total"),
        text([MATRIX[0], *MATRIX[:0:-1]]),
        "Site,Latitude,Depth,Buoy\nNorth bank,40.5,32,46212\n" + text(MATRIX),
        "Hs (m)\\Tz,5-6,6 - 7,7\u20138\n0-1,1200,30.5,\n1-2,400,2500.5,60\n2 to 3,-,15,7.25\n",
        "Hs [m]/Tz,5-6 | 37.98%,6-7 | 60.43%,7-8 | 1.60%\n"
        "00-01 | 29.21%,1200,30.5,0\n1-2,400,2500.5,60\n2-3,0,15,7.25\n",
        text([["Tz [s] \\ Hs [m]", *HS], *zip(PERIODS, *COUNTS, strict=True)]),
        ",Tz (s)\n" + text([["Hs (m)", *PERIODS], *MATRIX[1:]]),
        'Hs in m\nHs/Tz,"[5,6)","[6,7)","[7,8)"\n' + text(MATRIX[1:]),
        text([*LONG, ["Total", "", 4213.25]]),
    ],
)
def test_layouts(write, content):
    check(read_scatter(write(content)))


def test_open_classes_are_as_wide_as_their_neighbours(write):
    notices = []
    scatter = read_scatter(write("Hs [m]/Tp,<6,6-8,8-10\n0-1,1,1,1\n1-2,1,1,1\n>2,1,1,1\n"), notices=notices)
    assert (scatter["hs_m"].tolist(), scatter["periods_s"].tolist()) == (HS, [5, 7, 9])
    assert codes(notices) == ["default-assumed"] * 2


@pytest.mark.parametrize(("label", "kind"), [("Tp", "tp"), ("Te", "t0m1"), ("Tm01", "tm01"), ("Tm02", "tz")])
def test_period_type(write, label, kind):
    assert read_scatter(write(f"Hs [m],{label},%\n1,8,100\n"))["period_type"] == kind


def test_a_key_overrides_a_wrong_label(write):
    notices = []
    scatter = read_scatter(
        write("hs,tm01,p\n10,8,1\n"), period_type="t0m1", hs_unit="ft", spectrum="jonswap", notices=notices
    )
    assert (scatter["period_type"], scatter["spectrum"], scatter["hs_m"].item()) == ("t0m1", "jonswap", 3.048)
    assert codes(notices) == ["label-overridden"]


@pytest.mark.parametrize(
    ("content", "code"), [("Hs/Tz,7,8\n1,2,3\n", "default-assumed"), ("Hs [m]/Tz,7,8\n1,20%,30%\n", "scatter-scaled")]
)
def test_notices(write, content, code):
    read_scatter(write(content), notices=(notices := []))
    assert codes(notices) == [code]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (WITH_TOTALS.replace("2960.5", "2690.5"), ["row 3, column 5", "sum to 2960.5"]),
        (WITH_TOTALS.replace("1600", "1700"), ["row 5, column 2", "sum to 1600"]),
        (WITH_TOTALS.replace("60,", "#REF!,"), ["row 3, column 4"]),
        (WITH_TOTALS.replace("400", "-400"), ["row 3, column 2"]),
        (WITH_TOTALS.replace("Tz", "Period"), ["period_type"]),
        (WITH_TOTALS.replace("Hs [m] / Tz [s]", ""), ["row_axis"]),
        (WITH_TOTALS.replace("Hs [m] / Tz [s]", "Tz / Hs [m]"), ["axes or unit"]),
        (WITH_TOTALS.replace("1.5,", "0.5,"), ["row 3", "twice"]),
        ("Hs [m]/Tz,7,8\n1-2,1,1\n02-Mar,1,1\n", ["row 3, column 1", "date"]),
        ("Hs [m]/Tz,7,8\n1-2,1,1\n1.5-3,1,1\n", ["overlaps"]),
        ("Hs [m]/Tz,7,8\n,8,9\n1,1,1\n", ["two rows of classes"]),
        ("Hs [m]/Tz\t7\t8\n1\t1.200\t865\n", ["row 2, column 2", "decimal_mark"]),
        ("Hs [m]/Tz,7,8\n1,0,0\n", ["no sea state"]),
        ("hs_m,tz_s,winter,summer\n1,7,1,2\n", ["`column`"]),
    ],
)
def test_refuses(write, content, words):
    with refused("table.csv", *words):
        read_scatter(write(content))


def test_probabilities_that_miss_the_whole_get_a_notice(write):
    notices = []
    read_scatter(write("Hs [m],Tz [s],probability\n1,5,0.1\n1,6,0.1\n2,5,0.1\n2,6,0.1\n"), notices=notices)
    assert codes(notices) == ["scatter-scaled"]


@pytest.mark.parametrize("content", ["Hs [m],Tz [s],cumulative\n1,5,0.1\n1,6,1\n", f"Exceedance\n{text(MATRIX)}"])
def test_a_cumulative_table_is_refused(write, content):
    with refused("each sea state alone"):
        read_scatter(write(content))


def test_a_corner_with_an_unknown_word_for_the_rows_is_not_turned_round(write):
    path = write(text(MATRIX).replace("Hs[m]", "Höhe [m]"))
    with refused("does not say what its rows are"):
        read_scatter(path)
    check(read_scatter(path, row_axis="hs", hs_unit="m"))


@pytest.mark.parametrize("word", ["All", "Σ"])
def test_other_words_for_totals(write, word):
    check(read_scatter(write(WITH_TOTALS.replace("Sum", word).replace("Total", word))))
