import hullfatigue
from tests.published import PAGE, page

PAGE.write_text(page(hullfatigue.Client()), encoding="utf-8")
