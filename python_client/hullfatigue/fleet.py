"""Rainflow counts of time-series files. With a Cluster, its workers read the files, and only totals travel."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from hullfatigue._requests.batches import Progress
from hullfatigue.client import Client
from hullfatigue.cluster import Cluster
from hullfatigue.errors import InvalidInputError
from hullfatigue.files.series.reader import stresses_in
from hullfatigue.files.source import FilePath, Source

__all__ = ["count_consecutive", "count_each"]

Keys = Mapping[str, Any]


def count_each(
    engine: Client | Cluster,
    paths: Iterable[FilePath],
    *,
    read: Keys | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> list[Any]:
    """The totals of each file, as a record of its own.

    `read` has the keywords of `read_series`, such as `column`. `settings` are those of `Client.rainflow`.
    """
    counts = []
    for totals, notices in _count_all(engine, _listed(paths), read or {}, settings, progress):
        totals.add_notices(notices)
        counts.append(totals)
    return counts


def count_consecutive(
    engine: Client | Cluster,
    paths: Iterable[FilePath],
    *,
    read: Keys | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Any:
    """The totals of one record whose pieces are the files, in order: exactly those of one long file."""
    files, states, notices = _listed(paths), [], []
    for totals, own_notices in _count_all(engine, files, read or {}, settings | {"include_state": True}, progress):
        states.append(totals.state)
        notices += own_notices
    state = engine.merge_rainflow(states=states, omit_cycles=True, include_state=True).state
    merged = _totals(engine, state, settings)
    if len(files) > 1:
        order = f"{len(files)} files were joined in the order given, from {files[0].name} to {files[-1].name}."
        message = f"{order} Their times were not compared, so see that none is missing, misplaced or overlapping."
        notices.insert(0, {"code": "files-joined", "message": message, "severity": "note"})
    merged.add_notices(notices)
    return merged


def count_file(
    client: Client, path: Path, read: Keys, settings: Keys, take_cycles: Callable[[Any], None] | None = None
) -> tuple[Any, list[Any]]:
    """The totals, and the reader's notices. `take_cycles` is given the cycles of one piece after another."""
    notices: list[Any] = []
    listing = {"include_indices": True} if take_cycles else {"omit_cycles": True}
    splits = {"split_at_gaps": True} if settings.get("split_at_gaps") else {}
    series = stresses_in(Source(path, {**splits, **read}, notices))
    if series.is_several and settings.get("detail_names") is None:
        settings = {**settings, "detail_names": series.names()}
    first = {"piece": {**settings, **listing, "stress_mpa": np.empty((len(series.columns), 0)), "include_state": False}}
    pieces = ({"piece": {"stress_mpa": piece}} for piece in series.pieces())
    requests: Iterable[Any] = chain([first], pieces, [{"piece": {"include_state": True}, "last": True}])
    try:
        for response in client.stream_rainflow(requests):
            if take_cycles:
                take_cycles(response.piece)
    except InvalidInputError as error:
        if error.field.removeprefix("piece.").startswith("stress_mpa"):
            raise InvalidInputError(str(path), f"a value {error.problem}") from None
        raise
    return _totals(client, response.piece.state, settings), notices


def _totals(engine: Client | Cluster, state: bytes, settings: Keys) -> Any:
    # The settings are repeated for the sake of their notices.
    return engine.call("rainflow", {**settings, "state": state, "omit_cycles": True})


def _listed(paths: Iterable[FilePath]) -> list[Path]:
    files = [Path(paths)] if isinstance(paths, str | Path) else [Path(path) for path in paths]
    if not files:
        raise InvalidInputError("paths", "is empty; name one file or more")
    path, times = Counter(file.resolve() for file in files).most_common(1)[0]
    if times > 1:
        raise InvalidInputError(str(path), f"is named {times} times; name each file once")
    return files


def _count_all(
    engine: Client | Cluster, files: list[Path], read: Keys, settings: Keys, progress: Progress | None
) -> Iterator[tuple[Any, list[Any]]]:
    if settings.get("omit_cycles") is False:
        raise InvalidInputError("omit_cycles", "is false, but a count of files gives only totals; leave it out")
    for name in ("stress_mpa", "state"):
        if name in settings:
            raise InvalidInputError(name, "has no place in a count of files, which each start afresh; leave it out")
    if isinstance(engine, Cluster):
        # A worker has a working directory of its own.
        counts = engine.workers.run(partial(_count_on_worker, file.absolute(), read, settings) for file in files)
    else:
        counts = (count_file(engine, file, read, settings) for file in files)
    names = None
    for done, count in enumerate(counts, start=1):
        if (own := count[0].detail_names or [""] * count[0].cycles.size) != (names := names or own):
            problem = f"has the columns {', '.join(own)!r}, and {files[0].name} has {', '.join(names)!r}"
            raise InvalidInputError(str(files[done - 1]), f"{problem}; list those that all have, by their labels")
        if progress:
            progress(done, len(files))
        yield count


def _count_on_worker(path: Path, read: Keys, settings: Keys) -> tuple[Any, list[Any]]:
    with Client(threads=1) as client:
        return count_file(client, path, read, settings)
