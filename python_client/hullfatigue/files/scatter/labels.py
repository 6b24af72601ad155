"""The words for the quantities of a scatter diagram."""

import re

from hullfatigue.files import units
from hullfatigue.files.source import Source
from hullfatigue.files.tables.labels import Label
from hullfatigue.files.text import legible

# With the names that NDBC, ERA5 and Copernicus give them.
HS = r"h[ _]?s(?:ig)?|v?h[ _]?m0|h1[/_]3|swh|wvht|(?:sig(?:nificant)?[ _.]+)?wave[ _]height(?:[ _]hs)?"
PERIOD_TYPES = {
    "tz": r"t[ _]?z|v?tm?[ _]?02|t2|apd|mp2"
    r"|(?:mean[ _])?zero[ _-](?:up[ _-]?)?crossing[ _](?:wave[ _])?period(?:[ _]tz)?",
    "tp": r"t[ _]?p|dpd|pp1d|vtpk|(?:spectral[ _])?peak[ _](?:wave[ _])?period(?:[ _]tp)?",
    "tm01": r"tm?[ _]?01|t1|mp1",
    "t0m1": r"t[ _]?e|t0m1|tm[_-]1[,_]?0|v?tm10|energy[ _]period(?:[ _]te)?",
}
PERIOD = "|".join([*PERIOD_TYPES.values(), r"(?:mean[ _])?(?:wave[ _])?periods?|tm?|mwp"])
AXES = {"hs": HS, "period": PERIOD}

_CUMULATIVE = re.compile(r"cumul\w*|exceed\w*|\bcdf\b", re.IGNORECASE)


def period_types_in(words: str) -> list[str]:
    return [
        kind for kind, word in PERIOD_TYPES.items() if re.search(rf"(?i)(?<![^\W_])({word})(?![^\W_])", legible(words))
    ]


def refuse_cumulative(source: Source, words: str) -> None:
    if found := _CUMULATIVE.search(legible(words)):
        raise source.invalid(f"says {found[0]!r}; give the occurrences of each sea state alone, and label them so")


def metres_in(source: Source, hs: Label, period: Label) -> float:
    """Of the unit of Hs. The period must be in seconds."""
    if period.unit and units.conversion(period.unit, "s") != 1:
        raise source.invalid(f"has periods in {period.unit}; give them in seconds")
    if hs.unit or "hs_unit" in source.options:
        return hs.factor(source, "hs_unit", "m")
    also = "" if period.unit else ", and the period in seconds"
    source.note("default-assumed", f'Hs has no unit, and was read in metres{also}; hs_unit = "m" or "ft" settles it.')
    return 1.0
