"""Holds today's output to what a release promised, with the corrections listed in corrections.toml."""

import functools
import operator
import tomllib
from pathlib import Path

import pytest

CORRECTIONS = tomllib.loads(Path(__file__).with_name("corrections.toml").read_text())["correction"]


@pytest.fixture(autouse=True)
def corrected(request):
    given = getattr(request.node, "callspec", None) and request.node.callspec.params
    if not given or "promised" not in given:
        return
    release, command, promised = given["release"].name, given["line"], given["promised"]
    for correction in CORRECTIONS:
        if (correction["release"], correction["command"]) == (release, command):
            part = functools.reduce(operator.getitem, correction["place"], promised)
            assert correction["values"].keys() <= part.keys()
            part.update(correction["values"])
    # A promised notice must equal one of today's, key for key. Those of 0.1.0 had no severity; all are notes.
    for notice in promised.get("notices", ()) if release == "0.1.0" else ():
        notice.update({"severity": "note", "places": []} | notice)
