from hullfatigue_server.rules.isclass import assessment

HANDLERS = {"Isclass": assessment.assess}
