"""The 2-node vertical mode of the hull as a free-free, non-uniform Timoshenko beam.

The inertia forces of a trial shape are integrated along the beam to shear force, moment, rotation and deflection.
That is the next trial shape, once its rigid-body motion is taken out (Stodola's method). There is no stiffness matrix,
so very stiff or very short sections cost no accuracy.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from hullfatigue.v1.hull_girder_pb2 import HullGirderModeResponse
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE
from hullfatigue_server.calls.errors import LimitError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.particulars import check_natural_frequency

EDITION = "free-free Timoshenko beam"

_PROPERTIES = {
    "mass_t_per_m": NON_NEGATIVE,
    "added_mass_t_per_m": NON_NEGATIVE,
    "bending_stiffness_knm2": POSITIVE,
    "shear_stiffness_kn": POSITIVE,
    "rotary_inertia_tm2_per_m": NON_NEGATIVE,
}
_MOST_SECTIONS = 10_000
_RECOMMENDED_SECTIONS = 21  # ABS Guidance Notes on Springing Assessment, 5/3.1
_LEAST_ELEMENTS = 40
_MOST_STEPS = 500  # a hull takes about 20
_SETTLED = 1e-12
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


def find_mode(request: Fields) -> HullGirderModeResponse:
    call, response = request.call, HullGirderModeResponse()
    beam = _read_beam(request)
    call.reserve(operations=beam.lengths.size * _MOST_STEPS * _OPERATIONS_PER_ELEMENT_STEP)
    frequency_rad_s, shape = _lowest_mode(request, beam)
    x = beam.positions()
    crossings = np.flatnonzero(np.diff(shape.deflection.at_stations > 0))
    if crossings.size != 2:
        problem = f"the beam's lowest mode has {crossings.size} nodes, not 2"
        raise request.invalid("", f"{problem}; check the units of the stiffnesses and the rotary inertia")
    shape = Shape(*(profile.times(1 / shape.deflection.at_stations[0]) for profile in shape))
    shear, moment = beam.forces(shape)
    length_m, mass_t = float(x.at_stations[-1]), beam.total(beam.mass)
    check_natural_frequency(request, frequency_rad_s, length_m)
    request.compare("The mass over the length cubed", mass_t / length_m**3, plausible.MASS_OVER_LENGTH_CUBED)

    call.put(response.nodes_x_m, [_node_m(x, shape.deflection, element) for element in crossings.tolist()])
    call.put(response.x_m, x.at_stations)
    call.put(response.deflection, shape.deflection.at_stations)
    call.put(response.rotation_rad_per_m, shape.rotation.at_stations)
    call.put(response.bending_moment_knm_per_m, -moment.at_stations * frequency_rad_s**2)
    call.put(response.shear_force_kn_per_m, -shear.at_stations * frequency_rad_s**2)
    response.natural_frequency_rad_s, response.modal_mass_t = frequency_rad_s, beam.generalised_mass(shape)
    if not math.isfinite(response.modal_mass_t):
        raise OverflowError
    in_bending = beam.total(moment.inside**2 / beam.bending_stiffness)
    in_shear = beam.total(shear.inside**2 / beam.shear_stiffness)
    shear_share = in_shear / (in_shear + in_bending)
    request.compare("The share of shear in the strain energy", shear_share, plausible.SHEAR_SHARE_OF_STRAIN_ENERGY)
    call.trace("L", "length", length_m, unit="m")
    call.trace("Delta_i", "mass with added mass", mass_t, unit="t")
    call.trace("U_s/U", "share of shear in the strain energy", shear_share)
    call.trace("omega_n", "natural frequency", frequency_rad_s, unit="rad/s", clause="ABS 5/3.1")
    return call.finish(response, method="hull-girder-mode", edition=EDITION)


def _read_beam(request: Fields) -> Beam:
    lengths_m = request.vector("lengths_m", POSITIVE)
    if lengths_m.size > _MOST_SECTIONS:
        raise LimitError("max_beam_sections", _MOST_SECTIONS, lengths_m.size, "join neighbouring sections")
    columns = []
    for name, allowed in _PROPERTIES.items():
        values = request.vector(name, allowed)
        if values.size not in (1, lengths_m.size):
            raise request.invalid(
                name, f"has {values.size} values for {lengths_m.size} sections; give one, or one each"
            )
        columns.append(np.broadcast_to(values, lengths_m.shape))
    if not (columns[0] + columns[1]).any():
        raise request.invalid("mass_t_per_m", "is 0 everywhere; give the beam a mass")
    if lengths_m.size < _RECOMMENDED_SECTIONS and np.ptp(columns, axis=1).any():
        request.call.warn("outside-range", "ABS 5/3.1 asks for 21 sections or more, to follow mass and stiffness.")
    parts = np.ceil(lengths_m / lengths_m.sum() * _LEAST_ELEMENTS * (1 - _SETTLED)).astype(int)
    lengths, mass, added_mass, *others = np.repeat([lengths_m / parts, *columns], parts, axis=1)[..., None]
    return Beam(lengths, mass + added_mass, *others)


def _lowest_mode(request: Fields, beam: Beam) -> tuple[float, Shape]:
    x = beam.positions()
    # A curve that is not symmetric, so that it has a part of the lowest mode of any beam.
    slope = beam.integral(1 + 0.1 * x.inside / x.at_stations[-1])
    shape = beam.without_rigid_motion(Shape(beam.integral(slope.inside), slope))
    for _ in range(_MOST_STEPS):
        request.call.execution.raise_if_cancelled()
        bent = beam.bent_by(*beam.forces(shape))
        # A shape of unit generalised mass bends to 1 / omega^2 of itself.
        squared_frequency = 1 / math.sqrt(beam.generalised_mass(bent))
        before, shape = shape, Shape(*(profile.times(squared_frequency) for profile in bent))
        change = Shape(*(now.less(0, then) for now, then in zip(shape, before, strict=True)))
        if beam.generalised_mass(change) < _SETTLED**2:
            return math.sqrt(squared_frequency), shape
    raise request.invalid("", "the beam has no distinct lowest mode; check the sizes and units of its properties")


def _node_m(x: Profile, deflection: Profile, element: int) -> float:
    """Where the deflection changes sign within an element, by bisection of its polynomial."""
    series, starts_upward = _TO_SERIES @ deflection.inside[element], deflection.at_stations[element] > 0
    low, high = -1.0, 1.0
    while high - low > _SETTLED:
        middle = (low + high) / 2
        low, high = (middle, high) if (legendre.legval(middle, series) > 0) == starts_upward else (low, middle)
    return float(np.interp(low, [-1, 1], x.at_stations[element : element + 2]))
