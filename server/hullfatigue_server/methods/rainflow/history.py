"""The three ways to count a history: at once, as a stream, and by merging its pieces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullfatigue.arrays import AnyArray
from hullfatigue.v1.rainflow_pb2 import RainflowResponse, StreamRainflowResponse
from hullfatigue_server.calls.allowed import POSITIVE
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.details import DetailTable
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods import stress_levels
from hullfatigue_server.methods.rainflow import counting
from hullfatigue_server.methods.rainflow.counting import Count, Piece
from hullfatigue_server.methods.rainflow.cycle_list import Listing
from hullfatigue_server.methods.rainflow.settings import Settings, read_names, read_optional_miner, read_settings
from hullfatigue_server.methods.rainflow.state import read_state, write_state

EDITION = "ASTM E1049 rainflow counting, Palmgren-Miner sum"

_COLUMNS = ("ranges_mpa", "means_mpa", "counts", "start_indices", "end_indices")
_FEW_SAMPLES = 100  # which need not hold a cycle


class Wanted(NamedTuple):
    """What a request asks to have returned. Unlike the settings, it may change from piece to piece."""

    omit_cycles: bool = False
    include_indices: bool = False
    include_state: bool = False
    include_trace: bool = False
    equivalent_cycles: float | None = None

    def with_those_of(self, request: Fields) -> "Wanted":
        message = request.message
        wanted = Wanted(
            self.omit_cycles or message.omit_cycles,
            self.include_indices or message.include_indices,
            self.include_state or message.include_state,
            self.include_trace or message.include_trace,
            request.optional_number("equivalent_cycles", POSITIVE) or self.equivalent_cycles,
        )
        if wanted.omit_cycles and wanted.include_indices:
            raise request.invalid(
                "include_indices", "belongs to the list that omit_cycles leaves out; drop one of them"
            )
        return wanted


def count_at_once(request: Fields) -> RainflowResponse:
    wanted = Wanted().with_those_of(request)
    settings, earlier, stress_mpa = _start(request)
    _check_first_sample(request, earlier)
    if stress_mpa is not None and not earlier and not wanted.include_state:
        counting.notice_if_transposed(request.call, stress_mpa)
    return _respond(request, settings, earlier, stress_mpa, wanted, ends=not wanted.include_state)[0]


def count_stream(requests: Iterator[Fields]) -> Iterator[StreamRainflowResponse]:
    settings, has_ended = None, False
    for wrapper in requests:
        if has_ended:
            raise wrapper.invalid("piece", "comes after the last one; set `last` on the final piece alone")
        has_ended = wrapper.message.last
        # Paths read as if the piece had come alone.
        request = Fields(wrapper.child("piece", required=not has_ended).message, wrapper.call)
        if settings is None:
            wanted_of_all = Wanted().with_those_of(request)
            settings, earlier, stress_mpa = _start(request)
            on_settings = request.call.notices.messages()
        elif request.message.state:
            raise request.invalid("state", "belongs in the first piece; start a new stream to resume from it")
        else:
            stress_mpa = _continue(request, settings)
            for notice in on_settings:
                request.call.notices.add_message(notice)
            if not (has_ended or request.has("stress_mpa") or Wanted().with_those_of(request) != Wanted()):
                raise request.invalid("stress_mpa", "is required in a piece that is not the last and asks for nothing")
        _check_first_sample(request, earlier)
        wanted = wanted_of_all.with_those_of(request)
        response, piece = _respond(request, settings, earlier, stress_mpa, wanted, ends=has_ended, in_stream=True)
        earlier = [piece]
        yield StreamRainflowResponse(piece=response)


def merge(request: Fields) -> RainflowResponse:
    wanted = Wanted().with_those_of(request)
    if not request.message.states:
        raise request.invalid("states", "is required; count each piece with include_state, and give their states")
    settings, first = read_state(request.call, request.message.states[0], "states[0]")
    settings.check_stored(request.call)
    pieces = [first]
    for index in range(1, len(request.message.states)):
        path = f"states[{index}]"
        own, piece = read_state(request.call, request.message.states[index], path)
        differing = "number of channels" if own.channels != settings.channels else next(own.differences(settings), None)
        if differing:
            raise request.invalid(path, f"differs from states[0] in its {_worded(differing)}; count all pieces alike")
        pieces.append(piece)
    return _respond(request, settings, pieces, None, wanted, ends=not wanted.include_state)[0]


def _check_first_sample(request: Fields, earlier: Sequence[Piece]) -> None:
    counted = sum(piece.samples for piece in earlier)
    if request.has("first_sample") and request.message.first_sample != counted:
        problem = f"is {request.message.first_sample}, and {counted} samples were counted before this piece"
        raise request.invalid("first_sample", f"{problem}; give the state of the piece before, or the pieces between")


def _worded(name: str) -> str:
    return "sn_curve, scf or thickness_mm" if name == "sn_curve" else name


def _start(request: Fields) -> tuple[Settings, list[Piece], AnyArray | None]:
    if state := request.message.state:
        settings, piece = read_state(request.call, state, "state")
        settings.check_stored(request.call)
        return settings, [piece], _continue(request, settings)
    stress_mpa = counting.read_history(request)
    return _settings_of(request, Settings(len(stress_mpa))), [], stress_mpa


def _continue(request: Fields, settings: Settings) -> AnyArray | None:
    """The samples of a piece that follows another. It may repeat the settings, but not change them."""
    if name := next(_settings_of(request, settings).differences(settings), None):
        problem = f"the history was started with another {_worded(name)}; give the same, or leave it out"
        raise request.invalid(name, problem)
    stress_mpa = counting.read_history(request) if request.has("stress_mpa") else None
    if stress_mpa is None or not stress_mpa.size:
        return None
    if len(stress_mpa) != settings.channels:
        problem = f"has {len(stress_mpa)} channels, and the history so far has {settings.channels}"
        raise request.invalid("stress_mpa", f"{problem}; give [channel, sample]")
    return stress_mpa


def _settings_of(request: Fields, unset: Settings) -> Settings:
    counting.reserve_channels(request.call, unset.channels)
    details = DetailTable(request, unset.channels, read_names(request, unset.channels) or unset.detail_names)
    miner = read_optional_miner(details) or unset.miner
    details.describe(RainflowResponse())  # for its notices; the names travel in the settings
    return read_settings(request, replace(unset, miner=miner, detail_names=tuple(details.names)))


def _respond(
    request: Fields,
    settings: Settings,
    earlier: Sequence[Piece],
    stress_mpa: AnyArray | None,
    wanted: Wanted,
    *,
    ends: bool,
    in_stream: bool = False,
) -> tuple[RainflowResponse, Piece]:
    call = request.call
    call.tracing = wanted.include_trace
    if wanted.equivalent_cycles and not settings.miner:
        raise request.invalid("equivalent_cycles", "needs an S-N curve; give sn_curve from the start of the history")
    counting.reserve_channels(call, settings.channels, settings.bins)
    listing = None if wanted.omit_cycles else Listing(wanted.include_indices, with_residue=ends)
    keep = in_stream or wanted.include_state
    counted = counting.count(call, settings, stress_mpa, earlier=earlier, listing=listing, keep_open_points=keep)

    if ends and not counted.piece.samples:
        call.warn("history-empty", "The history has no samples, and so no cycles and no damage.")
    if counted.totals.cycles.any() or counted.piece.samples > _FEW_SAMPLES:
        stress_levels.check_ranges(call, counted.totals.largest_range_mpa)
    response = RainflowResponse(detail_names=settings.detail_names, samples=counted.piece.samples)
    _put_totals(call, response, settings, counted, wanted.equivalent_cycles)
    _put_bins(call, response, settings, counted.totals)
    if listing:
        call.put(response.cycle_offsets, counted.cycle_offsets)
        for name, column in zip(_COLUMNS, counted.columns, strict=False):
            call.put(getattr(response, name), column, known_finite=True)
    if wanted.include_state:
        counting.reserve_channels(call, settings.channels, settings.bins)
        call.reserve(response_values=2 * counted.piece.open_points.indices.size)
        response.state = write_state(settings, counted.piece)
    return call.finish(response, method="rainflow", edition=EDITION), counted.piece


def _put_totals(
    call: Call, response: RainflowResponse, settings: Settings, counted: Count, equivalent_cycles: float | None
) -> None:
    totals = counted.totals
    call.put(response.cycles, totals.cycles)
    call.put(response.largest_range_mpa, totals.largest_range_mpa)
    call.trace("n_closed", "cycles without those of the residue", counted.piece.closed.cycles)
    if settings.split_at_gaps:
        call.put(response.missing_samples, counted.piece.missing_samples.copy())
        message = "The history has gaps. The stretches between them were counted apart, and any cycles in or across"
        call.note("history-split", f"{message} the gaps are missing.", counted.piece.missing_samples > 0)
    if settings.miner:
        damage = totals.damage()
        call.put(response.damage, damage)
        equivalent_mpa = settings.miner.equivalent_range_mpa(damage, equivalent_cycles or totals.cycles)
        call.put(response.equivalent_range_mpa, equivalent_mpa)
        settings.miner.trace(call)
        call.trace("D_closed", "damage without that of the residue", counted.piece.closed.damage(), clause="ABS 7/3.1")


def _put_bins(call: Call, response: RainflowResponse, settings: Settings, totals: counting.Tally) -> None:
    for edges_name, name, cycles, binned in (
        ("range_edges_mpa", "histogram", totals.cycles, totals.histogram),
        ("mean_edges_mpa", "matrix", totals.histogram.sum(axis=1), totals.matrix),
    ):
        if binned.size:
            call.put(getattr(response, edges_name), np.array(getattr(settings, edges_name)))
            call.put(getattr(response, name), binned)
            message = f"Some cycles lie outside {edges_name}, and are missing from the {name}. The totals include them."
            call.note("cycles-outside-bins", message, binned.reshape(len(binned), -1).sum(axis=1) < cycles)
