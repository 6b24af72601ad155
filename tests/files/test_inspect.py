import json

import pytest

from tests.files import test_details, test_rao, test_scatter, test_series
from tests.files.forms import text
from tests.files.test_solvers import HYDROSTAR, pdstrip


@pytest.mark.parametrize(
    ("content", "options", "kind", "key", "line"),
    [
        (text(test_rao.LONG), [], "rao", "amplitudes_mpa_per_m", "2 x 3 x 4 values, 0 to 2302.88"),
        (text(test_rao.MATRIX), ["--read", "unit=kPa"], "rao", "frequencies_rad_s", "0.25, 0.5, 1.25, 2"),
        (HYDROSTAR, [], "rao", "water_depth_m", "30"),
        (pdstrip(), [], "rao", "rao[1].detail_names", "x=-12.5, x=12.5"),
        (text(test_scatter.MATRIX), [], "scatter", "periods_s", "5.5, 6.5, 7.5"),
        (text(test_scatter.LONG), [], "scatter", "period_type", "tz"),
        (text(test_series.ROWS), [], "series", "column 1 (time)", "2.5 s"),
        ("t,M [kNm]\n0,1\n1,\n2,3\n", [], "series", "column 2 'M [kNm]'", "1 to 3 kNm, 1 missing"),
        (text(test_details.ROWS), [], "details", "details.scf", "1.25, 1.5, 2.125"),
        ('method = "spectral"\nscf = 2', ["--as", "case"], "case", "scf", "2"),
    ],
    ids=range(10),
)
def test_tells_the_kind_and_contents(cli, write, content, options, kind, key, line):
    found = json.loads(cli("inspect", write(content), "--json", *options).stdout)
    assert (found["kind"], found["contents"][key]) == (kind, line)


def test_the_table_has_the_format_and_notices(cli, write):
    printed = cli("inspect", write("Hs/Tz;7,5;8,5\n1,5;2;3\n")).stdout
    assert "semicolons, decimal comma" in printed
    assert "Note default-assumed" in printed


def test_names_cannot_steer_the_terminal(cli, write):
    assert r"\x1b[31m[bold]" in cli("inspect", write("name,scf\n\x1b[31m[bold],1\n")).stdout


def test_a_refusal(cli, write):
    result = cli("inspect", write(HYDROSTAR.replace("INTERNALLOAD", "Motion")))
    assert (result.exit_code, "motion" in result.stderr) == (2, True)


@pytest.mark.parametrize("content", [',a,b\n,1,2\n""\n' + ",3,4\n" * 5, "HBM_CATMAN_DATAFILE_40\t1\n"])
def test_odd_tables_raise_nothing_but_a_refusal(cli, write, content):
    assert cli("inspect", write(content)).exit_code in (0, 2)
