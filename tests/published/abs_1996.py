"""The paper rounds C_1 to 10.223, so moments and stresses agree within 0.01 %. It takes the shape parameter at 255 m
although the rule length is 234.74 m, so the lives are computed with its k = 0.81. That rounding moves
the last digit of two lives.
The curves are those of Table 1, with 1.519e12 for A of class D.
"""

from tests.published import Figure

TITLE = "Cui, Yang and Hu: a hatch coaming by the ABS method of 1996"

CLASSES = ("B", "C", "D", "E", "F", "F2", "G", "W")
TABLE_2 = {
    0.7: "905.02 776.76 586.73 516.81 438.15 385.70 320.95 276.05",
    0.8: "744.53 626.83 463.54 408.40 346.20 304.76 253.65 218.18",
    0.9: "629.95 522.82 380.58 335.40 284.29 250.26 208.32 179.26",
    1.0: "545.28 447.61 321.95 283.79 240.52 211.74 176.28 151.67",
}
PAD = {"above_neutral_axis_m": 14.35, "from_centreline_m": 14.068}
CASE = {
    "ship": {
        "length_m": 234.74,
        "breadth_m": 32.25,
        "depth_m": 21.3,
        "block_coefficient": 0.67,
        "service_speed_knots": 24,
    },
    "section": {"vertical_inertia_m4": 246.01, "horizontal_inertia_m4": 613.92},
    "weibull_shape": 0.81,
    "details": [PAD | {"sn_curve": "den-1990:G"}, PAD | {"sn_curve": "den-1990:E", "scf": 1.7355}],
}


def figures(client):
    curves = [{"sn_curve": f"den-1990:{name}"} for name in CLASSES]
    for shape, row in TABLE_2.items():
        ranges = client.permissible_range(weibull_shape=shape, cycles=5e7, exceedance=2e-8, details=curves)
        for name, printed, computed in zip(CLASSES, row.split(), ranges.stress_range_mpa, strict=True):
            yield Figure("Table 2", f"permissible range, class {name}, k = {shape}, MPa", printed, computed, 2e-4)

    rule = client.abs_1996(**CASE)
    actual = client.abs_1996(**CASE, still_water_hogging_knm=2060.1e3)
    waves = client.abs_1996(**CASE, include_still_water=False)
    for quantity, printed, moment_knm in (
        ("rule's still-water sagging", "-323.55", rule.still_water_sagging_knm),
        ("rule's still-water hogging", "2042.966", rule.still_water_hogging_knm),
        ("actual still-water sagging", "-326.26", actual.still_water_sagging_knm),
        ("wave sagging", "-3118.04", rule.wave_sagging_knm),
        ("wave hogging", "2633.88", rule.wave_hogging_knm),
        ("horizontal wave", "1950.77", rule.wave_horizontal_knm),
    ):
        yield Figure("6.1", f"{quantity} moment, MN m", printed, moment_knm / 1000, 1e-4)
    for name, printed, index in (("1", "-200.91", 0), ("2", "273.80", 1), ("F1", "-125.07", 10), ("F2", "154.22", 11)):
        yield Figure("6.2", f"stress in load case {name}, MPa", printed, actual.load_case_stresses_mpa[0, index], 1e-4)

    long_ship = {"ship": CASE["ship"] | {"length_m": 255}, "weibull_shape": None, "forebody_parameter_m2": 112}
    shape = client.abs_1996(**CASE | long_ship | {"details": [CASE["details"][0] | {"location": "deck"}]})
    yield Figure("6.3", "shape parameter at 255 m", "0.81", shape.weibull_shape[0])
    yield Figure("6.4", "design range, MPa", "450.97", actual.stress_range_mpa[0], 1e-4)
    yield Figure("6.4", "design range without still water, MPa", "318.74", waves.stress_range_mpa[0], 1e-4)
    yield Figure("6.4", "life, nominal stress, years", "3.017", actual.life_years[0])
    yield Figure("6.4", "life, hot-spot stress, years", "2.398", actual.life_years[1])
    yield Figure("6.4", "life without still water, nominal stress, years", "8.916", waves.life_years[0], 1e-4)
    yield Figure("6.4", "life without still water, hot-spot stress, years", "7.036", waves.life_years[1], 1e-4)
    printed_ranges = {"stress_range_mpa": 318.74, "weibull_shape": 0.81, "cycles": 5e7, "exceedance": 2e-8}
    curves = [{"sn_curve": "den-1990:G"}, {"sn_curve": "den-1990:E", "scf": 1.7355}]
    lives = client.weibull(**printed_ranges, design_life_years=20, details=curves).life_years
    yield Figure("6.4", "the same from the printed range, nominal stress, years", "8.916", lives[0])
    yield Figure("6.4", "the same from the printed range, hot-spot stress, years", "7.036", lives[1])
