from hullfatigue_server.rules.abs_2017 import damage, insert_plates

HANDLERS = {"Abs2017": damage.assess, "AbsInsertPlate": insert_plates.size}
