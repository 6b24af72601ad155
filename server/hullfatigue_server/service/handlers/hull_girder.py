from hullfatigue_server.methods import hull_girder

HANDLERS = {"HullGirderMode": hull_girder.find_mode}
