"""A user's program against 0.1.0."""

import asyncio
import json
import math
from pathlib import Path

import grpc
import numpy as np

import hullfatigue
from hullfatigue import fleet
from hullfatigue.v1 import weibull_pb2, weibull_pb2_grpc

ONE_SLOPE = {"segments": [{"slope": 3, "log_a": 12}]}
# Exponential ranges with a mean of 10 MPa do 1e8 x 10^3 x 3! / 1e12.
WEIBULL = {"weibull_shape": 1, "exceedance": math.exp(-10), "cycles": 1e8, "design_life_years": 30}
WEIBULL_DAMAGE = 0.6
HISTORY = [-2, 1, -3, 5, -1, 3, -4, 4, -2]  # of ASTM E1049


def close(given, promised):
    np.testing.assert_allclose(given, promised, rtol=1e-7)


def spectral(client, folder):
    output = json.loads(Path("outputs.json").read_text())["run spectral.toml --json"]
    promised = [detail["damage"] for detail in output["details"]]
    case = hullfatigue.read_case("spectral.toml")
    result = client.call(case.method, case.request, progress=lambda done, count: None)
    result.add_notices(case.notices)
    close(result.damage, promised)
    assert [(file.path.name, len(file.sha256)) for file in case.files][1] == ("stress-rao.csv", 64)
    assert result.passes.tolist() == [False, True, True]
    assert result.to_dict()["detail_names"] == list(result.to_dataframe().index)
    hullfatigue.write_csv(folder / "details.csv", result)
    assert (folder / "details.csv").read_text(encoding="utf-8-sig").startswith('"name","damage","life_years","passes"')
    hullfatigue.write_report(folder / "report.html", case, result, client)

    request = {
        "design_life_years": 25,
        "scatter": "iacs-rec34-rev1",
        "sn_curve": "dnv-rp-c203-2016-air:D",
        "conditions": [{"fraction": 0.85, "speed_knots": 16, "rao": hullfatigue.read_rao("data/stress-rao.npz")}],
    }
    result = client.spectral(**request, include_breakdown=True, include_trace=True)
    close([result.damage[1], 25 / result.life_years[1], result.breakdown.by_heading[1].sum()], promised[1])
    close(next(entry.values for entry in result.trace if entry.symbol == "D"), result.damage)
    (streamed,) = client.stream_spectral([{"batch": request}])
    close(streamed.batch.damage, result.damage)


def rainflow(client):
    cycles = client.rainflow(stress_mpa=np.array(HISTORY), sn_curve=ONE_SLOPE)
    counted = sorted(zip(cycles.ranges_mpa, cycles.means_mpa, cycles.counts, strict=True))
    assert counted[:3] == [(3, -0.5, 0.5), (4, -1, 0.5), (4, 1, 1)]
    close(cycles.damage, [1094e-12])
    *_, last = client.stream_rainflow([{"piece": {"stress_mpa": HISTORY}}, {"last": True}])
    states = [client.rainflow(stress_mpa=part, include_state=True).state for part in (HISTORY[:4], HISTORY[4:])]
    assert last.piece.cycles == client.merge_rainflow(states=states).cycles == 4

    path = "data/history-rough-sea.csv"
    record = hullfatigue.read_series(path, "hatch coaming", notices=[])
    close(np.concatenate(list(hullfatigue.read_series_pieces(path, 2))), record["stress_mpa"])
    (count,) = fleet.count_each(client, [path], read={"column": 2})
    assert count.cycles == fleet.count_consecutive(client, [path], read={"column": 2}).cycles
    assert count.cycles == client.rainflow(stress_mpa=record["stress_mpa"]).cycles


def refusal(client):
    try:
        client.weibull(stress_range_mpa=-1, sn_curve=ONE_SLOPE, **WEIBULL)
    except hullfatigue.InvalidInputError as error:
        return error.field, bool(error.problem)
    return None


async def awaited(address):
    async with hullfatigue.AsyncClient(address, timeout_s=60) as client:
        return await client.weibull(stress_range_mpa=100, sn_curve=ONE_SLOPE, **WEIBULL)


def by_stubs(address):
    arrays = {name: {"values": [value]} for name, value in (WEIBULL | {"stress_range_mpa": 100}).items()}
    with grpc.insecure_channel(address) as channel:
        stub = weibull_pb2_grpc.WeibullServiceStub(channel)
        return stub.Weibull(weibull_pb2.WeibullRequest(sn_curve=ONE_SLOPE, **arrays), timeout=60)


def main(address, folder):
    for client in (hullfatigue.Client(threads=1), hullfatigue.Client(hullfatigue.Connection([address], tls=False))):
        with client:
            spectral(client, folder)
            rainflow(client)
            result = client.weibull(stress_range_mpa=[100, 200], sn_curve=ONE_SLOPE, **WEIBULL)
            close(result.damage, [WEIBULL_DAMAGE, 8 * WEIBULL_DAMAGE])
            assert refusal(client) == ("stress_range_mpa", True)
            assert "den-1990:D" in [curve.id for curve in client.catalog(search="den").sn_curves]
    close(asyncio.run(awaited(address)).life_years, 30 / WEIBULL_DAMAGE)
    close(by_stubs(address).damage.values, WEIBULL_DAMAGE)
