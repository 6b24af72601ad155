from hullfatigue_server.rules.dnv_plus import scf

HANDLERS = {"DnvTabulatedScf": scf.look_up, "DnvMeshScf": scf.from_meshes, "DnvScreening": scf.screen}
