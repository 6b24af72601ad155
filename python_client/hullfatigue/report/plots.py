"""The plots of a report. Each looks for its own fields, so a method gets those that suit its request and result."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.ticker import LogLocator

from hullfatigue._display.detail_rows import DetailRows
from hullfatigue._display.words import figure
from hullfatigue.report.drawing import BLUE, RED, Drawings, Plot, label_text, new_axes, rendered
from hullfatigue.report.explanation import Explanation

_MOST_RAOS, _MOST_LINES, _MOST_BARS, _MATRIX_BINS = 4, 5, 12, 24
_RESPONSES = {"amplitudes_mpa_per_m": "stress, MPa/m", "moments_knm_per_m": "moment, kN m/m"} | {
    f"{name}_mpa_per_m": f"|{name}|, MPa/m" for name in ("sx", "sy", "txy")
}

_PER_LOAD = {"stress_per_load_mpa": "amplitudes_mpa_per_m"} | {
    f"{name}_per_load_mpa": f"{name}_mpa_per_m" for name in ("sx", "sy", "txy")
}


def overall_plots(rows: DetailRows) -> list[Plot]:
    return rendered(lambda: (drawing for plot in (_distribution, _mode, _indicator) for drawing in plot(rows)))


def detail_plots(detail: Explanation) -> list[Plot]:
    plots = [_by_sea_state, _by_heading, _exceedance, _spectra, _response_spectrum, _matrix, _counted_ranges]
    plots += [_history, _by_day, _shares, _raos]
    return rendered(lambda: (drawing for plot in plots for drawing in plot(detail)))


def _distribution(rows: DetailRows) -> Drawings:
    values = rows.figures[rows.ranking] if rows.ranking else np.zeros(0)
    if values.size > _MOST_BARS and (values > 0).any():
        axes = new_axes(str(rows.ranking).replace("_", " "), "details", xscale="log")
        lowest = max(values[values > 0].min(), values.max() * 1e-8) / 1.01
        axes.hist(values.clip(lowest), np.geomspace(lowest, values.max() * 1.01, 41), color=BLUE)
        if limit := rows.others.get("damage_limit"):
            axes.axvline(limit, color=RED, label="limit")
            axes.legend()
        yield f"All {values.size:,} details. The first bar holds any that are lower still.", axes


def _mode(rows: DetailRows) -> Drawings:
    for key, label in (("deflection", "deflection"), ("bending_moment_knm_per_m", "bending moment, kN m/m")):
        if key in rows.others and "x_m" in rows.others:
            axes = new_axes("from the aft end, m", label)
            axes.plot(rows.others["x_m"], rows.others[key], color=BLUE)
            yield f"Two-node mode: {label.partition(',')[0]}", axes


def _indicator(rows: DetailRows) -> Drawings:
    if "indicator" in rows.others:
        axes = new_axes("wave period, s", "indicator")
        for speed, line in zip(rows.others["speeds_knots"][:10], rows.others["indicator"], strict=False):
            axes.plot(rows.others["periods_s"], line, marker=".", label=f"{figure(speed)} knots")
        axes.axhline(1, color="black", linestyle="--")
        axes.legend()
        yield "Springing indicator. Above 1, a detailed analysis is recommended.", axes


def _by_sea_state(detail: Explanation) -> Drawings:
    if (breakdown := detail.rows.others.get("breakdown")) and (damage := breakdown["by_sea_state"][detail.index]).any():
        heights, periods = np.argsort(breakdown["hs_m"]), np.argsort(breakdown["periods_s"])
        percent = np.ma.masked_equal(100 * damage[heights][:, periods] / damage.sum(), 0)
        axes = new_axes("wave period, s", "Hs, m", grid=False)
        edges = _edges(breakdown["periods_s"][periods]), _edges(breakdown["hs_m"][heights])
        axes.figure.colorbar(
            axes.pcolormesh(*edges, percent, cmap="Blues", vmin=0, rasterized=True), label="% of damage"
        )
        yield "Damage over the scatter diagram", axes


def _edges(centres: Any) -> Any:
    steps = np.diff(centres) if centres.size > 1 else np.ones(1)
    return np.concatenate(
        [centres[:1] - steps[0] / 2, centres[1:] - np.diff(centres) / 2, centres[-1:] + steps[-1] / 2]
    )


def _by_heading(detail: Explanation) -> Drawings:
    if (breakdown := detail.rows.others.get("breakdown")) and (damage := breakdown["by_heading"][detail.index]).any():
        headings = breakdown["headings_deg"]
        axes = new_axes("main heading, degrees (180 is a head sea)", "% of damage", xticks=range(0, 361, 45))
        axes.bar(headings, 100 * damage / damage.sum(), 0.8 * np.diff(headings).min(initial=30), color=BLUE)
        yield "Damage by heading", axes


def _exceedance(detail: Explanation) -> Drawings:
    curves = [(label, np.logspace(4, 9, 6), mpa) for label, mpa in detail.traced("S(N)") if mpa.ndim == 1]
    lines = [line for line in _long_term_ranges(detail) if line[2].any()]
    if curves and lines:
        axes = new_axes("cycles", "stress range, MPa", xscale="log", yscale="log")
        for (label, cycles, ranges_mpa), style in zip(curves, ("-", "--"), strict=False):
            axes.plot(
                cycles,
                ranges_mpa,
                style,
                color="black",
                label=f"S-N curve{label_text(label) if len(curves) > 1 else ''}",
            )
        for label, cycles, ranges_mpa in lines[:_MOST_BARS]:
            axes.plot(cycles, ranges_mpa, label=label)
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter("")
        axes.legend(fontsize=8)
        yield "Cycles that exceed each range, against the S-N curve (divided by the thickness factor)", axes


def _long_term_ranges(detail: Explanation) -> Iterator[tuple[str, Any, Any]]:
    """Each distribution as a label, cycles and the ranges that they exceed."""
    if distribution := detail.rows.others.get("distribution"):
        cycles = distribution["exceedances"][detail.index] * detail.rows.figures["cycles"][detail.index]
        yield "design life", cycles, distribution["ranges_mpa"][detail.index]
    for condition, ranges_mpa in detail.traced("S(n)"):
        if ranges_mpa.ndim == 1:
            yield (
                label_text(condition or "design life"),
                np.logspace(0, 8, 9)[ranges_mpa > 0],
                ranges_mpa[ranges_mpa > 0],
            )


def _spectra(detail: Explanation) -> Drawings:
    if (spectra := detail.rows.others.get("spectra")) and (peak := spectra["flexible_mpa2_s"][detail.index].max()) > 0:
        axes = new_axes(
            "encounter frequency, rad/s", "stress spectrum, MPa² s", yscale="log", ylim=(peak * 1e-5, peak * 2)
        )
        for name, colour in (("flexible", RED), ("rigid", BLUE)):
            axes.plot(spectra["frequencies_rad_s"], spectra[f"{name}_mpa2_s"][detail.index], color=colour, label=name)
        axes.legend()
        hs, period, speed = (figure(spectra[key][detail.index]) for key in ("hs_m", "period_s", "speed_knots"))
        yield f"Spectra in the most damaging sea state: Hs {hs} m, period {period} s, {speed} knots", axes


def _response_spectrum(detail: Explanation) -> Drawings:
    if (spectrum := detail.rows.figures.get("response_spectrum_mpa2_s")) is not None:
        axes = new_axes("wave frequency, rad/s", "stress spectrum, MPa² s")
        axes.plot(detail.rows.others["frequencies_rad_s"], spectrum[detail.index], color=BLUE)
        yield "Response spectrum", axes


def _matrix(detail: Explanation) -> Drawings:
    fields = detail.rows.others
    if "matrix" in detail.rows.figures:
        counts = detail.rows.figures["matrix"][detail.index]
        edges = [fields["range_edges_mpa"], fields["mean_edges_mpa"]]
    elif "cycle_offsets" in fields:
        own = slice(*np.append(fields["cycle_offsets"], fields["counts"].size)[detail.index : detail.index + 2])
        ranges, means = fields["ranges_mpa"][own], fields["means_mpa"][own]
        counts, *edges = np.histogram2d(ranges, means, _MATRIX_BINS, weights=fields["counts"][own])
    else:
        return
    if counts.any():
        axes = new_axes("mean, MPa", "range, MPa", grid=False)
        scale = LogNorm(0.2, max(counts.max(), 10))
        mesh = axes.pcolormesh(
            edges[1], edges[0], np.ma.masked_equal(counts, 0), norm=scale, cmap="Blues", rasterized=True
        )
        axes.figure.colorbar(mesh, label="cycles")
        yield "Rainflow matrix", axes


def _counted_ranges(detail: Explanation) -> Drawings:
    if (histogram := detail.rows.figures.get("histogram")) is not None and histogram[detail.index].any():
        exceeding = np.cumsum(histogram[detail.index][::-1])[::-1]
        axes = new_axes("cycles", "stress range, MPa", xscale="log")
        axes.step(exceeding[exceeding > 0], detail.rows.others["range_edges_mpa"][:-1][exceeding > 0], color=BLUE)
        yield "Counted cycles that reach each range", axes


def _by_day(detail: Explanation) -> Drawings:
    if (damage := detail.rows.figures.get("damage_by_day")) is not None:
        days, own = detail.rows.others["day_names"], damage[detail.index]
        recorded_h = detail.rows.figures["recorded_h_by_day"][detail.index]
        for values, label, caption in (
            (own, "counted damage", "Damage by day"),
            (recorded_h, "h", "Recorded time by day"),
        ):
            axes = new_axes(f"days from the start of {days[0]}", label, xlim=(0, len(days)))
            axes.stairs(values, np.arange(len(days) + 1), fill=True, color=BLUE)
            yield caption, axes


def _history(detail: Explanation) -> Drawings:
    if history := detail.rows.others.get("history"):
        days, damage = history["elapsed_h"] / 24, history["logged_damage"][detail.index]
        axes = new_axes("days since the start of the first log", "counted damage")
        axes.plot(days, damage, color=BLUE)
        if events := detail.rows.others.get("worst_events"):
            worst_days = events["elapsed_h"][detail.index] / 24
            axes.plot(worst_days, np.interp(worst_days, days, damage), "o", color=RED, label="worst events")
            axes.legend()
        yield "Damage along the log", axes


def _shares(detail: Explanation) -> Drawings:
    for key, column in detail.rows.figures.items():
        if "damage_by_" in key and key != "damage_by_day" and column[detail.index].size > 1:
            values, labels = column[detail.index].ravel(), detail.rows.labels(key)
            shown = np.sort(np.argsort(-values)[:_MOST_BARS])
            axes = new_axes(key.partition("_by_")[0].replace("_", " "), "")
            axes.barh(range(shown.size), values[shown], color=BLUE, tick_label=[label_text(labels[i]) for i in shown])
            axes.invert_yaxis()
            yield key.replace("_", " ").capitalize() + (", the largest" if shown.size < values.size else ""), axes


def _find_raos(owner: dict[str, Any], path: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    """Of an RAO for each speed, that of the owner's speed, or else the fastest."""
    for key, raos in owner.items():
        if key.endswith("rao") and raos:
            speeds_knots = np.array([rao.get("speed_knots", 0) for rao in raos])
            rao = raos[np.abs(speeds_knots - owner.get("speed_knots", speeds_knots.max())).argmin()]
            yield path + key + (f", {figure(rao['speed_knots'])} knots" if "speed_knots" in rao else ""), rao
    for index, condition in enumerate(owner.get("conditions", ())):
        yield from _find_raos(condition, f"conditions[{index}].")


def _summed_loads(rao: dict[str, Any]) -> dict[str, Any]:
    """The RAO of its one detail."""
    loads = rao["loads_per_m"].reshape(-1, np.size(rao["headings_deg"]) * np.size(rao["frequencies_rad_s"]))
    return {key: np.ravel(rao[per_load]) @ loads for per_load, key in _PER_LOAD.items() if per_load in rao}


def _raos(detail: Explanation) -> Drawings:
    for path, given in list(_find_raos(detail.request))[:_MOST_RAOS]:
        rao = given | _summed_loads(given) if "loads_per_m" in given else given
        key = max((key for key in _RESPONSES if key in rao), key=lambda key: np.abs(rao[key]).max())
        headings, order = np.atleast_1d(rao["headings_deg"]), np.argsort(rao["frequencies_rad_s"])
        amplitudes = np.abs(rao[key]).reshape(headings.size, -1)
        nearest = (
            np.abs((headings - wanted + 180) % 360 - 180).argmin() for wanted in np.linspace(0, 180, _MOST_LINES)
        )
        axes = new_axes("wave frequency, rad/s", _RESPONSES[key])
        for row in dict.fromkeys([*nearest, amplitudes.max(axis=1).argmax()]):
            axes.plot(rao["frequencies_rad_s"][order], amplitudes[row, order], label=f"{headings[row]:g}°")
        axes.legend()
        yield f"RAO by heading, before the SCF: {path}", axes
