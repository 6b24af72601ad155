from hullfatigue_server.methods.wide_band import simulation, spectrum

HANDLERS = {"SpectrumDamage": spectrum.assess, "Simulate": simulation.simulate}
