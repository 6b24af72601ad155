from contextlib import ExitStack

import grpc
import numpy as np
import pytest

from hullfatigue import Client, Connection, LimitExceededError, ServerError
from hullfatigue._transports.channels import health_status
from hullfatigue.v1.spectral_pb2 import SpectralRequest
from hullfatigue_server import _core
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.limits import NO_LIMITS
from tests.methods.spectral.inputs import make_rao, make_request
from tests.servers import running_server
from tests.service.probes import (
    ENDLESS_OPERATIONS,
    WITH_METRICS,
    endless_request,
    metric,
    raw_call,
    request_bytes,
    wait_for,
)

ENDLESS = request_bytes(endless_request())


def simulation(duration_s):
    spectrum = {"frequencies_rad_s": np.linspace(1, 10, 50), "stress_spectrum_mpa2_s": np.full(50, 100)}
    return spectrum | {"sn_curve": "den-1990:D", "duration_s": duration_s}


@pytest.fixture(scope="module")
def small_server():
    sizes = ["--max-calls", 4, "--bulk-lanes", 1, "--max-held-bytes", 3 * 2**19]
    with running_server(*sizes, *ENDLESS_OPERATIONS, *WITH_METRICS) as server:
        yield server


@pytest.fixture
def small(small_server):
    yield small_server
    wait_for(small_server, "calls_in_flight", 0)
    assert metric(small_server, "bulk_calls_in_flight") == 0


def test_overload_is_refused_while_health_answers_and_other_replicas_serve(small, server):
    with ExitStack() as calls, Client(small.address) as client, Client([small.address, server.address]) as both:
        for _ in range(4):
            calls.enter_context(raw_call(small, "spectral", stay_open=True))
        wait_for(small, "calls_in_flight", 4)
        with pytest.raises(LimitExceededError, match=r"overloaded.*max_calls"):
            client.catalog()
        assert health_status(Connection(small.address), small.address, 60) == "SERVING"
        assert both.catalog().scatters
        calls.close()
        wait_for(small, "calls_in_flight", 0)
        assert client.catalog().scatters


def test_streams_leave_room_for_small_calls(small):
    with ExitStack() as calls, Client(small.address) as client:
        streams = [calls.enter_context(raw_call(small, "stream_spectral", stay_open=True)) for _ in range(2)]
        wait_for(small, "calls_in_flight", 2)
        with pytest.raises(LimitExceededError, match="2 streams and bulk calls"):
            list(client.stream_spectral([]))
        assert client.spectral(**make_request()).damage.all()
        assert all(stream.is_active() for stream in streams)


def test_long_calls_queue_and_other_calls_pass_them(small):
    medium = make_request(make_rao(np.ones(100)))
    with Client(small.address, timeout_s=60) as client, raw_call(small, "spectral", ENDLESS) as running:
        wait_for(small, "bulk_calls_in_flight", 1)
        with pytest.raises(LimitExceededError, match="max_held_bytes"):
            client.spectral(**make_request(make_rao(np.ones(250))))
        with raw_call(small, "simulate", request_bytes(simulation(1e7), "simulate")) as waiting:
            wait_for(small, "bulk_calls_in_flight", 2)
            assert client.spectral(**make_request()).damage.all()
            assert client.spectral(**medium).damage.all()
            assert metric(small, "bulk_calls_in_flight") == 2
            running.cancel()
            assert next(waiting)


@pytest.mark.parametrize(("method", "count"), [("simulate", 2), ("simulate", 32), ("stream_spectral", 32)])
def test_ordinary_calls_go_on_beside_long_calls_and_idle_streams(method, count):
    messages = [request_bytes(simulation(1e9 / 8), method)] if method == "simulate" else []
    with running_server(*WITH_METRICS) as server, ExitStack() as calls, Client(server.address, timeout_s=60) as client:
        others = [calls.enter_context(raw_call(server, method, *messages, stay_open=True)) for _ in range(count)]
        wait_for(server, "bulk_calls_in_flight" if messages else "calls_in_flight", count)
        for details in (100, 1000):
            assert client.spectral(**make_request(make_rao(np.ones(details)))).damage.size == details
        assert all(call.is_active() for call in others)


def test_a_deadline_ends_a_calculation_and_the_wait_for_a_lane(small):
    before = metric(small, "calls_total", code="DEADLINE_EXCEEDED")

    def time_out():
        with Client(small.address, timeout_s=0.5) as client, pytest.raises(ServerError, match="DEADLINE_EXCEEDED"):
            client.spectral(**endless_request())

    with raw_call(small, "spectral", ENDLESS):
        wait_for(small, "bulk_calls_in_flight", 1)
        time_out()
        wait_for(small, "calls_in_flight", 1)
    time_out()
    wait_for(small, "calls_total", before + 2, code="DEADLINE_EXCEEDED")


def test_the_deadline_of_a_stream_is_for_each_response(small):
    with Client(small.address, timeout_s=0.3) as client, pytest.raises(ServerError, match="no response within"):
        list(client.stream_spectral([{"batch": endless_request()}]))


def test_a_loop_over_many_details_sees_cancellation():
    call = Call(_core.Execution(1), NO_LIMITS)
    details = DetailTable.listed(Fields(SpectralRequest(details=[{}] * 100), call))
    assert not details.giving("scf")
    call.execution.cancel()
    with pytest.raises(_core.CancelledError):
        details.giving("scf")


def test_idle_calls_are_ended_but_not_a_busy_one():
    with running_server("--max-idle-s", 0.2, *ENDLESS_OPERATIONS, *WITH_METRICS) as server, ExitStack() as calls:
        busy = calls.enter_context(
            raw_call(server, "stream_spectral", request_bytes({"batch": endless_request()}, "stream_spectral"))
        )
        wait_for(server, "bulk_calls_in_flight", 1)
        large = request_bytes(
            {"batch": make_request(make_rao(np.ones(500)), include_breakdown=True)}, "stream_spectral"
        )
        with grpc.insecure_channel(server.address, [("grpc.http2.bdp_probe", 0)]) as channel:
            unread = channel.stream_stream("/hullfatigue.v1.SpectralService/StreamSpectral")(iter([large] * 50))
            silent = calls.enter_context(raw_call(server, "stream_spectral", stay_open=True))
            unsent = calls.enter_context(raw_call(server, "spectral", stay_open=True))
            assert (silent.code(), "max_idle_s" in silent.details()) == (grpc.StatusCode.RESOURCE_EXHAUSTED, True)
            assert unsent.code() == grpc.StatusCode.CANCELLED
            wait_for(server, "rejections_total", 3, reason="max_idle_s")
            wait_for(server, "calls_in_flight", 1)
            unread.cancel()
        assert busy.is_active()
