from hullfatigue_server.rules.csr_bc import girder_loads, motions, pressures

HANDLERS = {
    "CsrBcMotions": motions.describe,
    "CsrBcAccelerations": motions.accelerations,
    "CsrBcGirderLoads": girder_loads.describe,
    "CsrBcSeaPressure": pressures.sea,
    "CsrBcCargoPressure": pressures.cargo,
}
