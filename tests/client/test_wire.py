"""The server as a caller in another language meets it: stubs alone."""

import grpc
import numpy as np
import pytest
from google.rpc import error_details_pb2
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase
from grpc_status import rpc_status

from hullfatigue.v1 import array_pb2, spectral_pb2, spectral_pb2_grpc
from tests.spectral import reference
from tests.spectral.inputs import CURVE, FREQUENCIES, HEADINGS, SCATTER, make_rao

AMPLITUDES = make_rao()["amplitudes_mpa_per_m"]
SHAPE = AMPLITUDES.shape


@pytest.fixture
def channel(server):
    with grpc.insecure_channel(server.address) as opened:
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
