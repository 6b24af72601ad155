"""Reads a loading, floats the hull in it, and checks the ship at rest."""

import numpy as np

from hullfatigue_server.calls import plausible
from hullfatigue_server.calls.allowed import NON_NEGATIVE
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.hull.calculation.cells import Cells
from hullfatigue_server.methods.hull.calculation.hydrostatics import Afloat, floating_waterline
from hullfatigue_server.methods.hull.calculation.waterline import Waterline
from hullfatigue_server.methods.hull.calculation.wet_hull import WetHull
from hullfatigue_server.methods.hull.reading.balance import CHECKS, check_balance, trim_deg
from hullfatigue_server.methods.hull.reading.hulls import SIZE_M, Hull
from hullfatigue_server.methods.hull.reading.masses import read_blocks
from hullfatigue_server.methods.hull.reading.shape_checks import check_shape

_END_DRAUGHTS = ("aft_draught_m", "forward_draught_m")
_WALL_SHARE = 0.05  # of the hull's height, by which offsets that end at the design waterline may be continued
_LEAST_WET_LENGTH = 0.25  # of the hull's
_BYTES_PER_SHARE = 24


def read_given_waterline(hull: Hull, loading: Fields) -> Waterline | None:
    middle_m = hull.aft_x_m + hull.length_m / 2
    if not any(map(loading.has, _END_DRAUGHTS)):
        return Waterline(loading.number("draught_m", SIZE_M), middle_m) if loading.has("draught_m") else None
    if loading.has("draught_m"):
        raise loading.invalid("draught_m", "give this or aft_draught_m and forward_draught_m, not both")
    aft_m, forward_m = (loading.number(name, SIZE_M) for name in _END_DRAUGHTS)
    return Waterline((aft_m + forward_m) / 2, middle_m, (forward_m - aft_m) / hull.length_m)


def read_wet_hull(hull: Hull, loading: Fields) -> WetHull:
    """For what needs a draught, and no masses."""
    if loading.has("masses") or (waterline := read_given_waterline(hull, loading)) is None:
        return read_afloat(hull, loading).wet
    return _checked_wet_hull(hull, loading, waterline, "draught_m" if loading.has("draught_m") else "")


def read_afloat(hull: Hull, loading: Fields) -> Afloat:
    offsets, waterline = hull.required_offsets("a loading with masses"), read_given_waterline(hull, loading)
    blocks = read_blocks(loading, offsets)
    if is_given := waterline is not None:
        wet = _checked_wet_hull(hull, loading, waterline, "draught_m" if loading.has("draught_m") else "")
    else:
        waterline, has_settled = floating_waterline(loading.call, offsets, blocks, hull.density_t_per_m3)
        wet = _checked_wet_hull(hull, loading, waterline, "masses")
        if not has_settled:
            problem = f"the ship does not float with {blocks.mass_t.sum():.6g} t, at any draught and trim"
            raise loading.invalid("masses", f"{problem}; check their unit, and that their x is that of the offsets")
    shares = blocks.mass_t.size * Cells.over(wet.stations_x_m, blocks.aft_x_m.min(), blocks.fore_x_m.max()).on_hull.size
    loading.call.reserve(operations=50 * shares, working_bytes=_BYTES_PER_SHARE * shares)
    free_surface_tm = loading.number("free_surface_moment_tm", NON_NEGATIVE, 0.0)
    ship = Afloat(wet, *Cells.with_masses(wet.stations_x_m, blocks), hull.density_t_per_m3, free_surface_tm)
    _require_stable(loading, ship)
    for quantity, value, usual in (
        ("The height of the centre of gravity", ship.vcg_m, plausible.MASS_HEIGHT_OVER_BREADTH),
        ("The masses' radius of gyration in roll", ship.roll_radius_m, plausible.MASS_RADIUS_OVER_BREADTH),
        ("The free-surface correction", free_surface_tm / ship.mass_t, plausible.FREE_SURFACE_CORRECTION_OVER_BREADTH),
    ):
        loading.compare(f"{quantity} over the breadth", value / ship.breadth_m, usual)
    check_balance(hull, loading, ship, has_draught=is_given)
    return ship


def _checked_wet_hull(hull: Hull, loading: Fields, waterline: Waterline, cause: str) -> WetHull:
    """`cause` is the field that the waterline comes from."""
    offsets = hull.required_offsets("a draught")
    wet = WetHull.of(offsets, waterline)
    draughts_m = waterline.at(offsets.stations_x_m)
    lowest = int((draughts_m - offsets.tops_m).argmax())
    if (flooded_m := draughts_m[lowest] - offsets.tops_m[lowest]) > _WALL_SHARE * offsets.height_m:
        problem = f"the ship does not float: {offsets.station_name(lowest)} ends at z = {offsets.tops_m[lowest]:.4g} m"
        advice = "check the units and the origin of x; end each section above the water, or close a bulb at y = 0"
        raise loading.invalid(cause, f"{problem}, and the waterline there is at {draughts_m[lowest]:.4g} m; {advice}")
    areas_m2, breadths_m = wet.at_stations[:2]
    if np.count_nonzero(breadths_m > 1e-6) < 2 or not areas_m2.max() > 0:
        problem = f"the ship does not float: it has no waterplane at a draught of {waterline.draught_m:.4g} m"
        raise loading.invalid(cause, f"{problem}; check the units, and that z is measured up from the baseline")
    if np.ptp(wet.stations_x_m) < _LEAST_WET_LENGTH * offsets.length_m:
        raise loading.invalid(
            cause, "the ship does not float: most of its length is dry; check the units and the origin of x"
        )
    if flooded_m > 1e-6:
        message = "The offsets end a little below the waterline, and were continued straight up."
        loading.call.note(
            "default-assumed", message, place=f"{loading.path} ({flooded_m:.2g} m at {offsets.station_name(lowest)})"
        )
    check_shape(hull.fields, wet)
    breadth_m, draught_m = breadths_m.max(), waterline.draught_m
    hull.fields.compare(
        "The length over the waterline's breadth", offsets.length_m / breadth_m, plausible.LENGTH_OVER_BREADTH
    )
    hull.fields.compare(
        "The height of the lowest offset over the draught", offsets.keel_m / draught_m, plausible.KEEL_OVER_DRAUGHT
    )
    loading.compare("The breadth over the draught", breadth_m / draught_m, plausible.BREADTH_OVER_ANY_DRAUGHT)
    loading.compare("The trim", trim_deg(waterline), plausible.TRIM)
    loading.compare(
        "The trim by the stern over the draught",
        -waterline.slope * hull.length_m / draught_m,
        plausible.TRIM_OVER_DRAUGHT,
    )
    return wet


def _require_stable(loading: Fields, ship: Afloat) -> None:
    if not (ship.metacentric_height_m > 0 and ship.roll_stiffnesses_knm.sum() > 0):
        figures = f"GM is {ship.metacentric_height_m:.3g} m, with the centre of gravity at z = {ship.vcg_m:.4g} m"
        if abs(ship.mass_t / ship.displacement_t - 1) > CHECKS["displacement_t"].share_of_booklet:
            figures += f", and {ship.mass_t:.6g} t on a displacement of {ship.displacement_t:.6g} t"
        raise loading.invalid(
            "masses", f"the ship is unstable: {figures}; check z_m, the draught, the free surfaces and the offsets"
        )
