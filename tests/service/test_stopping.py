import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from queue import SimpleQueue

import grpc
import numpy as np
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc

from hullfatigue import Client, Connection, ServerError
from tests.methods.spectral.inputs import make_rao, make_request
from tests.servers import eventually, running_server
from tests.service.probes import ENDLESS_OPERATIONS, WITH_METRICS, endless_request, raw_call, request_bytes, wait_for


def test_sigterm_reports_not_serving_finishes_the_calls_in_flight_and_exits_0(cli):
    flags = ["--health-listen", "127.0.0.1:0", "--drain-s", 600, "--grace-s", 600]
    with (
        running_server(*flags) as server,
        Client(Connection(server.address, retry_s=0)) as client,
        grpc.insecure_channel(server.address) as channel,
    ):
        watch = health_pb2_grpc.HealthStub(channel).Watch(health_pb2.HealthCheckRequest())
        assert next(watch).status == health_pb2.HealthCheckResponse.SERVING
        batches = SimpleQueue()
        results = client.stream_spectral(iter(batches.get, None))
        batches.put({"batch": make_request()})
        first = next(results)

        server.process.terminate()
        assert next(watch).status == health_pb2.HealthCheckResponse.NOT_SERVING
        assert client.catalog().scatters
        server.process.terminate()  # ends the drain
        assert not list(watch)
        probe = cli("health", "--server", server.listener("health"))
        assert (probe.exit_code, probe.stdout.split()[-1]) == (1, "NOT_SERVING")
        with Client(Connection(server.address, retry_s=0)) as late, pytest.raises(ServerError, match="UNAVAILABLE"):
            late.catalog()

        batches.put({"batch": make_request()})
        batches.put(None)
        assert [result.batch.damage.tolist() for result in results] == [first.batch.damage.tolist()]
        assert server.process.wait(60) == 0
        assert server.events()[-1]["message"] == "stopped"


def test_a_call_that_outlasts_the_grace_period_is_cancelled():
    with (
        running_server("--grace-s", 0.1, *ENDLESS_OPERATIONS, *WITH_METRICS) as server,
        raw_call(server, "spectral", request_bytes(endless_request())) as call,
    ):
        wait_for(server, "bulk_calls_in_flight", 1)
        server.process.send_signal(signal.SIGINT)
        assert (server.process.wait(60), call.code()) == (0, grpc.StatusCode.UNAVAILABLE)


def test_no_call_fails_when_one_of_three_replicas_is_killed_and_all_are_restarted(client):
    requests = [make_request(scf=1.1), make_request(scf=1.2), make_request(make_rao(np.linspace(1, 30, 700)))]
    stop, answered = threading.Event(), [0] * len(requests)

    def keep_calling(number):
        expected = client.spectral(**requests[number]).damage.tolist()
        while not stop.wait(0.05 if number == 2 else 0.005):
            assert shared.spectral(**requests[number]).damage.tolist() == expected
            answered[number] += 1

    with ExitStack() as stack:
        replicas = [stack.enter_context(running_server("--log-level", "debug")) for _ in range(3)]
        shared = stack.enter_context(Client(Connection([replica.address for replica in replicas], retry_s=60)))
        pool = stack.enter_context(ThreadPoolExecutor())
        stack.callback(stop.set)
        callers = [pool.submit(keep_calling, number) for number in range(len(requests))]

        def wait_until_used(replica):
            eventually(lambda: len(replica.events(code="OK")) > 5 or any(caller.done() for caller in callers))

        for replica, ending in zip(replicas, [signal.SIGKILL, signal.SIGTERM, signal.SIGTERM], strict=True):
            wait_until_used(replica)
            replica.process.send_signal(ending)
            assert replica.process.wait(60) == (0 if ending == signal.SIGTERM else -ending)
            again = stack.enter_context(running_server("--log-level", "debug", listen=replica.address))
            stack.callback(stop.set)
            wait_until_used(again)
        stop.set()
        for caller in callers:
            caller.result()
    assert all(answered)


def test_a_call_waits_for_a_server_that_is_starting_but_not_beyond_its_deadline(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    patient = Connection("unix:socket", retry_s=600)
    with Client(patient, timeout_s=0.1) as client, pytest.raises(ServerError, match=r"UNAVAILABLE|DEADLINE_EXCEEDED"):
        client.catalog()
    with ThreadPoolExecutor() as pool, Client(patient) as client:
        unary = pool.submit(client.catalog)
        stream = pool.submit(list, client.stream_spectral([{"batch": make_request()}]))
        with running_server(listen="unix:socket"):
            assert unary.result().scatters
            assert len(stream.result()) == 1


def test_a_stream_whose_server_dies_never_looks_complete():
    batches = SimpleQueue()
    batches.put({"batch": make_request()})
    with running_server() as server, Client(server.address) as client:
        results = client.stream_spectral(iter(batches.get, None))
        assert next(results).batch.damage.all()
        server.process.kill()
        with pytest.raises(ServerError, match="UNAVAILABLE"):
            next(results)
    batches.put(None)


def test_a_hangup_stops_it_in_good_order():
    code = "import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL); from hullfatigue.cli import main; main()"
    with running_server(program=[sys.executable, "-c", code]) as server:
        server.process.send_signal(signal.SIGHUP)
        assert server.process.wait(60) == 0
