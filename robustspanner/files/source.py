"""The bytes and text of an input: a file or standard input, perhaps gzipped, in any encoding."""

import codecs
import gzip
import io
import math
import re
import sys
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple

from robustspanner.errors import InputError
from robustspanner.files.limits import MAX_LINE, Allowance, check_nesting, npy_size

NPY_MAGIC, PARQUET_MAGIC, ZIP_MAGIC = b"\x93NUMPY", b"PAR1", b"PK\x03\x04"
SHAPEFILE_MAGIC, SQLITE_MAGIC, FLATGEOBUF_MAGIC = b"\0\0\x27\x0a", b"SQLite format 3\0", b"fgb\x03"
_NO_TEXT = {
    NPY_MAGIC: "a .npy file",
    PARQUET_MAGIC + b"\x15": "Parquet that is cut short",
    ZIP_MAGIC: "a zip archive or an Excel workbook; save the table as CSV",
    SHAPEFILE_MAGIC: "part of a Shapefile",
    SQLITE_MAGIC: "a GeoPackage or another SQLite database",
    FLATGEOBUF_MAGIC: "FlatGeobuf",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    b"\x89PNG": "a picture, which holds no exact points or edges",
    b"%PDF": "a PDF document",
}
_UNDIVIDED = (b"[", b"{", b"<", b"SRID=", b"LINESTRING", b"POLYGON", b"MULTI", b"GEOMETRYCOLL")
_JSON_OPENING = re.compile(r'[\s\x1e]*(\{\s*["}]|\[\s*([-\d\[\]{"]|$))')
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class Axes(NamedTuple):
    """The columns that held x and y."""

    places: tuple[int, int] = (-1, -1)  # the same twice for a geometry, which may have no column
    names: tuple[str, str] | None = None
    assumed: bool = False  # nothing but their order told x from y

    @property
    def y_first(self) -> bool:
        return self.places[1] < self.places[0]


@dataclass(frozen=True)
class Options:
    """The flags that settle how a file is read. None means: detect it."""

    x: str | None = None
    y: str | None = None
    id: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    comment: str | None = None
    encoding: str | None = None
    skip: int = 0
    floats: bool = False
    header: bool | None = None
    layer: str | None = None  # or sheet
    beside: Axes | None = None  # for a file of queries: the columns of their points
    same_layout: bool = False  # whether unnamed columns are in the order of those


def delimiter_named(text: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)
    if len(character) != 1 or character in '"\r\n':
        raise InputError("the delimiter must be one character, or the word tab, or space")
    return character


def suffix(name: str) -> str:
    """The extension, in lower case, that comes before any `.gz`."""
    return Path(name.lower().removesuffix(".gz")).suffix


def read_bytes(name: str) -> bytes:
    """A folder of Parquet parts has none of its own."""
    if suffix(name) == ".parquet" and Path(name).is_dir():
        return b""
    if name == "-":
        return _drain(sys.stdin.buffer)
    with Path(name).open("rb") as stream:
        return _drain(stream)


def _drain(stream: IO[bytes]) -> bytes:
    source = _Counted(stream)
    if source.head != b"\x1f\x8b":
        return limited(iter(partial(source.read, MAX_LINE), b""))
    try:
        return limited(_unpacked(source))
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None


class _Counted:
    """A stream whose first bytes can be seen, even in a pipe, and that counts the rest."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream, self.head, self.count = stream, stream.read(2), 0

    def read(self, size: int) -> bytes:
        block = self.head[self.count : self.count + size]
        block += self.stream.read(size - len(block))
        self.count += len(block)
        return block


def _unpacked(source: Any) -> Iterator[bytes]:
    with gzip.open(source) as stream:
        while block := stream.read(MAX_LINE):
            yield block
            Allowance(source.count).spend(stream.tell())


def limited(blocks: Iterator[bytes]) -> bytes:
    """Join blocks of `MAX_LINE` bytes, and stop at the first that breaks a limit."""
    first = next(blocks, b"")
    size = npy_size(first) if first.startswith(NPY_MAGIC) else math.inf
    opening = first.lstrip(b"\xef\xbb\xbf\xff\xfe\0\x1e \t\r\n")
    if 0 not in first and looks_like_json(opening[:100].decode("latin-1")):
        check_nesting(first)
    has_lines = not first.startswith((*_NO_TEXT, PARQUET_MAGIC))
    has_lines &= not opening[:20].upper().startswith(_UNDIVIDED)
    whole, line_length = io.BytesIO(), 0
    for block in chain([first], blocks):
        breaks = [at for at in (block.find(b"\n"), block.find(b"\r")) if at >= 0]
        if has_lines and line_length + min(breaks, default=len(block)) > MAX_LINE:
            line = len(whole.getvalue().splitlines()) or 1
            raise InputError(f"line {line}: longer than the limit of {MAX_LINE:,} bytes")
        last = max(block.rfind(b"\n"), block.rfind(b"\r"))
        line_length = len(block) - last - 1 + (0 if breaks else line_length)
        whole.write(block)
        if whole.tell() > size:
            raise InputError(f"this .npy file is longer than its announced size, {size:,} bytes")
    return whole.getvalue()


def looks_like_json(text: str) -> bool:
    return bool(_JSON_OPENING.match(text))


def decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding is a guess. Digits are the same in every code page."""
    for magic, what in _NO_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"this is {what}")
    known = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not known and 0 in data[:4]:
        known = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text, guessed = data.decode(known or "utf-8"), False
    except LookupError:
        raise InputError(
            f"--encoding {encoding} is not a text encoding that Python knows"
        ) from None
    except UnicodeError as error:
        if known:
            raise InputError(f"not {known} text ({error}); name it with --encoding") from None
        text, guessed = data.decode("cp1252", "replace"), True
    text = text.lstrip("\ufeff").rstrip("\x1a")  # a byte-order mark; DOS's end-of-file mark
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}: a NUL character; this is not a text file")
    return text, guessed


def with_line_feeds(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def split_lines(text: str) -> list[str]:
    """At LF, CRLF or CR. `str.splitlines` would also split ids at rarer characters."""
    return with_line_feeds(text).split("\n")
