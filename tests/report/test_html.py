import hashlib
import html
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

import hullfatigue
from tests.methods.spectral.inputs import HEADINGS, make_rao, make_request
from tests.programs import require

EXAMPLES = Path(__file__).parents[2] / "examples"
HOSTILE = '<img src="http://127.0.0.1:9/x" onerror="alert(1)"></td>$\\frac$ 船'
CAPTIONS = {
    "spectral": ["scatter diagram", "by heading", "S-N curve", "RAO by heading"],
    "isclass": ["scatter diagram", "by heading", "RAO by heading"],
    "springing": ["most damaging sea state", "RAO by heading"],
    "short-term": ["Response spectrum"],
    "rainflow": ["Rainflow matrix"],
    "time-domain": ["Damage by record"],
    "hull-girder-mode": ["Two-node mode"],
    "springing-screening": ["Springing indicator"],
    **{method: ["S-N curve"] for method in ("weibull", "abs-2017", "abs-1996", "dnv-plus", "csr-bc")},
}


def report_of(client, request, path):
    result = client.spectral(**request)
    hullfatigue.write_report(path, hullfatigue.Case("spectral", request), result, client)
    return result


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_every_method_has_a_report(cli, tmp_path, example):
    assert cli("run", example, "--report", tmp_path / "report.html").exit_code == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert hashlib.sha256(example.read_bytes()).hexdigest() in page
    assert f"hullfatigue {hullfatigue.__version__}" in page
    captions = " | ".join(re.findall(r"<figcaption>(.*?)<", page))
    assert [words for words in CAPTIONS.get(example.stem, ()) if words not in captions] == []


def test_the_reasons_are_those_of_the_worst_detail(either, tmp_path):
    full = make_rao([5, 60, 9], detail_names=["a", "b", "c"])
    ballast = make_rao([50, 1, 2], detail_names=["b", "c", "a"], headings=HEADINGS[:13])
    conditions = [{"fraction": 0.4, "speed_knots": 9, "rao": rao} for rao in (full, ballast)]
    request = make_request(conditions=conditions, scf=[1, 1.2, 1.3], details=[{"name": "c", "scf": 1.7}])
    result = report_of(either, request, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert re.findall(r"<h2>Detail (\w)", page) == ["b", "c", "a"]
    traced = [float(value) for value in re.findall(r"damage over the design life</td><td></td><td>(.*?)<", page)]
    np.testing.assert_allclose(traced, result.damage[[1, 2, 0]], 1e-4)


def test_a_details_trace_has_only_the_steps_that_it_takes(cli, tmp_path):
    cli("run", EXAMPLES / "abs-2017.toml", "--report", tmp_path / "report.html")
    butt_weld, insert_joint = (tmp_path / "report.html").read_text(encoding="utf-8").split("<h2>Detail ")[1:3]
    assert ["<td>K_t<" in butt_weld, "<td>K_t<" in insert_joint, "<td>K_s1<" in insert_joint] == [False, True, False]


def test_a_hundred_thousand_details_stay_under_5_mb(client, tmp_path):
    stress = make_rao([20], headings=HEADINGS[:13])
    moments = {"amplitudes_mpa_per_m": None, "moments_knm_per_m": 1e3 * stress["amplitudes_mpa_per_m"]}
    sections = {
        "section_modulus_m3": np.geomspace(10, 0.1, 100_000),
        "detail_names": [f"hs{i}" for i in range(100_000)],
    }
    report_of(client, make_request(stress | moments | sections), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert len(page.encode()) < 5e6
    assert "Detail hs99999" in page
    assert "All 100,000 details" in page


def test_chromium_shows_it_with_no_error_and_no_request(client, tmp_path):
    rao = make_rao(detail_names=[HOSTILE, "b", "c"], headings=HEADINGS[:13])
    conditions = [{"name": name, "fraction": 0.4, "speed_knots": 9, "rao": rao} for name in (HOSTILE, "_ballast")]
    report_of(client, make_request(conditions=conditions), path := tmp_path / "report.html")
    assert html.escape("<img src=") in path.read_text(encoding="utf-8")
    require("chromium")
    events = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, events.append)
        page.on("request", lambda sent: sent.url.startswith("data:") or events.append(sent.url))
        page.goto(path.as_uri())
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        assert HOSTILE in page.inner_text("table.figures")
        assert page.pdf().startswith(b"%PDF")
    assert events == [path.as_uri()]
    assert len(widths) > 5
    assert all(widths)


def test_the_rao_shown_is_that_of_the_speed_used(cli, tmp_path):
    assert cli("run", EXAMPLES / "simulate.toml", "--report", tmp_path / "report.html").exit_code == 0
    assert "before the SCF: rao, 24 knots<" in (tmp_path / "report.html").read_text(encoding="utf-8")
