"""How dry bulk cargo bears on the plates of a hold."""

import numpy as np

from hullfatigue_server.calls.types import Floats


def cargo_pressure_coefficient(plate_angle_deg: Floats, repose_angle_deg: Floats | float) -> Floats:
    """K_C, by the plate's angle to the horizontal. A plate that overhangs the cargo, past 90 degrees, carries none."""
    alpha, psi = np.radians(plate_angle_deg), np.radians(repose_angle_deg)
    return np.where(plate_angle_deg > 90, 0.0, np.cos(alpha) ** 2 + (1 - np.sin(psi)) * np.sin(alpha) ** 2)
