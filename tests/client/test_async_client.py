import asyncio
import inspect

import numpy as np
import pytest

from hullfatigue import AsyncClient, Client, Connection, HullfatigueError, InvalidInputError, ServerError
from hullfatigue._contract.descriptors import rpcs
from tests.methods.spectral.inputs import make_rao, make_request
from tests.servers import running_server
from tests.service.probes import ENDLESS_OPERATIONS, WITH_METRICS, endless_request, wait_for

BATCHES = [{"batch": make_request(scf=scf)} for scf in (1, 2, 3)]


@pytest.fixture(params=["embedded", "remote"])
def run(request):
    """Runs a coroutine function with a client that was made outside the event loop."""
    address = request.getfixturevalue("server").address if request.param == "remote" else None

    async def using(client, work):
        async with client:
            return await work(client)

    return lambda work: asyncio.run(using(AsyncClient(address), work))


def damages(results):
    return [result.batch.damage.tolist() for result in results]


def test_it_has_every_call():
    for name, rpc in rpcs().items():
        assert inspect.iscoroutinefunction(getattr(AsyncClient, name)) != rpc.streams
        assert getattr(AsyncClient, name).__doc__ == getattr(Client, name).__doc__


def test_calls_at_once_give_the_same_bits(run, client):
    requests = [make_request(make_rao(np.linspace(1, 30, count))) for count in (1, 3, 1500, 5)]
    results = run(lambda awaited: asyncio.gather(*(awaited.spectral(**request) for request in requests)))
    assert [result.damage.tolist() for result in results] == [client.spectral(**r).damage.tolist() for r in requests]


def test_bad_input_raises_the_same(run):
    with pytest.raises(InvalidInputError, match=r"^design_life_years: is -1"):
        run(lambda awaited: awaited.spectral(**make_request(design_life_years=-1)))


def test_a_batch_reports_progress_and_its_error_names_the_detail(server):
    heights, done = np.ones(750), []
    heights[-1] = -1

    async def work():
        async with AsyncClient(server.address) as awaited:
            await awaited.call("spectral", make_request(make_rao(heights)), progress=lambda *step: done.append(step))

    with pytest.raises(InvalidInputError, match=r"amplitudes_mpa_per_m\[749, 0, 0\]"):
        asyncio.run(work())
    assert done == [(250, 750), (500, 750)]


def test_a_stream_may_wait_for_each_result_before_its_next_request(run, client):
    async def work(awaited):
        answered, results = asyncio.Queue(), []

        async def requests():
            for batch in BATCHES:
                yield batch
                await answered.get()

        async for result in awaited.stream_spectral(requests()):
            results.append(result)
            answered.put_nowait(None)
        return results

    assert damages(run(work)) == damages(client.stream_spectral(BATCHES))


def failing_requests(failure):
    yield from BATCHES
    if failure is InvalidInputError:
        yield {"batch": make_request(design_life_years=-1)}
        yield from BATCHES * 10
    raise failure


@pytest.mark.parametrize("failure", [OSError, InvalidInputError])
def test_a_failing_stream_gives_the_results_before_and_then_raises(run, failure):
    results = []

    async def work(awaited):
        async for result in awaited.stream_spectral(failing_requests(failure)):
            results.append(result)

    with pytest.raises(failure):
        run(work)
    assert len(results) == len(BATCHES)


@pytest.mark.parametrize("failure", [OSError, SystemExit, InvalidInputError])
def test_so_does_a_blocking_stream(either, failure):
    results = []
    with pytest.raises(failure):
        results.extend(either.stream_spectral(failing_requests(failure)))
    assert len(results) == len(BATCHES)


def test_cancelling_stops_an_embedded_calculation_and_no_other():
    async def work():
        awaited = AsyncClient(threads=1)
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(awaited.spectral(**endless_request()), 0.2)
        return await awaited.spectral(**make_request())

    # This waits for the calculation's thread.
    assert asyncio.run(work()).damage.all()


def test_cancellations_and_deadlines_reach_the_server():
    async def work():
        async with AsyncClient(server.address) as awaited, AsyncClient(server.address, timeout_s=0.3) as hasty:
            task = asyncio.create_task(awaited.spectral(**endless_request()))
            await asyncio.to_thread(wait_for, server, "bulk_calls_in_flight", 1)
            task.cancel()
            with pytest.raises(ServerError, match="DEADLINE_EXCEEDED"):
                await hasty.spectral(**endless_request())
            with pytest.raises(ServerError, match="no response within"):
                await anext(hasty.stream_spectral([{"batch": endless_request()}]))
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(anext(awaited.stream_spectral([{"batch": endless_request()}])), 0.2)
            await asyncio.to_thread(wait_for, server, "calls_in_flight", 0)

    with running_server(*ENDLESS_OPERATIONS, *WITH_METRICS) as server:
        asyncio.run(work())


def test_a_replica_that_is_down_is_passed_over(server, tmp_path):
    down = f"unix:{tmp_path}/s"

    async def work(addresses):
        async with AsyncClient(Connection(addresses, retry_s=0)) as awaited:
            return [await awaited.catalog() for _ in range(2)] + [r async for r in awaited.stream_spectral(BATCHES)]

    assert len(asyncio.run(work([down, server.address]))) == 5
    with pytest.raises(ServerError, match=f"no server answers at {down}"):
        asyncio.run(work([down]))


def test_a_closed_client_says_so(server):
    with Client(server.address) as client:
        client.catalog()
    with pytest.raises(HullfatigueError, match="closed"):
        client.catalog()
