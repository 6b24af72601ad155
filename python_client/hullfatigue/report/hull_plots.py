"""The plots of a hull: its body plan, weight and buoyancy, mode shapes and RAOs."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from hullfatigue._contract.descriptors import find_rpc
from hullfatigue._display.words import figure
from hullfatigue._requests.keywords import to_payload
from hullfatigue.report.drawing import BLUE, RED, Drawings, Plot, label_text, new_axes, rendered
from hullfatigue.report.explanation import Engine
from hullfatigue.results import Result

_MOST_LOADINGS, _MOST_STATIONS, _MOST_HEADINGS = 3, 61, 5
_PLACES = 1000
_RAOS = {
    "vertical_moment_knm_per_m": ("Vertical bending moment", "MN m/m", 1e-3),
    "horizontal_moment_knm_per_m": ("Horizontal bending moment", "MN m/m", 1e-3),
    "torsion_knm_per_m": ("Torsion", "MN m/m", 1e-3),
    "heave_m_per_m": ("Heave", "m/m", 1),
    "pitch_rad_per_m": ("Pitch", "degrees/m", 180 / np.pi),
    "roll_rad_per_m": ("Roll", "degrees/m", 180 / np.pi),
}


def part_plots(kind: str, part: Mapping[str, Any]) -> list[Plot]:
    """Of offsets, masses or a girder, as a file has them."""
    draw: dict[str, Callable[[Any], Drawings]] = {"offsets": _body_plan, "masses": _masses, "girder": _stiffness}
    return rendered(lambda: draw[kind]({key: np.atleast_1d(value) for key, value in part.items()}))


def hull_plots(engine: Engine, method: str, request: Mapping[str, Any], result: Result | None = None) -> list[Plot]:
    """None for a request without a hull. The engine is asked for the wave loads that the result lacks."""
    if request.get("hull") is None:
        return []
    request = Result(*to_payload(find_rpc(method), request)).to_dict()
    if result is not None and getattr(result, "vertical_moment_knm_per_m", None) is not None:
        loads = {"": result.to_dict()}
    else:
        loads = {name: engine.call("wave-loads", each).to_dict() for name, each in _wave_load_requests(request)}

    def draw() -> Drawings:
        if offsets := request["hull"].get("offsets"):
            yield from _body_plan(
                offsets, {name: each["hydrostatics"] for name, each in loads.items() if "hydrostatics" in each}
            )
        for name, each in loads.items():
            for plot in (_still_water, _mode_shapes, _raos):
                yield from ((f"{name}: {caption}" if name else caption, axes) for caption, axes in plot(each))

    return rendered(draw)


def _wave_load_requests(request: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """For the first few loadings, each with its condition's name."""
    if "speed_knots" in request:
        yield "", request
        return
    conditions = [(index, each) for index, each in enumerate(request.get("conditions", ()), 1) if "loading" in each]
    for index, condition in conditions[:_MOST_LOADINGS]:
        logged_knots = np.nan_to_num(request["log"]["speed_knots"]).max() if "log" in request else 0
        speeds = [condition, *condition.get("speed_profile", ())[:1]]
        usual_knots = request.get("ship", {}).get("service_speed_knots", float(logged_knots))
        yield (
            condition["name"] or f"Condition {index}",
            {
                "hull": request["hull"],
                "loading": condition["loading"],
                "speed_knots": next((each["speed_knots"] for each in speeds if "speed_knots" in each), usual_knots),
                "theory": request.get("theory"),
                "flexible": request.get("flexible", "flexible_rao" in condition),
                "frequencies_rad_s": request.get("load_frequencies_rad_s"),
            },
        )


def _body_plan(offsets: Mapping[str, Any], afloat: Mapping[str, Any] | None = None) -> Drawings:
    x_m, y_m, z_m = (offsets[key] for key in ("x_m", "y_m", "z_m"))
    stations_m = np.unique(x_m)
    axes = new_axes("half-breadth, m", "above the baseline, m", grid=False, aspect="equal")
    for station_m in stations_m[np.unique(np.linspace(0, stations_m.size - 1, _MOST_STATIONS).round().astype(int))]:
        side = 1 if station_m >= stations_m[[0, -1]].mean() else -1
        axes.plot(side * y_m[x_m == station_m], z_m[x_m == station_m], color=BLUE, linewidth=0.5)
    for number, (name, figures) in enumerate((afloat or {}).items(), 1):
        draughts_m = [figures["aft_draught_m"]] * 2 + [figures["forward_draught_m"]] * 2
        axes.plot(
            np.array([-1.05, 0, 0, 1.05]) * y_m.max(), draughts_m, f"C{number}--", label=label_text(name or "waterline")
        )
    if afloat:
        axes.figure.legend(loc="outside upper center", ncols=_MOST_LOADINGS, fontsize=8)
    axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):g}")
    yield f"Body plan, from x = {figure(stations_m[0])} m (left) to {figure(stations_m[-1])} m (right)", axes


def _masses(masses: Mapping[str, Any]) -> Drawings:
    aft_m, fore_m, mass_t = np.broadcast_arrays(*(masses.get(key, np.nan) for key in ("aft_x_m", "fore_x_m", "mass_t")))
    if (length_m := fore_m.max() - aft_m.min()) > 0:
        edges_m = np.linspace(aft_m.min(), fore_m.max(), _PLACES + 1)
        shares = (edges_m[:, None] - aft_m) / np.maximum(fore_m - aft_m, 1e-9 * length_m)
        axes = new_axes("x, m", "mass, t/m")
        axes.stairs(np.diff(shares.clip(0, 1) @ mass_t) / np.diff(edges_m), edges_m, fill=True, color=BLUE)
        yield f"Mass along the ship, {figure(mass_t.sum())} t in all", axes


def _stiffness(girder: Mapping[str, Any]) -> Drawings:
    for key, name, unit in (("bending_stiffness_knm2", "Bending", "kN m²"), ("shear_stiffness_kn", "Shear", "kN")):
        if key in girder:
            axes = new_axes("x, m", unit)
            axes.plot(*np.broadcast_arrays(girder.get("x_m", 0), girder[key]), marker=".", color=BLUE)
            axes.set_ylim(0)
            yield f"{name} stiffness", axes


def _still_water(loads: Mapping[str, Any]) -> Drawings:
    if curves := loads.get("still_water"):
        axes = new_axes("x, m", "kN/m")
        axes.plot(curves["x_m"], curves["weight_kn_per_m"], color=RED, label="weight")
        axes.plot(curves["x_m"], curves["buoyancy_kn_per_m"], "--", color=BLUE, label="buoyancy")
        axes.legend()
        yield "Weight and buoyancy", axes
        axes = new_axes("x, m", "bending moment, MN m")
        shear = axes.twinx()
        lines = axes.plot(curves["x_m"], curves["moment_knm"] / 1e3, color=BLUE, label="moment")
        lines += shear.plot(curves["x_m"], curves["shear_kn"] / 1e3, "--", color=RED, label="shear")
        shear.set_ylabel("shear force, MN")
        for each in (axes, shear):
            each.set_ylim(np.abs(each.get_ylim()).max() * np.array([-1, 1]))
        axes.legend(handles=lines, loc="lower left")
        yield "Loads in still water. Hogging is positive.", axes


def _mode_shapes(loads: Mapping[str, Any]) -> Drawings:
    if shapes := loads.get("mode_shapes"):
        axes = new_axes("x, m", "deflection")
        for nodes, (shape, wet_rad_s) in enumerate(
            zip(shapes["deflections"], loads["wet_frequencies_rad_s"], strict=True), 2
        ):
            axes.plot(shapes["x_m"], shape, label=f"{nodes} nodes, {figure(wet_rad_s, 3)} rad/s")
        axes.legend(fontsize=8)
        yield "Mode shapes, with their frequencies in water", axes


def _raos(loads: Mapping[str, Any]) -> Drawings:
    headings_deg, order = loads["headings_deg"], np.argsort(loads["frequencies_rad_s"])
    rows = np.unique(np.linspace(0, headings_deg.size - 1, _MOST_HEADINGS).round().astype(int))
    for key in filter(loads.__contains__, _RAOS):
        (name, unit, factor), amplitudes, where = _RAOS[key], np.abs(loads[key]), ""
        if amplitudes.ndim == 3:
            cut = amplitudes.max(axis=(1, 2)).argmax()
            amplitudes, where = (
                amplitudes[cut],
                f", at the cut where it is largest, x = {figure(loads['cuts_x_m'][cut])} m",
            )
        axes = new_axes("wave frequency, rad/s", unit, xscale="log" if "mode_shapes" in loads else "linear")
        for row in rows:
            axes.plot(
                loads["frequencies_rad_s"][order], factor * amplitudes[row, order], label=f"{headings_deg[row]:g}°"
            )
        axes.xaxis.set_major_formatter("{x:g}")
        axes.legend(fontsize=8)
        yield f"{name} by heading at {figure(loads['speed_knots'])} knots{where}", axes
