"""File names with a `*`."""

import glob
import re
from collections.abc import Sequence
from pathlib import Path

from hullfatigue.errors import InvalidInputError
from hullfatigue.files.source import FilePath


def matching(patterns: Sequence[FilePath], folder: Path = Path()) -> list[Path]:
    """The files of a pattern come in natural order: 2 before 10."""
    paths = []
    for pattern in map(str, patterns):
        if "*" not in pattern:
            paths.append(folder / pattern)
            continue
        # Only the star is special: brackets are common in folder names.
        found = glob.glob("*".join(map(glob.escape, pattern.split("*"))), root_dir=folder)  # noqa: PTH207
        if not found:
            raise InvalidInputError(str(folder / pattern), "matches no file; check the path")
        found.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))
        paths += [folder / name for name in found]
    if not paths:
        raise InvalidInputError("file", "is an empty list; name at least one file")
    return paths
