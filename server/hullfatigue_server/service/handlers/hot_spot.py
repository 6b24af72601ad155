from hullfatigue_server.methods import hot_spot

HANDLERS = {
    "HotSpotStress": hot_spot.hot_spot_stress,
    "PrincipalStress": hot_spot.principal_stress,
    "NominalStress": hot_spot.nominal_stress,
    "StressConcentration": hot_spot.stress_concentration,
}
