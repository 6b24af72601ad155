"""The stress range of each of the four pairs of load cases (A1/4.3 and A1/5)."""

import numpy as np

from hullfatigue_server.calls.allowed import FINITE, NON_NEGATIVE, POSITIVE, THICKNESS_MM
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats
from hullfatigue_server.rules.abs_2017 import clause, corners

# Each pair's share of the design loads (Tables 4 and 5).
_VERTICAL_SHARES = np.array([1.0, 0.7, 0.3, 0.4])
_HORIZONTAL_SHARES = np.array([0.0, 0.0, 0.3, 0.5])
TORSION_SHARES = {"container-carrier": np.array([0.0, 0.0, 0.55, 1.0]), "ore-carrier": np.array([0.0, 0.0, 0.6, 1.0])}

_WASTAGE_FACTOR = 1.05

_LONGITUDINAL = ("sagging_stress_mpa", "hogging_stress_mpa", "horizontal_stress_mpa", "warping_stress_mpa")
_CROSS_DECK = "cross_deck_stress_mpa"
_GEOMETRIES = {
    "hatch_corner": corners.hatch_corner_ranges_mpa,
    "girder_connection": corners.girder_connection_ranges_mpa,
    "insert_joint": corners.insert_joint_ranges_mpa,
}


def longitudinal_ranges_mpa(
    sagging_mpa: Floats, hogging_mpa: Floats, horizontal_mpa: Floats, warping_mpa: Floats, torsion_shares: Floats
) -> Floats:
    """f_RG1 (A1/5.2.1). The two cases of a pair have opposite horizontal and torsional moments."""
    vertical = np.outer(np.abs(sagging_mpa - hogging_mpa), _VERTICAL_SHARES)
    horizontal = reversing_ranges_mpa(horizontal_mpa, _HORIZONTAL_SHARES)
    return np.asarray(vertical + horizontal + reversing_ranges_mpa(warping_mpa, torsion_shares))


def reversing_ranges_mpa(stress_mpa: Floats, shares: Floats) -> Floats:
    return np.outer(2 * np.abs(stress_mpa), shares)


def fatigue_level_factor(weibull_shape: Floats) -> Floats:
    """0.5^(1/gamma) c_f, from design loads on gross scantlings to an exceedance of 1e-4 in a wasted hull (A1/5.2.1)."""
    return 0.5 ** (1 / weibull_shape) * _WASTAGE_FACTOR


def read_ranges_mpa(details: DetailTable, weibull_shape: Floats) -> Floats:
    """f_R, as [detail, pair]."""
    scf = details.numbers("scf", POSITIVE, 1.0)
    given, geometric = _giving(details, "stress_ranges_mpa"), _giving(details, *_GEOMETRIES)
    _check_sources(details, given, geometric, scf)
    ranges_mpa = np.zeros((details.count, 4))
    if not given.all():
        ranges_mpa = _ranges_from_loads_mpa(details, ~given, geometric) * fatigue_level_factor(weibull_shape)[:, None]
    for index, entry in details.giving("stress_ranges_mpa"):
        ranges_mpa[index] = _read_four_ranges(entry)
    details.request.call.trace("K", "given stress concentration factor", scf, clause=clause("2.4.2"))
    return ranges_mpa * scf[:, None]


def _giving(details: DetailTable, *names: str) -> Flags:
    flags = np.zeros(details.count, bool)
    flags[[index for name in names for index, _ in details.giving(name)]] = True
    return flags


def _check_sources(details: DetailTable, given: Flags, geometric: Flags, scf: Floats) -> None:
    """Each detail has one source of stress, and one of stress concentration."""
    by_load = _giving(details, *_LONGITUDINAL, _CROSS_DECK)
    several = np.sum([_giving(details, name) for name in _GEOMETRIES], axis=0) > 1
    for wrong, name, problem in (
        (
            given & (by_load | geometric),
            "stress_ranges_mpa",
            "is final; give it, or stresses by load with any geometry",
        ),
        (~(given | by_load | geometric), "stress_ranges_mpa", f"is required; give it, or {', '.join(_LONGITUDINAL)}"),
        (several, "", f"has several of {', '.join(_GEOMETRIES)}; make each a detail of its own"),
        (geometric & (scf != 1), "scf", "would count twice, since the geometry gives the SCF; leave it out or give 1"),
    ):
        if wrong.any():
            raise details.missing(name, int(wrong.argmax()), problem)


def _read_four_ranges(entry: Fields) -> Floats:
    values = entry.array("stress_ranges_mpa", NON_NEGATIVE)
    if values.shape != (4,):
        problem = f"has shape {list(values.shape)}; give four ranges, of the load case pairs 1-2, 3-4, 5-6 and 7-8"
        raise entry.invalid("stress_ranges_mpa", problem)
    return values


def _ranges_from_loads_mpa(details: DetailTable, wanted: Flags, geometric: Flags) -> Floats:
    """At the design loads, with the stress concentration of any geometry."""
    call = details.request.call
    longitudinal_mpa, cross_deck_mpa = _read_nominal_ranges_mpa(details, wanted, geometric)
    for symbol, description, values in (
        ("f_RG1", "nominal longitudinal range of each pair", longitudinal_mpa),
        ("f_RG2", "nominal cross-deck range of each pair", cross_deck_mpa),
    ):
        call.trace(symbol, description, values, unit="MPa", clause=clause("5.2.1"), applies=wanted)
    call.trace("c_f", "factor for mean wastage", _WASTAGE_FACTOR, clause=clause("5.2.1"), applies=wanted)
    message = (
        "The rule builds ranges from loads only at hatch corners. Here its formula for insert-plate joints, "
        "0.5^(1/gamma) c_f K f_RG1 (A1/5.2.3), was used with the given `scf` for K."
    )
    call.note("formula-borrowed", message, wanted & ~geometric)

    thickness_mm = details.numbers("thickness_mm", THICKNESS_MM, np.nan)
    if (lacking := geometric & np.isnan(thickness_mm)).any():
        raise details.missing("thickness_mm", int(lacking.argmax()), "is required with a geometry")
    ranges_mpa = longitudinal_mpa.copy()
    for name, peak_ranges_mpa in _GEOMETRIES.items():
        if entries := details.giving(name):
            rows, geometries = np.array([index for index, _ in entries]), [entry.child(name) for _, entry in entries]
            columns = thickness_mm[rows], longitudinal_mpa[rows], cross_deck_mpa[rows]
            ranges_mpa[rows] = peak_ranges_mpa(corners.Group(call, details.count, rows, geometries, *columns))
    return ranges_mpa


def _read_nominal_ranges_mpa(details: DetailTable, wanted: Flags, geometric: Flags) -> tuple[Floats, Floats]:
    """f_RG1 and f_RG2, each zero where a detail does not take it."""
    ship = details.request.child("ship")
    ship_type = ship.choice("type") if ship.message.type else None
    if ship_type not in TORSION_SHARES:
        problem = f"{ship_type} has no table of load cases" if ship_type else "is required with stresses by load"
        raise ship.invalid("type", f"{problem}; use one of {', '.join(TORSION_SHARES)}")
    members = np.full(details.count, "", object)
    for index, entry in details.giving("insert_joint"):
        members[index] = entry.child("insert_joint").choice("member")
    sagging, hogging, horizontal, warping = (
        _read_stress_mpa(details, name, wanted & (members != "cross-deck")) for name in _LONGITUDINAL
    )
    if (same_sign := sagging * hogging > 0).any():
        index = int(same_sign.argmax())
        problem = f"is {hogging[index]:g} and sagging_stress_mpa is {sagging[index]:g}; give them opposite signs"
        raise details.missing("hogging_stress_mpa", index, f"{problem}, with tension positive")
    cross_deck = _read_stress_mpa(details, _CROSS_DECK, geometric & (members != "side-deck-box"))
    shares = TORSION_SHARES[ship_type]
    return longitudinal_ranges_mpa(sagging, hogging, horizontal, warping, shares), reversing_ranges_mpa(
        cross_deck, shares
    )


def _read_stress_mpa(details: DetailTable, name: str, needed: Flags) -> Floats:
    values = details.numbers(name, FINITE, np.nan)
    if (lacking := needed & np.isnan(values)).any():
        raise details.missing(name, int(lacking.argmax()), "is required; give the stress at 100 % of the load, or 0")
    message = f"`{name}` plays no part in this kind of detail."
    details.request.call.note("input-unused", message, ~needed & (np.abs(values) > 0))
    return np.where(needed, values, 0.0)
