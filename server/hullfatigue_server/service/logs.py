"""One line an event on standard error, as JSON or as text. No line holds a request's values or a token."""

import json
import logging
import sys
import traceback
from datetime import UTC, datetime

_logger = logging.getLogger("hullfatigue")


class _Formatter(logging.Formatter):
    def __init__(self, *, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        head = {"time": time, "level": record.levelname.lower(), "message": record.getMessage()}
        facts = {name: value for name, value in getattr(record, "facts", {}).items() if value is not None}
        if self._as_json:
            return json.dumps(head | facts)
        return " ".join([*head.values(), *(f"{name}={json.dumps(value)}" for name, value in facts.items())])


def configure(level: str, log_format: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(as_json=log_format == "json" or (log_format == "auto" and not sys.stderr.isatty())))
    logging.basicConfig(handlers=[handler], force=True)
    logging.captureWarnings(capture=True)
    _logger.setLevel(level.upper())


def log(level: int, message: str, **facts: object) -> None:
    _logger.log(level, message, extra={"facts": facts})


def announce(message: str, **facts: object) -> None:
    """Starting and stopping are logged at every level, since scripts wait for them."""
    _logger.handle(_logger.makeRecord(_logger.name, logging.INFO, "", 0, message, (), None, extra={"facts": facts}))


def whereabouts(error: BaseException) -> dict[str, object]:
    """An exception's type and stack. Its text is left out, since that may quote the request."""
    frames = traceback.extract_tb(error.__traceback__)
    return {"exception": type(error).__name__, "stack": [f"{f.filename}:{f.lineno} {f.name}" for f in frames]}
