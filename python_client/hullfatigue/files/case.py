"""A case file: a request in TOML or JSON, plus `method`, with `{ file = ... }` in place of bulky values."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hullfatigue._contract.descriptors import ARRAY, Descriptor, detail_axes, find_rpc, is_per_detail
from hullfatigue.errors import InvalidInputError
from hullfatigue.files.columns import Columns, read_columns
from hullfatigue.files.details import entries_in, without_hull
from hullfatigue.files.document import read_document
from hullfatigue.files.hull.reader import girder_in, masses_in, offsets_in, points_in
from hullfatigue.files.log import log_in
from hullfatigue.files.order import first_rao, in_order, listed_names, names_in, settle_order
from hullfatigue.files.patterns import matching
from hullfatigue.files.rao.reader import raos_of
from hullfatigue.files.rao.sets import detail_count
from hullfatigue.files.rao.stresses import with_stresses
from hullfatigue.files.scatter.reader import scatter_in
from hullfatigue.files.series.logger_files import LoggerFiles
from hullfatigue.files.source import FilePath, Notice, Source, as_list
from hullfatigue.files.states import state_bytes_in, state_in

_LOAD_CASE = re.compile(r"(?:^|_)([hfrp][12])$", re.IGNORECASE)
_MESSAGE_READERS = {
    "Scatter": scatter_in,
    "VoyageLog": log_in,
    "VoyageState": state_in,
    "Offsets": offsets_in,
    "Masses": masses_in,
    "Girder": girder_in,
    "HullPoints": points_in,
}


class InputFile(NamedTuple):
    path: Path
    sha256: str

    @classmethod
    def of(cls, path: Path) -> "InputFile":
        with Source(path, {}).opening(), path.open("rb") as file:
            return cls(path, hashlib.file_digest(file, "sha256").hexdigest())


@dataclass
class Case:
    """`method` and `request` are what `Client.call` takes."""

    method: str
    request: dict[str, Any]
    files: list[InputFile] = field(default_factory=list)  # the case file first
    notices: list[Notice] = field(default_factory=list)  # what the readers assumed or left out
    origins: dict[str, str] = field(default_factory=dict, repr=False)  # the place of a field that came from a file

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Adds to a calculation's error the file and row that its field came from."""
        try:
            yield
        except InvalidInputError as error:
            for step in reversed(list(re.finditer(r"[.\[]|$", error.field))):
                if origin := self.origins.get(error.field[: step.start()]):
                    raise InvalidInputError(error.field, f"{error.problem} (read from {origin})") from None
            raise


def read_case(path: FilePath) -> Case:
    """Read a case file and the files that it names, which are relative to it."""
    case = Case("", {})
    source = Source(path, {}, case.notices)
    document = read_document(source)
    method = document.pop("method", None)
    if not isinstance(method, str):
        raise InvalidInputError("method", 'is required; start the case with a line such as method = "spectral"')
    case.method = method
    _Reading(case, source).read(document, find_rpc(method).request_type.DESCRIPTOR)
    return case


def _is_reference(value: object) -> bool:
    return isinstance(value, dict) and "file" in value


class _Reading:
    """Walks a case beside its descriptor, and replaces each reference by what its file holds."""

    def __init__(self, case: Case, source: Source) -> None:
        self.case, self.source = case, source
        self._recorded: set[Path] = set()
        self._record(source.path)
        self._by_detail: list[tuple[dict[str, Any], str, Columns]] = []  # waiting for the order of the details
        self._naming: list[dict[str, Any]] = []  # conditions whose values came by name, and that can say so
        self._unnamed: list[str] = []  # fields that are typed in, one value a detail
        self._numbered: dict[tuple[str, int], str] = {}  # the first label found at a field's column number
        self._detail_tables: list[Source] = []
        self._splits_at_gaps = self._has_hull = False
        self._added: list[str] = []  # details that are typed in beside a table, and are not in it

    def read(self, document: dict[str, Any], descriptor: Descriptor) -> None:
        self._splits_at_gaps = document.get("split_at_gaps") is True
        self._has_hull = "hull" in document
        request = self.case.request = self._message(document, descriptor, "")
        was_named = bool(names_in(request) or listed_names(request) or first_rao(request, descriptor))
        tables = [table for _, _, table in self._by_detail]
        order = settle_order(request, descriptor, tables, lists_all=bool(self._detail_tables))
        for message, key, table in self._by_detail:
            message[key] = in_order(table, names_in(message) if message is not request and names_in(message) else order)
        for message in self._naming if names_in(first_rao(request, descriptor)) else ():
            message.setdefault("detail_names", order)
        keyed = next((table for table in tables if table.is_keyed), None)
        if keyed and self._unnamed and (not was_named or order is keyed.names):
            keyed.source.note("default-assumed", f"{self._unnamed[0]} has no names, and follows this table's rows.")
        rao = first_rao(request, descriptor)
        is_named = bool(names_in(request) or names_in(rao))
        unnamed = self._unnamed if rao is None else ["the RAO"]
        if self._detail_tables and unnamed and not is_named and len(request["details"]) > 1:
            words = f"{unnamed[0]} has no names, and follows this table's rows."
            self._detail_tables[0].note("default-assumed", words)
        self._tell_of_details(order if is_named else [])

    def _tell_of_details(self, named_elsewhere: list[str]) -> None:
        listed = set(listed_names(self.case.request))
        for source in self._detail_tables[:1]:
            if listed and (absent := [name for name in named_elsewhere if name not in listed]):
                message = f"{len(absent):,} of the details have no row, such as {absent[0]!r}"
                source.note("default-assumed", f"{message}; they take the case's own values and defaults.")
            if self._added and not named_elsewhere:
                message = f"the case's detail {self._added[0]!r} is not in this table"
                source.note("default-assumed", f"{message}, so it overrides nothing and is a detail of its own.")

    def _message(self, table: dict[str, Any], descriptor: Descriptor, path: str) -> dict[str, Any]:
        message = dict(table)
        for key, value in table.items():
            found = descriptor.fields_by_name.get(key)
            here = f"{path}.{key}".lstrip(".")
            if found is None or found.message_type is None:
                if found and key == "state" and _is_reference(value):
                    message[key] = state_bytes_in(self._source(value, here))
            elif key == "stress_mpa" and "time_s" in descriptor.fields_by_name and _is_reference(value):
                self._logger_files(message, value, here)
            elif found.message_type is ARRAY:
                self._array(message, found, here)
            elif not found.is_repeated:
                message[key] = self._item(value, found.message_type, here)
            elif any(map(_is_reference, as_list(value))):
                read = self._raos if found.message_type.name == "Rao" else self._entries
                message[key] = read(as_list(value), found.message_type, here)
            elif isinstance(value, list | dict):
                items = enumerate(as_list(value))
                message[key] = [self._item(item, found.message_type, f"{here}[{index}]") for index, item in items]
        return message

    def _item(self, value: Any, descriptor: Descriptor, path: str) -> Any:
        if not isinstance(value, dict):
            return value
        if _is_reference(value):
            if descriptor.name not in _MESSAGE_READERS:
                raise InvalidInputError(path, "cannot come from a file; write its keys in the case")
            return self._message(_MESSAGE_READERS[descriptor.name](self._source(value, path)), descriptor, path)
        if descriptor.name == "Rao":
            value = with_stresses(value, self._source, path)
        waiting = len(self._by_detail)
        message = self._message(value, descriptor, path)
        if descriptor.name == "Rao" and len(self._by_detail) > waiting:
            offered = self._by_detail[-1][2].names
            if len(offered) > 1 and detail_count(message) == 1 and len(names_in(message)) < 2:
                message["detail_names"] = offered  # they share one bending moment
            while names_in(message) and len(self._by_detail) > waiting:  # its own arrays follow its own details
                owner, key, table = self._by_detail.pop()
                owner[key] = in_order(table, names_in(message))
        return message

    def _array(self, message: dict[str, Any], array: Descriptor, path: str) -> None:
        value, fields = message[array.name], array.containing_type.fields_by_name
        if not _is_reference(value):
            if is_per_detail(array) and not detail_axes(array) and isinstance(value, list) and len(value) > 1:
                self._unnamed.append(path)
            return
        table = read_columns(self._source(value, path), array, split_at_gaps=self._splits_at_gaps)
        message[array.name] = table.values
        if table.names:
            self._by_detail.append((message, array.name, table))
            is_condition = "detail_names" in fields and "rao" in fields and "." in path
            self._naming += [message] if is_condition else []
        elif is_per_detail(array) and np.ndim(table.values) > detail_axes(array) and len(table.values) > 1:
            self._unnamed.append(path)
            if "details_in" not in table.source.options and not detail_axes(array):
                advice = "A column `detail` would match them by name."
                table.source.note("default-assumed", f"its rows were taken in the order of the details. {advice}")
        _name_load_cases(message, fields, table)
        if "duration_s" in fields and table.clock:
            _set_duration(message, table)
        if table.label and type(value.get("column")) is int:
            first = self._numbered.setdefault((array.full_name, value["column"]), table.label)
            if first != table.label and first in table.all_labels:
                problem = f"has {table.label!r} in column {value['column']}, where an earlier file has {first!r}"
                raise table.source.invalid(f"{problem}; give `column` by its label")

    def _raos(self, values: list[Any], descriptor: Descriptor, path: str) -> list[Any]:
        places, references, typed = [], [], []
        for index, value in enumerate(values):
            if not _is_reference(value):
                typed.append(self._item(value, descriptor, f"{path}[{index}]"))
                continue
            paths, keys = self._files(value, path)
            places.append(f"{path}[{index}]")
            references.append((paths, keys))
        if len(values) == 1 and len(paths) == 1:
            self.case.origins[path] = str(paths[0])
        raos = raos_of(references, self.case.notices, lambda index, rao: self._item(rao, descriptor, places[index]))
        return [with_stresses(rao, self._source, f"{path}[{index}]") for index, rao in enumerate(raos)] + typed

    def _entries(self, values: list[Any], descriptor: Descriptor, path: str) -> list[Any]:
        """The rows of the tables. Entries that are typed in override those of the same name, wherever they stand."""
        entries: list[Any] = []
        positions: dict[str, int] = {}
        typed_names: set[str] = set()
        for value in sorted(values, key=lambda value: not _is_reference(value)):
            source = self._source(value, path) if _is_reference(value) else None
            self._detail_tables += [source] if source and path == "details" else []
            for entry, place in (
                entries_in(source, descriptor if self._has_hull else without_hull(descriptor))
                if source
                else [(value, "")]
            ):
                name = entry.get("name") if isinstance(entry, dict) else None
                name = name if isinstance(name, str) and name not in typed_names else None
                index = positions.setdefault(name, len(entries)) if name else len(entries)
                if index < len(entries):
                    entries[index] = _overridden(entries[index], entry, source)
                    self.case.origins[f"{path}[{index}]"] += f", and {source.path if source else 'the case file'}"
                else:
                    entries.append(entry)
                    self.case.origins[f"{path}[{index}]"] = f"{source.path}, {place}" if source else "the case file"
                    self._added += [name] if name and not source else []
                typed_names |= {name} if name and not source else set()
        self.case.origins.pop(path, None)
        return entries

    def _logger_files(self, message: dict[str, Any], reference: dict[str, Any], path: str) -> None:
        paths, keys = self._files(reference, path)
        if "paths" in keys:
            raise InvalidInputError(f"{path}.paths", "unknown key; list the files under `file`")
        files = message["stress_mpa"] = LoggerFiles(paths, **keys)
        if files.detail_names:
            message.setdefault("detail_names", files.detail_names)

    def _files(self, reference: dict[str, Any], path: str) -> tuple[list[Path], dict[str, Any]]:
        """Those of a list or a pattern, and the reference's other keys."""
        paths = matching([self._name(name, path) for name in as_list(reference["file"])], self.source.path.parent)
        keys = {key: item for key, item in reference.items() if key != "file"}
        return [self._record(_as_stored(each)) for each in paths], keys

    def _source(self, reference: dict[str, Any], path: str) -> Source:
        file = self._record(_as_stored(self.source.path.parent / self._name(reference["file"], path)))
        self.case.origins[path] = str(file)
        options = {key: value for key, value in reference.items() if key != "file"}
        return Source(file, options, self.case.notices)

    def _name(self, name: object, path: str) -> str:
        if not isinstance(name, str) or not name:
            raise InvalidInputError(f"{path}.file", f"expected the name of one file, not {name!r}")
        if re.search(r"[\0-\x1f]", name):
            raise InvalidInputError(f"{path}.file", f"{name!r} has a backslash that was read as an escape; use /")
        return name.replace("\\", "/")

    def _record(self, path: Path) -> Path:
        if path not in self._recorded:
            self._recorded.add(path)
            self.case.files.append(InputFile.of(path))
        return path


def _as_stored(path: Path) -> Path:
    """macOS stores the accents of a name as separate characters."""
    with Source(path, {}).opening():
        spellings = (path, *(Path(unicodedata.normalize(form, str(path))) for form in ("NFC", "NFD")))
        return next((spelling for spelling in spellings if spelling.exists()), path)


def _overridden(entry: dict[str, Any], override: dict[str, Any], source: Source | None) -> dict[str, Any]:
    """A nested message is overridden field by field, unless it is one that can be named, as a curve can."""
    merged = source.override(entry, override) if source else entry | override
    for key, value in override.items():
        if isinstance(value, dict) and isinstance(entry.get(key), dict) and not {"id", "segments"} & value.keys():
            merged[key] = entry[key] | value
    return merged


def _name_load_cases(message: dict[str, Any], fields: Any, table: Columns) -> None:
    """Columns that are labelled with load cases are taken by those labels, in whatever order they stand."""
    cases = [match[1] for label in table.share_labels if (match := _LOAD_CASE.search(label))]
    if "load_case_names" in fields and cases and len(cases) == len(table.share_labels):
        message.setdefault("load_case_names", cases)


def _set_duration(record: dict[str, Any], table: Columns) -> None:
    assert table.clock is not None
    table.clock.notice_if_uneven()
    if "duration_s" not in record:
        record["duration_s"] = table.clock.duration_s()
    elif table.clock.has_unit and isinstance(given := record["duration_s"], int | float):
        found = table.clock.duration_s(with_gaps=True)
        if 0.99 * found <= given <= 1.01 * found:
            record["duration_s"] = table.clock.duration_s() if table.clock.was_split else given
        elif not 0.99 <= given / table.clock.duration_s() <= 1.01:
            table.source.warn("label-overridden", f"`duration_s` is {given}, and the time column spans {found:g} s.")
