"""A result of any method as a table of details."""

from dataclasses import dataclass

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.results import Result


@dataclass
class DetailRows:
    names: list[str]
    figures: dict[str, AnyArray]  # the first axis of each is the detail

    @classmethod
    def of(cls, result: Result) -> "DetailRows":
        """Details without names are numbered from 1."""
        columns = result.columns()
        given = list(columns.pop("detail_names", []))
        figures = {key: np.atleast_1d(column) for key, column in columns.items()}
        count = max([len(given), *map(len, figures.values())])
        names = [name or str(number) for number, name in enumerate(given or [""] * count, start=1)]
        return cls(names, figures)

    def worst_first(self) -> AnyArray:
        """Detail indices by falling damage. Without damage they keep their order."""
        damage = self.figures.get("damage")
        if damage is None or damage.ndim > 1:
            return np.arange(len(self.names))
        return np.argsort(-damage, kind="stable")
