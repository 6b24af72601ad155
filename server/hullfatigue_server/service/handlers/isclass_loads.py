from hullfatigue_server.rules.isclass import loads

HANDLERS = {
    "IsclassTankPressure": loads.tank_pressure,
    "IsclassOreLoads": loads.ore_loads,
    "IsclassModelBalance": loads.model_balance,
}
