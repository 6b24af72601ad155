import asyncio

import numpy as np
import pytest

from hullfatigue import AsyncClient, Client, InvalidInputError, LimitExceededError
from tests.methods.rainflow.cycles import history
from tests.servers import running_server


@pytest.fixture(scope="module")
def small_server():
    with running_server("--max-message-bytes", "6000000") as started:
        yield started


@pytest.fixture(scope="module")
def stress_mpa():
    return history("smooth", 2_400_000).reshape(3, -1)


def assert_same(result, expected):
    np.testing.assert_equal(result.to_dict(), expected.to_dict())


def test_a_history_too_large_for_a_message_gives_the_same_response(client, small_server, stress_mpa):
    earlier = client.rainflow(
        stress_mpa=stress_mpa[:, :99], sn_curve="den-1990:D", range_edges_mpa=[0, 50], include_state=True
    )
    with Client(small_server.address) as remote:
        for request in (
            {"stress_mpa": stress_mpa, "include_indices": True, "state": earlier.state},
            {"stress_mpa": stress_mpa, "include_state": True, "detail_names": list("abc")},
            {"stress_mpa": stress_mpa.ravel(), "omit_cycles": True},
        ):
            assert_same(remote.rainflow(**request), client.rainflow(**request))


def test_the_async_client_streams_it_too(client, small_server, stress_mpa):
    async def count():
        async with AsyncClient(small_server.address) as remote:
            return await remote.rainflow(stress_mpa=stress_mpa)

    assert_same(asyncio.run(count()), client.rainflow(stress_mpa=stress_mpa))


def test_an_error_names_the_sample_of_the_whole_array(remote, stress_mpa):
    broken_mpa = stress_mpa.copy()
    broken_mpa[2, 700_001] = np.nan
    with pytest.raises(InvalidInputError) as caught:
        remote.rainflow(stress_mpa=broken_mpa, omit_cycles=True)
    assert caught.value.field == "stress_mpa[2, 700001]"


@pytest.mark.parametrize("samples", [10**6, 2**28])
def test_records_too_large_for_a_message_say_what_to_call(small_server, samples):
    record = {"stress_mpa": np.broadcast_to(0.0, samples), "probability": 1, "duration_s": 1e5}
    with Client(small_server.address) as remote, pytest.raises(LimitExceededError, match="call time_domain for fewer"):
        remote.time_domain(records=record, design_life_years=25, sn_curve="den-1990:D")
