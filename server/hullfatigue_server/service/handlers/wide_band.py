from hullfatigue_server.methods.wide_band import spectrum

HANDLERS = {"SpectrumDamage": spectrum.assess}
