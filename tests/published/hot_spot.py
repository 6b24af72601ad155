"""The thesis gives the stresses at the read-out points only in figures, so its extrapolations cannot be repeated. It
cuts 150.7 / 95 = 1.586 short to 1.58.
"""

from tests.published import Figure

TITLE = "Madi, 7.2: stress concentration factors in a bulk carrier"


def figures(client):
    ratios = client.stress_concentration(hot_spot_stress_mpa=[633, -150.7, -150.7], nominal_stress_mpa=[63, -106, -95])
    product = client.stress_concentration(factors=[3.1, 1.7, 1, 1, 1])
    yield Figure("7.2.1", "hopper knuckle, from the models", "10", ratios.scf[0])
    yield Figure("7.2.1", "hopper knuckle, from the rule's factors", "5.27", product.scf[0])
    yield Figure("7.2.2", "longitudinal at a web frame, nominal stress extrapolated", "1.42", ratios.scf[1])
    yield Figure("7.2.2", "longitudinal at a web frame, nominal stress by 1.12", "1.58", ratios.scf[2], 0.005)
