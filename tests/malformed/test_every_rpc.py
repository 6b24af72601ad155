"""Whatever a real server is sent, it refuses it or gives finite numbers.

MUTANTS sets how many each RPC gets for each of its sound requests, and MUTANT_SEED picks other ones.
"""

import os
import re
from collections import Counter
from pathlib import Path
from random import Random

import grpc
import numpy as np
import pytest

from hullfatigue import arrays
from hullfatigue._contract.descriptors import ARRAY, rpcs
from tests.malformed.mutations import mutant, spoil_bytes
from tests.malformed.seeds import seeds
from tests.servers import running_server

MUTANTS = int(os.environ.get("MUTANTS", "100"))
SEED = os.environ.get("MUTANT_SEED", "")
REFUSALS = {grpc.StatusCode.INVALID_ARGUMENT, grpc.StatusCode.RESOURCE_EXHAUSTED}
HANG_S = 60

CONTRACT = "".join(path.read_text(encoding="utf-8") for path in (Path(__file__).parents[2] / "proto").rglob("*.proto"))
MAY_BE_INFINITE = {
    (message, field)
    for message, body in re.findall(r"^message (\w+) \{(.*?)^\}", CONTRACT, re.DOTALL | re.MULTILINE)
    for field in re.findall(r"//.*[Ii]nfinite.*\n(?: *//.*\n)*[\w ]* (\w+) = ", body)
}


@pytest.fixture(scope="module")
def strict_server():
    """With a low limit on work, so that a mutant which asks for much costs little."""
    with running_server("--max-operations", 2e10) as server:
        yield server


@pytest.fixture(scope="module")
def channel(strict_server):
    with grpc.insecure_channel(strict_server.address, [("grpc.max_receive_message_length", -1)]) as opened:
        yield opened


def send(channel, rpc, requests):
    """The responses to requests given as bytes."""
    options = {"timeout": HANG_S, "metadata": [arrays.RAW_ARRAYS_METADATA]}
    if rpc.streams:
        return list(channel.stream_stream(rpc.path, None, rpc.response_type.FromString)(iter(requests), **options))
    return [channel.unary_unary(rpc.path, None, rpc.response_type.FromString)(*requests, **options)]


def unfinite_fields(message):
    for field, value in message.ListFields():
        for item in value if field.is_repeated else [value]:
            if field.message_type is ARRAY or isinstance(item, float):
                numbers = item if isinstance(item, float) else arrays.read(item)
                is_open = (message.DESCRIPTOR.name, field.name) in MAY_BE_INFINITE
                if np.any(np.isnan(numbers) if is_open else ~np.isfinite(numbers)):
                    yield field.full_name
            elif field.message_type:
                yield from unfinite_fields(item)


def mutated_requests(random, rpc, seed):
    data = mutant(random, seed).SerializeToString()
    if random.random() < 0.05:
        data = spoil_bytes(random, data)
    if not rpc.streams:
        return [data]
    sound = seed.SerializeToString()
    return random.choice([[data], [data, data], [sound, data], [data, sound], [sound, data, b""]])


@pytest.mark.parametrize("rpc", rpcs().values(), ids=rpcs())
def test_a_mutant_is_refused_or_has_a_finite_result(strict_server, channel, rpc):
    assert seeds()[rpc.name], "give this RPC an example"
    outcomes = Counter()
    for index, seed in enumerate(seeds()[rpc.name]):
        send(channel, rpc, [seed.SerializeToString()])
        for number in range(MUTANTS):
            name = f"{SEED}/{rpc.name}/{index}/{number}"
            try:
                responses = send(channel, rpc, mutated_requests(Random(name), rpc, seed))
            except grpc.RpcError as error:
                code, details = error.code(), error.details()
            else:
                code, details = grpc.StatusCode.OK, ""
                assert [field for response in responses for field in unfinite_fields(response)] == [], name
            assert code in {grpc.StatusCode.OK, *REFUSALS}, (name, details, strict_server.events(level="error")[-1:])
            outcomes[code] += 1
    # Both the checks and the calculation behind them were reached.
    assert 0.05 * outcomes.total() < outcomes[grpc.StatusCode.OK] < outcomes.total()


def test_the_check_of_results_tells_a_life_from_a_damage():
    response = rpcs()["weibull"].response_type(damage={"values": [np.inf]}, life_years={"values": [np.inf]})
    assert list(unfinite_fields(response)) == ["hullfatigue.v1.WeibullResponse.damage"]
    response = rpcs()["weibull"].response_type(life_years={"values": [np.nan]}, damage_limit=np.inf)
    assert len(list(unfinite_fields(response))) == 2
