"""Cuts a mesh, and finds the outline of the cut."""

import itertools

import numpy as np

from hullfatigue.files.tables.table import Floats


def cut(triangles: Floats, x: float) -> Floats:
    """[segment, end, (y, z)], from triangles [triangle, corner, (x, y, z)] that have corners on both sides of x."""
    starts, ends = triangles, np.roll(triangles, -1, axis=1)
    crosses = (starts[..., 0] <= x) != (ends[..., 0] <= x)
    starts, ends = starts[crosses], ends[crosses]
    # From its aft end, so that two triangles find the very same point on the edge that they share.
    is_forward = (starts[:, 0] < ends[:, 0])[:, None]
    aft, fore = np.where(is_forward, starts, ends), np.where(is_forward, ends, starts)
    share = (x - aft[:, :1]) / (fore[:, :1] - aft[:, :1])
    return np.asarray(aft[:, 1:] + share * (fore[:, 1:] - aft[:, 1:])).reshape(-1, 2, 2)


def greatest(values: Floats, along: Floats, levels: Floats, empty: float) -> Floats:
    """The greatest value of any segment at both ends of each step between levels, [step, end], and at least `empty`.

    `values` and `along` are [segment, end]. No segment ends inside a step.
    """
    first, last = (np.searchsorted(levels, end) for end in (along.min(axis=1), along.max(axis=1)))
    counts = np.maximum(np.minimum(last, levels.size - 1) - first, 0)
    segment = np.repeat(np.arange(counts.size), counts)
    step = np.arange(segment.size) - np.repeat(np.cumsum(counts) - counts - first, counts)
    found = np.full((levels.size - 1, 2), empty)
    (value_0, value_1), (along_0, along_1) = values[segment].T, along[segment].T
    for end in (0, 1):
        share = (levels[step + end] - along_0) / (along_1 - along_0)
        np.maximum.at(found[:, end], step, value_0 + share * (value_1 - value_0))
    return found


def area(values: Floats, levels: Floats) -> float:
    return float((values.mean(axis=1) * np.diff(levels)).sum())


def hollow_area(segments: Floats) -> float:
    """Of what lies under the port side of a section, and has lower parts of it further out."""
    y, z = segments[..., 0], segments[..., 1]
    levels = np.unique(np.append(y[y > 0], 0.0))
    bottom = -greatest(-z, y, levels, -z.max())
    lowest_outside = np.minimum.accumulate(bottom.ravel()[::-1])[::-1].reshape(-1, 2)
    return area(bottom - lowest_outside, levels)


def simplified(points: Floats, tolerance: float) -> Floats:
    """By the method of Douglas and Peucker. The points where the outline meets the centreline stay."""
    is_off = points[:, 0] > 0
    is_kept = ~is_off & (np.append(is_off[1:], False) | np.append(False, is_off[:-1]))
    is_kept[[0, -1]] = True
    kept = np.flatnonzero(is_kept)
    spans = list(itertools.pairwise(kept))
    while spans:
        start, end = spans.pop()
        distances = distances_to(points[start + 1 : end], points[start], points[end])
        if distances.size and distances.max() > tolerance:
            farthest = start + 1 + distances.argmax()
            is_kept[farthest] = True
            spans += [(start, farthest), (farthest, end)]
    return np.asarray(points[is_kept])


def distances_to(points: Floats, start: Floats, end: Floats) -> Floats:
    """From each point to a straight segment."""
    chord, offsets = end - start, points - start
    share = np.clip((offsets * chord).sum(axis=-1) / np.maximum((chord * chord).sum(axis=-1), 1e-30), 0, 1)
    return np.asarray(np.linalg.norm(offsets - share[..., None] * chord, axis=-1))
