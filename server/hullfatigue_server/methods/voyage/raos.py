"""Which RAOs each row of a log takes, and the terms that the core sums for it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.types import Floats, Indices
from hullfatigue_server.methods import waves
from hullfatigue_server.methods.spectral.calculation.climate import Climate
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure, report_plan
from hullfatigue_server.methods.spectral.calculation.headings import MainHeadings
from hullfatigue_server.methods.spectral.calculation.plan import PlanOptions, make_plan, plan_cost
from hullfatigue_server.methods.spectral.calculation.rao import Rao
from hullfatigue_server.methods.spectral.reading.exposures import SAME_SPEED_KNOTS
from hullfatigue_server.methods.voyage.log import Log, WaveSystem
from hullfatigue_server.methods.voyage.spreading import spreading_mixes
from hullfatigue_server.methods.wave_spectra import Joined

_SAMPLES = 24  # sea states of each wave system, by which an RAO's grid is judged
_OPERATIONS_PER_POINT = 1000
_SPEED_STEP_KNOTS = 2.0

# As the core takes them: basic weights, mixes, waves and rows.
TermGroup = tuple[Floats, Floats, Floats, Indices]


@dataclass
class LoggedRao:
    exposure: Exposure  # in a sample of the seas that take this RAO
    weights: Floats  # of its moments, in each row at sea

    def term_groups(self, call: Call, log: Log, rows: slice) -> list[TermGroup]:
        """For some rows, which count from the first of them."""
        grid, frequencies_rad_s = self.exposure.rao.grid, self.exposure.plan.frequencies_rad_s
        steps_rad_s, groups = waves.trapezoid_weights(frequencies_rad_s), []
        for system in log.systems:
            variances_m2 = self.weights[rows] * system.hs_m[rows] ** 2
            used = np.flatnonzero(variances_m2)
            call.reserve(operations=used.size * self.points_per_row * _OPERATIONS_PER_POINT)
            call.execution.raise_if_cancelled()
            spectra = system.spectra(rows.start + used).unit_densities(frequencies_rad_s).T * steps_rad_s
            spectra *= variances_m2[used, None]
            mains_deg = system.main_headings_deg[rows.start + used]
            try:
                for members, mixes, by_direction in spreading_mixes(grid.circle, mains_deg, system.spreading_exponent):
                    basics = np.zeros((len(by_direction), grid.headings_deg.size))
                    np.add.at(basics.T, grid.circle.rows, by_direction.T)
                    groups.append((basics, mixes, np.ascontiguousarray(spectra[members]), used[members]))
            except BadFieldError as error:
                raise error.within(self.exposure.rao.place) from None
        return groups

    @property
    def points_per_row(self) -> int:
        """Of a spectrum and a spreading."""
        return self.exposure.plan.frequencies_rad_s.size + self.exposure.rao.grid.circle.rows.size


def speeds_around(log: Log, condition: int) -> Iterator[float]:
    """At which a loading's RAOs are calculated. They do not depend on the other rows, so a log may come in parts."""
    steps = log.speeds_knots[(log.conditions == condition) & (log.total_hs_m > 0)] / _SPEED_STEP_KNOTS
    yield from (np.unique([np.floor(steps), np.ceil(steps)]) * _SPEED_STEP_KNOTS).tolist()


def speed_weights(call: Call, log: Log, condition: int, raos: list[Rao]) -> list[Floats]:
    """The weight of each RAO in each row: linear between two speeds, and the nearest beyond them."""
    speeds_knots = np.array([rao.speed_knots for rao in raos], float)
    order, has_waves = np.argsort(speeds_knots), (log.conditions == condition) & (log.total_hs_m > 0)
    lowest, highest = speeds_knots.min(), speeds_knots.max()
    beyond = has_waves & (np.abs(log.speeds_knots - log.speeds_knots.clip(lowest, highest)) > SAME_SPEED_KNOTS)
    if beyond.any():
        share = log.durations_h[beyond].sum() / log.durations_h.sum()
        known = f"{lowest:.4g} to {highest:.4g}" if len(raos) > 1 else f"{lowest:.4g}"
        place = f"{raos[0].place.rpartition('[')[0]} ({100 * share:.3g} % of the time at sea is not at {known} knots)"
        call.warn(
            "nearest-speed", "A speed of the log lies beyond those of the RAOs. The nearest was used.", place=place
        )
    call.reserve(working_bytes=len(raos) * log.speeds_knots.nbytes)
    return [np.interp(log.speeds_knots, speeds_knots[order], order == index) * has_waves for index in range(len(raos))]


def logged_rao(call: Call, log: Log, rao: Rao, weights: Floats, options: PlanOptions) -> LoggedRao:
    """Some row must have a weight."""
    assert rao.speed_knots is not None
    # As for a scatter diagram, the checks weight a sea state by its time and Hs^3.
    parts = [(system, weights * log.durations_h * system.hs_m**3) for system in log.systems]
    parts = [(system, importance) for system, importance in parts if importance.any()] or [
        (system, weights * (system.hs_m > 0)) for system in log.systems if (weights * (system.hs_m > 0)).any()
    ]
    try:
        climate, options = _sample(parts), options._replace(main_headings=_main_headings(call, rao, parts))
        plan = make_plan(rao.grid, rao.speed_knots, rao.water_depth_m, climate, options)
    except BadFieldError as error:
        raise error.within(rao.place) from None
    cost = plan_cost(plan)
    call.reserve(operations=cost.operations, working_bytes=cost.most_bytes)
    report_plan(call, rao, plan)
    return LoggedRao(Exposure(rao, rao.speed_knots, climate, options, plan, -np.inf, np.inf), weights)


def _sample(parts: list[tuple[WaveSystem, Floats]]) -> Climate:
    """Sea states at even steps of importance, in the order of their periods."""
    spectra, shares = [], []
    for system, importance in parts:
        rows = np.flatnonzero(importance)
        rows = rows[np.argsort(system.periods_s[rows], kind="stable")]
        summed = np.cumsum(importance[rows])
        spectra.append(
            system.spectra(rows[np.searchsorted(summed, summed[-1] * (np.arange(_SAMPLES) + 0.5) / _SAMPLES)])
        )
        shares += [summed[-1]] * _SAMPLES
    joined, columns = Joined(spectra), np.arange(len(shares))
    exponent = min(filter(None, (system.spreading_exponent for system, _ in parts)), default=None)
    return Climate(
        np.ones(1), 2 * np.pi / joined.peaks_rad_s, columns, np.array([shares]) / sum(shares), joined, exponent, "tp"
    )


def _main_headings(call: Call, rao: Rao, parts: list[tuple[WaveSystem, Floats]]) -> MainHeadings:
    """Each sea at the RAO's nearest direction. Raises if the RAO has a hole where waves come from."""
    circle = rao.grid.circle
    middles_deg, shares = circle.directions_deg + circle.gaps_deg / 2, np.zeros(circle.rows.size)
    for system, importance in parts:
        mains_deg = system.main_headings_deg[importance > 0]
        if circle.has_hole:
            for block in call.blocks(mains_deg.size, shares.size):
                circle.widest_gap_deg(mains_deg[block], 0 if system.spreading_exponent is None else 90)
        turned_deg = (mains_deg - middles_deg[-1]) % 360 + middles_deg[-1] - 360
        nearest = np.searchsorted(middles_deg, turned_deg) % shares.size
        shares += np.bincount(nearest, importance[importance > 0], shares.size)
    return MainHeadings(
        tuple(circle.directions_deg[shares > 0].tolist()), tuple((shares[shares > 0] / shares.sum()).tolist())
    )
