"""A Handysize double-side bulk carrier and its hopper knuckle, from Madi's thesis of 2012.

- Table 4-3: the roll of the column "Alternate" is the one that the rule's defaults give for a loaded ship. That of
  "Full load" needs a radius of gyration and GM that are not printed, and is set aside.
- Table 4-3: the horizontal accelerations are 0.1 to 0.5 % above those at the printed height of 8.5 m. At 8.59 m all
  nine agree within 0.001 m/s².
- Table 4-4: the still-water moments are set aside. They take the fatigue-level wave moment from the rule's total, and
  belong to the loading manual in any case.
- Table 4-6 uses the density 1.128111 t/m³ and the cargo height 14.9 m of Figure 5-7.
- Table 7-2: the local mean stress in heavy ballast is printed as 84 under condition 1, and as 0 under the others.
  The thickness is not printed; 22.5 mm gives the printed ranges.
- Table 7-3 needs the scantling length, 180.72 m, not the 182.3 m of the text beside it. Its figures are cut off, not
  rounded. Its incomplete gamma functions are not results of the engine, and are checked through the damage.

A second load case is minus its first in the print and in the engine, so the loads list only the first.
"""

from tests.published import Figure

TITLE = "CSR for bulk carriers: Madi's example"

SHIP = {
    "type": "bulk-carrier",
    "length_m": 180.72,
    "breadth_m": 23.6,
    "depth_m": 14.6,
    "scantling_draught_m": 10.1,
    "block_coefficient": 0.855,
    "service_speed_knots": 14,
}
LOADINGS = {
    "alternate": {"ship": SHIP, "kind": "alternate", "bilge_keel": True},
    "normal ballast": {"ship": SHIP, "kind": "ballast", "draught_m": 5.888, "bilge_keel": True},
    "heavy ballast": {"ship": SHIP, "kind": "heavy-ballast", "draught_m": 7.266, "bilge_keel": True},
}
CASES = ["H1", "H2", "F1", "F2", "R1", "R2", "P1", "P2"]
CONDITIONS = [
    {"name": name, "fraction": fraction, "stresses_mpa": stresses_mpa}
    for name, fraction, stresses_mpa in (
        ("homogeneous", 0.6, [141.7, 163.17, 292.75, -50.44, 47.0, 240.85, -159.0, 232.2]),
        ("alternate", 0.1, [-383.0, -156.88, -130.0, -464.75, -426.4, -157.4, -662.0, -102.7]),
        ("normal ballast", 0.15, [-35.0, -89.0, -11.0, -196.2, -133.9, -52.3, -360.0, -26.0]),
        ("heavy ballast", 0.15, [644.75, 395.8, 548.75, 297.26, 653.11, 482.8, 380.3, 412.8]),
    )
]
KNUCKLE = {"yield_stress_mpa": 235, "notch_factor": 1.15, "coating_factor": 1.05, "thickness_mm": 22.5}


def figures(client):
    yield from _motions(client)
    yield from _accelerations(client)
    yield from _girder_loads(client)
    yield from _pressures(client)
    yield from _damage(client)


def _motions(client):
    printed = {
        "alternate": ("11.29", "14.06", "11.79"),
        "normal ballast": ("8.75", "14.98", "10.49"),
        "heavy ballast": ("8.94", "14.91", "10.93"),
    }
    for name, (roll_period, roll, pitch_period) in printed.items():
        result = client.csr_bc_motions(**LOADINGS[name])
        yield Figure("Table 4-3", f"roll period, {name}, s", roll_period, result.roll_period_s)
        yield Figure("Table 4-3", f"roll, {name}, degrees", roll, result.roll_deg)
        yield Figure("Table 4-3", f"pitch period, {name}, s", pitch_period, result.pitch_period_s)
    yield Figure("Table 4-3", "pitch, degrees", "5.34", result.pitch_deg)
    yield Figure("Table 4-3", "acceleration parameter", "0.205", result.acceleration_parameter)
    yield Figure("Table 4-3", "heave, m/s²", "2.013", result.heave_m_s2)
    yield Figure("Table 4-3", "sway, m/s²", "0.604", result.sway_m_s2)
    yield Figure("Table 4-3", "surge, m/s²", "0.403", result.surge_m_s2)


def _accelerations(client):
    printed = {
        "alternate": ("0.626", "2.481", "1.348", "2.166", "0.676", "2.013"),
        "normal ballast": ("0.658", "2.804", "1.445", "1.914", "0.676", "2.013"),
        "heavy ballast": ("0.632", "2.692", "1.412", "1.983", "0.676", "2.013"),
    }
    places = (("x", "H1"), ("y", "R1"), ("y", "P1"), ("z", "H1"), ("z", "R1"), ("z", "P1"))
    for name, row in printed.items():
        result = client.csr_bc_accelerations(**LOADINGS[name], x_m=86.9, y_m=0, z_m=8.5)
        by_axis = {"x": result.acceleration_x_m_s2, "y": result.acceleration_y_m_s2, "z": result.acceleration_z_m_s2}
        for (axis, case), text in zip(places, row, strict=True):
            computed, tolerance = by_axis[axis][0, CASES.index(case)], None if axis == "z" else 0.005
            yield Figure("Table 4-3", f"a_{axis} in {case}, {name}, m/s²", text, computed, tolerance)


def _girder_loads(client):
    result = client.csr_bc_girder_loads(ship=SHIP, kind="full-load", include_trace=True)
    coefficient = next(entry.values for entry in result.trace if entry.symbol == "C")
    yield Figure("Table 4-4", "wave coefficient", "9.447", coefficient)
    yield Figure("Table 4-4", "hogging moment, kN m", "591454", result.wave_hogging_knm[0])
    yield Figure("Table 4-4", "size of the sagging moment, kN m", "622765", -result.wave_sagging_knm[0])
    yield Figure("Table 4-4", "horizontal moment, kN m", "520046", result.wave_horizontal_knm[0])
    yield Figure("Table 4-4", "shear force, kN", "6579", result.wave_shear_kn[0])


def _pressures(client):
    sea = client.csr_bc_sea_pressure(**LOADINGS["alternate"], x_m=86.92, y_m=11.8, z_m=0)
    yield Figure("Table 4-5", "static pressure, kPa", "101.558", sea.static_pressure_kpa[0])
    for case, text in (("H1", "17.465"), ("F1", "-32.418"), ("R1", "38.535"), ("P1", "60.776")):
        yield Figure(
            "Table 4-5", f"wave pressure in {case}, kPa", text, sea.dynamic_pressure_kpa[0, CASES.index(case)], 1e-4
        )
    totals = ("119.023", "84.093", "69.140", "133.976", "140.093", "63.023", "162.334", "40.782")
    for case, text, computed in zip(CASES, totals, sea.total_pressure_kpa[0], strict=True):
        yield Figure("Table 4-5", f"total pressure in {case}, kPa", text, computed, 1e-4)

    hold = {"cargo_density_t_per_m3": 1.128111, "cargo_height_m": 14.9, "double_bottom_height_m": 1.7}
    loading = LOADINGS["alternate"] | {"kind": "homogeneous"}
    cargo = client.csr_bc_cargo_pressure(**loading, **hold, x_m=86.9, y_m=0, z_m=1.7, plate_angle_deg=0)
    yield Figure("Table 4-6", "static pressure, kPa", "164.879", cargo.static_pressure_kpa[0], 0.001)
    for case, text in (("H1", "36.398"), ("F1", "0.000"), ("R1", "11.369"), ("P1", "33.828")):
        yield Figure(
            "Table 4-6",
            f"inertial pressure in {case}, kPa",
            text,
            cargo.dynamic_pressure_kpa[0, CASES.index(case)],
            0.001,
        )


# For each condition, in the order of the rows in _damage.
_PRINTED = (
    "21.47 343.19 193.85 391.20  152.44 121.16 143.93 36.60  391.2 36.60 232.20  -141.11 0.4 179.95 190.01  "
    "4.86 0.1304",
    "226.12 334.75 269.00 559.30  -269.94 -297.38 -291.90 -382.35  559.3 -382.35 -102.70  -100.77 0.54 347.44 366.87  "
    "2.52 0.4188",
    "54.00 185.20 81.60 334.00  -62.00 -103.60 -93.10 -193.00  334 -193.00 -26.00  -154.84 0.40 153.64 162.23  "
    "5.69 0.0145",
    "248.95 251.49 170.31 32.50  520.28 423.01 567.96 396.55  251.49 423.01 548.75  84 1.06 307.03 324.19  2.85 0.3727",
)


def _damage(client):
    result = client.csr_bc(ship=SHIP, conditions=CONDITIONS, **KNUCKLE, include_trace=True)
    for number, (name, printed) in enumerate(zip(result.condition_names, _PRINTED, strict=True)):
        traced = {entry.symbol: entry.values[0] for entry in result.trace if entry.condition == name}
        rows = [
            *(
                ("7-1", f"range of {pair}, MPa", value)
                for pair, value in zip("HFRP", traced["dsigma_W,i"], strict=True)
            ),
            *(
                ("7-1", f"mean of {pair}, MPa", value)
                for pair, value in zip("HFRP", traced["sigma_mean,i"], strict=True)
            ),
            ("7-1", "governing range, MPa", result.stress_ranges_mpa[0, number]),
            ("7-1", "governing mean, MPa", result.mean_stresses_mpa[0, number]),
            ("7-1", "mean and half range, MPa", traced["sigma_max"]),
            ("7-2", "local mean, MPa", traced["sigma_m"]),
            ("7-2", "mean-stress factor", traced["f_mean"]),
            ("7-2", "notch range, MPa", traced["dsigma_eq"]),
            ("7-2", "corrected range, MPa", result.equivalent_ranges_mpa[0, number]),
            ("7-3", "nu", traced["nu"]),
            ("7-3", "damage", result.damage_by_condition[0, number]),
        ]
        for (table, quantity, computed), text in zip(rows, printed.split(), strict=True):
            yield Figure(f"Table {table}", f"{name}: {quantity}", text, computed, 0.002 if table == "7-3" else None)
    yield Figure("Table 7-1", "place of condition 1 among the four", "4", result.tensile_condition_indices[0] + 1)
    yield Figure("7.3", "cumulative damage", "0.936", result.damage[0], 0.001)
