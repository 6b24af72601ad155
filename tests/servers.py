"""Real servers, as processes on loopback."""

import json
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

HULLFATIGUE = [sys.executable, "-m", "hullfatigue"]


def eventually(condition):
    """The condition's first true value. The limit only ends a test that has failed."""
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return value


@dataclass
class Server:
    address: str
    process: subprocess.Popen
    log: Path

    def events(self, **facts):
        """The lines of the log that have these facts."""
        lines = self.log.read_text().split("\n")[:-1]
        events = (json.loads(line) for line in lines if line.startswith("{"))
        return [event for event in events if facts.items() <= event.items()]

    def listener(self, kind):
        """The address for "health" or "metrics"."""
        return self.events(message=f"listening on {self.address}")[0][kind]


@contextmanager
def running_server(*flags, listen="127.0.0.1:0", env=None, program=HULLFATIGUE):
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as stderr:
        process = subprocess.Popen([*program, "serve", "--listen", listen, *map(str, flags)], stderr=stderr, env=env)

        def address():
            assert process.poll() is None, log.read_text()
            return re.search(r'listening on ([^\s"]+)[\s"].*\n', log.read_text())

        try:
            yield Server(eventually(address)[1], process, log)
        finally:
            process.kill()
            process.wait()
