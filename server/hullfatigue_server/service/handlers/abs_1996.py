from hullfatigue_server.rules import abs_1996

HANDLERS = {"Abs1996": abs_1996.assess}
