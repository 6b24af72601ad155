"""Weibull damage from SciPy's incomplete gamma functions, for the tests of every method that ends in it."""

import numpy as np
from scipy import special

# Each segment's slope, log a and the cycles at which it ends.
DNV_I = [(3, 12.164, 1e7), (5, 15.606, np.inf)]
DEN_G = [(3, np.log10(2.477e11), 1e7), (5, np.log10(2.138e14), np.inf)]


def as_sn_curve(curve):
    *upper, (slope, log_a, cutoff) = curve
    segments = [{"slope": m, "log_a": a, "knee_cycles": knee} for m, a, knee in upper]
    return {
        "segments": [*segments, {"slope": slope, "log_a": log_a}],
        "cutoff_cycles": cutoff if cutoff < np.inf else None,
    }


def damage(curve, range_mpa, shape, exceedance, cycles):
    scale = range_mpa / (-np.log(exceedance)) ** (1 / shape)
    total, top = 0, np.inf
    for slope, log_a, end_cycles in curve:
        order = 1 + slope / shape
        bottom = ((10**log_a / end_cycles) ** (1 / slope) / scale) ** shape
        # The difference is taken in whichever tail keeps its digits.
        upper = special.gammaincc(order, bottom) - special.gammaincc(order, top)
        lower = special.gammainc(order, top) - special.gammainc(order, bottom)
        total = total + scale**slope / 10**log_a * special.gamma(order) * np.where(bottom > order, upper, lower)
        top = bottom
    return cycles * total
