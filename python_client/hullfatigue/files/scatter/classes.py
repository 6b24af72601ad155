"""A scatter diagram whose sea states are in classes already."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hullfatigue.files.scatter.bins import Bin, midpoints
from hullfatigue.files.scatter.labels import metres_in
from hullfatigue.files.scatter.sea_states import binned, refuse_breaking_seas
from hullfatigue.files.tables.labels import Label
from hullfatigue.files.tables.rows import Rows
from hullfatigue.files.tables.table import Floats

_SUM_WITHIN = 0.01


@dataclass
class Classes:
    hs: list[Bin]
    periods: list[Bin]
    occurrences: Floats  # one a sea state, as are the bins
    hs_label: Label
    period_label: Label
    has_shares: bool  # by its labels: percentages or probabilities
    from_deg: Floats | None = None


def gridded(rows: Rows, diagram: Classes) -> dict[str, Any]:
    source, total = rows.source, diagram.occurrences.sum()
    if not total > 0:
        raise source.invalid("has no sea state that occurs; export it again")
    metres = metres_in(source, diagram.hs_label, diagram.period_label)
    each_hs, each_period = midpoints(rows, diagram.hs) * metres, midpoints(rows, diagram.periods)
    refuse_breaking_seas(source, each_hs, each_period, diagram.occurrences)
    if (diagram.has_shares or total < 1) and min(abs(total / 100 - 1), abs(total - 1)) > _SUM_WITHIN:
        source.warn("scatter-scaled", f"the shares sum to {total:.4g}, and were scaled to the whole time.")
    each_from_deg = 0 * each_hs if diagram.from_deg is None else diagram.from_deg
    first = np.unique(np.transpose([each_from_deg, each_hs, each_period]), axis=0, return_index=True)[1]
    if first.size < each_hs.size:
        again = np.setdiff1d(np.arange(each_hs.size), first)[0]
        problem = f"Hs {each_hs[again]:g} m with the period {each_period[again]:g} s is given twice"
        advice = "keep one, or add them. A diagram by wave direction needs `course_deg` and a column wave_from_deg"
        raise source.invalid(f"{problem}; {advice}", diagram.hs[again].place)
    return binned(source, each_hs, each_period, diagram.from_deg, diagram.occurrences)
