"""Asks a server how far a long call has come, while another thread waits for the call."""

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import grpc

from hullfatigue._contract.descriptors import find_rpc
from hullfatigue._transports.interface import Steps
from hullfatigue._transports.replicas import Replica
from hullfatigue.arrays import CALL_ID_KEY

Metadata = tuple[tuple[str, str], ...]

_PAUSE_S, _TIMEOUT_S = 0.5, 2.0


@contextmanager
def watching(replica: Replica, metadata: Metadata, progress: Steps | None) -> Iterator[Metadata]:
    """Yields the metadata to send the call with. Behind a proxy, another replica may answer, and report nothing."""
    if progress is None:
        yield metadata
        return
    call_id, ended, rpc = secrets.token_hex(16), threading.Event(), find_rpc("call_progress")
    request = rpc.request_type(call_id=call_id).SerializeToString()

    def watch() -> None:
        while not ended.wait(_PAUSE_S):
            try:
                response = replica[rpc](request, _TIMEOUT_S, metadata)
            except (grpc.RpcError, ValueError):  # of an old or busy server, and of a closed channel
                continue
            if response.steps and not ended.is_set():
                progress(response.steps_done, response.steps)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield (*metadata, (CALL_ID_KEY, call_id))
    finally:
        ended.set()
