"""The labels that the columns of a hull's tables may have."""

from hullfatigue.files.hull.field_table import Column

_X = Column(r"x|x_(position|coordinate)|(station_)?position|station_x|x_station|(x|distance)_from_ap")
_Z = Column(r"z|z_coordinate|height|(z|height)_above_(bl|base(_?line)?|keel)|vcg|kg|z_?c?g")
HALF_BREADTH = r"half_?(breadth|beam|width)s?"

OFFSETS = {"x_m": _X, "y_m": Column(rf"y|y_coordinate|(y_)?{HALF_BREADTH}(_y)?"), "z_m": _Z}
POINTS = {
    "names": Column(r"names?|points?(_name)?|id|location", ""),
    "x_m": _X,
    "y_m": Column(r"y|y_coordinate"),
    "z_m": _Z,
}
MASSES = {
    "aft_x_m": Column(r"(x_?)?(aft|from|start|min)(_end)?(_x)?"),
    "fore_x_m": Column(r"(x_?)?((fore|fwd|forward)(_end)?|to|end|max)(_x)?"),
    "mass_t": Column(r"mass|weight", "t"),
    "z_m": _Z._replace(labels=_Z.labels.replace("|height|", "|")),  # a block's height is not that of its centre
    "roll_radius_m": Column(r"roll_(radius(_of_gyration)?|gyradius)|[kr]_?xx"),
    "vertical_radius_m": Column(r"vertical_radius(_of_gyration)?"),
    # Not fields. They serve to check the blocks.
    "lcg_m": Column(r"lcg|x_?c?g"),
    "item": Column(r"name|item|description", ""),
}
GIRDER = {
    "x_m": _X,
    "bending_stiffness_knm2": Column(
        r"e_?i(_?(y|yy|v))?|(vertical_)?(bending|flexural)_(stiffness|rigidity)(_ei)?", "kN m2"
    ),
    "shear_stiffness_kn": Column(r"(k_?)?g_?a(_?[szv])?|(vertical_)?shear_(stiffness|rigidity)(_ga)?", "kN"),
}
