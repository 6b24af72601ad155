"""Finds the handler of an RPC and runs it, the same way over gRPC and within a process.

A unary handler takes the request's Fields and returns the response. A streaming handler takes an iterator of them,
each with a Call of its own, and yields one response for each.
"""

import importlib
import pkgutil
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from hullfatigue_server.calls.call import OUT_OF_RANGE, Call
from hullfatigue_server.calls.errors import BadFieldError, LimitError
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.service import handlers

Handler = Callable[[Any], Any]


def service_descriptors() -> list[Any]:
    stubs = (f"hullfatigue.v1.{module.name}_pb2" for module in pkgutil.iter_modules(handlers.__path__))
    return [service for stub in stubs for service in importlib.import_module(stub).DESCRIPTOR.services_by_name.values()]


@cache
def handler_of(method: Any) -> Handler:
    subject = PurePosixPath(method.containing_service.file.name).stem
    handler: Handler = importlib.import_module(f"{handlers.__name__}.{subject}").HANDLERS[method.name]
    return handler


def fields_of(request: Any, call: Call) -> Fields:
    call.tracing = getattr(request, "include_trace", False)
    return Fields(request, call)


# Overflow and 0/0 are silent here because Call.put refuses any result that they spoil.
@np.errstate(all="ignore")
def run(handler: Handler, argument: Any) -> Any:
    try:
        return handler(argument)
    except (OverflowError, ZeroDivisionError):
        raise BadFieldError("", OUT_OF_RANGE) from None
    except MemoryError:
        raise LimitError.worded("memory", "the request needs more memory than is free; send it in parts") from None


def run_stream(handler: Handler, requests: Iterator[Fields]) -> Iterator[Any]:
    responses = handler(requests)
    while (response := run(lambda _: next(responses, None), None)) is not None:
        yield response
