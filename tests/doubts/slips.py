"""Makes the slips that people make, in each numeric field of a request, and finds those that pass unseen."""

import math
from collections import defaultdict

import numpy as np
from google.protobuf.descriptor import FieldDescriptor

import hullfatigue
from hullfatigue._contract.descriptors import ARRAY, find_rpc
from tests.results import warnings

_SIZES = {"10": 10, "1e3": 1e3, "1e6": 1e6, "2pi": 2 * math.pi, "60": 60, "feet": 1 / 0.3048, "100": 100}
SLIPS = {"sign": -1} | {f"*{n}": size for n, size in _SIZES.items()} | {f"/{n}": 1 / size for n, size in _SIZES.items()}

TENFOLD = 10 * (1 + 1e-9)
_NOT_NUMBERS = (FieldDescriptor.TYPE_BOOL, FieldDescriptor.TYPE_STRING, FieldDescriptor.TYPE_BYTES)


def is_numeric(field):
    return field.message_type is ARRAY or not (field.message_type or field.enum_type or field.type in _NOT_NUMBERS)


def numeric_fields(message, descriptor, route=()):
    """The route to each numeric field that is given, with its descriptor."""
    for name, value in message.items():
        field = descriptor.fields_by_name[name]
        if is_numeric(field):
            yield (*route, name), field
        elif field.message_type and field.is_repeated:
            for index, item in enumerate(value):
                yield from numeric_fields(item, field.message_type, (*route, name, index))
        elif field.message_type:
            yield from numeric_fields(value, field.message_type, (*route, name))


def changed(node, route, change):
    if not route:
        return change(node)
    copied = node.copy()
    copied[route[0]] = changed(node[route[0]], route[1:], change)
    return copied


def danger(method, result):
    """Figures that grow as damage does. A stress or a load counts to the third power."""
    fields, figures = result.to_dict(), result.rows().figures
    if "damage" in figures:
        return figures["damage"] / fields.get("damage_limit", 1)
    special = {
        "springing": lambda: figures["springing_factor"],
        "springing-screening": lambda: fields["indicator"].max() ** 3,
        "hull-girder-mode": lambda: fields["natural_frequency_rad_s"] ** -3,
        "wave-loads": lambda: figures["largest_vertical_moment_knm_per_m"] ** 3,
        "permissible-range": lambda: figures["stress_range_mpa"] ** -3,
        "abs-insert-plate": lambda: figures["length_mm"],
        "abs-hydrostatic-balance": lambda: max(np.abs(figures["difference"] / figures["tolerance"])),
        "isclass-model-balance": lambda: np.max(figures["imbalance"] / figures["tolerance"]),
    }
    if method in special:
        return special[method]()
    if damages := [column for key, column in figures.items() if "damage_per_hour" in key]:
        return damages[0]
    figures = figures or {key: value for key, value in fields.items() if isinstance(value, float)}
    return np.array([np.abs(column).max() ** 3 for key, column in figures.items() if not key.endswith(("_s", "n_deg"))])


def unseen_slips(client, method, request):
    """{"Message.field": the slips that make it look over ten times safer, with no warning and no refusal}.

    A field that a request has in several places slips in each alone, and in all of them together.
    """
    sound = client.call(method, request)
    assert warnings(sound) == [], sound
    before, routes, unseen = danger(method, sound), defaultdict(list), defaultdict(set)
    for route, field in numeric_fields(request, find_rpc(method).request_type.DESCRIPTOR):
        routes[f"{field.containing_type.name}.{field.name}"].append(route)
    for name, places in routes.items():
        for together in [[route] for route in places[:2]] + [places] * (len(places) > 1):
            for slip, factor in SLIPS.items():
                if method == "simulate" and factor > 10 and name.endswith(("duration_s", "frequencies_rad_s")):
                    continue  # these only add samples and cycles, by the thousand
                slipped = request
                for route in together:
                    slipped = changed(slipped, route, lambda value, factor=factor: value * factor)
                try:
                    result = client.call(method, slipped)
                except (hullfatigue.InvalidInputError, hullfatigue.LimitExceededError):
                    continue
                if not warnings(result) and np.any(before > TENFOLD * danger(method, result)):
                    unseen[name].add(slip)
    return unseen


def _given_fields(message, descriptor, route=()):
    for name, value in message.items():
        field = descriptor.fields_by_name[name]
        if isinstance(value, np.ndarray) or value:
            yield (*route, name), field
        if field.message_type not in (None, ARRAY):
            for step, item in enumerate(value) if field.is_repeated else [(None, value)]:
                yield from _given_fields(item, field.message_type, (*route, name, *[step] * field.is_repeated))


def unseen_omissions(client, method, request):
    """Each "Message.field" that, left out, makes the request look a tenth safer, with no notice and no refusal."""
    sound, unseen = client.call(method, request), set()
    before, known = danger(method, sound), {(n.message, *n.detail_indices) for n in sound.notices}
    for route, field in _given_fields(request, find_rpc(method).request_type.DESCRIPTOR):
        try:
            result = client.call(method, changed(request, route, lambda _: None))
        except hullfatigue.InvalidInputError:
            continue
        after, is_told = danger(method, result), {(n.message, *n.detail_indices) for n in result.notices} - known
        if not is_told and np.shape(after) == np.shape(before) and np.any(after < 0.9 * before):
            unseen.add(f"{field.containing_type.name}.{field.name}")
    return unseen
