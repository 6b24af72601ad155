import re
from pathlib import Path

import grpc
import numpy as np
import pytest

from hullfatigue import Client, Connection, LimitExceededError
from hullfatigue._contract.descriptors import rpcs
from hullfatigue._transports.channels import health_status
from hullfatigue.v1.spectral_pb2 import SpectralRequest, SpectralResponse
from hullfatigue_server import _core
from hullfatigue_server.calls.caches import Cache, Cost
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import LimitError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import NO_LIMITS, Limits
from tests.methods.spectral.inputs import make_rao, make_request
from tests.servers import running_server
from tests.service.probes import WITH_METRICS, endless_request, metric, raw_call, request_bytes, wait_for

SOUND = request_bytes(make_request())
UNKNOWN_FIELD = b"\xf8\x3f\x01"  # number 1023


@pytest.fixture(scope="module")
def strict():
    sizes = ["--max-message-bytes", 2**20, "--max-entries", 5000, "--max-working-bytes", 2**25]
    with running_server(*sizes, "--max-response-values", 1e6, *WITH_METRICS) as server:
        yield server


def many_speeds(count):
    conditions = [{"fraction": 1 / count, "speed_knots": 5 + n / count, "rao": make_rao([1])} for n in range(count)]
    return make_request(conditions=conditions)


def many_curves(count):
    details = [{"sn_curve": {"segments": {"slope": 3, "log_a": 12 + n / count}}} for n in range(count)]
    return make_request(make_rao(np.ones(count)), details=details)


def large_breakdown():
    rao = make_rao([1], section_modulus_m3=np.ones(4000))
    rao["moments_knm_per_m"] = rao.pop("amplitudes_mpa_per_m")
    return make_request(rao, scatter="iacs-rec34-rev1", include_breakdown=True)


@pytest.mark.parametrize(
    ("limit", "request_"),
    [
        ("max_operations", endless_request()),
        ("max_response_values", large_breakdown()),
        ("max_working_bytes", many_speeds(120)),
        ("max_working_bytes", many_curves(60)),
        ("max_entries", make_request(details=[{}] * 5001)),
        ("max_headings", make_request(make_rao([1], headings=np.linspace(0, 359, 722)))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_request_past_a_limit_is_refused_with_its_name(strict, limit, request_):
    before = metric(strict, "rejections_total", reason=limit)
    with Client(strict.address) as client:
        with pytest.raises(LimitExceededError, match=f"the limit {limit} is"):
            client.spectral(**request_)
        assert client.spectral(**many_speeds(20)).damage > 0
    assert metric(strict, "rejections_total", reason=limit) == before + 1


def test_a_large_message_is_refused_with_the_limits_name(strict):
    with Client(strict.address) as client, pytest.raises(LimitExceededError, match="max_message_bytes"):
        client.spectral(**make_request(make_rao(np.ones(200))))
    wait_for(strict, "calls_in_flight", 0)


def test_a_compressed_message_is_not_unpacked(server):
    with raw_call(server, "spectral", SOUND, compression=grpc.Compression.Gzip) as call:
        assert call.code() == grpc.StatusCode.UNIMPLEMENTED


def with_unknown_field_in_the_rao():
    request = SpectralRequest.FromString(SOUND)
    request.conditions[0].rao[0].MergeFromString(UNKNOWN_FIELD)
    return request.SerializeToString()


@pytest.mark.parametrize(
    ("method", "messages", "problem"),
    [
        ("spectral", [SOUND[:-1]], "the bytes are not a hullfatigue.v1.SpectralRequest"),
        ("stream_spectral", [b"\xff" * 20], "the bytes are not a hullfatigue.v1.StreamSpectralRequest"),
        ("catalog", [b"\x0a\x01\xff"], "the bytes are not"),  # text that is not UTF-8
        ("catalog", [b"\x08\x01"], "field number 1 that CatalogRequest lacks here, or has with another type"),
        ("spectral", [SOUND + UNKNOWN_FIELD], "the request has a field number 1023 that SpectralRequest lacks"),
        ("spectral", [with_unknown_field_in_the_rao()], "conditions.rao: has a field number 1023 that Rao lacks"),
        ("spectral", [], "no request message"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bytes_that_are_not_understood_are_invalid(server, method, messages, problem):
    with raw_call(server, method, *messages) as call:
        assert (call.code(), problem in call.details()) == (grpc.StatusCode.INVALID_ARGUMENT, True)


def test_the_same_bytes_unspoilt_are_answered(server):
    with raw_call(server, "spectral", SOUND) as call:
        assert len(SpectralResponse.FromString(next(call)).damage.values) == 3


def test_a_cache_holds_no_more_than_its_bytes_and_a_call_answers_for_each_entry_once():
    built = []
    cache = Cache(built.append, lambda _: Cost(operations=1, most_bytes=2**30), max_bytes=2**32)
    for key in "abcabcda":
        cache.get(Call(_core.Execution(1), NO_LIMITS), key)
    assert built == list("abcda")
    call = Call(_core.Execution(1), Limits(max_working_bytes=2**31, max_operations=0))
    cache.get(call, "a")
    cache.get(call, "a")
    with pytest.raises(LimitError, match="max_working_bytes"):
        cache.get(call, "d")
    with pytest.raises(LimitError, match="max_operations"):
        cache.get(Call(_core.Execution(1), Limits(max_operations=0)), "e")


def test_a_long_list_counts_against_the_limits_before_it_is_read():
    request = Fields(SpectralRequest(details=[{}] * 2000), Call(_core.Execution(1), Limits(max_working_bytes=1e6)))
    with pytest.raises(LimitError, match="max_working_bytes"):
        request.children("details")


@pytest.mark.slow
def test_the_largest_response_in_plain_numbers_stays_within_the_stated_memory():
    edges = np.linspace(0, 100, 5641)
    request = {"stress_mpa": [0, 50, 10, 40], "range_edges_mpa": edges, "mean_edges_mpa": edges}

    def peak_bytes():
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status)[1])

    options = [("grpc.max_receive_message_length", -1)]
    with running_server() as server, grpc.insecure_channel(server.address, options) as channel:
        before = peak_bytes()
        call = channel.unary_unary(rpcs()["rainflow"].path).future(request_bytes(request, "rainflow"))
        while not call.done():
            assert health_status(Connection(server.address), server.address, 60) == "SERVING"
        assert len(call.result()) > 8 * 5640**2
        assert peak_bytes() - before < 1e9
