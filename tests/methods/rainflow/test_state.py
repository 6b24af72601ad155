import zlib
from pathlib import Path

import numpy as np
import pytest

from hullfatigue import InvalidInputError, arrays
from hullfatigue.v1.rainflow_state_pb2 import RainflowCount, RainflowState
from tests.methods.rainflow.cycles import ASTM_EXAMPLE

# Never write this file again: it stands for the states that callers have stored.
FORMAT_1 = (Path(__file__).parent / "state-format-1.bin").read_bytes()
# What was counted for it, with CUBIC, scf=[1, 2], gate_mpa=0.5, split_at_gaps, and edges [0, 5, 10] and [-5, 0, 5].
STORED_SAMPLES = [ASTM_EXAMPLE[:7], [0, 2, np.nan, 1, 4, np.nan, 0]]


def test_a_state_of_format_1_resumes(either):
    result = either.rainflow(state=FORMAT_1, stress_mpa=[ASTM_EXAMPLE[7:], [0.25, -6]], include_indices=True)
    assert (result.detail_names, result.samples) == (["deck", "side"], 9)
    assert result.cycles.tolist() == [4, 1.5]
    assert result.missing_samples.tolist() == [0, 2]
    cubes = [0.5 * 3**3 + 1.5 * 4**3 + 0.5 * 6**3 + 8**3 + 0.5 * 9**3, 2**3 * 0.5 * (2**3 + 3**3 + 6.25**3)]
    assert result.damage == pytest.approx(np.array(cubes) / 1e12, rel=1e-13, abs=0)
    assert result.histogram.tolist() == [[2, 2], [1, 0.5]]
    assert result.matrix.tolist() == [[[1, 1], [0, 2]], [[0, 1], [0.5, 0]]]
    assert result.start_indices.tolist() == [0, 1, 2, 3, 6, 7, 0, 7]


def test_a_state_of_format_1_merges_with_one_of_today(client):
    today = client.rainflow(state=FORMAT_1, include_state=True).state
    whole = client.rainflow(stress_mpa=np.tile(STORED_SAMPLES, 2), gate_mpa=0.5, split_at_gaps=True)
    assert np.array_equal(client.merge_rainflow(states=[FORMAT_1, today]).cycles, whole.cycles)


def test_a_damaged_state_is_refused(client):
    flipped = (FORMAT_1[:at] + bytes([FORMAT_1[at] ^ 1]) + FORMAT_1[at + 1 :] for at in range(0, len(FORMAT_1), 3))
    for state in (*flipped, FORMAT_1[:-1], FORMAT_1[:100], b"", b"state"):
        with pytest.raises(InvalidInputError, match=r"^states\[0\]: "):
            client.merge_rainflow(states=state)


def test_a_later_format_is_refused_by_its_version(either):
    with pytest.raises(InvalidInputError, match="state: has format version 2"):
        either.rainflow(state=RainflowState(format_version=2).SerializeToString())


def sealed(count):
    content = count.SerializeToString()
    return RainflowState(format_version=1, content=content, checksum=zlib.crc32(content)).SerializeToString()


def stored_count():
    return RainflowCount.FromString(RainflowState.FromString(FORMAT_1).content)


@pytest.mark.parametrize(
    ("name", "index", "value"),
    [
        ("cycles", 0, 0.3),
        ("cycles", 0, 100),
        ("largest_range_mpa", 0, 0),
        ("damage_digits", 3, 2**32),
        ("damage_digits", 3, -1),
        ("histogram", 1, 5),
        ("matrix", 2, 1),
        ("missing_samples", 0, 1),
        ("curve_indices", 1, 1),
        ("scf", 0, 0),
        ("thickness_factors", 0, np.nan),
        ("range_edges_mpa", 1, 20),
        ("open_stresses_mpa", 0, np.inf),
        ("open_stresses_mpa", 1, np.nan),
        ("open_stresses_mpa", 1, -2.5),
        ("open_stresses_mpa", 0, -9),  # -9 1 -3 5 holds a closed cycle
        ("open_indices", 1, 0),
        ("open_indices", 4, 7),
        ("open_offsets", 1, 0),
        ("open_offsets", 2, 1000),
    ],
)
def test_a_state_that_no_count_could_give_is_refused(client, name, index, value):
    count = stored_count()
    values = arrays.read(getattr(count, name)).copy()
    values.flat[index] = value
    count.ClearField(name)
    arrays.write_raw(getattr(count, name), values)
    with pytest.raises(InvalidInputError, match="state: is not a sound rainflow state"):
        client.rainflow(state=sealed(count))


@pytest.mark.parametrize("name", sorted(set(RainflowCount.DESCRIPTOR.fields_by_name) - {"detail_names"}))
def test_a_state_that_lacks_a_part_is_refused(client, name):
    count = stored_count()
    assert client.rainflow(state=sealed(count)).samples == 7
    count.ClearField(name)
    with pytest.raises(InvalidInputError, match="state: is not a sound rainflow state"):
        client.rainflow(state=sealed(count))
