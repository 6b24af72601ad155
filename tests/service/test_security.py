import asyncio
import os
from contextlib import suppress
from datetime import datetime

import grpc
import pytest
import trustme
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase

from hullfatigue import AsyncClient, Client, Connection, InvalidInputError, ServerError
from hullfatigue._contract.descriptors import rpcs
from hullfatigue._transports.channels import health_status, open_channel
from tests.methods.spectral.inputs import make_request
from tests.servers import eventually, running_server
from tests.service.probes import WITH_METRICS, metric

TOKEN, NEXT_TOKEN = "correct-horse", "battery-staple"
REFLECTION = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
PATHS = [*(rpc.path for rpc in rpcs().values()), REFLECTION]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, authority, stranger = tmp_path_factory.mktemp("secrets"), trustme.CA(), trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    stranger.cert_pem.write_to_path(folder / "other-ca.pem")
    for name, issuer in (("server", authority), ("client", authority), ("other", stranger), ("expired", authority)):
        not_after = datetime(2001, 1, 1) if name == "expired" else None
        leaf = issuer.issue_cert("127.0.0.1", f"{name}.test", not_after=not_after)
        leaf.cert_chain_pems[0].write_to_path(folder / f"{name}.pem")
        leaf.private_key_pem.write_to_path(folder / f"{name}.key")
    (folder / "tokens").write_text(f"{TOKEN}\r\n\n{NEXT_TOKEN}\n")
    return folder


@pytest.fixture(scope="module")
def guarded(files):
    tls = ["--tls-cert", files / "server.pem", "--tls-key", files / "server.key", "--tls-client-ca", files / "ca.pem"]
    others = ["--token-file", files / "tokens", "--health-listen", "127.0.0.1:0", "--log-level", "debug"]
    with running_server(*tls, *others, *WITH_METRICS) as server:
        yield server


@pytest.fixture
def connect(guarded, files):
    def connection(identity="client", ca="ca.pem", **changes):
        pair = {"client_cert": files / f"{identity}.pem", "client_key": files / f"{identity}.key"} if identity else {}
        settings = {"token": TOKEN, "server_ca": ca and files / ca, "retry_s": 0} | pair
        return Connection(guarded.address, **settings | changes)

    return connection


def codes_of_every_rpc(connection, authorization=f"Bearer {TOKEN}"):
    metadata = [("authorization", authorization)] if authorization else []
    codes = set()
    with open_channel(connection, connection.address) as channel:
        for path in PATHS:
            call = channel.stream_stream(path)(iter([b""]), metadata=metadata)
            with suppress(grpc.RpcError):
                list(call)
            codes.add(call.code().name)
    return codes


@pytest.mark.parametrize("authorization", [f"Bearer {TOKEN}", f"bearer {NEXT_TOKEN}"])
def test_each_token_opens_every_rpc(connect, authorization):
    assert codes_of_every_rpc(connect(), authorization) == {"OK", "INVALID_ARGUMENT"}


@pytest.mark.parametrize(
    "authorization", [None, "Bearer", TOKEN, f"Basic  {TOKEN}", f"Bearer {TOKEN[:-1]}", "Bearer x"]
)
def test_a_missing_or_wrong_token_is_refused_on_every_rpc(connect, guarded, authorization):
    before = metric(guarded, "rejections_total", reason="token")
    assert codes_of_every_rpc(connect(), authorization) == {"UNAUTHENTICATED"}
    assert metric(guarded, "rejections_total", reason="token") == before + len(PATHS)


@pytest.mark.parametrize(
    "fault",
    [
        {"identity": None},
        {"identity": "other"},
        {"ca": "other-ca.pem"},
        {"server_name": "elsewhere.test"},
        {"identity": None, "ca": None, "tls": False},
    ],
    ids=str,
)
def test_a_missing_or_wrong_certificate_is_refused_on_every_rpc(connect, guarded, fault):
    before = metric(guarded, "calls_total")
    assert codes_of_every_rpc(connect(**fault)) == {"UNAVAILABLE"}
    assert metric(guarded, "calls_total") == before


def test_health_needs_no_token_and_its_own_port_serves_nothing_else(connect, guarded):
    assert health_status(connect(), guarded.address, 60) == "SERVING"
    probe = Connection(guarded.listener("health"))
    assert health_status(probe, probe.address, 60) == "SERVING"
    assert codes_of_every_rpc(probe) == {"UNIMPLEMENTED"}


def test_the_clients_get_in_and_no_token_is_logged(connect, guarded, client):
    expected = client.spectral(**make_request()).damage.tolist()

    async def awaited():
        async with AsyncClient(connect(server_name="server.test")) as secure:
            return await secure.spectral(**make_request())

    with Client(connect()) as secure:
        assert secure.spectral(**make_request()).damage.tolist() == expected
        assert next(secure.stream_spectral([{"batch": make_request()}])).batch.damage.tolist() == expected
    assert asyncio.run(awaited()).damage.tolist() == expected
    with Client(connect(token=f"{TOKEN}-not")) as stranger, pytest.raises(ServerError, match="UNAUTHENTICATED"):
        stranger.catalog()
    eventually(lambda: guarded.events()[-1].get("code") == "UNAUTHENTICATED")
    assert TOKEN not in guarded.log.read_text() + repr(connect())


def test_a_refused_stream_says_why(connect):
    batches = [{"batch": make_request()}] * 20

    async def awaited():
        async with AsyncClient(connect(token="wrong")) as stranger:
            for _ in range(20):
                with pytest.raises(ServerError, match="UNAUTHENTICATED"):
                    await anext(stranger.stream_spectral(batches))

    asyncio.run(awaited())
    with Client(connect(token="wrong")) as stranger, pytest.raises(ServerError, match="UNAUTHENTICATED"):
        list(stranger.stream_spectral(batches))


def test_the_command_line_gets_in(guarded, files, cli, monkeypatch):
    tls = ["--server-ca", files / "ca.pem", "--client-cert", files / "client.pem", "--client-key", files / "client.key"]
    words = ["catalog", "den-1990:D", "--server", guarded.address, *tls]
    assert "UNAUTHENTICATED" in cli(*words).stderr
    assert "12.182" in cli(*words, "--token-file", files / "tokens").stdout
    assert cli("health", "--server", guarded.address, *tls).exit_code == 0
    assert "give --server too" in cli("catalog", *tls).stderr
    monkeypatch.setenv("HULLFATIGUE_TOKEN", NEXT_TOKEN)
    assert "12.182" in cli(*words).stdout


def test_tls_without_client_certificates_and_a_token_from_the_environment(files):
    tls = {"HULLFATIGUE_TLS_CERT": str(files / "server.pem"), "HULLFATIGUE_TLS_KEY": str(files / "server.key")}
    with running_server(env=os.environ | tls | {"HULLFATIGUE_TOKEN": TOKEN}) as server:
        connection = Connection(server.address, server_ca=files / "ca.pem")
        assert codes_of_every_rpc(connection) == {"OK", "INVALID_ARGUMENT"}
        assert codes_of_every_rpc(connection, None) == {"UNAUTHENTICATED"}


def test_reflection_describes_the_contract(server):
    with grpc.insecure_channel(server.address) as channel:
        database = ProtoReflectionDescriptorDatabase(channel)
        assert {rpc.path.split("/")[1] for rpc in rpcs().values()} < set(database.get_services())
        assert database.FindFileContainingSymbol("hullfatigue.v1.Rao").name == "hullfatigue/v1/rao.proto"


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        ({"address": "replica.test:50051", "token": TOKEN}, "token"),
        ({"token": ""}, "token"),
        ({"token": "two\nlines"}, "token"),
        ({"client_cert": "client.pem"}, "client_cert"),
        ({"tls": False, "server_ca": "ca.pem"}, "tls"),
        ({"address": "127.0.0.1"}, "address"),
        ({"address": "127.0.0.1:70000"}, "address"),
        ({"address": []}, "address"),
        ({"retry_s": -1}, "retry_s"),
    ],
)
def test_an_unsound_connection_is_refused_before_it_is_made(settings, field):
    with pytest.raises(InvalidInputError, match=f"^{field}: "):
        Connection(**{"address": "127.0.0.1:50051"} | settings)


@pytest.mark.parametrize("name", ["absent.pem", "tokens"])
def test_an_unusable_certificate_file_is_named(connect, name):
    with pytest.raises(InvalidInputError, match=f"server_ca: .*{name}"):
        Client(connect(ca=name))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"--tls-cert": "server.pem"}, "--tls-key: is required"),
        ({"--tls-client-ca": "ca.pem"}, "--tls-cert: is required"),
        ({"--tls-cert": "server.pem", "--tls-key": "other.key"}, "other.key is not the key of"),
        ({"--tls-cert": "server.key", "--tls-key": "server.pem"}, "its unencrypted key"),
        ({"--tls-cert": "expired.pem", "--tls-key": "expired.key"}, "has expired"),
        ({"--tls-cert": "server.pem", "--tls-key": "server.key", "--tls-client-ca": "tokens"}, "no PEM certificate"),
        ({"--token-file": "absent"}, "cannot read"),
        ({"--token-file": "ca.pem"}, "one a line"),
    ],
)
def test_a_server_with_unsound_secrets_does_not_start(files, refused_start, flags, message):
    assert message in refused_start(*(word for flag, name in flags.items() for word in (flag, files / name)))


def test_an_empty_token_does_not_leave_the_server_open(refused_start, monkeypatch):
    monkeypatch.setenv("HULLFATIGUE_TOKEN", "")
    assert "HULLFATIGUE_TOKEN must hold" in refused_start()


@pytest.mark.parametrize("name", ["TOKEN_FILE", "TLS_CERT", "TLS_KEY", "TLS_CLIENT_CA"])
def test_nor_does_an_empty_variable_for_a_file(refused_start, monkeypatch, name):
    monkeypatch.setenv(f"HULLFATIGUE_{name}", "")
    assert f"HULLFATIGUE_{name} is empty" in refused_start()


def test_a_misspelt_variable_gets_a_warning_without_its_value():
    with running_server(env=os.environ | {"HULLFATIGUE_TOKENS": TOKEN}) as server:
        (warning,) = server.events(level="warning")
    assert warning["message"].startswith("HULLFATIGUE_TOKENS is no setting")
    assert warning["message"].endswith("the nearest is HULLFATIGUE_TOKEN")


def test_a_callers_slips_with_tls_are_told_from_an_outage(connect, guarded, files):
    with pytest.raises(InvalidInputError, match=r"client_key: .*other\.key is not"):
        Client(connect(client_key=files / "other.key"))
    with Client(Connection(guarded.address, retry_s=0)) as client, pytest.raises(ServerError, match="may ask for TLS"):
        client.catalog()
