"""The style of a report's plots, and their way into the page."""

import base64
import io
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.figure import Figure

from hullfatigue._display.words import printable

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e3e6ea",
    "svg.fonttype": "none",
    "svg.hashsalt": "hullfatigue",
    "font.sans-serif": ["Arial", "DejaVu Sans"],
}
BLUE, RED = "#1f5f99", "#b3261e"

# A caption, and the axes that were drawn.
Drawings = Iterator[tuple[str, Any]]


class Plot(NamedTuple):
    caption: str
    source: str  # a data URL


def new_axes(x_label: str, y_label: str, *, grid: bool = True, **options: Any) -> Any:
    axes = Figure(figsize=(4.6, 3.0), layout="constrained").add_subplot(xlabel=x_label, ylabel=y_label, **options)
    axes.grid(grid)
    return axes


def label_text(name: str) -> str:
    """A caller's text, which matplotlib must take neither for mathematics nor, by a leading _, for hidden."""
    return " " + printable(name)[:32].replace("$", r"\$")


def rendered(draw: Callable[[], Drawings]) -> list[Plot]:
    plots = []
    with mpl.rc_context(_STYLE):
        for caption, axes in draw():
            svg = io.BytesIO()
            axes.figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
            plots.append(Plot(caption, f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}"))
    return plots
