"""The flow around a mesh at zero speed, for any normal velocity of its panels, at one frequency."""

import importlib
import logging
import threading
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullfatigue_server.calls.call import Call
from hullfatigue_server.calls.errors import BadFieldError
from hullfatigue_server.calls.types import Complexes, Floats
from hullfatigue_server.methods.hull.calculation.panels.mesh import Mesh

_PAIRS_AT_ONCE = 40_000  # Capytaine holds the interpreter for some milliseconds over these
_OPERATIONS_PER_PAIR, _BYTES_PER_PAIR = 4000, 150
_IMPORTING = threading.Lock()


@cache
def capytaine() -> Any:
    # On import it takes over the program's logging, unless that has a handler.
    with _IMPORTING:
        logging.root.addHandler(placeholder := logging.NullHandler())
        try:
            return importlib.import_module("capytaine")
        except ImportError:
            advice = "where the engine runs, install it with `pip install 'hullfatigue[panels]'`, or use strip theory"
            raise BadFieldError("theory", f"is panel, which needs Capytaine; {advice}") from None
        finally:
            logging.root.removeHandler(placeholder)


def solving_operations(mesh: Mesh) -> float:
    count = len(mesh.corners_m) + len(mesh.lid_m)
    return count**2 * (_OPERATIONS_PER_PAIR + 6 * count + 100 * mesh.ring_count)


def solving_bytes(mesh: Mesh) -> float:
    return _BYTES_PER_PAIR * (len(mesh.corners_m) + len(mesh.lid_m)) ** 2


def ring_levers(mesh: Mesh) -> Floats:
    """What a unit pull on each panel and its mirror image gives its ring, as [plane, load, panel].

    The loads are those of the core's cells, about the middle of the ring at the waterline.
    """
    (x, y, z), (forward, port, up) = mesh.centres_m.T, 2 * mesh.areas_m2.T
    x = x - (mesh.edges_m[1:] + mesh.edges_m[:-1])[mesh.rings] / 2
    return np.array([[forward, up, z * forward - x * up], [y * up - z * port, port, x * port - y * forward]])


def ring_potentials(call: Call, mesh: Mesh, wave_number_per_m: float) -> NDArray[np.complex64]:
    """The integral of the potential times each lever, for a unit velocity of each panel: [plane, load, ring, panel].

    The starboard side moves alike in the vertical plane, and opposite in the lateral.
    """
    count, corners_m = len(mesh.corners_m), np.concatenate([mesh.corners_m, mesh.lid_m])
    faces = np.arange(4 * len(corners_m)).reshape(-1, 4).tolist()
    surface = capytaine().Mesh(corners_m.reshape(-1, 3), faces, auto_clean=False, auto_check=False)
    port, starboard = (
        _influences(call, surface, surface.faces_centers * [1, side, 1], wave_number_per_m) for side in (1, -1)
    )
    in_ring = mesh.rings == np.arange(mesh.ring_count)[:, None]
    potentials = []
    for levers, sign in zip(ring_levers(mesh), (1, -1), strict=True):
        call.execution.raise_if_cancelled()
        sources, dipoles = port + sign * starboard
        dipoles[np.diag_indices_from(dipoles)] += np.where(np.arange(len(dipoles)) < count, 0.5, 1)
        sums = np.pad((levers[:, None] * in_ring).reshape(-1, count), ((0, 0), (0, len(dipoles) - count)))
        potentials.append(np.linalg.solve(dipoles.T, sums.T).T @ sources[:, :count])
    # Capytaine's time runs as exp(-i w t). Single precision lets the largest mesh fit the cache.
    return np.conj(potentials).reshape(2, 3, mesh.ring_count, count).astype(np.complex64)


def _influences(call: Call, surface: Any, points_m: Floats, wave_number_per_m: float) -> Complexes:
    """Of sources and of dipoles, as [kind, point, panel]. This Green function needs no table on disk."""
    green_function, rows = capytaine().LiangWuNoblesseGF(), max(_PAIRS_AT_ONCE // len(points_m), 1)
    found = np.empty((2, len(points_m), len(points_m)), complex)
    for start in range(0, len(points_m), rows):
        call.execution.raise_if_cancelled()
        try:
            found[:, start : start + rows] = green_function.evaluate(
                points_m[start : start + rows],
                surface,
                wavenumber=wave_number_per_m,
                adjoint_double_layer=False,
                diagonal_term_in_double_layer=False,
            )
        except capytaine().green_functions.abstract_green_function.GreenFunctionEvaluationError:
            raise BadFieldError("hull.offsets", "gives panels that overlap; check it, or use strip theory") from None
    return found
