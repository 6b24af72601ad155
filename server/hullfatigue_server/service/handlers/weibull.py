from hullfatigue_server.methods import weibull_calls

HANDLERS = {"Weibull": weibull_calls.assess, "PermissibleRange": weibull_calls.find_permissible_range}
