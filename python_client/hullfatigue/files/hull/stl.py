"""The triangles of an STL file."""

import io
import re

import numpy as np

from hullfatigue.files import text
from hullfatigue.files.hull.sections import refuse_huge
from hullfatigue.files.source import Source
from hullfatigue.files.tables.table import Floats

_TITLE_BYTES, _HEADER_BYTES, _TRIANGLE_BYTES = 80, 84, 50
_ASCII = re.compile(rb"\W*solid\b.*?\bfacet\s+normal\b", re.IGNORECASE | re.DOTALL)
_SOLID = re.compile(r"^[ \t]*(end ?)?solid\b.*", re.MULTILINE)


def format_of(source: Source) -> str | None:
    """A binary file may start with "solid" too, so its size is asked first."""
    with source.opening(), source.path.open("rb") as file:
        start, size = file.read(1024), file.seek(0, io.SEEK_END)
    if size == _HEADER_BYTES + _TRIANGLE_BYTES * int.from_bytes(start[_TITLE_BYTES:_HEADER_BYTES], "little"):
        return "binary STL"
    if _ASCII.match(start.replace(b"\0", b"")):
        return "ASCII STL"
    if source.path.suffix.lower() == ".stl" and (b"\0" in start or start.lstrip().lower().startswith(b"solid")):
        raise source.invalid("is not a sound STL file, and may be empty or cut short; save it again")
    return None


def triangles_in(source: Source) -> Floats:
    """[triangle, corner, (x, y, z)], in the file's unit."""
    try:
        import trimesh  # noqa: PLC0415 (it is optional, and slow to import)
    except ModuleNotFoundError as error:
        problem = f"is an STL file, and its library, {error.name}, is not installed"
        advice = f"run pip install {error.name}, or install the extra hullfatigue[formats]"
        raise source.invalid(f"{problem}; {advice}") from None
    content, count = _binary(source) if format_of(source) == "binary STL" else _ascii(source)
    if not count:
        raise source.invalid("has no triangles; export the hull again")
    with source.by_library("STL file"), np.errstate(all="ignore"):
        triangles = np.array(trimesh.load_mesh(io.BytesIO(content), file_type="stl", process=False).triangles, float)
        if len(triangles) != count:
            raise ValueError("some of its triangles cannot be read")
    refuse_huge(source, triangles)
    return triangles


def _binary(source: Source) -> tuple[bytes, int]:
    """Without its title, whose encoding trimesh would try to guess."""
    with source.opening():
        content = source.path.read_bytes()
    return bytes(_TITLE_BYTES) + content[_TITLE_BYTES:], (len(content) - _HEADER_BYTES) // _TRIANGLE_BYTES


def _ascii(source: Source) -> tuple[bytes, int]:
    """As one solid without a name. trimesh passes over a solid that is cut short, and takes names for keywords."""
    content = text.whole(source).lower()
    if not re.match(r"\s*end ?solid", content.rstrip().rpartition("\n")[2]):
        raise source.invalid("does not end with `endsolid`, and may be cut short; save it again")
    facets = _SOLID.sub("", content)
    return f"solid\n{facets}\nendsolid\n".encode("ascii", "replace"), facets.count("endloop")
