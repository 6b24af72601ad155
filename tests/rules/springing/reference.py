"""The springing assessment a sea state at a time, as the rule prints it. It shares no code with the engine."""

import numpy as np
from scipy.special import gamma

from tests.methods.spectral.reference import YEAR_S, spreading_weights, wave_spectrum
from tests.rules.springing.inputs import encounter


def wave_variances(omega, hs, period):
    steps = np.diff(omega)
    return wave_spectrum(omega, hs, period) * (np.append(steps, 0) + np.append(0, steps)) / 2


def lines(rao, hs, period, main):
    """Encounter frequencies, and variances as [detail, line], in cos^2 seas. Every pair (i, j) of a QTF is a line."""
    omega, headings = rao["frequencies_rad_s"], rao["headings_deg"]
    weights = spreading_weights(headings, main, 2)[:, None] * wave_variances(omega, hs, period)
    parts = [(encounter(omega, rao["speed_knots"], headings), rao["amplitudes_mpa_per_m"] ** 2 * weights)]
    if qtf := rao.get("second_order"):
        omega, headings = qtf["frequencies_rad_s"], qtf["headings_deg"]
        met, waves = encounter(omega, rao["speed_knots"], headings), wave_variances(omega, hs, period)
        weights = 4 * spreading_weights(headings, main, 2)[:, None, None] * np.outer(waves, waves)
        parts.append((met[:, :, None] + met[:, None], qtf["sum_mpa_per_m2"] ** 2 * weights))
        parts.append((met[:, :, None] - met[:, None], qtf["difference_mpa_per_m2"] ** 2 * weights))
    frequencies = np.concatenate([np.abs(at).ravel() for at, _ in parts])
    return frequencies, np.hstack([variances.reshape(len(variances), -1) for _, variances in parts])


def damage_by_sea_state(rao_at, scatter, factor, m=3, log_a=12.164, limit=2.0, mains=(150, 165, 180)):
    """In 20 years, as [detail, Hs, period]. `rao_at` gives the RAO for a wave height."""
    probabilities = np.array(scatter["occurrences"]) / np.sum(scatter["occurrences"])
    sums = np.zeros((len(rao_at(0)["amplitudes_mpa_per_m"]), *probabilities.shape))
    for row, column in np.argwhere(probabilities):
        hs, period = scatter["hs_m"][row], scatter["periods_s"][column]
        for main in mains:
            omega, variances = lines(rao_at(hs), hs, period, main)
            sigma = np.sqrt(variances.sum(axis=1))
            f0 = np.sqrt(variances @ omega**2) / sigma / (2 * np.pi)
            p = probabilities[row, column] / len(mains)
            sums[:, row, column] += factor(omega, variances, m, limit) * f0 * p * sigma**m
    return 20 * YEAR_S / 10**log_a * (2 * np.sqrt(2)) ** m * gamma(m / 2 + 1) * sums


def damage(rao_at, scatter, factor, **options):
    return damage_by_sea_state(rao_at, scatter, factor, **options).sum(axis=(1, 2))
