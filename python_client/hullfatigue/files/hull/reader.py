"""Chooses the reader for a part of a hull, and applies the reference's keys."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hullfatigue._contract.descriptors import Descriptor
from hullfatigue.files.hull import field_table, geomet, grid_header, half_breadths, labels, lengths, mesh, sections, stl
from hullfatigue.files.hull.field_table import Columns, FieldTable, table_of
from hullfatigue.files.hull.masses import masses_of
from hullfatigue.files.hull.sections import Section, as_offsets, refuse_huge
from hullfatigue.files.source import FilePath, Notice, Source
from hullfatigue.files.tables import layout
from hullfatigue.files.tables.table import Table
from hullfatigue.v1.hull_pb2 import Girder, Masses
from hullfatigue.v1.wave_loads_pb2 import HullPoints

GEOMET = "PDSTRIP geometry"

_OFFSETS_OPTIONS = (*field_table.OPTIONS, *sections.OPTIONS, *half_breadths.OPTIONS, *mesh.OPTIONS)


def read_offsets(path: FilePath, *, notices: list[Notice] | None = None, **keys: Any) -> dict[str, Any]:
    """A hull's shape, ready for the `offsets` of a `hull`.

    The file is a table of points or of half-breadths, an STL mesh, or PDSTRIP's geometry. `keys` are the reader's
    options. What the reader assumed is added to `notices`; without that list it is a FileWarning.
    """
    return offsets_in(Source(path, keys, notices))


def read_masses(path: FilePath, *, notices: list[Notice] | None = None, **keys: Any) -> dict[str, Any]:
    """A table of blocks of mass, ready for the `masses` of a `loading`.

    `keys` are the reader's options, or fields that the file lacks. What the reader assumed is added to `notices`;
    without that list it is a FileWarning.
    """
    return masses_in(Source(path, keys, notices))


def read_girder(path: FilePath, *, notices: list[Notice] | None = None, **keys: Any) -> dict[str, Any]:
    """A table of stiffness along the ship, ready for the `girder` of a `hull`.

    `keys` are the reader's options, or fields that the file lacks. What the reader assumed is added to `notices`;
    without that list it is a FileWarning.
    """
    return girder_in(Source(path, keys, notices))


def masses_in(source: Source) -> dict[str, Any]:
    return _message_in(source, Masses.DESCRIPTOR, labels.MASSES, masses_of)


def girder_in(source: Source) -> dict[str, Any]:
    return _message_in(source, Girder.DESCRIPTOR, labels.GIRDER, _whole)


def points_in(source: Source) -> dict[str, Any]:
    return _message_in(source, HullPoints.DESCRIPTOR, labels.POINTS, _whole)


def _whole(found: FieldTable) -> dict[str, Any]:
    return found.values()


def _message_in(
    source: Source, descriptor: Descriptor, columns: Columns, read: Callable[[FieldTable], dict[str, Any]]
) -> dict[str, Any]:
    fields = source.split_fields(field_table.OPTIONS, descriptor.fields_by_name)
    rows = layout.open_rows(source)
    if (table := table_of(rows, columns)) is None:
        needed = f"It needs columns such as {', '.join(descriptor.fields_by_name)}; `labels` renames columns"
        raise source.invalid(f"has no header that is known{layout.labels_seen(rows)}. {needed}")
    message = read(FieldTable(table, columns, fields))
    source.refuse_unused()
    return message | fields


def shape_format(source: Source) -> str | None:
    """That of offsets which are no table."""
    return stl.format_of(source) or (GEOMET if geomet.is_geomet(source) else None)


def offsets_in(source: Source) -> dict[str, Any]:
    source.allow(_OFFSETS_OPTIONS)
    if (found := shape_format(source)) is None:
        read = _tabulated(source)
    else:
        read = geomet.sections_in(source) if found == GEOMET else mesh.sections_in(source, stl.triangles_in(source))
    offsets = as_offsets(source, read, finds_baseline=found is not None)
    source.refuse_unused()
    return offsets


def _tabulated(source: Source) -> list[Section]:
    rows = layout.open_rows(source)
    if table := table_of(rows, labels.OFFSETS, len(labels.OFFSETS)):
        return _listed(table)
    if table := grid_header.matrix_of(rows):
        return half_breadths.sections_in(table)
    raise source.invalid(
        f"has no header of offsets{layout.labels_seen(rows)}. It needs the columns x_m, y_m and z_m, or half-breadths "
        "by station and waterline; `labels` renames columns"
    )


def _listed(table: Table) -> list[Section]:
    """The stations may be in any order, and their points may run from the deck down."""
    found = FieldTable(table, labels.OFFSETS)
    found.require(labels.OFFSETS)
    x_m, y_m, z_m = found.values().values()
    refuse_huge(table.source, x_m, y_m, z_m)
    if (
        not found.label("x_m").unit
        and lengths.KEY not in table.source.options
        and np.ptp(x_m) < lengths.SHORTEST_SHIP_M
    ):
        raise table.source.invalid(f"has no unit, and is too short for a ship in metres; {lengths.ADVICE}")
    order = np.argsort(x_m, kind="stable")
    stations = np.split(order, np.flatnonzero(np.diff(x_m[order])) + 1)
    upward = (points[::-1] if z_m[points[-1]] < z_m[points[0]] else points for points in stations)
    return [Section(x_m[points[0]], y_m[points], z_m[points]) for points in upward]
