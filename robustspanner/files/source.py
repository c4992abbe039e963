"""The bytes and text of an input: a file or standard input, perhaps gzipped, in any encoding."""

import codecs
import gzip
import io
import sys
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from robustspanner.errors import InputError

MAX_LINE = 1 << 20  # bytes; JSON, XML and the binary formats have no lines to limit

NPY_MAGIC, PARQUET_MAGIC = b"\x93NUMPY", b"PAR1"
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or an Excel workbook; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the table as CSV",
    b"\x89PNG": "a picture, which holds no exact points or edges",
    b"%PDF": "a PDF document",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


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


def _drain(stream: Any) -> bytes:
    try:
        data = _limited(gzip.open(stream) if stream.peek(2)[:2] == b"\x1f\x8b" else stream)  # noqa: SIM115
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None
    for magic, what in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"this is {what}")
    return data


def _limited(stream: Any) -> bytes:
    """Read in blocks, so that an endless line is refused before it fills the memory."""
    block = stream.read(MAX_LINE)
    opening = block.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]
    has_lines = not block.startswith((NPY_MAGIC, PARQUET_MAGIC)) and opening not in (
        b"[",
        b"{",
        b"<",
    )
    whole, line_length = io.BytesIO(), 0
    while block:
        breaks = [at for at in (block.find(b"\n"), block.find(b"\r")) if at >= 0]
        if has_lines and line_length + min(breaks, default=len(block)) > MAX_LINE:
            line = len(whole.getvalue().splitlines()) or 1
            raise InputError(f"line {line}: longer than the limit of {MAX_LINE:,} bytes")
        last = max(block.rfind(b"\n"), block.rfind(b"\r"))
        line_length = len(block) - last - 1 + (0 if breaks else line_length)
        whole.write(block)
        block = stream.read(MAX_LINE)
    return whole.getvalue()


def decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding is a guess. Digits are the same in every code page."""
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
