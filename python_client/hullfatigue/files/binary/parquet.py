"""Parquet, through PyArrow."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import parquet, types

from hullfatigue.files.binary.channel import PIECE_ROWS, Channel, as_text

_BUFFER_BYTES = 2**20


@contextmanager
def opened(path: Path) -> Iterator[list[Channel]]:
    with path.open("rb") as stream, parquet.ParquetFile(stream, buffer_size=_BUFFER_BYTES, pre_buffer=False) as file:
        fields = [field for field in file.schema_arrow if not types.is_nested(field.type)]
        fields = [field for field in fields if not (field.name.startswith("__index_") and types.is_integer(field.type))]
        length = file.metadata.num_rows
        yield [
            Channel("", each.name, _unit(each), length, partial(_pieces, file, each.name)) for each in fields if length
        ]


def _unit(field: Any) -> str:
    return next((as_text(value) for key, value in (field.metadata or {}).items() if key in (b"unit", b"units")), "")


def _pieces(file: Any, name: str) -> Iterator[NDArray[Any]]:
    for group in range(file.num_row_groups):
        for batch in file.iter_batches(PIECE_ROWS, [group], [name], use_threads=False):
            column = batch.column(name)
            yield (column.cast(pa.float64()) if types.is_decimal(column.type) else column).to_numpy(
                zero_copy_only=False
            )
