"""A response, read with NumPy."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from google.protobuf.message import Message

from hullfatigue import arrays
from hullfatigue._contract.descriptors import ARRAY, Descriptor, enum_numbers, is_per_detail
from hullfatigue._contract.notices import from_mappings
from hullfatigue._display.detail_rows import DetailRows
from hullfatigue._display.words import plain_text
from hullfatigue.arrays import Loans

if TYPE_CHECKING:
    import pandas


class Result:
    """The fields of a response as attributes: arrays as NumPy arrays, enum values as words, absent fields as None."""

    def __init__(self, message: Message, loans: Loans | None = None) -> None:
        self._message = message
        self._loans = loans

    def _read(self, name: str) -> Any:
        field = None if name.startswith("_") else self._message.DESCRIPTOR.fields_by_name.get(name)
        if field is None:
            raise AttributeError(f"this result has no attribute {name!r}")
        value = getattr(self._message, name)
        if field.is_repeated:
            plain = field.message_type is None and field.enum_type is None
            value = value[:] if plain else [self._convert(field, item) for item in value]
        elif field.has_presence and not self._message.HasField(name):
            value = None
        else:
            value = self._convert(field, value)
        self.__dict__[name] = value
        return value

    if not TYPE_CHECKING:  # hidden, so that type checkers catch a misspelt attribute
        __getattr__ = _read

    def _convert(self, field: Descriptor, value: Any) -> Any:
        if field.message_type is ARRAY:
            array = arrays.read(value, self._loans)
            return array if array.flags.writeable else array.copy()
        if field.message_type is not None:
            return Result(value, self._loans)
        if field.enum_type is not None:
            return next((word for word, number in enum_numbers(field.enum_type).items() if number == value), None)
        return value

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._message.DESCRIPTOR.fields_by_name]

    def add_notices(self, notices: Sequence[Mapping[str, Any]]) -> None:
        """Put notices from outside the calculation, such as `Case.notices`, before its own."""
        response: Any = self._message
        for notice in reversed(from_mappings(notices)):
            response.notices.insert(0, notice)
        self.__dict__.pop("notices", None)

    def to_dict(self) -> dict[str, Any]:
        """Every field that is present, with nested results as dictionaries too."""
        values = ((name, getattr(self, name)) for name in self._message.DESCRIPTOR.fields_by_name)
        return {name: _unwrapped(value) for name, value in values if value is not None}

    def rows(self) -> DetailRows:
        """The result as a table, one row a detail."""
        others = self.to_dict()
        fields = (field for field in self._message.DESCRIPTOR.fields if field.message_type is ARRAY)
        keys = [field.name for field in fields if is_per_detail(field) and field.name in others]
        return DetailRows({key: np.atleast_1d(others.pop(key)) for key in keys}, others)

    def to_dataframe(self) -> "pandas.DataFrame":
        """The per-detail figures, indexed by the details' names. Needs pandas."""
        import pandas  # noqa: PLC0415 (optional)

        rows = self.rows()
        return pandas.DataFrame(rows.flat_figures(), index=pandas.Index(rows.names, name="name"))

    def __repr__(self) -> str:
        if getattr(self, "provenance", None):
            return plain_text(self.rows())
        present = (field.name for field, _ in self._message.ListFields())
        return f"{self._message.DESCRIPTOR.name}({', '.join(f'{name}={getattr(self, name)!r}' for name in present)})"


def _unwrapped(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, list) and value and isinstance(value[0], Result):
        return [item.to_dict() for item in value]
    return value
