"""Spoils a message, knowing nothing of it but its descriptor. `random` is a seeded random.Random."""

import copy
import math
import sys
import zlib
from collections import defaultdict
from contextlib import suppress
from functools import cache

import numpy as np
from google.protobuf.message import DecodeError

from hullfatigue import arrays
from hullfatigue._contract.descriptors import ARRAY
from hullfatigue.v1.rainflow_state_pb2 import RainflowCount, RainflowState
from tests.malformed.seeds import seeds

ORDINARY = [0.0, 1e-3, 0.1, 0.5, 1.0, 1 - 1e-16, 2.0, 3.0, 10.0, 25.0, 90.0, 180.0, 360.0, 1e3]
EXTREME = [math.nan, math.inf, -math.inf, -0.0, -1.0, 5e-324, sys.float_info.max, -1e300]
EXTREME += [10.0**power for power in (-300, -150, -30, -15, -8, 6, 9, 15, 29, 100, 300)]
FACTORS = [-1, 0, 1e-200, 1e-25, 1e-9, 1e-3, 0.3, 0.999, 1.001, 3, 1e3, 1e9, 1e25, 1e200]
WHOLE = [0, 1, 2, 3, 7, 16, 100, 10**4, 10**6, 2**31 - 1, -1, -(2**31), 2**53, 2**63 - 1, 2**64 - 1]
TEXTS = ["", " ", "a", "\0", "%s{0}\n", ":", "../x", "船" * 5000, "x" * 100_000]


def messages_in(message):
    yield message
    for field, value in message.ListFields():
        if field.message_type:
            for child in value[:4] if field.is_repeated else [value]:
                yield from messages_in(child)


def _kin(field):
    """Fields of one kin can take each other's values."""
    return (field.name, field.type, field.message_type, field.enum_type, field.is_repeated)


@cache
def _donors():
    donors = defaultdict(list)
    for message in (part for requests in seeds().values() for seed in requests for part in messages_in(seed)):
        for field, value in message.ListFields():
            donors[_kin(field)].append(value)
    return donors


def _number(random, old):
    return random.choice([random.choice(ORDINARY), random.choice(EXTREME), (old or 1) * random.choice(FACTORS)])


def spoil_bytes(random, data):
    start = random.randrange(len(data) + 1)
    end = random.choice([start, start + 1, start + 8, len(data)])
    return data[:start] + random.randbytes(random.choice([0, 1, 1, 8])) + data[end:]


def _state(random, data):
    """Mostly with a true checksum, or nothing behind that would be tried."""
    with suppress(DecodeError):
        if random.random() < 0.8:
            content = mutant(random, RainflowCount.FromString(RainflowState.FromString(data).content))
            content = content.SerializeToString()
            return RainflowState(format_version=1, content=content, checksum=zlib.crc32(content)).SerializeToString()
    return spoil_bytes(random, data)


def _scalar(random, field, old):
    if field.enum_type:
        return random.choice([*field.enum_type.values_by_number, *field.enum_type.values_by_number, -1, 99])
    if isinstance(old, bool):
        return not old
    if isinstance(old, float):
        return _number(random, old)
    if isinstance(old, bytes):
        return _state(random, old)
    return random.choice(TEXTS if isinstance(old, str) else WHOLE)


def _with_one_changed(random, values):
    changed = values.astype(complex if values.dtype.kind == "c" else float)
    if changed.size:
        index = random.choice([0, -1, random.randrange(changed.size)])
        changed.flat[index] = _number(random, changed.flat[index])
    return changed


_ARRAY_CHANGES = [
    *[_with_one_changed] * 4,
    *[lambda random, values: values * random.choice(FACTORS)] * 4,
    *[lambda random, values: np.full(values.shape, _number(random, 1))] * 2,
    lambda random, values: values + _number(random, 1),
    lambda random, values: values.astype(random.choice([np.float32, complex, np.int64, bool])),
    lambda random, values: np.resize(values, [random.choice([0, 1, 2, 3, 9]) for _ in range(random.randrange(5))]),
    lambda random, values: random.choice([values.T, values[None], values[..., None], values.ravel(), np.flip(values)]),
]


def _values(message):
    try:
        return arrays.read(message)
    except arrays.MalformedArrayError:
        return np.ones(2)


def _write(message, values):
    message.Clear()
    arrays.write_raw(message, np.asarray(values))


def _change_array(random, message):
    values = _values(message) if message.ByteSize() else np.array(random.choice(ORDINARY))
    with np.errstate(all="ignore"), suppress(np.exceptions.ComplexWarning):
        _write(message, random.choice(_ARRAY_CHANGES)(random, values))


def _resize_axis(random, root):
    """Gives every axis of some length another, so that the arrays still fit each other."""
    held = [(message, _values(message)) for message in messages_in(root) if message.DESCRIPTOR is ARRAY]
    if lengths := sorted({length for _, values in held for length in values.shape if length}):
        old, new = random.choice(lengths), random.choice([0, 1, 1, 2, 2, 3, 4, 7, 9, 33])
        for message, values in held:
            if old in values.shape:
                _write(message, values[np.ix_(*(np.arange(new if n == old else n) % max(n, 1) for n in values.shape))])


def _switch_on(random, root):
    for message in messages_in(root):
        for field in message.DESCRIPTOR.fields:
            is_option = field.type == field.TYPE_BOOL and not field.is_repeated
            if is_option and (field.name.startswith("include_") or random.random() < 0.2):
                setattr(message, field.name, True)


def _change_list(random, field, items):
    if items and random.random() < 0.5:
        items.extend([copy.copy(item) for item in items[:3]] * random.choice([1, 1, 2, 20]))
    elif items and random.random() < 0.3:
        del items[random.randrange(len(items))]
    elif field.message_type:
        _change_field(random, items.add())
    elif items:
        index = random.randrange(len(items))
        items[index] = _scalar(random, field, items[index])
    else:
        blank = {field.TYPE_STRING: "", field.TYPE_BYTES: b"", field.TYPE_DOUBLE: 0.0}.get(field.type, 0)
        items.append(_scalar(random, field, blank))


def _change_field(random, message):
    if message.DESCRIPTOR is ARRAY and random.random() < 0.9:
        return _change_array(random, message)
    given = [field for field, _ in message.ListFields()]
    fields = given if given and random.random() < 0.5 else message.DESCRIPTOR.fields
    if not fields:
        return None
    field, luck = random.choice(fields), random.random()
    if luck < 0.1 and field in given:
        return message.ClearField(field.name)
    if luck < (0.2 if field in given else 0.5) and (donors := _donors().get(_kin(field))):
        message.ClearField(field.name)
        return message.MergeFrom(type(message)(**{field.name: random.choice(donors)}))
    old = getattr(message, field.name)
    with suppress(ValueError):  # a whole number that the field's type cannot hold
        if field.is_repeated:
            _change_list(random, field, old)
        elif field.message_type:
            _change_field(random, old)
        else:
            setattr(message, field.name, _scalar(random, field, old))
    return None


def mutant(random, seed):
    """A copy with a few changes."""
    root = copy.deepcopy(seed)
    for _ in range(random.choice([1, 1, 1, 2, 2, 3, 6])):
        if random.random() < 0.1:
            _resize_axis(random, root)
        else:
            _change_field(random, root if random.random() < 0.3 else random.choice(list(messages_in(root))))
    if random.random() < 0.3:
        _switch_on(random, root)
    return root
