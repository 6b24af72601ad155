import re
import subprocess
import sys

import numpy as np
import pytest

from hullfatigue import Client, InvalidInputError, ServerError
from tests.methods.spectral.inputs import make_rao, make_request
from tests.servers import HULLFATIGUE, eventually, running_server
from tests.service.probes import WITH_METRICS, metric

WITH_A_FAULT = """
from hullfatigue.cli import main
from hullfatigue_server.service.handlers import catalog
catalog.HANDLERS["Catalog"] = lambda request: {}[request.message.search]
main()
"""


@pytest.fixture(scope="module")
def watched():
    with running_server("--log-level", "debug", *WITH_METRICS, program=[sys.executable, "-c", WITH_A_FAULT]) as server:
        yield server


def test_an_internal_error_gives_the_caller_an_id_and_the_log_the_place(watched):
    with Client(watched.address) as client, pytest.raises(ServerError) as raised:
        client.catalog(search="confidential")
    error_id = re.fullmatch(r"INTERNAL: internal error (\w{12})", str(raised.value))[1]
    (event,) = eventually(lambda: watched.events(error_id=error_id))
    assert (event["level"], event["exception"]) == ("error", "KeyError")
    assert event["stack"][-1] == "<string>:4 <lambda>"
    assert "confidential" not in watched.log.read_text()


def test_calls_are_counted_and_logged_without_their_values(watched):
    with Client(watched.address) as client:
        client.spectral(**make_request(make_rao(detail_names=["secret-1", "secret-2", "secret-3"])))
        client.spectral(**make_request(make_rao(np.ones(400))))  # in two batches
        list(client.stream_spectral([{"batch": make_request()}] * 4))
        with pytest.raises(InvalidInputError, match="secret"):
            client.spectral(**make_request(sn_curve="secret"))
    assert metric(watched, "calls_total", method="Spectral", code="OK") == 3
    assert metric(watched, "calls_total", method="Spectral", code="INVALID_ARGUMENT") == 1
    assert metric(watched, "details_total", method="Spectral") == 403
    assert metric(watched, "details_total", method="StreamSpectral") == 12
    assert metric(watched, "call_seconds_bucket", method="Spectral", le="+Inf") == 4
    eventually(lambda: watched.events(code="INVALID_ARGUMENT", field="sn_curve.id"))
    events = watched.events(method="Spectral")
    assert [event.get("details") for event in events] == [3, 200, 200, None]
    logged_s = sum(event["seconds"] for event in events)
    assert metric(watched, "call_seconds_sum", method="Spectral") == pytest.approx(logged_s, abs=1e-5)
    assert "secret" not in watched.log.read_text()


def test_a_log_that_nobody_reads_holds_up_neither_calls_nor_the_exit():
    words = [*HULLFATIGUE, "serve", "--listen", "127.0.0.1:0", "--log-level", "debug"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r'listening on ([^"]+)', process.stderr.readline())[1]
            with Client(address, timeout_s=60) as client:
                for _ in range(600):  # a pipe holds about 350 such lines
                    client.catalog(search="none")
            process.terminate()
            assert process.wait(60) == 0
        finally:
            process.kill()
