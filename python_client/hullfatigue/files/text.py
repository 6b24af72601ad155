"""Turns a file's bytes into text."""

import codecs
import re
import unicodedata
from collections.abc import Iterator

from hullfatigue.files import formats
from hullfatigue.files.source import Source

_BLOCK_CHARACTERS = 1 << 20
_LONGEST_LINE = 1 << 24
_SAMPLE_BYTES = 4096
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes([*range(1, 9), *range(14, 26), *range(27, 32)])

# Bytes that are not UTF-8 stay in the text as lone surrogates, until it is known whether they matter.
_UNDECODED = re.compile("[\udc80-\udcff]")
_OTHER_SCRIPT = re.compile("[^\0-\x7f]{3}")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_INVISIBLE = re.compile("[\0\x1a\u200b\ufeff]")
ENCODING_ADVICE = 'save the file as UTF-8, or give its code page, such as encoding = "cp1251"'


def blocks(source: Source, longest_line: int = _LONGEST_LINE, characters: int = _BLOCK_CHARACTERS) -> Iterator[str]:
    """The file as runs of whole lines, each ended by a line feed."""
    with source.opening(), source.path.open(encoding=_encoding(source), errors="surrogateescape") as file:
        try:
            while block := file.read(characters):
                rest = file.readline(longest_line)
                if len(rest) == longest_line:
                    raise source.invalid("has a line of more than 16 million characters; write one row a line")
                block += rest
                if not block.isascii() or "\0" in block or "\x1a" in block:
                    block = _INVISIBLE.sub("", block)
                yield block if block.endswith("\n") else block + "\n"
        except UnicodeError:
            raise source.invalid(f"is cut short, or is not {file.encoding} text; {ENCODING_ADVICE}") from None


def ends_with_a_line_end(source: Source) -> bool:
    with source.opening(), source.path.open("rb") as file:
        file.seek(max(file.seek(0, 2) - 8, 0))
        return file.read().rstrip(b"\0\x1a").endswith((b"\n", b"\r"))


def whole(source: Source) -> str:
    return "".join(blocks(source, longest_line=-1))


def lines(source: Source) -> Iterator[str]:
    for block in blocks(source, characters=_BLOCK_CHARACTERS // 32):  # many callers want only the first
        yield from block.split("\n")[:-1]


def _encoding(source: Source) -> str:
    with source.path.open("rb") as file:
        start = file.read(_SAMPLE_BYTES)
    if (found := formats.file_format(source)) != formats.TEXT:
        raise source.invalid(f"is a file of the format {found}, and text is needed here")
    given = source.text("encoding")
    try:
        "".encode(given or "utf-8")
    except (LookupError, ValueError):
        raise source.invalid(f'`encoding` is {given!r}; name a text encoding, such as "cp1252"') from None
    if marked := next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None):
        return marked
    if given and not start.startswith(codecs.BOM_UTF8):
        return given
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if len(start.translate(None, _CONTROLS)) < 0.95 * len(start) - 1:
        raise source.invalid("is a binary file of a format that is not read; export its table as CSV")
    return "utf-8"


def legible(text: str) -> str:
    """For labels and messages, where the degree sign and its like matter and the rest does not."""
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_WESTERN))


def as_name(source: Source, text: str, place: str, advice: str = ENCODING_ADVICE) -> str:
    """Text that reaches the result. A code page is not marked in a file, so reading one is told or refused."""
    name = legible(text)
    if _UNDECODED.search(text):
        if _OTHER_SCRIPT.search(name) or "\ufffd" in name or "encoding" in source.options:
            raise source.invalid(f"the encoding of {name[:40]!r} is unknown; {advice}", place)
        message = f"the text is not UTF-8, and was read as Western (cp1252). If {name[:40]!r} ({place}) looks wrong"
        source.note("encoding-assumed", f"{message}, {advice}.", topic="encoding")
    return name
