"""A result of any method as one self-contained HTML file."""

import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import jinja2

from hullfatigue._display import events, words
from hullfatigue._display.detail_rows import DetailRows
from hullfatigue.files.case import Case
from hullfatigue.report.drawing import Plot
from hullfatigue.report.explanation import Engine, Explanation, explain, resumed
from hullfatigue.report.hull_plots import hull_plots
from hullfatigue.report.output import replacing
from hullfatigue.report.plots import detail_plots, overall_plots
from hullfatigue.results import Result

# These bound the file's size, whatever the number of details.
MOST_EXPLAINED = 3
_MOST_ROWS, _MOST_INPUTS, _MOST_NOTICES, _MOST_TRACE_ROWS = 50, 400, 200, 1000
_INPUT_DIGITS = 8


def write_report(path: str | os.PathLike[str], case: Case, result: Result, client: Engine) -> None:
    """Write the report of a case and its result. The client is asked for the reasons behind the worst details."""
    rows = result.rows()
    worst = rows.worst_first()[:MOST_EXPLAINED].tolist() or [0]
    explanations = explain(client, case.method, resumed(case.request, result), worst)
    write_page(path, case, rows, explanations, hull_plots(client, case.method, case.request, result))


def write_drawings(path: str | os.PathLike[str], name: str, plots: list[Plot], contents: Mapping[str, str]) -> None:
    """A page that shows how an input file was understood."""
    _write(path, "drawings.html", name=name, plots=plots, contents=contents.items())


def _write(path: str | os.PathLike[str], template: str, **values: Any) -> None:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["printable"] = lambda value: words.printable(str(value))
    page = environment.get_template(template).render(**values)
    with replacing(path) as file:
        file.write(page)


def write_page(
    path: str | os.PathLike[str],
    case: Case,
    rows: DetailRows,
    explanations: list[Explanation],
    of_hull: Sequence[Plot] = (),
) -> None:
    """`explanations` are of the worst details, in that order."""
    shown = rows.worst_first()[:_MOST_ROWS].tolist()
    columns = {key: column for key, column in rows.figures.items() if column.ndim == 1}
    passes = rows.figures.get("passes")
    sections = [_section(rows, *pair) for pair in zip(shown or [None], explanations, strict=False)]
    if (
        len(sections) > 1
        and rows.ranking is None
        and all(each | {"name": None} == sections[0] | {"name": None} for each in sections)
    ):
        sections = [sections[0] | {"name": None}]
    _write(
        path,
        "page.html",
        provenance=rows.others["provenance"],
        case=case,
        verdict=words.verdict(rows),
        standing="" if passes is None else words.standing(rows),
        detail_count=len(rows.names),
        ranked=rows.ranking is not None,
        headers=[key.replace("_", " ") for key in columns],
        details=[
            (rows.names[i], [words.cell(rows, key, i) for key in columns], passes is None or passes[i].all())
            for i in shown
        ],
        summary=words.summary(rows),
        warnings=_notices(rows, "warning"),
        notes=_notices(rows, "note"),
        most_notices=_MOST_NOTICES,
        outages=events.outages(rows, _MOST_ROWS),
        most_files=_MOST_INPUTS,
        plots=overall_plots(rows),
        hull_plots=of_hull,
        sections=sections,
        inputs=_limited(_inputs(case.request), _MOST_INPUTS),
    )


def _notices(rows: DetailRows, severity: str) -> list[tuple[words.Notice, str]]:
    notices = words.of_severity(rows.others["notices"], severity)
    return [(notice, words.concerning(notice["detail_indices"], rows.names)) for notice in notices]


def _section(rows: DetailRows, index: int | None, explanation: Explanation) -> dict[str, Any]:
    figures = {
        key: words.figure(column[index]) for key, column in rows.without_raos().figures.items() if column.ndim > 1
    }
    trace = words.trace_rows(explanation.rows.others.get("trace", ()), explanation.index)
    return {
        "name": None if index is None else rows.names[index],
        "figures": figures,
        "events": events.tables_of(explanation.rows, explanation.index),
        "plots": detail_plots(explanation),
        "trace": trace[:_MOST_TRACE_ROWS],
        "trace_rows_left_out": max(len(trace) - _MOST_TRACE_ROWS, 0),
    }


def _inputs(request: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The details come last, since they may be thousands."""
    for key in sorted(request, key=lambda key: key == "details"):
        yield from _flattened(request[key], key)


def _flattened(value: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, Result):
        value = value.to_dict()
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _flattened(item, f"{path}.{key}")
    elif isinstance(value, list | tuple) and any(isinstance(item, Mapping | Result) for item in value):
        for index, item in enumerate(value):
            yield from _flattened(item, f"{path}[{index}]")
    elif value is not None and not isinstance(value, bytes):
        yield path, words.figure(value, _INPUT_DIGITS)


def _limited(inputs: Iterator[tuple[str, str]], most: int) -> list[tuple[str, str]]:
    listed = list(islice(inputs, most))
    return [*listed, ("…", "The rest is in the input files.")] if next(inputs, None) else listed
