"""The server as a caller in another language meets it: stubs alone."""

import importlib
from contextlib import suppress
from pathlib import Path

import grpc
import numpy as np
import pytest
from google.protobuf.descriptor_pb2 import FileDescriptorProto
from google.rpc import error_details_pb2
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection_pb2
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase
from grpc_status import rpc_status

from hullfatigue import arrays
from hullfatigue._contract.descriptors import rpcs
from hullfatigue.results import Result
from hullfatigue.v1 import array_pb2, spectral_pb2, spectral_pb2_grpc
from tests.methods.spectral import reference
from tests.methods.spectral.inputs import CURVE, FREQUENCIES, HEADINGS, SCATTER, make_rao
from tests.service.probes import request_bytes

AMPLITUDES = make_rao()["amplitudes_mpa_per_m"]
SHAPE = AMPLITUDES.shape
PROTOS = Path(__file__).parents[2] / "proto" / "hullfatigue" / "v1"


@pytest.fixture
def channel(server):
    with grpc.insecure_channel(server.address, [("grpc.max_receive_message_length", -1)]) as opened:
        yield opened


def spectral(channel, amplitudes):
    rao = {"frequencies_rad_s": {"values": FREQUENCIES}, "headings_deg": {"values": HEADINGS}}
    scatter = {
        key: {"values": np.ravel(SCATTER[key]), "shape": np.shape(SCATTER[key])}
        for key in ("hs_m", "periods_s", "occurrences")
    }
    scatter |= {"period_type": "PERIOD_TYPE_TZ", "spectrum": "SPECTRUM_BRETSCHNEIDER", "spreading_exponent": 2}
    condition = {"fraction": 1, "speed_knots": 15, "rao": [rao | {"amplitudes_mpa_per_m": amplitudes}]}
    request = spectral_pb2.SpectralRequest(design_life_years=1, scatter=scatter, sn_curve=CURVE, conditions=[condition])
    return spectral_pb2_grpc.SpectralServiceStub(channel).Spectral(request, timeout=30)


@pytest.mark.parametrize("form", [{"values": AMPLITUDES.ravel()}, {"raw": AMPLITUDES.tobytes()}])
def test_numbers_or_bytes_in_and_numbers_out(channel, form):
    response = spectral(channel, form | {"shape": SHAPE})
    np.testing.assert_allclose(response.damage.values, reference.damage_per_year(make_rao(), SCATTER, CURVE, 15), 1e-8)
    assert (response.passes.values, response.passes.element_type) == ([1, 1, 1], array_pb2.ELEMENT_TYPE_BOOL)


@pytest.mark.parametrize(
    "amplitudes",
    [
        {"local_handle": 1},
        {"raw": b"123"},
        {"raw": AMPLITUDES.tobytes(), "values": [1], "shape": SHAPE},
        {"values": [1, 2], "shape": [-1, -2]},
        {"values": [1], "shape": [2**40, 24, 37]},
        {"values": [1], "element_type": 77},
    ],
)
def test_a_malformed_array_is_a_bad_request(channel, amplitudes):
    with pytest.raises(grpc.RpcError) as failure:
        spectral(channel, amplitudes)
    assert failure.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    bad_request = error_details_pb2.BadRequest()
    assert rpc_status.from_call(failure.value).details[0].Unpack(bad_request)
    assert bad_request.field_violations[0].field == "conditions[0].rao[0].amplitudes_mpa_per_m"


def test_health_and_reflection(channel):
    service = "hullfatigue.v1.SpectralService"
    health = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(service=service), timeout=30)
    assert health.status == health_pb2.HealthCheckResponse.SERVING
    database = ProtoReflectionDescriptorDatabase(channel)
    assert service in database.get_services()
    assert database.FindFileContainingSymbol(service).name == "hullfatigue/v1/spectral.proto"


@pytest.mark.parametrize("version", ["v1", "v1alpha"])
def test_every_method_that_reflection_advertises_is_served(channel, version):
    codec = reflection_pb2.ServerReflectionRequest.SerializeToString, reflection_pb2.ServerReflectionResponse.FromString
    reflect = channel.stream_stream(f"/grpc.reflection.{version}.ServerReflection/ServerReflectionInfo", *codec)

    def ask(**question):
        return next(reflect(iter([reflection_pb2.ServerReflectionRequest(**question)]), timeout=30))

    services = [service.name for service in ask(list_services="").list_services_response.service]
    assert {"grpc.reflection.v1.ServerReflection", "grpc.health.v1.Health"} < set(services)
    for service in services:
        files = ask(file_containing_symbol=service).file_descriptor_response.file_descriptor_proto
        (described,) = (own for own in FileDescriptorProto.FromString(files[0]).service if service.endswith(own.name))
        for method in (method for method in described.method if method.name != "Watch"):
            call = channel.stream_stream(f"/{service}/{method.name}")(iter([b""]), timeout=30)
            with suppress(grpc.RpcError):
                list(call)
            assert call.code() in (grpc.StatusCode.OK, grpc.StatusCode.INVALID_ARGUMENT), method.name


@pytest.mark.skipif(not hasattr(health_pb2, "HealthListRequest"), reason="this release of gRPC has no List")
def test_health_lists_every_service(channel):
    statuses = health_pb2_grpc.HealthStub(channel).List(health_pb2.HealthListRequest(), timeout=30).statuses
    assert {"", "hullfatigue.v1.SpectralService"} < statuses.keys()
    assert {each.status for each in statuses.values()} == {health_pb2.HealthCheckResponse.SERVING}


@pytest.mark.parametrize("size", [0, 1, 15, 16, 2048])
def test_plain_numbers_are_written_as_protobuf_writes_them(size):
    message, numbers = array_pb2.Array(), np.linspace(-1, 1, 2 * size)[::2]
    arrays.write_values(message, numbers)
    assert message == array_pb2.Array(values=numbers, shape=[size], element_type=array_pb2.ELEMENT_TYPE_FLOAT64)


def test_every_file_names_its_go_java_and_csharp_package():
    """Those of Java and C# are what protoc chose for release 0.1.0, which named none."""
    files = [importlib.import_module(f"hullfatigue.v1.{path.stem}_pb2") for path in PROTOS.glob("*.proto")]
    options = [file.DESCRIPTOR.GetOptions() for file in files]
    assert {(each.go_package, each.java_package, each.csharp_namespace) for each in options} == {
        ("hullfatigue/v1", "hullfatigue.v1", "Hullfatigue.V1")
    }


def test_large_results_in_plain_numbers_are_those_of_the_embedded_client(channel, client):
    request = {"stress_range_mpa": np.linspace(50, 150, 140_000), "weibull_shape": 1, "exceedance": 1e-4, "cycles": 1e8}
    request |= {"design_life_years": 25, "sn_curve": "dnv-rp-c203-2016-air:D", "include_trace": True}
    rpc = rpcs()["weibull"]
    response = channel.unary_unary(rpc.path, None, rpc.response_type.FromString)(request_bytes(request, "weibull"), 60)
    assert len(response.damage.values) == 140_000
    np.testing.assert_equal(Result(response).to_dict(), client.weibull(**request).to_dict())
