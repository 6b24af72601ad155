import json
import signal
from pathlib import Path

import numpy as np
import pytest

import hullfatigue
from hullfatigue import fleet
from tests.clusters import running_cluster

SETTINGS = {"sn_curve": "dnv-cn30.7:I", "scf": 1.5, "gate_mpa": 0.5, "range_edges_mpa": [0, 5, 20, 5000]}
FLAGS = ["--sn-curve", "dnv-cn30.7:I", "--scf", 1.5, "--gate-mpa", 0.5, "--range-edges-mpa", "0,5,20,5000"]

# A random walk, whose large cycles span many files. Whole numbers give plateaus, and one file has a single sample.
HISTORY = np.random.default_rng(7).normal(0, 4, 12_000).cumsum().round()
PIECES = np.split(HISTORY, [1, 3, *range(500, 12_000, 500)])


def write(path, stress_mpa):
    rows = (f"{time},{value},0" for time, value in enumerate(stress_mpa))
    path.write_text("\n".join(["time [s],deck [MPa],side [MPa]", *rows]))
    return path


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fleet")
    return [write(folder / f"log-{number}.csv", piece) for number, piece in enumerate(PIECES)]


@pytest.fixture(params=["client", "remote", "cluster"])
def engine(request):
    return request.getfixturevalue(request.param)


def totals(result):
    return {name: value for name, value in result.to_dict().items() if name != "notices"}


def counted_whole(client, stress_mpa, **more):
    return totals(client.rainflow(stress_mpa=stress_mpa, omit_cycles=True, **SETTINGS, **more))


def test_each_file_is_a_record(engine, client, files):
    counts = fleet.count_each(engine, files[:6], read={"column": "deck"}, **SETTINGS)
    np.testing.assert_equal([totals(count) for count in counts], [counted_whole(client, part) for part in PIECES[:6]])


@pytest.mark.parametrize("residue", ["half-cycles", "repeated"])
def test_consecutive_files_give_the_bits_of_the_whole_history(engine, client, files, residue):
    more = {"residue": residue, "equivalent_cycles": 1e6}
    merged = fleet.count_consecutive(engine, files, read={"column": "deck"}, **SETTINGS, **more)
    np.testing.assert_equal(totals(merged), counted_whole(client, HISTORY, **more))
    assert [notice.code for notice in merged.notices] == ["files-joined", "thickness-omitted"]


def test_a_killed_worker_changes_no_count(client, files):
    with running_cluster(2) as running, hullfatigue.Cluster(running.address) as cluster:
        victim = running.workers[0]
        merged = fleet.count_consecutive(
            cluster, files, read={"column": "deck"}, progress=lambda *_: victim.kill(), **SETTINGS
        )
        assert victim.wait() == -signal.SIGKILL
    np.testing.assert_equal(totals(merged), counted_whole(client, HISTORY))


def test_notices_and_refusals_name_their_file(engine, files, tmp_path):
    holed = write(tmp_path / "holed.csv", [1, 5, np.nan, 2])
    with pytest.raises(hullfatigue.InvalidInputError, match=r"holed.csv: a value.* is NaN"):
        fleet.count_each(engine, [files[2], holed], read={"column": "deck"})
    with pytest.raises(hullfatigue.InvalidInputError, match=r"absent\.csv"):
        fleet.count_each(engine, [tmp_path / "absent.csv"])

    late = tmp_path / "late.csv"
    late.write_text("time [s],deck [MPa]\n0,1\n1,4\n2,0\n3,2\n90,1\n")
    merged = fleet.count_consecutive(engine, [holed, late], read={"column": "deck"}, split_at_gaps=True)
    assert [notice.code for notice in merged.notices] == ["files-joined", "time-gap", "history-split"]
    assert merged.notices[1].message.startswith("late.csv: ")


def test_relative_paths_are_the_callers(cluster, files, monkeypatch):
    monkeypatch.chdir(files[2].parent)
    assert fleet.count_each(cluster, files[2].name, read={"column": "deck"})[0].samples == len(PIECES[2])


@pytest.mark.parametrize(
    ("paths", "settings", "problem"),
    [
        ([], {}, "is empty"),
        (["a.csv", Path("a.csv").absolute()], {}, "named 2 times"),
        (["a.csv"], {"state": b"1"}, "state: has no place"),
        (["a.csv"], {"omit_cycles": False}, "only totals"),
    ],
)
def test_what_cannot_be_used_is_refused(client, paths, settings, problem):
    with pytest.raises(hullfatigue.InvalidInputError, match=problem):
        fleet.count_consecutive(client, paths, **settings)


@pytest.mark.parametrize("on_cluster", [False, True])
def test_the_command_counts_several_files(cli, dask_cluster, files, tmp_path, on_cluster):
    def printed(*words):
        done = cli("rainflow", *words, "--column", "deck", *FLAGS)
        assert done.exit_code == 0, done.stderr
        return done.stdout

    where = ["--scheduler", dask_cluster.address] if on_cluster else []
    alone = [{"file": str(file), **json.loads(printed(file, "--json"))} for file in files[2:5]]
    together = json.loads(printed(*files[2:5], "--json", *where))
    assert (together["files"], together["total"]["cycles"]) == (alone, sum(count["cycles"] for count in alone))
    assert printed(files[2], *where) == printed(files[2])

    table = "".join(printed(*files[2:5], *where).split())
    assert all(f"{count['file']}{count['samples']}{count['damage']:.4g}{count['cycles']:g}" in table for count in alone)

    merged = json.loads(printed(*files, "--consecutive", "--json", *where))
    whole = json.loads(printed(write(tmp_path / "whole.csv", HISTORY), "--json"))
    assert merged | {"notices": merged["notices"][1:]} == whole


def test_the_command_lists_cycles_only_of_one_file(cli, files, tmp_path):
    refused = cli("rainflow", *files[:2], "--csv", tmp_path / "cycles.csv")
    assert (refused.exit_code, refused.stderr.startswith("Error: --csv")) == (2, True)
