"""A result in words and figures, for whatever shows it."""

import math
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np

from hullfatigue._display.detail_rows import DetailRows

Notice = Mapping[str, Any]

_MOST_LISTED = 16
_NAMES_IN_A_NOTICE = 5
_ROWS_IN_A_REPR = 10
_EARLIEST_DATE_S = 3e8  # before 1980, a time counts from some other moment than 1970
_NOT_IN_A_SUMMARY = {"provenance", "notices", "trace", "detail_names", "day_names", "outages"}


def printable(text: str) -> str:
    """With control characters spelt out, so that a name cannot steer a terminal or reorder a line."""
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cf") else c for c in text)


def figure(value: Any, digits: int = 4) -> str:
    """A value of any field. Long arrays are summed up."""
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.size == 1):
        value = value.item()
    if isinstance(value, list | tuple | np.ndarray):
        return _several(value, digits)
    if isinstance(value, dict):
        return printable(value.get("id") or ", ".join(f"{key} {figure(item, digits)}" for key, item in value.items()))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, complex):
        return f"{figure(value.real, digits)}{'-' if value.imag < 0 else '+'}{figure(abs(value.imag), digits)}j"
    if not isinstance(value, float):
        return printable(str(value))
    if math.isinf(value):
        return "infinite"
    if value % 1 == 0.5 and abs(value) < 1e7:  # as a count of cycles may be
        return f"{value:.1f}"
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e7 else f"{value:.{digits}g}"


def is_date(time_s: Any) -> bool:
    return bool(np.min(time_s) > _EARLIEST_DATE_S)


def moment(time_s: float, unit: Literal["m", "s"] = "s") -> str:
    """As a date in UTC, if it is one."""
    return (
        str(np.datetime_as_string(np.datetime64(int(round(time_s, 3)), "s"), unit))
        if is_date(time_s)
        else f"{time_s:.10g}"
    )


def _several(values: Any, digits: int) -> str:
    array = np.asarray(values)
    if array.size <= _MOST_LISTED:
        joint = ", " if array.ndim == 1 else "; "
        return joint.join(figure(item, digits) for item in array)
    if array.dtype.kind not in "iufc":
        return f"{figure(array.flat[:_MOST_LISTED])} and {array.size - _MOST_LISTED:,} more"
    kind, array = ("complex values, of size", np.abs(array)) if array.dtype.kind == "c" else ("values", array)
    shape = " x ".join(f"{length:,}" for length in array.shape)
    return f"{shape} {kind} from {figure(np.nanmin(array), digits)} to {figure(np.nanmax(array), digits)}"


def title(rows: DetailRows) -> str:
    return "{method}: {edition} (hullfatigue {engine_version})".format(**rows.others["provenance"])


def verdict(rows: DetailRows) -> str | None:
    if (passes := rows.figures.get("passes")) is None:
        return None
    failing = np.count_nonzero(~passes)
    if passes.size == 1:
        outcome = "The detail fails" if failing else "The detail passes"
    else:
        outcome = f"{failing:,} of {passes.size:,} details fail" if failing else f"All {passes.size:,} details pass"
    if not (count := len(of_severity(rows.others["notices"], "warning"))):
        return f"{outcome}."
    warnings = "is 1 warning" if count == 1 else f"are {count} warnings"
    return f"{outcome}, {'and' if failing else 'but'} there {warnings}. Do not rely on this result until you know why."


def cell(rows: DetailRows, key: str, index: int) -> str:
    """One detail's figure. A pass under a warning is not shown as a clean one."""
    value = rows.figures[key][index]
    return "yes?" if key == "passes" and not value.ndim and value and rows.warned[index] else figure(value)


def standing(rows: DetailRows) -> str:
    """How to colour the verdict: "fails", "doubtful" or "passes"."""
    if not rows.figures["passes"].all():
        return "fails"
    return "doubtful" if of_severity(rows.others["notices"], "warning") else "passes"


def of_severity(notices: Sequence[Notice], severity: str) -> list[Notice]:
    return [notice for notice in notices if severity_of(notice) == severity]


def severity_of(notice: Notice) -> str:
    """A server of release 0.1.0 gives none, and any of its notices may be a warning."""
    return notice.get("severity") or "warning"


def notice_label(notice: Notice) -> str:
    return f"{severity_of(notice).capitalize()} {notice['code']}"


def _notice_lines(rows: DetailRows, severity: str) -> list[str]:
    notices = of_severity(rows.others["notices"], severity)
    return [f"{notice_label(notice)}: {printable(notice['message'])}" for notice in notices]


def summary(rows: DetailRows) -> dict[str, str]:
    """The figures that belong to no detail."""
    values = ((key, value) for key, value in rows.others.items() if key not in _NOT_IN_A_SUMMARY)
    texts = {key: figure(value) for key, value in values if not isinstance(value, dict | bytes)}
    for key, value in rows.others.items():
        if isinstance(value, dict) and all(isinstance(item, float) for item in value.values()):
            texts |= {f"{key}.{name}": figure(item) for name, item in value.items()}
    texts |= {key: moment(rows.others[key]) for key in texts if key in ("start_time_s", "end_time_s")}
    return {key: text for key, text in texts.items() if text}


def concerning(indices: Sequence[int], names: Sequence[str]) -> str:
    """The details of a notice, by name."""
    more = f" and {len(indices) - _NAMES_IN_A_NOTICE:,} more" if len(indices) > _NAMES_IN_A_NOTICE else ""
    return printable(", ".join(names[index] for index in indices[:_NAMES_IN_A_NOTICE])) + more if names else ""


def trace_rows(trace: Sequence[dict[str, Any]], detail: int) -> list[list[str]]:
    """Clause, condition, symbol, description, unit and one detail's value."""
    return [
        [
            *(printable(entry[key]) for key in ("clause", "condition", "symbol", "description", "unit")),
            figure(entry["values"][detail] if entry["values"].ndim else entry["values"], digits=5),
        ]
        for entry in trace
        if "applies" not in entry or entry["applies"][detail]
    ]


def plain_text(rows: DetailRows) -> str:
    """A short account with the worst details, as a result's repr."""
    lines = [title(rows), *_notice_lines(rows, "warning")]
    if columns := {key: column for key, column in rows.figures.items() if column.ndim == 1}:
        shown = rows.worst_first()[:_ROWS_IN_A_REPR]
        cells = [["detail", *(printable(rows.names[index]) for index in shown)]]
        cells += [[key, *(cell(rows, key, index) for index in shown)] for key in columns]
        padded = [[entry.rjust(max(map(len, column))) for entry in column] for column in cells]
        lines += map("  ".join, zip(*padded, strict=True))
        lines += [f"... and {len(rows.names) - len(shown):,} more"] if len(rows.names) > len(shown) else []
    lines += [f"{key}: {figure(column)}" for key, column in rows.figures.items() if column.ndim > 1]
    lines += [f"{key}: {value}" for key, value in summary(rows).items()]
    return "\n".join(lines + _notice_lines(rows, "note"))
