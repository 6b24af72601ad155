"""HydroStar's .rao: one response at one speed."""

import re
from typing import Any, NamedTuple

import numpy as np

from hullfatigue.files import text
from hullfatigue.files.rao.grid import KNOTS_PER_M_S, LOADS, Points, gridded, response_field
from hullfatigue.files.rao.load_table import unit_of_rao
from hullfatigue.files.rao.load_units import rao_unit
from hullfatigue.files.source import Source
from hullfatigue.files.tables.numbers import NotANumberError, Notation

SIGNATURE = re.compile(r"^\s*#\s*(RAOTYPE|NBHEADING)\b", re.IGNORECASE | re.MULTILINE)


class _File(NamedTuple):
    header: str
    data: list[tuple[int, str]]  # each line with its number

    @classmethod
    def of(cls, source: Source) -> "_File":
        lines = list(enumerate((line.strip() for line in text.lines(source)), start=1))
        header = text.legible("\n".join(line for _, line in lines if line.startswith("#")))
        return cls(header, [(number, line) for number, line in lines if line and not line.startswith(("#", "```"))])


def read_hydrostar(source: Source) -> list[dict[str, Any]]:
    file = _File.of(source)
    field, factor = _response(source, *file)
    return [_rao(source, file, field, factor)]


def read_hydrostar_load(source: Source) -> tuple[list[dict[str, Any]], list[str], str]:
    """The load as an RAO's one detail, its unit, and where the wave has its phase 0.

    HydroStar's axes and phases are ours: x forward, y to port and z up, and a phase is a lead over the wave crest.
    """
    file = _File.of(source)
    given, stated = source.text("unit"), _entry(source, file.header, "UNIT")
    size, base = unit_of_rao(source, given or stated, "the UNIT line")
    if given and rao_unit(stated) != (size, base):
        source.warn("label-overridden", f"`unit` is {given}, in place of the file's {stated}.")
    is_pressure = _entry(source, file.header, "RAOTYPE").lower() == "pressure"
    if is_pressure and base == "m" and _entry(source, file.header, "COMPONENT").strip() != "0":
        density, gravity = (
            _numbers(source, _entry(source, file.header, name), name)[0]
            for name in (r"Water density \(rho\)", "Gravity acceleration")
        )
        size, base = size * density * gravity / 1000, "kPa"
        source.note("default-assumed", "its pressure is in metres of water, and was turned into kPa.")
    origin = re.search(r"Ref\.pt incident wave\s*:\s*\((.*?)\)", file.header, re.IGNORECASE)
    return [_rao(source, file, LOADS, size)], [base], f"HydroStar at {origin[1].split() if origin else ''}"


def _rao(source: Source, file: _File, field: str, factor: float) -> dict[str, Any]:
    header, data = file
    _check_layout(source, header)
    headings = _numbers(source, _entry(source, header, "HEADING"), "the HEADING line")
    if _numbers(source, _entry(source, header, "NBHEADING"), "the NBHEADING line") != [len(headings)]:
        raise source.invalid(f"lists {len(headings)} headings, which is not its NBHEADING; export it again")
    if not data or not re.search(r"#\s*ENDFILE", header, re.IGNORECASE):
        raise source.invalid("is cut short: it lacks its rows or its last line, #ENDFILE; export it again")
    rows = np.array([_row(source, number, line, len(headings)) for number, line in data])
    amplitudes, phases_deg = rows[:, 1 : 1 + len(headings)].ravel() * factor, rows[:, 1 + len(headings) :].ravel()
    points = Points(
        np.repeat(rows[:, 0], len(headings)),
        np.tile(headings, len(rows)),
        {field: amplitudes * np.exp(1j * np.radians(phases_deg)) if field == LOADS else amplitudes},
        lambda point: f"row {data[point // len(headings)][0]}",
    )
    (rao,) = gridded(source, points)
    return rao | _conditions(source, header) | {"detail_names": [text.legible(source.path.stem)]}


def _entry(source: Source, header: str, name: str) -> str:
    found = set(re.findall(rf"^#\s*{name}(?!\w)[ \t]*:?[ \t]*(.*)", header, re.IGNORECASE | re.MULTILINE))
    if len(found) != 1:
        raise source.invalid(f"needs exactly one header line for {name}; export it again")
    return str(found.pop())


def _response(source: Source, header: str, data: list[tuple[int, str]]) -> tuple[str, float]:
    kind = _entry(source, header, "RAOTYPE")
    given, stated = source.text("unit"), _entry(source, header, "UNIT")
    found = response_field(given or stated)
    if found is None or kind.lower() == "motion":
        nan = next((f", and has NaN in row {number}" for number, line in data if "nan" in line.lower()), "")
        problem = f"holds a {kind.lower()} in {given or stated}, not a stress or a bending moment{nan}"
        raise source.invalid(f"{problem}; export a sectional moment or a stress, or give `stress_per_load_mpa`")
    if given and response_field(stated) != found:
        source.warn("label-overridden", f"`unit` is {given}, in place of the file's {stated}.")
    return found


def _check_layout(source: Source, header: str) -> None:
    axis = re.search(r"^#-+\s*([a-z]+\s*\(.*?\))", header, re.IGNORECASE | re.MULTILINE)
    if axis and not re.fullmatch(r"w\s*\(r(ad)?/s\)", axis[1], re.IGNORECASE):
        raise source.invalid(f"runs over {axis[1]}; export it over wave frequency in rad/s")
    if re.search(r"^#\s*(RE\w*/IM|COS/SIN)", header, re.IGNORECASE | re.MULTILINE):
        raise source.invalid("holds real and imaginary parts; export it as AMP/PHASE")


def _conditions(source: Source, header: str) -> dict[str, float]:
    speed = re.fullmatch(r"(\S+?)\s*(m/s)?", _entry(source, header, r"Forward speed"), re.IGNORECASE)
    if not speed:
        raise source.invalid("must give its forward speed in m/s; export it again")
    conditions = {"speed_knots": _numbers(source, speed[1], "the forward speed")[0] * KNOTS_PER_M_S}
    depth = _entry(source, header, "Waterdepth").removesuffix("m").strip()
    # Some programs that write this format give deep water as 0.
    if not depth.lower().startswith("inf") and (depth_m := _numbers(source, depth, "the water depth")[0]):
        conditions["water_depth_m"] = depth_m
    return conditions


def _row(source: Source, number: int, line: str, headings: int) -> list[float]:
    values = _numbers(source, line, f"row {number}")
    if len(values) != 1 + 2 * headings:
        problem = f"has {len(values)} numbers, not a frequency, {headings} amplitudes and {headings} phases"
        raise source.invalid(f"{problem}; export the file again", f"row {number}")
    return values


def _numbers(source: Source, line: str, place: str) -> list[float]:
    try:
        values = list(map(Notation().read, line.split()))
    except NotANumberError as error:
        raise source.invalid(str(error), place) from None
    if not values or not np.isfinite(values).all():
        raise source.invalid("is empty, NaN or infinite; correct the solver's run", place)
    return values
