SHIP = {"type": "container-carrier", "length_m": 340, "depth_m": 30}
SHAPE = 0.82  # on deck: 1.1 - 0.35 * 240 / 300
LEVEL = 0.5 ** (1 / SHAPE) * 1.05

RANGES = {"location": "deck", "stress_ranges_mpa": [150, 105, 80, 120]}
LONGITUDINAL = {
    "location": "deck",
    "sagging_stress_mpa": -110,
    "hogging_stress_mpa": 90,
    "horizontal_stress_mpa": -40,
    "warping_stress_mpa": 50,
}
LOADS = LONGITUDINAL | {"cross_deck_stress_mpa": 70, "thickness_mm": 60, "thickness_exponent": 0.1}
CIRCLE = {"shape": "circular", "radius_mm": 600}
AMPLE = {"length_mm": 5000, "breadth_mm": 5000, "second_breadth_mm": 5000}


def ellipse(ratio, major=1000):
    return {"shape": "elliptical", "major_radius_mm": major, "minor_radius_mm": major * ratio}


def double(ratio, angle, major=1000):
    return ellipse(ratio, major) | {"shape": "double-curvature", "arc_angle_deg": angle}


def corner(contour=CIRCLE, **fields):
    plates = {"deck_thickness_mm": 50, "cross_deck_thickness_mm": 40, "cross_deck_width_mm": 2000}
    return LOADS | {"hatch_corner": {"contour": contour} | plates | fields}


def girder(contour=CIRCLE, **fields):
    plates = {"flange_thickness_mm": 45, "girder_width_mm": 1500, "symmetrical": True}
    return LOADS | {"girder_connection": {"contour": contour} | plates | fields}


def joint(member, insert_mm=70):
    return LOADS | {"insert_joint": {"member": member, "insert_thickness_mm": insert_mm}}


def assess(client, *details, **fields):
    request = {"ship": SHIP, "sn_curve": "abs-2017:E", "springing_factor": 1.2, "whipping_factor": 1.1}
    return client.abs_2017(details=list(details), **request | fields)


def noticed(result, code, words=""):
    """The details that have such a notice."""
    notices = [notice for notice in result.notices if notice.code == code and words in notice.message]
    return sorted({index for notice in notices for index in notice.detail_indices})
