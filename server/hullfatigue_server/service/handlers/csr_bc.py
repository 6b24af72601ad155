from hullfatigue_server.rules.csr_bc import damage

HANDLERS = {"CsrBc": damage.assess}
