"""The text of a case file, as dictionaries."""

import json
import re
import tomllib
from typing import Any

from hullfatigue.files import text
from hullfatigue.files.source import Source

_HINTS = {
    "\u201c": "use straight quotation marks",
    "\u201d": "use straight quotation marks",
    "\\": "write a path with / or in single quotes",
    "```": "remove the code fence",
}
_SPACES = str.maketrans("\u00a0\u202f\u3000", "   ")


def read_document(source: Source) -> dict[str, Any]:
    if source.path.suffix.lower() in {".xlsx", ".xls", ".ods", ".npz", ".rao"}:
        raise source.invalid("is not a case file; `hullfatigue new METHOD` writes one, in which you can name this file")
    content = text.whole(source)
    is_json = source.path.suffix.lower() == ".json" or content.lstrip().startswith("{")
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(content)
        document = _legible(source, document, "")
    except RecursionError:
        raise source.invalid("is nested too deeply to be a case") from None
    except ValueError as error:
        if type(error) not in (ValueError, json.JSONDecodeError, tomllib.TOMLDecodeError):
            raise
        raise source.invalid(f"is not valid {'JSON' if is_json else 'TOML'}: {error}{_hint(content, error)}") from None
    if not isinstance(document, dict):
        raise source.invalid('must hold one table of keys, such as method = "spectral"')
    source.check_version(document.pop("format_version", 1))
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise ValueError(f"the key {key!r} is given twice in one object")
        table[key] = value
    return table


def _hint(content: str, error: ValueError) -> str:
    found = re.search(r"line (\d+)", str(error))
    line = text.legible("".join(content.split("\n")[int(found[1]) - 1 : int(found[1])])) if found else ""
    hints = ["save the file as UTF-8"] if re.search("[\udc80-\udcff]{3}", content) else []
    hints += [hint for sign, hint in _HINTS.items() if sign in line]
    if line != line.translate(_SPACES):
        hints.append("replace the line's non-breaking spaces by ordinary ones")
    if re.search(r"[=:]\s*-?\d+,\d", line):
        hints.append("write numbers with a decimal point")
    return f", in {line.strip()[:60]!r}" * bool(line.strip()) + "".join(f"; {hint}" for hint in hints[:1])


def _legible(source: Source, value: Any, key: str) -> Any:
    """Names must match those of other files, however their accents are stored. Paths stay as they are."""
    if isinstance(value, dict):
        return {text.legible(name): _legible(source, item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [item if type(item) is float else _legible(source, item, key) for item in value]
    if isinstance(value, str) and not value.isascii():
        name = text.as_name(source, value, f"key {text.legible(key)!r}", "save the file as UTF-8")
        return value if key == "file" and value.isprintable() else name
    return value
