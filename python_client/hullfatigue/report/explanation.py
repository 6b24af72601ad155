"""Asks the engine for the reasons behind a few details' results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from hullfatigue._contract.descriptors import find_rpc
from hullfatigue._display.detail_rows import DetailRows
from hullfatigue._requests.keywords import to_payload
from hullfatigue._requests.records import SAMPLE_FIELDS
from hullfatigue._requests.splitting import Splitter
from hullfatigue.results import Result

# Set wherever a request has the field and the case leaves it out.
_REASONS: dict[str, object] = {"exceedance": 1e-8} | dict.fromkeys(
    ("include_trace", "include_breakdown", "include_spectra", "include_damage_by_load"), True
)


class Engine(Protocol):
    def call(self, method: str, request: Mapping[str, Any]) -> Result: ...


@dataclass
class Explanation:
    request: dict[str, Any]  # as the engine took it
    rows: DetailRows
    index: int  # of the detail in both

    def traced(self, symbol: str) -> list[tuple[str, Any]]:
        """The condition and the detail's value of each trace entry with this symbol."""
        entries = (entry for entry in self.rows.others.get("trace", ()) if entry["symbol"] == symbol)
        return [(e["condition"], e["values"][self.index] if e["values"].ndim else e["values"]) for e in entries]


def _is_off(value: object) -> bool:
    return value is None or value is False or value is np.False_


def resumed(request: Mapping[str, Any], result: Any) -> Mapping[str, Any]:
    """The state of a monitored record gives its result again, without a second reading of its samples."""
    if result.provenance.method != "monitoring":
        return request
    return {key: value for key, value in request.items() if key not in SAMPLE_FIELDS} | {"state": result.state}


def explain(engine: Engine, method: str, request: Mapping[str, Any], details: Sequence[int]) -> list[Explanation]:
    """Reasons from RAOs take long, so those details are calculated alone. They get the same bits."""
    rpc = find_rpc(method)
    fields = rpc.request_type.DESCRIPTOR.fields_by_name
    wanted = {key: value for key, value in _REASONS.items() if key in fields and _is_off(request.get(key))}
    wanted |= {key: False for key in ("omit_cycles", "omit_history") if key in fields}  # plots are drawn from them
    whole = to_payload(rpc, {**request, **wanted})
    if (splitter := Splitter(*whole)).count > 1:
        singles = (Result(*splitter.single(index)).to_dict() for index in details)
        return [Explanation(single, engine.call(method, single).rows(), 0) for single in singles]
    as_taken = Result(*whole).to_dict()
    rows = engine.call(method, as_taken).rows()
    return [Explanation(as_taken, rows, index) for index in details]
