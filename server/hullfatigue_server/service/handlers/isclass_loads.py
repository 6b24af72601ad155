from hullfatigue_server.rules.isclass import loads, tanks

HANDLERS = {
    "IsclassTankPressure": tanks.tank_pressure,
    "IsclassOreLoads": loads.ore_loads,
    "IsclassModelBalance": loads.model_balance,
}
