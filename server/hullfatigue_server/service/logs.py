"""One line an event on standard error, as JSON or as text. No line holds a request's values or a token."""

import json
import logging
import os
import sys
import threading
import time
import traceback
from contextlib import suppress
from datetime import UTC, datetime
from queue import Full, Queue

_STANDARD_ERROR = 2
_MOST_WAITING_LINES = 10_000

_logger = logging.getLogger("hullfatigue")


class _Formatter(logging.Formatter):
    def __init__(self, *, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        when = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        head = {"time": when, "level": record.levelname.lower(), "message": record.getMessage()}
        facts = {name: value for name, value in getattr(record, "facts", {}).items() if value is not None}
        if self._as_json:
            return json.dumps(head | facts)
        return " ".join([*head.values(), *(f"{name}={json.dumps(value)}" for name, value in facts.items())])


class _Writer(logging.Handler):
    """Writes on a thread of its own and drops lines when far behind, so that a stuck log reader holds up no call."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: Queue[str] = Queue(_MOST_WAITING_LINES)
        self._dropped = 0
        threading.Thread(target=self._write, daemon=True).start()

    def emit(self, record: logging.LogRecord) -> None:
        if self._dropped:
            record.facts = getattr(record, "facts", {}) | {"lines_dropped": self._dropped}
        try:
            self._lines.put_nowait(self.format(record))
            self._dropped = 0
        except Full:
            self._dropped += 1

    def flush(self) -> None:
        """logging calls this as the process ends."""
        give_up_at = time.monotonic() + 1
        while self._lines.unfinished_tasks and time.monotonic() < give_up_at:
            time.sleep(0.005)

    def _write(self) -> None:
        while True:
            line = self._lines.get()
            with suppress(OSError):
                # Not by sys.stderr, whose lock the interpreter needs in order to exit.
                os.write(_STANDARD_ERROR, f"{line}\n".encode(errors="replace"))
            self._lines.task_done()


def configure(level: str, log_format: str) -> None:
    handler = _Writer()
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
