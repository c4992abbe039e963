"""What keeps a small file from asking for much memory. Each check comes before it is spent."""

import io
import math
import re
import tokenize
import warnings

import numpy as np

from robustspanner.errors import InputError
from robustspanner.points import MAX_SITES

MAX_LINE = 1 << 20  # bytes; JSON, XML and the binary formats have no lines to limit
MAX_NESTING = 200
MAX_EXPANSION = 200  # real data shrinks up to 50 times; one repeated byte, 1,000 times
_ALWAYS_UNPACKED = 1 << 24

_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NO_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_DEPTH_CHANGE = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
NPY_ERRORS = (ValueError, TypeError, SyntaxError, OverflowError, tokenize.TokenError)


def check_expansion(packed: int, unpacked: int, advice: str = "unpack it first") -> None:
    if unpacked > max(_ALWAYS_UNPACKED, MAX_EXPANSION * packed):
        raise InputError(
            f"this unpacks to more than the limit of {MAX_EXPANSION} times its size; "
            f"if that is right, {advice}"
        )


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
