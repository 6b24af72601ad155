"""Appendix 1 for one detail at a time, in the rule's own units and order, sharing nothing with the engine."""

from math import cos, gamma, log, log10, radians, sin, sqrt

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammainc

MPA_PER_KGF_CM2 = 0.0980665

# Figure 1: m, K2 and f_q, in kgf/cm2.
CURVES = {"B": (4.0, 1.090e19, 1021.778), "C": (3.5, 1.430e17, 797.122), "E": (3.0, 1.100e15, 479.142)}

# Tables 4 and 5, a column for each load case.
VERTICAL = [1, 1, 0.7, 0.7, 0.3, 0.3, 0.4, 0.4]
HORIZONTAL = [0, 0, 0, 0, -0.3, 0.3, -0.5, 0.5]
TORSION = {"container-carrier": [0, 0, 0, 0, -0.55, 0.55, -1, 1], "ore-carrier": [0, 0, 0, 0, -0.6, 0.6, -1, 1]}

RATIOS = [0.1, 0.2, 0.3, 0.4, 0.5]
K_S1 = [1.945, 1.89, 1.835, 1.78, 1.725]
K_S2 = K_D = [2.35, 2.20, 2.05, 1.90, 1.75]


def pair_damage(range_mpa, curve, length, shape, kt_kh=1.0):
    m, k2, f_q = CURVES[curve]
    f_r = range_mpa / MPA_PER_KGF_CM2
    v = (f_q / f_r) ** shape * log(10000)
    a, b = 1 + m / shape, 1 + (m + 2) / shape
    mu = 1 - (gammainc(a, v) * gamma(a) - v ** (-2 / shape) * gammainc(b, v) * gamma(b)) / gamma(a)
    n_t = 0.85 * 6.31e8 / (4 * log10(length))
    return n_t / k2 * (kt_kh * f_r) ** m / log(10000) ** (m / shape) * mu * gamma(a)


def nominal_ranges(detail, ship_type):
    """f_RG1 and f_RG2 of each pair, from the eight load cases."""
    cases = [
        (
            VERTICAL[case] * detail["hogging_stress_mpa" if case % 2 else "sagging_stress_mpa"],
            HORIZONTAL[case] * detail["horizontal_stress_mpa"],
            TORSION[ship_type][case] * detail["warping_stress_mpa"],
            TORSION[ship_type][case] * detail["cross_deck_stress_mpa"],
        )
        for case in range(8)
    ]
    differences = np.abs(np.subtract(cases[0::2], cases[1::2]))
    return [(v + h + w, c) for v, h, w, c in differences]


def circular(radius_mm, cutout_mm=0):
    return {
        "r_s1": radius_mm,
        "r_s2": radius_mm,
        "alpha_c": 1 - 0.04 * (cutout_mm / radius_mm) ** 1.5,
        "alpha_s": 1,
        "phi": (25, 55),
        "c_l1": lambda phi: 1 - 0.00045 * (phi - 25) ** 2,
        "c_l2": lambda phi: 0.8 - 0.0004 * (phi - 55) ** 2,
    }


def elliptical(major_radius_mm, minor_radius_mm, cutout_mm=0):
    r1, r2 = major_radius_mm, minor_radius_mm
    phi1, phi2 = 95 - 70 * r2 / r1, 88 / (0.6 + r2 / r1)
    return {
        "r_s1": r2,
        "r_s2": r2 * r2 / r1,
        "alpha_c": 1 - 0.04 * (cutout_mm / r1) ** 1.5,
        "alpha_s": 0.33 * (1 + 2 * (r2 / r1) + 0.1 * (r1 / r2) ** 2),
        "phi": (phi1, phi2),
        "c_l1": lambda phi: 1 - 0.00004 * (phi - phi1) ** 3,
        "c_l2": lambda phi: 0.8 / (1 + 0.0036 * (phi - phi2) ** 2),
    }


def double_curvature(major_radius_mm, minor_radius_mm, arc_angle_deg, cutout_mm=0):
    r1, r2, theta = major_radius_mm, minor_radius_mm, arc_angle_deg
    r_e1, r_e2 = r2 + (r1 - r2) * cos(radians(theta)), r1 - (r1 - r2) * sin(radians(theta))
    r_s1 = (3 * r1 / (r1 - r2) + cos(radians(theta))) * r_e2 / (3.816 + 2.879 * r2 / (r1 - r2))
    r_d = (0.753 - 0.72 * r2 / r1) * (r1 / (r1 - r2) + cos(radians(theta))) * r_e1
    phi1 = (0.165 * sqrt(theta - 25) if theta < 55 else 1) * (95 - 70 * r_s1 / r_d)
    phi2 = 95 / (0.6 + r_s1 / r_d)
    a, b, c = (0.02, 0.015, 0.00014) if theta < 55 else (0.026, 0.03, 0.0012)
    return {
        "r_s1": r_s1,
        "r_s2": r2,
        "alpha_c": 1 - 0.04 * (cutout_mm / r_d) ** 1.5,
        "alpha_s": 0.33 * (1 + 2 * (r_s1 / r_d) + 0.1 * (r_d / r_s1) ** 2),
        "phi": (phi1, phi2),
        "c_l1": lambda phi: (1 - a * (phi - phi1)) / (1 - b * (phi - phi1) + c * (phi - phi1) ** 2),
        "c_l2": lambda phi: 0.8 / (1.1 + 0.035 * (phi - phi2) + 0.003 * (phi - phi2) ** 2),
    }


def shape_of(contour):
    dimensions = dict(contour)
    make = {"circular": circular, "elliptical": elliptical, "double-curvature": double_curvature}
    return make[dimensions.pop("shape")](**dimensions)


def hatch_corner_ranges(detail, ship_type, shape):
    """f_R of each pair: at the true peak, and at the best of the rule's five locations."""
    corner, t_i = detail["hatch_corner"], detail["thickness_mm"]
    edge = shape_of(corner["contour"])
    w2 = corner["cross_deck_width_mm"]
    w1 = 0.1 * corner["hatch_width_mm"] if "hatch_width_mm" in corner else w2
    k_s1 = np.interp(edge["r_s1"] / w1, RATIOS, K_S1) * edge["alpha_c"] * edge["alpha_s"]
    k_s1 *= (0.8 if corner.get("place") == "coaming-end" else 1) * sqrt(corner["deck_thickness_mm"] / t_i)
    k_s2 = np.interp(edge["r_s2"] / w2, RATIOS, K_S2) * max(6 / (5 + t_i / corner["cross_deck_thickness_mm"]), 0.85)
    k_s2 *= 0.5 if corner["contour"].get("cutout_mm") else 1
    peaks, of_five = [], []
    for f_rg1, f_rg2 in nominal_ranges(detail, ship_type):

        def f_r(phi, f_rg1=f_rg1, f_rg2=f_rg2):
            total = max(k_s1, 1) * edge["c_l1"](phi) * f_rg1 + max(k_s2, 1) * edge["c_l2"](phi) * f_rg2
            return 0.5 ** (1 / shape) * 1.05 * total

        marks = np.linspace(*edge["phi"], 5)
        of_five.append(max(map(f_r, marks)))
        pieces = [minimize_scalar(lambda phi: -f_r(phi), bounds=marks[i : i + 2], method="bounded") for i in range(4)]
        peaks.append(max(of_five[-1], *(-piece.fun for piece in pieces)))
    return peaks, of_five


def girder_connection_ranges(detail, ship_type, shape):
    girder = detail["girder_connection"]
    edge = shape_of(girder["contour"])
    k_d = np.interp(edge["r_s1"] / girder["girder_width_mm"], RATIOS, K_D)
    k_d2 = max(sqrt(girder["flange_thickness_mm"] / detail["thickness_mm"]) * edge["alpha_s"] * k_d, 1)
    alpha_i = 1 if girder["symmetrical"] else 1.25
    return [0.5 ** (1 / shape) * 1.05 * (alpha_i * a + k_d2 * b) for a, b in nominal_ranges(detail, ship_type)]
