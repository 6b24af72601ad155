"""The ways to give one request, worked out from the contract's descriptors alone."""

import copy
from typing import NamedTuple

import numpy as np

from hullfatigue._contract.descriptors import ARRAY, detail_axes, is_per_detail

COUNT = 7  # so that the last batch is short

# For the fields that most seeds leave out. A method that has no use for one refuses it, and then goes without.
_OPTIONAL = {"scf": 1.2, "thickness_mm": 40.0, "weld_normal_deg": 10.0}


class Column(NamedTuple):
    """A per-detail field of one message of a request."""

    route: tuple
    field: object

    def holder(self, request):
        for step in self.route:
            request = request[step]
        return request

    def value(self, request):
        return self.holder(request).get(self.field.name)

    def has_rows(self, request):
        value = self.value(request)
        return bool(value) if self.field.is_repeated else np.ndim(value) > detail_axes(self.field)

    def given(self, request, value):
        changed = copy.deepcopy(request)
        self.holder(changed)[self.field.name] = value
        return changed


def columns(message, descriptor, route=()):
    for field in descriptor.fields:
        value = message.get(field.name)
        if is_per_detail(field):
            yield Column(route, field)
        elif field.message_type not in (None, ARRAY) and field.is_repeated:
            for index, item in enumerate(value or ()):
                yield from columns(item, field.message_type, (*route, field.name, index))
        elif field.message_type not in (None, ARRAY) and value:
            yield from columns(value, field.message_type, (*route, field.name))


def widened(request, descriptor, count, rng):
    """With COUNT details that all differ in stress, made from the request's `count`."""
    wide, rows = copy.deepcopy(request), np.arange(COUNT) % count
    for column in columns(wide, descriptor):
        holder, name, value = column.holder(wide), column.field.name, column.value(wide)
        if name == "detail_names" and value:
            holder[name] = [f"{value[row]} {index}" for index, row in enumerate(rows)]
        elif name == "details" and value:
            holder[name] = _widened_entries(request, descriptor, rows)
        elif not column.field.is_repeated and value is not None:
            if not column.has_rows(wide) and count > 1:
                continue
            values = (value if column.has_rows(wide) else value[None])[rows]
            factors = rng.uniform(0.8, 1, COUNT) if "_mpa" in name or "_knm" in name else np.ones(COUNT)
            holder[name] = (values.T * factors).T
    return wide


def _widened_entries(request, descriptor, rows):
    entries, names = request["details"], names_of(request, descriptor)
    entries = [next((e for e in entries if e["name"] == name), None) for name in names] or entries
    return [entries[row] | {"name": f"{entries[row]['name']} {i}"} for i, row in enumerate(rows) if entries[row]]


def names_of(request, descriptor):
    named = (column.value(request) for column in columns(request, descriptor) if column.field.name == "detail_names")
    return next(filter(None, named), [])


def named(request, descriptor):
    """With `detail_names` wherever the contract has a place for them."""
    names = names_of(request, descriptor) or [entry["name"] for entry in request.get("details", ())]
    names = names if len(set(names)) == COUNT else [f"spot {index}" for index in range(COUNT)]
    has_raos = any(column.field.containing_type.name == "Rao" for column in columns(request, descriptor))
    for column in list(columns(request, descriptor)):
        if column.field.name == "detail_names" and (column.route or not has_raos) and not column.value(request):
            request = column.given(request, names)
    if len(request.get("details", ())) == COUNT:
        request = request | {"details": [e | {"name": n} for e, n in zip(request["details"], names, strict=True)]}
    return request


def changes(request, descriptor, rng):
    """Other requests, each with one field given in another way, and a request that must give the same figures."""
    found = list(columns(request, descriptor))
    for column in found:
        name, value = column.field.name, column.value(request)
        if column.field.message_type is ARRAY:
            if value is None and name in _OPTIONAL:
                value = _OPTIONAL[name] * rng.uniform(0.9, 1, COUNT)
            if value is not None:
                yield from _array_changes(request, descriptor, column, value, rng)
        elif name == "details" and value and names_of(request, descriptor):
            yield "reordered", column.given(request, [value[index] for index in rng.permutation(len(value))]), request
    for column in [column for column in found if column.field.name == "detail_names" and column.value(request)][1:]:
        yield "reordered", _reordered(request, found, column.route, rng.permutation(COUNT)), request


def _array_changes(request, descriptor, column, value, rng):
    rows = np.broadcast_to(value, (COUNT, *np.shape(value)[np.ndim(value) - detail_axes(column.field) :]))
    each, alike = column.given(request, rows), column.given(request, np.stack([rows[0]] * COUNT))
    yield "per detail", each, None
    yield "once for all", column.given(request, rows[0]), alike
    yield "one row", column.given(request, rows[:1]), alike
    entry_type = descriptor.fields_by_name["details"].message_type if "details" in descriptor.fields_by_name else None
    name, names = column.field.name, names_of(request, descriptor)
    if entry_type and name in entry_type.fields_by_name and names and not column.route:
        entries = {entry["name"]: entry for entry in request.get("details", ())}
        by_name = [{"name": names[i], name: rows[i]} | entries.get(names[i], {}) for i in rng.permutation(COUNT)]
        yield "by name", column.given(request, None) | {"details": by_name}, each


def _reordered(request, found, route, order):
    """The rows of the message at `route` in another order, and of those within it that have no names of their own."""
    naming = {column.route for column in found if column.field.name == "detail_names" and column.value(request)}
    for column in found:
        owner = max((own for own in naming if column.route[: len(own)] == own), key=len, default=None)
        if owner == route and column.has_rows(request) and len(value := column.value(request)) == COUNT:
            request = column.given(
                request, [value[index] for index in order] if column.field.is_repeated else value[order]
            )
    return request
