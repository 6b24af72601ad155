"""Units as people spell them."""

import math
import re
import unicodedata

_PSI_MPA = 0.45359237 * 9.80665 / 25.4**2
_STRESS_MPA = {
    "pa n/m2": 1e-6,
    "kpa kn/m2": 1e-3,
    "mpa n/mm2 mn/m2": 1.0,
    "gpa": 1e3,
    "bar": 0.1,
    "kgf/cm2 kg/cm2 kp/cm2": 0.0980665,
    "kgf/mm2 kg/mm2 kp/mm2": 9.80665,
    "psi": _PSI_MPA,
    "ksi": 1e3 * _PSI_MPA,
}
_MOMENT_KNM = {"nm": 1e-3, "knm": 1.0, "mnm": 1e3, "gnm": 1e6, "nmm": 1e-6, "tfm": 9.80665}

# Each quantity's spellings, with their size in its first-class unit.
_QUANTITIES = {
    "stress": _STRESS_MPA,
    "moment": _MOMENT_KNM,
    "stress per metre": {" ".join(f"{unit}/m" for unit in key.split()): size for key, size in _STRESS_MPA.items()}
    | {"psi/ft": _PSI_MPA / 0.3048, "ksi/ft": 1e3 * _PSI_MPA / 0.3048},
    "moment per metre": {f"{unit}/m": size for unit, size in _MOMENT_KNM.items()},
    "frequency": {"rad/s rads rad/sec radsec r/s rads-1": 1.0, "hz": 2 * math.pi},
    "time": {"s sec secs second seconds": 1.0, "ms msec": 1e-3, "min minutes": 60.0, "h hr hours": 3600.0}
    | {"day days": 86_400.0},
    "angle": {"deg degree degrees ° degt °t degreetrue degreestrue": 1.0, "rad radians": 180 / math.pi},
    "speed": {"knots knot kn kt kts": 1.0, "m/s ms": 3600 / 1852, "km/h": 1000 / 1852},
    "length": {"m metres meters": 1.0, "cm centimetres centimeters": 1e-2, "mm millimetres millimeters": 1e-3}
    | {"ft feet": 0.3048, "in inch inches": 0.0254},
    "area": {"m2": 1.0, "cm2": 1e-4, "mm2": 1e-6},
    "modulus": {"m3": 1.0, "cm3": 1e-6, "mm3": 1e-9},
    "inertia": {"m4": 1.0, "cm4": 1e-8, "mm4": 1e-12},
    "force": {"n": 1e-3, "kn": 1.0, "mn": 1e3, "gn": 1e6},
    "mass": {"t mt tonne tonnes": 1.0, "kg": 1e-3},
    "mass per metre": {"t/m": 1.0, "kg/m": 1e-3},
    "bending stiffness": {"knm2": 1.0, "nm2": 1e-3, "mnm2": 1e3, "gnm2": 1e6, "nmm2": 1e-9},
    "rotary inertia per metre": {"tm2/m": 1.0, "kgm2/m": 1e-3},
    "stress spectrum": {"mpa2s mpa2s/rad": 1.0},
    "life": {"years year yr": 1.0},
    "strain": {"microstrain ustrain με μm/m um/m": 1.0},
    "share": {"% percent pct": 1.0},
}
_SIZES = {
    quantity: {spelling: size for spellings, size in units.items() for spelling in spellings.split()}
    for quantity, units in _QUANTITIES.items()
}
# These convert, but do not show that a word is a unit: t is also a time, N a count and Kg a stress concentration.
_ALSO_NAMES = {"t", "mt", "kg", "n", "gn", "nmm2"}
_KNOWN = {spelling for sizes in _SIZES.values() for spelling in sizes} - _ALSO_NAMES


def spelling(unit: str) -> str:
    """The same for "kN·m/m", "(kN m) / m" and "knm_per_m"."""
    text = re.sub(r"(?<![a-z])per(?![a-z])", "/", unicodedata.normalize("NFKC", unit.replace("º", "°")).lower())
    return re.sub(r"[\s_.*·⋅^()\[\]]|-(?!\d)", "", text.replace("\u2215", "/").replace("\u2212", "-"))


def as_printed(unit: str) -> str:
    """From the end of a field's name."""
    return {"mpa": "MPa", "kpa": "kPa", "knm": "kN m"}.get(unit, unit)


def size_in_mpa(unit: str) -> float | None:
    return _SIZES["stress"].get(spelling(unit))


def is_unit(text: str) -> bool:
    return spelling(text) in _KNOWN


def conversion(unit: str, wanted: str) -> float | None:
    """The factor from one unit to another, or None if they measure different things."""
    given, target = spelling(unit), spelling(wanted)
    if given == target:
        return 1.0
    return next((sizes[given] / sizes[target] for sizes in _SIZES.values() if {given, target} <= sizes.keys()), None)


def units_in(text: str, wanted: str) -> list[str]:
    """The units in free text, such as a title, that convert to the wanted one."""
    words = (word.strip(".") for word in re.split(r"[\s_,;:=()\[\]]+", text))
    return [word for word in words if len(word) > 1 and word.lower() not in {"in", "bar"} and conversion(word, wanted)]
