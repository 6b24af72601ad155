"""Real servers, as processes on loopback."""

import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

HULLFATIGUE = [sys.executable, "-m", "hullfatigue"]


@dataclass
class Server:
    address: str
    process: subprocess.Popen
    log: Path


@contextmanager
def running_server(*flags, listen="127.0.0.1:0", env=None):
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as stderr:
        process = subprocess.Popen([*HULLFATIGUE, "serve", "--listen", listen, *flags], stderr=stderr, env=env)
        try:
            deadline = time.monotonic() + 60
            while not (listening := re.search(r'listening on ([^\s"]+)[\s"]', log.read_text())):
                assert process.poll() is None, log.read_text()
                assert time.monotonic() < deadline, "the server did not start"
                time.sleep(0.02)
            yield Server(listening[1], process, log)
        finally:
            process.kill()
            process.wait()
