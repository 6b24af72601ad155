"""The totals of rainflow counts of one channel each."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from rich.console import Console

from hullfatigue._display import words
from hullfatigue.report.json_text import to_json
from hullfatigue.report.terminal import new_table, plain_console, print_notice, print_result
from hullfatigue.results import Result

_OTHER_FIELDS = ("range_edges_mpa", "samples", "notices", "provenance")


def count_json(result: Result) -> str:
    return to_json(_fields(result))


def counts_json(by_file: Mapping[str, Result]) -> str:
    return to_json({"files": [{"file": file, **_fields(result)} for file, result in by_file.items()]})


def _fields(result: Result) -> dict[str, Any]:
    """The fields of the response, without the axis of the channel."""
    figures = {name: column[0].tolist() for name, column in result.rows().figures.items()}
    fields = result.to_dict()
    return figures | {name: fields[name] for name in _OTHER_FIELDS if name in fields}


def print_count(result: Result) -> None:
    print_result(result, top=1)
    _print_histogram(result)


def print_counts(by_file: Mapping[str, Any]) -> None:
    """The warnings, a row for each file, and then each file's histogram and notes."""
    console, first = plain_console(), next(iter(by_file.values())).rows()
    console.print(words.title(first), style="bold", end="\n\n")
    for file, result in by_file.items():
        _print_notices(console, file, result, "warning")
    keys = [key for key, column in first.figures.items() if column.ndim == 1]
    table = new_table("file", "samples", *(key.replace("_", " ") for key in keys))
    for file, result in by_file.items():
        figures = (words.figure(getattr(result, key)[0]) for key in keys)
        table.add_row(words.printable(file), f"{result.samples:,}", *figures)
    console.print(table)
    for file, result in by_file.items():
        _print_histogram(result, words.printable(file))
        _print_notices(console, file, result, "note")


def _print_notices(console: Console, file: str, result: Any, severity: str) -> None:
    for notice in words.of_severity([notice.to_dict() for notice in result.notices], severity):
        print_notice(console, notice, words.printable(file))


def _print_histogram(result: Any, *title: str) -> None:
    if result.histogram is not None:
        table = new_table("from, MPa", "to, MPa", "cycles", text_columns=0)
        for edges, cycles in zip(pairwise(result.range_edges_mpa), result.histogram[0], strict=True):
            table.add_row(*(f"{value:.12g}" for value in (*edges, cycles)))
        plain_console().print("", *title, table, sep="\n")
