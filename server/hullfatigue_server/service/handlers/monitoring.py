from hullfatigue_server.methods.monitoring import assessment

HANDLERS = {"Monitoring": assessment.assess}
