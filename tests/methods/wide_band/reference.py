"""The wide-band factors as their authors print them, on spectral lines. It shares no code with the engine."""

import numpy as np
from scipy.special import gamma


def moment(omega, variances, order):
    """The last axis of `variances` runs over the lines."""
    return variances @ omega**order


def wirsching_bandwidth(omega, variances):
    m0, m2, m4 = (moment(omega, variances, order) for order in (0, 2, 4))
    return np.sqrt(1 - m2**2 / (m0 * m4))


def wirsching_light(omega, variances, m, _limit):
    a, b = 0.926 - 0.033 * m, 1.587 * m - 2.323
    return a + (1 - a) * (1 - wirsching_bandwidth(omega, variances)) ** b


def tovo_benasciutti(omega, variances, m, _limit):
    m0, m1, m2, m4 = (moment(omega, variances, order) for order in (0, 1, 2, 4))
    a1, a2 = m1 / np.sqrt(m0 * m2), m2 / np.sqrt(m0 * m4)
    b = (a1 - a2) * (1.112 * (1 + a1 * a2 - (a1 + a2)) * np.exp(2.11 * a2) + (a1 - a2)) / (a2 - 1) ** 2
    return b + (1 - b) * a2 ** (m - 1)


def dirlik(omega, variances, m, _limit):
    m0, m1, m2, m4 = (moment(omega, variances, order) for order in (0, 1, 2, 4))
    x, g = m1 / m0 * np.sqrt(m2 / m4), m2 / np.sqrt(m0 * m4)
    d1 = 2 * (x - g**2) / (1 + g**2)
    r = (g - x - d1**2) / (1 - g - d1 + d1**2)
    d2 = (1 - g - d1 + d1**2) / (1 - r)
    d3 = 1 - d1 - d2
    q = 1.25 * (g - d3 - d2 * r) / d1
    rayleigh = 2 ** (m / 2) * gamma(1 + m / 2)
    return (d1 * q**m * gamma(1 + m) + rayleigh * (d2 * np.abs(r) ** m + d3)) / (rayleigh * g)


def two_band(omega, carrier, rider, epsilon, m):
    """7/2.3 of the ABS notes, whose band H is the carrier and whose band w is the rider."""
    h0, w0 = carrier.sum(axis=-1), rider.sum(axis=-1)
    lambda_h, lambda_w = h0 / (h0 + w0), w0 / (h0 + w0)
    nu_h, nu_w = np.sqrt(moment(omega, carrier, 2) / h0), np.sqrt(moment(omega, rider, 2) / w0)
    nu_p = lambda_h * nu_h * np.sqrt(1 + lambda_w / lambda_h * (nu_w / nu_h * epsilon) ** 2)
    nu_c = np.sqrt(lambda_h * nu_h**2 + lambda_w * nu_w**2)
    bracket = lambda_h ** (m / 2 + 2) * (1 - np.sqrt(lambda_w / lambda_h))
    bracket += np.sqrt(np.pi * lambda_w * lambda_h) * m * gamma(m / 2 + 0.5) / gamma(m / 2 + 1)
    return nu_p / nu_c * bracket + nu_w / nu_c * lambda_w ** (m / 2)


def jiao_moan(omega, variances, m, limit):
    low, high = variances * (omega <= limit), variances * (omega > limit)
    m0, m1, m2 = (moment(omega, high, order) for order in (0, 1, 2))
    return two_band(omega, low, high, np.sqrt(1 - m1**2 / (m0 * m2)), m)


def abs_two_band(omega, variances, m, limit):
    low, high = variances * (omega <= limit), variances * (omega > limit)
    return two_band(omega, high, low, wirsching_bandwidth(omega, low), m)


FACTORS = {each.__name__: each for each in (wirsching_light, tovo_benasciutti, dirlik, jiao_moan, abs_two_band)}
