from hullfatigue_server.service import progress

HANDLERS = {"CallProgress": progress.report}
