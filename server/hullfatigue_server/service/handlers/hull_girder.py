from hullfatigue_server.methods.hull import girder_mode

HANDLERS = {"HullGirderMode": girder_mode.find_mode}
