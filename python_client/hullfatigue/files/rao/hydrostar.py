"""HydroStar's .rao: one response at one speed."""

import re
from typing import Any

import numpy as np

from hullfatigue.files import text
from hullfatigue.files.rao.grid import KNOTS_PER_M_S, Points, gridded, response_field
from hullfatigue.files.source import Source
from hullfatigue.files.tables.numbers import NotANumberError, Notation

SIGNATURE = re.compile(r"^\s*#\s*(RAOTYPE|NBHEADING)\b", re.IGNORECASE | re.MULTILINE)


def read_hydrostar(source: Source) -> list[dict[str, Any]]:
    lines = list(enumerate((line.strip() for line in text.lines(source)), start=1))
    header = text.legible("\n".join(line for _, line in lines if line.startswith("#")))
    data = [(number, line) for number, line in lines if line and not line.startswith(("#", "```"))]
    field, factor = _response(source, header, data)
    headings = _numbers(source, _entry(source, header, "HEADING"), "the HEADING line")
    if _numbers(source, _entry(source, header, "NBHEADING"), "the NBHEADING line") != [len(headings)]:
        raise source.invalid(f"lists {len(headings)} headings, which is not its NBHEADING; export it again")
    if not data or not re.search(r"#\s*ENDFILE", header, re.IGNORECASE):
        raise source.invalid("is cut short: it lacks its rows or its last line, #ENDFILE; export it again")
    rows = np.array([_row(source, number, line, len(headings)) for number, line in data])
    points = Points(
        np.repeat(rows[:, 0], len(headings)),
        np.tile(headings, len(rows)),
        {field: rows[:, 1 : 1 + len(headings)].ravel() * factor},
        lambda point: f"row {data[point // len(headings)][0]}",
    )
    (rao,) = gridded(source, points)
    return [rao | _conditions(source, header) | {"detail_names": [text.legible(source.path.stem)]}]


def _entry(source: Source, header: str, name: str) -> str:
    found = set(re.findall(rf"^#\s*{name}\b[ \t]*:?[ \t]*(.*)", header, re.IGNORECASE | re.MULTILINE))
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
        raise source.invalid(f"{problem}; export a sectional moment or a stress")
    if given and response_field(stated) != found:
        source.warn("label-overridden", f"`unit` is {given}, in place of the file's {stated}.")
    axis = re.search(r"^#-+\s*([a-z]+\s*\(.*?\))", header, re.IGNORECASE | re.MULTILINE)
    if axis and not re.fullmatch(r"w\s*\(r(ad)?/s\)", axis[1], re.IGNORECASE):
        raise source.invalid(f"runs over {axis[1]}; export it over wave frequency in rad/s")
    if re.search(r"^#\s*(RE\w*/IM|COS/SIN)", header, re.IGNORECASE | re.MULTILINE):
        raise source.invalid("holds real and imaginary parts; export it as AMP/PHASE")
    return found


def _conditions(source: Source, header: str) -> dict[str, float]:
    speed = re.fullmatch(r"(\S+?)\s*(m/s)?", _entry(source, header, r"Forward speed"), re.IGNORECASE)
    if not speed:
        raise source.invalid("must give its forward speed in m/s; export it again")
    conditions = {"speed_knots": _numbers(source, speed[1], "the forward speed")[0] * KNOTS_PER_M_S}
    depth = _entry(source, header, "Waterdepth").removesuffix("m").strip()
    if not depth.lower().startswith("inf"):
        conditions["water_depth_m"] = _numbers(source, depth, "the water depth")[0]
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
