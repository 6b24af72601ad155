from hullfatigue_server.rules.dnv_plus import assessment

HANDLERS = {"DnvPlus": assessment.assess}
