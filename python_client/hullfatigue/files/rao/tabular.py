"""RAOs in a table: one row a point, or a matrix of heading by frequency."""

import math
import re
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.files import text, units
from hullfatigue.files.rao.complex_cells import is_complex, refuse_complex_parts, whole_columns
from hullfatigue.files.rao.grid import MOMENT, STRESS, Points, response_field
from hullfatigue.files.rao.titles import heeding_title, refuse_other_matrices
from hullfatigue.files.source import Source, as_list
from hullfatigue.files.tables.labels import Label, is_detail_name
from hullfatigue.files.tables.layout import find_header, labels_seen
from hullfatigue.files.tables.matrix import axes_named, find_matrix
from hullfatigue.files.tables.numbers import is_number
from hullfatigue.files.tables.rows import Row, Rows, finite_number_in
from hullfatigue.files.tables.table import Table

AXES = {
    "frequency": r"(?:(?:wave|circular|angular)[ _])*(?:frequency|frequencies|freq|omega|ω|w|f)",
    "period": r"(?:wave[ _])?(?:periods?|t)",
    "heading": r"(?:wave[ _])?(?:headings?(?:[ _]angle)?|head|hdg|directions?|dir|angle|beta|β|mu|μ)",
}
_SPEED = r"((ship|forward|vessel)_)?(speed|velocity)|v|u"
PARTS = {
    "amplitude": r"amplitudes?|ampl?|abs|magnitude|mag|modulus",
    "phase": r"phase(_angle)?|pha",
    "real": r"re|real(_part)?",
    "imaginary": r"im|imag|imaginary(_part)?",
}
_RESPONSE = r"(stress_|moment_)?rao|stress|(bending_)?moments?|vbm|response|value"
COMPONENTS = {"sx": r"sxx?|sigma_?xx?", "sy": r"syy?|sigma_?yy?", "txy": r"txy|sxy|tau_?xy"}
_NOT_AMPLITUDE_LABEL = r"range|double|height|peak_to_peak|squared|(^|_)(rms|std|p_?p)(_|$)"
_REAL, _IMAGINARY = r"re|real(?:[ _]part)?", r"im|imag|imaginary(?:[ _]part)?"
_PART_OF_DETAIL = re.compile(
    rf"(?P<name>.+?)[\s_.:-]+(?:(?P<real>{_REAL})|{_IMAGINARY})"
    rf"|(?:(?P<first_real>{_REAL})|{_IMAGINARY})[\s_.:-]+(?P<later_name>.+)",
    re.IGNORECASE,
)
_BEAM_SEA_DEG = 90
_LOOKS_LIKE_RADIANS = (0.5, 2.1 * math.pi)
_MOST_PHASE_DEG = 5000  # of a phase that was unwrapped; 90 radians are more
_HEADING_TICK = re.compile(r"\s*(°|deg|\udcb0)$", re.IGNORECASE)


def read_points(rows: Rows) -> Points:
    header = find_header(rows, is_long_header)
    if header and is_long_header(header):
        return _long_form(heeding_title(Table(rows, header), has_speeds=any(map(is_speed, header.cells))))
    if matrix := find_matrix(rows, _is_tick):
        refuse_other_matrices(matrix)
        return _matrix(heeding_title(matrix))
    raise rows.source.invalid(
        f"has no header of an RAO table{labels_seen(rows)}. It needs columns such as heading_deg, frequency_rad_s (of "
        "the wave, not of encounter) and amplitude_mpa_per_m, or a matrix with a corner such as "
        'frequency_rad_s\\heading_deg; `labels` renames columns, as in { Kurs = "heading_deg" }'
    )


def is_long_header(row: Row) -> bool:
    names = [Label.of(cell).name for cell in row.cells]
    found = {axis for axis, pattern in AXES.items() if any(re.fullmatch(pattern, name) for name in names)}
    return "heading" in found and len(found) > 1 and row.width > 2


def is_speed(cell: str) -> bool:
    return bool(re.fullmatch(_SPEED, Label.of(cell).name))


def _is_tick(cell: str) -> bool:
    return is_number(_HEADING_TICK.sub("", cell))


def named(table: Table, pattern: str, what: str) -> int | None:
    return table.only(lambda label: label.name and re.fullmatch(pattern, label.name), what)


class Axes(NamedTuple):
    """The columns of a long table that say which point a row is."""

    table: Table
    frequency: int
    kind: str  # "frequency" or "period"
    heading: int
    speed: int | None

    @classmethod
    def of(cls, table: Table) -> "Axes":
        frequency, kind = _axis_column(table)
        heading = named(table, AXES["heading"], "the heading")
        assert heading is not None
        return cls(table, frequency, kind, heading, named(table, _SPEED, "the speed"))

    @property
    def columns(self) -> list[int]:
        return [self.frequency, self.heading, *([] if self.speed is None else [self.speed])]

    def points(
        self,
        values: dict[int, AnyArray],
        row_numbers: AnyArray,
        responses: dict[str, AnyArray],
        indices: AnyArray,
        names: list[str],
    ) -> Points:
        """A response may run through the rows several times, once for each of its columns."""
        table, frequency, kind, heading, speed = self
        source, labels, copies = table.source, table.labels, indices.size // row_numbers.size
        speeds = None if speed is None else values[speed] * labels[speed].factor(source, "speed_unit", "knots")
        return Points(
            np.tile(_frequencies_rad_s(source, kind, labels[frequency], values[frequency]), copies),
            np.tile(degrees(source, labels[heading], "heading_unit", values[heading]), copies),
            responses,
            lambda point: table.rows.place(row_numbers[point % row_numbers.size]),
            indices,
            names,
            None if speeds is None else np.tile(speeds, copies),
        )


def _long_form(table: Table) -> Points:
    source, axes = table.source, Axes.of(table)
    detail = table.only(is_detail_name, "the detail's name")
    responses = _response_columns(table) if "column" not in source.options else {}
    by_detail = [] if responses else _with_parts(table, _detail_columns(table, axes.columns))
    if detail is not None and len(by_detail) > 1:
        raise source.invalid("has a detail column and several columns of responses; choose one with `column`")
    used = axes.columns
    used += [column for _, parts in (*by_detail, *responses.items()) for column in parts.values()]
    if len(set(used)) < len(used):
        raise source.invalid("`column` names an axis, or one column twice; name each response once")
    table.leave_out([*used, detail])
    values, row_numbers, names, indices = whole_columns(table, axes.columns, used[len(axes.columns) :], detail)
    fields = [_response(table, component, parts, values) for component, parts in responses.items()]
    if by_detail:
        each = [_response(table, "", parts, values) for _, parts in by_detail]
        if len(dict(each)) > 1:
            raise source.invalid("has both stresses and moments; choose with `column`")
        fields = [(each[0][0], np.concatenate([amplitudes for _, amplitudes in each]))]
    if by_detail and detail is None:
        names = [text.as_name(source, name, "header") for name, _ in by_detail]
        indices = np.repeat(np.arange(len(by_detail)), row_numbers.size)
    return axes.points(values, row_numbers, dict(fields), indices, names)


def _axis_column(table: Table) -> tuple[int, str]:
    """Solvers often print the frequency in several ways. The one that needs least conversion is read."""
    found = [
        (kind == "period", units.conversion(label.unit, "rad/s") != 1, index, kind)
        for kind in ("frequency", "period")
        for index, label in enumerate(table.labels)
        if re.fullmatch(AXES[kind], label.name)
    ]
    found.sort()
    if len(found) > 1 and found[0][:2] == found[1][:2]:
        both = " and ".join(str(table.labels[entry[2]]) for entry in found[:2])
        raise table.source.invalid(f"columns {both} both give the {found[0][3]}; rename or remove one")
    return found[0][2:]


def _response_columns(table: Table) -> dict[str, dict[str, int]]:
    """The column of each part of each stress component, or of the one response, which is called ""."""

    def parts_of(prefix: str, *, may_stand_alone: bool) -> dict[str, int]:
        times = "?" if may_stand_alone else ""
        patterns = {part: f"(({prefix})_){times}({word})|({word})_({prefix})" for part, word in PARTS.items()}
        patterns["amplitude"] += f"|{prefix}"
        found = {part: named(table, pattern, f"the {part}") for part, pattern in patterns.items()}
        if found["real"] is not None and found["imaginary"] is not None:
            return {"real": found["real"], "imaginary": found["imaginary"]}
        return {part: column for part, column in found.items() if column is not None}

    components = {
        name: parts for name, pattern in COMPONENTS.items() if (parts := parts_of(pattern, may_stand_alone=False))
    }
    single = parts_of(_RESPONSE, may_stand_alone=True)
    if components and single:
        raise table.source.invalid("has both one response and stress components; remove one, or choose with `column`")
    responses = components or ({"": single} if single else {})
    for name, parts in responses.items():
        is_whole = set(parts) == {"amplitude"} and (not name or is_complex(table, parts["amplitude"]))
        if not is_whole and set(parts) not in ({"real", "imaginary"}, {"amplitude", "phase"}):
            problem = f"gives only the {' and '.join(parts)} of {name or 'the response'}"
            raise table.source.invalid(f"{problem}; give amplitude and phase, or real and imaginary parts")
    return responses


def _detail_columns(table: Table, axes: list[int]) -> list[int]:
    """Columns of amplitudes that are labelled with their detail's name."""
    given = table.source.option("column")
    others = [index for index, label in enumerate(table.labels) if index not in axes and not is_detail_name(label)]
    if given is not None and given != "*":
        found = [table.column(key) for key in as_list(given)]
    else:
        found = [index for index in others if given or response_field(table.labels[index].unit)]
        if ranges := [i for i in found if not given and re.search(_NOT_AMPLITUDE_LABEL, table.labels[i].name)]:
            problem = f"column {table.labels[ranges[0]]} may not be an amplitude per metre of wave amplitude"
            raise table.source.invalid(f"{problem}; if it is, choose it with `column`")
    if not found:
        raise table.source.invalid("has no response; label it such as amplitude_mpa_per_m, or choose it with `column`")
    return found


def _with_parts(table: Table, columns: list[int]) -> list[tuple[str, dict[str, int]]]:
    """Each detail's name and its columns. "deck re" and "deck im" are one detail."""
    details: list[tuple[str, dict[str, int]]] = []
    halves: dict[str, dict[str, int]] = {}
    for column in columns:
        stem = table.labels[column].stem
        if (found := _PART_OF_DETAIL.fullmatch(stem)) is None:
            details.append((stem, {"amplitude": column}))
            continue
        name, part = (
            found["name"] or found["later_name"],
            "real" if found["real"] or found["first_real"] else "imaginary",
        )
        if name not in halves:
            details.append((name, halves.setdefault(name, {})))
        if halves[name].setdefault(part, column) != column:
            raise table.source.invalid(f"has two columns for the {part} part of {name!r}; remove one")
    if lone := next(((name, *parts) for name, parts in halves.items() if len(parts) == 1), None):
        problem = f"gives only the {lone[1]} part of {lone[0]!r}"
        raise table.source.invalid(f"{problem}; add the other, or rename the column with `labels`")
    return details


def _response(table: Table, component: str, parts: dict[str, int], values: dict[int, AnyArray]) -> tuple[str, AnyArray]:
    sizes = {part: _unit_of(table, table.labels[column]) for part, column in parts.items() if part != "phase"}
    scaled = {part: values[parts[part]] * factor for part, (_, factor) in sizes.items()}
    fields = {field for field, _ in sizes.values()}
    if len(fields) > 1 or (component and fields == {MOMENT}):
        raise table.source.invalid(f"has a moment's unit in a column of {component or 'stress'}; correct the label")
    refuse_complex_parts(table, parts, values)
    if "real" in parts:
        response = scaled["real"] + 1j * scaled["imaginary"]
    elif np.iscomplexobj(scaled["amplitude"]):
        response = scaled["amplitude"]
    elif component:
        response = scaled["amplitude"] * phase_factors(table, parts["phase"], values[parts["phase"]])
    else:
        table.source.option("phase_unit")  # the phase of a single response has no effect on damage
        return fields.pop(), scaled["amplitude"]
    return (f"{component}_mpa_per_m", response) if component else (fields.pop(), np.abs(response))


def _unit_of(table: Table, label: Label) -> tuple[str, float]:
    source = table.source
    unit = label.unit_or(source, "unit")
    if not (found := response_field(unit)):
        problem = f"has the unit {unit!r}, which is no stress or moment per metre" if unit else "has no unit"
        raise source.invalid(f'{label} {problem}; state it in the file, or give a key such as unit = "MPa/m"')
    if "unit" not in source.options and not units.conversion(unit, "MPa/m" if found[0] == STRESS else "kNm/m"):
        source.note("default-assumed", f"values in {unit} were taken as per metre of wave amplitude, not height.")
    return found


def _frequencies_rad_s(source: Source, kind: str, label: Label, values: AnyArray) -> AnyArray:
    if kind == "frequency":
        return values * label.factor(source, "frequency_unit", "rad/s")
    periods_s = values * label.factor(source, "period_unit", "s")
    return np.asarray(2 * np.pi / np.where(periods_s > 0, periods_s, np.inf))


def degrees(source: Source, label: Label, key: str, values: AnyArray) -> AnyArray:
    if not label.unit and key not in source.options and not 0 < np.abs(values).max() < 2.1 * math.pi:
        return values  # too large for radians
    return values * label.factor(source, key, "deg")


def phase_factors(table: Table, column: int, values: AnyArray) -> AnyArray:
    phases_deg, label = degrees(table.source, table.labels[column], "phase_unit", values), table.labels[column]
    largest_deg = np.abs(phases_deg).max()
    if _LOOKS_LIKE_RADIANS[0] < largest_deg < _LOOKS_LIKE_RADIANS[1] or largest_deg > _MOST_PHASE_DEG:
        message = f"the phases in {label} reach {largest_deg:.4g} degrees. Check whether they are degrees or radians."
        table.source.warn("implausible", message)
    return np.asarray(np.exp(1j * np.radians(phases_deg)))


def _matrix(table: Table) -> Points:
    source, rows = table.source, table.rows
    labels, down = axes_named(table, AXES)
    down = source.choice("row_axis", AXES) or down
    if down is None:
        problem = "does not say what its rows are; write a corner such as frequency_rad_s\\heading_deg"
        raise source.invalid(f'{problem}, or give row_axis = "frequency", "period" or "heading"')
    kind = down if down != "heading" else "period" if "period_unit" in source.options else "frequency"
    kind = "period" if down == "heading" and "period" in labels and "frequency" not in labels else kind
    body = list(table.body())
    if not body:
        raise source.invalid("has no rows of data; export it again")
    header = Row(table.header_row, [label.text for label in table.labels])
    ticks = [[(row, 0) for row in body], [(header, column) for column in range(1, table.width)]]
    axes = np.meshgrid(*([_tick(rows, row, column) for row, column in axis] for axis in ticks), indexing="ij")
    headings, frequencies = (axis.ravel() for axis in (axes if down == "heading" else axes[::-1]))
    if "row_axis" not in source.options and np.abs(headings).max() < _BEAM_SEA_DEG <= frequencies.max():
        raise source.invalid("seems to have its axes the other way round than its corner says; give `row_axis`")
    values = np.array([[finite_number_in(rows, row, column) for column in range(1, table.width)] for row in body])
    field, factor = _unit_of(table, _matrix_label(table))
    return Points(
        _frequencies_rad_s(source, kind, labels.get(kind, Label(kind, kind)), frequencies),
        degrees(source, labels.get("heading", Label("heading", "heading")), "heading_unit", headings),
        {field: values.ravel() * factor},
        lambda point: rows.place(body[point // values.shape[1]].number, 1 + point % values.shape[1]),
    )


def _tick(rows: Rows, row: Row, column: int) -> float:
    return finite_number_in(rows, row._replace(cells=[_HEADING_TICK.sub("", cell) for cell in row.cells]), column)


def _matrix_label(table: Table) -> Label:
    """The unit of the values, from a unit row, or from the corner or title if they mention only one."""
    around = text.legible(f"{table.title} {table.labels[0].text}")
    mentioned = [*re.findall(r"[\[(]([^\])]*)", around), *(label.unit for label in table.labels[1:])]
    mentioned += [word for word in re.split(r"[\s,;:]+", re.sub(r"[\[(][^\])]*", "", around)) if "/" in word]
    found = {response_field(unit): unit for unit in mentioned if response_field(unit)}
    return Label("the matrix", "", " and ".join(found.values()))
