"""The catalog, for a terminal."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from hullfatigue.report.terminal import new_table, plain_console

if TYPE_CHECKING:
    from hullfatigue.v1.outputs import CatalogResponse


def print_catalog(catalog: "CatalogResponse") -> None:
    curves = new_table("S-N curve", "m", "log a", "knee", "cut-off", "t_ref mm", "k", "basis", text_columns=8)
    for curve in catalog.sn_curves:
        curves.add_row(
            curve.id,
            _listed(segment.slope for segment in curve.segments),
            _listed(segment.log_a for segment in curve.segments),
            _listed(segment.knee_cycles for segment in curve.segments),
            _listed([curve.cutoff_cycles]),
            _listed([curve.reference_thickness_mm]),
            _listed([curve.thickness_exponent]),
            curve.basis,
        )
    scatters = new_table("scatter diagram", "period", "spectrum", "gamma", "spreading", "basis", text_columns=6)
    for scatter in catalog.scatters:
        gamma, spreading = _listed([scatter.peak_enhancement]), f"cos^{scatter.spreading_exponent:g}"
        scatters.add_row(scatter.id, scatter.period_type, scatter.spectrum, gamma, spreading, scatter.basis)
    factors = new_table("SCF table", "web stiffener", "hot spot: SCF", "basis", text_columns=4)
    for connection in catalog.scf_tables:
        rows: dict[str, list[str]] = {}
        for cell in connection.cells:
            rows.setdefault(str(cell.web_stiffener), []).append(f"{cell.hot_spot}:{cell.scf:.2f}")
        for number, (web_stiffener, cells) in enumerate(rows.items()):
            factors.add_row(connection.id, web_stiffener, " ".join(cells), "" if number else connection.basis)
    console = plain_console()
    for table in (curves, scatters, factors):
        if table.row_count:
            console.print(table, "")
    if not curves.row_count + scatters.row_count + factors.row_count:
        console.print("Nothing in the catalog has such an id.")


def _listed(values: Iterable[float | None]) -> str:
    return ", ".join(f"{value:.5g}" for value in values if value is not None)
