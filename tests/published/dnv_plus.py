"""The example rounds its hot-spot stresses to whole MPa and the shape parameter to 0.91. Its figures are reproduced
from those rounded values, and the last two rows show what the unrounded input gives. It prints 0.228 where its formula
gives 0.2289, and goes on from that to 0.113 and the life. The numbers of cycles in Table 9-5 are set aside: they differ
between two conditions with the same fraction, and the damage does not use them.
"""

from tests.published import Figure
from tests.results import traced

TITLE = "DNV Classification Note 34.2, Appendix B: a stiffener-frame connection of an oil tanker"

CASE = {
    "ship": {"type": "oil-tanker", "length_m": 320},
    "design_life_years": 30,
    "coating_life_years": 25,
    "trade": "world-wide",
    "include_trace": True,
}


def conditions(full_load, ballast):
    keys = ("kind", "external_mpa", "internal_mpa", "static_mpa")
    return [dict(zip(keys, row, strict=True)) for row in (("full-load", *full_load), ("ballast", *ballast))]


def figures(client):
    detail = {"connection": "T302", "hot_spot": 102, "web_stiffener": "high-scallop"}
    exact = client.dnv_plus(**CASE, details=[detail], conditions=conditions((-105, 16, -179), (-96, 98, 189)))
    rounded = client.dnv_plus(
        **CASE, details=[{"scf": 1}], weibull_shape=0.91, conditions=conditions((-99, 15, -168), (-90, 92, 178))
    )
    yield Figure("9.6", "K_G of T302, hot spot 102", "0.94", exact.scf[0])
    yield Figure("9.8", "Weibull shape", "0.91", traced(exact, "h", "ballast")[0])
    yield Figure("9.9", "cycles in 30 years", "9.44135e7", traced(exact, "v_0 T_d"))
    for where, quantity, symbol, *printed in (
        ("9.7", "range before mean stress, MPa", "delta sigma_0", "144", "60.8"),
        ("9.7", "mean stress factor", "f_m", "0.7", "1.0"),
        ("9.7", "combined range, MPa", "delta sigma_l", "100.8", "60.8"),
    ):
        for name, value in zip(("full-load", "ballast"), printed, strict=True):
            yield Figure(where, f"{name}: {quantity}", value, traced(rounded, symbol, name)[0])
    yield Figure("9.9", "full-load: Weibull scale, MPa", "8.79", traced(rounded, "q", "full-load")[0])
    coated = [traced(rounded, "D_non-corr", name)[0] for name in ("full-load", "ballast")]
    yield Figure("9.9", "full-load: damage without corrosion", "0.228", coated[0], 0.005)
    yield Figure("9.9", "ballast: damage without corrosion", "0.026", coated[1])
    yield Figure("9.9", "full-load: damage", "0.113", rounded.damage_by_condition[0, 0], 0.005)
    yield Figure("9.9", "ballast: damage", "0.013", rounded.damage_by_condition[0, 1])
    yield Figure("9.10", "total damage", "0.126", rounded.damage[0])
    yield Figure("9.10", "life, years", "151.4", rounded.life_years[0], 0.002)
    yield Figure("9.10", "total damage, from unrounded input", "0.126", exact.damage[0], 0.02)
    yield Figure("9.10", "life, from unrounded input, years", "151.4", exact.life_years[0], 0.02)
