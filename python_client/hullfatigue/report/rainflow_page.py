"""The report of rainflow counts of files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hullfatigue._display.detail_rows import DetailRows
from hullfatigue.files.case import Case, InputFile
from hullfatigue.report.explanation import Explanation
from hullfatigue.report.html_page import MOST_EXPLAINED, write_page
from hullfatigue.report.rainflow import as_one_table


def write_counts_page(
    path: Path, files: Sequence[Path], inputs: dict[str, Any], counts: Mapping[str, DetailRows]
) -> None:
    """The histogram is plotted, and not listed."""
    rows = as_one_table(counts)
    explanations = [Explanation({}, rows, index) for index in rows.worst_first()[:MOST_EXPLAINED].tolist()]
    case = Case("rainflow", inputs, list(map(InputFile.of, files)))
    write_page(path, case, rows.without("histogram", "range_edges_mpa"), explanations)
