"""Checks the estimators: counts a simulated stress history, and sets its damage beside theirs."""

import numpy as np

from hullfatigue.v1.wide_band_pb2 import SimulateResponse
from hullfatigue_server.calls.allowed import POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.calls.types import Floats
from hullfatigue_server.methods.constants import HOUR_S
from hullfatigue_server.methods.rainflow.counting import count
from hullfatigue_server.methods.rainflow.miner import Miner
from hullfatigue_server.methods.rainflow.settings import Settings
from hullfatigue_server.methods.sn_curves import Strength, note_missing_thickness, read_strength
from hullfatigue_server.methods.spectral.calculation.checks import check_sea_state_stress
from hullfatigue_server.methods.spectral.calculation.encounter import stress_lines
from hullfatigue_server.methods.spectral.calculation.exposure import Exposure
from hullfatigue_server.methods.spectral.calculation.lines import Lines
from hullfatigue_server.methods.spectral.reading.exposures import read_sea_exposure
from hullfatigue_server.methods.spectral.reading.options import read_sea_options, read_wave_band_limit
from hullfatigue_server.methods.wide_band import synthesis
from hullfatigue_server.methods.wide_band.spectrum import check_spectra, put_estimates, read_spectra, statistics_of

EDITION = "rainflow counting of a simulated Gaussian stress, Palmgren-Miner sum"

_DURATION_S = between(1e-3, 1e9)
_USUAL_DURATION_S = 100 * HOUR_S
_MOST_SAMPLES = 1e10  # of one detail: minutes of work, and far more than any standard error needs
_LEAST_HARMONICS = 50  # at which fixed amplitudes give about 0.4 % too little damage
_OPERATIONS_PER_SAMPLE = 300
_OPERATIONS_PER_RECORD = 2e6
_SEA_FIELDS = (
    "sea_state",
    "main_heading_deg",
    "speed_knots",
    "use_nearest_speed",
    "remove_spikes",
    "frequency_refinement",
)
_SPECTRUM_FIELDS = ("frequencies_rad_s", "detail_names")


def simulate(request: Fields) -> SimulateResponse:
    call, response = request.call, SimulateResponse()
    duration_s = request.number("duration_s", _DURATION_S, _USUAL_DURATION_S)
    lines, details, exposure = _read_source(request)
    scf, strength = details.numbers("scf", POSITIVE, 1.0), read_strength(details)
    note_missing_thickness(details, strength, names_details=False)
    call.trace("K", "stress concentration factor", scf)
    lines = lines.scaled(scf)
    statistics = statistics_of(call, lines, read_wave_band_limit(request))
    put_estimates(call, response, statistics, strength)
    if exposure:
        check_sea_state_stress(call, exposure, scf, np.sqrt(statistics.moment(0)))
    else:
        check_spectra(request, statistics)

    records, samples = synthesis.sampling_for(call, lines, duration_s)
    stressed = np.flatnonzero(statistics.moment(2))
    if (records * samples)[stressed].max(initial=0) > _MOST_SAMPLES:
        problem = f"is {duration_s:g}, which needs over {_MOST_SAMPLES:g} samples at these frequencies; shorten it"
        raise request.invalid("duration_s", problem)
    call.reserve(operations=(records * (samples * _OPERATIONS_PER_SAMPLE + _OPERATIONS_PER_RECORD))[stressed].sum())
    deviations_mpa = np.sqrt(statistics.moment(0))
    means, errors = np.zeros((2, scf.size))
    too_short = np.zeros(scf.size, bool)
    # Each detail has a sampling of its own, and takes millions of operations in the FFT and the counting core.
    for index in stressed.tolist():
        record_s, own = duration_s / records[index], slice(index, index + 1)
        unit_lines = lines.of_details(own).scaled(1 / deviations_mpa[own])
        variances = synthesis.harmonic_variances(unit_lines, record_s, int(samples[index]))
        too_short[index] = synthesis.effective_harmonics(variances) < _LEAST_HARMONICS
        curve = strength.curves[0 if strength.curve_indices is None else strength.curve_indices[index]]
        miner = Miner(Strength([curve], None, strength.thickness_factors[own]), deviations_mpa[own])
        settings = Settings(1, miner, residue="repeated")
        histories = synthesis.histories(variances, int(samples[index]), int(records[index]), request.message.seed)
        per_hour = np.array([_damage(call, settings, history) for history in histories]) * (HOUR_S / record_s)
        means[index], errors[index] = per_hour.mean(), per_hour.std(ddof=1) / np.sqrt(per_hour.size)

    message = "The records are too short to resolve this spectrum, so the damage is biased. Raise duration_s."
    call.warn("simulation-short", message, too_short)
    call.trace("n", "independent records", records)
    call.trace("dt", "time between samples", duration_s / (records * samples), unit="s")
    call.put(response.damage_per_hour, means)
    call.put(response.standard_error_per_hour, errors)
    details.describe(response)
    return call.finish(response, method="simulate", edition=EDITION)


def _damage(call: Call, settings: Settings, history: Floats) -> float:
    call.execution.raise_if_cancelled()
    return float(count(call, settings, synthesis.turning_points(history)[None]).totals.damage()[0])


def _read_source(request: Fields) -> tuple[Lines, DetailTable, Exposure | None]:
    has_spectrum = request.has("stress_spectrum_mpa2_s")
    if has_spectrum == bool(request.message.rao):
        raise request.invalid("", "needs one source of stress: rao with sea_state, or stress_spectrum_mpa2_s")
    stray, other = (_SEA_FIELDS, "rao") if has_spectrum else (_SPECTRUM_FIELDS, "stress_spectrum_mpa2_s")
    for field, _ in request.message.ListFields():
        if field.name in stray:
            raise request.invalid(field.name, f"goes with {other}, which this request does not have; leave it out")
    if has_spectrum:
        return *read_spectra(request), None
    exposure, details = read_sea_exposure(request, read_sea_options(request))
    everyone = np.arange(details.count)
    hs_m = exposure.climate.hs_m.repeat(details.count)
    return stress_lines(request.call, exposure, everyone, hs_m, np.zeros_like(everyone)), details, exposure
