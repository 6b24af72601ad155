"""Stress factors for stiffener-frame connections: from the tables, from two meshes, and for screening."""

from functools import cache

import numpy as np

from hullfatigue.v1 import dnv_scf_pb2 as pb
from hullfatigue_server import catalog
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import FINITE
from hullfatigue_server.calls.broadcast import Broadcast
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.errors import unknown
from hullfatigue_server.calls.fields import Fields, detached
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.hot_spot import EXTRAPOLATION_FACTOR
from hullfatigue_server.rules.dnv_plus import EDITION

IN_BASE_METAL = (104, 105, 106)  # 5.6.11

_HOT_SPOTS = (*range(101, 108), *range(201, 209), 301, 302)
_WITH_EFFECTIVE_STRESS = (102, 103)  # 8.2.3
_CATALOG_PREFIX = "dnv-cn34.2:"

_DOUBTFUL_CELL = ("T306", 103, "none")
_DOUBT = (
    "Table 8-4's 0.81 for hot spot 103 of T306 without a web stiffener may be a misprint on the unsafe side: with one "
    "it has 2.84, and in other connections the two are within 7 %. Confirm it with DNV, or find it with dnv-mesh-scf."
)


@cache
def _tables() -> dict[str, dict[int, dict[str, float]]]:
    """By connection, hot spot and web stiffener."""
    tables: dict[str, dict[int, dict[str, float]]] = {}
    for name, table in catalog.scf_tables().items():
        for cell in table.cells if name.startswith(_CATALOG_PREFIX) else ():
            row = tables.setdefault(name.removeprefix(_CATALOG_PREFIX), {}).setdefault(cell.hot_spot, {})
            row[detached(cell).choice("web_stiffener")] = cell.scf
    return tables


def read_tabulated_scf(details: DetailTable) -> Floats:
    """The factor of Table 8-4 or 8-5 for each detail that names a `connection`, and NaN for the others."""
    scf, doubtful = np.full(details.count, np.nan), np.zeros(details.count, bool)
    for index, entry in details.giving("connection"):
        connection, hot_spot, web_stiffener = cell = _read_cell(entry)
        scf[index], doubtful[index] = _tables()[connection][hot_spot][web_stiffener], cell == _DOUBTFUL_CELL
    details.request.call.note("scf-doubtful", _DOUBT, doubtful)
    if (lacking := np.isnan(scf) & (details.choices("web_stiffener", "") != "")).any():
        problem = f"is required with web_stiffener; {_known_connections()}"
        raise details.missing("connection", int(lacking.argmax()), problem)
    return scf


def read_hot_spots(details: DetailTable) -> Floats:
    """Each detail's number in Figure 8-3, or NaN."""
    numbers = details.numbers("hot_spot", FINITE, np.nan)
    if (strange := ~np.isnan(numbers) & ~np.isin(numbers, _HOT_SPOTS)).any():
        raise details.missing("hot_spot", int(strange.argmax()), _unknown_hot_spot(numbers[strange][0]))
    return numbers


def _unknown_hot_spot(number: float) -> str:
    return f"{number:g} is unknown; use one of {', '.join(map(str, _HOT_SPOTS))}"


def _known_connections() -> str:
    return f"use one of {', '.join(_tables())}"


def _read_cell(entry: Fields) -> tuple[str, int, str]:
    connection, hot_spot = entry.message.connection.removeprefix(_CATALOG_PREFIX), entry.message.hot_spot
    if (table := _tables().get(connection)) is None:
        raise entry.invalid("connection", f"{unknown(connection, _tables())}, or find the SCF with dnv-mesh-scf")
    if (row := table.get(hot_spot)) is None:
        problem = f"{hot_spot} has no value in the tables" if entry.has("hot_spot") else "is required"
        raise entry.invalid("hot_spot", f"{problem}; {connection} has {', '.join(map(str, table))}")
    if (web_stiffener := entry.choice("web_stiffener")) not in row:
        problem = f"'{web_stiffener}' has no value in the tables"
        raise entry.invalid("web_stiffener", f"{problem}; hot spot {hot_spot} of {connection} has {', '.join(row)}")
    return connection, hot_spot, web_stiffener


def look_up(request: Fields) -> pb.DnvTabulatedScfResponse:
    call, response, details = request.call, pb.DnvTabulatedScfResponse(), DetailTable.listed(request)
    read_hot_spots(details)
    scf = read_tabulated_scf(details)
    if (lacking := np.isnan(scf)).any():
        raise details.missing("connection", int(lacking.argmax()), f"is required; {_known_connections()}")
    details.describe(response)
    call.put(response.scf, scf)
    call.trace("K_G", "stress concentration factor", scf, clause="Tables 8-4, 8-5")
    return call.finish(response, method="dnv-tabulated-scf", edition=EDITION)


def effective_stress_mpa(surface_mpa: Floats, other_surface_mpa: Floats) -> Floats:
    """Membrane stress and 0.6 of the bending stress (8.2.3)."""
    return (surface_mpa + other_surface_mpa) / 2 + 0.6 * (surface_mpa - other_surface_mpa) / 2


def _summed_mpa(stresses_mpa: Floats) -> Floats:
    """The larger of the two principal stresses, summed over the three load cases (8.2.2)."""
    larger = np.abs(stresses_mpa).max(axis=-1)
    return np.asarray(larger[..., 0] + larger[..., 1] + larger[..., 2])


def from_meshes(request: Fields) -> pb.DnvMeshScfResponse:
    response, arrays = pb.DnvMeshScfResponse(), Broadcast(request)
    hot_spot = arrays.read("hot_spot", FINITE)
    upper, lower, semi_nominal = (
        arrays.read(f"{name}_stresses_mpa", FINITE, (3, 2)) for name in ("upper", "lower", "semi_nominal")
    )
    arrays.settle(values_each=12, operations_each=300)
    if (strange := ~np.isin(hot_spot, _HOT_SPOTS)).any():
        arrays.refuse("hot_spot", _unknown_hot_spot(hot_spot[strange][0]), strange)
    semi_nominal_mpa = _summed_mpa(semi_nominal)
    arrays.refuse("semi_nominal_stresses_mpa", "all are 0; give the stresses of the mesh", semi_nominal_mpa == 0)

    factor = np.where(np.isin(hot_spot, IN_BASE_METAL), 1.0, EXTRAPOLATION_FACTOR)
    is_effective = np.isin(hot_spot, _WITH_EFFECTIVE_STRESS)
    upper_mpa, lower_mpa = (
        factor * np.where(is_effective, _summed_mpa(effective_stress_mpa(own, other)), _summed_mpa(own))
        for own, other in ((upper, lower), (lower, upper))
    )
    scf = np.maximum(upper_mpa, lower_mpa) / semi_nominal_mpa

    arrays.warn("implausible", plausible.SCF.complaint("The SCF"), plausible.SCF.excludes(scf))
    arrays.put(response.scf, scf)
    arrays.trace("sum sigma_HS", "hot-spot stress on the upper surface", upper_mpa, unit="MPa", clause="8.2.2, 8.2.3")
    arrays.trace("sum sigma_HS", "hot-spot stress on the lower surface", lower_mpa, unit="MPa", clause="8.2.2, 8.2.3")
    arrays.trace("sum sigma_m", "semi-nominal stress", semi_nominal_mpa, unit="MPa", clause="8.2.2")
    arrays.trace("K_G", "stress concentration factor", scf, clause="8.2.2")
    return arrays.finish(response, method="dnv-mesh-scf", edition=EDITION)


def _mean_magnitude_mpa(stresses_mpa: Floats) -> Floats:
    return np.asarray(sum(np.moveaxis(np.abs(stresses_mpa), -1, 0)) / 4)


def screen(request: Fields) -> pb.DnvScreeningResponse:
    response, arrays = pb.DnvScreeningResponse(), Broadcast(request)
    target_mpa = _mean_magnitude_mpa(arrays.read("target_stresses_mpa", FINITE, (4,)))
    reference_mpa = _mean_magnitude_mpa(arrays.read("reference_stresses_mpa", FINITE, (4,)))
    hot_spot_mpa = arrays.read("hot_spot_stress_mpa", FINITE) if request.has("hot_spot_stress_mpa") else None
    arrays.settle(values_each=2, operations_each=20)
    arrays.refuse("reference_stresses_mpa", "all are 0; take a frame that this load case stresses", reference_mpa == 0)
    factor = target_mpa / reference_mpa

    arrays.put(response.screening_factor, factor)
    if hot_spot_mpa is not None:
        arrays.put(response.stress_mpa, factor * hot_spot_mpa)
    arrays.trace("mean |sigma_p|", "at the target connection", target_mpa, unit="MPa", clause="5.7")
    arrays.trace("mean |sigma_p|", "at the reference connection", reference_mpa, unit="MPa", clause="5.7")
    arrays.trace("f_s", "scaling factor", factor, clause="5.7")
    return arrays.finish(response, method="dnv-screening", edition=EDITION)
