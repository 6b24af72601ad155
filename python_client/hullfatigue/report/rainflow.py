"""The totals of rainflow counts of files, and their sum over the files."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from rich.console import Console

from hullfatigue._display import words
from hullfatigue._display.detail_rows import DetailRows
from hullfatigue.report.json_text import to_json
from hullfatigue.report.terminal import new_table, plain_console, print_notice, print_result

TOTAL = "total"

_OTHER_FIELDS = ("range_edges_mpa", "samples", "notices", "provenance")
_JOINED = dict.fromkeys(("damage", "cycles", "missing_samples", "histogram"), np.sum) | {"largest_range_mpa": np.max}


def total_of(counts: Mapping[str, DetailRows]) -> DetailRows:
    """Each file is a record of its own, so no cycle runs from one into the next."""
    first = next(iter(counts.values()))
    keys = [key for key in first.figures if key in _JOINED]
    figures = {key: _JOINED[key]([rows.figures[key] for rows in counts.values()], axis=0) for key in keys}
    others = {key: first.others[key] for key in ("detail_names", "range_edges_mpa") if key in first.others}
    return DetailRows(figures, others | {"samples": sum(rows.others["samples"] for rows in counts.values())})


def counts_json(counts: Mapping[str, DetailRows]) -> str:
    if len(counts) == 1:
        return to_json(_fields(*counts.values()))
    files = [{"file": file, **_fields(rows)} for file, rows in counts.items()]
    return to_json({"files": files, TOTAL: _fields(total_of(counts))})


def _fields(rows: DetailRows) -> dict[str, Any]:
    """The fields of the response. Those of one channel are without its axis, and those of several are `columns`."""
    channels = [
        {key: column[index].tolist() for key, column in rows.figures.items()} for index in range(len(rows.names))
    ]
    several = {"columns": [{"column": name, **own} for name, own in zip(rows.names, channels, strict=True)]}
    others = {name: rows.others[name] for name in _OTHER_FIELDS if name in rows.others}
    return (channels[0] if len(channels) == 1 else several) | others


def print_counts(counts: Mapping[str, DetailRows]) -> None:
    """The warnings, a row for each file and for their total, and then each one's histogram and notes."""
    console, first = plain_console(), next(iter(counts.values()))
    if len(counts) == 1:
        print_result(first, top=len(first.names))
        _print_histogram(first)
        return
    console.print(words.title(first), style="bold", end="\n\n")
    for file, rows in counts.items():
        _print_notices(console, file, rows, "warning")
    keys, is_several = [key for key, column in first.figures.items() if column.ndim == 1], len(first.names) > 1
    headers = ["file", *["column"] * is_several, "samples", *(key.replace("_", " ") for key in keys)]
    table, listed = new_table(*headers, text_columns=1 + is_several), [*counts.items(), (TOTAL, total_of(counts))]
    for file, rows in listed:
        for index, name in enumerate(rows.names):
            figures = (words.cell(rows, key, index) if key in rows.figures else "" for key in keys)
            table.add_row(*map(words.printable, [file, *[name] * is_several]), f"{rows.others['samples']:,}", *figures)
    console.print(table)
    for file, rows in listed:
        _print_histogram(rows, words.printable(file))
        _print_notices(console, file, rows, "note")


def _print_notices(console: Console, file: str, rows: DetailRows, severity: str) -> None:
    for notice in words.of_severity(rows.others.get("notices", ()), severity):
        columns = words.concerning(notice["detail_indices"], rows.names) if len(rows.names) > 1 else ""
        print_notice(console, notice, ", ".join(filter(None, (words.printable(file), columns))))


def _print_histogram(rows: DetailRows, *title: str) -> None:
    if (histogram := rows.figures.get("histogram")) is not None:
        names = map(words.printable, rows.names) if len(rows.names) > 1 else ["cycles"]
        table = new_table("from, MPa", "to, MPa", *names, text_columns=0)
        for edges, cycles in zip(pairwise(rows.others["range_edges_mpa"]), histogram.T, strict=True):
            table.add_row(*(f"{value:.12g}" for value in (*edges, *cycles)))
        plain_console().print("", *title, table, sep="\n")


def as_one_table(counts: Mapping[str, DetailRows]) -> DetailRows:
    """For a report: a row for each column of each file, after those of the total."""
    first = next(iter(counts.values()))
    if len(counts) == 1:
        return first
    listed = [(TOTAL, total_of(counts)), *counts.items()]
    figures = {key: np.concatenate([rows.figures[key] for _, rows in listed]) for key in listed[0][1].figures}
    names = [f"{file}, {name}" if len(first.names) > 1 else file for file, rows in listed for name in rows.names]
    notices = [
        notice
        | {
            "detail_indices": [
                number * len(first.names) + i for i in notice["detail_indices"] or range(len(first.names))
            ]
        }
        for number, (_, rows) in enumerate(listed)
        for notice in rows.others.get("notices", ())
    ]
    others = {"detail_names": names, "notices": notices, "provenance": first.others["provenance"]}
    return DetailRows(figures, {**listed[0][1].others, **others})
