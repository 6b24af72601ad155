"""ABS Guidance Notes on Springing Assessment for Container Carriers and Ore Carriers, June 2017."""

EDITION = "ABS Guidance Notes on Springing Assessment, June 2017"


def clause(number: str) -> str:
    return f"ABS 2017, A1/{number}"
