"""The totals of one channel's rainflow count."""

from itertools import pairwise
from typing import Any

from hullfatigue.report.json_text import to_json
from hullfatigue.report.terminal import new_table, plain_console, print_result
from hullfatigue.results import Result

_OTHER_FIELDS = ("range_edges_mpa", "samples", "notices", "provenance")


def count_json(result: Result) -> str:
    """The fields of the response, without the axis of the channel."""
    figures = {name: column[0].tolist() for name, column in result.rows().figures.items()}
    fields = result.to_dict()
    return to_json(figures | {name: fields[name] for name in _OTHER_FIELDS if name in fields})


def print_count(result: Any) -> None:
    print_result(result, top=1)
    if result.histogram is not None:
        table = new_table("from, MPa", "to, MPa", "cycles", text_columns=0)
        for edges, cycles in zip(pairwise(result.range_edges_mpa), result.histogram[0], strict=True):
            table.add_row(*(f"{value:.12g}" for value in (*edges, cycles)))
        plain_console().print("", table)
