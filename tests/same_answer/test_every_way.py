"""Every RPC gives the same bits, or a refusal, by every route and however its fields are given."""

import asyncio
import zlib

import numpy as np
import pytest

import hullfatigue
from hullfatigue import arrays
from hullfatigue._contract.descriptors import rpcs
from hullfatigue._requests import histories
from hullfatigue._transports.embedded import EmbeddedTransport
from hullfatigue._transports.remote import RemoteTransport
from hullfatigue.report.explanation import explain
from hullfatigue.results import Result
from tests.malformed.seeds import seeds
from tests.same_answer import ways

REFUSED = "refused"
# Every array lent, only those with several rows or a grid, and none.
SMALLEST_LOANS = (1, ways.COUNT + 1, 10**9)
MIXTURES = 3

SEEDS = [
    pytest.param(rpc, index, id=f"{name}-{index}")
    for name, rpc in rpcs().items()
    for index in range(len(seeds()[name]))
    if not rpc.streams
]


@pytest.fixture
def routes(client, remote, cluster, server, monkeypatch):
    """Each is called with a method and a request. Those that can split a request make the smallest batches."""
    monkeypatch.setattr(EmbeddedTransport, "batch_bytes", 1)
    monkeypatch.setattr(RemoteTransport, "batch_bytes", 1)

    def awaiting(address):
        async def call(method, request):
            async with hullfatigue.AsyncClient(address) as own:
                return await own.call(method, request, progress=lambda *_: None)

        return lambda *arguments: asyncio.run(call(*arguments))

    return {
        "embedded with progress": lambda *arguments: client.call(*arguments, progress=lambda *_: None),
        "remote": remote.call,
        "async embedded": awaiting(None),
        "async remote": awaiting(server.address),
        "Dask": cluster.call,
    }


def outcome(call, method, request):
    try:
        return call(method, request).to_dict()
    except hullfatigue.InvalidInputError:
        return REFUSED


def sound_request(rpc, index):
    """A seed that asks for all that it can, and is quick."""
    request = Result(seeds()[rpc.name][index]).to_dict()
    request |= {name: True for name in rpc.request_type.DESCRIPTOR.fields_by_name if name.startswith("include_")}
    request |= {"include_indices": False} if request.get("omit_cycles") else {}
    return request | ({"duration_s": 2000} if "duration_s" in request else {})


def variants(client, rpc, request, rng):
    """The request, with more details, and then with each field in each way: alone, and in random mixtures."""
    descriptor = rpc.request_type.DESCRIPTOR
    yield "as given", request, None
    if not any(ways.columns(request, descriptor)) or request.get("state"):
        return
    wide = ways.widened(request, descriptor, len(client.call(rpc.name, request).rows().names), rng)
    assert len(client.call(rpc.name, wide).rows().names) == ways.COUNT
    yield "widened", wide, None
    wide = ways.named(wide, descriptor)
    assert outcome(client.call, rpc.name, wide) is not REFUSED
    yield from ways.changes(wide, descriptor, rng)
    for _ in range(MIXTURES):
        mixed = wide
        for _ in range(6):
            changed = [change for _, change, _ in ways.changes(mixed, descriptor, rng)] or [mixed]
            choice = changed[rng.integers(len(changed))]
            mixed = mixed if outcome(client.call, rpc.name, choice) is REFUSED else choice
        yield "mixed", mixed, None


def assert_report_agrees(client, method, request, whole, detail):
    (explanation,) = explain(client, method, request, [detail])
    rows, own = whole.rows(), explanation.index
    for key, column in rows.figures.items():
        if key in explanation.rows.figures and len(column) == len(rows.names):
            np.testing.assert_array_equal(explanation.rows.figures[key][own], column[detail], key)
    for alone, among_all in zip(explanation.rows.others.get("trace", ()), rows.others.get("trace", ()), strict=False):
        if alone["symbol"] == among_all["symbol"] and alone["values"].ndim:
            np.testing.assert_array_equal(alone["values"][own], among_all["values"][detail], alone["symbol"])


@pytest.mark.slow
@pytest.mark.parametrize(("rpc", "index"), SEEDS)
def test_every_route_gives_the_same_bits(client, routes, monkeypatch, rpc, index):
    rng = np.random.default_rng([zlib.crc32(rpc.name.encode()), index])
    for turn, (way, request, equivalent) in enumerate(list(variants(client, rpc, sound_request(rpc, index), rng))):
        expected = outcome(client.call, rpc.name, request)
        for shift, (route, call) in enumerate(routes.items()):
            for smallest in SMALLEST_LOANS[:2] if route == "remote" else [SMALLEST_LOANS[(turn + shift) % 3]]:
                monkeypatch.setattr(arrays, "_SMALLEST_LOAN", smallest)
                np.testing.assert_equal(outcome(call, rpc.name, request), expected, f"{way}, {route}, {smallest}")
        if expected is REFUSED:
            continue
        monkeypatch.setattr(arrays, "_SMALLEST_LOAN", SMALLEST_LOANS[turn % 2])
        whole = client.call(rpc.name, request)
        if whole.rows().names:
            assert_report_agrees(client, rpc.name, request, whole, rng.integers(len(whole.rows().names)))
        if equivalent is not None and len(whole.rows().names) == ways.COUNT:
            np.testing.assert_equal(whole.rows().figures, client.call(rpc.name, equivalent).rows().figures, way)


@pytest.mark.parametrize("rpc", [rpc for rpc in rpcs().values() if rpc.streams], ids=lambda rpc: rpc.name)
@pytest.mark.parametrize("smallest", SMALLEST_LOANS)
def test_a_stream_gives_the_same_bits_embedded_and_remote(client, remote, monkeypatch, rpc, smallest):
    monkeypatch.setattr(arrays, "_SMALLEST_LOAN", smallest)
    for seed in seeds()[rpc.name]:
        (own,), (other,) = (each.stream(rpc.name, [Result(seed).to_dict()]) for each in (client, remote))
        np.testing.assert_equal(other.to_dict(), own.to_dict())


def test_a_history_in_tiny_pieces_gives_the_same_bits(client, routes, monkeypatch):
    monkeypatch.setattr(histories, "_LARGEST_WHOLE", 600)
    monkeypatch.setattr(histories, "_SHORTEST_PIECE", 8)
    monkeypatch.setattr(arrays, "_SMALLEST_LOAN", 1)
    request = sound_request(rpcs()["rainflow"], 0) | {"scf": [1.1, 1.4]}
    steps = []
    routes["remote"]("rainflow", request, progress=lambda *step: steps.append(step))
    assert len(steps) > 3
    for route, call in routes.items():
        np.testing.assert_equal(outcome(call, "rainflow", request), client.rainflow(**request).to_dict(), route)


def test_the_sweep_takes_every_way_and_really_splits(client, routes, monkeypatch):
    rpc, steps = rpcs()["isclass"], []
    accepted = {
        way: request
        for way, request, _ in variants(client, rpc, sound_request(rpc, 0), np.random.default_rng(0))
        if outcome(client.call, rpc.name, request) is not REFUSED
    }
    assert accepted.keys() >= {"per detail", "once for all", "by name", "reordered", "mixed"}
    monkeypatch.setattr(arrays, "_SMALLEST_LOAN", 1)
    routes["remote"](rpc.name, accepted["mixed"], progress=lambda *step: steps.append(step))
    assert [done for done, _ in steps] == [2, 4, 6, 7]
