from collections.abc import Iterator

from hullfatigue.v1.spectral_pb2 import StreamSpectralResponse
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods.spectral import long_term, short_term


def stream_spectral(requests: Iterator[Fields]) -> Iterator[StreamSpectralResponse]:
    for request in requests:
        # Paths and notices read as if the batch had come alone.
        batch = Fields(request.child("batch").message, request.call)
        batch.call.tracing = batch.message.include_trace
        yield StreamSpectralResponse(batch=long_term.assess(batch))


HANDLERS = {"Spectral": long_term.assess, "StreamSpectral": stream_spectral, "ShortTerm": short_term.describe}
