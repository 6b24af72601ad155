from hullfatigue_server.rules.abs_2017 import assessment, insert_plates

HANDLERS = {"Abs2017": assessment.assess, "AbsInsertPlate": insert_plates.size}
