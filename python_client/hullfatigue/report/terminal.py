"""A result of any method, for a terminal."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from hullfatigue.report.details import DetailRows
from hullfatigue.results import Result

_NAMES_IN_A_NOTICE = 5
_WIDTH_WHEN_PIPED = 200


def plain_console() -> Console:
    """Prints text as it is, so that nothing in a name is taken for markup."""
    console = Console(markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = _WIDTH_WHEN_PIPED
    return console


def new_table(*headers: str, text_columns: int = 1) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(headers):
        table.add_column(header, justify="left" if index < text_columns else "right", overflow="fold")
    return table


def figure(value: float) -> str:
    if math.isinf(value):
        return "infinite"
    return f"{value:,.0f}" if 1e3 <= abs(value) < 1e7 else f"{value:.4g}"


def print_result(result: Result, top: int) -> None:
    console, rows, fields = plain_console(), DetailRows.of(result), result.to_dict()
    console.print("{method}: {edition} (hullfatigue {engine_version})\n".format(**fields["provenance"]), style="bold")
    shown = rows.worst_first()[:top]
    if rows.names:
        console.print(_detail_table(rows, shown))
    if len(rows.names) > top:
        console.print(f"... and {len(rows.names) - top:,} more; --top or --json shows them")
    if (passes := rows.figures.get("passes")) is not None:
        failing = np.count_nonzero(~passes)
        console.print(f"\n{failing:,} of {passes.size:,} details fail.", style="bold red" if failing else "bold green")
    if fields.get("trace"):
        console.print(f"\nTrace of {rows.names[shown[0]]}" if rows.names else "\nTrace", style="bold")
        console.print(_trace_table(fields["trace"], shown[0] if rows.names else 0))
    for notice in fields["notices"]:
        concerning = _concerning(notice["detail_indices"], rows.names)
        console.print(Text.assemble((f"\nNotice {notice['code']}{concerning}: ", "yellow"), notice["message"]))


def _detail_table(rows: DetailRows, shown: Any) -> Table:
    columns = {key: column for key, column in rows.figures.items() if column.ndim == 1}
    table = new_table("detail", *columns)
    for index in shown:
        table.add_row(rows.names[index], *(_cell(key, column[index].item()) for key, column in columns.items()))
    return table


def _cell(key: str, value: Any) -> Text | str:
    if key == "passes":
        return Text("yes", "green") if value else Text("NO", "bold red")
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else figure(value)


def _trace_table(trace: Sequence[dict[str, Any]], detail: int) -> Table:
    table = new_table("clause", "condition", "symbol", "description", "unit", "value", text_columns=5)
    for entry in trace:
        values = entry["values"]
        text = ", ".join(map(figure, np.ravel(values[detail] if values.ndim else values).tolist()))
        table.add_row(*(entry[key] for key in ("clause", "condition", "symbol", "description", "unit")), text)
    return table


def _concerning(indices: Sequence[int], names: Sequence[str]) -> str:
    if not indices or not names:
        return ""
    more = f" and {len(indices) - _NAMES_IN_A_NOTICE:,} more" if len(indices) > _NAMES_IN_A_NOTICE else ""
    return f" ({', '.join(names[index] for index in indices[:_NAMES_IN_A_NOTICE])}{more})"
