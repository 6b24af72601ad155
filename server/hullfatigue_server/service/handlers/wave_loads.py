from hullfatigue_server.methods.hull import wave_loads

HANDLERS = {"WaveLoads": wave_loads.calculate}
