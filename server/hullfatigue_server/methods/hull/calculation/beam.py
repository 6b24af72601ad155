"""The vertical modes of a free-free, non-uniform Timoshenko beam.

The inertia forces of a trial shape are integrated along the beam to shear force, moment, rotation and deflection.
That is the next trial shape, once its rigid-body motion and the lower modes are taken out (Stodola's method). There is
no stiffness matrix, so very stiff or very short sections cost no accuracy.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.types import Floats

SETTLED = 1e-12
_MOST_STEPS = 500  # a hull's first mode takes about 20
_OPERATIONS_PER_ELEMENT_STEP = 2000

# Within an element a function is the polynomial through these Gauss points, on -1 to 1.
_POINTS, _WEIGHTS = legendre.leggauss(5)
_TO_SERIES = np.linalg.inv(legendre.legvander(_POINTS, _POINTS.size - 1))
_INTEGRALS_TO_POINTS = legendre.legval(_POINTS, legendre.legint(_TO_SERIES, lbnd=-1))


class Profile(NamedTuple):
    """A function along the beam."""

    inside: Floats  # [element, Gauss point]
    at_stations: Floats  # the ends of the elements

    def times(self, factor: float) -> "Profile":
        return Profile(self.inside * factor, self.at_stations * factor)

    def less(self, constant: float, other: "Profile | None" = None) -> "Profile":
        inside, at_stations = other or (0.0, 0.0)
        return Profile(self.inside - constant - inside, self.at_stations - constant - at_stations)


class Shape(NamedTuple):
    deflection: Profile
    rotation: Profile


@dataclass
class Beam:
    """Each property is [element, 1], in kN, t and m."""

    lengths: Floats
    mass: Floats
    bending_stiffness: Floats
    shear_stiffness: Floats
    rotary_inertia: Floats

    def integral(self, values: Floats) -> Profile:
        """From the aft end."""
        scaled = values * self.lengths / 2
        at_stations = np.append(0, np.einsum("ep,p", scaled, _WEIGHTS).cumsum())
        return Profile(at_stations[:-1, None] + np.einsum("ep,pq", scaled, _INTEGRALS_TO_POINTS), at_stations)

    def total(self, values: Floats) -> float:
        return float((values * self.lengths * _WEIGHTS).sum() / 2)

    def generalised_mass(self, shape: Shape) -> float:
        return self.total(self.mass * shape.deflection.inside**2 + self.rotary_inertia * shape.rotation.inside**2)

    def positions(self) -> Profile:
        return self.integral(np.ones_like(_POINTS))

    def without_rigid_motion(self, shape: Shape) -> Shape:
        """Less the heave and pitch that leave its inertia forces in balance."""
        x, mass = self.positions(), self.total(self.mass)
        arm = x.less(self.total(self.mass * x.inside) / mass)
        heave = self.total(self.mass * shape.deflection.inside) / mass
        moment = self.total(
            self.mass * arm.inside * shape.deflection.inside + self.rotary_inertia * shape.rotation.inside
        )
        pitch = moment / self.total(self.mass * arm.inside**2 + self.rotary_inertia)
        return Shape(shape.deflection.less(heave, arm.times(pitch)), shape.rotation.less(pitch))

    def forces(self, shape: Shape) -> tuple[Profile, Profile]:
        """Shear force and sagging moment when the shape vibrates at 1 rad/s."""
        shear = self.integral(self.mass * shape.deflection.inside)
        return shear, self.integral(shear.inside - self.rotary_inertia * shape.rotation.inside)

    def bent_by(self, shear: Profile, moment: Profile) -> Shape:
        rotation = self.integral(moment.inside / self.bending_stiffness)
        deflection = self.integral(rotation.inside - shear.inside / self.shear_stiffness)
        return self.without_rigid_motion(Shape(deflection, rotation))

    def without(self, shape: Shape, mode: Shape) -> Shape:
        """Less its part of a mode of unit generalised mass."""
        products = self.mass * shape.deflection.inside * mode.deflection.inside
        share = self.total(products + self.rotary_inertia * shape.rotation.inside * mode.rotation.inside)
        return Shape(*(own.less(0, other.times(share)) for own, other in zip(shape, mode, strict=True)))

    def shear_share(self, shape: Shape) -> float:
        """Of the strain energy."""
        shear, moment = self.forces(shape)
        in_shear = self.total(shear.inside**2 / self.shear_stiffness)
        return in_shear / (in_shear + self.total(moment.inside**2 / self.bending_stiffness))


class Mode(NamedTuple):
    frequency_rad_s: float
    shape: Shape  # of unit generalised mass


def lowest_modes(call: Call, beam: Beam, count: int, settled: float = SETTLED) -> list[Mode]:
    """Raises unless the first has two nodes."""
    call.reserve(operations=count * beam.lengths.size * _MOST_STEPS * _OPERATIONS_PER_ELEMENT_STEP)
    modes = [_next_mode(call, beam, [], settled)]
    if (nodes := np.count_nonzero(np.diff(modes[0].shape.deflection.at_stations > 0))) != 2:
        problem = f"the beam's lowest mode has {nodes} nodes, not 2"
        raise BadFieldError("", f"{problem}; check the units of the stiffnesses and the rotary inertia")
    while len(modes) < count:
        modes.append(_next_mode(call, beam, modes, settled))
    return modes


def _next_mode(call: Call, beam: Beam, lower: list[Mode], settled: float) -> Mode:
    x = beam.positions()
    # A curve that is not symmetric, so that it has a part of the mode in any beam.
    slope = beam.integral(
        (1 + 0.1 * x.inside / x.at_stations[-1]) * np.cos(len(lower) * np.pi * x.inside / x.at_stations[-1])
    )
    shape = beam.without_rigid_motion(Shape(beam.integral(slope.inside), slope))
    for _ in range(_MOST_STEPS):
        call.execution.raise_if_cancelled()
        bent = beam.bent_by(*beam.forces(shape))
        for mode in lower:
            bent = beam.without(bent, mode.shape)
        # A shape of unit generalised mass bends to 1 / omega^2 of itself.
        squared_frequency = 1 / math.sqrt(beam.generalised_mass(bent))
        before, shape = shape, Shape(*(profile.times(squared_frequency) for profile in bent))
        change = Shape(*(now.less(0, then) for now, then in zip(shape, before, strict=True)))
        if beam.generalised_mass(change) < settled**2:
            return Mode(math.sqrt(squared_frequency), shape)
    which = "higher" if lower else "lowest"
    raise BadFieldError("", f"the beam has no distinct {which} mode; check the sizes and units of its properties")


def node_m(x: Profile, deflection: Profile, element: int) -> float:
    """Where the deflection changes sign within an element, by bisection of its polynomial."""
    series, starts_upward = _TO_SERIES @ deflection.inside[element], deflection.at_stations[element] > 0
    low, high = -1.0, 1.0
    while high - low > SETTLED:
        middle = (low + high) / 2
        low, high = (middle, high) if (legendre.legval(middle, series) > 0) == starts_upward else (low, middle)
    return float(np.interp(low, [-1, 1], x.at_stations[element : element + 2]))
