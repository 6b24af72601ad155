"""A server's limits cover the calls that take a hull."""

import numpy as np
import pytest

from hullfatigue import Client, LimitExceededError
from hullfatigue_server.calls.caches import RecentCache
from tests.methods.hull.ships import barge, block, prism, wigley
from tests.servers import running_server

MANY = np.linspace(0.2, 2, 3000)
FINE_SECTION = [(8 * np.sin(angle), 9 * (1 - np.cos(angle))) for angle in np.linspace(0, np.pi / 2, 201)]


def on_barge(count):
    details = [{"x_m": x_m, "section_modulus_m3": 2} for x_m in np.linspace(10, 90, count)]
    request = {"design_life_years": 25, "scatter": "iacs-rec34-rev1", "sn_curve": "den-1990:D", "details": details}
    return request | {
        "hull": barge()["hull"],
        "conditions": {"fraction": 0.85, "speed_knots": 5, "loading": barge()["loading"]},
    }


@pytest.fixture(scope="module")
def strict():
    limits = ["--max-operations", 1e10, "--max-working-bytes", 2**25, "--max-response-values", 1e6]
    with running_server(*limits) as server, Client(server.address) as client:
        yield client


@pytest.mark.parametrize(
    ("limit", "method", "request_"),
    [
        ("max_working_bytes", "wave-loads", wigley(stations=250)),
        ("max_operations", "wave-loads", barge({"offsets": prism(FINE_SECTION[::2])})),
        ("max_operations", "wave-loads", barge(frequencies_rad_s=MANY, cuts_x_m=50)),
        ("max_response_values", "wave-loads", barge(cuts_x_m=np.linspace(0, 100, 500))),
        ("max_response_values", "wave-loads", barge(points={"x_m": np.linspace(0, 100, 500), "y_m": 0, "z_m": 0})),
        (
            "max_working_bytes",
            "wave-loads",
            barge(masses=block(np.zeros(5000), np.full(5000, 100), np.full(5000, 1.64), 4, 5)),
        ),
        ("max_working_bytes", "spectral", on_barge(5000)),
        ("max_section_points", "wave-loads", barge({"offsets": prism(FINE_SECTION)})),
        ("max_stations", "wave-loads", wigley(stations=2001)),
        ("max_rao_points", "wave-loads", barge(frequencies_rad_s=MANY, headings_deg=np.arange(360))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_large_request_is_refused_and_the_server_goes_on(strict, limit, method, request_):
    with pytest.raises(LimitExceededError, match=limit):
        strict.call(method, request_)
    assert strict.spectral(**on_barge(3)).damage.all()


def test_the_cache_drops_what_was_used_longest_ago():
    cache, built = RecentCache(max_bytes=3_500_000), []
    for key in "abcadabZa":
        cache.get(key, lambda key=key: built.append(key) or key, lambda value: 10**7 if value == "Z" else 10**6)
    assert ("".join(built), cache.size_bytes < 3_500_000) == ("abcdbZ", True)
