"""The call `hull-girder-mode`: the 2-node vertical mode of the hull as a beam."""

import math
from dataclasses import replace

import numpy as np

from hullfatigue.v1.hull_girder_pb2 import HullGirderModeResponse
from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import NON_NEGATIVE, POSITIVE
from hullfatigue_server.calls.errors import LimitError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods.hull.calculation.beam import SETTLED, Beam, Shape, lowest_modes, node_m
from hullfatigue_server.methods.hull.calculation.cells import Cells
from hullfatigue_server.methods.hull.calculation.vibration import settled_frequency
from hullfatigue_server.methods.hull.reading.hulls import POSITION_M, read_hull
from hullfatigue_server.methods.hull.reading.loadings import read_wet_hull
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
_LARGEST_MISMATCH = 0.08  # between beam and hull, in their ends over the length and in their mass


def find_mode(request: Fields) -> HullGirderModeResponse:
    call, response = request.call, HullGirderModeResponse()
    beam, parts = _read_beam(request)
    if request.has("hull"):
        beam, added_t_per_m = _in_water(request, beam, parts)
        call.put(response.added_mass_t_per_m, added_t_per_m)
    elif stray := next(filter(request.has, ("loading", "aft_x_m")), None):
        raise request.invalid("hull", f"is required with {stray}")
    ((frequency_rad_s, shape),) = lowest_modes(call, beam, 1)
    x = beam.positions()
    crossings = np.flatnonzero(np.diff(shape.deflection.at_stations > 0))
    shape = Shape(*(profile.times(1 / shape.deflection.at_stations[0]) for profile in shape))
    shear, moment = beam.forces(shape)
    length_m, mass_t = float(x.at_stations[-1]), beam.total(beam.mass)
    check_natural_frequency(request, frequency_rad_s, length_m)
    request.compare("The mass over the length cubed", mass_t / length_m**3, plausible.MASS_OVER_LENGTH_CUBED)

    call.put(response.nodes_x_m, [node_m(x, shape.deflection, element) for element in crossings.tolist()])
    call.put(response.x_m, x.at_stations)
    call.put(response.deflection, shape.deflection.at_stations)
    call.put(response.rotation_rad_per_m, shape.rotation.at_stations)
    call.put(response.bending_moment_knm_per_m, -moment.at_stations * frequency_rad_s**2)
    call.put(response.shear_force_kn_per_m, -shear.at_stations * frequency_rad_s**2)
    response.natural_frequency_rad_s, response.modal_mass_t = frequency_rad_s, beam.generalised_mass(shape)
    if not math.isfinite(response.modal_mass_t):
        raise OverflowError
    shear_share = beam.shear_share(shape)
    request.compare("The share of shear in the strain energy", shear_share, plausible.SHEAR_SHARE_OF_STRAIN_ENERGY)
    call.trace("L", "length", length_m, unit="m")
    call.trace("Delta_i", "mass with added mass", mass_t, unit="t")
    call.trace("U_s/U", "share of shear in the strain energy", shear_share)
    call.trace("omega_n", "natural frequency", frequency_rad_s, unit="rad/s", clause="ABS 5/3.1")
    return call.finish(response, method="hull-girder-mode", edition=EDITION)


def _read_beam(request: Fields) -> tuple[Beam, Indices]:
    """With the number of its elements in each section."""
    lengths_m = request.vector("lengths_m", POSITIVE)
    if lengths_m.size > _MOST_SECTIONS:
        raise LimitError("max_beam_sections", _MOST_SECTIONS, lengths_m.size, "join neighbouring sections")
    if request.has("hull") and request.has("added_mass_t_per_m"):
        raise request.invalid("added_mass_t_per_m", "give this or hull, not both")
    columns = []
    for name, allowed in _PROPERTIES.items():
        values = np.zeros(1) if name == "added_mass_t_per_m" and request.has("hull") else request.vector(name, allowed)
        if values.size not in (1, lengths_m.size):
            raise request.invalid(
                name, f"has {values.size} values for {lengths_m.size} sections; give one, or one each"
            )
        columns.append(np.broadcast_to(values, lengths_m.shape))
    if not (columns[0] + columns[1]).any():
        raise request.invalid("mass_t_per_m", "is 0 everywhere; give the beam a mass")
    if lengths_m.size < _RECOMMENDED_SECTIONS and np.ptp(columns, axis=1).any():
        request.call.warn("outside-range", "ABS 5/3.1 asks for 21 sections or more, to follow mass and stiffness.")
    parts = np.ceil(lengths_m / lengths_m.sum() * _LEAST_ELEMENTS * (1 - SETTLED)).astype(int)
    lengths, mass, added_mass, *others = np.repeat([lengths_m / parts, *columns], parts, axis=1)[..., None]
    return Beam(lengths, mass + added_mass, *others), parts


def _in_water(request: Fields, dry: Beam, parts: Indices) -> tuple[Beam, Floats]:
    """The beam with the strips' added mass at its own frequency, and the mean of that in each section."""
    call, hull = request.call, read_hull(request)
    offsets = hull.required_offsets("the added mass")
    wet = read_wet_hull(hull, request.child("loading"))
    cells = Cells.over(wet.stations_x_m)
    edges_m = request.number("aft_x_m", POSITION_M, offsets.stations_x_m[0]) + dry.positions().at_stations
    if np.abs(edges_m[[0, -1]] - offsets.stations_x_m[[0, -1]]).max() > _LARGEST_MISMATCH * offsets.length_m:
        call.warn("inputs-disagree", "The beam does not end where the hull does. Check `lengths_m` and `aft_x_m`.")
    displacement_t = hull.density_t_per_m3 * cells.totals(wet.at(cells.edges_m).area_m2).sum()
    if abs(dry.total(dry.mass) / displacement_t - 1) > _LARGEST_MISMATCH:
        call.warn("inputs-disagree", "The beam's mass is not the hull's displacement. Leave the added mass out of it.")
    table = wet.section_table(call)

    def added_t(frequency_rad_s: float) -> Floats:
        in_cells_t = hull.density_t_per_m3 * cells.totals(wet.added_masses(table, frequency_rad_s, cells.edges_m)[0])
        return np.asarray(np.diff(np.interp(edges_m, cells.edges_m, np.append(0, np.cumsum(in_cells_t)))).clip(0))

    def beam_at(frequency_rad_s: float) -> Beam:
        return replace(dry, mass=dry.mass + added_t(frequency_rad_s)[:, None] / dry.lengths)

    dry_rad_s = lowest_modes(call, dry, 1)[0].frequency_rad_s
    wet_rad_s = settled_frequency(lambda at: lowest_modes(call, beam_at(at), 1)[0].frequency_rad_s, dry_rad_s)
    call.note("wave-theory", "The added mass is that of strip theory, with no reduction for flow along the hull.")
    firsts = np.cumsum(parts) - parts
    return beam_at(wet_rad_s), np.add.reduceat(added_t(wet_rad_s), firsts) / np.add.reduceat(dry.lengths[:, 0], firsts)
