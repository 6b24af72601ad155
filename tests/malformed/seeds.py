"""Sound requests to mutate: every example, and small ones for the paths that no example takes."""

from functools import cache
from pathlib import Path

import numpy as np

import hullfatigue
from hullfatigue._contract.descriptors import find_rpc, rpcs
from hullfatigue._requests.keywords import fill
from hullfatigue.files.case import read_case
from tests.methods.hull import ships
from tests.methods.spectral.inputs import (
    CURVE,
    FREQUENCIES,
    HEADINGS,
    SCATTER,
    make_component_rao,
    make_rao,
    make_request,
)
from tests.methods.spectral.test_routes import BY_DIRECTION
from tests.methods.voyage import inputs as voyage
from tests.rules.springing import inputs as springing

EXAMPLES = Path(__file__).parents[2] / "examples"


def examples():
    """Each as its method and request. Logger files are the arrays of their first minutes. A hull gets few waves."""
    found = [(case.method, case.request) for case in map(read_case, sorted(EXAMPLES.glob("*.toml")))]
    for _, request in found:
        if isinstance(files := request.get("stress_mpa"), hullfatigue.LoggerFiles):
            start = next(files.pieces([])).part(0, 1000)
            request |= {"stress_mpa": start.stress_mpa, "time_s": start.time_s}
        if "offsets" in request.get("hull", {}):
            _lighten(request)
    return found


def _lighten(request):
    if "loading" in request:
        request |= {"headings_deg": [30, 135], "frequencies_rad_s": [0.4, 0.7, 1.4]}
    else:
        request["conditions"] = [request["conditions"][0] | {"fraction": 0.85, "speed_knots": 20}]
        request |= {"load_frequencies_rad_s": np.linspace(0.2, 2, 25)} if "ship" in request else {}


def _spectral():
    grid, shape = {"frequencies_rad_s": FREQUENCIES, "headings_deg": HEADINGS}, make_rao()["amplitudes_mpa_per_m"]
    components = {"sx_mpa_per_m": shape * (1 + 1j), "sy_mpa_per_m": shape * 0.3j, "txy_mpa_per_m": shape * (0.2 + 0j)}
    one_slope = {"segments": [{"slope": 3, "log_a": 12.164}]}
    yield make_request(sn_curve=CURVE | {"cutoff_cycles": 1e8}, coating_life_years=0.5, corrosive_sn_curve=one_slope)
    yield make_request(grid | {"moments_knm_per_m": 1e4 * shape[0], "section_modulus_m3": [10, 20]}, exceedance=1e-4)
    moments = grid | {"moments_knm_per_m": 1e4 * shape, "section_modulus_m3": [10, 20, 30]}
    yield make_request(conditions=[{"fraction": 0.4, "speed_knots": 15, "rao": rao} for rao in (moments, make_rao())])
    yield make_request(grid | components, details=[{"weld_normal_deg": 30}, {}, {}])
    yield make_request(main_headings_deg=[0, 180], heading_probabilities=[0.3, 0.7], estimator="dirlik")
    two_peaked = SCATTER | {"spectrum": "torsethaugen", "period_type": "tp"}
    route = [{"share": 0.5, "scatter": scatter} for scatter in (BY_DIRECTION, two_peaked)]
    yield make_request(make_component_rao(), {"route": route}, scatter=None, details=[{"weld_normal_deg": 30}, {}, {}])


def _others():
    history = np.random.default_rng(1).normal(0, 40, (2, 64))
    counting = {"sn_curve": CURVE, "range_edges_mpa": [0, 50, 400], "mean_edges_mpa": [-200, 0, 200]}
    counting |= {"split_at_gaps": True, "include_state": True}
    with hullfatigue.Client() as client:
        states = [client.rainflow(stress_mpa=part, **counting).state for part in np.hsplit(history, 2)]
        states.append(client.rainflow(stress_mpa=np.where(history > 60, np.nan, history), **counting).state)
        monitored = client.monitoring(stress_mpa=history, time_step_s=2, sn_curve=CURVE).state
        earlier = client.voyage(**voyage.make_request()).state
    record = {"name": "storm", "probability": 0.5, "duration_s": 16, "stress_mpa": history}
    yield "catalog", {}
    yield "call_progress", {"call_id": "none of this server's"}
    yield "rainflow", {"stress_mpa": history, **counting}
    yield "rainflow", {"stress_mpa": history, "state": states[2]}
    yield "monitoring", {"stress_mpa": history, "start_time_s": 200, "time_step_s": 2, "state": monitored}
    yield "merge_rainflow", {"states": states}
    yield "histogram_damage", {"ranges_mpa": [10, 50, 90], "counts": [[1e6, 1e4, 10]] * 2, "sn_curve": CURVE}
    yield "time_domain", {"design_life_years": 20, "records": [record], "sn_curve": CURVE, "wave_band_limit_rad_s": 2}
    quadratic = springing.flexible_rao(20) | {"second_order": springing.make_qtf()}
    yield "short_term", {"sea_state": springing.SEA, "main_heading_deg": 165, "rao": quadratic}
    yield "springing", springing.make_request(springing.make_condition(flexible_rao=quadratic))
    yield "voyage", voyage.make_request(state=earlier, swell={"long_crested": True})
    barge = ships.barge(loading={"draught_m": 5})
    on_hull = {"hull": barge["hull"], "details": [{"name": "deck", "x_m": 50, "section_modulus_m3": 2}]}
    log = voyage.make_log(speed_knots=np.full(12, 9.0))
    yield "voyage", voyage.make_request(log, conditions=[{"loading": barge["loading"]}], **on_hull)
    yield from (("spectral", request) for request in _spectral())


@cache
def seeds():
    """The requests of each RPC, by its name. A stream's are those of the message that it wraps."""
    found = {name: [] for name in rpcs()}
    for method, request in [*examples(), *_others()]:
        rpc = find_rpc(method)
        found[rpc.name].append(rpc.request_type())
        fill(found[rpc.name][-1], request, None)
    unary = [seed for requests in found.values() for seed in requests]
    for rpc in rpcs().values():
        if rpc.streams:
            wrapped = rpc.request_type.DESCRIPTOR.fields[0]
            fitting = (seed for seed in unary if seed.DESCRIPTOR is wrapped.message_type)
            found[rpc.name] = [rpc.request_type(**{wrapped.name: seed}) for seed in fitting]
    return found
