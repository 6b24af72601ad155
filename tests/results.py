"""Ways to read a result in a test."""

import pytest

from hullfatigue import InvalidInputError


def notices(result):
    """Each notice's code, with the details that it concerns."""
    return [(notice.code, notice.detail_indices) for notice in result.notices]


def warnings(result):
    """The same for the warnings alone."""
    return [(notice.code, notice.detail_indices) for notice in result.notices if notice.severity == "warning"]


def traced(result, symbol, condition=""):
    (entry,) = (entry for entry in result.trace if (entry.symbol, entry.condition) == (symbol, condition))
    return entry.values


def taking(result, symbol):
    """Whether each detail takes a step of the trace."""
    (entry,) = (entry for entry in result.trace if entry.symbol == symbol)
    return entry.applies.tolist()


def assert_refused(method, request, field, words):
    with pytest.raises(InvalidInputError, match=words) as refusal:
        method(**request)
    assert refusal.value.field == field
