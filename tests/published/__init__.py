"""Figures printed in publications, beside those that the engine computes from the same inputs.

Each module has a TITLE, a docstring that says what was set aside and why, and `figures(client)`, which yields Figure.
`python -m tests.published` writes docs/validation.md from them.
"""

import importlib
import inspect
import pkgutil
from dataclasses import dataclass
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
MARK = "<!-- Written by `python -m tests.published` from here on. -->\n"


@dataclass
class Figure:
    where: str
    quantity: str
    printed: str
    computed: float
    tolerance: float | None = None  # relative; by default, half a unit of the last printed digit

    @property
    def agrees(self):
        mantissa, _, exponent = self.printed.partition("e")
        last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
        allowed = last_digit / 2 if self.tolerance is None else self.tolerance * abs(float(self.printed))
        return abs(self.computed - float(self.printed)) <= allowed * (1 + 1e-9)


def publications():
    names = sorted(module.name for module in pkgutil.iter_modules(__path__) if not module.name.startswith("_"))
    return [importlib.import_module(f"{__name__}.{name}") for name in names]


def page(client):
    text = PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK
    for publication in publications():
        text += f"\n### {publication.TITLE}\n\n{inspect.getdoc(publication)}\n\n"
        text += "| Where | Quantity | Printed | Computed | Agrees within |\n|---|---|--:|--:|--:|\n"
        for figure in publication.figures(client):
            within = "rounding" if figure.tolerance is None else f"{100 * figure.tolerance:g} %"
            computed = round(float(figure.computed), 12) + 0.0
            text += f"| {figure.where} | {figure.quantity} | {figure.printed} | {computed:.6g} | {within} |\n"
    return text
