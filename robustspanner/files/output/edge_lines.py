"""Lines of `source,target,length` in bulk. Python's own formatting takes longer than the build."""

from typing import NamedTuple

import numpy as np
import orjson
from numpy.typing import NDArray

from robustspanner.points import Rows
from robustspanner.runtime import Bytes, Counts, call

_COMMA, _CLOSE, _LINE_FEED, _ZERO = b",]\n0"
_ROOM = 11  # for a row of ten digits, and its comma


class Names(NamedTuple):
    """Row k is named text[starts[k]:starts[k + 1]]. With no text, its name is its number."""

    text: Bytes
    starts: Counts


def packed_names(names: list[str]) -> Names:
    text = "".join(names).encode()
    sizes = map(len, names if text.isascii() else map(str.encode, names))
    starts = np.append(0, np.fromiter(sizes, np.int64, len(names)).cumsum())
    return Names(np.frombuffer(text, np.uint8), starts)


def edge_lines(edges: Rows, lengths: NDArray[np.float64], names: Names) -> bytes:
    numerals = orjson.dumps(lengths, option=orjson.OPT_SERIALIZE_NUMPY)  # "[1.5,2.0]"
    ends = places = edges.astype(np.int64).ravel()
    stops, room = ends, _ROOM * len(ends)
    if len(names.text):
        places, stops = names.starts.take(ends), names.starts.take(ends + 1)
        room += int((stops - places).sum())
    out = np.empty(len(numerals) + room, np.uint8)
    arguments = places, stops, names.text, np.frombuffer(numerals, np.uint8), out
    return out[: call(_interleave, *arguments)].tobytes()


def _interleave(ends: Counts, stops: Counts, names: Bytes, numerals: Bytes, out: Bytes) -> int:
    """`ends` are rows, or else the places where their names start."""
    read, written = 1, 0
    for k in range(len(ends)):
        if len(names):
            for at in range(ends[k], stops[k]):
                out[written], written = names[at], written + 1
        else:
            written = _write_row(out, written, ends[k])
        out[written], written = _COMMA, written + 1
        if k % 2:
            while numerals[read] != _COMMA and numerals[read] != _CLOSE:
                out[written] = numerals[read]
                read, written = read + 1, written + 1
            out[written] = _LINE_FEED
            read, written = read + 1, written + 1
    return written


def _write_row(out: Bytes, start: int, row: int) -> int:
    """Write the digits, and return where they end."""
    end, limit = start + 1, 10
    while row >= limit:
        end, limit = end + 1, 10 * limit
    for at in range(end - 1, start - 1, -1):
        row, digit = divmod(row & 0xFFFFFFFF, 10)  # which LLVM can then divide as unsigned
        out[at] = _ZERO + digit
    return end
