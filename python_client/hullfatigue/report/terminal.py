"""A result of any method, for a terminal."""

from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from hullfatigue._display import events, words
from hullfatigue._display.detail_rows import DetailRows

_WIDTH_WHEN_PIPED = 240
_MOST_PARTS = 12
_COLOURS = {"passes": "green", "doubtful": "yellow", "fails": "red"}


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


def print_result(rows: DetailRows, top: int) -> None:
    console = plain_console()
    console.print(words.title(rows), style="bold", end="\n\n")
    for notice in words.of_severity(rows.others["notices"], "warning"):
        print_notice(console, notice, words.concerning(notice["detail_indices"], rows.names))
    shown = rows.worst_first()[:top]
    if rows.figures:
        console.print(_detail_table(rows, shown))
        if len(rows.names) > top:
            console.print(f"... and {len(rows.names) - top:,} more; --top, --csv or --json shows them")
        console.print()
    for key, value in words.summary(rows).items():
        console.print(f"{key}: {value}")
    if verdict := words.verdict(rows):
        console.print(verdict, style=f"bold {_COLOURS[words.standing(rows)]}")
    _print_causes(console, rows, shown)
    if trace := rows.others.get("trace"):
        console.print(f"\nTrace of {words.printable(rows.names[shown[0]])}" if rows.names else "\nTrace", style="bold")
        table = new_table("clause", "condition", "symbol", "description", "unit", "value", text_columns=5)
        for cells in words.trace_rows(trace, shown[0] if rows.names else 0):
            table.add_row(*cells)
        console.print(table)
    for notice in words.of_severity(rows.others["notices"], "note"):
        print_notice(console, notice, words.concerning(notice["detail_indices"], rows.names))


def _print_causes(console: Console, rows: DetailRows, shown: Any) -> None:
    """The damage by sea area and by load, the worst times of the worst detail, and any outages."""
    tables = {
        key.replace("_", " ").capitalize(): [
            ["detail", *map(words.printable, rows.labels(key)[:_MOST_PARTS])],
            *([words.printable(rows.names[i]), *map(words.figure, column[i, :_MOST_PARTS])] for i in shown),
        ]
        for key, column in rows.figures.items()
        if key.endswith(("_by_area", "_by_load"))
    }
    if rows.names and shown.size:
        name = words.printable(rows.names[shown[0]])
        tables |= {f"{title} of {name}": table for title, table in events.tables_of(rows, shown[0]).items()}
    tables |= events.outages(rows, most=_MOST_PARTS)
    for title, (headers, *body) in tables.items():
        console.print(f"\n{title}", style="bold")
        table = new_table(*headers)
        for cells in body:
            table.add_row(*cells)
        console.print(table)


def print_notice(console: Console, notice: words.Notice, concerning: str) -> None:
    """Warnings stand before the results and notes after them, each with a blank line towards the results."""
    label = f"{words.notice_label(notice)}{f' ({concerning})' if concerning else ''}: "
    message = words.printable(notice["message"])
    if words.severity_of(notice) == "warning":
        console.print(Text.assemble((label, "bold yellow"), message), end="\n\n")
    else:
        console.print(Text.assemble((f"\n{label}", "cyan"), message))


def _detail_table(rows: DetailRows, shown: Any) -> Table:
    columns = {key: column for key, column in rows.figures.items() if column.ndim == 1} or rows.figures
    table = new_table("detail", *(key.replace("_", " ") for key in columns))
    for index in shown:
        table.add_row(words.printable(rows.names[index]), *(_cell(rows, key, index) for key in columns))
    return table


def _cell(rows: DetailRows, key: str, index: int) -> Text | str:
    cell = words.cell(rows, key, index)
    if key != "passes" or rows.figures[key].ndim > 1:
        return cell
    return Text("NO", "bold red") if cell == "no" else Text(cell, "yellow" if rows.warned[index] else "green")
