"""The names and comments of the contract, for the generators."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from google.protobuf import descriptor_pb2 as pb

Element = TypeVar("Element")


@dataclass
class Commented(Generic[Element]):
    element: Element
    comment: str


class ProtoFile:
    def __init__(self, file: pb.FileDescriptorProto) -> None:
        self.file = file
        self._comments = {
            tuple(location.path): " ".join(re.sub(r"buf:lint:.*", "", location.leading_comments).split())
            for location in file.source_code_info.location
        }

    def _commented(self, elements: Iterable[Element], *path: int) -> list[Commented[Element]]:
        return [Commented(element, self._comments.get((*path, i), "")) for i, element in enumerate(elements)]

    def messages(self) -> Iterator[tuple[Commented[pb.DescriptorProto], list[Commented[pb.FieldDescriptorProto]]]]:
        kind = self.file.MESSAGE_TYPE_FIELD_NUMBER
        for index, message in enumerate(self._commented(self.file.message_type, kind)):
            yield message, self._commented(message.element.field, kind, index, pb.DescriptorProto.FIELD_FIELD_NUMBER)

    def enums(self) -> Iterator[tuple[Commented[pb.EnumDescriptorProto], list[str]]]:
        """Each with the comments of its values, less the unspecified one."""
        kind = self.file.ENUM_TYPE_FIELD_NUMBER
        for index, enum in enumerate(self._commented(self.file.enum_type, kind)):
            values = self._commented(enum.element.value, kind, index, pb.EnumDescriptorProto.VALUE_FIELD_NUMBER)
            yield enum, [value.comment for value in values[1:]]

    def rpcs(self) -> Iterator[Commented[pb.MethodDescriptorProto]]:
        for index, service in enumerate(self.file.service):
            yield from self._commented(
                service.method, self.file.SERVICE_FIELD_NUMBER, index, service.METHOD_FIELD_NUMBER
            )


def short_name(type_name: str) -> str:
    return type_name.rpartition(".")[2]


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z0-9])|(?<=[0-9])(?=[A-Z])", "_", name).lower()


def enum_words(enum: pb.EnumDescriptorProto) -> list[str]:
    """The values as people write them, less the unspecified one."""
    prefix = enum.value[0].name.removesuffix("UNSPECIFIED")
    return [value.name.removeprefix(prefix).lower().replace("_", "-") for value in enum.value[1:]]
