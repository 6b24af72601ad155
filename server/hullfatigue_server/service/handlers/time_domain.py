from hullfatigue_server.methods.rainflow import long_term

HANDLERS = {"TimeDomain": long_term.assess}
