"""The vertical wave bending moments amidships that the class societies share, at an exceedance of 1e-8."""

from hullfatigue_server.calls.allowed import between

# The lengths that the wave coefficient is defined for.
LENGTH_M = between(90, 350)


def wave_coefficient(length_m: float) -> float:
    """C, which is level from 300 m to 350 m."""
    return 10.75 - float((max(300 - length_m, 0) / 100) ** 1.5)


def wave_hogging_knm(length_m: float, breadth_m: float, block_coefficient: float) -> float:
    return 0.190 * wave_coefficient(length_m) * length_m**2 * breadth_m * block_coefficient


def wave_sagging_knm(length_m: float, breadth_m: float, block_coefficient: float) -> float:
    """As a magnitude."""
    return 0.110 * wave_coefficient(length_m) * length_m**2 * breadth_m * (block_coefficient + 0.7)


def least_inertia_m4(length_m: float, breadth_m: float, block_coefficient: float) -> float:
    """Of the midship section in vertical bending (IACS UR S11.3.1.2)."""
    return 3e-8 * wave_coefficient(length_m) * length_m**3 * breadth_m * (block_coefficient + 0.7)


def least_modulus_m3(length_m: float, breadth_m: float, block_coefficient: float) -> float:
    """Of the same, in mild steel (IACS UR S7)."""
    return 1e-6 * wave_coefficient(length_m) * length_m**2 * breadth_m * (block_coefficient + 0.7)
