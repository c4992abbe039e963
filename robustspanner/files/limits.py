"""What keeps a small file from asking for much memory. Each check comes before it is spent."""

import io
import math
import re
import tokenize
import warnings
from typing import Any

import numpy as np

from robustspanner.errors import InputError
from robustspanner.points import MAX_SITES

MAX_LINE = 1 << 20  # bytes; JSON, XML and the binary formats have no lines to limit
MAX_NESTING = 200
MAX_EXPANSION = 200  # real data shrinks up to 50 times; one repeated byte, 1,000 times

_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NO_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_DEPTH_CHANGE = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
NPY_ERRORS = (ValueError, TypeError, SyntaxError, OverflowError, tokenize.TokenError)


class Allowance:
    """The bytes that a file of `packed` bytes may unpack to, counted as they come."""

    def __init__(self, packed: int, least: int = 1 << 24, advice: str = "unpack it first") -> None:
        self.left = self.total = max(least, MAX_EXPANSION * packed)
        self.advice = advice

    def spend(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise InputError(
                f"this unpacks to more than the limit of {MAX_EXPANSION} times its size; "
                f"if that is right, {self.advice}"
            )


def page_totals(chunk: bytes) -> tuple[int, int]:
    """The bytes and values in a Parquet column chunk. PyArrow obeys its pages, not the footer."""
    stream, size, count = io.BytesIO(chunk), 0, 0
    while stream.tell() < len(chunk):
        header = _thrift_struct(stream, 3)
        size, count = size + header[2], count + header.get(5, header.get(8, {1: 0}))[1]
        stream.seek(header[3], io.SEEK_CUR)
    return size, count


def _thrift_struct(stream: io.BytesIO, depth: int) -> dict[int, Any]:
    """The sizes and structs in it, by field, from Thrift's compact protocol."""

    def varint() -> int:
        number = 0
        for shift in range(0, 70, 7):
            number |= ((byte := stream.read(1)[0]) & 127) << shift
            if byte < 128:
                break
        return number

    fields, key = dict[int, Any](), 0
    while kind := (byte := stream.read(1)[0]) & 15:
        key = key + (byte >> 4) if byte >> 4 else varint() // 2
        if kind in (4, 5, 6) or (kind == 12 and depth):
            fields[key] = _thrift_struct(stream, depth - 1) if kind == 12 else varint() // 2
        elif kind == 8:
            stream.seek(min(varint(), 1 << 31), io.SEEK_CUR)
        elif kind > 2:
            raise ValueError("a page's header is damaged")
    return fields


def check_row_count(rows: int) -> None:
    if rows > MAX_SITES:
        raise InputError(f"{rows:,} rows are announced, more than the limit of {MAX_SITES:,}")


def check_nesting(json: bytes) -> None:
    """The text may be just the beginning of a document."""
    changes = np.frombuffer(_STRING.sub(b"", json).translate(_DEPTH_CHANGE, _NO_BRACKETS), np.int8)
    depth = 0
    for part in np.array_split(changes, len(changes) // MAX_LINE + 1):
        if depth + part.cumsum().max(initial=0) > MAX_NESTING:
            raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING}")
        depth += int(part.sum())


def npy_size(head: bytes) -> int:
    """The length in bytes that the header of a `.npy` file announces."""
    stream, reader = io.BytesIO(head), np.lib.format
    try:
        with warnings.catch_warnings(action="ignore"):
            old = reader.read_magic(stream) == (1, 0)
            read_header = reader.read_array_header_1_0 if old else reader.read_array_header_2_0
            shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            raise ValueError("it holds pickled objects, which are never loaded")
        if not dtype.itemsize:
            raise ValueError("its items have no size")
        check_row_count(max(shape, default=0))
    except NPY_ERRORS as error:
        raise InputError(f"cannot read this .npy file: {error}") from None
    return stream.tell() + math.prod(shape) * dtype.itemsize
