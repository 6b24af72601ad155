from hullfatigue_server.rules.abs_2017 import balance

HANDLERS = {"AbsHydrostaticBalance": balance.check}
