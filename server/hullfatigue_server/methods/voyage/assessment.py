"""The assessment along a log: reads the request, calculates, and writes the response."""

from collections import Counter

import numpy as np

from hullfatigue.v1.voyage_pb2 import VoyageResponse
from hullfatigue_server.calls.allowed import POSITIVE, between
from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import quoted
from hullfatigue_server.calls.fields import Fields
from hullfatigue_server.methods import life
from hullfatigue_server.methods.constants import HOUR_S
from hullfatigue_server.methods.service_so_far import ServiceSoFar
from hullfatigue_server.methods.sn_curves import note_missing_thickness, read_strength
from hullfatigue_server.methods.spectral.calculation.checks import check_rao_level
from hullfatigue_server.methods.spectral.calculation.estimators import TITLES
from hullfatigue_server.methods.spectral.calculation.plan import PlanOptions
from hullfatigue_server.methods.spectral.reading.components import read_principal_stress
from hullfatigue_server.methods.spectral.reading.conditions import ConditionRaos
from hullfatigue_server.methods.spectral.reading.exposures import require_distinct_speeds
from hullfatigue_server.methods.spectral.reading.options import read_estimator, read_options
from hullfatigue_server.methods.spectral.writing import put_parts
from hullfatigue_server.methods.voyage.damage import logged_damage, logged_damage_by_load
from hullfatigue_server.methods.voyage.history import Chronicle
from hullfatigue_server.methods.voyage.log import Log
from hullfatigue_server.methods.voyage.raos import LoggedRao, logged_rao, speed_weights, speeds_around
from hullfatigue_server.methods.voyage.reading import read_log
from hullfatigue_server.methods.voyage.state import Earlier, put_open_row, put_state, read_earlier, read_earlier_step

_HISTORY_STEP_H = between(1e-3, 1e6)
_VALUES_PER_DETAIL = 9


def assess(request: Fields) -> VoyageResponse:
    call, response = request.call, VoyageResponse()
    damage_limit = request.number("damage_limit", POSITIVE, 1.0)
    step_h = request.optional_number("history_step_h", _HISTORY_STEP_H)
    options = read_estimator(request, read_options(request, None, finds_vibration=not request.message.estimator))
    conditions = request.children("conditions")
    log = read_log(request, _read_names(request, conditions), read_earlier_step(request))
    source = ConditionRaos(request, conditions, _VALUES_PER_DETAIL)
    raos, details = _used_raos(source, len(conditions), log, options), source.details
    scf, strength = details.numbers("scf", POSITIVE, 1.0), read_strength(details)
    earlier = read_earlier(request, details, log.timeline)
    chronicle = None if request.message.omit_history else Chronicle(call, log, details.count, step_h)

    counted = logged_damage(call, log, raos, strength, scf, chronicle)
    recorded_h, span_h = earlier.recorded_h + log.recorded_h, earlier.span_h + log.timeline.span_h
    service = ServiceSoFar(earlier.prior_damage, earlier.logged_damage + counted.damage, recorded_h, span_h)

    note_missing_thickness(details, strength, names_details=False)
    if raos:
        check_rao_level(call, [rao.exposure for rao in raos], scf)
    source.describe(response)
    service.put(call, response, damage_limit)
    response.coverage, response.recorded_h = service.coverage, service.recorded_h
    start_s = earlier.time_s if log.timeline.start_time_s is None else log.timeline.start_time_s
    put_state(response.state, details, service, None if start_s is None else start_s + log.timeline.span_h * HOUR_S)
    if log.timeline.cadence:
        put_open_row(call, response.state.open_row, log, counted)
    if chronicle:
        _put_chronicle(call, response, chronicle, log, earlier)
    elif step_h:
        call.note("input-unused", "`history_step_h` plays no part with `omit_history`.")
    if request.message.include_damage_by_load:
        by_load = logged_damage_by_load(call, log, raos, strength, scf, counted.damage)
        put_parts(call, response.damage_by_load, response.load_names, by_load)
    call.trace("K", "stress concentration factor", scf)
    strength.trace(call)
    call.trace("T_sea", "time at sea in this log", log.durations_h.sum(), unit="h")
    call.trace("D_0", "damage before the first log", service.prior_damage)
    call.trace("D_log", "damage counted in this log", counted.damage)
    call.trace("D", "damage so far, with the gaps", service.damage)
    edition = f"{TITLES[options.estimator]} spectral fatigue along a log, Palmgren-Miner sum"
    return call.finish(response, method="voyage", edition=edition)


def _read_names(request: Fields, conditions: list[Fields]) -> list[str]:
    names = life.condition_names(conditions)
    if len(set(names)) < len(names):
        name = Counter(names).most_common(1)[0][0]
        raise request.invalid("conditions", f"{quoted(name)} names two of them; the log needs a name for each")
    return names


def _used_raos(source: ConditionRaos, count: int, log: Log, options: PlanOptions) -> list[LoggedRao]:
    """Those that some row takes, in any of the conditions."""
    details, call, used = source.details, source.details.request.call, []
    for index in range(count):
        if not (own := source.entries(index, speeds_around(log, index))):
            continue
        require_distinct_speeds(own)
        if own[0].rao.speed_knots is None:
            raise own[0].rao.invalid("speed_knots", "is required; give the speed that the RAO was calculated for")
        for entry, weights in zip(own, speed_weights(call, log, index, [each.rao for each in own]), strict=True):
            if weights.any():
                rao = read_principal_stress(entry, details) if entry.rao.has_components else entry.rao
                used.append(logged_rao(call, log, rao, weights, options))
    return used


def _put_chronicle(call: Call, response: VoyageResponse, chronicle: Chronicle, log: Log, earlier: Earlier) -> None:
    call.put(response.history.elapsed_h, earlier.span_h + chronicle.elapsed_h)
    call.put(response.history.logged_damage, earlier.logged_damage[:, None] + chronicle.damage)
    events, rows = response.worst_events, chronicle.event_rows
    if rows.size:
        call.put(events.damage, chronicle.event_damage)
        call.put(events.row_indices, log.row_indices[rows].astype(np.int64))
        call.put(events.elapsed_h, earlier.span_h + log.starts_h[rows])
        call.put(events.hs_m, log.total_hs_m[rows])
        call.put(events.heading_deg, log.headings_deg[rows])
        call.put(events.speed_knots, log.speeds_knots[rows])
        if log.timeline.start_time_s is not None:
            call.put(events.time_s, log.timeline.start_time_s + log.starts_h[rows] * HOUR_S)
