from hullfatigue_server.rules.csr_bc import assessment

HANDLERS = {"CsrBc": assessment.assess}
