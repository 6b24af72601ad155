"""Proxies in the environment, and replicas that freeze."""

import asyncio
import os
import signal
import socketserver
import subprocess
import threading

import numpy as np
import pytest

from hullfatigue import AsyncClient, Client, Connection, ServerError
from tests.methods.spectral.inputs import make_rao, make_request
from tests.servers import HULLFATIGUE, eventually, running_server


@pytest.fixture
def proxied():
    """Runs the command line behind a proxy on loopback, which lets nothing through. `asked` is what it was asked."""

    class Refusing(socketserver.StreamRequestHandler):
        def handle(self):
            run.asked.append(self.rfile.readline())

    def run(*words, **variables):
        address = f"http://127.0.0.1:{proxy.server_address[1]}"
        env = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
        env |= {"http_proxy": address, "https_proxy": address} | variables
        return subprocess.run([*HULLFATIGUE, *words], env=env, capture_output=True, check=False).returncode

    run.asked = []
    with socketserver.TCPServer(("127.0.0.1", 0), Refusing) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield run
        proxy.shutdown()


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "dns:///127.0.0.1"])
def test_a_call_to_this_machine_takes_no_proxy(server, proxied, host):
    address = server.address.replace("127.0.0.1", host)
    assert proxied("health", "--server", address) == 0
    assert proxied("catalog", "--server", address, "--proxy", HULLFATIGUE_TOKEN="secret") == 0
    assert proxied.asked == []


def test_a_call_to_another_machine_takes_it(proxied):
    assert proxied("health", "--server", "replica.test:50051") == 1
    assert proxied.asked[0].startswith(b"CONNECT replica.test:50051")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"token": "secret", "tls": False}, False),
        ({"token": "secret", "tls": False, "proxy": True}, True),
        ({"token": "secret", "tls": True}, True),
        ({"proxy": False}, False),
    ],
)
def test_a_plaintext_token_takes_a_proxy_only_when_asked(settings, expected):
    assert Connection("replica.test:50051", **settings).may_use_proxy("replica.test:50051") == expected


def test_a_frozen_replica_is_dropped_and_taken_back(server):
    batches = make_request(make_rao(np.ones(1000)))

    async def awaited(client):
        return await asyncio.gather(*(client.catalog() for _ in range(4)))

    with running_server("--log-level", "debug") as frozen:
        addresses = [frozen.address, server.address]
        # The deadline is what a call to the frozen one would wait for, and then fail.
        with Client(addresses, timeout_s=60) as client:
            other = AsyncClient(addresses, timeout_s=60)
            asyncio.run(awaited(other))
            assert all(client.catalog().scatters for _ in range(2))
            frozen.process.send_signal(signal.SIGSTOP)
            assert client.spectral(**batches).damage.size == 1000
            assert all(client.catalog().scatters for _ in range(4))
            assert all(result.scatters for result in asyncio.run(awaited(other)))
            asyncio.run(other.close())
            frozen.process.send_signal(signal.SIGCONT)
            assert eventually(lambda: client.rainflow(stress_mpa=[0, 9]) and frozen.events(method="Rainflow"))


def test_a_frozen_replica_is_dropped_though_every_deadline_is_short(server):
    def answers():
        try:
            return all(client.rainflow(stress_mpa=[0, 9]) for _ in range(4))
        except ServerError:
            return False

    with running_server() as frozen, Client([frozen.address, server.address], timeout_s=0.5) as client:
        eventually(answers)
        frozen.process.send_signal(signal.SIGSTOP)
        assert not answers()
        eventually(answers)


def test_a_stream_on_a_frozen_replica_fails_as_unavailable(server):
    def pieces():
        yield {"piece": {"stress_mpa": [0, 9]}}
        eventually(lambda: results)
        frozen.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, frozen.process.pid, os.WSTOPPED)
        yield {"last": True}

    results = []
    with running_server() as frozen, Client([frozen.address, server.address], timeout_s=60) as client:
        stream = client.stream_rainflow(pieces())
        results.append(next(stream))
        with pytest.raises(ServerError, match=r"UNAVAILABLE.*stopped answering"):
            next(stream)
