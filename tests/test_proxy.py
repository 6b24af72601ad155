"""deploy/haproxy.cfg, unchanged, in front of real replicas. Each has a loopback address of its own."""

import http.client
import os
import re
import socket
import subprocess
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import numpy as np
import pytest

import hullfatigue
from benchmarks import ships
from tests.name_server import running_name_server
from tests.programs import require, succeed, unavailable
from tests.servers import running_server

pytestmark = pytest.mark.slow

CONFIGURATION = Path(__file__).parents[1] / "deploy/haproxy.cfg"
HOSTS = ["127.0.0.2", "127.0.0.3", "127.0.0.4"]
TOKEN = "a-token-made-up-for-this-test"


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Deployment:
    def __init__(self, stack, **proxy_settings):
        require("haproxy")
        try:
            socket.create_server((HOSTS[0], 0)).close()
        except OSError:
            unavailable(f"{HOSTS[0]} is not a loopback address here")
        self._stack, self._port, self._listed, self.replicas = stack, 0, [], {}
        self.start_replica(HOSTS[0])
        # HAProxy inherits sockets that are already bound, so that no other program can take their ports.
        calls, metrics = (stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(2))
        self.address, self._metrics_address = "{}:{}".format(*calls.getsockname()), metrics.getsockname()
        settings = proxy_settings | {
            "PROXY_LISTEN": f"fd@{calls.fileno()}",
            "PROXY_METRICS_LISTEN": f"fd@{metrics.fileno()}",
            "PROXY_NAMESERVER": stack.enter_context(running_name_server(self._listed)),
            "REPLICAS": f"replica.test:{self._port}",
        }
        command, sockets = ["haproxy", "-dW", "-f", CONFIGURATION], [calls.fileno(), metrics.fileno()]
        proxy = stack.enter_context(subprocess.Popen(command, env=os.environ | settings, pass_fds=sockets))
        stack.callback(proxy.kill)
        self.wait_for_healthy(1)

    def start_replica(self, host):
        env = os.environ | {"HULLFATIGUE_TOKEN": TOKEN}
        replica = self._stack.enter_context(running_server("--drain-s", "100", listen=f"{host}:{self._port}", env=env))
        self._port = replica.address.rpartition(":")[2]
        self.replicas[host] = replica.process
        self._listed[:] = self.replicas

    def _metric(self, name, labels=""):
        with closing(http.client.HTTPConnection(*self._metrics_address, timeout=30)) as connection:
            connection.request("GET", "/metrics?scope=server")
            text = connection.getresponse().read().decode()
        found = re.findall(rf'^haproxy_server_{name}{{.*server="(\w+)"{labels}}} (\d+)$', text, re.MULTILINE)
        return Counter({replica: int(value) for replica, value in found})

    def calls_by_replica(self):
        return self._metric("sessions_total")

    def wait_for_healthy(self, count):
        # Both, since a replica that DNS has just listed is up before its first check, and stays up after one failure.
        states = {"status": ',state="UP"', "check_status": ',state="L7OK"'}
        wait_until(lambda: all(self._metric(*state).total() == count for state in states.items()))

    def client(self, **settings):
        return hullfatigue.Client(hullfatigue.Connection(self.address, **{"token": TOKEN} | settings))


@pytest.fixture
def deployment():
    with ExitStack() as stack:
        yield Deployment(stack)


def request(details, seed=1):
    rao = {
        "frequencies_rad_s": ships.FREQUENCIES_RAD_S,
        "headings_deg": ships.HEADINGS_DEG,
        "amplitudes_mpa_per_m": ships.stress_raos(details, seed),
    }
    conditions = {"fraction": 0.85, "speed_knots": 15, "rao": rao}
    return {"design_life_years": 25, "scatter": "iacs-rec34-rev1", "sn_curve": "den-1990:D", "conditions": conditions}


@contextmanager
def under_load(remote, embedded):
    """Callers on one connection. A call that fails, or gives other bits than the embedded engine, fails the test."""
    enough = threading.Event()

    def call_until_enough(details):
        asked = request(details, seed=details)
        expected = embedded.spectral(**asked).damage
        for _ in range(20_000):
            np.testing.assert_array_equal(remote.spectral(**asked).damage, expected)
            if enough.wait(0.01):
                return
        pytest.fail("the load ran out before the test ended")

    with ThreadPoolExecutor(4) as pool:
        # The larger two do not fit HAProxy's buffer, so only the client can send them again.
        callers = [pool.submit(call_until_enough, details) for details in (1, 2, 10, 100)]
        try:
            yield
        finally:
            enough.set()
            for caller in callers:
                caller.result()


def test_no_call_fails_while_replicas_are_added_killed_and_restarted(deployment, client):
    def wait_until_all_three_work():
        deployment.wait_for_healthy(3)
        before = deployment.calls_by_replica()
        wait_until(lambda: sum(calls >= 5 for calls in (deployment.calls_by_replica() - before).values()) == 3)

    with deployment.client() as remote, under_load(remote, client):
        for host in HOSTS[1:]:
            deployment.start_replica(host)
        wait_until_all_three_work()

        deployment.replicas[HOSTS[1]].kill()
        deployment.wait_for_healthy(2)
        deployment.start_replica(HOSTS[1])
        wait_until_all_three_work()

        for host in HOSTS:
            replica = deployment.replicas[host]
            replica.terminate()
            # It still takes connections while it drains, so only gRPC's health check can tell the proxy.
            deployment.wait_for_healthy(2)
            assert replica.poll() is None
            replica.terminate()  # ends the drain
            assert replica.wait(60) == 0
            deployment.start_replica(host)
            wait_until_all_three_work()


def test_large_messages_streams_and_refusals_pass_through_over_tls(client, tmp_path):
    require("openssl")
    certificate = tmp_path / "proxy.pem"  # HAProxy finds its key in proxy.pem.key
    new_key = ["-newkey", "rsa:2048", "-nodes", "-keyout", f"{certificate}.key"]
    names = ["-subj", "/CN=proxy", "-addext", "subjectAltName=IP:127.0.0.1"]
    succeed("openssl", "req", "-x509", *new_key, *names, "-out", certificate)

    with ExitStack() as stack:
        deployment = Deployment(stack, PROXY_TLS_PEM=str(certificate))
        remote = stack.enter_context(deployment.client(server_ca=certificate))
        asked = request(1500)  # 10 MB
        expected = client.spectral(**asked).damage

        np.testing.assert_array_equal(remote.spectral(**asked).damage, expected)
        streamed = [response.batch.damage for response in remote.stream_spectral([{"batch": asked}] * 2)]
        np.testing.assert_array_equal(streamed, [expected] * 2)
        with pytest.raises(hullfatigue.InvalidInputError) as refusal:
            remote.spectral(**request(1) | {"design_life_years": -1})
        assert refusal.value.field == "design_life_years"
        stranger = stack.enter_context(deployment.client(server_ca=certificate, token=None))
        with pytest.raises(hullfatigue.ServerError, match="UNAUTHENTICATED"):
            stranger.catalog()
