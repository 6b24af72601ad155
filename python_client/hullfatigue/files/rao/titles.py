"""What the words around an RAO table say of its numbers."""

import re

from hullfatigue.files.tables.labels import refuse_multiplier
from hullfatigue.files.tables.table import Table
from hullfatigue.files.text import legible

_HEAD_SEA_AT_0 = re.compile(
    r"(?<![\d.])0 ?(°|deg\w*)?[ =:]+(is |for )?(a )?head\b|head (seas?|waves?)[ =:]+(is |at )?0(?![\d.])", re.IGNORECASE
)
_NOT_AMPLITUDE = re.compile(
    r"(stress|moment) ranges?|double amplitude|per [\w ]{0,20}wave height|peak.to.peak|\brms\b|squared", re.IGNORECASE
)
_ENCOUNTER = re.compile(
    r"(?<!not )(?<!angle of )\b(encounter\w*\b|enc\.)(?![ _-](angle|heading|direction))([ _-](freq|period)\w*)?"
    r"|begegnungs(?!winkel)\w+|\bomega_?e\b|ω_?e\b",
    re.IGNORECASE,
)
_OF_THE_WAVES = re.compile(r"wave[ _-](\w+[ _])?(freq|period|omega)", re.IGNORECASE)
_STATED = {
    "speed_knots": re.compile(
        r"(?<![\w.])\d[\d.,]{0,9} ?(knots?|kn|kts?)\b(?![ .·/]?m\b)|speed[ =:]+\d[\d.,]*", re.IGNORECASE
    ),
    "water_depth_m": re.compile(r"water ?depth[ =:]+\d[\d.,]*", re.IGNORECASE),
}


def heeding_title(table: Table, *, has_speeds: bool = False) -> Table:
    """The table, unless its title or labels contradict how it would be read."""
    source, title = table.source, legible(f"{table.title} {table.labels[0].text}")
    said = legible(" ".join([table.title, *(label.text for label in table.labels)]))
    if "head_sea_deg" not in source.options and (found := _HEAD_SEA_AT_0.search(said)):
        raise source.invalid(f"says {found[0]!r}, and a head sea is 180 here; give head_sea_deg = 0")
    # A column of encounter frequency shows that the other is not.
    says_waves = any(_OF_THE_WAVES.search(label.text) or _ENCOUNTER.search(label.text) for label in table.labels)
    if not says_waves and (found := _ENCOUNTER.search(legible(table.title))):
        problem = f"says {found[0]!r}, and an RAO must run over wave frequency"
        raise source.invalid(f"{problem}; export it so or, if it does, label the column wave_frequency_rad_s")
    if "unit" not in source.options:
        refuse_multiplier(source, title, "unit")
        if found := _NOT_AMPLITUDE.search(title):
            problem = f"says {found[0]!r}, and an RAO is an amplitude per metre of wave amplitude"
            raise source.invalid(f"{problem}; export those or, if it has them, give their `unit`")
    for key, pattern in _STATED.items():
        if key not in source.options and not (has_speeds and key == "speed_knots") and (found := pattern.search(title)):
            source.note("input-unused", f"{found[0]!r} in the title was not read; give `{key}` beside `file`.")
    return table


def refuse_other_matrices(table: Table) -> None:
    corner = legible(table.labels[0].text).lower()
    said = f"{legible(table.title).lower()} {corner}"
    if re.search(r"encounter\w* (freq|period)", said) or re.search(r"encounter|\bwe\b|ωe|_e\b", corner):
        raise table.source.invalid("runs over encounter frequency; export it over wave frequency")
    if (part := re.search(r"phase|real part|imaginary", said)) and "amplitude" not in said:
        raise table.source.invalid(f"says {part[0]!r}, and a matrix must hold amplitudes; export those")
