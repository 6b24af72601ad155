"""The manual's interface reference, from the comments of proto/."""

import re
from collections.abc import Iterable, Iterator

from google.protobuf import descriptor_pb2 as pb

from proto_text import ProtoFile, enum_words, short_name, snake_case

Field = pb.FieldDescriptorProto
INTRODUCTION = """# Interface reference

Generated from `proto/` by `tox -e stubs`. The field names are also the Python keywords, the attributes of results, the
keys of case files and the keys of JSON output; see [conventions](conventions.md). A method's Python name has
underscores in place of hyphens. The RPCs are in the package `hullfatigue.v1`.

| Method | RPC | What it gives |
|---|---|---|"""


def cell(comment: str) -> str:
    return re.sub(r"([|*<])", r"\\\1", comment)


def link(type_name: str, text: str = "") -> str:
    return f"[{text or short_name(type_name)}](#{short_name(type_name).lower()})"


def type_of(field: Field) -> str:
    name = link(field.type_name) if field.type_name else Field.Type.Name(field.type).removeprefix("TYPE_").lower()
    return f"list of {name}" if field.label == Field.LABEL_REPEATED else name


def rpc_rows(file: ProtoFile) -> Iterator[str]:
    for rpc in file.rpcs():
        method = rpc.element
        messages = f"{link(method.input_type, 'request')}, {link(method.output_type, 'response')}"
        name = snake_case(method.name).replace("_", "-")
        yield f"| `{name}` | `{file.file.service[0].name}/{method.name}`: {messages} | {cell(rpc.comment)} |"


def file_lines(file: ProtoFile) -> Iterator[str]:
    yield f"\n## {file.file.name.rpartition('/')[2]}"
    for message, fields in file.messages():
        yield f"\n### {message.element.name}\n\n{cell(message.comment)}\n\n| Field | Type | Meaning |\n|---|---|---|"
        yield from (
            f"| `{field.element.name}` | {type_of(field.element)} | {cell(field.comment)} |" for field in fields
        )
    for enum, comments in file.enums():
        yield f"\n### {enum.element.name}\n\n{cell(enum.comment)}\n"
        for word, comment in zip(enum_words(enum.element), comments, strict=True):
            yield f"- `{word}`{f': {cell(comment)}' if comment else ''}"


def interface_page(descriptors: Iterable[pb.FileDescriptorProto]) -> str:
    files = sorted(map(ProtoFile, descriptors), key=lambda file: file.file.name)
    lines = [row for file in files for row in rpc_rows(file)] + [line for file in files for line in file_lines(file)]
    return "\n".join([INTRODUCTION, *lines, ""])
