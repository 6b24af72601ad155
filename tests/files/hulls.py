"""Small hulls whose shapes are known in closed form, as the files that people bring."""

import numpy as np

POINTS = [
    ["x [m]", "half-breadth [m]", "z [m]"],
    *([x, y, z] for x in (0.0, 40.5, 80.0) for y, z in ((0.0, 0.0), (5.25, 0.0), (5.25, 6.5))),
]
# From aft: an overhang, the midship section, a bulb under the stem, and a bulb alone. The ends have a higher deck.
HALF_BREADTHS = [
    ["x [m] \\ z [m]", 0, 2, 4, 6, 8],
    [0, "-", "-", 3.5, 6.5, 7.5],
    [50, 6.5, 8.0, 8.0, 8.0, "-"],
    [98, 0, 1.5, "-", 0.5, 2.5],
    [102, "-", 0.75, "-", "-", "-"],
]
SECTIONS = {
    0: [(0, 2), (3.5, 4), (6.5, 6), (7.5, 8)],
    50: [(0, 0), (6.5, 0), (8, 2), (8, 4), (8, 6)],
    98: [(0, 0), (1.5, 2), (0, 4), (0.5, 6), (2.5, 8)],
    102: [(0, 0), (0.75, 2), (0, 4)],
}
NUMBERED = [
    ["Station", "BL", "WL 1", "WL 2"],
    ["AP", "-", 1.5, 4.5],
    ["1/2", 0.5, 2.5, 5.5],
    [5, 6.5, 8.0, 8.0],
    ["9 1/2", 0.25, 1.0, 2.0],
    ["FP", "-", "-", 0.25],
]
MASSES = [
    ["Item", "Aft [m]", "Fore [m]", "Mass (kg)", "VCG [mm]", "kxx [m]"],
    ["Hull", -2.5, 80.0, 1500000, 4500, 3.5],
    ["Hold 1", 10.0, 40.5, 2000000, 3250, 2.5],
    ["Hold 2", 40.5, 70.0, 500000, 2500, 2.25],
]
GIRDER = [["x [mm]", "EI [N m2]", "GA [MN]"], [0, 2.5e12, 4000.5], [40000, 7.5e12, 9000.0], [80000, 1.5e12, 3000.0]]

HALF_GEOMET = """3 T 4.0  sections, symmetry, draught
0.0 3 0
0.0, 2*5.0,
2*-4.0 0.0
0.4D+02, 3, 0 midship
0 6 6 -4 -4 0 these words are not read: 1 2
80 5 1 3
0 1 0 0 0.5
-4 -3 -2 -1 0
"""
WHOLE_GEOMET = """3 .false. 4.0
0 4 0
-5 -5 5 5  0 -4 -4 0
40 6 0
-6 -6 -6 0 6 6  0 -1 -4 -4 -4 0
80 9 2 2 7
-0.5 0 0 -1 0 1 0 0 0.5
0 -1 -2 -3 -4 -3 -2 -1 0
"""
GEOMET_SECTIONS = {
    0: [(0, 0), (5, 0), (5, 4)],
    40: [(0, 0), (6, 0), (6, 4)],
    80: [(0, 0), (1, 1), (0, 2), (0, 3), (0.5, 4)],
}

BOX = [(-5, 0), (5, 0), (5, 6), (-5, 6), (-5, 0)]
TUNNEL = [(-5, 0), (-2, 0), (-2, 2), (2, 2), (2, 0), (5, 0), (5, 6), (-5, 6), (-5, 0)]


def transposed(rows):
    columns = [list(column) for column in zip(*rows, strict=True)]
    columns[0][0] = " \\ ".join(reversed(rows[0][0].split(" \\ ")))
    return columns


def sections(offsets):
    """The (y, z) of each station."""
    x_m, y_m, z_m = (np.round(offsets[key], 9).tolist() for key in ("x_m", "y_m", "z_m"))
    return {station: [(y, z) for x, y, z in zip(x_m, y_m, z_m, strict=True) if x == station] for station in x_m}


def surface(grid):
    """The triangles of a grid of points [row, column, (x, y, z)]."""
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    return np.concatenate([np.stack(corners, axis=2).reshape(-1, 3, 3) for corners in ((a, b, c), (a, c, d))])


def prism(section, aft=0, fore=80):
    return surface(np.array([[(x, y, z) for y, z in section] for x in (aft, fore)], float))


def wigley(length=100, breadth=10, draught=6.25):
    """Its port side, open at the top. Both sides displace 4/9 L B T."""
    along, up = np.meshgrid(np.linspace(-1, 1, 81), np.linspace(-1, 0, 41))
    half_breadth = breadth / 2 * (1 - along**2) * (1 - up**2)
    return surface(np.stack([length / 2 * (along + 1), half_breadth, draught * (up + 1)], axis=-1))


def ascii_stl(triangles, name="hull"):
    corners = ("".join(f"  vertex {x:e} {y:e} {z:e}\n" for x, y, z in triangle) for triangle in triangles)
    facets = "".join(f"facet normal 0 0 0\n outer loop\n{each} endloop\nendfacet\n" for each in corners)
    return f"solid {name}\n{facets}endsolid {name}\n".encode()


def binary_stl(triangles):
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = triangles
    return b"solid \xe4".ljust(80) + len(triangles).to_bytes(4, "little") + records.tobytes()
