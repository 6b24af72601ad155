from hullfatigue_server.rules.springing import assessment

HANDLERS = {"Springing": assessment.assess}
