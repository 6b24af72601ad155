"""The three shapes of hatch corner: their equivalent radii, and how stress varies along them (A1/5.2.1)."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from hullfatigue_server.calls.allowed import Allowed, between
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Flags, Floats

# Wide, but it catches most sizes that are given in metres.
SIZE_MM = between(10, 1e5)
_CUTOUT_MM = between(0, 1e5)
_ARC_ANGLE_DEG = Allowed(25, 90, "from 25 to 90, and within 45 to 80 for the formulas to apply")

_DIMENSIONS = {
    "circular": ("radius_mm",),
    "double-curvature": ("major_radius_mm", "minor_radius_mm", "arc_angle_deg"),
    "elliptical": ("major_radius_mm", "minor_radius_mm"),
}


@dataclass
class Contours:
    """One value a corner. A circle has R for both radii."""

    double: Flags
    elliptical: Flags
    major_mm: Floats
    minor_mm: Floats
    arc_deg: Floats
    cutout_mm: Floats

    def __getitem__(self, rows: slice) -> "Contours":
        return Contours(*(getattr(self, field.name)[rows] for field in fields(self)))

    def _by_shape(self, circular: Floats | float, double: Floats, elliptical: Floats) -> Floats:
        return np.where(self.double, double, np.where(self.elliptical, elliptical, circular))

    @cached_property
    def r_e1(self) -> Floats:
        r1, r2, theta = self.major_mm, self.minor_mm, np.radians(self.arc_deg)
        return self._by_shape(r1, r2 + (r1 - r2) * np.cos(theta), (r1 + r2) / 2)

    @cached_property
    def r_e2(self) -> Floats:
        r1, r2, theta = self.major_mm, self.minor_mm, np.radians(self.arc_deg)
        return self._by_shape(r1, r1 - (r1 - r2) * np.sin(theta), r2)

    @cached_property
    def r_s1(self) -> Floats:
        r1, r2, theta = self.major_mm, self.minor_mm, np.radians(self.arc_deg)
        double = (3 * r1 / (r1 - r2) + np.cos(theta)) * self.r_e2 / (3.816 + 2.879 * r2 / (r1 - r2))
        return self._by_shape(r1, double, r2)

    @cached_property
    def r_s2(self) -> Floats:
        r1, r2 = self.major_mm, self.minor_mm
        return self._by_shape(r1, r2, r2**2 / r1)

    @cached_property
    def r_d(self) -> Floats:
        """With R for a circle and R1 for an ellipse, which stand in its place in every formula."""
        r1, r2, theta = self.major_mm, self.minor_mm, np.radians(self.arc_deg)
        double = (0.753 - 0.72 * r2 / r1) * (r1 / (r1 - r2) + np.cos(theta)) * self.r_e1
        return self._by_shape(r1, double, r1)

    @cached_property
    def cutout_factor(self) -> Floats:
        """alpha_c."""
        return 1 - 0.04 * (self.cutout_mm / self.r_d) ** 1.5

    @cached_property
    def curvature_factor(self) -> Floats:
        """alpha_s."""
        ratio = self.r_s1 / self.r_d
        return np.where(self.double | self.elliptical, 0.33 * (1 + 2 * ratio + 0.1 / ratio**2), 1.0)

    @cached_property
    def first_angle_deg(self) -> Floats:
        """phi_1."""
        mu = np.where(self.arc_deg < 55, 0.165 * np.sqrt(self.arc_deg - 25), 1.0)
        angle_deg = 95 - 70 * self.r_s1 / self.r_d
        return self._by_shape(25, mu * angle_deg, angle_deg)

    @cached_property
    def last_angle_deg(self) -> Floats:
        """phi_2."""
        divisor = 0.6 + self.r_s1 / self.r_d
        return self._by_shape(55, 95 / divisor, 88 / divisor)

    def longitudinal_share(self, angle_deg: Floats) -> Floats:
        """c_L1 at angles whose last axis is the corner."""
        past = angle_deg - self.first_angle_deg
        double = np.where(
            self.arc_deg < 55,
            (1 - 0.02 * past) / (1 - 0.015 * past + 0.00014 * past**2),
            (1 - 0.026 * past) / (1 - 0.03 * past + 0.0012 * past**2),
        )
        return self._by_shape(1 - 0.00045 * past**2, double, 1 - 0.00004 * past * past**2)

    def transverse_share(self, angle_deg: Floats) -> Floats:
        """c_L2 at angles whose last axis is the corner."""
        past = angle_deg - self.last_angle_deg
        double = 0.8 / (1.1 + 0.035 * past + 0.003 * past**2)
        return self._by_shape(0.8 - 0.0004 * past**2, double, 0.8 / (1 + 0.0036 * past**2))

    def outside_range(self, may_be_slender: Flags | bool) -> Flags:
        """Where the formulas do not apply. Coaming tops and deck girders may be slender."""
        ratio = np.round(self.minor_mm / self.major_mm, 12)
        lowest = np.where(may_be_slender, 0.15, 0.3)
        double = (ratio < lowest) | (ratio > 0.6) | (self.arc_deg < 45) | (self.arc_deg > 80)
        return (self.double & double) | (self.elliptical & ((ratio < 0.3) | (ratio > 0.9)))


def read_contours(owners: Sequence[Fields]) -> Contours:
    messages = [owner.child("contour") for owner in owners]
    shapes = np.array([message.choice("shape") for message in messages])
    major_mm, minor_mm, arc_deg, cutout_mm = np.array([_read_dimensions(message) for message in messages]).T.copy()
    contours = Contours(shapes == "double-curvature", shapes == "elliptical", major_mm, minor_mm, arc_deg, cutout_mm)
    if (too_deep := contours.cutout_factor <= 0).any():
        index = int(too_deep.argmax())
        problem = f"is {cutout_mm[index]:g}, too deep for the radius: the cut-out factor would not be above zero"
        raise messages[index].invalid("cutout_mm", f"{problem}. Check that both are in mm")
    return contours


def _read_dimensions(contour: Fields) -> tuple[float, float, float, float]:
    shape = contour.choice("shape")
    for name in ("radius_mm", *_DIMENSIONS["double-curvature"]):
        if contour.has(name) and name not in _DIMENSIONS[shape]:
            raise contour.invalid(name, f"does not belong to the shape {shape}; give {', '.join(_DIMENSIONS[shape])}")
    cutout_mm = contour.number("cutout_mm", _CUTOUT_MM, 0.0)
    if shape == "circular":
        radius_mm = contour.number("radius_mm", SIZE_MM)
        return radius_mm, radius_mm, np.nan, cutout_mm
    major_mm, minor_mm = contour.number("major_radius_mm", SIZE_MM), contour.number("minor_radius_mm", SIZE_MM)
    if minor_mm >= major_mm:
        problem = f"is {minor_mm:g}; it must be less than major_radius_mm, {major_mm:g}"
        raise contour.invalid("minor_radius_mm", f"{problem}. For equal radii use the shape circular")
    arc_deg = contour.number("arc_angle_deg", _ARC_ANGLE_DEG) if shape == "double-curvature" else np.nan
    return major_mm, minor_mm, arc_deg, cutout_mm
