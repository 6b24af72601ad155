"""Every example and every Python block of the manual runs."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.toml")), ids=lambda path: path.name)
def test_an_example_gives_the_same_embedded_and_remote(cli, server, example):
    embedded, remote = cli("run", example, "--json"), cli("run", example, "--json", "--server", server.address)
    assert (embedded.exit_code, embedded.stderr) == (0, "")
    assert json.loads(embedded.stdout) == json.loads(remote.stdout)
    strict = cli("run", example, "--strict")
    assert (strict.exit_code, "hullfatigue" in strict.stdout, "Warning" in strict.stdout) == (0, True, False)


@pytest.mark.parametrize("page", list(filter(python_blocks, PAGES)), ids=lambda path: path.name)
def test_a_pages_python_runs(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {"__name__": "__main__"}
    for block in python_blocks(page):
        exec(compile(block, str(page), "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_a_pages_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_manual_explains_every_notice_code():
    sources = (path for folder in ("server", "python_client") for path in (ROOT / folder).rglob("*.py"))
    given = r'(?:\.note|\.warn\w*|notice|Kind)\(\s*"([a-z]+(?:-[a-z]+)*)",'
    codes = {code for path in sources for code in re.findall(given, path.read_text(encoding="utf-8"))}
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert len(codes) > 40
    assert {code for code in codes if f"`{code}`" not in manual} == set()
