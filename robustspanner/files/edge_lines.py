"""Lines of `source,target,length` in bulk. Python's own formatting takes longer than the build."""

import numpy as np
import orjson
from numpy.typing import NDArray

from robustspanner.points import Rows
from robustspanner.runtime import Bytes, Counts, bind

_COMMA, _CLOSE, _LINE_FEED, _ZERO = b",]\n0"
_ROOM = 22  # for two rows of ten digits, and their commas


def edge_lines(edges: Rows, lengths: NDArray[np.float64]) -> bytes:
    numerals = orjson.dumps(lengths, option=orjson.OPT_SERIALIZE_NUMPY)  # "[1.5,2.0]"
    out = np.empty(len(numerals) + _ROOM * len(edges), np.uint8)
    arguments = edges.flatten(), np.frombuffer(numerals, np.uint8), out
    return out[: bind(_interleave, len(edges) // 3, *arguments)()].tobytes()


def _interleave(ends: Counts, numerals: Bytes, out: Bytes) -> int:
    read, written = 1, 0
    for k in range(0, len(ends), 2):
        written = _write_row(out, _write_row(out, written, ends[k]), ends[k + 1])
        while numerals[read] != _COMMA and numerals[read] != _CLOSE:
            out[written] = numerals[read]
            read, written = read + 1, written + 1
        out[written] = _LINE_FEED
        read, written = read + 1, written + 1
    return written


def _write_row(out: Bytes, start: int, row: int) -> int:
    """Write the digits and a comma, and return where they end."""
    end, limit = start + 1, 10
    while row >= limit:
        end, limit = end + 1, 10 * limit
    for at in range(end - 1, start - 1, -1):
        row, digit = divmod(row, 10)
        out[at] = _ZERO + digit
    out[end] = _COMMA
    return end + 1
