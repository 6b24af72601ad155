"""A result of any method as a table, one row a detail."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hullfatigue.arrays import AnyArray


@dataclass
class DetailRows:
    figures: dict[str, AnyArray]  # the first axis of each is the detail
    others: Mapping[str, Any]  # the fields of the result that are not such figures

    @cached_property
    def names(self) -> list[str]:
        """Details without names are numbered from 1."""
        given = self.others.get("detail_names") or [""] * max(map(len, self.figures.values()), default=0)
        return [name or str(number) for number, name in enumerate(given, start=1)]

    @cached_property
    def warned(self) -> AnyArray:
        """Whether a warning concerns each detail, or the whole request."""
        warned = np.zeros(len(self.names), bool)
        for notice in self.others.get("notices", ()):
            if notice.get("severity") != "note" and warned.size:
                warned[notice["detail_indices"] or slice(None)] = True
        return warned

    @property
    def ranking(self) -> str | None:
        """The figure by which one detail is worse than another."""
        return next((key for key, column in self.figures.items() if "damage" in key and column.ndim == 1), None)

    def without(self, *keys: str) -> "DetailRows":
        figures, others = ({k: v for k, v in fields.items() if k not in keys} for fields in (self.figures, self.others))
        return DetailRows(figures, others)

    def without_raos(self) -> "DetailRows":
        """They have thousands of values for each detail."""
        return self.without(
            *(key for key, column in self.figures.items() if column.ndim > 2 and key.endswith("_per_m"))
        )

    def worst_first(self) -> AnyArray:
        """Detail indices. Without a ranking they keep their order."""
        return np.argsort(-self.figures[self.ranking], kind="stable") if self.ranking else np.arange(len(self.names))

    def labels(self, key: str) -> list[str]:
        """For one detail's values of a figure. `damage_by_condition` takes `condition_names`; others count from 1."""
        shape = self.figures[key].shape[1:]
        names: list[str] = self.others.get(f"{key.partition('_by_')[2]}_names") or []
        if shape == (len(names),) and len(set(names)) == len(names):
            return names
        return [",".join(str(step + 1) for step in index) for index in np.ndindex(*shape)]

    def flat_figures(self) -> dict[str, AnyArray]:
        """One column for each value that a detail has, named like `damage_by_condition[ballast]`."""
        flat: dict[str, AnyArray] = {}
        for key, column in self.without_raos().figures.items():
            keys = [key] if column.ndim == 1 else [f"{key}[{label}]" for label in self.labels(key)]
            flat.update(zip(keys, column.reshape(len(column), -1).T, strict=True))
        return flat
