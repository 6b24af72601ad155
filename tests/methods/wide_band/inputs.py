"""Made-up stress spectra."""

import numpy as np

OMEGA = np.arange(0, 4.001, 0.01)
SPRINGING_SHARES = np.array([0.01, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7])


def one_slope(slope=3):
    return {"segments": [{"slope": slope, "log_a": 12.0}]}


def bell(mean, deviation):
    return np.exp(-0.5 * ((OMEGA - mean) / deviation) ** 2) / (deviation * np.sqrt(2 * np.pi))


def two_bands(shares=SPRINGING_SHARES):
    """A standard deviation of 20 MPa, with these shares of the variance in a band at 3.1 rad/s."""
    shares = np.reshape(shares, (-1, 1))
    return 400 * ((1 - shares) * bell(0.7, 0.15) + shares * bell(3.1, 0.1))


def spectrum_request(spectra, **fields):
    return {"frequencies_rad_s": OMEGA, "stress_spectrum_mpa2_s": spectra, "sn_curve": one_slope()} | fields
