from hullfatigue_server.rules.springing import screening

HANDLERS = {"SpringingScreening": screening.screen}
